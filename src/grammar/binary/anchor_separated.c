/* For the recogniser: turns `x (s x)*` into the list L -> x | L s x, whose machine reads x once.
 * Otherwise x would be unfolded twice, and levels of operators would double at each level. */
#include "grammar/binary/anchor_draft.h"

#include <string.h>

/* The list that was made of a star, and how many symbols its x has. */
typedef struct {
    uint32_t symbol, length;
} Separated;

static Status join(Draft *draft, Body front, uint32_t symbol, Body back, Body *joined) {
    uint32_t *items = NULL;
    ARENA_NEW(&draft->arena, items, (size_t)front.count + 1 + back.count);
    if (front.count) memcpy(items, front.items, front.count * sizeof *items);
    items[front.count] = symbol;
    memcpy(items + front.count + 1, back.items, back.count * sizeof *items);
    *joined = (Body){items, front.count + 1 + back.count};
    return VALIANT_OK;
}

/* If `star` is H -> ε | H y, the body y with a reduction after it; else an empty one. */
static Body repeated_by(const Draft *draft, uint32_t star) {
    const DraftSymbol *symbol = &draft->symbols.items[star];
    if (symbol->body_count != 2) return (Body){0};
    bool empty_first = symbol->bodies[0].count == 1;
    Body step = symbol->bodies[empty_first];
    if (symbol->bodies[!empty_first].count != 1 || step.count < 3 || step.items[0] != star)
        return (Body){0};

    const DraftSymbol *group = &draft->symbols.items[step.items[1]];
    if (step.count == 3 && group->body_count == 1 && !is_conjunction(draft, step.items[1]))
        return group->bodies[0];
    return (Body){step.items + 1, step.count - 1};
}

/* How many of the last symbols of `repeated` also stand just before `place` in `body`. */
static uint32_t shared_length(Body body, uint32_t place, Body repeated) {
    uint32_t length = 0;
    while (length < place && length + 1 < repeated.count &&
           body.items[place - 1 - length] == repeated.items[repeated.count - 2 - length])
        length++;
    return length;
}

static Status add_list(Draft *draft, Body repeated, uint32_t length, uint32_t *list) {
    Body *bodies = NULL;
    ARENA_NEW(&draft->arena, bodies, 2);
    TRY(draft_add_symbol(draft, (Body){0}, list));
    bodies[0] = (Body){repeated.items + repeated.count - 1 - length, length + 1};
    TRY(join(draft, (Body){0}, *list, repeated, &bodies[1]));

    DraftSymbol *symbol = &draft->symbols.items[*list];
    symbol->bodies = bodies;
    symbol->body_count = 2;
    symbol->nullable = true;
    for (uint32_t i = 0; i < length; i++)
        symbol->nullable &= draft->symbols.items[bodies[0].items[i]].nullable;
    return VALIANT_OK;
}

/* Only the last star that fits is taken, so that no long body is copied many times. */
static Status rewrite_body(Draft *draft, Separated *lists, uint32_t parent, Body *body) {
    for (uint32_t place = body->count - 1; place-- > 1;) {
        uint32_t star = body->items[place];
        Body repeated = star == parent ? (Body){0} : repeated_by(draft, star);
        uint32_t length = shared_length(*body, place, repeated);
        if (length == 0 || (lists[star].length && lists[star].length != length)) continue;

        if (lists[star].length == 0) TRY(add_list(draft, repeated, length, &lists[star].symbol));
        lists[star].length = length;
        return join(draft, (Body){body->items, place - length}, lists[star].symbol,
                    (Body){body->items + place + 1, body->count - place - 1}, body);
    }
    return VALIANT_OK;
}

Status draft_join_separated(Draft *draft) {
    size_t count = draft->symbols.count;
    Separated *lists = NULL;
    ARENA_NEW(&draft->arena, lists, count);
    for (uint32_t s = 0; s < count; s++) {
        DraftSymbol symbol = draft->symbols.items[s];
        for (uint32_t b = 0; b < symbol.body_count && !is_conjunction(draft, s); b++)
            TRY(rewrite_body(draft, lists, s, &symbol.bodies[b]));
    }
    return VALIANT_OK;
}
