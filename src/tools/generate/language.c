#include "tools/generate/language.h"

#include "base/priority.h"
#include "grammar/bnf/analysis.h"

#include <math.h>

static uint64_t add_lengths(uint64_t x, uint64_t y) { return x + y < ENDLESS ? x + y : ENDLESS; }

/* ---- Least and most lengths ----------------------------------------------------------------- */

typedef struct {
    uint64_t length;
    uint32_t symbol;
} Offer;

static bool shorter(void *items, size_t i, size_t j) {
    const Offer *offers = items;
    return offers[i].length < offers[j].length;
}

static void swap_offers(void *items, size_t i, size_t j) {
    Offer *offers = items;
    Offer kept = offers[i];
    offers[i] = offers[j];
    offers[j] = kept;
}

static uint64_t least_of_rule(const Language *language, const Production *rule) {
    if (rule->length < 2) return rule->length == 1 ? 1 : ENDLESS;
    return add_lengths(language->yields[rule->symbols[0]].least,
                       language->yields[rule->symbols[1]].least);
}

static void offer_rule(const Language *language, const Production *rule, Offer *offers,
                       size_t *count) {
    Offer offer = {least_of_rule(language, rule), rule->parent};
    if (offer.length >= language->yields[rule->parent].least) return;
    assert(*count < 2 * language->cnf.bnf.productions.count);
    offers[*count] = offer;
    priority_insert((Priority){shorter, swap_offers}, offers, (*count)++);
}

/* Knuth's form of Dijkstra's algorithm. A rule makes an offer twice at most. */
static Status find_least(Language *language) {
    const Bnf *bnf = &language->cnf.bnf;
    Digraph uses;
    Offer *offers = NULL;
    size_t count = 0;
    TRY(bnf_uses_graph(bnf, &language->arena, &uses));
    ARENA_NEW(&language->arena, offers, 2 * bnf->productions.count);
    for (size_t s = 0; s < bnf->symbols.count; s++) language->yields[s].least = ENDLESS;
    for (size_t p = 0; p < bnf->productions.count; p++)
        offer_rule(language, &bnf->productions.items[p], offers, &count);
    while (count > 0) {
        priority_extract((Priority){shorter, swap_offers}, offers, count--);
        Offer best = offers[count];
        TRY(step_budget_spend(&language->budget, 1));
        if (language->yields[best.symbol].least < ENDLESS) continue;
        language->yields[best.symbol].least = best.length;
        VECTOR_PUSH(language->context, &language->order, best.symbol);
        for (uint32_t u = uses.first[best.symbol]; u < uses.first[best.symbol + 1]; u++)
            offer_rule(language, &bnf->productions.items[uses.to[u]], offers, &count);
    }
    return VALIANT_OK;
}

static uint64_t most_slack_of(const Language *language, uint32_t symbol) {
    const Bnf *bnf = &language->cnf.bnf;
    const Digraph *of = &bnf->productions_of;
    uint64_t most = 0;
    for (uint32_t p = of->first[symbol]; p < of->first[symbol + 1]; p++) {
        const Production *rule = &bnf->productions.items[of->to[p]];
        if (rule->length < 2) continue;
        uint64_t slack = add_lengths(least_of_rule(language, rule) - language->yields[symbol].least,
                                     language->yields[rule->symbols[0]].most_slack +
                                         language->yields[rule->symbols[1]].most_slack);
        if (most < slack) most = slack;
    }
    return most;
}

/* In normal form, every cycle adds tokens. */
static Status find_most(Language *language) {
    const Bnf *bnf = &language->cnf.bnf;
    Digraph parents;
    Components components;
    TRY(bnf_uses_graph(bnf, &language->arena, &parents));
    for (uint32_t u = 0; u < parents.first[parents.node_count]; u++)
        parents.to[u] = bnf->productions.items[parents.to[u]].parent;
    TRY(digraph_components(&language->arena, &parents, &components));
    for (size_t m = bnf->symbols.count; m-- > 0;) {
        uint32_t symbol = components.members.to[m];
        language->yields[symbol].most_slack =
            components.cyclic[components.of[symbol]] ? ENDLESS : most_slack_of(language, symbol);
    }
    return VALIANT_OK;
}

