/* Notes on the likely causes of a rejection. */
#include "query/explain/explain.h"

#include "base/text/utf8.h"
#include "grammar/file_syntax.h"

#include <string.h>

/* The text from the place on. */
static valiant_text rest_of(const Failure *failure) {
    const Tokens *tokens = &failure->result->tokens;
    return (valiant_text){tokens->text + failure->offset, tokens->size - failure->offset};
}

static bool starts_with(valiant_text text, const char *prefix) {
    return text.size >= strlen(prefix) && memcmp(text.text, prefix, strlen(prefix)) == 0;
}

static bool is_all_spaces(valiant_text text) {
    for (size_t i = 0; i < text.size; i++)
        if (!is_ascii_space(text.text[i])) return false;
    return true;
}

/* ---- Causes in `chars` and `bytes` modes: each gives its note, or NULL ---------------------- */

static const char *encoding_cause(const Failure *failure) {
    const Tokens *tokens = &failure->result->tokens;
    valiant_text rest = rest_of(failure);
    bool bytes = mode_reads_bytes(failure->mode);
    bool marked = starts_with(rest, "\xEF\xBB\xBF") || starts_with(rest, "\xFF\xFE") ||
                  starts_with(rest, "\xFE\xFF");
    if (failure->offset == 0 && marked && bytes)
        return "the input starts with a byte-order mark, which only --tokens chars honours";
    if (failure->offset == 0 && marked && failure->result->exact)
        return "the input starts with a byte-order mark, which --exact does not honour";
    if (encoding_without_mark(tokens->text, tokens->size) != ENCODING_UTF8)
        return "the input looks like UTF-16 without a byte-order mark; save it as UTF-8";
    return NULL;
}

/* A line feed would do, and a carriage return stands at the place, or alone just before it. */
static bool has_stray_return(const Failure *failure) {
    valiant_text rest = rest_of(failure);
    if (!expects_character(failure, '\n') || expects_character(failure, '\r')) return false;
    return starts_with(rest, "\r") || (failure->offset > 0 && rest.text[-1] == '\r');
}

static const char *line_end_cause(const Failure *failure) {
    valiant_text rest = rest_of(failure);
    bool only_line_end = rest.size > 0 && final_line_end(rest.text, rest.size) == rest.size;
    if (failure->can_end && only_line_end && mode_reads_bytes(failure->mode))
        return "the input matches but for its final line end, which counts in `bytes` mode";
    if (failure->can_end && only_line_end && failure->result->exact)
        return "the input matches but for its final line end, which counts with --exact";
    if (has_stray_return(failure))
        return "the line ends in a carriage return, which the grammar lacks here; save the input "
               "with LF line ends";
    return NULL;
}

static const char *spacing_cause(const Failure *failure) {
    valiant_text found = failure->found;
    uint32_t code = 0;
    if (!found.text) return NULL;
    char_at(found.text, found.size, &code);
    if (failure->can_end && is_all_spaces(rest_of(failure)))
        return "the input matches but for the white space at its end";
    if (code >= 0x80 && is_blank_char(code) && expects_character(failure, ' '))
        return "this looks like a space, but is another character";
    if (code >= 0x80 && is_quote_char(code) &&
        expects_character(failure, (uint32_t)straight_quote(code)))
        return "this is a curly quote, and the grammar wants a straight one";
    return NULL;
}

static const char *case_cause(const Failure *failure) {
    if (failure->found.size != 1 || !is_letter(failure->found.text[0])) return NULL;
    uint32_t other_case = (uint32_t)failure->found.text[0] ^ ('a' - 'A');
    if (!expects_character(failure, other_case)) return NULL;
    return is_upper((int)other_case)
               ? "letter case matters, and this letter would fit in upper case"
               : "letter case matters, and this letter would fit in lower case";
}

/* ---- Causes that are tried before they are told --------------------------------------------- */

static Status advise_crlf(const Failure *failure, Reporter *reporter, bool *given) {
    valiant_text rest = rest_of(failure);
    if ((rest.size > 0 && !starts_with(rest, "\n")) || expects_character(failure, '\n') ||
        !expects_character(failure, '\r'))
        return VALIANT_OK;
    TRY(would_go_on(failure, "\r\n", given));
    if (!*given) return VALIANT_OK;
    return report(reporter, VALIANT_NOTE, NOWHERE,
                  "the grammar wants a carriage return here: its lines end in CRLF");
}

/* A grammar of octets may take the first bytes of a character for others, and fail a little later.
 */
static bool is_near_wide_character(const Failure *failure) {
    const char *text = failure->result->tokens.text;
    size_t end = failure->offset + failure->found.size;
    for (size_t at = failure->offset > MAX_UTF8 ? failure->offset - MAX_UTF8 : 0; at < end; at++)
        if ((unsigned char)text[at] >= 0x80) return true;
    return false;
}

static Status advise_chars(const Failure *failure, Reporter *reporter, bool *given) {
    valiant_text rest = rest_of(failure);
    uint32_t code = 0;
    TRY(advise_tokens(failure, VALIANT_TOKENS_CHARS,
                      "a UTF-8 character is several bytes; --tokens chars reads characters whole",
                      reporter, given));
    if (*given || utf8_decode(rest.text, rest.size, &code) < 2) return VALIANT_OK;
    return report(reporter, VALIANT_NOTE, NOWHERE,
                  "this byte starts a UTF-8 character, which --tokens chars does not take either");
}

