/* EBNF: the W3C's notation and that of ISO 14977. Files in the wild mix the two, so three things
 * are decided for each file, and whatever is plain in either is taken in both:
 *
 *   - Dialect. It is W3C if its first rule has `::=`, and ISO otherwise.
 *   - Brackets. `[ ]` is an option in ISO, and in any file that repeats by `{ }`; else a class.
 *   - Spaced names. In an ISO file with commas, words side by side make one name. */
#include "notation/expression.h"

typedef struct {
    Reader *reader;
    Interner defined;
    bool iso, optional_brackets, has_commas;
    LexemeKind last; /* the kind of the lexeme before this one */
} Ebnf;

/* ---- Gaps ----------------------------------------------------------------------------------- */

static Status skip_nested_comment(Reader *reader) {
    size_t depth = 0;
    for (const char *at = reader->at; *at; at++) {
        if (starts_with(at, "(*")) {
            depth++;
            at++;
        } else if (starts_with(at, "*)") && (at++, --depth == 0)) {
            reader_skip_to(reader, at + 1);
            return VALIANT_OK;
        }
    }
    return reader_error(reader, reader->at, "this is never closed by '*)'");
}

static bool at_numbered_char(const char *at) {
    return starts_with(at, "#x") && digit_value(at[2]) < 16;
}

/* The end of a remark such as `[WFC: Unique Att Spec]`, or NULL. */
static const char *skip_remark(const char *at) {
    if (*at != '[') return NULL;
    Span label = {skip_blanks(at + 1), NULL};
    label.end = skip_word(label.start, "");
    if (*label.end != ':' || !span_is_among(label, "WFC VC NSC wfc vc nsc ")) return NULL;
    at += 1 + strcspn(at + 1, "[]");
    return *at == ']' ? at + 1 : NULL;
}

static Status skip_gap(Reader *reader) {
    for (;;) {
        const char *at = reader->at = skip_space(reader->at);
        const char *remark_end = skip_remark(at);
        TRY(reader_tick(reader));
        if (starts_with(at, "/*"))
            TRY(reader_skip_comment(reader, "*/"));
        else if (starts_with(at, "(*"))
            TRY(skip_nested_comment(reader));
        else if (starts_with(at, "//") || (*at == '#' && !at_numbered_char(at)))
            reader_skip_to(reader, line_end(at));
        else if (remark_end)
            reader_skip_to(reader, remark_end);
        else
            return VALIANT_OK;
    }
}

/* ---- Names and heads ------------------------------------------------------------------------ */

static const char *skip_name_word(const Ebnf *ebnf, const char *at) {
    const char *end = skip_bracketed(at);
    if (end) return end;
    return is_digit(*at) ? at : skip_word(at, ebnf->iso ? "-" : "-.");
}

/* As many words of one line as could be one name. */
static Span spaced_name_at(const Ebnf *ebnf, const char *at) {
    Span name = {at, skip_name_word(ebnf, at)};
    while (ebnf->iso && *at != '<' && name.end > at && span_size(name) < LOOKAHEAD &&
           at_word_char(skip_blanks(name.end)))
        name.end = skip_word(skip_blanks(name.end), "-");
    return name;
}

static size_t definer_size(const char *at) {
    static const char *const definers[] = {"::=", ":=", "=", "->", "\xE2\x86\x92", ":"};
    for (size_t i = 0; i < COUNT_OF(definers); i++)
        if (starts_with(at, definers[i]) && !starts_with(at, ":)")) return strlen(definers[i]);
    return 0;
}

/* head: number? name definer    A rule's number is `[12]` or `[28a]`, at the start of a line. */
static bool find_head(const Ebnf *ebnf, const char *at, Span *name, Span *definer) {
    if (*at == '[' && is_digit(at[1]) && starts_line(ebnf->reader->text, at)) {
        const char *end = skip_word(at + 1, "");
        if (*end == ']') at = skip_blanks(end + 1);
    }
    *name = spaced_name_at(ebnf, at);
    definer->start = skip_space(name->end);
    definer->end = definer->start + definer_size(definer->start);
    return span_size(*name) > 0 && span_size(*definer) > 0;
}

