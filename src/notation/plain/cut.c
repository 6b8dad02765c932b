/* Cuts each rule into its alternatives, and rids them of comments. */
#include "notation/plain/plain.h"

typedef struct {
    Plain *plain;
    const Definition *definition;
    const char *end;
    const char *start;    /* of the alternative at hand */
    const char *last;     /* the end of its last symbol; NULL if it has none */
    size_t depth;         /* of groups */
    uint64_t parentheses; /* for plain_at_bare_group */
    size_t count;         /* of the alternatives so far */
} Cutter;

static Status finish_alternative(Cutter *cutter, const char *at) {
    Plain *plain = cutter->plain;
    Reader *reader = plain->reader;
    Span text = cutter->last ? (Span){skip_space(cutter->start), cutter->last}
                             : (Span){cutter->start, cutter->start};
    uint32_t start = offset_of(reader, text.start);
    uint32_t place = cutter->count++ ? start : cutter->definition->place;
    VECTOR_PUSH(reader->context, &plain->alternatives, offsets_from(plain, text));
    TRY(written_add_rule(plain->written, cutter->definition->name, place, start, NULL));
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
    if (cutter->count > 0 && !cutter->last && plain->style == STYLE_QUOTED &&
        (at[-1] == '|' || starts_line(plain->reader->text, at)))
        TRY(reader_warn(plain->reader, at,
                        "nothing stands between two bars, so an alternative is the empty word; "
                        "write '\xCE\xB5' there, or drop one"));
    if (cutter->count == 0 && !cutter->last && starts_line(plain->reader->text, at) &&
        span_has((Span){at + 1, cutter->end}, '|'))
        TRY(reader_warn(plain->reader, at,
                        "nothing stands before this '|', so the first alternative is the empty "
                        "word; write '\xCE\xB5' there, or drop the '|'"));
    return finish_alternative(cutter, at);
}

static size_t indent_of(const Plain *plain, const char *at) {
    enum { TAB_WIDTH = 8 };
    size_t indent = 0;
    for (; at > plain->reader->text && !is_line_end(at[-1]) && indent < LOOKAHEAD; at--)
        indent = is_one_of(at[-1], " \t") ? indent + (at[-1] == ' ' ? 1 : TAB_WIDTH) : 0;
    return indent;
}

/* A line continues its rule if it starts with a bar, if a parenthesis is open, or if it is indented
 * and the line above ends in an arrow or bar. Otherwise terminators.c decides. */
static Status cross_line_end(Cutter *cutter, const char **at) {
    Plain *plain = cutter->plain;
    const char *line = *at = skip_space(*at);
    if (line >= cutter->end || *line == '|' || cutter->depth > 0) return VALIANT_OK;
    if (plain_at_semicolon_comment(plain, line)) return VALIANT_OK;
    bool indented = !is_line_end(line[-1]);
    if (indented && !cutter->last) return VALIANT_OK;
    if ((!indented && *line != ';') || (cutter->last && cutter->last[-1] == ';'))
        return plain_refuse_line(plain, line);
    if (!plain->loose_line) plain->loose_line = line;
    if (!plain->shallow_line &&
        indent_of(plain, line) <= indent_of(plain, plain->reader->text + cutter->definition->place))
        plain->shallow_line = line;
    return VALIANT_OK;
}

/* A last `\` has no line to continue on, and is a symbol. */
static bool at_continuation(const Cutter *cutter, const char *at) {
    return *at == '\\' && cutter->plain->style != STYLE_LITERAL &&
           is_line_end(*skip_blanks(at + 1)) && skip_space(at + 1) < cutter->end;
}

static bool is_after_item(const Cutter *cutter) {
    return cutter->last && !is_one_of(cutter->last[-1], "|([{&~");
}

static const char *skip_bracket(Cutter *cutter, const char *at) {
    if (is_one_of(*at, "([{")) cutter->depth++;
    if (is_one_of(*at, ")]}") && cutter->depth > 0) cutter->depth--;
    return char_span(at).end;
}

/* A string or class that is not closed takes its line; the error comes when it is read. On the way,
 * this notes what the file's brackets and braces show. */
static const char *skip_quoted_symbol(Cutter *cutter, const char *at) {
    Plain *plain = cutter->plain;
    const char *end = plain_skip_regex(plain, at, is_after_item(cutter));
    if (!end) end = plain_skip_prose(at, is_after_item(cutter));
    if (!end) end = skip_quoted_name(plain, at);
    if (end > at) return end;

    if (quote_at(at)) {
        end = closing_quote(at, ESCAPES_PLAIN);
    } else if (*at == '[') {
        BracketSign sign = plain_judge_brackets(plain, at);
        note_brackets(&plain->brackets, sign);
        if (sign == BRACKETS_NAME || sign == BRACKETS_OPTION) return skip_bracket(cutter, at);
        end = closing_bracket(at, ESCAPES_PLAIN, SIZE_MAX);
    } else {
        plain->brackets.options |= *at == '{' && !at_braced_bounds(at);
        return starts_with(at, "%i") ? at + 2 : skip_bracket(cutter, at);
    }
    return end ? char_span(end).end : line_end(at);
}

/* A bracket that is a whole alternative is a terminal even among groups, as `||` is among bars. */
static bool stands_alone(const Cutter *cutter, const char *end) {
    const char *next = skip_space(end);
    return !cutter->last && (next >= cutter->end || (*next == '|' && next > end));
}

static const char *skip_bare_symbol(Cutter *cutter, const char *at) {
    bool has_groups = cutter->plain->brackets.options;
    if (has_groups && !stands_alone(cutter, at + 1) &&
        plain_at_bare_group(at, &cutter->parentheses))
        return skip_bracket(cutter, at);
    if (*at == '|') return at + (cutter->depth == 0 && at[1] == '|' ? 2 : 1);
    do at = char_span(at).end;
    while (!at_space(at) && *at != '|' && !at_continuation(cutter, at) &&
           !(has_groups && is_one_of(*at, "()[]{}")));
    return at;
}

static const char *skip_symbol(Cutter *cutter, const char *at) {
    const Plain *plain = cutter->plain;
    if (plain->style == STYLE_LITERAL) return skip_nonspace(at);
    const char *end = skip_odd_name(plain, at, cutter->end);
    if (end) return end;
    return (plain->style == STYLE_QUOTED ? skip_quoted_symbol : skip_bare_symbol)(cutter, at);
}

static bool at_bar(const Cutter *cutter, const char *at) {
    Style style = cutter->plain->style;
    if (*at != '|' || cutter->depth > 0 || style == STYLE_LITERAL) return false;
    if (cutter->plain->bars_start_lines) return starts_line(cutter->plain->reader->text, at);
    return !(style == STYLE_BARE && at[1] == '|' && after_space(at) &&
             stands_alone(cutter, at + 2));
}

/* Deals with whatever starts at *at, which is no blank, and steps over it. */
static Status cut_step(Cutter *cutter, const char **at) {
    Plain *plain = cutter->plain;
    const char *start = *at;
    const char *comment_end = NULL;
    if (is_line_end(*start)) return cross_line_end(cutter, at);
    if (at_bar(cutter, start)) {
        ++*at;
        return cut_at_bar(cutter, start);
    }
    if (is_one_of(*start, "#/;("))
        TRY(plain_find_comment(plain, start, cutter->last, &comment_end));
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
