#include "notation/expression.h"

#include "grammar/decisions.h"

typedef struct {
    Reader *reader;
    Written *written;
    const Syntax *syntax;
    Lexeme next;
    Lexeme after_next; /* if it has been read: then its `at` is not NULL */
    unsigned stacked;  /* repetitions of repetitions, which nest without brackets */
    size_t lists;      /* repetitions with a separator, so far */
} Parser;

bool accept_operator(Reader *reader, const char *allowed, Lexeme *lexeme) {
    static const struct {
        char spelling, bracket;
        LexemeKind kind;
        Bounds bounds;
    } operators[] = {
        {'|', 0, LEX_BAR, {0, 0}},
        {'&', 0, LEX_AND, {0, 0}},
        {'~', 0, LEX_NOT, {0, 0}},
        {'-', 0, LEX_MINUS, {0, 0}},
        {',', 0, LEX_COMMA, {0, 0}},
        {'?', 0, LEX_POSTFIX, {0, 1}},
        {'(', '(', LEX_OPEN, {0, 0}},
        {')', '(', LEX_CLOSE, {0, 0}},
        {'[', '[', LEX_OPEN, {0, 0}},
        {']', '[', LEX_CLOSE, {0, 0}},
        {'{', '{', LEX_OPEN, {0, 0}},
        {'}', '{', LEX_CLOSE, {0, 0}},
        {'*', 0, LEX_POSTFIX, {0, UNBOUNDED}},
        {'+', 0, LEX_POSTFIX, {1, UNBOUNDED}},
    };
    if (!is_one_of(*reader->at, allowed)) return false;
    size_t i = 0;
    while (operators[i].spelling != *reader->at) i++;
    lexeme->kind = operators[i].kind;
    lexeme->bounds = operators[i].bounds;
    lexeme->bracket = operators[i].bracket;
    reader->at++;
    return true;
}

bool accept_through(Reader *reader, Lexeme *lexeme) {
    bool found = reader_accept(reader, "...") || reader_accept(reader, "..") ||
                 reader_accept(reader, "\xE2\x80\xA6");
    if (found) lexeme->kind = LEX_THROUGH;
    return found;
}

static Status peek(Parser *parser) {
    if (parser->after_next.at) return VALIANT_OK;
    parser->after_next = (Lexeme){.kind = LEX_END, .at = parser->reader->at};
    TRY(reader_tick(parser->reader));
    return parser->syntax->next(parser->syntax->lexer, &parser->after_next);
}

static Status advance(Parser *parser) {
    TRY(peek(parser));
    parser->next = parser->after_next;
    parser->after_next.at = NULL;
    return VALIANT_OK;
}

static uint32_t here(const Parser *parser) { return offset_of(parser->reader, parser->next.at); }

static bool at_item(const Parser *parser) {
    LexemeKind kind = parser->next.kind;
    return kind == LEX_ATOM || kind == LEX_OPEN || kind == LEX_PREFIX;
}

/* The error for a lexeme that cannot stand where it does. */
static Status misplaced(Parser *parser) {
    const char *why = "is out of place";
    switch (parser->next.kind) {
    case LEX_END:
        return reader_error(parser->reader, parser->next.at, "the rule ends where a symbol is due");
    case LEX_CLOSE:
        why = parser->reader->depth ? "stands where a symbol is due" : "closes nothing";
        break;
    case LEX_POSTFIX: why = "has nothing before it to repeat; quote it if it is a terminal"; break;
    case LEX_THROUGH: why = "must stand between two characters, as in 'a'..'z'"; break;
    case LEX_NOT: why = "can only start a part of a conjunction, as in A & ~B"; break;
    case LEX_AND:
    case LEX_MINUS:
    case LEX_COMMA: why = "needs a symbol on each side; quote it if it is a terminal"; break;
    case LEX_BAR: why = "stands where a symbol is due"; break;
    default: break;
    }
    return reader_error(parser->reader, parser->next.at, "'%.*s' %s",
                        SHOWN(char_span(parser->next.at)), why);
}