/* In ISO, the words before a definer make one name only where a rule can start. */
static bool at_head(const Ebnf *ebnf, const char *at) {
    Span name;
    Span definer;
    return (!ebnf->iso || starts_line(ebnf->reader->text, at)) &&
           find_head(ebnf, at, &name, &definer);
}

/* Leaves the name in the scratch buffer, with one space for each gap in it. */
static Status tidy_name(Reader *reader, Span name) {
    reader->scratch.size = 0;
    for (Span word; span_size(word = take_word(&name)) > 0;) {
        if (reader->scratch.size > 0) buffer_add_char(&reader->scratch, ' ');
        buffer_add(&reader->scratch, word.start, span_size(word));
    }
    return reader->scratch.status;
}

/* ---- The decisions -------------------------------------------------------------------------- */

/* Steps over one string, class or other piece. */
static const char *skip_piece(const Ebnf *ebnf, const char *at) {
    const char *end = NULL;
    if (quote_at(at)) end = closing_quote(at, ESCAPES_NONE);
    if (*at == '[' && !ebnf->iso) end = closing_bracket(at, ESCAPES_NONE, LOOKAHEAD);
    if (*at == '?' && ebnf->iso && at_blank(at + 1)) end = at + 1 + strcspn(at + 1, "?;\r\n");
    if (end && *end != ';' && !is_line_end(*end)) return char_span(end).end;
    if (quote_at(at)) return line_end(at);
    return at_word_char(at) ? skip_word(at, "") : char_span(at).end;
}

static Status survey(Ebnf *ebnf) {
    Reader *reader = ebnf->reader;
    Span name;
    Span definer;
    TRY(skip_gap(reader));
    const char *first = reader->at;
    ebnf->iso = !find_head(ebnf, first, &name, &definer) || !span_is(definer, "::=");
    ebnf->optional_brackets = ebnf->iso;
    for (bool after_rule = true; *reader->at;) {
        const char *at = reader->at;
        uint32_t number = NONE;
        if ((after_rule || starts_line(reader->text, at)) && find_head(ebnf, at, &name, &definer)) {
            TRY(tidy_name(reader, name));
            TRY(intern_span(&ebnf->defined, scratch_span(reader), &number));
        }
        bool bounds = at_braced_bounds(at);
        ebnf->has_commas |= *at == ',';
        ebnf->optional_brackets |= *at == '{' && !bounds;
        after_rule = *at == ';' || *at == '.';
        reader->at = bounds ? at + strcspn(at, "}\r\n") : skip_piece(ebnf, at);
        TRY(skip_gap(reader));
    }
    reader->at = first;
    return VALIANT_OK;
}

/* ---- Lexemes -------------------------------------------------------------------------------- */

/* `letter-vowel` is a difference if it has no rule and both its halves have. */
static Span cut_at_minus(const Ebnf *ebnf, Span word) {
    const char *minus = memchr(word.start, '-', span_size(word));
    if (!minus || has_span(&ebnf->defined, word)) return word;
    Span left = {word.start, minus};
    bool both =
        has_span(&ebnf->defined, left) && has_span(&ebnf->defined, (Span){minus + 1, word.end});
    return both ? left : word;
}