static Status advise_encoding(const Failure *failure, Reporter *reporter, bool *given) {
    const Tokens *tokens = &failure->result->tokens;
    if (tokens->undecoded != NONE && tokens->decoded.encoding == ENCODING_UTF8) {
        TRY(advise_tokens(failure, VALIANT_TOKENS_BYTES,
                          "save the input as UTF-8 or, if it is not text, use --tokens bytes",
                          reporter, given));
        if (!*given) TRY(report(reporter, VALIANT_NOTE, NOWHERE, "save the input as UTF-8"));
        *given = true;
    }
    if (!is_near_wide_character(failure)) return VALIANT_OK;
    if (mode_reads_bytes(failure->mode)) return advise_chars(failure, reporter, given);
    return advise_tokens(failure, VALIANT_TOKENS_BYTES,
                         "the grammar seems to spell octets, not characters; --tokens bytes reads "
                         "the input so, a final line end included",
                         reporter, given);
}

static Status advise_spacing(const Failure *failure, Reporter *reporter, bool *given) {
    bool lexemes = false;
    if (!*given) TRY(advise_lexemes(failure, reporter, &lexemes));
    if (*given || !starts_with(rest_of(failure), " ") || !failure->unknown) return VALIANT_OK;

    TRY(advise_tokens(failure, VALIANT_TOKENS_WORDS,
                      "here white space is a token like any other, and the grammar has no space; "
                      "--tokens words would skip it",
                      reporter, given));
    if (*given || lexemes) return VALIANT_OK;
    return report(reporter, VALIANT_NOTE, NOWHERE,
                  "here white space is a token like any other, and the grammar has no space; "
                  "skipping it by --tokens words gets no further");
}

static Status report_character_causes(const Failure *failure, Reporter *reporter) {
    static const char *(*const causes[])(const Failure *) = {encoding_cause, line_end_cause,
                                                             spacing_cause, case_cause};
    const Tokens *tokens = &failure->result->tokens;
    if (tokens->undecoded != NONE && tokens->undecoded != failure->offset &&
        !failure->follows_repair)
        TRY(report_undecoded(tokens, VALIANT_NOTE, reporter));
    for (size_t i = 0; i < COUNT_OF(causes); i++) {
        const char *cause = causes[i](failure);
        if (cause) return advise(reporter, cause);
    }
    if (failure->mode->by_lexer || failure->follows_repair) return VALIANT_OK;

    bool given = false;
    TRY(advise_crlf(failure, reporter, &given));
    TRY(advise_encoding(failure, reporter, &given));
    return advise_spacing(failure, reporter, &given);
}

/* ---- Accents -------------------------------------------------------------------------------- */

/* Whether a combining accent lies in what was found, or just after it. */
static bool has_loose_accent(const Failure *failure) {
    valiant_text rest = rest_of(failure);
    for (size_t at = 0; at <= failure->found.size && at < rest.size; at++) {
        uint32_t code = 0;
        if (utf8_decode(rest.text + at, rest.size - at, &code) && code >= 0x300 && code <= 0x36F)
            return true;
    }
    return false;
}

/* ---- An input that ends too soon ------------------------------------------------------------ */

static Status report_early_end(const Failure *failure, Reporter *reporter) {
    const Tokens *tokens = &failure->result->tokens;
    size_t end = tokens->size;
    while (end > 0 && is_ascii_space(tokens->text[end - 1])) end--;
    if (end == 0)
        return report(reporter, VALIANT_NOTE, NOWHERE, "the input is %s",
                      tokens->size ? "blank" : "empty");
    if (!final_line_end(tokens->text, failure->offset)) return VALIANT_OK;
    return report(reporter, VALIANT_NOTE, end, "only white space follows this");
}

/* ---- All causes ----------------------------------------------------------------------------- */

/* Those that lie in how the text is cut into tokens. */
static Status report_text_causes(const Failure *failure, Reporter *reporter) {
    bool several = false;
    if (!has_stray_return(failure) && !failure->follows_repair)
        TRY(has_sentence_per_line(failure, &several));
    if (several)
        TRY(report(reporter, VALIANT_NOTE, NOWHERE,
                   "the first line is a sentence by itself; --lines takes each line as an input"));
    if (failure->mode->by_lexer) TRY(report_lexeme_causes(failure, reporter));
    if (!mode_reads_words(failure->mode))
        TRY(report_character_causes(failure, reporter));
    else if (failure->found.text)
        TRY(report_word_causes(failure, reporter));
    if (has_loose_accent(failure))
        TRY(report(reporter, VALIANT_NOTE, NOWHERE,
                   "an accent here is a character of its own (Unicode NFD), which differs from "
                   "the accented letter as one character"));
    return VALIANT_OK;
}

Status report_causes(const Failure *failure, Reporter *reporter) {
    bool own_text = !failure->result->tokens.given;
    bool bracket = false;
    if (own_text) TRY(report_text_causes(failure, reporter));
    if (failure->mode->by_lexer && failure->found.text)
        TRY(report_misspelt_keyword(failure, reporter));
    TRY(report_open_bracket(failure, reporter, &bracket));
    if (own_text && !failure->found.text && !bracket) TRY(report_early_end(failure, reporter));

    if (!failure->bnf->boolean || failure->unknown) return VALIANT_OK;
    return report(reporter, VALIANT_NOTE, NOWHERE,
                  "the grammar has conjunctions or exceptions, so the fault may lie earlier");
}
