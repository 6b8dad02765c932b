/* From a file's bytes to a loaded grammar. */
#include "base/stack.h"

#include "base/text/option_names.h"
#include "grammar/invariants.h"
#include "grammar/precedence/declarations.h"
#include "notation/files.h"
#include "notation/grammar.h"
#include "notation/merge/merge.h"
#include "notation/specs/settle.h"
#include "notation/table.h"

static valiant_tokens choose_tokens(const Written *written, valiant_tokens asked) {
    if (asked != VALIANT_TOKENS_DEFAULT) return asked;
    if (written->tokens != VALIANT_TOKENS_DEFAULT) return written->tokens;
    return written_suggests_chars(written) ? VALIANT_TOKENS_CHARS : VALIANT_TOKENS_WORDS;
}

static Status read_skips(Reader *reader) {
    const valiant_grammar_options *options = reader->options;
    if (options->skip_count > 0 && options->tokens != VALIANT_TOKENS_LEXEMES)
        return grammar_error(&reader->reporter, NOWHERE, "--skip needs --tokens lexemes");

    for (size_t i = 0; i < options->skip_count; i++) {
        if (!options->skips || !options->skips[i]) return VALIANT_BAD_ARGUMENT;
        valiant_text text = {options->skips[i], strlen(options->skips[i])};
        TRY(reader_read_file(reader, option_name(reader->context, "--skip"), text, read_skip_option,
                             NULL));
    }
    return VALIANT_OK;
}

static Status read_grammar(Reader *reader, valiant_text text) {
    TRY(reads_one_part(reader) ? read_merged(reader, text)
                               : reader_read_file(reader, NULL, text, read_any_notation, NULL));
    if (reader->written->rules.count == 0)
        return grammar_error(&reader->reporter, NOWHERE, "the grammar has no rules");

    TRY(read_skips(reader));
    reader->written->tokens = choose_tokens(reader->written, reader->options->tokens);
    return settle_start_and_tokens(reader);
}

static Status load(Grammar *grammar, const char *text, size_t size,
                   const valiant_grammar_options *options) {
    Reader reader = reader_make(&grammar->written, options);
    Status status = read_grammar(&reader, (valiant_text){text, size});
    reader_free(&reader);
    TRY(status);
    assert(written_is_well_formed(&grammar->written));

    TRY(grammar_keep_options(grammar, options));
    if (options->no_precedence) forget_precedence(&grammar->written);
    TRY(bnf_build(&grammar->written, &reader.reporter, options->for_lint, &grammar->bnf));
    assert(bnf_is_well_formed(&grammar->written, &grammar->bnf));

    return alphabet_build(&grammar->written, &grammar->bnf, &reader.reporter, &grammar->alphabet);
}

typedef struct {
    Grammar *grammar;
    valiant_text text;
    const valiant_grammar_options *options;
} LoadTask;

static Status run_load(void *argument) {
    const LoadTask *task = argument;
    return load(task->grammar, task->text.text, task->text.size, task->options);
}

Status valiant_grammar_load(Context *context, const char *text, size_t size,
                            const valiant_grammar_options *options, Grammar **grammar) {
    *grammar = NULL;
    valiant_grammar_options chosen = {0};
    TRY(options_read(&chosen, sizeof chosen, options));
    if ((chosen.notation != VALIANT_NOTATION_GUESS && !notation_of(chosen.notation)) ||
        (unsigned)chosen.tokens > VALIANT_TOKENS_LEXEMES || (!text && size > 0))
        return VALIANT_BAD_ARGUMENT;
    if (chosen.skip_count > 0 && chosen.tokens == VALIANT_TOKENS_DEFAULT)
        chosen.tokens = VALIANT_TOKENS_LEXEMES;

    Grammar *loaded = memory_take(context, 1, sizeof *loaded);
    if (!loaded) return memory_failure(context);
    *loaded = (Grammar){.context = context,
                        .written = written_make(context),
                        .bnf = {.arena = {.context = context}},
                        .alphabet = {.arena = {.context = context}}};
    Status status = with_large_stack(context, run_load, &(LoadTask){loaded, {text, size}, &chosen});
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

Status valiant_grammar_warnings(const Grammar *grammar, valiant_reporter reporter) {
    const Written *written = &grammar->written;
    Reporter located = written_reporter(written, reporter);
    return bnf_warn(written, &grammar->bnf, &located, VALIANT_WARNING);
}

valiant_notation valiant_grammar_notation(const Grammar *grammar) {
    return grammar->written.notation;
}

valiant_tokens valiant_grammar_tokens(const Grammar *grammar) { return grammar->written.tokens; }

const char *valiant_grammar_start(const Grammar *grammar) {
    return written_name(&grammar->written, grammar->written.start);
}

bool valiant_grammar_has_weights(const Grammar *grammar) { return grammar->written.weighted; }
