#include "grammar/binary/anchor_systems.h"

/* The left edge of a body is before `left_end`, and its right edge from `right_start` on. */
typedef struct {
    uint32_t length, left_end, right_start;
} Edges;

static Edges edges_of(const Eliminator *eliminator, Body body) {
    Edges edges = {body.count - 1, 1, body.count - 1};
    while (edges.left_end < edges.length && is_nullable(eliminator, body.items[edges.left_end - 1]))
        edges.left_end++;
    while (edges.right_start > 0 && is_nullable(eliminator, body.items[--edges.right_start])) {
    }
    return edges;
}

static bool is_at_edge(Edges edges, uint32_t place) {
    return place < edges.left_end || place >= edges.right_start;
}

Status find_systems(Eliminator *eliminator) {
    Draft *draft = eliminator->draft;
    draft->arcs.count = 0;
    for (uint32_t s = 0; s < eliminator->symbol_count; s++) {
        const DraftSymbol *symbol = &draft->symbols.items[s];
        for (uint32_t b = 0; b < symbol->body_count && !is_conjunction(draft, s); b++) {
            Body body = symbol->bodies[b];
            Edges edges = edges_of(eliminator, body);
            for (uint32_t i = 0; i < edges.length; i++) {
                eliminator->unknowns[body.items[i]].uses++;
                if (is_at_edge(edges, i))
                    VECTOR_PUSH(draft->arena.context, &draft->arcs, (Arc){s, body.items[i]});
            }
        }
    }
    TRY(digraph_build(&draft->arena, eliminator->symbol_count, &draft->arcs, &eliminator->edges));
    return digraph_components(&draft->arena, &eliminator->edges, &eliminator->systems);
}

static void survey_ends(const Eliminator *eliminator, uint32_t s, Body body, Survey *survey) {
    uint32_t first = body.items[0];
    uint32_t last = body.items[body.count - 2];
    if (first == s && last == s)
        survey->own_infixes++;
    else if (is_member(eliminator, first) && is_member(eliminator, last))
        survey->other_infixes++;
}

void survey_symbol(const Eliminator *eliminator, uint32_t s, Survey *survey) {
    const DraftSymbol *symbol = &eliminator->draft->symbols.items[s];
    for (uint32_t b = 0; b < symbol->body_count; b++) {
        Body body = symbol->bodies[b];
        Edges edges = edges_of(eliminator, body);
        survey->items += body.count;
        if (edges.length > 1) survey_ends(eliminator, s, body, survey);
        for (uint32_t i = 0; i < edges.length; i++) {
            if (!is_member(eliminator, body.items[i])) continue;
            survey->not_first |= i > 0 && is_at_edge(edges, i);
            survey->not_last |= i + 1 < edges.length;
        }
    }
}

void order_members(Eliminator *eliminator, const uint32_t *members, uint32_t count) {
    Unknown *unknowns = eliminator->unknowns;
    const Digraph *edges = &eliminator->edges;
    uint32_t head = members[0];
    for (uint32_t i = 1; i < count; i++)
        if (unknowns[members[i]].uses >= unknowns[head].uses) head = members[i];

    uint32_t depth = 0;
    uint32_t placed = 0;
    eliminator->path[depth++] = head;
    unknowns[head].next_arc = edges->first[head] + 1;
    while (depth) {
        uint32_t s = eliminator->path[depth - 1];
        if (unknowns[s].next_arc > edges->first[s + 1]) {
            eliminator->order[placed++] = eliminator->path[--depth];
            continue;
        }
        uint32_t next = edges->to[unknowns[s].next_arc++ - 1];
        if (!is_member(eliminator, next) || unknowns[next].next_arc) continue;
        unknowns[next].next_arc = edges->first[next] + 1;
        eliminator->path[depth++] = next;
    }
    assert(placed == count);
}

/* ---- Between productions and machines ------------------------------------------------------- */

/* Whether a body is like `"(" ws E ")"`. The call of E may start anywhere in the white space, so
 * such a body stays a symbol, at whose bracket the recursion can be cut (see anchor_calls.c). */
static bool is_padded_bracket(const Eliminator *eliminator, Body body) {
    Edges edges = edges_of(eliminator, body);
    bool padded = false;
    for (uint32_t i = 0; i < edges.length; i++) {
        if (!is_member(eliminator, body.items[i])) continue;
        if (is_at_edge(edges, i)) return false;
        padded |= is_nullable(eliminator, body.items[i - 1]);
    }
    return padded;
}

