/* `%token`, `%skip` and `%mode`. Their lines are read last, when it is known which names have
 * rules. */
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
    VECTOR_PUSH(plain->reader->context, &plain->lexer_lines, (Span){word.start, end});
    plain->has_lexer |= span_is(word, "skip");
    return VALIANT_OK;
}

/* The word of a line, and in *rest what follows it. */
static Span split_line(const Plain *plain, size_t index, Span *rest) {
    *rest = plain->lexer_lines.items[index];
    Span word = take_word(rest);
    rest->start = skip_blanks(rest->start);
    return word;
}

/* A `%token` that names no rule lists terminals, as in a Bison file. One without any name says that
 * no rule is a token. */
static Status survey_token_line(Plain *plain, Span rest) {
    TokenRules *lexer = &plain->written->lexer;
    lexer->stated |= span_size(rest) == 0 && plain->has_lexer;
    for (Span name; span_size(name = take_token_name(&rest)) > 0;) {
        uint32_t number = NONE;
        lexer->stated |= has_rule(plain, name) || is_defined_elsewhere(plain->reader, name) ||
                         skip_exact_name(name.start) == name.end;
        TRY(intern_span(&plain->declared, name, &number));
        TRY(reader_tick(plain->reader));
    }
    return VALIANT_OK;
}

static bool rules_out_lexemes(valiant_tokens tokens) {
    return tokens != VALIANT_TOKENS_DEFAULT && tokens != VALIANT_TOKENS_LEXEMES;
}

Status plain_decide_lexer(Plain *plain) {
    Written *written = plain->written;
    if (has_antlr_lexer(plain) &&
        (rules_out_lexemes(written->tokens) || rules_out_lexemes(plain->reader->options->tokens)))
        return grammar_error(&plain->reader->reporter, NOWHERE,
                             "after '%%lexer antlr' the tokens can only be lexemes");

    plain->has_lexer |= written->tokens == VALIANT_TOKENS_LEXEMES;
    for (size_t i = 0; i < plain->lexer_lines.count; i++) {
        Span rest;
        if (span_is(split_line(plain, i, &rest), "token")) TRY(survey_token_line(plain, rest));
    }

    plain->has_lexer |= written->lexer.stated;
    written->lexer.expected = plain->has_lexer;
    if (plain->has_lexer && !plain->declares_tokens) written->tokens = VALIANT_TOKENS_LEXEMES;
    return VALIANT_OK;
}

static Status read_token_line(Plain *plain, Span rest, Interner *seen) {
    Reader *reader = plain->reader;
    for (Span name; span_size(name = take_token_name(&rest)) > 0;) {
        if (quote_at(name.start) ||
            (!has_rule(plain, name) &&
             (*name.start == '/' || span_is(name, "=") || arrow_size(name.start) > 0)))
            return reader_error(reader, name.start,
                                "%%token takes only names; give each a rule, as in "
                                "Name -> /[a-z]+/");

        TokenRule token = {.offset = offset_of(reader, name.start)};
        size_t known = seen->keys.count;
        uint32_t number = NONE;
        TRY(plain_intern_name(plain, name, &token.name));
        TRY(intern(seen, &token.name, sizeof token.name, &number));
        if (has_antlr_lexer(plain) && number < known)
            return reader_error(reader, name.start, "'%.*s' is a token already", SHOWN(name));
        if (has_antlr_lexer(plain)) TRY(plain_read_token_details(plain, &rest, &token));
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

static Status read_mode_line(Plain *plain, Span rest, uint32_t *mode) {
    Reader *reader = plain->reader;
    if (!has_antlr_lexer(plain))
        return reader_error(reader, rest.start, "modes need a line '%%lexer antlr'");
    reader->at = rest.start;
    TRY(plain_read_mode(plain, mode));
    reader->at = skip_blanks(reader->at);
    if (reader->at >= rest.end || at_comment(reader->at)) return VALIANT_OK;
    return reader_unexpected(reader, " after this directive");
}

static Status read_lines(Plain *plain, Interner *seen) {
    TokenRules *lexer = &plain->written->lexer;
    uint32_t mode = 0;
    for (size_t i = 0; i < plain->lexer_lines.count; i++) {
        Span rest;
        Span word = split_line(plain, i, &rest);
        size_t first = lexer->rules.count;
        if (span_is(word, "mode")) TRY(read_mode_line(plain, rest, &mode));
        if (span_is(word, "skip")) TRY(read_skip(plain, rest));
        if (span_is(word, "token") && lexer->stated) TRY(read_token_line(plain, rest, seen));
        for (size_t r = first; r < lexer->rules.count; r++) lexer->rules.items[r].mode = mode;
    }
    return VALIANT_OK;
}

Status plain_read_token_lines(Plain *plain) {
    Interner seen = interner_make(plain->reader->context);
    Status status = read_lines(plain, &seen);
    interner_free(&seen);
    return status;
}

Status read_skip_option(Reader *reader, void *unused) {
    (void)unused;
    Plain plain = {
        .reader = reader, .written = reader->written, .declares_tokens = true, .has_lexer = true};
    return read_skip(&plain, span_of(reader->text));
}
