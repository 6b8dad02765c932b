#include "cli/grammar_files.h"

#include "cli/source.h"

typedef struct {
    Session *session;
    Messages *messages;
    Output latest; /* the bytes of the file that was asked for last */
} FurtherFiles;

static valiant_status read_further(void *user, const char *name, valiant_text *bytes) {
    FurtherFiles *files = user;
    Messages messages = session_messages(files->session, name);
    output_free(&files->latest);
    files->latest = output_in_memory(files->session->context);

    /* The library says why a missing file was wanted, so that failure is left to it. */
    valiant_status status = source_load_if_present(files->session, name, &messages, "a grammar",
                                                   VALIANT_MAX_GRAMMAR, &files->latest);
    files->messages->failed |= messages.failed;
    if (status == VALIANT_BAD_ARGUMENT) return VALIANT_BAD_GRAMMAR;
    *bytes = (valiant_text){files->latest.bytes, files->latest.size};
    return status;
}

static valiant_grammar_options reading_options(const Options *options, const char *path) {
    return (valiant_grammar_options){.size = sizeof(valiant_grammar_options),
                                     .file_name = path,
                                     .start = options->start,
                                     .epsilon = options->epsilon,
                                     .with = options->with.items,
                                     .with_count = options->with.count,
                                     .skips = options->skips.items,
                                     .skip_count = options->skips.count,
                                     .rules = options->given_rules.items,
                                     .rule_count = options->given_rules.count,
                                     .notation = options->notation,
                                     .tokens = options->tokens,
                                     .for_lint = options->command == COMMAND_LINT,
                                     .no_precedence = options->no_precedence};
}

valiant_status grammar_files_load(Session *session, const char *path, Messages *messages,
                                  valiant_grammar **grammar) {
    valiant_grammar_options options = reading_options(&session->options, path);
    FurtherFiles further = {session, messages, output_in_memory(session->context)};
    options.reporter = messages_reporter(messages);
    options.files = (valiant_files){read_further, &further};

    Output text = output_in_memory(session->context);
    valiant_status status =
        source_load(session, path, messages, "a grammar", VALIANT_MAX_GRAMMAR, &text);
    if (status == VALIANT_OK)
        status = valiant_grammar_load(session->context, text.bytes, text.size, &options, grammar);
    output_free(&text);
    output_free(&further.latest);
    return status;
}
