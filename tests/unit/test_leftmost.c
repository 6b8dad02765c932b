/* The first tree of an ANTLR grammar, against a backtracking parser that tries each decision's
 * choices in order, on the expressions as written. */
#include "support/random_grammar.h"
#include "support/specimen.h"

#include <stdlib.h>
#include <string.h>

enum { RULES = 3, MOST_TOKENS = 7, MOST_NODES = 64, GRAMMARS = 150, INPUTS = 12 };

/* ---- Grammars ------------------------------------------------------------------------------- */

static void add_sequence(Random *random, Buffer *text, uint32_t rule, uint32_t depth);

static void add_atom(Random *random, Buffer *text, uint32_t rule, uint32_t depth) {
    uint32_t kind = random_below(random, 6);
    if (kind < 2 && rule + 1 < RULES) {
        buffer_format(text, " r%u", rule + 1 + random_below(random, RULES - rule - 1));
    } else if (kind == 2 && depth == 0) {
        for (size_t alternative = 0; alternative < 2; alternative++) {
            buffer_add_string(text, alternative ? " |" : " (");
            add_sequence(random, text, rule, depth + 1);
        }
        buffer_add_string(text, ")");
    } else {
        buffer_add_string(text, random_below(random, 4) ? " 'a'" : " 'b'");
    }
}

/* No sequence is empty, since ANTLR refuses a loop over one that is. */
static void add_sequence(Random *random, Buffer *text, uint32_t rule, uint32_t depth) {
    static const char *const SUFFIXES[] = {"", "", "+", "+?", "?", "?\?", "*", "*?"};
    uint32_t count = 1 + random_below(random, 3);
    uint32_t solid = random_below(random, count);
    for (uint32_t i = 0; i < count; i++) {
        add_atom(random, text, rule, depth);
        buffer_add_string(text, SUFFIXES[random_below(random, i == solid ? 4 : 8)]);
    }
}

static void add_grammar(Random *random, Buffer *text) {
    buffer_add_string(text, "grammar G;\n");
    for (uint32_t rule = 0; rule < RULES; rule++) {
        buffer_format(text, "r%u :", rule);
        for (uint32_t more = random_below(random, 3); more > 0; more--) {
            add_sequence(random, text, rule, 0);
            buffer_add_string(text, " |");
        }
        add_sequence(random, text, rule, 0);
        if (random_below(random, 2)) {
            buffer_format(text, " | r%u", rule);
            add_sequence(random, text, rule, 0);
        }
        buffer_add_string(text, " ;\n");
    }
}

/* ---- The oracle ----------------------------------------------------------------------------- */

typedef struct {
    uint32_t name, start, end;
} Node;

typedef struct {
    const Written *written;
    const char *input;
    Node nodes[MOST_NODES]; /* in postorder */
    size_t node_count;
} Search;

/* What is left to match. */
typedef struct Rest Rest;
struct Rest {
    enum { REST_SIBLINGS, REST_TURNS, REST_NODE } kind;
    const Expr *expr;
    uint32_t turns, name, start;
    const Rest *then;
};

static bool go_on(Search *search, const Rest *rest, uint32_t at);
static bool match(Search *search, const Expr *expr, const Rest *then, uint32_t at);

static bool is_left_recursive(const Rule *rule) {
    const Expr *first = rule->body->kind == EXPR_SEQUENCE ? rule->body->child : NULL;
    return first && first->kind == EXPR_NAME && first->name == rule->name;
}

static bool match_rules(Search *search, const Rest *node, bool left_recursive, uint32_t at) {
    for (size_t r = 0; r < search->written->rules.count; r++) {
        const Rule *rule = &search->written->rules.items[r];
        if (rule->name != node->name || is_left_recursive(rule) != left_recursive) continue;
        if (left_recursive
                ? go_on(search, &(Rest){.expr = rule->body->child->next, .then = node}, at)
                : match(search, rule->body, node, at))
            return true;
    }
    return false;
}

