/* The parts of a regular expression that match one character. Each adds to the reader's ranges. */
#include "grammar/unicode/unicode.h"
#include "notation/regex/pattern.h"

/* `code` is NONE after a whole class, such as `\d`, which is added at once. */
typedef struct {
    uint32_t code;
    bool numeric; /* written as `\xNN`, and so a byte in `bytes` mode */
} Member;

static Status add_range(Pattern *pattern, uint32_t first, uint32_t last) {
    VECTOR_PUSH(pattern->reader->context, &pattern->reader->ranges, (Range){first, last});
    return reader_tick(pattern->reader);
}

/* `ends` has the two ends of each range, in order. */
static Status add_ascii_class(Pattern *pattern, const char *ends, bool negated) {
    uint32_t next = 0;
    for (; *ends; ends += 2) {
        uint32_t first = (uint32_t)ends[0];
        uint32_t last = (uint32_t)ends[1];
        TRY(negated ? add_range(pattern, next, first - 1) : add_range(pattern, first, last));
        next = last + 1;
    }
    return negated ? add_range(pattern, next, MAX_CODE_POINT) : VALIANT_OK;
}

/* After `\p`: `{Name}`, `{^Name}` or one letter. */
static Status read_property(Pattern *pattern, bool negated) {
    Reader *reader = pattern->reader;
    const char *at = reader->at - 2;
    Span name = {reader->at, reader->at + (reader->at < pattern->end && is_letter(*reader->at))};
    bool braced = pattern_accept(pattern, "{");
    if (braced) {
        negated ^= pattern_accept(pattern, "^");
        name = (Span){reader->at, memchr(reader->at, '}', (size_t)(pattern->end - reader->at))};
        if (!name.end) return reader_error(reader, at + 2, "this '{' is not closed");
    }
    reader->at = name.end + braced;

    bool known = false;
    TRY(unicode_add_property(reader->context, name.start, span_size(name), negated, &reader->ranges,
                             &known));
    if (known) return VALIANT_OK;
    return reader_error(
        reader, at, "'%.*s' is no Unicode category, script, block or binary property", SHOWN(name));
}

/* After `\x`, `\u` or `\U`: some digits, or any number of them in braces. */
static Status read_hex(Pattern *pattern, size_t digits, uint32_t *code) {
    Reader *reader = pattern->reader;
    const char *first = reader->at;
    bool braced = pattern_accept(pattern, "{");
    TRY(read_code(reader, 16, braced ? SIZE_MAX : digits, code));
    if (braced ? pattern_accept(pattern, "}") : reader->at == first + digits) return VALIANT_OK;
    return reader_error(reader, first - 2, "'\\%c' takes %u hexadecimal digits, or some in braces",
                        first[-1], (unsigned)digits);
}

/* JavaScript and Java write a character past U+FFFF as its two halves in UTF-16. */
static Status read_numbered_char(Pattern *pattern, char letter, Member *member) {
    const char *at = pattern->reader->at - 2;
    TRY(read_hex(pattern, letter == 'x' ? 2 : letter == 'u' ? 4 : 8, &member->code));
    member->numeric = letter == 'x' && member->code <= 0xFF;
    if (member->code > MAX_CODE_POINT) return check_char(pattern->reader, at, member->code);
    if (member->code >> 10 != 0xD800 >> 10) return VALIANT_OK;

    uint32_t low = 0;
    const char *after = pattern->reader->at;
    if (pattern_accept(pattern, "\\u")) TRY(read_hex(pattern, 4, &low));
    if (low >> 10 == 0xDC00 >> 10)
        member->code = 0x10000 + ((member->code & 0x3FF) << 10) + (low & 0x3FF);
    else
        pattern->reader->at = after;
    return VALIANT_OK;
}

static Status refuse_escape(Pattern *pattern, const char *at) {
    char letter = at[1];
    if (letter == '0') return pattern_refuse(pattern, at, "an octal escape");
    if (is_digit(letter) || is_one_of(letter, "gk"))
        return pattern_refuse(pattern, at, "a back-reference");
    if (is_one_of(letter, "bB")) return pattern_refuse(pattern, at, "a word boundary");
    if (is_one_of(letter, "AZzG")) return pattern_refuse(pattern, at, "an anchor");
    return reader_error(pattern->reader, at,
                        "the escape '\\%c' is not supported in a regular expression", letter);
}

static Status read_escape(Pattern *pattern, bool in_class, Member *member) {
    static const char controls[] = "a\ae\x1B"
                                   "f\fn\nr\rt\tv\v";
    Reader *reader = pattern->reader;
    const char *at = reader->at;
    char letter = at[1];
    reader->at = next_char(at + 1, &member->code);
    if (!is_alnum(letter)) return VALIANT_OK;

    if (is_one_of(letter, "xuU")) return read_numbered_char(pattern, letter, member);
    if (is_one_of(letter, controls))
        member->code = (uint32_t)strchr(controls, letter)[1];
    else if (letter == 'b' && in_class)
        member->code = '\b';
    else if (letter == '0' && !is_digit(at[2]))
        member->code = 0;
    else
        member->code = NONE;
    if (member->code != NONE) return VALIANT_OK;

    switch (to_lower(letter)) {
    case 'd': return add_ascii_class(pattern, "09", is_upper(letter));
    case 'w': return add_ascii_class(pattern, "09AZ__az", is_upper(letter));
    case 's': return add_ascii_class(pattern, "\t\r  ", is_upper(letter));
    case 'p': return read_property(pattern, is_upper(letter));
    default: return refuse_escape(pattern, at);
    }
}

