/* ISO's `{x}-` is `{x}` less the empty word. Mostly x cannot be empty, and then that is `x+`. */
#include "notation/dialect/dialect.h"

/* Emptiness spreads by passes over the rules. If it has not settled after these, the exceptions all
 * stay, which is slower but right. */
enum { MAX_PASSES = 64 };

/* Errs towards true, in a conjunction. */
static bool may_be_empty(const Expr *expr, const bool *nullable) {
    bool all = true;
    bool any = false;
    for (const Expr *child = expr->child; child; child = child->next) {
        bool empty = may_be_empty(child, nullable);
        all &= empty;
        any |= empty;
    }
    switch (expr->kind) {
    case EXPR_NAME: return nullable[expr->name];
    case EXPR_TEXT: return expr->text.size == 0;
    case EXPR_CLASS: return false;
    case EXPR_CHOICE: return any;
    case EXPR_REPEAT: return expr->repeat.min == 0 || all;
    case EXPR_NOT: return !expr->child || !expr_is_empty_word(expr->child);
    default: return all;
    }
}

static bool excludes_only_empty_word(const Expr *expr) {
    if (expr->kind != EXPR_AND) return false;
    const Expr *exception = expr->child->next;
    return exception && !exception->next && exception->kind == EXPR_NOT && exception->child &&
           expr_is_empty_word(exception->child);
}

static void drop_within(Expr *expr, const bool *nullable) {
    for (Expr *child = expr->child; child; child = child->next) drop_within(child, nullable);
    if (!expr->child || !excludes_only_empty_word(expr) || may_be_empty(expr->child, nullable))
        return;
    Expr *next = expr->next;
    *expr = *expr->child;
    expr->next = next;
}

/* Passes go up and down in turn, since files define their names in either order. */
static Status spread_emptiness(Reader *reader, bool upwards, bool *nullable, bool *changed) {
    size_t count = reader->written->rules.count;
    *changed = false;
    for (size_t i = 0; i < count; i++) {
        const Rule *rule = &reader->written->rules.items[upwards ? count - 1 - i : i];
        if (!nullable[rule->name] && may_be_empty(rule->body, nullable))
            nullable[rule->name] = *changed = true;
        TRY(reader_tick(reader));
    }
    return VALIANT_OK;
}

Status drop_idle_exceptions(Reader *reader) {
    const Written *written = reader->written;
    bool *nullable = NULL;
    bool changed = true;
    ARENA_NEW(&reader->arena, nullable, written->names.keys.count);
    for (size_t pass = 0; pass < MAX_PASSES && changed; pass++)
        TRY(spread_emptiness(reader, pass % 2 == 0, nullable, &changed));

    for (size_t i = 0; i < written->rules.count && !changed; i++)
        drop_within(written->rules.items[i].body, nullable);
    return VALIANT_OK;
}
