/* Brackets and braces in a bare file. They are terminals, unless the file is a textbook's EBNF,
 * with names in angle brackets and the idiom of a list: `<term> { + <term> }`. There `{ }` repeats,
 * `[ ]` is an option, and `( )` is a group if it holds a bar. A file without that idiom may still
 * repeat single names, as in `{<statement>}*`. */
#include "grammar/decisions.h"
#include "notation/expression.h"
#include "notation/plain/plain.h"

/* The name that ends just before `at`, but for blanks; empty if none does. */
static Span name_before(const Plain *plain, Span text, const char *at) {
    const char *end = span_trim((Span){text.start, at}).end;
    for (const char *start = end; start > text.start && end - start < LOOKAHEAD;) {
        start--;
        bool whole = *start == '<' || start == text.start || is_one_of(start[-1], " \t{,");
        if (whole && has_rule(plain, (Span){start, end})) return (Span){start, end};
    }
    return (Span){end, end};
}

/* The opening brace of `X { ... X }` in a text, or NULL. */
static const char *find_list(const Plain *plain, Span text) {
    const char *opener = NULL;
    for (const char *at = text.start; at < text.end; at++) {
        if (*at == '{') opener = at;
        if (*at != '}' || !opener) continue;
        uint32_t first = find_span(&plain->written->names, name_before(plain, text, opener));
        if (first != NONE &&
            first == find_span(&plain->written->names, name_before(plain, text, at)))
            return opener;
        opener = NULL;
    }
    return NULL;
}

/* An opening bracket or brace that is closed later in the text, or an operator after a name. */
static const char *find_operator(Span text) {
    const char *opener = NULL;
    for (const char *at = text.start; at < text.end; at++) {
        if (!opener && is_one_of(*at, "[{")) opener = at;
        if (opener && is_one_of(*at, "]}")) {
            if (span_size(span_trim((Span){opener + 1, at})) > 1) return opener;
            opener = NULL;
        }
        if (*at == '>' && is_one_of(at[1], "*+?") && at_space(at + 2) && is_alnum(at[-1]))
            return at + 1;
    }
    return NULL;
}

const char *skip_repeated_name(const Plain *plain, Span text) {
    if (*text.start != '{' || span_size(text) < 2) return NULL;
    const char *end = skip_angled(plain, (Span){text.start + 1, text.end});
    return end && end + 2 <= text.end && *end == '}' && is_one_of(end[1], "*+?") ? end + 2 : NULL;
}

static bool has_repeated_name(const Plain *plain, Span text) {
    for (; plain->bracketed_names && text.start < text.end; text.start++)
        if (skip_repeated_name(plain, text)) return true;
    return false;
}

/* A file that gives each alternative a line, and has the operator `||`, means its few other bars as
 * operators too. */
static Status decide_bars(Plain *plain) {
    enum { LEADING_PER_OTHER = 5 };
    const char *text = plain->reader->text;
    const char *doubled = strstr(text, "> || <");
    size_t leading = 0;
    size_t others = 0;
    for (const char *at = text; doubled && (at = strchr(at, '|')) != NULL; at += strspn(at, "|"))
        ++*(starts_line(text, at) ? &leading : &others);
    if (!doubled || leading < LEADING_PER_OTHER * others) return VALIANT_OK;

    plain->bars_start_lines = true;
    TRY(reader_warn(plain->reader, doubled + 2,
                    "in this file only a '|' that starts a line parts alternatives; others are "
                    "read as terminals"));
    return written_decide(plain->written, "bars", "a '|' within a line is a terminal");
}

Status plain_decide_groups(Plain *plain) {
    const char *list = NULL;
    const char *suspect = NULL;
    if (plain->style != STYLE_BARE) return VALIANT_OK;
    bool is_bnf = plain->bracketed_names || strstr(plain->reader->text, "::=");
    for (size_t i = 0; i < plain->definitions.count && !list; i++) {
        Span body = span_from(plain, plain->definitions.items[i].body);
        if (span_has(body, '{')) list = find_list(plain, body);
        if (!suspect && is_bnf) suspect = find_operator(body);
        plain->repeats_names |= has_repeated_name(plain, body);
        TRY(reader_tick(plain->reader));
    }

    plain->brackets.options = list && plain->bracketed_names;
    if (plain->brackets.options) {
        TRY(reader_warn(plain->reader, list,
                        "in this file '{ }' is read as a repetition and '[ ]' as an option; if any "
                        "is a terminal, quote the terminals"));
        return written_decide(plain->written, "brackets", OPTION_BRACKETS);
    }
    if (plain->bracketed_names) TRY(decide_bars(plain));
    if (plain->repeats_names)
        return written_decide(plain->written, "brackets",
                              "{<x>}*, {<x>}+ and {<x>}? repeat; other brackets are terminals");
    if (!list && !suspect) return VALIANT_OK;
    return reader_warn(plain->reader, list ? list : suspect,
                       "'%c' is read as a terminal; to make it an operator, quote the terminals",
                       *(list ? list : suspect));
}

static bool holds_bar(const char *opener) {
    size_t depth = 0;
    bool has_bar = false;
    for (size_t i = 0; i < LOOKAHEAD && !is_line_end(opener[i]); i++) {
        depth += opener[i] == '(';
        has_bar |= opener[i] == '|' && depth == 1;
        if (opener[i] == ')' && --depth == 0) return has_bar && *skip_blanks(opener + 1) != '|';
    }
    return false;
}

bool plain_at_bare_group(const char *at, uint64_t *parentheses) {
    if (!is_one_of(*at, "()")) return is_one_of(*at, "[]{}");
    if (*at == '(') *parentheses = *parentheses << 1U | holds_bar(at);
    bool is_group = *parentheses & 1U;
    if (*at == ')') *parentheses >>= 1U;
    return is_group;
}

/* ---- Reading -------------------------------------------------------------------------------- */

typedef struct {
    Plain *plain;
    Span alternative;
    uint64_t parentheses;
} Lexer;

static Status next_lexeme(void *state, Lexeme *lexeme) {
    Lexer *lexer = state;
    Reader *reader = lexer->plain->reader;
    const char *limit = lexer->alternative.end;
    const char *start = reader->at < limit ? skip_space(reader->at) : limit;
    lexeme->at = reader->at = start;
    if (start >= limit) return VALIANT_OK;
    bool after_closer = start > lexer->alternative.start && is_one_of(start[-1], "]}");
    if (after_closer && at_space(start + 1) && accept_operator(reader, "*+?", lexeme))
        return VALIANT_OK;
    if (*start == '|' || plain_at_bare_group(start, &lexer->parentheses)) {
        accept_operator(reader, "|()[]{}", lexeme);
        return VALIANT_OK;
    }

    const char *end = start;
    do {
        const char *name_end = skip_angled(lexer->plain, (Span){end, limit});
        end = name_end ? name_end : char_span(end).end;
    } while (end < limit && !at_space(end) && !is_one_of(*end, "|()[]{}") &&
             !is_one_of(end[-1], "()"));
    reader->at = end;
    lexeme->kind = LEX_ATOM;
    return plain_read_symbols(lexer->plain, (Span){start, end}, &lexeme->atom);
}

Status plain_read_groups(Plain *plain, Span text, Expr **body) {
    Lexer lexer = {plain, text, 0};
    plain->reader->at = text.start;
    return parse_expression(plain->reader, &(Syntax){.next = next_lexeme, .lexer = &lexer}, body);
}
