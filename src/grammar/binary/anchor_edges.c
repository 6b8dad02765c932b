/* For the recogniser: replaces recursion at the edges of productions by loops.
 *
 * A symbol stands at an edge if all before it, or all after it, can be empty. Symbols that reach
 * each other at their edges are a system of equations, solved by Gaussian elimination: each in turn
 * has the earlier ones put in at its edges, and its calls of itself made into loops (equation.h).
 * Only a symbol that did call itself is replaced by its machine. That cuts every cycle, so the
 * others can keep their productions. */
#include "grammar/binary/anchor_draft.h"
#include "grammar/binary/machine/equation.h"

/* On a label: a call that could not be solved. Putting the callee in would never end. */
#define SEALED 0x40000000U

enum {
    /* A system may take these steps for each of its items, and more while it is small. */
    STEPS_PER_ITEM = 32,
    EXTRA_STEPS_PER_ITEM = 4096,
    MAX_EXTRA_STEPS = 1 << 19,
    /* Likewise for the moves of one machine. */
    MOVES_PER_ITEM = 4,
    EXTRA_MOVES = 4096,
    /* Nullable symbols from outside the system are put in too, so that what they hide shows. */
    MAX_NULLABLE_DEPTH = 4,
    MAX_NULLABLE_BODIES = 32
};

typedef struct {
    Machine machine; /* in the solver's arena */
    uint32_t system; /* one more than the system in which `machine` was made */
    uint32_t uses;
    uint32_t next_arc; /* one more than the search's place among its edges, once it is visited */
    bool recursive;
} Unknown;

typedef struct {
    Draft *draft;
    Solver solver;
    uint32_t symbol_count; /* before any are added */
    Unknown *unknowns;
    Digraph edges;
    Components systems;
    uint32_t system;        /* in hand */
    uint32_t *order, *path; /* of its members */
} Eliminator;

static bool is_member(const Eliminator *eliminator, uint32_t label) {
    return label < eliminator->symbol_count && eliminator->systems.of[label] == eliminator->system;
}

static bool is_nullable(const Eliminator *eliminator, uint32_t label) {
    return label < eliminator->symbol_count && eliminator->draft->symbols.items[label].nullable;
}

static bool is_passable(const void *user, uint32_t label) {
    return is_member(user, label) || is_nullable(user, label);
}

/* ---- Finding the systems -------------------------------------------------------------------- */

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

