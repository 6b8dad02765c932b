#include "grammar/binary/machine/equation.h"

enum {
    MAX_LEFT_ROUNDS = 3, /* more than one only where the symbol is nullable */
    MAX_ITERATIONS = 3,
    MAX_GROWTH = 8,     /* of a machine in one iteration; one that grows more is diverging */
    SMALL_MACHINE = 128 /* moves; in a larger one, nested calls are taken to be needed */
};

Status solver_finish(Solver *solver, Machine *machine) {
    return machine_reduce(machine_view(&solver->builder), false, &solver->allowance, &solver->arena,
                          machine);
}

static Status find_accepting(Solver *solver, Machine machine, bool **accepting) {
    ARENA_NEW(&solver->arena, *accepting, machine.state_count);
    for (uint32_t m = 0; m < machine.move_count; m++)
        if (machine.moves[m].label == ACCEPT) (*accepting)[machine.moves[m].from] = true;
    return VALIANT_OK;
}

/* ---- Substitution --------------------------------------------------------------------------- */

/* Adds a copy of `inner` that goes on at `next`. */
static Status add_copy(MachineBuilder *builder, Machine inner, uint32_t next, uint32_t *entry) {
    TRY(machine_add_states(builder, inner.state_count, entry));
    for (uint32_t m = 0; m < inner.move_count; m++) {
        Move move = inner.moves[m];
        bool ends = move.label == ACCEPT;
        TRY(machine_add_move(builder, *entry + move.from, ends ? SILENT : move.label,
                             ends ? next : *entry + move.to));
    }
    return VALIANT_OK;
}

/* The latest copy that goes on at some state. */
typedef struct {
    const Machine *of;
    uint32_t entry;
} Copy;

/* Leaves the result in the builder, cut short if it has more moves than there are steps left. */
static Status build_substitution(Solver *solver, Machine machine, const Machine *const *inner) {
    MachineBuilder *builder = &solver->builder;
    Copy *copies = NULL;
    ARENA_NEW(&solver->arena, copies, machine.state_count);
    machine_begin(builder, machine.state_count);

    for (uint32_t m = 0; m < machine.move_count; m++) {
        Move move = machine.moves[m];
        Copy *copy = &copies[move.to];
        if (builder->moves.count > solver->allowance.steps) break;
        if (inner[m] && copy->of != inner[m]) {
            copy->of = inner[m];
            TRY(add_copy(builder, *inner[m], move.to, &copy->entry));
        }
        TRY(machine_add_move(builder, move.from, inner[m] ? SILENT : move.label,
                             inner[m] ? copy->entry : move.to));
    }
    return VALIANT_OK;
}

Status solver_substitute(Solver *solver, Machine machine, const Machine *const *inner,
                         Machine *result) {
    TRY(build_substitution(solver, machine, inner));
    return solver_finish(solver, result);
}

/* ---- Calls at the left edge ----------------------------------------------------------------- */

/* Where the entry's call of `self` leads, or NONE. */
static uint32_t after_left_call(Machine machine, uint32_t self) {
    for (uint32_t m = 0; m < machine.move_count && machine.moves[m].from == 0; m++)
        if (machine.moves[m].label == self) return machine.moves[m].to;
    return NONE;
}

/* Adds a move from `from`; where it accepts, the machine may also go on at `suffix`. */
static Status add_looping(MachineBuilder *builder, uint32_t from, Move move, uint32_t suffix) {
    if (move.label == ACCEPT) TRY(machine_add_move(builder, from, SILENT, suffix));
    return machine_add_move(builder, from, move.label, move.to + 1);
}

/* Arden's rule: A = A s | b is b s*. A new entry has b, and the old states move up by one. */
static Status loop_on_left(Solver *solver, uint32_t self, Machine machine, Machine *result) {
    uint32_t suffix = after_left_call(machine, self) + 1;
    machine_begin(&solver->builder, machine.state_count + 1);
    for (uint32_t m = 0; m < machine.move_count; m++) {
        Move move = machine.moves[m];
        TRY(add_looping(&solver->builder, move.from + 1, move, suffix));
        if (move.from == 0 && move.label != self)
            TRY(add_looping(&solver->builder, 0, move, suffix));
    }
    return solver_finish(solver, result);
}

/* ---- Other calls ---------------------------------------------------------------------------- */

/* The calls of `self` that lead to the states in `targets`. */
typedef struct {
    uint32_t self;
    const bool *targets; /* or NULL, for `target` alone */
    uint32_t target;
} Calls;

static bool is_among(Calls calls, Move move) {
    return move.label == calls.self &&
           (calls.targets ? calls.targets[move.to] : move.to == calls.target);
}

