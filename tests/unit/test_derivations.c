/* Verdicts, counts, trees and scores on random grammars, against brute force and each other. */
#include "query/forest/answers.h"
#include "support/census.h"
#include "support/random_grammar.h"
#include "support/specimen.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_LISTED = 300, SOME_LISTED = 12 };

static RandomGrammar grammar;
static char input[MAX_RANDOM_SENTENCE + 1];

/* So that a change to the generator cannot leave the tests with nothing to check. */
static struct { size_t rejected, unique, several, infinite; } seen;

#define EXPECT(condition)                                                                          \
    do {                                                                                           \
        if (!(condition)) fail_msg("%s, for '%s' by\n%s", #condition, input, grammar.text);        \
    } while (0)

/* VALIANT_SEEDS asks for a longer run. */
static uint64_t seeds(uint64_t usual) {
    const char *asked = getenv("VALIANT_SEEDS");
    return asked ? strtoull(asked, NULL, 10) : usual;
}

/* Children lie in order within their parent, and but for conjunctions the leaves spell the input.
 */
static void check_shape(const valiant_tree *tree, bool boolean) {
    size_t spelt = 0;
    valiant_node node = valiant_tree_root(tree);
    EXPECT(valiant_node_start(tree, node) == 0 && valiant_node_end(tree, node) == strlen(input));
    while ((node = next_in_preorder(tree, node)) != VALIANT_NO_NODE) {
        valiant_node parent = valiant_node_parent(tree, node);
        EXPECT(valiant_node_start(tree, parent) <= valiant_node_start(tree, node));
        EXPECT(valiant_node_end(tree, node) <= valiant_node_end(tree, parent));
        EXPECT(boolean || valiant_node_start(tree, node) == spelt);
        if (!valiant_node_symbol(tree, node)) spelt = valiant_node_end(tree, node);
    }
    EXPECT(boolean || spelt == strlen(input));
}

/* An alternative written twice within a group has a weight that no node shows. */
static bool nodes_show_weights(const Bnf *bnf) {
    for (size_t p = 0; p < bnf->productions.count; p++) {
        const Production *production = &bnf->productions.items[p];
        if (production->weight != 1 && bnf->symbols.items[production->parent].kind != SYMBOL_NAME)
            return false;
    }
    return true;
}

/* Gives how many were listed. */
static size_t check_listing(Specimen *specimen, size_t most, double best, Fingerprint *sum) {
    const Bnf *bnf = &specimen->grammar->bnf;
    bool ordered = nodes_show_weights(bnf) && best != HUGE_VAL;
    valiant_trees *trees = NULL;
    size_t listed = 0;
    assert_ok(valiant_trees_create(specimen->result, &trees));
    for (const valiant_tree *tree = NULL; listed < most; listed++) {
        EXPECT(valiant_trees_next(trees, &tree) == VALIANT_OK);
        if (!tree) break;
        check_shape(tree, bnf->boolean);
        fingerprint_add_tree(sum, tree);
        double weight = tree_log_weight(tree);
        EXPECT(!ordered || logs_agree(weight, best) || (listed > 0 && weight < best));
        best = weight;
    }
    valiant_trees_free(trees);
    return listed;
}

static void check_notes(Specimen *specimen, double count) {
    bool ambiguous = false, infinite = false;
    assert_ok(valiant_result_ambiguous(specimen->result, specimen_reporter(specimen), &ambiguous));
    EXPECT(ambiguous == (count > 1));
    EXPECT(ambiguous == (strstr(buffer_string(&specimen->text), "has two readings as ") != NULL));
    assert_ok(valiant_result_infinite(specimen->result, specimen_reporter(specimen), &infinite));
    EXPECT(infinite == (count == HUGE_VAL));
    EXPECT(infinite == (strstr(buffer_string(&specimen->text), "many trees: ") != NULL));
}

static double number_of(const char *count) {
    return strcmp(count, "infinite") == 0 ? HUGE_VAL : fmin(strtod(count, NULL), 1e308);
}

static void check_against(Specimen *specimen, const Census *census) {
    EXPECT(specimen_parse(specimen, input) == (census->count > 0));
    double count = number_of(specimen_count(specimen));
    double best = 0;
    double total = 0;
    /* Past 2^53, the oracle cannot see a count rise. */
    EXPECT(count == census->count || (count > 1e15 && census->count > 1e15));
    assert_ok(valiant_result_score(specimen->result, &best, &total));
    EXPECT(logs_agree(best, log(census->best)));
    bool exact = census->total_settled && (count == census->count || isfinite(count));
    EXPECT(logs_agree(total, log(census->total)) || (!exact && total > log(census->total)));
    Fingerprint sum = {0};
    if (count <= MOST_LISTED) {
        EXPECT((double)check_listing(specimen, SIZE_MAX, best, &sum) == count);
        EXPECT(memcmp(&sum, &census->trees, sizeof sum) == 0);
    } else {
        EXPECT(check_listing(specimen, SOME_LISTED, best, &sum) == SOME_LISTED);
    }
    check_notes(specimen, count);
}

static void check_short_inputs(Random *random, Features features) {
    Specimen specimens[SPECIMEN_TUNINGS];
    random_grammar(random, features, &grammar);
    for (size_t t = 0; t < SPECIMEN_TUNINGS; t++)
        specimens[t] = specimen_make(grammar.text, specimen_tuning(t));
    for (size_t length = 0; length <= MAX_CENSUS_INPUT; length += 1 + random_below(random, 2)) {
        if (random_below(random, 5) == 0)
            random_input(random, &grammar, length, input);
        else
            random_sentence(random, &grammar, length, input);
        Census census = census_take(&specimens[0].grammar->written, input);
        for (size_t t = 0; t < SPECIMEN_TUNINGS; t++) check_against(&specimens[t], &census);
        seen.rejected += census.count == 0;
        seen.unique += census.count == 1;
        seen.several += census.count > 1 && census.count <= MOST_LISTED;
        seen.infinite += census.count == HUGE_VAL;
    }
    for (size_t t = 0; t < SPECIMEN_TUNINGS; t++) specimen_free(&specimens[t]);
}

static void check_family(uint64_t first_seed, bool boolean) {
    memset(&seen, 0, sizeof seen);
    for (uint64_t seed = 0; seed < seeds(80); seed++) {
        Random random = {first_seed + seed};
        Features features = random_features(&random);
        features.boolean = boolean;
        check_short_inputs(&random, features);
    }
    assert_true(seen.rejected > 20 && seen.unique > 20 && seen.several > 20 && seen.infinite > 3);
}

static void context_free_grammars_match_brute_force(void **state) {
    (void)state;
    check_family(0, false);
}

static void boolean_grammars_match_brute_force(void **state) {
    (void)state;
    check_family(1000000, true);
}

/* Nested conjunctions can double a tree, and square a count, at each token. */
static bool is_beyond_limits(Specimen *specimen) {
    const char *count = NULL;
    bool ambiguous = false;
    return specimen->grammar->bnf.boolean &&
           (valiant_result_count(specimen->result, &count) == VALIANT_TOO_LARGE ||
            valiant_result_ambiguous(specimen->result, (valiant_reporter){0}, &ambiguous) ==
                VALIANT_TOO_LARGE);
}

static void compare_answers(Specimen specimens[2]) {
    Score scores[2];
    const char *counts[2];
    for (size_t t = 0; t < 2; t++) {
        counts[t] = specimen_count(&specimens[t]);
        assert_ok(valiant_result_score(specimens[t].result, &scores[t].best, &scores[t].total));
        check_listing(&specimens[t], 3, scores[t].best, &(Fingerprint){0});
        check_notes(&specimens[t], number_of(counts[t]));
    }
    EXPECT(strcmp(counts[0], counts[1]) == 0);
    EXPECT(logs_agree(scores[0].best, scores[1].best));
    EXPECT(logs_agree(scores[0].total, scores[1].total));
}

/* Too long for brute force, these cross tiles and take the ways that short inputs never do. */
static void long_inputs_get_the_same_answers_from_each_form(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < seeds(160) / 10; seed++) {
        Random random = {2000000 + seed};
        Features features = random_features(&random);
        features.boolean = seed % 3 == 0;
        random_grammar(&random, features, &grammar);
        random_sentence(&random, &grammar, 129 + random_below(&random, 8), input);
        Specimen specimens[2];
        for (size_t t = 0; t < 2; t++) {
            specimens[t] = specimen_make(grammar.text, specimen_tuning(t));
            specimen_parse(&specimens[t], input);
        }
        if (!is_beyond_limits(&specimens[0]) && !is_beyond_limits(&specimens[1]))
            compare_answers(specimens);
        for (size_t t = 0; t < 2; t++) specimen_free(&specimens[t]);
    }
}

