#include "lexer/automaton/threads.h"

#include <string.h>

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

static void fill_slots(Threads *threads) {
    for (uint32_t i = 0; i < threads->links.count; i++) {
        const Link *link = &threads->links.items[i];
        *slot_of(threads, link->value, link->stack, link->rule) = i + 1;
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
    fill_slots(threads);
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

/* Leaves in each link's `visit` its new number, or NONE if it is not kept. */
static void renumber(Threads *threads, const uint32_t *kept, size_t count) {
    Link *links = threads->links.items;
    for (size_t i = 0; i < threads->links.count; i++) links[i].visit = NONE;
    for (size_t i = 0; i < count; i++)
        for (uint32_t at = kept[i]; at != NONE && links[at].visit == NONE; at = links[at].stack)
            links[at].visit = 0;

    uint32_t number = 0;
    for (size_t i = 0; i < threads->links.count; i++) {
        if (links[i].visit == NONE) continue;
        assert(links[i].stack == NONE || links[i].stack < i);
        links[i].visit = number++;
        if (links[i].stack != NONE) links[i].stack = links[links[i].stack].visit;
    }
}

void threads_collect(Threads *threads, uint32_t *kept, size_t count) {
    Link *links = threads->links.items;
    size_t old_count = threads->links.count;
    if (old_count == 0) return;
    renumber(threads, kept, count);
    for (size_t i = 0; i < count; i++) kept[i] = links[kept[i]].visit;

    threads->links.count = 0;
    for (size_t i = 0; i < old_count; i++)
        if (links[i].visit != NONE)
            links[threads->links.count++] =
                (Link){links[i].value, links[i].stack, links[i].rule, 0};

    while (threads->slot_count > MIN_SLOTS && threads->slot_count / 8 > old_count)
        threads->slot_count /= 2;
    memset(threads->slots, 0, threads->slot_count * sizeof *threads->slots);
    fill_slots(threads);
}

void threads_free(Threads *threads) {
    VECTOR_FREE(threads->context, &threads->links);
    memory_free(threads->context, threads->slots);
    *threads = (Threads){.context = threads->context};
}
