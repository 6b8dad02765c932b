/* ABNF: RFC 5234 and RFC 7405, as grammars stand in RFCs. */
#include "notation/expression.h"

typedef struct {
    bool defined;  /* by `=` */
    bool extended; /* by `=/` */
} NameState;

typedef struct {
    Reader *reader;
    Interner folded; /* the names in lower case, numbered as the grammar's are */
    VECTOR(NameState) states;
    size_t indent;       /* of the rule that is being read */
    bool awaits_element; /* the last lexeme cannot end a rule */
    const char *first_prose;
    size_t prose_count;
} Abnf;

/* RFC 5234, appendix B.1. A rule uses only those after it. */
static const struct {
    const char *name, *elements;
} core_rules[] = {
    {"LWSP", "*(WSP / CRLF WSP)"},
    {"WSP", "SP / HTAB"},
    {"CRLF", "CR LF"},
    {"HEXDIG", "DIGIT / \"A\" / \"B\" / \"C\" / \"D\" / \"E\" / \"F\""},
    {"ALPHA", "%x41-5A / %x61-7A"},
    {"BIT", "\"0\" / \"1\""},
    {"CHAR", "%x01-7F"},
    {"CR", "%x0D"},
    {"CTL", "%x00-1F / %x7F"},
    {"DIGIT", "%x30-39"},
    {"DQUOTE", "%x22"},
    {"HTAB", "%x09"},
    {"LF", "%x0A"},
    {"OCTET", "%x00-FF"},
    {"SP", "%x20"},
    {"VCHAR", "%x21-7E"},
};

static bool is_core(Span name) {
    for (size_t i = 0; i < COUNT_OF(core_rules); i++)
        if (span_is_any_case(name, core_rules[i].name)) return true;
    return false;
}

/* ---- Names ---------------------------------------------------------------------------------- */

static Span name_at(const char *at) {
    Span name = {at, at};
    if (is_letter(*at))
        while (is_alnum(*name.end) || *name.end == '-' || *name.end == '_') name.end++;
    return name;
}

static Status fold(Reader *reader, Span name) {
    reader->scratch.size = 0;
    for (const char *at = name.start; at < name.end; at++)
        buffer_add_char(&reader->scratch, (uint32_t)to_lower(*at));
    return reader->scratch.status;
}

/* A name keeps the spelling that it has when it is first met. */
static Status meet_name(Abnf *abnf, Span name, uint32_t *number) {
    TRY(fold(abnf->reader, name));
    TRY(intern_span(&abnf->folded, scratch_span(abnf->reader), number));
    if (*number < abnf->states.count) return VALIANT_OK;
    VECTOR_PUSH(abnf->reader->context, &abnf->states, (NameState){0});
    return intern_span(&abnf->reader->written->names, name, number);
}

/* ---- Layout --------------------------------------------------------------------------------- */

/* An RFC's page footer ends in `[Page 12]`, and its page header starts with `RFC 1234`. */
static bool is_page_furniture(const char *line) {
    Span text = span_trim((Span){line, line_end(line)});
    if (starts_with(line, "Internet-Draft  ")) return true;
    if (starts_with(line, "RFC ") && is_digit(line[4])) return at_space(skip_digits(line + 4));
    if (span_size(text) < 8 || text.end[-1] != ']' || !is_digit(text.end[-2])) return false;
    const char *at = text.end - 2;
    while (at > text.start && is_digit(at[-1])) at--;
    return at - text.start >= 6 && starts_with(at - 6, "[Page ") &&
           !span_has((Span){text.start, at}, ';');
}

/* Skips white space, comments and page breaks. Tells whether it came to a new line. */
static bool skip_gap(Reader *reader) {
    bool new_line = reader->at == reader->text;
    for (;;) {
        reader->at = skip_blanks(reader->at);
        if (*reader->at == '\n' || *reader->at == '\r') {
            reader->at++;
            new_line = true;
        } else if (*reader->at == ';' || (new_line && is_page_furniture(reader->at))) {
            reader_skip_to(reader, line_end(reader->at));
        } else {
            return new_line;
        }
    }
}

