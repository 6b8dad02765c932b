/* valiant_find against Earley's algorithm from every start, and valiant_paths against a fixed
 * point. */
#include "support/earley.h"
#include "support/random_grammar.h"
#include "support/specimen.h"

#include <stdlib.h>
#include <string.h>

static RandomGrammar grammar;
static Earley earley;

/* ---- find ----------------------------------------------------------------------------------- */

static bool add_span(void *user, const valiant_match *match) {
    buffer_format(user, "%lu-%lu ", (unsigned long)match->start, (unsigned long)match->end);
    return true;
}

static const char *found_spans(Specimen *specimen, valiant_text text, valiant_find_mode mode) {
    specimen->text.size = 0;
    assert_ok(
        valiant_find(specimen->parser, text.text, text.size, mode, add_span, &specimen->text));
    return buffer_string(&specimen->text);
}

static void list_spans(const char *text, size_t size, Buffer *all, Buffer *longest) {
    for (size_t start = 0, free_from = 0; start < size; start++) {
        valiant_match match = {.start = start};
        earley_read_letters(&earley, text + start, size - start);
        for (size_t length = 1; length <= earley.length; length++) {
            if (!earley_accepts(&earley, length)) continue;
            match.end = start + length;
            add_span(all, &match);
        }
        if (match.end == 0 || start < free_from) continue;
        add_span(longest, &match);
        free_from = match.end;
    }
}

static void matches_are_the_spans_that_earley_accepts(void **state) {
    (void)state;
    size_t matched = 0;
    for (uint32_t seed = 0; seed < 160; seed++) {
        Random random = {seed};
        random_grammar(&random, random_features(&random), &grammar);
        Specimen specimen = specimen_make(
            grammar.text, seed % 2 ? specimen_tuning(seed / 2 % SPECIMEN_TUNINGS) : (Tuning){0});
        assert_true(earley_load(&earley, &specimen.grammar->written));
        char text[MAX_EARLEY_TOKENS];
        size_t size = random_below(&random, seed % 5 ? 20 : 150);
        random_input(&random, &grammar, size, text);
        for (size_t at = random_below(&random, 40); at < size; at += 1 + random_below(&random, 40))
            text[at] = '?';
        Buffer all = {.context = specimen.context};
        Buffer longest = all;
        list_spans(text, size, &all, &longest);
        valiant_text whole = {text, size};
        assert_string_equal(found_spans(&specimen, whole, VALIANT_FIND_ALL), buffer_string(&all));
        assert_string_equal(found_spans(&specimen, whole, VALIANT_FIND_LONGEST),
                            buffer_string(&longest));
        matched += all.size > longest.size;
        buffer_free(&all);
        buffer_free(&longest);
        specimen_free(&specimen);
    }
    assert_true(matched > 30);
}

static const char RECORD[] = "\xC3\xA9 ((x) y\r\n";

static bool check_record(void *user, const valiant_match *match) {
    size_t *count = user;
    assert_int_equal(match->start, *count * strlen(RECORD) + 4);
    assert_int_equal(match->end, match->start + 3);
    assert_int_equal(match->line, ++*count);
    assert_int_equal(match->column, 4);
    assert_memory_equal(match->text.text, "(x)", 3);
    return true;
}

static void places_hold_from_one_chart_to_the_next(void **state) {
    (void)state;
    enum { RECORDS = 30000 };
    Specimen specimen =
        specimen_make("%tokens chars\nS -> '(' S ')' | 'x'\nUnused -> 'y'", (Tuning){0});
    for (size_t i = 0; i < RECORDS; i++) buffer_add_string(&specimen.text, RECORD);
    size_t count = 0;
    assert_ok(valiant_find(specimen.parser, specimen.text.text, specimen.text.size,
                           VALIANT_FIND_LONGEST, check_record, &count));
    assert_int_equal(count, RECORDS);
    specimen_free(&specimen);
}

static bool stop_at_once(void *user, const valiant_match *match) {
    add_span(user, match);
    return false;
}

static void offsets_are_in_the_input_and_a_visitor_can_stop(void **state) {
    (void)state;
    static const char WIDE[] = "\xFF\xFEx\0 \0a\0b\0 \0a\0b";
    Specimen specimen = specimen_make("S -> 'ab'", (Tuning){0});
    assert_int_equal(valiant_find(specimen.parser, WIDE, sizeof WIDE, VALIANT_FIND_ALL,
                                  stop_at_once, &specimen.text),
                     VALIANT_CANCELLED);
    assert_string_equal(buffer_string(&specimen.text), "6-10 ");
    assert_string_equal(found_spans(&specimen, (valiant_text){WIDE, sizeof WIDE}, VALIANT_FIND_ALL),
                        "6-10 12-16 ");
    specimen_free(&specimen);
}

