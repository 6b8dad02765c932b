#include "support/queries.h"

#include "base/intern.h"
#include "support/specimen.h"

#include <string.h>

enum { MOST_VISITS = 12 };

static void note_number(Inquiry *inquiry, uint64_t number) {
    inquiry->digest = inquiry->digest * 1000003 + number + 1;
}

/* Byte by byte, so that it does not matter how output is cut into pieces. */
static bool note_bytes(void *user, const char *text, size_t size) {
    for (size_t i = 0; i < size; i++) note_number(user, (unsigned char)text[i]);
    return true;
}

static bool note_string(void *user, const char *text) {
    return note_bytes(user, text, text ? strlen(text) : 0);
}

static void note_message(void *user, const valiant_message *message) {
    note_number(user, message->column);
    note_string(user, message->text);
}

valiant_reporter inquiry_reporter(Inquiry *inquiry) {
    return (valiant_reporter){note_message, inquiry};
}

/* ---- About an input ------------------------------------------------------------------------- */

static Status parse(Inquiry *inquiry, valiant_result **result) {
    TRY(valiant_parse(inquiry->parser, inquiry->input, strlen(inquiry->input), result));
    note_number(inquiry, valiant_result_accepted(*result));
    return VALIANT_OK;
}

static Status ask_check(Inquiry *inquiry) {
    valiant_result *result = NULL;
    const valiant_rejection *rejection = NULL;
    TRY(parse(inquiry, &result));
    TRY(valiant_result_warnings(result, inquiry_reporter(inquiry)));
    if (valiant_result_accepted(result)) return VALIANT_OK;
    TRY(valiant_result_explain(result, inquiry_reporter(inquiry), &rejection));
    note_number(inquiry, rejection->expected_count);
    return VALIANT_OK;
}

static Status ask_errors(Inquiry *inquiry) {
    valiant_result *result = NULL;
    const valiant_error *const *errors = NULL;
    size_t count = 0;
    TRY(parse(inquiry, &result));
    TRY(valiant_result_errors(result, MOST_VISITS, inquiry_reporter(inquiry), &errors, &count));
    for (size_t i = 0; i < count; i++) note_number(inquiry, errors[i]->note_count);
    return VALIANT_OK;
}

static Status note_trees(Inquiry *inquiry, valiant_trees *trees) {
    for (int left = MOST_VISITS; left > 0; left--) {
        const valiant_tree *tree = NULL;
        TRY(valiant_trees_next(trees, &tree));
        for (valiant_node node = tree ? valiant_tree_root(tree) : VALIANT_NO_NODE;
             node != VALIANT_NO_NODE; node = next_in_preorder(tree, node)) {
            note_string(inquiry, valiant_node_symbol(tree, node));
            note_number(inquiry, valiant_node_end(tree, node));
        }
    }
    return VALIANT_OK;
}

static Status ask_trees(Inquiry *inquiry) {
    valiant_result *result = NULL;
    valiant_trees *trees = NULL;
    TRY(parse(inquiry, &result));
    TRY(valiant_trees_create(result, &trees));
    Status status = note_trees(inquiry, trees);
    valiant_trees_free(trees);
    return status;
}

static Status ask_notes(Inquiry *inquiry) {
    valiant_result *result = NULL;
    bool ambiguous = false, infinite = false;
    TRY(parse(inquiry, &result));
    TRY(valiant_result_ambiguous(result, inquiry_reporter(inquiry), &ambiguous));
    return valiant_result_infinite(result, inquiry_reporter(inquiry), &infinite);
}

static Status ask_numbers(Inquiry *inquiry) {
    valiant_result *result = NULL;
    const char *count = NULL;
    double scores[2] = {0};
    TRY(parse(inquiry, &result));
    TRY(valiant_result_count(result, &count));
    TRY(valiant_result_score(result, &scores[0], &scores[1]));
    note_string(inquiry, count);
    note_number(inquiry, hash_bytes(scores, sizeof scores));
    return VALIANT_OK;
}

static Status ask_verify(Inquiry *inquiry) {
    valiant_result *result = NULL;
    TRY(parse(inquiry, &result));
    return valiant_result_verify(result, inquiry_reporter(inquiry));
}

static bool note_cell(void *user, const valiant_cell *cell) {
    note_number(user, cell->to);
    return note_string(user, cell->symbols[0]);
}

static bool note_step(void *user, const valiant_step *step) {
    note_number(user, step->reason_count);
    return true;
}

static Status ask_chart(Inquiry *inquiry) {
    valiant_result *result = NULL;
    const valiant_token *tokens = NULL;
    size_t count = 0;
    TRY(parse(inquiry, &result));
    TRY(valiant_result_tokens(result, &tokens, &count));
    TRY(valiant_result_cells(result, note_cell, inquiry));
    return count <= MOST_VISITS ? valiant_result_trace(result, note_step, inquiry) : VALIANT_OK;
}

typedef struct {
    Status status;
    bool accepted;
} Outcome;

static void keep_outcome(void *user, size_t index, Status status, valiant_result *result) {
    ((Outcome *)user)[index] = (Outcome){status, result && valiant_result_accepted(result)};
}

