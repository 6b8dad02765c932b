/* The order of trees is that of the grammar as written, whichever form the chart has. */
#include "query/forest/answers.h"
#include "query/forest/trees/frames.h"
#include "support/random_grammar.h"
#include "support/specimen.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_TOKENS = 9, MOST_SYMBOLS = 256, LISTED = 6 };

static RandomGrammar grammar;
static char input[MAX_RANDOM_SENTENCE + 1];

/* VALIANT_SEEDS asks for a longer run. */
static uint64_t seeds(uint64_t usual) {
    const char *asked = getenv("VALIANT_SEEDS");
    return asked ? strtoull(asked, NULL, 10) : usual;
}

static void expect_same_text(const char *expected, const char *got) {
    if (strcmp(expected, got) != 0)
        fail_msg("expected\n%sbut got\n%sfor '%s' by\n%s", expected, got, input, grammar.text);
}

/* ---- The definition, by brute force on the flat productions --------------------------------- */

typedef struct {
    const Specimen *specimen;
    const Bnf *bnf;
    bool derives[MOST_SYMBOLS][MOST_TOKENS + 1][MOST_TOKENS + 1];
    Buffer text;
} Oracle;

static const Production *alternative(const Oracle *oracle, uint32_t symbol, uint32_t index) {
    const Digraph *of = &oracle->bnf->productions_of;
    if (of->first[symbol] + index >= of->first[symbol + 1]) return NULL;
    return &oracle->bnf->productions.items[of->to[of->first[symbol] + index]];
}

/* The latest start of the last of `count` symbols that match a span; NONE if they do not. */
static uint32_t last_start(const Oracle *oracle, const uint32_t *symbols, uint32_t count,
                           uint32_t start, uint32_t end) {
    if (count == 0) return start == end ? end : NONE;
    for (uint32_t cut = end + 1; cut-- > start;)
        if (oracle->derives[symbols[count - 1]][cut][end] &&
            last_start(oracle, symbols, count - 1, start, cut) != NONE)
            return cut;
    return NONE;
}

static const Production *first_match(const Oracle *oracle, uint32_t symbol, uint32_t start,
                                     uint32_t end) {
    const Production *p = NULL;
    for (uint32_t index = 0; (p = alternative(oracle, symbol, index)); index++)
        if (last_start(oracle, p->symbols, p->length, start, end) != NONE) break;
    return p;
}

static void fill_span(Oracle *oracle, uint32_t start, uint32_t end) {
    for (bool grew = true; grew;) {
        grew = false;
        for (uint32_t s = 0; s < oracle->bnf->symbols.count; s++)
            if (!oracle->derives[s][start][end] && first_match(oracle, s, start, end))
                grew = oracle->derives[s][start][end] = true;
    }
}

static void fill_oracle(Oracle *oracle, uint32_t length) {
    const Tokens *tokens = &oracle->specimen->result->tokens;
    const Digraph *terminals_of = &tokens->alphabet->terminals_of;
    memset(oracle->derives, 0, sizeof oracle->derives);
    for (uint32_t at = 0; at < length; at++)
        for (uint32_t t = terminals_of->first[tokens->kinds[at]];
             t < terminals_of->first[tokens->kinds[at] + 1]; t++)
            for (uint32_t s = 0; s < oracle->bnf->symbols.count; s++)
                oracle->derives[s][at][at + 1] |=
                    oracle->bnf->symbols.items[s].terminal == terminals_of->to[t];

    for (uint32_t width = 0; width <= length; width++)
        for (uint32_t start = 0; start + width <= length; start++)
            fill_span(oracle, start, start + width);
}

static void write_first(Oracle *oracle, uint32_t symbol, uint32_t start, uint32_t end);

static void write_children(Oracle *oracle, const uint32_t *symbols, uint32_t count, uint32_t start,
                           uint32_t end) {
    if (count == 0) return;
    uint32_t cut = last_start(oracle, symbols, count, start, end);
    write_children(oracle, symbols, count - 1, start, cut);
    write_first(oracle, symbols[count - 1], cut, end);
}

