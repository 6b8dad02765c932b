/* Text under construction. A failure sticks, so a run of appends needs one check at its end. */
#ifndef VALIANT_BASE_TEXT_BUFFER_H
#define VALIANT_BASE_TEXT_BUFFER_H

#include "base/context.h"

#include <stdarg.h>

#if defined(__GNUC__) && !defined(_WIN32)
#define PRINTF_LIKE(string, first) __attribute__((format(printf, string, first)))
#else
#define PRINTF_LIKE(string, first)
#endif

/* `(Buffer){.context = context}` is empty and ready. */
typedef struct {
    Context *context;
    char *text;
    size_t size, capacity;
    Status status;
} Buffer;

void buffer_add(Buffer *buffer, const char *text, size_t size);
void buffer_add_string(Buffer *buffer, const char *text);
/* A character, as UTF-8. */
void buffer_add_char(Buffer *buffer, uint32_t code);
void buffer_format(Buffer *buffer, const char *format, ...) PRINTF_LIKE(2, 3);
void buffer_format_list(Buffer *buffer, const char *format, va_list arguments) PRINTF_LIKE(2, 0);
/* Text for a terminal: control characters and bytes that are not UTF-8 become escapes. */
void buffer_add_escaped(Buffer *buffer, const char *text, size_t size);

/* The text so far with a NUL after it; never NULL. */
const char *buffer_string(const Buffer *buffer);
/* Hands the text to `writer` and empties the buffer. Gives the buffer's status. */
Status buffer_flush(Buffer *buffer, valiant_writer writer);
void buffer_free(Buffer *buffer);

#endif
