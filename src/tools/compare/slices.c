#include "tools/compare/slices.h"

#include <stdlib.h>

/* ---- The order of the symbols --------------------------------------------------------------- */

static Status add_same_span_arcs(const Outline *outline, const FormRule *rule, Context *context,
                                 Arcs *arcs) {
    const FormSymbol *symbols = outline->form.symbols.items;
    for (uint32_t i = 0; rule->conjuncts && i < outline_conjunction(outline, rule)->length; i++)
        VECTOR_PUSH(context, arcs, (Arc){rule->parent, rule->conjuncts[i]});

    if (rule->left != NONE && (rule->right == NONE || symbols[rule->right].nullable))
        VECTOR_PUSH(context, arcs, (Arc){rule->parent, rule->left});
    if (rule->right != NONE && symbols[rule->left].nullable)
        VECTOR_PUSH(context, arcs, (Arc){rule->parent, rule->right});
    return VALIANT_OK;
}

static Status find_components(Slices *slices, Arcs *arcs) {
    const Form *form = &slices->outline->form;
    Digraph graph;
    for (size_t r = 0; r < form->rules.count; r++)
        TRY(add_same_span_arcs(slices->outline, &form->rules.items[r], slices->arena.context,
                               arcs));
    TRY(digraph_build(&slices->arena, form->symbols.count, arcs, &graph));
    return digraph_components(&slices->arena, &graph, &slices->components);
}

/* Within one call of slices_next, a symbol needs those that lie deeper, and those of its own depth
 * that can cover its span. */
static int compare_groups(const void *left, const void *right) {
    const SymbolGroup *x = left;
    const SymbolGroup *y = right;
    if (x->outside != y->outside) return x->outside > y->outside ? -1 : 1;
    return (x->component > y->component) - (x->component < y->component);
}

static Status order_groups(Slices *slices) {
    const Digraph *members = &slices->components.members;
    ARENA_NEW(&slices->arena, slices->groups, slices->components.count);
    for (uint32_t c = 0; c < slices->components.count; c++) {
        uint64_t outside = slices->outline->distances[members->to[members->first[c]]].outside;
        if (outside < TOO_FAR) slices->groups[slices->group_count++] = (SymbolGroup){outside, c};
    }

    qsort(slices->groups, slices->group_count, sizeof *slices->groups, compare_groups);
    return VALIANT_OK;
}

Status slices_open(const Outline *outline, WordSets *sets, Slices *slices) {
    *slices = (Slices){.outline = outline, .sets = sets, .arena = {.context = sets->context}};
    ARENA_NEW(&slices->arena, slices->of, outline->form.symbols.count);

    Arcs arcs = {0};
    Status status = find_components(slices, &arcs);
    VECTOR_FREE(sets->context, &arcs);
    TRY(status);
    return order_groups(slices);
}

void slices_free(Slices *slices) {
    if (!slices->outline) return;
    for (size_t s = 0; slices->of && s < slices->outline->form.symbols.count; s++)
        VECTOR_FREE(slices->arena.context, &slices->of[s]);
    VECTOR_FREE(slices->arena.context, &slices->terms);
    arena_free(&slices->arena);
}

/* ---- One slice ------------------------------------------------------------------------------ */

static WordSet slice_of(const Slices *slices, uint32_t symbol, uint64_t length) {
    const SliceList *list = &slices->of[symbol];
    size_t end = list->count;
    while (end > 0 && list->items[end - 1].length > length) end--;
    return end > 0 && list->items[end - 1].length == length ? list->items[end - 1].words : NO_WORDS;
}

static Status add_term(Slices *slices, WordSet words) {
    if (words != NO_WORDS) VECTOR_PUSH(slices->arena.context, &slices->terms, words);
    return VALIANT_OK;
}

static Status add_conjunction(Slices *slices, const FormRule *rule, uint64_t length) {
    const Production *production = outline_conjunction(slices->outline, rule);
    WordSet words = slice_of(slices, rule->conjuncts[0], length);
    for (uint32_t i = 1; i < production->length; i++)
        TRY(word_sets_apply(slices->sets,
                            i < production->positives ? SET_INTERSECTION : SET_DIFFERENCE, words,
                            slice_of(slices, rule->conjuncts[i], length), &words));
    return add_term(slices, words);
}