static Status too_deep(Parser *parser) {
    return reader_error(parser->reader, parser->next.at,
                        "nesting within this rule is past the limit of %d", MAX_NESTING);
}

static Status parse_choice(Parser *parser, Expr **expr);

/* group: OPEN choice CLOSE */
static Status parse_group(Parser *parser, Expr **expr) {
    Lexeme open = parser->next;
    if (++parser->reader->depth > MAX_NESTING) return too_deep(parser);
    TRY(advance(parser));
    TRY(parse_choice(parser, expr));
    if (parser->next.kind != LEX_CLOSE && parser->next.kind != LEX_END) return misplaced(parser);
    if (parser->next.kind == LEX_END || parser->next.bracket != open.bracket)
        return reader_error(parser->reader, open.at, "this '%c' is not closed", *open.at);
    parser->reader->depth--;
    TRY(advance(parser));
    /* In `{ x }+` and `[ x ]*` the operator says how often, and the brackets only group. */
    if (open.bracket == '(' || parser->next.kind == LEX_POSTFIX) return VALIANT_OK;
    return expr_repeat(parser->written, 0, open.bracket == '[' ? 1 : UNBOUNDED, expr);
}

static bool is_one_char(const Expr *expr, uint32_t *code) {
    return expr->kind == EXPR_TEXT && expr->text.size > 0 &&
           char_at(expr->text.bytes, expr->text.size, code) == expr->text.size;
}

/* As a difference, `'a'-'z'` would take nothing away, so it is a range. With spaces round the minus
 * only the customary ranges are. */
static Status read_minus_as_range(Parser *parser, const char *at, uint32_t first) {
    Reader *reader = parser->reader;
    const Lexeme *operand = &parser->after_next;
    uint32_t last = 0;
    TRY(peek(parser));
    if (operand->kind != LEX_ATOM || !is_one_char(operand->atom, &last) || last <= first)
        return VALIANT_OK;

    const char ends[] = {(char)first, (char)last};
    bool clings = !after_space(parser->next.at) && !after_space(operand->at);
    bool customary = last < 0x80 && span_is_among((Span){ends, ends + 2}, "09 19 07 az AZ af AF ");
    if (!clings && !customary) return VALIANT_OK;

    parser->next.kind = LEX_THROUGH;
    if (at > reader->text && at[-1] == '[')
        TRY(reader_warn(reader, at - 1, "these brackets make no class; a class is written [a-z]"));
    return written_decide(parser->written, "ranges", "'-' between two characters is a range");
}

/* primary: group | ATOM (THROUGH ATOM)? */
static Status parse_primary(Parser *parser, Expr **expr) {
    if (parser->next.kind == LEX_OPEN) return parse_group(parser, expr);
    if (parser->next.kind != LEX_ATOM) return misplaced(parser);
    const char *at = parser->next.at;
    *expr = parser->next.atom;
    TRY(advance(parser));
    Range range = {0};
    if (parser->next.kind == LEX_MINUS && is_one_char(*expr, &range.first))
        TRY(read_minus_as_range(parser, at, range.first));
    if (parser->next.kind != LEX_THROUGH || !is_one_char(*expr, &range.first)) return VALIANT_OK;
    TRY(advance(parser));
    if (parser->next.kind != LEX_ATOM || !is_one_char(parser->next.atom, &range.last))
        return reader_error(parser->reader, parser->next.at, "a range must end in one character");
    TRY(make_range(parser->reader, at, range, expr));
    return advance(parser);
}

static Status copy_expr(Written *written, const Expr *expr, Expr **copy) {
    ExprList children = {0};
    for (const Expr *child = expr->child; child; child = child->next) {
        TRY(copy_expr(written, child, copy));
        expr_list_add(&children, *copy);
    }
    TRY(expr_make(written, expr->kind, expr->offset, NULL, copy));
    **copy = *expr;
    (*copy)->child = children.first;
    (*copy)->next = NULL;
    return VALIANT_OK;
}