/* Gives the items compared: none if the loop declined. */
static size_t compare_scorers(Specimen *specimen) {
    Parse parse;
    RuleIndex rule_index;
    const InsideRules *inside_rules = NULL;
    Scores plain = {0};
    Scores tuned = {0};
    assert_ok(answers_parse(specimen->result, GOAL_TREES, &parse));
    assert_ok(rule_index_build(parse.context, parse.rule_index->form, &rule_index));
    assert_ok(inside_rules_build(&rule_index, &inside_rules));
    assert_ok(scores_by_forest(parse, &plain));
    if (inside_rules) assert_ok(inside_table_fill(parse, inside_rules, &tuned.inside));
    size_t compared = tuned.inside.cells ? plain.nodes.keys.count : 0;
    for (size_t node = 0; node < compared; node++) {
        Score score = scores_find(&tuned, plain.nodes.keys.items[node]);
        EXPECT(logs_agree(score.best, plain.by_node.items[node].best));
        EXPECT(logs_agree(score.total, plain.by_node.items[node].total));
    }
    scores_free(parse.context, &plain);
    scores_free(parse.context, &tuned);
    arena_free(&rule_index.arena);
    return compared;
}

static void the_treebank_loop_matches_its_plain_twin(void **state) {
    (void)state;
    size_t compared = 0;
    for (uint64_t seed = 0; seed < seeds(150); seed++) {
        Random random = {3000000 + seed};
        Features features = {.weights = true, .unit_cycles = seed % 2, .cnf = seed % 5 == 0};
        random_grammar(&random, features, &grammar);
        Specimen specimen =
            specimen_make(grammar.text, specimen_tuning(seed / 2 % SPECIMEN_TUNINGS));
        random_sentence(&random, &grammar, 1 + random_below(&random, 30), input);
        if (specimen_parse(&specimen, input)) compared += compare_scorers(&specimen);
        specimen_free(&specimen);
    }
    assert_true(compared > 5000);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(context_free_grammars_match_brute_force),
        cmocka_unit_test(boolean_grammars_match_brute_force),
        cmocka_unit_test(long_inputs_get_the_same_answers_from_each_form),
        cmocka_unit_test(the_treebank_loop_matches_its_plain_twin),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