static Status add_splits(Slices *slices, const FormRule *rule, uint64_t length) {
    const SliceList *lefts = &slices->of[rule->left];
    const SliceList *rights = &slices->of[rule->right];
    for (size_t i = 0, end = rights->count; i < lefts->count && end > 0;) {
        Slice left = lefts->items[i];
        Slice right = rights->items[end - 1];
        WordSet words = NO_WORDS;
        if (left.length + right.length == length)
            TRY(word_sets_apply(slices->sets, SET_CONCATENATION, left.words, right.words, &words));
        TRY(add_term(slices, words));

        if (left.length + right.length > length)
            end--;
        else
            i++;
    }
    return step_budget_spend(slices->sets->budget, (lefts->count + rights->count) / 8);
}

static Status add_rule(Slices *slices, const FormRule *rule, uint64_t length) {
    TRY(step_budget_spend(slices->sets->budget, 1));
    if (rule->conjuncts) return add_conjunction(slices, rule, length);
    if (rule->right != NONE) return add_splits(slices, rule, length);
    return rule->left == NONE ? VALIANT_OK : add_term(slices, slice_of(slices, rule->left, length));
}

static Status evaluate(Slices *slices, uint32_t symbol, uint64_t length, WordSet *words) {
    const Form *form = &slices->outline->form;
    if (length == 0) {
        *words = form->symbols.items[symbol].nullable ? ONLY_EMPTY_WORD : NO_WORDS;
        return VALIANT_OK;
    }

    const uint32_t *letters = NULL;
    size_t count = outline_letters(slices->outline, symbol, &letters);
    if (length == 1 && count > 0) return word_sets_of_letters(slices->sets, letters, count, words);

    for (uint32_t r = form->rules_of.first[symbol]; r < form->rules_of.first[symbol + 1]; r++)
        TRY(add_rule(slices, &form->rules.items[form->rules_of.to[r]], length));
    return word_sets_unite(slices->sets, &slices->terms, words);
}

static Status update(Slices *slices, uint32_t symbol, uint64_t length, bool *changed) {
    SliceList *list = &slices->of[symbol];
    WordSet before = slice_of(slices, symbol, length);
    WordSet words = NO_WORDS;
    TRY(evaluate(slices, symbol, length, &words));
    if (words == before) return VALIANT_OK;

    assert(words != NO_WORDS);
    if (before != NO_WORDS) list->count--;
    VECTOR_PUSH(slices->arena.context, list, (Slice){length, words});
    if (slices->longest < length) slices->longest = length;
    *changed = true;
    return VALIANT_OK;
}

/* No symbol negates one of its own component, so the slices only grow, until they are the least
 * solution. */
static Status solve(Slices *slices, uint32_t component, uint64_t length) {
    const Digraph *members = &slices->components.members;
    for (bool changed = true; changed; changed &= slices->components.cyclic[component]) {
        changed = false;
        for (uint32_t m = members->first[component]; m < members->first[component + 1]; m++)
            TRY(update(slices, members->to[m], length, &changed));
    }
    return VALIANT_OK;
}

Status slices_next(Slices *slices, WordSet *sentences) {
    uint64_t length = slices->done;
    for (size_t g = 0; g < slices->group_count; g++) {
        SymbolGroup group = slices->groups[g];
        if (group.outside <= length) TRY(solve(slices, group.component, length - group.outside));
    }

    *sentences = slice_of(slices, slices->outline->form.start, length);
    slices->done++;
    return step_budget_spend(slices->sets->budget, 1 + slices->group_count / 8);
}

/* A longer slice would have a part that is over half as long, and so on down to one that is longer
 * than `longest` and at most twice that. */
bool slices_ended(const Slices *slices) {
    return slices->done > slices->groups[0].outside + 2 * slices->longest + 1;
}
