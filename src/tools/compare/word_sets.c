#include "tools/compare/word_sets.h"

/* Beside one step for each of its edges: what it costs to make a set and remember it. */
enum { STEPS_PER_SET = 12 };

typedef struct {
    const WordEdge *items;
    uint32_t count;
} WordEdges;

static WordEdges edges_of(const WordSets *sets, WordSet set) {
    const Interned *key = &sets->sets.keys.items[set];
    return (WordEdges){(const WordEdge *)(const void *)key->text,
                       key->size / (uint32_t)sizeof(WordEdge)};
}

Status word_sets_open(StepBudget *budget, WordSets *sets) {
    Context *context = budget->context;
    *sets = (WordSets){.context = context,
                       .budget = budget,
                       .sets = interner_make(context),
                       .questions = interner_make(context)};
    VECTOR_RESERVE(context, &sets->edges, 1);

    /* Neither of the first two sets has an edge. A spare byte tells them apart. */
    WordSet set = NO_WORDS;
    TRY(intern(&sets->sets, "", 0, &set));
    TRY(intern(&sets->sets, "", 1, &set));
    assert(set == ONLY_EMPTY_WORD);
    return VALIANT_OK;
}

void word_sets_free(WordSets *sets) {
    if (!sets->context) return;
    interner_free(&sets->sets);
    interner_free(&sets->questions);
    VECTOR_FREE(sets->context, &sets->answers);
    VECTOR_FREE(sets->context, &sets->calls);
    VECTOR_FREE(sets->context, &sets->edges);
}

/* Takes the edges from `first` on off the stack, and gives their set. */
static Status pop_set(WordSets *sets, size_t first, WordSet *set) {
    size_t count = sets->edges.count - first;
    sets->edges.count = first;
    return intern(&sets->sets, sets->edges.items + first, count * sizeof(WordEdge), set);
}

Status word_sets_of_letters(WordSets *sets, const uint32_t *letters, size_t count, WordSet *set) {
    sets->edges.count = 0;
    for (size_t i = 0; i < count; i++)
        VECTOR_PUSH(sets->context, &sets->edges, (WordEdge){letters[i], ONLY_EMPTY_WORD});
    return pop_set(sets, 0, set);
}

/* ---- Operations ----------------------------------------------------------------------------- */

/* The result, if it needs no look at any edge; otherwise NONE. */
static WordSet trivial_result(SetOperation operation, WordSet x, WordSet y) {
    if (x == NO_WORDS) return operation == SET_UNION ? y : NO_WORDS;
    if (y == NO_WORDS) return operation == SET_UNION || operation == SET_DIFFERENCE ? x : NO_WORDS;
    if (operation == SET_CONCATENATION)
        return x == ONLY_EMPTY_WORD ? y : y == ONLY_EMPTY_WORD ? x : NONE;
    if (x == y) return operation == SET_DIFFERENCE ? NO_WORDS : x;
    return NONE;
}

static WordSet known_result(const WordSets *sets, SetOperation operation, WordSet x, WordSet y) {
    WordSet result = trivial_result(operation, x, y);
    if (result != NONE) return result;

    uint32_t question[] = {operation, x, y};
    uint32_t number = interner_find(&sets->questions, question, sizeof question);
    return number == NONE ? NONE : sets->answers.items[number];
}

static Status finish_call(WordSets *sets, SetOperation operation, WordSet *result) {
    SetCall call = sets->calls.items[--sets->calls.count];
    uint32_t question[] = {operation, call.x, call.y};
    uint32_t number = 0;
    TRY(pop_set(sets, call.first_edge, result));

    VECTOR_RESERVE(sets->context, &sets->answers, 1);
    TRY(intern(&sets->questions, question, sizeof question, &number));
    assert(number == sets->answers.count);
    sets->answers.items[sets->answers.count++] = *result;
    return step_budget_spend(sets->budget, STEPS_PER_SET + call.x_done + call.y_done);
}

