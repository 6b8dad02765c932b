/* The names, strings and classes of EBNF. */
#include "notation/ebnf/ebnf.h"

#include "notation/regex/regex.h"

/* ---- Names ---------------------------------------------------------------------------------- */

static Status is_defined(Ebnf *ebnf, Span name, bool *defined) {
    TRY(ebnf_tidy_name(ebnf->reader, name));
    *defined = has_span(&ebnf->defined, scratch_span(ebnf->reader));
    return VALIANT_OK;
}

/* `letter-vowel` is a difference if it has no rule and both its halves have. */
static Status cut_at_minus(Ebnf *ebnf, Span *name, bool *cut) {
    *cut = false;
    for (const char *at = name->start; at < name->end && at < name->start + LOOKAHEAD; at++) {
        if (*at != '-') continue;
        TRY(is_defined(ebnf, (Span){name->start, at}, cut));
        if (*cut) TRY(is_defined(ebnf, (Span){at + 1, name->end}, cut));
        if (!*cut) continue;
        name->end = at;
        break;
    }
    return VALIANT_OK;
}

static bool all_have_rules(const Ebnf *ebnf, Span words) {
    for (Span word; span_size(word = take_word(&words)) > 0;)
        if (!has_span(&ebnf->defined, word)) return false;
    return true;
}

/* The longest name with a rule that starts here, which may be wrapped over a line end. Failing
 * that, all words up to a comma if the file has commas, and else one word. */
static Status choose_name(Ebnf *ebnf, Span *name) {
    const char *at = ebnf->reader->at;
    Span word = {at, ebnf_skip_word(ebnf, at)};
    Span spaced = ebnf_spaced_name(ebnf, at);
    const char *next = skip_space(spaced.end);
    bool wraps = ebnf->iso && at_word_char(next) && !is_digit(*next) && !ebnf_at_head(ebnf, next);
    Span choices[] = {{at, wraps ? ebnf_spaced_name(ebnf, next).end : spaced.end}, spaced, word};
    bool commas_part_names = ebnf->has_commas && !all_have_rules(ebnf, spaced);
    for (size_t i = 0; i < COUNT_OF(choices) - commas_part_names; i++) {
        bool found = false;
        *name = choices[i];
        TRY(is_defined(ebnf, *name, &found));
        if (!found) TRY(cut_at_minus(ebnf, name, &found));
        if (found) break;
    }
    return VALIANT_OK;
}

static Status read_name(Ebnf *ebnf, Expr **expr) {
    Reader *reader = ebnf->reader;
    Span name;
    uint32_t number = NONE;
    TRY(choose_name(ebnf, &name));
    reader->at = name.end;
    if (reader_spells_empty(reader, name) && !has_span(&ebnf->defined, name))
        return reader_empty(reader, name.start, expr);
    TRY(ebnf_tidy_name(reader, name));
    TRY(intern_span(&reader->written->names, scratch_span(reader), &number));
    return expr_name(reader->written, offset_of(reader, name.start), number, expr);
}

/* ---- Strings and classes -------------------------------------------------------------------- */

static const char *w3c_spelling(char escape) {
    switch (escape) {
    case 'n': return "the control character is #xA";
    case 'r': return "the control character is #xD";
    case 't': return "the control character is #x9";
    case '\\': return "one backslash is #x5C";
    default: return "a character's number is written as #x41";
    }
}

/* Many who write `"\n"` expect a line feed, but neither standard has escapes. */
static Status warn_of_escape(Reader *reader, const char *start) {
    for (const char *at = start; at + 2 < reader->at; at++) {
        if (*at != '\\') continue;
        bool control = is_one_of(at[1], "nrt") && !is_letter(at[2]);
        bool numbered = (is_one_of(at[1], "xu") && digit_value(at[2]) < 16) || is_digit(at[1]);
        if (control || numbered || (at[1] == '\\' && span_size((Span){start, reader->at}) == 4))
            return reader_warn(reader, at,
                               "EBNF has no escapes, so this is a backslash and '%c'; %s", at[1],
                               w3c_spelling(at[1]));
    }
    return VALIANT_OK;
}

static Status read_quoted(Ebnf *ebnf, Expr **expr) {
    Reader *reader = ebnf->reader;
    const char *at = reader->at;
    if (ebnf->string_escapes) return read_text(reader, ESCAPES_PLAIN, expr);
    TRY(read_text(reader, ESCAPES_NONE, expr));
    return warn_of_escape(reader, at);
}

