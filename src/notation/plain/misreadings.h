/* What is known of a bare file's terminals, by which its reading is checked. */
#ifndef VALIANT_NOTATION_PLAIN_MISREADINGS_H
#define VALIANT_NOTATION_PLAIN_MISREADINGS_H

#include "notation/plain/plain.h"

typedef struct {
    const char *first; /* where it first stands */
    const char *lone;  /* where it is first a whole alternative, or NULL */
    bool in_longer, only_alternative, beside_recursion;
} TerminalUse;

typedef struct {
    Plain *plain;
    Reader *reader;
    Interner terminals;
    VECTOR(TerminalUse) uses;
    bool spells_empty, lambda_is_empty;
    bool has_words;  /* some terminal is surely a word, not symbols glued together */
    size_t capitals; /* the terminals that start with one */
} Doubts;

static inline Span terminal_text(const Doubts *doubts, size_t terminal) {
    return span_of(doubts->terminals.keys.items[terminal].text);
}

/* Sets `has_words` and `capitals`. */
Status survey_terminals(Doubts *doubts);
/* Refuses a terminal of a spaced file that looks like several symbols. */
Status doubt_glued_word(Doubts *doubts, Span text, const TerminalUse *use);
/* Refuses a rule of a glued file in which either side splits two ways. */
Status doubt_splits(Doubts *doubts, size_t rule);

#endif
