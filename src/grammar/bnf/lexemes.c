#include "grammar/bnf/lexemes.h"

#include "grammar/bnf/text.h"
#include "grammar/print.h"

static Status push_named(Builder *builder, uint32_t name) {
    Terminal terminal = {
        .kind = TERMINAL_NAMED, .label = written_name(builder->written, name), .name = name};
    return builder_push_token(builder, terminal);
}

Status push_pattern(Builder *builder, const Expr *token) {
    Terminal terminal = {
        .kind = TERMINAL_PATTERN, .label = token->token.spelling, .pattern = token->child};
    return builder_push_token(builder, terminal);
}

/* A name that is no token excludes nothing. */
static Status list_excluded(Builder *builder, const Expr *other, Terminal *terminal) {
    size_t base = builder->stack.count;
    for (const Expr *child = other->child; child; child = child->next) {
        if (child->kind == EXPR_TEXT) TRY(push_text(builder, child));
        if (child->kind == EXPR_NAME && builder->bnf->symbols.items[child->name].role == ROLE_TOKEN)
            TRY(push_named(builder, child->name));
    }

    uint32_t *excluded = NULL;
    ARENA_NEW(&builder->bnf->arena, excluded, builder->stack.count - base);
    for (; builder->stack.count > base; builder->stack.count--)
        excluded[terminal->excluded_count++] =
            builder->bnf->symbols.items[builder->stack.items[builder->stack.count - 1]].terminal;
    terminal->excluded = excluded;
    return VALIANT_OK;
}

Status push_other_token(Builder *builder, const Expr *other) {
    Terminal terminal = {.kind = TERMINAL_OTHER};
    Buffer label = {.context = builder->context};
    print_expr(&label, builder->written, other);
    Status status = label.status;
    if (status == VALIANT_OK)
        terminal.label = arena_string(&builder->bnf->arena, label.text, label.size);
    buffer_free(&label);
    TRY(status);
    if (!terminal.label) return memory_failure(builder->context);

    TRY(list_excluded(builder, other, &terminal));
    return builder_push_token(builder, terminal);
}

static Status define_token(Builder *builder, uint32_t name, uint32_t rule) {
    Symbol *symbol = &builder->bnf->symbols.items[name];
    if (symbol->role != ROLE_TOKEN) return VALIANT_OK;
    builder->rule = rule;
    builder->offset = symbol->offset;
    TRY(push_named(builder, name));
    return builder_token_rule(builder, 0, name);
}

Status define_tokens(Builder *builder) {
    const Written *written = builder->written;
    for (size_t i = 0; i < written->lexer.rules.count; i++) {
        const TokenRule *rule = &written->lexer.rules.items[i];
        builder->offset = rule->offset;
        if (rule->name == NONE && rule->alias) TRY(push_text(builder, rule->alias));
        if (rule->name != NONE && builder->bnf->symbols.items[rule->name].offset == NONE)
            builder->bnf->symbols.items[rule->name].offset = rule->offset;
        builder->stack.count = 0;
    }

    /* The production comes from the name's first rule or, if it has none, from the grammar's. */
    for (uint32_t r = 0; r < written->rules.count; r++)
        TRY(define_token(builder, written->rules.items[r].name, r));
    for (uint32_t name = 0; name < written->names.keys.count; name++)
        TRY(define_token(builder, name, 0));
    return VALIANT_OK;
}
