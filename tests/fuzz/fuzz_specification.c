/* The input is a grammar whose tokens must be found. What is written of it must load again. */
#include "support/fuzz_reader.h"
#include "support/reading.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool is_sound(Context *context, const Reading *reading) {
    if (reading->status == VALIANT_BAD_GRAMMAR)
        return strstr(buffer_string(&reading->messages), ": error: ") != NULL;
    if (reading->status != VALIANT_OK) return true;

    valiant_text rules = {buffer_string(&reading->rules), reading->rules.size};
    Reading again = reading_make(context, rules, (valiant_grammar_options){0});
    bool sound = again.status != VALIANT_BAD_GRAMMAR;
    if (!sound) (void)fprintf(stderr, "%s%s", rules.text, buffer_string(&again.messages));
    reading_free(&again);
    return sound;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    valiant_context_options memory = {.size = sizeof memory, .max_memory = (size_t)256 << 20};
    Context *context = NULL;
    if (valiant_context_create(&memory, &context) != VALIANT_OK) abort();

    Reading reading = reading_make(context, (valiant_text){(const char *)data, size},
                                   (valiant_grammar_options){.tokens = VALIANT_TOKENS_LEXEMES});
    if (!is_sound(context, &reading)) abort();
    reading_free(&reading);
    valiant_context_free(context);
    return 0;
}
