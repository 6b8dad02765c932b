/* Reads an input from error to error, with the repairs in place of what was wrong. */
#include "query/repair/repair.h"

#include "lexer/modes.h"

#include <string.h>

enum {
    LOOKBACK =
        256, /* the tokens before an error that may be edited; four times that in characters */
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

static const Tokens *tokens_of(const Reading *reading) { return &reading->result->tokens; }

/* The chart's position for a token that follows the last repair. */
static uint32_t position_of(const Reading *reading, uint32_t token) {
    assert(token >= reading->resumed);
    return reading->position + (token - reading->resumed);
}

/* The tokens that follow those that the chart has settled. */
static const uint32_t *unsettled(const Reading *reading) {
    const uint32_t *kinds = reading->copy ? reading->copy : tokens_of(reading)->kinds;
    return kinds +
           (reading->front + reading->resumed + chart_settled(reading->chart) - reading->position);
}

static Status read_up_to(Reading *reading, uint32_t token, Prefix *prefix) {
    size_t words = words_for(reading->result->grammar->bnf.terminals.count);
    uint32_t count = position_of(reading, token) - chart_settled(reading->chart);
    for (size_t w = 0; w < words; w++) reading->expected[w] = 0;
    return chart_read_prefix(reading->chart, unsettled(reading), count, prefix, reading->expected);
}

/* Sets `error` and `fits`, unless the chart stops within the last repair. */
static Status read_to_error(Reading *reading, bool *past_repair) {
    const Tokens *tokens = tokens_of(reading);
    uint32_t end = tokens->short_count;
    Prefix prefix = {0};
    if (!reading->copy || end < reading->resumed) end = tokens->count;
    TRY(read_up_to(reading, end, &prefix));
    if (prefix.length == position_of(reading, end) && !prefix.can_end && end < tokens->count) {
        end = tokens->count;
        TRY(read_up_to(reading, end, &prefix));
    }

    *past_repair = prefix.length >= reading->position;
    if (!*past_repair) return VALIANT_OK;
    reading->error = (Prefix){prefix.length - reading->position + reading->resumed, prefix.can_end};
    reading->fits = reading->error.length == end && prefix.can_end;
    return VALIANT_OK;
}

Status reading_begin(Result *result, Reading *reading) {
    *reading = (Reading){.result = result, .work = {result->context, "repairing", 0, 0, 0}};
    TRY(inventory_create(result->grammar, &reading->inventory));
    ARENA_NEW(&result->arena, reading->expected, words_for(result->grammar->bnf.terminals.count));

    /* The verdict's chart has read up to the error. It is taken, since repairs will change it. */
    if (result->charts[GOAL_VERDICT] && chart_can_step(result->charts[GOAL_VERDICT])) {
        reading->chart = result->charts[GOAL_VERDICT];
        result->charts[GOAL_VERDICT] = NULL;
    } else {
        Request request = result_request(result, GOAL_VERDICT);
        request.stepped = true;
        TRY(chart_create(result->engine, request, &reading->chart));
    }

    bool past_repair = false;
    return read_to_error(reading, &past_repair);
}

void reading_free(Reading *reading) {
    Context *context = reading->result->context;
    chart_free(reading->chart);
    inventory_free(&reading->inventory);
    VECTOR_FREE(context, &reading->repair.splices);
    VECTOR_FREE(context, &reading->repair.kinds);
    VECTOR_FREE(context, &reading->repaired);
    memory_free(context, reading->copy);
}

/* ---- Finding a repair ----------------------------------------------------------------------- */

static Problem pose_problem(Reading *reading, StackGraph *graph) {
    Tokens *tokens = &reading->result->tokens;
    uint32_t error = reading->error.length;
    uint32_t lookback = tokens->alphabet->mode->by_character ? 4 * LOOKBACK : LOOKBACK;
    uint64_t limit = BASE_ALLOWANCE + (uint64_t)ALLOWANCE_PER_TOKEN * tokens->count;
    uint64_t share = (limit > reading->work.spent ? limit - reading->work.spent : 0) / EFFORT_SHARE;
    if (share > MOST_EFFORT) share = MOST_EFFORT;

    return (Problem){.graph = graph,
                     .inventory = &reading->inventory,
                     .tokens = tokens,
                     .first =
                         error - reading->resumed > lookback ? error - lookback : reading->resumed,
                     .error = error,
                     .effort = share < LEAST_EFFORT ? LEAST_EFFORT : share,
                     .limit = limit};
}

static Status solve(Reading *reading, Problem *problem) {
    const uint32_t *kinds = unsettled(reading);
    uint32_t count = position_of(reading, problem->first) - chart_settled(reading->chart);
    problem->stack = problem->graph->frontier;
    for (uint32_t i = 0; i < count; i++) {
        if (problem->stack == NONE || reading->work.spent >= problem->limit) return VALIANT_OK;
        TRY(stacks_step(problem->graph, problem->stack, kinds[i], &problem->stack));
    }
    return find_repair(problem, &reading->repair);
}

/* Leaves the chart settled up to the band of the first token that may be edited. */
static Status search_near_error(Reading *reading) {
    StackGraph graph;
    Prefix prefix = {0};
    Problem problem = pose_problem(reading, &graph);
    TRY(step_budget_spend(&reading->work, WORK_PER_ERROR));
    chart_rewind(reading->chart, position_of(reading, problem.first));
    TRY(read_up_to(reading, problem.first, &prefix));

    Status status = stacks_create(reading->chart, &reading->work, &graph);
    if (status == VALIANT_OK) status = solve(reading, &problem);
    stacks_free(&graph);
    return status;
}

/* ---- Applying it ---------------------------------------------------------------------------- */

static Status add_repaired(Reading *reading, const uint32_t *kinds, size_t first, size_t end) {
    for (size_t i = first; i < end; i++)
        VECTOR_PUSH(reading->result->context, &reading->repaired, kinds[i]);
    return VALIANT_OK;
}

/* Lists in `repaired` the tokens from the settled ones to the end of the repair. */
static Status list_repaired(Reading *reading) {
    const Repair *repair = &reading->repair;
    uint32_t read = repair->splices.items[0].first;
    uint32_t inserted = 0;
    reading->repaired.count = 0;
    TRY(add_repaired(reading, unsettled(reading), 0,
                     position_of(reading, read) - chart_settled(reading->chart)));

    for (size_t i = 0; i < repair->splices.count; i++) {
        Splice splice = repair->splices.items[i];
        TRY(add_repaired(reading, tokens_of(reading)->kinds, read, splice.first));
        TRY(add_repaired(reading, repair->kinds.items, inserted, inserted + splice.inserted));
        read = splice.end;
        inserted += splice.inserted;
    }
    return VALIANT_OK;
}

/* Makes room for `count` tokens before token `resumed`. The room doubles, so copies are few. */
static Status make_room(Reading *reading, size_t count) {
    const Tokens *tokens = tokens_of(reading);
    Context *context = reading->result->context;
    if (reading->copy && reading->front + reading->resumed >= count) return VALIANT_OK;

    size_t front = 2 * (reading->front + count);
    uint32_t *copy = memory_take(context, front + tokens->count, sizeof *copy);
    if (!copy) return memory_failure(context);
    if (tokens->count > reading->resumed)
        memcpy(copy + front + reading->resumed, tokens->kinds + reading->resumed,
               (tokens->count - reading->resumed) * sizeof *copy);
    memory_free(context, reading->copy);
    reading->copy = copy;
    reading->front = front;
    return VALIANT_OK;
}

static Status apply_repair(Reading *reading) {
    const Indices *repaired = &reading->repaired;
    TRY(list_repaired(reading));
    reading->resumed = reading->repair.splices.items[reading->repair.splices.count - 1].end;
    reading->position = chart_settled(reading->chart) + (uint32_t)repaired->count;
    TRY(make_room(reading, repaired->count));

    uint32_t *place = reading->copy + (reading->front + reading->resumed - repaired->count);
    for (size_t i = 0; i < repaired->count; i++) place[i] = repaired->items[i];
    return VALIANT_OK;
}

Status reading_go_on(Reading *reading) {
    Repair *repair = &reading->repair;
    uint32_t error = reading->error.length;
    assert(!reading->fits);
    repair->splices.count = repair->kinds.count = 0;
    TRY(search_near_error(reading));
    if (repair->splices.count == 0) return VALIANT_OK;

    bool past_repair = false;
    TRY(apply_repair(reading));
    TRY(read_to_error(reading, &past_repair));

    /* The chart has the last word. Under conjunctions its masks may see more than a step does. */
    if (past_repair && (reading->fits || reading->error.length > error)) return VALIANT_OK;
    assert(reading->result->grammar->bnf.boolean);
    repair->splices.count = repair->kinds.count = 0;
    return VALIANT_OK;
}
