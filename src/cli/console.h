/* The standard streams and the clock: buffered output, the progress line and the deadline. */
#ifndef VALIANT_CLI_CONSOLE_H
#define VALIANT_CLI_CONSOLE_H

#include "cli/output.h"

typedef enum { COLOR_AUTO, COLOR_ALWAYS, COLOR_NEVER } Color;

typedef struct {
    Output out, err;     /* whatever `out` holds is written before anything from `err` */
    double started;      /* times are in seconds, by platform_seconds */
    double timeout;      /* 0 for none */
    double progress_due; /* when the progress line is next drawn */
    int write_error;     /* errno, once standard output has failed */
    bool write_failed, timed_out;
    bool wants_progress, progress_drawn, mid_line;
} Console;

/* There is one Console in a process, and it must not move. */
void console_open(Console *console);
void console_set_color(Console *console, Color color);
void console_set_timeout(Console *console, double seconds);

/* Whether all work must end: the time is up, or nothing more can be written. */
bool console_stopped(const Console *console);
/* The seconds until the deadline, or HUGE_VAL. Notices when the time is up. */
double console_time_left(Console *console);
/* Time spent waiting for input is not work, so it earns no progress line. */
void console_restart_progress(Console *console);
void console_clear_progress(Console *console);
/* The progress callback of a valiant_context, whose `user` is the Console. */
bool console_progress(void *user, const char *stage, double done);

#endif