/* Where the machine may end after a call, p A is part of A, so it may start again instead. */
static Status add_restarts(Solver *solver, Machine machine, Calls calls, const bool *accepting) {
    for (uint32_t m = 0; m < machine.move_count; m++)
        if (is_among(calls, machine.moves[m]) && accepting[machine.moves[m].to])
            TRY(machine_add_move(&solver->builder, machine.moves[m].from, SILENT, 0));
    return VALIANT_OK;
}

/* Kleene's iteration, hastened by the restarts. A guess stands in for the calls, and the result is
 * the next guess. Each guess lies within A, so one that gives itself back is all of A. */
static Status iterate(Solver *solver, Calls calls, Machine *machine, bool *solved) {
    Machine guess = {.state_count = 1};
    const Machine **inner = NULL;
    bool *accepting = NULL;
    bool any = false;
    *solved = false;
    for (uint32_t m = 0; m < machine->move_count; m++) any |= is_among(calls, machine->moves[m]);
    if (!any) return VALIANT_OK;

    TRY(find_accepting(solver, *machine, &accepting));
    ARENA_NEW(&solver->arena, inner, machine->move_count);
    for (uint32_t m = 0; m < machine->move_count; m++)
        if (is_among(calls, machine->moves[m])) inner[m] = &guess;

    for (unsigned round = 0; round <= MAX_ITERATIONS && guess.state_count && !*solved; round++) {
        Machine next;
        TRY(build_substitution(solver, *machine, inner));
        TRY(add_restarts(solver, *machine, calls, accepting));
        TRY(solver_finish(solver, &next));
        *solved = machines_equal(next, guess);
        guess = next;
    }
    if (*solved) *machine = guess;
    return VALIANT_OK;
}

/* Most attempts that fail do so by growing, so each has only a share of the allowance. */
static Status attempt(Solver *solver, Calls calls, Machine *machine, bool *solved) {
    Allowance whole = solver->allowance;
    size_t most_moves = MAX_GROWTH * (size_t)machine->move_count + SMALL_MACHINE;
    size_t kept = whole.steps / 2;
    solver->allowance.steps -= kept;
    if (most_moves < whole.moves) solver->allowance.moves = most_moves;

    Status status = iterate(solver, calls, machine, solved);
    solver->allowance = (Allowance){solver->allowance.steps + kept, whole.moves};
    return status;
}

static bool is_label(const void *user, uint32_t label) { return label == *(const uint32_t *)user; }

static uint32_t count_calls(Machine machine, uint32_t self) {
    uint32_t count = 0;
    for (uint32_t m = 0; m < machine.move_count; m++) count += machine.moves[m].label == self;
    return count;
}

/* Tries the calls at the right edge together, and then the calls to one state at a time, until
 * some are solved. Attempts stop when only `reserve` steps are left. */
static Status solve_some(Solver *solver, uint32_t self, size_t reserve, Machine *machine,
                         bool *solved) {
    bool *at_edge = NULL;
    bool *attempted = NULL;
    Machine given = *machine;
    TRY(machine_reach(given, true, (Passage){is_label, &self}, &solver->arena, &at_edge));
    ARENA_NEW(&solver->arena, attempted, given.state_count);
    TRY(attempt(solver, (Calls){self, at_edge, NONE}, machine, solved));

    for (int nested = 0; nested <= (given.move_count <= SMALL_MACHINE); nested++)
        for (uint32_t m = 0; m < given.move_count && !*solved; m++) {
            Move move = given.moves[m];
            if (solver->allowance.steps <= reserve) return VALIANT_OK;
            if (move.label != self || attempted[move.to] || !(nested || at_edge[move.to])) continue;
            attempted[move.to] = true;
            TRY(attempt(solver, (Calls){self, NULL, move.to}, machine, solved));
        }
    return VALIANT_OK;
}

Status solver_make_loops(Solver *solver, uint32_t self, Machine *machine) {
    for (unsigned round = 0; round < MAX_LEFT_ROUNDS; round++) {
        Machine looped;
        if (after_left_call(*machine, self) == NONE) break;
        TRY(loop_on_left(solver, self, *machine, &looped));
        if (looped.state_count) *machine = looped;
    }

    /* A solution may copy the other calls, so their number at the start bounds the rounds. */
    size_t reserve = solver->allowance.steps / 2;
    bool solved = true;
    for (uint32_t rounds = count_calls(*machine, self); solved && rounds > 0; rounds--)
        TRY(solve_some(solver, self, reserve, machine, &solved));
    return VALIANT_OK;
}

/* ---- The dangling else ---------------------------------------------------------------------- */

/* In A = p A | p A q | ..., the call before q never needs an unmatched p of its own, since
 * p (u p A) q is also p u (p A q). So p may restart the machine, and the call may be of a copy
 * that lacks that restart: the "matched statement" of the textbooks. */