/* Moves a call on to its next letter, and gives the two sets behind that. False after the last. */
static bool next_operands(const WordSets *sets, SetOperation operation, SetCall *call, WordSet *x,
                          WordSet *y) {
    WordEdges xs = edges_of(sets, call->x);
    WordEdges ys = operation == SET_CONCATENATION ? (WordEdges){0} : edges_of(sets, call->y);
    uint32_t x_letter = call->x_done < xs.count ? xs.items[call->x_done].letter : NONE;
    uint32_t y_letter = call->y_done < ys.count ? ys.items[call->y_done].letter : NONE;
    call->letter = x_letter < y_letter ? x_letter : y_letter;
    if (call->letter == NONE) return false;

    *x = x_letter == call->letter ? xs.items[call->x_done++].rest : NO_WORDS;
    *y = y_letter == call->letter ? ys.items[call->y_done++].rest : NO_WORDS;
    if (operation == SET_CONCATENATION) *y = call->y;
    return true;
}

/* The calls go as deep as the words are long, so they have a stack of their own. */
Status word_sets_apply(WordSets *sets, SetOperation operation, WordSet x, WordSet y, WordSet *set) {
    sets->calls.count = sets->edges.count = 0;
    WordSet result = known_result(sets, operation, x, y);
    while (result == NONE || sets->calls.count > 0) {
        if (result == NONE) {
            VECTOR_PUSH(sets->context, &sets->calls,
                        (SetCall){.x = x, .y = y, .first_edge = sets->edges.count});
        } else if (result != NO_WORDS) {
            uint32_t letter = sets->calls.items[sets->calls.count - 1].letter;
            VECTOR_PUSH(sets->context, &sets->edges, (WordEdge){letter, result});
        }

        if (next_operands(sets, operation, &sets->calls.items[sets->calls.count - 1], &x, &y))
            result = known_result(sets, operation, x, y);
        else
            TRY(finish_call(sets, operation, &result));
    }

    *set = result;
    return step_budget_spend(sets->budget, 1);
}

/* In pairs, since adding many small sets to one large one would copy it each time. */
Status word_sets_unite(WordSets *sets, Indices *terms, WordSet *set) {
    for (size_t stride = 1; stride < terms->count; stride *= 2)
        for (size_t i = 0; i + stride < terms->count; i += 2 * stride)
            TRY(word_sets_apply(sets, SET_UNION, terms->items[i], terms->items[i + stride],
                                &terms->items[i]));

    *set = terms->count > 0 ? terms->items[0] : NO_WORDS;
    terms->count = 0;
    return VALIANT_OK;
}

/* ---- Words ---------------------------------------------------------------------------------- */

/* The first edge whose letter is not below `letter`, or the number of edges. */
static uint32_t find_edge(WordEdges edges, uint32_t letter) {
    uint32_t low = 0;
    for (uint32_t high = edges.count; low < high;) {
        uint32_t middle = low + (high - low) / 2;
        if (edges.items[middle].letter < letter)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

bool word_set_has(const WordSets *sets, WordSet set, const Indices *word) {
    for (size_t i = 0; i < word->count; i++) {
        WordEdges edges = edges_of(sets, set);
        uint32_t edge = find_edge(edges, word->items[i]);
        if (edge == edges.count || edges.items[edge].letter != word->items[i]) return false;
        set = edges.items[edge].rest;
    }
    return set == ONLY_EMPTY_WORD;
}

static Status append_first(const WordSets *sets, WordSet set, Indices *word) {
    assert(set != NO_WORDS);
    while (set != ONLY_EMPTY_WORD) {
        WordEdge edge = edges_of(sets, set).items[0];
        VECTOR_PUSH(sets->context, word, edge.letter);
        set = edge.rest;
    }
    return VALIANT_OK;
}

Status word_set_first(const WordSets *sets, WordSet set, Indices *word) {
    word->count = 0;
    return append_first(sets, set, word);
}

/* The next word parts from this one at the last place that has a later edge. */
Status word_set_next(const WordSets *sets, WordSet set, Indices *word, bool *found) {
    const WordEdge *turn = NULL;
    size_t kept = 0;
    for (size_t i = 0; i < word->count; i++) {
        WordEdges edges = edges_of(sets, set);
        uint32_t edge = find_edge(edges, word->items[i]);
        assert(edge < edges.count);
        if (edge + 1 < edges.count) {
            turn = &edges.items[edge + 1];
            kept = i;
        }
        set = edges.items[edge].rest;
    }

    *found = turn != NULL;
    if (!turn) return VALIANT_OK;
    word->items[kept] = turn->letter;
    word->count = kept + 1;
    return append_first(sets, turn->rest, word);
}
