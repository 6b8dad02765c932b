#include "query/result.h"

#include "base/platform.h"
#include "lexer/modes.h"

Result result_make(const Grammar *grammar, Engine *engine, unsigned worker, bool exact) {
    return (Result){.context = grammar->context,
                    .grammar = grammar,
                    .tokens = {.alphabet = &grammar->alphabet},
                    .length = NONE,
                    .arena = {.context = grammar->context},
                    .engine = engine,
                    .worker = worker,
                    .exact = exact,
                    .index = token_index_make(&grammar->bnf, &grammar->alphabet)};
}

Status result_read(Result *result, valiant_text input) {
    double started = platform_seconds();
    Pool *pool = result->alone ? NULL : engine_pool(result->engine);
    result->input = input;
    TRY(tokens_read(&result->tokens, input.text, input.size, result->exact, pool));
    result->token_seconds += platform_seconds() - started;
    result->tokens_read += result->tokens.count;
    return VALIANT_OK;
}

Status result_adopt(Result *result, valiant_text input, const valiant_input_token *tokens,
                    size_t count) {
    double started = platform_seconds();
    result->input = input;
    TRY(tokens_adopt(&result->tokens, &result->index, input, tokens, count));
    result->token_seconds += platform_seconds() - started;
    result->tokens_read += count;
    return VALIANT_OK;
}

Request result_request(const Result *result, Goal goal) {
    return (Request){.kinds = result->tokens.kinds,
                     .count = result->tokens.count,
                     .short_count = result->tokens.short_count,
                     .goal = goal,
                     .worker = result->worker,
                     .alone = result->alone};
}

Status result_chart(Result *result, Goal goal, Chart **chart) {
    if (!result->charts[goal]) {
        TRY(chart_close(result->engine, result_request(result, goal), chart));
        result->charts[goal] = *chart;
    }
    *chart = result->charts[goal];
    return VALIANT_OK;
}

void result_drop_chart(Result *result, Goal goal) {
    if (result->charts[goal]) chart_free(result->charts[goal]);
    result->charts[goal] = NULL;
}

Status result_decide(Result *result, Goal goal) {
    Chart *chart = NULL;
    TRY(result_chart(result, goal, &chart));
    result->length = chart_length(chart);
    /* Trees are read only off an accepted chart, and an error off a verdict's rejected one. */
    if ((goal == GOAL_VERDICT) == (result->length != NONE)) result_drop_chart(result, goal);
    return VALIANT_OK;
}

Status result_viable_prefix(Result *result, Prefix *prefix, Word *expected) {
    Request request = result_request(result, GOAL_VERDICT);
    Chart *chart = result->charts[GOAL_VERDICT];
    if (!chart) return chart_viable_prefix(result->engine, request, prefix, expected);

    uint32_t settled = chart_settled(chart);
    Status status = chart_read_prefix(chart, request.kinds + settled, request.count - settled,
                                      prefix, expected);
    if (status != VALIANT_OK) result_drop_chart(result, GOAL_VERDICT);
    return status;
}

void result_forget(Result *result) {
    answers_forget_input(result->answers);
    for (size_t goal = 0; goal <= GOAL_FULL; goal++) result_drop_chart(result, (Goal)goal);
    tokens_forget(&result->tokens);
    arena_reset(&result->arena);
    result->length = NONE;
}

void result_free(Result *result) {
    result_forget(result);
    answers_free(result->answers);
    for (size_t mode = 0; mode < COUNT_OF(result->other_modes); mode++) {
        engine_free(result->other_modes[mode].engine);
        valiant_grammar_free(result->other_modes[mode].grammar);
    }
    tokens_free(&result->tokens);
    arena_free(&result->arena);
    token_index_free(&result->index);
    phrasebook_free(result->phrasebook);
}

Reporter result_reporter(const Result *result, valiant_reporter reporter) {
    return (Reporter){.context = result->context,
                      .reporter = reporter,
                      .text = result->tokens.text,
                      .size = result->tokens.size};
}

bool valiant_result_accepted(const valiant_result *result) { return result->length != NONE; }

valiant_status valiant_result_warnings(valiant_result *result, valiant_reporter reporter) {
    if (result->grammar->alphabet.mode->decoding != DECODES_BY_GUESS) return VALIANT_OK;
    Reporter located = result_reporter(result, reporter);
    return report_guess(&located, &result->tokens.decoded, 0);
}
