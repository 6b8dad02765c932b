/* ABNF: RFC 5234 and RFC 7405, as grammars stand in RFCs. */
#include "grammar/decisions.h"
#include "notation/abnf/core_rules.h"
#include "notation/abnf/values.h"
#include "notation/merge/merge.h"

typedef struct {
    bool defined;  /* by `=` */
    bool extended; /* by `=/` */
    bool used_as_defined;
    const char *used_as_core; /* where it is first spelt in capitals, if it is defined otherwise */
    const char *changes_core; /* its head, if it takes a core rule's name in other letters */
} NameState;

typedef struct {
    Reader *reader;
    Interner folded; /* the names in lower case, numbered as the grammar's are */
    VECTOR(NameState) states;
    size_t heads;        /* the names that head a rule are numbered below this */
    uint32_t rule;       /* the name of the rule that is being read */
    size_t indent;       /* of the rule that is being read */
    bool awaits_element; /* the last lexeme cannot end a rule */
} Abnf;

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
        buffer_add(&reader->scratch, &(char){(char)to_lower(*at)}, 1);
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
    if (abnf->awaits_element || reader->depth > 0 || is_one_of(*reader->at, "/|") ||
        indent_of(reader, reader->at) > abnf->indent)
        return VALIANT_OK;
    return reader_error(reader, reader->at,
                        "this line is no rule; indent it if it continues the one above, or start "
                        "it with ';' if it is a comment");
}

/* ---- Elements ------------------------------------------------------------------------------- */

static const char *advice_on(char c) {
    switch (c) {
    case '+':
    case '?': return "; ABNF writes 1*x for one or more, and [x] for an option";
    case '#': return "; a comment starts with ';'";
    case '=': return "; each rule needs a line of its own";
    default: return "";
    }
}

static bool is_in_capitals(Span name) {
    for (const char *at = name.start; at < name.end; at++)
        if (!is_upper(*at)) return false;
    return true;
}

static Status read_name(Abnf *abnf, Span name, Expr **expr) {
    Reader *reader = abnf->reader;
    uint32_t number = NONE;
    TRY(meet_name(abnf, name, &number));
    NameState *state = &abnf->states.items[number];
    if (span_is(name, written_name(reader->written, number)))
        state->used_as_defined = true;
    else if (is_in_capitals(name) && is_core(name) && !state->used_as_core)
        state->used_as_core = name.start;
    return expr_name(reader->written, offset_of(reader, name.start), number, expr);
}

/* Angle brackets may stand round a rule's name (RFC 5234, section 2.1). `URI = <URI>` is prose, and
 * points at another document. */
static Status read_angled(Abnf *abnf, Expr **expr) {
    Reader *reader = abnf->reader;
    const char *start = reader->at;
    TRY(abnf_skip_prose(reader));
    Span inside = {start + 1, reader->at - 1};
    if (span_is(inside, "\"")) return reader_terminal(reader, inside, expr);

    TRY(fold(reader, inside));
    uint32_t number = find_span(&abnf->folded, scratch_span(reader));
    bool alone = abnf->awaits_element && reader->depth == 0;
    if ((number < abnf->heads || is_core(inside)) && !(number == abnf->rule && alone))
        return read_name(abnf, inside, expr);

    TRY(reader_prose(reader, inside, expr));
    (*expr)->offset = offset_of(reader, start);
    return VALIANT_OK;
}

/* A `#` with a blank after it was rather meant for a comment. */
static bool at_repeat(const char *at) {
    return is_digit(*at) || *at == '*' || (*at == '#' && !at_space(at + 1) && at[1] != '#');
}

static Status read_element(Abnf *abnf, Lexeme *lexeme) {
    Reader *reader = abnf->reader;
    const char *at = reader->at;
    Span name = name_at(at);
    lexeme->kind = LEX_ATOM;
    reader->at = name.end;
    if (span_size(name) > 0) return read_name(abnf, name, &lexeme->atom);
    if (quote_at(at) == '"') return abnf_read_quoted(reader, true, &lexeme->atom);
    if (quote_at(at)) return abnf_read_single_quoted(reader, &lexeme->atom);
    if (*at == '%') return abnf_read_percent(reader, &lexeme->atom);
    if (*at == '<') return read_angled(abnf, &lexeme->atom);
    if (!at_repeat(at)) return reader_unexpected(reader, advice_on(*at));
    if (*at == '*' && !abnf->awaits_element && !after_space(at) && at_space(at + 1))
        return reader_unexpected(reader, "; in ABNF a repetition comes first, as in *x");
    return abnf_read_repeat(reader, lexeme);
}

