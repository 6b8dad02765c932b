#include "grammar/bnf/analysis.h"

#define STAGE "analysing the grammar"

/* Adds the arcs that one production gives rise to. */
typedef Status ArcMaker(const Bnf *bnf, const Production *production, Arcs *arcs);

static Status collect_arcs(const Bnf *bnf, ArcMaker *make, Arcs *arcs) {
    size_t steps = 0;
    VECTOR_RESERVE(bnf->arena.context, arcs, bnf->productions.count);
    for (size_t p = 0; p < bnf->productions.count; p++) {
        TRY(make(bnf, &bnf->productions.items[p], arcs));
        TRY(context_tick(bnf->arena.context, STAGE, &steps));
    }
    return VALIANT_OK;
}

static Status build_graph(const Bnf *bnf, ArcMaker *make, Arena *arena, Digraph *graph) {
    Arcs arcs = {0};
    Status status = collect_arcs(bnf, make, &arcs);
    if (status == VALIANT_OK) status = digraph_build(arena, bnf->symbols.count, &arcs, graph);
    VECTOR_FREE(bnf->arena.context, &arcs);
    return status;
}

static Status add_arc(const Bnf *bnf, Arcs *arcs, uint32_t from, uint32_t to) {
    VECTOR_PUSH(bnf->arena.context, arcs, (Arc){from, to});
    return VALIANT_OK;
}

static Status parent_arc(const Bnf *bnf, const Production *production, Arcs *arcs) {
    return add_arc(bnf, arcs, production->parent, (uint32_t)(production - bnf->productions.items));
}

static Status use_arcs(const Bnf *bnf, const Production *production, Arcs *arcs) {
    uint32_t number = (uint32_t)(production - bnf->productions.items);
    for (uint32_t i = 0; i < production_matched(production); i++)
        TRY(add_arc(bnf, arcs, production->symbols[i], number));
    return VALIANT_OK;
}

static Status same_span_arcs(const Bnf *bnf, const Production *production, Arcs *arcs) {
    const Symbol *symbols = bnf->symbols.items;
    uint32_t solid = 0; /* of a sequence's symbols, those that are not nullable */
    for (uint32_t i = 0; i < production->length && !production->positives; i++)
        solid += !symbols[production->symbols[i]].nullable;
    for (uint32_t i = 0; i < production->length && solid < 2; i++)
        if (solid == 0 || !symbols[production->symbols[i]].nullable)
            TRY(add_arc(bnf, arcs, production->parent, production->symbols[i]));
    return VALIANT_OK;
}

static Status deriving_arcs(const Bnf *bnf, const Production *production, Arcs *arcs) {
    Production positive = *production;
    positive.length = production_matched(production);
    return production_productive(bnf, production) ? same_span_arcs(bnf, &positive, arcs)
                                                  : VALIANT_OK;
}

bool production_productive(const Bnf *bnf, const Production *production) {
    for (uint32_t i = 0; i < production_matched(production); i++)
        if (!bnf->symbols.items[production->symbols[i]].productive) return false;
    return true;
}

Status bnf_same_span_graph(const Bnf *bnf, bool deriving, Arena *arena, Digraph *graph) {
    return build_graph(bnf, deriving ? deriving_arcs : same_span_arcs, arena, graph);
}

Status bnf_uses_graph(const Bnf *bnf, Arena *arena, Digraph *graph) {
    return build_graph(bnf, use_arcs, arena, graph);
}

typedef struct {
    Bnf *bnf;
    Arena arena;
    Digraph uses;
    uint32_t *missing; /* by production: how many of its symbols it still waits for */
    uint32_t *queue;
    size_t queued, steps;
} Analysis;

/* Some symbols, and which symbols those are. */
typedef struct {
    const uint32_t *members;
    size_t count;
    const uint32_t *part_of; /* by symbol; NULL if all symbols are members */
} Part;

static void establish(Analysis *analysis, bool *holds, uint32_t symbol) {
    if (holds[symbol]) return;
    holds[symbol] = true;
    analysis->queue[analysis->queued++] = symbol;
}

