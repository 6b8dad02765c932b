/* Random grammars, written in each notation and dialect, read back as the same language or with a
 * message. The expected language comes from the tree that was written, by code of this file. */
#include "base/text/buffer.h"
#include "support/random_grammar.h"
#include "support/words.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

enum { GRAMMARS = 60, NAMES = 3, ALTERNATIVES = 3, LONGEST = 3, MAX_NODES = 512 };

/* The first three are in order, for ranges. The others need care in a string. */
static const char letters[] = "abc\"\\";
enum { PLAIN_LETTERS = 3, ALL_LETTERS = 5 };

/* ---- Grammars ------------------------------------------------------------------------------- */

typedef enum { LETTER, NAME, PAIR, EITHER, OPTION, STAR, PLUS, RANGE, EMPTY } Kind;

typedef struct Node {
    Kind kind;
    unsigned value; /* of a letter or a name */
    const struct Node *left, *right;
} Node;

typedef struct {
    Node nodes[MAX_NODES];
    size_t count;
    const Node *rules[NAMES][ALTERNATIVES];
} Model;

typedef enum { BARE, RAW, ESCAPED, NUMBERED } Quoting;

/* Each pair of strings stands before and after its operand. Without `group`, rules are flat. */
typedef struct {
    const char *file_name, *names[NAMES], *arrow, *bar, *comma, *end, *empty, *range;
    Quoting quoting;
    const char *group[2], *option[2], *star[2], *plus[2];
    const char *head, *tail; /* of the file */
} Dialect;

static const Node *add(Model *model, Node node) {
    assert_true(model->count < MAX_NODES);
    model->nodes[model->count] = node;
    return &model->nodes[model->count++];
}

static const Node *draw(Random *random, const Dialect *dialect, unsigned depth, Model *model) {
    Kind last = dialect->group[0] ? RANGE : PAIR;
    Node node = {.kind = (Kind)random_below(random, (depth ? last : NAME) + 1)};
    if (node.kind == RANGE && !dialect->range) node.kind = LETTER;
    if (node.kind == PLUS && !dialect->plus[0]) node.kind = STAR;
    unsigned letter_count = dialect->quoting == BARE ? PLAIN_LETTERS : ALL_LETTERS;
    node.value = random_below(random, node.kind == NAME ? NAMES : letter_count);
    if (node.kind >= PAIR && node.kind <= PLUS) node.left = draw(random, dialect, depth - 1, model);
    if (node.kind == PAIR || node.kind == EITHER)
        node.right = draw(random, dialect, depth - 1, model);
    return add(model, node);
}

/* Each name has a letter for its first alternative, so that none is barren. */
static void draw_model(Random *random, const Dialect *dialect, Model *model) {
    model->count = 0;
    for (unsigned name = 0; name < NAMES; name++) {
        const Node **rules = model->rules[name];
        rules[0] = add(model, (Node){.kind = LETTER, .value = name});
        const Node *next = add(model, (Node){.kind = NAME, .value = (name + 1) % NAMES});
        rules[1] = add(model, (Node){PAIR, 0, draw(random, dialect, 2, model), next});
        bool empty = dialect->empty && random_below(random, 3) == 0;
        rules[2] = empty ? add(model, (Node){.kind = EMPTY}) : draw(random, dialect, 2, model);
    }
}

/* ---- Their languages ------------------------------------------------------------------------ */

/* By name and start: a bit for each end of a span that the name derives. */
typedef struct {
    const char *word;
    unsigned ends[NAMES][LONGEST + 1];
} Spans;

static unsigned ends_of(const Spans *spans, const Node *node, unsigned starts);

static unsigned ends_of_loop(const Spans *spans, const Node *node, unsigned starts) {
    for (unsigned round = 0; round < LONGEST; round++) starts |= ends_of(spans, node, starts);
    return starts;
}

