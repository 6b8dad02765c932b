#include "grammar/invariants.h"

#ifndef NDEBUG

#include "base/text/utf8.h"

/* ---- The written grammar -------------------------------------------------------------------- */

static bool is_place(const Written *written, uint32_t offset) {
    return offset == NONE || offset <= written_source_end(written);
}

static bool is_name(const Written *written, uint32_t name) {
    return name < written->names.keys.count;
}

static bool are_sorted_apart(const Range *ranges, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (ranges[i].first > ranges[i].last || ranges[i].last > MAX_CODE_POINT) return false;
        if (i > 0 && ranges[i - 1].last + 1 >= ranges[i].first) return false;
    }
    return true;
}

static bool has_positive_child(const Expr *expr) {
    const Expr *child = expr->child;
    while (child && child->kind == EXPR_NOT) child = child->next;
    return child;
}

static bool is_well_formed_node(const Written *written, const Expr *expr) {
    bool has_one_child = expr->child && !expr->child->next;
    switch (expr->kind) {
    case EXPR_NAME: return !expr->child && is_name(written, expr->name);
    case EXPR_TEXT: return !expr->child && expr->text.bytes;
    case EXPR_CLASS:
        return expr->set.is_prose ? expr->set.count == 0
                                  : are_sorted_apart(expr->set.ranges, expr->set.count);
    case EXPR_REPEAT: return has_one_child && expr->repeat.min <= expr->repeat.max;
    case EXPR_AND: return has_positive_child(expr);
    case EXPR_NOT: return has_one_child;
    case EXPR_TOKEN: return has_one_child && expr->token.spelling;
    case EXPR_END: return !expr->child;
    default: return true;
    }
}

static void check_expr(const Written *written, const Expr *expr, bool in_conjunction) {
    assert(is_place(written, expr->offset));
    assert(is_well_formed_node(written, expr));
    assert(expr->kind != EXPR_NOT || in_conjunction);
    for (const Expr *child = expr->child; child; child = child->next)
        check_expr(written, child, expr->kind == EXPR_AND);
}

static void check_rule(const Written *written, const Rule *rule) {
    assert(is_name(written, rule->name) && is_place(written, rule->offset));
    assert(is_place(written, rule->start));
    assert(rule->weight >= 0 && (written->weighted || rule->weight == 1));
    check_expr(written, rule->body, false);
    if (rule->prec) check_expr(written, rule->prec, false);
}

static void check_token_rule(const Written *written, const TokenRule *rule) {
    assert(rule->name == NONE ? rule->pattern != NULL : is_name(written, rule->name));
    assert(!rule->alias || rule->alias->kind == EXPR_TEXT);
    assert(rule->mode == 0 || written->lexer.policy == LEXER_FIRST_RULE_WINS);
    if (rule->pattern) check_expr(written, rule->pattern, false);
}

/* Levels count from 1 and ascend, and each has one associativity. */
static bool are_in_order(const TokenRank *ranks, size_t count) {
    for (size_t i = 1; i < count; i++) {
        if (ranks[i - 1].level > ranks[i].level) return false;
        if (ranks[i - 1].level == ranks[i].level && ranks[i - 1].assoc != ranks[i].assoc)
            return false;
    }
    return count == 0 || ranks[0].level > 0;
}

bool written_is_well_formed(const Written *written) {
    assert(written->notation != VALIANT_NOTATION_GUESS);
    assert(written->tokens != VALIANT_TOKENS_DEFAULT);
    assert(is_name(written, written->start));
    assert(are_in_order(written->ranks.items, written->ranks.count));

    for (size_t i = 0; i < written->rules.count; i++) check_rule(written, &written->rules.items[i]);
    for (size_t i = 0; i < written->lexer.rules.count; i++)
        check_token_rule(written, &written->lexer.rules.items[i]);
    return true;
}

/* ---- The flat grammar ----------------------------------------------------------------------- */

static size_t production_count(const Bnf *bnf, uint32_t symbol) {
    return bnf->productions_of.first[symbol + 1] - bnf->productions_of.first[symbol];
}

static bool is_well_formed_terminal(const Terminal *terminal, valiant_tokens mode) {
    if (terminal->kind != TERMINAL_TEXT)
        return mode == VALIANT_TOKENS_LEXEMES && terminal->label && !terminal->word;
    if (terminal->word) return mode == VALIANT_TOKENS_WORDS || mode == VALIANT_TOKENS_LEXEMES;
    return terminal->range_count > 0 && are_sorted_apart(terminal->ranges, terminal->range_count);
}

static void check_symbol(const Written *written, const Bnf *bnf, uint32_t number) {
    const Symbol *symbol = &bnf->symbols.items[number];
    uint32_t origin = bnf_origin(bnf, number);
    assert(origin <= number && bnf->symbols.items[origin].kind == symbol->kind);
    assert((symbol->kind == SYMBOL_NAME) == is_name(written, origin));
    assert((symbol->kind == SYMBOL_TERMINAL) == (symbol->terminal < bnf->terminals.count));
    assert(symbol->productive || !symbol->nullable);

    bool is_leaf = symbol->kind == SYMBOL_TERMINAL || symbol->role == ROLE_FRAGMENT;
    assert(!is_leaf || production_count(bnf, number) == 0);
}

static void check_production(const Bnf *bnf, const Production *production) {
    assert(production->parent < bnf->symbols.count);
    assert(production->positives <= production->length);
    assert(!production->positives ||
           (bnf->boolean && production_count(bnf, production->parent) == 1));

    uint32_t stratum = bnf->symbols.items[production->parent].stratum;
    for (uint32_t i = 0; i < production->length; i++) {
        assert(production->symbols[i] < bnf->symbols.count);
        bool negated = i >= production_matched(production);
        assert(!negated || bnf->symbols.items[production->symbols[i]].stratum < stratum);
    }
}

bool bnf_is_well_formed(const Written *written, const Bnf *bnf) {
    assert(bnf->start < bnf->symbols.count && bnf->symbols.items[bnf->start].reachable);
    for (size_t t = 0; t < bnf->terminals.count; t++)
        assert(is_well_formed_terminal(&bnf->terminals.items[t], written->tokens));
    for (uint32_t s = 0; s < bnf->symbols.count; s++) check_symbol(written, bnf, s);
    for (size_t p = 0; p < bnf->productions.count; p++)
        check_production(bnf, &bnf->productions.items[p]);
    return true;
}

#endif
