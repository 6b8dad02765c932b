/* An expression's value is a table of its derivations by span. A sequence is a product of tables,
 * a choice is a sum, and the names are the limit of putting their rules into themselves. */
#include "support/census.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { SIDE = MAX_CENSUS_INPUT + 1, MAX_ROUNDS = 400, MAX_FLAT = 64 };

typedef struct {
    double count, best, total;
    Fingerprint trees;
} Value;

typedef struct {
    Value at[SIDE][SIDE];
} Table;

typedef struct {
    Table of[MAX_CENSUS_NAMES];
} Names;

typedef struct {
    const Written *written;
    const char *input;
    size_t length;
    Names negated; /* what negations go by */
} Oracle;

static const Value ONE = {1, 1, 1, {{1, 0, 0, 1}}};

/* ---- Fingerprints --------------------------------------------------------------------------- */

static Fingerprint print_of(char kind, const char *text, size_t size) {
    Fingerprint print;
    uint64_t state = hash_bytes(text, size) + (uint64_t)kind;
    for (size_t i = 0; i < 4; i++) print.at[i] = state = hash_bytes(&state, sizeof state);
    /* An odd determinant, so that long products lose no bits. */
    print.at[0] |= 1;
    print.at[3] |= 1;
    print.at[1 + (state >> 40 & 1)] &= ~(uint64_t)1;
    return print;
}

static Fingerprint print_times(Fingerprint x, Fingerprint y) {
    return (Fingerprint){
        {x.at[0] * y.at[0] + x.at[1] * y.at[2], x.at[0] * y.at[1] + x.at[1] * y.at[3],
         x.at[2] * y.at[0] + x.at[3] * y.at[2], x.at[2] * y.at[1] + x.at[3] * y.at[3]}};
}

static void print_add(Fingerprint *sum, Fingerprint x) {
    for (size_t i = 0; i < 4; i++) sum->at[i] += x.at[i];
}

static Fingerprint print_bracketed(const char *name, Fingerprint children) {
    return print_times(print_times(print_of('(', name, strlen(name)), children),
                       print_of(')', "", 0));
}

static Fingerprint print_node(const valiant_tree *tree, valiant_node node) {
    valiant_text text = valiant_node_text(tree, node);
    if (!valiant_node_symbol(tree, node)) return print_of('\'', text.text, text.size);
    Fingerprint children = ONE.trees;
    for (valiant_node child = valiant_node_child(tree, node); child != VALIANT_NO_NODE;
         child = valiant_node_sibling(tree, child))
        children = print_times(children, print_node(tree, child));
    return print_bracketed(valiant_node_symbol(tree, node), children);
}

void fingerprint_add_tree(Fingerprint *sum, const valiant_tree *tree) {
    print_add(sum, print_node(tree, valiant_tree_root(tree)));
}

/* ---- Values and tables ---------------------------------------------------------------------- */

static Value times(Value x, Value y) {
    if (x.count == 0 || y.count == 0) return (Value){0};
    return (Value){x.count * y.count, x.best * y.best, x.total * y.total,
                   print_times(x.trees, y.trees)};
}

static void add(Value *sum, Value x) {
    sum->count += x.count;
    sum->best = fmax(sum->best, x.best);
    sum->total += x.total;
    print_add(&sum->trees, x.trees);
}

/* 1 + x + x^2 + ... */
static Value star(Value x) {
    if (x.count == 0) return ONE;
    return (Value){HUGE_VAL, x.best > 1 + 1e-9 ? HUGE_VAL : 1,
                   x.total < 1 - 1e-9 ? 1 / (1 - x.total) : HUGE_VAL, ONE.trees};
}

#define EACH_SPAN(oracle, i, j)                                                                    \
    for (size_t i = 0; (i) <= (oracle)->length; (i)++)                                             \
        for (size_t j = (i); (j) <= (oracle)->length; (j)++)

static Table empty_word(const Oracle *oracle) {
    Table table = {0};
    for (size_t i = 0; i <= oracle->length; i++) table.at[i][i] = ONE;
    return table;
}

static void add_weighted(const Oracle *oracle, Table *sum, const Table *x, double weight) {
    EACH_SPAN(oracle, i, j) {
        if (x->at[i][j].count > 0)
            add(&sum->at[i][j], times(x->at[i][j], (Value){1, weight, weight, ONE.trees}));
    }
}

static Table concatenation(const Oracle *oracle, const Table *x, const Table *y) {
    Table table = {0};
    EACH_SPAN(oracle, i, k) {
        for (size_t j = k; x->at[i][k].count > 0 && j <= oracle->length; j++)
            if (y->at[k][j].count > 0) add(&table.at[i][j], times(x->at[i][k], y->at[k][j]));
    }
    return table;
}

