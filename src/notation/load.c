/* From a file's bytes to a loaded grammar. */
#include "grammar/grammar.h"
#include "notation/reader.h"

#include <string.h>

static Status load(Grammar *grammar, const char *text, size_t size,
                   const valiant_grammar_options *options) {
    Written *written = &grammar->written;
    written->source = arena_string(&written->arena, text, size);
    if (!written->source) return memory_failure(grammar->context);
    written->source_size = size;
    written->notation = VALIANT_NOTATION_PLAIN;
    written->tokens = VALIANT_TOKENS_WORDS;
    Reporter reporter = {.context = grammar->context,
                         .reporter = options->reporter,
                         .text = written->source,
                         .size = size};
    TRY(read_plain(written, &reporter));
    if (written->rules.count == 0) return grammar_error(&reporter, NOWHERE, "there are no rules");
    if (written->start == NONE) written->start = written->rules.items[0].name;
    if (options->start)
        written->start = interner_find(&written->names, options->start, strlen(options->start));
    if (written->start == NONE)
        return grammar_error(&reporter, NOWHERE, "the start symbol '%s' has no rule",
                             options->start);
    if (options->tokens) written->tokens = options->tokens;
    TRY(bnf_build(written, &reporter, options->for_lint, &grammar->bnf));
    return alphabet_build(&grammar->bnf, written->tokens, &grammar->alphabet);
}

Status valiant_grammar_load(Context *context, const char *text, size_t size,
                            const valiant_grammar_options *options, Grammar **grammar) {
    *grammar = NULL;
    valiant_grammar_options chosen = {0};
    TRY(options_read(&chosen, sizeof chosen, options));
    Grammar *loaded = memory_take(context, 1, sizeof *loaded);
    if (!loaded) return memory_failure(context);
    *loaded = (Grammar){.context = context,
                        .written = written_make(context),
                        .bnf = {.arena = {.context = context}},
                        .alphabet = {.arena = {.context = context}}};
    Status status = load(loaded, text, size, &chosen);
    if (status == VALIANT_OK)
        *grammar = loaded;
    else
        valiant_grammar_free(loaded);
    return status;
}

void valiant_grammar_free(Grammar *grammar) {
    if (!grammar) return;
    alphabet_free(&grammar->alphabet);
    bnf_free(&grammar->bnf);
    written_free(&grammar->written);
    memory_free(grammar->context, grammar);
}

valiant_notation valiant_grammar_notation(const Grammar *grammar) {
    return grammar->written.notation;
}

valiant_tokens valiant_grammar_tokens(const Grammar *grammar) { return grammar->written.tokens; }

const char *valiant_grammar_start(const Grammar *grammar) {
    return written_name(&grammar->written, grammar->written.start);
}

bool valiant_grammar_has_weights(const Grammar *grammar) { return grammar->written.weighted; }
