/* One grammar from its parts: all of the main file, and what that reaches of the others. */
#include "grammar/decisions.h"
#include "notation/merge/parts.h"

typedef struct {
    Parts *parts;
    Reader *reader;
    Written *merged;
    VECTOR(PartName) targets; /* by merged name */
    Interner seen;            /* the tokens that have a rank, and those that have a token rule */
    uint32_t levels, modes;   /* the highest so far */
} Combiner;

static Part *part_of(const Combiner *combiner, uint32_t part) {
    return &combiner->parts->parts[part];
}

static uint32_t shifted(const Part *part, uint32_t offset) {
    return offset == NONE ? NONE : part->base + offset;
}

/* ---- Names ---------------------------------------------------------------------------------- */

static Span file_stem(const char *path) {
    Span stem = span_of(path ? path : "");
    for (const char *at = stem.start; at < stem.end; at++)
        if (is_one_of(*at, "/\\")) stem.start = at + 1;
    const char *dot = strrchr(stem.start, '.');
    return (Span){stem.start, dot ? dot : stem.end};
}

/* A name that is taken gets its file's after it: `word@other`, and then `word@other2`. */
static Status add_name(Combiner *combiner, const char *spelling, const Part *owner,
                       uint32_t *number) {
    Interner *names = &combiner->merged->names;
    Buffer *text = &combiner->reader->scratch;
    Span stem = file_stem(owner->written.source_name);
    for (unsigned long attempt = 0;; attempt++) {
        text->size = 0;
        buffer_add_string(text, spelling);
        if (attempt > 0) buffer_add_char(text, '@');
        for (const char *at = stem.start; attempt > 0 && at < stem.end; at++)
            buffer_add_char(text, is_alnum(*at) ? (uint32_t)*at : '_');
        if (attempt > 1) buffer_format(text, "%lu", attempt);
        TRY(text->status);
        if (!has_span(names, scratch_span(combiner->reader))) break;
    }
    return intern_span(names, scratch_span(combiner->reader), number);
}

/* The merged name for a part's name. It keeps the spelling under which it is first wanted. */
static Status want(Combiner *combiner, PartName name, uint32_t *number) {
    PartName target = link_of(combiner->parts, name)->target;
    NameLink *link = link_of(combiner->parts, target);
    if (link->merged == NONE) {
        TRY(add_name(combiner, spelling_of(combiner->parts, name), part_of(combiner, target.part),
                     &link->merged));
        VECTOR_PUSH(combiner->reader->context, &combiner->targets, target);
    }
    *number = link->merged;
    return VALIANT_OK;
}

/* ---- Expressions and rules ------------------------------------------------------------------ */

static Status keep_string(Written *merged, const char **text, size_t size) {
    *text = arena_string(&merged->arena, *text, size);
    return *text ? VALIANT_OK : memory_failure(merged->arena.context);
}

/* Moves what a node points to, other than nodes, out of its part's memory. */
static Status keep_contents(Written *merged, Expr *expr) {
    if (expr->kind == EXPR_TEXT) return keep_string(merged, &expr->text.bytes, expr->text.size);
    if (expr->kind == EXPR_TOKEN)
        return keep_string(merged, &expr->token.spelling, strlen(expr->token.spelling));
    if (expr_is_prose(expr)) return keep_string(merged, &expr->set.prose, strlen(expr->set.prose));
    if (expr->kind != EXPR_CLASS) return VALIANT_OK;

    expr->set.ranges = arena_copy(&merged->arena, expr->set.ranges, expr->set.count, sizeof(Range));
    return expr->set.ranges ? VALIANT_OK : memory_failure(merged->arena.context);
}

static Status copy_node(Combiner *combiner, uint32_t part, const Expr *expr, Expr **copy) {
    PartName meaning;
    TRY(parts_find_meaning(combiner->parts, part, expr, &meaning));
    if (expr->kind == EXPR_NAME) meaning = (PartName){part, expr->name};
    TRY(expr_make(combiner->merged, EXPR_NAME, NONE, NULL, copy));

    if (meaning.part == NONE) **copy = *expr;
    (*copy)->child = (*copy)->next = NULL;
    (*copy)->offset = shifted(part_of(combiner, part), expr->offset);
    TRY(reader_tick(combiner->reader));
    return meaning.part == NONE ? keep_contents(combiner->merged, *copy)
                                : want(combiner, meaning, &(*copy)->name);
}

