/* Runs each trial on through the input, and ranks it by how far it gets. Trials that come to the
 * same stack at the same token have the same future, so only the first of them goes on. */
#include "query/repair/trials.h"

#include "lexer/modes.h"

enum {
    CHARACTERS_PER_WORD = 2,
    /* Each edit after the first lengthens LEAST_RUN, since anything fits after enough of them. */
    RUN_PER_EDIT = 2,
    LONGEST_RUN = 7,
    /* With more edits it is easy to slip just past the next error. So a dearer trial must get this
     * many words further, or twice as far. */
    CLEAR_LEAD = 16,
    /* A trial is taken to be right after so many words, or a whole search's effort. */
    HORIZON = 4096,
    /* Fewer moves than this in all that way, and it has probably opened a string or a comment. */
    FEW_MOVES = 16,
    /* A run looks for an earlier one to join at every so many tokens. */
    JOIN_INTERVAL = 8
};

Trials trials_make(const Problem *problem) {
    return (Trials){.problem = problem,
                    .graph = problem->graph,
                    .scale =
                        problem->tokens->alphabet->mode->by_character ? CHARACTERS_PER_WORD : 1,
                    .visited = interner_make(problem->graph->context),
                    .best = {.trial = NONE}};
}

void trials_free(Trials *trials) {
    VECTOR_FREE(trials->graph->context, &trials->trials);
    interner_free(&trials->visited);
}

Status trials_add(Trials *trials, Trial trial) {
    VECTOR_PUSH(trials->graph->context, &trials->trials, trial);
    return VALIANT_OK;
}

Status trials_visit(Trials *trials, Stack stack, uint32_t at, bool *is_new) {
    const uint32_t key[] = {stack, at};
    size_t known = trials->visited.keys.count;
    uint32_t number = 0;
    TRY(intern(&trials->visited, key, sizeof key, &number));
    *is_new = number == known;
    return step_budget_spend(trials->graph->work, 1);
}

/* ---- Ranking -------------------------------------------------------------------------------- */

static uint32_t later_of(uint32_t x, uint32_t y) { return x > y ? x : y; }

/* Inside a string or a comment anything fits, and the stack stays as it is. An edit that opens one
 * gets far without being right, so such tokens do not count, unless the error itself was there. */
static bool is_idle(const Trials *trials, Stack before, Stack after) {
    return before == after && after != trials->at_error;
}

/* Whether enough tokens fit from `from` on, which is past the edits and the error. */
static bool gets_past(const Trials *trials, const Outcome *outcome, uint32_t from) {
    uint32_t run = LEAST_RUN + RUN_PER_EDIT * (outcome->cost - 1);
    if (outcome->accepted || outcome->is_far) return true;
    bool by_character = trials->problem->tokens->alphabet->mode->by_character;
    return (by_character ? outcome->moves : later_of(outcome->reach, from) - from) >=
           (run < LONGEST_RUN ? run : LONGEST_RUN);
}

/* Whether x owes its distance to idling, where y does not. */
static bool is_idler(const Outcome *x, const Outcome *y) { return 2 * x->moves + 8 < y->moves; }

static bool is_mostly_idle(const Outcome *outcome, uint32_t from) {
    return outcome->moves < FEW_MOVES && outcome->moves < (outcome->reach - from) / 2;
}

/* Trials come cheapest first, so the earlier of two equals stays. */
static bool is_better(const Trials *trials, const Outcome *outcome) {
    const Outcome *best = &trials->best;
    if (best->trial == NONE || outcome->accepted) return true;
    if (is_idler(best, outcome) || is_idler(outcome, best)) return outcome->moves > best->moves;
    if (outcome->cost <= best->cost || outcome->is_far) return outcome->reach > best->reach;

    uint32_t margin = best->reach - trials->problem->error;
    if (margin > CLEAR_LEAD * trials->scale) margin = CLEAR_LEAD * trials->scale;
    return outcome->reach >= best->reach + margin;
}

static bool is_new_tie(const Trials *trials, const Outcome *outcome) {
    const Outcome *best = &trials->best;
    if (trials->tie_count == MOST_TIES || outcome->cost != best->cost ||
        outcome->reach != best->reach || is_idler(outcome, best))
        return false;
    for (uint32_t i = 0; i < trials->tie_count; i++)
        if (trials->ties[i].stack == outcome->stack) return false;
    return true;
}

