/* What stands between lexemes: comments, and marks that were not meant. Each must earn being
 * skipped. */
#include "notation/ebnf/ebnf.h"

static bool ends_rule(const Ebnf *ebnf, const char *at) {
    return !*at || ebnf_at_terminator(ebnf, at) || ebnf_at_head(ebnf, at);
}

bool ebnf_says_empty(const Ebnf *ebnf, Span text) {
    for (Span word; span_size(word = take_word(&text)) > 0;) {
        word.end = skip_word(word.start, "");
        if (span_is_any_case(word, "empty") || span_is_any_case(word, "nothing") ||
            reader_spells_empty(ebnf->reader, word))
            return true;
    }
    return false;
}

/* The end of the string or known name that starts a comment's text, or NULL. */
static const char *skip_symbol(const Ebnf *ebnf, const char *at) {
    const char *end = quote_at(at) ? closing_quote(at, ESCAPES_NONE) : skip_word(at, "-");
    if (quote_at(at)) return end ? char_span(end).end : NULL;
    return has_span(&ebnf->defined, (Span){at, end}) ? end : NULL;
}

static Status check_hash(Ebnf *ebnf, const char *at) {
    if (!at_word_char(at + 1)) return VALIANT_OK;
    const char *after = skip_blanks(skip_word(at + 1, "+"));
    bool due = !ebnf_after_item(ebnf) || is_digit(at[1]);
    if (!is_one_of(*after, "|)") && !(due && (is_line_end(*after) || *after == ';')))
        return VALIANT_OK;
    return reader_error(ebnf->reader, at,
                        "is this a comment or a character? Put a space after '#' for a comment; a "
                        "character's number is written as #x41");
}

static Status check_slashes(Ebnf *ebnf, const char *at, Span text) {
    const char *end = skip_symbol(ebnf, text.start);
    const char *next = ebnf_past_gap(ebnf, text.end);
    if (end && text.end[-1] == ';' && ebnf->iso && (!*next || ebnf_at_head(ebnf, next)))
        return reader_error(ebnf->reader, at,
                            "is '//' a comment, or two bars? It would hide the end of this rule; "
                            "end the rule before it, or write '|' between alternatives");
    if (end != text.end) return VALIANT_OK;
    return reader_warn(ebnf->reader, at, "'//' starts a comment; alternatives are parted by '|'");
}

/* A comment that starts in mid-rule must not be the rest of that rule, nor all of an alternative.
 */
static Status check_comment(Ebnf *ebnf) {
    const char *at = skip_blanks(ebnf->reader->at);
    if ((*at != '#' && !starts_with(at, "//")) || ebnf_past_gap(ebnf, at) == at) return VALIANT_OK;
    Span text = span_trim((Span){at + strspn(at, "#/"), line_end(at)});
    if (ebnf_says_empty(ebnf, text)) return VALIANT_OK;
    TRY(*at == '#' ? check_hash(ebnf, at) : check_slashes(ebnf, at, text));

    const char *next = ebnf_past_gap(ebnf, at);
    if (ebnf_after_item(ebnf) || !(ends_rule(ebnf, next) || *next == ')')) return VALIANT_OK;
    return reader_warn(ebnf->reader, at,
                       "this is a comment, so its alternative is the empty word; write '\xCE\xB5' "
                       "if that is meant, and quote a terminal");
}

/* Steps over a bar that would make an empty alternative where nobody means one. */
static Status skip_stray_bar(Ebnf *ebnf, bool *skipped) {
    Reader *reader = ebnf->reader;
    const char *at = reader->at;
    bool doubled = ebnf->last == LEX_BAR && at[-1] == '|';
    *skipped = doubled || (ebnf->last == LEX_END && ebnf->leading_bars);
    if (doubled) return reader_warn(reader, at - 1, "'||' is read as one bar");
    if (*skipped || (ebnf->last != LEX_BAR && ebnf->last != LEX_END)) return VALIANT_OK;
    if (ebnf->last == LEX_END && !starts_line(reader->text, at)) return VALIANT_OK;
    return reader_warn(reader, at,
                       "nothing stands before this '|', so an alternative is the empty word; "
                       "write '\xCE\xB5' there, or drop the '|'");
}

/* Steps over a mark that has no bearing on the language. One is ISO's empty sequence before a
 * comma. Another is a last `)` in a rule without alternatives, wherever its `(` was meant to be. */
static Status skip_stray(Ebnf *ebnf, bool *skipped) {
    Reader *reader = ebnf->reader;
    const char *at = reader->at;
    *skipped = *at == ',' && ebnf->iso && !ebnf_after_item(ebnf) && ebnf->last != LEX_MINUS;
    if (*at == '|') TRY(skip_stray_bar(ebnf, skipped));
    if (*at == ')' && reader->depth == 0 && ebnf->last == LEX_CLOSE && !ebnf->has_choice &&
        ends_rule(ebnf, ebnf_past_gap(ebnf, at + 1))) {
        *skipped = true;
        TRY(reader_warn(reader, at, "')' closes nothing, and is skipped"));
    }
    reader->at += *skipped;
    return VALIANT_OK;
}

Status ebnf_skip_to_lexeme(Ebnf *ebnf) {
    for (bool skipped = true; skipped;) {
        TRY(check_comment(ebnf));
        TRY(ebnf_skip_gap(ebnf));
        TRY(skip_stray(ebnf, &skipped));
    }
    return VALIANT_OK;
}
