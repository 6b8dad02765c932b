/* Each choice is made in proportion to the derivations that it leaves open. */
#include "tools/generate/sample.h"

#include <math.h>

/* SplitMix64, scaled to [0, 1). */
static double next_fraction(uint64_t *state) {
    uint64_t z = *state += 0x9E3779B97F4A7C15U;
    z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9U;
    z = (z ^ z >> 27) * 0x94D049BB133111EBU;
    return ldexp((double)((z ^ z >> 31) >> 11), -53);
}

uint64_t draw_below(uint64_t *state, uint64_t bound) {
    return (uint64_t)(next_fraction(state) * (double)bound);
}

static double share_of(Quantity part, Quantity whole) {
    int64_t shift = part.exponent - whole.exponent;
    return shift < -1000 ? 0 : ldexp(part.mantissa / whole.mantissa, (int)shift);
}

typedef struct {
    const Production *rule;
    uint64_t left, right; /* slacks */
} Choice;

/* Most of the weight lies near the ends of a rule's splits, so they are tried from both ends
 * inwards, which makes a whole derivation cost n log n (Flajolet's boustrophedon order). */
static Status choose(Sampler *sampler, Pending goal, Choice *choice) {
    Language *language = sampler->language;
    const Bnf *bnf = &language->cnf.bnf;
    const Digraph *of = &bnf->productions_of;
    Quantity whole = language->yields[goal.symbol].counts.items[goal.slack];
    double rest = next_fraction(&sampler->state);
    for (uint64_t turn = 0; turn <= goal.slack; turn++) {
        for (uint32_t p = of->first[goal.symbol]; p < of->first[goal.symbol + 1]; p++) {
            const Production *rule = &bnf->productions.items[of->to[p]];
            Splits splits = language_splits(language, rule, goal.slack);
            TRY(step_budget_spend(&language->budget, 1));
            if (turn >= splits.end - splits.first) continue;
            uint64_t i = turn % 2 ? splits.end - 1 - turn / 2 : splits.first + turn / 2;
            Quantity part = language_count_split(language, rule, splits, i);
            if (part.mantissa == 0) continue;
            *choice = (Choice){rule, i, splits.shared - i};
            rest -= share_of(part, whole);
            if (rest < 0) return VALIANT_OK;
        }
    }
    return VALIANT_OK; /* rounding left a sliver, which the last choice takes */
}

static Status spell_terminal(Sampler *sampler, uint32_t symbol, Buffer *sentence) {
    const TokenClasses *classes = &sampler->language->classes;
    uint32_t terminal = sampler->language->cnf.bnf.symbols.items[symbol].terminal;
    uint32_t spelling = (uint32_t)(next_fraction(&sampler->state) * classes->spellings[terminal]);
    const uint32_t *token_class = classes->classes_of.to + classes->classes_of.first[terminal];
    for (; spelling >= classes->classes[*token_class].spellings; token_class++)
        spelling -= classes->classes[*token_class].spellings;
    token_classes_spell(classes, *token_class, spelling, sentence);
    if (sampler->drawn) VECTOR_PUSH(sampler->language->context, sampler->drawn, *token_class);
    return VALIANT_OK;
}

static Status derive(Sampler *sampler, Pending start, Buffer *sentence) {
    Context *context = sampler->language->context;
    sampler->stack.count = 0;
    VECTOR_PUSH(context, &sampler->stack, start);
    while (sampler->stack.count > 0) {
        Choice choice = {0};
        TRY(choose(sampler, sampler->stack.items[--sampler->stack.count], &choice));
        if (!choice.rule) return VALIANT_UNPROVED;
        if (choice.rule->length == 1) {
            TRY(spell_terminal(sampler, choice.rule->symbols[0], sentence));
        } else {
            VECTOR_PUSH(context, &sampler->stack, (Pending){choice.rule->symbols[1], choice.right});
            VECTOR_PUSH(context, &sampler->stack, (Pending){choice.rule->symbols[0], choice.left});
        }
    }
    return sentence->status;
}

Status sampler_draw(Sampler *sampler, uint64_t length, Buffer *sentence, bool *found) {
    Language *language = sampler->language;
    const Yield *start = language_start(language);
    *found = length == 0 && language->empty_count > 0;
    if (length < start->least || length - start->least > start->most_slack) return VALIANT_OK;
    uint64_t slack = length - start->least;
    TRY(language_extend(language, slack));
    *found = start->counts.items[slack].mantissa > 0;
    return *found ? derive(sampler, (Pending){language->cnf.bnf.start, slack}, sentence)
                  : VALIANT_OK;
}

void sampler_free(Sampler *sampler) { VECTOR_FREE(sampler->language->context, &sampler->stack); }
