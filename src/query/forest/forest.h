/* The shared forest of a parse: the items that its root reaches, each visited after its children.
 * Only the path being searched keeps its steps, so memory follows the items and not the steps. */
#ifndef VALIANT_QUERY_FOREST_FOREST_H
#define VALIANT_QUERY_FOREST_FOREST_H

#include "query/forest/steps.h"

/* A step between nodes, which are numbers in the forest's table. A child that is a terminal, or is
 * missing, is NONE. */
typedef struct {
    uint32_t parent, rule;
    uint32_t children[2];
} Packing;

typedef enum {
    CYCLES_STOP,  /* stop at the first, with `cycle` set */
    CYCLES_CROSS, /* go on: a visitor may meet children that are still open */
    CYCLES_SOLVE  /* visit each cycle system as one, even its items that the root does not reach */
} CyclePolicy;

typedef enum { NODE_NEW, NODE_OPEN, NODE_DONE } NodeState;

typedef struct Forest Forest;

/* Is given all the packings of `node`, or of its cycle system. */
typedef Status ForestVisitor(Forest *forest, uint32_t node, const Packing *packings, size_t count);

/* A node on the path from the root. Its packings lie above `first`. */
typedef struct {
    uint32_t node, first;
    uint32_t next; /* the child being searched: twice its packing, plus its side */
} Visit;

/* The caller sets the first group of fields, and zeroes the rest. */
struct Forest {
    Stepper stepper;
    CyclePolicy cycles;
    bool place_empties;   /* an item over an empty span is a node for each place, not for all */
    ForestVisitor *visit; /* may be NULL */
    void *user;

    bool stopped;   /* a visitor may set it */
    uint32_t cycle; /* the open node that the path has met again, or NONE */
    ItemTable nodes;
    VECTOR(uint8_t) states; /* a NodeState by node */
    VECTOR(Visit) path;
    VECTOR(Packing) packings;
};

/* The root is node 0. Walking again visits the nodes that have been made new again. */
Status forest_walk(Forest *forest);
void forest_free(Forest *forest);

#endif
