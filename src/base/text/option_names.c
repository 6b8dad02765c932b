#include "base/text/option_names.h"

#include <string.h>

typedef struct {
    const char *command, *library;
} Synonym;

/* The first that matches wins. None holds a '%', since formats are reworded. */
static const Synonym synonyms[] = {
    {"--tokens words", "VALIANT_TOKENS_WORDS"},
    {"--tokens chars", "VALIANT_TOKENS_CHARS"},
    {"--tokens bytes", "VALIANT_TOKENS_BYTES"},
    {"--tokens lexemes", "VALIANT_TOKENS_LEXEMES"},
    {"--notation ebnf", "VALIANT_NOTATION_EBNF"},
    {"--epsilon", "options.epsilon ="},
    {"--rule", "options.rules"},
    {"--skip", "options.skips"},
    {"--lines takes each line as an input", "parse each line as an input of its own"},
    {", or an empty line with --lines", ""},
    {"'valiant lint'", "valiant_grammar_lint"},
};

static const Synonym *synonym_at(const char *text) {
    for (size_t i = 0; i < COUNT_OF(synonyms); i++)
        if (strncmp(text, synonyms[i].command, strlen(synonyms[i].command)) == 0)
            return &synonyms[i];
    return NULL;
}

/* Any option without a synonym is the field of its name. Gives the text after it. */
static const char *add_field(Buffer *buffer, const char *name) {
    buffer_add_string(buffer, "options.");
    for (; (*name >= 'a' && *name <= 'z') || *name == '-'; name++)
        buffer_add(buffer, *name == '-' ? "_" : name, 1);
    return name;
}

static bool needs_rewording(const Context *context, const char *text) {
    return !context_for_command(context) && strstr(text, "--");
}

static void add_reworded(Buffer *buffer, const char *text) {
    while (*text) {
        const Synonym *synonym = synonym_at(text);
        if (synonym) {
            buffer_add_string(buffer, synonym->library);
            text += strlen(synonym->command);
        } else if (text[0] == '-' && text[1] == '-' && text[2] >= 'a' && text[2] <= 'z') {
            text = add_field(buffer, text + 2);
        } else {
            buffer_add(buffer, text++, 1);
        }
    }
}

void buffer_add_advice(Buffer *buffer, const char *advice) {
    if (needs_rewording(buffer->context, advice))
        add_reworded(buffer, advice);
    else
        buffer_add_string(buffer, advice);
}

void buffer_format_advice(Buffer *buffer, const char *format, va_list arguments) {
    Buffer reworded = {.context = buffer->context};
    if (needs_rewording(buffer->context, format)) {
        add_reworded(&reworded, format);
        format = buffer_string(&reworded);
    }

    if (reworded.status == VALIANT_OK)
        buffer_format_list(buffer, format, arguments);
    else
        buffer->status = reworded.status;
    buffer_free(&reworded);
}

const char *option_name(const Context *context, const char *option) {
    const Synonym *synonym = synonym_at(option);
    assert(synonym);
    return context_for_command(context) ? option : synonym->library;
}
