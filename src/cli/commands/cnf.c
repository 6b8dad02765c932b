#include "cli/commands/commands.h"

static bool discard(void *user, const char *text, size_t size) {
    (void)user, (void)text, (void)size;
    return true;
}

valiant_status command_cnf(Session *session) {
    valiant_cnf_options options = {.size = sizeof options,
                                   .reporter = messages_reporter(&session->messages),
                                   .steps = session->options.steps};
    valiant_writer writer = output_writer(&session->console.out);
    if (session->options.quiet) writer.write = discard;
    return valiant_grammar_write_cnf(session->grammar, &options, writer);
}