static uint32_t count_missing(const Production *production, const bool *holds,
                              const bool *refutes) {
    uint32_t missing = 0;
    uint32_t i = 0;
    for (; i < production_matched(production); i++) missing += !holds[production->symbols[i]];
    for (; refutes && i < production->length; i++)
        if (refutes[production->symbols[i]]) return NONE;
    return missing;
}

static Status propagate(Analysis *analysis, Part part, bool *holds) {
    const Digraph *uses = &analysis->uses;
    for (size_t next = 0; next < analysis->queued; next++) {
        uint32_t symbol = analysis->queue[next];
        for (uint32_t u = uses->first[symbol]; u < uses->first[symbol + 1]; u++) {
            uint32_t parent = analysis->bnf->productions.items[uses->to[u]].parent;
            if (part.part_of && part.part_of[parent] != part.part_of[symbol]) continue;
            if (--analysis->missing[uses->to[u]] == 0) establish(analysis, holds, parent);
            TRY(context_tick(analysis->arena.context, STAGE, &analysis->steps));
        }
    }
    return VALIANT_OK;
}

/* Makes `holds`, within `part`, the least set that has the parent of each production whose positive
 * symbols it has, unless `refutes` has a negated one. `queued` is then the number found. */
static Status least_model(Analysis *analysis, Part part, bool *holds, const bool *refutes) {
    const Bnf *bnf = analysis->bnf;
    const Digraph *of = &bnf->productions_of;
    for (size_t m = 0; m < part.count; m++) holds[part.members[m]] = false;
    for (size_t m = 0; m < part.count; m++)
        for (uint32_t p = of->first[part.members[m]]; p < of->first[part.members[m] + 1]; p++)
            analysis->missing[of->to[p]] =
                count_missing(&bnf->productions.items[of->to[p]], holds, refutes);
    analysis->queued = 0;
    for (size_t m = 0; m < part.count; m++)
        for (uint32_t p = of->first[part.members[m]]; p < of->first[part.members[m] + 1]; p++)
            if (analysis->missing[of->to[p]] == 0) establish(analysis, holds, part.members[m]);
    return propagate(analysis, part, holds);
}

/* Negation is ignored here, so `nullable` may be set too often in a Boolean grammar. */
static Status mark_nullable_and_productive(Analysis *analysis) {
    Symbol *symbols = analysis->bnf->symbols.items;
    size_t count = analysis->bnf->symbols.count;
    bool *holds = NULL;
    uint32_t *nonterminals = NULL;
    ARENA_NEW(&analysis->arena, holds, count);
    ARENA_NEW(&analysis->arena, nonterminals, count);
    Part all = {.members = nonterminals};
    for (uint32_t s = 0; s < count; s++)
        if (symbols[s].kind != SYMBOL_TERMINAL) nonterminals[all.count++] = s;
    TRY(least_model(analysis, all, holds, NULL));
    for (size_t s = 0; s < count; s++) {
        symbols[s].nullable = holds[s];
        holds[s] = true;
    }
    TRY(least_model(analysis, all, holds, NULL));
    for (size_t s = 0; s < count; s++) symbols[s].productive = holds[s];
    return VALIANT_OK;
}

static Status mark_reachable(Analysis *analysis) {
    Bnf *bnf = analysis->bnf;
    const Digraph *of = &bnf->productions_of;
    bool *reached = NULL;
    ARENA_NEW(&analysis->arena, reached, bnf->symbols.count);
    analysis->queued = 0;
    establish(analysis, reached, bnf->start);
    for (size_t next = 0; next < analysis->queued; next++) {
        uint32_t symbol = analysis->queue[next];
        for (uint32_t p = of->first[symbol]; p < of->first[symbol + 1]; p++) {
            const Production *production = &bnf->productions.items[of->to[p]];
            for (uint32_t i = 0; i < production->length; i++)
                establish(analysis, reached, production->symbols[i]);
        }
    }
    for (size_t s = 0; s < bnf->symbols.count; s++) bnf->symbols.items[s].reachable = reached[s];
    return VALIANT_OK;
}

static Part component_part(const Components *components, size_t c) {
    const Digraph *members = &components->members;
    return (Part){members->to + members->first[c], members->first[c + 1] - members->first[c],
                  components->of};
}

