/* Reads an input from error to error, with the repairs in place of what was wrong. */
#include "query/repair/repair.h"

#include "lexer/modes.h"

#include <string.h>

enum {
    /* The tokens before an error that may be edited; four times as many where they are characters.
     * If merely stepping through those takes too much, as in a dense chart, then only a few. */
    LOOKBACK = 256,
    LOOKBACK_WORK = 1 << 18,
    SHORT_LOOKBACK = 2,
    /* All the repairs of an input may take this many steps, and more for each of its tokens. */
    BASE_ALLOWANCE = 1 << 24,
    ALLOWANCE_PER_TOKEN = 16,
    /* One search gets a share of what is left, within bounds. */
    EFFORT_SHARE = 32,
    LEAST_EFFORT = 1 << 11,
    MOST_EFFORT = 1 << 18,
    /* What it costs to take the chart back, read on and tell an error. */
    WORK_PER_ERROR = 1 << 11
};

static const Tokens *tokens_of(const Recovery *recovery) { return &recovery->result->tokens; }

/* The chart's position for a token that follows the last repair. */
static uint32_t position_of(const Recovery *recovery, uint32_t token) {
    assert(token >= recovery->resumed);
    return recovery->position + (token - recovery->resumed);
}

/* The tokens that follow those that the chart has settled. */
static const uint32_t *unsettled(const Recovery *recovery) {
    const uint32_t *kinds = recovery->copy ? recovery->copy : tokens_of(recovery)->kinds;
    return kinds + (recovery->front + recovery->resumed + chart_settled(recovery->chart) -
                    recovery->position);
}

static Status read_up_to(Recovery *recovery, uint32_t token, Prefix *prefix) {
    size_t words = words_for(recovery->result->grammar->bnf.terminals.count);
    uint32_t count = position_of(recovery, token) - chart_settled(recovery->chart);
    for (size_t w = 0; w < words; w++) recovery->expected[w] = 0;
    return chart_read_prefix(recovery->chart, unsettled(recovery), count, prefix,
                             recovery->expected);
}

/* Sets `error` and `fits`, unless the chart stops within the last repair. */
static Status read_to_error(Recovery *recovery, bool *past_repair) {
    const Tokens *tokens = tokens_of(recovery);
    uint32_t end = tokens->short_count;
    Prefix prefix = {0};
    if (!recovery->copy || end < recovery->resumed) end = tokens->count;
    TRY(read_up_to(recovery, end, &prefix));
    if (prefix.length == position_of(recovery, end) && !prefix.can_end && end < tokens->count) {
        end = tokens->count;
        TRY(read_up_to(recovery, end, &prefix));
    }

    *past_repair = prefix.length >= recovery->position;
    if (!*past_repair) return VALIANT_OK;
    recovery->error =
        (Prefix){prefix.length - recovery->position + recovery->resumed, prefix.can_end};
    recovery->fits = recovery->error.length == end && prefix.can_end;
    return VALIANT_OK;
}

Status recovery_begin(Result *result, Recovery *recovery) {
    *recovery = (Recovery){.result = result, .work = {result->context, "repairing", 0, 0, 0}};
    TRY(inventory_create(result->grammar, &recovery->inventory));
    ARENA_NEW(&result->arena, recovery->expected, words_for(result->grammar->bnf.terminals.count));

    /* The verdict's chart has read up to the error. It is taken, since repairs will change it. */
    if (result->charts[GOAL_VERDICT] && chart_can_step(result->charts[GOAL_VERDICT])) {
        recovery->chart = result->charts[GOAL_VERDICT];
        result->charts[GOAL_VERDICT] = NULL;
    } else {
        Request request = result_request(result, GOAL_VERDICT);
        request.stepped = true;
        TRY(chart_create(result->engine, request, &recovery->chart));
    }

    bool past_repair = false;
    return read_to_error(recovery, &past_repair);
}

void recovery_free(Recovery *recovery) {
    Context *context = recovery->result->context;
    chart_free(recovery->chart);
    inventory_free(&recovery->inventory);
    VECTOR_FREE(context, &recovery->repair.splices);
    VECTOR_FREE(context, &recovery->repair.kinds);
    VECTOR_FREE(context, &recovery->repaired);
    memory_free(context, recovery->copy);
}

/* ---- Finding a repair ----------------------------------------------------------------------- */

uint64_t repair_allowance(uint32_t token_count) {
    return BASE_ALLOWANCE + (uint64_t)ALLOWANCE_PER_TOKEN * token_count;
}

static Problem pose_problem(Recovery *recovery, StackGraph *graph, uint32_t lookback) {
    Tokens *tokens = &recovery->result->tokens;
    uint32_t error = recovery->error.length;
    if (tokens->alphabet->mode->by_character) lookback *= 4;
    uint64_t limit = repair_allowance(tokens->count);
    uint64_t share =
        (limit > recovery->work.spent ? limit - recovery->work.spent : 0) / EFFORT_SHARE;
    if (share > MOST_EFFORT) share = MOST_EFFORT;

    return (Problem){.graph = graph,
                     .inventory = &recovery->inventory,
                     .tokens = tokens,
                     .first = error - recovery->resumed > lookback ? error - lookback
                                                                   : recovery->resumed,
                     .error = error,
                     .effort = share < LEAST_EFFORT ? LEAST_EFFORT : share,
                     .limit = limit};
}

