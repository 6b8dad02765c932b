#include "support/reading.h"

#include <string.h>

static void keep_message(void *user, const valiant_message *message) {
    static const char *const severities[] = {"error", "warning", "note"};
    buffer_format(user, "%lu:%lu: %s: %s\n", (unsigned long)message->line,
                  (unsigned long)message->column, severities[message->severity], message->text);
}

static bool keep_text(void *user, const char *text, size_t size) {
    buffer_add(user, text, size);
    return true;
}

Reading reading_make(Context *context, valiant_text text, valiant_grammar_options options) {
    Reading reading = {.rules = {.context = context}, .messages = {.context = context}};
    valiant_grammar *grammar = NULL;
    options.size = sizeof options;
    options.for_lint = true;
    options.reporter = (valiant_reporter){keep_message, &reading.messages};
    reading.status = valiant_grammar_load(context, text.text, text.size, &options, &grammar);
    if (grammar) {
        reading.notation = valiant_grammar_notation(grammar);
        reading.status =
            valiant_grammar_write(grammar, (valiant_writer){keep_text, &reading.rules});
    }
    valiant_grammar_free(grammar);
    if (reading.rules.status != VALIANT_OK) reading.status = reading.rules.status;
    if (reading.messages.status != VALIANT_OK) reading.status = reading.messages.status;
    return reading;
}

void reading_free(Reading *reading) {
    buffer_free(&reading->rules);
    buffer_free(&reading->messages);
}

bool reading_reloads(const Reading *reading) {
    valiant_text rules = {buffer_string(&reading->rules), reading->rules.size};
    Reading again = reading_make(reading->rules.context, rules, (valiant_grammar_options){0});
    /* What drew a warning as it was written may draw it again as it is printed. And a group of
     * names is printed as one, however it was written, which draws the warning meant for `(Det)`.
     */
    bool quiet = again.messages.size == 0 ||
                 strstr(buffer_string(&reading->messages), "warning: ") ||
                 strstr(buffer_string(&again.messages), "parentheses round names alone");
    bool same =
        again.status == VALIANT_OK && quiet && strcmp(buffer_string(&again.rules), rules.text) == 0;
    reading_free(&again);
    return same;
}
