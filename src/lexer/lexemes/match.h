/* The longest match at one place of a text.
 *
 * To find it, the automaton reads on until it dies, and then backs up. On text such as many
 * unclosed comments that would be quadratic. So at every 64th byte, the threads that were found to
 * lead to no match are remembered, and a later scan that has only such threads stops there.
 *
 * A thread with a stack or a count may differ in each scan. So a scan that has gone far without a
 * match asks a second, loose matcher, whose threads do recur, how far a match could reach.
 *
 * A lazy rule that can read its own opening as text has threads for each depth. So a scan that is
 * crowded with threads asks a third, narrow matcher, which follows only those of highest priority.
 * One of those matches wherever the nesting is balanced. Other crowds are charged to a budget. */
#ifndef VALIANT_LEXER_LEXEMES_MATCH_H
#define VALIANT_LEXER_LEXEMES_MATCH_H

#include "lexer/lexemes/dfa.h"
#include "lexer/tokens.h"

typedef struct {
    uint32_t checkpoint, row, restarts;
} FailedRow;

typedef struct Matcher Matcher;
struct Matcher {
    Dfa dfa;
    Matcher *loose, *narrow; /* NULL until needed */
    const Tokens *tokens;
    Interner failures;       /* a key is a checkpoint and a thread */
    FailedRow last_failed;   /* which the next scan is likely to come to as well */
    size_t horizon;          /* no failure lies past this offset */
    uint32_t collections;    /* the Dfa's, when the failures' threads were numbered */
    size_t furthest;         /* that a scan has read, long after its match */
    uint64_t overrun;        /* the bytes of this text that were read past the end of a match */
    uint64_t loose_bytes;    /* those that the loose matcher has matched */
    uint64_t narrow_overrun; /* those that the narrow one has read in vain */
    uint64_t waste;          /* the visits to threads in crowded or repeated scans */
    uint32_t beam;           /* the narrow matcher's; tests lower it */
    size_t steps;
};

Matcher matcher_make(const Lexer *lexer);
/* Turns to the text of `tokens`. */
void matcher_begin(Matcher *matcher, const Tokens *tokens);
void matcher_free(Matcher *matcher);

/* No failure is remembered past this offset. */
static inline size_t matcher_horizon(const Matcher *matcher) {
    size_t loose = matcher->loose ? matcher->loose->horizon : 0;
    return loose > matcher->horizon ? loose : matcher->horizon;
}

/* Whether nesting or counting has given very many threads to a match of `length` bytes. */
bool is_crowded(const Matcher *matcher, uint32_t row, size_t length);

typedef struct {
    uint32_t rule; /* NONE if nothing matches */
    uint32_t kind;
    size_t end;
} Match;

/* The match may be empty. Starts must not descend. A lexer that heeds context would narrow the
 * choice of rules here, as `mode` does. */
Status longest_match(Matcher *matcher, uint32_t mode, size_t start, Match *match);

/* The same by the narrow matcher. If that cannot tell, `*match` is left as it was. */
Status narrow_match(Matcher *matcher, uint32_t mode, size_t start, Match *match, bool *found);

/* Reads from `*at` for as long as some rule can go on, but if `within_line`, no line end. Gives the
 * last state in `row`. From a crowded state on, the loose matcher says how far that is. */
Status read_while_live(Matcher *matcher, uint32_t mode, bool within_line, size_t *at,
                       uint32_t *row);

/* The class at an offset, which may be the end of the text; `*size` is its bytes. */
uint32_t class_at(const Matcher *matcher, size_t at, size_t *size);

/* ---- failures.c ----------------------------------------------------------------------------- */

enum { CHECKPOINT_SHIFT = 6, CHECKPOINT_BYTES = 1 << CHECKPOINT_SHIFT };

/* Whether every thread of a state has failed at the checkpoint that `at` has just passed. */
bool has_failed(Matcher *matcher, uint32_t row, size_t at);
Status note_failure(Matcher *matcher, uint32_t row, size_t at);
void forget_failures(Matcher *matcher);

#endif
