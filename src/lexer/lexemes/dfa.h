/* The part of a lexer's deterministic automaton that one thread has needed so far, as a table.
 *
 * A state is a row of cells, one for each class, and is known by the index of its first cell:
 *
 *     row - 2    the rule that has matched, or NONE
 *     row - 1    the kind of its token
 *     row + c    the edge on class c: EDGE_UNKNOWN, EDGE_DEAD, or 4 * (the next row) + flags
 *
 * Where a token ends and the next starts with no more ado, the edge leads straight into the next
 * token. So a scan of ordinary text is one load for each byte, with no branch between tokens. */
#ifndef VALIANT_LEXER_LEXEMES_DFA_H
#define VALIANT_LEXER_LEXEMES_DFA_H

#include "lexer/lexemes/lexer.h"

enum { RULE_CELL = 2, KIND_CELL = 1, ROW_HEADER = 2 };

enum {
    EDGE_UNKNOWN = 0, /* not yet worked out */
    EDGE_DEAD = 1,    /* no rule can go on */
    FIRST_LIVE_EDGE = 4
};

/* The flags of an edge. */
enum {
    EDGE_EMITS = 1,    /* the match that ends before the character is a token for the parser */
    EDGE_RESTARTS = 2, /* no rule can go on, and the character starts the next match */
    EDGE_SHIFT = 2
};

enum { DFA_BYTES = 1 << 24 };

typedef struct {
    const Lexer *lexer;
    Subsets subsets;
    Indices cells;
    uint32_t stride;
    Indices start_rows; /* by mode, or NONE */
    Indices matched;
    size_t max_bytes;     /* past this the table starts afresh; tests lower it */
    size_t threads_kept;  /* by the last collection */
    uint32_t collections; /* each one renumbers the threads */
    uint32_t restarts;    /* each one renumbers the rows */
} Dfa;

/* After any failure, a Dfa is fit only to be freed. */
Dfa dfa_make(const Lexer *lexer);
void dfa_free(Dfa *dfa);

Status dfa_start(Dfa *dfa, uint32_t mode, uint32_t *row);
/* Works out an unknown edge. That may start the table afresh: only `*row` then stays valid. */
Status dfa_fill(Dfa *dfa, uint32_t *row, uint32_t class);

static inline uint32_t dfa_state(const Dfa *dfa, uint32_t row) { return row / dfa->stride; }

static inline size_t dfa_thread_count(const Dfa *dfa, uint32_t row) {
    size_t count = 0;
    subsets_threads(&dfa->subsets, dfa_state(dfa, row), &count);
    return count;
}

/* The row that a class leads to within one match, or NONE. */
static inline Status dfa_follow(Dfa *dfa, uint32_t *row, uint32_t class, uint32_t *next) {
    if (dfa->cells.items[*row + class] == EDGE_UNKNOWN) TRY(dfa_fill(dfa, row, class));
    uint32_t edge = dfa->cells.items[*row + class];
    *next = edge == EDGE_DEAD || (edge & EDGE_RESTARTS) ? NONE : edge >> EDGE_SHIFT;
    return VALIANT_OK;
}

#endif