static Table any_number_of(const Oracle *oracle, const Table *x) {
    Table table = empty_word(oracle);
    for (size_t i = oracle->length + 1; i-- > 0;) {
        for (size_t j = i; j <= oracle->length; j++) {
            for (size_t k = i + 1; k <= j; k++)
                add(&table.at[i][j], times(x->at[i][k], table.at[k][j]));
            table.at[i][j] = times(star(x->at[i][i]), table.at[i][j]);
        }
    }
    return table;
}

/* ---- An alternative written twice counts once, with its weights added ----------------------- */

/* The items of a sequence, without the brackets that only group. */
typedef struct {
    const Expr *items[MAX_FLAT];
    size_t count;
} Flat;

static void flatten(const Expr *expr, Flat *flat) {
    if (expr->kind == EXPR_SEQUENCE || (expr->kind == EXPR_CHOICE && !expr->child->next)) {
        for (const Expr *child = expr->child; child; child = child->next) flatten(child, flat);
    } else if (!expr_is_empty_word(expr)) {
        if (flat->count == MAX_FLAT) abort();
        flat->items[flat->count++] = expr;
    }
}

static bool same_alternative(const Expr *x, const Expr *y);

static bool same_item(const Expr *x, const Expr *y) {
    if (x->kind != y->kind) return false;
    if (x->kind == EXPR_NAME) return x->name == y->name;
    if (x->kind == EXPR_TEXT)
        return x->text.size == y->text.size &&
               memcmp(x->text.bytes, y->text.bytes, x->text.size) == 0;
    if (x->kind == EXPR_CLASS)
        return x->set.count == y->set.count &&
               memcmp(x->set.ranges, y->set.ranges, x->set.count * sizeof(Range)) == 0;
    if (x->kind == EXPR_REPEAT &&
        (x->repeat.min != y->repeat.min || x->repeat.max != y->repeat.max))
        return false;
    for (x = x->child, y = y->child; x && y; x = x->next, y = y->next)
        if (!same_alternative(x, y)) return false;
    return !x && !y;
}

static bool same_alternative(const Expr *x, const Expr *y) {
    Flat first = {0};
    Flat second = {0};
    flatten(x, &first);
    flatten(y, &second);
    for (size_t i = 0; i < first.count && i < second.count; i++)
        if (!same_item(first.items[i], second.items[i])) return false;
    return first.count == second.count;
}

/* Each of these gives 0 for a repeat of an earlier alternative. */

static double alternative_weight(const Written *written, const Expr *choice, const Expr *own) {
    double copies = 0;
    for (const Expr *other = choice->child; other; other = other->next) {
        if (!same_alternative(other, own)) continue;
        if (copies == 0 && other != own) return 0;
        copies++;
    }
    return written->weighted ? copies : 1;
}

static double rule_weight(const Written *written, size_t own) {
    const Rule *rules = written->rules.items;
    double sum = 0;
    for (size_t r = 0; r < written->rules.count; r++) {
        if (rules[r].name != rules[own].name || !same_alternative(rules[r].body, rules[own].body))
            continue;
        if (r < own) return 0;
        sum += rules[r].weight;
    }
    return written->weighted ? sum : 1;
}

/* ---- Expressions ---------------------------------------------------------------------------- */

static Table evaluate(const Oracle *oracle, const Names *names, const Expr *expr);

static bool terminal_matches(const Expr *expr, const char *text) {
    if (expr->kind == EXPR_TEXT) return memcmp(text, expr->text.bytes, expr->text.size) == 0;
    for (uint32_t r = 0; r < expr->set.count; r++)
        if (expr->set.ranges[r].first <= (uint8_t)*text &&
            (uint8_t)*text <= expr->set.ranges[r].last)
            return true;
    return false;
}

static Table evaluate_terminal(const Oracle *oracle, const Expr *expr) {
    size_t size = expr->kind == EXPR_TEXT ? expr->text.size : 1;
    if (size == 0) return empty_word(oracle);
    Table table = {0};
    for (size_t i = 0; i + size <= oracle->length; i++)
        if (terminal_matches(expr, oracle->input + i))
            table.at[i][i + size] = (Value){1, 1, 1, print_of('\'', oracle->input + i, size)};
    return table;
}

static Table evaluate_sequence(const Oracle *oracle, const Names *names, const Expr *expr) {
    Table table = empty_word(oracle);
    for (const Expr *child = expr->child; child; child = child->next) {
        Table next = evaluate(oracle, names, child);
        table = concatenation(oracle, &table, &next);
    }
    return table;
}

static Table evaluate_choice(const Oracle *oracle, const Names *names, const Expr *expr) {
    Table table = {0};
    for (const Expr *child = expr->child; child; child = child->next) {
        double weight = alternative_weight(oracle->written, expr, child);
        Table alternative = evaluate(oracle, names, child);
        if (weight > 0) add_weighted(oracle, &table, &alternative, weight);
    }
    return table;
}

