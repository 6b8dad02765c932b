/* The structure of a regular expression: choices, sequences, groups and repetitions. */
#include "notation/regex/regex.h"

#include "notation/regex/pattern.h"

static Status parse_choice(Pattern *pattern, Expr **expr);

static Status set_flag(Pattern *pattern, const char *letter, bool on) {
    if (*letter == 'i') pattern->flags.any_case = on;
    if (*letter == 's') pattern->flags.dot_all = on;
    if (is_one_of(*letter, "isu")) return VALIANT_OK; /* `u`, for Unicode, always holds */
    return reader_error(pattern->reader, letter,
                        "the flag '%c' is not supported in a regular expression; 'i' and 's' are",
                        *letter);
}

/* The `i-s` of `(?i-s)` or `(?i-s:...)`. */
static Status parse_inline_flags(Pattern *pattern) {
    Reader *reader = pattern->reader;
    for (bool on = true; reader->at < pattern->end; reader->at++) {
        if (*reader->at == '-')
            on = false;
        else if (is_letter(*reader->at))
            TRY(set_flag(pattern, reader->at, on));
        else
            break;
    }
    return VALIANT_OK;
}

static const char *unsupported_group(const Pattern *pattern) {
    static const struct {
        const char *opener, *feature;
    } groups[] = {{"(?=", "look-ahead, a kind of look-around,"},
                  {"(?!", "look-ahead, a kind of look-around,"},
                  {"(?<=", "look-behind, a kind of look-around,"},
                  {"(?<!", "look-behind, a kind of look-around,"},
                  {"(?P=", "a back-reference"},
                  {"(?>", "an atomic group"},
                  {"(?(", "a conditional group"},
                  {"(?#", "a comment"},
                  {"(?R", "recursion"},
                  {"(?&", "recursion"},
                  {"(?P>", "recursion"}};
    for (size_t i = 0; i < COUNT_OF(groups); i++)
        if (pattern_at(pattern, groups[i].opener)) return groups[i].feature;
    return NULL;
}

/* opener: '(' | '(?' 'P'? '<' name '>' | '(?' flags ':'    Stops at the `)` of `(?flags)`. */
static Status parse_opener(Pattern *pattern, bool *flags_only) {
    Reader *reader = pattern->reader;
    const char *open = reader->at;
    const char *feature = unsupported_group(pattern);
    if (feature) return pattern_refuse(pattern, open, feature);

    reader->at++;
    if (!pattern_accept(pattern, "?")) return VALIANT_OK;
    if (pattern_accept(pattern, "<") || pattern_accept(pattern, "P<")) {
        reader->at = skip_word(reader->at, "");
        if (pattern_accept(pattern, ">")) return VALIANT_OK;
    } else {
        TRY(parse_inline_flags(pattern));
        *flags_only = pattern_at(pattern, ")");
        if (*flags_only || pattern_accept(pattern, ":")) return VALIANT_OK;
    }
    return pattern_refuse(pattern, open, "this kind of group");
}

/* group: opener choice ')'    `(?flags)` holds up to the end of the group around it. */
static Status parse_group(Pattern *pattern, Expr **expr) {
    const char *open = pattern->reader->at;
    RegexFlags outer = pattern->flags;
    bool flags_only = false;
    if (++pattern->depth + pattern->reader->depth > MAX_NESTING)
        return reader_error(pattern->reader, open, "nesting here is past the limit of %d",
                            MAX_NESTING);

    TRY(parse_opener(pattern, &flags_only));
    TRY(parse_choice(pattern, expr));
    if (!pattern_accept(pattern, ")"))
        return reader_error(pattern->reader, open, "this '(' is not closed");

    pattern->depth--;
    if (!flags_only) pattern->flags = outer;
    return VALIANT_OK;
}

/* A brace that starts no count is itself. */
static bool at_quantifier(const Pattern *pattern) {
    const char *at = pattern->reader->at;
    if (at >= pattern->end || *at != '{') return at < pattern->end && is_one_of(*at, "*+?");
    const char *end = skip_digits(at + 1);
    if (*end == ',') end = skip_digits(end + 1);
    return *end == '}' && at_braced_bounds(at);
}

/* quantifier: ('*' | '+' | '?' | '{' bounds '}') '?'? */
static Status parse_quantifier(Pattern *pattern, Expr **expr) {
    Reader *reader = pattern->reader;
    const char *at = reader->at;
    Bounds bounds = {*at == '+', *at == '?' ? 1 : UNBOUNDED};
    if (*at == '{')
        TRY(read_braced_bounds(reader, &bounds));
    else
        reader->at++;

    if (pattern_at(pattern, "+")) return pattern_refuse(pattern, at, "possessive repetition");
    TRY(expr_repeat(reader->written, bounds.min, bounds.max, expr));
    (*expr)->repeat.lazy = pattern_accept(pattern, "?");
    return VALIANT_OK;
}

