#include "cli/formats/latex.h"

/* `forest` takes minutes over a tree of 100 levels, and no page holds one of these sizes. */
enum { MOST_NODES = 300, MOST_DEPTH = 40 };
enum { NODE_MARGIN_POINTS = 18 };

typedef struct {
    Output text;
    const valiant_tree *tree;
    size_t depth, nodes;
    size_t points; /* if all nodes stood side by side */
} Drawing;

static bool fits(const Drawing *drawing) {
    return drawing->nodes <= MOST_NODES && drawing->depth <= MOST_DEPTH &&
           drawing->points <= LATEX_MAX_POINTS;
}

static void open_node(Drawing *drawing, valiant_node node) {
    Output *out = &drawing->text;
    const char *symbol = valiant_node_symbol(drawing->tree, node);
    output_char(out, '\n');
    output_repeat(out, "  ", ++drawing->depth);

    output_string(out, "[{");
    drawing->points += NODE_MARGIN_POINTS;
    drawing->points += output_latex(
        out, symbol ? text_of(symbol) : valiant_node_text(drawing->tree, node), !symbol);
    output_char(out, '}');
    drawing->nodes++;

    if (symbol && valiant_node_child(drawing->tree, node) == VALIANT_NO_NODE) {
        output_string(out, " [$\\varepsilon$]");
        drawing->nodes++;
    }
}

/* Closes the nodes that end with this one, and gives the next in preorder. */
static valiant_node close_nodes(Drawing *drawing, valiant_node node) {
    for (; node != VALIANT_NO_NODE; node = valiant_node_parent(drawing->tree, node)) {
        output_char(&drawing->text, ']');
        drawing->depth--;
        valiant_node sibling = valiant_node_sibling(drawing->tree, node);
        if (sibling != VALIANT_NO_NODE) return sibling;
    }
    return VALIANT_NO_NODE;
}

static valiant_status write_tree(Answer *answer, Drawing *drawing) {
    for (valiant_node node = valiant_tree_root(drawing->tree); node != VALIANT_NO_NODE;) {
        open_node(drawing, node);
        if (!fits(drawing)) {
            messages_tell(&answer->messages, VALIANT_ERROR,
                          "the tree is too large for TeX to draw; --format dot has no limit");
            return VALIANT_TOO_LARGE;
        }
        valiant_node child = valiant_node_child(drawing->tree, node);
        node = child != VALIANT_NO_NODE ? child : close_nodes(drawing, node);
    }
    TRY(drawing->text.status);

    output_string(answer->out, "\\begin{forest}");
    output_bytes(answer->out, drawing->text.bytes, drawing->text.size);
    output_string(answer->out, "\n\\end{forest}\n");
    return VALIANT_OK;
}

valiant_status latex_write_tree(Answer *answer, const valiant_tree *tree) {
    Drawing drawing = {.text = output_in_memory(answer->session->context), .tree = tree};
    valiant_status status = write_tree(answer, &drawing);
    output_free(&drawing.text);
    return status;
}

void latex_write_rejection(Answer *answer) {
    answer_heading(answer, "% ");
    output_string(answer->out, "% reject\n");
}