static void write_first(Oracle *oracle, uint32_t symbol, uint32_t start, uint32_t end) {
    SymbolKind kind = oracle->bnf->symbols.items[symbol].kind;
    if (kind == SYMBOL_TERMINAL || kind == SYMBOL_LITERAL) {
        buffer_format(&oracle->text, " %.*s", (int)(end - start), input + start);
        return;
    }
    const Production *production = first_match(oracle, symbol, start, end);
    if (kind == SYMBOL_NAME)
        buffer_format(&oracle->text, " (%s",
                      written_name(&oracle->specimen->grammar->written, symbol));
    write_children(oracle, production->symbols, production->length, start, end);
    if (kind == SYMBOL_NAME) buffer_add_string(&oracle->text, ")");
}

static void expect_the_oracles_tree(Specimen *specimen) {
    static Oracle oracle;
    oracle.specimen = specimen;
    oracle.bnf = &specimen->grammar->bnf;
    oracle.text = (Buffer){.context = specimen->context};
    fill_oracle(&oracle, (uint32_t)strlen(input));
    write_first(&oracle, oracle.bnf->start, 0, (uint32_t)strlen(input));
    buffer_add_string(&oracle.text, "\n");
    expect_same_text(buffer_string(&oracle.text) + 1, specimen_trees(specimen, 1));
    buffer_free(&oracle.text);
}

static bool is_ambiguous(Specimen *specimen) {
    bool ambiguous = false;
    assert_ok(valiant_result_ambiguous(specimen->result, (valiant_reporter){0}, &ambiguous));
    return ambiguous;
}

static void the_first_tree_is_as_defined(void **state) {
    (void)state;
    size_t ambiguous = 0;
    for (uint64_t seed = 0; seed < seeds(300); seed++) {
        Random random = {4000000 + seed};
        Features features = random_features(&random);
        features.weights = features.unit_cycles = false;
        random_grammar(&random, features, &grammar);
        Specimen specimen = specimen_make(grammar.text, specimen_tuning(seed % 4 > 0));
        for (size_t length = 1; length <= MOST_TOKENS; length += 2) {
            if (specimen.grammar->bnf.symbols.count > MOST_SYMBOLS ||
                !random_sentence(&random, &grammar, length, input))
                continue;
            assert_true(specimen_parse(&specimen, input));
            expect_the_oracles_tree(&specimen);
            ambiguous += is_ambiguous(&specimen);
        }
        specimen_free(&specimen);
    }
    assert_true(ambiguous > 200);
}

/* ---- Each form against the other ------------------------------------------------------------ */

typedef valiant_status Question(valiant_result *result, valiant_reporter reporter, bool *answer);

static void expect_same_message(Question *ask, Specimen specimens[2]) {
    bool answers[2];
    for (size_t t = 0; t < 2; t++)
        assert_ok(ask(specimens[t].result, specimen_reporter(&specimens[t]), &answers[t]));
    assert_int_equal(answers[0], answers[1]);
    expect_same_text(buffer_string(&specimens[0].text), buffer_string(&specimens[1].text));
}

/* Whether the first tree was found through tangles alone. */
static bool crossed_tangles(Specimen *specimen) {
    const Derivation *first = NULL;
    assert_ok(answers_first(specimen->result, &first));
    return first->ambiguous && first->last_fork.item.symbol == NONE;
}

/* A long input's note may show any second reading, but must show one. */
static void expect_a_note_alike(Specimen specimens[2]) {
    bool ambiguous = false;
    assert_ok(valiant_result_ambiguous(specimens[1].result, specimen_reporter(&specimens[1]),
                                       &ambiguous));
    assert_int_equal(ambiguous, is_ambiguous(&specimens[0]));
    const char *note = buffer_string(&specimens[1].text);
    if (ambiguous != (strstr(note, "has two readings") != NULL))
        fail_msg("the note is\n%sfor '%s' by\n%s", note, input, grammar.text);
}