/* Steps from the frontier to the error, and sets the problem's stack on the way. Leaves that NONE
 * if the work passes `limit`. */
static Status approach(Recovery *recovery, uint64_t limit, Problem *problem) {
    const uint32_t *kinds = unsettled(recovery);
    Stack stack = problem->graph->frontier;
    uint32_t first = position_of(recovery, problem->first) - stack;
    uint32_t error = position_of(recovery, problem->error) - stack;
    for (uint32_t i = 0; stack != NONE && recovery->work.spent < limit; i++) {
        if (i == first) problem->stack = stack;
        if (i == error) return VALIANT_OK;
        TRY(stacks_step(problem->graph, stack, kinds[i], &stack));
    }
    problem->stack = NONE;
    return VALIANT_OK;
}

/* Leaves the chart settled up to the band of the first token that may be edited. */
static Status search_near_error(Recovery *recovery, uint32_t lookback, bool *searched) {
    StackGraph graph;
    Prefix prefix = {0};
    Problem problem = pose_problem(recovery, &graph, lookback);
    uint64_t limit = lookback == LOOKBACK ? recovery->work.spent + LOOKBACK_WORK : problem.limit;
    chart_rewind(recovery->chart, position_of(recovery, problem.first));
    TRY(read_up_to(recovery, problem.first, &prefix));

    Status status = stacks_create(recovery->chart, &recovery->work, &graph);
    if (status == VALIANT_OK) status = approach(recovery, limit, &problem);
    *searched = problem.stack != NONE;
    if (status == VALIANT_OK && *searched) status = find_repair(&problem, &recovery->repair);
    stacks_free(&graph);
    return status;
}

/* ---- Applying it ---------------------------------------------------------------------------- */

static Status add_repaired(Recovery *recovery, const uint32_t *kinds, size_t first, size_t end) {
    for (size_t i = first; i < end; i++)
        VECTOR_PUSH(recovery->result->context, &recovery->repaired, kinds[i]);
    return VALIANT_OK;
}

/* Lists in `repaired` the tokens from the settled ones to the end of the repair. */
static Status list_repaired(Recovery *recovery) {
    const Repair *repair = &recovery->repair;
    uint32_t read = repair->splices.items[0].first;
    uint32_t inserted = 0;
    recovery->repaired.count = 0;
    TRY(add_repaired(recovery, unsettled(recovery), 0,
                     position_of(recovery, read) - chart_settled(recovery->chart)));

    for (size_t i = 0; i < repair->splices.count; i++) {
        Splice splice = repair->splices.items[i];
        TRY(add_repaired(recovery, tokens_of(recovery)->kinds, read, splice.first));
        TRY(add_repaired(recovery, repair->kinds.items, inserted, inserted + splice.inserted));
        read = splice.end;
        inserted += splice.inserted;
    }
    return VALIANT_OK;
}

/* Makes room for `count` tokens before token `resumed`. The room doubles, so copies are few. */
static Status make_room(Recovery *recovery, size_t count) {
    const Tokens *tokens = tokens_of(recovery);
    Context *context = recovery->result->context;
    if (recovery->copy && recovery->front + recovery->resumed >= count) return VALIANT_OK;

    size_t front = 2 * (recovery->front + count);
    uint32_t *copy = memory_take(context, front + tokens->count, sizeof *copy);
    if (!copy) return memory_failure(context);
    if (tokens->count > recovery->resumed)
        memcpy(copy + front + recovery->resumed, tokens->kinds + recovery->resumed,
               (tokens->count - recovery->resumed) * sizeof *copy);
    memory_free(context, recovery->copy);
    recovery->copy = copy;
    recovery->front = front;
    return VALIANT_OK;
}

static Status apply_repair(Recovery *recovery) {
    const Indices *repaired = &recovery->repaired;
    TRY(list_repaired(recovery));
    recovery->resumed = recovery->repair.splices.items[recovery->repair.splices.count - 1].end;
    recovery->position = chart_settled(recovery->chart) + (uint32_t)repaired->count;
    TRY(make_room(recovery, repaired->count));

    uint32_t *place = recovery->copy + (recovery->front + recovery->resumed - repaired->count);
    for (size_t i = 0; i < repaired->count; i++) place[i] = repaired->items[i];
    return VALIANT_OK;
}

Status recovery_go_on(Recovery *recovery) {
    Repair *repair = &recovery->repair;
    uint32_t error = recovery->error.length;
    assert(!recovery->fits);
    repair->splices.count = repair->kinds.count = 0;

    bool searched = false;
    TRY(step_budget_spend(&recovery->work, WORK_PER_ERROR));
    TRY(search_near_error(recovery, LOOKBACK, &searched));
    if (!searched) TRY(search_near_error(recovery, SHORT_LOOKBACK, &searched));
    if (repair->splices.count == 0) return VALIANT_OK;

    bool past_repair = false;
    TRY(apply_repair(recovery));
    TRY(read_to_error(recovery, &past_repair));

    /* The chart has the last word. Under conjunctions its masks may see more than a step does. */
    if (past_repair && (recovery->fits || recovery->error.length > error)) return VALIANT_OK;
    assert(recovery->result->grammar->bnf.boolean);
    repair->splices.count = repair->kinds.count = 0;
    return VALIANT_OK;
}
