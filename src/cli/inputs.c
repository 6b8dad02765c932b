#include "cli/inputs.h"

#include "cli/line_reader.h"

typedef struct {
    Session *session;
    void (*visit)(void *user, const Inputs *inputs);
    void *user;
} Visitor;

static valiant_status visit_file(const Visitor *visitor, const char *path, Messages *messages) {
    Output text = output_in_memory(visitor->session->context);
    valiant_status status =
        source_load(visitor->session, path, messages, "an input", VALIANT_MAX_INPUT, &text);
    valiant_text whole = {text.bytes, text.size};
    if (status == VALIANT_OK) visitor->visit(visitor->user, &(Inputs){path, &whole, 1, 0});
    output_free(&text);
    return status;
}

static void visit_runs(const Visitor *visitor, const char *path, Source *source) {
    Session *session = visitor->session;
    valiant_text texts[MOST_INPUTS_AT_ONCE];
    Lines lines = lines_create(source);
    while (!lines_ended(&lines) && !console_stopped(&session->console)) {
        Inputs inputs = {.path = path, .texts = texts, .first_line = lines.count + 1};
        *source->messages = session_messages(session, path);
        valiant_status status = lines_next(&lines, texts, MOST_INPUTS_AT_ONCE, &inputs.count);
        session_settle(session, source->messages, status);
        if (inputs.count > 0) visitor->visit(visitor->user, &inputs);
    }
    lines_free(&lines);
}

static valiant_status visit_lines(const Visitor *visitor, const char *path, Messages *messages) {
    Source source;
    valiant_status status = source_open(&source, visitor->session, path, messages);
    if (status == VALIANT_OK) visit_runs(visitor, path, &source);
    source_close(&source);
    return status;
}

void inputs_visit(Session *session, void (*visit)(void *user, const Inputs *inputs), void *user) {
    const Options *options = &session->options;
    Visitor visitor = {session, visit, user};
    for (size_t i = 0; i < options->input_count && !console_stopped(&session->console); i++) {
        const char *path = options->inputs[i];
        Messages messages = session_messages(session, path);
        session_settle(session, &messages,
                       options->lines ? visit_lines(&visitor, path, &messages)
                                      : visit_file(&visitor, path, &messages));
    }
}

Messages inputs_messages(Session *session, const Inputs *inputs, size_t index) {
    Messages messages = session_messages(session, inputs->path);
    if (inputs->first_line > 0) messages.line = inputs->first_line + index;
    return messages;
}
