/* Regular expressions: how they are read, and that they mean the same with a lexer and without. */
#include "base/text/buffer.h"
#include "support/read_cases.h"

#include <setjmp.h>
#include <string.h>

#include <cmocka.h>

static void spellings_and_refusals(void **state) {
    static const ReadCase cases[] = {
        {"S -> /\\d+/", "S -> /\\d+/", NULL},
        {"S -> 'a' r\"x/y\" #'[ab]+' /a|b/is # c", "S -> 'a' /x\\/y/ /[ab]+/ /a|b/is", NULL},
        {"S -> 'a' #'b'", "S -> 'a'", NULL},
        {"S -> r'a'\nr -> 'b'", "S -> r 'a'; r -> 'b'", NULL},
        {"S -> /a/ /b/", "S -> '/a/' '/b/'", NULL},
        {"S -> 'a' /^b|c$/", "S -> 'a' /b|c/", "1:11: warning: the anchor"},
        {"S -> 'a' /b^/", NULL, "1:12: error: an anchor"},
        {"S -> 'a' /(?=b)/", NULL, "1:11: error: look-ahead"},
        {"S -> 'a' /(?<!b)/", NULL, "1:11: error: look-behind"},
        {"S -> 'a' /(b)\\1/", NULL, "1:14: error: a back-reference"},
        {"S -> 'a' /\\bx/", NULL, "1:11: error: a word boundary"},
        {"S -> 'a' /b*+/", NULL, "1:12: error: possessive"},
        {"S -> 'a' /[a&&[b]]/", NULL, "1:13: error: an operation on classes"},
        {"S -> 'a' /b/m", NULL, "1:13: error: the flag 'm'"},
        {"S -> 'a' /\\p{Elvish}/", NULL, "1:11: error: 'Elvish' is no"},
        {"S -> 'a' /\\q/", NULL, "1:11: error: the escape '\\q'"},
        {"S -> 'a' /\\x4/", NULL, "1:11: error: '\\x' takes 2"},
        {"S -> 'a' /[b-a]/", NULL, "1:12: error: this range runs backwards"},
        {"S -> 'a' /+/", NULL, "1:11: error: '+' has nothing"},
        {"S -> 'a' /b)/", NULL, "1:12: error: ')' closes nothing"},
        {"S -> 'a' /.{200}?/", NULL, "1:10: error: this lazy repetition"},
        {"%tokens words\nS -> 'a' /b/", NULL, "2:10: error: a regular expression cannot"},
        {"%skip ''\nS -> 'a'", NULL, "1:7: error: say what to skip"},
        {"%token A /b/\nA -> 'a'", NULL, "1:10: error: %token takes only names"},
    };
    (void)state;
    CHECK_READ_CASES(cases, .notation = VALIANT_NOTATION_PLAIN);
}

static void a_slash_in_iso_ebnf_stays_a_bar(void **state) {
    static const ReadCase cases[] = {
        {"s = a / b / a; a = 'x'; b = 'y';", "s -> a; s -> b; s -> a; a -> 'x'; b -> 'y'", NULL},
        {"s = a/b/'z'; a = 'x'; b = 'y';", "s -> a; s -> b; s -> 'z'; a -> 'x'; b -> 'y'", NULL},
        {"s = (/a/), 'y'; a = 'x';", "s -> a? 'y'; a -> 'x'", NULL},
        {"s = 'x' /\\d+/, /[a-z]/;", "s -> 'x' /\\d+/ /[a-z]/", NULL},
    };
    (void)state;
    CHECK_READ_CASES(cases, .notation = VALIANT_NOTATION_EBNF);
}

typedef struct {
    valiant_grammar *grammar;
    valiant_parser *parser;
} Matcher;

static Matcher matcher_make(Context *context, const char *regex, valiant_tokens tokens) {
    Matcher matcher = {0};
    Buffer text = {.context = context};
    valiant_grammar_options options = {.size = sizeof options, .tokens = tokens};
    valiant_parser_options parsing = {.size = sizeof parsing, .threads = 1};
    buffer_format(&text, "%%quoted\n%%token T\nS -> T\nT -> %s", regex);
    assert_int_equal(
        valiant_grammar_load(context, text.text, text.size, &options, &matcher.grammar),
        VALIANT_OK);
    assert_int_equal(valiant_parser_create(matcher.grammar, &parsing, &matcher.parser), VALIANT_OK);
    buffer_free(&text);
    return matcher;
}

static void matcher_free(Matcher matcher) {
    valiant_parser_free(matcher.parser);
    valiant_grammar_free(matcher.grammar);
}

