/* Going on after an error: what the parts share.
 *
 * The chart reads up to an error, and is taken back a little. From there a StackGraph tries edits,
 * and the one that gets furthest is the repair. The chart then reads the repaired tokens, up to the
 * next error. All effort is counted in steps, so every run finds the same repairs. */
#ifndef VALIANT_QUERY_REPAIR_REPAIR_H
#define VALIANT_QUERY_REPAIR_REPAIR_H

#include "chart/stacks/stacks.h"
#include "query/repair/wording.h"
#include "query/result.h"

/* The input's tokens from `first` up to `end` give way to the next `inserted` of a repair's kinds.
 */
typedef struct {
    uint32_t first, end, inserted;
} Splice;

/* It has no splices if none was found. They are in order, and do not touch. */
typedef struct {
    VECTOR(Splice) splices;
    Indices kinds;
} Repair;

/* ---- inventory.c ---------------------------------------------------------------------------- */

typedef struct {
    const uint32_t *kinds;
    uint32_t count, marks; /* the marks come first */
} Choices;

/* The tokens that a repair can insert. */
typedef struct {
    Arena arena;
    const Grammar *grammar;
    Wording *of_kind;
    uint32_t *in_order; /* the kinds, by sort */
    uint32_t count;     /* of those that can be inserted */
    uint32_t *kind_of_terminal;
    Yields yields; /* zero until they are needed */
    Interner predictions, classes;
    VECTOR(Choices) choices; /* by prediction */
    Word *terminals;         /* scratch */
    Indices kinds;           /* scratch */
} Inventory;

/* The caller frees it whatever the status. */
Status inventory_create(const Grammar *grammar, Inventory *inventory);
void inventory_free(Inventory *inventory);

/* The tokens that may follow `stack`: of those that the grammar treats alike there, the first. */
Status inventory_choices(Inventory *inventory, StackGraph *graph, Stack stack, Choices *choices);
/* The kind of a word that may follow `stack`, and that `word` may be a slip for; or NONE. */
Status inventory_nearest(Inventory *inventory, StackGraph *graph, Stack stack, valiant_text word,
                         uint32_t *kind);

/* ---- search.c ------------------------------------------------------------------------------- */

/* An error, and the means to repair it. Places are indices of the input's tokens. */
typedef struct {
    StackGraph *graph;
    Inventory *inventory;
    Tokens *tokens;
    uint32_t first, error; /* the first token that may be edited, and the one that does not fit */
    Stack stack;           /* before `first` */
    uint64_t effort;       /* for the search */
    uint64_t limit;        /* on the graph's work, skipping included */
} Problem;

/* Fills `repair`, which is empty. */
Status find_repair(const Problem *problem, Repair *repair);

/* ---- recovery.c ----------------------------------------------------------------------------- */

/* An input, read from error to error. */
typedef struct {
    Result *result;
    Chart *chart;
    Inventory inventory;
    StepBudget work;

    /* The latest error, as an index of the input's tokens, unless the rest `fits`. */
    Prefix error;
    Word *expected;
    bool fits;
    Repair repair; /* of the error before it */

    /* From token `resumed` on the input is as it was, and that token is at `position` in the
     * chart. Token t is `copy[front + t]`, and the repaired tokens lie just before those. */
    uint32_t resumed, position;
    uint32_t *copy; /* NULL before the first repair */
    size_t front;
    Indices repaired; /* scratch */
} Recovery;

/* The steps that all the repairs of an input may take. */
uint64_t repair_allowance(uint32_t token_count);

/* Reads a rejected input up to its first error. The caller frees `recovery` whatever the status. */
Status recovery_begin(Result *result, Recovery *recovery);
/* Repairs the error, and reads up to the next. It cannot go on if `repair` is then empty. */
Status recovery_go_on(Recovery *recovery);
void recovery_free(Recovery *recovery);

/* ---- note.c --------------------------------------------------------------------------------- */

/* Tells the repairs of one input in order, in one pass over its text. */
typedef struct {
    Reporter reporter;
    TokenCursor cursor;
    Place place;
} RepairTeller;

/* Tells the latest repair, which is of the error at `token`, on `line`. */
Status report_repair(RepairTeller *teller, const Recovery *recovery, uint32_t token, size_t line);

#endif
