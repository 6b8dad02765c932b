#include "query/forest/trees/tree.h"

#include "query/forest/answers.h"

enum { EVENTS_BETWEEN_POLLS = 1 << 14 };

Status tree_create(Result *result, Tree *tree) {
    *tree =
        (Tree){.context = result->context, .grammar = result->grammar, .tokens = &result->tokens};
    tree->places = memory_take_zeroed(tree->context, 1, sizeof *tree->places);
    if (!tree->places) return memory_failure(tree->context);

    TRY(answers_alternatives(result, &tree->alternatives));
    return token_places_find(&result->tokens, &tree->token_places);
}

void tree_free(Tree *tree) {
    if (!tree->places) return;
    VECTOR_FREE(tree->context, &tree->places->milestones);
    memory_free(tree->context, tree->places);
    token_places_free(tree->context, &tree->token_places);
    VECTOR_FREE(tree->context, &tree->nodes);
    VECTOR_FREE(tree->context, &tree->wide);
    VECTOR_FREE(tree->context, &tree->block_ends);
    VECTOR_FREE(tree->context, &tree->stack);
    VECTOR_FREE(tree->context, &tree->orphans);
}

void tree_restart(Tree *tree, uint32_t position) {
    tree->nodes.count = tree->wide.count = tree->stack.count = tree->orphans.count = 0;
    tree->position = position;
    tree->has_root = false;
}

/* ---- Nodes ---------------------------------------------------------------------------------- */

static Status widen(Tree *tree, PackedNode *packed, TreeNode node) {
    packed->production = WIDE;
    packed->up = (uint16_t)(tree->wide.count >> 16);
    packed->next = (uint16_t)tree->wide.count;
    VECTOR_PUSH(tree->context, &tree->wide, node);
    return VALIANT_OK;
}

static Status link_node(Tree *tree, uint32_t index, uint32_t up, uint32_t next) {
    PackedNode *packed = &tree->nodes.items[index];
    if (packed->production != WIDE && (up | next) <= UINT16_MAX) {
        packed->up = (uint16_t)up;
        packed->next = (uint16_t)next;
        return VALIANT_OK;
    }

    if (packed->production != WIDE) TRY(widen(tree, packed, tree_node(tree, index)));
    TreeNode *node = &tree->wide.items[wide_index(*packed)];
    node->up = up;
    node->next = next;
    return VALIANT_OK;
}

/* An orphan's descendants lie between it and the orphan before it. */
static uint32_t first_node_of(const Tree *tree, size_t orphan) {
    return orphan == 0 ? 0 : tree->orphans.items[orphan - 1] + 1;
}

/* The empty children at the front of a node that is not empty belong with its first token. Each
 * conjunct has a front of its own. */
static void mark_leading(Tree *tree, Stacked value) {
    for (size_t o = value.first_orphan; o < tree->orphans.count; o++) {
        bool leading = tree_node(tree, tree->orphans.items[o]).end == value.start;
        if (!leading && !tree->grammar->bnf.boolean) return;
        for (uint32_t node = first_node_of(tree, o); leading && node <= tree->orphans.items[o];
             node++)
            tree->nodes.items[node].end |= LEADING;
    }
}

/* Makes the value's orphans the children of the node that comes next. */
static Status adopt(Tree *tree, Stacked value) {
    const uint32_t *children = tree->orphans.items + value.first_orphan;
    size_t count = tree->orphans.count - value.first_orphan;
    uint32_t parent = (uint32_t)tree->nodes.count;
    assert(children[count - 1] == parent - 1);
    if (count > 1 && value.start < tree->position) mark_leading(tree, value);

    for (size_t c = 0; c + 1 < count; c++)
        TRY(link_node(tree, children[c], parent - children[c], children[c + 1] - children[c]));
    tree->orphans.count = value.first_orphan;
    return link_node(tree, parent - 1, 1, parent - 1 - children[0]);
}

