/* Random sentences that use a given rule. Uniform draws would hardly ever reach the rare corners
 * of a large grammar, which is where an edit is likely to be. */
#ifndef VALIANT_TOOLS_COMPARE_DRAW_H
#define VALIANT_TOOLS_COMPARE_DRAW_H

#include "tools/compare/outline.h"

/* A symbol that is still to be derived. */
typedef struct {
    uint32_t symbol;
    uint32_t step;  /* the index in `path` of the rule that it must take, or NONE */
    uint64_t slack; /* the tokens that it may have beyond its fewest */
} DrawGoal;

/* `(Drawer){.budget = budget}` is ready. */
typedef struct {
    StepBudget *budget;
    uint64_t random;
    Indices path; /* the given rule, and then those that lead from it up to the start */
    VECTOR(DrawGoal) goals;

    /* The draw in hand. */
    const Outline *outline;
    uint64_t unused;  /* slack that goes to the next goal */
    uint64_t choices; /* left to make at random; they bound the cycles that add no token */
} Drawer;

/* The length of a shortest sentence that uses a rule; at least TOO_FAR if there is none. */
uint64_t fewest_through(const Outline *outline, uint32_t rule);

/* Draws the letters of a sentence through `rule`, with up to `slack` more than the fewest. A
 * conjunction is drawn from one of its parts, so a Boolean grammar may not have the word. */
Status draw_through(Drawer *drawer, const Outline *outline, uint32_t rule, uint64_t slack,
                    Indices *word);
void drawer_free(Drawer *drawer);

#endif