/* `=` stands nowhere else, so it marks a new rule however that is indented. */
static bool at_head(Reader *reader) {
    const char *start = reader->at;
    reader->at = name_at(start).end;
    if (reader->at == start) return false;
    skip_gap(reader);
    bool found = *reader->at == '=';
    reader->at = start;
    return found;
}

static size_t indent_of(const Reader *reader, const char *at) {
    size_t indent = 0;
    for (; at > reader->text && !is_line_end(at[-1]); at--) indent += at[-1] == '\t' ? 8 : 1;
    return indent;
}

/* A line that is indented no deeper than its rule may be the RFC's running text. */
static Status check_continuation(Abnf *abnf) {
    Reader *reader = abnf->reader;
    if (abnf->awaits_element || reader->depth > 0 || *reader->at == '/' ||
        indent_of(reader, reader->at) > abnf->indent)
        return VALIANT_OK;
    return reader_error(reader, reader->at,
                        "this line is no rule; indent it if it continues the one above, or start "
                        "it with ';' if it is a comment");
}

/* ---- Elements ------------------------------------------------------------------------------- */

/* The values after the first in `%x41.42.43`. */
static Status read_dotted(Reader *reader, const char *start, unsigned base, uint32_t code,
                          Expr **expr) {
    bool bytes = true;
    reader->scratch.size = 0;
    for (;;) {
        TRY(check_char(reader, start, code));
        buffer_add_char(&reader->scratch, code);
        bytes &= code <= 0xFF;
        if (!reader_accept(reader, ".")) break;
        TRY(read_code(reader, base, SIZE_MAX, &code));
    }
    TRY(reader->scratch.status);
    TRY(expr_text(reader->written, offset_of(reader, start), reader->scratch.text,
                  reader->scratch.size, expr));
    (*expr)->text.numeric = bytes;
    return VALIANT_OK;
}

/* num-val = "%" base 1*digit [ 1*("." 1*digit) / "-" 1*digit ] */
static Status read_number(Reader *reader, const char *start, unsigned base, Expr **expr) {
    Range range = {0};
    TRY(read_code(reader, base, SIZE_MAX, &range.first));
    if (*reader->at == '.') {
        TRY(read_dotted(reader, start, base, range.first, expr));
    } else if (reader_accept(reader, "-")) {
        TRY(read_code(reader, base, SIZE_MAX, &range.last));
        TRY(make_range(reader, start, range, expr));
    } else {
        TRY(make_numbered_char(reader, start, range.first, expr));
    }
    return is_alnum(*reader->at) ? reader_unexpected(reader, " in this number") : VALIANT_OK;
}

static Status read_quoted(Reader *reader, bool any_case, Expr **expr) {
    if (quote_at(reader->at) != '"') return reader_unexpected(reader, ", expected '\"'");
    TRY(read_text(reader, ESCAPES_NONE, expr));
    for (const char *at = (*expr)->text.bytes; any_case && *at; at++)
        (*expr)->text.any_case |= is_letter(*at);
    return VALIANT_OK;
}

static Status read_percent(Reader *reader, Expr **expr) {
    const char *start = reader->at++;
    int kind = to_lower(*reader->at);
    if (!is_one_of((char)kind, "xdbsi"))
        return reader_unexpected(reader, " after '%', expected x, d, b, s or i");
    reader->at++;
    if (kind == 's' || kind == 'i') return read_quoted(reader, kind == 'i', expr);
    return read_number(reader, start, kind == 'x' ? 16 : kind == 'd' ? 10 : 2, expr);
}

/* prose-val = "<" *char ">"    RFCs wrap long ones, so it may run over line ends. */
static Status skip_prose(Reader *reader) {
    const char *end = reader->at + 1 + strcspn(reader->at + 1, ">\r\n");
    if (*end != '>') end += strcspn(end, "<=>");
    if (*end != '>') return reader_error(reader, reader->at, "this '<' is not closed");
    reader_skip_to(reader, end + 1);
    return VALIANT_OK;
}