static unsigned ends_of_symbol(const Spans *spans, const Node *node, unsigned starts) {
    unsigned ends = 0;
    for (unsigned at = 0; at <= LONGEST; at++) {
        if (!(starts >> at & 1U)) continue;
        char next = spans->word[at];
        if (node->kind == NAME)
            ends |= spans->ends[node->value][at];
        else if (node->kind == RANGE ? next >= 'a' && next <= 'c' : next == letters[node->value])
            ends |= 2U << at;
    }
    return ends;
}

static unsigned ends_of(const Spans *spans, const Node *node, unsigned starts) {
    switch (node->kind) {
    case EMPTY: return starts;
    case PAIR: return ends_of(spans, node->right, ends_of(spans, node->left, starts));
    case EITHER: return ends_of(spans, node->left, starts) | ends_of(spans, node->right, starts);
    case OPTION: return starts | ends_of(spans, node->left, starts);
    case STAR: return ends_of_loop(spans, node->left, starts);
    case PLUS: return ends_of_loop(spans, node->left, ends_of(spans, node->left, starts));
    default: return ends_of_symbol(spans, node, starts);
    }
}

static bool derives(const Model *model, const char *word) {
    Spans spans = {.word = word};
    size_t length = strlen(word);
    for (bool grew = true; grew;) {
        grew = false;
        for (size_t rule = 0; rule < (size_t)NAMES * ALTERNATIVES; rule++) {
            for (size_t at = 0; at <= length; at++) {
                unsigned *known = &spans.ends[rule % NAMES][at];
                unsigned ends = ends_of(&spans, model->rules[rule % NAMES][rule / NAMES], 1U << at);
                grew |= (ends & ~*known) != 0;
                *known |= ends;
            }
        }
    }
    return spans.ends[0][0] >> length & 1U;
}

/* ---- Writing them --------------------------------------------------------------------------- */

static void write_letter(Buffer *out, const Dialect *dialect, char letter) {
    char quote = letter == '"' ? '\'' : '"';
    switch (dialect->quoting) {
    case BARE: buffer_format(out, "%c", letter); break;
    case RAW: buffer_format(out, "%c%c%c", quote, letter, quote); break;
    case ESCAPED: buffer_format(out, "\"%s%c\"", letter < 'a' ? "\\" : "", letter); break;
    case NUMBERED: buffer_format(out, "%%x%02X", (unsigned)letter); break;
    }
}

static void write_node(Buffer *out, const Dialect *dialect, const Node *node);

static void write_between(Buffer *out, const Dialect *dialect, const char *const marks[2],
                          const Node *node) {
    buffer_add_string(out, marks[0]);
    write_node(out, dialect, node->left);
    if (node->right) {
        buffer_add_string(out, node->kind == PAIR ? dialect->comma : dialect->bar);
        write_node(out, dialect, node->right);
    }
    buffer_add_string(out, marks[1]);
}

static void write_node(Buffer *out, const Dialect *dialect, const Node *node) {
    static const char *const unmarked[] = {"", ""};
    switch (node->kind) {
    case LETTER: write_letter(out, dialect, letters[node->value]); break;
    case NAME: buffer_add_string(out, dialect->names[node->value]); break;
    case PAIR: write_between(out, dialect, unmarked, node); break;
    case EITHER: write_between(out, dialect, dialect->group, node); break;
    case OPTION: write_between(out, dialect, dialect->option, node); break;
    case STAR: write_between(out, dialect, dialect->star, node); break;
    case PLUS: write_between(out, dialect, dialect->plus, node); break;
    case RANGE: buffer_add_string(out, dialect->range); break;
    case EMPTY: buffer_add_string(out, dialect->empty); break;
    }
}

/* A dialect without a bar repeats the head of the rule. */
static void write_model(Buffer *out, const Dialect *dialect, const Model *model) {
    buffer_add_string(out, dialect->head ? dialect->head : "");
    for (size_t name = 0; name < NAMES; name++) {
        for (size_t i = 0; i < ALTERNATIVES; i++) {
            if (i == 0 || !dialect->bar)
                buffer_format(out, "%s%s", dialect->names[name], dialect->arrow);
            write_node(out, dialect, model->rules[name][i]);
            bool last = i + 1 == ALTERNATIVES || !dialect->bar;
            buffer_add_string(out, last ? dialect->end : dialect->bar);
        }
    }
    buffer_add_string(out, dialect->tail ? dialect->tail : "");
}

