#include "notation/dialect/brackets.h"

static bool is_vowel(char c) { return is_one_of((char)to_lower(c), "aeiouy"); }

/* Whether the inside starts with a whole string that is not empty. `["']` does not. */
static bool starts_with_string(Span inside) {
    if (!quote_at(inside.start)) return false;
    const char *closer = closing_quote(inside.start, ESCAPES_NONE);
    if (!closer || closer == char_span(inside.start).end) return false;
    /* In `[']' x]` the bracket that seems to close is the string's text. */
    return closer < inside.end || (closer == inside.end + 1 && span_size(inside) == 1) ||
           (closer <= inside.end + 2 && span_size(inside) == 2 && inside.start[1] == '[');
}

static bool has_angled_name(Span inside) {
    for (const char *at = inside.start; at < inside.end; at++) {
        const char *end = *at == '<' && at_word_char(at + 1) ? skip_bracketed(at) : NULL;
        if (end && end <= inside.end && (at[2] != '-' || end - at > 8)) return true;
    }
    return false;
}

static bool has_later_string(Span inside) {
    for (const char *at = inside.start + 1; at < inside.end; at++) {
        const char *closer = at[-1] == ' ' && quote_at(at) ? closing_quote(at, ESCAPES_NONE) : NULL;
        if (closer && closer > at + 1 && closer < inside.end) return true;
    }
    return false;
}

/* Whether the brackets hold another pair, as in `[[a-z] x]`. A class may hold a lone `[`. */
static bool holds_brackets(const char *at, Span inside) {
    if (!span_has(inside, '[') || inside.end[-1] == '\\' || is_one_of(inside.end[-1], "[:"))
        return false;
    size_t depth = 0;
    bool nested = false;
    for (size_t i = 0; i < LOOKAHEAD && !is_line_end(at[i]); i++) {
        if (at[i] == '\\' && is_one_of(at[i + 1], "[]\\")) {
            i++;
            continue;
        }
        depth += at[i] == '[';
        nested |= depth > 1;
        if (at[i] == ']' && !quote_at(at + i + 1) && --depth == 0) return nested;
    }
    return false;
}

static bool has_escape(Span inside) {
    for (const char *at = inside.start; at < inside.end; at++)
        if (*at == '\\' || (starts_with(at, "#x") && digit_value(at[2]) < 16)) return true;
    return false;
}

/* Outside ranges, a class has no reason to list a letter twice. */
static bool repeats_a_letter(Span inside) {
    bool seen[128] = {false};
    for (const char *at = inside.start; at < inside.end; at++) {
        if (!is_letter(*at)) continue;
        if (seen[(unsigned char)*at]) return true;
        seen[(unsigned char)*at] = true;
    }
    return false;
}

/* Whether some run of characters between blanks has a range, as `add-op` has not. */
static bool has_range_in_a_word(Span inside) {
    for (Span word; span_size(word = take_word(&inside)) > 0;) {
        while (span_size(word) > 1 && is_one_of(word.end[-1], ",|)}*+?")) word.end--;
        if (has_range(word)) return true;
    }
    return false;
}

/* Classes list letters that follow each other, or both cases of one, or cannot be pronounced. */
static BracketSign judge_letters(Span word) {
    size_t size = span_size(word);
    size_t vowels = 0;
    size_t run = 0;
    size_t longest_run = 0;
    bool sorted = true;
    for (const char *at = word.start; at < word.end; at++) {
        bool later = at > word.start;
        if (!is_letter(*at) || (at > word.start + 1 && is_upper(*at) != is_upper(at[-1])) ||
            (later && to_lower(*at) == to_lower(at[-1])))
            return BRACKETS_LETTERS;
        sorted &= !later || to_lower(*at) > to_lower(at[-1]);
        vowels += is_vowel(*at);
        run = is_vowel(*at) ? 0 : run + 1;
        if (run > longest_run) longest_run = run;
    }

    if (span_is_among(word, "ws WS id ID nl NL sp SP ")) return BRACKETS_WORD;
    if (size < 3 || vowels == 0 || vowels == size || longest_run > 3) return BRACKETS_LETTERS;
    if (is_upper(word.start[0]) && !is_upper(word.start[1])) return BRACKETS_NAME;
    if (sorted)
        return size == 3 && word.end[-1] - *word.start > 3 ? BRACKETS_WORD : BRACKETS_LETTERS;
    return size > 4 && longest_run < 3 ? BRACKETS_NAME : BRACKETS_WORD;
}

