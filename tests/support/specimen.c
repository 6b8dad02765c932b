#include "support/specimen.h"

#include "query/forest/trees/tree.h"

#include <math.h>
#include <string.h>

Tuning specimen_tuning(size_t index) {
    static const Tuning TUNINGS[SPECIMEN_TUNINGS] = {{TILES_SPARSE, FORM_PLAIN, MASKS_BEST},
                                                     {TILES_SPARSE, FORM_ANCHORED, MASKS_GUIDE},
                                                     {TILES_DENSE, FORM_PLAIN, MASKS_NONE},
                                                     {TILES_DENSE, FORM_ANCHORED, MASKS_BEST}};
    return TUNINGS[index];
}

Specimen specimen_make(const char *grammar, Tuning tuning) {
    Specimen specimen = {0};
    valiant_parser_options options = {.size = sizeof options, .threads = 1, .keep_chart = true};
    assert_ok(valiant_context_create(NULL, &specimen.context));
    if (valiant_grammar_load(specimen.context, grammar, strlen(grammar), NULL, &specimen.grammar))
        fail_msg("this grammar does not load:\n%s", grammar);
    assert_ok(parser_create_tuned(specimen.grammar, &options, tuning, &specimen.parser));
    specimen.text.context = specimen.context;
    return specimen;
}

void specimen_free(Specimen *specimen) {
    buffer_free(&specimen->text);
    valiant_parser_free(specimen->parser);
    valiant_grammar_free(specimen->grammar);
    valiant_context_free(specimen->context);
}

bool specimen_parse(Specimen *specimen, const char *input) {
    assert_ok(valiant_parse(specimen->parser, input, strlen(input), &specimen->result));
    return valiant_result_accepted(specimen->result);
}

const char *specimen_count(Specimen *specimen) {
    const char *count = NULL;
    assert_ok(valiant_result_count(specimen->result, &count));
    return count;
}

const char *specimen_trees(Specimen *specimen, size_t most) {
    valiant_trees *trees = NULL;
    specimen->text.size = 0;
    assert_ok(valiant_trees_create(specimen->result, &trees));
    for (const valiant_tree *tree = NULL; most > 0; most--) {
        assert_ok(valiant_trees_next(trees, &tree));
        if (!tree) break;
        add_tree_line(&specimen->text, tree);
    }
    valiant_trees_free(trees);
    return buffer_string(&specimen->text);
}

static void add_message(void *user, const valiant_message *message) {
    if (message->line > 0) buffer_format(user, "%lu: ", (unsigned long)message->column);
    buffer_format(user, "%s\n", message->text);
}

valiant_reporter specimen_reporter(Specimen *specimen) {
    specimen->text.size = 0;
    return (valiant_reporter){add_message, &specimen->text};
}

valiant_node next_in_preorder(const valiant_tree *tree, valiant_node node) {
    if (valiant_node_child(tree, node) != VALIANT_NO_NODE) return valiant_node_child(tree, node);
    for (; node != VALIANT_NO_NODE; node = valiant_node_parent(tree, node))
        if (valiant_node_sibling(tree, node) != VALIANT_NO_NODE)
            return valiant_node_sibling(tree, node);
    return VALIANT_NO_NODE;
}

void add_tree_line(Buffer *buffer, const valiant_tree *tree) {
    for (valiant_node node = valiant_tree_root(tree); node != VALIANT_NO_NODE;) {
        const char *symbol = valiant_node_symbol(tree, node);
        valiant_text text = valiant_node_text(tree, node);
        if (symbol) buffer_add_string(buffer, "(");
        buffer_add(buffer, symbol ? symbol : text.text, symbol ? strlen(symbol) : text.size);
        valiant_node next = next_in_preorder(tree, node);
        valiant_node open = next == VALIANT_NO_NODE ? next : valiant_node_parent(tree, next);
        for (; node != open; node = valiant_node_parent(tree, node))
            if (valiant_node_symbol(tree, node)) buffer_add_string(buffer, ")");
        buffer_add_string(buffer, next == VALIANT_NO_NODE ? "\n" : " ");
        node = next;
    }
}

double tree_log_weight(const valiant_tree *tree) {
    double sum = 0;
    for (size_t node = 0; node < tree->nodes.count; node++) {
        uint32_t production = tree_node(tree, (uint32_t)node).production;
        if (production != LEAF) sum += log(tree->grammar->bnf.productions.items[production].weight);
    }
    return sum;
}

bool logs_agree(double x, double y) {
    return x == y || fabs(x - y) < 1e-7 + 1e-14 * fmin(fabs(x), fabs(y));
}
