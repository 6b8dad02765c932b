/* For the recogniser: replaces recursion at the edges of productions by loops.
 *
 * A symbol stands at an edge if all before it, or all after it, can be empty. Symbols that reach
 * each other at their edges are a system of equations, solved by Gaussian elimination: each in turn
 * has the earlier ones put in at its edges, and its calls of itself made into loops (equation.h).
 * Only a symbol that did call itself is replaced by its machine. That cuts every cycle, so the
 * others can keep their productions. */
#include "grammar/binary/anchor_systems.h"

enum {
    /* A system may take these steps for each of its items, and more while it is small. */
    STEPS_PER_ITEM = 32,
    EXTRA_STEPS_PER_ITEM = 4096,
    MAX_EXTRA_STEPS = 1 << 18,
    /* Likewise for the moves of one machine. */
    MOVES_PER_ITEM = 4,
    EXTRA_MOVES = 1024,
    /* Nullable symbols from outside the system are put in too, so that what they hide shows. */
    MAX_NULLABLE_DEPTH = 4,
    MAX_NULLABLE_BODIES = 32
};

static bool is_passable(const void *user, uint32_t label) {
    return is_member(user, label) || is_nullable(user, label);
}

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

/* Marks the states that a member leads to or, if `before`, is read from. */
static Status find_beside(Eliminator *eliminator, Machine machine, bool before, bool **beside) {
    ARENA_NEW(&eliminator->solver.arena, *beside, machine.state_count);
    for (uint32_t m = 0; m < machine.move_count; m++)
        if (is_member(eliminator, machine.moves[m].label))
            (*beside)[before ? machine.moves[m].from : machine.moves[m].to] = true;
    return VALIANT_OK;
}

/* A nullable symbol is put in only where it stands between a member and the edge. */
static Status substitute_at_edges(Eliminator *eliminator, bool with_nullable, Machine *machine,
                                  bool *changed) {
    Arena *arena = &eliminator->solver.arena;
    const Machine **inner = NULL;
    bool *at_left = NULL;
    bool *at_right = NULL;
    bool *before = NULL;
    bool *after = NULL;
    TRY(machine_reach(*machine, false, (Passage){is_passable, eliminator}, arena, &at_left));
    TRY(machine_reach(*machine, true, (Passage){is_passable, eliminator}, arena, &at_right));
    TRY(find_beside(eliminator, *machine, true, &before));
    TRY(find_beside(eliminator, *machine, false, &after));
    ARENA_NEW(arena, inner, machine->move_count);

    *changed = false;
    for (uint32_t m = 0; m < machine->move_count; m++) {
        Move move = machine->moves[m];
        bool hides =
            (at_left[move.from] && before[move.to]) || (after[move.from] && at_right[move.to]);
        if (at_left[move.from] || at_right[move.to])
            TRY(inner_for(eliminator, move.label, with_nullable && hides, &inner[m]));
        *changed |= inner[m] != NULL;
    }
    return *changed ? solver_substitute(&eliminator->solver, *machine, inner, machine) : VALIANT_OK;
}

static Status add_matched(Eliminator *eliminator, const Matched *matched) {
    for (uint32_t i = 0, symbol; i < matched->count; i++) {
        TRY(draft_add_symbol(eliminator->draft, (Body){0}, &symbol));
        assert(symbol == matched->first_label + i);
        TRY(install_machine(eliminator, symbol, matched->machines[i]));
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
    TRY(add_matched(eliminator, &matched));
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
    return unknown->recursive ? install_machine(eliminator, s, unknown->machine) : VALIANT_OK;
}

/* In a system too large to solve, a symbol's own infix operators can still become loops. If it has
 * as many others, its chart is full anyway, and a machine would only add symbols. */
static Status solve_alone(Eliminator *eliminator, uint32_t s) {
    Survey survey = {0};
    Machine machine;
    survey_symbol(eliminator, s, &survey);
    if (survey.own_infixes <= survey.other_infixes) return VALIANT_OK;

    arena_reset(&eliminator->solver.arena);
    eliminator->solver.allowance = (Allowance){STEPS_PER_ITEM * survey.items + EXTRA_STEPS_PER_ITEM,
                                               MOVES_PER_ITEM * survey.items};
    TRY(machine_of(eliminator, s, &machine));
    TRY(solve(eliminator, s, machine));
    return install_if_recursive(eliminator, s);
}

/* Whether a list is like `L -> x | L x`, whose machine reads x once where its bodies do twice. */
static bool repeats_its_item(Eliminator *eliminator, uint32_t s) {
    const DraftSymbol *symbol = &eliminator->draft->symbols.items[s];
    for (uint32_t b = 0; b < symbol->body_count; b++) {
        Body body = symbol->bodies[b];
        for (uint32_t i = 0; i + 1 < body.count; i++) {
            uint32_t item = body.items[i];
            if (item == s || terminal_of(eliminator->draft, item) != NONE) continue;
            if (eliminator->unknowns[item].last_list == s + 1) return true;
            eliminator->unknowns[item].last_list = s + 1;
        }
    }
    return false;
}

static Status solve_system(Eliminator *eliminator) {
    const Digraph *all = &eliminator->systems.members;
    const uint32_t *members = all->to + all->first[eliminator->system];
    uint32_t count = all->first[eliminator->system + 1] - all->first[eliminator->system];
    Survey survey = {0};
    for (uint32_t i = 0; i < count; i++) survey_symbol(eliminator, members[i], &survey);
    bool ordinary_list = !survey.not_first || !survey.not_last;
    if (ordinary_list && !(count == 1 && repeats_its_item(eliminator, members[0])))
        return VALIANT_OK;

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
