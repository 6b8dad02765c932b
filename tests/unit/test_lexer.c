/* The lexer against plain backtracking, its bounds on work and memory, and its spellings. */
#include "lexer/lexemes/scanner.h"
#include "lexer/lexemes/spelling.h"
#include "support/backtrack.h"
#include "support/heap.h"
#include "support/random_grammar.h"
#include "support/specimen.h"
#include "support/split_grammar.h"

#include <string.h>

/* ---- Random token rules --------------------------------------------------------------------- */

typedef enum { IN_PLAIN, IN_REGEX, IN_ANTLR } Dialect;

typedef struct {
    Random random;
    Buffer text;
} Author;

#define ADD_ONE_OF(author, ...)                                                                    \
    add_one_of((author), (const char *[]){__VA_ARGS__}, COUNT_OF(((const char *[]){__VA_ARGS__})))

static void add_one_of(Author *author, const char *const *choices, size_t count) {
    buffer_add_string(&author->text, choices[random_below(&author->random, (uint32_t)count)]);
}

static void add_atom(Author *author, Dialect dialect) {
    if (dialect == IN_REGEX) ADD_ONE_OF(author, "a", "b", "c", "ab", "[ab]", "[^a]", ".");
    if (dialect == IN_PLAIN)
        ADD_ONE_OF(author, "'a'", "'b'", "'c'", "%i'ab'", "[a-b]", "[^a]", "F");
    if (dialect == IN_ANTLR)
        ADD_ONE_OF(author, "'a'", "'b'", "'c'", "'ab'", "[ab]", "~'a'", ".", "F", "('c'|EOF)");
}

static void add_suffix(Author *author, Dialect dialect) {
    if (dialect == IN_ANTLR)
        ADD_ONE_OF(author, "?", "*", "+");
    else
        ADD_ONE_OF(author, "?", "*", "+", "{2}", "{1,3}", "{2,}", "{0,2}");
    if (dialect != IN_PLAIN) ADD_ONE_OF(author, "", "?");
}

static void add_pattern(Author *author, Dialect dialect, unsigned depth) {
    uint32_t shape = depth == 0 ? 0 : random_below(&author->random, dialect == IN_PLAIN ? 8 : 6);
    if (shape == 0) {
        add_atom(author, dialect);
    } else if (shape == 6) {
        buffer_add_string(&author->text, "/(");
        add_pattern(author, IN_REGEX, depth);
        buffer_add_string(&author->text, ")/");
    } else if (shape == 7) {
        ADD_ONE_OF(author, "([a-c]+ & /", "([a-c]* & ~/", "([^c] [a-c]? & ~/");
        add_pattern(author, IN_REGEX, 1);
        buffer_add_string(&author->text, "/)");
    } else {
        buffer_add_string(&author->text, "(");
        add_pattern(author, dialect, depth - 1);
        if (shape <= 3) {
            buffer_add_string(&author->text, shape == 3 ? "|" : dialect == IN_REGEX ? "" : " ");
            add_pattern(author, dialect, depth - 1);
        }
        buffer_add_string(&author->text, ")");
        if (shape > 3) add_suffix(author, dialect);
    }
}

static void write_plain(Author *author) {
    buffer_add_string(&author->text, "%token A B C\n");
    ADD_ONE_OF(author, "", "%skip /c+/\n", "%skip /c.*?b/\n");
    buffer_add_string(&author->text, "S -> A B C ");
    ADD_ONE_OF(author, "'ab'", "'a' 'abc'", "[b-c]", "%i'ab' 'ab'", "/b+c?/");
    for (int name = 'A'; name <= 'C'; name++) {
        buffer_format(&author->text, "\n%c -> ", name);
        add_pattern(author, IN_PLAIN, 3);
    }
    ADD_ONE_OF(author, "\nF -> 'a' F? 'b'", "\nF -> 'c' | 'b' F", "\nF -> 'a' (F | 'c')* 'b'");
}