static Status find_systems(Eliminator *eliminator) {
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

/* How some productions use the members of the system. */
typedef struct {
    size_t items;
    bool not_first; /* at an edge, but not as the first symbol */
    bool not_last;  /* anywhere but as the last symbol */
    bool infix;     /* a symbol is both first and last in a production of its own */
} Survey;

static void survey_symbol(const Eliminator *eliminator, uint32_t s, Survey *survey) {
    const DraftSymbol *symbol = &eliminator->draft->symbols.items[s];
    for (uint32_t b = 0; b < symbol->body_count; b++) {
        Body body = symbol->bodies[b];
        Edges edges = edges_of(eliminator, body);
        survey->items += body.count;
        survey->infix |= edges.length > 1 && body.items[0] == s && body.items[body.count - 2] == s;
        for (uint32_t i = 0; i < edges.length; i++) {
            if (!is_member(eliminator, body.items[i])) continue;
            survey->not_first |= i > 0 && is_at_edge(edges, i);
            survey->not_last |= i + 1 < edges.length;
        }
    }
}

/* Postorder from the most used member, so that inner loops close before those around them. */
static void order_members(Eliminator *eliminator, const uint32_t *members, uint32_t count) {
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

static Status machine_of(Eliminator *eliminator, uint32_t s, Machine *machine) {
    DraftSymbol symbol = eliminator->draft->symbols.items[s];
    *machine = symbol.machine;
    if (machine->state_count) return VALIANT_OK;

    machine_begin(&eliminator->solver.builder, 2);
    TRY(machine_add_move(&eliminator->solver.builder, 1, ACCEPT, 0));
    for (uint32_t b = 0; b < symbol.body_count; b++) TRY(add_body(eliminator, symbol.bodies[b]));
    return solver_finish(&eliminator->solver, machine);
}

/* Gives `s` the machine in place of its productions. Its one body lists what the machine reads. */
static Status install(Draft *draft, uint32_t s, Machine machine) {
    Move *moves = NULL;
    uint32_t *labels = NULL;
    Body *body = NULL;
    ARENA_NEW(&draft->arena, moves, machine.move_count);
    ARENA_NEW(&draft->arena, labels, machine.move_count);
    ARENA_NEW(&draft->arena, body, 1);

    body->items = labels;
    for (uint32_t m = 0; m < machine.move_count; m++) {
        moves[m] = machine.moves[m];
        if (moves[m].label != ACCEPT) labels[body->count++] = moves[m].label &= ~SEALED;
    }
    DraftSymbol *symbol = &draft->symbols.items[s];
    symbol->machine = (Machine){moves, machine.move_count, machine.state_count};
    symbol->bodies = body;
    symbol->body_count = 1;
    return VALIANT_OK;
}

/* ---- Elimination ---------------------------------------------------------------------------- */

static bool reads(Machine machine, uint32_t label) {
    for (uint32_t m = 0; m < machine.move_count; m++)
        if (machine.moves[m].label == label) return true;
    return false;
}

static Status seal(Solver *solver, uint32_t self, Machine *machine) {
    Move *moves = arena_copy(&solver->arena, machine->moves, machine->move_count, sizeof *moves);
    if (!moves) return memory_failure(solver->arena.context);
    for (uint32_t m = 0; m < machine->move_count; m++)
        if (moves[m].label == self) moves[m].label |= SEALED;
    machine->moves = moves;
    return VALIANT_OK;
}

/* Makes the machine of a nullable symbol from outside the system, if it is small. */
static Status open_nullable(Eliminator *eliminator, uint32_t s) {
    Unknown *unknown = &eliminator->unknowns[s];
    const Draft *draft = eliminator->draft;
    if (unknown->system == eliminator->system + 1) return VALIANT_OK;
    unknown->system = eliminator->system + 1;
    unknown->machine = (Machine){0};
    if (is_conjunction(draft, s) || draft->symbols.items[s].body_count > MAX_NULLABLE_BODIES)
        return VALIANT_OK;

    TRY(machine_of(eliminator, s, &unknown->machine));
    if (!reads(unknown->machine, s)) return VALIANT_OK;
    if (!draft->symbols.items[s].machine.state_count)
        TRY(solver_make_loops(&eliminator->solver, s, &unknown->machine));
    return seal(&eliminator->solver, s, &unknown->machine);
}

/* The machine to put in for a label at an edge, or NULL. */
static Status inner_for(Eliminator *eliminator, uint32_t label, bool with_nullable,
                        const Machine **inner) {
    *inner = NULL;
    if (!is_member(eliminator, label)) {
        if (!with_nullable || !is_nullable(eliminator, label)) return VALIANT_OK;
        TRY(open_nullable(eliminator, label));
    }
    const Unknown *unknown = &eliminator->unknowns[label];
    if (unknown->system == eliminator->system + 1 && unknown->machine.state_count)
        *inner = &unknown->machine;
    return VALIANT_OK;
}

static Status substitute_at_edges(Eliminator *eliminator, bool with_nullable, Machine *machine,
                                  bool *changed) {
    Arena *arena = &eliminator->solver.arena;
    const Machine **inner = NULL;
    bool *at_left = NULL;
    bool *at_right = NULL;
    TRY(machine_reach(*machine, false, (Passage){is_passable, eliminator}, arena, &at_left));
    TRY(machine_reach(*machine, true, (Passage){is_passable, eliminator}, arena, &at_right));
    ARENA_NEW(arena, inner, machine->move_count);

    *changed = false;
    for (uint32_t m = 0; m < machine->move_count; m++) {
        Move move = machine->moves[m];
        if (at_left[move.from] || at_right[move.to])
            TRY(inner_for(eliminator, move.label, with_nullable, &inner[m]));
        *changed |= inner[m] != NULL;
    }
    return *changed ? solver_substitute(&eliminator->solver, *machine, inner, machine) : VALIANT_OK;
}

static Status add_matched(Draft *draft, const Matched *matched) {
    for (uint32_t i = 0, symbol; i < matched->count; i++) {
        TRY(draft_add_symbol(draft, (Body){0}, &symbol));
        assert(symbol == matched->first_label + i);
        TRY(install(draft, symbol, matched->machines[i]));
    }
    return VALIANT_OK;
}

/* Solves the calls of `s` in its own machine. It is `recursive` if that changed anything. */
static Status solve(Eliminator *eliminator, uint32_t s, Machine machine) {
    Solver *solver = &eliminator->solver;
    Unknown *unknown = &eliminator->unknowns[s];
    unknown->system = eliminator->system + 1;
    unknown->machine = machine;
    unknown->recursive = false;
    if (!reads(machine, s)) return VALIANT_OK;

    Matched matched = {.first_label = (uint32_t)eliminator->draft->symbols.count};
    TRY(solver_make_loops(solver, s, &unknown->machine));
    TRY(solver_match_dangling(solver, s, &unknown->machine, &matched));
    TRY(add_matched(eliminator->draft, &matched));
    unknown->recursive = !machines_equal(machine, unknown->machine);
    return seal(solver, s, &unknown->machine);
}

static Status eliminate(Eliminator *eliminator, uint32_t s, bool *fits) {
    Machine machine;
    bool changed = true;
    TRY(machine_of(eliminator, s, &machine));
    for (unsigned depth = 0; changed && machine.state_count; depth++)
        TRY(substitute_at_edges(eliminator, depth < MAX_NULLABLE_DEPTH, &machine, &changed));

    *fits = machine.state_count > 0;
    return *fits ? solve(eliminator, s, machine) : VALIANT_OK;
}

static void allow(Eliminator *eliminator, size_t items) {
    size_t extra = items < MAX_EXTRA_STEPS / EXTRA_STEPS_PER_ITEM ? items * EXTRA_STEPS_PER_ITEM
                                                                  : MAX_EXTRA_STEPS;
    arena_reset(&eliminator->solver.arena);
    eliminator->solver.allowance =
        (Allowance){STEPS_PER_ITEM * items + extra, MOVES_PER_ITEM * items + EXTRA_MOVES};
}

static Status install_if_recursive(Eliminator *eliminator, uint32_t s) {
    const Unknown *unknown = &eliminator->unknowns[s];
    return unknown->recursive ? install(eliminator->draft, s, unknown->machine) : VALIANT_OK;
}

/* In a system too large to solve, a symbol's own infix operators can still become loops. */
static Status solve_alone(Eliminator *eliminator, uint32_t s) {
    Survey survey = {0};
    Machine machine;
    survey_symbol(eliminator, s, &survey);
    if (!survey.infix) return VALIANT_OK;

    arena_reset(&eliminator->solver.arena);
    eliminator->solver.allowance =
        (Allowance){STEPS_PER_ITEM * survey.items + EXTRA_MOVES, MOVES_PER_ITEM * survey.items};
    TRY(machine_of(eliminator, s, &machine));
    TRY(solve(eliminator, s, machine));
    return install_if_recursive(eliminator, s);
}

static Status solve_system(Eliminator *eliminator) {
    const Digraph *all = &eliminator->systems.members;
    const uint32_t *members = all->to + all->first[eliminator->system];
    uint32_t count = all->first[eliminator->system + 1] - all->first[eliminator->system];
    Survey survey = {0};
    for (uint32_t i = 0; i < count; i++) survey_symbol(eliminator, members[i], &survey);
    if (!survey.not_first || !survey.not_last) return VALIANT_OK; /* an ordinary list */

    bool fits = true;
    allow(eliminator, survey.items);
    order_members(eliminator, members, count);
    for (uint32_t i = 0; fits && i < count; i++)
        TRY(eliminate(eliminator, eliminator->order[i], &fits));
    for (uint32_t i = 0; i < count; i++)
        TRY(fits ? install_if_recursive(eliminator, members[i])
                 : solve_alone(eliminator, members[i]));
    return VALIANT_OK;
}

static Status solve_systems(Eliminator *eliminator) {
    Arena *arena = &eliminator->draft->arena;
    ARENA_NEW(arena, eliminator->unknowns, eliminator->symbol_count);
    ARENA_NEW(arena, eliminator->order, eliminator->symbol_count);
    ARENA_NEW(arena, eliminator->path, eliminator->symbol_count);
    TRY(find_systems(eliminator));
    for (; eliminator->system < eliminator->systems.count; eliminator->system++)
        if (eliminator->systems.cyclic[eliminator->system]) TRY(solve_system(eliminator));
    return VALIANT_OK;
}

Status draft_loop_edges(Draft *draft) {
    Context *context = draft->arena.context;
    Eliminator eliminator = {
        .draft = draft,
        .solver = {.arena = {.context = context}, .builder = {.context = context}},
        .symbol_count = (uint32_t)draft->symbols.count};
    Status status = solve_systems(&eliminator);
    VECTOR_FREE(context, &eliminator.solver.builder.moves);
    arena_free(&eliminator.solver.arena);
    return status;
}
