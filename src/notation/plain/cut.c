/* Cuts each rule into its alternatives, and rids them of comments and terminators. */
#include "notation/plain/plain.h"

typedef struct {
    Plain *plain;
    const Definition *definition;
    const char *end;
    const char *start; /* of the alternative at hand */
    const char *last;  /* the end of its last symbol; NULL if it has none */
    size_t depth;      /* of parentheses, in a quoted file */
    size_t count;      /* of the alternatives so far */
} Cutter;

/* ---- Comments ------------------------------------------------------------------------------- */

/* `# 0.4` at the end of an alternative is kept, until it is known whether all have one. */
static bool at_hash_weight(const char *at) {
    Number number;
    if (*at != '#') return false;
    at = skip_blanks(at + 1);
    Span digits = {at, at + strspn(at, "0123456789.eE+-")};
    at = skip_blanks(digits.end);
    return is_number(digits, &number) && (is_line_end(*at) || *at == '|' || *at == '#');
}

typedef enum {
    REST_PROSE,
    REST_SYMBOLS, /* only names and single characters follow */
    REST_RULE     /* likewise, and then a bar or a weight */
} Rest;

static Rest judge_rest(const Plain *plain, const char *at) {
    enum { MAX_WORDS = 12 };
    for (size_t i = 0; i < MAX_WORDS && !is_line_end(*at); i++) {
        Span word = {at, skip_bracketed(at)};
        if (!word.end) word.end = skip_nonspace(at);
        at = skip_blanks(word.end);
        const char *digit = word.start + strspn(word.start, "[(:");
        if (*word.start == '|' || (is_digit(*digit) && span_has(word, '.') && is_line_end(*at)))
            return REST_RULE;
        if (char_span(word.start).end != word.end && !has_rule(plain, word)) return REST_PROSE;
    }
    return REST_SYMBOLS;
}

/* In a bare file `#` and `//` may be terminals. A comment stands free and has text after it. */
static Status judge_bare_comment(Cutter *cutter, const char *at, bool *comment) {
    Plain *plain = cutter->plain;
    Span mark = {at, at + strspn(at, *at == '#' ? "#" : "/")};
    const char *text = skip_blanks(mark.end);
    if (!after_space(at) || text == mark.end || is_line_end(*text)) return VALIANT_OK;
    Rest rest = judge_rest(plain, text);
    if (rest == REST_RULE) return VALIANT_OK;
    if (!cutter->last && (rest == REST_SYMBOLS || plain->style == STYLE_LITERAL)) return VALIANT_OK;
    *comment = true;
    if (cutter->last && rest == REST_PROSE) return VALIANT_OK;
    return reader_warn(plain->reader, at,
                       "'%.*s' starts a comment here; if it is a terminal, quote the terminals",
                       SHOWN(mark));
}

/* The end of a comment in C's manner that closes on its line, or NULL. */
static const char *skip_block_comment(const char *at) {
    for (size_t i = 2; i < LOOKAHEAD && !is_line_end(at[i]); i++)
        if (starts_with(at + i, "*/")) return at + i + 2;
    return NULL;
}

/* Sets *end if a comment starts here. */
static Status find_comment(Cutter *cutter, const char *at, const char **end) {
    Style style = cutter->plain->style;
    if (starts_with(at, "/*") && style != STYLE_LITERAL &&
        (style == STYLE_QUOTED || after_space(at)))
        *end = skip_block_comment(at);
    if (*at != '#' && !starts_with(at, "//")) return VALIANT_OK;
    if (style == STYLE_QUOTED && plain_skip_regex(cutter->plain, at, cutter->last))
        return VALIANT_OK;
    if (style != STYLE_LITERAL && at_hash_weight(at)) return VALIANT_OK;
    bool comment = false;
    if (style != STYLE_QUOTED)
        TRY(judge_bare_comment(cutter, at, &comment));
    else
        comment = *at == '/' || (*skip_blanks(at + 1) != '|' && !(at[1] == 'x' && is_digit(at[2])));
    if (comment) *end = line_end(at);
    return VALIANT_OK;
}

/* ---- Alternatives --------------------------------------------------------------------------- */

