#include "base/text/encoding.h"

#include "base/text/buffer.h"
#include "base/text/utf8.h"

#include <string.h>

enum { REPLACEMENT = 0xFFFD, SAMPLE_BYTES = 4096 };

/* Bytes 0x80 to 0x9F. The five that Windows-1252 leaves out stand for themselves, as others do. */
static const uint16_t WINDOWS_1252[32] = {
    0x20AC, 0x0081, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
    0x2039, 0x0152, 0x008D, 0x017D, 0x008F, 0x0090, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
    0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x009D, 0x017E, 0x0178};

typedef struct {
    Decoded *decoded;
    Buffer out;
    size_t steps;
} Transcoder;

size_t encoding_unit(Encoding encoding) {
    if (encoding == ENCODING_UTF32_LE || encoding == ENCODING_UTF32_BE) return 4;
    return encoding == ENCODING_UTF16_LE || encoding == ENCODING_UTF16_BE ? 2 : 1;
}

static bool is_wide(Encoding encoding) { return encoding_unit(encoding) > 1; }

static Status add_guess(Transcoder *coder, uint32_t code) {
    VECTOR_PUSH(coder->out.context, &coder->decoded->guesses, (uint32_t)coder->out.size);
    buffer_add_char(&coder->out, code);
    return coder->out.status;
}

static uint32_t unit_at(Encoding encoding, const char *bytes) {
    bool big = encoding == ENCODING_UTF16_BE || encoding == ENCODING_UTF32_BE;
    size_t size = encoding_unit(encoding);
    uint32_t unit = 0;
    for (size_t i = 0; i < size; i++)
        unit = unit << 8 | (unsigned char)bytes[big ? i : size - 1 - i];
    return unit;
}

size_t wide_decode(Encoding encoding, const char *bytes, size_t size, uint32_t *code) {
    assert(is_wide(encoding));
    size_t unit = encoding_unit(encoding);
    if (size < unit) return 0;
    *code = unit_at(encoding, bytes);
    if (*code < 0xD800 || *code > 0xDFFF) return *code <= MAX_CODE_POINT ? unit : 0;

    if (unit == 4 || *code > 0xDBFF || size < 4) return 0;
    uint32_t low = unit_at(encoding, bytes + 2);
    if (low < 0xDC00 || low > 0xDFFF) return 0;
    *code = 0x10000 + ((*code - 0xD800) << 10) + (low - 0xDC00);
    return 4;
}

static Status from_wide(Transcoder *coder) {
    for (size_t at = 0; at < coder->decoded->size;) {
        uint32_t code = 0;
        size_t length = wide_decode(coder->decoded->encoding, coder->decoded->text + at,
                                    coder->decoded->size - at, &code);
        if (length)
            buffer_add_char(&coder->out, code);
        else
            TRY(add_guess(coder, REPLACEMENT));
        at += length ? length : encoding_unit(coder->decoded->encoding);
        TRY(context_tick(coder->out.context, "decoding", &coder->steps));
    }
    return coder->out.status;
}

static Status add_windows_piece(Transcoder *coder, const char *piece, size_t size) {
    for (size_t i = 0; i < size; i++) {
        uint32_t byte = (unsigned char)piece[i];
        if (byte < 0x80)
            buffer_add(&coder->out, piece + i, 1);
        else
            TRY(add_guess(coder, byte < 0xA0 ? WINDOWS_1252[byte - 0x80] : byte));
        TRY(context_tick(coder->out.context, "decoding", &coder->steps));
    }
    return VALIANT_OK;
}

static Status from_windows_1252(Transcoder *coder) {
    const char *text = coder->decoded->text;
    size_t size = coder->decoded->size;
    for (size_t at = 0;;) {
        size_t start = at + utf8_valid_prefix(text + at, size - at);
        size_t end = start;
        while (end < size && start > at && (unsigned char)text[start - 1] > ' ') start--;
        while (end < size && (unsigned char)text[end] > ' ') end++;
        buffer_add(&coder->out, text + at, start - at);
        if (start == size) return coder->out.status;
        TRY(add_windows_piece(coder, text + start, end - start));
        at = end;
    }
}

static Status transcode(Context *context, Decoded *decoded) {
    Transcoder coder = {.decoded = decoded, .out = {.context = context}};
    Status status = is_wide(decoded->encoding) ? from_wide(&coder) : from_windows_1252(&coder);
    decoded->copy = coder.out.text;
    decoded->text = coder.out.text ? coder.out.text : "";
    decoded->size = coder.out.size;
    return status;
}

