/* From a file's bytes, as an editor may have saved them, to UTF-8. */
#ifndef VALIANT_BASE_TEXT_ENCODING_H
#define VALIANT_BASE_TEXT_ENCODING_H

#include "base/text/report.h"
#include "base/vector.h"

typedef enum {
    ENCODING_UTF8,
    ENCODING_UTF16_LE,
    ENCODING_UTF16_BE,
    ENCODING_UTF32_LE,
    ENCODING_UTF32_BE,
    ENCODING_WINDOWS_1252
} Encoding;

typedef struct {
    const char *text; /* without the mark; no NUL need follow it */
    size_t size;
    Encoding encoding;
    size_t mark_size; /* the bytes of the byte-order mark, or 0 */
    /* The offsets in `text`, ascending, of the characters that were guessed: those read as
     * Windows-1252, and each U+FFFD that stands for broken UTF-16 or UTF-32. */
    Indices guesses;
    char *copy; /* NULL if `text` points into the bytes that were given */
} Decoded;

/* Reads UTF-8, -16 or -32, with a mark or without. Otherwise each piece between blanks that is not
 * UTF-8 is read as Windows-1252, so a stray byte in a comment does not spoil the rest.
 * `size` is at most VALIANT_MAX_INPUT. The caller frees `decoded` whatever the status. */
Status decode_text(Context *context, const char *bytes, size_t size, Decoded *decoded);

/* Honours a mark and does nothing else: text in UTF-8 may be ill formed. */
Status decode_marked(Context *context, const char *bytes, size_t size, Decoded *decoded);

void decoded_free(Context *context, Decoded *decoded);

/* The encoding that a byte-order mark names, and the bytes after the mark. It decodes nothing. */
Decoded read_byte_order_mark(const char *bytes, size_t size);

/* The bytes of one code unit: 1, 2 or 4. */
size_t encoding_unit(Encoding encoding);
/* For UTF-16 and UTF-32: the bytes of the character at the front, or 0 if it is broken. */
size_t wide_decode(Encoding encoding, const char *bytes, size_t size, uint32_t *code);

const char *encoding_name(Encoding encoding);

/* Warns of guess number `guess`, if there is one. The reporter's text is the decoded one. */
Status report_guess(Reporter *reporter, const Decoded *decoded, size_t guess);

/* Whether the bytes look like UTF-16 or -32 without a mark: which kind if so, else ENCODING_UTF8.
 */
Encoding encoding_without_mark(const char *bytes, size_t size);

/* Follows a text and its bytes side by side. A zeroed cursor stands at the start. */
typedef struct {
    size_t in_text, in_bytes, guesses;
} DecodedCursor;

/* Where `offset` of the text lies in the bytes. One cursor's offsets must not descend. */
size_t decoded_origin(const Decoded *decoded, DecodedCursor *cursor, size_t offset);

#endif
