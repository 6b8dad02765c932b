/* Every item of a chart is true, so an input is ambiguous just if its first derivation passes a
 * fork. The note compares that derivation with one that turns off at its last fork. A short input
 * is first searched for the smallest ambiguous name, which may lie off that derivation. */
#include "query/forest/answers.h"
#include "query/forest/forest.h"
#include "query/forest/trees/readings.h"

/* The note is a courtesy, so it must not cost much more than a tree does. */
enum { MAX_SEARCHED_TOKENS = 128, MAX_SEARCH_STEPS = 1 << 20 };

typedef struct {
    Forest forest;
    VECTOR(bool) ambiguous; /* by node */
    size_t steps;
    Item smallest; /* its symbol is NONE until one is found */
} Search;

/* A child that is still open lies on a cycle. */
static bool has_ambiguous_child(const Search *search, const Packing *packing) {
    for (size_t side = 0; side < 2; side++) {
        uint32_t child = packing->children[side];
        if (child != NONE &&
            (search->forest.states.items[child] == NODE_OPEN || search->ambiguous.items[child]))
            return true;
    }
    return false;
}

static Status judge_node(Forest *forest, uint32_t node, const Packing *packings, size_t count) {
    Search *search = forest->user;
    const Bnf *bnf = forest->stepper.parse.rule_index->form->bnf;
    while (search->ambiguous.count < forest->nodes.keys.count)
        VECTOR_PUSH(forest->stepper.parse.context, &search->ambiguous, false);
    bool ambiguous = count > 1 || (count == 1 && has_ambiguous_child(search, packings));
    search->ambiguous.items[node] = ambiguous;
    Item item = forest->nodes.keys.items[node];
    Item known = search->smallest;
    bool named =
        item.symbol < bnf->symbols.count && bnf->symbols.items[item.symbol].kind == SYMBOL_NAME;
    uint32_t width = item.end - item.start;
    uint32_t known_width = known.end - known.start;
    bool smaller = width != known_width ? width < known_width : item.start < known.start;
    if (ambiguous && named && (known.symbol == NONE || smaller)) search->smallest = item;
    search->steps += count;
    forest->stopped = search->steps > MAX_SEARCH_STEPS;
    return VALIANT_OK;
}

/* Only the plain form has an item for each node of the user's trees. The symbol of the parse's root
 * is NONE if the search gave up. */
static Status find_smallest(Result *result, Parse *parse) {
    TRY(answers_plain_parse(result, parse));
    Search search = {.forest = {.stepper = {.parse = *parse},
                                .cycles = CYCLES_CROSS,
                                .place_empties = true,
                                .visit = judge_node,
                                .user = &search},
                     .smallest = {.symbol = NONE}};
    Status status = forest_walk(&search.forest);
    parse->root = search.smallest;
    forest_free(&search.forest);
    VECTOR_FREE(parse->context, &search.ambiguous);
    return status;
}

typedef struct {
    Ranker ranker;
    Derivation smallest; /* of the name that the search found */
    Derivation forks[2]; /* of the last fork, by its first two steps */
    Tree sketches[2];
} Comparison;

/* `whole`, which starts at `start`, as it is and as it turns off at `fork`. */
static Status sketch_both(Comparison *comparison, Result *result, const Derivation *whole,
                          const Fork *fork, uint32_t start) {
    const Event *events = whole->events.items;
    for (size_t r = 0; r < 2; r++) {
        Tree *tree = &comparison->sketches[r];
        TRY(tree_create(result, tree));
        tree_restart(tree, start);
        tree->sketch = true;
        tree->detail_start = fork->parted.start;
        tree->detail_end = fork->parted.end;
        tree->focus_start = fork->item.start;
        tree->focus_end = fork->item.end;

        TRY(tree_grow(tree, events, fork->at + fork->replaced, whole->events.count));
        TRY(r == 0 ? tree_grow(tree, events, fork->at, fork->at + fork->replaced)
                   : tree_grow(tree, fork->instead.items, 0, fork->instead.count));
        TRY(tree_grow(tree, events, 0, fork->at));
    }
    return VALIANT_OK;
}

/* Derives the fork's item by its first two steps. `fork` borrows the events of the second. */
static Status complete_fork(Comparison *comparison, Fork *fork) {
    for (size_t r = 0; r < 2; r++) {
        Detours detours = {.items = &(Detour){.fork = 0, .rank = 1}, .count = r};
        TRY(derive(&comparison->ranker, fork->item, &detours, &comparison->forks[r]));
    }
    fork->parted = fork->item;
    fork->replaced = comparison->forks[0].events.count;
    fork->instead = comparison->forks[1].events;
    return VALIANT_OK;
}

static Status compare_smallest(Comparison *comparison, Result *result, Item smallest) {
    TRY(answers_ranker(result, &comparison->ranker));
    TRY(derive(&comparison->ranker, smallest, &(Detours){0}, &comparison->smallest));
    Fork fork = comparison->smallest.last_fork;
    TRY(complete_fork(comparison, &fork));

    fork.item = fork.parted = smallest; /* so that the sketches show all of it */
    return sketch_both(comparison, result, &comparison->smallest, &fork, smallest.start);
}

static Status compare(Comparison *comparison, Result *result, const Derivation *first) {
    Parse parse = {.root = {.symbol = NONE}};
    if (result->length <= MAX_SEARCHED_TOKENS) TRY(find_smallest(result, &parse));
    if (parse.root.symbol != NONE) return compare_smallest(comparison, result, parse.root);

    Fork fork = first->last_fork;
    if (fork.item.symbol != NONE) {
        TRY(answers_ranker(result, &comparison->ranker));
        TRY(complete_fork(comparison, &fork));
    }
    return sketch_both(comparison, result, first, &fork, 0);
}

static Status tell_ambiguity(Result *result, const Derivation *first, valiant_reporter reporter) {
    Comparison comparison = {0};
    Status status = compare(&comparison, result, first);
    if (status == VALIANT_OK)
        status = report_readings(comparison.sketches, result_reporter(result, reporter));
    ranker_free(&comparison.ranker);
    derivation_free(result->context, &comparison.smallest);
    for (size_t r = 0; r < 2; r++) {
        derivation_free(result->context, &comparison.forks[r]);
        tree_free(&comparison.sketches[r]);
    }
    return status;
}

valiant_status valiant_result_ambiguous(valiant_result *result, valiant_reporter reporter,
                                        bool *ambiguous) {
    *ambiguous = false;
    if (result->length == NONE) return VALIANT_OK;
    const Derivation *first = NULL;
    TRY(answers_first(result, &first));
    *ambiguous = first->ambiguous;
    return *ambiguous && reporter.report ? tell_ambiguity(result, first, reporter) : VALIANT_OK;
}
