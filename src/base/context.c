#include "base/context.h"

#include "base/platform.h"

#include <errno.h>
#include <stdatomic.h>
#include <string.h>

/* A thread reads its cause right after it fails, so the oldest of this many can be reused. */
enum { MAX_CAUSES = 512 };

/* Why one thread last failed. Thread-local storage would be state outside the context. */
typedef struct {
    _Atomic(const void *) thread;
    _Atomic(const char *) limit;
    atomic_bool refused_by_budget;
} Cause;

struct valiant_context {
    valiant_context_options options;
    atomic_size_t used, peak;
    atomic_bool polling;
    Cause latest; /* of any thread, for one that has had no failure of its own */
    atomic_flag adding_cause;
    size_t next_cause;
    atomic_size_t cause_count;
    Cause causes[MAX_CAUSES];
};

/* Stands before each block, so that freeing needs no size. */
typedef union {
    size_t bytes;
    max_align_t alignment;
} Header;

static void *default_allocate(void *user, size_t bytes) {
    (void)user;
    return platform_allocate(bytes);
}

static void default_release(void *user, void *block, size_t bytes) {
    (void)user;
    platform_release(block, bytes);
}

Status options_read(void *out, size_t size, const void *given) {
    memset(out, 0, size);
    if (!given) return VALIANT_OK;
    size_t given_size = *(const size_t *)given;
    if (given_size < sizeof given_size) return VALIANT_BAD_ARGUMENT;
    for (size_t i = size; i < given_size; i++)
        if (((const char *)given)[i]) return VALIANT_BAD_ARGUMENT;
    memcpy(out, given, given_size < size ? given_size : size);
    return VALIANT_OK;
}

bool context_for_command(const Context *context) { return context->options.for_command; }

static void cause_init(Cause *cause) {
    atomic_init(&cause->thread, NULL);
    atomic_init(&cause->limit, NULL);
    atomic_init(&cause->refused_by_budget, false);
}

valiant_status valiant_context_create(const valiant_context_options *options,
                                      valiant_context **context) {
    valiant_context_options chosen;
    *context = NULL;
    TRY(options_read(&chosen, sizeof chosen, options));
    if (!chosen.allocate != !chosen.release) return VALIANT_BAD_ARGUMENT;
    if (!chosen.allocate) {
        chosen.allocate = default_allocate;
        chosen.release = default_release;
    }
    if (!chosen.max_memory) chosen.max_memory = platform_memory() / 4 * 3;
    if (!chosen.max_memory) chosen.max_memory = SIZE_MAX;
    Context *made = chosen.allocate(chosen.user, sizeof *made);
    if (!made) return VALIANT_NO_MEMORY;
    made->options = chosen;
    atomic_init(&made->used, 0);
    atomic_init(&made->peak, 0);
    atomic_init(&made->polling, false);
    cause_init(&made->latest);
    atomic_flag_clear(&made->adding_cause);
    made->next_cause = 0;
    atomic_init(&made->cause_count, 0);
    *context = made;
    return VALIANT_OK;
}

void valiant_context_free(valiant_context *context) {
    if (context) context->options.release(context->options.user, context, sizeof *context);
}

size_t valiant_context_max_memory(const valiant_context *context) {
    return context->options.max_memory;
}

size_t valiant_context_peak_memory(const valiant_context *context) {
    return atomic_load(&context->peak);
}

/* ---- Causes of failure ---------------------------------------------------------------------- */

/* ISO C gives each thread its own errno, so that address tells threads apart. */
static const void *this_thread(void) { return &errno; }

static size_t find_cause(const Context *context) {
    size_t count = atomic_load(&context->cause_count);
    for (size_t i = 0; i < count; i++)
        if (atomic_load(&context->causes[i].thread) == this_thread()) return i;
    return MAX_CAUSES;
}

static const Cause *cause_to_read(const Context *context) {
    size_t i = find_cause(context);
    return i < MAX_CAUSES ? &context->causes[i] : &context->latest;
}

static Cause *cause_to_write(Context *context) {
    size_t i = find_cause(context);
    if (i < MAX_CAUSES) return &context->causes[i];

    while (atomic_flag_test_and_set(&context->adding_cause)) thread_yield();
    Cause *cause = &context->causes[context->next_cause % MAX_CAUSES];
    bool fresh = context->next_cause++ < MAX_CAUSES;
    if (fresh) cause_init(cause);
    atomic_store(&cause->limit, NULL);
    atomic_store(&cause->thread, this_thread());
    if (fresh) atomic_fetch_add(&context->cause_count, 1);
    atomic_flag_clear(&context->adding_cause);
    return cause;
}

