#include "grammar/precedence/declarations.h"

#include "grammar/print.h"

#include <string.h>

static const char *const DIRECTIVES[] = {[ASSOC_UNSTATED] = "%precedence",
                                         [ASSOC_LEFT] = "%left",
                                         [ASSOC_RIGHT] = "%right",
                                         [ASSOC_NONE] = "%nonassoc"};

bool assoc_of_directive(const char *text, size_t size, Assoc *assoc) {
    for (size_t i = 0; i < COUNT_OF(DIRECTIVES); i++) {
        if (size != strlen(DIRECTIVES[i]) || memcmp(text, DIRECTIVES[i], size) != 0) continue;
        *assoc = (Assoc)i;
        return true;
    }
    return false;
}

static bool is_ordered_sequence(const Rule *rule) {
    const Expr *body = rule->body;
    return rule->ordered != ASSOC_UNSTATED && body->kind == EXPR_SEQUENCE && body->child &&
           body->child->next;
}

static bool is_own_name(const Rule *rule, const Expr *expr) {
    return expr->kind == EXPR_NAME && expr->name == rule->name;
}

bool rule_opens_left(const Rule *rule) {
    return is_ordered_sequence(rule) && is_own_name(rule, rule->body->child);
}

bool rule_opens_right(const Rule *rule) {
    if (!is_ordered_sequence(rule)) return false;
    const Expr *last = rule->body->child;
    while (last->next) last = last->next;
    return is_own_name(rule, last);
}

void print_levels(Buffer *buffer, const Written *written) {
    const TokenRank *ranks = written->ranks.items;
    for (size_t i = 0; i < written->ranks.count; i++) {
        if (i == 0 || ranks[i - 1].level != ranks[i].level)
            buffer_add_string(buffer, DIRECTIVES[ranks[i].assoc]);
        buffer_add_char(buffer, ' ');
        print_expr(buffer, written, ranks[i].token);
        if (i + 1 == written->ranks.count || ranks[i + 1].level != ranks[i].level)
            buffer_add_char(buffer, '\n');
    }
}

void print_rule_precedence(Buffer *buffer, const Written *written, const Rule *rule) {
    if (rule_opens_left(rule) || rule_opens_right(rule)) {
        buffer_format(buffer, " %s", DIRECTIVES[rule->ordered]);
    } else if (rule->prec && written->ranks.count > 0) {
        buffer_add_string(buffer, " %prec ");
        print_expr(buffer, written, rule->prec);
    }
}

void forget_precedence(Written *written) {
    written->ranks.count = 0;
    for (size_t r = 0; r < written->rules.count; r++) {
        written->rules.items[r].prec = NULL;
        written->rules.items[r].ordered = ASSOC_UNSTATED;
    }
}
