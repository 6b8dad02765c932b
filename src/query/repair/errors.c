/* valiant_result_errors: tells each error and its repair, and keeps what it has told. */
#include "query/repair/repair.h"

#include "query/explain/explain.h"

#include <string.h>

typedef struct {
    Result *result;
    valiant_reporter reporter;                /* the caller's */
    VECTOR(const valiant_message *) messages; /* of the error that is being told */
    VECTOR(const valiant_error *) errors;
    Status status; /* of keeping the messages */
} Record;

static Status keep_string(Arena *arena, const char **text) {
    if (!*text) return VALIANT_OK;
    *text = arena_string(arena, *text, strlen(*text));
    return *text ? VALIANT_OK : memory_failure(arena->context);
}

static Status keep_message(Record *record, const valiant_message *message) {
    Arena *arena = &record->result->arena;
    valiant_message *kept = NULL;
    ARENA_NEW(arena, kept, 1);
    *kept = *message;
    TRY(keep_string(arena, &kept->text));
    TRY(keep_string(arena, &kept->excerpt));
    VECTOR_PUSH(arena->context, &record->messages, kept);
    return VALIANT_OK;
}

static void pass_message(void *user, const valiant_message *message) {
    Record *record = user;
    if (record->reporter.report) record->reporter.report(record->reporter.user, message);
    if (record->status == VALIANT_OK) record->status = keep_message(record, message);
}

/* Makes an error of the messages since the last. */
static Status keep_error(Record *record, const valiant_rejection *rejection) {
    Arena *arena = &record->result->arena;
    size_t count = record->messages.count;
    const valiant_message **messages = NULL;
    valiant_error *error = NULL;
    TRY(record->status);
    assert(count > 0 && record->messages.items[0]->severity == VALIANT_ERROR);
    ARENA_NEW(arena, messages, count);
    ARENA_NEW(arena, error, 1);

    for (size_t i = 0; i < count; i++) messages[i] = record->messages.items[i];
    *error = (valiant_error){rejection, messages[0], messages + 1, count - 1};
    record->messages.count = 0;
    VECTOR_PUSH(arena->context, &record->errors, error);
    return VALIANT_OK;
}

static Status list_first(Record *record) {
    const valiant_rejection *rejection = NULL;
    TRY(valiant_result_explain(record->result, (valiant_reporter){pass_message, record},
                               &rejection));
    return keep_error(record, rejection);
}

/* Says so if errors may be left untold. */
static Status report_stop(const Recovery *recovery, uint32_t token, bool is_last,
                          Reporter *reporter) {
    bool repaired = recovery->repair.splices.count > 0;
    if (repaired && is_last && !recovery->fits)
        return report(reporter, VALIANT_NOTE, NOWHERE, "more errors follow");
    if (repaired || token >= recovery->result->tokens.short_count) return VALIANT_OK;
    return report(reporter, VALIANT_NOTE, NOWHERE,
                  "no repair was found within the effort allowed, so the rest is not checked");
}

static Status list_several(Record *record, size_t most, Recovery *recovery) {
    Result *result = record->result;
    Reporter reporter = result_reporter(result, (valiant_reporter){pass_message, record});
    Explainer explainer = {.result = result, .reporter = reporter};
    RepairTeller teller = {.reporter = reporter};
    TRY(recovery_begin(result, recovery));

    for (bool goes_on = true; goes_on;) {
        const valiant_rejection *rejection = NULL;
        uint32_t token = recovery->error.length;
        bool is_last = record->errors.count + 1 == most;
        TRY(explain_next(&explainer, recovery->error, recovery->expected, &rejection));

        TRY(recovery_go_on(recovery));
        bool repaired = recovery->repair.splices.count > 0;
        if (repaired) TRY(report_repair(&teller, recovery, token, rejection->line));
        TRY(report_stop(recovery, token, is_last, &reporter));
        TRY(keep_error(record, rejection));
        goes_on = repaired && !recovery->fits && !is_last;
    }
    return VALIANT_OK;
}

static Status list_errors(Record *record, size_t most) {
    if (most == 1) return list_first(record);
    Recovery recovery;
    Status status = list_several(record, most, &recovery);
    recovery_free(&recovery);
    return status;
}

static Status hand_over(const Record *record, const valiant_error *const **errors) {
    const valiant_error **kept = NULL;
    ARENA_NEW(&record->result->arena, kept, record->errors.count);
    for (size_t i = 0; i < record->errors.count; i++) kept[i] = record->errors.items[i];
    *errors = kept;
    return VALIANT_OK;
}

valiant_status valiant_result_errors(valiant_result *result, size_t most, valiant_reporter reporter,
                                     const valiant_error *const **errors, size_t *count) {
    Record record = {.result = result, .reporter = reporter};
    if (errors) *errors = NULL;
    if (count) *count = 0;
    if (most == 0) return VALIANT_BAD_ARGUMENT;
    if (valiant_result_accepted(result)) return VALIANT_OK;

    Status status = list_errors(&record, most);
    if (status == VALIANT_OK && errors) status = hand_over(&record, errors);
    if (status == VALIANT_OK && count) *count = record.errors.count;
    VECTOR_FREE(result->context, &record.messages);
    VECTOR_FREE(result->context, &record.errors);
    return status;
}