static void note_refusal(Context *context, bool by_budget) {
    atomic_store(&cause_to_write(context)->refused_by_budget, by_budget);
    atomic_store(&context->latest.refused_by_budget, by_budget);
}

bool memory_refused_by_budget(const Context *context) {
    return atomic_load(&cause_to_read(context)->refused_by_budget);
}

void context_note_limit(Context *context, const char *limit) {
    atomic_store(&cause_to_write(context)->limit, limit);
    atomic_store(&context->latest.limit, limit);
}

const char *valiant_context_limit(const valiant_context *context) {
    const char *own = atomic_load(&cause_to_read(context)->limit);
    return own ? own : atomic_load(&context->latest.limit);
}

/* ---- Memory --------------------------------------------------------------------------------- */

valiant_status valiant_context_resize(valiant_context *context, void **block, size_t bytes) {
    void *moved = NULL;
    if (bytes == 0)
        memory_free(context, *block);
    else if (!(moved = memory_resize(context, *block, bytes, 1)))
        return memory_failure(context);
    *block = moved;
    return VALIANT_OK;
}

bool memory_charge(Context *context, size_t bytes) {
    size_t used = atomic_load(&context->used);
    do {
        if (bytes > context->options.max_memory - used) {
            note_refusal(context, true);
            return false;
        }
    } while (!atomic_compare_exchange_weak(&context->used, &used, used + bytes));
    size_t peak = atomic_load(&context->peak);
    while (peak < used + bytes)
        if (atomic_compare_exchange_weak(&context->peak, &peak, used + bytes)) break;
    return true;
}

void memory_refund(Context *context, size_t bytes) {
    assert(bytes <= atomic_load(&context->used));
    atomic_fetch_sub(&context->used, bytes);
}

void *memory_take(Context *context, size_t count, size_t size) {
    if (size && count > SIZE_MAX / 2 / size) {
        note_refusal(context, true);
        return NULL;
    }
    size_t bytes = count * size + sizeof(Header);
    if (!memory_charge(context, bytes)) return NULL;
    Header *header = context->options.allocate(context->options.user, bytes);
    if (!header) {
        memory_refund(context, bytes);
        note_refusal(context, false);
        return NULL;
    }
    header->bytes = bytes;
    return header + 1;
}

void *memory_take_zeroed(Context *context, size_t count, size_t size) {
    void *block = memory_take(context, count, size);
    return block ? memset(block, 0, count * size) : NULL;
}

void *memory_resize(Context *context, void *block, size_t count, size_t size) {
    void *moved = memory_take(context, count, size);
    if (!moved || !block) return moved;
    size_t held = ((Header *)block - 1)->bytes - sizeof(Header);
    memcpy(moved, block, held < count * size ? held : count * size);
    memory_free(context, block);
    return moved;
}

void memory_free(Context *context, void *block) {
    if (!block) return;
    Header *header = (Header *)block - 1;
    memory_refund(context, header->bytes);
    context->options.release(context->options.user, header, header->bytes);
}

/* ---- Progress and statuses ------------------------------------------------------------------ */

Status context_poll(Context *context, const char *stage, double done) {
    if (!context->options.progress || atomic_exchange(&context->polling, true)) return VALIANT_OK;
    bool go_on = context->options.progress(context->options.user, stage, done);
    atomic_store(&context->polling, false);
    return go_on ? VALIANT_OK : VALIANT_CANCELLED;
}

const char *valiant_version(void) { return VALIANT_VERSION; }

const char *valiant_status_text(valiant_status status) {
    switch (status) {
    case VALIANT_OK: return "success";
    case VALIANT_NO_MEMORY: return "out of memory";
    case VALIANT_MEMORY_LIMIT: return "over the memory budget";
    case VALIANT_CANCELLED: return "cancelled";
    case VALIANT_BAD_GRAMMAR: return "the grammar has an error";
    case VALIANT_BAD_GRAPH: return "the graph has an error";
    case VALIANT_BAD_ARGUMENT: return "invalid argument";
    case VALIANT_TOO_LARGE: return "past a size limit";
    case VALIANT_UNSUPPORTED: return "not supported";
    case VALIANT_UNPROVED: return "verification failed";
    }
    return "unknown status";
}
