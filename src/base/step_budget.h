/* A count of steps, for work that must stay cancellable and may have to stay small. */
#ifndef VALIANT_BASE_STEP_BUDGET_H
#define VALIANT_BASE_STEP_BUDGET_H

#include "base/context.h"

typedef struct {
    Context *context;
    const char *stage;
    uint64_t limit; /* 0 for none */
    uint64_t spent, polled;
} StepBudget;

static inline bool step_budget_exhausted(const StepBudget *budget) {
    return budget->limit && budget->spent > budget->limit;
}

/* VALIANT_TOO_LARGE once the limit is passed. */
static inline Status step_budget_spend(StepBudget *budget, uint64_t steps) {
    budget->spent += steps;
    if (step_budget_exhausted(budget)) return VALIANT_TOO_LARGE;
    if (budget->spent - budget->polled < 1 << 14) return VALIANT_OK;
    budget->polled = budget->spent;
    return context_poll(budget->context, budget->stage, -1);
}

#endif