static bool compare_forms(size_t listed, bool antlr_order) {
    Specimen specimens[2];
    bool accepted = true;
    for (size_t t = 0; t < 2; t++) {
        specimens[t] = specimen_make(grammar.text, specimen_tuning(t));
        specimens[t].grammar->bnf.leftmost = antlr_order;
        accepted &= specimen_parse(&specimens[t], input);
    }
    if (accepted) {
        expect_same_text(specimen_trees(&specimens[0], listed),
                         specimen_trees(&specimens[1], listed));
        if (listed == 1) expect_a_note_alike(specimens);
        if (listed > 1) expect_same_message(valiant_result_ambiguous, specimens);
        if (listed > 1) expect_same_message(valiant_result_infinite, specimens);
    }
    bool crossed = accepted && crossed_tangles(&specimens[1]);
    for (size_t t = 0; t < 2; t++) specimen_free(&specimens[t]);
    return crossed;
}

static void each_form_lists_the_same_trees_and_notes(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < seeds(500); seed++) {
        Random random = {5000000 + seed};
        Features features = random_features(&random);
        features.boolean = seed % 5 == 0;
        random_grammar(&random, features, &grammar);
        random_sentence(&random, &grammar, random_below(&random, features.boolean ? 7 : 16), input);
        compare_forms(LISTED, false);
    }
}

/* The grammar's start symbol between two long lists, so that the note is that of a long input. */
static void embed_in_long_input(void) {
    static const char TOP[] = "%start T\nT -> 'x'* S 'x'*\n";
    enum { PADDING = 65 };
    const char *rules = strchr(grammar.text, '\n') + 1;
    memmove(grammar.text + strlen(TOP), rules, strlen(rules) + 1);
    memcpy(grammar.text, TOP, strlen(TOP));

    size_t length = strlen(input);
    memmove(input + PADDING, input, length);
    memset(input, 'x', PADDING);
    memset(input + PADDING + length, 'x', PADDING);
    input[PADDING + length + PADDING] = '\0';
}

static size_t cross_random_tangles(uint64_t first_seed, Features features, bool antlr_order) {
    size_t crossed = 0;
    for (uint64_t seed = 0; seed < seeds(400); seed++) {
        Random random = {first_seed + seed};
        features.empty_rules = seed % 2;
        features.repetition = seed % 3 > 0;
        random_grammar(&random, features, &grammar);
        if (!random_sentence(&random, &grammar, 1 + random_below(&random, 12), input)) continue;
        embed_in_long_input();
        crossed += compare_forms(1, antlr_order);
    }
    return crossed;
}

static void tangles_give_the_plain_forms_tree(void **state) {
    (void)state;
    assert_true(cross_random_tangles(6000000, (Features){0}, false) > 30);
}

static void tangles_follow_weights(void **state) {
    (void)state;
    assert_true(cross_random_tangles(7000000, (Features){.weights = true}, false) > 30);
}

static void tangles_follow_antlrs_order(void **state) {
    (void)state;
    assert_true(cross_random_tangles(8000000, (Features){0}, true) > 30);
}

/* The front `E X` ranks before the turn `E 'b'` in the first alternative, and after it in the
 * third. */
static void turns_that_start_alike_keep_antlrs_order(void **state) {
    (void)state;
    for (size_t t = 0; t < SPECIMEN_TUNINGS; t++) {
        Specimen specimen = specimen_make("%tokens chars\n"
                                          "E -> E X 'c' | E 'b' | E X 'd' | 'a'\n"
                                          "X -> 'b' 'b' | 'b'",
                                          specimen_tuning(t));
        specimen.grammar->bnf.leftmost = true;
        assert_true(specimen_parse(&specimen, "abbd"));
        assert_string_equal(specimen_trees(&specimen, 3),
                            "(E (E (E a) b) (X b) d)\n(E (E a) (X b b) d)\n");
        specimen_free(&specimen);
    }
}

