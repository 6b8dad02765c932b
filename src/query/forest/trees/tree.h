/* A tree in the grammar as written. tree.c builds it from the events of a derivation, and nodes.c
 * has the public functions that read it. */
#ifndef VALIANT_QUERY_FOREST_TREE_H
#define VALIANT_QUERY_FOREST_TREE_H

#include "base/text/report.h"
#include "query/forest/rule_index.h"
#include "query/forest/trees/token_places.h"
#include "query/result.h"

/* The production of a leaf. */
#define LEAF NONE

/* Nodes lie in postorder, so a node's last child is just before it. */
typedef struct {
    uint32_t production;
    uint32_t start, end; /* in tokens */
    uint32_t up;         /* how far on its parent is; 0 if it has none */
    uint32_t next;       /* how far on its next sibling is; for the last, how far back the first */
} TreeNode;

/* Nearly every node is short and close to its relatives, and then it fits in 8 bytes. For any
 * other, `up` and `next` are the two halves of its index among the wide nodes. */
typedef struct {
    uint16_t production; /* plus one, so that a leaf has 0; or WIDE */
    uint8_t end;         /* past that of the first node of its block; and the bit LEADING */
    uint8_t length;
    uint16_t up, next;
} PackedNode;

/* LEADING: the node is empty, and belongs with the token after it. */
enum { WIDE = 0xFFFF, LEADING = 0x80, BLOCK_NODES = 32 };

/* On the stack that form.h describes: a value, a barrier or a deferred production. */
typedef struct {
    uint32_t first_orphan, start;
    Event event; /* EVENT_NONE for a value */
} Stacked;

/* Lines and columns, found as they are asked for. */
typedef struct {
    VECTOR(Place) milestones; /* at even steps through the text */
    Place last;
} Places;

typedef struct valiant_tree {
    Context *context;
    const Grammar *grammar;
    const Tokens *tokens;
    TokenPlaces token_places;
    const uint32_t *alternatives; /* by written rule: its place among those of its name */
    Places *places;

    VECTOR(PackedNode) nodes;
    VECTOR(TreeNode) wide;
    Indices block_ends;

    /* For comparing derivations: helpers are nodes too, a node that lies apart from the tokens
     * `detail_start` to `detail_end` has no children, and the first name around the tokens
     * `focus_start` to `focus_end` is the root. */
    bool sketch, has_root;
    uint32_t detail_start, detail_end, focus_start, focus_end;

    /* While it grows. */
    VECTOR(Stacked) stack;
    Indices orphans; /* the nodes without a parent yet */
    uint32_t position;
} Tree;

/* The caller frees `tree` whatever the status. */
Status tree_create(Result *result, Tree *tree);
void tree_free(Tree *tree);

/* Empties the tree, for a derivation that starts at `position`. */
void tree_restart(Tree *tree, uint32_t position);
/* Carries out the events from `end` - 1 down to `first`. */
Status tree_grow(Tree *tree, const Event *events, size_t first, size_t end);

static inline uint32_t wide_index(PackedNode packed) {
    return (uint32_t)packed.up << 16 | packed.next;
}

static inline TreeNode tree_node(const Tree *tree, uint32_t node) {
    assert(node < tree->nodes.count);
    PackedNode packed = tree->nodes.items[node];
    if (packed.production == WIDE) return tree->wide.items[wide_index(packed)];
    uint32_t end = tree->block_ends.items[node / BLOCK_NODES] + (packed.end & (LEADING - 1U));
    return (TreeNode){packed.production - 1U, end - packed.length, end, packed.up, packed.next};
}

/* These take any number, and give NONE for a leaf or no node. */

/* A symbol of the Bnf, and no copy. */
uint32_t tree_symbol(const Tree *tree, uint32_t node);
/* The index in the written grammar's rules of the alternative that a node matched. */
uint32_t tree_rule(const Tree *tree, uint32_t node);

#endif
