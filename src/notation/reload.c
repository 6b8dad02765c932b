/* Loading a grammar again with another option, to try advice before it is given. */
#include "notation/grammar.h"

#include <string.h>

static Status keep_string(Arena *arena, const char **text) {
    if (!*text) return VALIANT_OK;
    *text = arena_string(arena, *text, strlen(*text));
    return *text ? VALIANT_OK : memory_failure(arena->context);
}

static Status keep_strings(Arena *arena, const char *const **list, size_t count) {
    if (count == 0) return VALIANT_OK;
    const char **copy = NULL;
    ARENA_NEW(arena, copy, count);
    for (size_t i = 0; i < count; i++) {
        copy[i] = (*list)[i];
        TRY(keep_string(arena, &copy[i]));
    }
    *list = copy;
    return VALIANT_OK;
}

/* Serves the copies that the grammar keeps for its messages. */
static Status read_kept_file(void *user, const char *name, valiant_text *bytes) {
    const SourceFiles *files = user;
    for (size_t i = 0; i < files->count; i++)
        if (strcmp(files->items[i].name, name) == 0)
            *bytes = (valiant_text){files->items[i].text, files->items[i].size};
    return VALIANT_OK;
}

Status grammar_keep_options(Grammar *grammar, const valiant_grammar_options *options) {
    Arena *arena = &grammar->written.arena;
    valiant_grammar_options *kept = &grammar->options;
    *kept = (valiant_grammar_options){.size = sizeof *kept,
                                      .start = options->start,
                                      .epsilon = options->epsilon,
                                      .notation = grammar->written.notation,
                                      .files = {read_kept_file, &grammar->written.further},
                                      .with = options->with,
                                      .with_count = options->with_count,
                                      .rules = options->rules,
                                      .rule_count = options->rule_count,
                                      .no_precedence = options->no_precedence};
    TRY(keep_string(arena, &kept->start));
    TRY(keep_string(arena, &kept->epsilon));
    TRY(keep_strings(arena, &kept->with, kept->with_count));
    return keep_strings(arena, &kept->rules, kept->rule_count);
}

Status grammar_reload(const Grammar *grammar, valiant_tokens tokens, Grammar **other) {
    const Written *written = &grammar->written;
    valiant_grammar_options options = grammar->options;
    options.tokens = tokens;
    Status status = valiant_grammar_load(grammar->context, written->source, written->source_size,
                                         &options, other);
    return status == VALIANT_BAD_GRAMMAR ? VALIANT_OK : status;
}