/* As in Go's specification, back quotes hold text without escapes. */
static Status read_raw(Reader *reader, Expr **expr) {
    Span text = {reader->at + 1, reader->at + 1 + strcspn(reader->at + 1, "`\r\n")};
    if (*text.end != '`')
        return reader_error(reader, reader->at, "this quote is not closed on its line");
    uint32_t offset = offset_of(reader, reader->at);
    reader->at = text.end + 1;
    return expr_text(reader->written, offset, text.start, span_size(text), expr);
}

static bool has_shorthand(Span text) {
    for (const char *at = text.start; at < text.end; at++)
        if (*at == '\\' && is_one_of(*++at, "dDsSwWpP")) return true;
    return false;
}

/* A class with `\d` or `\p{L}` is written as in a regular expression, and so is read as one. */
static Status read_class_as_regex(Reader *reader, Span text, Expr **expr) {
    const char *pattern = arena_string(&reader->arena, text.start, span_size(text));
    if (!pattern) return memory_failure(reader->context);
    TRY(make_regex(reader, pattern, offset_of(reader, text.start), expr));
    reader->at = text.end;
    return VALIANT_OK;
}

static Status read_brackets(Ebnf *ebnf, Expr **expr) {
    Reader *reader = ebnf->reader;
    const char *at = reader->at;
    BracketSign sign = judge_brackets(at, &ebnf->mentioned);
    if (sign == BRACKETS_LINK) return read_link(reader, expr);
    TRY(doubt_class(reader, sign));

    const char *end = ebnf->class_escapes ? closing_bracket(at, ESCAPES_BACKSLASH, SIZE_MAX) : NULL;
    if (end && has_shorthand((Span){at, end}))
        return read_class_as_regex(reader, (Span){at, end + 1}, expr);
    if (end) return read_class(reader, ESCAPES_MIXED, expr);
    TRY(read_class(reader, ESCAPES_W3C, expr));
    return warn_of_escape(reader, at);
}

/* `[p-q]` is an exception within an option if both are names. */
bool ebnf_opens_option(const Ebnf *ebnf) {
    const char *at = ebnf->reader->at;
    if (*at != '[') return false;
    BracketSign sign = judge_brackets(at, &ebnf->mentioned);
    if (sign != BRACKETS_CLASS || !ebnf->iso) return brackets_are_option(ebnf->brackets, sign);
    Span left = {at + 1, skip_word(at + 1, "")};
    if (is_digit(at[1]) && *skip_blanks(skip_digits(at + 1)) == '*') return true;
    if (*left.end == '-' && has_span(&ebnf->defined, left))
        return has_span(&ebnf->defined, (Span){left.end + 1, skip_word(left.end + 1, "")});
    return at[1] == '?' && closing_bracket(at, ESCAPES_NONE, LOOKAHEAD) > at + 4;
}

/* ---- Other atoms ---------------------------------------------------------------------------- */

/* `? any text ?` describes what no rule can. */
static Status read_special(Reader *reader, Expr **expr) {
    const char *start = reader->at;
    const char *end = strchr(start + 1, '?');
    if (!end) return reader_error(reader, start, "this '?' is not closed");
    reader_skip_to(reader, end + 1);
    TRY(reader_prose(reader, (Span){start + 1, end}, expr));
    (*expr)->offset = offset_of(reader, start);
    return VALIANT_OK;
}

static Status read_numbered_char(Reader *reader, Expr **expr) {
    const char *at = reader->at;
    uint32_t code = 0;
    reader->at += 2;
    TRY(read_code(reader, 16, SIZE_MAX, &code));
    return make_numbered_char(reader, at, code, expr);
}

Status ebnf_read_atom(Ebnf *ebnf, Expr **expr) {
    Reader *reader = ebnf->reader;
    const char *at = reader->at;
    if (skip_numbered_char(at)) return read_numbered_char(reader, expr);
    if (*at == '?') return read_special(reader, expr);
    if (*at == '[') return read_brackets(ebnf, expr);
    if (*at == '`') return read_raw(reader, expr);
    if (quote_at(at)) return read_quoted(ebnf, expr);
    if (ebnf_skip_word(ebnf, at) > at) return read_name(ebnf, expr);
    if (*at == '^')
        return reader_unexpected(
            reader, "; any character but x is written [^x], and a terminal needs quotes");
    if (definer_size(at) > 0)
        return reader_unexpected(reader, "; is the rule before not ended? Quote it if it is a "
                                         "terminal");
    if (*at == '.')
        return reader_unexpected(reader, "; any character is [#x0-#x10FFFF], and a "
                                         "terminal needs quotes");
    return reader_unexpected(reader, "; quote it if it is a terminal");
}
