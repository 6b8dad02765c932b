#include "cli/output.h"

#include <stdarg.h>
#include <stdio.h>

enum { LEAST_CAPACITY = 128, MOST_DIGITS = 20, MOST_FORMATTED = 512 };

Output output_in_memory(valiant_context *context) { return (Output){.owner = context}; }

static valiant_status resize(Output *output, size_t capacity) {
    void *block = output->bytes;
    TRY(valiant_context_resize(output->owner, &block, capacity));
    output->bytes = block;
    output->capacity = capacity;
    return VALIANT_OK;
}

void output_free(Output *output) {
    if (output->bytes) (void)resize(output, 0);
    output->size = 0;
    output->status = VALIANT_OK;
}

valiant_status output_reserve(Output *output, size_t capacity) {
    return capacity > output->capacity ? resize(output, capacity) : VALIANT_OK;
}

valiant_status output_grow(Output *output, size_t more) {
    if (more <= output->capacity - output->size) return VALIANT_OK;
    if (more > SIZE_MAX / 2 - output->size) return VALIANT_NO_MEMORY;
    size_t spare = output->size > LEAST_CAPACITY ? output->size : LEAST_CAPACITY;
    return resize(output, output->size + (more > spare ? more : spare));
}

valiant_status output_flush(Output *output) {
    if (!output->drain) return output->status;
    if (output->status == VALIANT_OK && output->size > 0) output->status = output->drain(output);
    output->size = 0;
    return output->status;
}

void output_spill(Output *output, const char *bytes, size_t size) {
    if (!output->drain && output->status == VALIANT_OK) output->status = output_grow(output, size);
    while (size > 0 && output->status == VALIANT_OK) {
        size_t room = output->capacity - output->size;
        size_t piece = size < room ? size : room;
        memcpy(output->bytes + output->size, bytes, piece);
        output->size += piece;
        bytes += piece;
        size -= piece;
        if (size > 0) (void)output_flush(output);
    }
}

void output_number(Output *output, uint64_t number) {
    char digits[MOST_DIGITS];
    size_t first = sizeof digits;
    do {
        digits[--first] = (char)('0' + number % 10);
        number /= 10;
    } while (number > 0);
    output_bytes(output, digits + first, sizeof digits - first);
}

void output_repeat(Output *output, const char *text, size_t times) {
    for (size_t i = 0; i < times; i++) output_string(output, text);
}

void output_format(Output *output, const char *format, ...) {
    char text[MOST_FORMATTED];
    va_list arguments;
    va_start(arguments, format);
    int size = vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (size > 0) output_string(output, text);
}

void output_field(Output *output, const char *label, uint64_t number) {
    output_string(output, label);
    output_number(output, number);
}

void output_style(Output *output, Style style) {
    static const char codes[][8] = {
        [STYLE_PLAIN] = "\033[0m",  [STYLE_BOLD] = "\033[1m",     [STYLE_DIM] = "\033[2m",
        [STYLE_RED] = "\033[1;31m", [STYLE_GREEN] = "\033[1;32m", [STYLE_MAGENTA] = "\033[1;35m",
        [STYLE_CYAN] = "\033[1;36m"};
    if (output->color) output_string(output, codes[style]);
}

void output_styled(Output *output, Style style, const char *text) {
    output_style(output, style);
    output_string(output, text);
    output_style(output, STYLE_PLAIN);
}

static bool write_piece(void *user, const char *text, size_t size) {
    Output *output = user;
    output_bytes(output, text, size);
    return output->status == VALIANT_OK;
}

valiant_writer output_writer(Output *output) { return (valiant_writer){write_piece, output}; }