/* ---- Long inputs ---------------------------------------------------------------------------- */

/* White space stands on both sides of each bracket and comma, as in JSON's ABNF. */
static const char SPACED[] = "%tokens chars\n"
                             "V -> W '[' W (V (W ',' W V)*)? W ']' W | Word\n"
                             "Word -> '<' (Letter | '\\\\' [<>])* '>'\n"
                             "Letter -> [a-m] | 'z' | Late\n"
                             "Late -> [n-y]\n"
                             "W -> ' '*\n";

static void add_value(Random *random, Buffer *text, unsigned depth) {
    bool word = depth == 0 || (depth < 4 && random_below(random, 2));
    buffer_add_string(text, word ? "<" : "[");
    for (uint32_t count = 1 + random_below(random, word ? 20 : 5); count > 0; count--) {
        if (word) {
            buffer_format(text, "%s%c", random_below(random, 9) ? "" : "\\<",
                          'a' + (int)random_below(random, 26));
            continue;
        }
        buffer_add(text, "   ", random_below(random, 4));
        add_value(random, text, depth - 1);
        buffer_add(text, "   ", random_below(random, 4));
        if (count > 1) buffer_add_string(text, ",");
    }
    buffer_add_string(text, word ? ">" : "]");
}

static void the_quick_walk_matches_its_plain_twin(void **state) {
    (void)state;
    Specimen specimen = specimen_make(SPACED, (Tuning){0});
    Buffer text = {.context = specimen.context};
    for (uint64_t seed = 0; seed < 10; seed++) {
        text.size = 0;
        add_value(&(Random){seed}, &text, 4);
        assert_true(specimen_parse(&specimen, buffer_string(&text)));
        assert_true(crossed_tangles(&specimen) || !is_ambiguous(&specimen));

        const Derivation *quick = NULL;
        Derivation plain = {0};
        Ranker ranker;
        assert_ok(answers_first(specimen.result, &quick));
        assert_ok(answers_ranker(specimen.result, &ranker));
        assert_ok(derive(&ranker, ranker.stepper.parse.root, &(Detours){0}, &plain));
        assert_int_equal(quick->events.count, plain.events.count);
        assert_memory_equal(quick->events.items, plain.events.items,
                            plain.events.count * sizeof(Event));
        derivation_free(specimen.context, &plain);
        ranker_free(&ranker);
    }
    buffer_free(&text);
    specimen_free(&specimen);
}

/* As in TOML's arrays, the spaces before the bracket may belong to the list or follow it. */
static void a_right_recursive_list_may_end_in_a_tangle(void **state) {
    (void)state;
    Specimen specimen = specimen_make(
        "%tokens chars\nS -> '[' L W ']'\nL -> 'a' W ',' L | 'a' W\nW -> ' '*", specimen_tuning(1));
    assert_true(specimen_parse(&specimen, "[a,a ]"));
    assert_true(crossed_tangles(&specimen));
    assert_string_equal(specimen_trees(&specimen, 1), "(S [ (L a (W) , (L a (W  ))) (W) ])\n");
    specimen_free(&specimen);
}

/* The plain forest of this input has a billion items. */
static void a_long_ambiguous_run_takes_linear_memory(void **state) {
    (void)state;
    enum { SPACES = 50000 };
    static char text[SPACES + 3];
    memset(text, ' ', SPACES + 1);
    text[0] = '[';
    text[SPACES + 1] = ']';

    Specimen specimen = specimen_make(SPACED, (Tuning){0});
    bool ambiguous = false;
    assert_true(specimen_parse(&specimen, text));
    assert_non_null(strstr(specimen_trees(&specimen, 1), "   ) (W) ] (W))\n"));
    assert_ok(valiant_result_ambiguous(specimen.result, specimen_reporter(&specimen), &ambiguous));
    assert_non_null(strstr(buffer_string(&specimen.text), "has two readings as V"));
    assert_true(valiant_context_peak_memory(specimen.context) < (size_t)SPACES * 2000);
    specimen_free(&specimen);
}