static Status add_node(Tree *tree, uint32_t production, uint32_t start) {
    uint32_t index = (uint32_t)tree->nodes.count;
    if (index % BLOCK_NODES == 0) {
        tree->block_ends.count = index / BLOCK_NODES;
        VECTOR_PUSH(tree->context, &tree->block_ends, tree->position);
    }
    VECTOR_PUSH(tree->context, &tree->orphans, index);

    uint32_t end = tree->position - tree->block_ends.items[index / BLOCK_NODES];
    uint32_t length = tree->position - start;
    VECTOR_PUSH(
        tree->context, &tree->nodes,
        (PackedNode){(uint16_t)(production + 1), (uint8_t)(end % LEADING), (uint8_t)length, 0, 0});
    if (production + 1 < WIDE && end < LEADING && length <= UINT8_MAX) return VALIANT_OK;
    return widen(tree, &tree->nodes.items[index],
                 (TreeNode){production, start, tree->position, 0, 0});
}

/* The value's nodes are the latest, and so are those of them that are wide. */
static void drop_nodes(Tree *tree, Stacked value) {
    for (uint32_t kept = first_node_of(tree, value.first_orphan); tree->nodes.count > kept;)
        tree->wide.count -= tree->nodes.items[--tree->nodes.count].production == WIDE;
    tree->orphans.count = value.first_orphan;
}

/* ---- Events --------------------------------------------------------------------------------- */

static Status push_here(Tree *tree, Event event) {
    Stacked entry = {(uint32_t)tree->orphans.count, tree->position, event};
    VECTOR_PUSH(tree->context, &tree->stack, entry);
    return VALIANT_OK;
}

static void sketch_value(Tree *tree, Stacked value, SymbolKind kind) {
    if (tree->position < tree->detail_start || value.start > tree->detail_end)
        drop_nodes(tree, value);
    tree->has_root = kind == SYMBOL_NAME && tree->focus_start < tree->focus_end &&
                     value.start <= tree->focus_start && tree->focus_end <= tree->position &&
                     tree->position - value.start > tree->focus_end - tree->focus_start;
}

/* Values lie side by side, so the lowest of those popped can stand for them all. */
static Status reduce(Tree *tree, Event event) {
    const Bnf *bnf = &tree->grammar->bnf;
    const Production *production = &bnf->productions.items[event_production(event)];
    uint32_t popped = production_matched(production);
    assert(popped <= tree->stack.count);
    if (popped == 0)
        TRY(push_here(tree, EVENT_NONE));
    else
        tree->stack.count -= popped - 1;
    if (event_kind(event) == EVENT_SPLICE && (!tree->sketch || production->passes))
        return VALIANT_OK;

    Stacked value = tree->stack.items[tree->stack.count - 1];
    SymbolKind kind = bnf->symbols.items[production->parent].kind;
    if (kind == SYMBOL_LITERAL) drop_nodes(tree, value);
    if (tree->sketch) sketch_value(tree, value, kind);
    if (tree->orphans.count > value.first_orphan) TRY(adopt(tree, value));
    return add_node(tree, kind == SYMBOL_LITERAL ? LEAF : event_production(event), value.start);
}

static Status unwind(Tree *tree) {
    for (size_t steps = 0; !tree->has_root;) {
        Stacked *under = &tree->stack.items[--tree->stack.count - 1];
        Event event = under->event;
        under[0] = under[1];
        if (event_kind(event) == EVENT_BARRIER) break;

        assert(event_kind(event) == EVENT_DEFER);
        TRY(reduce(tree, reduction_event(&tree->grammar->bnf, event_production(event))));
        TRY(context_tick(tree->context, "building a tree", &steps));
    }
    return VALIANT_OK;
}

static Status carry_out(Tree *tree, Event event) {
    switch (event_kind(event)) {
    case EVENT_LEAF:
        TRY(push_here(tree, EVENT_NONE));
        return add_node(tree, LEAF, tree->position++);
    case EVENT_NODE:
    case EVENT_SPLICE: return reduce(tree, event);
    case EVENT_UNWIND: return unwind(tree);
    case EVENT_REWIND:
        tree->position = tree->stack.items[tree->stack.count - 1].start;
        return VALIANT_OK;
    default: return push_here(tree, event);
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
    while (end > first && !tree->has_root) {
        TRY(carry_out(tree, events[--end]));
        if ((end + 1) % EVENTS_BETWEEN_POLLS == 0)
            TRY(context_poll(tree->context, "building a tree", -1));
    }
    return VALIANT_OK;
}
