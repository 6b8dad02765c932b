/* The files of an ANTLR grammar: its own, those that it imports, and its lexer's half. */
#include "notation/antlr/antlr.h"
#include "notation/files.h"
#include "notation/merge/merge.h"

enum { MAX_IMPORT_DEPTH = 64 };

static const char *const kind_names[] = {
    [ANTLR_COMBINED] = "combined", [ANTLR_LEXER] = "lexer", [ANTLR_PARSER] = "parser"};

/* ---- Finding a file ------------------------------------------------------------------------- */

typedef struct {
    const char *path; /* in the reader's arena */
    valiant_text bytes;
} Sibling;

/* The path of the grammar named `stem` and `suffix`, beside `file`. */
static Status make_path(const AntlrFile *file, Span stem, const char *suffix, const char **path) {
    Reader *reader = file->reader;
    Span folder = span_of(file->path);
    while (folder.end > folder.start && !is_one_of(folder.end[-1], "/\\")) folder.end--;

    reader->scratch.size = 0;
    buffer_add(&reader->scratch, folder.start, span_size(folder));
    buffer_add(&reader->scratch, stem.start, span_size(stem));
    buffer_format(&reader->scratch, "%s.g4", suffix);
    TRY(reader->scratch.status);
    *path = arena_string(&reader->arena, reader->scratch.text, reader->scratch.size);
    return *path ? VALIANT_OK : memory_failure(reader->context);
}

static Status fetch_sibling(const AntlrFile *file, Span stem, const char *suffix, Sibling *found) {
    TRY(make_path(file, stem, suffix, &found->path));
    return reader_fetch(file->reader, found->path, &found->bytes);
}

static Span without_lexer_suffix(Span name) {
    size_t size = strlen("Lexer");
    bool has = span_size(name) > size && span_is((Span){name.end - size, name.end}, "Lexer");
    return has ? (Span){name.start, name.end - size} : name;
}

/* ---- Reading one ---------------------------------------------------------------------------- */

static Status read_further(AntlrFile *parent, FileRole role, Mention name, Sibling sibling);

/* ANTLR reads each file of a cycle once, and grammars in use rely on that. */
static Status warn_of_cycle(AntlrFile *file, Mention name, const AntlrFile *first) {
    if (file->antlr->has_cycle) return VALIANT_OK;
    file->antlr->has_cycle = true;

    const AntlrFile *chain[MAX_IMPORT_DEPTH + 1];
    size_t count = 0;
    for (const AntlrFile *link = file; link != first->parent; link = link->parent)
        chain[count++] = link;

    Buffer *cycle = &file->reader->scratch;
    cycle->size = 0;
    while (count-- > 0) buffer_format(cycle, "%.*s -> ", SHOWN(chain[count]->name.text));
    TRY(cycle->status);
    return report(&file->reader->reporter, VALIANT_WARNING, name.offset,
                  "the imports form a cycle, %s%.*s; each file is read once", buffer_string(cycle),
                  SHOWN(name.text));
}

static Status read_import(AntlrFile *file, Mention name) {
    Antlr *antlr = file->antlr;
    Sibling sibling = {0};
    TRY(make_path(file, name.text, "", &sibling.path));
    for (const AntlrFile *open = file; open; open = open->parent)
        if (strcmp(open->path, sibling.path) == 0) return warn_of_cycle(file, name, open);

    /* Two imports may both import a third, whose rules have been read already. */
    size_t count = antlr->files.keys.count;
    uint32_t number = NONE;
    TRY(intern_span(&antlr->files, name.text, &number));
    if (number < count) return VALIANT_OK;

    TRY(reader_fetch(file->reader, sibling.path, &sibling.bytes));
    if (sibling.bytes.text) return read_further(file, FILE_IMPORTED, name, sibling);
    return grammar_error(&file->reader->reporter, name.offset,
                         "cannot import '%.*s': there is no file '%s'", SHOWN(name.text),
                         sibling.path);
}

/* ANTLR makes the vocabulary XLexer from XLexer.g4, or from the combined grammar X.g4. */
static Status read_vocabulary(AntlrFile *file) {
    Mention name = file->vocabulary;
    Span stem = without_lexer_suffix(name.text);
    Sibling named = {0};
    TRY(fetch_sibling(file, name.text, "", &named));

    Sibling found = named;
    if (!found.bytes.text && stem.end != name.text.end) {
        TRY(make_path(file, stem, "", &found.path));
        if (strcmp(found.path, file->path) != 0)
            TRY(reader_fetch(file->reader, found.path, &found.bytes));
    }
    if (found.bytes.text) return read_further(file, FILE_VOCABULARY, name, found);
    return grammar_error(&file->reader->reporter, name.offset,
                         "cannot find the lexer '%.*s': there is no file '%s'", SHOWN(name.text),
                         named.path);
}

static Status read_body_and_imports(AntlrFile *file) {
    TRY(antlr_read_body(file));
    for (size_t i = 0; i < file->imports.count; i++) TRY(read_import(file, file->imports.items[i]));
    return VALIANT_OK;
}

typedef struct {
    AntlrFile file;
    Mention named_at;
} FurtherFile;

