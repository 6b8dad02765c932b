#include "grammar/bnf/flatten.h"

#include "grammar/bnf/lexemes.h"
#include "grammar/bnf/repeat.h"
#include "grammar/bnf/roles.h"
#include "grammar/bnf/text.h"

static Status push_expression(Builder *builder, const Expr *expr);

static Status flatten_to_symbol(Builder *builder, const Expr *expr, uint32_t *symbol) {
    size_t base = builder->stack.count;
    TRY(push_expression(builder, expr));
    return builder_symbol(builder, base, symbol);
}

/* Replaces the stack from `base` up with the helper that it describes. */
static Status push_group(Builder *builder, const Expr *expr, size_t base, uint32_t positives) {
    uint32_t group = NONE;
    if (expr->offset != NONE) builder->offset = expr->offset;
    TRY(builder_helper(builder, base, SYMBOL_GROUP, positives, &group));
    return builder_push(builder, group);
}

static Status push_name(Builder *builder, uint32_t name) {
    Symbol *symbol = &builder->bnf->symbols.items[name];
    if (symbol->offset == NONE) symbol->offset = builder->offset;
    return builder_push(builder, name);
}

static Status push_sequence(Builder *builder, const Expr *sequence) {
    for (const Expr *child = sequence->child; child; child = child->next)
        TRY(push_expression(builder, child));
    return VALIANT_OK;
}

static Status push_choice(Builder *builder, const Expr *choice) {
    if (choice->child && !choice->child->next) return push_expression(builder, choice->child);
    size_t base = builder->stack.count;
    for (const Expr *child = choice->child; child; child = child->next) {
        size_t alternative = builder->stack.count;
        TRY(push_expression(builder, child));
        TRY(builder_check_alternative(builder, alternative, choice, child));
        TRY(builder_push(builder, STACK_END));
    }
    return push_group(builder, choice, base, 0);
}

static Status push_repeat(Builder *builder, const Expr *repeat) {
    uint32_t x = NONE;
    TRY(flatten_to_symbol(builder, repeat->child, &x));
    if (builder->written->notation == VALIANT_NOTATION_ANTLR && !repeat->repeat.lazy)
        return push_greedy_repetition(builder, x, repeat->repeat.min, repeat->repeat.max);
    return push_repetition(builder, x, repeat->repeat.min, repeat->repeat.max);
}

static Status push_conjuncts(Builder *builder, const Expr *conjunction, bool negated) {
    for (const Expr *child = conjunction->child; child; child = child->next) {
        if ((child->kind == EXPR_NOT) != negated) continue;
        uint32_t symbol = NONE;
        TRY(flatten_to_symbol(builder, negated ? child->child : child, &symbol));
        TRY(builder_push(builder, symbol));
    }
    return VALIANT_OK;
}

static Status push_conjunction(Builder *builder, const Expr *conjunction) {
    size_t base = builder->stack.count;
    TRY(push_conjuncts(builder, conjunction, false));
    uint32_t positives = (uint32_t)(builder->stack.count - base);
    TRY(push_conjuncts(builder, conjunction, true));
    TRY(builder_push(builder, STACK_END));
    return push_group(builder, conjunction, base, positives);
}

/* For now the empty word, as a helper of its own: grammar/bnf/end.h confines it to the end. */
static Status push_end(Builder *builder) {
    size_t base = builder->stack.count;
    TRY(builder_push(builder, STACK_NOTE_END));
    TRY(builder_push(builder, STACK_END));
    TRY(builder_helper(builder, base, SYMBOL_GROUP, 0, &builder->bnf->end));
    return builder_push(builder, builder->bnf->end);
}

static bool has_lexer(const Builder *builder) {
    return builder->written->tokens == VALIANT_TOKENS_LEXEMES;
}

static Status push_expression(Builder *builder, const Expr *expr) {
    if (expr->offset != NONE) builder->offset = expr->offset;
    switch (expr->kind) {
    case EXPR_NAME: return push_name(builder, expr->name);
    case EXPR_TEXT: return push_text(builder, expr);
    case EXPR_CLASS: return push_class(builder, expr);
    case EXPR_SEQUENCE: return push_sequence(builder, expr);
    case EXPR_CHOICE: return push_choice(builder, expr);
    case EXPR_REPEAT: return push_repeat(builder, expr);
    case EXPR_AND: return push_conjunction(builder, expr);
    case EXPR_TOKEN:
        return has_lexer(builder) ? push_pattern(builder, expr)
                                  : push_expression(builder, expr->child);
    case EXPR_OTHER_TOKEN: /* without a lexer there are no such tokens */
        return has_lexer(builder) ? push_other_token(builder, expr)
                                  : builder_push_class(builder, NULL, 0);
    case EXPR_END: return push_end(builder);
    case EXPR_NOT: break;
    }
    return VALIANT_BAD_ARGUMENT;
}

static Status flatten_rules(Builder *builder) {
    const Rule *rules = builder->written->rules.items;
    uint32_t count = (uint32_t)builder->written->rules.count;
    for (uint32_t r = count; r-- > 0;)
        if (rules[r].offset != NONE)
            builder->bnf->symbols.items[rules[r].name].offset = rules[r].offset;

    builder->bnf->end = NONE;
    if (has_lexer(builder)) TRY(assign_roles(builder->written, builder->bnf));
    for (uint32_t r = 0; r < count; r++) {
        if (builder->bnf->symbols.items[rules[r].name].role != ROLE_PARSER) continue;
        builder->rule = r;
        builder->offset = rules[r].offset;
        TRY(push_expression(builder, rules[r].body));
        TRY(builder_rule(builder, 0));
    }
    return has_lexer(builder) ? define_tokens(builder) : VALIANT_OK;
}

Status bnf_flatten(const Written *written, Bnf *bnf) {
    Builder builder;
    Status status = builder_start(&builder, written, bnf);
    if (status == VALIANT_OK) status = flatten_rules(&builder);
    builder_free(&builder);
    return status;
}
