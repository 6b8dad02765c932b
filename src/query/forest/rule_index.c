#include "query/forest/rule_index.h"

Event reduction_event(const Bnf *bnf, uint32_t production) {
    const Production *reduced = &bnf->productions.items[production];
    SymbolKind kind = bnf->symbols.items[reduced->parent].kind;
    bool shown = (kind == SYMBOL_NAME || kind == SYMBOL_LITERAL) && !reduced->passes;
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
static void join_conjuncts(RuleIndex *rule_index, const FormRule *rule, uint32_t count,
                           Inference *joint) {
    for (; count > 2; count--) {
        uint32_t spare = (uint32_t)rule_index->rule_count++;
        joint->kind = INFER_BOTH;
        joint->left = (uint32_t)rule_index->symbol_count++;
        joint->right = rule->conjuncts[count - 1];
        rule_index->symbols[joint->left] =
            (RuleRange){.first = spare, .end = spare + 1, .witness = rule->parent};
        joint = &rule_index->rules[spare];
    }
    joint->kind = count == 2 ? INFER_BOTH : INFER_UNIT;
    joint->left = rule->conjuncts[0];
    joint->right = count == 2 ? rule->conjuncts[1] : NONE;
}

static void copy_rule(RuleIndex *rule_index, const FormRule *rule, Inference *copy) {
    const Form *form = rule_index->form;
    *copy = (Inference){.left = rule->left,
                        .right = rule->right,
                        .event = rule_event(form, rule),
                        .log_weight = rule->log_weight};

    if (rule->conjuncts) {
        join_conjuncts(rule_index, rule, positives_of(form, rule), copy);
    } else if (rule->right != NONE) {
        copy->kind = INFER_PAIR;
        copy->left_nullable = symbols_has(rule_index->nullable, rule->left);
        copy->right_nullable = symbols_has(rule_index->nullable, rule->right);
    } else {
        copy->kind = rule->left != NONE ? INFER_UNIT : INFER_EMPTY;
        if (copy->kind == INFER_EMPTY) rule_index->has_empty_rules = true;
    }
}

static void copy_rules(RuleIndex *rule_index) {
    const Form *form = rule_index->form;
    for (uint32_t s = 0; s < form->symbols.count; s++) {
        if (form->symbols.items[s].nullable) bits_add(rule_index->nullable->words, s);
        rule_index->symbols[s] = (RuleRange){.first = form->rules_of.first[s],
                                             .end = form->rules_of.first[s + 1],
                                             .witness = s,
                                             .terminal = form->symbols.items[s].terminal != NONE};
    }
    for (uint32_t r = 0; r < form->rules_of.first[form->symbols.count]; r++)
        copy_rule(rule_index, &form->rules.items[form->rules_of.to[r]], &rule_index->rules[r]);
}

static Status add_same_span_arcs(const RuleIndex *rule_index, uint32_t parent, Arcs *arcs) {
    for (uint32_t r = rule_index->symbols[parent].first; r < rule_index->symbols[parent].end; r++) {
        const Inference *rule = &rule_index->rules[r];
        bool both = rule->kind == INFER_BOTH;
        if (both || rule->kind == INFER_UNIT || rule->right_nullable)
            VECTOR_PUSH(rule_index->arena.context, arcs, (Arc){parent, rule->left});
        if (both || rule->left_nullable)
            VECTOR_PUSH(rule_index->arena.context, arcs, (Arc){parent, rule->right});
    }
    return VALIANT_OK;
}

static Status find_components(RuleIndex *rule_index, Arcs *arcs) {
    Digraph graph;
    for (uint32_t s = 0; s < rule_index->symbol_count; s++)
        TRY(add_same_span_arcs(rule_index, s, arcs));
    TRY(digraph_build(&rule_index->arena, rule_index->symbol_count, arcs, &graph));
    TRY(digraph_components(&rule_index->arena, &graph, &rule_index->components));
    const Components *components = &rule_index->components;
    for (uint32_t m = 0; m < rule_index->symbol_count; m++) {
        uint32_t symbol = components->members.to[m];
        rule_index->symbols[symbol].place = m - components->members.first[components->of[symbol]];
        rule_index->symbols[symbol].cyclic = components->cyclic[components->of[symbol]];
        if (rule_index->symbols[symbol].cyclic) rule_index->has_cycles = true;
    }
    return VALIANT_OK;
}

static uint32_t needed_by(const Inference *rule, uint32_t parent) {
    if (rule->kind == INFER_UNIT) return rule->left;
    return rule->kind == INFER_PAIR && !rule->right_nullable ? rule->right : parent;
}

static Status index_needs(RuleIndex *rule_index, Arcs *arcs) {
    arcs->count = 0;
    for (uint32_t s = 0; s < rule_index->symbol_count; s++) {
        RuleRange range = rule_index->symbols[s];
        for (uint32_t r = range.first; r < range.end && range.end - range.first > MANY_RULES; r++)
            VECTOR_PUSH(rule_index->arena.context, arcs,
                        (Arc){needed_by(&rule_index->rules[r], s), r});
    }
    return digraph_build(&rule_index->arena, rule_index->symbol_count, arcs, &rule_index->needing);
}

static size_t spares_needed(const Form *form) {
    size_t spares = 0;
    for (size_t r = 0; form->bnf->boolean && r < form->rules.count; r++) {
        uint32_t positives = positives_of(form, &form->rules.items[r]);
        if (positives > 2) spares += positives - 2;
    }
    return spares;
}

Status rule_index_build(Context *context, const Form *form, RuleIndex *rule_index) {
    *rule_index = (RuleIndex){.arena = {.context = context},
                              .form = form,
                              .symbol_count = form->symbols.count,
                              .rule_count = form->rules.count};
    if (form->bnf->productions.count > NONE >> EVENT_KIND_BITS) return out_of_indexes(context);
    size_t spares = spares_needed(form);
    ARENA_NEW(&rule_index->arena, rule_index->symbols, rule_index->symbol_count + spares);
    ARENA_NEW(&rule_index->arena, rule_index->rules, rule_index->rule_count + spares);
    TRY(symbols_create(&rule_index->arena, rule_index->symbol_count, &rule_index->nullable));
    copy_rules(rule_index);
    Arcs arcs = {0};
    Status status = find_components(rule_index, &arcs);
    if (status == VALIANT_OK) status = index_needs(rule_index, &arcs);
    VECTOR_FREE(context, &arcs);
    return status;
}
