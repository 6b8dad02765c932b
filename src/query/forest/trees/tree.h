/* A tree in the grammar as written, built from the events of a derivation. */
#ifndef VALIANT_QUERY_FOREST_TREE_H
#define VALIANT_QUERY_FOREST_TREE_H

#include "query/forest/rule_index.h"
#include "query/result.h"

/* The production of a leaf. */
enum { LEAF = 0x7FFFFFFF };

/* Nodes lie in postorder, so a node's last child is just before it. */
typedef struct {
    unsigned production : 31;
    unsigned leading : 1; /* it is empty, and belongs with the token after it */
    uint32_t parent;
    /* Its next sibling, and for the last, the first. Until it has a parent, its first descendant.
     */
    uint32_t next;
    uint32_t start, end; /* in tokens */
} TreeNode;

/* On the stack that form.h describes: a value, a barrier or a deferred production. */
typedef struct {
    uint32_t first_node, start;
    Event event; /* EVENT_NONE for a value */
} Stacked;

typedef struct valiant_tree {
    Context *context;
    const Grammar *grammar;
    const Tokens *tokens;
    const Extent *in_text, *in_input;
    /* For comparing derivations: helpers are nodes too, and a node that lies apart from the tokens
     * `focus_start` to `focus_end` has no children. */
    bool sketch;
    uint32_t focus_start, focus_end;
    VECTOR(TreeNode) nodes;
    VECTOR(Stacked) stack;
    uint32_t position;
} Tree;

/* The caller frees `tree` whatever the status. */
Status tree_create(Result *result, Tree *tree);
void tree_free(Tree *tree);

/* Empties the tree, for a derivation that starts at `position`. */
void tree_restart(Tree *tree, uint32_t position);
/* Carries out the events from `end` - 1 down to `first`. */
Status tree_grow(Tree *tree, const Event *events, size_t first, size_t end);

/* A symbol of the Bnf, or NONE for a leaf. */
uint32_t tree_symbol(const Tree *tree, uint32_t node);

#endif