/* The two readings of this space give different starts to a node of the whole input's length. */
static void a_note_takes_less_memory_than_the_tree(void **state) {
    (void)state;
    enum { LETTERS = 100000 };
    static char text[LETTERS + 3];
    memset(text, 'a', LETTERS + 2);
    text[0] = ':';
    text[1] = ' ';
    text[2] = '[';

    Specimen specimen = specimen_make(
        "%tokens chars\nS -> ':' W V\nV -> W '[' L*\nL -> 'a'\nW -> ' '*", (Tuning){0});
    bool ambiguous = false;
    assert_true(specimen_parse(&specimen, text));
    assert_non_null(strstr(specimen_trees(&specimen, 1), "(V (W) [ (L a) "));
    size_t for_the_tree = valiant_context_peak_memory(specimen.context);
    assert_ok(valiant_result_ambiguous(specimen.result, specimen_reporter(&specimen), &ambiguous));
    assert_non_null(strstr(buffer_string(&specimen.text), "has two readings as S"));
    assert_int_equal(valiant_context_peak_memory(specimen.context), for_the_tree);
    specimen_free(&specimen);
}

/* Each has a linear chart, and most have a plain forest of some ten million items. */
static void long_ambiguous_lists_take_linear_memory(void **state) {
    (void)state;
    enum { LENGTH = 5000 };
    static const struct {
        const char *grammar, *part;
        bool antlr_order;
    } cases[] = {
        {"S -> Run*\nRun -> 'a'+", " (Run a) (Run a))\n", false},
        {"S -> S Run | Run\nRun -> Run 'a' | 'a'", "(S (Run (Run (Run ", true},
        {"S -> Run+\nRun -> 'a'+ [0.5]", " a a a))\n", false},
        {"S -> L R\nL -> 'a' L | ''\nR -> 'a'*", ")) (R))\n", false},
        {"S -> L R\nL -> '' | 'a' L\nR -> 'a'*", " a a a))\n", true},
        {"S -> X S | ''\nX -> 'a' 'a' | 'a'", "(S (X a a) (S (X a a) ", false},
        {"S -> A A (B & A)?\nA -> 'b'*\nB -> 'b'\nS -> L L\nL -> 'a'*", " a a) (L))\n", false},
    };
    static char text[LENGTH + 1];
    memset(text, 'a', LENGTH);

    for (size_t c = 0; c < sizeof cases / sizeof *cases; c++) {
        Specimen specimen = specimen_make(cases[c].grammar, (Tuning){0});
        specimen.grammar->bnf.leftmost = cases[c].antlr_order;
        assert_true(specimen_parse(&specimen, text));
        const char *tree = specimen_trees(&specimen, 1);
        if (!strstr(tree, cases[c].part)) fail_msg("case %zu gives %.80s", c, tree);

        assert_true(crossed_tangles(&specimen));
        assert_true(valiant_context_peak_memory(specimen.context) < (size_t)LENGTH * 2000);
        specimen_free(&specimen);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_first_tree_is_as_defined),
        cmocka_unit_test(each_form_lists_the_same_trees_and_notes),
        cmocka_unit_test(tangles_give_the_plain_forms_tree),
        cmocka_unit_test(tangles_follow_weights),
        cmocka_unit_test(tangles_follow_antlrs_order),
        cmocka_unit_test(turns_that_start_alike_keep_antlrs_order),
        cmocka_unit_test(the_quick_walk_matches_its_plain_twin),
        cmocka_unit_test(a_right_recursive_list_may_end_in_a_tangle),
        cmocka_unit_test(a_long_ambiguous_run_takes_linear_memory),
        cmocka_unit_test(a_note_takes_less_memory_than_the_tree),
        cmocka_unit_test(long_ambiguous_lists_take_linear_memory),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
