#include "base/text/buffer.h"

#include "base/text/utf8.h"
#include "base/vector.h"

#include <stdio.h>
#include <string.h>

/* Room for `size` more bytes and a NUL. */
static bool make_room(Buffer *buffer, size_t size) {
    if (buffer->status != VALIANT_OK) return false;
    size_t wanted = buffer->size + size + 1;
    if (wanted > buffer->capacity)
        buffer->text = vector_grow(buffer->context, buffer->text, &buffer->capacity,
                                   wanted < 128 ? 128 : wanted, 1);
    if (wanted > buffer->capacity) buffer->status = memory_failure(buffer->context);
    return wanted <= buffer->capacity;
}

void buffer_add(Buffer *buffer, const char *text, size_t size) {
    if (!make_room(buffer, size)) return;
    if (size) memcpy(buffer->text + buffer->size, text, size);
    buffer->size += size;
    buffer->text[buffer->size] = '\0';
}

void buffer_add_string(Buffer *buffer, const char *text) { buffer_add(buffer, text, strlen(text)); }

void buffer_add_char(Buffer *buffer, uint32_t code) {
    char bytes[MAX_UTF8];
    buffer_add(buffer, bytes, utf8_encode(code, bytes));
}

void buffer_format_list(Buffer *buffer, const char *format, va_list arguments) {
    va_list again;
    va_copy(again, arguments);
    int size = vsnprintf(NULL, 0, format, again);
    va_end(again);
    if (size < 0 && buffer->status == VALIANT_OK) buffer->status = VALIANT_TOO_LARGE;
    if (!make_room(buffer, (size_t)size)) return;
    buffer->size +=
        (size_t)vsnprintf(buffer->text + buffer->size, (size_t)size + 1, format, arguments);
}

void buffer_format(Buffer *buffer, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    buffer_format_list(buffer, format, arguments);
    va_end(arguments);
}

void buffer_add_escaped(Buffer *buffer, const char *text, size_t size) {
    for (size_t at = 0; at < size;) {
        Utf8Item item = utf8_next(text + at, size - at);
        if (is_unprintable(item)) {
            Utf8Escape escape = utf8_escape(item);
            buffer_add_string(buffer, escape.text);
        } else {
            buffer_add(buffer, text + at, item.size);
        }
        at += item.size;
    }
}

const char *buffer_string(const Buffer *buffer) { return buffer->size ? buffer->text : ""; }

Status buffer_flush(Buffer *buffer, valiant_writer writer) {
    if (buffer->status == VALIANT_OK && buffer->size &&
        !writer.write(writer.user, buffer->text, buffer->size))
        buffer->status = VALIANT_CANCELLED;
    buffer->size = 0;
    return buffer->status;
}

void buffer_free(Buffer *buffer) {
    memory_free(buffer->context, buffer->text);
    *buffer = (Buffer){.context = buffer->context};
}
