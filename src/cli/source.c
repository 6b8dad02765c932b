#include "cli/source.h"

#include <errno.h>

#include "base/platform.h"
#include "cli/stats.h"

/* One read is kept short enough for the deadline to be noticed. */
enum { FIRST_READ = 1 << 16, LONGEST_READ = 1 << 25 };
static const double LONGEST_WAIT = 3600;

static valiant_status tell_errno(Source *source, const char *verb) {
    const char *cause = strerror(errno);
    if (console_time_left(&source->session->console) <= 0) return VALIANT_CANCELLED;
    messages_tell(source->messages, VALIANT_ERROR, "cannot @: @", verb, cause);
    return VALIANT_BAD_ARGUMENT;
}

static bool is_absent(int error) {
#ifdef ENOENT
    if (error == ENOENT) return true;
#endif
    return error == 0;
}

static valiant_status open_stream(Source *source, Session *session, const char *path,
                                  Messages *messages, bool may_be_absent) {
    *source = (Source){.session = session, .messages = messages};
    source->stream = strcmp(path, "-") == 0 ? stdin : fopen(path, "rb");
    if (!source->stream)
        return may_be_absent && is_absent(errno) ? VALIANT_OK : tell_errno(source, "open");
    source->file_size = platform_file_size(source->stream);
    if (source->file_size == 0 && session->console.err.columns > 0 &&
        platform_terminal_columns(source->stream) > 0)
        messages_tell(messages, VALIANT_NOTE, "reading what you type; Ctrl-D ends it");
    return VALIANT_OK;
}

valiant_status source_open(Source *source, Session *session, const char *path, Messages *messages) {
    return open_stream(source, session, path, messages, false);
}

void source_close(Source *source) {
    if (source->stream && source->stream != stdin) (void)fclose(source->stream);
}

static valiant_status await(const Source *source) {
    Console *console = &source->session->console;
    TRY(output_flush(&console->out));
    if (source->file_size == 0) console_clear_progress(console);
    for (;;) {
        double left = console_time_left(console);
        if (left <= 0) return VALIANT_CANCELLED;
        if (console->timeout <= 0 || source->file_size > 0 ||
            platform_wait_for_input(source->stream, left < LONGEST_WAIT ? left : LONGEST_WAIT))
            return VALIANT_OK;
    }
}

valiant_status source_read(Source *source, Output *text) {
    TRY(await(source));
    if (text->size == text->capacity) TRY(output_grow(text, FIRST_READ));
    size_t room = text->capacity - text->size;
    size_t got = 0;
    if (!platform_read(source->stream, text->bytes + text->size,
                       room < LONGEST_READ ? room : LONGEST_READ, &got))
        return tell_errno(source, "read");
    if (source->file_size == 0) console_restart_progress(&source->session->console);
    text->size += got;
    source->ended = got == 0;
    return VALIANT_OK;
}

valiant_status source_refuse_size(Messages *messages, const char *kind, size_t limit) {
    SizeText size = size_text(limit);
    messages_tell(messages, VALIANT_ERROR, "too large: the limit for @ is @", kind, size.text);
    return VALIANT_TOO_LARGE;
}

/* The byte beyond the known size, or beyond the limit, is room for the read that finds the end. */
static valiant_status read_whole(Source *source, const char *kind, size_t limit, Output *text) {
    if (source->file_size > limit) return source_refuse_size(source->messages, kind, limit);
    if (source->file_size > 0) TRY(output_reserve(text, source->file_size + 1));
    while (!source->ended) {
        if (text->size == text->capacity && text->size >= limit / 2)
            TRY(output_reserve(text, limit + 1));
        TRY(source_read(source, text));
        if (text->size > limit) return source_refuse_size(source->messages, kind, limit);
    }
    return VALIANT_OK;
}

valiant_status source_load(Session *session, const char *path, Messages *messages, const char *kind,
                           size_t limit, Output *text) {
    Source source;
    valiant_status status = source_open(&source, session, path, messages);
    if (status == VALIANT_OK) status = read_whole(&source, kind, limit, text);
    source_close(&source);
    return status;
}

valiant_status source_load_if_present(Session *session, const char *path, Messages *messages,
                                      const char *kind, size_t limit, Output *text) {
    Source source;
    valiant_status status = open_stream(&source, session, path, messages, true);
    if (status == VALIANT_OK && source.stream) status = read_whole(&source, kind, limit, text);
    source_close(&source);
    return status;
}