/* repeat = 1*DIGIT / *DIGIT "*" *DIGIT */
static Status read_repeat(Reader *reader, Lexeme *lexeme) {
    Bounds *bounds = &lexeme->bounds;
    TRY(read_count(reader, &bounds->min));
    bounds->max = bounds->min;
    if (reader_accept(reader, "*")) {
        bounds->max = UNBOUNDED;
        TRY(read_count(reader, &bounds->max));
    }
    if (bounds->max == 0 && *reader->at == '<') {
        TRY(skip_prose(reader));
        return reader_empty(reader, lexeme->at, &lexeme->atom);
    }
    lexeme->kind = LEX_PREFIX;
    return check_bounds(reader, lexeme->at, *bounds);
}

static const char *advice_on(char c) {
    switch (c) {
    case '|': return "; ABNF separates alternatives by '/'";
    case '\'': return "; ABNF's strings stand in double quotes";
    case '+':
    case '?': return "; ABNF writes 1*x for one or more, and [x] for an option";
    case '#': return "; a comment starts with ';', and HTTP's 1#x is x *(OWS \",\" OWS x)";
    case '=': return "; each rule needs a line of its own";
    default: return "";
    }
}

static Status read_element(Abnf *abnf, Lexeme *lexeme) {
    Reader *reader = abnf->reader;
    Span name = name_at(reader->at);
    lexeme->kind = LEX_ATOM;
    if (span_size(name) > 0) {
        uint32_t number = NONE;
        reader->at = name.end;
        TRY(meet_name(abnf, name, &number));
        return expr_name(reader->written, offset_of(reader, name.start), number, &lexeme->atom);
    }
    if (quote_at(reader->at) == '"') return read_quoted(reader, true, &lexeme->atom);
    if (*reader->at == '%') return read_percent(reader, &lexeme->atom);
    if (is_digit(*reader->at) || *reader->at == '*') return read_repeat(reader, lexeme);
    if (*reader->at != '<') return reader_unexpected(reader, advice_on(*reader->at));
    if (abnf->prose_count++ == 0) abnf->first_prose = reader->at;
    TRY(skip_prose(reader));
    return reader_nothing(reader, lexeme->at, &lexeme->atom);
}

static Status next_lexeme(void *lexer, Lexeme *lexeme) {
    Abnf *abnf = lexer;
    Reader *reader = abnf->reader;
    bool new_line = skip_gap(reader);
    if (!*reader->at || (new_line && at_head(reader))) return VALIANT_OK;
    if (new_line) TRY(check_continuation(abnf));
    lexeme->at = reader->at;
    if (reader_accept(reader, "/"))
        lexeme->kind = LEX_BAR;
    else if (!accept_operator(reader, "()[]", lexeme))
        TRY(read_element(abnf, lexeme));
    abnf->awaits_element = lexeme->kind == LEX_BAR;
    return VALIANT_OK;
}

/* ---- Rules ---------------------------------------------------------------------------------- */

static Status read_elements(Abnf *abnf, uint32_t name, const char *head) {
    Syntax syntax = {.next = next_lexeme, .lexer = abnf, .forbids_empty = true};
    abnf->awaits_element = true;
    return parse_rules(abnf->reader, &syntax, name, head);
}

static Status note_definition(Abnf *abnf, Span name, uint32_t number, bool extends) {
    NameState *state = &abnf->states.items[number];
    bool twice = !extends && state->defined;
    *(extends ? &state->extended : &state->defined) = true;
    if (!twice) return VALIANT_OK;
    return reader_warn(abnf->reader, name.start,
                       "'%.*s' is defined again (names ignore case); both definitions count, as "
                       "with '=/'",
                       SHOWN(name));
}

/* `SP = <Defined in RFC 5234>` only points at the core rule. */
static Status skip_pointer_to_core(Reader *reader, bool *skipped) {
    const char *start = reader->at;
    skip_gap(reader);
    if (*reader->at != '<') {
        reader->at = start;
        return VALIANT_OK;
    }
    TRY(skip_prose(reader));
    skip_gap(reader);
    *skipped = !*reader->at || at_head(reader);
    if (!*skipped) reader->at = start;
    return VALIANT_OK;
}