static Status next_lexeme(void *lexer, Lexeme *lexeme) {
    Abnf *abnf = lexer;
    Reader *reader = abnf->reader;
    bool new_line = skip_gap(reader);
    if (!*reader->at || (new_line && at_head(reader))) return VALIANT_OK;
    if (new_line) TRY(check_continuation(abnf));
    lexeme->at = reader->at;
    if (*reader->at == '|')
        TRY(written_decide(reader->written, "bars", "'|' parts alternatives, as in RFC 2616"));
    if (reader_accept(reader, "/"))
        lexeme->kind = LEX_BAR;
    else if (!accept_operator(reader, "|()[]", lexeme))
        TRY(read_element(abnf, lexeme));
    abnf->awaits_element = lexeme->kind == LEX_BAR;
    return VALIANT_OK;
}

/* ---- Rules ---------------------------------------------------------------------------------- */

static Status read_elements(Abnf *abnf, uint32_t name, const char *head) {
    Syntax syntax = {.next = next_lexeme, .lexer = abnf, .forbids_empty = true};
    abnf->awaits_element = true;
    abnf->rule = name;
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
    TRY(abnf_skip_prose(reader));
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
    if (is_core(name) && !is_in_capitals(name) && !restates_core(name, skip_space(reader->at)))
        abnf->states.items[number].changes_core = name.start;
    abnf->indent = indent_of(reader, name.start);

    Written *written = reader->written;
    size_t first = written->rules.count;
    TRY(read_elements(abnf, number, name.start));
    for (size_t i = first; i < written->rules.count; i++) written->rules.items[i].extends = extends;
    return VALIANT_OK;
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
    abnf->heads = abnf->states.count;
    reader->at = reader->text;
    return VALIANT_OK;
}

/* A file that uses both its own `char` and `CHAR` takes them for two rules. */
static Status doubt_overrides(Abnf *abnf) {
    Reader *reader = abnf->reader;
    for (uint32_t name = 0; name < abnf->heads; name++) {
        const NameState *state = &abnf->states.items[name];
        if (!state->defined || !state->used_as_core || !state->used_as_defined) continue;
        TRY(written_doubt(reader->written,
                          (Doubt){offset_of(reader, state->used_as_core),
                                  written_name(reader->written, name),
                                  "names ignore case, so this is the file's own rule and not the "
                                  "core rule",
                                  "rename the file's rule, or spell its name one way"}));
    }
    return VALIANT_OK;
}

static Status warn_of_gaps(Abnf *abnf) {
    Reader *reader = abnf->reader;
    for (size_t i = 0; i < reader->written->rules.count; i++) {
        const Rule *rule = &reader->written->rules.items[i];
        NameState *state = &abnf->states.items[rule->name];
        Span name = span_of(written_name(reader->written, rule->name));
        if (state->defined || is_core(name) || reads_one_part(reader)) continue;
        state->defined = true;
        TRY(reader_warn(reader, reader->text + rule->offset,
                        "'=/' adds to '%.*s', which this file does not define; it has only the "
                        "alternatives given here",
                        SHOWN(name)));
    }
    return VALIANT_OK;
}

static void forget_offsets(Expr *expr) {
    expr->offset = NONE;
    for (Expr *child = expr->child; child; child = child->next) forget_offsets(child);
}

/* Whoever writes a rule `digit` hardly means to change HEXDIG by it. */
static Status doubt_core_uses(Abnf *abnf, const char *user, const Expr *expr) {
    Written *written = abnf->reader->written;
    for (const Expr *child = expr->child; child; child = child->next)
        TRY(doubt_core_uses(abnf, user, child));
    if (expr->kind != EXPR_NAME || !abnf->states.items[expr->name].changes_core) return VALIANT_OK;

    NameState *state = &abnf->states.items[expr->name];
    const char *at = state->changes_core;
    state->changes_core = NULL;
    return reader_warn(abnf->reader, at,
                       "names ignore case, so the core rule %s uses this '%s' too; rename it", user,
                       written_name(written, expr->name));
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
        rule->offset = rule->start = NONE;
        rule->implied = true;
        forget_offsets(rule->body);
        TRY(doubt_core_uses(abnf, name, rule->body));
    }
    return VALIANT_OK;
}

static Status read_rule_list(Abnf *abnf) {
    Reader *reader = abnf->reader;
    TRY(meet_heads(abnf));
    for (skip_gap(reader); *reader->at;) TRY(read_rule(abnf));
    if (abnf->states.count == 0 || reader->written->rules.count == 0) return VALIANT_OK;
    TRY(warn_of_gaps(abnf));
    TRY(doubt_overrides(abnf));
    const char *start = reader->options->start;
    uint32_t number = NONE;
    if (start && is_core(span_of(start))) TRY(meet_name(abnf, span_of(start), &number));
    for (size_t i = 0; i < CORE_RULES; i++)
        TRY(add_core_rule(abnf, core_rules[i].name, core_rules[i].elements));
    return VALIANT_OK;
}

Status read_abnf(Reader *reader) {
    Abnf abnf = {.reader = reader, .folded = interner_make(reader->context)};
    Status status = read_rule_list(&abnf);
    interner_free(&abnf.folded);
    VECTOR_FREE(reader->context, &abnf.states);
    return status;
}
