/* The engine against Earley's algorithm. The data is a grammar, a line `%%%`, and then an input
 * whose first byte chooses the engine's ways. Without that line, the input is empty. */
#include "query/parser.h"
#include "support/earley.h"

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static Earley earley;

static void require(bool holds) {
    if (!holds) abort();
}

static void ignore(void *user, const valiant_message *message) {
    (void)user;
    require(message->text[0] != '\0');
}

static void check_rejection(Result *result, const Extent *in_input) {
    const valiant_rejection *rejection = NULL;
    if (valiant_result_explain(result, (valiant_reporter){ignore, NULL}, &rejection) != VALIANT_OK)
        return;
    uint32_t count = result->tokens.count;
    if (count > 0)
        require(rejection->offset ==
                (earley.length < count ? in_input[earley.length].start : in_input[count - 1].end));
    require(rejection->can_end == earley_accepts(&earley, earley.length));
    for (size_t i = 0; i < rejection->expected_count; i++)
        require(earley_expects(&earley, rejection->expected[i].first));
}

static void check_result(Result *result) {
    Tokens *tokens = &result->tokens;
    const Extent *in_text = NULL;
    const Extent *in_input = NULL;
    require(valiant_result_verify(result, (valiant_reporter){0}) != VALIANT_UNPROVED);
    if (result->grammar->alphabet.lexer) return; /* the Earley recogniser has no lexer */
    if (!earley_load(&earley, &result->grammar->written) || tokens->undecoded != NONE) return;
    if (tokens_extents(tokens, &in_text, &in_input) != VALIANT_OK) return;
    valiant_text texts[MAX_EARLEY_TOKENS];
    for (uint32_t i = 0; i < tokens->count; i++)
        texts[i] =
            (valiant_text){tokens->text + in_text[i].start, in_text[i].end - in_text[i].start};
    earley_read(&earley, texts, tokens->count);
    bool accepted =
        earley_accepts(&earley, tokens->count) || earley_accepts(&earley, tokens->short_count);
    require(valiant_result_accepted(result) == accepted);
    if (!accepted) check_rejection(result, in_input);
}

static void check_input(const Grammar *grammar, unsigned way, valiant_text input) {
    Tuning tuning = {way % 4, way / 4 % 3, way / 12 % 3};
    valiant_parser_options options = {.size = sizeof options, .threads = 1};
    Parser *parser = NULL;
    Result *result = NULL;
    if (input.size > MAX_EARLEY_TOKENS) input.size = MAX_EARLEY_TOKENS;
    if (parser_create_tuned(grammar, &options, tuning, &parser) == VALIANT_OK &&
        valiant_parse(parser, input.text, input.size, &result) == VALIANT_OK)
        check_result(result);
    valiant_parser_free(parser);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const char DIVIDER[] = "\n%%%\n";
    const char *text = (const char *)data;
    size_t end = 0;
    while (end + sizeof DIVIDER <= size && memcmp(text + end, DIVIDER, strlen(DIVIDER)) != 0) end++;
    size_t start = end + sizeof DIVIDER;
    if (start > size) start = end = size;
    valiant_context_options options = {.size = sizeof options, .max_memory = 64 << 20};
    Context *context = NULL;
    Grammar *grammar = NULL;
    require(valiant_context_create(&options, &context) == VALIANT_OK);
    if (valiant_grammar_load(context, text, end, NULL, &grammar) == VALIANT_OK)
        check_input(grammar, data[start - 1], (valiant_text){text + start, size - start});
    valiant_grammar_free(grammar);
    valiant_context_free(context);
    return 0;
}
