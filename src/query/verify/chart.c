/* Checks a chart against its equation, a row at a time. A cell depends only on shorter spans, so
 * the equation has one solution: a chart that passes is the right one. */
#include "query/verify/verify.h"

#include <stdlib.h>

enum { WORK_PER_POLL = 1 << 18 };

typedef struct {
    uint32_t stratum, rule;
} Conjunction;

typedef struct {
    Result *result;
    const PlainChart *plain;
    const Form *form;
    Reporter *reporter;
    Arcs arcs;
    Digraph rules_by_left;            /* from a symbol to the binary rules that start with it */
    Digraph same_span;                /* from a symbol to the parents that it can cover alone */
    Digraph symbols_of;               /* from a terminal to its symbols */
    VECTOR(Conjunction) conjunctions; /* by stratum */
    uint32_t *stack;                  /* room for every symbol */
    uint32_t start;                   /* of the row in hand */
    uint32_t *cell_at;                /* by end: the cell's place in that row, plus 1; or 0 */
    VECTOR(Word) sums;                /* for each cell of that row, the equation's right side */
    size_t work;
} Checker;

/* ---- The rules, indexed --------------------------------------------------------------------- */

static Status finish_index(Checker *checker, size_t node_count, Digraph *index) {
    Arcs arcs = checker->arcs;
    checker->arcs.count = 0;
    return digraph_build(&checker->result->arena, node_count, &arcs, index);
}

static Status add_arc(Checker *checker, bool wanted, uint32_t from, uint32_t to) {
    if (wanted) VECTOR_PUSH(checker->result->context, &checker->arcs, (Arc){from, to});
    return VALIANT_OK;
}

static Status index_same_span(Checker *checker) {
    const Form *form = checker->form;
    const FormSymbol *symbols = form->symbols.items;
    for (size_t r = 0; r < form->rules.count; r++) {
        FormRule rule = form->rules.items[r];
        if (rule.left == NONE) continue;
        bool unit = rule.right == NONE;
        TRY(add_arc(checker, unit || symbols[rule.right].nullable, rule.left, rule.parent));
        TRY(add_arc(checker, !unit && symbols[rule.left].nullable, rule.right, rule.parent));
    }
    return finish_index(checker, form->symbols.count, &checker->same_span);
}

static int by_stratum(const void *left, const void *right) {
    const Conjunction *x = left;
    const Conjunction *y = right;
    return (x->stratum > y->stratum) - (x->stratum < y->stratum);
}

static Status index_rules(Checker *checker) {
    const Form *form = checker->form;
    for (uint32_t r = 0; r < form->rules.count; r++) {
        const FormRule *rule = &form->rules.items[r];
        TRY(add_arc(checker, rule->right != NONE, rule->left, r));
        if (rule->conjuncts)
            VECTOR_PUSH(checker->result->context, &checker->conjunctions,
                        (Conjunction){form->symbols.items[rule->parent].stratum, r});
    }
    if (checker->conjunctions.count > 0)
        qsort(checker->conjunctions.items, checker->conjunctions.count, sizeof(Conjunction),
              by_stratum);
    TRY(finish_index(checker, form->symbols.count, &checker->rules_by_left));
    for (uint32_t symbol = 0; symbol < form->symbols.count; symbol++) {
        uint32_t terminal = form->symbols.items[symbol].terminal;
        TRY(add_arc(checker, terminal != NONE, terminal, symbol));
    }
    TRY(finish_index(checker, form->bnf->terminals.count, &checker->symbols_of));
    return index_same_span(checker);
}

/* ---- One cell ------------------------------------------------------------------------------- */

/* Adds a symbol that is new, and all that it can cover alone. */
static void add_symbol(const Checker *checker, Word *set, uint32_t symbol) {
    const Digraph *parents = &checker->same_span;
    size_t height = 0;
    assert(!bits_has(set, symbol)); /* so none is stacked twice */
    bits_add(set, symbol);
    checker->stack[height++] = symbol;
    while (height > 0) {
        uint32_t child = checker->stack[--height];
        for (uint32_t a = parents->first[child]; a < parents->first[child + 1]; a++) {
            if (bits_has(set, parents->to[a])) continue;
            bits_add(set, parents->to[a]);
            checker->stack[height++] = parents->to[a];
        }
    }
}

static bool conjunction_holds(const Form *form, const FormRule *rule, const Word *set) {
    const Production *production = &form->bnf->productions.items[rule->production];
    for (uint32_t i = 0; i < production->length; i++)
        if (bits_has(set, rule->conjuncts[i]) != (i < production->positives)) return false;
    return true;
}

/* Each stratum is run until nothing changes, before the next may negate it. */
static void add_conjunctions(Checker *checker, Word *set) {
    const Conjunction *items = checker->conjunctions.items;
    size_t count = checker->conjunctions.count;
    for (size_t first = 0; first < count;) {
        bool changed = false;
        size_t next = first;
        for (; next < count && items[next].stratum == items[first].stratum; next++) {
            const FormRule *rule = &checker->form->rules.items[items[next].rule];
            if (bits_has(set, rule->parent) || !conjunction_holds(checker->form, rule, set))
                continue;
            add_symbol(checker, set, rule->parent);
            changed = true;
        }
        checker->work += next - first;
        if (!changed) first = next;
    }
}

/* ---- One row -------------------------------------------------------------------------------- */

static Status wrong_cell(const Checker *checker, uint32_t end, uint32_t symbol, bool held) {
    const Written *written = &checker->result->grammar->written;
    return unproved(checker->reporter, "cell (%u, %u) of the chart %s %s", (unsigned)checker->start,
                    (unsigned)end, held ? "wrongly holds" : "lacks",
                    symbol < written->names.keys.count ? written_name(written, symbol)
                                                       : "a part of a rule");
}

