/* ANTLR's strings and sets. */
#include "grammar/unicode/unicode.h"
#include "notation/antlr/antlr.h"

enum { FIRST_HIGH_SURROGATE = 0xD800, FIRST_LOW_SURROGATE = 0xDC00, LAST_SURROGATE = 0xDFFF };

/* ---- Escapes -------------------------------------------------------------------------------- */

/* `\u0041` or `\u{41}`, where *at is the backslash. */
static Status read_numbered(Reader *reader, const char **at, uint32_t *code) {
    const char *start = *at;
    bool braced = start[2] == '{';
    const char *digits = start + 2 + braced;
    const char *end = digits;
    for (*code = 0; digit_value(*end) < 16 && (braced || end < digits + 4); end++)
        if (*code <= MAX_CODE_POINT) *code = *code * 16 + digit_value(*end);

    if (braced ? *end != '}' || end == digits : end != digits + 4)
        return reader_error(reader, start, "write this escape as \\u0041 or as \\u{41}");
    if (*code > MAX_CODE_POINT)
        return reader_error(reader, start, "this is past the last character, U+10FFFF");
    *at = end + braced;
    return VALIANT_OK;
}

/* One character, escaped or not. `marks` is the punctuation that ANTLR lets be escaped here. */
static Status read_char(Reader *reader, const char **at, const char *marks, uint32_t *code) {
    static const char letters[] = "nrtbf";
    static const char controls[] = "\n\r\t\b\f";
    const char *start = *at;
    if (*start != '\\') {
        *at = next_char(start, code);
        return VALIANT_OK;
    }
    if (start[1] == 'u') return read_numbered(reader, at, code);

    *at = next_char(start + 1, code);
    if (is_one_of(start[1], letters)) {
        *code = (uint32_t)controls[strchr(letters, start[1]) - letters];
    } else if (at_word_char(start + 1)) {
        return reader_error(reader, start, "ANTLR has no escape '%.*s'",
                            SHOWN(((Span){start, *at})));
    } else if (!is_one_of(start[1], marks)) {
        return reader_warn(reader, start, "ANTLR has no escape '%.*s' here; the '\\' is ignored",
                           SHOWN(((Span){start, *at})));
    }
    return VALIANT_OK;
}

/* ---- Strings -------------------------------------------------------------------------------- */

static bool is_surrogate_code(uint32_t code) {
    return code >= FIRST_HIGH_SURROGATE && code <= LAST_SURROGATE;
}

/* In a string, two surrogates spell one character, as they do in Java. */
static Status read_string_char(Reader *reader, const char **at, uint32_t *code) {
    TRY(read_char(reader, at, "\\'", code));
    if (*code < FIRST_HIGH_SURROGATE || *code >= FIRST_LOW_SURROGATE || !starts_with(*at, "\\u"))
        return VALIANT_OK;

    const char *next = *at;
    uint32_t low = 0;
    TRY(read_numbered(reader, &next, &low));
    if (low < FIRST_LOW_SURROGATE || low > LAST_SURROGATE) return VALIANT_OK;
    *code = 0x10000 + ((*code - FIRST_HIGH_SURROGATE) << 10) + (low - FIRST_LOW_SURROGATE);
    *at = next;
    return VALIANT_OK;
}

static Status refuse_if_empty(AntlrFile *file) {
    if (span_size(file->text) > 2) return VALIANT_OK;
    return reader_error(file->reader, file->text.start, "a %s cannot be empty",
                        file->piece == PIECE_STRING ? "string" : "set");
}

Status antlr_string(AntlrFile *file, Expr **expr) {
    Reader *reader = file->reader;
    size_t offset = offset_of(reader, file->text.start);
    bool possible = true;
    TRY(refuse_if_empty(file));

    reader->scratch.size = 0;
    for (const char *at = file->text.start + 1; at < file->text.end - 1;) {
        uint32_t code = 0;
        TRY(read_string_char(reader, &at, &code));
        possible &= !is_surrogate_code(code);
        if (possible) buffer_add_char(&reader->scratch, code);
    }
    TRY(reader->scratch.status);

    if (!possible) return reader_nothing(reader, file->text.start, expr);
    return expr_text(reader->written, offset, reader->scratch.text, reader->scratch.size, expr);
}

Status antlr_character(AntlrFile *file, uint32_t *code) {
    if (file->piece != PIECE_STRING) return antlr_unexpected(file, "a character in quotes");
    TRY(refuse_if_empty(file));
    const char *at = file->text.start + 1;
    TRY(read_string_char(file->reader, &at, code));
    if (at == file->text.end - 1) return VALIANT_OK;
    return reader_error(file->reader, file->text.start,
                        "a range or a '~' takes single characters, and %.*s has several",
                        SHOWN(file->text));
}

/* ---- Case ----------------------------------------------------------------------------------- */