static Status finish_alternative(Cutter *cutter, const char *at) {
    Plain *plain = cutter->plain;
    Reader *reader = plain->reader;
    Span text = cutter->last ? (Span){skip_space(cutter->start), cutter->last}
                             : (Span){cutter->start, cutter->start};
    uint32_t place = cutter->count++ ? offset_of(reader, text.start) : cutter->definition->place;
    VECTOR_PUSH(reader->context, &plain->alternatives, offsets_from(plain, text));
    TRY(written_add_rule(plain->written, cutter->definition->name, place, NULL));
    plain->written->rules.items[plain->written->rules.count - 1].weight =
        cutter->definition->weight;
    cutter->start = at + 1;
    cutter->last = NULL;
    return VALIANT_OK;
}

static Status cut_at_bar(Cutter *cutter, const char *at) {
    Plain *plain = cutter->plain;
    if (plain->style == STYLE_BARE && at[1] == '|' && after_space(at) && at_space(at + 2))
        return reader_error(
            plain->reader, at,
            "is '||' a terminal? If so, quote the terminals; if not, write one bar, "
            "or '| \xCE\xB5 |' for an empty alternative");
    if (cutter->count == 0 && !cutter->last && starts_line(plain->reader->text, at) &&
        span_has((Span){at + 1, cutter->end}, '|'))
        TRY(reader_warn(plain->reader, at,
                        "nothing stands before this '|', so the first alternative is the empty "
                        "word; write '\xCE\xB5' there, or drop the '|'"));
    return finish_alternative(cutter, at);
}

/* A line continues its rule if it starts with a bar, if a parenthesis is open, or if it is indented
 * and the line above ends in an arrow or bar. Otherwise only a terminator can join them. */
static Status cross_line_end(Cutter *cutter, const char **at) {
    Plain *plain = cutter->plain;
    const char *line = *at = skip_space(*at);
    if (line >= cutter->end || *line == '|' || cutter->depth > 0) return VALIANT_OK;
    bool indented = !is_line_end(line[-1]);
    if (indented && !cutter->last) return VALIANT_OK;
    if ((!indented && *line != ';') || (cutter->last && cutter->last[-1] == ';'))
        return plain_refuse_line(plain, line);
    if (!plain->loose_line) plain->loose_line = line;
    return VALIANT_OK;
}

/* A last `\` has no line to continue on, and is a symbol. */
static bool at_continuation(const Cutter *cutter, const char *at) {
    return *at == '\\' && cutter->plain->style != STYLE_LITERAL &&
           is_line_end(*skip_blanks(at + 1)) && skip_space(at + 1) < cutter->end;
}

/* A string or class that is not closed takes its line; the error comes when it is read. */
static const char *skip_quoted_symbol(Cutter *cutter, const char *at) {
    const char *end = plain_skip_regex(cutter->plain, at, cutter->last);
    if (!end) end = skip_quoted_name(cutter->plain, at);
    if (end > at) return end;
    if (quote_at(at) || *at == '[') {
        end = *at == '[' ? closing_bracket(at, ESCAPES_PLAIN, SIZE_MAX)
                         : closing_quote(at, ESCAPES_PLAIN);
        return end ? char_span(end).end : line_end(at);
    }
    if (*at == '(') cutter->depth++;
    if (*at == ')' && cutter->depth > 0) cutter->depth--;
    return starts_with(at, "%i") ? at + 2 : char_span(at).end;
}

static const char *skip_symbol(Cutter *cutter, const char *at) {
    const Plain *plain = cutter->plain;
    if (plain->style == STYLE_LITERAL) return skip_nonspace(at);
    const char *end = skip_odd_name(plain, at, cutter->end);
    if (end) return end;
    if (plain->style == STYLE_QUOTED) return skip_quoted_symbol(cutter, at);
    do at = char_span(at).end;
    while (!at_space(at) && *at != '|' && !at_continuation(cutter, at));
    return at;
}

/* Deals with whatever starts at *at, which is no blank, and steps over it. */
static Status cut_step(Cutter *cutter, const char **at) {
    Plain *plain = cutter->plain;
    const char *start = *at;
    const char *comment_end = NULL;
    if (is_line_end(*start)) return cross_line_end(cutter, at);
    if (*start == '|' && cutter->depth == 0 && plain->style != STYLE_LITERAL) {
        ++*at;
        return cut_at_bar(cutter, start);
    }
    if (*start == '#' || *start == '/') TRY(find_comment(cutter, start, &comment_end));
    if (at_continuation(cutter, start)) comment_end = skip_space(start + 1);
    if (comment_end) plain_blank_out(plain, (Span){start, comment_end});
    *at = comment_end ? comment_end : (cutter->last = skip_symbol(cutter, start));
    return VALIANT_OK;
}

