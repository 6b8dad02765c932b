/* The rewrite for precedence loses no sentence, agrees with precedence climbing, and stays small.
 * check_precedence.py compares it with Bison. */
#include "base/text/buffer.h"
#include "support/random_grammar.h"
#include "support/reading.h"
#include "support/subject.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

typedef struct {
    Subject subject;
    valiant_parser *parser;
} Trial;

static Trial trial_open(const char *grammar) {
    Trial trial = {.subject = subject_load("g.cfg", grammar)};
    valiant_parser_options options = {.size = sizeof options, .threads = 1};
    assert_int_equal(valiant_parser_create(trial.subject.grammar, &options, &trial.parser),
                     VALIANT_OK);
    return trial;
}

static void trial_close(Trial *trial) {
    valiant_parser_free(trial->parser);
    subject_free(&trial->subject);
}

static valiant_result *parse(const Trial *trial, const char *input) {
    valiant_result *result = NULL;
    assert_int_equal(valiant_parse(trial->parser, input, strlen(input), &result), VALIANT_OK);
    return result;
}

static Buffer scratch_buffer(void **state) { return (Buffer){.context = *state}; }

static const char *pick(Random *random, const char *const *texts, size_t count) {
    return texts[random_below(random, (uint32_t)count)];
}

/* ---- No sentence is lost -------------------------------------------------------------------- */

static void add_levels(Random *random, Buffer *text) {
    static const char *const kinds[] = {"\n%left", "\n%right", "\n%left", "\n%precedence"};
    uint32_t first = random_below(random, 4);
    for (uint32_t i = 0; i < 4; i++) {
        if (i == 0 || random_below(random, 4))
            buffer_add_string(text, pick(random, kinds, COUNT_OF(kinds)));
        buffer_format(text, " '%c'", (char)('a' + (first + i) % 4));
    }
    buffer_add_char(text, '\n');
}

static void add_items(Random *random, uint32_t count, Buffer *text) {
    static const char *const items[] = {
        " S", " S",   " S",   " A",   " A",   " B",           " 'a'",      " 'b'",
        " S", " 'c'", " 'd'", " 'a'", " 'x'", " ('a' | 'c')", " ('b' S)?", " (S 'd')*"};
    for (uint32_t i = 0; i < count; i++)
        buffer_add_string(text, pick(random, items, COUNT_OF(items)));
}

static void end_rule(Random *random, Buffer *text) {
    if (random_below(random, 3) == 0)
        buffer_format(text, " %%prec '%c'", (char)('a' + random_below(random, 4)));
    buffer_add_char(text, '\n');
}

/* Ends a rule with a suffix, and perhaps makes an operator of that too. */
static void add_suffix(Random *random, Buffer *text) {
    static const char *const heads[] = {"S -> S", "A -> S", "A -> A"};
    uint32_t count = 1 + random_below(random, 2);
    Random again = *random;
    add_items(random, count, text);
    end_rule(random, text);
    if (random_below(random, 2)) return;

    buffer_add_string(text, pick(random, heads, COUNT_OF(heads)));
    add_items(&again, count, text);
    end_rule(random, text);
}

/* Rules of no particular shape, which use the same few tokens in every role. Some come with a
 * longer twin, so that suffixes dangle. */
static void add_tangled_rules(Random *random, Buffer *text) {
    buffer_add_string(text, "S -> 'x'\nA -> 'y'\nB -> 'z'\n");
    for (uint32_t rules = 4 + random_below(random, 6); rules > 0; rules--) {
        Random again = *random;
        for (uint32_t twin = 0; twin < 2; twin++) {
            Random *source = twin ? &again : random;
            buffer_format(text, "%c -> ''", "SSSAAB"[random_below(source, 6)]);
            add_items(source, (random_below(source, 12) + 2) / 3 % 4, text);
            if (twin)
                add_suffix(random, text);
            else
                end_rule(random, text);
            if (random_below(random, 4)) break;
        }
    }
}

enum { MAX_SENTENCE = 14, MAX_PENDING = 64, MAX_EXPANSIONS = 200 };

/* False if the derivation grew too long. */
static bool draw_sentence(Random *random, const Bnf *bnf, char sentence[MAX_SENTENCE + 1]) {
    const Digraph *of = &bnf->productions_of;
    uint32_t pending[MAX_PENDING] = {bnf->start};
    size_t depth = 1;
    size_t length = 0;
    for (size_t steps = 0; depth > 0; steps++) {
        uint32_t symbol = pending[--depth];
        uint32_t terminal = bnf->symbols.items[symbol].terminal;
        if (length == MAX_SENTENCE || depth + 8 > MAX_PENDING || steps > MAX_EXPANSIONS)
            return false;
        if (terminal != NONE) {
            sentence[length++] = (char)bnf->terminals.items[terminal].ranges[0].first;
            continue;
        }

        bool ends = steps > 2 && random_below(random, 5) < 2;
        uint32_t choice =
            ends ? 0 : random_below(random, of->first[symbol + 1] - of->first[symbol]);
        const Production *production = &bnf->productions.items[of->to[of->first[symbol] + choice]];
        for (uint32_t i = production->length; i-- > 0;) pending[depth++] = production->symbols[i];
    }
    sentence[length] = '\0';
    return true;
}

