/* Finite automata whose labels are numbers that stand for symbols of a grammar.
 *
 * State 0 is the entry. A state accepts if it has a move labelled ACCEPT, which leads to state 0
 * and is never followed. */
#ifndef VALIANT_GRAMMAR_BINARY_MACHINE_MACHINE_H
#define VALIANT_GRAMMAR_BINARY_MACHINE_MACHINE_H

#include "base/digraph.h"

#define PREPARING "preparing the grammar"

#define SILENT NONE /* the label of a move that reads nothing */
#define ACCEPT (NONE - 1)

typedef struct {
    uint32_t from, label, to;
} Move;

static inline bool reads_symbol(Move move) { return move.label != SILENT && move.label != ACCEPT; }

/* It does not own its moves. With no states, it stands for a result that was given up. */
typedef struct {
    const Move *moves;
    uint32_t move_count, state_count;
} Machine;

typedef struct {
    Context *context;
    VECTOR(Move) moves;
    uint32_t state_count;
    size_t steps;
} MachineBuilder;

/* Starts afresh with `state_count` states and no moves, keeping the memory. */
void machine_begin(MachineBuilder *builder, uint32_t state_count);
/* Adds `count` states, numbered from `*first`. */
Status machine_add_states(MachineBuilder *builder, uint32_t count, uint32_t *first);
Status machine_add_move(MachineBuilder *builder, uint32_t from, uint32_t label, uint32_t to);
/* Valid until the builder next changes. */
Machine machine_view(const MachineBuilder *builder);

/* Leads from each state to the moves that leave it or, if `backwards`, that enter it. */
Status machine_index(Machine machine, bool backwards, Arena *arena, Digraph *index);

/* Which moves a search may follow. */
typedef struct {
    bool (*allows)(const void *user, uint32_t label);
    const void *user;
} Passage;

/* Marks the states that the entry reaches or, if `backwards`, that reach an accepting state. */
Status machine_reach(Machine machine, bool backwards, Passage passage, Arena *arena,
                     bool **reached);

/* What a construction that can grow exponentially may spend. */
typedef struct {
    size_t steps; /* counted down */
    size_t moves; /* of one result */
} Allowance;

/* The minimal deterministic machine for the same language, in `arena`, or none if that costs too
 * much. Its states are numbered breadth first and its moves are sorted, so equal languages give
 * equal machines. With `keep_silent`, SILENT counts as a label like any other: that shares common
 * prefixes and suffixes, but never copies a move. */
Status machine_reduce(Machine machine, bool keep_silent, Allowance *allowance, Arena *arena,
                      Machine *reduced);

/* The second half of machine_reduce, for a machine that is already deterministic and sorted. */
Status machine_minimise(Machine machine, Arena *scratch, Arena *arena, Machine *minimal);

bool machines_equal(Machine x, Machine y);

/* Sorts ascending. `spare` has room for `count` keys. */
void sort_keys(uint64_t *keys, uint64_t *spare, size_t count);

static inline uint64_t key_of(uint32_t high, uint32_t low) { return (uint64_t)high << 32 | low; }
static inline uint32_t key_high(uint64_t key) { return (uint32_t)(key >> 32); }
static inline uint32_t key_low(uint64_t key) { return (uint32_t)key; }

#endif
