#include "query/forest/cycle_system.h"

#include "base/newton.h"

/* A smaller relative gain is rounding: weights of 0.1 and 10 must not make a cycle diverge. */
#define LEAST_GAIN 1e-12

Status knot_start(Knot *knot, uint32_t member_count) {
    knot->members.count = knot->terms.count = knot->next_use.count = 0;
    VECTOR_RESERVE(knot->context, &knot->members, member_count);
    while (knot->members.count < member_count)
        knot->members.items[knot->members.count++] = (Member){.first_use = NONE};
    return VALIANT_OK;
}

Status knot_add(Knot *knot, Term term) {
    if (knot->terms.count >= NONE / 2) return out_of_indexes(knot->context);
    VECTOR_PUSH(knot->context, &knot->terms, term);
    VECTOR_RESERVE(knot->context, &knot->next_use, 2);
    for (size_t side = 0; side < 2; side++) {
        uint32_t use = (uint32_t)knot->next_use.count++;
        if (term.factors[side] == NONE) continue;
        knot->next_use.items[use] = knot->members.items[term.factors[side]].first_use;
        knot->members.items[term.factors[side]].first_use = use;
    }
    return VALIANT_OK;
}

/* Bellman and Ford's relaxation, since weights may exceed 1. It raises each member's `bound`. */
typedef struct {
    Knot *knot;
    bool by_totals;
    uint32_t front, back; /* the queue of members whose users must be looked at again */
} Relaxation;

static void enqueue(Relaxation *relaxation, uint32_t member) {
    Member *members = relaxation->knot->members.items;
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
    Member *members = relaxation->knot->members.items;
    const Term *term = &relaxation->knot->terms.items[index];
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
    /* A derivation taller than the knot has gained by going round, and can do so for ever. */
    member->bound = height < relaxation->knot->members.count ? value : HUGE_VAL;
    member->height = height + 1;
    if (!relaxation->by_totals) member->choice = index;
    enqueue(relaxation, term->member);
}

static Status relax(Knot *knot, bool by_totals) {
    Relaxation relaxation = {knot, by_totals, NONE, NONE};
    for (size_t m = 0; m < knot->members.count; m++) {
        knot->members.items[m].bound = -HUGE_VAL;
        knot->members.items[m].height = 0;
    }
    for (uint32_t term = 0; term < knot->terms.count; term++) relax_term(&relaxation, term);
    while (relaxation.front != NONE) {
        Member *member = &knot->members.items[relaxation.front];
        relaxation.front = member->next_queued;
        member->queued = false;
        for (uint32_t use = member->first_use; use != NONE; use = knot->next_use.items[use]) {
            relax_term(&relaxation, use / 2);
            TRY(context_tick(knot->context, "scoring", &knot->steps));
        }
    }
    return VALIANT_OK;
}

Status knot_best(Knot *knot) {
    for (size_t m = 0; m < knot->members.count; m++) knot->members.items[m].choice = NONE;
    TRY(relax(knot, false));
    for (size_t m = 0; m < knot->members.count; m++)
        knot->members.items[m].score.best = knot->members.items[m].bound;
    return VALIANT_OK;
}

/* Sums cannot be taken in logarithms, so each total is measured in units of its `bound`. Then no
 * coefficient exceeds 1, and what underflows does not matter. */
static Monomial scaled(const Knot *knot, const Term *term) {
    const Member *members = knot->members.items;
    double unit = members[term->member].bound;
    double factors = 0;
    for (size_t side = 0; side < 2; side++)
        if (term->factors[side] != NONE)
            factors = log_times(factors, members[term->factors[side]].bound);
    double coefficient = isfinite(unit) ? exp(log_times(factors - unit, term->weight.total)) : 0;
    return (Monomial){term->member, {term->factors[0], term->factors[1]}, coefficient};
}

static Status solve_scaled(Knot *knot, Arena *arena) {
    Monomial *monomials = NULL;
    double *values = NULL;
    ARENA_NEW(arena, monomials, knot->terms.count);
    ARENA_NEW(arena, values, knot->members.count);
    for (size_t t = 0; t < knot->terms.count; t++)
        monomials[t] = scaled(knot, &knot->terms.items[t]);
    for (size_t m = 0; m < knot->members.count; m++) values[m] = 1;
    TRY(newton_solve(arena, (System){monomials, knot->terms.count, knot->members.count}, values));
    for (size_t m = 0; m < knot->members.count; m++)
        knot->members.items[m].score.total = knot->members.items[m].bound + log(values[m]);
    return VALIANT_OK;
}

Status knot_solve(Knot *knot) {
    TRY(knot_best(knot));
    TRY(relax(knot, true));
    Arena arena = {.context = knot->context};
    Status status = solve_scaled(knot, &arena);
    arena_free(&arena);
    return status;
}

void knot_free(Knot *knot) {
    VECTOR_FREE(knot->context, &knot->members);
    VECTOR_FREE(knot->context, &knot->terms);
    VECTOR_FREE(knot->context, &knot->next_use);
}