static bool is_other_case(uint32_t code, uint32_t other) {
    for (uint32_t next = unicode_next_case(code); next != code; next = unicode_next_case(next))
        if (next == other) return (code < 0x80) == (other < 0x80);
    return false;
}

/* ANTLR changes the case of a range's two ends, and adds the result only if it is as long as the
 * range. So [a-z] gains [A-Z], but [\u0080-\uFFFF] gains nothing. */
static Status add_both_cases(Context *context, Ranges *ranges, Range range) {
    VECTOR_PUSH(context, ranges, range);
    for (uint32_t first = unicode_next_case(range.first); first != range.first;
         first = unicode_next_case(first)) {
        Range other = {first, first + (range.last - range.first)};
        if (is_other_case(range.first, other.first) && is_other_case(range.last, other.last))
            VECTOR_PUSH(context, ranges, other);
    }
    return VALIANT_OK;
}

static bool has_case_beyond_ascii(Span text) {
    for (const char *at = text.start; at < text.end;) {
        uint32_t code = 0;
        at = next_char(at, &code);
        if (code >= 0x80 && unicode_next_case(code) != code) return true;
    }
    return false;
}

static Status spell_in_classes(Reader *reader, Span text, size_t offset, Expr **pattern) {
    ExprList classes = {0};
    for (const char *at = text.start; at < text.end;) {
        uint32_t code = 0;
        at = next_char(at, &code);
        reader->ranges.count = 0;
        TRY(add_both_cases(reader->context, &reader->ranges, (Range){code, code}));
        TRY(expr_class(reader->written, offset, &reader->ranges, false, pattern));
        expr_list_add(&classes, *pattern);
    }
    return expr_join(reader->written, EXPR_SEQUENCE, offset, classes, pattern);
}

Status antlr_text_pattern(Reader *reader, const Expr *text, bool any_case, Expr **pattern) {
    assert(text->kind == EXPR_TEXT);
    Span bytes = {text->text.bytes, text->text.bytes + text->text.size};
    if (any_case && has_case_beyond_ascii(bytes))
        return spell_in_classes(reader, bytes, text->offset, pattern);

    TRY(expr_make(reader->written, EXPR_TEXT, text->offset, NULL, pattern));
    (*pattern)->text = text->text;
    for (const char *at = bytes.start; any_case && at < bytes.end; at++)
        (*pattern)->text.any_case |= is_letter(*at);
    return VALIANT_OK;
}

/* ---- Sets ----------------------------------------------------------------------------------- */

Status antlr_add_range(AntlrFile *file, const char *at, Range range) {
    Reader *reader = file->reader;
    if (range.first > range.last) return reader_error(reader, at, "this range runs backwards");
    if (file->rule_any_case) return add_both_cases(reader->context, &reader->ranges, range);
    VECTOR_PUSH(reader->context, &reader->ranges, range);
    return VALIANT_OK;
}

static bool at_property(const char *at) { return starts_with(at, "\\p") || starts_with(at, "\\P"); }

/* A `-` that is last in its set is an ordinary character. */
static bool at_range_mark(const AntlrFile *file, const char *at) {
    return *at == '-' && at + 2 < file->text.end;
}

static Status refuse_property_in_range(Reader *reader, const char *at) {
    return reader_error(reader, at, "a Unicode property cannot be an end of a range");
}

/* `\p{Name}` or `\P{Name}` */
static Status add_property(AntlrFile *file, const char **at) {
    Reader *reader = file->reader;
    const char *start = *at;
    const char *end = memchr(start, '}', (size_t)(file->text.end - start));
    if (start[2] != '{' || !end)
        return reader_error(reader, start, "write a Unicode property as \\p{Name}");

    Span name = {start + 3, end};
    bool known = false;
    TRY(unicode_add_property(reader->context, name.start, span_size(name), start[1] == 'P',
                             &reader->ranges, &known));
    if (!known)
        return reader_error(reader, start, "there is no Unicode property '%.*s'", SHOWN(name));
    *at = end + 1;
    return at_range_mark(file, *at) ? refuse_property_in_range(reader, start) : VALIANT_OK;
}

/* `a` or `a-z` */
static Status add_member(AntlrFile *file, const char **at) {
    static const char marks[] = "\\]-";
    const char *start = *at;
    Range range = {0};
    TRY(read_char(file->reader, at, marks, &range.first));
    range.last = range.first;
    if (at_range_mark(file, *at)) {
        if (at_property(++*at)) return refuse_property_in_range(file->reader, *at);
        TRY(read_char(file->reader, at, marks, &range.last));
    }
    return antlr_add_range(file, start, range);
}

Status antlr_add_set(AntlrFile *file) {
    TRY(refuse_if_empty(file));
    for (const char *at = file->text.start + 1; at < file->text.end - 1;) {
        TRY(at_property(at) ? add_property(file, &at) : add_member(file, &at));
        TRY(reader_tick(file->reader));
    }
    return VALIANT_OK;
}
