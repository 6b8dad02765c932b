/* The subset construction, a step at a time: a state is the list of a program's live threads.
 *
 * Threads are in order of priority, by rule and then by the choices that they made. Once a rule
 * has matched, its lower threads that have passed a lazy repetition are dropped. That is ANTLR's
 * meaning of `*?`: it stops at the first place where the rest of its rule matches. */
#ifndef VALIANT_LEXER_AUTOMATON_SUBSETS_H
#define VALIANT_LEXER_AUTOMATON_SUBSETS_H

#include "lexer/automaton/program.h"
#include "lexer/automaton/threads.h"

/* A thread that has yet to be followed to the instructions that read. */
typedef struct {
    uint32_t address, stack;
    uint32_t fresh; /* how many of its open rounds of counted loops have read nothing */
    bool lazy;
} Branch;

typedef struct {
    const Program *program;
    bool matches_outlast_end; /* what has matched still has, once the end of the input is read */
    /* Matches all that the program does and perhaps more, with fewer states: a subroutine that
     * calls itself forgets how deep it is, loops do not count, and none is lazy. */
    bool loosely;
    /* If not 0, a rule keeps only its first so many lazy threads, and one placeholder for the rest.
     * No thread affects those above it, and a match drops the placeholder as it would the rest. So
     * a state with no placeholder is exact. */
    uint32_t beam;
    Threads threads;
    Interner states; /* a key is whether it is a start state, and then its threads */
    size_t state_bytes;
    size_t work;         /* the threads looked at so far */
    uint32_t unfinished; /* the last OP_CONJUNCTION that a step came to, or NONE */

    /* The step in hand. */
    Indices key;
    VECTOR(Branch) branches;
    uint32_t visit;
    uint32_t closed_rule;           /* takes no more lazy threads */
    uint32_t lazy_rule, lazy_count; /* the last rule to get a lazy thread, and how many it has */
    size_t visits;
    bool at_end;
} Subsets;

Subsets subsets_make(const Program *program);
void subsets_free(Subsets *subsets);

/* A state from which each of `rules` starts at its address in `entries`. No step leads to it. */
Status subsets_start(Subsets *subsets, const uint32_t *entries, const uint32_t *rules, size_t count,
                     uint32_t *state);
/* The state after reading a class, or NONE if no thread is left. New states are numbered in order.
 */
Status subsets_step(Subsets *subsets, uint32_t state, uint32_t class, uint32_t *next);

/* Whether one of a state's threads can read a class. That is far cheaper than a step. */
bool subsets_thread_reads(Subsets *subsets, uint32_t thread, uint32_t class);

const uint32_t *subsets_threads(const Subsets *subsets, uint32_t state, size_t *count);
/* The rules, in order, that have matched in a state or, if `live`, that have any thread in it. */
Status subsets_rules(const Subsets *subsets, uint32_t state, bool live, Indices *rules);

bool subsets_is_exact(const Subsets *subsets, uint32_t state);

/* Forgets every state but `*state`, which is renumbered; if `collect`, all other threads too. */
Status subsets_restart(Subsets *subsets, bool collect, uint32_t *state);

static inline uint32_t subsets_count(const Subsets *subsets) {
    return (uint32_t)subsets->states.keys.count;
}

static inline bool subsets_is_start(const Subsets *subsets, uint32_t state) {
    return *(const uint32_t *)(const void *)subsets->states.keys.items[state].text;
}

#endif
