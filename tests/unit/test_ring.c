/* The laws of the semi-near-ring of sets. */
#include "ring/ring.h"
#include "support/random_grammar.h"
#include "support/subject.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

typedef struct {
    Subject subject;
    Form form;
    Ring ring;
    RingCache cache;
} Algebra;

static void algebra_load(Algebra *algebra, const char *text) {
    *algebra = (Algebra){.subject = subject_load("g.cnf", text)};
    const Grammar *grammar = algebra->subject.grammar;
    assert_int_equal(form_build(&grammar->bnf, &algebra->form), VALIANT_OK);
    assert_int_equal(ring_build(&algebra->form, &grammar->alphabet, &algebra->ring), VALIANT_OK);
    assert_int_equal(ring_cache_create(&algebra->ring, &algebra->cache), VALIANT_OK);
}

static void algebra_free(Algebra *algebra) {
    assert_int_equal(algebra->cache.status, VALIANT_OK);
    ring_cache_free(&algebra->cache);
    ring_free(&algebra->ring);
    form_free(&algebra->form);
    subject_free(&algebra->subject);
}

static Set random_set(Algebra *algebra, Random *random) {
    for (size_t s = 0; s < algebra->ring.symbol_count; s++)
        if (random_below(random, 3) == 0) accumulate(&algebra->cache.next, s);
    return take_set(&algebra->cache);
}

static void check_laws(RingCache *c, Set x, Set y, Set z) {
    assert_int_equal(set_sum(c, x, y), set_sum(c, y, x));
    assert_int_equal(set_sum(c, x, set_sum(c, y, z)), set_sum(c, set_sum(c, x, y), z));
    assert_int_equal(set_sum(c, x, x), x);
    assert_int_equal(set_sum(c, x, EMPTY_SET), x);
    assert_int_equal(set_product(c, x, EMPTY_SET), EMPTY_SET);
    assert_int_equal(set_product(c, EMPTY_SET, x), EMPTY_SET);
    assert_int_equal(set_product(c, x, set_sum(c, y, z)),
                     set_sum(c, set_product(c, x, y), set_product(c, x, z)));
    assert_int_equal(set_product(c, set_sum(c, x, y), z),
                     set_sum(c, set_product(c, x, z), set_product(c, y, z)));
}

static void laws_hold(void **state) {
    (void)state;
    static RandomGrammar grammar;
    static Algebra algebra;
    Random random = {1};
    for (int round = 0; round < 40; round++) {
        random_grammar(&random, random_features(&random), &grammar);
        algebra_load(&algebra, grammar.text);
        for (int triple = 0; triple < 100; triple++) {
            Set x = random_set(&algebra, &random);
            Set y = random_set(&algebra, &random);
            check_laws(&algebra.cache, x, y, random_set(&algebra, &random));
        }
        algebra_free(&algebra);
    }
}

static Set named(Algebra *algebra, const char *name) {
    accumulate(&algebra->cache.next,
               interner_find(&algebra->subject.grammar->written.names, name, strlen(name)));
    return take_set(&algebra->cache);
}

static void product_is_not_associative(void **state) {
    (void)state;
    static Algebra algebra;
    algebra_load(&algebra, "S -> X C\nX -> A B\nA -> 'a'\nB -> 'b'\nC -> 'c'\n");
    RingCache *c = &algebra.cache;
    Set a = named(&algebra, "A");
    Set b = named(&algebra, "B");
    Set last = named(&algebra, "C");
    assert_int_equal(set_product(c, set_product(c, a, b), last), named(&algebra, "S"));
    assert_int_equal(set_product(c, a, set_product(c, b, last)), EMPTY_SET);
    algebra_free(&algebra);
}

/* Past its bound a memo starts afresh, and must still answer rightly or not at all. */
static void memo_is_bounded(void **state) {
    (void)state;
    enum { KEYS = 600000 };
    Context *context = NULL;
    Memo memo;
    assert_int_equal(valiant_context_create(NULL, &context), VALIANT_OK);
    assert_int_equal(memo_create(context, &memo), VALIANT_OK);
    for (uint32_t key = 1; key <= KEYS; key++)
        assert_int_equal(memo_put(context, &memo, memo_pair(key, 7), key % 5, 3 * key), VALIANT_OK);
    size_t remembered = 0;
    for (uint32_t key = 1; key <= KEYS; key++) {
        const MemoEntry *entry = memo_find(&memo, memo_pair(key, 7), key % 5);
        if (entry) assert_int_equal(entry->value, 3 * key);
        remembered += entry != NULL;
    }
    assert_in_range(remembered, 1, KEYS / 2);
    memo_free(context, &memo);
    valiant_context_free(context);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(laws_hold),
        cmocka_unit_test(product_is_not_associative),
        cmocka_unit_test(memo_is_bounded),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
