/* Decides which symbols are called rather than unfolded.
 *
 * A symbol is open if it can start or end with a list. Calls of an open symbol can overlap: one may
 * start at each item of a list, and all run on to its end. So recursion is cut, by preference, at
 * closed symbols such as `"{" ... "}"`. Failing that, the recursive part of a body is peeled out as
 * a symbol of its own: `array = ws "[" ...` becomes `array = ws core`, and the core is called.
 * Likewise, closed symbols are the first to be called when the form would grow too large. */
#include "grammar/binary/anchor_draft.h"

#include <string.h>

enum {
    MAX_PEELINGS = 16,    /* symbols opened up at the front of one body */
    MAX_PEELED_BODY = 64, /* longer bodies stay closed */
    MAX_HEIGHT = 100,     /* of unfoldings within unfoldings; anchor_unfold.c recurses this deep */
    MAX_CLOSED = 2048,    /* items in the unfolding of a closed symbol */
    OPEN_ALLOWANCE = 8,   /* an open symbol may have this many times the limit of a closed one */
    SIZE_BUDGET = 8192    /* for all items, beyond twice the grammar's own */
};

bool draft_unfolds(const Group *user, const Group *used) {
    if (used->shape == SHAPE_TOKEN || used->shape == SHAPE_CALLED || used->too_large) return false;
    /* A list that has to call itself can still be anchored where it is used from outside. */
    return !used->cut || (is_list(used) && used->recursion != user->recursion);
}

/* The symbols that a group uses, other than to go round its own list. */
typedef struct {
    const Draft *draft;
    const Group *group;
    uint32_t member, body, place; /* `place` is just past the symbol last given */
} Uses;

static bool next_use(Uses *uses, uint32_t *symbol) {
    for (; uses->member < uses->group->member_count; uses->member++, uses->body = 0) {
        const DraftSymbol *member = &uses->draft->symbols.items[uses->group->members[uses->member]];
        for (; uses->body < member->body_count; uses->body++, uses->place = 0) {
            Body body = member->bodies[uses->body];
            while (uses->place < body.count) {
                *symbol = body.items[uses->place++];
                if (!(*symbol & REDUCTION) && uses->place - 1 != body_corner(uses->group, body))
                    return true;
            }
        }
    }
    return false;
}

/* The graph of groups, by all uses or by unfoldings alone, and its components. */
static Status link_groups(Draft *draft, bool all_uses, Components *components) {
    draft->arcs.count = 0;
    for (uint32_t g = 0, used; g < draft->groups.count; g++) {
        Uses uses = {.draft = draft, .group = &draft->groups.items[g]};
        while (next_use(&uses, &used))
            if (all_uses || draft_unfolds(uses.group, group_of(draft, used)))
                VECTOR_PUSH(draft->arena.context, &draft->arcs,
                            (Arc){g, draft->symbols.items[used].group});
    }
    Digraph graph;
    TRY(context_poll(draft->arena.context, PREPARING, -1));
    TRY(digraph_build(&draft->arena, draft->groups.count, &draft->arcs, &graph));
    return digraph_components(&draft->arena, &graph, components);
}

/* ---- Cutting recursion ---------------------------------------------------------------------- */

/* A group that would be unfolded for ever, and the cycles that show it. */
typedef struct {
    Draft *draft;
    uint32_t group;
    const Components *cycles;
} Endless;

static bool leads_back(const Endless *endless, uint32_t item) {
    if (item & REDUCTION) return false;
    uint32_t group = endless->draft->symbols.items[item].group;
    return endless->cycles->of[group] == endless->cycles->of[endless->group];
}

/* Whether the group comes round again after something else of its own. */
static bool encloses(const Endless *endless) {
    Uses uses = {.draft = endless->draft, .group = &endless->draft->groups.items[endless->group]};
    for (uint32_t used; next_use(&uses, &used);)
        if (uses.place > 1 && leads_back(endless, used)) return true;
    return false;
}

static bool is_open(const Draft *draft, const Group *group) {
    const DraftSymbol *symbol = &draft->symbols.items[group->members[0]];
    return is_list(group) || symbol->fronted || symbol->tailed;
}

static Status cut_if_closed(const Endless *endless) {
    Group *group = &endless->draft->groups.items[endless->group];
    if (!is_open(endless->draft, group)) group->cut = encloses(endless);
    return VALIANT_OK;
}

static Status cut_unless_fronted(const Endless *endless) {
    Group *group = &endless->draft->groups.items[endless->group];
    if (!is_list(group) && !endless->draft->symbols.items[group->members[0]].fronted)
        group->cut = encloses(endless);
    return VALIANT_OK;
}

static Status cut_unless_list(const Endless *endless) {
    Group *group = &endless->draft->groups.items[endless->group];
    if (!is_list(group)) group->cut = encloses(endless);
    return VALIANT_OK;
}

