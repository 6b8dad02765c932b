#include "cli/session.h"

#include <stdio.h>

#include "cli/stats.h"

Messages session_messages(Session *session, const char *path) {
    return (Messages){.output = &session->console.err,
                      .annotator = session->annotator.format ? &session->annotator : NULL,
                      .name = strcmp(path, "-") == 0 ? "<stdin>" : path,
                      .quiet = session->options.quiet};
}

void session_raise(Session *session, ExitStatus status) {
    if (status > session->exit_status) session->exit_status = status;
}

static void tell_timeout(Session *session, Messages *messages) {
    if (session->timeout_told) return;
    session->timeout_told = true;
    char seconds[32];
    (void)snprintf(seconds, sizeof seconds, "%g", session->options.timeout);
    messages_tell(messages, VALIANT_ERROR, "out of time: --timeout is @ s", seconds);
}

static void tell_budget(const Session *session, Messages *messages) {
    size_t budget = session->options.max_memory;
    SizeText size = size_text(budget > 0 ? budget : valiant_context_max_memory(session->context));
    messages_tell(messages, VALIANT_ERROR, "out of memory: --max-memory is @@", size.text,
                  budget > 0 ? "" : " by default");
}

void session_settle(Session *session, Messages *messages, valiant_status status) {
    if (status == VALIANT_OK) return;
    session_raise(session, EXIT_TROUBLE);
    if (session->console.write_failed) return; /* told once, on the way out */
    if (session->console.timed_out) {
        tell_timeout(session, messages);
    } else if (status == VALIANT_MEMORY_LIMIT) {
        tell_budget(session, messages);
    } else if (status == VALIANT_NO_MEMORY) {
        messages_tell(messages, VALIANT_ERROR, "out of memory: the system would give no more");
    } else if (status == VALIANT_TOO_LARGE && !messages->failed &&
               valiant_context_limit(session->context)) {
        messages_tell(messages, VALIANT_ERROR, "too large: @",
                      valiant_context_limit(session->context));
    } else if (!messages->failed) {
        messages_tell(messages, VALIANT_ERROR, "@", valiant_status_text(status));
    }
}

valiant_status session_create_parser(Session *session, bool keep_chart) {
    const Options *options = &session->options;
    valiant_parser_options wanted = {.size = sizeof wanted,
                                     .threads = options->threads,
                                     .kernel = options->kernel,
                                     .exact = options->exact,
                                     .keep_chart = keep_chart};
    valiant_status status = valiant_parser_create(session->grammar, &wanted, &session->parser);
    if (status == VALIANT_UNSUPPORTED && options->kernel != VALIANT_KERNEL_BEST) {
        session->messages = (Messages){.output = &session->console.err, .name = "valiant"};
        messages_tell(&session->messages, VALIANT_ERROR,
                      "that --kernel does not run here; 'portable' runs anywhere");
    }
    return status;
}
