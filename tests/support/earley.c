#include "support/earley.h"

#include "base/text/utf8.h"
#include "grammar/file_syntax.h"
#include "lexer/lexicon.h"

#include <string.h>

enum { MAX_COPIES = 64 };

/* ---- Flat rules ----------------------------------------------------------------------------- */

/* Past the limit, the last dot is overwritten, and the grammar is refused in the end. */
static void add_dot(Earley *earley, Dot dot) {
    if (earley->dot_count < MAX_EARLEY_DOTS) earley->dot_count++;
    earley->dots[earley->dot_count - 1] = dot;
}

static void add_name(Earley *earley, uint32_t name) {
    add_dot(earley, (Dot){.kind = DOT_NAME, .name = name});
}
static void end_rule(Earley *earley, uint32_t name) {
    add_dot(earley, (Dot){.kind = DOT_END, .name = name});
}

static void add_text(Earley *earley, const Expr *expr) {
    for (valiant_text rest = {expr->text.bytes, expr->text.size}; rest.size > 0;) {
        uint32_t code = 0;
        valiant_text token = {rest.text, char_at(rest.text, rest.size, &code)};
        if (earley->written->tokens == VALIANT_TOKENS_WORDS)
            token = take_piece(&rest);
        else
            rest = (valiant_text){rest.text + token.size, rest.size - token.size};
        if (token.size > 0) add_dot(earley, (Dot){.kind = DOT_TOKEN, .token = expr, .text = token});
    }
}

static uint32_t define(Earley *earley, const Expr *expr);

static void define_repeat(Earley *earley, const Expr *repeat, uint32_t name) {
    uint32_t item = define(earley, repeat->child);
    uint32_t most = repeat->repeat.max == UNBOUNDED ? repeat->repeat.min : repeat->repeat.max;
    if (most > MAX_COPIES) earley->dot_count = MAX_EARLEY_DOTS;
    for (uint32_t copies = repeat->repeat.min; copies <= most && most <= MAX_COPIES; copies++) {
        for (uint32_t i = 0; i < copies; i++) add_name(earley, item);
        end_rule(earley, name);
    }
    if (repeat->repeat.max != UNBOUNDED) return;
    add_name(earley, name);
    add_name(earley, item);
    end_rule(earley, name);
}

/* x y z becomes ((ε x) y) z, so that no rule is begun before its parts are defined. */
static void define_list(Earley *earley, const Expr *expr, uint32_t name) {
    uint32_t prefix = earley->name_count++;
    end_rule(earley, prefix);
    for (const Expr *child = expr->child; child; child = child->next) {
        uint32_t part = define(earley, child);
        if (expr->kind == EXPR_SEQUENCE) add_name(earley, prefix);
        add_name(earley, part);
        prefix = expr->kind == EXPR_SEQUENCE && child->next ? earley->name_count++ : name;
        end_rule(earley, prefix);
    }
    if (expr->kind == EXPR_SEQUENCE && !expr->child) end_rule(earley, name);
}

/* A name that derives what `expr` does. */
static uint32_t define(Earley *earley, const Expr *expr) {
    if (expr->kind == EXPR_NAME) return expr->name;
    uint32_t name = earley->name_count++;
    if (expr->kind == EXPR_TEXT) add_text(earley, expr);
    if (expr->kind == EXPR_CLASS && expr->set.count)
        add_dot(earley, (Dot){.kind = DOT_TOKEN, .token = expr});
    if (expr->kind == EXPR_TEXT || (expr->kind == EXPR_CLASS && expr->set.count))
        end_rule(earley, name);
    if (expr->kind == EXPR_SEQUENCE || expr->kind == EXPR_CHOICE) define_list(earley, expr, name);
    if (expr->kind == EXPR_REPEAT) define_repeat(earley, expr, name);
    if (expr->kind == EXPR_AND) earley->dot_count = MAX_EARLEY_DOTS;
    return name;
}

/* Marks the names that derive some word or, without `tokens`, the empty one. */
static void mark_deriving(Earley *earley, bool tokens, bool *marks) {
    memset(marks, 0, MAX_EARLEY_DOTS * sizeof *marks);
    for (bool changed = true; changed;) {
        changed = false;
        bool all = true;
        for (uint32_t d = 0, first = 0; d < earley->dot_count; d++) {
            const Dot *dot = &earley->dots[d];
            if (dot->kind != DOT_END) {
                all &= dot->kind == DOT_NAME ? marks[dot->name] : tokens;
                continue;
            }
            if (tokens) earley->dots[first].first = all;
            changed |= all && !marks[dot->name];
            marks[dot->name] |= all;
            first = d + 1;
            all = true;
        }
    }
}