#define CAPITALS                                                                                   \
    { "S", "T", "U" }
#define WORDS                                                                                      \
    { "root", "add-op", "item" }
#define ANGLED                                                                                     \
    { "<sum>", "<add-op>", "<last item>" }
#define POSTFIX                                                                                    \
    {"(", ")"}, {"(", ")?"}, {"(", ")*"}, { "(", ")+" }
#define BRACKETS                                                                                   \
    {"( ", " )"}, {"[ ", " ]"}, { "{ ", " }" }
#define TIGHT                                                                                      \
    {"(", ")"}, {"[", "]"}, {"{", "}"}, { "{", "}+" }
#define FLAT                                                                                       \
    {NULL}, {NULL}, {NULL}, { NULL }
#define NO_FRAME NULL, NULL

// clang-format off
static const Dialect dialects[] = {
    {"g.txt", CAPITALS, " -> ", " | ", " ", "\n", "ε", NULL, BARE, FLAT, NO_FRAME},
    {"g.txt", CAPITALS, "→", "|", "", "\r\n", "empty", NULL, BARE, FLAT, NO_FRAME},
    {"g.txt", CAPITALS, " : ", "\n  | ", " ", " ;\n", "", NULL, BARE, FLAT, NO_FRAME},
    {"g.txt", CAPITALS, "\t", NULL, "\t", "\n", NULL, NULL, BARE, FLAT, "3\nS\n", NULL},
    {"g.bnf", ANGLED, " ::== ", " | ", "", "\n", "<empty>", NULL, BARE, FLAT, NO_FRAME},
    {"g.bnf", ANGLED, " ::= ", " | ", " ", "\n", "ε", "( a | b | ... | c )", BARE, BRACKETS, {NULL},
     NULL, "<list> ::= <sum> { <sum> }\n"},
    {"g.cfg", WORDS, " -> ", " | ", " ", " # why\n", "''", "[a-c]", ESCAPED, POSTFIX, NO_FRAME},
    {"g.pcfg", CAPITALS, " -> [0.5] ", NULL, " ", "\n", NULL, NULL, RAW, FLAT, NO_FRAME},
    {"g.bnf", ANGLED, " ::= ", "\n  | ", "\n    ", "\n", "\"\"", "('a' | ... | 'c')", RAW, BRACKETS,
     {NULL}, NO_FRAME},
    {"g.bnf", WORDS, " ::= ", " | ", " ", " ; and so on\n", "ε", "[a-c]", ESCAPED, TIGHT, NO_FRAME},
    {"g.ebnf", WORDS, " ::= ", " | ", " ", " /* why */\n", "''", "[#x61-#x63]", RAW, POSTFIX,
     "[1] ", NULL},
    {"g.ebnf", WORDS, " ::= ", " | ", " ", " -- why\n", "ε", "[\\x61-\\x63]", ESCAPED, POSTFIX,
     NO_FRAME},
    {"g.ebnf", ANGLED, " ::=\n  | ", "\n  | ", " ", "\n", "ε", "[a-c]", RAW, TIGHT, NO_FRAME},
    {"g.ebnf", {"whole sum", "add op", "item"}, " (* is *) = ", " | ", ", ", " ;\n", "", NULL, RAW,
     BRACKETS, {NULL}, NO_FRAME},
    {"g.ebnf", WORDS, " = ", " ! ", ", ", ".\n", "", NULL, RAW, {"(", ")"}, {"(/", "/)"},
     {"(:", ":)"}, {NULL}, NO_FRAME},
    {"g.ebnf", WORDS, " = ", " | ", " ", " .\n", "\"\"", "\"a\" … \"c\"", ESCAPED, TIGHT, NULL, "quote = \"\\\"\" .\n"},
    {"g.ebnf", WORDS, " = ", " | ", " ", "\n", "ε", "#'[a-c]'", RAW, POSTFIX, NO_FRAME},
    {"g.abnf", WORDS, " = ", " / ", " ", " ; why\r\n", "\"\"", "%x61-63", NUMBERED, {"(", ")"},
     {"[", "]"}, {"*(", ")"}, {"1*(", ")"}, NO_FRAME},
    {"g.abnf", WORDS, " = ", "\n  | ", " ", "\n", "0<none>", "%d97-99", RAW, {"(", ")"},
     {"#1(", ")"}, {"*(", ")"}, {"1*(", ")"}, NO_FRAME},
    {"g.gbnf", WORDS, " ::= ", " |\n  ", " ", "\n", "\"\"", "[a-c]", ESCAPED, {"(", ")"},
     {"(", "){0,1}"}, {"(", ")*"}, {"(", "){1,}"}, NO_FRAME},
    {"g.y", {"top", "add_op", "item"}, ": ", " | ", " ", " { act(); } ;\n", "%empty", NULL, ESCAPED,
     FLAT, "%%\n", NULL},
    {"g.jff", CAPITALS, "</left><right>", NULL, "", "</right></production><production><left>", "",
     NULL, BARE, FLAT, "<structure><type>grammar</type><production><left>",
     "S</left><right>a</right></production></structure>"},
};
// clang-format on

