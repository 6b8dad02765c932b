/* Lists and operators that are written ambiguously, and large vocabularies, cost little. */
#include "grammar/binary/anchor.h"
#include "grammar/binary/recogniser.h"
#include "support/specimen.h"
#include "support/subject.h"

#include <string.h>

/* The input is `head`, many of `item`, and `tail`. */
typedef struct {
    const char *grammar, *head, *item, *tail;
} List;

#define SPACED "%tokens chars\nE -> w E w '+' w E w | w '(' w E w ')' w | w 'x' w\nw -> ' '*"

static const List ambiguous[] = {
    {"S -> S S | '(' S ')' | '(' ')'", "", "(())", ""},
    {"S -> S S | '(' S ')' | ε", "(", "(()())", ")"},
    {"S -> S S | L R | L X\nX -> S R\nL -> '('\nR -> ')'", "", "(()())", ""},
    {"S -> S S | L R | X R\nX -> L S\nL -> '('\nR -> ')'", "(", "(()())", ")"},
    {"S -> S '(' S ')' S | ε", "", "(()())", ""},
    {"S -> S S S | 'a' | '(' S ')'", "a", "a(aaa)", ""},
    {"S -> 'a' S | S 'a' | 'a' S 'a' | 'a'", "", "a", ""},
    {"L -> L ','? L | 'x' | '[' L? ']'", "x", ",[xx]x", ""},
    {"L -> 'x' L w | ε\nw -> 's'*", "", "x", "ss"},
    /* Operators. */
    {"E -> E '+' E | '-' E | E '!' | '(' E ')' | 'x'", "x", "+-x+(x+x)!", ""},
    {"E -> Sum | Prod | 'x' | '(' E ')'\nSum -> E '+' E\nProd -> E '*' E", "x", "+x*(x+x)", ""},
    {"E -> E '+' E | T\nT -> T '*' T | F\nF -> 'x' | '(' E ')'", "x", "+x*x*(x+x)", ""},
    {"E -> E '+' T | T | 'y'\nT -> T '*' F | F\nF -> 'x' | '-' E", "x", "*-x+x*-x", ""},
    {"E -> E '?' E ':' E | E '+' E | 'x'", "x", "?x+x:x", ""},
    {"E -> E E | 'l' 'x' '.' E | 'x' | '(' E ')'", "", "xlx.x(xx)", ""},
    {"R -> R '|' R | R R | R '*' | '(' R ')' | 'a' | 'b'", "a", "b*|(ab)*a", ""},
    {"E -> E O E | U E | 'x'\nO -> '+' | '-' | '<' '='\nU -> '-' | ε", "x", "--x<=x", ""},
    {"S -> N V\nV -> 'v' N | V P\nN -> 'n' | N P | N 'c' N\nP -> 'p' N", "nvn", "pncn", ""},
    {SPACED, "(x", " + x ", ")"},
    {SPACED, "(", " ", "x)"},
    /* The dangling else. */
    {"S -> 'i' S | 'i' S 'e' S | 'w' S | 'x' | '{' S* '}'", "", "ixew", "x"},
    {"S -> I | 'x' | S ';' S\nI -> 'i' 'c' S ('e' S)?", "", "icxeicx;", "x"},
    /* Lists of lists. */
    {"S -> ('a'* 'b'?)*", "", "aab", ""},
    {"A -> B+\nB -> C+ | 'd'\nC -> 'c' | '(' A ')'", "", "cc(cd)", ""},
    {"I -> 'a' I* | 'b' | '(' I ')'", "a", "ab(a)", ""},
    {"D -> B*\nB -> 'h' B* | T+\nT -> 't' | '<' D '>'", "", "htt<t>", ""},
    {"S -> A B\nA -> A A | 'a' | '(' S ')'\nB -> B B | 'a' | '(' S ')'", "", "a(aa)", ""},
    {"S -> K+\nK -> 'v' ('v'+ | ('{' K* '}')+)", "v{", "vv", "}"},
    {"S -> K+\nK -> 'v' 'v'+ | 'v' '{' K* '}'", "v{", "vv", "}"},
    {"S -> R (',' R)*\nR -> 'b' ('b' | 'e' | ',')* 'e'", "be", ",be", ""},
};

/* These are linear with their trees too. The levels recur at both edges, through the `f`. */
#define LEVELS "A -> 'x' '=' A | E\nE -> E '+' P | P\nP -> U '^' P | U\nU -> 'x' | 'f' A"

static const List with_trees[] = {
    {LEVELS, "", "x=", "x"},
    {LEVELS, "", "x+", "x"},
    {LEVELS, "", "x^", "x"},
    {"L -> 'x' R\nR -> O\nO -> (',' L)?", "", "x,", "x"},
    {"S -> K+\nK -> 'v' ('v'+ | ('{' K* '}')+)", "v{", "vv", "}"},
};

