#include "notation/literal.h"

static bool uses_backslash(Escapes escapes) { return escapes >= ESCAPES_BACKSLASH; }

/* ---- Finding the end ------------------------------------------------------------------------ */

static bool cuts_short(char c, Escapes escapes) {
    return escapes == ESCAPES_GBNF ? c == '\0' : is_line_end(c);
}

static bool is_lone_backslash(const char *inside, char quote, Escapes escapes) {
    if (escapes != ESCAPES_PLAIN || *inside != '\\' || quote_at(inside + 1) != quote) return false;
    const char *after = char_span(inside + 1).end;
    return at_space(after) || is_one_of(*after, "|)*+?;");
}

/* Within straight quotes, curly ones are text. Editors curl quotes either way and sometimes not at
 * all, so any of its kind closes a curly quote, unless it is an apostrophe within a word. */
static bool closes(const char *at, const char *opener) {
    if (is_ascii(*opener)) return *at == *opener;
    return quote_at(at) == quote_at(opener) && !(*at == '\'' && is_letter(at[1]));
}

const char *closing_quote(const char *at, Escapes escapes) {
    const char *opener = at;
    at = char_span(at).end;
    /* Wirth's reports write a quote as three. */
    if (escapes == ESCAPES_NONE && *at == *opener && at[1] == *opener && is_ascii(*at) &&
        (at_space(at + 2) || is_one_of(at[2], ",;.|)]}")))
        return at + 1;
    if (is_lone_backslash(at, quote_at(opener), escapes)) return at + 1;
    for (; !cuts_short(*at, escapes); at = char_span(at).end) {
        if (closes(at, opener)) return at;
        if (*at == '\\' && uses_backslash(escapes) && !is_line_end(at[1])) at++;
    }
    return NULL;
}

const char *closing_bracket(const char *at, Escapes escapes, size_t limit) {
    for (size_t i = 1; i < limit && !cuts_short(at[i], escapes); i++) {
        if (at[i] == ']') return at + i;
        if (at[i] == '\\' && uses_backslash(escapes) && !is_line_end(at[i + 1])) i++;
    }
    return NULL;
}

/* ---- Class or option? ----------------------------------------------------------------------- */

static bool is_hyphenated_word(Span text) {
    return span_size(text) > 4 && skip_word(text.start, "-") == text.end &&
           is_letter(text.start[0]) && is_letter(text.start[1]) && is_letter(text.end[-2]) &&
           is_letter(text.end[-1]);
}

bool has_range(Span inside) {
    Number number;
    if (number_read(inside.start, span_size(inside), &number) == span_size(inside)) return false;
    if (is_hyphenated_word(inside)) return false;
    for (const char *at = inside.start + 1; at + 1 < inside.end; at++) {
        /* Only an escape can start a range that ends at the space. */
        bool has_end = at[1] != ' ' || (*inside.start == '\\' && at[-1] != ' ');
        if (*at == '-' && has_end && (at[-1] != at[1] || !is_ascii(at[1]))) return true;
    }
    return false;
}

/* ---- Characters ----------------------------------------------------------------------------- */

Status read_code(Reader *reader, unsigned base, size_t limit, uint32_t *code) {
    *code = 0;
    if (digit_value(*reader->at) >= base)
        return reader_unexpected(reader, base == 16  ? ", expected a hexadecimal digit"
                                         : base == 2 ? ", expected a binary digit"
                                                     : ", expected a digit");
    for (; limit > 0 && digit_value(*reader->at) < base; limit--) {
        *code = *code * base + digit_value(*reader->at++);
        if (*code > MAX_CODE_POINT) *code = MAX_CODE_POINT + 1;
    }
    return VALIANT_OK;
}

static bool is_surrogate(uint32_t code) { return code >= 0xD800 && code <= 0xDFFF; }

static Status check_code(Reader *reader, const char *at, uint32_t code) {
    if (code <= MAX_CODE_POINT) return VALIANT_OK;
    return reader_error(reader, at, "this is past the last character, U+10FFFF");
}

Status check_char(Reader *reader, const char *at, uint32_t code) {
    if (!is_surrogate(code)) return check_code(reader, at, code);
    return reader_error(reader, at,
                        "U+%04X is half of a UTF-16 pair; give the whole character's number",
                        (unsigned)code);
}

static Status read_hex_escape(Reader *reader, size_t digits, uint32_t *code) {
    if (reader_accept(reader, "{")) {
        TRY(read_code(reader, 16, SIZE_MAX, code));
        return reader_accept(reader, "}") ? VALIANT_OK
                                          : reader_unexpected(reader, ", expected '}'");
    }
    const char *start = reader->at;
    TRY(read_code(reader, 16, digits, code));
    if (reader->at == start + digits) return VALIANT_OK;
    return reader_error(reader, start - 2, "'\\%c' takes %u hexadecimal digits", start[-1],
                        (unsigned)digits);
}

