/* The lexer against backtracking, and its fast way against its plain one. The data is a grammar in
 * any notation or an ANTLR lexer grammar, a line `%%%`, and an input. Without that line, the
 * grammar is its own input. */
#include "lexer/lexemes/scanner.h"
#include "support/backtrack.h"
#include "support/split_grammar.h"

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

enum { MAX_INPUT = 1024, TINY_TABLE = 512 };

static void require(bool holds) {
    if (!holds) abort();
}

static void ignore(void *user, const valiant_message *message) {
    (void)user;
    require(message->text[0] != '\0');
}

static bool cut(Tokens *tokens, valiant_text input, const Extent **extents) {
    const Extent *in_input = NULL;
    return tokens_read(tokens, input.text, input.size, true, NULL) == VALIANT_OK &&
           tokens_extents(tokens, extents, &in_input) == VALIANT_OK;
}

static void check_tokens(const Grammar *grammar, valiant_text input) {
    Tokens fast = {.alphabet = &grammar->alphabet};
    Tokens plain = fast;
    const Extent *extents = NULL;
    const Extent *plain_extents = NULL;
    if (cut(&fast, input, &extents) && scanner_prepare(&plain) == VALIANT_OK) {
        require(backtrack_compare(grammar, &fast, extents) != CUT_DIFFERS);
        plain.scanner->plain = true;
        plain.scanner->matcher.dfa.max_bytes = TINY_TABLE;
        if (cut(&plain, input, &plain_extents))
            require(plain.count == fast.count &&
                    memcmp(plain.kinds, fast.kinds, fast.count * sizeof *fast.kinds) == 0 &&
                    memcmp(plain_extents, extents, fast.count * sizeof *extents) == 0);
    }
    tokens_free(&fast);
    tokens_free(&plain);
}

static void check_queries(const Grammar *grammar, valiant_text input) {
    valiant_parser_options options = {.size = sizeof options, .threads = 1};
    valiant_parser *parser = NULL;
    valiant_result *result = NULL;
    if (input.size > MAX_BACKTRACKED / 4) input.size = MAX_BACKTRACKED / 4;
    if (valiant_parser_create(grammar, &options, &parser) == VALIANT_OK &&
        valiant_parse(parser, input.text, input.size, &result) == VALIANT_OK &&
        !valiant_result_accepted(result))
        (void)valiant_result_explain(result, (valiant_reporter){ignore, NULL}, NULL);
    valiant_parser_free(parser);
}

static Status load(Context *context, valiant_text text, Grammar **grammar) {
    valiant_grammar_options options = {.size = sizeof options, .tokens = VALIANT_TOKENS_LEXEMES};
    if (text.size > strlen("lexer") && memcmp(text.text, "lexer", strlen("lexer")) == 0)
        return load_split_grammar(context, PARSER_HALF("s : (. (. | EOF))*;"), text, grammar);
    return valiant_grammar_load(context, text.text, text.size, &options, grammar);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const char DIVIDER[] = "\n%%%\n";
    const size_t divider_size = sizeof DIVIDER - 1;
    const char *text = (const char *)data;
    size_t end = 0;
    while (end + divider_size <= size && memcmp(text + end, DIVIDER, divider_size) != 0) end++;
    size_t start = end + divider_size;
    if (start > size) {
        start = 0;
        end = size;
    }
    valiant_text input = {text + start, size - start < MAX_INPUT ? size - start : MAX_INPUT};

    valiant_context_options memory = {.size = sizeof memory, .max_memory = 64 << 20};
    Context *context = NULL;
    Grammar *grammar = NULL;
    require(valiant_context_create(&memory, &context) == VALIANT_OK);
    if (load(context, (valiant_text){text, end}, &grammar) == VALIANT_OK) {
        check_tokens(grammar, input);
        check_queries(grammar, input);
    }
    valiant_grammar_free(grammar);
    valiant_context_free(context);
    return 0;
}
