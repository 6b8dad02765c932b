/* Minimises a deterministic machine in O(m log n), by the method of Valmari and Lehtinen.
 *
 * States and moves are partitioned side by side. A part of the moves splits the states by whether
 * they have such a move, and a part of the states splits the moves by whether they enter it. */
#include "grammar/binary/machine/machine.h"

typedef struct {
    uint32_t first, end; /* in `order` */
    uint32_t marked;     /* its marked elements stand first */
} Part;

typedef struct {
    uint32_t *order;           /* the elements, part by part */
    uint32_t *place, *part_of; /* by element */
    Part *parts;
    uint32_t *touched; /* the parts that have a marked element */
    uint32_t count, touched_count;
} Partition;

/* One part, of all `size` elements. */
static Status partition_start(Arena *arena, uint32_t size, Partition *partition) {
    *partition = (Partition){.count = 1};
    ARENA_NEW(arena, partition->order, size);
    ARENA_NEW(arena, partition->place, size);
    ARENA_NEW(arena, partition->part_of, size);
    ARENA_NEW(arena, partition->parts, (size_t)size + 1);
    ARENA_NEW(arena, partition->touched, size);
    for (uint32_t i = 0; i < size; i++) partition->order[i] = partition->place[i] = i;
    partition->parts[0].end = size;
    return VALIANT_OK;
}

static void mark(Partition *partition, uint32_t element) {
    Part *part = &partition->parts[partition->part_of[element]];
    uint32_t old_place = partition->place[element];
    uint32_t new_place = part->first + part->marked;
    assert(old_place >= new_place); /* nothing is marked twice */

    uint32_t other = partition->order[new_place];
    partition->order[partition->place[other] = old_place] = other;
    partition->order[partition->place[element] = new_place] = element;
    if (part->marked++ == 0)
        partition->touched[partition->touched_count++] = partition->part_of[element];
}

/* Separates the marked from the unmarked. The smaller side becomes the new part. */
static void split(Partition *partition) {
    while (partition->touched_count) {
        Part *part = &partition->parts[partition->touched[--partition->touched_count]];
        uint32_t middle = part->first + part->marked;
        part->marked = 0;
        if (middle == part->end) continue;

        Part front = {part->first, middle, 0};
        Part back = {middle, part->end, 0};
        bool front_is_smaller = middle - front.first <= back.end - middle;
        Part smaller = front_is_smaller ? front : back;
        *part = front_is_smaller ? back : front;
        for (uint32_t at = smaller.first; at < smaller.end; at++)
            partition->part_of[partition->order[at]] = partition->count;
        partition->parts[partition->count++] = smaller;
    }
}

static Status split_by_label(Machine machine, Arena *scratch, Partition *moves) {
    uint64_t *keys = NULL;
    ARENA_NEW(scratch, keys, 2 * (size_t)machine.move_count);
    for (uint32_t m = 0; m < machine.move_count; m++) keys[m] = key_of(machine.moves[m].label, m);
    sort_keys(keys, keys + machine.move_count, machine.move_count);

    for (uint32_t at = 0; at < machine.move_count; at++) {
        if (at > 0 && key_high(keys[at]) != key_high(keys[at - 1])) split(moves);
        mark(moves, key_low(keys[at]));
    }
    split(moves);
    return VALIANT_OK;
}

static void split_by_target(Partition *moves, const Partition *states, Part part,
                            const Digraph *entering) {
    for (uint32_t at = part.first; at < part.end; at++) {
        uint32_t state = states->order[at];
        for (uint32_t e = entering->first[state]; e < entering->first[state + 1]; e++)
            mark(moves, entering->to[e]);
    }
    split(moves);
}

static Status find_equivalent(Machine machine, Arena *scratch, Partition *states) {
    Partition moves;
    Digraph entering;
    size_t steps = 0;
    TRY(partition_start(scratch, machine.state_count, states));
    TRY(partition_start(scratch, machine.move_count, &moves));
    TRY(split_by_label(machine, scratch, &moves));
    TRY(machine_index(machine, true, scratch, &entering));

    /* The first part of the states need not split anything: it is what the others leave. */
    uint32_t next_states = 1;
    for (uint32_t next_moves = 0; next_moves < moves.count; next_moves++) {
        Part part = moves.parts[next_moves];
        for (uint32_t at = part.first; at < part.end; at++)
            mark(states, machine.moves[moves.order[at]].from);
        split(states);

        for (; next_states < states->count; next_states++)
            split_by_target(&moves, states, states->parts[next_states], &entering);
        TRY(context_tick(scratch->context, PREPARING, &steps));
    }
    return VALIANT_OK;
}

/* Each part is numbered by, and takes the moves of, its first state. That keeps the order. */
Status machine_minimise(Machine machine, Arena *scratch, Arena *arena, Machine *minimal) {
    Partition states;
    uint32_t *number = NULL; /* by part: its state in the result, plus one */
    bool *is_first = NULL;
    TRY(find_equivalent(machine, scratch, &states));
    ARENA_NEW(scratch, number, states.count);
    ARENA_NEW(scratch, is_first, machine.state_count);

    uint32_t state_count = 0;
    uint32_t move_count = 0;
    for (uint32_t state = 0; state < machine.state_count; state++) {
        is_first[state] = number[states.part_of[state]] == 0;
        if (is_first[state]) number[states.part_of[state]] = ++state_count;
    }
    for (uint32_t m = 0; m < machine.move_count; m++) move_count += is_first[machine.moves[m].from];

    Move *moves = NULL;
    ARENA_NEW(arena, moves, move_count);
    *minimal = (Machine){moves, move_count, state_count};
    for (uint32_t m = 0; m < machine.move_count; m++) {
        Move move = machine.moves[m];
        if (is_first[move.from])
            *moves++ = (Move){number[states.part_of[move.from]] - 1, move.label,
                              number[states.part_of[move.to]] - 1};
    }
    return VALIANT_OK;
}
