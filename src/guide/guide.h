/* The finite-state guide: which symbols can start and end at each position of an input.
 *
 * Forgetting the stack makes an automaton of a form, with a node where each symbol starts and one
 * where it ends. It accepts every sentence, and more. Run forwards, and then backwards within the
 * forward states, it leaves at each position the nodes that lie on some path through the whole
 * input. A cell (i, j) need only keep the symbols that start at i and end at j. Both passes run as
 * lazy deterministic automata, at one table lookup for a token.
 *
 * The masks never make a cell wrong: a symbol that they show over a span is there exactly if it
 * derives that span, since its own derivation is a path between the two nodes. That holds under
 * negation too, as the automaton follows every conjunct. */
#ifndef VALIANT_GUIDE_GUIDE_H
#define VALIANT_GUIDE_GUIDE_H

#include "ring/ring.h"

/* Symbol s starts at node s, and ends at node 64 * words + s. */
typedef struct {
    Digraph forwards, backwards;
    Word *steps; /* the symbols that the automaton crosses by reading a token */
} Automaton;

Status automaton_build(Ring *ring, Automaton *automaton);

typedef struct {
    Set starts, ends;
} Mask;

/* Numbers a mask. When the numbers run out, NO_MASK stands in, which is sound but slower. */
typedef uint16_t State;
enum { NO_MASK = 0 };

/* Recent moves, each at its label's hash plus the state that it leaves, so that a pass waits for
 * little more than one load a token. Later states have no shortcuts. */
enum { SHORTCUT_BITS = 13, SHORTCUT_STATES = 1 << 12 };
typedef struct {
    uint32_t labels[(1 << SHORTCUT_BITS) + SHORTCUT_STATES]; /* 0 where there is none */
    State targets[(1 << SHORTCUT_BITS) + SHORTCUT_STATES];
} Shortcuts;

/* One thread's part of the deterministic automata. */
typedef struct {
    const Automaton *automaton;
    RingCache *cache;
    VECTOR(Mask) masks; /* by state */
    size_t most_states;
    Memo numbers, moves;
    Shortcuts *shortcuts;
    Word *nodes, *within; /* scratch: two bitsets of nodes */
    uint32_t *stack;
} Guide;

/* The caller frees the guide whatever the status. */
Status guide_create(const Automaton *automaton, RingCache *cache, Guide *guide);
void guide_free(Guide *guide);

typedef enum {
    GUIDE_SENTENCE, /* paths through the whole input, or through its short form */
    GUIDE_MATCHES,  /* paths that start and end anywhere */
    GUIDE_PREFIXES  /* paths from the start that go on for one more token, or reach the end */
} GuideMode;

typedef struct {
    const uint32_t *kinds;
    uint32_t count;
    uint32_t short_count; /* the input may end here instead; equal to `count` if it may not */
} GuideInput;

/* Fills states[0 .. *reached], where *reached counts the tokens read before the automaton died.
 * In GUIDE_SENTENCE, *reached is NONE if it accepts neither form of the input. */
Status guide_run(Guide *guide, GuideMode mode, const GuideInput *input, State *states,
                 uint32_t *reached);

#endif
