/* A count of steps, for work that must stay cancellable and may have to stay small. */
#ifndef VALIANT_BASE_STEP_BUDGET_H
#define VALIANT_BASE_STEP_BUDGET_H

#include "base/context.h"

typedef struct {
    Context *context;
    const char *stage;
    uint64_t limit; /* 0 for none */
    uint64_t spent, polled;
} Effort;

static inline bool effort_exhausted(const Effort *effort) {
    return effort->limit && effort->spent > effort->limit;
}

/* VALIANT_TOO_LARGE once the limit is passed. */
static inline Status effort_spend(Effort *effort, uint64_t steps) {
    effort->spent += steps;
    if (effort_exhausted(effort)) return VALIANT_TOO_LARGE;
    if (effort->spent - effort->polled < 1 << 14) return VALIANT_OK;
    effort->polled = effort->spent;
    return context_poll(effort->context, effort->stage, -1);
}

#endif
