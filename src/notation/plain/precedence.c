/* Lines such as `%left '+' '-'`, and the marks that end an alternative: `%prec TOKEN` as in Bison,
 * and `%left` or `%right`, which rank it by its order as in ANTLR. */
#include "grammar/precedence/declarations.h"
#include "notation/plain/plain.h"

/* The end of the token here. It may have quotes or lack them, whatever the rules do. */
static const char *skip_token(const char *at) {
    const char *quote = at + (starts_with(at, "%i") ? 2 : 0);
    const char *close = quote_at(quote) ? closing_quote(quote, ESCAPES_PLAIN) : NULL;
    const char *end = close ? char_span(close).end : skip_exact_name(at);
    if (!end && *at == '<' && is_letter(at[1])) end = skip_bracketed(at);
    return end && at_space(end) ? end : skip_nonspace(at);
}

static Status read_token(Plain *plain, Span text, Expr **token) {
    Reader *reader = plain->reader;
    bool any_case = starts_with(text.start, "%i");
    const char *quote = text.start + (any_case ? 2 : 0);
    const char *close = quote_at(quote) ? closing_quote(quote, ESCAPES_PLAIN) : NULL;
    if (close && char_span(close).end == text.end) {
        reader->at = quote;
        TRY(read_text(reader, ESCAPES_PLAIN, token));
        (*token)->text.any_case = any_case;
        return VALIANT_OK;
    }
    if (!has_rule(plain, text) && skip_exact_name(text.start) != text.end)
        return span_is(text, "\xCE\xB5") ? reader_empty(reader, text.start, token)
                                         : reader_terminal(reader, text, token);

    uint32_t name = NONE;
    TRY(plain_intern_name(plain, text, &name));
    return expr_name(plain->written, offset_of(reader, text.start), name, token);
}

/* ---- Lines ---------------------------------------------------------------------------------- */

bool plain_is_level_line(Span line) {
    Assoc assoc = ASSOC_UNSTATED;
    const char *end = skip_nonspace(line.start);
    if (!assoc_of_directive(line.start, (size_t)(end - line.start), &assoc)) return false;

    /* `%left -> x` is a rule, but in `%right ->` the arrow is an operator. */
    const char *next = skip_blanks(end);
    return arrow_size(next) == 0 || is_line_end(*skip_blanks(next + arrow_size(next)));
}

/* Where terminals need no quotes, `#` and `//` may be operators. */
static bool at_comment(const Plain *plain, const char *at) {
    if (plain->style == STYLE_QUOTED) return *at == '#' || starts_with(at, "//");
    return *at == '#' && at_blank(at + 1) && at_word_char(skip_blanks(at + 1));
}

/* Tokens are known here by their kind, as one byte, and then their name or text. */
static Status check_unranked(Plain *plain, const Expr *token, Span text) {
    Buffer *key = &plain->reader->scratch;
    key->size = 0;
    buffer_add_char(key, token->kind);
    if (token->kind == EXPR_NAME) buffer_add_string(key, written_name(plain->written, token->name));
    if (token->kind == EXPR_TEXT) buffer_add(key, token->text.bytes, token->text.size);
    TRY(key->status);

    uint32_t number = 0;
    TRY(intern(&plain->ranked, key->text, key->size, &number));
    if (number == plain->written->ranks.count) return VALIANT_OK;
    return reader_error(plain->reader, text.start,
                        "%.*s has a precedence already; to give one rule another, end it with "
                        "%%prec and a name that stands on a line of its own level",
                        SHOWN(text));
}

static Status read_level(Plain *plain, Span line, uint32_t level) {
    Reader *reader = plain->reader;
    Span directive = {line.start, skip_nonspace(line.start)};
    TokenRank rank = {.level = level};
    assoc_of_directive(directive.start, span_size(directive), &rank.assoc);

    const char *at = skip_blanks(directive.end);
    if (at >= line.end)
        return reader_error(reader, line.start, "%.*s needs the operators that it ranks",
                            SHOWN(directive));
    do {
        Span text = {at, skip_token(at)};
        TRY(read_token(plain, text, &rank.token));
        TRY(check_unranked(plain, rank.token, text));
        VECTOR_PUSH(reader->context, &plain->written->ranks, rank);
        TRY(reader_tick(reader));
        at = skip_blanks(text.end);
    } while (at < line.end && !at_comment(plain, at));
    reader_ignore(reader, (Span){at < line.end ? at : line.end, line.end});
    return VALIANT_OK;
}

/* ---- Marks ---------------------------------------------------------------------------------- */

/* The last word of `text` that starts with `%`, other than a string's `%i`; empty if none does. */
static Span last_directive(Span text) {
    for (const char *at = text.end; at-- > text.start;)
        if (*at == '%' && (at == text.start || after_space(at)) && is_one_of(at[1], "lrp"))
            return (Span){at, skip_word(at + 1, "")};
    return (Span){text.end, text.end};
}

/* A quote at the end of a bare word shows that the directive lay within a string. */
static bool is_one_token(const Plain *plain, Span text) {
    if (span_size(text) == 0 || skip_token(text.start) < text.end) return false;
    if (plain->style != STYLE_QUOTED) return true;
    return !is_one_of(text.end[-1], "'\"/") || is_one_of(*text.start, "'\"%") ||
           span_size(text) == 1 || has_rule(plain, text);
}

static Status take_mark(Plain *plain, size_t rule) {
    Span text = alternative_text(plain, rule);
    Span directive = last_directive(text);
    if (directive.end > text.end) return VALIANT_OK;
    Span rest = span_trim((Span){directive.end, text.end});

    if (span_is(directive, "%prec") && at_space(directive.end) && is_one_token(plain, rest)) {
        VECTOR_PUSH(plain->reader->context, &plain->prec_marks, (PrecMark){rule, rest});
    } else if (span_is_among(directive, "%left %right ") && span_size(rest) == 0 &&
               plain->style == STYLE_QUOTED) {
        assoc_of_directive(directive.start, span_size(directive),
                           &plain->written->rules.items[rule].ordered);
    } else {
        return VALIANT_OK;
    }
    end_alternative_at(plain, rule, directive.start);
    return VALIANT_OK;
}

Status plain_take_precedence_marks(Plain *plain) {
    if (plain->style != STYLE_QUOTED && plain->level_lines.count == 0) return VALIANT_OK;
    if (!strchr(plain->reader->text, '%')) return VALIANT_OK;
    for (size_t rule = 0; rule < plain->alternatives.count; rule++) {
        TRY(take_mark(plain, rule));
        TRY(reader_tick(plain->reader));
    }
    return VALIANT_OK;
}

Status plain_read_precedence(Plain *plain) {
    for (uint32_t i = 0; i < plain->level_lines.count; i++)
        TRY(read_level(plain, plain->level_lines.items[i], i + 1));
    for (size_t i = 0; i < plain->prec_marks.count; i++) {
        PrecMark mark = plain->prec_marks.items[i];
        TRY(read_token(plain, mark.token, &plain->written->rules.items[mark.rule].prec));
    }
    return VALIANT_OK;
}