typedef struct {
    Machine machine;
    uint32_t self;
    bool *accepting;
    uint32_t accepting_count;
    uint32_t model;    /* an accepting state */
    uint32_t *sharers; /* by move of `model`: how many accepting states have the same move */
    uint32_t *callee;  /* by move: for a call at the right edge that is still needed, or NONE */
    Digraph leaving;
} Dangling;

static bool is_last_call(const Dangling *dangling, Move move) {
    return move.label == dangling->self && dangling->accepting[move.to];
}

/* The move of the model that has the label and target of `move`, or NONE. */
static uint32_t move_of_model(const Dangling *dangling, Move move) {
    const Move *moves = dangling->machine.moves;
    uint32_t low = dangling->leaving.first[dangling->model];
    uint32_t count = dangling->leaving.first[dangling->model + 1] - low;
    for (; count > 1; count -= count / 2)
        if (moves[low + count / 2].label <= move.label) low += count / 2;
    return moves[low].label == move.label && moves[low].to == move.to ? low : NONE;
}

static void count_sharers(Dangling *dangling) {
    for (uint32_t m = 0; m < dangling->machine.move_count; m++) {
        Move move = dangling->machine.moves[m];
        uint32_t same = dangling->accepting[move.from] ? move_of_model(dangling, move) : NONE;
        if (same != NONE) dangling->sharers[same]++;
        dangling->accepting_count += move.label == ACCEPT;
    }
}

/* A move that every accepting state has can follow the restarted machine, and needs no call. */
static bool is_absorbed(const Dangling *dangling, Move move) {
    uint32_t same = move_of_model(dangling, move);
    return same != NONE && dangling->sharers[same] == dangling->accepting_count;
}

static void choose_callees(Dangling *dangling, Matched *matched) {
    const Move *moves = dangling->machine.moves;
    const uint32_t *first = dangling->leaving.first;
    for (uint32_t m = 0; m < dangling->machine.move_count; m++) {
        dangling->callee[m] = NONE;
        if (!is_last_call(dangling, moves[m])) continue;
        uint32_t next = first[moves[m].to];
        while (next < first[moves[m].to + 1] && is_absorbed(dangling, moves[next])) next++;
        if (next == first[moves[m].to + 1]) continue;
        dangling->callee[m] =
            matched->count < MAX_MATCHED ? matched->first_label + matched->count++ : dangling->self;
    }
}

/* The machine with restarts, but for the one beside the call of `without`. A call that remains
 * leads to a twin of its target, which has only the moves that are not absorbed. */
static Status build_matched(Solver *solver, const Dangling *dangling, uint32_t without,
                            Machine *result) {
    MachineBuilder *builder = &solver->builder;
    uint32_t twin = dangling->machine.state_count;
    machine_begin(builder, 2 * twin);
    for (uint32_t m = 0; m < dangling->machine.move_count; m++) {
        Move move = dangling->machine.moves[m];
        uint32_t callee = dangling->callee[m];
        if (dangling->accepting[move.from] && !is_absorbed(dangling, move))
            TRY(machine_add_move(builder, twin + move.from, move.label, move.to));
        if (callee != NONE) TRY(machine_add_move(builder, move.from, callee, twin + move.to));

        if (!is_last_call(dangling, move))
            TRY(machine_add_move(builder, move.from, move.label, move.to));
        else if (callee == NONE || callee != without)
            TRY(machine_add_move(builder, move.from, SILENT, 0));
    }
    return solver_finish(solver, result);
}

Status solver_match_dangling(Solver *solver, uint32_t self, Machine *machine, Matched *matched) {
    Dangling dangling = {.machine = *machine, .self = self, .model = NONE};
    matched->count = 0;
    TRY(find_accepting(solver, *machine, &dangling.accepting));
    for (uint32_t m = 0; m < machine->move_count; m++)
        if (is_last_call(&dangling, machine->moves[m])) dangling.model = machine->moves[m].to;
    if (dangling.model == NONE) return VALIANT_OK;

    TRY(machine_index(*machine, false, &solver->arena, &dangling.leaving));
    ARENA_NEW(&solver->arena, dangling.sharers, machine->move_count);
    ARENA_NEW(&solver->arena, dangling.callee, machine->move_count);
    count_sharers(&dangling);
    choose_callees(&dangling, matched);

    Machine whole;
    TRY(build_matched(solver, &dangling, NONE, &whole));
    bool fits = whole.state_count > 0;
    for (uint32_t i = 0; fits && i < matched->count; i++) {
        TRY(build_matched(solver, &dangling, matched->first_label + i, &matched->machines[i]));
        fits = matched->machines[i].state_count > 0;
    }
    if (fits)
        *machine = whole;
    else
        matched->count = 0;
    return VALIANT_OK;
}
