/* The subset construction, within an allowance. */
#include "base/intern.h"
#include "grammar/binary/machine/machine.h"

typedef struct {
    Machine source;
    bool keep_silent;
    Allowance *allowance;
    Arena scratch;
    Digraph leaving;
    bool *alive;     /* by source state: whether it reaches an accepting one */
    uint32_t *alone; /* by source state: one more than the subset that it starts, once known */
    uint32_t *seen;  /* by source state: the last `visit` that met it */
    uint32_t visit;
    uint32_t *stack;
    uint64_t *members, *keys, *spare;
    Interner subsets; /* each a sorted array of source states; its number is its state */
    MachineBuilder result;
} Subsets;

static void spend(Subsets *subsets, size_t steps) {
    size_t *left = &subsets->allowance->steps;
    *left -= steps < *left ? steps : *left;
}

static bool exhausted(const Subsets *subsets) {
    return subsets->allowance->steps == 0 ||
           subsets->result.moves.count > subsets->allowance->moves;
}

static bool is_skipped(const Subsets *subsets, Move move) {
    return move.label == SILENT && !subsets->keep_silent;
}

static bool is_useful(const Subsets *subsets, Move move) {
    return move.label == ACCEPT || subsets->alive[move.to];
}

static void push_unseen(Subsets *subsets, uint32_t state, size_t *depth) {
    if (subsets->seen[state] != subsets->visit) subsets->stack[(*depth)++] = state;
    subsets->seen[state] = subsets->visit;
}

/* Follows silent moves from the low halves of `seeds`. Of the states met, only those with other
 * moves tell subsets apart: they go into `members`, and are counted. */
static size_t close_seeds(Subsets *subsets, const uint64_t *seeds, size_t seed_count) {
    const Digraph *leaving = &subsets->leaving;
    size_t depth = 0;
    size_t count = 0;
    subsets->visit++;
    for (size_t i = 0; i < seed_count; i++) push_unseen(subsets, key_low(seeds[i]), &depth);

    while (depth) {
        uint32_t state = subsets->stack[--depth];
        bool reads = false;
        for (uint32_t at = leaving->first[state]; at < leaving->first[state + 1]; at++) {
            Move move = subsets->source.moves[leaving->to[at]];
            if (!is_useful(subsets, move)) continue;
            if (is_skipped(subsets, move))
                push_unseen(subsets, move.to, &depth);
            else
                reads = true;
        }
        if (reads) subsets->members[count++] = state;
        spend(subsets, leaving->first[state + 1] - leaving->first[state]);
    }
    return count;
}

static Status subset_of(Subsets *subsets, const uint64_t *seeds, size_t seed_count,
                        uint32_t *subset) {
    uint32_t *known = seed_count == 1 ? &subsets->alone[key_low(seeds[0])] : NULL;
    if (known && *known) {
        *subset = *known - 1;
        return VALIANT_OK;
    }

    size_t count = close_seeds(subsets, seeds, seed_count);
    sort_keys(subsets->members, subsets->spare, count);
    TRY(intern(&subsets->subsets, subsets->members, count * sizeof(uint64_t), subset));
    subsets->result.state_count = (uint32_t)subsets->subsets.keys.count;
    if (known) *known = *subset + 1;
    return VALIANT_OK;
}

/* Puts the label and target of each move that leaves `subset` into `keys`, sorted. */
static size_t gather_moves(Subsets *subsets, uint32_t subset) {
    const Digraph *leaving = &subsets->leaving;
    Interned key = subsets->subsets.keys.items[subset];
    const uint64_t *members = (const void *)key.text;
    size_t count = 0;
    for (size_t i = 0; i < key.size / sizeof *members; i++)
        for (uint32_t at = leaving->first[members[i]]; at < leaving->first[members[i] + 1]; at++) {
            Move move = subsets->source.moves[leaving->to[at]];
            if (is_useful(subsets, move) && !is_skipped(subsets, move))
                subsets->keys[count++] = key_of(move.label, move.to);
        }
    sort_keys(subsets->keys, subsets->spare, count);
    spend(subsets, count);
    return count;
}

static Status add_moves(Subsets *subsets, uint32_t subset) {
    size_t count = gather_moves(subsets, subset);
    for (size_t at = 0, end = 0; at < count && !exhausted(subsets); at = end) {
        uint32_t label = key_high(subsets->keys[at]);
        uint32_t target = 0;
        while (end < count && key_high(subsets->keys[end]) == label) end++;
        if (label != ACCEPT) TRY(subset_of(subsets, subsets->keys + at, end - at, &target));
        TRY(machine_add_move(&subsets->result, subset, label, target));
    }
    return VALIANT_OK;
}

static bool any_label(const void *user, uint32_t label) {
    (void)user, (void)label;
    return true;
}

static Status prepare(Subsets *subsets) {
    Machine source = subsets->source;
    Arena *scratch = &subsets->scratch;
    TRY(machine_index(source, false, scratch, &subsets->leaving));
    TRY(machine_reach(source, true, (Passage){any_label, NULL}, scratch, &subsets->alive));
    ARENA_NEW(scratch, subsets->alone, source.state_count);
    ARENA_NEW(scratch, subsets->seen, source.state_count);
    ARENA_NEW(scratch, subsets->stack, source.state_count);

    /* Every member of a subset has a move, so there are no more members than moves. */
    size_t room = source.move_count;
    size_t most_members = room < source.state_count ? room : source.state_count;
    ARENA_NEW(scratch, subsets->members, most_members);
    ARENA_NEW(scratch, subsets->keys, room);
    ARENA_NEW(scratch, subsets->spare, room);
    spend(subsets, room);
    return VALIANT_OK;
}

static Status reduce(Subsets *subsets, Arena *arena, Machine *reduced) {
    uint32_t entry = 0;
    TRY(prepare(subsets));
    TRY(subset_of(subsets, &(uint64_t){0}, 1, &entry));
    for (uint32_t subset = entry; subset < subsets->result.state_count; subset++) {
        TRY(add_moves(subsets, subset));
        if (exhausted(subsets)) return VALIANT_OK;
    }

    arena_reset(&subsets->scratch);
    return machine_minimise(machine_view(&subsets->result), &subsets->scratch, arena, reduced);
}

Status machine_reduce(Machine machine, bool keep_silent, Allowance *allowance, Arena *arena,
                      Machine *reduced) {
    assert(machine.state_count > 0);
    Context *context = arena->context;
    Subsets subsets = {.source = machine,
                       .keep_silent = keep_silent,
                       .allowance = allowance,
                       .scratch = {.context = context},
                       .subsets = interner_make(context),
                       .result = {.context = context}};
    *reduced = (Machine){0};
    Status status = reduce(&subsets, arena, reduced);

    VECTOR_FREE(context, &subsets.result.moves);
    interner_free(&subsets.subsets);
    arena_free(&subsets.scratch);
    return status;
}
