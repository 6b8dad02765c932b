#include "cli/formats/trees.h"

#include "cli/formats/escape.h"

/* A walk enters each node, then walks its children, and then leaves it unless it is a leaf. It
 * climbs by the parent links, and so needs no stack. */
typedef struct {
    const valiant_tree *tree;
    valiant_node root, node;
    const char *symbol; /* of the node entered; NULL for a leaf */
    bool leaving;
    bool first; /* the node entered has no elder sibling */
} Walk;

static inline void enter(Walk *walk, valiant_node node, bool first) {
    walk->node = node;
    walk->symbol = valiant_node_symbol(walk->tree, node);
    walk->leaving = false;
    walk->first = first;
}

static Walk walk_start(const valiant_tree *tree) {
    Walk walk = {.tree = tree, .root = valiant_tree_root(tree)};
    enter(&walk, walk.root, true);
    return walk;
}

static inline bool walk_on(Walk *walk, const Output *out) {
    bool descends = !walk->leaving && walk->symbol;
    if (!descends && walk->node == walk->root) return false;
    valiant_node next = descends ? valiant_node_child(walk->tree, walk->node)
                                 : valiant_node_sibling(walk->tree, walk->node);
    if (next != VALIANT_NO_NODE) {
        enter(walk, next, descends);
    } else {
        if (!descends) walk->node = valiant_node_parent(walk->tree, walk->node);
        walk->leaving = true;
    }
    return out->status == VALIANT_OK;
}

/* Most of a large tree's text is a few names, so each is looked at once. */
enum { RECENT_NAMES = 64, OPENING_BYTES = 23 };

typedef struct {
    const char *symbol;
    uint8_t size; /* 0 if the name is long, or must be quoted */
    char text[OPENING_BYTES];
} Opening;

static void open_sexp_node(Output *out, const char *symbol, Opening *recent) {
    Opening *opening =
        &recent[(uint32_t)(uintptr_t)symbol * 0x9E3779B1U / (UINT32_MAX / RECENT_NAMES + 1)];
    if (opening->symbol != symbol) {
        valiant_text name = text_of(symbol);
        *opening = (Opening){symbol, 0, " ("};
        if (name.size + 2 <= OPENING_BYTES && is_atom(name)) {
            memcpy(opening->text + 2, name.text, name.size);
            opening->size = (uint8_t)(name.size + 2);
        }
    }

    if (opening->size > 0 && out->capacity - out->size > OPENING_BYTES) {
        memcpy(out->bytes + out->size, opening->text, OPENING_BYTES);
        out->size += opening->size;
    } else {
        output_string(out, " (");
        output_atom(out, text_of(symbol));
    }
}

void tree_write_sexp(Output *out, const valiant_tree *tree) {
    Opening recent[RECENT_NAMES];
    for (size_t r = 0; r < RECENT_NAMES; r++) recent[r].symbol = NULL;

    Walk walk = walk_start(tree);
    output_char(out, '(');
    output_atom(out, text_of(walk.symbol));
    while (walk_on(&walk, out)) {
        if (walk.leaving) {
            output_char(out, ')');
        } else if (walk.symbol) {
            open_sexp_node(out, walk.symbol, recent);
        } else {
            output_char(out, ' ');
            output_atom(out, valiant_node_text(tree, walk.node));
        }
    }
}

static void open_json_node(Output *out, const Walk *walk) {
    if (!walk->first) output_char(out, ',');
    if (walk->symbol) {
        output_string(out, "{\"symbol\":");
        output_json(out, text_of(walk->symbol));
    } else {
        output_string(out, "{\"text\":");
        output_json(out, valiant_node_text(walk->tree, walk->node));
    }
    output_field(out, ",\"start\":", valiant_node_start(walk->tree, walk->node));
    output_field(out, ",\"end\":", valiant_node_end(walk->tree, walk->node));
    output_string(out, walk->symbol ? ",\"children\":[" : "}");
}

void tree_write_json(Output *out, const valiant_tree *tree) {
    Walk walk = walk_start(tree);
    do {
        if (walk.leaving) output_string(out, "]}");
        if (!walk.leaving) open_json_node(out, &walk);
    } while (walk_on(&walk, out));
}

static void write_dot_node(Output *out, const Walk *walk) {
    output_field(out, "  n", walk->node);
    output_string(out, walk->symbol ? " [label=" : " [shape=box, label=");
    output_dot(out,
               walk->symbol ? text_of(walk->symbol) : valiant_node_text(walk->tree, walk->node));
    output_string(out, "];\n");
    if (walk->node == walk->root) return;
    output_field(out, "  n", valiant_node_parent(walk->tree, walk->node));
    output_field(out, " -> n", walk->node);
    output_string(out, ";\n");
}

void tree_write_dot(Output *out, const valiant_tree *tree) {
    output_string(out, "digraph tree {\n  ordering=out;\n  node [shape=plaintext, height=0.3, "
                       "width=0.3];\n  edge [arrowhead=none];\n");
    Walk walk = walk_start(tree);
    do {
        if (!walk.leaving) write_dot_node(out, &walk);
    } while (walk_on(&walk, out));
    output_string(out, "}\n");
}

/* ---- Drawn ---- */

static bool is_last(const Walk *walk) {
    return valiant_node_sibling(walk->tree, walk->node) == VALIANT_NO_NODE;
}

/* What a node adds to the margin of its descendants. */
static const char *indent_under(const Walk *walk) {
    if (walk->node == walk->root) return "";
    return is_last(walk) ? "    " : "│   ";
}

/* A leaf that is an only child stands on its parent's line. */
static void draw_node(Output *out, const Walk *walk, const Output *margin) {
    if (!walk->symbol && walk->first && is_last(walk)) {
        output_char(out, ' ');
    } else if (walk->node != walk->root) {
        output_char(out, '\n');
        output_bytes(out, margin->bytes, margin->size);
        output_string(out, is_last(walk) ? "└── " : "├── ");
    }
    if (walk->symbol) {
        output_escaped(out, text_of(walk->symbol));
        if (valiant_node_child(walk->tree, walk->node) == VALIANT_NO_NODE)
            output_styled(out, STYLE_DIM, " ε");
    } else {
        output_style(out, STYLE_GREEN);
        output_json(out, valiant_node_text(walk->tree, walk->node));
        output_style(out, STYLE_PLAIN);
    }
}

valiant_status tree_draw(Output *out, const valiant_tree *tree, valiant_context *context) {
    Output margin = output_in_memory(context);
    Walk walk = walk_start(tree);
    do {
        if (walk.leaving) {
            margin.size -= strlen(indent_under(&walk));
            continue;
        }
        draw_node(out, &walk, &margin);
        if (walk.symbol) output_string(&margin, indent_under(&walk));
    } while (margin.status == VALIANT_OK && walk_on(&walk, out));
    output_char(out, '\n');
    valiant_status status = margin.status;
    output_free(&margin);
    return status;
}
