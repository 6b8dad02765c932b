/* Text on its way out. An Output either drains into a stream or grows in memory, under the budget.
 * Its first failure sticks and later writes do nothing, so callers look at `status` once, or once
 * for each turn of a long loop. */
#ifndef VALIANT_CLI_OUTPUT_H
#define VALIANT_CLI_OUTPUT_H

#include <string.h>

#include "base/text/buffer.h"

typedef struct Output Output;
struct Output {
    char *bytes;
    size_t size, capacity;
    valiant_status status;
    unsigned columns; /* of the terminal that the text is bound for, or 0 */
    bool color;
    valiant_status (*drain)(Output *output); /* takes all of `bytes`; NULL to grow in memory */
    void *owner;                             /* for `drain`, or else the valiant_context */
};

/* An empty Output in memory, to be freed. */
Output output_in_memory(valiant_context *context);
void output_free(Output *output);
/* Makes room in memory for exactly `capacity` bytes, unless it has more. */
valiant_status output_reserve(Output *output, size_t capacity);
/* Makes room in memory for `more` bytes, with some to spare. */
valiant_status output_grow(Output *output, size_t more);
valiant_status output_flush(Output *output);

void output_spill(Output *output, const char *bytes, size_t size);

static inline void output_bytes(Output *output, const char *bytes, size_t size) {
    if (size >= output->capacity - output->size) {
        output_spill(output, bytes, size);
    } else if (size > 0) {
        memcpy(output->bytes + output->size, bytes, size);
        output->size += size;
    }
}

static inline void output_char(Output *output, char byte) { output_bytes(output, &byte, 1); }

static inline void output_string(Output *output, const char *text) {
    output_bytes(output, text, strlen(text));
}

static inline valiant_text text_of(const char *string) {
    return (valiant_text){string, strlen(string)};
}

void output_number(Output *output, uint64_t number);
void output_repeat(Output *output, const char *text, size_t times);
/* For numbers and fixed phrases: a result is cut at 511 bytes. */
void output_format(Output *output, const char *format, ...) PRINTF_LIKE(2, 3);
/* Writes `label`, which ends in a colon, and a number: `,"line":3`. */
void output_field(Output *output, const char *label, uint64_t number);

typedef enum {
    STYLE_PLAIN,
    STYLE_BOLD,
    STYLE_DIM,
    STYLE_RED,
    STYLE_GREEN,
    STYLE_MAGENTA,
    STYLE_CYAN
} Style;

/* Does nothing unless the Output has colour. */
void output_style(Output *output, Style style);
void output_styled(Output *output, Style style, const char *text);

valiant_writer output_writer(Output *output);

#endif