static Status copy_expr(Combiner *combiner, uint32_t part, const Expr *expr, Expr **copy) {
    *copy = NULL;
    if (!expr) return VALIANT_OK;
    TRY(copy_node(combiner, part, expr, copy));

    Expr **slot = &(*copy)->child;
    for (const Expr *child = expr->child; child; child = child->next, slot = &(*slot)->next)
        TRY(copy_expr(combiner, part, child, slot));
    return VALIANT_OK;
}

/* All the rules of `source`, or only those that extend another file's. */
static Status copy_rules(Combiner *combiner, PartName source, uint32_t name, bool all) {
    Part *part = part_of(combiner, source.part);
    for (uint32_t i = link_of(combiner->parts, source)->first_rule; i != NONE;
         i = part->next_rule[i]) {
        const Rule *rule = &part->written.rules.items[i];
        if (!all && !rule->extends) continue;

        Rule copy = *rule;
        copy.name = name;
        copy.offset = shifted(part, rule->offset);
        TRY(copy_expr(combiner, source.part, rule->body, &copy.body));
        TRY(copy_expr(combiner, source.part, rule->prec, &copy.prec));
        VECTOR_PUSH(combiner->reader->context, &combiner->merged->rules, copy);
        combiner->merged->weighted |= part->written.weighted;
        part->used = true;
    }
    return VALIANT_OK;
}

static Status warn_if_only_extended(Combiner *combiner, size_t first_rule) {
    const Written *merged = combiner->merged;
    if (first_rule == merged->rules.count) return VALIANT_OK;
    for (size_t i = first_rule; i < merged->rules.count; i++)
        if (!merged->rules.items[i].extends) return VALIANT_OK;
    const Rule *rule = &merged->rules.items[first_rule];
    return report(&combiner->reader->reporter, VALIANT_WARNING, rule->offset,
                  "'=/' adds to '%s', which no file defines; it has only the alternatives that "
                  "are added",
                  written_name(merged, rule->name));
}

/* Copies the rules of the names from *done on, and of those that they use. */
static Status copy_wanted(Combiner *combiner, uint32_t *done) {
    for (; *done < combiner->targets.count; ++*done) {
        PartName source = combiner->targets.items[*done];
        size_t first_rule = combiner->merged->rules.count;
        for (bool all = true; source.part != NONE; all = false) {
            TRY(copy_rules(combiner, source, *done, all));
            source = link_of(combiner->parts, source)->extension;
        }
        TRY(warn_if_only_extended(combiner, first_rule));
    }
    return VALIANT_OK;
}

/* ---- Declarations --------------------------------------------------------------------------- */

/* Whether a key is new. `kind` keeps keys of different meanings apart. */
static Status see(Combiner *combiner, char kind, const void *key, size_t size, bool *is_new) {
    Buffer *text = &combiner->reader->scratch;
    size_t count = combiner->seen.keys.count;
    uint32_t number = NONE;
    text->size = 0;
    buffer_add(text, &kind, 1);
    buffer_add(text, key, size);
    TRY(text->status);
    TRY(intern(&combiner->seen, text->text, text->size, &number));
    *is_new = number == count;
    return VALIANT_OK;
}

/* A later part's levels bind tighter, and a token keeps its first. */
static Status copy_ranks(Combiner *combiner, uint32_t part) {
    const Written *written = &part_of(combiner, part)->written;
    uint32_t below = combiner->levels;
    for (size_t i = 0; i < written->ranks.count; i++) {
        TokenRank rank = written->ranks.items[i];
        bool is_new = true;
        combiner->levels = rank.level += below;
        TRY(copy_expr(combiner, part, written->ranks.items[i].token, &rank.token));

        const Expr *token = rank.token;
        if (token->kind == EXPR_NAME)
            TRY(see(combiner, 'n', &token->name, sizeof token->name, &is_new));
        if (token->kind == EXPR_TEXT)
            TRY(see(combiner, 't', token->text.bytes, token->text.size, &is_new));
        if (is_new) VECTOR_PUSH(combiner->reader->context, &combiner->merged->ranks, rank);
    }
    return VALIANT_OK;
}

