/* When no few edits will do. The shortest ending of the sentence closes what is open, innermost
 * first. So each of its prefixes is a place at which the input may fit again, once some tokens are
 * skipped. At worst all are skipped, and the whole ending is inserted. */
#include "query/repair/trials.h"

enum {
    LONGEST_ENDING = 1 << 12,
    MOST_CLOSED = 32, /* tokens of the ending, but at the end of the input */
    /* Skipping this many tokens more than is needed may get further. */
    SPARE_SKIPS = 16
};

/* Adds a trial for each token of the ending, the first of which follows trial `at_error`. */
static Status add_closers(Trials *trials, uint32_t at_error, uint32_t most, Indices *kinds) {
    Inventory *inventory = trials->problem->inventory;
    Trial trial = trials->trials.items[at_error];
    if (!inventory->yields.of_symbol)
        TRY(yields_find(trials->graph, inventory->kind_of_terminal, &inventory->arena,
                        &inventory->yields));
    TRY(stacks_ending(trials->graph, &inventory->yields, trial.stack, most, kinds));

    trial.parent = at_error;
    for (size_t i = 0; i < kinds->count; i++) {
        trial.inserted = kinds->items[i];
        TRY(stacks_step(trials->graph, trial.stack, trial.inserted, &trial.stack));
        if (trial.stack == NONE || trials->graph->work->spent >= trials->problem->limit) break;
        TRY(trials_add(trials, trial));
        trial.parent = (uint32_t)trials->trials.count - 1;
    }
    return VALIANT_OK;
}

/* The trial at the error, and then those from `first` on, each with one more token of the ending.
 */
typedef struct {
    uint32_t at_error, first, count;
} Closers;

static Status find_closers(Trials *trials, uint32_t at_error, uint32_t most, Closers *closers) {
    Indices kinds = {0};
    *closers = (Closers){at_error, (uint32_t)trials->trials.count, 0};
    Status status = add_closers(trials, at_error, most, &kinds);
    closers->count = (uint32_t)trials->trials.count - closers->first;
    VECTOR_FREE(trials->graph->context, &kinds);
    return status;
}

/* Most trials stop at their first token. Those are not recorded, so noise takes no memory. */
static Status try_resuming(Trials *trials, Closers closers, uint32_t closed, uint32_t at) {
    const Problem *problem = trials->problem;
    uint32_t parent = closed == 0 ? closers.at_error : closers.first + closed - 1;
    Trial trial = {trials->trials.items[parent].stack, at, parent, NONE, at > problem->error};
    Stack stack = trial.stack;
    for (uint32_t t = at; t < at + 2 && t < problem->tokens->short_count && stack != NONE; t++)
        TRY(stacks_step(trials->graph, stack, problem->tokens->kinds[t], &stack));

    if (stack == NONE || (closed == 0 && !trial.deletes)) return VALIANT_OK;
    return trials_try(trials, trial, closed + (at - problem->error), false);
}

static Status skip_within(Trials *trials, uint32_t at_error) {
    const Problem *problem = trials->problem;
    uint32_t end = problem->tokens->short_count;
    Closers closers;
    TRY(find_closers(trials, at_error, MOST_CLOSED * trials->scale, &closers));

    for (uint32_t at = problem->error; at < end && trials->graph->work->spent < problem->limit;
         at++) {
        for (uint32_t closed = 0; closed <= closers.count && !trials->decided; closed++)
            TRY(try_resuming(trials, closers, closed, at));
        if (trials->best.trial == NONE) continue;

        uint32_t spare = trials->decided ? 0 : SPARE_SKIPS * trials->scale;
        if (at + spare < end) end = at + spare;
        /* Any nearer to the next error, and it would be skipping that. */
        if ((at + trials->best.reach) / 2 < end) end = (at + trials->best.reach) / 2;
    }
    return VALIANT_OK;
}

static Status skip_to_end(Trials *trials, uint32_t at_error) {
    const Problem *problem = trials->problem;
    uint32_t end = problem->tokens->short_count;
    Closers closers;
    TRY(find_closers(trials, at_error, LONGEST_ENDING, &closers));
    return try_resuming(trials, closers, closers.count,
                        problem->error > end ? problem->tokens->count : end);
}

Status try_skipping(Trials *trials, uint32_t at_error) {
    const Problem *problem = trials->problem;
    if (problem->error < problem->tokens->short_count) TRY(skip_within(trials, at_error));
    if (trials->best.trial != NONE || trials->graph->work->spent >= problem->limit)
        return VALIANT_OK;
    return skip_to_end(trials, at_error);
}