/* Turns x into `x (separator x)*`, within the bounds. */
static Status make_list(Written *written, Expr *separator, Bounds bounds, Expr **expr) {
    if (bounds.max <= 1) return expr_repeat(written, bounds.min, bounds.max, expr);
    Expr *first = *expr;
    Expr *rest = NULL;
    TRY(copy_expr(written, first, &separator->next));
    TRY(expr_make(written, EXPR_SEQUENCE, first->offset, separator, &rest));
    TRY(expr_repeat(written, bounds.min - (bounds.min > 0), bounds.max - (bounds.max != UNBOUNDED),
                    &rest));
    first->next = rest;
    TRY(expr_make(written, EXPR_SEQUENCE, first->offset, first, expr));
    return bounds.min == 0 ? expr_repeat(written, 0, 1, expr) : VALIANT_OK;
}

/* list: PREFIX primary    A list holds its item twice, so nested ones would double at each level.
 */
static Status parse_list(Parser *parser, Expr **expr) {
    const char *at = parser->next.at;
    Expr *separator = parser->next.separator;
    Bounds bounds = parser->next.bounds;
    size_t lists = ++parser->lists;
    TRY(advance(parser));
    TRY(parse_primary(parser, expr));
    if (parser->lists > lists)
        return reader_error(parser->reader, at, "this list holds another; give that a rule");
    return make_list(parser->written, separator, bounds, expr);
}

/* postfix: POSTFIX '?'?    if the notation has lazy loops */
static Status parse_postfix(Parser *parser, Expr **expr) {
    TRY(expr_repeat(parser->written, parser->next.bounds.min, parser->next.bounds.max, expr));
    (*expr)->repeat.lazy = parser->syntax->has_lazy_loops && reader_accept(parser->reader, "?");
    return advance(parser);
}

/* factor: list | PREFIX? primary postfix* */
static Status parse_factor(Parser *parser, Expr **expr) {
    if (parser->next.separator) return parse_list(parser, expr);
    bool prefixed = parser->next.kind == LEX_PREFIX;
    Bounds prefix = parser->next.bounds;
    if (prefixed) TRY(advance(parser));
    TRY(parse_primary(parser, expr));
    if (prefixed) TRY(expr_repeat(parser->written, prefix.min, prefix.max, expr));
    for (bool again = false; parser->next.kind == LEX_POSTFIX; again = true) {
        if (again && ++parser->stacked > MAX_NESTING) return too_deep(parser);
        TRY(parse_postfix(parser, expr));
    }
    return VALIANT_OK;
}

static Status add_negated(Parser *parser, ExprList *parts, Expr *part) {
    TRY(expr_make(parser->written, EXPR_NOT, part->offset, part, &part));
    expr_list_add(parts, part);
    return VALIANT_OK;
}

static bool is_star(const Expr *expr) {
    return expr->kind == EXPR_REPEAT && expr->repeat.min == 0 && expr->repeat.max == UNBOUNDED;
}

/* term: factor (MINUS factor?)*    where the minus binds tightly. `{x}-` is `x+` less ε. */
static Status parse_term(Parser *parser, Expr **expr) {
    TRY(parse_factor(parser, expr));
    if (parser->syntax->minus != MINUS_TIGHT) return VALIANT_OK;
    ExprList parts = {*expr, *expr};
    while (parser->next.kind == LEX_MINUS) {
        Expr *exception = NULL;
        TRY(advance(parser));
        if (!at_item(parser) && is_star(*expr)) (*expr)->repeat.min = 1;
        TRY(at_item(parser) ? parse_factor(parser, &exception)
                            : reader_empty(parser->reader, parser->next.at, &exception));
        TRY(add_negated(parser, &parts, exception));
    }
    return expr_join(parser->written, EXPR_AND, (*expr)->offset, parts, expr);
}