static Status cut_anyway(const Endless *endless) {
    endless->draft->groups.items[endless->group].cut = true;
    return VALIANT_OK;
}

/* `body` with the item at `place` replaced by the items of `inner`. */
static Status substitute(Draft *draft, Body *body, uint32_t place, Body inner) {
    uint32_t *items = NULL;
    uint32_t after = body->count - place - 1;
    ARENA_NEW(&draft->arena, items, place + inner.count + after);
    memcpy(items, body->items, place * sizeof *items);
    memcpy(items + place, inner.items, inner.count * sizeof *items);
    memcpy(items + place + inner.count, body->items + place + 1, after * sizeof *items);
    *body = (Body){items, place + inner.count + after};
    return VALIANT_OK;
}

/* Opens up the front of `body` until its lists stand alone there, and counts them into *lead. */
static Status expose_lead(const Endless *endless, Body *body, uint32_t *lead) {
    Draft *draft = endless->draft;
    unsigned peelings = 0;
    for (*lead = 0; *lead < body->count;) {
        uint32_t item = body->items[*lead];
        const DraftSymbol *symbol = item & REDUCTION ? NULL : &draft->symbols.items[item];
        if (symbol && (!symbol->fronted || leads_back(endless, item))) break;
        if (symbol && !is_list(group_of(draft, item)) && symbol->body_count == 1 &&
            symbol->bodies[0].count <= MAX_PEELED_BODY && peelings++ < MAX_PEELINGS)
            TRY(substitute(draft, body, *lead, symbol->bodies[0]));
        else
            ++*lead;
    }
    return VALIANT_OK;
}

static Status peel_body(const Endless *endless, Body *body) {
    Draft *draft = endless->draft;
    Body opened = *body;
    uint32_t lead = 0;
    uint32_t recurs = 0;
    while (recurs < body->count && !leads_back(endless, body->items[recurs])) recurs++;
    if (recurs == body->count) return VALIANT_OK;
    TRY(expose_lead(endless, &opened, &lead));
    if (draft->symbols.items[opened.items[lead]].fronted) return VALIANT_OK;
    if (lead == 0 && (recurs == 0 || leads_back(endless, body->items[body->count - 2])))
        return VALIANT_OK; /* the recursion is not nested in this body */

    uint32_t core = NONE;
    TRY(draft_add_symbol(draft, (Body){opened.items + lead, opened.count - lead}, &core));
    TRY(draft_add_group(draft, core, SHAPE_CALLED));
    *body = (Body){opened.items, lead + 1};
    return substitute(draft, body, lead, (Body){&core, 1});
}

static Status peel(const Endless *endless) {
    Draft *draft = endless->draft;
    const Group *group = &draft->groups.items[endless->group];
    if (is_list(group)) return VALIANT_OK;
    DraftSymbol symbol = draft->symbols.items[group->members[0]];
    for (uint32_t b = 0; b < symbol.body_count; b++) TRY(peel_body(endless, &symbol.bodies[b]));
    return VALIANT_OK;
}

typedef Status Remedy(const Endless *endless);

/* Applies `remedy` to each endless group, and tells whether there was any. */
static Status treat_endless(Draft *draft, Remedy *remedy, bool *any) {
    Components cycles;
    size_t count = draft->groups.count;
    TRY(link_groups(draft, false, &cycles));
    *any = false;
    for (uint32_t g = 0; g < count; g++) {
        if (!cycles.cyclic[cycles.of[g]]) continue;
        *any = true;
        TRY(remedy(&(Endless){draft, g, &cycles}));
    }
    return VALIANT_OK;
}

/* ---- Keeping the form small ----------------------------------------------------------------- */

typedef struct {
    size_t size; /* the items that unfolding it writes */
    unsigned height;
} Cost;

static Cost measure(const Draft *draft, const Cost *costs, const Group *group) {
    Cost cost = {.size = group->member_count, .height = 1};
    Uses uses = {.draft = draft, .group = group};
    for (uint32_t used; next_use(&uses, &used); cost.size++) {
        if (!draft_unfolds(group, group_of(draft, used))) continue;
        Cost inner = costs[draft->symbols.items[used].group];
        cost.size += inner.size;
        if (inner.height >= cost.height) cost.height = inner.height + 1;
    }
    return cost;
}

