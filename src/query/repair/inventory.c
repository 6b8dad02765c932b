/* The tokens that a repair can insert, and which are worth trying where. */
#include "query/repair/repair.h"

#include "base/text/spelling.h"

/* So many kinds can be looked through for the work of one step. */
enum { KINDS_PER_STEP = 8 };

static Status order_kinds(Inventory *inventory) {
    const Alphabet *alphabet = &inventory->grammar->alphabet;
    const Digraph *terminals = &alphabet->terminals_of;
    size_t terminal_count = inventory->grammar->bnf.terminals.count;
    ARENA_NEW(&inventory->arena, inventory->in_order, alphabet->kind_count);
    for (unsigned sort = 0; sort < SORT_NEVER; sort++)
        for (uint32_t kind = 0; kind < alphabet->kind_count; kind++)
            if (inventory->of_kind[kind].sort == sort)
                inventory->in_order[inventory->count++] = kind;

    ARENA_NEW(&inventory->arena, inventory->kind_of_terminal, terminal_count);
    for (size_t t = 0; t < terminal_count; t++) inventory->kind_of_terminal[t] = NONE;
    for (uint32_t i = inventory->count; i-- > 0;) {
        uint32_t kind = inventory->in_order[i];
        for (uint32_t t = terminals->first[kind]; t < terminals->first[kind + 1]; t++)
            inventory->kind_of_terminal[terminals->to[t]] = kind;
    }
    return VALIANT_OK;
}

Status inventory_create(const Grammar *grammar, Inventory *inventory) {
    *inventory = (Inventory){.arena = {.context = grammar->context},
                             .grammar = grammar,
                             .predictions = interner_make(grammar->context),
                             .classes = interner_make(grammar->context)};
    ARENA_NEW(&inventory->arena, inventory->terminals, words_for(grammar->bnf.terminals.count));
    TRY(find_wordings(grammar, &inventory->arena, &inventory->of_kind));
    return order_kinds(inventory);
}

void inventory_free(Inventory *inventory) {
    Context *context = inventory->arena.context;
    VECTOR_FREE(context, &inventory->choices);
    VECTOR_FREE(context, &inventory->kinds);
    interner_free(&inventory->predictions);
    interner_free(&inventory->classes);
    arena_free(&inventory->arena);
}

/* ---- What may follow a stack ---------------------------------------------------------------- */

/* Lists them all in `inventory->kinds`. */
static Status list_expected_kinds(Inventory *inventory, StackGraph *graph, Stack stack) {
    const Digraph *terminals = &inventory->grammar->alphabet.terminals_of;
    for (size_t w = words_for(inventory->grammar->bnf.terminals.count); w-- > 0;)
        inventory->terminals[w] = 0;
    predicted_terminals(graph->predictor, stacks_predicted(graph, stack, PREDICT_TO_GO_ON),
                        inventory->terminals);

    inventory->kinds.count = 0;
    for (uint32_t i = 0; i < inventory->count; i++) {
        uint32_t kind = inventory->in_order[i];
        uint32_t t = terminals->first[kind];
        while (t < terminals->first[kind + 1] && !bits_has(inventory->terminals, terminals->to[t]))
            t++;
        if (t < terminals->first[kind + 1]) VECTOR_PUSH(graph->context, &inventory->kinds, kind);
    }
    return step_budget_spend(graph->work, inventory->count / KINDS_PER_STEP);
}

/* Two tokens are alike if they are the same predicted symbols. */
static Status add_choices(Inventory *inventory, StackGraph *graph, Stack stack) {
    RingCache *cache = graph->predictor->cache;
    Set predicted = stacks_predicted(graph, stack, PREDICT_TO_PARSE);
    Indices *kinds = &inventory->kinds;
    Choices choices = {0};
    TRY(list_expected_kinds(inventory, graph, stack));

    for (size_t i = 0; i < kinds->count; i++) {
        uint32_t kind = kinds->items[i];
        Set symbols = set_common(cache, set_of_token(cache, kind), predicted);
        const uint32_t key[] = {(uint32_t)inventory->choices.count, symbols};
        size_t known = inventory->classes.keys.count;
        uint32_t number = 0;
        TRY(ring_cache_take_status(cache));
        TRY(intern(&inventory->classes, key, sizeof key, &number));
        if (number < known) continue;
        kinds->items[choices.count++] = kind;
        choices.marks += inventory->of_kind[kind].sort == SORT_MARK;
    }

    if (choices.count > 0) {
        choices.kinds =
            arena_copy(&inventory->arena, kinds->items, choices.count, sizeof(uint32_t));
        if (!choices.kinds) return memory_failure(graph->context);
    }
    VECTOR_PUSH(graph->context, &inventory->choices, choices);
    return step_budget_spend(graph->work, kinds->count / 2);
}

Status inventory_choices(Inventory *inventory, StackGraph *graph, Stack stack, Choices *choices) {
    const Set key[] = {stacks_predicted(graph, stack, PREDICT_TO_PARSE),
                       stacks_predicted(graph, stack, PREDICT_TO_GO_ON)};
    uint32_t index = 0;
    TRY(intern(&inventory->predictions, key, sizeof key, &index));
    if (index == inventory->choices.count) TRY(add_choices(inventory, graph, stack));
    *choices = inventory->choices.items[index];
    return VALIANT_OK;
}

Status inventory_nearest(Inventory *inventory, StackGraph *graph, Stack stack, valiant_text word,
                         uint32_t *kind) {
    Speller speller = speller_make(word.text, word.size);
    *kind = NONE;
    TRY(list_expected_kinds(inventory, graph, stack));
    for (size_t i = 0; i < inventory->kinds.count; i++) {
        const Wording *wording = &inventory->of_kind[inventory->kinds.items[i]];
        if (wording->sort == SORT_WORD &&
            speller_offer(&speller, wording->text.text, wording->text.size))
            *kind = inventory->kinds.items[i];
    }
    return step_budget_spend(graph->work, inventory->kinds.count / 2);
}
