/* The operators and rules of EBNF, in the dialect that the survey has decided. */
#include "notation/ebnf/ebnf.h"

#include "notation/dialect/dialect.h"
#include "notation/regex/regex.h"

/* ---- Operators ------------------------------------------------------------------------------ */

/* ISO's spellings for keyboards without brackets or bars. */
static bool accept_substitute(Reader *reader, Lexeme *lexeme) {
    static const struct {
        const char *spelling;
        LexemeKind kind;
        char bracket;
    } substitutes[] = {{"(/", LEX_OPEN, '['},  {"/)", LEX_CLOSE, '['}, {"(:", LEX_OPEN, '{'},
                       {":)", LEX_CLOSE, '{'}, {"/", LEX_BAR, 0},      {"!", LEX_BAR, 0}};
    /* Elsewhere `!x` is a negation, and ISO files set their bars free. */
    if (*reader->at == '!' && !at_space(reader->at + 1) && after_space(reader->at)) return false;
    for (size_t i = 0; i < COUNT_OF(substitutes); i++) {
        if (!reader_accept(reader, substitutes[i].spelling)) continue;
        lexeme->kind = substitutes[i].kind;
        lexeme->bracket = substitutes[i].bracket;
        return true;
    }
    return false;
}

/* `3 * x` */
static Status read_times(Reader *reader, Lexeme *lexeme) {
    lexeme->kind = LEX_PREFIX;
    TRY(read_count(reader, &lexeme->bounds.min));
    lexeme->bounds.max = lexeme->bounds.min;
    reader->at = skip_space(reader->at);
    if (reader_accept(reader, "*")) return VALIANT_OK;
    return reader_error(reader, lexeme->at,
                        "a number must be followed by '*'; quote it if it is a terminal");
}

/* In ISO a `?` opens a special sequence, unless it follows an item that it could make optional. */
static bool opens_special(const Ebnf *ebnf) {
    const char *at = ebnf->reader->at;
    if (*at != '?') return false;
    if (!ebnf_after_item(ebnf)) return true;
    const char *text = skip_blanks(at + 1);
    return ebnf->iso && after_space(at) && at_word_char(text) && text[strcspn(text, "?;")] == '?';
}

/* Between two characters an ellipsis makes a range, as in `"a" ... "z"` or `"a" ... | "z"`. One
 * that starts an alternative is left for fill_ellipses. */
static Status read_ellipsis(Ebnf *ebnf, Lexeme *lexeme) {
    Reader *reader = ebnf->reader;
    Span dots = {reader->at, skip_ellipsis(reader->at)};
    reader->at = dots.end;
    if (!ebnf_after_item(ebnf)) {
        lexeme->kind = LEX_ATOM;
        return reader_terminal(reader, dots, &lexeme->atom);
    }
    lexeme->kind = LEX_THROUGH;
    if (*skip_space(dots.end) == '|') reader->at = skip_space(dots.end) + 1;
    return VALIANT_OK;
}

bool ebnf_at_terminator(const Ebnf *ebnf, const char *at) {
    if (*at != '.') return *at == ';';
    const char *next = ebnf_past_gap(ebnf, at + 1);
    return !skip_ellipsis(at) && (ebnf->iso || !*next || next > line_end(at));
}

static Status read_lexeme(Ebnf *ebnf, Lexeme *lexeme) {
    Reader *reader = ebnf->reader;
    const char *at = reader->at;
    if (ebnf_at_terminator(ebnf, at)) {
        reader->at++;
        return VALIANT_OK;
    }
    if (skip_ellipsis(at)) return read_ellipsis(ebnf, lexeme);
    if (is_digit(*at)) return read_times(reader, lexeme);
    lexeme->kind = LEX_POSTFIX;
    if (at_braced_bounds(at)) return read_braced_bounds(reader, &lexeme->bounds);
    lexeme->kind = LEX_ATOM;
    if (ebnf_skip_regex(ebnf, at)) return read_regex(reader, &lexeme->atom);
    if (ebnf->iso && accept_substitute(reader, lexeme)) return VALIANT_OK;

    bool is_atom = *at == '[' ? !ebnf_opens_option(ebnf) : opens_special(ebnf);
    if (!is_atom && accept_operator(reader, "|-,()[]{}*+?", lexeme)) return VALIANT_OK;
    return ebnf_read_atom(ebnf, &lexeme->atom);
}

