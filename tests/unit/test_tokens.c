/* From bytes to tokens: encodings, the three modes, and the fast paths against the plain ones. */
#include "base/text/spelling.h"
#include "base/text/utf8.h"
#include "lexer/characters.h"
#include "lexer/words.h"
#include "support/random_grammar.h"
#include "support/specimen.h"

#include <string.h>

#define BYTES(literal) ((valiant_text){(literal), sizeof(literal) - 1})

/* Each token and then its offset in the input. An unknown one has a `?` in front. */
static const char *tokens_of(Specimen *specimen, valiant_text input, bool exact) {
    Tokens tokens = {.alphabet = &specimen->grammar->alphabet};
    const Extent *in_text = NULL;
    const Extent *in_input = NULL;
    assert_ok(tokens_read(&tokens, input.text, input.size, exact, NULL));
    assert_ok(tokens_extents(&tokens, &in_text, &in_input));
    specimen->text.size = 0;
    for (uint32_t i = 0; i < tokens.count; i++) {
        if (i == tokens.short_count) buffer_add_string(&specimen->text, "| ");
        if (tokens.kinds[i] == UNKNOWN_TOKEN) buffer_add_string(&specimen->text, "?");
        buffer_add_escaped(&specimen->text, tokens.text + in_text[i].start,
                           in_text[i].end - in_text[i].start);
        buffer_format(&specimen->text, "@%u ", (unsigned)in_input[i].start);
    }
    tokens_free(&tokens);
    return buffer_string(&specimen->text);
}

static void expect_tokens(const char *grammar, valiant_text input, const char *tokens) {
    Specimen specimen = specimen_make(grammar, (Tuning){0});
    assert_string_equal(tokens_of(&specimen, input, false), tokens);
    specimen_free(&specimen);
}

static void words_split_by_longest_match(void **state) {
    (void)state;
    const char *grammar = "S -> 'id' | 'i' | '<' | '<=' | '<<=' | 'Zoë' | 'a-b' | 'a' | '-' | '→'";
    expect_tokens(grammar, BYTES(" id\t<\r\n"), "id@1 <@4 ");
    expect_tokens(grammar, BYTES("id<<=i<<id"), "id@0 <<=@2 i@5 <@6 <@7 id@8 ");
    expect_tokens(grammar, BYTES("idid i_d-i"), "?idid@0 i@5 ?_@6 ?d@7 -@8 i@9 ");
    expect_tokens(grammar, BYTES("ix_d"), "?ix_d@0 ");
    expect_tokens(grammar, BYTES("a-b a-bb"), "a-b@0 a@4 -@5 ?bb@6 ");
    expect_tokens(grammar, BYTES("Zoë→Zoëi"), "Zoë@0 →@4 ?Zoëi@7 ");
    expect_tokens(grammar, BYTES("i\xC2\xA0i\x01"), "i@0 i@3 ?\\x01@4 ");
    expect_tokens("S -> 'a' | 'é'", BYTES("aé ax"), "a@0 é@1 a@4 ?x@5 ");
}

static void words_come_in_any_encoding(void **state) {
    (void)state;
    const char *grammar = "S -> 'é' | '€' | '😀' | 'ok'";
    expect_tokens(grammar, BYTES("\xEF\xBB\xBFé ok"), "é@3 ok@6 ");
    expect_tokens(grammar, BYTES("\xE9 \x80 é ok"), "é@0 €@2 é@4 ok@7 ");
    expect_tokens(grammar, BYTES("\xFF\xFE\x3D\xD8\x00\xDE \0\xE9\0"), "😀@2 é@8 ");
    expect_tokens(grammar, BYTES("\xFE\xFF\xD8\x3D\xDE\x00\0 \0\xE9"), "😀@2 é@8 ");
    expect_tokens(grammar, BYTES("o\0k\0 \0\xE9\0"), "ok@0 é@6 ");
    expect_tokens(grammar, BYTES("\0o\0k\0 \0\xE9"), "ok@0 é@6 ");
    expect_tokens(grammar, BYTES("\xFF\xFE"), "");
}