Decoded read_byte_order_mark(const char *bytes, size_t size) {
    /* UTF-32 comes first, since its little-endian mark starts with that of UTF-16. */
    static const Encoding wide[] = {ENCODING_UTF32_LE, ENCODING_UTF32_BE, ENCODING_UTF16_LE,
                                    ENCODING_UTF16_BE};
    Decoded decoded = {.encoding = ENCODING_UTF8};
    if (size >= 3 && memcmp(bytes, "\xEF\xBB\xBF", 3) == 0) decoded.mark_size = 3;
    for (size_t i = 0; i < COUNT_OF(wide) && !decoded.mark_size; i++)
        if (size >= encoding_unit(wide[i]) && unit_at(wide[i], bytes) == 0xFEFF)
            decoded = (Decoded){.encoding = wide[i], .mark_size = encoding_unit(wide[i])};
    decoded.text = size ? bytes + decoded.mark_size : "";
    decoded.size = size - decoded.mark_size;
    return decoded;
}

/* The higher planes are left out: "a\n" in UTF-16 reads as a character of plane 10. */
static bool is_all_utf32(Encoding encoding, const char *bytes, size_t size) {
    uint32_t code = 0;
    for (size_t at = 0; at < size; at += 4)
        if (!wide_decode(encoding, bytes + at, size - at, &code) || code == 0 || code > 0x3FFFF)
            return false;
    return true;
}

/* ASCII in UTF-16 has a zero in every other byte, and most text has some ASCII. */
Encoding encoding_without_mark(const char *bytes, size_t size) {
    size_t sample = size < SAMPLE_BYTES ? size : SAMPLE_BYTES;
    if (size == 0 || size % 2 != 0 || !memchr(bytes, 0, sample)) return ENCODING_UTF8;
    if (is_all_utf32(ENCODING_UTF32_LE, bytes, sample)) return ENCODING_UTF32_LE;
    if (is_all_utf32(ENCODING_UTF32_BE, bytes, sample)) return ENCODING_UTF32_BE;

    size_t zeros[2] = {0, 0};
    for (size_t i = 0; i < sample; i++) zeros[i % 2] += bytes[i] == 0;
    size_t more = zeros[1] > zeros[0];
    if (zeros[more] == 1 && size > 2) return ENCODING_UTF8; /* a stray NUL */
    if (zeros[more] * 8 < sample || zeros[more] <= 4 * zeros[1 - more]) return ENCODING_UTF8;
    return more ? ENCODING_UTF16_LE : ENCODING_UTF16_BE;
}

Status decode_marked(Context *context, const char *bytes, size_t size, Decoded *decoded) {
    *decoded = read_byte_order_mark(bytes, size);
    return is_wide(decoded->encoding) ? transcode(context, decoded) : VALIANT_OK;
}

Status decode_text(Context *context, const char *bytes, size_t size, Decoded *decoded) {
    *decoded = read_byte_order_mark(bytes, size);
    if (!decoded->mark_size) decoded->encoding = encoding_without_mark(bytes, size);
    if (decoded->encoding == ENCODING_UTF8) {
        if (utf8_valid_prefix(decoded->text, decoded->size) == decoded->size) return VALIANT_OK;
        decoded->encoding = ENCODING_WINDOWS_1252;
    }
    return transcode(context, decoded);
}

void decoded_free(Context *context, Decoded *decoded) {
    if (decoded->copy) memory_free(context, decoded->copy);
    if (decoded->guesses.items) VECTOR_FREE(context, &decoded->guesses);
    *decoded = (Decoded){.text = ""};
}

const char *encoding_name(Encoding encoding) {
    if (encoding == ENCODING_UTF8) return "UTF-8";
    if (encoding_unit(encoding) == 4) return "UTF-32";
    return is_wide(encoding) ? "UTF-16" : "Windows-1252";
}

Status report_guess(Reporter *reporter, const Decoded *decoded, size_t guess) {
    if (guess >= decoded->guesses.count) return VALIANT_OK;
    return report(reporter, VALIANT_WARNING, decoded->guesses.items[guess],
                  is_wide(decoded->encoding) ? "this is not valid %s, so it was read as U+FFFD"
                                             : "this is not UTF-8, so it was read as %s",
                  encoding_name(decoded->encoding));
}

size_t decoded_origin(const Decoded *decoded, DecodedCursor *cursor, size_t offset) {
    if (!decoded->copy) return decoded->mark_size + offset;
    const Indices *guesses = &decoded->guesses;
    while (cursor->in_text < offset) {
        uint32_t code = 0;
        size_t length =
            utf8_decode(decoded->text + cursor->in_text, decoded->size - cursor->in_text, &code);
        bool guessed =
            cursor->guesses < guesses->count && guesses->items[cursor->guesses] == cursor->in_text;
        if (is_wide(decoded->encoding))
            cursor->in_bytes += code > 0xFFFF ? 4 : encoding_unit(decoded->encoding);
        else
            cursor->in_bytes += guessed ? 1 : length;
        cursor->guesses += guessed;
        cursor->in_text += length;
    }
    return decoded->mark_size + cursor->in_bytes;
}