/* sequence: (term COMMA?)* */
static Status parse_sequence(Parser *parser, ExprList *items) {
    *items = (ExprList){0};
    while (at_item(parser)) {
        Expr *item = NULL;
        TRY(parse_term(parser, &item));
        expr_list_add(items, item);
        while (parser->next.kind == LEX_COMMA) TRY(advance(parser));
    }
    return VALIANT_OK;
}

static bool at_connective(const Parser *parser) {
    return parser->next.kind == LEX_AND || parser->next.kind == LEX_MINUS;
}

/* A sequence, which may be empty only if it stands alone. */
static Status parse_conjunct(Parser *parser, bool first, Expr **expr) {
    const char *at = parser->next.at;
    ExprList items;
    TRY(parse_sequence(parser, &items));
    bool alone = first && !at_connective(parser);
    if (!items.first && (!alone || parser->syntax->forbids_empty)) return misplaced(parser);
    if (!alone && items.first != items.last && parser->syntax->minus == MINUS_OPEN)
        return reader_error(parser->reader, at,
                            "a sequence beside '-' can be read two ways; write (A B) - C or "
                            "A (B - C)");
    return expr_join(parser->written, EXPR_SEQUENCE, offset_of(parser->reader, at), items, expr);
}

/* conjunction: NOT? sequence (AND NOT? sequence | MINUS sequence)* */
static Status parse_conjunction(Parser *parser, Expr **expr) {
    const char *at = parser->next.at;
    ExprList parts = {0};
    bool positive = false;
    for (bool negated = false;;) {
        if (!negated && parser->next.kind == LEX_NOT) {
            negated = true;
            TRY(advance(parser));
        }
        TRY(parse_conjunct(parser, !parts.first && !negated, expr));
        if (negated)
            TRY(add_negated(parser, &parts, *expr));
        else
            expr_list_add(&parts, *expr);
        positive |= !negated;
        if (!at_connective(parser)) break;
        negated = parser->next.kind == LEX_MINUS;
        TRY(advance(parser));
    }
    if (!positive)
        return reader_error(parser->reader, at,
                            "a conjunction needs a positive part, as A is in A & ~B");
    return expr_join(parser->written, EXPR_AND, offset_of(parser->reader, at), parts, expr);
}

/* choice: conjunction (BAR conjunction)* */
static Status parse_choice(Parser *parser, Expr **expr) {
    uint32_t offset = here(parser);
    for (ExprList alternatives = {0};;) {
        TRY(parse_conjunction(parser, expr));
        expr_list_add(&alternatives, *expr);
        if (parser->next.kind != LEX_BAR)
            return expr_join(parser->written, EXPR_CHOICE, offset, alternatives, expr);
        TRY(advance(parser));
    }
}

Status parse_expression(Reader *reader, const Syntax *syntax, Expr **expr) {
    Parser parser = {.reader = reader, .written = reader->written, .syntax = syntax};
    TRY(advance(&parser));
    TRY(parse_choice(&parser, expr));
    return parser.next.kind == LEX_END ? VALIANT_OK : misplaced(&parser);
}

Status parse_rules(Reader *reader, const Syntax *syntax, uint32_t name, const char *head) {
    Parser parser = {.reader = reader, .written = reader->written, .syntax = syntax};
    for (bool first = true; first || parser.next.kind == LEX_BAR; first = false) {
        const char *mark = first ? reader->at : parser.next.at;
        Expr *body = NULL;
        TRY(advance(&parser));
        const char *place = first ? head : parser.next.kind == LEX_END ? mark : parser.next.at;
        bool empty = parser.next.kind == LEX_END || parser.next.kind == LEX_BAR;
        uint32_t start = offset_of(reader, empty ? mark : parser.next.at);
        TRY(parse_conjunction(&parser, &body));
        TRY(written_add_rule(reader->written, name, offset_of(reader, place), start, body));
    }
    return parser.next.kind == LEX_END ? VALIANT_OK : misplaced(&parser);
}