static size_t check_sentences(Random *random, const Trial *trial, const char *grammar) {
    const Bnf *unranked = trial->subject.grammar->bnf.unranked;
    size_t checked = 0;
    for (size_t tries = 0; unranked && tries < 100; tries++) {
        char sentence[MAX_SENTENCE + 1];
        if (!draw_sentence(random, unranked, sentence)) continue;
        valiant_result *result = parse(trial, sentence);
        if (!valiant_result_accepted(result)) fail_msg("%s lost '%s'", grammar, sentence);
        if (checked++ > 0) continue;
        if (valiant_result_verify(result, (valiant_reporter){0}) != VALIANT_OK)
            fail_msg("%s has a wrong tree for '%s'", grammar, sentence);
    }
    return checked;
}

static void without_nonassoc_no_sentence_is_lost(void **state) {
    const char *asked = getenv("VALIANT_PRECEDENCE_GRAMMARS");
    uint64_t grammars = asked ? strtoull(asked, NULL, 10) : 300;
    size_t checked = 0;
    for (uint64_t seed = 0; seed < grammars; seed++) {
        Random random = {seed};
        Buffer text = scratch_buffer(state);
        buffer_add_string(&text, "%tokens chars\n%start S");
        add_levels(&random, &text);
        add_tangled_rules(&random, &text);

        Trial trial = trial_open(buffer_string(&text));
        assert_false(trial.subject.grammar->bnf.narrowed);
        checked += check_sentences(&random, &trial, buffer_string(&text));
        trial_close(&trial);
        buffer_free(&text);
    }
    print_message("%lu sentences\n", (unsigned long)checked);
    assert_true(checked > 10 * grammars);
}

/* ---- Alternatives in order ------------------------------------------------------------------ */

typedef enum { INFIX_LEFT, INFIX_RIGHT, PREFIX, SUFFIX, FIXITIES } Fixity;

enum { OPERATORS = 9, MAX_ROW = 64 };

/* Operator i is the letter 'a' + i, and binds tighter than those after it. */
typedef struct {
    Fixity fixities[OPERATORS];
    const char *at;
} Climber;

static int operator_at(const Climber *climber) {
    return *climber->at >= 'a' && *climber->at < 'a' + OPERATORS ? *climber->at - 'a' : -1;
}

/* Reads an operand whose operators are all before `limit`, as ANTLR's generated rule does, and adds
 * its nodes' spans in postorder. */
static void climb(Climber *climber, int limit, const char *input, Buffer *spans) {
    const char *start = climber->at;
    int prefix = operator_at(climber);
    climber->at++;
    if (prefix >= 0) climb(climber, prefix, input, spans);

    for (;;) {
        buffer_format(spans, "%d-%d ", (int)(start - input), (int)(climber->at - input));
        int next = operator_at(climber);
        if (next < 0 || next >= limit) return;
        climber->at++;
        if (climber->fixities[next] != SUFFIX)
            climb(climber, next + (climber->fixities[next] == INFIX_RIGHT), input, spans);
    }
}

static void add_spans(const valiant_tree *tree, valiant_node node, Buffer *spans) {
    if (!valiant_node_symbol(tree, node)) return;
    assert_string_equal(valiant_node_symbol(tree, node), "E");
    for (valiant_node child = valiant_node_child(tree, node); child != VALIANT_NO_NODE;
         child = valiant_node_sibling(tree, child))
        add_spans(tree, child, spans);
    buffer_format(spans, "%d-%d ", (int)valiant_node_start(tree, node),
                  (int)valiant_node_end(tree, node));
}

static void draw_row(Random *random, const Climber *climber, char row[MAX_ROW]) {
    size_t length = 0;
    bool wants_operand = true;
    for (uint32_t count = random_below(random, 16); count > 0; count--) {
        uint32_t next = random_below(random, OPERATORS);
        Fixity fixity = climber->fixities[next];
        if (fixity == PREFIX && !wants_operand) continue;
        if (fixity != PREFIX && wants_operand) row[length++] = 'x';
        row[length++] = (char)('a' + next);
        wants_operand = fixity != SUFFIX;
    }
    if (wants_operand) row[length++] = 'x';
    row[length] = '\0';
}

static void check_row(void **state, const Trial *trial, Climber *climber, const char *row) {
    Buffer expected = scratch_buffer(state);
    Buffer found = scratch_buffer(state);
    climber->at = row;
    climb(climber, OPERATORS, row, &expected);

    valiant_trees *trees = NULL;
    const valiant_tree *tree = NULL;
    assert_int_equal(valiant_trees_create(parse(trial, row), &trees), VALIANT_OK);
    while (valiant_trees_next(trees, &tree) == VALIANT_OK && tree && found.size <= expected.size)
        add_spans(tree, valiant_tree_root(tree), &found);
    assert_string_equal(buffer_string(&found), buffer_string(&expected));

    valiant_trees_free(trees);
    buffer_free(&expected);
    buffer_free(&found);
}