static Status ask_batch(Inquiry *inquiry) {
    size_t size = strlen(inquiry->input);
    valiant_text inputs[] = {
        {inquiry->input, size}, {inquiry->input, size / 2}, {"", 0}, {inquiry->input, size}};
    Outcome outcomes[COUNT_OF(inputs)] = {0};
    valiant_parse_batch(inquiry->parser, inputs, COUNT_OF(inputs), keep_outcome, outcomes);
    for (size_t i = 0; i < COUNT_OF(inputs); i++) {
        TRY(outcomes[i].status);
        note_number(inquiry, outcomes[i].accepted);
    }
    return VALIANT_OK;
}

static bool note_match(void *user, const valiant_match *match) {
    note_number(user, match->start);
    note_number(user, match->end);
    return true;
}

static Status ask_find(Inquiry *inquiry) {
    size_t size = strlen(inquiry->input);
    TRY(valiant_find(inquiry->parser, inquiry->input, size, VALIANT_FIND_LONGEST, note_match,
                     inquiry));
    return valiant_find(inquiry->parser, inquiry->input, size, VALIANT_FIND_ALL, note_match,
                        inquiry);
}

/* ---- About the grammar ---------------------------------------------------------------------- */

static bool note_pair(void *user, const char *from, const char *to) {
    return note_string(user, from) && note_string(user, to);
}

static Status ask_paths(Inquiry *inquiry) {
    static const char GRAPH[] = "1 a 2\n2 a 3\n3 b 4\n4 b 1\n2 b 2\n";
    return valiant_paths(inquiry->parser, GRAPH, strlen(GRAPH), inquiry_reporter(inquiry),
                         note_pair, inquiry);
}

static Status ask_rules(Inquiry *inquiry) {
    valiant_writer writer = {note_bytes, inquiry};
    valiant_cnf_options options = {.size = sizeof options, .steps = true};
    TRY(valiant_grammar_write(inquiry->grammar, writer));
    return valiant_grammar_write_cnf(inquiry->grammar, &options, writer);
}

static Status ask_lint(Inquiry *inquiry) {
    valiant_lint *lint = NULL;
    TRY(valiant_grammar_lint(inquiry->grammar, &lint));
    note_number(inquiry, lint->finding_count);
    note_bytes(inquiry, lint->ambiguous.text, lint->ambiguous.size);
    valiant_lint_free(lint);
    return VALIANT_OK;
}

typedef struct {
    Inquiry *inquiry;
    int left;
} Sampling;

static bool note_sentence(void *user, valiant_text sentence) {
    Sampling *sampling = user;
    return note_bytes(sampling->inquiry, sentence.text, sentence.size) && --sampling->left > 0;
}

static Status ask_sentences(Inquiry *inquiry) {
    valiant_generate_options options = {.size = sizeof options, .random = true, .length = 6};
    TRY(valiant_generate(inquiry->grammar, NULL, note_sentence, &(Sampling){inquiry, 3}));
    return valiant_generate(inquiry->grammar, &options, note_sentence, &(Sampling){inquiry, 3});
}

/* ---- About neither -------------------------------------------------------------------------- */

static void add_flags(void *user, void *sum, const void *term) {
    (void)user;
    *(uint8_t *)sum |= *(const uint8_t *)term;
}

static void multiply_flags(void *user, void *product, const void *x, const void *y) {
    (void)user;
    *(uint8_t *)product = *(const uint8_t *)x & *(const uint8_t *)y;
}

static bool note_element(void *user, size_t row, size_t column, const void *element) {
    note_number(user, row * column);
    return note_bytes(user, element, 1);
}

static Status solve_matrices(Inquiry *inquiry, valiant_matrix *matrices[2]) {
    enum { SIDE = 70, STRIDE = 17 };
    valiant_algebra flags = {.size = sizeof flags,
                             .element_size = 1,
                             .zero = "",
                             .add = add_flags,
                             .multiply = multiply_flags};
    for (size_t m = 0; m < 2; m++) {
        TRY(valiant_matrix_create(inquiry->grammar->context, &flags, SIDE, SIDE, &matrices[m]));
        for (size_t i = 0; i + STRIDE < SIDE; i += STRIDE)
            TRY(valiant_matrix_set(matrices[m], i, i + STRIDE, "\1"));
    }
    TRY(valiant_matrix_closure(matrices[0]));
    TRY(valiant_matrix_completion(matrices[0], matrices[1], matrices[0]));
    return valiant_matrix_visit(matrices[1], note_element, inquiry);
}

static Status ask_algebra(Inquiry *inquiry) {
    valiant_matrix *matrices[2] = {NULL, NULL};
    Status status = solve_matrices(inquiry, matrices);
    for (size_t m = 0; m < 2; m++) valiant_matrix_free(matrices[m]);
    return status;
}

const Query QUERIES[] = {
    {"check", ask_check},     {"trees", ask_trees},   {"notes", ask_notes},
    {"numbers", ask_numbers}, {"batch", ask_batch},   {"verify", ask_verify},
    {"chart", ask_chart},     {"find", ask_find},     {"paths", ask_paths},
    {"rules", ask_rules},     {"lint", ask_lint},     {"generate", ask_sentences},
    {"algebra", ask_algebra}, {"errors", ask_errors}, {NULL, NULL}};
