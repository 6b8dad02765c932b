#include "cli/commands/commands.h"
#include "cli/formats/escape.h"
#include "cli/source.h"

static bool write_pair(void *user, const char *from, const char *to) {
    Session *session = user;
    Output *out = &session->console.out;
    if (session->options.quiet) return true;
    if (session->options.json) {
        output_string(out, "{\"from\":");
        output_json(out, text_of(from));
        output_string(out, ",\"to\":");
        output_json(out, text_of(to));
        output_char(out, '}');
    } else {
        output_verbatim(out, text_of(from));
        output_char(out, '\t');
        output_verbatim(out, text_of(to));
    }
    output_char(out, '\n');
    return out->status == VALIANT_OK;
}

valiant_status command_paths(Session *session) {
    TRY(session_create_parser(session, false));
    const char *path = session->options.inputs[0];
    Messages messages = session_messages(session, path);
    Output graph = output_in_memory(session->context);
    valiant_status status =
        source_load(session, path, &messages, "a graph", VALIANT_MAX_INPUT, &graph);
    if (status == VALIANT_OK)
        status = valiant_paths(session->parser, graph.bytes, graph.size,
                               messages_reporter(&messages), write_pair, session);
    output_free(&graph);
    if (status == VALIANT_UNSUPPORTED && !messages.failed) {
        messages_tell(
            &session->messages, VALIANT_ERROR,
            "'paths' refuses a Boolean grammar: its conjuncts could match different paths");
        return status;
    }
    session_settle(session, &messages, status);
    return VALIANT_OK;
}
