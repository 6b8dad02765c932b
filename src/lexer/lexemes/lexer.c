#include "lexer/lexemes/lexer.h"

typedef struct {
    Context *context;
    Lexer *lexer;
    Vocabulary vocabulary;
    VECTOR(const Expr *) patterns; /* these three are by rule */
    Indices made;
    Arcs modes;
    uint32_t mode_count;
} Planner;

static Status add_rule(Planner *planner, LexerRule rule, const Expr *pattern, uint32_t made) {
    uint32_t mode = rule.written ? rule.written->mode : 0;
    if (mode >= planner->mode_count) planner->mode_count = mode + 1;
    VECTOR_PUSH(planner->context, &planner->modes, (Arc){mode, (uint32_t)planner->made.count});
    VECTOR_PUSH(planner->context, &planner->made, made);
    VECTOR_PUSH(planner->context, &planner->patterns, pattern);
    VECTOR_PUSH(planner->context, &planner->lexer->rules, rule);
    return VALIANT_OK;
}

static Status keep_expr(Planner *planner, Expr expr, const Expr **kept) {
    expr.offset = NONE;
    *kept = arena_copy(&planner->vocabulary.arena, &expr, 1, sizeof expr);
    return *kept ? VALIANT_OK : memory_failure(planner->context);
}

/* ---- The terminals that stand in parser rules ----------------------------------------------- */

typedef enum { EXACT_STRINGS, ANY_CASE_STRINGS, PATTERNS, NO_RULE } Rank;

static Rank rank_of(const Terminal *terminal) {
    if (terminal->word) return terminal->any_case ? ANY_CASE_STRINGS : EXACT_STRINGS;
    return terminal->kind == TERMINAL_TEXT || terminal->kind == TERMINAL_PATTERN ? PATTERNS
                                                                                 : NO_RULE;
}

static Status pattern_of(Planner *planner, const Terminal *terminal, const Expr **pattern) {
    *pattern = terminal->pattern;
    if (terminal->kind == TERMINAL_PATTERN) return VALIANT_OK;
    Expr text = {.kind = EXPR_TEXT,
                 .text = {.bytes = terminal->word,
                          .size = terminal->word_size,
                          .any_case = terminal->any_case}};
    Expr set = {.kind = EXPR_CLASS,
                .set = {.ranges = terminal->ranges, .count = terminal->range_count}};
    return keep_expr(planner, terminal->word ? text : set, pattern);
}

static Status add_terminals(Planner *planner, Rank rank) {
    const Bnf *bnf = planner->vocabulary.bnf;
    bool shares = rank == PATTERNS && planner->lexer->policy == LEXER_SHARES_TIES;
    for (uint32_t t = 0; t < bnf->terminals.count; t++) {
        if (rank_of(&bnf->terminals.items[t]) != rank || planner->vocabulary.aliased[t]) continue;
        const Expr *pattern = NULL;
        TRY(pattern_of(planner, &bnf->terminals.items[t], &pattern));
        TRY(add_rule(planner,
                     (LexerRule){.terminal = t, .is_string = rank != PATTERNS, .shares = shares},
                     pattern, t));
    }
    return VALIANT_OK;
}

/* ---- Token rules ---------------------------------------------------------------------------- */

static void apply_command(Planner *planner, LexerCommand command, LexerRule *rule, uint32_t *made) {
    switch (command.kind) {
    case LEXER_SKIP: rule->fate = FATE_SKIP; break;
    case LEXER_MORE: rule->fate = FATE_MORE; break;
    case LEXER_TYPE:
        rule->fate = FATE_TOKEN;
        *made = command.argument == NONE ? NONE : planner->vocabulary.of_name[command.argument];
        break;
    case LEXER_CHANNEL: rule->channel = command.argument ? CHANNEL_HIDDEN : CHANNEL_PARSER; break;
    case LEXER_MODE:
    case LEXER_PUSH_MODE:
        if (command.argument >= planner->mode_count) planner->mode_count = command.argument + 1;
        rule->switches_mode = true;
        break;
    case LEXER_POP_MODE: rule->switches_mode = true; break;
    }
}

static Status add_token_rule(Planner *planner, const TokenRule *written, bool shares) {
    LexerRule rule = {.written = written, .is_string = written->alias, .shares = shares};
    TRY(vocabulary_terminal(&planner->vocabulary, written, &rule.terminal));
    uint32_t made = rule.terminal;
    for (uint32_t i = 0; i < written->command_count; i++)
        apply_command(planner, written->commands[i], &rule, &made);
    if (rule.fate == FATE_TOKEN && (made == NONE || rule.channel == CHANNEL_HIDDEN))
        rule.fate = FATE_SKIP;

    const Expr *pattern = written->pattern;
    assert(pattern || written->name != NONE);
    if (!pattern)
        TRY(keep_expr(planner, (Expr){.kind = EXPR_NAME, .name = written->name}, &pattern));
    return add_rule(planner, rule, pattern, rule.fate == FATE_TOKEN ? made : NONE);
}

