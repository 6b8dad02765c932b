/* A rule of an ANTLR grammar, from its modifiers to its exception handlers. */
#include "notation/antlr/antlr.h"

typedef struct {
    Mention name;
    uint32_t number; /* of the name */
    DefinitionKind kind;
    bool has_options;
} Head;

/* ---- Around the alternatives ---------------------------------------------------------------- */

static Status read_name(AntlrFile *file, Head *head) {
    bool fragment = false;
    while (file->piece == PIECE_NAME &&
           span_is_among(file->text, "fragment public private protected ") &&
           at_word_char(antlr_next_start(file))) {
        fragment |= antlr_at(file, "fragment");
        TRY(antlr_advance(file));
    }
    if (file->piece != PIECE_NAME) return antlr_unexpected(file, "a rule's name");

    head->name = antlr_mention(file);
    TRY(antlr_is_token_name(file->antlr, file->text, &file->in_lexer_rule));
    head->kind = !file->in_lexer_rule ? DEFINES_PARSER_RULE
                 : fragment           ? DEFINES_FRAGMENT
                                      : DEFINES_TOKEN;
    return antlr_advance(file);
}

static Status check_name(AntlrFile *file, Span name) {
    Reader *reader = file->reader;
    if (span_is(name, "EOF"))
        return reader_error(reader, name.start, "'EOF' is the end of the input, and has no rule");
    if (file->kind == ANTLR_LEXER && !file->in_lexer_rule)
        return reader_error(reader, name.start,
                            "a lexer grammar cannot hold the parser rule '%.*s'; a token's name "
                            "starts with a capital",
                            SHOWN(name));
    if (file->kind == ANTLR_PARSER && file->in_lexer_rule)
        return reader_error(reader, name.start,
                            "a parser grammar cannot hold the lexer rule '%.*s'", SHOWN(name));
    return VALIANT_OK;
}

/* preamble: (ARGUMENTS | 'returns' | 'locals' | 'throws' names | options | named_code)* */
static Status read_preamble(AntlrFile *file, Head *head) {
    file->rule_any_case = file->any_case;
    for (;;) {
        if (file->piece == PIECE_BLOCK && span_is(file->text, "options")) {
            head->has_options = true;
            TRY(antlr_read_options(file, OPTIONS_OF_RULE));
        } else if (antlr_at(file, "@")) {
            TRY(antlr_read_named_code(file, true));
        } else if (antlr_at(file, "throws") || antlr_at(file, ",")) {
            Span exception;
            TRY(antlr_advance(file));
            TRY(antlr_take_value(file, &exception));
        } else if (!file->in_lexer_rule &&
                   (file->piece == PIECE_BRACKETS || antlr_at(file, "returns") ||
                    antlr_at(file, "locals"))) {
            TRY(antlr_advance(file));
        } else {
            return VALIANT_OK;
        }
    }
}

/* ending: ';' ('catch' ARGUMENTS CODE)* ('finally' CODE)? */
static Status read_ending(AntlrFile *file) {
    file->in_lexer_rule = false;
    TRY(antlr_expect(file, ";"));
    while ((antlr_at(file, "catch") || antlr_at(file, "finally")) &&
           is_one_of(*antlr_next_start(file), "[{")) {
        TRY(antlr_advance(file));
        if (file->piece == PIECE_BRACKETS) TRY(antlr_advance(file));
        TRY(antlr_expect_piece(file, PIECE_CODE, "code in braces"));
    }
    return VALIANT_OK;
}

/* ---- Lexer commands ------------------------------------------------------------------------- */

static const struct {
    const char *name;
    bool has_argument;
} command_syntax[] = {[LEXER_SKIP] = {"skip", false},       [LEXER_MORE] = {"more", false},
                      [LEXER_TYPE] = {"type", true},        [LEXER_CHANNEL] = {"channel", true},
                      [LEXER_MODE] = {"mode", true},        [LEXER_PUSH_MODE] = {"pushMode", true},
                      [LEXER_POP_MODE] = {"popMode", false}};

static Status find_command(AntlrFile *file, LexerCommandKind *kind) {
    for (size_t i = 0; i < COUNT_OF(command_syntax); i++) {
        *kind = (LexerCommandKind)i;
        if (span_is_any_case(file->text, command_syntax[i].name)) return VALIANT_OK;
    }
    return antlr_unexpected(file, "skip, more, type, channel, mode, pushMode or popMode");
}

/* command: name ('(' (name | NUMBER) ')')? */
static Status read_command(AntlrFile *file, AntlrCommand *command) {
    *command = (AntlrCommand){0};
    TRY(find_command(file, &command->kind));
    TRY(antlr_advance(file));
    if (!command_syntax[command->kind].has_argument) return VALIANT_OK;

    TRY(antlr_expect(file, "("));
    command->argument = antlr_mention(file);
    TRY(file->piece == PIECE_NUMBER ? antlr_advance(file)
                                    : antlr_expect_piece(file, PIECE_NAME, "a name or a number"));
    return antlr_expect(file, ")");
}

/* commands: ('->' command (',' command)*)? */
static Status read_commands(AntlrFile *file, AntlrToken *token) {
    Antlr *antlr = file->antlr;
    token->first_command = antlr->commands.count;
    for (const char *mark = "->"; antlr_at(file, mark); mark = ",") {
        AntlrCommand command;
        TRY(antlr_advance(file));
        TRY(read_command(file, &command));
        VECTOR_PUSH(antlr->context, &antlr->commands, command);
        token->rule.command_count++;
    }
    return VALIANT_OK;
}