/* ---- paths ---------------------------------------------------------------------------------- */

enum { MAX_NODES = 140, LETTERS = 4 };

/* For each node, those that it leads to. */
typedef struct {
    Positions to[MAX_NODES];
} Relation;

static Relation by_letter[LETTERS];
static Relation by_name[MAX_EARLEY_DOTS];

static bool add_all(Positions *sum, const Positions *term) {
    bool grew = false;
    for (size_t w = 0; w < POSITION_WORDS; w++) {
        grew |= (term->bits[w] & ~sum->bits[w]) != 0;
        sum->bits[w] |= term->bits[w];
    }
    return grew;
}

static Positions step_over(const Dot *dot, const Positions *from) {
    Positions to = {{0}};
    uint32_t node = 0;
    for (BitWalk walk = bits_walk(from->bits, POSITION_WORDS); bits_next(&walk, &node);) {
        if (dot->kind == DOT_NAME) add_all(&to, &by_name[dot->name].to[node]);
        for (size_t letter = 0; dot->kind == DOT_TOKEN && letter < LETTERS; letter++)
            if (dot_matches(dot, (valiant_text){&"abcd"[letter], 1}))
                add_all(&to, &by_letter[letter].to[node]);
    }
    return to;
}

static bool apply_rules_from(uint32_t node) {
    Positions start = {{0}};
    bits_add(start.bits, node);
    Positions reached = start;
    bool grew = false;
    for (const Dot *dot = earley.dots; dot < earley.dots + earley.dot_count; dot++) {
        if (dot->kind == DOT_END) grew |= add_all(&by_name[dot->name].to[node], &reached);
        reached = dot->kind == DOT_END ? start : step_over(dot, &reached);
    }
    return grew;
}

static void find_fixed_point(uint32_t nodes) {
    memset(by_name, 0, earley.name_count * sizeof *by_name);
    for (bool grew = true; grew;) {
        grew = false;
        for (uint32_t node = 0; node < nodes; node++) grew |= apply_rules_from(node);
    }
}

/* Every node has an edge, so that the file names it. */
static void draw_graph(Random *random, uint32_t nodes, bool acyclic, Buffer *file) {
    memset(by_letter, 0, sizeof by_letter);
    for (uint32_t edge = 0; edge < nodes + nodes / 3; edge++) {
        uint32_t from = edge < nodes ? edge : random_below(random, nodes);
        uint32_t to = random_below(random, nodes);
        uint32_t letter =
            acyclic && to <= from ? LETTERS - 1 : random_below(random, grammar.letters);
        bits_add(by_letter[letter].to[from].bits, to);
        buffer_format(file, "%u %c %u\n", (unsigned)from, "abcd"[letter], (unsigned)to);
    }
}

static bool add_pair(void *user, const char *from, const char *to) {
    Word *row = ((Relation *)user)->to[strtoul(from, NULL, 10)].bits;
    assert_false(bits_has(row, strtoul(to, NULL, 10)));
    bits_add(row, strtoul(to, NULL, 10));
    return true;
}

static void pairs_are_the_least_fixed_point(void **state) {
    (void)state;
    size_t joined = 0;
    for (uint32_t seed = 0; seed < 240; seed++) {
        Random random = {seed};
        random_grammar(&random, random_features(&random), &grammar);
        Specimen specimen = specimen_make(
            grammar.text, seed % 2 ? specimen_tuning(seed / 2 % SPECIMEN_TUNINGS) : (Tuning){0});
        assert_true(earley_load(&earley, &specimen.grammar->written));
        uint32_t nodes = 1 + random_below(&random, seed % 5 ? 12 : MAX_NODES);
        draw_graph(&random, nodes, seed % 3 == 0, &specimen.text);
        find_fixed_point(nodes);
        Relation pairs = {0};
        assert_ok(valiant_paths(specimen.parser, specimen.text.text, specimen.text.size,
                                (valiant_reporter){0}, add_pair, &pairs));
        const Relation *wanted = &by_name[specimen.grammar->written.start];
        for (uint32_t node = 0; node < nodes; node++)
            if (memcmp(&pairs.to[node], &wanted->to[node], sizeof(Positions)) != 0)
                fail_msg("wrong pairs from %u, seed %u, in\n%s%s", node, seed, grammar.text,
                         specimen.text.text);
        joined += pairs.to[0].bits[0] > 1;
        specimen_free(&specimen);
    }
    assert_true(joined > 40);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(matches_are_the_spans_that_earley_accepts),
        cmocka_unit_test(places_hold_from_one_chart_to_the_next),
        cmocka_unit_test(offsets_are_in_the_input_and_a_visitor_can_stop),
        cmocka_unit_test(pairs_are_the_least_fixed_point)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
