/* Makes tokens of the rules that spell characters, where the syntax uses them. A specification's
 * tokens may be empty, start with a sign or end in a point, none of which a longest match can cut
 * rightly; and its rules may spell white space. All that is moved to the syntax, or dropped. */
#include "grammar/decisions.h"
#include "notation/regex/regex.h"
#include "notation/specs/customary.h"
#include "notation/specs/specification.h"

typedef struct {
    bool in_syntax; /* the start reaches it, and through no token */
    bool in_token;
    const char *signs; /* those that it no longer starts with, or NULL */
    bool pointless;    /* it no longer ends in a point */
    uint32_t whole;    /* the name that has its rules now, or NONE */
} Use;

typedef struct {
    Spec *spec;
    Use *uses; /* by name */
    uint32_t *queue;
    size_t queued;
    CharSet operators; /* the strings of one character in the syntax */
    bool has_range_operator;
} Cutter;

static bool is_token(const Spec *spec, uint32_t name) {
    const Shape *shape = &spec->shapes[name];
    if (name == spec->written->start && shape->nullable) return false;
    return shape->kind == SHAPE_WORD || shape->kind == SHAPE_ALPHABET;
}

/* A grammar that asks for this mode means the white space that it spells. */
static bool is_dropped(const Spec *spec, uint32_t name) {
    return spec->shapes[name].kind == SHAPE_LAYOUT && name != spec->written->start &&
           !spec->written->lexer.expected;
}

static bool is_parser_rule(const Cutter *cutter, uint32_t name) {
    const Spec *spec = cutter->spec;
    return cutter->uses[name].in_syntax && !is_token(spec, name) && !is_dropped(spec, name);
}

/* ---- Who uses whom -------------------------------------------------------------------------- */

static void reach(Cutter *cutter, uint32_t name, bool in_token) {
    bool *seen = in_token ? &cutter->uses[name].in_token : &cutter->uses[name].in_syntax;
    if (!*seen) cutter->queue[cutter->queued++] = 2 * name + in_token;
    *seen = true;
}

static void reach_from_pattern(Cutter *cutter, const Expr *expr) {
    if (expr->kind == EXPR_NAME) reach(cutter, expr->name, true);
    for (const Expr *child = expr->child; child; child = child->next)
        reach_from_pattern(cutter, child);
}

static void spread(Cutter *cutter) {
    const Digraph *uses = &cutter->spec->uses;
    while (cutter->queued > 0) {
        uint32_t entry = cutter->queue[--cutter->queued];
        uint32_t name = entry / 2;
        bool in_token = entry % 2 || !is_parser_rule(cutter, name);
        for (uint32_t arc = uses->first[name]; arc < uses->first[name + 1]; arc++)
            reach(cutter, uses->to[arc], in_token);
    }
}

static void note_operators(Cutter *cutter, const Expr *expr) {
    if (expr->kind == EXPR_TOKEN) return;
    if (expr->kind == EXPR_TEXT || expr->kind == EXPR_CLASS)
        cutter->operators.low |= spec_shape(cutter->spec, expr).singles.low;
    if (expr->kind == EXPR_TEXT) cutter->has_range_operator |= span_is(text_span(expr), "..");
    for (const Expr *child = expr->child; child; child = child->next) note_operators(cutter, child);
}

/* ---- What is skipped ------------------------------------------------------------------------ */

static Status skip_name(Cutter *cutter, uint32_t name) {
    Spec *spec = cutter->spec;
    Expr *pattern = NULL;
    uint32_t offset = spec_rule(spec, name, 0)->offset;
    TRY(expr_name(spec->written, offset, name, &pattern));
    TRY(written_add_skip(spec->written, offset, pattern));
    reach(cutter, name, true);
    spread(cutter);
    return spec_tell(spec, TOLD_SKIPPED, name);
}

/* A comment that starts with no mark would swallow the program. */
static bool is_comment(const Spec *spec, uint32_t name) {
    const Shape *shape = &spec->shapes[name];
    Words words = words_of(span_of(written_name(spec->written, name)));
    return shape->kind == SHAPE_WORD && words_end_in(&words, "comment ") && !shape->nullable &&
           !shape->first_edge;
}

static Status choose_skipped(Cutter *cutter) {
    Spec *spec = cutter->spec;
    for (uint32_t name = 0; name < spec->name_count; name++) {
        Use use = cutter->uses[name];
        bool unreached = !use.in_syntax && !use.in_token;
        if (use.in_syntax && is_dropped(spec, name) && !spec_has_text(spec, "\n"))
            TRY(skip_name(cutter, name));
        else if (use.in_syntax && is_dropped(spec, name))
            TRY(spec_tell(spec, TOLD_SKIPPED, name));
        else if (unreached && is_comment(spec, name))
            TRY(skip_name(cutter, name));
    }
    return VALIANT_OK;
}

