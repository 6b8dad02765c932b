#include "notation/abnf/values.h"

#include "grammar/decisions.h"

/* The values after the first in `%x41.42.43`. */
static Status read_dotted(Reader *reader, const char *start, unsigned base, uint32_t code,
                          Expr **expr) {
    bool bytes = true;
    reader->scratch.size = 0;
    for (;;) {
        TRY(check_char(reader, start, code));
        buffer_add_char(&reader->scratch, code);
        bytes &= code <= 0xFF;
        if (!reader_accept(reader, ".")) break;
        TRY(read_code(reader, base, SIZE_MAX, &code));
    }
    TRY(reader->scratch.status);
    TRY(expr_text(reader->written, offset_of(reader, start), reader->scratch.text,
                  reader->scratch.size, expr));
    (*expr)->text.numeric = bytes;
    return VALIANT_OK;
}

/* num-val = "%" base 1*digit [ 1*("." 1*digit) / "-" 1*digit ] */
static Status read_number(Reader *reader, const char *start, unsigned base, Expr **expr) {
    Range range = {0};
    TRY(read_code(reader, base, SIZE_MAX, &range.first));
    if (*reader->at == '.') {
        TRY(read_dotted(reader, start, base, range.first, expr));
    } else if (reader_accept(reader, "-")) {
        TRY(read_code(reader, base, SIZE_MAX, &range.last));
        TRY(make_range(reader, start, range, expr));
    } else {
        TRY(make_numbered_char(reader, start, range.first, expr));
    }
    return is_alnum(*reader->at) ? reader_unexpected(reader, " in this number") : VALIANT_OK;
}

Status abnf_read_quoted(Reader *reader, bool any_case, Expr **expr) {
    if (quote_at(reader->at) != '"') return reader_unexpected(reader, ", expected '\"'");
    TRY(read_text(reader, ESCAPES_NONE, expr));
    for (const char *at = (*expr)->text.bytes; any_case && *at; at++)
        (*expr)->text.any_case |= is_letter(*at);
    return VALIANT_OK;
}

Status abnf_read_single_quoted(Reader *reader, Expr **expr) {
    TRY(read_text(reader, ESCAPES_NONE, expr));
    return written_decide(reader->written, "quotes", "'x' is a string in which case counts");
}

Status abnf_read_percent(Reader *reader, Expr **expr) {
    const char *start = reader->at++;
    int kind = to_lower(*reader->at);
    if (!is_one_of((char)kind, "xdbsi"))
        return reader_unexpected(reader, " after '%', expected x, d, b, s or i");
    reader->at++;
    if (kind == 's' || kind == 'i') return abnf_read_quoted(reader, kind == 'i', expr);
    return read_number(reader, start, kind == 'x' ? 16 : kind == 'd' ? 10 : 2, expr);
}

/* prose-val = "<" *char ">"    RFCs wrap long ones, so it may run over line ends. */
Status abnf_skip_prose(Reader *reader) {
    const char *end = reader->at + 1 + strcspn(reader->at + 1, ">\r\n");
    if (*end != '>') end += strcspn(end, "<=>");
    if (*end != '>') return reader_error(reader, reader->at, "this '<' is not closed");
    reader_skip_to(reader, end + 1);
    return VALIANT_OK;
}

/* `OWS "," OWS`, as a sender must write it (RFC 9110, section 5.6.1.1). */
static Status make_list_separator(Reader *reader, uint32_t offset, Expr **expr) {
    Written *written = reader->written;
    ExprList parts = {0};
    for (size_t part = 0; part < 3; part++) {
        if (part == 1) {
            TRY(expr_text(written, offset, ",", 1, expr));
        } else {
            Range blanks[] = {{'\t', '\t'}, {' ', ' '}};
            TRY(expr_class(written, offset, &(Ranges){blanks, 2, 2}, false, expr));
            TRY(expr_repeat(written, 0, UNBOUNDED, expr));
        }
        expr_list_add(&parts, *expr);
    }
    TRY(expr_join(written, EXPR_SEQUENCE, offset, parts, expr));
    return written_decide(written, "lists", "#x is HTTP's list: commas, with optional white space");
}

/* repeat = 1*DIGIT / *DIGIT ("*" / "#") *DIGIT */
Status abnf_read_repeat(Reader *reader, Lexeme *lexeme) {
    Bounds *bounds = &lexeme->bounds;
    TRY(read_count(reader, &bounds->min));
    bounds->max = bounds->min;
    if (*reader->at == '#')
        TRY(make_list_separator(reader, offset_of(reader, reader->at), &lexeme->separator));
    if (reader_accept(reader, "*") || reader_accept(reader, "#")) {
        bounds->max = UNBOUNDED;
        TRY(read_count(reader, &bounds->max));
    }
    if (bounds->max == 0 && *reader->at == '<') {
        TRY(abnf_skip_prose(reader));
        lexeme->separator = NULL;
        return reader_empty(reader, lexeme->at, &lexeme->atom);
    }
    lexeme->kind = LEX_PREFIX;
    return check_bounds(reader, lexeme->at, *bounds);
}