static bool match(Search *search, const Expr *expr, const Rest *then, uint32_t at) {
    switch (expr->kind) {
    case EXPR_TEXT: return search->input[at] == *expr->text.bytes && go_on(search, then, at + 1);
    case EXPR_NAME:
        return match_rules(search, &(Rest){REST_NODE, NULL, 0, expr->name, at, then}, false, at);
    case EXPR_SEQUENCE: return go_on(search, &(Rest){.expr = expr->child, .then = then}, at);
    case EXPR_REPEAT: return go_on(search, &(Rest){REST_TURNS, expr, 0, 0, 0, then}, at);
    default:
        for (const Expr *child = expr->child; child; child = child->next)
            if (match(search, child, then, at)) return true;
        return false;
    }
}

static bool go_round(Search *search, const Rest *loop, uint32_t at) {
    Rest again = *loop;
    again.turns++;
    bool may_stop = loop->turns >= loop->expr->repeat.min;
    bool lazy = loop->expr->repeat.lazy;
    return (may_stop && lazy && go_on(search, loop->then, at)) ||
           (loop->turns < loop->expr->repeat.max && match(search, loop->expr->child, &again, at)) ||
           (may_stop && !lazy && go_on(search, loop->then, at));
}

static bool go_on(Search *search, const Rest *rest, uint32_t at) {
    if (!rest) return search->input[at] == '\0';
    if (rest->kind == REST_TURNS) return go_round(search, rest, at);
    if (rest->kind == REST_SIBLINGS && !rest->expr) return go_on(search, rest->then, at);
    if (rest->kind == REST_SIBLINGS)
        return match(search, rest->expr, &(Rest){.expr = rest->expr->next, .then = rest->then}, at);

    search->nodes[search->node_count++] = (Node){rest->name, rest->start, at};
    if (match_rules(search, rest, true, at) || go_on(search, rest->then, at)) return true;
    search->node_count--;
    return false;
}

/* ---- The test ------------------------------------------------------------------------------- */

static bool has_the_nodes(const valiant_tree *tree, const Search *search) {
    size_t count = 0;
    for (valiant_node node = 0; node <= valiant_tree_root(tree); node++) {
        const char *symbol = valiant_node_symbol(tree, node);
        if (!symbol) continue;
        if (count == search->node_count) return false;
        Node wanted = search->nodes[count++];
        if (strcmp(symbol, written_name(search->written, wanted.name)) != 0 ||
            valiant_node_start(tree, node) != wanted.start ||
            valiant_node_end(tree, node) != wanted.end)
            return false;
    }
    return count == search->node_count;
}

/* Gives whether the input is ambiguous. */
static bool check_input(Specimen *specimen, const char *grammar, const char *input) {
    if (!specimen_parse(specimen, input)) return false;
    Search search = {.written = &specimen->grammar->written, .input = input};
    assert_true(match(&search, &(Expr){.kind = EXPR_NAME, .name = search.written->start}, NULL, 0));

    valiant_trees *trees = NULL;
    const valiant_tree *tree = NULL;
    assert_ok(valiant_trees_create(specimen->result, &trees));
    assert_ok(valiant_trees_next(trees, &tree));
    if (!has_the_nodes(tree, &search))
        fail_msg("%sis not the first tree of '%s' by\n%s", specimen_trees(specimen, 1), input,
                 grammar);
    valiant_trees_free(trees);
    return strcmp(specimen_count(specimen), "1") != 0;
}

static void the_leftmost_decision_takes_its_first_choice(void **state) {
    (void)state;
    const char *asked = getenv("VALIANT_SEEDS");
    Buffer text = {0};
    size_t ambiguous = 0;
    assert_ok(valiant_context_create(NULL, &text.context));
    for (uint64_t seed = 0; seed < (asked ? strtoull(asked, NULL, 10) : GRAMMARS); seed++) {
        Random random = {7000000 + seed};
        text.size = 0;
        add_grammar(&random, &text);
        Specimen specimen = specimen_make(buffer_string(&text), specimen_tuning(seed % 2));
        for (size_t i = 0; i < INPUTS; i++) {
            char input[MOST_TOKENS + 1] = "";
            for (uint32_t at = 1 + random_below(&random, MOST_TOKENS); at-- > 0;)
                input[at] = random_below(&random, 6) ? 'a' : 'b';
            ambiguous += check_input(&specimen, buffer_string(&text), input);
        }
        specimen_free(&specimen);
    }
    assert_true(ambiguous > 200);
    Context *context = text.context;
    buffer_free(&text);
    valiant_context_free(context);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_leftmost_decision_takes_its_first_choice)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
