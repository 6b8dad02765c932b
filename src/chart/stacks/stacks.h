/* Tries tokens after a chart's frontier, one at a time, and leaves the chart as it is.
 *
 * A step works out one column of the chart, with the ring's own products. What later tokens need
 * of the column is its left children, each with the stack at its start. Such stacks share their
 * lower parts, as in a GLR parser, and are interned: two trials that have come to the same state
 * have the same number, and a step that was taken before is one lookup. */
#ifndef VALIANT_CHART_STACKS_STACKS_H
#define VALIANT_CHART_STACKS_STACKS_H

#include "base/intern.h"
#include "base/step_budget.h"
#include "chart/engine.h"
#include "guide/prediction.h"

/* The state after some tokens. Up to the frontier it is a position. It is higher than every stack
 * that lies under it. */
typedef uint32_t Stack;

/* The symbols that span from `below` to the top, and are the left child of a predicted rule. */
typedef struct {
    Stack below;
    Set lefts;
} StackLink;

typedef VECTOR(StackLink) StackLinks;

typedef struct {
    const StackLink *links;
    uint32_t link_count;
    Set predicted[2]; /* by Purpose */
    bool accepts;
} StackTop;

typedef struct {
    Chart *chart;
    Context *context;
    Predictor *predictor;
    StepBudget *work;
    Stack frontier;
    Arena arena;
    Interner stacks;        /* by their links, and whether they accept */
    VECTOR(StackTop) tops;  /* of those */
    Interner positions;     /* of the chart, as they are first read */
    VECTOR(StackTop) reads; /* of those */
    Memo steps, lefts;
    StackLinks sums, column; /* scratch */
} StackGraph;

/* Whether a chart for GOAL_VERDICT is in the form that a `stepped` request has. */
bool chart_can_step(const Chart *chart);

/* The chart must have been read, and stay as it is. `work` has no limit, and what is added to it
 * does not depend on how the chart was filled. The caller frees the graph whatever the status. */
Status stacks_create(Chart *chart, StepBudget *work, StackGraph *graph);
void stacks_free(StackGraph *graph);

/* Sets *next to NONE if no sentence goes on with the token. */
Status stacks_step(StackGraph *graph, Stack stack, uint32_t kind, Stack *next);

bool stacks_accepts(const StackGraph *graph, Stack stack);
Set stacks_predicted(const StackGraph *graph, Stack stack, Purpose purpose);
/* The links last as long as the graph. Their order differs from run to run. */
Status stacks_links(StackGraph *graph, Stack stack, const StackLink **links, uint32_t *count);

/* ---- ending.c ------------------------------------------------------------------------------- */

/* A shortest word of a symbol: a token, or the words of up to two other symbols. */
typedef struct {
    uint32_t length; /* NONE if there is no word */
    uint32_t kind, left, right;
} Yield;

typedef struct {
    Yield *of_symbol;
    Digraph conjunctions; /* from a first conjunct to its parents */
} Yields;

/* Uses only the terminals that have a kind, and not NONE, in `kind_of_terminal`. */
Status yields_find(StackGraph *graph, const uint32_t *kind_of_terminal, Arena *arena,
                   Yields *yields);

/* Appends the fewest tokens that make a sentence of `stack` or, if those are over `most`, some
 * that lead that way. A conjunction is taken for its first part, so the tokens must be tried. */
Status stacks_ending(StackGraph *graph, const Yields *yields, Stack stack, uint32_t most,
                     Indices *kinds);

#endif