static Status cut_definition(Plain *plain, const Definition *definition) {
    Span body = span_from(plain, definition->body);
    Cutter cutter = {
        .plain = plain, .definition = definition, .start = body.start, .end = body.end};
    for (const char *at = body.start; (at = skip_blanks(at)) < body.end;) {
        TRY(cut_step(&cutter, &at));
        TRY(reader_tick(plain->reader));
    }
    TRY(finish_alternative(&cutter, body.end));
    VECTOR_PUSH(plain->reader->context, &plain->last_alternatives,
                (uint32_t)plain->alternatives.count - 1);
    return VALIANT_OK;
}

/* Some set a bar before every alternative, the first too. */
static Status refuse_leading_bars(Plain *plain) {
    const char *bar = NULL;
    for (size_t i = plain->definitions.count; i-- > 0;) {
        bar = skip_space(span_from(plain, plain->definitions.items[i].body).start);
        if (*bar != '|' || !starts_line(plain->reader->text, bar)) return VALIANT_OK;
    }
    if (plain->definitions.count < 3) return VALIANT_OK;
    return reader_error(plain->reader, bar,
                        "every rule starts with '|'; is its first alternative the empty word? If "
                        "so, write '\xCE\xB5' there; if not, drop that '|'");
}

Status plain_cut_alternatives(Plain *plain) {
    TRY(refuse_leading_bars(plain));
    size_t count = plain->definitions.count;
    VECTOR_RESERVE(plain->reader->context, &plain->written->rules, count);
    VECTOR_RESERVE(plain->reader->context, &plain->alternatives, count);
    VECTOR_RESERVE(plain->reader->context, &plain->last_alternatives, count);
    for (size_t i = 0; i < count; i++) TRY(cut_definition(plain, &plain->definitions.items[i]));
    return VALIANT_OK;
}

/* ---- Terminators ---------------------------------------------------------------------------- */

static bool ends_in(Span text, char c) { return span_size(text) > 0 && text.end[-1] == c; }

/* Every rule must end in it, though the last need not. A `.` that is always a whole alternative is
 * rather a symbol, perhaps the empty word. */
static Status try_terminator(Plain *plain, char terminator, bool *found) {
    size_t count = plain->last_alternatives.count;
    size_t ended = 0;
    bool after_symbol = terminator == ';' || plain->style == STYLE_QUOTED;
    const char *unended = NULL;
    for (size_t i = 0; i < count; i++) {
        Span text = alternative_text(plain, plain->last_alternatives.items[i]);
        ended += ends_in(text, terminator);
        after_symbol |= ends_in(text, terminator) && span_size(text) > 1;
        if (!ends_in(text, terminator) && !unended && (i + 1 < count || plain->loose_line))
            unended = text.end;
    }
    *found = ended > 0 && !unended && after_symbol;
    if (!unended || ended < 2 || 3 * ended < 2 * count) return VALIANT_OK;
    if (plain->style == STYLE_QUOTED)
        return reader_error(plain->reader, unended, "most rules end in '%c', but not this one",
                            terminator);
    return reader_warn(plain->reader, unended,
                       "most rules end in '%c' but not this one, so '%c' is read as a terminal",
                       terminator, terminator);
}

Status plain_drop_terminators(Plain *plain) {
    for (const char *terminator = ";."; *terminator; terminator++) {
        bool found = false;
        TRY(try_terminator(plain, *terminator, &found));
        for (size_t i = 0; found && i < plain->last_alternatives.count; i++) {
            size_t rule = plain->last_alternatives.items[i];
            Span text = alternative_text(plain, rule);
            if (ends_in(text, *terminator)) end_alternative_at(plain, rule, text.end - 1);
        }
        if (found) return VALIANT_OK;
    }
    return plain->loose_line ? plain_refuse_line(plain, plain->loose_line) : VALIANT_OK;
}
