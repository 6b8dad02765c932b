#include "notation/write_lexer.h"

#include "base/digraph.h"
#include "grammar/print.h"

#include <assert.h>

/* ANTLR's strings may be tokens that no plain string is: 'é' in either case, or 'A' beside a rule
 * that spells it otherwise. */
static const char *unwritable_string(const Expr *expr) {
    if (expr->kind == EXPR_TOKEN)
        return *expr->token.spelling == '\'' ? expr->token.spelling : NULL;
    const char *found = NULL;
    for (const Expr *child = expr->child; child && !found; child = child->next)
        found = unwritable_string(child);
    return found;
}

Status check_lexer_writable(const Written *written, valiant_reporter told) {
    if (written->lexer.policy != LEXER_FIRST_RULE_WINS) return VALIANT_OK;
    Reporter reporter = written_reporter(written, told);
    for (size_t i = 0; i < written->lexer.rules.count; i++) {
        const TokenRule *rule = &written->lexer.rules.items[i];
        if (rule->name == NONE || !rule->pattern) continue;
        TRY(report(&reporter, VALIANT_ERROR, rule->offset,
                   "a fragment that is also a token cannot be written in the plain notation"));
        return VALIANT_UNSUPPORTED;
    }

    for (size_t i = 0; i < written->rules.count; i++) {
        const char *string = unwritable_string(written->rules.items[i].body);
        if (!string) continue;
        TRY(report(&reporter, VALIANT_ERROR, written->rules.items[i].offset,
                   "the token %s cannot be written in the plain notation; give it a lexer rule",
                   string));
        return VALIANT_UNSUPPORTED;
    }
    return VALIANT_OK;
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

static void print_skip(Buffer *buffer, const Written *written, const TokenRule *rule) {
    assert(rule->pattern && rule->command_count == 1 && rule->commands[0].kind == LEXER_SKIP);
    buffer_add_string(buffer, "%skip ");
    print_expr(buffer, written, rule->pattern);
    buffer_add_char(buffer, '\n');
}

static void print_command(Buffer *buffer, const Written *written, LexerCommand command) {
    buffer_add_string(buffer, lexer_command_name(command.kind));
    if (!lexer_command_has_argument(command.kind)) return;

    buffer_add_char(buffer, '(');
    if (command.kind == LEXER_TYPE)
        print_name(buffer, written_name(written, command.argument));
    else
        buffer_format(buffer, "%lu", (unsigned long)command.argument);
    buffer_add_char(buffer, ')');
}

static void print_antlr_token(Buffer *buffer, const Written *written, const TokenRule *rule) {
    buffer_add_string(buffer, "%token ");
    print_name(buffer, written_name(written, rule->name));
    if (rule->alias) {
        Expr alias = *rule->alias;
        alias.text.any_case = false;
        buffer_add_char(buffer, ' ');
        print_expr(buffer, written, &alias);
    }

    for (uint32_t i = 0; i < rule->command_count; i++) {
        buffer_add_string(buffer, i == 0 ? " -> " : ", ");
        print_command(buffer, written, rule->commands[i]);
    }
    buffer_add_char(buffer, '\n');
}

static void print_antlr_lexer(Buffer *buffer, const Written *written) {
    uint32_t mode = 0;
    buffer_add_string(buffer, "%lexer antlr\n");
    for (size_t i = 0; i < written->lexer.rules.count; i++) {
        const TokenRule *rule = &written->lexer.rules.items[i];
        if (rule->mode != mode) buffer_format(buffer, "%%mode %lu\n", (unsigned long)rule->mode);
        mode = rule->mode;
        (rule->name == NONE ? print_skip : print_antlr_token)(buffer, written, rule);
    }
}

/* A `%token` without names stands too, so that no rule is taken for a token on reading. */
void print_lexer_directives(Buffer *buffer, const Written *written) {
    if (written->tokens != VALIANT_TOKENS_LEXEMES) return;
    if (written->lexer.policy == LEXER_FIRST_RULE_WINS) {
        print_antlr_lexer(buffer, written);
        return;
    }

    const TokenRule *rules = written->lexer.rules.items;
    buffer_add_string(buffer, "%token");
    for (size_t i = 0; i < written->lexer.rules.count; i++) {
        if (rules[i].name == NONE) continue;
        buffer_add_char(buffer, ' ');
        print_name(buffer, written_name(written, rules[i].name));
    }
    buffer_add_char(buffer, '\n');

    for (size_t i = 0; i < written->lexer.rules.count; i++)
        if (rules[i].name == NONE) print_skip(buffer, written, &rules[i]);
}