/* `a|b` or `+|-`, whose writer hardly means the bar as a member. */
static bool is_choice(Span inside) {
    if (span_size(inside) < 3 || span_size(inside) % 2 == 0) return false;
    for (const char *at = inside.start + 1; at < inside.end; at += 2)
        if (*at != '|') return false;
    return true;
}

static size_t count_spaces(Span text) {
    size_t count = 0;
    for (const char *at = text.start; at < text.end; at++) count += *at == ' ';
    return count;
}

static bool is_link(Span inside) {
    const char *colon = skip_word(inside.start, "");
    return colon > inside.start && starts_with(colon, "://") && at_word_char(colon + 3);
}

/* An inside that starts as a name does. `spaces` counts those round it too. */
static BracketSign judge_words(Span inside, size_t spaces, const Interner *names) {
    Span first = {inside.start, skip_word(inside.start, "-")};
    if (names && has_span(names, first) &&
        (first.end == inside.end || !has_range_in_a_word(inside)))
        return BRACKETS_NAME;
    if (has_range_in_a_word(inside)) return BRACKETS_CLASS;
    if (repeats_a_letter(inside) || spaces > 1) return BRACKETS_OPTION;
    if (first.end == inside.end) return judge_letters(first);
    bool has_second = is_one_of(*first.end, " |") && at_word_char(first.end + 1);
    return has_second ? BRACKETS_WORD : BRACKETS_LETTERS;
}

/* An option may go on in the next line, and a class may be too long to look through. */
static bool ends_line_soon(const char *at) {
    for (size_t i = 0; i < LOOKAHEAD; i++)
        if (is_line_end(at[i])) return true;
    return false;
}

BracketSign judge_brackets(const char *at, const Interner *names) {
    if (at[1] == '^') return BRACKETS_CLASS;
    const char *end = closing_bracket(at, ESCAPES_NONE, LOOKAHEAD);
    if (!end) return at_space(at + 1) || ends_line_soon(at) ? BRACKETS_OPTION : BRACKETS_LETTERS;
    Span inside = span_trim((Span){at + 1, end});
    if (span_size(inside) == 0) return BRACKETS_LETTERS;
    if (is_link(inside)) return BRACKETS_LINK;

    /* An option may start with a group, as in `[ ( a | b ) c ]`. */
    Span item = inside;
    while (item.start < item.end && (is_one_of(*item.start, "([{") || at_blank(item.start)))
        item.start = char_span(item.start).end;
    if (span_size(item) == 0) return BRACKETS_CLASS;
    if (starts_with_string(item) || has_later_string(item) || has_angled_name(item) ||
        holds_brackets(at, inside))
        return BRACKETS_OPTION;
    if (is_choice(inside) && !at_word_char(inside.start)) return BRACKETS_WORD;
    if (has_escape(inside) || is_digit(*item.start) || !at_word_char(item.start))
        return at_blank(at + 1) && after_space(end) ? BRACKETS_LETTERS : BRACKETS_CLASS;
    return judge_words(item, count_spaces((Span){at, end}), names);
}

void note_brackets(BracketDialect *dialect, BracketSign sign) {
    dialect->classes |= sign == BRACKETS_CLASS;
    dialect->options |= sign == BRACKETS_NAME || sign == BRACKETS_OPTION;
}

bool brackets_are_option(BracketDialect dialect, BracketSign sign) {
    if (!dialect.options || sign == BRACKETS_CLASS || sign == BRACKETS_LINK) return false;
    return sign != BRACKETS_LETTERS || !dialect.classes;
}

Status doubt_class(Reader *reader, BracketSign sign) {
    if (sign != BRACKETS_WORD) return VALIANT_OK;
    return reader_warn(reader, reader->at,
                       "this is read as a class of characters; write ( )? for an option and ( ) "
                       "for a choice, or else sort the class");
}

Status read_link(Reader *reader, Expr **expr) {
    Span link = {reader->at + 1, closing_bracket(reader->at, ESCAPES_NONE, LOOKAHEAD)};
    assert(link.end);
    TRY(reader_warn(reader, reader->at, "a link matches nothing; replace it by rules"));
    TRY(reader_prose(reader, link, expr));
    (*expr)->offset = offset_of(reader, reader->at);
    reader_skip_to(reader, link.end + 1);
    return VALIANT_OK;
}