bool earley_load(Earley *earley, const Written *written) {
    earley->written = written;
    earley->dot_count = 0;
    earley->name_count = (uint32_t)written->names.keys.count;
    for (size_t r = 0; r < written->rules.count; r++) {
        add_name(earley, define(earley, written->rules.items[r].body));
        end_rule(earley, written->rules.items[r].name);
    }
    if (earley->dot_count == MAX_EARLEY_DOTS || earley->name_count > MAX_EARLEY_DOTS) return false;
    bool productive[MAX_EARLEY_DOTS];
    mark_deriving(earley, true, productive);
    mark_deriving(earley, false, earley->nullable);
    return written->tokens != VALIANT_TOKENS_BYTES;
}

bool dot_matches(const Dot *dot, valiant_text token) {
    if (dot->kind != DOT_TOKEN) return false;
    const Expr *expr = dot->token;
    if (expr->kind == EXPR_TEXT) return same_word(token, dot->text, expr->text.any_case);
    uint32_t code = 0;
    bool inside = false;
    if (utf8_decode(token.text, token.size, &code) != token.size) return false;
    for (uint32_t i = 0; i < expr->set.count; i++)
        inside |= expr->set.ranges[i].first <= code && code <= expr->set.ranges[i].last;
    return inside;
}

/* ---- Earley's algorithm --------------------------------------------------------------------- */

static void advance(Earley *earley, uint32_t dot, Positions origins);

static void predict(Earley *earley, uint32_t name) {
    Positions here = {{0}};
    bits_add(here.bits, earley->length);
    for (uint32_t d = 0, first = 0; d < earley->dot_count; d++) {
        if (earley->dots[d].kind != DOT_END) continue;
        if (earley->dots[d].name == name && earley->dots[first].first) advance(earley, first, here);
        first = d + 1;
    }
}

static void complete(Earley *earley, uint32_t name, Positions origins) {
    for (uint32_t d = 0; d < earley->dot_count; d++) {
        if (earley->dots[d].kind != DOT_NAME || earley->dots[d].name != name) continue;
        Positions waiting = {{0}};
        uint32_t origin = 0;
        for (BitWalk walk = bits_walk(origins.bits, POSITION_WORDS); bits_next(&walk, &origin);)
            for (size_t w = 0; w < POSITION_WORDS; w++)
                waiting.bits[w] |= earley->origins[origin][d].bits[w];
        advance(earley, d + 1, waiting);
    }
}

/* Adds items to the latest set, and all that follows from those that are new. */
static void advance(Earley *earley, uint32_t dot, Positions origins) {
    Word *held = earley->origins[earley->length][dot].bits;
    bool was_empty = !bits_meet(held, held, POSITION_WORDS);
    for (size_t w = 0; w < POSITION_WORDS; w++) {
        origins.bits[w] &= ~held[w];
        held[w] |= origins.bits[w];
    }
    if (!bits_meet(origins.bits, origins.bits, POSITION_WORDS)) return;
    const Dot *next = &earley->dots[dot];
    if (next->kind == DOT_END) complete(earley, next->name, origins);
    if (next->kind == DOT_NAME && was_empty) predict(earley, next->name);
    if (next->kind == DOT_NAME && earley->nullable[next->name]) advance(earley, dot + 1, origins);
}

static void begin_set(Earley *earley, uint32_t position) {
    earley->length = position;
    memset(earley->origins[position], 0, earley->dot_count * sizeof(Positions));
}

bool earley_expects(const Earley *earley, valiant_text token) {
    for (uint32_t d = 0; d < earley->dot_count; d++) {
        const Word *origins = earley->origins[earley->length][d].bits;
        if (bits_meet(origins, origins, POSITION_WORDS) && dot_matches(&earley->dots[d], token))
            return true;
    }
    return false;
}

void earley_read(Earley *earley, const valiant_text *tokens, size_t count) {
    begin_set(earley, 0);
    predict(earley, earley->written->start);
    for (uint32_t at = 0; at < count && earley_expects(earley, tokens[at]); at++) {
        begin_set(earley, at + 1);
        for (uint32_t d = 0; d < earley->dot_count; d++)
            if (dot_matches(&earley->dots[d], tokens[at]))
                advance(earley, d + 1, earley->origins[at][d]);
    }
}

void earley_read_letters(Earley *earley, const char *letters, size_t count) {
    valiant_text tokens[MAX_EARLEY_TOKENS];
    for (size_t i = 0; i < count; i++) tokens[i] = (valiant_text){letters + i, 1};
    earley_read(earley, tokens, count);
}

bool earley_accepts(const Earley *earley, size_t count) {
    for (uint32_t d = 0; d < earley->dot_count && count <= earley->length; d++)
        if (earley->dots[d].kind == DOT_END && earley->dots[d].name == earley->written->start &&
            bits_has(earley->origins[count][d].bits, 0))
            return true;
    return false;
}