/* ANTLR lets a string stand for a token only if the rule is that string and little else: one piece
 * of code, or up to two commands of which at most one has an argument. */
static bool allows_alias(const Antlr *antlr, const AntlrToken *token, size_t code_count) {
    size_t count = token->rule.command_count;
    size_t arguments = 0;
    for (size_t i = token->first_command; i < token->first_command + count; i++)
        arguments += command_syntax[antlr->commands.items[i].kind].has_argument;
    return count == 0 ? code_count <= 1 : code_count == 0 && count <= 2 && arguments <= 1;
}

/* ---- Alternatives --------------------------------------------------------------------------- */

/* Starts at the colon or the bar before the alternative. */
static Status add_alternative(AntlrFile *file, const Head *head, bool first,
                              Alternative *alternative) {
    Written *written = file->reader->written;
    uint32_t mark = antlr_mention(file).offset;
    TRY(antlr_expect(file, first ? ":" : "|"));
    bool empty = antlr_at(file, "|") || antlr_at(file, ";");
    TRY(antlr_read_alternative(file, alternative));
    TRY(written_add_rule(written, head->number, first ? head->name.offset : alternative->offset,
                         empty ? mark : alternative->offset, alternative->body));

    Rule *rule = &written->rules.items[written->rules.count - 1];
    rule->fragment = head->kind == DEFINES_FRAGMENT;
    if (head->kind == DEFINES_PARSER_RULE) rule->ordered = alternative->assoc;
    return VALIANT_OK;
}

/* parser_body: alternative ('#' name)? ('|' ...)* */
static Status read_parser_body(AntlrFile *file, const Head *head) {
    for (bool first = true;; first = false) {
        Alternative alternative;
        TRY(add_alternative(file, head, first, &alternative));
        if (antlr_at(file, "#")) {
            TRY(antlr_advance(file));
            TRY(antlr_expect_piece(file, PIECE_NAME, "a label"));
        }
        if (!antlr_at(file, "|")) return VALIANT_OK;
    }
}

/* lexer_body: alternative commands | alternative ('|' alternative)* */
static Status read_lexer_body(AntlrFile *file, const Head *head) {
    Antlr *antlr = file->antlr;
    AntlrToken token = {
        .rule = {.name = head->number, .offset = head->name.offset, .mode = file->mode}};
    Alternative alternative;
    TRY(add_alternative(file, head, true, &alternative));
    bool several = antlr_at(file, "|");
    while (antlr_at(file, "|")) TRY(add_alternative(file, head, false, &alternative));

    const char *arrow = file->text.start;
    TRY(read_commands(file, &token));
    if (token.rule.command_count > 0 && (several || antlr_at(file, "|")))
        return reader_error(file->reader, arrow,
                            "commands apply to a whole rule; put its alternatives in parentheses");
    if (head->kind == DEFINES_FRAGMENT) return VALIANT_OK;

    if (!several && !head->has_options && allows_alias(antlr, &token, alternative.code_count))
        token.rule.alias = alternative.lone_string;
    VECTOR_PUSH(antlr->context, &antlr->tokens, token);
    return VALIANT_OK;
}

/* ---- Rules ---------------------------------------------------------------------------------- */

/* Passes a rule that does not count. The strings of a parser rule may still be tokens. */
static Status skip_rule(AntlrFile *file, bool borrow_strings) {
    while (!antlr_at(file, ":") && file->piece != PIECE_END) TRY(antlr_advance(file));
    while (!antlr_at(file, ";") && file->piece != PIECE_END) {
        if (file->piece == PIECE_STRING && borrow_strings) {
            Expr *string = NULL;
            TRY(antlr_string(file, &string));
            if (string->kind == EXPR_TEXT) expr_list_add(&file->antlr->borrowed_strings, string);
        }
        TRY(antlr_advance(file));
    }
    return read_ending(file);
}

static Status refuse_second_rule(AntlrFile *file, const Head *head, Definition first) {
    Reporter *reporter = &file->reader->reporter;
    TRY(report(reporter, VALIANT_ERROR, head->name.offset,
               "'%.*s' has a rule already; join the two with '|'", SHOWN(head->name.text)));
    return status_or(report(reporter, VALIANT_NOTE, first.offset, "its first rule is here"),
                     VALIANT_BAD_GRAMMAR);
}

Status antlr_read_rule(AntlrFile *file) {
    Antlr *antlr = file->antlr;
    Head head = {0};
    TRY(read_name(file, &head));
    TRY(check_name(file, head.name.text));
    if (file->lexer_only && !file->in_lexer_rule) return skip_rule(file, true);

    uint32_t known = NONE;
    TRY(intern_span(&antlr->defined, head.name.text, &known));
    if (known < antlr->definitions.count) {
        Definition first = antlr->definitions.items[known];
        bool overridden = first.offset < file->reader->base;
        return overridden ? skip_rule(file, false) : refuse_second_rule(file, &head, first);
    }
    VECTOR_PUSH(antlr->context, &antlr->definitions, (Definition){head.kind, head.name.offset});

    TRY(intern_span(&antlr->written->names, head.name.text, &head.number));
    TRY(read_preamble(file, &head));
    TRY(file->in_lexer_rule ? read_lexer_body(file, &head) : read_parser_body(file, &head));
    return read_ending(file);
}