/* ---- Numerals ------------------------------------------------------------------------------- */

static Status add_exclusion(Spec *spec, ExprList *parts, const char *pattern) {
    Expr *part = NULL;
    TRY(make_regex(spec->reader, pattern, parts->first->offset, &part));
    TRY(expr_make(spec->written, EXPR_NOT, part->offset, part, &part));
    expr_list_add(parts, part);
    return VALIANT_OK;
}

static Status name_whole(Spec *spec, uint32_t name, uint32_t *whole) {
    Buffer *spelling = &spec->reader->scratch;
    spelling->size = 0;
    buffer_add_string(spelling, written_name(spec->written, name));
    do buffer_add_char(spelling, '\'');
    while (spelling->status == VALIANT_OK &&
           has_span(&spec->written->names, scratch_span(spec->reader)));
    TRY(spelling->status);
    return intern_span(&spec->written->names, scratch_span(spec->reader), whole);
}

/* `a-1` must not be cut as `a`, `-1`, nor `1..5` as `1.`, `.5`. The token N gives its rules to a
 * new name N', and becomes N' less such matches. */
static Status narrow_numeral(Cutter *cutter, uint32_t name) {
    Spec *spec = cutter->spec;
    Shape shape = spec->shapes[name];
    Use *use = &cutter->uses[name];
    if (!(shape.has & HAS_NUMERAL) || name == spec->written->start) return VALIANT_OK;

    bool minus = charset_has(shape.first, '-');
    bool plus = charset_has(shape.first, '+');
    if ((minus && charset_has(cutter->operators, '-')) ||
        (plus && charset_has(cutter->operators, '+')))
        use->signs = !plus ? "-" : minus ? "+-" : "+";
    use->pointless = cutter->has_range_operator && charset_has(shape.last, '.');
    if (!use->signs && !use->pointless) return VALIANT_OK;

    uint32_t offset = spec_rule(spec, name, 0)->offset;
    Expr *body = NULL;
    TRY(name_whole(spec, name, &use->whole));
    TRY(expr_name(spec->written, offset, use->whole, &body));
    ExprList parts = {body, body};
    if (use->signs) TRY(add_exclusion(spec, &parts, "[+-].*"));
    if (use->pointless) TRY(add_exclusion(spec, &parts, ".*\\."));
    TRY(expr_join(spec->written, EXPR_AND, offset, parts, &body));

    for (size_t i = 0; i < spec_rule_count(spec, name); i++)
        spec_rule(spec, name, i)->name = use->whole;
    TRY(spec_add_rule(spec, name, offset, body));
    return written_decide(spec->written, "numeral", "the %s of %s is a token of its own",
                          use->signs ? "sign" : "final point", written_name(spec->written, name));
}

/* ---- Fitting the rules to the tokens -------------------------------------------------------- */

static Status make_sign(Written *written, uint32_t offset, const char *signs, Expr **expr) {
    ExprList choices = {0};
    for (; *signs; signs++) {
        TRY(expr_text(written, offset, signs, 1, expr));
        expr_list_add(&choices, *expr);
    }
    TRY(expr_join(written, EXPR_CHOICE, offset, choices, expr));
    return expr_repeat(written, 0, 1, expr);
}

/* Makes N into `(N | /\d+/ '.')`. */
static Status allow_point(Spec *spec, Expr **expr) {
    uint32_t offset = (*expr)->offset;
    Expr *digits = NULL;
    TRY(make_regex(spec->reader, "\\d+", offset, &digits));
    TRY(expr_text(spec->written, offset, ".", 1, &digits->next));
    TRY(expr_make(spec->written, EXPR_SEQUENCE, offset, digits, &(*expr)->next));
    return expr_make(spec->written, EXPR_CHOICE, offset, *expr, expr);
}

static Status fit_token(Cutter *cutter, Expr *expr) {
    Spec *spec = cutter->spec;
    Use use = cutter->uses[expr->name];
    bool nullable = spec->shapes[expr->name].nullable;
    if (!nullable && use.whole == NONE) return VALIANT_OK;

    Expr *fitted = NULL;
    TRY(expr_name(spec->written, expr->offset, expr->name, &fitted));
    if (use.pointless) TRY(allow_point(spec, &fitted));
    if (use.signs) {
        Expr *sign = NULL;
        TRY(make_sign(spec->written, expr->offset, use.signs, &sign));
        sign->next = fitted;
        TRY(expr_make(spec->written, EXPR_SEQUENCE, expr->offset, sign, &fitted));
    }
    if (nullable) TRY(expr_repeat(spec->written, 0, 1, &fitted));
    expr_become(expr, fitted);
    return VALIANT_OK;
}

