#include "cli/formats/derivation.h"

#include "cli/formats/escape.h"

/* Brackets need no quotes here, but a token must not pass for the empty word. */
static void write_symbol(Output *out, valiant_text text) {
    bool is_epsilon = text.size == strlen("ε") && memcmp(text.text, "ε", text.size) == 0;
    bool is_bracket = text.size == 1 && (text.text[0] == '(' || text.text[0] == ')');
    output_char(out, ' ');
    if (is_epsilon)
        output_json(out, text);
    else if (is_bracket)
        output_char(out, text.text[0]);
    else
        output_atom(out, text);
}

static void write_node(Output *out, const valiant_tree *tree, valiant_node node) {
    const char *symbol = valiant_node_symbol(tree, node);
    write_symbol(out, symbol ? text_of(symbol) : valiant_node_text(tree, node));
}

/* The node that follows in a sentential form. Each part of a conjunction spells the same text, so
 * the parts after the first are passed over. */
static valiant_node node_after(const valiant_tree *tree, valiant_node node) {
    for (; node != VALIANT_NO_NODE; node = valiant_node_parent(tree, node)) {
        valiant_node next = valiant_node_sibling(tree, node);
        while (next != VALIANT_NO_NODE &&
               valiant_node_start(tree, next) < valiant_node_end(tree, node))
            next = valiant_node_sibling(tree, next);
        if (next != VALIANT_NO_NODE) return next;
    }
    return VALIANT_NO_NODE;
}

/* A form is the tokens that are derived already, then `rest` and all that follows it. */
static void write_form(Output *out, const Output *derived, const valiant_tree *tree,
                       valiant_node rest) {
    output_string(out, derived->size == 0 && rest == VALIANT_NO_NODE ? "=> ε" : "=>");
    output_bytes(out, derived->bytes, derived->size);
    for (; rest != VALIANT_NO_NODE; rest = node_after(tree, rest)) write_node(out, tree, rest);
    output_char(out, '\n');
}

valiant_status derivation_write(Output *out, const valiant_tree *tree, valiant_context *context) {
    Output derived = output_in_memory(context);
    valiant_node node = valiant_tree_root(tree);
    output_atom(out, text_of(valiant_node_symbol(tree, node)));
    output_char(out, '\n');

    while (node != VALIANT_NO_NODE && out->status == VALIANT_OK && derived.status == VALIANT_OK) {
        bool expands = valiant_node_symbol(tree, node) != NULL;
        valiant_node child = valiant_node_child(tree, node);
        if (!expands) write_node(&derived, tree, node);
        node = child != VALIANT_NO_NODE ? child : node_after(tree, node);
        if (expands) write_form(out, &derived, tree, node);
    }

    valiant_status status = derived.status;
    output_free(&derived);
    return status;
}
