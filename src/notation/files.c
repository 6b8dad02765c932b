#include "notation/files.h"

#include "base/text/encoding.h"
#include "notation/foreign.h"
#include "notation/table.h"

Reader reader_make(Written *written, const valiant_grammar_options *options) {
    Context *context = written->arena.context;
    return (Reader){.context = context,
                    .written = written,
                    .options = options,
                    .reporter = written_reporter(written, options->reporter),
                    .arena = {.context = context},
                    .scratch = {.context = context}};
}

void reader_free(Reader *reader) {
    VECTOR_FREE(reader->context, &reader->ranges);
    buffer_free(&reader->scratch);
    arena_free(&reader->arena);
}

Status reader_fetch(const Reader *reader, const char *name, valiant_text *bytes) {
    valiant_files files = reader->options->files;
    *bytes = (valiant_text){0};
    return files.read ? files.read(files.user, name, bytes) : VALIANT_OK;
}

static Status take_text(Reader *reader, const char *name, const Decoded *decoded) {
    Written *written = reader->written;

    /* Page faults are much of the time of loading, so arenas start as large as they will grow. */
    reader->arena.held = 4 * decoded->size;
    if (!written->source) written->arena.held = reader->arena.held;

    SourceFile file = {.name = name, .text = decoded->text, .size = decoded->size};
    TRY(written_add_source(written, &file));
    reader->reporter = written_reporter(written, reader->options->reporter);
    reader->at = reader->text = file.text;
    reader->base = (uint32_t)file.base;

    reader->guesses = &decoded->guesses;
    ARENA_NEW(&reader->arena, reader->guess_ignored, decoded->guesses.count + 1);
    const char *nul = memchr(reader->text, '\0', decoded->size);
    if (nul) return reader_error(reader, nul, "this is no text file: it holds a NUL byte");
    return VALIANT_OK;
}

static Status warn_of_encoding(Reader *reader, const Decoded *decoded) {
    for (size_t i = 0; i < decoded->guesses.count; i++) {
        if (reader->guess_ignored[i]) continue;
        size_t offset = decoded->guesses.items[i];
        if (decoded->encoding != ENCODING_WINDOWS_1252)
            return grammar_error(&reader->reporter, reader->base + offset,
                                 "the file is not valid %s here", encoding_name(decoded->encoding));
        return report(&reader->reporter, VALIANT_WARNING, reader->base + offset,
                      "the file is not UTF-8, so this is read as Windows-1252: '%.*s'",
                      SHOWN(char_span(written_text_at(reader->written, reader->base + offset))));
    }
    return VALIANT_OK;
}

static Status refuse_size(Reader *reader, const char *name) {
    reader->reporter.name = name;
    return status_or(report(&reader->reporter, VALIANT_ERROR, NOWHERE,
                            "the grammar is past the limit of 64 MiB"),
                     VALIANT_TOO_LARGE);
}

static Status read_decoded(Reader *reader, const char *name, const Decoded *decoded, ReadText *read,
                           void *user) {
    TRY(take_text(reader, name, decoded));
    Status status = read(reader, user);

    /* A wrong guess at the encoding may be why the file was refused. */
    if (status == VALIANT_OK || status == VALIANT_BAD_GRAMMAR)
        TRY(warn_of_encoding(reader, decoded));
    return status;
}

Status reader_read_file(Reader *reader, const char *name, valiant_text bytes, ReadText *read,
                        void *user) {
    if (bytes.size > VALIANT_MAX_GRAMMAR) return refuse_size(reader, name);

    Decoded decoded = {0};
    Status status =
        decode_text(reader->context, bytes.size ? bytes.text : "", bytes.size, &decoded);
    if (status == VALIANT_OK) status = read_decoded(reader, name, &decoded, read, user);
    reader->guesses = NULL;
    decoded_free(reader->context, &decoded);
    return status;
}

static Status read_as(Reader *reader, valiant_notation notation) {
    reader->written->notation = notation;
    reader->written->tokens = notation_of(notation)->tokens;
    return notation_of(notation)->read(reader);
}

Status read_any_notation(Reader *reader, void *unused) {
    (void)unused;
    const char *text = reader->text;
    valiant_notation notation = reader->options->notation;
    if (notation == VALIANT_NOTATION_GUESS)
        notation = notation_announced(reader->options->file_name, text);
    if (notation != VALIANT_NOTATION_GUESS) return read_as(reader, notation);

    TRY(refuse_foreign(reader));
    TRY(guess_notation(reader, &notation));
    Status status = read_as(reader, notation);
    if (status == VALIANT_BAD_GRAMMAR) TRY(suggest_foreign(reader, text));
    return status;
}
