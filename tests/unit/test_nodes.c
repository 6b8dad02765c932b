/* What the public functions tell of a node. */
#include "support/specimen.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    Specimen specimen;
    valiant_trees *trees;
    const valiant_tree *tree;
} Parsed;

static Parsed parse(const char *grammar, const char *input) {
    Parsed parsed = {.specimen = specimen_make(grammar, (Tuning){0})};
    assert_true(specimen_parse(&parsed.specimen, input));
    assert_ok(valiant_trees_create(parsed.specimen.result, &parsed.trees));
    assert_ok(valiant_trees_next(parsed.trees, &parsed.tree));
    return parsed;
}

static void parsed_free(Parsed *parsed) {
    valiant_trees_free(parsed->trees);
    specimen_free(&parsed->specimen);
}

static void no_node_has_nothing(void **state) {
    (void)state;
    Parsed parsed = parse("S -> 'a'", "a");
    const valiant_tree *tree = parsed.tree;
    valiant_node nodes[] = {VALIANT_NO_NODE, valiant_tree_root(tree) + 1};
    for (size_t n = 0; n < COUNT_OF(nodes); n++) {
        assert_int_equal(valiant_node_child(tree, nodes[n]), VALIANT_NO_NODE);
        assert_int_equal(valiant_node_sibling(tree, nodes[n]), VALIANT_NO_NODE);
        assert_int_equal(valiant_node_parent(tree, nodes[n]), VALIANT_NO_NODE);
        assert_null(valiant_node_symbol(tree, nodes[n]));
        assert_int_equal(valiant_node_symbol_number(tree, nodes[n]), VALIANT_NO_NUMBER);
        assert_int_equal(valiant_node_alternative(tree, nodes[n]), VALIANT_NO_NUMBER);
        assert_int_equal(valiant_node_text(tree, nodes[n]).size, 0);
        assert_int_equal(valiant_node_start(tree, nodes[n]) + valiant_node_end(tree, nodes[n]), 0);
        assert_int_equal(valiant_node_line(tree, nodes[n]) + valiant_node_column(tree, nodes[n]),
                         0);
    }
    parsed_free(&parsed);
}

/* Each node in preorder, as `Name/alternative@line:column`. */
static void expect_nodes(const char *grammar, const char *input, const char *expected) {
    Parsed parsed = parse(grammar, input);
    const valiant_tree *tree = parsed.tree;
    for (valiant_node node = valiant_tree_root(tree); node != VALIANT_NO_NODE;
         node = next_in_preorder(tree, node)) {
        const char *name =
            valiant_grammar_symbol(parsed.specimen.grammar, valiant_node_symbol_number(tree, node));
        if (name)
            buffer_format(&parsed.specimen.text, "%s/%d@%d:%d ", name,
                          (int)valiant_node_alternative(tree, node),
                          (int)valiant_node_line(tree, node), (int)valiant_node_column(tree, node));
    }
    assert_string_equal(buffer_string(&parsed.specimen.text), expected);
    parsed_free(&parsed);
}

static void a_node_knows_its_symbol_alternative_and_place(void **state) {
    (void)state;
    expect_nodes("S -> A A A\nA -> '\xC3\xA9' | 'b'\nB -> 'x'\nA -> B", "\xC3\xA9 x\r\n b",
                 "S/0@1:1 A/0@1:1 A/2@1:3 B/0@1:3 A/1@2:2 ");
    expect_nodes("%left '+'\n%left '*'\nE -> 'n' | E '*' E | E '+' E", "n+n*n",
                 "E/2@1:1 E/0@1:1 E/1@1:3 E/0@1:3 E/0@1:5 ");
    expect_nodes("%token N\nS -> 'x' | N N\nN -> [a-c]+ | [0-9]+", "ab\n12",
                 "S/1@1:1 N/0@1:1 N/0@2:1 ");
}

/* The list is too long for its nodes' links to be packed, and for its chart to be kept. */
static void a_large_tree_can_be_read_in_any_order(void **state) {
    (void)state;
    enum { LINES = 270000, STRIDE = 7919 };
    static char input[2 * LINES + 1];
    for (size_t at = 0; at + 1 < sizeof input; at++) input[at] = at % 2 ? '\n' : 'a';
    Parsed parsed = parse("%tokens chars\nS -> L+\nL -> 'a' '\\n'", input);
    const valiant_tree *tree = parsed.tree;

    size_t lines = 0;
    for (valiant_node node = valiant_node_child(tree, valiant_tree_root(tree));
         node != VALIANT_NO_NODE; node = valiant_node_sibling(tree, node))
        lines += valiant_node_parent(tree, node) == valiant_tree_root(tree) &&
                 valiant_node_start(tree, node) == 2 * lines;
    assert_int_equal(lines, LINES);

    for (valiant_node node = valiant_tree_root(tree); node > STRIDE; node -= STRIDE) {
        assert_int_equal(valiant_node_line(tree, node), valiant_node_start(tree, node) / 2 + 1);
        assert_int_equal(valiant_node_column(tree, node), valiant_node_start(tree, node) % 2 + 1);
    }
    assert_string_equal(specimen_count(&parsed.specimen), "1");
    parsed_free(&parsed);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_node_has_nothing),
        cmocka_unit_test(a_node_knows_its_symbol_alternative_and_place),
        cmocka_unit_test(a_large_tree_can_be_read_in_any_order),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