/* The words from here on that make one name, which may be wrapped over a line end. */
static Status choose_name(Ebnf *ebnf, Span *name) {
    Reader *reader = ebnf->reader;
    Span word = cut_at_minus(ebnf, (Span){reader->at, skip_name_word(ebnf, reader->at)});
    Span spaced = spaced_name_at(ebnf, reader->at);
    const char *next = skip_space(spaced.end);
    Span choices[] = {{spaced.start, spaced_name_at(ebnf, next).end}, spaced};
    bool wraps = ebnf->iso && at_word_char(next) && !is_digit(*next) && !at_head(ebnf, next);
    for (size_t i = wraps ? 0 : 1; i < COUNT_OF(choices); i++) {
        *name = choices[i];
        TRY(tidy_name(reader, *name));
        if (has_span(&ebnf->defined, scratch_span(reader))) return VALIANT_OK;
    }
    bool commas_part_names = ebnf->has_commas && at_blank(word.end);
    *name = commas_part_names ? spaced : word;
    return tidy_name(reader, *name);
}

static Status read_name(Ebnf *ebnf, Expr **expr) {
    Reader *reader = ebnf->reader;
    Span name;
    uint32_t number = NONE;
    TRY(choose_name(ebnf, &name));
    reader->at = name.end;
    if (reader_spells_empty(reader, name) && !has_span(&ebnf->defined, name))
        return reader_empty(reader, name.start, expr);
    TRY(intern_span(&reader->written->names, scratch_span(reader), &number));
    return expr_name(reader->written, offset_of(reader, name.start), number, expr);
}

/* Many who write `"\n"` expect a line feed, but neither standard has escapes. */
static Status warn_of_escape(Ebnf *ebnf, const char *start) {
    for (const char *at = start; at + 2 < ebnf->reader->at; at++)
        if (*at == '\\' && is_one_of(at[1], "nrt") && !is_letter(at[2]))
            return reader_warn(ebnf->reader, at,
                               "EBNF has no escapes, so this is a backslash and '%c'; the control "
                               "character is %s",
                               at[1],
                               at[1] == 'n'   ? "#xA"
                               : at[1] == 'r' ? "#xD"
                                              : "#x9");
    return VALIANT_OK;
}

/* Among options, `[a-z]` is still a class. */
static Status decide_bracket(Ebnf *ebnf, bool *is_class) {
    const char *at = ebnf->reader->at;
    const char *end = closing_bracket(at, ESCAPES_NONE, LOOKAHEAD);
    Span inside = {at + 1, end ? end : at + 1};
    bool optional = looks_optional(inside, &ebnf->defined);
    if (ebnf->optional_brackets) {
        bool compact = end && strcspn(inside.start, " ,|[{(]") == span_size(inside);
        *is_class = at[1] == '^' || (compact && !optional && has_range(inside) &&
                                     !has_span(&ebnf->defined, inside));
        return VALIANT_OK;
    }
    *is_class = true;
    if (!optional) return VALIANT_OK;
    return reader_error(
        ebnf->reader, at,
        "with '::=', '[ ]' is a class of characters, but this looks like an option; "
        "write ( )? for that, or give the class's first character as #xN");
}

/* `? any text ?` describes what no rule can. */
static Status read_special(Reader *reader, Expr **expr) {
    const char *start = reader->at;
    const char *end = strchr(start + 1, '?');
    if (!end) return reader_error(reader, start, "this '?' is not closed");
    reader_skip_to(reader, end + 1);
    TRY(reader_warn(reader, start, "a special sequence matches nothing; replace it by rules"));
    return reader_nothing(reader, start, expr);
}

static Status read_atom(Ebnf *ebnf, Expr **expr) {
    Reader *reader = ebnf->reader;
    const char *at = reader->at;
    if (at_numbered_char(at)) {
        uint32_t code = 0;
        reader->at += 2;
        TRY(read_code(reader, 16, SIZE_MAX, &code));
        return make_numbered_char(reader, at, code, expr);
    }
    if (*at == '?') return read_special(reader, expr);
    if (skip_name_word(ebnf, at) > at) return read_name(ebnf, expr);
    if (definer_size(at) > 0) return reader_unexpected(reader, "; is the rule before not ended?");
    if (*at != '[' && !quote_at(at))
        return reader_unexpected(reader, "; quote it if it is a terminal");
    TRY(*at == '[' ? read_class(reader, ESCAPES_W3C, expr) : read_text(reader, ESCAPES_NONE, expr));
    return warn_of_escape(ebnf, at);
}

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
    if (ebnf->last != LEX_ATOM && ebnf->last != LEX_CLOSE && ebnf->last != LEX_POSTFIX) return true;
    return ebnf->iso && after_space(at) && at_word_char(skip_blanks(at + 1));
}

