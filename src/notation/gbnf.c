/* GBNF, the notation of llama.cpp. */
#include "notation/dialect/brackets.h"
#include "notation/expression.h"

typedef struct {
    Reader *reader;
    Interner defined;
    bool awaits_item; /* after `::=` or `|`, where a line may end within a rule */
} Gbnf;

static Span name_at(const char *at) {
    Span name = {at, at};
    while (is_alnum(*name.end) || *name.end == '-' || *name.end == '_') name.end++;
    return name;
}

/* Skips white space and comments. Tells whether it came to a new line. */
static bool skip_gap(Reader *reader) {
    const char *start = reader->at;
    while (*(reader->at = skip_space(reader->at)) == '#')
        reader_skip_to(reader, line_end(reader->at));
    return reader->at > start && starts_line(reader->text, reader->at);
}

static bool at_head(const char *at) {
    Span name = name_at(at);
    return span_size(name) > 0 && starts_with(skip_blanks(name.end), "::=");
}

/* A string or class may hold a line end, but one that takes in another rule has lost its closer. */
static Status read_literal(Reader *reader, Expr **expr) {
    const char *start = reader->at;
    const char *end = *start == '[' ? closing_bracket(start, ESCAPES_GBNF, SIZE_MAX)
                                    : closing_quote(start, ESCAPES_GBNF);
    for (const char *at = start; end && at < end; at++)
        if (is_line_end(*at) && at_head(skip_blanks(at + 1)))
            return reader_error(reader, start, "this %s is not closed before the next rule",
                                *start == '[' ? "'['" : "quote");
    if (*start == '[' && end && !span_has((Span){start, end}, '\\') &&
        judge_brackets(start, NULL) == BRACKETS_OPTION)
        TRY(reader_warn(reader, start,
                        "in GBNF this is one character of a class; write ( ) for a choice, and "
                        "( )? for an option"));
    return (*start == '[' ? read_class : read_text)(reader, ESCAPES_GBNF, expr);
}

static Status read_atom(Reader *reader, Expr **expr) {
    Span name = name_at(reader->at);
    if (span_size(name) > 0) {
        reader->at = name.end;
        return reader_nonterminal(reader, name, expr);
    }
    if (quote_at(reader->at) == '"' || *reader->at == '[') return read_literal(reader, expr);
    if (reader_accept(reader, "."))
        return make_range(reader, name.start, (Range){0, MAX_CODE_POINT}, expr);
    if (*reader->at == '<' || starts_with(reader->at, "!<"))
        return reader_error(reader, reader->at,
                            "this is a token of a model's vocabulary, which is not known here; "
                            "write its text in double quotes");
    return reader_unexpected(reader,
                             *reader->at == '\'' ? "; GBNF's strings stand in double quotes" : "");
}

static Status next_lexeme(void *lexer, Lexeme *lexeme) {
    Gbnf *gbnf = lexer;
    Reader *reader = gbnf->reader;
    bool new_line = skip_gap(reader);
    if (!*reader->at || (new_line && at_head(reader->at))) return VALIANT_OK;
    if (new_line && !gbnf->awaits_item && reader->depth == 0 && *reader->at != '|')
        return reader_error(reader, reader->at,
                            "this line is no rule; one goes on over a line end only after '|' or "
                            "within '( )'");
    lexeme->at = reader->at;
    if (starts_with(reader->at, "||"))
        TRY(reader_warn(reader, reader->at, "'||' has an empty alternative between its bars"));
    gbnf->awaits_item = *reader->at == '|';
    if (accept_operator(reader, "|()*+?", lexeme)) return VALIANT_OK;
    lexeme->kind = at_braced_bounds(reader->at) ? LEX_POSTFIX : LEX_ATOM;
    if (lexeme->kind == LEX_POSTFIX) return read_braced_bounds(reader, &lexeme->bounds);
    return read_atom(reader, &lexeme->atom);
}

/* rule ::= name "::=" alternatives */
static Status read_rule(Gbnf *gbnf) {
    Reader *reader = gbnf->reader;
    Span name = name_at(reader->at);
    reader->at = skip_blanks(name.end);
    if (span_size(name) == 0) return reader_unexpected(reader, ", expected a rule's name");
    if (!reader_accept(reader, "::=")) return reader_unexpected(reader, ", expected '::='");
    /* llama.cpp would drop the earlier rule without a word, which its author may not know. */
    if (has_span(&gbnf->defined, name))
        return reader_error(reader, name.start,
                            "'%.*s' is defined again; remove one rule, or join the two by '|'",
                            SHOWN(name));
    uint32_t number = NONE;
    TRY(intern_span(&gbnf->defined, name, &number));
    TRY(intern_span(&reader->written->names, name, &number));
    if (span_is(name, "root")) reader->written->start = number;
    gbnf->awaits_item = true;
    return parse_rules(reader, &(Syntax){.next = next_lexeme, .lexer = gbnf}, number, name.start);
}

Status read_gbnf(Reader *reader) {
    Gbnf gbnf = {.reader = reader, .defined = interner_make(reader->context)};
    Written *written = reader->written;
    Status status = VALIANT_OK;
    for (skip_gap(reader); *reader->at && status == VALIANT_OK;) status = read_rule(&gbnf);
    interner_free(&gbnf.defined);
    TRY(status);

    /* A further file has no start of its own. */
    if (written->start != NONE || reader->options->start || !written->rules.count ||
        written->source_name)
        return VALIANT_OK;
    return grammar_error(&reader->reporter, NOWHERE,
                         "GBNF starts at 'root', which has no rule; add one, or use --start");
}
