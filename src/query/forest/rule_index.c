#include "query/forest/rule_index.h"

Event reduction_event(const Bnf *bnf, uint32_t production) {
    SymbolKind kind = bnf->symbols.items[bnf->productions.items[production].parent].kind;
    bool shown = kind == SYMBOL_NAME || kind == SYMBOL_LITERAL;
    return production << EVENT_KIND_BITS | (shown ? EVENT_NODE : EVENT_SPLICE);
}

static Event rule_event(const Form *form, const FormRule *rule) {
    switch (rule->mark) {
    case MARK_REDUCE: return reduction_event(form->bnf, rule->production);
    case MARK_BARRIER: return EVENT_BARRIER;
    case MARK_DEFER: return rule->production << EVENT_KIND_BITS | EVENT_DEFER;
    case MARK_UNWIND: return EVENT_UNWIND;
    case MARK_NONE: break;
    }
    return EVENT_NONE;
}

static uint32_t positives_of(const Form *form, const FormRule *rule) {
    return rule->conjuncts ? form->bnf->productions.items[rule->production].positives : 0;
}

/* Joins the first `count` conjuncts. Each new symbol takes the next of the spare rules. */
static void join_conjuncts(Rulebook *book, const FormRule *rule, uint32_t count, Inference *joint) {
    for (; count > 2; count--) {
        uint32_t spare = (uint32_t)book->rule_count++;
        joint->kind = INFER_BOTH;
        joint->left = (uint32_t)book->symbol_count++;
        joint->right = rule->conjuncts[count - 1];
        book->symbols[joint->left] =
            (Heading){.first = spare, .end = spare + 1, .witness = rule->parent};
        joint = &book->rules[spare];
    }
    joint->kind = count == 2 ? INFER_BOTH : INFER_UNIT;
    joint->left = rule->conjuncts[0];
    joint->right = count == 2 ? rule->conjuncts[1] : NONE;
}

static void copy_rule(Rulebook *book, const FormRule *rule, Inference *copy) {
    const Form *form = book->form;
    *copy = (Inference){.left = rule->left,
                        .right = rule->right,
                        .event = rule_event(form, rule),
                        .log_weight = rule->log_weight};

    if (rule->conjuncts) {
        join_conjuncts(book, rule, positives_of(form, rule), copy);
    } else if (rule->right != NONE) {
        copy->kind = INFER_PAIR;
        copy->left_nullable = bits_has(book->nullable, rule->left);
        copy->right_nullable = bits_has(book->nullable, rule->right);
    } else {
        copy->kind = rule->left != NONE ? INFER_UNIT : INFER_EMPTY;
        if (copy->kind == INFER_EMPTY) book->has_empty_rules = true;
    }
}

static void copy_rules(Rulebook *book) {
    const Form *form = book->form;
    for (uint32_t s = 0; s < form->symbols.count; s++) {
        if (form->symbols.items[s].nullable) bits_add(book->nullable, s);
        book->symbols[s] = (Heading){.first = form->rules_of.first[s],
                                     .end = form->rules_of.first[s + 1],
                                     .witness = s,
                                     .terminal = form->symbols.items[s].terminal != NONE};
    }
    for (uint32_t r = 0; r < form->rules_of.first[form->symbols.count]; r++)
        copy_rule(book, &form->rules.items[form->rules_of.to[r]], &book->rules[r]);
}

static Status add_same_span_arcs(const Rulebook *book, uint32_t parent, Arcs *arcs) {
    for (uint32_t r = book->symbols[parent].first; r < book->symbols[parent].end; r++) {
        const Inference *rule = &book->rules[r];
        bool both = rule->kind == INFER_BOTH;
        if (both || rule->kind == INFER_UNIT || rule->right_nullable)
            VECTOR_PUSH(book->arena.context, arcs, (Arc){parent, rule->left});
        if (both || rule->left_nullable)
            VECTOR_PUSH(book->arena.context, arcs, (Arc){parent, rule->right});
    }
    return VALIANT_OK;
}

static Status find_components(Rulebook *book, Arcs *arcs) {
    Digraph graph;
    for (uint32_t s = 0; s < book->symbol_count; s++) TRY(add_same_span_arcs(book, s, arcs));
    TRY(digraph_build(&book->arena, book->symbol_count, arcs, &graph));
    TRY(digraph_components(&book->arena, &graph, &book->components));
    const Components *components = &book->components;
    for (uint32_t m = 0; m < book->symbol_count; m++) {
        uint32_t symbol = components->members.to[m];
        book->symbols[symbol].place = m - components->members.first[components->of[symbol]];
        book->symbols[symbol].cyclic = components->cyclic[components->of[symbol]];
        if (book->symbols[symbol].cyclic) book->has_cycles = true;
    }
    return VALIANT_OK;
}

static size_t spares_needed(const Form *form) {
    size_t spares = 0;
    for (size_t r = 0; form->bnf->boolean && r < form->rules.count; r++) {
        uint32_t positives = positives_of(form, &form->rules.items[r]);
        if (positives > 2) spares += positives - 2;
    }
    return spares;
}

Status rulebook_build(Context *context, const Form *form, Rulebook *book) {
    *book = (Rulebook){.arena = {.context = context},
                       .form = form,
                       .symbol_count = form->symbols.count,
                       .rule_count = form->rules.count};
    if (form->bnf->productions.count > NONE >> EVENT_KIND_BITS) return out_of_indexes(context);
    size_t spares = spares_needed(form);
    ARENA_NEW(&book->arena, book->symbols, book->symbol_count + spares);
    ARENA_NEW(&book->arena, book->rules, book->rule_count + spares);
    ARENA_NEW(&book->arena, book->nullable, words_for(book->symbol_count));
    copy_rules(book);
    Arcs arcs = {0};
    Status status = find_components(book, &arcs);
    VECTOR_FREE(context, &arcs);
    return status;
}