static void write_antlr(Author *author) {
    buffer_add_string(&author->text, "lexer grammar L; ");
    ADD_ONE_OF(author, "", "K : 'ab';", "K : 'a'; W : 'abc';", "K : 'Ab'; V : [Aa] [Bb]; W : 'ab';",
               "K : [Aa]; V : 'a'; W : [Aa] -> skip;");
    ADD_ONE_OF(author, "fragment F : 'a' (F | .)*? 'b';", "fragment F : 'a' F? 'b';");
    for (int name = 'A'; name <= 'E'; name++) {
        buffer_format(&author->text, "%s\n%c : ", name == 'D' ? "REST : . ; mode M;" : "", name);
        add_pattern(author, IN_ANTLR, 2 + (name == 'A'));
        ADD_ONE_OF(author, "", " 'b'", " [bc]");
        ADD_ONE_OF(author, ";", ";", ";", ";", ";", "-> skip;", "-> more;", "-> type(A);",
                   "-> channel(HIDDEN);", "-> pushMode(M);", "-> more, mode(M);", "-> popMode;");
    }
    buffer_add_string(&author->text, "BACK : . -> mode(DEFAULT_MODE);");
}

static const Extent *cut(Tokens *tokens, const Buffer *input) {
    const Extent *in_text = NULL;
    const Extent *in_input = NULL;
    assert_ok(tokens_read(tokens, buffer_string(input), input->size, true, NULL));
    assert_ok(tokens_extents(tokens, &in_text, &in_input));
    return in_text;
}

/* Wherever a very narrow beam gives an answer, it is the longest match. */
static void compare_narrow_matches(Matcher *matcher, const Tokens *tokens) {
    for (size_t start = 0; start < tokens->size && start < 4; start++) {
        Match narrow = {0};
        Match longest = {0};
        bool found = false;
        matcher_begin(matcher, tokens);
        assert_ok(narrow_match(matcher, 0, start, &narrow, &found));
        if (!found) continue;
        assert_ok(longest_match(matcher, 0, start, &longest));
        assert_int_equal(narrow.rule, longest.rule);
        assert_int_equal(narrow.kind, longest.kind);
        assert_int_equal(narrow.end, longest.end);
    }
}

/* The plain scan also has a table so small that it starts afresh all the time. */
static size_t compare_on_inputs(const Grammar *grammar, Author *author, size_t count) {
    Tokens fast = {.alphabet = &grammar->alphabet};
    Tokens plain = fast;
    Buffer input = {.context = grammar->context};
    size_t agreed = 0;
    assert_ok(scanner_prepare(&plain));
    plain.scanner->plain = true;
    plain.scanner->matcher.dfa.max_bytes = 300;
    assert_ok(scanner_prepare(&fast));
    fast.scanner->matcher.beam = 1 + random_below(&author->random, 4);

    for (size_t i = 0; i < count; i++) {
        input.size = 0;
        for (size_t size = i < 2 ? 300 : 1 + i; size > 0; size--)
            buffer_add(
                &input,
                &"aaaabbbbccA "[random_below(&author->random, i < 2 ? 5 + 3 * (uint32_t)i : 12)],
                1);
        const Extent *extents = cut(&fast, &input);
        CutVerdict verdict = backtrack_compare(grammar, &fast, extents);
        if (verdict == CUT_DIFFERS) fail_msg("%s\non '%s'", author->text.text, input.text);
        agreed += verdict == CUT_AGREES;

        const Extent *plain_extents = cut(&plain, &input);
        assert_int_equal(plain.count, fast.count);
        assert_memory_equal(plain.kinds, fast.kinds, fast.count * sizeof *fast.kinds);
        assert_memory_equal(plain_extents, extents, fast.count * sizeof *extents);
        if (i >= 2) compare_narrow_matches(&fast.scanner->matcher, &fast);
    }
    tokens_free(&fast);
    tokens_free(&plain);
    buffer_free(&input);
    return agreed;
}

