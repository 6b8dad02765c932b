/* Parses the tokens of a lexer of its own, for an outline in which indentation nests. No lexer
 * rule can count spaces, so INDENT and DEDENT are made here, and have no spelling. */
#include <stdio.h>
#include <string.h>
#include <valiant.h>

static const char RULES[] = "Outline -> Entry+\n"
                            "Entry   -> 'TEXT' | 'TEXT' ':' 'INDENT' Entry+ 'DEDENT'\n";

enum { MAX_TOKENS = 64, STEP = 2 };

typedef struct {
    valiant_input_token tokens[MAX_TOKENS];
    size_t count;
} Lexed;

static void add(Lexed *lexed, const char *terminal, size_t start, size_t end) {
    if (lexed->count < MAX_TOKENS)
        lexed->tokens[lexed->count++] = (valiant_input_token){terminal, start, end};
}

/* Each line must end in a line feed. */
static void lex(const char *text, Lexed *lexed) {
    size_t depth = 0;
    for (size_t at = 0;; at += strcspn(text + at, "\n") + 1) {
        size_t spaces = strspn(text + at, " ");
        at += spaces;
        for (; depth < spaces / STEP; depth++) add(lexed, "INDENT", at, at);
        for (; depth > spaces / STEP; depth--) add(lexed, "DEDENT", at, at);
        if (!text[at]) return;

        size_t end = at + strcspn(text + at, ":\n");
        add(lexed, "TEXT", at, end);
        if (text[end] == ':') add(lexed, ":", end, end + 1);
    }
}

static void print_message(void *user, const valiant_message *message) {
    (void)user;
    printf("%zu:%zu: %s\n", message->line, message->column, message->text);
}

/* An Entry's first alternative is a plain item, and its second is a heading. */
static void print_entries(const valiant_tree *tree, valiant_node parent) {
    for (valiant_node node = valiant_node_child(tree, parent); node != VALIANT_NO_NODE;
         node = valiant_node_sibling(tree, node)) {
        if (!valiant_node_symbol(tree, node)) continue;
        valiant_text title = valiant_node_text(tree, valiant_node_child(tree, node));
        printf("%zu:%zu: %s '%.*s', token %zu\n", valiant_node_line(tree, node),
               valiant_node_column(tree, node),
               valiant_node_alternative(tree, node) == 0 ? "item" : "heading", (int)title.size,
               title.text, valiant_node_token(tree, node));
        print_entries(tree, node);
    }
}

static valiant_status show(valiant_parser *parser, const char *text) {
    Lexed lexed = {.count = 0};
    valiant_result *result = NULL;
    lex(text, &lexed);
    valiant_status status =
        valiant_parse_tokens(parser, text, strlen(text), lexed.tokens, lexed.count, &result);
    if (status) return status;
    if (!valiant_result_accepted(result))
        return valiant_result_explain(result, (valiant_reporter){print_message, NULL}, NULL);

    valiant_trees *trees = NULL;
    const valiant_tree *tree = NULL;
    status = valiant_trees_create(result, &trees);
    if (!status) status = valiant_trees_next(trees, &tree);
    if (!status) print_entries(tree, valiant_tree_root(tree));
    valiant_trees_free(trees);
    return status;
}

int main(void) {
    valiant_context *context = NULL;
    valiant_grammar *grammar = NULL;
    valiant_parser *parser = NULL;

    valiant_status status = valiant_context_create(NULL, &context);
    if (!status) status = valiant_grammar_load(context, RULES, strlen(RULES), NULL, &grammar);
    if (!status) status = valiant_parser_create(grammar, NULL, &parser);
    if (!status) status = show(parser, "fruit:\n  red apples\n  figs\nbread\n");
    if (!status) status = show(parser, "fruit:\nred apples\n");
    if (status) puts(valiant_status_text(status));

    valiant_parser_free(parser);
    valiant_grammar_free(grammar);
    valiant_context_free(context);
    return status != VALIANT_OK;
}
