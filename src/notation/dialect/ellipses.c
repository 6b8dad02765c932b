/* Ellipses between alternatives, as in `a | b | ... | z`. */
#include "notation/dialect/dialect.h"

#include "grammar/decisions.h"

#include <stdio.h>

/* A longer run of characters becomes a class, and a longer run of numbers is not read. */
enum { LONGEST_RUN = 128, MAX_DIGITS = 6 };

const char *skip_ellipsis(const char *at) {
    if (starts_with(at, "\xE2\x80\xA6") || starts_with(at, "\xE2\x8B\xAF")) return at + 3;
    if (starts_with(at, ". . .")) return at + 5;
    return starts_with(at, "..") ? at + strspn(at, ".") : NULL;
}

/* ---- Runs ----------------------------------------------------------------------------------- */

typedef struct {
    uint32_t first, last; /* both included */
    bool numbers;         /* else characters */
} Run;

static bool as_number(Span text, uint32_t *value) {
    size_t size = span_size(text);
    if (size == 0 || size > MAX_DIGITS || (size > 1 && *text.start == '0')) return false;
    *value = 0;
    for (const char *at = text.start; at < text.end; at++) {
        if (!is_digit(*at)) return false;
        *value = *value * 10 + digit_value(*at);
    }
    return true;
}

static bool as_letter(Span text, uint32_t *code) {
    return span_size(text) > 0 && char_at(text.start, span_size(text), code) == span_size(text) &&
           (is_letter((int)*code) || *code >= 0xC0);
}

static bool find_run(Span first, Span last, Run *run) {
    run->numbers = as_number(first, &run->first) && as_number(last, &run->last);
    if (run->numbers) return run->first < run->last && run->last - run->first < 2 * LONGEST_RUN + 1;
    return as_letter(first, &run->first) && as_letter(last, &run->last) && run->first < run->last &&
           is_upper((int)run->first) == is_upper((int)run->last) &&
           (run->first < 0x80) == (run->last < 0x80);
}

static Status make_member(Reader *reader, uint32_t offset, Run run, uint32_t value, Expr **expr) {
    char text[MAX_DIGITS + MAX_UTF8 + 1];
    size_t size = run.numbers ? (size_t)snprintf(text, sizeof text, "%lu", (unsigned long)value)
                              : utf8_encode(value, text);
    return expr_text(reader->written, offset, text, size, expr);
}

/* Terminals where that is cheap, since a class would turn a grammar of words into one of
 * characters.
 */
static Status make_members(Reader *reader, uint32_t offset, Run run, Expr **expr) {
    if (run.first > run.last) return reader_nothing(reader, reader->text + offset, expr);
    if (!run.numbers && (run.last - run.first >= LONGEST_RUN || run.last >= 0xD800)) {
        Range range = {run.first, run.last};
        return expr_class(reader->written, offset, &(Ranges){&range, 1, 1}, false, expr);
    }
    ExprList members = {0};
    for (uint32_t value = run.first; value <= run.last; value++) {
        TRY(make_member(reader, offset, run, value, expr));
        expr_list_add(&members, *expr);
        TRY(reader_tick(reader));
    }
    return expr_join(reader->written, EXPR_CHOICE, offset, members, expr);
}

Status make_run(Reader *reader, const char *at, Span first, Span last, Expr **expr) {
    Run run;
    *expr = NULL;
    if (!find_run(first, last, &run)) return VALIANT_OK;
    return make_members(reader, offset_of(reader, at), run, expr);
}

/* ---- Filling -------------------------------------------------------------------------------- */

typedef struct {
    Reader *reader;
    bool bare;
} Filler;

/* Empty if the expression is no terminal. */
static Span text_of(const Expr *expr) {
    if (!expr || expr->kind != EXPR_TEXT) return span_of("");
    return (Span){expr->text.bytes, expr->text.bytes + expr->text.size};
}

/* A quoted `'...'` is placed at its quote. */
static bool is_ellipsis(const Reader *reader, const Expr *expr) {
    Span text = text_of(expr);
    return span_size(text) > 0 && skip_ellipsis(text.start) == text.end && expr->offset != NONE &&
           skip_ellipsis(reader->text + expr->offset);
}

static void replace(Expr *old, const Expr *by) {
    Expr *next = old->next;
    *old = *by;
    old->next = next;
}

static Status leave_unfilled(Filler *filler, const Expr *before, Expr *dots) {
    Reader *reader = filler->reader;
    const char *at = reader->text + dots->offset;
    if (!filler->bare) {
        Expr *prose = NULL;
        TRY(reader_warn(reader, at, "this ellipsis matches nothing; write out the alternatives"));
        TRY(reader_prose(reader, (Span){at, skip_ellipsis(at)}, &prose));
        replace(dots, prose);
    } else if (before && (before->kind == EXPR_NAME || at_word_char(text_of(before).start))) {
        TRY(reader_warn(reader, at,
                        "this ellipsis is read as a terminal, since it stands between no two "
                        "digits or letters; write out the alternatives"));
    }
    return VALIANT_OK;
}

/* The ellipsis is an alternative, or shares one with an end of its run: `a ...` or `... z`. */
static Status fill_alternative(Filler *filler, const Expr *before, Expr *expr, const Expr *after) {
    Reader *reader = filler->reader;
    const Expr *first = expr->kind == EXPR_SEQUENCE ? expr->child : NULL;
    bool is_pair = first && first->next && !first->next->next;
    bool has_end = is_pair && is_ellipsis(reader, first);
    bool has_start = is_pair && !has_end && is_ellipsis(reader, first->next);
    if (!has_end && !has_start && !is_ellipsis(reader, expr)) return VALIANT_OK;

    Run run;
    if (!find_run(text_of(has_start ? first : before), text_of(has_end ? first->next : after),
                  &run))
        return is_pair ? VALIANT_OK : leave_unfilled(filler, before, expr);
    run.first += !has_start;
    run.last -= !has_end;
    Expr *members = NULL;
    TRY(make_members(reader, expr->offset, run, &members));
    replace(expr, members);
    return written_decide(reader->written, "ellipsis",
                          "'...' stands for the digits or letters between its neighbours");
}

static Status fill_within(Filler *filler, Expr *expr) {
    const Expr *before = NULL;
    for (Expr *child = expr->child; child; before = child, child = child->next) {
        if (expr->kind == EXPR_CHOICE) TRY(fill_alternative(filler, before, child, child->next));
        if (!filler->bare && is_ellipsis(filler->reader, child))
            TRY(leave_unfilled(filler, NULL, child));
        TRY(fill_within(filler, child));
    }
    return reader_tick(filler->reader);
}

Status fill_ellipses(Reader *reader, bool bare) {
    const char *dots = strpbrk(reader->text, ".\xE2");
    while (dots && !skip_ellipsis(dots)) dots = strpbrk(dots + 1, ".\xE2");
    if (!dots) return VALIANT_OK;

    Filler filler = {reader, bare};
    Rule *rules = reader->written->rules.items;
    size_t count = reader->written->rules.count;
    for (size_t i = 0; i < count; i++) {
        bool follows = i > 0 && rules[i - 1].name == rules[i].name;
        bool is_followed = i + 1 < count && rules[i + 1].name == rules[i].name;
        TRY(fill_alternative(&filler, follows ? rules[i - 1].body : NULL, rules[i].body,
                             is_followed ? rules[i + 1].body : NULL));
        TRY(fill_within(&filler, rules[i].body));
    }
    return VALIANT_OK;
}
