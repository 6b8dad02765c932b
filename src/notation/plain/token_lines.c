/* `%token` and `%skip`. Their lines are read last, when it is known which names have rules. */
#include "notation/plain/plain.h"

static bool at_comment(const char *at) {
    return *at == '#' || starts_with(at, "//") || starts_with(at, "/*");
}

/* The next name of a `%token` line; empty at its end. */
static Span take_token_name(Span *rest) {
    const char *at = rest->start;
    while (at < rest->end && (at_blank(at) || is_one_of(*at, ",;"))) at = char_span(at).end;
    if (at >= rest->end || at_comment(at)) return (Span){at, at};

    Span name = {at, skip_exact_name(at)};
    if (!name.end) name.end = skip_bracketed(at);
    if (!name.end)
        for (name.end = at; !at_space(name.end) && !is_one_of(*name.end, ",;");)
            name.end = char_span(name.end).end;
    rest->start = name.end;
    return name;
}

Status plain_note_token_line(Plain *plain, Span word, const char *end) {
    Reader *reader = plain->reader;
    Span rest = {skip_blanks(word.end), end};
    if (span_is(word, "token")) {
        VECTOR_PUSH(reader->context, &plain->token_lines, rest);
        return VALIANT_OK;
    }
    VECTOR_PUSH(reader->context, &plain->skip_lines, rest);
    plain->has_lexer = true;
    return VALIANT_OK;
}

/* A `%token` that names no rule lists terminals, as in a Bison file. One without any name says that
 * no rule is a token. */
Status plain_decide_lexer(Plain *plain) {
    TokenRules *lexer = &plain->written->lexer;
    plain->has_lexer |= plain->written->tokens == VALIANT_TOKENS_LEXEMES;
    for (size_t i = 0; i < plain->token_lines.count; i++) {
        Span rest = plain->token_lines.items[i];
        lexer->stated |= span_size(rest) == 0 && plain->has_lexer;
        for (Span name; span_size(name = take_token_name(&rest)) > 0;) {
            uint32_t number = NONE;
            lexer->stated |= has_rule(plain, name) || is_defined_elsewhere(plain->reader, name) ||
                             skip_exact_name(name.start) == name.end;
            TRY(intern_span(&plain->declared, name, &number));
            TRY(reader_tick(plain->reader));
        }
    }

    plain->has_lexer |= lexer->stated;
    lexer->expected = plain->has_lexer;
    if (plain->has_lexer && !plain->declares_tokens)
        plain->written->tokens = VALIANT_TOKENS_LEXEMES;
    return VALIANT_OK;
}

static Status read_token_line(Plain *plain, Span rest, Interner *seen) {
    Reader *reader = plain->reader;
    for (Span name; span_size(name = take_token_name(&rest)) > 0;) {
        if (quote_at(name.start) || (*name.start == '/' && !has_rule(plain, name)) ||
            (span_is(name, "=") && !has_rule(plain, name)))
            return reader_error(reader, name.start,
                                "%%token takes only names; give each a rule, as in "
                                "Name -> /[a-z]+/");

        TokenRule token = {.offset = offset_of(reader, name.start)};
        size_t known = seen->keys.count;
        uint32_t number = NONE;
        TRY(plain_intern_name(plain, name, &token.name));
        TRY(intern(seen, &token.name, sizeof token.name, &number));
        if (number == known) TRY(written_add_token(plain->written, token));
    }
    return VALIANT_OK;
}

static Status read_skip(Plain *plain, Span text) {
    Reader *reader = plain->reader;
    Expr *pattern = NULL;
    TRY(plain_read_expression(plain, text, &pattern));
    if (!pattern || expr_is_empty_word(pattern))
        return reader_error(reader, text.start, "say what to skip, as in /#.*/");
    return written_add_skip(plain->written, offset_of(reader, text.start), pattern);
}

Status plain_read_token_lines(Plain *plain) {
    Interner seen = interner_make(plain->reader->context);
    size_t lines = plain->written->lexer.stated ? plain->token_lines.count : 0;
    Status status = VALIANT_OK;
    for (size_t i = 0; status == VALIANT_OK && i < lines; i++)
        status = read_token_line(plain, plain->token_lines.items[i], &seen);
    interner_free(&seen);
    TRY(status);

    for (size_t i = 0; i < plain->skip_lines.count; i++)
        TRY(read_skip(plain, plain->skip_lines.items[i]));
    return VALIANT_OK;
}

Status read_skip_option(Reader *reader, void *unused) {
    (void)unused;
    Plain plain = {.reader = reader, .written = reader->written, .declares_tokens = true};
    return read_skip(&plain, span_of(reader->text));
}
