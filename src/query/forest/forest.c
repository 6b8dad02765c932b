#include "query/forest/forest.h"

static Status node_of(Forest *forest, Item item, uint32_t *node) {
    const Parse *parse = &forest->stepper.parse;
    *node = NONE;
    if (!item_is_inner(parse->rule_index, item)) return VALIANT_OK;
    if (!forest->place_empties) item = item_anywhere(item);
    TRY(items_add(parse->context, &forest->nodes, item, node));
    if (*node == forest->states.count) VECTOR_PUSH(parse->context, &forest->states, NODE_NEW);
    return VALIANT_OK;
}

static Status add_packings(Forest *forest, uint32_t node) {
    Stepper *stepper = &forest->stepper;
    const RuleIndex *rule_index = stepper->parse.rule_index;
    Item item = forest->nodes.keys.items[node];
    forest->states.items[node] = NODE_OPEN;
    TRY(stepper_list(stepper, item));
    if (forest->packings.count + stepper->steps.count > NONE / 2)
        return out_of_indexes(stepper->parse.context);
    VECTOR_RESERVE(stepper->parse.context, &forest->packings, stepper->steps.count);
    for (size_t s = 0; s < stepper->steps.count; s++) {
        Step step = stepper->steps.items[s];
        Packing *packing = &forest->packings.items[forest->packings.count++];
        *packing = (Packing){.parent = node, .rule = step.rule};
        TRY(node_of(forest, step_left(rule_index, item, step), &packing->children[0]));
        TRY(node_of(forest, step_right(rule_index, item, step), &packing->children[1]));
    }
    return stepper_spend(stepper, 8 * stepper->steps.count);
}

/* The stepper stands on the item's span. */
static Status add_rest_of_cycle_system(Forest *forest, Item item) {
    uint32_t count = 0;
    const uint32_t *members =
        rule_index_component(forest->stepper.parse.rule_index, item.symbol, &count);
    for (uint32_t m = 0; m < count; m++) {
        if (members[m] == item.symbol || !stepper_holds(&forest->stepper, members[m])) continue;
        uint32_t node = NONE;
        TRY(node_of(forest, (Item){members[m], item.start, item.end}, &node));
        TRY(add_packings(forest, node));
    }
    return stepper_spend(&forest->stepper, count);
}

static Status open_node(Forest *forest, uint32_t node) {
    uint32_t first = (uint32_t)forest->packings.count;
    VECTOR_PUSH(forest->stepper.parse.context, &forest->path, (Visit){node, first, 2 * first});
    TRY(add_packings(forest, node));
    Item item = forest->nodes.keys.items[node];
    if (forest->cycles == CYCLES_SOLVE &&
        forest->stepper.parse.rule_index->symbols[item.symbol].cyclic)
        return add_rest_of_cycle_system(forest, item);
    return VALIANT_OK;
}

static Status close_node(Forest *forest) {
    Visit top = forest->path.items[--forest->path.count];
    size_t count = forest->packings.count - top.first;
    const Packing *packings = count ? forest->packings.items + top.first : NULL;
    if (forest->visit) TRY(forest->visit(forest, top.node, packings, count));
    forest->states.items[top.node] = NODE_DONE;
    for (size_t p = 0; p < count; p++) forest->states.items[packings[p].parent] = NODE_DONE;
    forest->packings.count = top.first;
    return stepper_spend(&forest->stepper, 4 * count);
}

/* The next child of the top node that calls for something to be done, or NONE. */
static uint32_t next_child(Forest *forest) {
    Visit *top = &forest->path.items[forest->path.count - 1];
    for (; top->next / 2 < forest->packings.count; top->next++) {
        uint32_t child = forest->packings.items[top->next / 2].children[top->next % 2];
        if (child == NONE) continue;
        uint8_t state = forest->states.items[child];
        if (state == NODE_NEW || (state == NODE_OPEN && forest->cycles == CYCLES_STOP))
            return child;
    }
    return NONE;
}

Status forest_walk(Forest *forest) {
    uint32_t root = NONE;
    forest->cycle = NONE;
    forest->nodes.tokens = forest->stepper.parse.root.end;
    TRY(node_of(forest, forest->stepper.parse.root, &root));
    TRY(open_node(forest, root));
    while (forest->path.count > 0 && !forest->stopped) {
        uint32_t child = next_child(forest);
        if (child == NONE) {
            TRY(close_node(forest));
        } else if (forest->states.items[child] == NODE_NEW) {
            TRY(open_node(forest, child));
        } else {
            forest->cycle = child;
            forest->stopped = true;
        }
    }
    return VALIANT_OK;
}

void forest_free(Forest *forest) {
    Context *context = forest->stepper.parse.context;
    stepper_free(&forest->stepper);
    items_free(context, &forest->nodes);
    VECTOR_FREE(context, &forest->states);
    VECTOR_FREE(context, &forest->path);
    VECTOR_FREE(context, &forest->packings);
}