/* All parts share the first mode, and each keeps its others. */
static uint32_t shift_mode(Combiner *combiner, uint32_t below, uint32_t mode) {
    if (mode > 0) mode += below;
    if (mode > combiner->modes) combiner->modes = mode;
    return mode;
}

static Status copy_commands(Combiner *combiner, uint32_t part, uint32_t below, TokenRule *rule) {
    LexerCommand *commands = NULL;
    if (rule->command_count == 0) return VALIANT_OK;
    ARENA_NEW(&combiner->reader->arena, commands, rule->command_count);
    for (size_t i = 0; i < rule->command_count; i++) {
        LexerCommand *command = &commands[i];
        *command = rule->commands[i];
        if (command->kind == LEXER_TYPE)
            TRY(want(combiner, (PartName){part, command->argument}, &command->argument));
        if (command->kind == LEXER_MODE || command->kind == LEXER_PUSH_MODE)
            command->argument = shift_mode(combiner, below, command->argument);
    }
    rule->commands = commands;
    return VALIANT_OK;
}

/* A token that is only declared yields to the token rule of the part that defines it. */
static bool yields(const Combiner *combiner, PartName name) {
    PartName target = link_of(combiner->parts, name)->target;
    const Part *owner = part_of(combiner, target.part);
    if (target.part == name.part || owner->kind == PART_RULE) return false;
    for (size_t i = 0; i < owner->written.lexer.rules.count; i++)
        if (owner->written.lexer.rules.items[i].name == target.name) return true;
    return false;
}

static Status copy_token_rule(Combiner *combiner, uint32_t part, uint32_t below, TokenRule rule) {
    bool is_new = true;
    if (rule.name != NONE) {
        if (yields(combiner, (PartName){part, rule.name})) return VALIANT_OK;
        TRY(want(combiner, (PartName){part, rule.name}, &rule.name));
        TRY(see(combiner, 'r', &rule.name, sizeof rule.name, &is_new));
    }
    if (!is_new) return VALIANT_OK;

    Expr *pattern = NULL;
    Expr *alias = NULL;
    TRY(copy_expr(combiner, part, rule.pattern, &pattern));
    TRY(copy_expr(combiner, part, rule.alias, &alias));
    TRY(copy_commands(combiner, part, below, &rule));
    rule.pattern = pattern;
    rule.alias = alias;
    rule.offset = shifted(part_of(combiner, part), rule.offset);
    rule.mode = shift_mode(combiner, below, rule.mode);
    part_of(combiner, part)->used = true;
    return written_add_token(combiner->merged, rule);
}

static Status copy_lexer(Combiner *combiner, uint32_t part) {
    const TokenRules *lexer = &part_of(combiner, part)->written.lexer;
    uint32_t below = combiner->modes;
    if (lexer->policy == LEXER_FIRST_RULE_WINS) combiner->merged->lexer.policy = lexer->policy;
    combiner->merged->lexer.expected |= lexer->expected;
    combiner->merged->lexer.stated |= lexer->stated;
    for (size_t i = 0; i < lexer->rules.count; i++)
        TRY(copy_token_rule(combiner, part, below, lexer->rules.items[i]));
    return VALIANT_OK;
}

