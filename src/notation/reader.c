#include "notation/reader.h"

#include "base/text/option_names.h"

enum { MAX_WARNINGS = 8 };

Status reader_warn(Reader *reader, const char *at, const char *format, ...) {
    if (reader->warnings > MAX_WARNINGS) return VALIANT_OK;
    if (reader->warnings++ == MAX_WARNINGS)
        return report(&reader->reporter, VALIANT_NOTE, NOWHERE,
                      "further warnings on how the file was read are not shown");
    Buffer text = {.context = reader->context};
    va_list arguments;
    va_start(arguments, format);
    buffer_format_advice(&text, format, arguments);
    va_end(arguments);
    Status status = text.status;
    if (status == VALIANT_OK)
        status = report(&reader->reporter, VALIANT_WARNING, offset_of(reader, at), "%s",
                        buffer_string(&text));
    buffer_free(&text);
    return status;
}

Status reader_unexpected(Reader *reader, const char *advice) {
    size_t offset = offset_of(reader, reader->at);
    Status status = is_line_end(*reader->at)
                        ? report_advised(&reader->reporter, VALIANT_ERROR, offset, advice,
                                         "unexpected end of %s", *reader->at ? "line" : "file")
                        : report_advised(&reader->reporter, VALIANT_ERROR, offset, advice,
                                         "unexpected '%.*s'", SHOWN(char_span(reader->at)));
    return status_or(status, VALIANT_BAD_GRAMMAR);
}

bool reader_accept(Reader *reader, const char *text) {
    if (!starts_with(reader->at, text)) return false;
    reader->at += strlen(text);
    return true;
}

void reader_ignore(Reader *reader, Span span) {
    const Indices *guesses = reader->guesses;
    size_t low = 0;
    for (size_t high = guesses->count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (guesses->items[middle] < (size_t)(span.start - reader->text))
            low = middle + 1;
        else
            high = middle;
    }
    for (; low < guesses->count && guesses->items[low] < (size_t)(span.end - reader->text); low++)
        reader->guess_ignored[low] = true;
}

void reader_skip_to(Reader *reader, const char *end) {
    reader_ignore(reader, (Span){reader->at, end});
    reader->at = end;
}

Status reader_skip_comment(Reader *reader, const char *closer) {
    const char *at = reader->at + 2;
    while (*at && !starts_with(at, closer)) at++;
    if (!*at) return reader_error(reader, reader->at, "this is never closed by '%s'", closer);
    reader_skip_to(reader, at + strlen(closer));
    return VALIANT_OK;
}

Status reader_would_read(Reader *reader, valiant_notation notation, const char *first_line,
                         bool *would) {
    /* A text that has the line already may be a trial itself, which must start no other. */
    *would = false;
    if (*first_line && starts_with(reader->text, first_line)) return VALIANT_OK;

    Buffer text = {.context = reader->context};
    buffer_add_string(&text, first_line);
    buffer_add_string(&text, reader->text);
    valiant_grammar_options options = {
        .size = sizeof options, .notation = notation, .for_lint = true};
    valiant_grammar *grammar = NULL;
    Status status = text.status;
    if (status == VALIANT_OK)
        status = valiant_grammar_load(reader->context, text.text, text.size, &options, &grammar);
    valiant_grammar_free(grammar);
    buffer_free(&text);

    *would = status == VALIANT_OK;
    return status == VALIANT_BAD_GRAMMAR || status == VALIANT_TOO_LARGE ? VALIANT_OK : status;
}

bool reader_spells_empty(const Reader *reader, Span symbol) {
    const char *chosen = reader->options->epsilon;
    return spells_empty_word(symbol.start, span_size(symbol)) ||
           (*symbol.start == '<' && span_is_among(symbol, "<empty> <epsilon> <eps> ")) ||
           (chosen && span_is(symbol, chosen));
}

Status reader_empty(Reader *reader, const char *at, Expr **expr) {
    return expr_make(reader->written, EXPR_SEQUENCE, offset_of(reader, at), NULL, expr);
}

Status reader_nothing(Reader *reader, const char *at, Expr **expr) {
    return expr_class(reader->written, offset_of(reader, at), &(Ranges){0}, false, expr);
}

Status reader_prose(Reader *reader, Span text, Expr **expr) {
    TRY(reader_nothing(reader, text.start, expr));
    text = span_trim(text);
    (*expr)->set.is_prose = true;
    (*expr)->set.prose = arena_string(&reader->written->arena, text.start, span_size(text));
    return (*expr)->set.prose ? VALIANT_OK : memory_failure(reader->context);
}

Status reader_terminal(Reader *reader, Span text, Expr **expr) {
    return expr_text(reader->written, offset_of(reader, text.start), text.start, span_size(text),
                     expr);
}

Status reader_nonterminal(Reader *reader, Span name, Expr **expr) {
    uint32_t number = NONE;
    TRY(intern_span(&reader->written->names, name, &number));
    return expr_name(reader->written, offset_of(reader, name.start), number, expr);
}
