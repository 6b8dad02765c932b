/* The pairs of a checkpoint and a thread from which no match follows. */
#include "lexer/lexemes/match.h"

#include <string.h>

/* Threads with stacks or counts may never recur, so the memory that they take is bounded. */
enum { SPARE_FAILURES = 1 << 20 };

void forget_failures(Matcher *matcher) {
    Context *context = matcher->failures.arena.context;
    interner_free(&matcher->failures);
    matcher->failures = interner_make(context);
    matcher->horizon = 0;
    matcher->last_failed = (FailedRow){.row = NONE};
    matcher->collections = matcher->dfa.collections;
}

bool has_failed(Matcher *matcher, uint32_t row, size_t at) {
    const Dfa *dfa = &matcher->dfa;
    if (at > matcher->horizon || matcher->collections != dfa->collections) return false;
    FailedRow here = {(uint32_t)(at >> CHECKPOINT_SHIFT), row, dfa->restarts};
    if (memcmp(&here, &matcher->last_failed, sizeof here) == 0) return true;

    size_t count = 0;
    const uint32_t *threads = subsets_threads(&dfa->subsets, dfa_state(dfa, row), &count);
    for (size_t i = 0; i < count; i++) {
        uint32_t key[] = {here.checkpoint, threads[i]};
        if (interner_find(&matcher->failures, key, sizeof key) == NONE) return false;
    }
    matcher->last_failed = here;
    return true;
}

Status note_failure(Matcher *matcher, uint32_t row, size_t at) {
    const Dfa *dfa = &matcher->dfa;
    if (matcher->collections != dfa->collections) forget_failures(matcher);
    if (at > matcher->horizon) matcher->horizon = at;
    if (matcher->failures.keys.count > SPARE_FAILURES + matcher->tokens->size / 4)
        return VALIANT_OK;

    size_t count = 0;
    const uint32_t *threads = subsets_threads(&dfa->subsets, dfa_state(dfa, row), &count);
    for (size_t i = 0; i < count; i++) {
        uint32_t key[] = {(uint32_t)(at >> CHECKPOINT_SHIFT), threads[i]};
        uint32_t number = 0;
        TRY(intern(&matcher->failures, key, sizeof key, &number));
    }
    return VALIANT_OK;
}