/* What follows a backslash. */
static Status read_escape(Reader *reader, Escapes escapes, uint32_t *code) {
    static const char letters[] = "abnrtfv";
    static const char values[] = "\a\b\n\r\t\f\v";
    bool c_like = escapes == ESCAPES_C;
    if (c_like && digit_value(*reader->at) < 8) return read_code(reader, 8, 3, code);
    const char *at = reader->at;
    reader->at = next_char(at, code);
    if (*at == 'x' && c_like) return read_code(reader, 16, SIZE_MAX, code);
    if (*at == 'x') return read_hex_escape(reader, 2, code);
    if (*at == 'u' || *at == 'U') return read_hex_escape(reader, *at == 'u' ? 4 : 8, code);
    if (!is_alnum(*at)) return VALIANT_OK;
    const char *letter = strchr(c_like ? letters : letters + 2, *at);
    *code = letter ? (uint32_t)values[letter - letters] : 0;
    if (letter || (*at == '0' && !is_digit(at[1]))) return VALIANT_OK;
    return reader_error(reader, at - 1, "'\\%c' is no escape; a backslash itself is '\\\\'", *at);
}

static Status read_char(Reader *reader, Escapes escapes, uint32_t *code) {
    if (uses_backslash(escapes) && reader_accept(reader, "\\"))
        return read_escape(reader, escapes, code);
    if ((escapes == ESCAPES_W3C || escapes == ESCAPES_MIXED) && starts_with(reader->at, "#x") &&
        digit_value(reader->at[2]) < 16) {
        reader->at += 2;
        return read_code(reader, 16, SIZE_MAX, code);
    }
    reader->at = next_char(reader->at, code);
    return VALIANT_OK;
}

/* ---- Strings -------------------------------------------------------------------------------- */

/* NLTK, and most who write `'3\/4'`, would keep that backslash. */
static Status warn_of_idle_escape(Reader *reader, const char *at) {
    if (*at != '\\' || is_alnum(at[1]) || at[1] == '\\' || quote_at(at + 1)) return VALIANT_OK;
    return reader_warn(reader, at, "this backslash is dropped, as an escape; write two to keep it");
}

/* *numeric tells whether all characters past ASCII were written as `\xNN`, and so may be bytes. */
static Status decode_string(Reader *reader, Escapes escapes, bool *numeric) {
    const char *end = closing_quote(reader->at, escapes);
    if (!end) return reader_error(reader, reader->at, "this quote is not closed on its line");
    reader->at = char_span(reader->at).end;
    reader->scratch.size = 0;
    if (end == reader->at + 1 || !span_has((Span){reader->at, end}, '\\')) {
        buffer_add(&reader->scratch, reader->at, (size_t)(end - reader->at));
        reader->at = end;
    }
    size_t wide = 0;
    size_t bytes = 0;
    while (reader->at < end) {
        const char *at = reader->at;
        uint32_t code = 0;
        TRY(read_char(reader, escapes, &code));
        TRY(check_char(reader, at, code));
        if (escapes == ESCAPES_PLAIN) TRY(warn_of_idle_escape(reader, at));
        buffer_add_char(&reader->scratch, code);
        wide += code >= 0x80;
        bytes += code >= 0x80 && code <= 0xFF && starts_with(at, "\\x");
    }
    reader->at = char_span(end).end;
    *numeric = bytes > 0 && bytes == wide;
    return reader->scratch.status;
}

Status read_string(Reader *reader, Escapes escapes) {
    bool numeric = false;
    return decode_string(reader, escapes, &numeric);
}

/* Nobody writes two empty strings in a row, but Wirth and Pascal double a quote within quotes. */
static Status read_doubled_quote(Reader *reader, Expr **expr) {
    const char *at = reader->at;
    reader->at += 4;
    TRY(reader_warn(reader, at, "these four quotes are read as a string of one"));
    return reader_terminal(reader, (Span){at, at + 1}, expr);
}

Status read_text(Reader *reader, Escapes escapes, Expr **expr) {
    if (starts_with(reader->at, "''''") || starts_with(reader->at, "\"\"\"\""))
        return read_doubled_quote(reader, expr);

    uint32_t offset = offset_of(reader, reader->at);
    bool numeric = false;
    TRY(decode_string(reader, escapes, &numeric));
    TRY(expr_text(reader->written, offset, scratch_span(reader).start, reader->scratch.size, expr));
    (*expr)->text.numeric = numeric;
    return VALIANT_OK;
}

