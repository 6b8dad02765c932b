/* The levels of the tokens that symbols start with. The token that competes with a rule need not
 * stand in the production itself: in E -> E Op E, it is whatever Op starts with. */
#include "grammar/precedence/rewrite.h"

#include <assert.h>

static size_t level_words(const Rewrite *rewrite) { return words_for(rewrite->declared + 1); }

bool may_be_empty(const Rewrite *rewrite, uint32_t symbol) {
    return rewrite->bnf->symbols.items[symbol].nullable && !rewrite->symbols[symbol].opaque;
}

/* Leads from each symbol to those that can come first in it. */
static Status build_corner_graph(Rewrite *rewrite, Digraph *graph) {
    const Bnf *bnf = rewrite->bnf;
    rewrite->arcs.count = 0;
    for (size_t p = 0; p < bnf->productions.count; p++) {
        const Production *production = &bnf->productions.items[p];
        bool open = !rewrite->symbols[production->parent].opaque;
        for (uint32_t i = 0; open && i < production->length; i++) {
            VECTOR_PUSH(rewrite->context, &rewrite->arcs,
                        (Arc){production->parent, production->symbols[i]});
            open = may_be_empty(rewrite, production->symbols[i]);
        }
    }
    return digraph_build(&rewrite->arena, bnf->symbols.count, &rewrite->arcs, graph);
}

/* The members of a component share one set, and the components that they lead to are done. */
static Status gather_starts(Rewrite *rewrite, const Digraph *graph, uint32_t symbol, Word *starts) {
    SymbolFacts *facts = &rewrite->symbols[symbol];
    size_t words = level_words(rewrite);
    facts->starts = starts;
    if (facts->opaque) bits_add(starts, facts->level);

    for (uint32_t a = graph->first[symbol]; a < graph->first[symbol + 1]; a++) {
        const Word *inner = rewrite->symbols[graph->to[a]].starts;
        for (size_t w = 0; inner && w < words; w++) starts[w] |= inner[w];
        TRY(step_budget_spend(&rewrite->budget, words));
    }
    return step_budget_spend(&rewrite->budget, sizeof(Word) * words);
}

Status find_starts(Rewrite *rewrite) {
    if (rewrite->declared == 0) return VALIANT_OK;
    Digraph graph;
    Components components;
    TRY(build_corner_graph(rewrite, &graph));
    TRY(digraph_components(&rewrite->arena, &graph, &components));

    const Digraph *members = &components.members;
    for (size_t c = 0; c < components.count; c++) {
        Word *starts = NULL;
        ARENA_NEW(&rewrite->arena, starts, level_words(rewrite));
        for (uint32_t m = members->first[c]; m < members->first[c + 1]; m++)
            TRY(gather_starts(rewrite, &graph, members->to[m], starts));
    }
    return VALIANT_OK;
}

static BitWalk walk_starts(const Rewrite *rewrite, uint32_t symbol) {
    return bits_walk(rewrite->symbols[symbol].starts, level_words(rewrite));
}

bool may_start_ranked(const Rewrite *rewrite, const Production *production, uint32_t from) {
    for (uint32_t i = from; i < production->length; i++) {
        BitWalk walk = walk_starts(rewrite, production->symbols[i]);
        for (Level level = 0; bits_next(&walk, &level);)
            if (level != UNRANKED) return true;
        if (!may_be_empty(rewrite, production->symbols[i])) break;
    }
    return false;
}

bool always_starts(const Rewrite *rewrite, uint32_t symbol, uint32_t start) {
    if (start == START_ANY) return true;
    if (start != START_EMPTY && may_be_empty(rewrite, symbol)) return false;

    BitWalk walk = walk_starts(rewrite, symbol);
    for (Level level = 0; bits_next(&walk, &level);)
        if (level != start) return false;
    return true;
}

/* ---- Splitting ------------------------------------------------------------------------------ */

/* One request of split_starts. */
typedef struct {
    const Production *production;
    const uint32_t *starts;
    uint32_t from;
    StartLists *out;
} Split;

static uint32_t start_at(const uint32_t *starts, uint32_t position) {
    return starts ? starts[position] : START_ANY;
}

static bool allows(uint32_t asked, uint32_t start) { return asked == START_ANY || asked == start; }

/* The way in which all before `position` is empty, and the symbol there starts with `level`. */
static Status add_way(Rewrite *rewrite, const Split *split, uint32_t position, Level level) {
    uint32_t length = split->production->length;
    uint32_t *way = NULL;
    TRY(step_budget_spend(&rewrite->budget, COST_OF_KEEPING + sizeof *way * length));
    ARENA_NEW(&rewrite->arena, way, length + 1);

    for (uint32_t i = 0; i < length; i++)
        way[i] = i >= split->from && i < position ? START_EMPTY : start_at(split->starts, i);
    way[position] = level;
    VECTOR_PUSH(rewrite->context, split->out, way);
    return VALIANT_OK;
}

Status split_starts(Rewrite *rewrite, const Production *production, const uint32_t *starts,
                    uint32_t from, uint32_t wanted, StartLists *out) {
    Split split = {production, starts, from, out};
    for (uint32_t i = from; i < production->length; i++) {
        uint32_t asked = start_at(starts, i);
        BitWalk walk = walk_starts(rewrite, production->symbols[i]);
        for (Level level = 0; bits_next(&walk, &level);)
            if (allows(asked, level) && allows(wanted, level))
                TRY(add_way(rewrite, &split, i, level));
        if (!allows(asked, START_EMPTY) || !may_be_empty(rewrite, production->symbols[i]))
            return VALIANT_OK;
    }
    if (!allows(wanted, START_EMPTY)) return VALIANT_OK;
    return add_way(rewrite, &split, production->length, START_EMPTY);
}

uint32_t start_from(const Production *production, const uint32_t *starts, uint32_t from) {
    while (from < production->length && starts[from] == START_EMPTY) from++;
    if (from == production->length) return START_EMPTY;
    assert(starts[from] != START_ANY);
    return starts[from];
}