/* Adds the token rules that share ties, or else the others. */
static Status add_token_rules(Planner *planner, bool sharing) {
    const TokenRules *written = &planner->vocabulary.written->lexer;
    for (size_t i = 0; i < written->rules.count; i++) {
        const TokenRule *rule = &written->rules.items[i];
        bool shares =
            written->policy == LEXER_SHARES_TIES && rule->command_count == 0 && rule->name != NONE;
        if (shares == sharing) TRY(add_token_rule(planner, rule, shares));
    }
    return VALIANT_OK;
}

/* One character at a time, so that it never outruns a token that starts with white space. */
static Status add_white_space(Planner *planner) {
    Expr set = {.kind = EXPR_CLASS};
    const Expr *pattern = NULL;
    set.set.count = white_space_ranges(&set.set.ranges);
    TRY(keep_expr(planner, set, &pattern));
    return add_rule(planner, (LexerRule){.terminal = NONE, .fate = FATE_SKIP}, pattern, NONE);
}

/* ---- The lexer ------------------------------------------------------------------------------ */

static Status plan_rules(Planner *planner) {
    for (Rank rank = EXACT_STRINGS; rank < NO_RULE; rank++) TRY(add_terminals(planner, rank));
    TRY(add_token_rules(planner, true));
    TRY(add_token_rules(planner, false));
    return planner->lexer->policy == LEXER_SHARES_TIES ? add_white_space(planner) : VALIANT_OK;
}

static Status build(Planner *planner, Reporter *reporter, Alphabet *alphabet) {
    Lexer *lexer = planner->lexer;
    TRY(plan_rules(planner));
    TRY(digraph_build(&alphabet->arena, planner->mode_count, &planner->modes,
                      &lexer->rules_of_mode));

    ARENA_NEW(&alphabet->arena, lexer->entries, lexer->rules.count);
    TRY(program_compile(&lexer->program, planner->vocabulary.written, reporter,
                        planner->patterns.items, lexer->rules.count, lexer->entries));
    TRY(find_keywords(lexer, &alphabet->arena, MANY_KEYWORDS));
    TRY(find_ties(lexer, reporter));
    return assign_kinds(&planner->vocabulary, planner->made.items, alphabet);
}

Status lexer_build(const Written *written, const Bnf *bnf, Reporter *reporter, Alphabet *alphabet) {
    Context *context = alphabet->arena.context;
    ARENA_NEW(&alphabet->arena, alphabet->lexer, 1);
    *alphabet->lexer = (Lexer){.program = program_make(context),
                               .policy = written->lexer.policy,
                               .terminal_count = bnf->terminals.count,
                               .ties = interner_make(context)};

    Planner planner = {.context = context, .lexer = alphabet->lexer, .mode_count = 1};
    Status status = vocabulary_build(written, bnf, &planner.vocabulary);
    if (status == VALIANT_OK) status = build(&planner, reporter, alphabet);
    vocabulary_free(&planner.vocabulary);
    VECTOR_FREE(context, &planner.patterns);
    VECTOR_FREE(context, &planner.made);
    VECTOR_FREE(context, &planner.modes);
    return status;
}

void lexer_free(Lexer *lexer) {
    if (!lexer) return;
    VECTOR_FREE(lexer->program.arena.context, &lexer->rules);
    interner_free(&lexer->ties);
    program_free(&lexer->program);
}

Subsets lexer_subsets(const Lexer *lexer) {
    Subsets subsets = subsets_make(&lexer->program);
    subsets.matches_outlast_end = lexer->policy == LEXER_SHARES_TIES;
    return subsets;
}

Status lexer_start(const Lexer *lexer, Subsets *subsets, uint32_t mode, uint32_t *state) {
    const Digraph *rules = &lexer->rules_of_mode;
    if (mode == rules->node_count)
        return subsets_start(subsets, lexer->entries, lexer->keywords.other_rules,
                             lexer->keywords.other_count, state);
    return subsets_start(subsets, lexer->entries, rules->to + rules->first[mode],
                         rules->first[mode + 1] - rules->first[mode], state);
}

uint32_t lexer_kind(const Lexer *lexer, const Indices *matched) {
    size_t sharing = 0;
    while (sharing < matched->count && lexer->rules.items[matched->items[sharing]].shares)
        sharing++;
    if (sharing < 2) return lexer->rules.items[matched->items[0]].kind;

    uint32_t tie = interner_find(&lexer->ties, matched->items, sharing * sizeof *matched->items);
    assert(tie != NONE);
    return lexer->first_tie + tie;
}