static Status check_kind(const AntlrFile *file, Mention named_at) {
    Reporter *reporter = &file->reader->reporter;
    AntlrKind importer = file->parent->kind;
    if (file->role == FILE_VOCABULARY && file->kind == ANTLR_PARSER)
        return grammar_error(reporter, named_at.offset,
                             "tokenVocab must name a lexer, and '%.*s' is a parser grammar",
                             SHOWN(named_at.text));
    if (file->role == FILE_IMPORTED && importer != ANTLR_COMBINED && importer != file->kind)
        return grammar_error(reporter, named_at.offset,
                             "a %s grammar cannot import the %s grammar '%.*s'",
                             kind_names[importer], kind_names[file->kind], SHOWN(named_at.text));
    return VALIANT_OK;
}

static Status read_further_text(Reader *reader, void *user) {
    FurtherFile *further = user;
    AntlrFile *file = &further->file;
    file->reader = reader;
    TRY(antlr_read_header(file));
    TRY(check_kind(file, further->named_at));
    TRY(read_body_and_imports(file));
    if (file->role == FILE_VOCABULARY) file->antlr->any_case = file->any_case;
    return VALIANT_OK;
}

static Status read_further(AntlrFile *parent, FileRole role, Mention name, Sibling sibling) {
    if (parent->depth == MAX_IMPORT_DEPTH)
        return grammar_error(&parent->reader->reporter, name.offset,
                             "imports may be nested only %d deep", MAX_IMPORT_DEPTH);
    FurtherFile further = {.file = {.antlr = parent->antlr,
                                    .parent = parent,
                                    .depth = parent->depth + 1,
                                    .path = sibling.path,
                                    .role = role,
                                    .any_case = role == FILE_IMPORTED && parent->any_case,
                                    .lexer_only = role == FILE_VOCABULARY || parent->lexer_only},
                           .named_at = name};
    Reader reader = reader_make(parent->reader->written, parent->reader->options);
    Status status =
        reader_read_file(&reader, sibling.path, sibling.bytes, read_further_text, &further);
    VECTOR_FREE(reader.context, &further.file.imports);
    reader_free(&reader);
    return status;
}

/* ---- The grammar's own file ----------------------------------------------------------------- */

static Status refuse_lexer_half(AntlrFile *file) {
    static const char *const suffixes[] = {"Parser", ""};
    Reporter *reporter = &file->reader->reporter;
    Span stem = without_lexer_suffix(file->name.text);
    for (size_t i = 0; i < (stem.end == file->name.text.end ? 1 : 2); i++) {
        Sibling parser = {0};
        TRY(fetch_sibling(file, stem, suffixes[i], &parser));
        if (parser.bytes.text)
            return grammar_error(reporter, file->name.offset,
                                 "this is the lexer's half of a grammar; give the parser's, '%s'",
                                 parser.path);
    }
    return grammar_error(reporter, file->name.offset,
                         "this is the lexer's half of a grammar; give the parser's, which has "
                         "'tokenVocab = %.*s' among its options",
                         SHOWN(file->name.text));
}

/* A combined grammar's `tokenVocab` only numbers its tokens, unless it has none of its own. */
static Status find_lexer(AntlrFile *file) {
    Antlr *antlr = file->antlr;
    if (file->kind == ANTLR_LEXER || antlr->tokens.count > 0) return VALIANT_OK;
    if (file->vocabulary.text.start) {
        if (file->kind == ANTLR_PARSER) antlr->lexer_file = file->vocabulary;
        return read_vocabulary(file);
    }
    if (file->kind == ANTLR_COMBINED || reads_one_part(file->reader)) return VALIANT_OK;
    return grammar_error(&file->reader->reporter, file->name.offset,
                         "this parser grammar names no lexer; add 'options { tokenVocab = NAME; }' "
                         "or give the lexer by --with");
}

static Status read_root(AntlrFile *file) {
    Antlr *antlr = file->antlr;
    Reader *reader = file->reader;
    valiant_tokens tokens = reader->options->tokens;
    uint32_t default_mode = NONE;
    TRY(intern_span(&antlr->modes, span_of("DEFAULT_MODE"), &default_mode));

    TRY(antlr_read_header(file));
    if (tokens != VALIANT_TOKENS_DEFAULT && tokens != VALIANT_TOKENS_LEXEMES)
        return grammar_error(&reader->reporter, NOWHERE,
                             "an ANTLR grammar has its own lexer, so it takes no other --tokens "
                             "than 'lexemes'");
    if (file->kind == ANTLR_LEXER && !reader->written->source_name) return refuse_lexer_half(file);

    TRY(read_body_and_imports(file));
    antlr->any_case = file->any_case;
    TRY(find_lexer(file));
    return antlr_link(antlr, reader);
}

Status read_antlr(Reader *reader) {
    Context *context = reader->context;
    const char *path = reader->options->file_name;
    Antlr antlr = {.context = context,
                   .written = reader->written,
                   .files = interner_make(context),
                   .defined = interner_make(context),
                   .modes = interner_make(context),
                   .channels = interner_make(context)};
    AntlrFile file = {.antlr = &antlr, .reader = reader, .path = path ? path : ""};
    Status status = read_root(&file);

    VECTOR_FREE(context, &file.imports);
    interner_free(&antlr.files);
    interner_free(&antlr.defined);
    interner_free(&antlr.modes);
    interner_free(&antlr.channels);
    VECTOR_FREE(context, &antlr.definitions);
    VECTOR_FREE(context, &antlr.tokens);
    VECTOR_FREE(context, &antlr.commands);
    VECTOR_FREE(context, &antlr.declared);
    VECTOR_FREE(context, &antlr.capitals);
    return status;
}
