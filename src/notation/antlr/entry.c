/* ANTLR has no start symbol: its caller picks a rule. Here that is the first parser rule that no
 * other uses and that ends in EOF, or else the first parser rule. */
#include "notation/antlr/antlr.h"

static void mark_uses(bool *used, uint32_t user, const Expr *expr) {
    if (expr->kind == EXPR_NAME && expr->name != user) used[expr->name] = true;
    for (const Expr *child = expr->child; child; child = child->next) mark_uses(used, user, child);
}

/* A group ends in EOF only if each of its alternatives does. */
static bool ends_in_eof(const Expr *expr) {
    if (!expr->child) return expr->kind == EXPR_END;
    for (const Expr *child = expr->child; child; child = child->next)
        if ((expr->kind == EXPR_CHOICE || !child->next) && !ends_in_eof(child)) return false;
    return true;
}

Status antlr_find_start(Reader *reader) {
    Written *written = reader->written;
    bool *used = NULL;
    ARENA_NEW(&reader->arena, used, written->names.keys.count);
    for (size_t i = 0; i < written->rules.count; i++)
        mark_uses(used, written->rules.items[i].name, written->rules.items[i].body);

    for (size_t i = 0; i < written->rules.count; i++) {
        const Rule *rule = &written->rules.items[i];
        if (!is_parser_rule(rule)) continue;
        bool is_entry = !used[rule->name] && ends_in_eof(rule->body);
        if (is_entry || written->start == NONE) written->start = rule->name;
        if (is_entry) break;
    }
    return VALIANT_OK;
}