Status make_numbered_char(Reader *reader, const char *at, uint32_t code, Expr **expr) {
    if (is_surrogate(code)) return make_range(reader, at, (Range){code, code}, expr);
    TRY(check_code(reader, at, code));
    char bytes[MAX_UTF8];
    TRY(expr_text(reader->written, offset_of(reader, at), bytes, utf8_encode(code, bytes), expr));
    (*expr)->text.numeric = code <= 0xFF;
    return VALIANT_OK;
}

/* ---- Classes -------------------------------------------------------------------------------- */

/* A range may run past the last character, as `%x80-FFFFFFFF` does. */
static Status add_range(Reader *reader, const char *at, Range range) {
    TRY(check_code(reader, at, range.first));
    if (range.first > range.last)
        return reader_error(reader, at, "this range runs backwards; put its lower end first");
    if (range.last > MAX_CODE_POINT) range.last = MAX_CODE_POINT;
    VECTOR_PUSH(reader->context, &reader->ranges, range);
    return reader_tick(reader);
}

Status make_range(Reader *reader, const char *at, Range range, Expr **expr) {
    reader->ranges.count = 0;
    TRY(add_range(reader, at, range));
    return expr_class(reader->written, offset_of(reader, at), &reader->ranges, false, expr);
}

/* member: char ('-' char)?    A hyphen at either end of the class is itself. */
static Status read_member(Reader *reader, Escapes escapes, const char *end) {
    const char *at = reader->at;
    if (starts_with(at, "[:") && is_letter(at[2]) && end[-1] == ':')
        return reader_error(reader, at, "named classes are not read; list ranges, as in [A-Za-z]");
    Range range = {0};
    TRY(read_char(reader, escapes, &range.first));
    range.last = range.first;
    if (reader->at + 1 < end && reader_accept(reader, "-"))
        TRY(read_char(reader, escapes, &range.last));
    if (range.first > range.last && escapes == ESCAPES_GBNF)
        return reader_warn(reader, at,
                           "this range runs backwards, so it matches nothing; a hyphen itself "
                           "stands last in its class");
    return add_range(reader, at, range);
}

Status read_class(Reader *reader, Escapes escapes, Expr **expr) {
    const char *start = reader->at++;
    const char *end = closing_bracket(start, escapes, SIZE_MAX);
    if (!end) return reader_error(reader, start, "this '[' is not closed on its line");
    bool negated = reader_accept(reader, "^");
    if (start + 1 == end)
        return reader_error(reader, start, "this class is empty; a ']' within a class is %s",
                            escapes == ESCAPES_W3C ? "#x5D" : "\\]");
    if (reader->at == end && escapes == ESCAPES_GBNF)
        TRY(reader_warn(reader, start,
                        "'[^]' is read as any character, but llama.cpp skips it; write '.'"));
    reader->ranges.count = 0;
    while (reader->at < end) TRY(read_member(reader, escapes, end));
    reader->at = end + 1;
    return expr_class(reader->written, offset_of(reader, start), &reader->ranges, negated, expr);
}

/* ---- Counts --------------------------------------------------------------------------------- */

Status read_count(Reader *reader, uint32_t *count) {
    const char *start = reader->at;
    for (uint64_t value = 0; is_digit(*reader->at); reader->at++) {
        value = value * 10 + digit_value(*reader->at);
        if (value > MAX_BOUND)
            return reader_error(reader, start, "this repetition bound is past the limit of %d",
                                MAX_BOUND);
        *count = (uint32_t)value;
    }
    return VALIANT_OK;
}

Status check_bounds(Reader *reader, const char *at, Bounds bounds) {
    if (bounds.min <= bounds.max) return VALIANT_OK;
    return reader_error(reader, at, "this repetition asks for at least %lu but at most %lu",
                        (unsigned long)bounds.min, (unsigned long)bounds.max);
}

bool at_braced_bounds(const char *at) {
    if (*at != '{') return false;
    at = skip_blanks(at + 1);
    if (*at == ',') return is_digit(*skip_blanks(at + 1));
    return is_digit(*at) && *skip_blanks(skip_digits(at)) != '*';
}

Status read_braced_bounds(Reader *reader, Bounds *bounds) {
    const char *start = reader->at;
    reader->at = skip_blanks(start + 1);
    bounds->min = 0;
    TRY(read_count(reader, &bounds->min));
    bounds->max = bounds->min;
    reader->at = skip_blanks(reader->at);
    if (reader_accept(reader, ",")) {
        reader->at = skip_blanks(reader->at);
        bounds->max = UNBOUNDED;
        TRY(read_count(reader, &bounds->max));
        reader->at = skip_blanks(reader->at);
    }
    if (!reader_accept(reader, "}")) return reader_unexpected(reader, ", expected '}'");
    return check_bounds(reader, start, *bounds);
}