/* Gives whether it is the best so far, or ties with that. */
static bool rank(Trials *trials, const Outcome *outcome, uint32_t from) {
    if (!gets_past(trials, outcome, from)) return false;
    if (is_better(trials, outcome)) {
        trials->best = *outcome;
        trials->decided = outcome->accepted || (outcome->is_far && !is_mostly_idle(outcome, from));
        trials->tie_count = 0;
    } else if (!is_new_tie(trials, outcome)) {
        return false;
    }
    trials->ties[trials->tie_count++] = *outcome;
    return true;
}

/* ---- Running -------------------------------------------------------------------------------- */

static bool ends_sentence(const Trials *trials, Stack stack, uint32_t at) {
    const Tokens *tokens = trials->problem->tokens;
    return (at == tokens->count || at == tokens->short_count) &&
           stacks_accepts(trials->graph, stack);
}

/* Reads on from the last trial, which is past the error at token `from`. Keeps the states before
 * token `branch_end` as further trials. Leaves `reach` 0 if it joins an earlier run. */
static Status run_on(Trials *trials, uint32_t from, uint32_t branch_end, Outcome *outcome) {
    const Problem *problem = trials->problem;
    const StepBudget *work = trials->graph->work;
    Trial now = trials->trials.items[outcome->trial];
    uint32_t watched = now.at + JOIN_INTERVAL;
    uint64_t enough = work->spent + problem->effort;

    while (!(outcome->accepted = ends_sentence(trials, now.stack, now.at)) &&
           now.at < problem->tokens->count && work->spent < problem->limit) {
        outcome->is_far = now.at >= from + HORIZON * trials->scale ||
                          (now.at > from + LONGEST_RUN && work->spent > enough);
        if (outcome->is_far) break;

        Stack next = NONE;
        bool is_new = true;
        TRY(stacks_step(trials->graph, now.stack, problem->tokens->kinds[now.at], &next));
        if (next == NONE) break;
        outcome->moves += now.at >= problem->error && !is_idle(trials, now.stack, next);
        now = (Trial){next, now.at + 1, outcome->trial, NONE, false};

        if (now.at < later_of(branch_end, watched) || now.at % JOIN_INTERVAL == 0)
            TRY(trials_visit(trials, now.stack, now.at, &is_new));
        if (!is_new) return VALIANT_OK;
        if (now.at < branch_end) TRY(trials_add(trials, now));
    }
    outcome->reach = now.at;
    outcome->stack = now.stack;
    return VALIANT_OK;
}

Status trials_try(Trials *trials, Trial trial, uint32_t cost, bool branches) {
    const Problem *problem = trials->problem;
    bool is_new = false;
    if (trial.stack != NONE) TRY(trials_visit(trials, trial.stack, trial.at, &is_new));
    if (!is_new) return VALIANT_OK;

    uint32_t from = later_of(trial.at, problem->error);
    Outcome outcome = {.trial = (uint32_t)trials->trials.count, .cost = cost};
    TRY(trials_add(trials, trial));
    TRY(run_on(trials, from, branches ? from + LEAST_RUN * trials->scale : 0, &outcome));

    if (!rank(trials, &outcome, from) && !branches) trials->trials.count--;
    return VALIANT_OK;
}

/* ---- The repair ----------------------------------------------------------------------------- */

static void reverse_repair(Repair *repair) {
    for (size_t i = 0, j = repair->splices.count; i + 1 < j--; i++) {
        Splice kept = repair->splices.items[i];
        repair->splices.items[i] = repair->splices.items[j];
        repair->splices.items[j] = kept;
    }
    for (size_t i = 0, j = repair->kinds.count; i + 1 < j--; i++) {
        uint32_t kept = repair->kinds.items[i];
        repair->kinds.items[i] = repair->kinds.items[j];
        repair->kinds.items[j] = kept;
    }
}

Status trials_repair(const Trials *trials, Repair *repair) {
    Context *context = trials->graph->context;
    const Trial *all = trials->trials.items;
    if (trials->best.trial == NONE) return VALIANT_OK;

    for (Trial step = all[trials->best.trial]; step.parent != NONE; step = all[step.parent]) {
        if (!step.deletes && step.inserted == NONE) continue;
        size_t count = repair->splices.count;
        if (count == 0 || repair->splices.items[count - 1].first != step.at)
            VECTOR_PUSH(context, &repair->splices, (Splice){step.at, step.at, 0});

        Splice *splice = &repair->splices.items[repair->splices.count - 1];
        splice->first = all[step.parent].at;
        splice->inserted += step.inserted != NONE;
        if (step.inserted != NONE) VECTOR_PUSH(context, &repair->kinds, step.inserted);
    }
    reverse_repair(repair);
    return VALIANT_OK;
}
