#include "notation/write_lexer.h"

#include "base/digraph.h"
#include "grammar/print.h"

const char *lexer_unwritable_part(const Written *written) {
    if (written->tokens != VALIANT_TOKENS_LEXEMES) return NULL;
    for (size_t i = 0; i < written->lexer.rules.count; i++) {
        const TokenRule *rule = &written->lexer.rules.items[i];
        if (rule->mode != 0) return "the modes of an ANTLR lexer";
    }
    if (written->lexer.policy != LEXER_FIRST_RULE_WINS) return NULL;
    return "an ANTLR lexer, whose first rule wins a tie and which skips no white space by itself,";
}

typedef struct {
    bool *lexical;
    uint32_t *queue;
    size_t queued;
} Walk;

static void reach(Walk *walk, uint32_t name) {
    if (!walk->lexical[name]) walk->queue[walk->queued++] = name;
    walk->lexical[name] = true;
}

static void reach_names(Walk *walk, const Expr *expr) {
    if (expr->kind == EXPR_NAME) reach(walk, expr->name);
    for (const Expr *child = expr->child; child; child = child->next) reach_names(walk, child);
}

Status find_lexical_names(const Written *written, Arena *arena, bool **lexical) {
    Walk walk = {0};
    Arcs arcs = {.count = written->rules.count};
    Digraph rules_of;
    ARENA_NEW(arena, walk.lexical, written->names.keys.count);
    ARENA_NEW(arena, walk.queue, written->names.keys.count);
    ARENA_NEW(arena, arcs.items, arcs.count);
    for (uint32_t r = 0; r < arcs.count; r++)
        arcs.items[r] = (Arc){written->rules.items[r].name, r};
    TRY(digraph_build(arena, written->names.keys.count, &arcs, &rules_of));

    for (size_t i = 0; i < written->lexer.rules.count; i++) {
        const TokenRule *rule = &written->lexer.rules.items[i];
        if (rule->name != NONE) reach(&walk, rule->name);
        if (rule->pattern) reach_names(&walk, rule->pattern);
    }
    while (walk.queued > 0) {
        uint32_t name = walk.queue[--walk.queued];
        for (uint32_t r = rules_of.first[name]; r < rules_of.first[name + 1]; r++)
            reach_names(&walk, written->rules.items[rules_of.to[r]].body);
    }
    *lexical = walk.lexical;
    return VALIANT_OK;
}

/* A `%token` without names stands too, so that no rule is taken for a token on reading. */
void print_lexer_directives(Buffer *buffer, const Written *written) {
    if (written->tokens != VALIANT_TOKENS_LEXEMES) return;
    const TokenRule *rules = written->lexer.rules.items;

    buffer_add_string(buffer, "%token");
    for (size_t i = 0; i < written->lexer.rules.count; i++) {
        if (rules[i].name == NONE) continue;
        buffer_add_char(buffer, ' ');
        print_name(buffer, written_name(written, rules[i].name));
    }
    buffer_add_char(buffer, '\n');

    for (size_t i = 0; i < written->lexer.rules.count; i++) {
        if (rules[i].name != NONE) continue;
        buffer_add_string(buffer, "%skip ");
        print_expr(buffer, written, rules[i].pattern);
        buffer_add_char(buffer, '\n');
    }
}
