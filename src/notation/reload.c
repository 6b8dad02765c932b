/* Loading a grammar again with another option, to try advice before it is given. */
#include "notation/grammar.h"

#include <string.h>

Status grammar_keep_options(Grammar *grammar, const valiant_grammar_options *options) {
    const char *epsilon = options->epsilon;
    if (!epsilon) return VALIANT_OK;
    grammar->epsilon = arena_string(&grammar->written.arena, epsilon, strlen(epsilon));
    return grammar->epsilon ? VALIANT_OK : memory_failure(grammar->context);
}

Status grammar_reload(const Grammar *grammar, valiant_tokens tokens, Grammar **other) {
    const Written *written = &grammar->written;
    valiant_grammar_options options = {.size = sizeof options,
                                       .start = written_name(written, written->start),
                                       .epsilon = grammar->epsilon,
                                       .notation = written->notation,
                                       .tokens = tokens,
                                       .no_precedence = written->ranks.count == 0};
    Status status = valiant_grammar_load(grammar->context, written->source, written->source_size,
                                         &options, other);
    return status == VALIANT_BAD_GRAMMAR ? VALIANT_OK : status;
}