Status language_open(const Grammar *grammar, bool representatives, Language *language) {
    Cnf *cnf = &language->cnf;
    language->context = language->arena.context = grammar->context;
    *cnf =
        (Cnf){.context = grammar->context, .budget = &language->budget, .weighing = WEIGH_COUNTS};
    TRY(token_classes_build(grammar, representatives, &language->classes));
    TRY(cnf_begin(cnf, &grammar->written, &grammar->bnf, language->classes.spellings));
    for (size_t i = 0; i < CNF_STAGE_COUNT; i++) TRY(cnf_run_stage(cnf, &CNF_STAGES[i]));
    for (size_t p = 0; p < cnf->bnf.productions.count; p++)
        if (cnf->bnf.productions.items[p].length == 0)
            language->empty_count = cnf->bnf.productions.items[p].weight;
    ARENA_NEW(&language->arena, language->yields, cnf->bnf.symbols.count);
    TRY(find_least(language));
    return find_most(language);
}

void language_free(Language *language) {
    for (size_t i = 0; i < language->order.count; i++)
        VECTOR_FREE(language->context, &language->yields[language->order.items[i]].counts);
    VECTOR_FREE(language->context, &language->order);
    arena_free(&language->arena);
    cnf_free(&language->cnf);
    token_classes_free(&language->classes);
}

/* ---- Counts --------------------------------------------------------------------------------- */

Splits language_splits(const Language *language, const Production *rule, uint64_t slack) {
    uint64_t own = least_of_rule(language, rule) - language->yields[rule->parent].least;
    if (rule->length == 0 || slack < own) return (Splits){0};
    if (rule->length == 1) return (Splits){.end = slack == 0};
    uint64_t shared = slack - own;
    uint64_t left = language->yields[rule->symbols[0]].most_slack;
    uint64_t right = language->yields[rule->symbols[1]].most_slack;
    if (shared > left + right) return (Splits){0};
    return (Splits){shared > right ? shared - right : 0, (shared < left ? shared : left) + 1,
                    shared};
}

Quantity language_count_split(const Language *language, const Production *rule, Splits splits,
                              uint64_t i) {
    if (rule->length == 1) {
        uint32_t terminal = language->cnf.bnf.symbols.items[rule->symbols[0]].terminal;
        return (Quantity){rule->weight * language->classes.spellings[terminal], 0};
    }
    assert(rule->length == 2 && i >= splits.first && i < splits.end);
    Quantity left = language->yields[rule->symbols[0]].counts.items[i];
    Quantity right = language->yields[rule->symbols[1]].counts.items[splits.shared - i];
    return (Quantity){rule->weight * left.mantissa * right.mantissa,
                      left.exponent + right.exponent};
}

/* x / 2^shift, where a weight may have made x as large as 2^400. */
static double shift_down(double x, int64_t shift) {
    if (shift < 63) return x / (double)((int64_t)1 << shift);
    return x < 2 || shift > 512 ? 0 : ldexp(x, (int)-shift);
}

static void accumulate(Quantity *sum, Quantity term) {
    if (term.mantissa == 0) return;
    if (sum->mantissa != 0 && term.exponent <= sum->exponent) {
        sum->mantissa += shift_down(term.mantissa, sum->exponent - term.exponent);
        return;
    }
    if (sum->mantissa != 0)
        term.mantissa += shift_down(sum->mantissa, term.exponent - sum->exponent);
    *sum = term;
}

static Status count_symbol(Language *language, uint32_t symbol, uint64_t slack) {
    const Bnf *bnf = &language->cnf.bnf;
    const Digraph *of = &bnf->productions_of;
    Quantity sum = {0};
    for (uint32_t p = of->first[symbol]; p < of->first[symbol + 1]; p++) {
        const Production *rule = &bnf->productions.items[of->to[p]];
        Splits splits = language_splits(language, rule, slack);
        for (uint64_t i = splits.first; i < splits.end; i++)
            accumulate(&sum, language_count_split(language, rule, splits, i));
        TRY(step_budget_spend(&language->budget, 1 + (splits.end - splits.first) / 16));
    }
    int shift = 0;
    sum.mantissa = frexp(sum.mantissa, &shift);
    sum.exponent += shift;
    VECTOR_PUSH(language->context, &language->yields[symbol].counts, sum);
    return VALIANT_OK;
}

/* A rule's symbols have less slack than its parent, or else a smaller least length. */
Status language_extend(Language *language, uint64_t slack) {
    for (; language->columns <= slack; language->columns++) {
        for (size_t i = 0; i < language->order.count; i++)
            if (language->columns <= language->yields[language->order.items[i]].most_slack)
                TRY(count_symbol(language, language->order.items[i], language->columns));
        TRY(step_budget_spend(&language->budget, 1 + language->order.count / 16));
    }
    return VALIANT_OK;
}
