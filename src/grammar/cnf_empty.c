/* DEL. A symbol that is left out of a rule passes on the total weight of its empty derivations. */
#include "grammar/bnf_analysis.h"
#include "grammar/cnf.h"
#include "grammar/series.h"

#include <math.h>

/* Newton's method gains a bit in each round at worst, once it is near. */
enum { MAX_ROUNDS = 200 };
static const double TOLERANCE = 1e-14;

typedef struct {
    Cnf *cnf;
    Arena arena;
    Components components;
    double *empty;   /* by symbol: the weight of the empty word */
    uint32_t *index; /* by symbol: its place in its component */
} Solver;

/* One component's equations, empty = f(empty), made linear around the values so far. */
typedef struct {
    const uint32_t *members;
    size_t count;
    double *slopes, *residuals;
} System;

static double weight_without(const Solver *solver, const Production *rule, uint32_t skipped) {
    double weight = rule->weight;
    for (uint32_t i = 0; i < rule->length; i++)
        if (i != skipped) weight = weight_product(weight, solver->empty[rule->symbols[i]]);
    return weight;
}

/* f for one symbol. If `slopes` is given, it gets the derivatives within the symbol's component. */
static double evaluate(const Solver *solver, uint32_t symbol, double *slopes) {
    const Bnf *bnf = &solver->cnf->bnf;
    const Digraph *of = &bnf->productions_of;
    double total = 0;
    for (uint32_t p = of->first[symbol]; p < of->first[symbol + 1]; p++) {
        const Production *rule = &bnf->productions.items[of->to[p]];
        total += weight_without(solver, rule, NONE);
        for (uint32_t i = 0; slopes && i < rule->length; i++)
            if (solver->components.of[rule->symbols[i]] == solver->components.of[symbol])
                slopes[solver->index[rule->symbols[i]]] += weight_without(solver, rule, i);
    }
    return total;
}

/* Whether some equation is still unmet. */
static bool linearise(const Solver *solver, System *system) {
    bool unmet = false;
    for (size_t i = 0; i < system->count; i++) {
        double *slopes = system->slopes + i * system->count;
        for (size_t j = 0; j < system->count; j++) slopes[j] = 0;
        double now = solver->empty[system->members[i]];
        double next = evaluate(solver, system->members[i], slopes);
        system->residuals[i] = !isfinite(now) || next <= now ? 0 : next - now;
        unmet |= isnan(system->residuals[i]) || system->residuals[i] > TOLERANCE * now;
    }
    return unmet;
}

/* From zero, Newton's method climbs to the least solution (Etessami and Yannakakis, 2009). */
static Status solve_cycle(Solver *solver, System system) {
    ARENA_NEW(&solver->arena, system.slopes, system.count * system.count);
    ARENA_NEW(&solver->arena, system.residuals, system.count);
    for (uint32_t i = 0; i < system.count; i++) solver->index[system.members[i]] = i;
    for (int round = 0; round < MAX_ROUNDS && linearise(solver, &system); round++) {
        TRY(matrix_star(solver->cnf->effort, system.slopes, system.count));
        for (size_t i = 0; i < system.count; i++)
            for (size_t j = 0; j < system.count; j++)
                if (system.slopes[i * system.count + j] != 0 && system.residuals[j] != 0)
                    solver->empty[system.members[i]] +=
                        system.slopes[i * system.count + j] * system.residuals[j];
    }
    return VALIANT_OK;
}

static Status solve_component(Solver *solver, size_t c) {
    const Digraph *members = &solver->components.members;
    System system = {.members = members->to + members->first[c],
                     .count = members->first[c + 1] - members->first[c]};
    if (!solver->cnf->bnf.symbols.items[system.members[0]].nullable) return VALIANT_OK;
    if (!solver->components.cyclic[c])
        solver->empty[system.members[0]] = evaluate(solver, system.members[0], NULL);
    else if (solver->cnf->weighing == WEIGH_EXACTLY)
        TRY(solve_cycle(solver, system));
    else
        for (size_t i = 0; i < system.count; i++) solver->empty[system.members[i]] = 2;
    return VALIANT_OK;
}

static Status weigh_empty_words(Solver *solver) {
    const Bnf *bnf = &solver->cnf->bnf;
    Digraph graph;
    TRY(bnf_same_span_graph(bnf, true, &solver->arena, &graph));
    TRY(digraph_components(&solver->arena, &graph, &solver->components));
    ARENA_NEW(&solver->arena, solver->empty, bnf->symbols.count);
    ARENA_NEW(&solver->arena, solver->index, bnf->symbols.count);
    for (size_t c = 0; c < solver->components.count; c++) TRY(solve_component(solver, c));
    return VALIANT_OK;
}

static Status add_variants(Solver *solver, const Production *rule) {
    Cnf *cnf = solver->cnf;
    if (rule->length > 0) TRY(cnf_keep_rule(cnf, rule));
    for (uint32_t kept = 0; rule->length == 2 && kept < 2; kept++)
        if (cnf->bnf.symbols.items[rule->symbols[1 - kept]].nullable)
            TRY(cnf_add_rule(cnf, rule->parent, &rule->symbols[kept], 1,
                             weight_without(solver, rule, kept)));
    return VALIANT_OK;
}

static Status remove_empty_rules(Solver *solver) {
    const Bnf *bnf = &solver->cnf->bnf;
    TRY(weigh_empty_words(solver));
    for (size_t p = 0; p < bnf->productions.count; p++)
        TRY(add_variants(solver, &bnf->productions.items[p]));
    if (!bnf->symbols.items[bnf->start].nullable) return VALIANT_OK;
    return cnf_add_rule(solver->cnf, bnf->start, NULL, 0, solver->empty[bnf->start]);
}

Status cnf_remove_empty_rules(Cnf *cnf) {
    Solver solver = {.cnf = cnf, .arena = {.context = cnf->context}};
    Status status = remove_empty_rules(&solver);
    arena_free(&solver.arena);
    return status;
}
