/* The finite-state guide: which symbols can start and end at each position of an input.
 *
 * Forgetting the stack makes an automaton of a form, with a node where each symbol starts and one
 * where it ends. It accepts every sentence, and more. Run forwards, and then backwards within the
 * forward states, it leaves at each position the nodes that lie on some path through the
 * input. A cell (i, j) need only keep the symbols that start at i and end at j. Both passes run as
 * lazy deterministic automata, at one table lookup for a token.
 *
 * The masks never make a cell wrong: a symbol that they show over a span is there exactly if it
 * derives that span, since its own derivation is a path between the two nodes. That holds under
 * negation too, as the automaton follows every conjunct. */
#ifndef VALIANT_GUIDE_GUIDE_H
#define VALIANT_GUIDE_GUIDE_H

#include "guide/hubs.h"
#include "ring/ring.h"

/* Symbol s starts at node s, and ends at node 64 * words + s. */
typedef struct {
    Digraph forwards, backwards;
    const Symbols *steps; /* the symbols that the automaton crosses by reading a token */
} Automaton;

Status automaton_build(Ring *ring, Automaton *automaton);

/* Numbers a mask. Once the masks have used up their share of memory, NO_MASK stands in for new
 * ones, which is sound but slower. */
typedef uint32_t State;
enum { NO_MASK = 0, STATE_BITS = 21 };

/* Recent moves, each at its label's hash plus the state that it leaves, so that a pass waits for
 * little more than one load a token. Later states have no shortcuts. */
enum { SHORTCUT_BITS = 13, SHORTCUT_STATES = 1 << 12 };
typedef struct {
    uint32_t label; /* 0 where there is none */
    State target;
} Shortcut;

/* The deterministic automata, as far as they are known. It serves one thread at a time, but others
 * may meanwhile read the masks of earlier runs. */
typedef struct {
    const Automaton *automaton; /* NULL until it is created */
    RingCache cache;
    Mask *masks; /* by state; when it moves, the old array stays */
    size_t state_count, capacity;
    size_t bytes, most_bytes;
    size_t held; /* by the cache's arena, when `bytes` was last raised */
    Hubs forwards, backwards;
    Memo numbers, moves;
    Shortcut *shortcuts;
    Accumulator nodes; /* scratch */
} Guide;

/* The caller frees the guide whatever the status, but not while any thread still uses the ring. */
Status guide_create(const Automaton *automaton, Ring *ring, Guide *guide);
void guide_free(Guide *guide);

typedef enum {
    PATHS_TO_THE_END, /* those that end a sentence */
    PATHS_ONWARDS,    /* those, and those that are still open after the last token */
    PATHS_ANYWHERE,   /* those of a sentence that starts and ends anywhere */
    PATHS_SO_FAR      /* at each position, all that reach it, whatever follows */
} Paths;

/* Some tokens, and the paths through them that are wanted. */
typedef struct {
    const uint32_t *kinds;
    uint32_t count;
    State first;               /* where an earlier run went on to; NONE at the start of the input */
    uint32_t sentence_ends[2]; /* the positions at which a sentence may end, or NONE */
    Paths paths;
} GuideInput;

typedef struct {
    uint32_t reached; /* the tokens read before the automaton died, or all */
    bool has_path;    /* whether any of the wanted paths exists */
    /* No mask has stood in for another. Then the terminals that end at a position all match the
     * token before it. */
    bool exact;
} GuideOutcome;

/* Fills states[0 .. reached], unless there is no path. With PATHS_ONWARDS, the next run can start
 * from the last of them. */
Status guide_run(Guide *guide, const GuideInput *input, State *states, GuideOutcome *outcome);

#endif
