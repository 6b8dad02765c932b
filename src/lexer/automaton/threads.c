#include "lexer/automaton/threads.h"

enum { MIN_SLOTS = 256, MAX_LINKS = 1 << 30 };

static uint32_t *slot_of(const Threads *threads, uint32_t value, uint32_t stack, uint32_t rule) {
    uint64_t hash = ((uint64_t)stack << 32 | value) * 0x9E3779B97F4A7C15U;
    hash = (hash ^ hash >> 32 ^ rule) * 0xD6E8FEB86659FD93U;
    for (size_t at = (size_t)(hash >> 32);; at++) {
        uint32_t *slot = &threads->slots[at & (threads->slot_count - 1)];
        if (*slot == 0) return slot;
        const Link *link = &threads->links.items[*slot - 1];
        if (link->value == value && link->stack == stack && link->rule == rule) return slot;
    }
}

static Status grow(Threads *threads) {
    if (threads->links.count >= MAX_LINKS) return out_of_indexes(threads->context);
    size_t count = threads->slot_count ? 2 * threads->slot_count : MIN_SLOTS;
    uint32_t *slots = memory_take_zeroed(threads->context, count, sizeof *slots);
    if (!slots) return memory_failure(threads->context);
    memory_free(threads->context, threads->slots);
    threads->slots = slots;
    threads->slot_count = count;

    for (uint32_t i = 0; i < threads->links.count; i++) {
        const Link *link = &threads->links.items[i];
        *slot_of(threads, link->value, link->stack, link->rule) = i + 1;
    }
    return VALIANT_OK;
}

Status threads_link(Threads *threads, uint32_t value, uint32_t stack, uint32_t rule,
                    uint32_t *number) {
    if (2 * threads->links.count >= threads->slot_count) TRY(grow(threads));
    uint32_t *slot = slot_of(threads, value, stack, rule);
    if (*slot == 0) {
        VECTOR_PUSH(threads->context, &threads->links, (Link){value, stack, rule, 0});
        *slot = (uint32_t)threads->links.count;
    }
    *number = *slot - 1;
    return VALIANT_OK;
}

/* A frame is older than all that stand on it, so one pass in order can copy the marked links. Each
 * leaves its new number in its `visit`. */
static Status copy_marked(Link *old, size_t count, Threads *threads) {
    for (size_t i = 0; i < count; i++) {
        if (!old[i].visit) continue;
        assert(old[i].stack == NONE || old[i].stack < i);
        uint32_t stack = old[i].stack == NONE ? NONE : old[old[i].stack].visit;
        TRY(threads_link(threads, old[i].value, stack, old[i].rule, &old[i].visit));
    }
    return VALIANT_OK;
}

Status threads_collect(Threads *threads, uint32_t *kept, size_t count) {
    Threads old = *threads;
    Link *links = old.links.items;
    *threads = (Threads){.context = old.context};
    for (size_t i = 0; i < old.links.count; i++) links[i].visit = false;
    for (size_t i = 0; i < count; i++)
        for (uint32_t at = kept[i]; at != NONE && !links[at].visit; at = links[at].stack)
            links[at].visit = true;

    Status status = copy_marked(links, old.links.count, threads);
    for (size_t i = 0; i < count; i++) kept[i] = links[kept[i]].visit;
    threads_free(&old);
    return status;
}

void threads_free(Threads *threads) {
    VECTOR_FREE(threads->context, &threads->links);
    memory_free(threads->context, threads->slots);
    *threads = (Threads){.context = threads->context};
}
