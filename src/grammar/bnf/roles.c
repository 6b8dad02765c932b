#include "grammar/bnf/roles.h"

typedef struct {
    const Written *written;
    Symbol *symbols;
    Arena arena;
    Arcs arcs;
    Digraph rules_of;
    uint32_t *queue; /* of names whose rules are yet to be walked */
    size_t queued;
} Walk;

/* Gives a name a role, unless it is a token. */
static void mark(Walk *walk, uint32_t name, SymbolRole role) {
    if (walk->symbols[name].role == role || walk->symbols[name].role == ROLE_TOKEN) return;
    walk->symbols[name].role = role;
    walk->queue[walk->queued++] = name;
}

/* Marks the names that stand in a pattern or, for ROLE_PARSER, those that do not. */
static void mark_names(Walk *walk, const Expr *expr, SymbolRole role, bool in_pattern) {
    if (expr->kind == EXPR_NAME && in_pattern == (role == ROLE_FRAGMENT))
        mark(walk, expr->name, role);
    for (const Expr *child = expr->child; child; child = child->next)
        mark_names(walk, child, role, in_pattern || expr->kind == EXPR_TOKEN);
}

static void spread(Walk *walk, SymbolRole role) {
    while (walk->queued > 0) {
        uint32_t name = walk->queue[--walk->queued];
        for (uint32_t r = walk->rules_of.first[name]; r < walk->rules_of.first[name + 1]; r++)
            mark_names(walk, walk->written->rules.items[walk->rules_of.to[r]].body, role,
                       role == ROLE_FRAGMENT);
    }
}

static void mark_lexical(Walk *walk) {
    const Written *written = walk->written;
    for (size_t i = 0; i < written->lexer.rules.count; i++) {
        const TokenRule *rule = &written->lexer.rules.items[i];
        if (rule->name != NONE) mark(walk, rule->name, ROLE_TOKEN);
        for (uint32_t c = 0; c < rule->command_count; c++)
            if (rule->commands[c].kind == LEXER_TYPE && rule->commands[c].argument != NONE)
                mark(walk, rule->commands[c].argument, ROLE_TOKEN);
    }

    for (size_t i = 0; i < written->lexer.rules.count; i++)
        if (written->lexer.rules.items[i].pattern)
            mark_names(walk, written->lexer.rules.items[i].pattern, ROLE_FRAGMENT, true);
    for (size_t r = 0; r < written->rules.count; r++) {
        const Rule *rule = &written->rules.items[r];
        if (rule->fragment) mark(walk, rule->name, ROLE_FRAGMENT);
        mark_names(walk, rule->body, ROLE_FRAGMENT, false);
    }
    spread(walk, ROLE_FRAGMENT);
}

static Status walk_all(Walk *walk) {
    const Written *written = walk->written;
    size_t name_count = written->names.keys.count;
    for (uint32_t r = 0; r < written->rules.count; r++)
        VECTOR_PUSH(walk->arena.context, &walk->arcs, (Arc){written->rules.items[r].name, r});
    TRY(digraph_build(&walk->arena, name_count, &walk->arcs, &walk->rules_of));
    ARENA_NEW(&walk->arena, walk->queue, name_count);
    mark_lexical(walk);

    /* What a parser rule uses is a parser rule too, even if a token also uses it. */
    for (uint32_t name = 0; name < name_count; name++)
        if (walk->symbols[name].role == ROLE_PARSER) walk->queue[walk->queued++] = name;
    mark(walk, written->start, ROLE_PARSER);
    spread(walk, ROLE_PARSER);
    return VALIANT_OK;
}

Status assign_roles(const Written *written, Bnf *bnf) {
    Walk walk = {.written = written,
                 .symbols = bnf->symbols.items,
                 .arena = {.context = bnf->arena.context}};
    Status status = walk_all(&walk);
    VECTOR_FREE(bnf->arena.context, &walk.arcs);
    arena_free(&walk.arena);
    return status;
}