/* ---- Reading them back ---------------------------------------------------------------------- */

static void count_message(void *user, const valiant_message *message) {
    *(size_t *)user += message->severity != VALIANT_NOTE;
}

static bool has_language(const valiant_grammar *grammar, const Model *model) {
    valiant_parser *parser = NULL;
    valiant_parser_options options = {.size = sizeof options, .threads = 1};
    assert_int_equal(valiant_parser_create(grammar, &options, &parser), VALIANT_OK);

    bool same = true;
    char code[LONGEST + 2] = "";
    do {
        char word[LONGEST + 2] = "";
        valiant_result *result = NULL;
        for (size_t i = 0; code[i]; i++) word[i] = letters[code[i] - 'a'];
        assert_int_equal(valiant_parse(parser, word, strlen(word), &result), VALIANT_OK);
        same = valiant_result_accepted(result) == derives(model, word);
    } while (same && next_word(code, ALL_LETTERS, LONGEST));
    valiant_parser_free(parser);
    return same;
}

/* Fails the test if the grammar is misread in silence. */
static bool is_read_back(Context *context, const Dialect *dialect, const Model *model) {
    Buffer text = {.context = context};
    write_model(&text, dialect, model);
    assert_int_equal(text.status, VALIANT_OK);

    size_t messages = 0;
    valiant_grammar *grammar = NULL;
    valiant_grammar_options options = {.size = sizeof options,
                                       .file_name = dialect->file_name,
                                       .reporter = {count_message, &messages},
                                       .for_lint = true};
    Status status = valiant_grammar_load(context, text.text, text.size, &options, &grammar);
    bool same = status == VALIANT_OK && has_language(grammar, model);
    if (!same && messages == 0) fail_msg("misread in silence:\n%s", buffer_string(&text));
    valiant_grammar_free(grammar);
    buffer_free(&text);
    return same;
}

static void each_dialect_reads_back(void **state) {
    (void)state;
    static Model model;
    Context *context = NULL;
    assert_int_equal(valiant_context_create(NULL, &context), VALIANT_OK);
    for (size_t i = 0; i < COUNT_OF(dialects); i++) {
        Random random = {i};
        size_t right = 0;
        for (size_t round = 0; round < GRAMMARS; round++) {
            draw_model(&random, &dialects[i], &model);
            right += is_read_back(context, &dialects[i], &model);
        }
        /* A reader that answered everything with a message must not pass. */
        if (4 * right < (size_t)3 * GRAMMARS)
            fail_msg("dialect %zu: only %zu of %d are read back", i, right, GRAMMARS);
    }
    valiant_context_free(context);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(each_dialect_reads_back)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
