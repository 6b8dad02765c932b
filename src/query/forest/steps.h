/* The last steps by which a chart derives an item. Everything that is read off a chart about
 * derivations is read through these. */
#ifndef VALIANT_QUERY_FOREST_STEPS_H
#define VALIANT_QUERY_FOREST_STEPS_H

#include "chart/engine.h"
#include "query/forest/items.h"
#include "query/forest/rule_index.h"

typedef struct PlainForest PlainForest;

/* A chart or else a recovered forest, and an item of it whose derivations are wanted. */
typedef struct {
    Context *context;
    Chart *chart;
    const PlainForest *forest;
    const RuleIndex *rule_index;
    Item root;
} Parse;

typedef struct {
    uint32_t rule;
    uint32_t cut; /* where the left child ends */
} Step;

typedef VECTOR(Step) Steps;

/* A place within a span that has cells on both sides. */
typedef struct {
    uint32_t cut;
    const Symbols *left, *right;
} Split;

/* `(Stepper){.parse = parse}` is ready. It stands on one span at a time. */
typedef struct {
    Parse parse;
    uint32_t start, end;
    const Symbols *cell;  /* NULL until it stands in a chart or on an empty span */
    VECTOR(Split) splits; /* from right to left */
    Steps steps;
    size_t work, polled_at; /* counts the tests made */
} Stepper;

/* Finds the cell and its splits, in a chart. The span is empty, or else its cell is not. */
Status stepper_move(Stepper *stepper, uint32_t start, uint32_t end);
/* Moves to the item, and fills `steps`: by rule, and then from right to left. */
Status stepper_list(Stepper *stepper, Item item);
/* That order, for qsort. */
int step_compare(const void *first, const void *second);
/* Adds to `work`, and polls when enough has been done. */
Status stepper_spend(Stepper *stepper, size_t work);
void stepper_free(Stepper *stepper);

/* Whether a symbol derives the span that the stepper stands on. */
bool stepper_holds(const Stepper *stepper, uint32_t symbol);

/* The symbol of a child that the step lacks is NONE. */
static inline Item step_left(const RuleIndex *rule_index, Item item, Step step) {
    return (Item){rule_index->rules[step.rule].left, item.start, step.cut};
}

static inline Item step_right(const RuleIndex *rule_index, Item item, Step step) {
    const Inference *rule = &rule_index->rules[step.rule];
    return (Item){rule->right, rule->kind == INFER_BOTH ? item.start : step.cut, item.end};
}

/* Whether a child has steps of its own. */
static inline bool item_is_inner(const RuleIndex *rule_index, Item child) {
    return child.symbol != NONE && !rule_index->symbols[child.symbol].terminal;
}

/* A cycle system is the items of one cyclic component over one span: those that may derive each
 * other. Gives the child's place if it is in its parent's cycle system, and otherwise NONE. */
static inline uint32_t place_in_cycle_system(const RuleIndex *rule_index, Item parent, Item child) {
    bool within =
        child.symbol != NONE && child.start == parent.start && child.end == parent.end &&
        rule_index->components.of[child.symbol] == rule_index->components.of[parent.symbol];
    return within ? rule_index->symbols[child.symbol].place : NONE;
}

#endif