static Status add_work(Checker *checker, size_t work) {
    checker->work += work;
    if (checker->work < WORK_PER_POLL) return VALIANT_OK;
    checker->work = 0;
    return context_poll(checker->result->context, "verifying",
                        (double)checker->start / checker->result->tokens.count);
}

static Status derive(Checker *checker, uint32_t end, uint32_t symbol) {
    assert(end > checker->start && end <= checker->result->tokens.count);
    if (!checker->cell_at[end]) return wrong_cell(checker, end, symbol, false);
    Word *sum = checker->sums.items + (checker->cell_at[end] - 1) * checker->plain->words;
    if (!bits_has(sum, symbol)) add_symbol(checker, sum, symbol);
    return VALIANT_OK;
}

/* W: the symbols of the row's token. */
static Status derive_token(Checker *checker) {
    const Digraph *terminals = &checker->result->grammar->alphabet.terminals_of;
    const Digraph *symbols = &checker->symbols_of;
    uint32_t kind = checker->result->tokens.kinds[checker->start];
    for (uint32_t t = terminals->first[kind]; t < terminals->first[kind + 1]; t++)
        for (uint32_t s = symbols->first[terminals->to[t]];
             s < symbols->first[terminals->to[t] + 1]; s++)
            TRY(derive(checker, checker->start + 1, symbols->to[s]));
    return VALIANT_OK;
}

/* C·C, for a rule whose left child ends at `middle`. */
static Status derive_by_rule(Checker *checker, FormRule rule, uint32_t middle) {
    const PlainChart *plain = checker->plain;
    for (size_t cell = plain->first[middle]; cell < plain->first[middle + 1]; cell++)
        if (bits_has(plain->sets + cell * plain->words, rule.right))
            TRY(derive(checker, plain->ends[cell], rule.parent));
    return add_work(checker, 1 + plain->first[middle + 1] - plain->first[middle]);
}

static Status derive_from_cell(Checker *checker, size_t cell) {
    const PlainChart *plain = checker->plain;
    const Digraph *rules = &checker->rules_by_left;
    BitWalk walk = bits_walk(plain->sets + cell * plain->words, plain->words);
    for (uint32_t left = 0; bits_next(&walk, &left);)
        for (uint32_t r = rules->first[left]; r < rules->first[left + 1]; r++)
            TRY(derive_by_rule(checker, checker->form->rules.items[rules->to[r]],
                               plain->ends[cell]));
    return VALIANT_OK;
}

static Status compare_cell(Checker *checker, size_t cell, Word *sum) {
    const PlainChart *plain = checker->plain;
    const Word *held = plain->sets + cell * plain->words;
    add_conjunctions(checker, sum);
    for (size_t w = 0; w < plain->words; w++) {
        if (held[w] == sum[w]) continue;
        uint32_t symbol = (uint32_t)(w * 64 + lowest_bit(held[w] ^ sum[w]));
        return wrong_cell(checker, plain->ends[cell], symbol, bits_has(held, symbol));
    }
    return add_work(checker, plain->words);
}

static Status check_row(Checker *checker) {
    const PlainChart *plain = checker->plain;
    size_t first = plain->first[checker->start];
    size_t count = plain->first[checker->start + 1] - first;
    VECTOR_RESERVE(checker->result->context, &checker->sums, count * plain->words + 1);
    for (size_t w = 0; w < count * plain->words; w++) checker->sums.items[w] = 0;
    for (size_t i = 0; i < count; i++) checker->cell_at[plain->ends[first + i]] = (uint32_t)i + 1;
    TRY(derive_token(checker));
    /* When a cell's turn comes, the shorter ones of its row have all added to it. */
    for (size_t i = 0; i < count; i++) {
        TRY(compare_cell(checker, first + i, checker->sums.items + i * plain->words));
        TRY(derive_from_cell(checker, first + i));
        checker->cell_at[plain->ends[first + i]] = 0;
    }
    return VALIANT_OK;
}

/* ---- The whole ------------------------------------------------------------------------------ */

static bool is_sentence(const PlainChart *plain, uint32_t length) {
    if (length == 0) return plain->form->symbols.items[plain->form->start].nullable;
    for (size_t cell = plain->first[0]; cell < plain->first[1]; cell++)
        if (plain->ends[cell] == length)
            return bits_has(plain->sets + cell * plain->words, plain->form->start);
    return false;
}

static Status check(Checker *checker) {
    Result *result = checker->result;
    const Tokens *tokens = &result->tokens;
    ARENA_NEW(&result->arena, checker->stack, checker->form->symbols.count);
    ARENA_NEW(&result->arena, checker->cell_at, (size_t)tokens->count + 1);
    TRY(index_rules(checker));
    for (; checker->start < tokens->count; checker->start++) TRY(check_row(checker));
    uint32_t length = is_sentence(checker->plain, tokens->short_count) ? tokens->short_count : NONE;
    if (is_sentence(checker->plain, tokens->count)) length = tokens->count;
    if (length == result->length) return VALIANT_OK;
    return unproved(checker->reporter, "the full chart %s the input, and the fast one disagrees",
                    length == NONE ? "rejects" : "accepts");
}

Status verify_chart(Result *result, const PlainChart *plain, Reporter *reporter) {
    Checker checker = {.result = result, .plain = plain, .form = plain->form, .reporter = reporter};
    Status status = check(&checker);
    VECTOR_FREE(result->context, &checker.arcs);
    VECTOR_FREE(result->context, &checker.conjunctions);
    VECTOR_FREE(result->context, &checker.sums);
    return status;
}