static Status next_lexeme(void *lexer, Lexeme *lexeme) {
    Ebnf *ebnf = lexer;
    Reader *reader = ebnf->reader;
    TRY(ebnf_skip_to_lexeme(ebnf));
    if (!*reader->at || ebnf_at_head(ebnf, reader->at)) return VALIANT_OK;

    lexeme->at = reader->at;
    TRY(read_lexeme(ebnf, lexeme));
    ebnf->last = lexeme->kind;
    ebnf->has_minus |= lexeme->kind == LEX_MINUS;
    ebnf->has_choice |= lexeme->kind == LEX_BAR || lexeme->kind == LEX_MINUS;
    return VALIANT_OK;
}

/* ---- Rules ---------------------------------------------------------------------------------- */

/* Specifications define some names by a comment alone. Unless that says "empty", it is prose. */
static Status read_comment_as_prose(Ebnf *ebnf, const char *at, Expr **body) {
    if (!starts_with(at, "/*")) return VALIANT_OK;
    Span text = {at + 2, strstr(at + 2, "*/")};
    if (ebnf_says_empty(ebnf, text)) return VALIANT_OK;
    if (span_size(span_trim(text)) == 0) return VALIANT_OK;
    TRY(reader_prose(ebnf->reader, text, body));
    (*body)->offset = offset_of(ebnf->reader, at);
    return VALIANT_OK;
}

static Status read_rule(Ebnf *ebnf) {
    Reader *reader = ebnf->reader;
    Written *written = reader->written;
    Head head;
    if (!ebnf_find_head(ebnf, reader->at, &head)) {
        if (span_size(head.name) == 0) return reader_unexpected(reader, ", expected a rule's name");
        reader->at = skip_blanks(head.name.end);
        if (*reader->at == '(')
            return reader_unexpected(reader,
                                     "; rules take no parameters, so write one for each use");
        return reader_unexpected(reader, ", expected '::=' or '='");
    }
    uint32_t number = NONE;
    TRY(ebnf_tidy_name(reader, head.name));
    TRY(intern_span(&written->names, scratch_span(reader), &number));

    reader_skip_to(reader, head.definer.end);
    ebnf->last = LEX_END;
    ebnf->has_choice = false;
    Syntax syntax = {
        .next = next_lexeme, .lexer = ebnf, .minus = ebnf->iso ? MINUS_TIGHT : MINUS_OPEN};
    size_t first = written->rules.count;
    TRY(parse_rules(reader, &syntax, number, head.name.start));

    Expr **body = &written->rules.items[first].body;
    if (written->rules.count == first + 1 && (*body)->kind == EXPR_SEQUENCE && !(*body)->child)
        TRY(read_comment_as_prose(ebnf, skip_space(head.definer.end), body));
    ebnf->last = LEX_END;
    return ebnf_skip_gap(ebnf);
}

static Status read_rules(Ebnf *ebnf) {
    Reader *reader = ebnf->reader;
    TRY(ebnf_survey(ebnf));
    TRY(ebnf_skip_gap(ebnf));
    while (*reader->at) TRY(read_rule(ebnf));

    TRY(fill_ellipses(reader, false));
    TRY(merge_spellings(reader));
    return ebnf->has_minus ? drop_idle_exceptions(reader) : VALIANT_OK;
}

Status read_ebnf(Reader *reader) {
    Ebnf ebnf = {.reader = reader,
                 .defined = interner_make(reader->context),
                 .mentioned = interner_make(reader->context)};
    Status status = read_rules(&ebnf);
    interner_free(&ebnf.defined);
    interner_free(&ebnf.mentioned);
    return status;
}
