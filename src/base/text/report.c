#include "base/text/report.h"

#include "base/text/option_names.h"
#include "base/text/utf8.h"

/* An excerpt keeps this many bytes on either side of the place. */
enum { EXCERPT_BEFORE = 60, EXCERPT_AFTER = 40 };

static bool is_line_end(char byte) { return byte == '\n' || byte == '\r'; }
static bool is_continuation(char byte) { return ((unsigned char)byte & 0xC0) == 0x80; }

void place_move(Place *place, const char *text, size_t size, size_t offset) {
    if (offset > size) offset = size;
    if (place->line == 0 || offset < place->offset) *place = (Place){0, 1, 1};
    size_t at = place->offset;
    size_t line = place->line;
    size_t column = place->column;
    while (at < offset) {
        char byte = text[at];
        uint32_t code = 0;
        size_t length = (unsigned char)byte < 0x80 ? 1 : utf8_decode(text + at, size - at, &code);
        at += length ? length : 1;
        column++;
        if (byte == '\n' || (byte == '\r' && (at == size || text[at] != '\n'))) {
            line++;
            column = 1;
        }
    }
    *place = (Place){at, line, column};
}

/* Tabs become spaces, so that the caret can stand under the place. */
static void add_source(Buffer *excerpt, const char *text, size_t from, size_t to) {
    for (size_t at = from; at <= to; at++) {
        if (at < to && text[at] != '\t') continue;
        if (at > from) buffer_add_escaped(excerpt, text + from, at - from);
        if (at < to) buffer_add_string(excerpt, "    ");
        from = at + 1;
    }
}

/* Gives the width of what stands before `offset`. */
static size_t add_excerpt(Buffer *excerpt, const char *text, size_t size, size_t offset) {
    if (offset > 0 && offset < size && text[offset] == '\n' && text[offset - 1] == '\r') offset--;
    size_t from = offset;
    size_t to = offset;
    while (from > 0 && offset - from < EXCERPT_BEFORE && !is_line_end(text[from - 1])) from--;
    while (to < size && to - offset < EXCERPT_AFTER && !is_line_end(text[to])) to++;
    bool clipped = from > 0 && !is_line_end(text[from - 1]);
    for (int i = 1; i < MAX_UTF8; i++) { /* keep whole characters */
        if (clipped && is_continuation(text[from])) from++;
        if (to < size && is_continuation(text[to])) to++;
    }
    if (clipped) buffer_add_string(excerpt, "...");
    add_source(excerpt, text, from, offset);
    size_t caret = utf8_width(excerpt->text, excerpt->size);
    add_source(excerpt, text, offset, to);
    if (to < size && !is_line_end(text[to])) buffer_add_string(excerpt, "...");
    return caret;
}

SourceFile reporter_file_at(const Reporter *reporter, size_t offset) {
    size_t count = reporter->further && offset != NOWHERE ? reporter->further->count : 0;
    while (count > 0 && reporter->further->items[count - 1].base > offset) count--;
    if (count > 0) return reporter->further->items[count - 1];
    return (SourceFile){.name = reporter->name, .text = reporter->text, .size = reporter->size};
}

static Status send(Reporter *reporter, valiant_message message, size_t offset) {
    Buffer excerpt = {.context = reporter->context};
    SourceFile file = reporter_file_at(reporter, offset);
    message.file = file.name;
    if (offset != NOWHERE) {
        if (file.base != reporter->last_base) reporter->last = (Place){0};
        reporter->last_base = file.base;
        place_move(&reporter->last, file.text, file.size, offset - file.base);
        message.line = reporter->last.line;
        message.column = reporter->last.column;
        message.caret = add_excerpt(&excerpt, file.text, file.size, reporter->last.offset);
        message.excerpt = buffer_string(&excerpt);
    }
    Status status = excerpt.status;
    if (status == VALIANT_OK) reporter->reporter.report(reporter->reporter.user, &message);
    buffer_free(&excerpt);
    return status;
}

/* Frees `raw`. */
static Status send_escaped(Reporter *reporter, valiant_severity severity, size_t offset,
                           Buffer *raw) {
    Buffer safe = {.context = reporter->context};
    buffer_add_escaped(&safe, raw->text, raw->size);
    Status status = status_or(raw->status, safe.status);
    valiant_message message = {.severity = severity, .text = buffer_string(&safe)};
    if (status == VALIANT_OK) status = send(reporter, message, offset == NONE ? NOWHERE : offset);
    buffer_free(raw);
    buffer_free(&safe);
    return status;
}

Status report_advised(Reporter *reporter, valiant_severity severity, size_t offset,
                      const char *advice, const char *format, ...) {
    if (!reporter->reporter.report) return VALIANT_OK;
    Buffer raw = {.context = reporter->context};
    va_list arguments;
    va_start(arguments, format);
    buffer_format_advice(&raw, format, arguments);
    va_end(arguments);
    buffer_add_advice(&raw, advice);
    return send_escaped(reporter, severity, offset, &raw);
}

Status report(Reporter *reporter, valiant_severity severity, size_t offset, const char *format,
              ...) {
    if (!reporter->reporter.report) return VALIANT_OK;
    Buffer raw = {.context = reporter->context};
    va_list arguments;
    va_start(arguments, format);
    buffer_format_advice(&raw, format, arguments);
    va_end(arguments);
    return send_escaped(reporter, severity, offset, &raw);
}
