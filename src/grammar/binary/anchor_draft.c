#include "grammar/binary/anchor_draft.h"

#include "grammar/bnf/analysis.h"

#include <string.h>

const Production *body_conjunction(const Draft *draft, Body body) {
    uint32_t last = body.count ? body.items[body.count - 1] : 0;
    const Production *production =
        last & REDUCTION ? &draft->bnf->productions.items[last ^ REDUCTION] : NULL;
    return production && production->positives ? production : NULL;
}

bool is_conjunction(const Draft *draft, uint32_t symbol) {
    const DraftSymbol *own = &draft->symbols.items[symbol];
    return own->body_count && body_conjunction(draft, own->bodies[0]);
}

uint32_t body_corner(const Group *group, Body body) {
    if (!is_list(group) || group->shape == SHAPE_MACHINE || body.count < 2) return NONE;
    uint32_t place = group->shape == SHAPE_LEFT_LIST ? 0 : body.count - 2;
    return group->cycle_of[body.items[place]] == group->cycle_of[group->members[0]] ? place : NONE;
}

Status draft_add_symbol(Draft *draft, Body body, uint32_t *symbol) {
    if (draft->symbols.count >= NONE / 4) return out_of_indexes(draft->arena.context);
    DraftSymbol added = {.body_count = body.count > 0, .group = NONE};
    ARENA_NEW(&draft->arena, added.bodies, 1);
    added.bodies[0] = body;
    *symbol = (uint32_t)draft->symbols.count;
    VECTOR_PUSH(draft->arena.context, &draft->symbols, added);
    return VALIANT_OK;
}

Status draft_add_group(Draft *draft, uint32_t symbol, Shape shape) {
    Group group = {.shape = shape, .member_count = 1};
    group.members = arena_copy(&draft->arena, &symbol, 1, sizeof symbol);
    if (!group.members) return memory_failure(draft->arena.context);
    draft->symbols.items[symbol].group = (uint32_t)draft->groups.count;
    VECTOR_PUSH(draft->arena.context, &draft->groups, group);
    return VALIANT_OK;
}

static Status copy_symbol(Draft *draft, uint32_t s) {
    const Bnf *bnf = draft->bnf;
    const Digraph *own = &bnf->productions_of;
    DraftSymbol symbol = {.group = NONE, .nullable = bnf->symbols.items[s].nullable};
    ARENA_NEW(&draft->arena, symbol.bodies, own->first[s + 1] - own->first[s]);
    for (uint32_t at = own->first[s]; at < own->first[s + 1]; at++) {
        const Production *production = &bnf->productions.items[own->to[at]];
        if (!production_productive(bnf, production)) continue;
        uint32_t *items = NULL;
        ARENA_NEW(&draft->arena, items, production->length + 1);
        if (production->length)
            memcpy(items, production->symbols, production->length * sizeof *items);
        items[production->length] = own->to[at] | REDUCTION;
        symbol.bodies[symbol.body_count++] = (Body){items, production->length + 1};
    }
    VECTOR_PUSH(draft->arena.context, &draft->symbols, symbol);
    return VALIANT_OK;
}

Status draft_start(const Bnf *bnf, Draft *draft) {
    *draft = (Draft){.arena = {.context = bnf->arena.context}, .bnf = bnf};
    if (bnf->symbols.count >= NONE / 4) return out_of_indexes(draft->arena.context);
    VECTOR_RESERVE(draft->arena.context, &draft->symbols, bnf->symbols.count);
    for (uint32_t s = 0; s < bnf->symbols.count; s++) TRY(copy_symbol(draft, s));
    return VALIANT_OK;
}

void draft_free(Draft *draft) {
    Context *context = draft->arena.context;
    VECTOR_FREE(context, &draft->symbols);
    VECTOR_FREE(context, &draft->groups);
    VECTOR_FREE(context, &draft->arcs);
    arena_free(&draft->arena);
}
