/* Taking a tangle's best path. The ambiguity note needs the second tree too, which leaves the first
 * at its last fork. That is the second way of some point on the path: the one whose difference
 * comes latest in the order of trees. */
#include "query/forest/trees/tangle.h"

#include <stdlib.h>

/* ---- The walk's slots ----------------------------------------------------------------------- */

static void enter_top_slot(Tangle *tangle) {
    Slot *top = &tangle->slots.items[tangle->slots.count - 1];
    if (!top->first) *top = (Slot){tangle->position, (uint32_t)tangle->replayed, false};
}

static void leave_top_slot(Tangle *tangle) {
    if (--tangle->slots.count < tangle->fork_slots) {
        tangle->derivation->last_fork.item.start = tangle->position;
        tangle->fork_slots = 0;
    }
    if (tangle->slots.count > 0) enter_top_slot(tangle);
}

static Status add_slots(Tangle *tangle, uint32_t count, bool first) {
    VECTOR_RESERVE(tangle_context(tangle), &tangle->slots, count);
    for (uint32_t s = 0; s < count; s++)
        tangle->slots.items[tangle->slots.count++] = (Slot){.first = first && s == 0};
    enter_top_slot(tangle);
    return VALIANT_OK;
}

/* A production's first child takes over its slot. A right-recursive list keeps its slot, and the
 * productions of the list come and go above that. */
static Status replay_event(Tangle *tangle, Event event) {
    EventKind kind = event_kind(event);
    if (kind == EVENT_DEFER) return add_slots(tangle, slots_of(tangle, event) - 1, true);

    uint32_t slots = slots_of(tangle, event);
    if (slots > 0) {
        tangle->slots.items[tangle->slots.count - 1].first = true;
        return slots > 1 ? add_slots(tangle, slots - 1, false) : VALIANT_OK;
    }
    tangle->position -= kind == EVENT_LEAF;
    leave_top_slot(tangle);
    return VALIANT_OK;
}

Status tangle_replay(Tangle *tangle, size_t count) {
    assert(count >= tangle->replayed);
    if (tangle->replayed == 0 && tangle->slots.count == 0) {
        tangle->position = tangle->stepper->parse.root.end;
        TRY(add_slots(tangle, 1, false));
    }
    TRY(stepper_spend(tangle->stepper, count - tangle->replayed));
    while (tangle->replayed < count)
        TRY(replay_event(tangle, tangle->derivation->events.items[tangle->replayed++]));
    return VALIANT_OK;
}

Status tangle_finish(Tangle *tangle) {
    while (tangle->fork_slots > 0) TRY(tangle_replay(tangle, tangle->replayed + 1));
    return VALIANT_OK;
}

/* ---- The path ------------------------------------------------------------------------------- */

static Status note_offshoot(Tangle *tangle, uint32_t point) {
    const Point *fork = &tangle->points.items[point];
    Offshoot offshoot = {.point = point, .leaves_at = tangle->derivation->events.count};
    TRY(tangle_compare(tangle, point, (uint32_t[]){fork->best, fork->second},
                       &offshoot.difference));
    VECTOR_PUSH(tangle_context(tangle), &tangle->offshoots, offshoot);
    return VALIANT_OK;
}

/* Adds the events of a way, and of the best ways after it. */
static Status follow(Tangle *tangle, uint32_t point, bool second, Events *events) {
    bool main_path = !second;
    for (; point != tangle->meeting; second = false) {
        const Point *at = &tangle->points.items[point];
        if (main_path && at->second != NONE) TRY(note_offshoot(tangle, point));
        Way way = tangle->ways.items[second ? at->second : at->best];
        if (way.event != EVENT_NONE) VECTOR_PUSH(tangle_context(tangle), events, way.event);
        point = way.to;
    }
    return VALIANT_OK;
}

static size_t differs_at(const Offshoot *offshoot) {
    return offshoot->leaves_at + offshoot->difference.events;
}

static int by_difference(const void *x, const void *y) {
    return (differs_at(x) > differs_at(y)) - (differs_at(x) < differs_at(y));
}

/* Grows with the order in which `derive` meets forks. The slots are as the offshoot finds them. */
static uint64_t moment_of(const Tangle *tangle, const Offshoot *offshoot) {
    if (offshoot->difference.by_production) return 2 * (uint64_t)tangle->replayed + 2;
    const Slot *slot = &tangle->slots.items[tangle->slots.count - 1 - offshoot->difference.depth];
    return 2 * (uint64_t)slot->entered_at + 1;
}

/* A slot's start is a cut of the production that the slot before it belongs to. */
static void place_fork(Tangle *tangle, Difference difference) {
    size_t slot = tangle->slots.count - 1 - difference.depth;
    uint32_t end = difference.by_production ? tangle->position : tangle->slots.items[slot].end;
    if (!difference.by_production) {
        assert(slot > 0);
        for (slot--; !tangle->slots.items[slot].first;) slot--;
    }
    tangle->derivation->last_fork.item = (Item){NONE, 0, end};
    tangle->fork_slots = slot + 1;
}

/* NULL if an earlier tangle has the last fork. */
static Status find_last_fork(Tangle *tangle, const Offshoot **last) {
    bool tied = false;
    *last = NULL;
    for (size_t o = 0; o < tangle->offshoots.count; o++) {
        const Offshoot *offshoot = &tangle->offshoots.items[o];
        TRY(tangle_replay(tangle, differs_at(offshoot)));
        uint64_t moment = moment_of(tangle, offshoot);
        if (moment < tangle->fork_moment) continue;
        if (moment == tangle->fork_moment && *last) {
            tied |= offshoot->difference.loser == (*last)->difference.loser;
            if (offshoot->difference.loser >= (*last)->difference.loser) continue;
        }
        tied = false;
        *last = offshoot;
        tangle->fork_moment = moment;
        place_fork(tangle, offshoot->difference);
    }
    tangle->declined |= tied;
    return VALIANT_OK;
}

Status tangle_take_path(Tangle *tangle) {
    Derivation *derivation = tangle->derivation;
    tangle->offshoots.count = 0;
    TRY(follow(tangle, 0, false, &derivation->events));
    if (tangle->declined) return VALIANT_OK;

    const Offshoot *last = NULL;
    qsort(tangle->offshoots.items, tangle->offshoots.count, sizeof(Offshoot), by_difference);
    TRY(find_last_fork(tangle, &last));
    if (!last) return VALIANT_OK;

    Fork *fork = &derivation->last_fork;
    derivation->ambiguous = true;
    fork->at = last->leaves_at;
    fork->replaced = derivation->events.count - last->leaves_at;
    fork->instead.count = 0;
    return follow(tangle, last->point, true, &fork->instead);
}
