/* The systems of equations that anchor_edges.c solves, and their machines. */
#ifndef VALIANT_GRAMMAR_BINARY_ANCHOR_SYSTEMS_H
#define VALIANT_GRAMMAR_BINARY_ANCHOR_SYSTEMS_H

#include "grammar/binary/anchor_draft.h"
#include "grammar/binary/machine/equation.h"

/* On a label: a call that could not be solved. Putting the callee in would never end. */
#define SEALED 0x40000000U

typedef struct {
    Machine machine; /* in the solver's arena */
    uint32_t system; /* one more than the system in which `machine` was made */
    uint32_t uses;
    uint32_t next_arc;  /* one more than the search's place among its edges, once it is visited */
    uint32_t last_list; /* one more than the last list that was seen to use it */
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

static inline bool is_member(const Eliminator *eliminator, uint32_t label) {
    return label < eliminator->symbol_count && eliminator->systems.of[label] == eliminator->system;
}

static inline bool is_nullable(const Eliminator *eliminator, uint32_t label) {
    return label < eliminator->symbol_count && eliminator->draft->symbols.items[label].nullable;
}

/* Fills `edges` and `systems`, and counts each symbol's uses. */
Status find_systems(Eliminator *eliminator);

/* How some productions use the members of the system. */
typedef struct {
    size_t items;
    bool not_first; /* at an edge, but not as the first symbol */
    bool not_last;  /* anywhere but as the last symbol */
    /* Productions that start and end with members: both their own symbol, or not. */
    size_t own_infixes, other_infixes;
} Survey;

/* Adds the productions of `s` to the survey. */
void survey_symbol(const Eliminator *eliminator, uint32_t s, Survey *survey);

/* Postorder from the most used member, so that inner loops close before those around them. */
void order_members(Eliminator *eliminator, const uint32_t *members, uint32_t count);

/* The machine that reads what `s` may be replaced by. It has no states if it costs too much. */
Status machine_of(Eliminator *eliminator, uint32_t s, Machine *machine);
/* Gives `s` the machine in place of its productions. Its one body lists what the machine reads. */
Status install_machine(Eliminator *eliminator, uint32_t s, Machine machine);

#endif