static Table evaluate_repeat(const Oracle *oracle, const Names *names, const Expr *expr) {
    Table item = evaluate(oracle, names, expr->child);
    Table power = empty_word(oracle);
    for (uint32_t k = 0; k < expr->repeat.min; k++) power = concatenation(oracle, &power, &item);
    if (expr->repeat.max == UNBOUNDED) {
        Table rest = any_number_of(oracle, &item);
        return concatenation(oracle, &power, &rest);
    }
    Table table = power;
    for (uint32_t k = expr->repeat.min; k < expr->repeat.max; k++) {
        power = concatenation(oracle, &power, &item);
        add_weighted(oracle, &table, &power, 1);
    }
    return table;
}

static Table evaluate_conjunction(const Oracle *oracle, const Names *names, const Expr *expr) {
    Table table = {0};
    EACH_SPAN(oracle, i, j) { table.at[i][j] = ONE; }
    for (const Expr *child = expr->child; child; child = child->next) {
        bool negated = child->kind == EXPR_NOT;
        Table part = negated ? evaluate(oracle, &oracle->negated, child->child)
                             : evaluate(oracle, names, child);
        EACH_SPAN(oracle, i, j) {
            if (!negated) table.at[i][j] = times(table.at[i][j], part.at[i][j]);
            if (negated && part.at[i][j].count > 0) table.at[i][j] = (Value){0};
        }
    }
    return table;
}

static Table evaluate(const Oracle *oracle, const Names *names, const Expr *expr) {
    switch (expr->kind) {
    case EXPR_NAME: return names->of[expr->name];
    case EXPR_SEQUENCE: return evaluate_sequence(oracle, names, expr);
    case EXPR_CHOICE: return evaluate_choice(oracle, names, expr);
    case EXPR_REPEAT: return evaluate_repeat(oracle, names, expr);
    case EXPR_AND: return evaluate_conjunction(oracle, names, expr);
    default: return evaluate_terminal(oracle, expr);
    }
}

/* ---- Names ---------------------------------------------------------------------------------- */

/* From the trees up to some height, to those one taller. */
static void grow(const Oracle *oracle, Names *names) {
    const Written *written = oracle->written;
    Names taller = {0};
    for (size_t r = 0; r < written->rules.count; r++) {
        const Rule *rule = &written->rules.items[r];
        double weight = rule_weight(written, r);
        if (weight == 0) continue;
        Table body = evaluate(oracle, names, rule->body);
        EACH_SPAN(oracle, i, j) {
            Value *value = &body.at[i][j];
            if (value->count > 0)
                value->trees = print_bracketed(written_name(written, rule->name), value->trees);
        }
        add_weighted(oracle, &taller.of[rule->name], &body, weight);
    }
    *names = taller;
}

static bool agree(const Oracle *oracle, const Names *x, const Names *y, bool in_number) {
    for (size_t name = 0; name < MAX_CENSUS_NAMES; name++) {
        EACH_SPAN(oracle, i, j) {
            double first = x->of[name].at[i][j].count;
            double second = y->of[name].at[i][j].count;
            if (in_number ? first != second || first > 1e15 : (first > 0) != (second > 0))
                return false;
        }
    }
    return true;
}

/* Each pass gets at least one more layer of negations right, until nothing changes. */
static void settle_negations(Oracle *oracle) {
    for (bool settled = false; !settled;) {
        Names names = {0};
        Names before;
        do {
            before = names;
            grow(oracle, &names);
        } while (!agree(oracle, &names, &before, false));
        settled = agree(oracle, &names, &oracle->negated, false);
        oracle->negated = names;
    }
}

/* Gives the sentence's value. */
static Value grow_by(const Oracle *oracle, Names *names, size_t rounds) {
    for (bool settled = false; !settled && rounds > 0; rounds--) {
        Names before = *names;
        grow(oracle, names);
        settled = agree(oracle, names, &before, true);
    }
    return names->of[oracle->written->start].at[0][oracle->length];
}

static bool has_risen(double from, double to) { return to > from * (1 + 1e-11); }

/* A taller tree than `height` repeats a name over one span, so it can go on doing so. */
Census census_take(const Written *written, const char *input) {
    Oracle oracle = {.written = written, .input = input, .length = strlen(input)};
    if (oracle.length > MAX_CENSUS_INPUT || written->names.keys.count > MAX_CENSUS_NAMES) abort();
    settle_negations(&oracle);
    if (oracle.negated.of[written->start].at[0][oracle.length].count == 0)
        return (Census){.total_settled = true};
    size_t height = written->names.keys.count * (oracle.length + 1);
    Names names = {0};
    Value low = grow_by(&oracle, &names, height);
    Value high = grow_by(&oracle, &names, height);
    Census census = {high.count > low.count ? HUGE_VAL : high.count,
                     has_risen(low.best, high.best) ? HUGE_VAL : high.best, 0, true, high.trees};
    for (size_t rounds = 0; written->weighted && rounds < MAX_ROUNDS; rounds += height) {
        if (!has_risen(low.total, high.total)) break;
        low = high;
        high = grow_by(&oracle, &names, height);
    }
    census.total = written->weighted ? high.total : census.count;
    census.total_settled = !written->weighted || !has_risen(low.total, high.total);
    return census;
}
