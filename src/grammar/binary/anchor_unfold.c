#include "grammar/binary/anchor_unfold.h"

#include <string.h>

enum { ENTRY = 0, EXIT = 1 };

static const Action no_action = {NONE, MARK_NONE, NONE};

Action action_of(const Unfolder *unfolder, uint32_t label) {
    Action action = no_action;
    size_t symbol_count = unfolder->draft->symbols.count;
    if (label < symbol_count)
        action.symbol = label;
    else if (label != SILENT)
        memcpy(&action, unfolder->actions.keys.items[label - symbol_count].text, sizeof action);
    return action;
}

/* All that has been matched so far: a state, and a move from it that has no target yet. */
typedef struct {
    uint32_t state;
    Action action;
} Cursor;

static Cursor at_state(uint32_t state) { return (Cursor){state, no_action}; }

static Status conclude(Unfolder *unfolder, Cursor cursor, uint32_t target) {
    uint32_t label = cursor.action.symbol;
    if (cursor.action.mark != MARK_NONE) {
        TRY(intern(&unfolder->actions, &cursor.action, sizeof cursor.action, &label));
        if (label >= NONE / 2) return out_of_indexes(unfolder->builder.context);
        label += (uint32_t)unfolder->draft->symbols.count;
    }
    return machine_add_move(&unfolder->builder, cursor.state, label, target);
}

/* Ends the pending move, if there is one, at a new state. */
static Status settle(Unfolder *unfolder, Cursor *cursor) {
    if (cursor->action.symbol == NONE && cursor->action.mark == MARK_NONE) return VALIANT_OK;
    uint32_t state = NONE;
    TRY(machine_add_states(&unfolder->builder, 1, &state));
    TRY(conclude(unfolder, *cursor, state));
    *cursor = at_state(state);
    return VALIANT_OK;
}

static Status append_mark(Unfolder *unfolder, Cursor *cursor, Mark mark, uint32_t production) {
    if (!unfolder->marked) return VALIANT_OK;
    if (cursor->action.mark != MARK_NONE) TRY(settle(unfolder, cursor));
    cursor->action.mark = mark;
    cursor->action.production = production;
    return VALIANT_OK;
}

static Status unfold(Unfolder *unfolder, Cursor *cursor, uint32_t symbol, uint32_t out);

static Status append_item(Unfolder *unfolder, const Group *user, Cursor *cursor, uint32_t item) {
    if (item & REDUCTION) return append_mark(unfolder, cursor, MARK_REDUCE, item ^ REDUCTION);
    if (draft_unfolds(user, group_of(unfolder->draft, item)))
        return unfold(unfolder, cursor, item, NONE);
    TRY(settle(unfolder, cursor));
    cursor->action.symbol = item;
    return VALIANT_OK;
}

static Status append_items(Unfolder *unfolder, const Group *user, Cursor *cursor, Body body) {
    for (uint32_t i = 0; i < body.count; i++)
        TRY(append_item(unfolder, user, cursor, body.items[i]));
    return VALIANT_OK;
}

/* A group being unfolded between two states. Member m of a list has the state `first + m`. */
typedef struct {
    const Group *group;
    uint32_t in, first, out;
} Unfolding;

static uint32_t state_of(const Unfolding *unfolding, uint32_t member) {
    return unfolding->first + unfolding->group->rank[member];
}

/* In a left-recursive list, a member's state means that the member has just ended:
 * Y -> Z x moves from Z to Y by x, and Y -> b from `in` to Y by b.
 * In a right-recursive list, it means that the member is about to start:
 * Y -> x Z moves from Y to Z by x, and Y -> b from Y to `out` by b. */
static Status unfold_body(Unfolder *unfolder, const Unfolding *unfolding, uint32_t member,
                          Body body) {
    const Group *group = unfolding->group;
    uint32_t corner = body_corner(group, body);
    uint32_t from = group->shape == SHAPE_RIGHT_LIST ? state_of(unfolding, member) : unfolding->in;
    uint32_t to = group->shape == SHAPE_LEFT_LIST ? state_of(unfolding, member) : unfolding->out;
    uint32_t deferred = NONE;
    if (corner != NONE && group->shape == SHAPE_LEFT_LIST) {
        from = state_of(unfolding, body.items[corner]);
        body = (Body){body.items + 1, body.count - 1};
    } else if (corner != NONE) {
        to = state_of(unfolding, body.items[corner]);
        deferred = body.items[corner + 1] ^ REDUCTION;
        body.count = corner;
    }

    Cursor cursor = at_state(from);
    TRY(append_items(unfolder, group, &cursor, body));
    if (deferred != NONE) TRY(append_mark(unfolder, &cursor, MARK_DEFER, deferred));
    return conclude(unfolder, cursor, to);
}

