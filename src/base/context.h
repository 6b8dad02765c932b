/* All allocation, progress reports and cancelling go through a context. Thread-safe. */
#ifndef VALIANT_BASE_CONTEXT_H
#define VALIANT_BASE_CONTEXT_H

#include "valiant.h"

#include <assert.h> /* for invariants; on only with VALIANT_ASSERT or a sanitizer */

typedef valiant_status Status;
typedef valiant_context Context;

/* Returns any status but success to the caller. */
#define TRY(call)                                                                                  \
    do {                                                                                           \
        Status tried = (call);                                                                     \
        if (tried != VALIANT_OK) return tried;                                                     \
    } while (0)

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

/* No symbol, rule, offset or other 32-bit index. */
#define NONE UINT32_MAX

/* Room for `count` items of `size` bytes, or NULL. Either may be 0. */
void *memory_take(Context *context, size_t count, size_t size);
void *memory_take_zeroed(Context *context, size_t count, size_t size);
/* As realloc: on NULL the old block stands. */
void *memory_resize(Context *context, void *block, size_t count, size_t size);
void memory_free(Context *context, void *block);

/* Counts memory that is held elsewhere, such as a thread's stack, against the budget. */
bool memory_charge(Context *context, size_t bytes);
void memory_refund(Context *context, size_t bytes);

bool memory_refused_by_budget(const Context *context);

/* The status to return after a NULL, on the thread that got it. */
static inline Status memory_failure(const Context *context) {
    return memory_refused_by_budget(context) ? VALIANT_MEMORY_LIMIT : VALIANT_NO_MEMORY;
}

/* Whether messages are to name the options of the command. */
bool context_for_command(const Context *context);

/* For valiant_context_limit. The phrase is in static storage. */
void context_note_limit(Context *context, const char *limit);

static inline Status past_limit(Context *context, const char *limit) {
    context_note_limit(context, limit);
    return VALIANT_TOO_LARGE;
}

static inline Status out_of_indexes(Context *context) {
    return past_limit(context, "a table may have only what 32 bits can index");
}

/* A status on its way to another thread, with the limit that it may be about. */
typedef struct {
    Status status;
    const char *limit;
} Handover;

static inline Handover handover_make(const Context *context, Status status) {
    return (Handover){status, status == VALIANT_TOO_LARGE ? valiant_context_limit(context) : NULL};
}

static inline Status handover_take(Context *context, Handover handover) {
    if (handover.limit) context_note_limit(context, handover.limit);
    return handover.status;
}

/* Reports progress; VALIANT_CANCELLED if the caller wants out. Long loops call it about once a
 * millisecond. `done` is from 0 to 1, or negative when unknown. */
Status context_poll(Context *context, const char *stage, double done);

/* Polls once in every 16384 `steps`, for loops whose steps are small. */
static inline Status context_tick(Context *context, const char *stage, size_t *steps) {
    return (++*steps & 0x3FFFU) != 0 ? VALIANT_OK : context_poll(context, stage, -1);
}

/* Copies a caller's options struct, which may be NULL, older or newer, over the zeros of `out`.
 * VALIANT_BAD_ARGUMENT if its size is unset, or it sets a field that this version lacks. */
Status options_read(void *out, size_t size, const void *given);

#endif
