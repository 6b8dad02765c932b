/* The graph reader, in each token mode. A refusal has its error, and every pair has two names. */
#include "valiant.h"

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void count_errors(void *user, const valiant_message *message) {
    if (message->line == 0 ? message->severity == VALIANT_ERROR
                           : !!strchr(message->excerpt, '\033'))
        abort();
    *(size_t *)user += message->severity == VALIANT_ERROR;
}

static bool check_pair(void *user, const char *from, const char *to) {
    (void)user;
    if (!*from || !*to || strpbrk(from, "\t\r\n") || strpbrk(to, "\t\r\n")) abort();
    return true;
}

static void read_graph(valiant_context *context, valiant_tokens tokens, const char *graph,
                       size_t size) {
    static const char RULES[] = "S -> 'a' S 'b' | 'up' S 'down' | S S | 'a' 'b' | '\xC3\xA9'";
    valiant_grammar_options how = {.size = sizeof how, .tokens = tokens};
    valiant_parser_options alone = {.size = sizeof alone, .threads = 1};
    valiant_grammar *grammar = NULL;
    valiant_parser *parser = NULL;
    size_t errors = 0;
    if (valiant_grammar_load(context, RULES, strlen(RULES), &how, &grammar) != VALIANT_OK) abort();
    if (valiant_parser_create(grammar, &alone, &parser) != VALIANT_OK) abort();
    valiant_status status = valiant_paths(
        parser, graph, size, (valiant_reporter){count_errors, &errors}, check_pair, NULL);
    if (status != (errors ? VALIANT_BAD_GRAPH : VALIANT_OK)) abort();
    valiant_parser_free(parser);
    valiant_grammar_free(grammar);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    valiant_context *context = NULL;
    if (valiant_context_create(NULL, &context) != VALIANT_OK) abort();
    read_graph(context, VALIANT_TOKENS_WORDS, (const char *)data, size);
    read_graph(context, VALIANT_TOKENS_CHARS, (const char *)data, size);
    read_graph(context, VALIANT_TOKENS_BYTES, (const char *)data, size);
    valiant_context_free(context);
    return 0;
}
