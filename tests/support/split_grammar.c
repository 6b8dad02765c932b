#include "support/split_grammar.h"

#include <string.h>

static valiant_status give_lexer(void *lexer, const char *name, valiant_text *bytes) {
    (void)name;
    *bytes = *(const valiant_text *)lexer;
    return VALIANT_OK;
}

valiant_status load_split_grammar(valiant_context *context, const char *parser, valiant_text lexer,
                                  valiant_grammar **grammar) {
    valiant_grammar_options options = {
        .size = sizeof options, .file_name = "P.g4", .files = {give_lexer, &lexer}};
    return valiant_grammar_load(context, parser, strlen(parser), &options, grammar);
}