static void compare_on_grammars(void (*write)(Author *), const char *parser) {
    enum { GRAMMARS = 400, INPUTS = 16 };
    Context *context = NULL;
    size_t agreed = 0;
    assert_ok(valiant_context_create(NULL, &context));
    for (uint64_t seed = 0; seed < GRAMMARS; seed++) {
        Author author = {{seed}, {.context = context}};
        Grammar *grammar = NULL;
        write(&author);
        valiant_text text = {author.text.text, author.text.size};
        if (parser ? load_split_grammar(context, parser, text, &grammar)
                   : valiant_grammar_load(context, text.text, text.size, NULL, &grammar))
            fail_msg("this does not load: %s", text.text);
        if (seed % 3 == 0)
            assert_ok(find_keywords(grammar->alphabet.lexer, &grammar->alphabet.arena, 1));
        agreed += compare_on_inputs(grammar, &author, INPUTS);
        valiant_grammar_free(grammar);
        buffer_free(&author.text);
    }
    valiant_context_free(context);
    assert_in_range(agreed, GRAMMARS * INPUTS / 2, GRAMMARS * INPUTS);
}

static void shared_ties_equal_backtracking(void **state) {
    (void)state;
    compare_on_grammars(write_plain, NULL);
}

static void first_rule_wins_equals_backtracking(void **state) {
    (void)state;
    compare_on_grammars(write_antlr, PARSER_HALF("s : .*;"));
}

/* ---- Work and memory ------------------------------------------------------------------------ */

typedef struct {
    uint32_t tokens;
    uint64_t overrun;
    size_t bytes;  /* that the scanner holds */
    size_t visits; /* to threads */
} Cost;

/* The input is `piece` so many times, with a random `a` or `b` for each `?`. */
static Cost cost_of(const char *text, const char *piece, size_t times, size_t table_bytes) {
    TestHeap heap = {0};
    valiant_context_options memory = heap_options(&heap);
    Context *context = NULL;
    Grammar *grammar = NULL;
    assert_ok(valiant_context_create(&memory, &context));
    assert_ok(valiant_grammar_load(context, text, strlen(text), NULL, &grammar));

    Buffer input = {.context = context};
    Random random = {1};
    for (size_t i = 0; i < times; i++)
        for (const char *at = piece; *at; at++)
            buffer_add(&input, *at == '?' ? &"ab"[random_below(&random, 2)] : at, 1);

    Tokens tokens = {.alphabet = &grammar->alphabet};
    size_t before = heap.live_bytes;
    assert_ok(scanner_prepare(&tokens));
    tokens.scanner->matcher.dfa.max_bytes = table_bytes;
    assert_ok(tokens_read(&tokens, input.text, input.size, true, NULL));
    Cost cost = {tokens.count, tokens.scanner->matcher.overrun,
                 heap.live_bytes - before - tokens.capacity * sizeof *tokens.kinds,
                 tokens.scanner->matcher.dfa.subsets.work};

    tokens_free(&tokens);
    buffer_free(&input);
    valiant_grammar_free(grammar);
    valiant_context_free(context);
    return cost;
}

static void backing_up_is_linear(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"%skip /\\/\\*.*?\\*\\//s\nS -> ('/' | '*' | 'x')*", "/*x"},
        {"%token T\nS -> (T | 'a')*\nT -> /(aaa)*b|(aa)*c/", "aaa"},
        {"%token T\nS -> (T | 'a' | 'b')*\nT -> /[ab]*a[ab]{6}c/", "??a"},
        {"%token T\nS -> (T | '(' | 'x')*\nT -> '(' (T | [^()])* ')'", "(x("},
        {"%token T\nS -> (T | '(' | '*' | 'x')*\nT -> '(*' (T | /./)* '*)'", "(*x"},
        {"%token T\nS -> (T | 'x')*\nT -> /x{1,1000000}y/", "xxx"}};
    enum { TIMES = 3000, BYTES = 3 * TIMES };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Cost cost = cost_of(cases[i][0], cases[i][1], TIMES, DFA_BYTES);
        assert_int_equal(cost.tokens, BYTES);
        assert_in_range(cost.overrun, 1, 128 * BYTES);
    }
}

