/* Unicode properties by name, and case folding. */
#include "base/text/utf8.h"
#include "grammar/unicode/unicode.h"

#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

static bool holds(const Ranges *ranges, uint32_t code) {
    for (size_t i = 0; i < ranges->count; i++)
        if (ranges->items[i].first <= code && code <= ranges->items[i].last) return true;
    return false;
}

static size_t size_of(const Ranges *ranges) {
    size_t size = 0;
    for (size_t i = 0; i < ranges->count; i++)
        size += ranges->items[i].last - ranges->items[i].first + 1;
    return size;
}

static Ranges property(Context *context, const char *name, bool negated) {
    Ranges ranges = {0};
    bool known = false;
    assert_int_equal(unicode_add_property(context, name, strlen(name), negated, &ranges, &known),
                     VALIANT_OK);
    assert_int_equal(known, ranges.count > 0);
    return ranges;
}

/* The sizes are the totals that the files of Unicode 15.0 state. */
static void properties_are_found_under_each_of_their_names(void **state) {
    static const struct {
        const char *name;
        uint32_t member, stranger;
        size_t size;
    } cases[] = {
        {"Lu", 0xC9, 0xE9, 1831},
        {"uppercase letter", 'A', 'a', 1831},
        {"General_Category=Enclosing_Mark", 0x20DD, 0x300, 13},
        {"L", 0x4E00, '1', 136104},
        {"L&", 0x1C5, 0x4E00, 4095},
        {"Nd", 0x1D7FF, 0xB2, 680},
        {"IsGreek", 0x1F00, 0x3E2, 518},
        {"sc=Grek", 0x3B1, 'a', 518},
        {"InGreek", 0x3E2, 0x1F00, 144},
        {"Block: Latin-1 Supplement", 0xFF, 0x100, 128},
        {"scx=Ogham", 0x1680, 'a', 29},
        {"White_Space", 0x3000, 0x200B, 25},
        {"White_Space=No", 0x10FFFF, ' ', MAX_CODE_POINT + 1 - 25},
        {"ID_Start", 0x2118, '_', 136345},
        {"Grapheme_Cluster_Break=LV", 0xAC00, 0xAC01, 399},
        {"EmojiPresentation=EmojiDefault", 0x1F600, '#', 1205},
        {"Any", 0, NONE, MAX_CODE_POINT + 1},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Ranges ranges = property(*state, cases[i].name, false);
        assert_true(holds(&ranges, cases[i].member));
        assert_false(holds(&ranges, cases[i].stranger));
        assert_int_equal(size_of(&ranges), cases[i].size);
        VECTOR_FREE(*state, &ranges);
    }
}

static void negation_gives_all_the_other_characters(void **state) {
    Ranges ranges = property(*state, "Lu", true);
    assert_true(holds(&ranges, 0) && holds(&ranges, MAX_CODE_POINT) && !holds(&ranges, 'Z'));
    assert_int_equal(size_of(&ranges), MAX_CODE_POINT + 1 - 1831);
    VECTOR_FREE(*state, &ranges);
}

static void other_names_are_unknown(void **state) {
    static const char *const names[] = {"", "=", "Is", "Elvish", "sc=Lu", "gc=", "Upper=Maybe"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        assert_int_equal(property(*state, names[i], false).count, 0);
}

static void cases_form_short_cycles(void **state) {
    (void)state;
    assert_int_equal(unicode_next_case('K'), 'k');
    assert_int_equal(unicode_next_case('k'), 0x212A);
    assert_int_equal(unicode_next_case(0x101), 0x100);
    assert_int_equal(unicode_next_case('1'), '1');

    for (uint32_t code = 0; code < 0x20000; code++) {
        uint32_t other = unicode_next_case(code);
        for (int step = 0; step < 3 && other != code; step++) other = unicode_next_case(other);
        assert_int_equal(other, code);
    }
}

static void ranges_gain_their_other_cases(void **state) {
    Range *given = memory_take(*state, 1, sizeof *given);
    *given = (Range){'a', 'z'};
    Ranges ranges = {given, 1, 1};

    assert_int_equal(unicode_add_other_cases(*state, &ranges), VALIANT_OK);
    assert_true(holds(&ranges, 'A') && holds(&ranges, 0x17F) && holds(&ranges, 0x212A));
    assert_int_equal(size_of(&ranges), 26 + 26 + 2);
    VECTOR_FREE(*state, &ranges);
}

static int make_context(void **state) {
    return valiant_context_create(NULL, (valiant_context **)state) != VALIANT_OK;
}

static int free_context(void **state) {
    valiant_context_free(*state);
    return 0;
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(properties_are_found_under_each_of_their_names),
        cmocka_unit_test(negation_gives_all_the_other_characters),
        cmocka_unit_test(other_names_are_unknown),
        cmocka_unit_test(cases_form_short_cycles),
        cmocka_unit_test(ranges_gain_their_other_cases),
    };
    return cmocka_run_group_tests(tests, make_context, free_context);
}
