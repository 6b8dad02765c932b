#include "query/forest/trees/frames.h"

/* Nests are kept from one fork to the next until there are this many. */
enum { KEPT_NESTS = 400 };

/* The events that are replayed between two checks for room. */
enum { REPLAY_RUN = 64 };

/* What an event does to the frames. */
typedef struct {
    bool enters; /* a child of the top frame */
    bool opens;  /* `frame`; if not, the frames that have no more children are closed */
    Frame frame;
} Effect;

static inline Effect effect_of(const Bnf *bnf, Event event) {
    EventKind kind = event_kind(event);
    if (kind == EVENT_UNWIND) return (Effect){true, true, {LIST_FRAME, 1}};
    if (!event_has_production(event)) return (Effect){.enters = kind == EVENT_LEAF};

    uint32_t production = event_production(event);
    uint32_t children = production_matched(&bnf->productions.items[production]);
    children -= kind == EVENT_DEFER;
    return (Effect){kind != EVENT_DEFER, children > 0, {production, children}};
}

static bool is_spent(Frame frame) { return frame.children == 0 && frame.production < ROOT_FRAME; }

/* Whether a frame may give way to its first child, which keeps left recursion from piling them up.
 * One that no comparison looks at may: in the usual order, any but a member of a list. */
static bool gives_way(const Frames *frames, Frame frame, Frame under) {
    if (!frames->leftmost) return under.production != LIST_FRAME;
    return is_turn(frames->bnf, &frames->bnf->productions.items[frame.production]);
}

/* ---- The walk's frames ---------------------------------------------------------------------- */

/* Gives the new top frame. There is room for one more. */
static inline WalkFrame *replay_event(const Frames *frames, Event event, WalkFrame *top,
                                      uint32_t *position) {
    if (event_is_silent(frames->bnf, event)) return top;
    if (event == EVENT_LEAF) --*position;
    if (event == EVENT_REWIND) *position = top->end;
    if (event == EVENT_BARRIER) top--;

    Effect effect = effect_of(frames->bnf, event);
    top->frame.children -= effect.enters;
    if (effect.opens) {
        if (!is_spent(top->frame) || !gives_way(frames, top->frame, top[-1].frame)) top++;
        *top = (WalkFrame){effect.frame, *position};
        return top;
    }
    while (is_spent(top->frame)) top--;
    return top;
}

/* Stops early once the frames are fewer than `fewest`. */
static Status replay(Frames *frames, const Event *events, size_t count, size_t fewest) {
    for (size_t ticks = 0; frames->replayed < count && frames->walk.count >= fewest;) {
        size_t run = count - frames->replayed < REPLAY_RUN ? count - frames->replayed : REPLAY_RUN;
        if (fewest > 0) run = 1;
        VECTOR_RESERVE(frames->context, &frames->walk, run);

        WalkFrame *top = &frames->walk.items[frames->walk.count - 1];
        uint32_t position = frames->position;
        for (size_t e = frames->replayed, end = e + run; e < end; e++)
            top = replay_event(frames, events[e], top, &position);

        frames->walk.count = (size_t)(top + 1 - frames->walk.items);
        frames->position = position;
        frames->replayed += run;
        TRY(context_tick(frames->context, "reading the chart", &ticks));
    }
    return VALIANT_OK;
}

Status frames_replay(Frames *frames, const Event *events, size_t count, Nest *nest) {
    assert(count >= frames->replayed);
    if (frames->walk.count == 0)
        VECTOR_PUSH(frames->context, &frames->walk, (WalkFrame){{ROOT_FRAME, 1}, frames->position});
    TRY(replay(frames, events, count, 0));
    if (frames->walk.count >= OF_WALK / 2) return out_of_indexes(frames->context);

    if (frames->nests.keys.count > KEPT_NESTS) items_clear(frames->context, &frames->nests);
    *nest = OF_WALK | (uint32_t)frames->walk.count;
    return VALIANT_OK;
}

Status frames_span(Frames *frames, const Event *events, size_t count, Nest nest, Item *span) {
    Frame top = frames->walk.items[frames->walk.count - 1].frame;
    if (nest == NONE && top.production < ROOT_FRAME) /* a frame around that child alone */
        VECTOR_PUSH(frames->context, &frames->walk,
                    (WalkFrame){{top.production, 1}, frames->position});

    size_t depth = nest == NONE ? frames->walk.count : nest ^ OF_WALK;
    uint32_t end = frames->walk.items[depth - 1].end;
    TRY(replay(frames, events, count, depth));
    *span = (Item){NONE, frames->position, end};
    return VALIANT_OK;
}

void frames_free(Frames *frames) {
    VECTOR_FREE(frames->context, &frames->walk);
    items_free(frames->context, &frames->nests);
}

/* ---- Nests ---------------------------------------------------------------------------------- */

static Status nest_push(Frames *frames, Frame frame, Nest *nest) {
    size_t depth = *nest ^ OF_WALK;
    if (depth < frames->walk.count &&
        frames->walk.items[depth].frame.production == frame.production &&
        frames->walk.items[depth].frame.children == frame.children) {
        ++*nest;
        return VALIANT_OK;
    }
    return items_add(frames->context, &frames->nests,
                     (Item){frame.production, frame.children, *nest}, nest);
}

static Frame nest_top(const Frames *frames, Nest nest) { return nest_pop(frames, &nest); }

Status nest_for_call(Frames *frames, uint32_t identity, Nest *nest) {
    *nest = identity; /* nothing looks under a root */
    return nest_push(frames, (Frame){ROOT_FRAME, 1}, nest);
}

Status nest_after(Frames *frames, Event event, Nest *nest) {
    if (event_is_silent(frames->bnf, event)) return VALIANT_OK;
    if (event == EVENT_BARRIER) nest_pop(frames, nest);

    Effect effect = effect_of(frames->bnf, event);
    Frame top = nest_pop(frames, nest);
    top.children -= effect.enters;
    if (!effect.opens) {
        while (is_spent(top)) top = nest_pop(frames, nest);
        return nest_push(frames, top, nest);
    }

    if (!is_spent(top) || !gives_way(frames, top, nest_top(frames, *nest)))
        TRY(nest_push(frames, top, nest));
    return nest_push(frames, effect.frame, nest);
}

Status nest_after_child(Frames *frames, const FormSymbol *child, Nest *nest) {
    if (child->taken == 0) return nest_after(frames, EVENT_LEAF, nest);
    for (uint32_t i = 0; i < child->outline_count; i++) {
        uint32_t production = child->outline[i];
        TRY(nest_after(frames,
                       production == NONE ? EVENT_LEAF : reduction_event(frames->bnf, production),
                       nest));
    }
    return VALIANT_OK;
}