/* Fails if the text has several readings. */
static bool matches(Matcher matcher, const char *text) {
    valiant_result *result = NULL;
    bool ambiguous = false;
    assert_int_equal(valiant_parse(matcher.parser, text, strlen(text), &result), VALIANT_OK);
    if (!valiant_result_accepted(result)) return false;
    assert_int_equal(valiant_result_ambiguous(result, (valiant_reporter){0}, &ambiguous),
                     VALIANT_OK);
    assert_false(ambiguous);
    return true;
}

static void each_part_matches_what_it_should(void **state) {
    static const struct {
        const char *regex, *match, *miss;
    } cases[] = {
        {"/\\d\\w\\s\\D\\W\\S/", "1_ a-b", "1_ 1-b"},
        {"/a.b/", "a\tb", "a\nb"},
        {"/a.b/s", "a\nb", "ab"},
        {"/\xC3\xA9k[^a]/i",
         "\xC3\x89\xE2\x84\xAA"
         "b",
         "\xC3\xA9kA"},
        {"/(?i:a)b(?i)c/", "AbC", "ABC"},
        {"/(?<x>a)(?P<y>b)(?:c)/", "abc", "ab"},
        {"/\\p{Greek}\\PL\\p{^Nd}/",
         "\xCE\xB1"
         "1a",
         "a1a"},
        {"/[]a-][\\d-x][[:xdigit:]][[:^alpha:]]/", "]-f1", "]yf1"},
        {"/a[^]/", "a]", "a"},
        {"/\\x41\\u00E9\\u{42}\\uD83D\\uDE00\\t\\e/",
         "A\xC3\xA9"
         "B\xF0\x9F\x98\x80\t\x1B",
         "A"},
        {"/a{2}b{1,2}c{2,}d{,1}e{x}/", "aabbccce{x}", "aabbbcce{x}"},
        {"/<.*?>/", "<a<b>", "<a>b>"},
        {"/a*a*(a|ab)(c|bc)/", "aaabc", "aab"},
    };
    for (size_t i = 0; i < 2 * COUNT_OF(cases); i++) {
        valiant_tokens tokens = i % 2 ? VALIANT_TOKENS_CHARS : VALIANT_TOKENS_LEXEMES;
        Matcher matcher = matcher_make(*state, cases[i / 2].regex, tokens);
        if (!matches(matcher, cases[i / 2].match) || matches(matcher, cases[i / 2].miss))
            fail_msg("%s", cases[i / 2].regex);
        matcher_free(matcher);
    }
}

static unsigned draw(uint64_t *seed, unsigned below) {
    *seed = *seed * 6364136223846793005U + 1442695040888963407U;
    return (unsigned)(*seed >> 33) % below;
}

static void add_random_pattern(Buffer *text, uint64_t *seed, unsigned depth) {
    static const char *const atoms[] = {"a", "b", "[ab]"};
    static const char *const counts[] = {"", "", "*", "+", "?", "*?", "+?", "{1,2}"};
    for (unsigned parts = 1 + draw(seed, 2); parts > 0; parts--) {
        if (depth > 0 && draw(seed, 2)) {
            buffer_add_char(text, '(');
            add_random_pattern(text, seed, depth - 1);
            buffer_add_char(text, '|');
            add_random_pattern(text, seed, depth - 1);
            buffer_add_char(text, ')');
        } else {
            buffer_add_string(text, atoms[draw(seed, COUNT_OF(atoms))]);
        }
        buffer_add_string(text, counts[draw(seed, COUNT_OF(counts))]);
    }
}

static void random_patterns_mean_the_same_in_both_modes(void **state) {
    for (uint64_t round = 0, seed = 1; round < 60; round++) {
        Buffer regex = {.context = *state};
        buffer_add_char(&regex, '/');
        add_random_pattern(&regex, &seed, 1);
        buffer_add_string(&regex, "b/");
        Matcher chars = matcher_make(*state, buffer_string(&regex), VALIANT_TOKENS_CHARS);
        Matcher lexemes = matcher_make(*state, buffer_string(&regex), VALIANT_TOKENS_LEXEMES);

        for (unsigned bits = 2; bits < 64; bits++) {
            char text[8] = "";
            for (unsigned i = 0; bits >> (i + 1); i++) text[i] = (bits >> i) & 1U ? 'a' : 'b';
            if (matches(chars, text) != matches(lexemes, text))
                fail_msg("%s on %s", buffer_string(&regex), text);
        }
        matcher_free(chars);
        matcher_free(lexemes);
        buffer_free(&regex);
    }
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
        cmocka_unit_test(spellings_and_refusals),
        cmocka_unit_test(a_slash_in_iso_ebnf_stays_a_bar),
        cmocka_unit_test(each_part_matches_what_it_should),
        cmocka_unit_test(random_patterns_mean_the_same_in_both_modes),
    };
    return cmocka_run_group_tests(tests, make_context, free_context);
}
