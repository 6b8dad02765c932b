#include "cli/messages.h"

#include <stdarg.h>

#include "cli/formats/escape.h"

enum { GUTTER = 5, LONGEST_TOLD = 4096 };

static bool admit(Messages *messages, valiant_severity severity) {
    if (severity != VALIANT_NOTE) messages->in_error = severity == VALIANT_ERROR;
    if (severity == VALIANT_ERROR) messages->failed = true;
    return !messages->quiet || messages->in_error;
}

static void write_head(const Messages *messages, const char *file, valiant_severity severity,
                       size_t line, size_t column) {
    Output *output = messages->output;
    output_style(output, STYLE_BOLD);
    output_escaped(output, text_of(file ? file : messages->name));
    if (line > 0) output_field(output, ":", line);
    if (column > 0) output_field(output, ":", column);
    output_string(output, ": ");
    switch (severity) {
    case VALIANT_ERROR: output_styled(output, STYLE_RED, "error: "); break;
    case VALIANT_WARNING: output_styled(output, STYLE_MAGENTA, "warning: "); break;
    case VALIANT_NOTE: output_styled(output, STYLE_CYAN, "note: "); break;
    }
}

static void write_excerpt(Output *output, size_t line, const valiant_message *message) {
    size_t digits = 1;
    for (size_t rest = line; rest >= 10; rest /= 10) digits++;
    size_t gutter = digits > GUTTER ? digits : GUTTER;
    output_repeat(output, " ", gutter - digits);
    output_number(output, line);
    output_string(output, *message->excerpt ? " | " : " |");
    output_string(output, message->excerpt);
    output_char(output, '\n');
    output_repeat(output, " ", gutter);
    output_string(output, " | ");
    output_repeat(output, " ", message->caret);
    output_styled(output, STYLE_GREEN, "^");
    output_char(output, '\n');
}

static void annotate(Messages *messages, const valiant_message *message, valiant_text text) {
    Remark remark = {.topic = messages->topic,
                     .severity = message->severity,
                     .follows = message->severity == VALIANT_NOTE && messages->has_lead,
                     .line = messages->line > 0 ? messages->line : message->line,
                     .column = message->column,
                     .file = text_of(message->file ? message->file : messages->name),
                     .text = text};
    messages->has_lead |= message->severity != VALIANT_NOTE;
    if (messages->holds)
        remark_hold(messages->output, &remark);
    else
        annotator_add(messages->annotator, &remark);
}

static void write_message(void *user, const valiant_message *message) {
    Messages *messages = user;
    if (!admit(messages, message->severity)) return;
    if (messages->annotator) {
        annotate(messages, message, text_of(message->text));
        return;
    }

    size_t line = messages->line > 0 ? messages->line : message->line;
    write_head(messages, message->file, message->severity, line, message->column);
    output_string(messages->output, message->text);
    output_char(messages->output, '\n');
    if (message->excerpt) write_excerpt(messages->output, line, message);
    (void)output_flush(messages->output);
}

valiant_reporter messages_reporter(Messages *messages) {
    return (valiant_reporter){write_message, messages};
}

static void write_filled(Output *output, const char *text, va_list strings) {
    for (; *text; text++) {
        if (*text == '@') {
            output_escaped(output, text_of(va_arg(strings, const char *)));
        } else {
            output_char(output, *text);
        }
    }
}

static valiant_status refuse_more(Output *output) {
    (void)output;
    return VALIANT_TOO_LARGE;
}

/* The text is made on the stack, and cut if it is longer, since it may say that memory is out. */
static void annotate_filled(Messages *messages, valiant_severity severity, const char *text,
                            va_list strings) {
    char bytes[LONGEST_TOLD];
    Output filled = {.bytes = bytes, .capacity = sizeof bytes, .drain = refuse_more};
    write_filled(&filled, text, strings);
    size_t size = filled.status == VALIANT_OK ? filled.size : sizeof bytes;
    annotate(messages, &(valiant_message){.severity = severity}, (valiant_text){bytes, size});
}

void messages_tell(Messages *messages, valiant_severity severity, const char *text, ...) {
    if (!admit(messages, severity)) return;
    va_list strings;
    va_start(strings, text);
    if (messages->annotator) {
        annotate_filled(messages, severity, text, strings);
    } else {
        write_head(messages, NULL, severity, messages->line, 0);
        write_filled(messages->output, text, strings);
        output_char(messages->output, '\n');
        (void)output_flush(messages->output);
    }
    va_end(strings);
}
