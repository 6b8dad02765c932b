/* A specification writes `'"' {character} '"'`, and trusts its reader to stop at the first closing
 * quote. The longest match would run on to the last, so what stands between is narrowed. */
#include "notation/regex/regex.h"
#include "notation/specs/specification.h"

static const Expr *last_child(const Expr *expr) {
    const Expr *last = expr->child;
    while (last->next) last = last->next;
    return last;
}

static bool is_quote_text(const Expr *expr) {
    return expr->kind == EXPR_TEXT && expr->text.size > 0 &&
           strspn(expr->text.bytes, "'\"`") == expr->text.size;
}

/* The opening quote may have a letter before it, as in `L"..."`. */
bool is_quoted_sequence(const Expr *sequence, Expr **open) {
    if (sequence->kind != EXPR_SEQUENCE || !sequence->child) return false;
    const Expr *close = last_child(sequence);
    if (!is_quote_text(close)) return false;

    *open = sequence->child;
    bool prefixed =
        (*open)->kind == EXPR_REPEAT ||
        ((*open)->kind == EXPR_TEXT && (*open)->text.size == 1 && !is_quote_text(*open));
    if (prefixed) *open = (*open)->next;
    return *open != close && (*open)->kind == EXPR_TEXT && (*open)->text.size > 0 &&
           text_span(*open).end[-1] == *close->text.bytes;
}

/* A comment's brackets: punctuation at both ends, and two characters at least at the last. */
static bool is_bracketed_sequence(const Expr *sequence) {
    if (sequence->kind != EXPR_SEQUENCE || !sequence->child) return false;
    const Expr *open = sequence->child;
    const Expr *close = last_child(sequence);
    return open != close && open->kind == EXPR_TEXT && close->kind == EXPR_TEXT &&
           close->text.size > 0 && !at_word_char(open->text.bytes) &&
           is_ascii(*close->text.bytes) && !at_word_char(close->text.bytes);
}

/* Text in which `quote` stands only after a backslash or, if the grammar has that, twice. */
static void spell_unquoted(const Spec *spec, char quote, Buffer *pattern) {
    const char doubled[] = {quote, quote, '\0'};
    const char escaped[] = {'\\', quote, '\0'};
    bool escapes = quote == '"' ||
                   (quote == '\'' && (spec_has_text(spec, "\\") || spec_has_text(spec, escaped)));
    buffer_format(pattern, escapes ? "(?s)([^%c\\\\]|\\\\." : "([^%c]", quote);
    if (spec_has_text(spec, doubled)) buffer_format(pattern, "|%s", doubled);
    buffer_add_string(pattern, ")*");
}

static void spell_holding(Span text, Buffer *pattern) {
    buffer_add_string(pattern, "(?s).*");
    for (const char *at = text.start; at < text.end; at++)
        buffer_format(pattern, "\\x%02X", (unsigned char)*at);
    buffer_add_string(pattern, ".*");
}

/* The conjunct that keeps `close` out. */
static Status make_guard(Spec *spec, const Expr *close, Expr **guard) {
    bool one_quote = is_quote_text(close) && close->text.size == 1;
    Buffer pattern = {.context = spec->reader->context};
    if (one_quote)
        spell_unquoted(spec, *close->text.bytes, &pattern);
    else
        spell_holding(text_span(close), &pattern);

    Status status = pattern.status;
    if (status == VALIANT_OK)
        status = make_regex(spec->reader, buffer_string(&pattern), close->offset, guard);
    buffer_free(&pattern);
    TRY(status);
    return one_quote ? VALIANT_OK
                     : expr_make(spec->written, EXPR_NOT, close->offset, *guard, guard);
}

static bool uses_name(const Expr *expr, uint32_t name) {
    if (expr->kind == EXPR_NAME) return expr->name == name;
    for (const Expr *child = expr->child; child; child = child->next)
        if (uses_name(child, name)) return true;
    return false;
}

/* Makes `open x y close` into `open (x y & guard) close`, if x and y can run over `close`. */
static Status bound_inside(Spec *spec, Expr *open) {
    Expr *first = open->next;
    Expr *last = first;
    if (!last->next) return VALIANT_OK;
    while (last->next->next) last = last->next;
    Expr *close = last->next;

    Expr inside = {.kind = EXPR_SEQUENCE, .offset = first->offset, .child = first};
    last->next = NULL;
    Shape shape = spec_shape(spec, &inside);
    last->next = close;
    if (!shape.longer || !charset_has(shape.free, *close->text.bytes)) return VALIANT_OK;

    Expr *both = NULL;
    last->next = NULL;
    TRY(expr_join(spec->written, EXPR_SEQUENCE, first->offset, (ExprList){first, last}, &both));
    TRY(make_guard(spec, close, &both->next));
    TRY(expr_make(spec->written, EXPR_AND, first->offset, both, &open->next));
    open->next->next = close;
    return VALIANT_OK;
}

static Status bound_sequences(Spec *spec, Expr *expr) {
    Expr *open = NULL;
    if (is_quoted_sequence(expr, &open)) return bound_inside(spec, open);
    if (is_bracketed_sequence(expr)) return bound_inside(spec, expr->child);
    for (Expr *child = expr->kind == EXPR_CHOICE ? expr->child : NULL; child; child = child->next)
        TRY(bound_sequences(spec, child));
    return reader_tick(spec->reader);
}

Status spec_bound_quoted(Spec *spec) {
    for (size_t i = 0; i < spec->written->rules.count; i++) {
        const Rule *rule = &spec->written->rules.items[i];
        /* A comment that nests is no regular language, which a conjunction in a token must be. */
        if (spec->shapes[rule->name].kind == SHAPE_WORD && !uses_name(rule->body, rule->name))
            TRY(bound_sequences(spec, rule->body));
    }
    return VALIANT_OK;
}