static Status add_body(Eliminator *eliminator, Body body) {
    MachineBuilder *builder = &eliminator->solver.builder;
    uint32_t state = 0;
    if (is_padded_bracket(eliminator, body)) {
        uint32_t bracket = NONE;
        TRY(draft_add_symbol(eliminator->draft, body, &bracket));
        return machine_add_move(builder, 0, bracket, 1);
    }

    if (body.count == 1) return machine_add_move(builder, 0, SILENT, 1);
    for (uint32_t i = 0; i + 1 < body.count; i++) {
        uint32_t next = 1;
        if (i + 2 < body.count) TRY(machine_add_states(builder, 1, &next));
        TRY(machine_add_move(builder, state, body.items[i], next));
        state = next;
    }
    return VALIANT_OK;
}

Status machine_of(Eliminator *eliminator, uint32_t s, Machine *machine) {
    DraftSymbol symbol = eliminator->draft->symbols.items[s];
    Solver *solver = &eliminator->solver;
    if (symbol.machine.state_count)
        return machine_reduce(symbol.machine, false, &solver->allowance, &solver->arena, machine);

    machine_begin(&eliminator->solver.builder, 2);
    TRY(machine_add_move(&eliminator->solver.builder, 1, ACCEPT, 0));
    for (uint32_t b = 0; b < symbol.body_count; b++) TRY(add_body(eliminator, symbol.bodies[b]));
    return solver_finish(&eliminator->solver, machine);
}

/* Adds moves to `to`. Each key has their one label, and a state that one of them leaves. */
static Status add_joined(Eliminator *eliminator, const uint64_t *keys, uint32_t count,
                         uint32_t to) {
    MachineBuilder *builder = &eliminator->solver.builder;
    uint32_t label = key_high(keys[0]);
    if (count > 1 && label != ACCEPT && terminal_of(eliminator->draft, label) == NONE) {
        uint32_t junction = NONE;
        TRY(machine_add_states(builder, 1, &junction));
        TRY(machine_add_move(builder, junction, label, to));
        label = SILENT;
        to = junction;
    }
    for (uint32_t i = 0; i < count; i++)
        TRY(machine_add_move(builder, key_low(keys[i]), label, to));
    return VALIANT_OK;
}

/* Copies `machine` into the builder. Moves that read one nonterminal on the way to one state are
 * joined beforehand, by silent moves, so that it is unfolded only once. */
static Status join_moves(Eliminator *eliminator, Machine machine) {
    MachineBuilder *builder = &eliminator->solver.builder;
    Digraph entering;
    uint64_t *keys = NULL;
    TRY(machine_index(machine, true, &eliminator->solver.arena, &entering));
    ARENA_NEW(&eliminator->solver.arena, keys, 2 * (size_t)machine.move_count);
    machine_begin(builder, machine.state_count);

    for (uint32_t to = 0; to < machine.state_count; to++) {
        uint32_t count = 0;
        for (uint32_t at = entering.first[to]; at < entering.first[to + 1]; at++) {
            Move move = machine.moves[entering.to[at]];
            keys[count++] = key_of(move.label == ACCEPT ? ACCEPT : move.label & ~SEALED, move.from);
        }
        sort_keys(keys, keys + count, count);
        for (uint32_t at = 0, end = 0; at < count; at = end) {
            while (end < count && key_high(keys[end]) == key_high(keys[at])) end++;
            TRY(add_joined(eliminator, keys + at, end - at, to));
        }
    }
    return VALIANT_OK;
}

Status install_machine(Eliminator *eliminator, uint32_t s, Machine machine) {
    Draft *draft = eliminator->draft;
    uint32_t *labels = NULL;
    Body *body = NULL;
    TRY(join_moves(eliminator, machine));
    machine = machine_view(&eliminator->solver.builder);
    machine.moves = arena_copy(&draft->arena, machine.moves, machine.move_count, sizeof(Move));
    if (!machine.moves) return memory_failure(draft->arena.context);

    ARENA_NEW(&draft->arena, labels, machine.move_count);
    ARENA_NEW(&draft->arena, body, 1);
    body->items = labels;
    for (uint32_t m = 0; m < machine.move_count; m++)
        if (reads_symbol(machine.moves[m])) labels[body->count++] = machine.moves[m].label;

    DraftSymbol *symbol = &draft->symbols.items[s];
    symbol->machine = machine;
    symbol->bodies = body;
    symbol->body_count = 1;
    return VALIANT_OK;
}
