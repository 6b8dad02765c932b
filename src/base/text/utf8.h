/* Characters in UTF-8. */
#ifndef VALIANT_BASE_TEXT_UTF8_H
#define VALIANT_BASE_TEXT_UTF8_H

#include "base/context.h"

enum { MAX_CODE_POINT = 0x10FFFF, MAX_UTF8 = 4 };

/* The bytes of the character at the front of `text`, or 0 if none is well formed there; `*code`
 * is then unchanged. */
size_t utf8_decode(const char *text, size_t size, uint32_t *code);
size_t utf8_encode(uint32_t code, char out[MAX_UTF8]);
/* The bytes before the first that is not well formed: `size` if all are. */
size_t utf8_valid_prefix(const char *text, size_t size);

/* C0 and C1 controls, and the characters that reorder or break a terminal's line. */
bool is_control(uint32_t code);

/* The first character of a text, or else its first byte, which is then `stray`. */
typedef struct {
    uint32_t code;
    unsigned size;
    bool stray;
} Utf8Item;

static inline Utf8Item utf8_next(const char *text, size_t size) {
    assert(size > 0);
    uint32_t code = (unsigned char)text[0];
    size_t length = code < 0x80 ? 1 : utf8_decode(text, size, &code);
    return (Utf8Item){code, length ? (unsigned)length : 1, length == 0};
}

/* Whether an item must be escaped on its way to a terminal. */
static inline bool is_unprintable(Utf8Item item) {
    return (item.code < ' ' || item.code > '~') && (item.stray || is_control(item.code));
}

/* How such an item is shown: \n, \r, \t, \x1B for a byte, or \u202E. */
typedef struct {
    char text[12];
} Utf8Escape;

Utf8Escape utf8_escape(Utf8Item item);

/* Terminal columns: 0 for combining marks, 2 for wide characters, else 1. */
unsigned char_width(uint32_t code);
size_t utf8_width(const char *text, size_t size);

#endif
