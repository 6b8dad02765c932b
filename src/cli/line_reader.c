#include "cli/line_reader.h"

#include "base/text/utf8.h"

enum { SAMPLE_BYTES = 4096 };

Lines lines_create(Source *source) {
    const Session *session = source->session;
    valiant_tokens tokens = valiant_grammar_tokens(session->grammar);
    bool decodes = tokens == VALIANT_TOKENS_WORDS ||
                   (tokens != VALIANT_TOKENS_BYTES && !session->options.exact);
    Output empty = output_in_memory(session->context);
    return (Lines){
        .source = source, .text = empty, .narrow = empty, .broken = empty, .unit = decodes ? 0 : 1};
}

void lines_free(Lines *lines) {
    output_free(&lines->text);
    output_free(&lines->narrow);
    output_free(&lines->broken);
}

static void discard(Output *text, size_t size) {
    text->size -= size;
    if (size > 0) memmove(text->bytes, text->bytes + size, text->size);
}

/* ---- Encodings ---- */

/* A pipe may hand over a few bytes at a time, so this waits for a line end, and for longer if many
 * zero bytes leave the encoding in doubt. */
static void choose_encoding(Lines *lines) {
    const char *bytes = lines->text.bytes;
    size_t size = lines->text.size < SAMPLE_BYTES ? lines->text.size : SAMPLE_BYTES;
    bool whole = lines->source->ended || size == SAMPLE_BYTES;
    if (!whole && !memchr(bytes, '\n', size) && !memchr(bytes, '\r', size)) return;

    Decoded head = read_byte_order_mark(bytes, size);
    if (!head.mark_size &&
        valiant_grammar_tokens(lines->source->session->grammar) == VALIANT_TOKENS_WORDS) {
        size_t zeros = 0;
        for (size_t i = 0; i < size; i++) zeros += bytes[i] == 0;
        head.encoding = encoding_without_mark(bytes, size);
        if (!whole && head.encoding == ENCODING_UTF8 && 8 * zeros >= size) return;
    }
    lines->encoding = head.encoding;
    lines->unit = encoding_unit(head.encoding);
    lines->start = lines->scanned = head.mark_size;
}

static void keep_broken(Lines *lines, valiant_text line) {
    bool big = lines->encoding == ENCODING_UTF16_BE || lines->encoding == ENCODING_UTF32_BE;
    const char *mark = big ? &"\0\0\xFE\xFF"[4 - lines->unit] : "\xFF\xFE\0\0";
    output_bytes(&lines->broken, mark, lines->unit);
    output_bytes(&lines->broken, line.text, line.size);
}

/* `narrow` has room already, so the lines in it do not move. */
static valiant_text to_utf8(Lines *lines, valiant_text line) {
    size_t start = lines->narrow.size;
    bool broken = false;
    for (size_t at = 0; at < line.size;) {
        char bytes[MAX_UTF8];
        uint32_t code = 0;
        size_t length = wide_decode(lines->encoding, line.text + at, line.size - at, &code);
        assert(lines->narrow.size + MAX_UTF8 < lines->narrow.capacity);
        output_bytes(&lines->narrow, bytes, utf8_encode(length ? code : 0xFFFD, bytes));
        broken |= !length;
        at += length ? length : lines->unit;
    }
    if (broken) keep_broken(lines, line);
    return (valiant_text){lines->narrow.bytes + start, lines->narrow.size - start};
}

/* ---- Reading ---- */

static valiant_status read_more(Lines *lines) {
    TRY(source_read(lines->source, &lines->text));
    if (!lines->unit) choose_encoding(lines);
    return lines->unit > 1 ? output_reserve(&lines->narrow, lines->text.capacity / 2 * 3 + 16)
                           : VALIANT_OK;
}

static valiant_status refill(Lines *lines) {
    discard(&lines->text, lines->start);
    lines->scanned -= lines->start;
    lines->start = 0;
    Messages *messages = lines->source->messages;
    if (lines->text.size <= VALIANT_MAX_INPUT) return read_more(lines);
    messages->line = lines->count + 1;
    return source_refuse_size(messages, "a line", VALIANT_MAX_INPUT);
}

/* Lets go of the line being read. If it was only too big for the memory, others may follow. */
static void abandon_line(Lines *lines, valiant_status status) {
    bool too_big = status == VALIANT_MEMORY_LIMIT || status == VALIANT_NO_MEMORY;
    if (too_big && lines->text.size > 0 && lines->dropped == 0) {
        lines->source->messages->line = ++lines->count;
        lines->dropped = lines->text.size;
    } else {
        lines->source->ended = true;
    }
    char part[4] = {0}; /* of a code unit, which the next read completes */
    size_t size = lines->unit && !lines->source->ended ? lines->text.size % lines->unit : 0;
    if (size) memcpy(part, lines->text.bytes + lines->text.size - size, size);
    output_free(&lines->text);
    output_bytes(&lines->text, part, size);
    lines->start = lines->scanned = 0;
}

/* ---- Cutting ---- */

static uint32_t code_at(const Lines *lines, size_t at) {
    uint32_t code = (unsigned char)lines->text.bytes[at];
    if (lines->unit > 1)
        (void)wide_decode(lines->encoding, lines->text.bytes + at, lines->unit, &code);
    return code;
}

/* The offset of the next line end, or the size of the text if none has arrived. */
static size_t find_line_end(Lines *lines) {
    size_t size = lines->text.size & ~(lines->unit - 1);
    size_t at = lines->scanned;
    if (lines->after_cr && at < size) {
        lines->after_cr = false;
        if (code_at(lines, at) == '\n') lines->start = at += lines->unit;
    }
    while (at < size && code_at(lines, at) != '\n' && code_at(lines, at) != '\r') at += lines->unit;
    lines->scanned = at;
    return at < size ? at : lines->text.size;
}

static void pass_line_end(Lines *lines, size_t end) {
    bool present = end < lines->text.size;
    lines->after_cr = present && code_at(lines, end) == '\r';
    if (present) lines->scanned = end + lines->unit;
    if (!present && lines->source->ended) lines->scanned = end;
    lines->start = lines->scanned;
}

/* A stream with no line end in a whole input's length is taken to have none. */
static void skip_abandoned(Lines *lines) {
    size_t end = find_line_end(lines);
    lines->dropped = end < lines->text.size ? 0 : lines->dropped + (end - lines->start);
    if (lines->dropped > VALIANT_MAX_INPUT) lines->source->ended = true;
    pass_line_end(lines, end);
}

static bool cut_line(Lines *lines, valiant_text *line) {
    if (!lines->unit || lines->broken.size > 0) return false;
    if (lines->dropped > 0) skip_abandoned(lines);
    size_t end = find_line_end(lines);
    if (end == lines->text.size && (!lines->source->ended || end == lines->start)) return false;

    *line = (valiant_text){lines->text.bytes + lines->start, end - lines->start};
    if (lines->unit > 1) *line = to_utf8(lines, *line);
    pass_line_end(lines, end);
    return true;
}

valiant_status lines_next(Lines *lines, valiant_text *found, size_t most, size_t *found_count) {
    lines->narrow.size = 0;
    output_free(&lines->broken);
    for (*found_count = 0;;) {
        while (*found_count < most && cut_line(lines, &found[*found_count])) ++*found_count;
        lines->count += *found_count;
        if (*found_count > 0 || lines->source->ended) return lines->broken.status;
        valiant_status status = refill(lines);
        if (status == VALIANT_OK) continue;
        abandon_line(lines, status);
        return status;
    }
}

bool lines_ended(const Lines *lines) {
    return lines->source->ended && lines->start == lines->text.size;
}
