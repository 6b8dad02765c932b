/* What can be settled only when all the files of an ANTLR grammar have been read. */
#include "notation/antlr/antlr.h"
#include "notation/merge/merge.h"

/* `lint` lists all the tokens that are never made. */
enum { MAX_WARNINGS = 3 };

/* The first lexer rule that is just a string of some spelling. */
typedef struct {
    uint32_t token;
    bool has_alias; /* no earlier rule has the same characters */
    bool shared;    /* a later rule has the same spelling */
} Spelt;

typedef struct {
    Antlr *antlr;
    Reader *reader;
    Written *written;
    /* ANTLR tells strings apart by their spelling, so 'A' and '\u0041' may be two tokens. */
    Interner aliases, spellings;
    VECTOR(Spelt) spelt; /* by spelling */
    Interner named_tokens;
    unsigned warnings;
} Linker;

static const Definition *definition_of(const Antlr *antlr, Span name) {
    uint32_t known = find_span(&antlr->defined, name);
    return known == NONE ? NULL : &antlr->definitions.items[known];
}

static Span text_span(const Expr *text) {
    return (Span){text->text.bytes, text->text.bytes + text->text.size};
}

/* ---- Tokens --------------------------------------------------------------------------------- */

static Span spelling_of_string(const Linker *linker, const Expr *text) {
    const char *start = written_text_at(linker->written, text->offset);
    return (Span){start, antlr_string_end(start)};
}

/* A string that several rules claim stays with the first. */
static Status settle_alias(Linker *linker, TokenRule *rule) {
    size_t count = linker->aliases.keys.count;
    uint32_t alias = NONE;
    uint32_t spelling = NONE;
    TRY(intern_span(&linker->aliases, text_span(rule->alias), &alias));
    TRY(intern_span(&linker->spellings, spelling_of_string(linker, rule->alias), &spelling));
    if (alias < count) rule->alias = NULL;

    if (spelling < linker->spelt.count)
        linker->spelt.items[spelling].shared = true;
    else
        VECTOR_PUSH(linker->antlr->context, &linker->spelt,
                    (Spelt){.token = rule->name, .has_alias = alias == count});
    return VALIANT_OK;
}

static Status settle_aliases(Linker *linker) {
    Antlr *antlr = linker->antlr;
    for (size_t i = 0; i < antlr->tokens.count; i++) {
        TokenRule *rule = &antlr->tokens.items[i].rule;
        uint32_t number = NONE;
        TRY(intern_span(&linker->named_tokens, span_of(written_name(linker->written, rule->name)),
                        &number));
        if (rule->alias) TRY(settle_alias(linker, rule));
    }
    return VALIANT_OK;
}

/* The tokens that a combined grammar makes of its strings, under the names that ANTLR gives. */
static Status add_borrowed_tokens(Linker *linker) {
    Written *written = linker->written;
    Buffer *name = &linker->reader->scratch;
    for (const Expr *text = linker->antlr->borrowed_strings.first; text; text = text->next) {
        TokenRule token = {.offset = text->offset, .alias = text};
        Expr *pattern = NULL;
        if (has_span(&linker->aliases, text_span(text))) continue;

        name->size = 0;
        buffer_format(name, "T__%lu", (unsigned long)written->lexer.rules.count);
        TRY(name->status);
        TRY(intern_span(&written->names, scratch_span(linker->reader), &token.name));
        TRY(antlr_text_pattern(linker->reader, text, linker->antlr->any_case, &pattern));
        TRY(written_add_rule(written, token.name, text->offset, text->offset, pattern));
        TRY(settle_alias(linker, &token));
        TRY(written_add_token(written, token));
    }
    return VALIANT_OK;
}

/* A token that no text matches, though `type` may make it. A fragment may share its name. */
static Status declare_token(Linker *linker, Mention name) {
    TokenRule token = {.offset = name.offset};
    size_t count = linker->named_tokens.keys.count;
    uint32_t number = NONE;
    TRY(intern_span(&linker->named_tokens, name.text, &number));
    if (number < count) return VALIANT_OK;

    const Definition *definition = definition_of(linker->antlr, name.text);
    if (definition && definition->kind == DEFINES_PARSER_RULE)
        return grammar_error(&linker->reader->reporter, name.offset,
                             "'%.*s' is a parser rule, so it cannot be a token", SHOWN(name.text));
    if (definition) {
        Expr *nothing = NULL;
        TRY(expr_class(linker->written, name.offset, &(Ranges){0}, false, &nothing));
        token.pattern = nothing;
    }
    TRY(intern_span(&linker->written->names, name.text, &token.name));
    VECTOR_PUSH(linker->antlr->context, &linker->antlr->tokens, (AntlrToken){.rule = token});
    return VALIANT_OK;
}