/* rule = rulename ("=" / "=/") elements */
static Status read_rule(Abnf *abnf) {
    Reader *reader = abnf->reader;
    Span name = name_at(reader->at);
    reader->at = name.end;
    if (span_size(name) == 0) return reader_unexpected(reader, ", expected a rule's name");
    skip_gap(reader);
    if (!reader_accept(reader, "=")) return reader_unexpected(reader, ", expected '=' or '=/'");
    bool extends = reader_accept(reader, "/");
    bool skipped = false;
    uint32_t number = NONE;
    TRY(meet_name(abnf, name, &number));
    if (is_core(name)) TRY(skip_pointer_to_core(reader, &skipped));
    if (skipped) return VALIANT_OK;
    TRY(note_definition(abnf, name, number, extends));
    abnf->indent = indent_of(reader, name.start);
    return read_elements(abnf, number, name.start);
}

/* So that each name is spelt as it is where it is defined. */
static Status meet_heads(Abnf *abnf) {
    Reader *reader = abnf->reader;
    for (skip_gap(reader); *reader->at; skip_gap(reader)) {
        uint32_t number = NONE;
        if (at_head(reader)) TRY(meet_name(abnf, name_at(reader->at), &number));
        reader->at = line_end(reader->at);
        TRY(reader_tick(reader));
    }
    reader->at = reader->text;
    return VALIANT_OK;
}

static Status warn_of_gaps(Abnf *abnf) {
    Reader *reader = abnf->reader;
    for (size_t i = 0; i < reader->written->rules.count; i++) {
        const Rule *rule = &reader->written->rules.items[i];
        NameState *state = &abnf->states.items[rule->name];
        Span name = span_of(written_name(reader->written, rule->name));
        if (state->defined || is_core(name)) continue;
        state->defined = true;
        TRY(reader_warn(reader, reader->text + rule->offset,
                        "'=/' adds to '%.*s', which this file does not define; it has only the "
                        "alternatives given here",
                        SHOWN(name)));
    }
    if (abnf->prose_count == 0) return VALIANT_OK;
    size_t offset = offset_of(reader, abnf->first_prose);
    if (abnf->prose_count == 1)
        return report(&reader->reporter, VALIANT_WARNING, offset,
                      "prose in '< >' matches nothing; replace it by rules");
    return report(&reader->reporter, VALIANT_WARNING, offset,
                  "prose in '< >' matches nothing, here and in %lu more; replace it by rules",
                  (unsigned long)abnf->prose_count - 1);
}

static void forget_offsets(Expr *expr) {
    expr->offset = NONE;
    for (Expr *child = expr->child; child; child = child->next) forget_offsets(child);
}

/* Adds a core rule if the file uses it and does not override it. */
static Status add_core_rule(Abnf *abnf, const char *name, const char *elements) {
    Reader *reader = abnf->reader;
    Written *written = reader->written;
    TRY(fold(reader, span_of(name)));
    uint32_t number = find_span(&abnf->folded, scratch_span(reader));
    if (number == NONE || abnf->states.items[number].defined) return VALIANT_OK;
    size_t first = written->rules.count;
    reader->at = reader->text = elements;
    TRY(read_elements(abnf, number, elements));
    reader->text = written->source;
    for (Rule *rule = written->rules.items + first;
         rule < written->rules.items + written->rules.count; rule++) {
        rule->offset = NONE;
        rule->implied = true;
        forget_offsets(rule->body);
    }
    return VALIANT_OK;
}

static Status read_rule_list(Abnf *abnf) {
    Reader *reader = abnf->reader;
    TRY(meet_heads(abnf));
    for (skip_gap(reader); *reader->at;) TRY(read_rule(abnf));
    if (abnf->states.count == 0 || reader->written->rules.count == 0) return VALIANT_OK;
    TRY(warn_of_gaps(abnf));
    const char *start = reader->options->start;
    uint32_t number = NONE;
    if (start && is_core(span_of(start))) TRY(meet_name(abnf, span_of(start), &number));
    for (size_t i = 0; i < COUNT_OF(core_rules); i++)
        TRY(add_core_rule(abnf, core_rules[i].name, core_rules[i].elements));
    return VALIANT_OK;
}

Status read_abnf(Reader *reader) {
    Abnf abnf = {.reader = reader, .folded = interner_make(reader->context)};
    reader->written->tokens = VALIANT_TOKENS_CHARS;
    Status status = read_rule_list(&abnf);
    interner_free(&abnf.folded);
    VECTOR_FREE(reader->context, &abnf.states);
    return status;
}