/* Counts the cells for accepting the input, and then for finding an error at its end. */
static void check_list(const List *list, Goal goal, size_t items) {
    Subject subject = subject_load("g.cfg", list->grammar);
    Buffer input = {.context = subject.context};
    buffer_add_string(&input, list->head);
    for (size_t i = 0; i < items; i++) buffer_add_string(&input, list->item);
    buffer_add_string(&input, list->tail);

    Request request = subject_read(&subject, buffer_string(&input), goal);
    Engine *engine = NULL;
    Chart *chart = NULL;
    assert_ok(engine_create(subject.grammar, 1, VALIANT_KERNEL_BEST, (Tuning){0}, &engine));
    assert_ok(chart_close(engine, request, &chart));
    assert_int_equal(chart_length(chart), request.count);
    chart_free(chart);

    Word expected = 0;
    Prefix prefix;
    subject.tokens.kinds[request.count - 1] = UNKNOWN_TOKEN;
    assert_ok(chart_viable_prefix(engine, request, &prefix, &expected));
    assert_int_equal(prefix.length, request.count - 1);

    valiant_stats stats = {0};
    engine_stats(engine, &stats);
    if (stats.cells > 12 * (uint64_t)request.count || stats.dense_tiles > 0)
        fail_msg("%lu cells for %lu tokens of\n%s", (unsigned long)stats.cells,
                 (unsigned long)request.count, list->grammar);
    engine_free(engine);
    buffer_free(&input);
    subject_free(&subject);
}

static void ambiguous_lists_are_linear(void **state) {
    (void)state;
    for (size_t i = 0; i < COUNT_OF(ambiguous); i++) check_list(&ambiguous[i], GOAL_VERDICT, 2000);
}

static void disguised_lists_are_linear_with_trees(void **state) {
    (void)state;
    for (size_t i = 0; i < COUNT_OF(with_trees); i++) check_list(&with_trees[i], GOAL_TREES, 2000);
}

typedef struct {
    size_t anchored, recogniser;
} Sizes;

static Sizes symbols_in_forms(const char *text) {
    Subject subject = subject_load("g.cfg", text);
    Form anchored;
    Form recogniser;
    assert_ok(anchor_build(&subject.grammar->bnf, &anchored));
    assert_ok(recogniser_build(&subject.grammar->bnf, &recogniser));
    Sizes sizes = {anchored.symbols.count, recogniser.symbols.count};
    form_free(&anchored);
    form_free(&recogniser);
    subject_free(&subject);
    return sizes;
}

/* The words are w0000 and so on, each in a rule between `before` and `after`. */
static Sizes symbols_for_words(const char *head, const char *before, const char *after) {
    Specimen owner = specimen_make("S -> 'a'", (Tuning){0});
    buffer_add_string(&owner.text, head);
    for (unsigned word = 0; word < 10000; word++)
        buffer_format(&owner.text, "%s 'w%04u' %s\n", before, word, after);
    Sizes sizes = symbols_in_forms(buffer_string(&owner.text));
    specimen_free(&owner);
    return sizes;
}

static void words_in_the_same_places_are_one_symbol(void **state) {
    (void)state;
    assert_in_range(symbols_for_words("S -> W (',' W)*\n", "W ->", "").recogniser, 1, 10);
    assert_in_range(symbols_for_words("S -> ε\n", "S -> S", "").recogniser, 1, 10);
    assert_in_range(symbols_for_words("S -> ε\n", "S ->", "S").recogniser, 1, 10);
    assert_in_range(symbols_for_words("S -> S S\n", "S ->", "").recogniser, 1, 10);
}

/* Without sharing, a keyword has ten symbols: a token and a state for each of its letters. */
static void keywords_share_their_letters(void **state) {
    (void)state;
    Sizes sizes = symbols_for_words("%tokens chars\nS -> W (' ' W)*\n", "W ->", "");
    assert_in_range(sizes.recogniser, 1, 30);
    assert_in_range(sizes.anchored, 10000, 25000);
}

/* w5 has two derivations, w7 w8 has three, and w9 has two. */
static void trees_are_counted_in_a_large_vocabulary(void **state) {
    (void)state;
    Specimen owner = specimen_make("S -> 'a'", (Tuning){0});
    buffer_add_string(&owner.text, "S -> W+\nW -> V | 'w7' 'w8'? | 'x'? 'w9'\nV -> 'w5'\n");
    for (unsigned word = 0; word < 1000; word++) buffer_format(&owner.text, "W -> 'w%u'\n", word);

    for (size_t t = 0; t < SPECIMEN_TUNINGS; t++) {
        Specimen specimen = specimen_make(buffer_string(&owner.text), specimen_tuning(t));
        assert_true(specimen_parse(&specimen, "w999 w5 w7 w8 w9 w0"));
        assert_string_equal(specimen_count(&specimen), "12");
        specimen_free(&specimen);
    }
    specimen_free(&owner);
}

static void a_full_chart_gets_no_more_symbols(void **state) {
    (void)state;
    Specimen owner = specimen_make("S -> 'a'", (Tuning){0});
    for (unsigned i = 0; i < 5; i++) {
        buffer_format(&owner.text, "R%u -> '%u'\n", i, i);
        for (unsigned j = 0; j < 5; j++)
            buffer_format(&owner.text, "R%u -> R%u R%u\n", (i + j) % 5, i, j);
    }
    Sizes sizes = symbols_in_forms(buffer_string(&owner.text));
    assert_int_equal(sizes.anchored, 10);
    assert_int_equal(sizes.recogniser, 10);
    specimen_free(&owner);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ambiguous_lists_are_linear),
        cmocka_unit_test(disguised_lists_are_linear_with_trees),
        cmocka_unit_test(words_in_the_same_places_are_one_symbol),
        cmocka_unit_test(keywords_share_their_letters),
        cmocka_unit_test(trees_are_counted_in_a_large_vocabulary),
        cmocka_unit_test(a_full_chart_gets_no_more_symbols),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