static void characters_honour_a_mark_and_one_line_end(void **state) {
    (void)state;
    const char *grammar = "%tokens chars\nS -> [^x-y]";
    expect_tokens(grammar, BYTES("é x\r\n"), "é@0  @2 ?x@3 | \\r@4 \\n@5 ");
    expect_tokens(grammar, BYTES("\n\n"), "\\n@0 | \\n@1 ");
    expect_tokens(grammar, BYTES("\xEF\xBB\xBFz\r"), "z@3 | \\r@4 ");
    expect_tokens(grammar, BYTES("z\xE9\xC0\x80z"), "z@0 ?\\xE9@1 ?\\xC0@2 ?\\x80@3 z@4 ");
    expect_tokens(grammar, BYTES("\xFF\xFE\xFD\xFF\x00\xD8z\0z"),
                  "\xEF\xBF\xBD@2 ?\xEF\xBF\xBD@4 z@6 ?\xEF\xBF\xBD@8 ");
    Specimen specimen = specimen_make(grammar, (Tuning){0});
    assert_string_equal(tokens_of(&specimen, BYTES("\xEF\xBB\xBFz\n"), true),
                        "\\uFEFF@0 z@3 \\n@4 ");
    specimen_free(&specimen);
    expect_tokens("%tokens bytes\nS -> 'é'", BYTES("\xFF\xFEé\n"),
                  "?\\xFF@0 ?\\xFE@1 \\xC3@2 \\xA9@3 ?\\n@4 ");
}

static void a_word_has_every_terminal_that_matches_it(void **state) {
    (void)state;
    Specimen specimen =
        specimen_make("%tokens words\nS -> %i'go' 'go' 'Go' | %i'x' [a-z] 'x'", (Tuning){0});
    assert_true(specimen_parse(&specimen, "GO go Go"));
    assert_true(specimen_parse(&specimen, "go go Go"));
    assert_true(specimen_parse(&specimen, "Go go Go"));
    assert_false(specimen_parse(&specimen, "go Go Go"));
    assert_true(specimen_parse(&specimen, "X q x"));
    assert_true(specimen_parse(&specimen, "x x x"));
    assert_false(specimen_parse(&specimen, "x X x"));
    assert_false(specimen_parse(&specimen, "x qq x"));
    specimen_free(&specimen);
}

static void characters_that_no_terminal_tells_apart_are_one_kind(void **state) {
    (void)state;
    Specimen specimen = specimen_make("S -> [a-z] | [m-😀] | [0-4] [5-9] | [0-9]", (Tuning){0});
    const Alphabet *alphabet = &specimen.grammar->alphabet;
    assert_int_equal(alphabet->kind_count, 1 + 5);
    assert_int_equal(alphabet_char_kind(alphabet, '{'), alphabet_char_kind(alphabet, 0x1F600));
    assert_int_equal(alphabet_char_kind(alphabet, 0x1F601), UNKNOWN_TOKEN);
    assert_int_not_equal(alphabet_char_kind(alphabet, 'l'), alphabet_char_kind(alphabet, 'm'));
    specimen_free(&specimen);
}

enum { MAX_TEXT = 2000 };

/* Mostly words of the grammar with a blank after each. */
static void draw_text(Random *random, Buffer *text) {
    static const char *const PIECES[] = {
        "a",
        "(",
        "if",
        "IF",
        "eightlet",
        "nineletts",
        "fifteen_letters",
        "sixteen__letters",
        "é",
        "Zoë",
        "ifs",
        "\x01",
        "\xC2\xA0",
        "\xC4\xA0",
        "((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((("};
    static const char *const BLANKS[] = {
        " ", " ", " ", "\n", "\t", "\r\n", "\v\f", "", "                                   "};
    text->size = 0;
    for (size_t size = random_below(random, MAX_TEXT - 200); text->size <= size;) {
        buffer_add_string(text, PIECES[random_below(random, COUNT_OF(PIECES))]);
        buffer_add_string(text, BLANKS[random_below(random, COUNT_OF(BLANKS))]);
    }
}

