/* Reading a tree. Every function takes any number: one that is no node has no relatives, no symbol
 * and no text. */
#include "query/forest/trees/tree.h"

static TreeNode node_or_none(const Tree *tree, valiant_node node) {
    return node < tree->nodes.count ? tree_node(tree, node) : (TreeNode){.production = LEAF};
}

/* ---- Relatives ------------------------------------------------------------------------------ */

valiant_node valiant_tree_root(const valiant_tree *tree) { return (uint32_t)tree->nodes.count - 1; }

valiant_node valiant_node_child(const valiant_tree *tree, valiant_node node) {
    TreeNode last = node_or_none(tree, node - 1);
    return last.up == 1 ? node - 1 - last.next : VALIANT_NO_NODE;
}

valiant_node valiant_node_sibling(const valiant_tree *tree, valiant_node node) {
    TreeNode links = node_or_none(tree, node);
    return links.up > 1 ? node + links.next : VALIANT_NO_NODE;
}

valiant_node valiant_node_parent(const valiant_tree *tree, valiant_node node) {
    TreeNode links = node_or_none(tree, node);
    return links.up > 0 ? node + links.up : VALIANT_NO_NODE;
}

/* ---- What a node is ------------------------------------------------------------------------- */

uint32_t tree_symbol(const Tree *tree, uint32_t node) {
    uint32_t production = node_or_none(tree, node).production;
    const Bnf *bnf = &tree->grammar->bnf;
    return production == LEAF ? NONE : bnf_origin(bnf, bnf->productions.items[production].parent);
}

uint32_t tree_rule(const Tree *tree, uint32_t node) {
    uint32_t production = node_or_none(tree, node).production;
    return production == LEAF ? NONE : tree->grammar->bnf.productions.items[production].rule;
}

const char *valiant_node_symbol(const valiant_tree *tree, valiant_node node) {
    uint32_t symbol = tree_symbol(tree, node);
    return symbol == NONE ? NULL : written_name(&tree->grammar->written, symbol);
}

/* ---- Where it is ---------------------------------------------------------------------------- */

/* An empty node sits on whichever side of a gap between words keeps it within its parent. */
static Extent extent_of(const Tree *tree, const Extent *extents, uint32_t index) {
    if (index >= tree->nodes.count || tree->tokens->count == 0) return (Extent){0, 0};
    TreeNode node = tree_node(tree, index);
    if (node.start < node.end)
        return (Extent){extents[node.start].start, extents[node.end - 1].end};

    bool leading = (tree->nodes.items[index].end & LEADING) || node.start == 0;
    uint32_t at = leading ? extents[node.start].start : extents[node.start - 1].end;
    return (Extent){at, at};
}

size_t valiant_node_start(const valiant_tree *tree, valiant_node node) {
    return extent_of(tree, tree->in_input, node).start;
}

size_t valiant_node_end(const valiant_tree *tree, valiant_node node) {
    return extent_of(tree, tree->in_input, node).end;
}

valiant_text valiant_node_text(const valiant_tree *tree, valiant_node node) {
    Extent extent = extent_of(tree, tree->in_text, node);
    if (!tree->tokens->text) return (valiant_text){"", 0};
    return (valiant_text){tree->tokens->text + extent.start, extent.end - extent.start};
}
