#include "cli/commands/select.h"

#include "base/text/spelling.h"
#include "cli/formats/matches.h"

#include <ctype.h>
#include <stdlib.h>

static valiant_text without_brackets(const char *name) {
    valiant_text text = text_of(name);
    bool bracketed = text.size > 2 && name[0] == '<' && name[text.size - 1] == '>';
    return bracketed ? (valiant_text){name + 1, text.size - 2} : text;
}

/* As for --start, angle brackets may be left off, and ABNF's names have no case. */
static bool is_called(const Session *session, const char *symbol, const char *wanted) {
    bool any_case = valiant_grammar_notation(session->grammar) == VALIANT_NOTATION_ABNF;
    valiant_text name = *wanted == '<' ? text_of(symbol) : without_brackets(symbol);
    for (size_t at = 0; at < name.size; at++) {
        unsigned char x = (unsigned char)name.text[at];
        unsigned char y = (unsigned char)wanted[at];
        if (any_case ? tolower(x) != tolower(y) : x != y) return false;
    }
    return wanted[name.size] == '\0';
}

static bool check_name(const Session *session, const char *wanted, Messages *messages) {
    Speller speller = speller_make(wanted, strlen(wanted));
    const char *nearest = NULL;
    const char *symbol = NULL;
    for (uint32_t number = 0; (symbol = valiant_grammar_symbol(session->grammar, number));
         number++) {
        if (is_called(session, symbol, wanted)) return true;
        valiant_text name = without_brackets(symbol);
        if (speller_offer(&speller, name.text, name.size)) nearest = symbol;
    }

    messages_tell(messages, VALIANT_ERROR, "--select: the grammar has no rule '@'", wanted);
    if (nearest) messages_tell(messages, VALIANT_NOTE, "did you mean '@'?", nearest);
    return false;
}

bool select_check_names(const Session *session, Messages *messages) {
    Values names = session->options.select;
    for (size_t n = 0; n < names.count; n++)
        if (!check_name(session, names.items[n], messages)) return false;
    return true;
}

static bool is_selected(const Answer *answer, const char *symbol) {
    Values names = answer->options->select;
    for (size_t n = 0; symbol && n < names.count; n++)
        if (is_called(answer->session, symbol, names.items[n])) return true;
    return false;
}

static valiant_node next_in_preorder(const valiant_tree *tree, valiant_node node) {
    valiant_node next = valiant_node_child(tree, node);
    for (; next == VALIANT_NO_NODE && node != VALIANT_NO_NODE;
         node = valiant_node_parent(tree, node))
        next = valiant_node_sibling(tree, node);
    return next;
}

typedef struct {
    valiant_node node;
    uint32_t start, end;
    uint32_t order; /* in preorder */
} Selected;

typedef struct {
    Selected *nodes;
    size_t count, capacity;
    bool out_of_order; /* as only the parts of a conjunction can be */
} Selection;

static valiant_status add_node(Selection *selection, valiant_context *context, Selected node) {
    if (selection->count == selection->capacity) {
        void *nodes = selection->nodes;
        selection->capacity = 2 * selection->capacity + 64;
        TRY(valiant_context_resize(context, &nodes, selection->capacity * sizeof node));
        selection->nodes = nodes;
    }
    if (selection->count > 0 && node.start < selection->nodes[selection->count - 1].start)
        selection->out_of_order = true;
    selection->nodes[selection->count++] = node;
    return VALIANT_OK;
}

static int by_start_and_outer_first(const void *first, const void *second) {
    const Selected *x = first;
    const Selected *y = second;
    if (x->start != y->start) return x->start < y->start ? -1 : 1;
    if (x->end != y->end) return x->end > y->end ? -1 : 1;
    return (x->order > y->order) - (x->order < y->order);
}

static valiant_status select_nodes(const Answer *answer, const valiant_tree *tree,
                                   Selection *selection) {
    for (valiant_node node = valiant_tree_root(tree); node != VALIANT_NO_NODE;
         node = next_in_preorder(tree, node)) {
        if (!is_selected(answer, valiant_node_symbol(tree, node))) continue;
        Selected selected = {node, (uint32_t)valiant_node_start(tree, node),
                             (uint32_t)valiant_node_end(tree, node), (uint32_t)selection->count};
        TRY(add_node(selection, answer->session->context, selected));
    }
    if (selection->out_of_order)
        qsort(selection->nodes, selection->count, sizeof(Selected), by_start_and_outer_first);
    return VALIANT_OK;
}

static void write_nodes(Answer *answer, const valiant_tree *tree, const Selection *selection) {
    for (size_t n = 0; n < selection->count && answer->out->status == VALIANT_OK; n++) {
        Selected selected = selection->nodes[n];
        valiant_match match = {.line = valiant_node_line(tree, selected.node),
                               .column = valiant_node_column(tree, selected.node),
                               .start = selected.start,
                               .end = selected.end,
                               .text = valiant_node_text(tree, selected.node)};
        match_write(answer, &match, n == 0);
    }
    matches_end(answer, selection->count > 0);
}

valiant_status select_write(Answer *answer, const valiant_tree *tree) {
    Selection selection = {0};
    valiant_status status = select_nodes(answer, tree, &selection);
    if (status == VALIANT_OK) write_nodes(answer, tree, &selection);

    void *nodes = selection.nodes;
    if (nodes) (void)valiant_context_resize(answer->session->context, &nodes, 0);
    return status == VALIANT_OK ? answer->out->status : status;
}
