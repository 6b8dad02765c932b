#include "tools/compare/outline.h"

size_t outline_letters(const Outline *outline, uint32_t symbol, const uint32_t **letters) {
    const Digraph *of = outline->letters_of;
    uint32_t terminal = outline->form.symbols.items[symbol].terminal;
    if (terminal == NONE) return 0;
    *letters = of->to + of->first[terminal];
    return of->first[terminal + 1] - of->first[terminal];
}

uint64_t outline_rule_inside(const Outline *outline, const FormRule *rule) {
    uint64_t sum =
        outline_inside(outline, first_child(rule)) + outline_inside(outline, rule->right);
    return sum < TOO_FAR ? sum : TOO_FAR;
}

/* Lets one rule shorten some distances, and says whether it did. */
typedef bool Relaxation(Outline *outline, uint32_t index);

static bool relax_inside(Outline *outline, uint32_t index) {
    const FormRule *rule = &outline->form.rules.items[index];
    Distances *parent = &outline->distances[rule->parent];
    uint64_t inside = outline_rule_inside(outline, rule);
    if (inside >= parent->inside) return false;

    parent->inside = inside;
    parent->down = index;
    return true;
}

static bool offer_outside(Outline *outline, uint32_t index, uint32_t child, uint32_t sibling) {
    uint32_t parent = outline->form.rules.items[index].parent;
    uint64_t outside = outline->distances[parent].outside + outline_inside(outline, sibling);
    if (child == NONE || outside >= outline->distances[child].outside) return false;

    outline->distances[child].outside = outside;
    outline->distances[child].up = index;
    return true;
}

static bool relax_outside(Outline *outline, uint32_t index) {
    const FormRule *rule = &outline->form.rules.items[index];
    bool changed = offer_outside(outline, index, rule->left, rule->right);
    changed |= offer_outside(outline, index, rule->right, rule->left);
    for (uint32_t i = 0; rule->conjuncts && i < outline_conjunction(outline, rule)->length; i++)
        changed |= offer_outside(outline, index, rule->conjuncts[i], NONE);
    return changed;
}

/* Sweeps go back and forth, so rules written top-down or bottom-up settle in a few. */
static Status settle(Outline *outline, Relaxation *relax, StepBudget *budget) {
    uint32_t count = (uint32_t)outline->form.rules.count;
    for (bool changed = true, forth = true; changed; forth = !forth) {
        changed = false;
        for (uint32_t i = 0; i < count; i++) changed |= relax(outline, forth ? i : count - 1 - i);
        TRY(step_budget_spend(budget, count));
    }
    return VALIANT_OK;
}

static Status mark_recurring(Outline *outline, Arcs *arcs) {
    Form *form = &outline->form;
    for (size_t r = 0; r < form->rules.count; r++) {
        const FormRule *rule = &form->rules.items[r];
        uint32_t children[] = {first_child(rule), rule->right};
        for (size_t i = 0; i < 2 && children[i] != NONE; i++)
            VECTOR_PUSH(form->arena.context, arcs, (Arc){rule->parent, children[i]});
    }

    Digraph graph;
    Components components;
    TRY(digraph_build(&form->arena, form->symbols.count, arcs, &graph));
    TRY(digraph_components(&form->arena, &graph, &components));
    for (size_t m = 0; m < form->symbols.count; m++) {
        uint32_t symbol = components.members.to[m];
        bool recurs = components.cyclic[components.of[symbol]];
        for (uint32_t a = graph.first[symbol]; a < graph.first[symbol + 1]; a++)
            recurs |= outline->distances[graph.to[a]].recurs;
        outline->distances[symbol].recurs = recurs;
    }
    return VALIANT_OK;
}

Status outline_build(const Bnf *bnf, const Digraph *letters_of, StepBudget *budget,
                     Outline *outline) {
    Form *form = &outline->form;
    outline->letters_of = letters_of;
    TRY(form_build(bnf_language(bnf), form));

    ARENA_NEW(&form->arena, outline->distances, form->symbols.count);
    for (uint32_t s = 0; s < form->symbols.count; s++) {
        const uint32_t *letters = NULL;
        uint64_t inside = outline_letters(outline, s, &letters) > 0 ? 1 : TOO_FAR;
        outline->distances[s] =
            (Distances){inside, s == form->start ? 0 : TOO_FAR, NONE, NONE, false};
    }

    TRY(settle(outline, relax_inside, budget));
    TRY(settle(outline, relax_outside, budget));

    Arcs arcs = {0};
    Status status = mark_recurring(outline, &arcs);
    VECTOR_FREE(form->arena.context, &arcs);
    return status;
}
