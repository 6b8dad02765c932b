#include "cli/console.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/platform.h"

static const double PROGRESS_DELAY = 1.0;
static const double PROGRESS_PERIOD = 0.1;

bool console_stopped(const Console *console) { return console->timed_out || console->write_failed; }

void console_set_timeout(Console *console, double seconds) {
    console->timeout = seconds;
    if (seconds > 0) platform_interrupt_after(seconds);
}

double console_time_left(Console *console) {
    if (console->timeout <= 0) return HUGE_VAL;
    double left = console->started + console->timeout - platform_seconds();
    if (left <= 0) console->timed_out = true;
    return left;
}

void console_restart_progress(Console *console) {
    if (console->wants_progress) console->progress_due = platform_seconds() + PROGRESS_DELAY;
}

void console_clear_progress(Console *console) {
    if (console->progress_drawn) (void)fputs("\r\033[K", stderr);
    console->progress_drawn = false;
}

static void draw_progress(Console *console, const char *stage, double done) {
    double now = platform_seconds();
    if (now < console->progress_due || console->mid_line) return;
    char line[80];
    double seconds = now - console->started;
    if (done < 0) {
        (void)snprintf(line, sizeof line, "%s, %.0f s", stage, seconds);
    } else {
        (void)snprintf(line, sizeof line, "%s %.0f%%, %.0f s", stage, 100 * done, seconds);
    }
    (void)fprintf(stderr, "\r%.*s\033[K", (int)console->err.columns - 1, line);
    console->progress_drawn = true;
    console->progress_due = now + PROGRESS_PERIOD;
}

bool console_progress(void *user, const char *stage, double done) {
    Console *console = user;
    if (console->wants_progress) draw_progress(console, stage, done);
    return console_time_left(console) > 0 && !console->write_failed;
}

static bool write_stream(Console *console, const Output *output, FILE *stream) {
    assert(output->size > 0);
    if (output->columns > 0) {
        console_clear_progress(console);
        console_restart_progress(console);
        console->mid_line = output->bytes[output->size - 1] != '\n';
    }
    return platform_write(stream, output->bytes, output->size);
}

/* Printing can take long too, so the deadline is checked whenever the buffer fills. */
static valiant_status drain_out(Output *output) {
    Console *console = output->owner;
    if (!write_stream(console, output, stdout)) {
        console->write_error = errno;
        console->write_failed = console_time_left(console) > 0; /* else the timer interrupted it */
        return VALIANT_CANCELLED;
    }
    bool late = output->size == output->capacity && console_time_left(console) <= 0;
    return late ? VALIANT_CANCELLED : VALIANT_OK;
}

static valiant_status drain_err(Output *output) {
    Console *console = output->owner;
    (void)output_flush(&console->out);
    return write_stream(console, output, stderr) ? VALIANT_OK : VALIANT_CANCELLED;
}

void console_open(Console *console) {
    static char out_bytes[1 << 16];
    static char err_bytes[1 << 12];
    platform_prepare_streams();
    *console = (Console){.started = platform_seconds()};
    console->progress_due = console->started + PROGRESS_DELAY;
    console->out = (Output){.bytes = out_bytes,
                            .capacity = sizeof out_bytes,
                            .columns = platform_terminal_columns(stdout),
                            .drain = drain_out,
                            .owner = console};
    console->err = (Output){.bytes = err_bytes,
                            .capacity = sizeof err_bytes,
                            .columns = platform_terminal_columns(stderr),
                            .drain = drain_err,
                            .owner = console};
}

void console_set_color(Console *console, Color color) {
    const char *no_color = getenv("NO_COLOR");
    const char *terminal = getenv("TERM");
    bool dumb = terminal && strcmp(terminal, "dumb") == 0;
    bool welcome = color == COLOR_AUTO && !dumb && !(no_color && *no_color);
    console->out.color = color == COLOR_ALWAYS || (welcome && console->out.columns > 0);
    console->err.color = color == COLOR_ALWAYS || (welcome && console->err.columns > 0);
    console->wants_progress = console->err.columns > 0 && !dumb;
}