/* `"end if"` is two keywords, with any white space between them. */
static Status split_text(Spec *spec, Expr *text) {
    ExprList words = {0};
    Expr *word = NULL;
    const char *end = text_span(text).end;
    for (const char *at = text->text.bytes; (at += strspn(at, " \t")) < end;) {
        size_t size = 1 + strcspn(at + 1, " \t");
        TRY(expr_text(spec->written, text->offset, at, size, &word));
        word->text.any_case = text->text.any_case;
        expr_list_add(&words, word);
        at += size;
    }
    TRY(expr_join(spec->written, EXPR_SEQUENCE, text->offset, words, &word));
    expr_become(text, word);
    return VALIANT_OK;
}

static Status fit_syntax(Cutter *cutter, Expr *expr) {
    Spec *spec = cutter->spec;
    const Expr empty = {.kind = EXPR_SEQUENCE, .offset = expr->offset};
    if (expr->kind == EXPR_NAME && is_token(spec, expr->name)) return fit_token(cutter, expr);
    if (expr->kind == EXPR_NAME && is_dropped(spec, expr->name)) expr_become(expr, &empty);
    if (expr->kind == EXPR_TEXT && strpbrk(expr->text.bytes, " \t") &&
        !spec->written->lexer.expected)
        return split_text(spec, expr);
    if (expr->kind == EXPR_TOKEN) return VALIANT_OK;

    for (Expr *child = expr->child; child; child = child->next) TRY(fit_syntax(cutter, child));
    if (expr->kind == EXPR_REPEAT && expr->child && expr_is_empty_word(expr->child))
        expr_become(expr, &empty);
    return reader_tick(spec->reader);
}

/* Within another token, a numeral keeps its sign and its point. */
static void fit_pattern(const Cutter *cutter, Expr *expr) {
    if (expr->kind == EXPR_NAME && cutter->uses[expr->name].whole != NONE)
        expr->name = cutter->uses[expr->name].whole;
    for (Expr *child = expr->child; child; child = child->next) fit_pattern(cutter, child);
}

/* ---- The whole ------------------------------------------------------------------------------ */

static Status survey(Cutter *cutter) {
    Spec *spec = cutter->spec;
    Written *written = spec->written;
    ARENA_NEW(spec->arena, cutter->uses, spec->name_count);
    ARENA_NEW(spec->arena, cutter->queue, 2 * spec->name_count);
    for (size_t name = 0; name < spec->name_count; name++) cutter->uses[name].whole = NONE;

    reach(cutter, written->start, false);
    for (size_t i = 0; i < written->lexer.rules.count; i++)
        if (written->lexer.rules.items[i].pattern)
            reach_from_pattern(cutter, written->lexer.rules.items[i].pattern);
    spread(cutter);

    for (size_t i = 0; i < written->rules.count; i++)
        if (is_parser_rule(cutter, written->rules.items[i].name))
            note_operators(cutter, written->rules.items[i].body);
    return VALIANT_OK;
}

static Status fit_name(Cutter *cutter, uint32_t name) {
    Spec *spec = cutter->spec;
    Use use = cutter->uses[name];
    for (size_t i = 0; i < spec_rule_count(spec, name); i++) {
        Rule *rule = spec_rule(spec, name, i);
        /* The strings of a rule that nothing uses must not be reserved. */
        rule->fragment = !use.in_syntax || is_dropped(spec, name);
        if (is_parser_rule(cutter, name))
            TRY(fit_syntax(cutter, rule->body));
        else
            fit_pattern(cutter, rule->body);
    }

    bool unused = !use.in_syntax && !use.in_token && spec_rule_count(spec, name) > 0;
    return unused && !spec_rule(spec, name, 0)->implied ? spec_tell(spec, TOLD_UNUSED, name)
                                                        : VALIANT_OK;
}

Status spec_make_tokens(Spec *spec) {
    Cutter cutter = {.spec = spec};
    TRY(survey(&cutter));
    TRY(choose_skipped(&cutter));

    for (uint32_t name = 0; name < spec->name_count; name++) {
        if (!cutter.uses[name].in_syntax || !is_token(spec, name)) continue;
        TokenRule token = {.name = name, .offset = spec_rule(spec, name, 0)->offset};
        TRY(written_add_token(spec->written, token));
        TRY(spec_tell(spec, TOLD_TOKEN, name));
        TRY(narrow_numeral(&cutter, name));
    }
    for (uint32_t name = 0; name < spec->name_count; name++) TRY(fit_name(&cutter, name));
    return VALIANT_OK;
}
