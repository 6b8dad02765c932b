/* How a bare file uses its terminals: the evidence by which its dialect is decided, and its reading
 * is checked. */
#ifndef VALIANT_NOTATION_PLAIN_TERMINAL_USES_H
#define VALIANT_NOTATION_PLAIN_TERMINAL_USES_H

#include "notation/plain/plain.h"

typedef struct {
    const char *first;     /* where it first stands */
    const char *lone;      /* where it is first a whole alternative, or NULL */
    bool in_longer;        /* it stands beside other symbols somewhere */
    bool only_alternative; /* it is all that some name derives */
    /* The names with longer alternatives of which it is a whole one: how many, and the last. */
    uint32_t base_cases, last_name;
    bool ends_list; /* one of those names uses itself */
} TerminalUse;

typedef struct {
    Plain *plain;
    Reader *reader;
    Interner terminals;
    VECTOR(TerminalUse) uses;
    bool spells_empty, lambda_is_empty;
    bool has_words;          /* some terminal is surely a word, not symbols glued together */
    bool has_textbook_names; /* each is a capital, with digits or primes at most */
    size_t capitals;         /* the terminals that start with one */
    size_t letters;          /* the terminals of one character */
} Uses;

/* Surveys the rules as they have been read, and calls `judge`. */
Status with_terminal_uses(Plain *plain, Status (*judge)(Uses *));

/* bare_dialect.c. Reads the rules again if it decides anything. */
Status decide_bare_dialect(Uses *uses);
/* misreadings.c */
Status check_bare_reading(Uses *uses);

static inline Span terminal_text(const Uses *uses, size_t terminal) {
    return span_of(uses->terminals.keys.items[terminal].text);
}

/* Whether a terminal stands only where the empty word could, in a file that has no other. */
bool could_be_empty_word(const Uses *uses, Span text, const TerminalUse *use);
/* Whether a word is spelt by terminals of one character, of which one stands among other symbols.
 */
bool is_made_of_terminals(const Uses *uses, Span word);

/* Sets `has_words`, `has_textbook_names`, `capitals` and `letters`. */
Status survey_terminals(Uses *uses);
/* Refuses a terminal of a spaced file that looks like several symbols. */
Status doubt_glued_word(Uses *uses, Span text, const TerminalUse *use);
/* Warns of a terminal that would be several symbols if a capital in it had a rule. */
Status doubt_glued_capital(Uses *uses, Span text, const TerminalUse *use);
/* Refuses a rule of a glued file in which either side splits two ways. */
Status doubt_splits(Uses *uses, size_t rule);

#endif
