/* What a file may say after `%lexer antlr`, which is all that an ANTLR lexer can. Its lines count
 * in their order:
 *
 *     %token OPEN '{{' -> pushMode(1)
 *     %mode 1
 *     %token GAP -> skip
 *
 * Its parser rules may also have `.` for any token, and `~(A | 'b')` for any but those. */
#include "notation/literal.h"
#include "notation/plain/plain.h"

enum { MAX_MODE = 65535 };

static bool accept_mark(Reader *reader, const char *mark) {
    reader->at = skip_blanks(reader->at);
    return reader_accept(reader, mark);
}

Status plain_read_mode(Plain *plain, uint32_t *mode) {
    Reader *reader = plain->reader;
    const char *at = reader->at = skip_blanks(reader->at);
    if (!is_digit(*at)) return reader_unexpected(reader, ", expected a number");
    TRY(read_count(reader, mode));
    if (*mode <= MAX_MODE) return VALIANT_OK;
    return reader_error(reader, at, "this number is past the limit of %d", MAX_MODE);
}

static Status read_name(Plain *plain, uint32_t *name) {
    Reader *reader = plain->reader;
    Span spelling = {reader->at = skip_blanks(reader->at), NULL};
    spelling.end = skip_quoted_name(plain, spelling.start);
    if (span_size(spelling) == 0) return reader_unexpected(reader, ", expected a token");
    reader->at = spelling.end;
    return plain_intern_name(plain, spelling, name);
}

/* command: WORD ('(' (NAME | NUMBER) ')')? */
static Status read_command(Plain *plain, LexerCommand *command) {
    Reader *reader = plain->reader;
    Span word = {skip_blanks(reader->at), NULL};
    reader->at = word.end = skip_word(word.start, "");
    *command = (LexerCommand){LEXER_SKIP, 0};
    while (command->kind < LEXER_POP_MODE && !span_is(word, lexer_command_name(command->kind)))
        command->kind++;
    if (!span_is(word, lexer_command_name(command->kind)))
        return reader_error(reader, word.start,
                            "expected skip, more, type, channel, mode, pushMode or popMode");
    if (!lexer_command_has_argument(command->kind)) return VALIANT_OK;

    if (!accept_mark(reader, "(")) return reader_unexpected(reader, ", expected '('");
    TRY((command->kind == LEXER_TYPE ? read_name : plain_read_mode)(plain, &command->argument));
    return accept_mark(reader, ")") ? VALIANT_OK : reader_unexpected(reader, ", expected ')'");
}

/* details: STRING? ('->' command (',' command)*)? */
Status plain_read_token_details(Plain *plain, Span *rest, TokenRule *token) {
    Reader *reader = plain->reader;
    reader->at = skip_blanks(rest->start);
    if (quote_at(reader->at)) {
        Expr *alias = NULL;
        TRY(read_text(reader, ESCAPES_PLAIN, &alias));
        token->alias = alias;
    }

    plain->commands.count = 0;
    for (bool more = accept_mark(reader, "->"); more; more = accept_mark(reader, ",")) {
        LexerCommand command;
        TRY(read_command(plain, &command));
        VECTOR_PUSH(reader->context, &plain->commands, command);
    }
    token->commands = plain->commands.count > 0 ? plain->commands.items : NULL;
    token->command_count = (uint32_t)plain->commands.count;
    rest->start = reader->at;
    return VALIANT_OK;
}

static Status read_excluded(Plain *plain, Expr **token) {
    Reader *reader = plain->reader;
    const char *at = reader->at = skip_blanks(reader->at);
    bool any_case = reader_accept(reader, "%i");
    if (quote_at(reader->at)) {
        TRY(read_text(reader, ESCAPES_PLAIN, token));
        (*token)->text.any_case = any_case;
        return VALIANT_OK;
    }

    uint32_t name = NONE;
    reader->at = at;
    TRY(read_name(plain, &name));
    return expr_name(plain->written, offset_of(reader, at), name, token);
}

/* other: '.' | '~(' excluded ('|' excluded)* ')' */
Status plain_read_other_token(Plain *plain, Expr **expr) {
    Reader *reader = plain->reader;
    uint32_t offset = offset_of(reader, reader->at);
    ExprList excluded = {0};
    if (reader_accept(reader, "~(")) {
        do {
            TRY(read_excluded(plain, expr));
            expr_list_add(&excluded, *expr);
        } while (accept_mark(reader, "|"));
        if (!accept_mark(reader, ")")) return reader_unexpected(reader, ", expected '|' or ')'");
    } else {
        reader->at++;
    }
    return expr_make(plain->written, EXPR_OTHER_TOKEN, offset, excluded.first, expr);
}
