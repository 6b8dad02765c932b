/* The grammar while it is being anchored. */
#ifndef VALIANT_GRAMMAR_BINARY_ANCHOR_DRAFT_H
#define VALIANT_GRAMMAR_BINARY_ANCHOR_DRAFT_H

#include "grammar/binary/form.h"
#include "grammar/binary/machine/machine.h"

/* An item is a symbol or, with this bit set, the reduction of a production. */
#define REDUCTION 0x80000000U

/* A production's symbols and then its reduction, unless it has been peeled (see anchor_calls.c). */
typedef struct {
    const uint32_t *items;
    uint32_t count;
} Body;

typedef enum {
    SHAPE_SIMPLE,
    SHAPE_LEFT_LIST,  /* recursive through the first symbols of productions */
    SHAPE_RIGHT_LIST, /* recursive through their last symbols */
    SHAPE_MACHINE,    /* a list too, whose loops anchor_edges.c has made */
    SHAPE_TOKEN,      /* always matches exactly one token */
    SHAPE_CALLED /* never unfolded: a conjunction, a power, or an infix operator's E -> E + E */
} Shape;

/* What is unfolded as one: the mutually recursive symbols of a list, or any other symbol alone. */
typedef struct {
    Shape shape;
    const uint32_t *members;
    uint32_t member_count;
    const uint32_t *rank; /* of a list: each symbol's place among the members of its own cycle */
    const uint32_t *cycle_of; /* of a list: equal for its members, and for no other symbol */
    uint32_t recursion;       /* equal for groups that use each other */
    bool cut;                 /* called, so that a recursion ends */
    bool too_large;           /* called, so that the form stays small */
} Group;

typedef struct {
    Body *bodies; /* of its productive productions */
    uint32_t body_count;
    uint32_t group;
    Machine machine; /* if it has states, it stands for the productions; one body has its labels */
    bool nullable;
    bool fronted; /* it is a list, or can start with one */
    bool tailed;  /* it is a list, or can end with one */
} DraftSymbol;

typedef struct {
    Arena arena;
    const Bnf *bnf;
    VECTOR(DraftSymbol) symbols; /* the Bnf's, and then those that are added */
    VECTOR(Group) groups;
    Arcs arcs; /* scratch */
} Draft;

static inline Group *group_of(const Draft *draft, uint32_t symbol) {
    return &draft->groups.items[draft->symbols.items[symbol].group];
}

static inline bool is_list(const Group *group) {
    return group->shape == SHAPE_LEFT_LIST || group->shape == SHAPE_RIGHT_LIST ||
           group->shape == SHAPE_MACHINE;
}

/* The terminal of the Bnf that `symbol` is, or NONE. */
static inline uint32_t terminal_of(const Draft *draft, uint32_t symbol) {
    const Bnf *bnf = draft->bnf;
    return symbol < bnf->symbols.count ? bnf->symbols.items[symbol].terminal : NONE;
}

/* Copies the productive productions. The caller frees `draft` whatever the status. */
Status draft_start(const Bnf *bnf, Draft *draft);
void draft_free(Draft *draft);

/* The conjunction that `body` stands for, or NULL. */
const Production *body_conjunction(const Draft *draft, Body body);
bool is_conjunction(const Draft *draft, uint32_t symbol);
/* The place of the item through which `body` continues the list `group`, or NONE. */
uint32_t body_corner(const Group *group, Body body);

/* Appends a symbol that is not nullable, with `body` unless that is empty. */
Status draft_add_symbol(Draft *draft, Body body, uint32_t *symbol);
/* Appends `symbol` as a group of its own. */
Status draft_add_group(Draft *draft, uint32_t symbol, Shape shape);

/* The stages, in order. Only the recogniser takes the first two. */
Status draft_join_separated(Draft *draft);
Status draft_loop_edges(Draft *draft);
Status draft_find_lists(Draft *draft);
Status draft_choose_calls(Draft *draft);

/* Whether `user` unfolds the group `used` rather than calling it. */
bool draft_unfolds(const Group *user, const Group *used);

#endif
