/* Derives a text that uses one production, the target. It is only a draft: the lexer may cut it
 * otherwise, a Boolean rule may refuse it, and the parser may prefer another of its trees. */
#ifndef VALIANT_TOOLS_COVER_DRAFT_H
#define VALIANT_TOOLS_COVER_DRAFT_H

#include "base/step_budget.h"
#include "tools/cover/coverage.h"
#include "tools/cover/shortest.h"

typedef enum {
    DRAFT_SHORTEST,
    DRAFT_GREEDY, /* takes in productions that no draft has had, as Purdom's generator does */
    DRAFT_RANDOM  /* strays from the shortest at random, with a fixed seed */
} DraftStyle;

/* A symbol that is yet to be expanded. */
typedef struct {
    uint32_t symbol;
    uint32_t step; /* if it is on the path, the place there of its production; else NONE */
    bool inside;   /* below the target */
} Unexpanded;

/* Set the fields up to `text`, and zero the rest. */
typedef struct {
    Shortest *shortest;
    const Coverage *coverage;
    const uint32_t *users; /* by alternative: how many sentences use it so far */
    StepBudget *budget;
    Buffer text;

    uint64_t random;
    uint32_t *next_fresh; /* by symbol: how many of its productions greedy drafts have passed */

    /* Of the draft in hand. */
    DraftStyle style;
    Indices path; /* productions, from the target up to one of the start symbol */
    VECTOR(Unexpanded) stack;
    uint64_t slack;   /* what it may yet cost beyond the shortest */
    uint32_t choices; /* how often it may yet choose; after that, it only takes the shortest */
    uint32_t odds_inside, odds_outside; /* it strays at one symbol in so many; 0 for never */
} Drafter;

/* Leaves the draft in `text`, and tells whether the lexer cuts it into the tokens that were meant.
 * The target must be in some sentence. */
Status drafter_write(Drafter *drafter, uint32_t target, DraftStyle style, bool *cuts_back);
void drafter_free(Drafter *drafter);

/* One of those that `node` leads to, at random; NONE if there are none. */
uint32_t drafter_draw_from(Drafter *drafter, const Digraph *graph, uint32_t node);

#endif
