#include "grammar/written.h"

#include "base/text/utf8.h"

#include <stdlib.h>
#include <string.h>

void written_free(Written *written) {
    VECTOR_FREE(written->arena.context, &written->rules);
    VECTOR_FREE(written->arena.context, &written->ranks);
    VECTOR_FREE(written->arena.context, &written->lexer.rules);
    VECTOR_FREE(written->arena.context, &written->decisions);
    VECTOR_FREE(written->arena.context, &written->doubts);
    VECTOR_FREE(written->arena.context, &written->further);
    interner_free(&written->names);
    arena_free(&written->arena);
}

Status expr_make(Written *written, ExprKind kind, size_t offset, Expr *child, Expr **expr) {
    *expr = arena_take_raw(&written->arena, sizeof **expr, _Alignof(Expr));
    if (!*expr) return memory_failure(written->arena.context);
    **expr = (Expr){.kind = kind, .offset = (uint32_t)offset, .child = child, .text = {0}};
    return VALIANT_OK;
}

Status expr_name(Written *written, size_t offset, uint32_t name, Expr **expr) {
    TRY(expr_make(written, EXPR_NAME, offset, NULL, expr));
    (*expr)->name = name;
    return VALIANT_OK;
}

Status expr_text(Written *written, size_t offset, const char *text, size_t size, Expr **expr) {
    TRY(expr_make(written, EXPR_TEXT, offset, NULL, expr));
    (*expr)->text.bytes = arena_string(&written->arena, text, size);
    (*expr)->text.size = (uint32_t)size;
    return (*expr)->text.bytes ? VALIANT_OK : memory_failure(written->arena.context);
}

static int compare_ranges(const void *left, const void *right) {
    uint32_t a = ((const Range *)left)->first;
    uint32_t b = ((const Range *)right)->first;
    return (a > b) - (a < b);
}

/* Sorts the ranges, and joins those that overlap or touch. */
static void merge_ranges(Ranges *ranges) {
    if (ranges->count < 2) return;
    qsort(ranges->items, ranges->count, sizeof(Range), compare_ranges);
    Range *kept = ranges->items;
    for (size_t i = 1; i < ranges->count; i++) {
        Range range = ranges->items[i];
        if (range.first > kept->last + 1)
            *++kept = range;
        else if (range.last > kept->last)
            kept->last = range.last;
    }
    ranges->count = (size_t)(kept - ranges->items) + 1;
}

static uint32_t ranges_complement(const Range *ranges, size_t count, Range *gaps) {
    uint32_t gap_count = 0;
    uint32_t next = 0;
    for (size_t i = 0; i < count; i++) {
        if (ranges[i].first > next) gaps[gap_count++] = (Range){next, ranges[i].first - 1};
        next = ranges[i].last + 1;
    }
    if (next <= MAX_CODE_POINT) gaps[gap_count++] = (Range){next, MAX_CODE_POINT};
    return gap_count;
}

Status expr_class(Written *written, size_t offset, Ranges *ranges, bool negated, Expr **expr) {
    merge_ranges(ranges);
    Range *kept = NULL;
    ARENA_NEW(&written->arena, kept, ranges->count + 1);
    TRY(expr_make(written, EXPR_CLASS, offset, NULL, expr));
    (*expr)->set.ranges = kept;
    if (negated)
        (*expr)->set.count = ranges_complement(ranges->items, ranges->count, kept);
    else
        for (size_t i = 0; i < ranges->count; i++) kept[(*expr)->set.count++] = ranges->items[i];
    return VALIANT_OK;
}

Status expr_token(Written *written, const char *spelling, size_t size, Expr **expr) {
    TRY(expr_make(written, EXPR_TOKEN, (*expr)->offset, *expr, expr));
    (*expr)->token.spelling = arena_string(&written->arena, spelling, size);
    return (*expr)->token.spelling ? VALIANT_OK : memory_failure(written->arena.context);
}

Status expr_repeat(Written *written, uint32_t min, uint32_t max, Expr **expr) {
    TRY(expr_make(written, EXPR_REPEAT, (*expr)->offset, *expr, expr));
    (*expr)->repeat.min = min;
    (*expr)->repeat.max = max;
    return VALIANT_OK;
}

Status expr_join(Written *written, ExprKind kind, size_t offset, ExprList list, Expr **expr) {
    if (!list.first || list.first != list.last)
        return expr_make(written, kind, offset, list.first, expr);
    *expr = list.first;
    return VALIANT_OK;
}

Status written_add_rule(Written *written, uint32_t name, size_t offset, size_t start, Expr *body) {
    VECTOR_PUSH(written->arena.context, &written->rules,
                (Rule){.name = name,
                       .offset = (uint32_t)offset,
                       .start = (uint32_t)start,
                       .body = body,
                       .weight = 1});
    return VALIANT_OK;
}

Status written_add_token(Written *written, TokenRule rule) {
    if (rule.command_count > 0) {
        rule.commands =
            arena_copy(&written->arena, rule.commands, rule.command_count, sizeof *rule.commands);
        if (!rule.commands) return memory_failure(written->arena.context);
    }
    VECTOR_PUSH(written->arena.context, &written->lexer.rules, rule);
    return VALIANT_OK;
}

Status written_add_skip(Written *written, size_t offset, const Expr *pattern) {
    TokenRule rule = {.name = NONE,
                      .offset = (uint32_t)offset,
                      .pattern = pattern,
                      .commands = &(LexerCommand){LEXER_SKIP, 0},
                      .command_count = 1};
    return written_add_token(written, rule);
}

static bool suggests_chars(const Expr *expr) {
    if (expr->kind == EXPR_CLASS || expr->kind == EXPR_TOKEN) return true;
    if (expr->kind == EXPR_TEXT)
        return expr->text.size > 0 && strspn(expr->text.bytes, " \t\n\r\f\v") == expr->text.size;
    for (const Expr *child = expr->child; child; child = child->next)
        if (suggests_chars(child)) return true;
    return false;
}

bool written_suggests_chars(const Written *written) {
    for (size_t i = 0; i < written->rules.count; i++)
        if (suggests_chars(written->rules.items[i].body)) return true;
    return false;
}