static void windows_of_words_equal_longest_matches(void **state) {
    (void)state;
    static Extent extents[2][MAX_TEXT];
    Specimen specimen =
        specimen_make("S -> 'a' | '(' | '((' | %i'if' | 'if' | 'eightlet' | 'nineletts' | "
                      "'fifteen_letters' | 'sixteen__letters' | 'é' | 'Zoë'",
                      (Tuning){0});
    Pool *pool = NULL;
    assert_ok(pool_create(specimen.grammar->context, 2, &pool));
    for (uint64_t seed = 0; seed < 300; seed++) {
        draw_text(&(Random){seed}, &specimen.text);
        Tokens fast = {.alphabet = &specimen.grammar->alphabet,
                       .text = specimen.text.text,
                       .size = specimen.text.size};
        Tokens plain = fast;
        Tokens halves = fast;
        assert_ok(split_words_in_halves(&halves, pool));
        assert_ok(split_words(&fast, extents[0], false));
        assert_ok(split_words(&plain, extents[1], true));
        assert_int_equal(fast.count, plain.count);
        assert_memory_equal(fast.kinds, plain.kinds, fast.count * sizeof *fast.kinds);
        assert_memory_equal(extents[0], extents[1], fast.count * sizeof(Extent));
        assert_int_equal(halves.count, plain.count);
        assert_memory_equal(halves.kinds, plain.kinds, plain.count * sizeof *plain.kinds);
        tokens_free(&fast);
        tokens_free(&plain);
        tokens_free(&halves);
    }
    pool_free(pool);
    specimen_free(&specimen);
}

static void hashed_matches_equal_the_trie(void **state) {
    (void)state;
    Specimen specimen = specimen_make("S -> '((' | %i'if' | 'if' | 'ifa' | 'if(' | 'a(' | "
                                      "'fifteen_letters' | 'sixteen__letters' | 'Zoë' | 'Zo'",
                                      (Tuning){0});
    Lexicon *lexicon = &specimen.grammar->alphabet.lexicon;
    size_t matches = 0;
    for (uint64_t seed = 0; seed < 100; seed++) {
        const Buffer *text = &specimen.text;
        draw_text(&(Random){seed}, &specimen.text);
        lexicon->whole_words = seed % 2;
        for (size_t at = 0; at < text->size; at++) {
            WordMatch hashed = lexicon_match(lexicon, text->text + at, text->size - at);
            WordMatch walked = lexicon_walk(lexicon, text->text + at, text->size - at);
            assert_int_equal(hashed.kind, walked.kind);
            assert_int_equal(hashed.size, walked.size);
            matches += hashed.size > 0;
        }
    }
    assert_true(matches > 1000);
    specimen_free(&specimen);
}

