/* Comments within a rule. Their marks could be terminals, so a comment must look like one. */
#include "notation/plain/plain.h"

#include "grammar/decisions.h"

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
static Status judge_bare_comment(Plain *plain, const char *at, bool after_symbol, bool *comment) {
    Span mark = {at, at + strspn(at, *at == '#' ? "#" : "/")};
    const char *text = skip_blanks(mark.end);
    if (!after_space(at) || text == mark.end || is_line_end(*text)) return VALIANT_OK;
    Rest rest = judge_rest(plain, text);
    if (rest == REST_RULE) return VALIANT_OK;
    if (!after_symbol && (rest == REST_SYMBOLS || plain->style == STYLE_LITERAL)) return VALIANT_OK;
    *comment = true;
    if (after_symbol && rest == REST_PROSE) return VALIANT_OK;
    return reader_warn(plain->reader, at,
                       "'%.*s' starts a comment here; if it is a terminal, quote the terminals",
                       SHOWN(mark));
}

/* The end of a comment between `/` and `*`, or `(` and `*`, that closes on its line; or NULL. */
static const char *skip_block_comment(const char *at) {
    for (size_t i = 2; i < LOOKAHEAD && !is_line_end(at[i]); i++)
        if (starts_with(at + i, *at == '/' ? "*/" : "*)")) return at + i + 2;
    return NULL;
}

/* In a quoted file, a `;` that stands free before words which start no other rule. */
bool plain_at_semicolon_comment(const Plain *plain, const char *at) {
    if (*at != ';' || plain->style != STYLE_QUOTED || !after_space(at)) return false;
    const char *text = skip_blanks(at + strspn(at, ";"));
    const char *next = skip_blanks(skip_word(text, "-'"));
    return is_letter(*text) && arrow_size(next) == 0 && !is_one_of(*next, ":=");
}

Status plain_find_comment(Plain *plain, const char *at, bool after_symbol, const char **end) {
    Style style = plain->style;
    if (starts_with(at, "/*") && style != STYLE_LITERAL &&
        (style == STYLE_QUOTED || after_space(at)))
        *end = skip_block_comment(at);
    if (starts_with(at, "(*") && style == STYLE_QUOTED) *end = skip_block_comment(at);
    if (plain_at_semicolon_comment(plain, at)) {
        *end = line_end(at);
        return written_decide(plain->written, "comments", "';' starts a comment");
    }
    if (*at != '#' && !starts_with(at, "//")) return VALIANT_OK;
    if (style == STYLE_QUOTED && plain_skip_regex(plain, at, after_symbol)) return VALIANT_OK;
    if (style != STYLE_LITERAL && at_hash_weight(at)) return VALIANT_OK;
    bool comment = false;
    if (style != STYLE_QUOTED)
        TRY(judge_bare_comment(plain, at, after_symbol, &comment));
    else
        comment = *at == '/' || (*skip_blanks(at + 1) != '|' && !(at[1] == 'x' && is_digit(at[2])));
    if (comment) *end = line_end(at);
    return VALIANT_OK;
}
