/* Characters in UTF-8. */
#ifndef VALIANT_BASE_TEXT_UTF8_H
#define VALIANT_BASE_TEXT_UTF8_H

#include "base/context.h"

enum { MAX_CODE_POINT = 0x10FFFF, MAX_UTF8 = 4 };

/* The bytes of the character at the front of `text`, or 0 if none is well formed there. */
size_t utf8_decode(const char *text, size_t size, uint32_t *code);
size_t utf8_encode(uint32_t code, char out[MAX_UTF8]);
/* The bytes before the first that is not well formed: `size` if all are. */
size_t utf8_valid_prefix(const char *text, size_t size);

/* C0 and C1 controls, and the characters that reorder or break a terminal's line. */
bool is_control(uint32_t code);
/* Terminal columns: 0 for combining marks, 2 for wide characters, else 1. */
unsigned char_width(uint32_t code);
size_t utf8_width(const char *text, size_t size);

#endif
