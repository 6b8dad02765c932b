/* The productions that are open at a point of a walk, which reads the input from right to left.
 *
 * The order of trees looks at a node before its children, but a form's marks come after them. So
 * two derivations of a state can only be compared once the productions around it are known. */
#ifndef VALIANT_QUERY_FOREST_TREES_FRAMES_H
#define VALIANT_QUERY_FOREST_TREES_FRAMES_H

#include "query/forest/items.h"
#include "query/forest/rule_index.h"

/* In place of a production: the walk's root, and a right-recursive list. */
#define ROOT_FRAME (NONE - 1)
#define LIST_FRAME NONE

typedef struct {
    uint32_t production;
    uint32_t children; /* those that the walk has yet to enter: values on the stack of form.h */
} Frame;

typedef struct {
    Frame frame;
    uint32_t end;
} WalkFrame;

/* A stack of frames, as a number that equal stacks share. With OF_WALK set, it is that many of the
 * walk's own. */
typedef uint32_t Nest;
#define OF_WALK 0x80000000U

/* The caller sets the first group of fields, and zeroes the rest. */
typedef struct {
    Context *context;
    const Bnf *bnf;
    bool leftmost;     /* trees are in ANTLR's order */
    uint32_t position; /* at first, the end of the walk's root */

    VECTOR(WalkFrame) walk; /* after its first `replayed` events, like `position` */
    size_t replayed;
    ItemTable nests; /* a production, its children, and the nest under it */
} Frames;

/* Brings the walk's frames up to its first `count` events, and gives them as a nest. All earlier
 * nests are void. */
Status frames_replay(Frames *frames, const Event *events, size_t count, Nest *nest);
/* The span of the walk's frame that is on top of `nest`, or if that is NONE, of the child that is
 * entered next. It may give a wider one. No replay can follow this. */
Status frames_span(Frames *frames, const Event *events, size_t count, Nest nest, Item *span);
void frames_free(Frames *frames);

/* A nest with nothing but a root. Each `identity` below OF_WALK has its own. */
Status nest_for_call(Frames *frames, uint32_t identity, Nest *nest);
Status nest_after(Frames *frames, Event event, Nest *nest);
/* Moves over a token or a call, without deriving it. */
Status nest_after_child(Frames *frames, const FormSymbol *child, Nest *nest);

/* Takes off the top frame. */
static inline Frame nest_pop(const Frames *frames, Nest *nest) {
    if (*nest & OF_WALK) return frames->walk.items[--*nest ^ OF_WALK].frame;
    Item key = frames->nests.keys.items[*nest];
    *nest = key.end;
    return (Frame){key.symbol, key.start};
}

/* Whether an event leaves the tree as it is. Precedence's steps between copies do. */
static inline bool event_is_silent(const Bnf *bnf, Event event) {
    return event == EVENT_NONE || (bnf->origins && event_has_production(event) &&
                                   bnf->productions.items[event_production(event)].passes);
}

#endif