/* Narrows `nullable` to the well-founded model (Van Gelder's alternating fixed point): what is
 * sure rules out what is possible, and the other way round. Taking the components in order keeps
 * that linear. The two meet, unless a symbol depends on its own negation. */
static Status settle_nullable(Analysis *analysis) {
    Bnf *bnf = analysis->bnf;
    Digraph graph;
    Components components;
    bool *sure = NULL;
    bool *possible = NULL;
    TRY(bnf_same_span_graph(bnf, false, &analysis->arena, &graph));
    TRY(digraph_components(&analysis->arena, &graph, &components));
    ARENA_NEW(&analysis->arena, sure, bnf->symbols.count);
    ARENA_NEW(&analysis->arena, possible, bnf->symbols.count);
    for (size_t c = 0; c < components.count; c++) {
        Part part = component_part(&components, c);
        size_t known = 0;
        for (bool grew = true; grew; known = analysis->queued) {
            TRY(least_model(analysis, part, possible, sure));
            TRY(least_model(analysis, part, sure, possible));
            grew = analysis->queued > known;
        }
    }
    for (size_t s = 0; s < bnf->symbols.count; s++) bnf->symbols.items[s].nullable = possible[s];
    return VALIANT_OK;
}

/* Raises `*stratum` above all that `symbol` negates. */
static void rise_above_negated(const Bnf *bnf, const Components *components, uint32_t symbol,
                               uint32_t *stratum, const Production **paradox) {
    const Digraph *of = &bnf->productions_of;
    if (of->first[symbol] == of->first[symbol + 1]) return;
    const Production *production = &bnf->productions.items[of->to[of->first[symbol]]];
    for (uint32_t i = production_matched(production); i < production->length; i++) {
        uint32_t negated = production->symbols[i];
        if (components->of[negated] == components->of[symbol] && !*paradox) *paradox = production;
        if (*stratum <= bnf->symbols.items[negated].stratum)
            *stratum = bnf->symbols.items[negated].stratum + 1;
    }
}

static Status mark_strata(Analysis *analysis, const Production **paradox) {
    Symbol *symbols = analysis->bnf->symbols.items;
    Digraph graph;
    Components components;
    TRY(bnf_same_span_graph(analysis->bnf, false, &analysis->arena, &graph));
    TRY(digraph_components(&analysis->arena, &graph, &components));
    for (size_t c = 0; c < components.count; c++) {
        Part part = component_part(&components, c);
        uint32_t stratum = 0;
        for (size_t m = 0; m < part.count; m++) {
            uint32_t symbol = part.members[m];
            for (uint32_t a = graph.first[symbol]; a < graph.first[symbol + 1]; a++)
                if (stratum < symbols[graph.to[a]].stratum) stratum = symbols[graph.to[a]].stratum;
            rise_above_negated(analysis->bnf, &components, symbol, &stratum, paradox);
        }
        for (size_t m = 0; m < part.count; m++) symbols[part.members[m]].stratum = stratum;
    }
    return VALIANT_OK;
}

static Status analyse(Analysis *analysis, const Production **paradox) {
    Bnf *bnf = analysis->bnf;
    TRY(build_graph(bnf, parent_arc, &bnf->arena, &bnf->productions_of));
    TRY(bnf_uses_graph(bnf, &analysis->arena, &analysis->uses));
    ARENA_NEW(&analysis->arena, analysis->missing, bnf->productions.count);
    ARENA_NEW(&analysis->arena, analysis->queue, bnf->symbols.count);
    TRY(mark_nullable_and_productive(analysis));
    TRY(mark_reachable(analysis));
    if (!bnf->boolean) return VALIANT_OK;
    TRY(settle_nullable(analysis));
    return mark_strata(analysis, paradox);
}

Status bnf_analyse(Bnf *bnf, const Production **paradox) {
    Analysis analysis = {.bnf = bnf, .arena = {.context = bnf->arena.context}};
    *paradox = NULL;
    Status status = analyse(&analysis, paradox);
    arena_free(&analysis.arena);
    return status;
}