/* The items of the whole form: each called symbol that the start reaches is written out once. */
static Status total_size(Draft *draft, const Cost *costs, size_t *total) {
    uint32_t *stack = NULL;
    uint32_t depth = 0;
    bool *reached = NULL, *called = NULL;
    ARENA_NEW(&draft->arena, stack, draft->groups.count);
    ARENA_NEW(&draft->arena, reached, draft->groups.count);
    ARENA_NEW(&draft->arena, called, draft->symbols.count);
    stack[depth++] = draft->symbols.items[draft->bnf->start].group;
    reached[stack[0]] = true;
    *total = costs[stack[0]].size;
    while (depth) {
        Uses uses = {.draft = draft, .group = &draft->groups.items[stack[--depth]]};
        for (uint32_t used; next_use(&uses, &used);) {
            uint32_t group = draft->symbols.items[used].group;
            if (!called[used] && !draft_unfolds(uses.group, group_of(draft, used))) {
                called[used] = true;
                *total += costs[group].size;
            }
            if (!reached[group]) stack[depth++] = group;
            reached[group] = true;
        }
    }
    return VALIANT_OK;
}

/* A long cycle of symbols that are all called would be written out once for each of them. */
static Status dissolve_called_lists(Draft *draft) {
    for (uint32_t s = 0; s < draft->symbols.count; s++) {
        const Group *group = group_of(draft, s);
        if (is_list(group) && group->member_count > 1 && (group->too_large || group->cut))
            TRY(draft_add_group(draft, s, SHAPE_CALLED));
    }
    return VALIANT_OK;
}

/* How many items the unfolding of a group may have. */
static size_t allowance_of(const Draft *draft, const Group *group, size_t limit) {
    if (is_open(draft, group)) return limit * OPEN_ALLOWANCE;
    return limit < MAX_CLOSED ? limit : MAX_CLOSED;
}

/* The places where a group is written out or called, and how deep the deepest of them lies. */
typedef struct {
    size_t count;
    unsigned depth;
} Places;

/* A group that would be called from just one place costs nothing to unfold, however large it is.
 * Users come before what they unfold, in the reverse of `order`. */
static Status unfold_sole_calls(Draft *draft, const Components *order, const Cost *costs) {
    Places *places = NULL;
    ARENA_NEW(&draft->arena, places, draft->groups.count);
    places[draft->symbols.items[draft->bnf->start].group].count = 1;
    for (size_t at = draft->groups.count; at-- > 0;) {
        uint32_t g = order->members.to[at];
        Group *group = &draft->groups.items[g];
        Places own = places[g];
        if (own.count == 1 && !group->cut && own.depth + costs[g].height < MAX_HEIGHT)
            group->too_large = false;

        /* A box is written once. A list that is cut may be unfolded elsewhere as well. */
        if (group->shape == SHAPE_CALLED || (group->cut && (group->too_large || !is_list(group))))
            own = (Places){1, 0};
        else if (group->too_large)
            own = (Places){own.count > 0, 0};
        else
            own.count += group->cut;

        Uses uses = {.draft = draft, .group = group};
        for (uint32_t used; own.count && next_use(&uses, &used);) {
            Places *inner = &places[draft->symbols.items[used].group];
            inner->count = inner->count + own.count > 1 ? 2 : 1;
            if (inner->depth <= own.depth) inner->depth = own.depth + 1;
        }
    }
    return VALIANT_OK;
}

static Status fit_budget(Draft *draft) {
    size_t budget = SIZE_BUDGET;
    size_t total = SIZE_MAX;
    for (size_t p = 0; p < draft->bnf->productions.count; p++)
        budget += 2 * ((size_t)draft->bnf->productions.items[p].length + 1);
    Components order;
    Cost *costs = NULL;
    TRY(link_groups(draft, false, &order));
    ARENA_NEW(&draft->arena, costs, draft->groups.count);

    for (size_t limit = budget / OPEN_ALLOWANCE; total > budget; limit /= 2) {
        for (size_t at = 0; at < draft->groups.count; at++) {
            Group *group = &draft->groups.items[order.members.to[at]];
            Cost cost = costs[order.members.to[at]] = measure(draft, costs, group);
            group->too_large =
                cost.height >= MAX_HEIGHT || cost.size > allowance_of(draft, group, limit);
        }
        TRY(total_size(draft, costs, &total));
        if (limit == 0) break;
    }
    return total > budget ? dissolve_called_lists(draft) : unfold_sole_calls(draft, &order, costs);
}

Status draft_choose_calls(Draft *draft) {
    Components recursions;
    TRY(link_groups(draft, true, &recursions));
    bool endless = false;
    for (size_t g = 0; g < draft->groups.count; g++) {
        draft->groups.items[g].recursion = recursions.of[g];
        endless |= recursions.cyclic[recursions.of[g]];
    }

    Remedy *const remedies[] = {cut_if_closed, peel, cut_unless_fronted, cut_unless_list,
                                cut_anyway};
    for (size_t r = 0; endless && r < COUNT_OF(remedies); r++)
        TRY(treat_endless(draft, remedies[r], &endless));
    return fit_budget(draft);
}