static Status read_lexeme(Ebnf *ebnf, Lexeme *lexeme) {
    Reader *reader = ebnf->reader;
    bool is_class = false;
    if (accept_through(reader, lexeme)) return VALIANT_OK;
    if (reader_accept(reader, ";")) return VALIANT_OK;
    if (*reader->at == '.' && (ebnf->iso || is_line_end(*skip_blanks(reader->at + 1)))) {
        reader->at++;
        return VALIANT_OK;
    }
    if (is_digit(*reader->at)) return read_times(reader, lexeme);
    if (at_braced_bounds(reader->at)) {
        lexeme->kind = LEX_POSTFIX;
        return read_braced_bounds(reader, &lexeme->bounds);
    }
    if (ebnf->iso && accept_substitute(reader, lexeme)) return VALIANT_OK;
    if (*reader->at == '[') TRY(decide_bracket(ebnf, &is_class));
    if (!is_class && !opens_special(ebnf) && accept_operator(reader, "|-,()[]{}*+?", lexeme))
        return VALIANT_OK;
    lexeme->kind = LEX_ATOM;
    return read_atom(ebnf, &lexeme->atom);
}

static Status next_lexeme(void *lexer, Lexeme *lexeme) {
    Ebnf *ebnf = lexer;
    Reader *reader = ebnf->reader;
    TRY(skip_gap(reader));
    if (!*reader->at || at_head(ebnf, reader->at)) return VALIANT_OK;
    lexeme->at = reader->at;
    TRY(read_lexeme(ebnf, lexeme));
    ebnf->last = lexeme->kind;
    return VALIANT_OK;
}

/* ---- Rules ---------------------------------------------------------------------------------- */

static Status read_rule(Ebnf *ebnf) {
    Reader *reader = ebnf->reader;
    Written *written = reader->written;
    Span name;
    Span definer;
    if (!find_head(ebnf, reader->at, &name, &definer)) {
        if (span_size(name) == 0) return reader_unexpected(reader, ", expected a rule's name");
        reader->at = skip_blanks(name.end);
        return reader_unexpected(reader, ", expected '::=' or '='");
    }
    uint32_t number = NONE;
    TRY(tidy_name(reader, name));
    TRY(intern_span(&written->names, scratch_span(reader), &number));
    reader->at = definer.end;
    ebnf->last = LEX_END;
    Syntax syntax = {
        .next = next_lexeme, .lexer = ebnf, .minus = ebnf->iso ? MINUS_TIGHT : MINUS_OPEN};
    size_t first = written->rules.count;
    TRY(parse_rules(reader, &syntax, number, name.start));
    const Expr *body = written->rules.items[first].body;
    bool blank = written->rules.count == first + 1 && body->kind == EXPR_SEQUENCE && !body->child;
    if (blank && starts_with(skip_space(definer.end), "/*"))
        TRY(reader_warn(reader, name.start,
                        "'%.*s' has only a comment, so it matches just the empty word",
                        SHOWN(name)));
    return skip_gap(reader);
}

Status read_ebnf(Reader *reader) {
    Ebnf ebnf = {.reader = reader, .defined = interner_make(reader->context)};
    reader->written->tokens = VALIANT_TOKENS_CHARS;
    Status status = survey(&ebnf);
    while (status == VALIANT_OK && *reader->at) status = read_rule(&ebnf);
    interner_free(&ebnf.defined);
    return status;
}
