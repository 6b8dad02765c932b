/* From a file's bytes to a loaded grammar. */
#include "base/text/encoding.h"
#include "notation/grammar.h"
#include "notation/reader.h"

static Status take_source(Reader *reader, const Decoded *decoded) {
    Written *written = reader->written;
    /* Page faults are much of the time of loading, so the arenas start as large as they will grow.
     */
    written->arena.held = reader->arena.held = 4 * decoded->size;
    written->source = arena_string(&written->arena, decoded->text, decoded->size);
    if (!written->source) return memory_failure(reader->context);
    written->source_size = reader->reporter.size = decoded->size;
    reader->at = reader->text = reader->reporter.text = written->source;
    reader->guesses = &decoded->guesses;
    ARENA_NEW(&reader->arena, reader->guess_ignored, decoded->guesses.count + 1);
    const char *nul = memchr(reader->text, '\0', decoded->size);
    if (nul) return reader_error(reader, nul, "this is no text file: it holds a NUL byte");
    return VALIANT_OK;
}

static Status read_rules(Reader *reader) {
    static Status (*const readers[])(Reader *) = {
        [VALIANT_NOTATION_PLAIN] = read_plain, [VALIANT_NOTATION_ABNF] = read_abnf,
        [VALIANT_NOTATION_EBNF] = read_ebnf,   [VALIANT_NOTATION_GBNF] = read_gbnf,
        [VALIANT_NOTATION_YACC] = read_yacc,   [VALIANT_NOTATION_JFLAP] = read_jflap};
    Written *written = reader->written;
    written->notation = reader->options->notation;
    if (written->notation == VALIANT_NOTATION_GUESS)
        TRY(guess_notation(reader, &written->notation));
    TRY(readers[written->notation](reader));
    if (written->rules.count > 0) return VALIANT_OK;
    return grammar_error(&reader->reporter, NOWHERE, "the grammar has no rules");
}

static Status warn_of_encoding(Reader *reader, Encoding encoding) {
    for (size_t i = 0; i < reader->guesses->count; i++) {
        if (reader->guess_ignored[i]) continue;
        size_t offset = reader->guesses->items[i];
        if (encoding != ENCODING_WINDOWS_1252)
            return grammar_error(&reader->reporter, offset, "the file is not valid %s here",
                                 encoding_name(encoding));
        return report(&reader->reporter, VALIANT_WARNING, offset,
                      "the file is not UTF-8, so this is read as Windows-1252: '%.*s'",
                      SHOWN(char_span(reader->written->source + offset)));
    }
    return VALIANT_OK;
}

static valiant_tokens choose_tokens(const Written *written, valiant_tokens asked) {
    if (asked != VALIANT_TOKENS_DEFAULT) return asked;
    if (written->tokens != VALIANT_TOKENS_DEFAULT) return written->tokens;
    return written_suggests_chars(written) ? VALIANT_TOKENS_CHARS : VALIANT_TOKENS_WORDS;
}

static Status read_grammar(Reader *reader, const char *text, size_t size, Decoded *decoded) {
    if (size > VALIANT_MAX_GRAMMAR)
        return status_or(report(&reader->reporter, VALIANT_ERROR, NOWHERE,
                                "the grammar is past the limit of 64 MiB"),
                         VALIANT_TOO_LARGE);
    TRY(decode_text(reader->context, size ? text : "", size, decoded));
    TRY(take_source(reader, decoded));
    Status status = read_rules(reader);
    /* A wrong guess at the encoding may be why the file was refused. */
    if (status == VALIANT_OK || status == VALIANT_BAD_GRAMMAR)
        TRY(warn_of_encoding(reader, decoded->encoding));
    TRY(status);
    reader->written->tokens = choose_tokens(reader->written, reader->options->tokens);
    return choose_start(reader);
}

static Status load(Grammar *grammar, const char *text, size_t size,
                   const valiant_grammar_options *options) {
    Context *context = grammar->context;
    Reader reader = {.context = context,
                     .written = &grammar->written,
                     .options = options,
                     .reporter = {.context = context, .reporter = options->reporter},
                     .arena = {.context = context},
                     .scratch = {.context = context}};
    Decoded decoded = {0};
    Status status = read_grammar(&reader, text, size, &decoded);
    decoded_free(context, &decoded);
    VECTOR_FREE(context, &reader.ranges);
    buffer_free(&reader.scratch);
    arena_free(&reader.arena);
    TRY(status);
    TRY(grammar_keep_options(grammar, options));
    TRY(bnf_build(&grammar->written, &reader.reporter, options->for_lint, &grammar->bnf));
    return alphabet_build(&grammar->bnf, grammar->written.tokens, &grammar->alphabet);
}

Status valiant_grammar_load(Context *context, const char *text, size_t size,
                            const valiant_grammar_options *options, Grammar **grammar) {
    *grammar = NULL;
    valiant_grammar_options chosen = {0};
    TRY(options_read(&chosen, sizeof chosen, options));
    if ((unsigned)chosen.notation > VALIANT_NOTATION_JFLAP ||
        (unsigned)chosen.tokens > VALIANT_TOKENS_BYTES || (!text && size > 0))
        return VALIANT_BAD_ARGUMENT;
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

Status valiant_grammar_warnings(const Grammar *grammar, valiant_reporter reporter) {
    const Written *written = &grammar->written;
    Reporter located = {.context = grammar->context,
                        .reporter = reporter,
                        .text = written->source,
                        .size = written->source_size};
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
