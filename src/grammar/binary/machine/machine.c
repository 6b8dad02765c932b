/* Building, indexing and searching machines. */
#include "grammar/binary/machine/machine.h"

#include <string.h>

enum { FEW_KEYS = 40, DIGIT_BITS = 8, DIGIT_VALUES = 1 << DIGIT_BITS };

void machine_begin(MachineBuilder *builder, uint32_t state_count) {
    builder->moves.count = 0;
    builder->state_count = state_count;
}

Status machine_add_states(MachineBuilder *builder, uint32_t count, uint32_t *first) {
    if (count >= NONE - builder->state_count) return out_of_indexes(builder->context);
    *first = builder->state_count;
    builder->state_count += count;
    return VALIANT_OK;
}

Status machine_add_move(MachineBuilder *builder, uint32_t from, uint32_t label, uint32_t to) {
    assert(from < builder->state_count && to < builder->state_count);
    if (builder->moves.count >= NONE - 1) return out_of_indexes(builder->context);
    VECTOR_PUSH(builder->context, &builder->moves, (Move){from, label, label == ACCEPT ? 0 : to});
    return context_tick(builder->context, PREPARING, &builder->steps);
}

Machine machine_view(const MachineBuilder *builder) {
    return (Machine){builder->moves.items, (uint32_t)builder->moves.count, builder->state_count};
}

bool machines_equal(Machine x, Machine y) {
    return x.state_count == y.state_count && x.move_count == y.move_count &&
           (x.move_count == 0 || memcmp(x.moves, y.moves, x.move_count * sizeof(Move)) == 0);
}

Status machine_index(Machine machine, bool backwards, Arena *arena, Digraph *index) {
    Arcs arcs = {.count = machine.move_count};
    ARENA_NEW(arena, arcs.items, arcs.count);
    for (uint32_t m = 0; m < machine.move_count; m++)
        arcs.items[m] = (Arc){backwards ? machine.moves[m].to : machine.moves[m].from, m};
    return digraph_build(arena, machine.state_count, &arcs, index);
}

typedef struct {
    bool *reached;
    uint32_t *stack;
    size_t depth;
} Search;

static void visit(Search *search, uint32_t state) {
    if (!search->reached[state]) search->stack[search->depth++] = state;
    search->reached[state] = true;
}

Status machine_reach(Machine machine, bool backwards, Passage passage, Arena *arena,
                     bool **reached) {
    Digraph index;
    Search search = {0};
    TRY(machine_index(machine, backwards, arena, &index));
    ARENA_NEW(arena, search.reached, machine.state_count);
    ARENA_NEW(arena, search.stack, machine.state_count);
    *reached = search.reached;

    if (!backwards) visit(&search, 0);
    for (uint32_t m = 0; backwards && m < machine.move_count; m++)
        if (machine.moves[m].label == ACCEPT) visit(&search, machine.moves[m].from);

    while (search.depth) {
        uint32_t state = search.stack[--search.depth];
        for (uint32_t at = index.first[state]; at < index.first[state + 1]; at++) {
            Move move = machine.moves[index.to[at]];
            if (move.label != ACCEPT && passage.allows(passage.user, move.label))
                visit(&search, backwards ? move.from : move.to);
        }
    }
    return VALIANT_OK;
}

static void sort_by_insertion(uint64_t *keys, size_t count) {
    for (size_t i = 1; i < count; i++) {
        uint64_t key = keys[i];
        size_t at = i;
        for (; at > 0 && keys[at - 1] > key; at--) keys[at] = keys[at - 1];
        keys[at] = key;
    }
}

static void sort_by_digit(uint64_t *keys, uint64_t *spare, size_t count, unsigned shift) {
    size_t next[DIGIT_VALUES + 1] = {0};
    for (size_t i = 0; i < count; i++) next[(keys[i] >> shift) % DIGIT_VALUES + 1]++;
    for (size_t digit = 1; digit < DIGIT_VALUES; digit++) next[digit] += next[digit - 1];
    for (size_t i = 0; i < count; i++) spare[next[(keys[i] >> shift) % DIGIT_VALUES]++] = keys[i];
    memcpy(keys, spare, count * sizeof *keys);
}

void sort_keys(uint64_t *keys, uint64_t *spare, size_t count) {
    if (count <= FEW_KEYS) {
        sort_by_insertion(keys, count);
        return;
    }
    uint64_t differing = 0;
    for (size_t i = 1; i < count; i++) differing |= keys[i] ^ keys[0];
    for (unsigned shift = 0; shift < 64; shift += DIGIT_BITS)
        if ((differing >> shift) % DIGIT_VALUES) sort_by_digit(keys, spare, count, shift);
}
