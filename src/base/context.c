#include "base/context.h"

#include "base/platform.h"

#include <stdatomic.h>
#include <string.h>

struct valiant_context {
    valiant_context_options options;
    atomic_size_t used, peak;
    atomic_bool refused_by_budget; /* why the last allocation failed */
    atomic_bool polling;
    _Atomic(const char *) limit;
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
    atomic_init(&made->refused_by_budget, false);
    atomic_init(&made->polling, false);
    atomic_init(&made->limit, NULL);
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

const char *valiant_context_limit(const valiant_context *context) {
    return atomic_load(&context->limit);
}

void context_note_limit(Context *context, const char *limit) {
    atomic_store(&context->limit, limit);
}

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
            atomic_store(&context->refused_by_budget, true);
            return false;
        }
    } while (!atomic_compare_exchange_weak(&context->used, &used, used + bytes));
    size_t peak = atomic_load(&context->peak);
    while (peak < used + bytes)
        if (atomic_compare_exchange_weak(&context->peak, &peak, used + bytes)) break;
    return true;
}

void memory_refund(Context *context, size_t bytes) { atomic_fetch_sub(&context->used, bytes); }

bool memory_refused_by_budget(const Context *context) {
    return atomic_load(&context->refused_by_budget);
}

void *memory_take(Context *context, size_t count, size_t size) {
    if (size && count > SIZE_MAX / 2 / size) {
        atomic_store(&context->refused_by_budget, true);
        return NULL;
    }
    size_t bytes = count * size + sizeof(Header);
    if (!memory_charge(context, bytes)) return NULL;
    Header *header = context->options.allocate(context->options.user, bytes);
    if (!header) {
        memory_refund(context, bytes);
        atomic_store(&context->refused_by_budget, false);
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