/* A doubt about a symbol is over if another part has defined it. */
static Status copy_remarks(Combiner *combiner, uint32_t index) {
    const Part *part = part_of(combiner, index);
    const Written *written = &part->written;
    for (size_t i = 0; i < written->decisions.count; i++) {
        valiant_decision decision = written->decisions.items[i];
        TRY(written_decide(combiner->merged, decision.topic, "%s%s%s",
                           index > 0 ? written->source_name : "", index > 0 ? ": " : "",
                           decision.text));
    }

    for (size_t i = 0; i < written->doubts.count; i++) {
        Doubt doubt = written->doubts.items[i];
        PartName owner;
        TRY(parts_find(combiner->parts, index, span_of(doubt.symbol), &owner));
        bool settled = owner.part != NONE && owner.part != index &&
                       link_of(combiner->parts, owner)->standing == STANDING_OWN;
        doubt.offset = shifted(part, doubt.offset);
        if (!settled) TRY(written_doubt(combiner->merged, doubt));
    }
    return VALIANT_OK;
}

/* ---- The whole ------------------------------------------------------------------------------ */

static Status copy_sources(Written *merged, Part *part) {
    SourceFile file = written_file_at(&part->written, 0);
    TRY(written_add_source(merged, &file));
    part->base = (uint32_t)file.base;
    for (size_t i = 0; i < part->written.further.count; i++) {
        file = part->written.further.items[i];
        TRY(written_add_source(merged, &file));
        assert(file.base == part->base + part->written.further.items[i].base);
    }
    return VALIANT_OK;
}

/* In the order of the file's rules, since the first may be the start. */
static Status want_main(Combiner *combiner) {
    const Written *first = &part_of(combiner, 0)->written;
    const char *start = combiner->reader->options->start;
    uint32_t number = NONE;
    for (size_t i = 0; i < first->rules.count; i++)
        TRY(want(combiner, (PartName){0, first->rules.items[i].name}, &number));
    for (uint32_t name = 0; name < first->names.keys.count; name++)
        TRY(want(combiner, (PartName){0, name}, &number));
    if (first->start != NONE)
        TRY(want(combiner, (PartName){0, first->start}, &combiner->merged->start));

    PartName chosen = {NONE, NONE};
    if (start) TRY(parts_find(combiner->parts, 0, span_of(start), &chosen));
    return chosen.part == NONE ? VALIANT_OK : want(combiner, chosen, &number);
}

static Status warn_if_unused(Combiner *combiner, uint32_t index) {
    const Part *part = part_of(combiner, index);
    if (part->used || part->kind == PART_MAIN || part->kind == PART_CORE) return VALIANT_OK;
    Reporter reporter = written_reporter(&part->written, combiner->reader->options->reporter);
    if (part->kind == PART_FILE)
        return report(&reporter, VALIANT_WARNING, NOWHERE,
                      "none of these rules is used; they define only what the grammar leaves "
                      "undefined, and --rule replaces a rule");

    const Rule *rule = &part->written.rules.items[0];
    if (part->links[rule->name].target.part != index) return VALIANT_OK;
    return report(&reporter, VALIANT_WARNING, rule->offset, "the grammar does not use '%s'",
                  written_name(&part->written, rule->name));
}

static Status combine(Combiner *combiner) {
    Parts *parts = combiner->parts;
    Written *merged = combiner->merged;
    uint32_t done = 0;
    merged->notation = parts->parts[0].written.notation;
    merged->tokens = parts->parts[0].written.tokens;
    for (uint32_t i = 0; i < parts->count; i++) TRY(copy_sources(merged, &parts->parts[i]));
    combiner->reader->reporter = written_reporter(merged, combiner->reader->options->reporter);

    TRY(want_main(combiner));
    TRY(copy_wanted(combiner, &done));
    for (uint32_t i = 0; i < parts->count; i++) {
        TRY(copy_lexer(combiner, i));
        TRY(copy_ranks(combiner, i));
        TRY(copy_remarks(combiner, i));
    }
    TRY(copy_wanted(combiner, &done));

    for (uint32_t i = 0; i < parts->count; i++) TRY(warn_if_unused(combiner, i));
    return VALIANT_OK;
}

Status parts_combine(Parts *parts) {
    Reader *reader = parts->reader;
    Combiner combiner = {.parts = parts,
                         .reader = reader,
                         .merged = reader->written,
                         .seen = interner_make(reader->context)};
    Status status = combine(&combiner);
    VECTOR_FREE(reader->context, &combiner.targets);
    interner_free(&combiner.seen);
    return status;
}
