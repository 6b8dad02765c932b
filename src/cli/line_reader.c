#include "cli/line_reader.h"

enum { SAMPLE_PAIRS = 2048 };

Lines lines_create(Source *source) {
    const Session *session = source->session;
    valiant_tokens tokens = valiant_grammar_tokens(session->grammar);
    bool decodes = tokens == VALIANT_TOKENS_WORDS ||
                   (tokens != VALIANT_TOKENS_BYTES && !session->options.exact);
    return (Lines){.source = source,
                   .text = output_in_memory(session->context),
                   .wide = output_in_memory(session->context),
                   .form = decodes ? FORM_UNKNOWN : FORM_BYTES,
                   .may_have_mark = decodes};
}

void lines_free(Lines *lines) {
    output_free(&lines->text);
    output_free(&lines->wide);
}

static void discard(Output *text, size_t size) {
    text->size -= size;
    if (size > 0) memmove(text->bytes, text->bytes + size, text->size);
}

/* ---- UTF-16 ---- */

/* A lone surrogate is written too. That is not UTF-8, so the library will say that it is bad. */
static void write_utf8(Output *text, uint32_t code) {
    static const unsigned char lead[] = {0x00, 0xC0, 0xE0, 0xF0};
    unsigned tail = 0U + (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    output_char(text, (char)(lead[tail] | code >> 6 * tail));
    while (tail-- > 0) output_char(text, (char)(0x80 | (code >> 6 * tail & 0x3F)));
}

static uint32_t unit_at(const Lines *lines, size_t at) {
    const unsigned char *pair = (const unsigned char *)lines->wide.bytes + at;
    bool big = lines->form == FORM_UTF16_BE;
    return (uint32_t)pair[!big] << 8 | pair[big];
}

static valiant_status narrow(Lines *lines) {
    size_t size = lines->wide.size;
    size_t at = 0;
    TRY(output_grow(&lines->text, 2 * size));
    for (; at + 2 <= size; at += 2) {
        uint32_t code = unit_at(lines, at);
        bool is_high = code >> 10 == 0xD800 >> 10;
        if (is_high && at + 4 > size && !lines->source->ended) break;
        if (is_high && at + 4 <= size && unit_at(lines, at + 2) >> 10 == 0xDC00 >> 10) {
            at += 2;
            code = 0x10000 + ((code & 0x3FF) << 10 | (unit_at(lines, at) & 0x3FF));
        }
        write_utf8(&lines->text, code);
    }
    if (lines->source->ended && at < size) {
        write_utf8(&lines->text, 0xD800);
        at = size;
    }
    discard(&lines->wide, at);
    return VALIANT_OK;
}

/* Words may be in UTF-16 without a mark. Their spaces and line ends then give it away, by many
 * zero bytes on one side of the pairs. Until the sample is `whole`, the side may be in doubt. */
static TextForm unmarked_form(const Output *text, bool whole) {
    size_t even = 0;
    size_t odd = 0;
    size_t pairs = text->size / 2 < SAMPLE_PAIRS ? text->size / 2 : SAMPLE_PAIRS;
    for (size_t i = 0; i < pairs; i++) {
        even += text->bytes[2 * i] == 0;
        odd += text->bytes[2 * i + 1] == 0;
    }
    if (4 * even >= pairs && even > 4 * odd) return FORM_UTF16_BE;
    if (4 * odd >= pairs && odd > 4 * even) return FORM_UTF16_LE;
    return whole || 4 * (even + odd) < pairs ? FORM_BYTES : FORM_UNKNOWN;
}

static TextForm form_of(const Lines *lines) {
    const unsigned char *head = (const unsigned char *)lines->text.bytes;
    if (lines->text.size < 2) {
        bool is_line = lines->text.size == 0 || head[0] == '\n' || head[0] == '\r';
        return is_line || lines->source->ended ? FORM_BYTES : FORM_UNKNOWN;
    }
    if (head[0] == 0xFF && head[1] == 0xFE) return FORM_UTF16_LE;
    if (head[0] == 0xFE && head[1] == 0xFF) return FORM_UTF16_BE;
    bool words = valiant_grammar_tokens(lines->source->session->grammar) == VALIANT_TOKENS_WORDS;
    if (!words) return FORM_BYTES;
    /* A pipe may hand over a few bytes at a time, and no answer is due before a line ends. */
    size_t size = lines->text.size;
    bool whole = lines->source->ended || size / 2 >= SAMPLE_PAIRS;
    bool has_line = memchr(head, '\n', size) || memchr(head, '\r', size);
    return whole || has_line ? unmarked_form(&lines->text, whole) : FORM_UNKNOWN;
}

/* ---- Reading ---- */

static valiant_status read_more(Lines *lines) {
    if (lines->form == FORM_UTF16_LE || lines->form == FORM_UTF16_BE) {
        TRY(source_read(lines->source, &lines->wide));
        return narrow(lines);
    }
    TRY(source_read(lines->source, &lines->text));
    if (lines->form == FORM_UNKNOWN) lines->form = form_of(lines);
    if (lines->form == FORM_UNKNOWN || lines->form == FORM_BYTES) return VALIANT_OK;
    Output empty = lines->wide;
    lines->wide = lines->text;
    lines->text = empty;
    return narrow(lines);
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
    output_free(&lines->text);
    lines->start = lines->scanned = 0;
}

/* ---- Cutting ---- */

static size_t find_line_end(Lines *lines) {
    const char *text = lines->text.bytes;
    size_t size = lines->text.size;
    size_t at = lines->scanned;
    if (lines->after_cr && at < size) {
        lines->after_cr = false;
        if (text[at] == '\n') lines->start = ++at;
    }
    while (at < size && text[at] != '\n' && text[at] != '\r') at++;
    lines->scanned = at;
    return at;
}

static valiant_text without_mark(Lines *lines, valiant_text line) {
    bool marked = lines->may_have_mark && line.size >= 3 && !memcmp(line.text, "\xEF\xBB\xBF", 3);
    lines->may_have_mark = false;
    return marked ? (valiant_text){line.text + 3, line.size - 3} : line;
}

static void pass_line_end(Lines *lines, size_t end) {
    bool present = end < lines->text.size;
    lines->after_cr = present && lines->text.bytes[end] == '\r';
    lines->start = lines->scanned = end + present;
}

/* A stream with no line end in a whole input's length is taken to have none. */
static void skip_abandoned(Lines *lines) {
    size_t end = find_line_end(lines);
    lines->dropped = end < lines->text.size ? 0 : lines->dropped + (end - lines->start);
    if (lines->dropped > VALIANT_MAX_INPUT) lines->source->ended = true;
    pass_line_end(lines, end);
}

static bool cut_line(Lines *lines, valiant_text *line) {
    if (lines->form == FORM_UNKNOWN) return false;
    if (lines->dropped > 0) skip_abandoned(lines);
    size_t end = find_line_end(lines);
    bool unended = end == lines->text.size;
    if (unended && (!lines->source->ended || end == lines->start)) return false;
    *line =
        without_mark(lines, (valiant_text){lines->text.bytes + lines->start, end - lines->start});
    pass_line_end(lines, end);
    return !unended || line->size > 0;
}

valiant_status lines_next(Lines *lines, valiant_text *found, size_t most, size_t *found_count) {
    for (*found_count = 0;;) {
        while (*found_count < most && cut_line(lines, &found[*found_count])) ++*found_count;
        lines->count += *found_count;
        if (*found_count > 0 || lines->source->ended) return VALIANT_OK;
        valiant_status status = refill(lines);
        if (status == VALIANT_OK) continue;
        abandon_line(lines, status);
        return status;
    }
}

bool lines_ended(const Lines *lines) {
    return lines->source->ended && lines->start == lines->text.size;
}