static void memory_is_bounded(void **state) {
    (void)state;
    enum { SMALL_TABLE = 1 << 16 };
    Cost counted = cost_of("%token T\nS -> T\nT -> /x{100000}/", "x", 100000, SMALL_TABLE);
    assert_int_equal(counted.tokens, 1);
    assert_in_range(counted.bytes, 1, 1 << 20);

    Cost exponential =
        cost_of("%token T\nS -> T*\nT -> /[ab]*a[ab]{24}|[ab]/", "?", 20000, SMALL_TABLE);
    assert_in_range(exponential.tokens, 1, 25);
    assert_in_range(exponential.bytes, 1, 1 << 20);

    Cost right_recursive = cost_of("%token T\nS -> T\nT -> 'x' T | 'x'", "x", 100000, SMALL_TABLE);
    assert_int_equal(right_recursive.tokens, 1);
    assert_in_range(right_recursive.bytes, 1, 1 << 15);
}

static void many_keywords_need_no_states(void **state) {
    (void)state;
    enum { WORDS = 2 * MANY_KEYWORDS, TIMES = 5000 };
    Context *context = NULL;
    assert_ok(valiant_context_create(NULL, &context));
    Buffer text = {.context = context};
    buffer_add_string(&text, "%token N\nS -> (N | W | ',')*\nN -> [a-z]+\n");
    for (unsigned word = 0; word < WORDS; word++) {
        buffer_add_string(&text, "W -> '");
        for (unsigned bit = WORDS / 2; bit > 0; bit /= 2)
            buffer_add_string(&text, word & bit ? "a" : "b");
        buffer_add_string(&text, "'\n");
    }

    Cost cost = cost_of(buffer_string(&text), "????????????,????????????c ", TIMES, DFA_BYTES);
    assert_int_equal(cost.tokens, 3 * TIMES);
    assert_in_range(cost.visits, 1, 100);
    buffer_free(&text);
    valiant_context_free(context);
}

/* ---- Spellings ------------------------------------------------------------------------------ */

static uint32_t terminal_of(const Grammar *grammar, const char *name) {
    for (uint32_t t = 0; t < grammar->bnf.terminals.count; t++) {
        const char *label = grammar->bnf.terminals.items[t].label;
        if (label && strcmp(label, name) == 0) return t;
    }
    return NONE;
}

static void tokens_are_spelt_so_that_they_cut_back(void **state) {
    (void)state;
    static const char LEXER[] = "lexer grammar L; ID : [a-z]+; IF : 'if'; W : '_' -> skip;"
                                "Q : '\"' -> more, pushMode(S); OPEN : '<' -> pushMode(T);"
                                "mode S; STR : '\"' -> popMode; ANY : . -> more;"
                                "mode T; NAME : [0-9]+ -> popMode; mode U; LOST : '!';";
    static const char INPUT[] = "one_if\"two\"<34";
    Context *context = NULL;
    Grammar *grammar = NULL;
    assert_ok(valiant_context_create(NULL, &context));
    assert_ok(load_split_grammar(context, PARSER_HALF("s : .*;"),
                                 (valiant_text){LEXER, strlen(LEXER)}, &grammar));

    Arena arena = {.context = context};
    Spellings spellings;
    assert_ok(spellings_find(&grammar->alphabet, &arena, &spellings));
    assert_true(spellings.complete);
    assert_true(spellings.made[terminal_of(grammar, "NAME")]);
    assert_false(spellings.made[terminal_of(grammar, "IF")]);
    assert_false(spellings.made[terminal_of(grammar, "LOST")]);

    Tokens tokens = {.alphabet = &grammar->alphabet};
    Tokens checker = tokens;
    Buffer text = {.context = context};
    bool cuts_back = false;
    assert_ok(tokens_read(&tokens, INPUT, strlen(INPUT), true, NULL));
    assert_ok(spell_sentence(&spellings, &checker, tokens.kinds, tokens.count, &text, &cuts_back));
    assert_true(cuts_back);
    assert_string_equal(buffer_string(&text), "a_a\"\"<0");

    buffer_free(&text);
    tokens_free(&tokens);
    tokens_free(&checker);
    arena_free(&arena);
    valiant_grammar_free(grammar);
    valiant_context_free(context);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(shared_ties_equal_backtracking),
                                       cmocka_unit_test(first_rule_wins_equals_backtracking),
                                       cmocka_unit_test(backing_up_is_linear),
                                       cmocka_unit_test(memory_is_bounded),
                                       cmocka_unit_test(many_keywords_need_no_states),
                                       cmocka_unit_test(tokens_are_spelt_so_that_they_cut_back)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
