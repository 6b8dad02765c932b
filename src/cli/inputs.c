#include "cli/inputs.h"

#include "base/platform.h"
#include "cli/line_reader.h"

/* Files are read ahead up to this many bytes, and this share of the memory budget. */
enum { MOST_BYTES_AT_ONCE = 64 << 20, MEMORY_SHARE = 64, MOST_FILES_AT_ONCE = 256 };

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
    if (status == VALIANT_OK) visitor->visit(visitor->user, &(Inputs){&path, &whole, 1, 0, {0}});
    output_free(&text);
    return status;
}

/* Loads files for as long as they are regular, fit in `room` and give no trouble. */
static size_t load_files(Session *session, const char *const *paths, size_t count, size_t room,
                         Output *files) {
    Output unheard = output_in_memory(session->context);
    size_t loaded = 0;
    for (; loaded < count && strcmp(paths[loaded], "-") != 0; loaded++) {
        size_t size = platform_path_size(paths[loaded]);
        if (size == 0 || size > room) break;
        room -= size;
        Messages messages = {.output = &unheard, .name = paths[loaded]};
        files[loaded] = output_in_memory(session->context);
        if (source_load(session, paths[loaded], &messages, "an input", VALIANT_MAX_INPUT,
                        &files[loaded]) == VALIANT_OK)
            continue;
        output_free(&files[loaded]);
        break;
    }
    output_free(&unheard);
    return loaded;
}

/* Visits the first few files together, so that threads can share them out, and gives how many.
 * A file that this stops at is left to visit_file, which tells its trouble in its turn. */
static size_t visit_files(const Visitor *visitor, const char *const *paths, size_t count) {
    Session *session = visitor->session;
    size_t share = valiant_context_max_memory(session->context) / MEMORY_SHARE;
    Output files[MOST_FILES_AT_ONCE];
    valiant_text texts[MOST_FILES_AT_ONCE];
    count = load_files(session, paths, count < MOST_FILES_AT_ONCE ? count : MOST_FILES_AT_ONCE,
                       share < MOST_BYTES_AT_ONCE ? share : MOST_BYTES_AT_ONCE, files);

    for (size_t i = 0; i < count; i++) texts[i] = (valiant_text){files[i].bytes, files[i].size};
    if (count > 0) visitor->visit(visitor->user, &(Inputs){paths, texts, count, 0, {0}});
    for (size_t i = 0; i < count; i++) output_free(&files[i]);
    return count;
}

static void visit_runs(const Visitor *visitor, const char *path, Source *source) {
    Session *session = visitor->session;
    valiant_text texts[MOST_INPUTS_AT_ONCE];
    Lines lines = lines_create(source);
    while (!lines_ended(&lines) && !console_stopped(&session->console)) {
        Inputs inputs = {.paths = &path, .texts = texts, .first_line = lines.count + 1};
        *source->messages = session_messages(session, path);
        valiant_status status = lines_next(&lines, texts, MOST_INPUTS_AT_ONCE, &inputs.count);
        session_settle(session, source->messages, status);
        Inputs last = inputs;
        last.count = 1;
        last.first_line = lines.count;
        last.broken = (valiant_text){lines.broken.bytes, lines.broken.size};
        if (last.broken.size) last.texts += --inputs.count;
        if (inputs.count > 0) visitor->visit(visitor->user, &inputs);
        if (last.broken.size && status == VALIANT_OK) visitor->visit(visitor->user, &last);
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
    bool together = !options->lines && options->input_count > 1 && options->threads != 1;
    for (size_t i = 0; i < options->input_count && !console_stopped(&session->console);) {
        size_t visited =
            together ? visit_files(&visitor, options->inputs + i, options->input_count - i) : 0;
        i += visited;
        if (visited > 0) continue;

        const char *path = options->inputs[i++];
        Messages messages = session_messages(session, path);
        session_settle(session, &messages,
                       options->lines ? visit_lines(&visitor, path, &messages)
                                      : visit_file(&visitor, path, &messages));
    }
}

Messages inputs_messages(Session *session, const Inputs *inputs, size_t index) {
    Messages messages =
        session_messages(session, inputs->paths[inputs->first_line > 0 ? 0 : index]);
    if (inputs->first_line > 0) messages.line = inputs->first_line + index;
    return messages;
}
