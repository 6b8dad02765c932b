/* Makes the guide's automaton from a form. */
#include "guide/guide.h"

typedef struct {
    Context *context;
    Arcs arcs;
    uint32_t end; /* added to a symbol, gives the node where it ends */
} Builder;

static Status link(Builder *builder, uint32_t from, uint32_t to) {
    VECTOR_PUSH(builder->context, &builder->arcs, (Arc){from, to});
    return VALIANT_OK;
}

/* `child` can cover all of `parent`'s span. */
static Status link_alone(Builder *builder, uint32_t parent, uint32_t child) {
    TRY(link(builder, parent, child));
    return link(builder, builder->end + child, builder->end + parent);
}

static Status link_rule(Builder *builder, const Form *form, const FormRule *rule) {
    uint32_t end = builder->end;
    if (rule->conjuncts)
        for (uint32_t c = 0; c < form->bnf->productions.items[rule->production].length; c++)
            TRY(link_alone(builder, rule->parent, rule->conjuncts[c]));
    if (rule->left == NONE) return VALIANT_OK;
    if (rule->right == NONE) return link_alone(builder, rule->parent, rule->left);
    TRY(link(builder, rule->parent, rule->left));
    TRY(link(builder, end + rule->left, rule->right));
    TRY(link(builder, end + rule->right, end + rule->parent));
    if (form->symbols.items[rule->left].nullable) TRY(link(builder, rule->parent, rule->right));
    if (form->symbols.items[rule->right].nullable)
        TRY(link(builder, end + rule->left, end + rule->parent));
    return VALIANT_OK;
}

/* A rule that the start symbol never reaches would only blur the masks. */
static Status find_reachable(Builder *builder, Ring *ring, Accumulator *reachable) {
    const Form *form = ring->form;
    Digraph graph;
    for (size_t r = 0; r < form->rules.count; r++) {
        const FormRule *rule = &form->rules.items[r];
        uint32_t conjuncts =
            rule->conjuncts ? form->bnf->productions.items[rule->production].length : 0;
        for (uint32_t c = 0; c < conjuncts; c++)
            TRY(link(builder, rule->parent, rule->conjuncts[c]));
        if (rule->left != NONE) TRY(link(builder, rule->parent, rule->left));
        if (rule->right != NONE) TRY(link(builder, rule->parent, rule->right));
    }
    TRY(digraph_build(&ring->arena, ring->symbol_count, &builder->arcs, &graph));
    accumulate(reachable, form->start);
    accumulate_reachable(reachable, &graph);
    builder->arcs.count = 0;
    return VALIANT_OK;
}

static Status build(Builder *builder, Ring *ring, Automaton *automaton) {
    const Form *form = ring->form;
    Accumulator reachable;
    Accumulator steps;
    TRY(accumulator_create(&ring->arena, ring->words, &reachable));
    TRY(accumulator_create(&ring->arena, ring->words, &steps));
    TRY(find_reachable(builder, ring, &reachable));
    for (uint32_t s = 0; s < ring->symbol_count; s++) {
        const FormSymbol *symbol = &form->symbols.items[s];
        if (symbol->inner || !bits_has(reachable.bits, s)) continue;
        if (symbol->wrapper || symbol->terminal != NONE)
            accumulate(&steps, s);
        else
            for (uint32_t r = form->rules_of.first[s]; r < form->rules_of.first[s + 1]; r++)
                TRY(link_rule(builder, form, &form->rules.items[form->rules_of.to[r]]));
    }
    automaton->steps = accumulator_pack(&steps);

    TRY(digraph_build(&ring->arena, 2 * (size_t)builder->end, &builder->arcs,
                      &automaton->forwards));
    Arc *arcs = builder->arcs.items;
    for (size_t a = 0; a < builder->arcs.count; a++) arcs[a] = (Arc){arcs[a].to, arcs[a].from};
    return digraph_build(&ring->arena, 2 * (size_t)builder->end, &builder->arcs,
                         &automaton->backwards);
}

Status automaton_build(Ring *ring, Automaton *automaton) {
    Builder builder = {.context = ring->arena.context, .end = (uint32_t)ring->words * 64};
    Status status = build(&builder, ring, automaton);
    VECTOR_FREE(builder.context, &builder.arcs);
    return status;
}