/* factor: (group | char) quantifier? */
static Status parse_factor(Pattern *pattern, Expr **expr) {
    const char *at = pattern->reader->at;
    if (at_quantifier(pattern))
        return reader_error(pattern->reader, at,
                            "'%c' has nothing before it to repeat; the character itself is '\\%c'",
                            *at, *at);
    TRY(*at == '(' ? parse_group(pattern, expr) : pattern_read_char(pattern, expr));
    return at_quantifier(pattern) ? parse_quantifier(pattern, expr) : VALIANT_OK;
}

static bool at_sequence_end(const Pattern *pattern) {
    return pattern->reader->at >= pattern->end || is_one_of(*pattern->reader->at, "|)");
}

/* Adds the pattern up to `end` to its spelling, in the reader's scratch buffer. That is between
 * slashes whatever the delimiters were, so that it reads back in any place. */
static void spell_up_to(Pattern *pattern, const char *end) {
    Buffer *spelling = &pattern->reader->scratch;
    for (const char *at = pattern->spelt; at < end;) {
        uint32_t code = 0;
        const char *character = *at == '\\' ? at + 1 : at;
        const char *next = next_char(character, &code);
        if (is_control(code)) {
            buffer_format(spelling, "\\u%04X", (unsigned)code);
        } else {
            if (*at == '/' || (spelling->size == 1 && at_blank(at)))
                buffer_add_char(spelling, '\\');
            buffer_add(spelling, at, (size_t)(next - at));
        }
        at = next;
    }
    pattern->spelt = end;
}

/* Patterns are often copied from programs, where `^` and `$` around one make it match a whole
 * text. Here it always does. */
static Status skip_anchor(Pattern *pattern, bool first) {
    const char *at = pattern->reader->at++;
    if (pattern->depth > 0 || (*at == '^' ? !first : !at_sequence_end(pattern)))
        return reader_error(pattern->reader, at,
                            "an anchor is not supported in a regular expression; the character "
                            "itself is '\\%c'",
                            *at);

    spell_up_to(pattern, at);
    pattern->spelt++;
    return reader_warn(pattern->reader, at,
                       "the anchor '%c' is not supported and is ignored, so this matches anywhere "
                       "in a line",
                       *at);
}

/* sequence: '^'? factor* '$'? */
static Status parse_sequence(Pattern *pattern, Expr **expr) {
    ExprList items = {0};
    while (!at_sequence_end(pattern)) {
        TRY(reader_tick(pattern->reader));
        if (is_one_of(*pattern->reader->at, "^$")) {
            TRY(skip_anchor(pattern, !items.first));
            continue;
        }
        TRY(parse_factor(pattern, expr));
        expr_list_add(&items, *expr);
    }
    return expr_join(pattern->reader->written, EXPR_SEQUENCE, pattern->offset, items, expr);
}

/* choice: sequence ('|' sequence)* */
static Status parse_choice(Pattern *pattern, Expr **expr) {
    ExprList alternatives = {0};
    do {
        TRY(parse_sequence(pattern, expr));
        expr_list_add(&alternatives, *expr);
    } while (pattern_accept(pattern, "|"));
    return expr_join(pattern->reader->written, EXPR_CHOICE, pattern->offset, alternatives, expr);
}

static Status parse_regex(Reader *reader, Span text, Span flags, uint32_t offset, Expr **expr) {
    Pattern pattern = {.reader = reader, .spelt = text.start, .end = text.end, .offset = offset};
    for (const char *letter = flags.start; letter < flags.end; letter++)
        TRY(set_flag(&pattern, letter, true));

    Buffer *spelling = &reader->scratch;
    spelling->size = 0;
    buffer_add_char(spelling, '/');
    reader->at = text.start;
    TRY(parse_choice(&pattern, expr));
    if (reader->at < text.end)
        return reader_error(reader, reader->at,
                            "')' closes nothing; the character itself is '\\)'");

    spell_up_to(&pattern, text.end);
    buffer_add_string(spelling, spelling->size > 1 ? "/" : "()/");
    buffer_add(spelling, flags.start, span_size(flags));
    TRY(spelling->status);
    return expr_token(reader->written, spelling->text, spelling->size, expr);
}

Status read_regex(Reader *reader, Expr **expr) {
    Span text;
    Span flags;
    if (!delimit_regex(reader->at, &text, &flags))
        return reader_error(reader, reader->at,
                            "this regular expression is not closed on its line");

    TRY(parse_regex(reader, text, flags, offset_of(reader, reader->at), expr));
    reader->at = flags.end;
    return VALIANT_OK;
}

Status make_regex(Reader *reader, const char *pattern, uint32_t offset, Expr **expr) {
    const char *at = reader->at;
    Status status = parse_regex(reader, span_of(pattern), span_of(""), offset, expr);
    assert(status != VALIANT_BAD_GRAMMAR);
    reader->at = at;
    return status;
}
