/* Reading a tree. Every function takes any number: one that is no node has no relatives, no symbol
 * and no text. */
#include "query/forest/trees/tree.h"

enum { MILESTONE_BYTES = 512 };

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

const char *valiant_grammar_symbol(const valiant_grammar *grammar, uint32_t number) {
    const Written *written = &grammar->written;
    return number < written->names.keys.count ? written_name(written, number) : NULL;
}

const char *valiant_node_symbol(const valiant_tree *tree, valiant_node node) {
    return valiant_grammar_symbol(tree->grammar, tree_symbol(tree, node));
}

uint32_t valiant_node_symbol_number(const valiant_tree *tree, valiant_node node) {
    return tree_symbol(tree, node);
}

uint32_t valiant_node_alternative(const valiant_tree *tree, valiant_node node) {
    const Written *written = &tree->grammar->written;
    uint32_t rule = tree_rule(tree, node);
    if (rule == NONE && tree_symbol(tree, node) == NONE) return VALIANT_NO_NUMBER;

    /* A token, for one, has a node but need not have a rule. */
    bool own =
        rule < written->rules.count && written->rules.items[rule].name == tree_symbol(tree, node);
    return own ? tree->alternatives[rule] : 0;
}

/* ---- Where it is ---------------------------------------------------------------------------- */

/* An empty node sits on whichever side of a gap between words keeps it within its parent. */
static Extent extent_of(const Tree *tree, const Extent *extents, uint32_t index) {
    if (index >= tree->nodes.count || tree->tokens->count == 0) return (Extent){0, 0};
    TreeNode node = tree_node(tree, index);
    const TokenPlaces *places = &tree->token_places;
    if (node.start < node.end) return token_places_extent(places, extents, node.start, node.end);

    bool leading = (tree->nodes.items[index].end & LEADING) || node.start == 0;
    uint32_t token = node.start - !leading;
    Extent beside = token_places_extent(places, extents, token, token + 1);
    uint32_t at = leading ? beside.start : beside.end;
    return (Extent){at, at};
}

size_t valiant_node_token(const valiant_tree *tree, valiant_node node) {
    return node < tree->nodes.count ? tree_node(tree, node).start : 0;
}

size_t valiant_node_start(const valiant_tree *tree, valiant_node node) {
    return extent_of(tree, tree->token_places.in_input, node).start;
}

size_t valiant_node_end(const valiant_tree *tree, valiant_node node) {
    return extent_of(tree, tree->token_places.in_input, node).end;
}

valiant_text valiant_node_text(const valiant_tree *tree, valiant_node node) {
    Extent extent = extent_of(tree, tree->token_places.in_text, node);
    if (!tree->tokens->text) return (valiant_text){"", 0};
    return (valiant_text){tree->tokens->text + extent.start, extent.end - extent.start};
}

static Status add_milestones(const Tree *tree, size_t offset) {
    Places *places = tree->places;
    for (size_t count; (count = places->milestones.count) <= offset / MILESTONE_BYTES;) {
        Place place = count ? places->milestones.items[count - 1] : (Place){0};
        place_move(&place, tree->tokens->text, tree->tokens->size, count * MILESTONE_BYTES);
        VECTOR_PUSH(tree->context, &places->milestones, place);
    }
    return VALIANT_OK;
}

/* Counts on from the last place asked for, or from a milestone if that is closer. Without memory
 * for milestones, it only takes longer. */
static Place place_of(const Tree *tree, valiant_node node) {
    if (node >= tree->nodes.count) return (Place){0};
    Places *places = tree->places;
    size_t offset = extent_of(tree, tree->token_places.in_text, node).start;

    if (offset - places->last.offset > MILESTONE_BYTES &&
        add_milestones(tree, offset) == VALIANT_OK) {
        const Place *milestone = &places->milestones.items[offset / MILESTONE_BYTES];
        places->last = milestone[-(milestone->offset > offset)]; /* it may be past a character */
    }
    place_move(&places->last, tree->tokens->text, tree->tokens->size, offset);
    return places->last;
}

size_t valiant_node_line(const valiant_tree *tree, valiant_node node) {
    return place_of(tree, node).line;
}

size_t valiant_node_column(const valiant_tree *tree, valiant_node node) {
    return place_of(tree, node).column;
}
