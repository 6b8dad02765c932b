#include "support/fuzz_reader.h"

#include "support/reading.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool is_sound(const Reading *reading) {
    if (reading->status == VALIANT_MEMORY_LIMIT) return true;
    bool has_error = strstr(buffer_string(&reading->messages), ": error: ") != NULL;
    if (reading->status == VALIANT_BAD_GRAMMAR) return has_error;
    /* It has loaded, but the plain notation cannot say what its lexer does. */
    if (reading->status == VALIANT_UNSUPPORTED) return reading->notation == VALIANT_NOTATION_ANTLR;
    return reading->status == VALIANT_OK && reading_reloads(reading);
}

int fuzz_reader(const uint8_t *data, size_t size, valiant_notation notation) {
    valiant_context_options memory = {.size = sizeof memory, .max_memory = (size_t)256 << 20};
    Context *context = NULL;
    if (valiant_context_create(&memory, &context) != VALIANT_OK) abort();
    Reading reading = reading_make(context, (valiant_text){(const char *)data, size},
                                   (valiant_grammar_options){.notation = notation});
    if (!is_sound(&reading)) {
        (void)fprintf(stderr, "%s\n%s%s", valiant_status_text(reading.status),
                      buffer_string(&reading.rules), buffer_string(&reading.messages));
        abort();
    }
    reading_free(&reading);
    valiant_context_free(context);
    return 0;
}