static Status read_member(Pattern *pattern, bool in_class, Member *member) {
    *member = (Member){0};
    if (pattern_at(pattern, "\\")) return read_escape(pattern, in_class, member);
    pattern->reader->at = next_char(pattern->reader->at, &member->code);
    return VALIANT_OK;
}

/* The end of `[:name:]`, or NULL. */
static const char *skip_posix_class(const Pattern *pattern) {
    const char *at = pattern->reader->at;
    if (!pattern_at(pattern, "[:")) return NULL;
    at = skip_word(at + 2 + (at[2] == '^'), "");
    return starts_with(at, ":]") ? at + 2 : NULL;
}

static Status read_posix_class(Pattern *pattern, const char *end) {
    static const struct {
        const char *name, *ends;
    } classes[] = {{"alnum", "09AZaz"}, {"alpha", "AZaz"},     {"blank", "\t\t  "},
                   {"digit", "09"},     {"graph", "!~"},       {"lower", "az"},
                   {"print", " ~"},     {"punct", "!/:@[`{~"}, {"space", "\t\r  "},
                   {"upper", "AZ"},     {"word", "09AZ__az"},  {"xdigit", "09AFaf"}};
    const char *at = pattern->reader->at;
    bool negated = at[2] == '^';
    Span name = {at + 2 + negated, end - 2};
    pattern->reader->at = end;

    for (size_t i = 0; i < COUNT_OF(classes); i++)
        if (span_is(name, classes[i].name))
            return add_ascii_class(pattern, classes[i].ends, negated);
    return reader_error(pattern->reader, at, "the class '[:%.*s:]' is not supported", SHOWN(name));
}

/* item: posix_class | member ('-' member)?    Beside a whole class or an end, `-` is itself. */
static Status read_class_item(Pattern *pattern) {
    const char *at = pattern->reader->at;
    const char *posix_end = skip_posix_class(pattern);
    if (posix_end) return read_posix_class(pattern, posix_end);
    if (pattern_at(pattern, "&&[") || pattern_at(pattern, "--["))
        return pattern_refuse(pattern, at, "an operation on classes");

    Member first;
    TRY(read_member(pattern, true, &first));
    if (first.code == NONE) return VALIANT_OK;
    const char *after = pattern->reader->at;
    if (after + 1 >= pattern->end || *after != '-' || after[1] == ']' || starts_with(after, "--["))
        return add_range(pattern, first.code, first.code);

    Member last;
    pattern->reader->at++;
    TRY(read_member(pattern, true, &last));
    if (last.code == NONE)
        return status_or(add_range(pattern, first.code, first.code), add_range(pattern, '-', '-'));
    if (first.code <= last.code) return add_range(pattern, first.code, last.code);
    return reader_error(pattern->reader, at, "this range runs backwards; put its lower end first");
}

/* class: '[' '^'? item+ ']'    A `]` that comes first is itself, unless no other follows: `[^]` is
 * JavaScript's any character. */
static Status read_bracketed(Pattern *pattern, bool *negated) {
    Reader *reader = pattern->reader;
    const char *open = reader->at++;
    *negated = pattern_accept(pattern, "^");
    if (pattern_at(pattern, "]") &&
        memchr(reader->at + 1, ']', (size_t)(pattern->end - reader->at - 1)))
        TRY(read_class_item(pattern));

    while (!pattern_accept(pattern, "]")) {
        if (reader->at >= pattern->end) return reader_error(reader, open, "this '[' is not closed");
        TRY(read_class_item(pattern));
    }
    return VALIANT_OK;
}

static Status make_char(Pattern *pattern, const char *at, Member member, Expr **expr) {
    char bytes[MAX_UTF8];
    TRY(check_char(pattern->reader, at, member.code));
    TRY(expr_text(pattern->reader->written, pattern->offset, bytes, utf8_encode(member.code, bytes),
                  expr));
    (*expr)->text.numeric = member.numeric;
    return VALIANT_OK;
}

Status pattern_read_char(Pattern *pattern, Expr **expr) {
    Reader *reader = pattern->reader;
    const char *at = reader->at;
    bool any_case = pattern->flags.any_case;
    bool negated = false;
    reader->ranges.count = 0;

    if (pattern_accept(pattern, ".")) {
        TRY(add_ascii_class(pattern, pattern->flags.dot_all ? "" : "\n\n\r\r", true));
        any_case = false;
    } else if (*at == '[') {
        TRY(read_bracketed(pattern, &negated));
    } else {
        Member member;
        TRY(read_member(pattern, false, &member));
        if (member.code == NONE)
            any_case &= to_lower(at[1]) == 'p'; /* `\W` holds the Kelvin sign, but not `k` */
        else if (any_case && unicode_next_case(member.code) != member.code)
            TRY(add_range(pattern, member.code, member.code));
        else
            return make_char(pattern, at, member, expr);
    }

    if (any_case) TRY(unicode_add_other_cases(reader->context, &reader->ranges));
    return expr_class(reader->written, pattern->offset, &reader->ranges, negated, expr);
}
