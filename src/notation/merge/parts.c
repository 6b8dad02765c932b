/* Reading the parts of a grammar. */
#include "notation/merge/parts.h"

#include "base/text/option_names.h"
#include "notation/files.h"
#include "notation/merge/merge.h"

static Part *add_part(Parts *parts, PartKind kind) {
    Context *context = parts->reader->context;
    Part *part = &parts->parts[parts->count++];
    *part =
        (Part){.kind = kind, .written = written_make(context), .folded = interner_make(context)};
    return part;
}

static Status read_part(const Parts *parts, Written *written, valiant_grammar_options options,
                        const char *name, valiant_text text) {
    Reader reader = reader_make(written, &options);
    reader.elsewhere = &parts->defined;
    Status status = reader_read_file(&reader, name, text, read_any_notation, NULL);
    if (status == VALIANT_OK && name && written->rules.count + written->lexer.rules.count == 0)
        status = grammar_error(&reader.reporter, NOWHERE, "there is no rule here");
    reader_free(&reader);
    return status;
}

static Status add_file(Parts *parts, const char *name) {
    Reader *reader = parts->reader;
    valiant_text text;
    TRY(reader_fetch(reader, name, &text));
    if (!text.text) {
        Reporter reporter = {reader->context, reader->options->reporter, .name = name};
        return grammar_error(&reporter, NOWHERE, "there is no such file");
    }

    valiant_grammar_options options = *reader->options;
    options.file_name = name;
    options.notation = VALIANT_NOTATION_GUESS;
    return read_part(parts, &add_part(parts, PART_FILE)->written, options, name, text);
}

/* The directive comes last, so that messages give the rule's own line and column. */
static Status add_rule(Parts *parts, const char *rule) {
    Buffer *text = &parts->reader->scratch;
    text->size = 0;
    buffer_format(text, "%s\n\n%%quoted\n", rule);
    TRY(text->status);

    valiant_grammar_options options = *parts->reader->options;
    options.notation = VALIANT_NOTATION_PLAIN;
    return read_part(parts, &add_part(parts, PART_RULE)->written, options,
                     option_name(parts->reader->context, "--rule"),
                     (valiant_text){text->text, text->size});
}

/* The ABNF reader supplies just the core rules that a file uses, so this one uses them all. */
static Status add_core_rules(Parts *parts) {
    static const char text[] =
        "all-core-rules = ALPHA BIT CHAR CRLF CTL DQUOTE HEXDIG LWSP OCTET VCHAR\n";
    size_t in_abnf = 0;
    for (size_t i = 0; i < parts->count; i++)
        in_abnf += parts->parts[i].written.notation == VALIANT_NOTATION_ABNF;
    if (in_abnf == 0 || in_abnf == parts->count) return VALIANT_OK;

    return read_part(parts, &add_part(parts, PART_CORE)->written,
                     (valiant_grammar_options){.notation = VALIANT_NOTATION_ABNF}, "RFC 5234",
                     (valiant_text){text, sizeof text - 1});
}

/* ---- The token mode ------------------------------------------------------------------------- */

static Status list_defined(Parts *parts) {
    for (size_t part = 1; part < parts->count; part++) {
        const Written *written = &parts->parts[part].written;
        for (size_t i = 0; i < written->rules.count; i++) {
            Span name = span_of(written_name(written, written->rules.items[i].name));
            uint32_t number = NONE;
            TRY(intern_span(&parts->defined, name, &number));
        }
    }
    return VALIANT_OK;
}

static bool has_defined_token(const Parts *parts, const Written *bison, const Expr *expr) {
    if (has_span(&parts->defined, name_of_terminal(bison, expr))) return true;
    for (const Expr *child = expr->child; child; child = child->next)
        if (has_defined_token(parts, bison, child)) return true;
    return false;
}

static bool is_bison_with_tokens(const Parts *parts, const Written *written) {
    for (size_t i = 0; written->notation == VALIANT_NOTATION_YACC && i < written->rules.count; i++)
        if (has_defined_token(parts, written, written->rules.items[i].body)) return true;
    return false;
}

/* Whether the text is a Bison file, and the other parts spell one of its tokens. How it is read
 * depends on the answer, so it is read in silence first. */
static Status gives_tokens_to_bison(const Parts *parts, valiant_text text, bool *gives) {
    valiant_grammar_options options = *parts->reader->options;
    options.reporter = (valiant_reporter){0};
    options.files = (valiant_files){0};
    Written trial = written_make(parts->reader->context);
    Status status = read_part(parts, &trial, options, NULL, text);

    *gives = status == VALIANT_OK && is_bison_with_tokens(parts, &trial);
    written_free(&trial);
    return status == VALIANT_BAD_GRAMMAR ? VALIANT_OK : status;
}

/* The main file decides the token mode, unless the other parts bring a lexer. */
static Status read_main(Parts *parts, valiant_text text) {
    valiant_grammar_options options = *parts->reader->options;
    bool has_lexer = false;
    if (options.tokens == VALIANT_TOKENS_DEFAULT) {
        for (size_t i = 1; i < parts->count; i++)
            has_lexer |= parts->parts[i].written.tokens == VALIANT_TOKENS_LEXEMES ||
                         is_bison_with_tokens(parts, &parts->parts[i].written);
        if (!has_lexer) TRY(gives_tokens_to_bison(parts, text, &has_lexer));
    }

    if (has_lexer) options.tokens = VALIANT_TOKENS_LEXEMES;
    TRY(read_part(parts, &parts->parts[0].written, options, NULL, text));
    if (has_lexer) parts->parts[0].written.tokens = VALIANT_TOKENS_LEXEMES;
    return VALIANT_OK;
}

static Status merge(Parts *parts, valiant_text text) {
    const valiant_grammar_options *options = parts->reader->options;
    ARENA_NEW(&parts->reader->arena, parts->parts, options->with_count + options->rule_count + 2);
    add_part(parts, PART_MAIN);
    for (size_t i = 0; i < options->with_count; i++) TRY(add_file(parts, options->with[i]));
    for (size_t i = 0; i < options->rule_count; i++) TRY(add_rule(parts, options->rules[i]));
    TRY(list_defined(parts));
    TRY(read_main(parts, text));
    TRY(add_core_rules(parts));

    TRY(parts_resolve(parts));
    return parts_combine(parts);
}

static bool all_given(const char *const *strings, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (!strings || !strings[i]) return false;
    return true;
}

Status read_merged(Reader *reader, valiant_text text) {
    const valiant_grammar_options *options = reader->options;
    if (!all_given(options->with, options->with_count) ||
        !all_given(options->rules, options->rule_count))
        return VALIANT_BAD_ARGUMENT;

    Parts parts = {.reader = reader, .defined = interner_make(reader->context)};
    Status status = merge(&parts, text);
    for (size_t i = 0; i < parts.count; i++) {
        written_free(&parts.parts[i].written);
        interner_free(&parts.parts[i].folded);
        VECTOR_FREE(reader->context, &parts.parts[i].unfolded);
    }
    interner_free(&parts.defined);
    return status;
}
