/* Does the file quote its terminals? It does if a right side has a whole quoted token, or a class
 * with a range. So does a negated class, any class under `%tokens chars`, or a regular expression.
 * A name with a rule is never a quote. */
#include "notation/plain/plain.h"

/* Not `''`, which is the empty word in any file; nor what lies between two of a treebank's `'s 'd`;
 * nor `" Chars "`, where each quote is a terminal. */
static bool is_quoted_token(const Plain *plain, const char *at, const char *closer) {
    Span inside = {char_span(at).end, closer};
    if (span_size(inside) == 0) return false;
    if (span_has(inside, ' ') && at_word_char(char_span(closer).end)) return false;
    if (!at_blank(inside.start)) return true;
    for (Span word; span_size(word = take_word(&inside)) > 0;)
        if (has_rule(plain, word)) return false;
    return true;
}

/* Whether the inside of `[ ]` can only be a set of characters: no name or weight, and a blank only
 * beside a negation or an escape. */
static bool is_set(const Plain *plain, Span inside) {
    Number number;
    bool may_have_blanks = *inside.start == '^' || span_has(inside, '\\');
    for (Span rest = inside; span_size(rest) > 0; rest.start = char_span(rest.start).end)
        if ((at_blank(rest.start) && !may_have_blanks) || skip_longest_name(plain, rest))
            return false;
    return span_size(inside) > 0 && !is_number(inside, &number);
}

/* Whoever declares the tokens knows this notation, and means a class by any one word. */
BracketSign plain_judge_brackets(const Plain *plain, const char *at) {
    BracketSign sign = judge_brackets(at, &plain->written->names);
    if (sign != BRACKETS_NAME || !plain->declares_tokens) return sign;
    Span inside = {at + 1, closing_bracket(at, ESCAPES_NONE, LOOKAHEAD)};
    return span_has(inside, ' ') ? sign : BRACKETS_WORD;
}

static bool is_class(const Plain *plain, const char *at, bool starts_alternative) {
    const char *end = closing_bracket(at, ESCAPES_PLAIN, LOOKAHEAD);
    if (!end) return false;
    Span inside = {at + 1, end};
    /* `[01]` is no weight. */
    if (skip_digits(inside.start) == end)
        return span_size(inside) > 1 && (starts_alternative || *inside.start == '0');
    bool by_chars = plain->written->tokens > VALIANT_TOKENS_WORDS;
    if (!has_range(inside))
        return (*inside.start == '^' ? span_size(inside) > 1 : by_chars) && is_set(plain, inside);
    if (plain_judge_brackets(plain, at) >= BRACKETS_NAME) return false;
    /* In a glued file, `[E-T]` is five symbols. */
    const char *minus = memchr(inside.start, '-', span_size(inside));
    return plain->declares_tokens || !(has_rule(plain, span_trim((Span){inside.start, minus})) &&
                                       has_rule(plain, span_trim((Span){minus + 1, end})));
}

/* In a bare file `/a/` may be a phoneme, and `/F*T/` five symbols. */
static bool is_regex(const Plain *plain, const char *at) {
    const char *end = plain_skip_regex(plain, at, false);
    if (!end || !(at_space(end) || is_one_of(*end, "|);*+?"))) return false;
    if (*at == 'r') return true;

    bool has_marks = plain->has_lexer || end[-2] == '/';
    bool has_symbols = at_blank(at + 1);
    for (const char *c = at + 1; c < end; c++) {
        if (*c == '\\' && (is_letter(c[1]) || c[1] == '.')) return true;
        has_marks |= is_one_of(*c, "[*+?");
        has_symbols |= !plain->has_lexer && skip_longest_name(plain, (Span){c, end});
    }
    return has_marks && !has_symbols;
}

static bool at_comment(const char *at) {
    return (*at == '#' && *skip_blanks(at + 1) != '|') || starts_with(at, "//") ||
           starts_with(at, "/* ");
}

/* Past a quote that starts a token, or NULL if it opens a string. */
static const char *skip_bare_quote(const Plain *plain, const char *at) {
    const char *closer = closing_quote(at, ESCAPES_PLAIN);
    if (!closer) return skip_nonspace(at);
    if (is_quoted_token(plain, at, closer)) return NULL;
    return char_span(at_space(char_span(closer).end) ? closer : at).end;
}

/* The quote of the string that starts here, after any `%i`; NULL if none does. */
static const char *opening_quote(const char *at) {
    if (starts_with(at, "%i")) at += 2;
    return quote_at(at) ? at : NULL;
}

static bool shows_quoting(const Plain *plain, Span body) {
    bool starts_alternative = true;
    bool starts_token = true;
    for (const char *at = body.start; at < body.end;) {
        const char *next = starts_token ? skip_odd_name(plain, at, body.end) : NULL;
        if (next) {
            starts_token = false;
        } else if (starts_token && (*at != '#' || starts_alternative) && is_regex(plain, at)) {
            return true;
        } else if (at_comment(at) && after_space(at)) {
            next = line_end(at);
        } else if (starts_token && opening_quote(at)) {
            next = skip_bare_quote(plain, opening_quote(at));
            starts_token = false;
        } else if (*at != '[' || !is_class(plain, at, starts_alternative)) {
            next = at_word_char(at) ? skip_word(at, "") : char_span(at).end;
            starts_token = at_space(at) || is_one_of(*at, "|([{<>,~&");
        }
        if (!next) return true;
        if (!at_space(at)) starts_alternative = *at == '|';
        at = next;
    }
    return false;
}

/* Most large files have no quote or bracket in most rules. */
static bool may_show_quoting(Span body) {
    for (const char *at = body.start; at < body.end; at++)
        if (*at == '\'' || *at == '"' || *at == '[' || *at == '/' || !is_ascii(*at)) return true;
    return false;
}

Status plain_decide_quoting(Plain *plain) {
    for (size_t i = 0; i < plain->definitions.count && plain->style == STYLE_UNDECIDED; i++) {
        Span body = span_from(plain, plain->definitions.items[i].body);
        if (may_show_quoting(body) && shows_quoting(plain, body)) plain->style = STYLE_QUOTED;
        TRY(reader_tick(plain->reader));
    }
    if (plain->style == STYLE_UNDECIDED) plain->style = STYLE_BARE;
    return VALIANT_OK;
}