static void ordered_alternatives_equal_precedence_climbing(void **state) {
    for (uint64_t seed = 0; seed < 60; seed++) {
        Random random = {seed};
        Climber climber;
        Buffer text = scratch_buffer(state);
        buffer_add_string(&text, "%tokens chars\nE -> 'x'\n");
        for (int i = 0; i < OPERATORS; i++) {
            Fixity fixity = climber.fixities[i] = (Fixity)random_below(&random, FIXITIES);
            buffer_format(&text, "E -> %s '%c' %s %s\n", fixity == PREFIX ? "" : "E", 'a' + i,
                          fixity == SUFFIX ? "" : "E", fixity == INFIX_RIGHT ? "%right" : "%left");
        }

        Trial trial = trial_open(buffer_string(&text));
        for (size_t i = 0; i < 40; i++) {
            char row[MAX_ROW];
            draw_row(&random, &climber, row);
            check_row(state, &trial, &climber, row);
        }
        trial_close(&trial);
        buffer_free(&text);
    }
}

/* ---- Cost ----------------------------------------------------------------------------------- */

static const char LANGUAGE[] =
    "%tokens chars\n%precedence 'i'\n%precedence 'e'\n%right '='\n%left '|'\n%right '~'\n"
    "%left '?'\n%left '+' '-'\n%left '*'\n%precedence 'NEG'\n%right '^'\n%left '!'\n"
    "S -> E ';' | 'i' S | 'i' S 'e' S\n"
    "E -> E '=' E | E '|' E | '~' E | E '?' | E ('+' | '-') E | E '*' E | '-' E %prec 'NEG'\n"
    "E -> E '^' E | E '!' | '(' E ')' | 'x'\n";

static uint64_t cells_for(void **state, const char *piece, size_t pieces) {
    Buffer input = scratch_buffer(state);
    for (size_t i = 0; i < pieces; i++) buffer_add_string(&input, piece);
    buffer_add_string(&input, "x;");

    Trial trial = trial_open(LANGUAGE);
    const char *count = NULL;
    assert_int_equal(valiant_result_count(parse(&trial, buffer_string(&input)), &count),
                     VALIANT_OK);
    assert_string_equal(count, "1");
    uint64_t cells = valiant_parser_stats(trial.parser)->cells;
    trial_close(&trial);
    buffer_free(&input);
    return cells;
}

static void long_expressions_take_linear_work(void **state) {
    static const char *const pieces[] = {"x+",  "x+x*",  "x^",    "x=",    "-",      "~x|",
                                         "x?+", "x!*-",  "x^-",   "x*~",   "(x+x)*", "ix;e",
                                         "i",   "iix;e", "x=~x+", "x+~x?|"};
    for (size_t i = 0; i < COUNT_OF(pieces); i++) {
        uint64_t few = cells_for(state, pieces[i], 500);
        uint64_t many = cells_for(state, pieces[i], 2000);
        if (many > 5 * few)
            fail_msg("%s: %lu cells, then %lu", pieces[i], (unsigned long)few, (unsigned long)many);
    }
}

static void add_operators(Buffer *text, unsigned count, bool infix_only) {
    for (unsigned i = 0; i < count; i++)
        buffer_format(text, "%%left 'o%u'\nE -> %s 'o%u' %s\n", i,
                      infix_only || i % 3 != 0 ? "E" : "", i, infix_only || i % 3 != 1 ? "E" : "");
    buffer_add_string(text, "E -> 'x' | 'y'\n");
}

static void infix_levels_add_one_production_each(void **state) {
    enum { LEVELS = 100 };
    Buffer text = scratch_buffer(state);
    add_operators(&text, LEVELS, true);
    Subject subject = subject_load("g.cfg", buffer_string(&text));
    assert_int_equal(subject.grammar->bnf.productions.count, 2 * LEVELS + 2);
    subject_free(&subject);
    buffer_free(&text);
}

static void a_vast_rewrite_is_given_up_with_a_warning(void **state) {
    Buffer text = scratch_buffer(state);
    add_operators(&text, 600, false);
    Reading reading =
        reading_make(*state, (valiant_text){text.text, text.size}, (valiant_grammar_options){0});
    assert_int_equal(reading.status, VALIANT_OK);
    assert_non_null(strstr(buffer_string(&reading.messages), "warning: precedence is ignored"));
    reading_free(&reading);
    buffer_free(&text);
}

static int open_context(void **state) {
    valiant_context *context = NULL;
    Status status = valiant_context_create(NULL, &context);
    *state = context;
    return status != VALIANT_OK;
}

static int close_context(void **state) {
    valiant_context_free(*state);
    return 0;
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(without_nonassoc_no_sentence_is_lost),
        cmocka_unit_test(ordered_alternatives_equal_precedence_climbing),
        cmocka_unit_test(long_expressions_take_linear_work),
        cmocka_unit_test(infix_levels_add_one_production_each),
        cmocka_unit_test(a_vast_rewrite_is_given_up_with_a_warning),
    };
    return cmocka_run_group_tests(tests, open_context, close_context);
}
