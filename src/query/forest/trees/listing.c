/* Listing derivations, as their lists of detours (see derivation.h). Each costs one walk down the
 * chart, however many there are.
 *
 * Without weights or cycles, the lists are counted off as by an odometer, in constant memory.
 * Otherwise each derivation proposes those that differ from it by one more detour after its last,
 * or by the next step at its last. Every derivation is proposed exactly once, by one that is no
 * worse, so taking the best proposal each time lists them best first. */
#include "base/priority.h"
#include "query/forest/answers.h"
#include "query/forest/trees/tree.h"

/* A derivation, as one detour added to those of an earlier one. */
typedef struct {
    double loss;
    uint64_t serial; /* the older of equals goes first, so none waits for ever */
    size_t base;     /* in `taken`, whose first entry is the derivation without detours */
    Detour detour;
} Proposal;

struct valiant_trees {
    Result *result;
    Status failure; /* it sticks, since the place in the list is lost */
    bool started, ranked, finished;
    Ranker ranker;
    const Derivation *current;
    Derivation later; /* the first is kept by the result */
    Detours detours;  /* of the current derivation */
    VECTOR(Proposal) heap, taken;
    uint64_t proposed;
    Tree tree;
};

static Status turn_odometer(valiant_trees *trees) {
    size_t fork = trees->current->forks.count;
    while (fork > 0 && trees->current->forks.items[fork - 1] == NO_NEXT_STEP) fork--;
    trees->finished = fork == 0;
    if (trees->finished) return VALIANT_OK;
    Detours *detours = &trees->detours;
    Detour turned = {(uint32_t)fork - 1, 1};
    while (detours->count > 0 && detours->items[detours->count - 1].fork >= turned.fork) {
        Detour dropped = detours->items[--detours->count];
        if (dropped.fork == turned.fork) turned.rank = dropped.rank + 1;
    }
    VECTOR_PUSH(trees->result->context, detours, turned);
    return VALIANT_OK;
}

static bool precedes(const Proposal *x, const Proposal *y) {
    return x->loss != y->loss ? x->loss < y->loss : x->serial < y->serial;
}

static bool comes_first(void *heap, size_t i, size_t j) {
    return precedes((Proposal *)heap + i, (Proposal *)heap + j);
}

static void swap_proposals(void *items, size_t i, size_t j) {
    Proposal *heap = items;
    Proposal kept = heap[i];
    heap[i] = heap[j];
    heap[j] = kept;
}

static Status heap_push(valiant_trees *trees, Proposal proposal) {
    proposal.serial = trees->proposed++;
    VECTOR_RESERVE(trees->result->context, &trees->heap, 1);
    trees->heap.items[trees->heap.count] = proposal;
    priority_insert((Priority){comes_first, swap_proposals}, trees->heap.items,
                    trees->heap.count++);
    return VALIANT_OK;
}

static Proposal heap_pop(valiant_trees *trees) {
    priority_extract((Priority){comes_first, swap_proposals}, trees->heap.items,
                     trees->heap.count--);
    return trees->heap.items[trees->heap.count];
}

static Status propose_successors(valiant_trees *trees) {
    size_t index = trees->taken.count - 1;
    Proposal current = trees->taken.items[index];
    for (uint32_t fork = current.detour.fork; fork < trees->current->forks.count; fork++) {
        double loss = trees->current->forks.items[fork];
        if (loss == NO_NEXT_STEP) continue;
        Proposal next = {.loss = current.loss + loss, .base = index, .detour = {fork, 1}};
        if (fork == current.detour.fork) {
            next.base = current.base;
            next.detour.rank += current.detour.rank;
        }
        TRY(heap_push(trees, next));
    }
    return VALIANT_OK;
}

static Status recall_detours(valiant_trees *trees) {
    const Proposal *taken = trees->taken.items;
    size_t count = 0;
    for (size_t at = trees->taken.count - 1; at > 0; at = taken[at].base) count++;
    trees->detours.count = 0;
    VECTOR_RESERVE(trees->result->context, &trees->detours, count);
    trees->detours.count = count;
    for (size_t at = trees->taken.count - 1; at > 0; at = taken[at].base)
        trees->detours.items[--count] = taken[at].detour;
    return VALIANT_OK;
}

static Status take_best_proposal(valiant_trees *trees) {
    if (trees->taken.count == 0) VECTOR_PUSH(trees->result->context, &trees->taken, (Proposal){0});
    TRY(propose_successors(trees));
    trees->finished = trees->heap.count == 0;
    if (trees->finished) return VALIANT_OK;
    VECTOR_PUSH(trees->result->context, &trees->taken, heap_pop(trees));
    return recall_detours(trees);
}

static Status start(valiant_trees *trees) {
    trees->started = true;
    TRY(answers_first(trees->result, &trees->current));
    return tree_create(trees->result, &trees->tree);
}

/* The first derivation may have come without its forks, so it is walked again. */
static Status find_forks(valiant_trees *trees) {
    trees->ranked = true;
    trees->current = &trees->later;
    TRY(answers_ranker(trees->result, &trees->ranker));
    return derive(&trees->ranker, trees->ranker.stepper.parse.root, &trees->detours, &trees->later);
}

static Status advance(valiant_trees *trees) {
    trees->finished = !trees->current->ambiguous;
    if (trees->finished) return VALIANT_OK;
    if (!trees->ranked) TRY(find_forks(trees));

    const Parse *parse = &trees->ranker.stepper.parse;
    bool in_any_order = !trees->ranker.scores && !parse->rule_index->has_cycles;
    TRY(in_any_order ? turn_odometer(trees) : take_best_proposal(trees));
    if (trees->finished) return VALIANT_OK;
    return derive(&trees->ranker, parse->root, &trees->detours, &trees->later);
}

static Status build_next(valiant_trees *trees) {
    TRY(trees->started ? advance(trees) : start(trees));
    if (trees->finished) return VALIANT_OK;
    tree_restart(&trees->tree, 0);
    return tree_grow(&trees->tree, trees->current->events.items, 0, trees->current->events.count);
}

valiant_status valiant_trees_create(valiant_result *result, valiant_trees **trees) {
    *trees = memory_take(result->context, 1, sizeof **trees);
    if (!*trees) return memory_failure(result->context);
    **trees = (valiant_trees){.result = result, .finished = result->length == NONE};
    return VALIANT_OK;
}

valiant_status valiant_trees_next(valiant_trees *trees, const valiant_tree **tree) {
    if (trees->failure == VALIANT_OK && !trees->finished) trees->failure = build_next(trees);
    *tree = trees->failure == VALIANT_OK && !trees->finished ? &trees->tree : NULL;
    return trees->failure;
}

void valiant_trees_free(valiant_trees *trees) {
    if (!trees) return;
    Context *context = trees->result->context;
    ranker_free(&trees->ranker);
    derivation_free(context, &trees->later);
    tree_free(&trees->tree);
    VECTOR_FREE(context, &trees->detours);
    VECTOR_FREE(context, &trees->heap);
    VECTOR_FREE(context, &trees->taken);
    memory_free(context, trees);
}
