/* Runs each trial on through the input, and ranks it by how far it gets. Trials that come to the
 * same stack at the same token have the same future, so only the first of them goes on. */
#include "query/repair/trials.h"

#include "lexer/modes.h"

/* Distances are in words, and are multiplied by the mode's scale. */
enum {
    CHARACTERS_PER_WORD = 2,
    /* After one edit, this many tokens must fit. An error any nearer is part of the same one. */
    LEAST_RUN = 3,
    /* Each further edit asks for this many more, up to a limit: anything fits after enough edits.
     */
    RUN_PER_EDIT = 2,
    LONGEST_RUN = 9,
    /* A trial that gets this far is taken to be right. */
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

/* Whether enough tokens fit after the edits, which end at `resumed`. */
static bool gets_past(const Trials *trials, const Outcome *outcome, uint32_t resumed) {
    uint32_t run = LEAST_RUN + RUN_PER_EDIT * (outcome->cost - 1);
    if (run > LONGEST_RUN) run = LONGEST_RUN;
    return outcome->accepted ||
           outcome->reach >= later_of(resumed, trials->problem->error) + run * trials->scale;
}

/* Inside a string or a comment anything fits, so distance counts only where the stack moves. */
static bool is_idler(const Outcome *x, const Outcome *y) { return 2 * x->moves + 8 < y->moves; }

/* Trials come cheapest first, so the earlier of two equals stays. */
static bool is_better(const Trials *trials, const Outcome *outcome) {
    const Outcome *best = &trials->best;
    if (best->trial == NONE || outcome->accepted) return true;
    if (is_idler(best, outcome) || is_idler(outcome, best)) return outcome->moves > best->moves;
    uint32_t margin = outcome->cost > best->cost ? LEAST_RUN * trials->scale : 1;
    return outcome->reach >= best->reach + margin;
}

/* ---- Running -------------------------------------------------------------------------------- */

static bool ends_sentence(const Trials *trials, Stack stack, uint32_t at) {
    const Tokens *tokens = trials->problem->tokens;
    return (at == tokens->count || at == tokens->short_count) &&
           stacks_accepts(trials->graph, stack);
}

/* Reads on from the last trial, and keeps the states before token `branch_end` as further trials.
 * Leaves `reach` 0 if it joins an earlier run. */
static Status run_on(Trials *trials, uint32_t branch_end, uint32_t horizon, Outcome *outcome) {
    const Problem *problem = trials->problem;
    Trial now = trials->trials.items[outcome->trial];
    uint32_t end = horizon < problem->tokens->count ? horizon : problem->tokens->count;
    uint32_t watched = now.at + JOIN_INTERVAL;

    while (!(outcome->accepted = ends_sentence(trials, now.stack, now.at)) && now.at < end &&
           trials->graph->work->spent < problem->limit) {
        Stack next = NONE;
        bool is_new = true;
        TRY(stacks_step(trials->graph, now.stack, problem->tokens->kinds[now.at], &next));
        if (next == NONE) break;
        outcome->moves += next != now.stack && now.at >= problem->error;
        now = (Trial){next, now.at + 1, outcome->trial, NONE, false};

        if (now.at < later_of(branch_end, watched) || now.at % JOIN_INTERVAL == 0)
            TRY(trials_visit(trials, now.stack, now.at, &is_new));
        if (!is_new) return VALIANT_OK;
        if (now.at < branch_end) TRY(trials_add(trials, now));
    }
    outcome->reach = now.at;
    return VALIANT_OK;
}

Status trials_try(Trials *trials, Trial trial, uint32_t cost, bool branches) {
    const Problem *problem = trials->problem;
    bool is_new = false;
    if (trial.stack != NONE) TRY(trials_visit(trials, trial.stack, trial.at, &is_new));
    if (!is_new) return VALIANT_OK;

    uint32_t from = later_of(trial.at, problem->error);
    uint32_t horizon = from + HORIZON * trials->scale;
    Outcome outcome = {.trial = (uint32_t)trials->trials.count, .cost = cost};
    TRY(trials_add(trials, trial));
    TRY(run_on(trials, branches ? from + LEAST_RUN * trials->scale : 0, horizon, &outcome));

    if (gets_past(trials, &outcome, trial.at) && is_better(trials, &outcome)) {
        trials->best = outcome;
        trials->decided =
            outcome.accepted || (outcome.reach == horizon && outcome.moves >= FEW_MOVES);
    } else if (!branches) {
        trials->trials.count--;
    }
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
