/* The longest match at one place of a text.
 *
 * To find it, the automaton reads on until it dies, and then backs up. On text such as many
 * unclosed comments that would be quadratic. So at every 64th byte, the threads that were found to
 * lead to no match are remembered, and a later scan that has only such threads stops there.
 *
 * A thread with a stack or a count may differ in each scan. So a scan that has gone far without a
 * match asks a second, loose matcher, whose threads do recur, how far a match could reach. */
#ifndef VALIANT_LEXER_LEXEMES_MATCH_H
#define VALIANT_LEXER_LEXEMES_MATCH_H

#include "lexer/lexemes/dfa.h"
#include "lexer/tokens.h"

typedef struct Matcher Matcher;
struct Matcher {
    Dfa dfa;
    Matcher *loose; /* NULL until needed */
    const Tokens *tokens;
    Interner failures;    /* a key is a checkpoint and a thread */
    size_t horizon;       /* no failure lies past this offset */
    uint32_t collections; /* the Dfa's, when the failures' threads were numbered */
    uint64_t overrun;     /* the bytes of this text that were read past the end of a match */
    uint64_t loose_bytes; /* those that the loose matcher has matched */
    size_t steps;
};

Matcher matcher_make(const Lexer *lexer);
/* Turns to the text of `tokens`. */
void matcher_begin(Matcher *matcher, const Tokens *tokens);
void matcher_free(Matcher *matcher);

typedef struct {
    uint32_t rule; /* NONE if nothing matches */
    uint32_t kind;
    size_t end;
} Match;

/* The match may be empty. Starts must not descend. A lexer that heeds context would narrow the
 * choice of rules here, as `mode` does. */
Status longest_match(Matcher *matcher, uint32_t mode, size_t start, Match *match);

/* Reads from `*at` for as long as some rule can go on, but if `within_line`, no line end. Gives the
 * last state in `row`. */
Status read_while_live(Matcher *matcher, uint32_t mode, bool within_line, size_t *at,
                       uint32_t *row);

/* The class at an offset, which may be the end of the text; `*size` is its bytes. */
uint32_t class_at(const Matcher *matcher, size_t at, size_t *size);

#endif