static Status unfold_bodies(Unfolder *unfolder, const Unfolding *unfolding) {
    for (uint32_t m = 0; m < unfolding->group->member_count; m++) {
        uint32_t member = unfolding->group->members[m];
        const DraftSymbol *symbol = &unfolder->draft->symbols.items[member];
        for (uint32_t b = 0; b < symbol->body_count; b++)
            TRY(unfold_body(unfolder, unfolding, member, symbol->bodies[b]));
    }
    return VALIANT_OK;
}

static Status unfold_list(Unfolder *unfolder, Cursor *cursor, uint32_t symbol) {
    const Group *group = group_of(unfolder->draft, symbol);
    TRY(settle(unfolder, cursor));
    Unfolding unfolding = {group, cursor->state, NONE, NONE};
    TRY(machine_add_states(&unfolder->builder, group->member_count, &unfolding.first));

    if (group->shape == SHAPE_LEFT_LIST) {
        *cursor = at_state(state_of(&unfolding, symbol));
    } else {
        TRY(append_mark(unfolder, cursor, MARK_BARRIER, NONE));
        TRY(conclude(unfolder, *cursor, state_of(&unfolding, symbol)));
        TRY(machine_add_states(&unfolder->builder, 1, &unfolding.out));
        *cursor = at_state(unfolding.out);
        TRY(append_mark(unfolder, cursor, MARK_UNWIND, NONE));
    }
    return unfold_bodies(unfolder, &unfolding);
}

static Status unfold_machine(Unfolder *unfolder, Cursor *cursor, uint32_t symbol) {
    assert(!unfolder->marked);
    const Group *group = group_of(unfolder->draft, symbol);
    Machine machine = unfolder->draft->symbols.items[symbol].machine;
    uint32_t first = NONE;
    TRY(machine_add_states(&unfolder->builder, machine.state_count + 1, &first));
    TRY(conclude(unfolder, *cursor, first));
    *cursor = at_state(first + machine.state_count);

    for (uint32_t m = 0; m < machine.move_count; m++) {
        Move move = machine.moves[m];
        Cursor inner = at_state(first + move.from);
        if (reads_symbol(move)) TRY(append_item(unfolder, group, &inner, move.label));
        TRY(conclude(unfolder, inner, move.label == ACCEPT ? cursor->state : first + move.to));
    }
    return VALIANT_OK;
}

static Status unfold_choice(Unfolder *unfolder, Cursor *cursor, const Group *group, uint32_t out) {
    TRY(settle(unfolder, cursor));
    if (out == NONE) TRY(machine_add_states(&unfolder->builder, 1, &out));
    Unfolding unfolding = {group, cursor->state, NONE, out};
    *cursor = at_state(out);
    return unfold_bodies(unfolder, &unfolding);
}

/* Appends all that `symbol` derives, and ends it at `out` unless that is NONE. */
static Status unfold(Unfolder *unfolder, Cursor *cursor, uint32_t symbol, uint32_t out) {
    const Group *group = group_of(unfolder->draft, symbol);
    const DraftSymbol *own = &unfolder->draft->symbols.items[symbol];
    if (group->shape == SHAPE_MACHINE)
        TRY(unfold_machine(unfolder, cursor, symbol));
    else if (is_list(group))
        TRY(unfold_list(unfolder, cursor, symbol));
    else if (own->body_count == 1)
        TRY(append_items(unfolder, group, cursor, own->bodies[0]));
    else
        return unfold_choice(unfolder, cursor, group, out);
    return out == NONE ? VALIANT_OK : conclude(unfolder, *cursor, out);
}

Status unfold_symbol(Unfolder *unfolder, uint32_t symbol) {
    Cursor cursor = at_state(ENTRY);
    machine_begin(&unfolder->builder, EXIT + 1);
    TRY(unfold(unfolder, &cursor, symbol, EXIT));
    return machine_add_move(&unfolder->builder, EXIT, ACCEPT, ENTRY);
}
