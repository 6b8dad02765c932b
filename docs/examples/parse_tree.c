/* Parses an ambiguous sentence, and prints its count, its scores and its trees, best first. */
#include <valiant.h>

#include <stdio.h>
#include <string.h>

static const char GRAMMAR[] = "S  -> NP VP [1]\n"
                              "VP -> 'saw' NP [0.7] | VP PP [0.3]\n"
                              "NP -> 'owls' [0.3] | 'frogs' [0.3] | 'hats' [0.2] | NP PP [0.2]\n"
                              "PP -> 'with' NP [1]\n";
static const char INPUT[] = "owls saw frogs with hats";

/* A tree can be as deep as its input is long. For those, loop with valiant_node_parent instead. */
static void print_node(const valiant_tree *tree, valiant_node node) {
    const char *symbol = valiant_node_symbol(tree, node);
    if (!symbol) {
        valiant_text leaf = valiant_node_text(tree, node);
        printf("%.*s", (int)leaf.size, leaf.text);
        return;
    }
    printf("(%s", symbol);
    for (valiant_node child = valiant_node_child(tree, node); child != VALIANT_NO_NODE;
         child = valiant_node_sibling(tree, child)) {
        printf(" ");
        print_node(tree, child);
    }
    printf(")");
}

static valiant_status print_trees(valiant_result *result) {
    valiant_trees *trees = NULL;
    const valiant_tree *tree = NULL;
    valiant_status status = valiant_trees_create(result, &trees);
    while (!status && !(status = valiant_trees_next(trees, &tree)) && tree) {
        print_node(tree, valiant_tree_root(tree));
        printf("\n");
    }
    valiant_trees_free(trees);
    return status;
}

static valiant_status print_answers(valiant_result *result) {
    const char *count = NULL;
    double best = 0;
    double total = 0;
    valiant_status status = valiant_result_count(result, &count);
    if (!status) status = valiant_result_score(result, &best, &total);
    if (status) return status;
    printf("%s trees; log weight %f at best, %f in all\n", count, best, total);
    return print_trees(result);
}

int main(void) {
    valiant_context *context = NULL;
    valiant_grammar *grammar = NULL;
    valiant_parser *parser = NULL;
    valiant_result *result = NULL;
    valiant_parser_options options = {.size = sizeof options, .keep_chart = true};

    valiant_status status = valiant_context_create(NULL, &context);
    if (!status) status = valiant_grammar_load(context, GRAMMAR, strlen(GRAMMAR), NULL, &grammar);
    if (!status) status = valiant_parser_create(grammar, &options, &parser);
    if (!status) status = valiant_parse(parser, INPUT, strlen(INPUT), &result);
    if (!status) status = print_answers(result);
    if (status) printf("%s\n", valiant_status_text(status));
    bool accepted = !status && valiant_result_accepted(result);

    valiant_parser_free(parser);
    valiant_grammar_free(grammar);
    valiant_context_free(context);
    return accepted ? 0 : 1;
}
