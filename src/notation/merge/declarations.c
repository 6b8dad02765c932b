/* The token rules, precedences and remarks of the parts, in the merged grammar. */
#include "grammar/decisions.h"
#include "notation/merge/combine.h"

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
        TRY(combine_expr(combiner, part, written->ranks.items[i].token, &rank.token));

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
            TRY(combine_name(combiner, (PartName){part, command->argument}, &command->argument));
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
        TRY(combine_name(combiner, (PartName){part, rule.name}, &rule.name));
        TRY(see(combiner, 'r', &rule.name, sizeof rule.name, &is_new));
    }
    if (!is_new) return VALIANT_OK;

    Expr *pattern = NULL;
    Expr *alias = NULL;
    TRY(combine_expr(combiner, part, rule.pattern, &pattern));
    TRY(combine_expr(combiner, part, rule.alias, &alias));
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

Status combine_declarations(Combiner *combiner, uint32_t part) {
    TRY(copy_lexer(combiner, part));
    TRY(copy_ranks(combiner, part));
    return copy_remarks(combiner, part);
}