static void halves_of_characters_equal_the_whole(void **state) {
    (void)state;
    static const char *const PIECES[] = {"abcdefghi", "é", "😀", "z", "\xE2\x82", "\xFF", "\x80"};
    Specimen specimens[] = {specimen_make("%tokens chars\nS -> [a-c] | [c-é] | '😀'", (Tuning){0}),
                            specimen_make("%tokens bytes\nS -> [a-c] | 'é'", (Tuning){0})};
    for (uint64_t seed = 0; seed < 600; seed++) {
        Specimen *specimen = &specimens[seed % 5 == 0];
        Buffer *text = &specimen->text;
        Random random = {seed};
        text->size = 0;
        if (seed % 7 == 0) buffer_add_string(text, "\xFF\xFE");
        for (uint32_t i = random_below(&random, 30); i > 0; i--) {
            if (seed % 7 == 0 && i % 4 == 0) buffer_add_string(text, "\xD8\xD8");
            buffer_add_string(text, PIECES[random_below(&random, 4 + (uint32_t)seed % 4)]);
        }

        Tokens whole = {.alphabet = &specimen->grammar->alphabet};
        Tokens halves = whole;
        assert_ok(tokens_read(&whole, buffer_string(text), text->size, false, NULL));
        assert_ok(tokens_read(&halves, buffer_string(text), text->size, false, NULL));
        memset(halves.kinds, 0xFF, halves.count * sizeof *halves.kinds);
        halves.count = 0;
        halves.undecoded = NONE;
        assert_ok(split_characters_in_halves(&halves, NULL));
        assert_int_equal(halves.count, whole.count);
        assert_int_equal(halves.undecoded, whole.undecoded);
        assert_memory_equal(halves.kinds, whole.kinds, whole.count * sizeof *whole.kinds);
        tokens_free(&whole);
        tokens_free(&halves);
    }
    specimen_free(&specimens[0]);
    specimen_free(&specimens[1]);
}

static void runs_of_characters_equal_single_ones(void **state) {
    (void)state;
    Specimen specimen = specimen_make("S -> [a-h] | [f-é] | '(' | ' '", (Tuning){0});
    Tokens tokens = {.alphabet = &specimen.grammar->alphabet};
    for (uint64_t seed = 0; seed < 100; seed++) {
        draw_text(&(Random){seed}, &specimen.text);
        assert_ok(tokens_read(&tokens, specimen.text.text, specimen.text.size, true, NULL));
        TokenCursor cursor = {0};
        Extent extent = {0, 0};
        for (uint32_t i = 0; i < tokens.count; i++) {
            uint32_t code = 0;
            size_t end =
                extent.end + utf8_decode(tokens.text + extent.end, tokens.size - extent.end, &code);
            assert_ok(tokens_seek(&tokens, &cursor, i, &extent));
            assert_int_equal(extent.end, end);
            assert_int_equal(tokens.kinds[i],
                             alphabet_char_kind(&specimen.grammar->alphabet, code));
        }
        assert_int_equal(extent.end, specimen.text.size);
    }
    tokens_free(&tokens);
    specimen_free(&specimen);
}

static void edits_are_counted_by_character(void **state) {
    (void)state;
    assert_int_equal(spelling_distance(BYTES("kitten"), BYTES("sitting"), 99), 3 * EDIT_COST);
    assert_int_equal(spelling_distance(BYTES("kitten"), BYTES("sitting"), 5), 6);
    assert_int_equal(spelling_distance(BYTES("Rset"), BYTES("Rest"), 99), EDIT_COST);
    assert_int_equal(spelling_distance(BYTES("Zoe"), BYTES("zoë"), 99), EDIT_COST + 1);
    Speller speller = speller_make("hose", 4);
    assert_false(speller_offer(&speller, "hose", 4));
    assert_false(speller_offer(&speller, "mouse", 5));
    assert_true(speller_offer(&speller, "house", 5));
    assert_false(speller_offer(&speller, "horse", 5));
    assert_true(speller_offer(&speller, "Hose", 4));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(words_split_by_longest_match),
        cmocka_unit_test(words_come_in_any_encoding),
        cmocka_unit_test(characters_honour_a_mark_and_one_line_end),
        cmocka_unit_test(a_word_has_every_terminal_that_matches_it),
        cmocka_unit_test(characters_that_no_terminal_tells_apart_are_one_kind),
        cmocka_unit_test(windows_of_words_equal_longest_matches),
        cmocka_unit_test(hashed_matches_equal_the_trie),
        cmocka_unit_test(halves_of_characters_equal_the_whole),
        cmocka_unit_test(runs_of_characters_equal_single_ones),
        cmocka_unit_test(edits_are_counted_by_character)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
