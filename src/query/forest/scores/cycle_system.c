#include "query/forest/scores/cycle_system.h"

#include "base/newton.h"

/* A smaller relative gain is rounding: weights of 0.1 and 10 must not make a cycle diverge. */
#define LEAST_GAIN 1e-12

Status cycle_system_start(CycleSystem *system, uint32_t member_count) {
    system->members.count = system->terms.count = system->next_use.count = 0;
    VECTOR_RESERVE(system->context, &system->members, member_count);
    while (system->members.count < member_count)
        system->members.items[system->members.count++] = (Member){.first_use = NONE};
    return VALIANT_OK;
}

Status cycle_system_add(CycleSystem *system, Term term) {
    if (system->terms.count >= NONE / 2) return out_of_indexes(system->context);
    VECTOR_PUSH(system->context, &system->terms, term);
    VECTOR_RESERVE(system->context, &system->next_use, 2);
    for (size_t side = 0; side < 2; side++) {
        uint32_t use = (uint32_t)system->next_use.count++;
        if (term.factors[side] == NONE) continue;
        system->next_use.items[use] = system->members.items[term.factors[side]].first_use;
        system->members.items[term.factors[side]].first_use = use;
    }
    return VALIANT_OK;
}

/* Bellman and Ford's relaxation, since weights may exceed 1. It raises each member's `bound`. */
typedef struct {
    CycleSystem *system;
    bool by_totals;
    uint32_t front, back; /* the queue of members whose users must be looked at again */
} Relaxation;

static void enqueue(Relaxation *relaxation, uint32_t member) {
    Member *members = relaxation->system->members.items;
    if (members[member].queued) return;
    members[member].queued = true;
    members[member].next_queued = NONE;
    *(relaxation->front == NONE ? &relaxation->front : &members[relaxation->back].next_queued) =
        member;
    relaxation->back = member;
}

static bool gains(double value, double old) {
    return value > old && (old == -HUGE_VAL || value - old > LEAST_GAIN * (1 + fabs(old)));
}

static void relax_term(Relaxation *relaxation, uint32_t index) {
    Member *members = relaxation->system->members.items;
    const Term *term = &relaxation->system->terms.items[index];
    double value = relaxation->by_totals ? term->weight.total : term->weight.best;
    uint32_t height = 0;
    for (size_t side = 0; side < 2; side++) {
        if (term->factors[side] == NONE) continue;
        const Member *factor = &members[term->factors[side]];
        value = log_times(value, factor->bound);
        if (factor->height > height) height = factor->height;
    }
    Member *member = &members[term->member];
    if (!gains(value, member->bound)) return;
    /* A derivation taller than the cycle system has gained by going round, and can do so for ever.
     */
    member->bound = height < relaxation->system->members.count ? value : HUGE_VAL;
    member->height = height + 1;
    if (!relaxation->by_totals) member->choice = index;
    enqueue(relaxation, term->member);
}

static Status relax(CycleSystem *system, bool by_totals) {
    Relaxation relaxation = {system, by_totals, NONE, NONE};
    for (size_t m = 0; m < system->members.count; m++) {
        system->members.items[m].bound = -HUGE_VAL;
        system->members.items[m].height = 0;
    }
    for (uint32_t term = 0; term < system->terms.count; term++) relax_term(&relaxation, term);
    while (relaxation.front != NONE) {
        Member *member = &system->members.items[relaxation.front];
        relaxation.front = member->next_queued;
        member->queued = false;
        for (uint32_t use = member->first_use; use != NONE; use = system->next_use.items[use]) {
            relax_term(&relaxation, use / 2);
            TRY(context_tick(system->context, "scoring", &system->steps));
        }
    }
    return VALIANT_OK;
}

Status cycle_system_best(CycleSystem *system) {
    for (size_t m = 0; m < system->members.count; m++) system->members.items[m].choice = NONE;
    TRY(relax(system, false));
    for (size_t m = 0; m < system->members.count; m++)
        system->members.items[m].score.best = system->members.items[m].bound;
    return VALIANT_OK;
}

/* Sums cannot be taken in logarithms, so each total is measured in units of its `bound`. Then no
 * coefficient exceeds 1, and what underflows does not matter. */
static Monomial scaled(const CycleSystem *system, const Term *term) {
    const Member *members = system->members.items;
    double unit = members[term->member].bound;
    double factors = 0;
    for (size_t side = 0; side < 2; side++)
        if (term->factors[side] != NONE)
            factors = log_times(factors, members[term->factors[side]].bound);
    double coefficient = isfinite(unit) ? exp(log_times(factors - unit, term->weight.total)) : 0;
    return (Monomial){term->member, {term->factors[0], term->factors[1]}, coefficient};
}

static Status solve_scaled(CycleSystem *system, Arena *arena) {
    Monomial *monomials = NULL;
    double *values = NULL;
    ARENA_NEW(arena, monomials, system->terms.count);
    ARENA_NEW(arena, values, system->members.count);
    for (size_t t = 0; t < system->terms.count; t++)
        monomials[t] = scaled(system, &system->terms.items[t]);
    for (size_t m = 0; m < system->members.count; m++) values[m] = 1;
    TRY(newton_solve(arena, (System){monomials, system->terms.count, system->members.count},
                     values));
    for (size_t m = 0; m < system->members.count; m++)
        system->members.items[m].score.total = system->members.items[m].bound + log(values[m]);
    return VALIANT_OK;
}

Status cycle_system_solve(CycleSystem *system) {
    TRY(cycle_system_best(system));
    TRY(relax(system, true));
    Arena arena = {.context = system->context};
    Status status = solve_scaled(system, &arena);
    arena_free(&arena);
    return status;
}

void cycle_system_free(CycleSystem *system) {
    VECTOR_FREE(system->context, &system->members);
    VECTOR_FREE(system->context, &system->terms);
    VECTOR_FREE(system->context, &system->next_use);
}