/* ---- Commands ------------------------------------------------------------------------------- */

/* The value of a decimal number below a million, or NONE. */
static uint32_t small_number(Span text) {
    uint32_t value = 0;
    if (skip_digits(text.start) != text.end || span_size(text) > 6) return NONE;
    for (const char *at = text.start; at < text.end; at++) value = value * 10 + digit_value(*at);
    return value;
}

static uint32_t channel_of(const Antlr *antlr, Span name) {
    if (span_is(name, "DEFAULT_TOKEN_CHANNEL")) return 0;
    if (span_is(name, "HIDDEN")) return 1;
    uint32_t declared = find_span(&antlr->channels, name);
    return declared != NONE ? declared + 2 : small_number(name);
}

static uint32_t mode_of(const Antlr *antlr, Span name) {
    uint32_t number = small_number(name);
    return number < antlr->modes.keys.count ? number : find_span(&antlr->modes, name);
}

static Status resolve_command(Linker *linker, AntlrCommand given, LexerCommand *command) {
    Span name = given.argument.text;
    const char *wanted = "mode";
    *command = (LexerCommand){given.kind, 0};
    if (!name.start) return VALIANT_OK;

    if (given.kind == LEXER_TYPE) {
        wanted = "token";
        command->argument =
            has_span(&linker->named_tokens, name) ? find_span(&linker->written->names, name) : NONE;
    } else if (given.kind == LEXER_CHANNEL) {
        wanted = "channel";
        command->argument = channel_of(linker->antlr, name);
    } else {
        command->argument = mode_of(linker->antlr, name);
    }
    if (command->argument != NONE) return VALIANT_OK;
    return grammar_error(&linker->reader->reporter, given.argument.offset,
                         "the lexer has no %s '%.*s'", wanted, SHOWN(name));
}

static bool makes_eof(const Antlr *antlr, const AntlrToken *token) {
    for (size_t i = 0; i < token->rule.command_count; i++) {
        const AntlrCommand *command = &antlr->commands.items[token->first_command + i];
        if (command->kind == LEXER_TYPE && span_is(command->argument.text, "EOF")) return true;
    }
    return false;
}

/* `type(EOF)` ends the input early: here it leads to one more mode, which skips all that is left.
 */
static Status add_early_end(Linker *linker, TokenRule rule) {
    Written *written = linker->written;
    uint32_t mode = (uint32_t)linker->antlr->modes.keys.count;
    const LexerCommand commands[] = {{LEXER_SKIP, 0}, {LEXER_MODE, mode}};
    rule.commands = commands;
    rule.command_count = COUNT_OF(commands);
    TRY(written_add_token(written, rule));

    Expr *any = NULL;
    TRY(expr_class(written, rule.offset, &(Ranges){0}, true, &any));
    TRY(written_add_skip(written, rule.offset, any));
    written->lexer.rules.items[written->lexer.rules.count - 1].mode = mode;
    return VALIANT_OK;
}

static Status add_token(Linker *linker, AntlrToken token) {
    if (makes_eof(linker->antlr, &token)) return add_early_end(linker, token.rule);

    LexerCommand *commands = NULL;
    ARENA_NEW(&linker->reader->arena, commands, token.rule.command_count);
    for (size_t i = 0; i < token.rule.command_count; i++)
        TRY(resolve_command(linker, linker->antlr->commands.items[token.first_command + i],
                            &commands[i]));
    token.rule.commands = token.rule.command_count > 0 ? commands : NULL;
    return written_add_token(linker->written, token.rule);
}

/* ---- Uses ----------------------------------------------------------------------------------- */

/* A string that is no lexer rule's. Unless plain text can stand for it, it becomes a pattern. */
static Status make_own_token(Linker *linker, Expr *text, Span spelling) {
    Expr *pattern = NULL;
    TRY(antlr_text_pattern(linker->reader, text, linker->antlr->any_case, &pattern));
    if (pattern->kind != EXPR_TEXT || has_span(&linker->aliases, text_span(text)))
        TRY(expr_token(linker->written, spelling.start, span_size(spelling), &pattern));
    pattern->next = text->next;
    *text = *pattern;
    return VALIANT_OK;
}

