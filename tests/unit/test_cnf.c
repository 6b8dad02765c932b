/* The normal form is strict, reloads, and keeps the language and the total weights. */
#include "support/random_grammar.h"
#include "support/specimen.h"
#include "support/words.h"

#include <math.h>

enum { GRAMMARS = 250, LONGEST = 4 };

static bool append(void *user, const char *text, size_t size) {
    buffer_add(user, text, size);
    return true;
}

static Status convert(const Specimen *specimen, bool steps, Buffer *text) {
    valiant_cnf_options options = {.size = sizeof options, .steps = steps};
    *text = (Buffer){.context = specimen->context};
    return valiant_grammar_write_cnf(specimen->grammar, &options, (valiant_writer){append, text});
}

static void check_strict_rule(const Written *written, const Rule *rule, bool *start_used) {
    const Expr *body = rule->body;
    if (body->kind == EXPR_TEXT || body->kind == EXPR_CLASS || expr_is_empty_word(body)) {
        assert_true(!expr_is_empty_word(body) || rule->name == written->start);
        return;
    }
    size_t length = 0;
    assert_int_equal(body->kind, EXPR_SEQUENCE);
    for (const Expr *child = body->child; child; child = child->next, length++) {
        assert_int_equal(child->kind, EXPR_NAME);
        *start_used |= child->name == written->start;
    }
    assert_int_equal(length, 2);
}

static void check_strict(Specimen *normal) {
    const Written *written = &normal->grammar->written;
    bool start_used = false;
    for (size_t r = 0; r < written->rules.count; r++)
        check_strict_rule(written, &written->rules.items[r], &start_used);
    assert_false(start_used && specimen_parse(normal, ""));
}

static double total_of(Specimen *specimen) {
    double best = 0;
    double total = 0;
    assert_ok(valiant_result_score(specimen->result, &best, &total));
    return total;
}

/* Gives the number of sentences compared. */
static size_t check_same_words(Specimen *source, Specimen *normal, const RandomGrammar *grammar) {
    char word[LONGEST + 2] = "";
    size_t sentences = 0;
    do {
        bool accepted = specimen_parse(source, word);
        if (accepted != specimen_parse(normal, word)) fail_msg("'%s' by\n%s", word, grammar->text);
        sentences += accepted;
        if (accepted && source->grammar->written.weighted &&
            !logs_agree(total_of(source), total_of(normal)))
            fail_msg("the weight of '%s' by\n%s", word, grammar->text);
    } while (next_word(word, grammar->letters, LONGEST));
    return sentences;
}

static void check_converts_to(const Specimen *specimen, const Buffer *expected) {
    Buffer text;
    assert_ok(convert(specimen, false, &text));
    assert_string_equal(buffer_string(&text), buffer_string(expected));
    buffer_free(&text);
}

/* The steps are comments, and a second conversion changes nothing. */
static size_t check_conversion(Specimen *source, const Buffer *steps,
                               const RandomGrammar *grammar) {
    Specimen normal = specimen_make(buffer_string(steps), (Tuning){0});
    Buffer again;
    check_strict(&normal);
    size_t sentences = check_same_words(source, &normal, grammar);
    assert_ok(convert(&normal, false, &again));
    check_converts_to(source, &again);
    buffer_free(&again);
    specimen_free(&normal);
    return sentences;
}

static void random_grammars_keep_their_language_and_weights(void **state) {
    (void)state;
    static RandomGrammar grammar;
    Random random = {7};
    size_t sentences = 0;
    size_t weighted_cycles = 0;
    for (int i = 0; i < GRAMMARS; i++) {
        Features features = random_features(&random);
        random_grammar(&random, features, &grammar);
        Specimen source = specimen_make(grammar.text, (Tuning){0});
        Buffer steps;
        Status status = convert(&source, true, &steps);
        bool may_diverge = features.weights && features.unit_cycles;
        if (status == VALIANT_OK || !may_diverge) {
            assert_ok(status);
            sentences += check_conversion(&source, &steps, &grammar);
            weighted_cycles += may_diverge;
        }
        buffer_free(&steps);
        specimen_free(&source);
    }
    assert_true(sentences > 4 * GRAMMARS);
    assert_true(weighted_cycles > 10);
}

static void expect_rules(const char *grammar, const char *expected) {
    Specimen specimen = specimen_make(grammar, (Tuning){0});
    Buffer text;
    assert_int_equal(convert(&specimen, false, &text),
                     *expected ? VALIANT_OK : VALIANT_UNSUPPORTED);
    assert_string_equal(buffer_string(&text), expected);
    buffer_free(&text);
    specimen_free(&specimen);
}

static void normal_grammars_come_back_whole(void **state) {
    (void)state;
    expect_rules("S -> S S | 'a'\nUnused -> 'b'", "%start S\nS -> S S\nS -> 'a'\nUnused -> 'b'\n");
}

static void new_names_avoid_the_users(void **state) {
    (void)state;
    expect_rules(
        "S -> 'a' S_1 T_a\nS_1 -> 'b'\nT_a -> 'c'",
        "%start S\nS -> T_a_1 S_2\nS_2 -> S_1 T_a\nT_a_1 -> 'a'\nS_1 -> 'b'\nT_a -> 'c'\n");
}

static void cycles_are_summed_or_refused(void **state) {
    (void)state;
    expect_rules("S -> S [0.5] | 'a' [0.25]", "%start S\nS -> 'a' [0.5]\n");
    expect_rules("S -> S [1.0] | 'a' [0.25]", "");
    expect_rules("S -> S S [0.5] | '' [0.5] | 'a' [0.1]", "");
    expect_rules("S -> A [1e-200]\nA -> 'a' [1e-200]", "");
    expect_rules("S -> 'a'+ & ~'a'", "");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_grammars_keep_their_language_and_weights),
        cmocka_unit_test(normal_grammars_come_back_whole),
        cmocka_unit_test(new_names_avoid_the_users),
        cmocka_unit_test(cycles_are_summed_or_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
