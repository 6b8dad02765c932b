/* Where a regular expression starts and ends. Each of its spellings has another reading too: a
 * choice, a comment, or a name before a string. That reading wins wherever it makes sense. */
#include "notation/regex/pattern.h"
#include "notation/regex/regex.h"

/* Keeps reading linear on a long line with many slashes. */
enum { LONGEST_REGEX = 1 << 14 };

/* Within a class a slash closes nothing, but a quote does. */
static const char *find_closer(const char *at, char closer) {
    bool in_class = false;
    for (size_t i = 0; i < LONGEST_REGEX && !is_line_end(at[i]); i++) {
        if (at[i] == closer && !(in_class && closer == '/')) return at + i;
        if (at[i] == '\\' && !is_line_end(at[i + 1]))
            i++;
        else if (at[i] == '[' || at[i] == ']')
            in_class = at[i] == '[';
    }
    return NULL;
}

bool delimit_regex(const char *at, Span *pattern, Span *flags) {
    bool quoted = is_one_of(*at, "r#") && is_one_of(at[1], "'\"");
    if (!quoted && (*at != '/' || is_one_of(at[1], "/*"))) return false;

    pattern->start = at + 1 + quoted;
    pattern->end = find_closer(pattern->start, pattern->start[-1]);
    if (!pattern->end) return false;

    *flags = (Span){pattern->end + 1, pattern->end + 1};
    while (!quoted && is_letter(*flags->end)) flags->end++;
    return true;
}

/* Whether the text has a mark that is common in patterns, and rare in prose and between symbols. */
static bool has_pattern_marks(Span text) {
    for (const char *at = text.start; at < text.end; at++)
        if (is_one_of(*at, "\\[*+|")) return true;
    return false;
}

static bool is_known(RegexSetting setting, Span name) {
    return setting.names && has_span(setting.names, name);
}

/* Whether the text between two slashes is a row of EBNF's symbols. With `any_name`, a name need
 * have no rule. */
static bool reads_as_symbols(Span text, RegexSetting setting, bool any_name) {
    bool has_symbol = false;
    bool has_known_symbol = false;
    for (const char *at = text.start; at < text.end;) {
        Span word = {at, skip_word(at, "-")};
        if (quote_at(at)) {
            const char *closer = memchr(at + 1, *at, (size_t)(text.end - at - 1));
            /* In `a /"/"/ b` the second slash is within a string. */
            if (!closer) return at + 1 == text.end && text.end[1] == *at;
            if (closer > at + 2 && has_pattern_marks((Span){at, closer})) return false;
            has_symbol = has_known_symbol = true;
            at = closer + 1;
        } else if (word.end > at) {
            bool is_range = at > text.start && at[-1] == '[' && span_has(word, '-');
            if ((is_range || is_digit(*at)) && !is_known(setting, word)) return false;
            has_symbol = true;
            has_known_symbol |= is_known(setting, word);
            at = word.end;
        } else if (at_blank(at) || is_one_of(*at, ",|()[]{}<>*+?-;=")) {
            at = char_span(at).end;
        } else {
            return false;
        }
    }
    return any_name ? has_symbol : has_known_symbol;
}

static bool is_bar_or_bracket(Span pattern, RegexSetting setting) {
    bool spaced = at_blank(pattern.start);
    if (setting.after_item)
        return spaced || *pattern.start == ')' || reads_as_symbols(pattern, setting, true);
    bool is_option = pattern.start[-2] == '(' && pattern.end[1] == ')';
    return (spaced || is_option) && reads_as_symbols(pattern, setting, spaced);
}

const char *skip_regex(const char *at, RegexSetting setting) {
    Span pattern;
    Span flags;
    if (!delimit_regex(at, &pattern, &flags)) return NULL;

    if (*at == 'r' && is_known(setting, (Span){at, at + 1})) return NULL;
    if (*at == '#' && setting.after_item && !has_pattern_marks(pattern)) return NULL;
    if (*at == '/' && setting.slash_is_bar && is_bar_or_bracket(pattern, setting)) return NULL;
    return flags.end;
}