static Status link_string(Linker *linker, Expr *text) {
    Antlr *antlr = linker->antlr;
    Span lexer = antlr->lexer_file.text;
    Span spelling = spelling_of_string(linker, text);
    uint32_t known = find_span(&linker->spellings, spelling);
    const Spelt *spelt = known == NONE ? NULL : &linker->spelt.items[known];
    if (lexer.start && spelt && spelt->shared)
        return grammar_error(&linker->reader->reporter, text->offset,
                             "several rules of %.*s are just %.*s; name the token that is meant",
                             SHOWN(lexer), SHOWN(spelling));

    if (spelt && !spelt->has_alias) {
        text->kind = EXPR_NAME;
        text->name = spelt->token;
    }
    if (spelt) return VALIANT_OK;
    if (lexer.start)
        return grammar_error(&linker->reader->reporter, text->offset,
                             "no rule of %.*s is just %.*s, and a parser grammar makes no tokens",
                             SHOWN(lexer), SHOWN(spelling));
    return make_own_token(linker, text, spelling);
}

/* ANTLR takes a token without a rule as one that is never made. */
static Status link_name(Linker *linker, const Expr *use) {
    Mention name = {span_of(written_name(linker->written, use->name)), use->offset};
    bool is_token = false;
    TRY(antlr_is_token_name(linker->antlr, name.text, &is_token));
    if (!is_token || has_span(&linker->named_tokens, name.text)) return VALIANT_OK;

    TRY(declare_token(linker, name));
    bool is_fragment = definition_of(linker->antlr, name.text) != NULL;
    if (!is_fragment && reads_one_part(linker->reader)) return VALIANT_OK;
    if (++linker->warnings > MAX_WARNINGS) return VALIANT_OK;
    return report(&linker->reader->reporter, VALIANT_WARNING, name.offset,
                  is_fragment ? "'%.*s' is a fragment, so the lexer never makes it"
                              : "the token '%.*s' has no rule, so the lexer never makes it",
                  SHOWN(name.text));
}

static Status link_parser_uses(Linker *linker, Expr *expr) {
    if (expr->kind == EXPR_TEXT) return link_string(linker, expr);
    if (expr->kind == EXPR_NAME) return link_name(linker, expr);
    for (Expr *child = expr->child; child; child = child->next)
        TRY(link_parser_uses(linker, child));
    return reader_tick(linker->reader);
}

static Status check_lexer_uses(Linker *linker, const Expr *expr) {
    const char *name = expr->kind == EXPR_NAME ? written_name(linker->written, expr->name) : NULL;
    if (name && !definition_of(linker->antlr, span_of(name)) && !reads_one_part(linker->reader))
        return grammar_error(&linker->reader->reporter, expr->offset, "there is no lexer rule '%s'",
                             name);
    for (const Expr *child = expr->child; child; child = child->next)
        TRY(check_lexer_uses(linker, child));
    return reader_tick(linker->reader);
}

/* ---- The whole ------------------------------------------------------------------------------ */

static Status warn_of_code(Linker *linker) {
    Antlr *antlr = linker->antlr;
    Mention code = antlr->rule_code.text.start ? antlr->rule_code : antlr->class_code;
    if (!code.text.start) return VALIANT_OK;
    return report(&linker->reader->reporter, VALIANT_WARNING, code.offset,
                  "this %s is not run: actions are skipped and predicates hold, so verdicts may "
                  "differ from ANTLR's",
                  code.text.start);
}

static Status link_all(Linker *linker) {
    Antlr *antlr = linker->antlr;
    Written *written = linker->written;
    written->lexer.policy = LEXER_FIRST_RULE_WINS;
    TRY(settle_aliases(linker));
    TRY(add_borrowed_tokens(linker));
    for (size_t i = 0; i < antlr->declared.count; i++)
        TRY(declare_token(linker, antlr->declared.items[i]));

    for (size_t i = 0; i < written->rules.count; i++) {
        const Rule *rule = &written->rules.items[i];
        TRY(is_parser_rule(rule) ? link_parser_uses(linker, rule->body)
                                 : check_lexer_uses(linker, rule->body));
    }
    for (size_t i = 0; i < antlr->tokens.count; i++) TRY(add_token(linker, antlr->tokens.items[i]));

    TRY(antlr_find_start(linker->reader));
    if (written->start == NONE && !written->source_name)
        return grammar_error(&linker->reader->reporter, NOWHERE, "the grammar has no parser rules");
    return warn_of_code(linker);
}

Status antlr_link(Antlr *antlr, Reader *reader) {
    Linker linker = {.antlr = antlr,
                     .reader = reader,
                     .written = antlr->written,
                     .aliases = interner_make(antlr->context),
                     .spellings = interner_make(antlr->context),
                     .named_tokens = interner_make(antlr->context)};
    Status status = link_all(&linker);
    interner_free(&linker.aliases);
    interner_free(&linker.named_tokens);
    interner_free(&linker.spellings);
    VECTOR_FREE(antlr->context, &linker.spelt);
    return status;
}
