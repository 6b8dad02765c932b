#include "query/forest/trees/tree.h"

/* ---- Building ------------------------------------------------------------------------------- */

Status tree_create(Result *result, Tree *tree) {
    *tree =
        (Tree){.context = result->context, .grammar = result->grammar, .tokens = &result->tokens};
    return tokens_extents(&result->tokens, &tree->in_text, &tree->in_input);
}

void tree_free(Tree *tree) {
    VECTOR_FREE(tree->context, &tree->nodes);
    VECTOR_FREE(tree->context, &tree->stack);
}

void tree_restart(Tree *tree, uint32_t position) {
    tree->nodes.count = tree->stack.count = 0;
    tree->position = position;
}

/* Makes the parentless nodes from `first` up the children of the last node. */
static void adopt(Tree *tree, uint32_t first) {
    TreeNode *nodes = tree->nodes.items;
    uint32_t parent = (uint32_t)tree->nodes.count - 1;
    uint32_t sibling = NONE;
    for (uint32_t after = parent; after > first;) {
        uint32_t child = after - 1;
        after = nodes[child].next;
        if (nodes[child].end == nodes[parent].start && nodes[parent].start < nodes[parent].end)
            for (uint32_t node = after; node <= child; node++) nodes[node].leading = true;
        nodes[child].parent = parent;
        nodes[child].next = sibling;
        sibling = child;
    }
    if (first < parent) nodes[parent - 1].next = sibling;
}

static Status add_node(Tree *tree, uint32_t production, Stacked value) {
    VECTOR_PUSH(tree->context, &tree->nodes,
                (TreeNode){.production = production & LEAF,
                           .parent = NONE,
                           .next = value.first_node,
                           .start = value.start,
                           .end = tree->position});
    adopt(tree, value.first_node);
    return VALIANT_OK;
}

static Stacked starting_here(const Tree *tree, Event event) {
    return (Stacked){(uint32_t)tree->nodes.count, tree->position, event};
}

static Status shift(Tree *tree) {
    Stacked value = starting_here(tree, EVENT_NONE);
    VECTOR_PUSH(tree->context, &tree->stack, value);
    tree->position++;
    return add_node(tree, LEAF, value);
}

/* Values lie side by side, so the lowest of those popped can stand for them all. */
static Status reduce(Tree *tree, Event event) {
    const Bnf *bnf = &tree->grammar->bnf;
    const Production *production = &bnf->productions.items[event_production(event)];
    uint32_t popped = production_matched(production);
    if (popped == 0) {
        Stacked empty = starting_here(tree, EVENT_NONE);
        VECTOR_PUSH(tree->context, &tree->stack, empty);
    } else {
        tree->stack.count -= popped - 1;
    }
    if (event_kind(event) == EVENT_SPLICE && (!tree->sketch || production->passes))
        return VALIANT_OK;
    Stacked value = tree->stack.items[tree->stack.count - 1];
    bool literal = bnf->symbols.items[production->parent].kind == SYMBOL_LITERAL;
    bool apart = tree->position < tree->focus_start || value.start > tree->focus_end;
    if (literal || (tree->sketch && apart)) tree->nodes.count = value.first_node;
    return add_node(tree, literal ? LEAF : event_production(event), value);
}

static Status unwind(Tree *tree) {
    for (size_t steps = 0;;) {
        Stacked *under = &tree->stack.items[--tree->stack.count - 1];
        Event event = under->event;
        under[0] = under[1];
        if (event_kind(event) == EVENT_BARRIER) return VALIANT_OK;
        TRY(reduce(tree, reduction_event(&tree->grammar->bnf, event_production(event))));
        TRY(context_tick(tree->context, "building a tree", &steps));
    }
}

static Status carry_out(Tree *tree, Event event) {
    switch (event_kind(event)) {
    case EVENT_LEAF: return shift(tree);
    case EVENT_NODE:
    case EVENT_SPLICE: return reduce(tree, event);
    case EVENT_UNWIND: return unwind(tree);
    case EVENT_REWIND:
        tree->position = tree->stack.items[tree->stack.count - 1].start;
        return VALIANT_OK;
    default: VECTOR_PUSH(tree->context, &tree->stack, (Stacked){.event = event}); return VALIANT_OK;
    }
}

/* Growing by doubling would touch twice the memory. */
static Status make_room(Tree *tree, const Event *events, size_t first, size_t end) {
    size_t most = 0;
    for (size_t e = first; e < end; e++) most += event_kind(events[e]) != EVENT_SPLICE;
    VECTOR_RESERVE(tree->context, &tree->nodes, most);
    return VALIANT_OK;
}

Status tree_grow(Tree *tree, const Event *events, size_t first, size_t end) {
    if (!tree->sketch) TRY(make_room(tree, events, first, end));
    for (size_t steps = 0; end > first;) {
        TRY(carry_out(tree, events[--end]));
        TRY(context_tick(tree->context, "building a tree", &steps));
    }
    return VALIANT_OK;
}

/* ---- Reading -------------------------------------------------------------------------------- */

uint32_t tree_symbol(const Tree *tree, uint32_t node) {
    uint32_t production = tree->nodes.items[node].production;
    const Bnf *bnf = &tree->grammar->bnf;
    return production == LEAF ? NONE : bnf_origin(bnf, bnf->productions.items[production].parent);
}

valiant_node valiant_tree_root(const valiant_tree *tree) { return (uint32_t)tree->nodes.count - 1; }

valiant_node valiant_node_child(const valiant_tree *tree, valiant_node node) {
    const TreeNode *nodes = tree->nodes.items;
    return node > 0 && nodes[node - 1].parent == node ? nodes[node - 1].next : VALIANT_NO_NODE;
}

valiant_node valiant_node_sibling(const valiant_tree *tree, valiant_node node) {
    uint32_t next = tree->nodes.items[node].next;
    return next > node ? next : VALIANT_NO_NODE;
}

valiant_node valiant_node_parent(const valiant_tree *tree, valiant_node node) {
    return tree->nodes.items[node].parent;
}

const char *valiant_node_symbol(const valiant_tree *tree, valiant_node node) {
    uint32_t symbol = tree_symbol(tree, node);
    return symbol == NONE ? NULL : written_name(&tree->grammar->written, symbol);
}

/* An empty node sits on whichever side of a gap between words keeps it within its parent. */
static Extent extent_of(const Tree *tree, const Extent *extents, uint32_t index) {
    const TreeNode *node = &tree->nodes.items[index];
    if (node->start < node->end)
        return (Extent){extents[node->start].start, extents[node->end - 1].end};
    if (tree->tokens->count == 0) return (Extent){0, 0};
    uint32_t at = node->leading || node->start == 0 ? extents[node->start].start
                                                    : extents[node->start - 1].end;
    return (Extent){at, at};
}

size_t valiant_node_start(const valiant_tree *tree, valiant_node node) {
    return extent_of(tree, tree->in_input, node).start;
}

size_t valiant_node_end(const valiant_tree *tree, valiant_node node) {
    return extent_of(tree, tree->in_input, node).end;
}

valiant_text valiant_node_text(const valiant_tree *tree, valiant_node node) {
    Extent extent = extent_of(tree, tree->in_text, node);
    if (!tree->tokens->text) return (valiant_text){"", 0};
    return (valiant_text){tree->tokens->text + extent.start, extent.end - extent.start};
}
