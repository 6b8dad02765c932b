/* Reading files under the memory budget and the deadline. A failure to open or read is told at
 * once, and gives VALIANT_BAD_ARGUMENT. */
#ifndef VALIANT_CLI_SOURCE_H
#define VALIANT_CLI_SOURCE_H

#include <stdio.h>

#include "cli/session.h"

typedef struct {
    Session *session;
    Messages *messages;
    FILE *stream;
    size_t file_size; /* 0 unless it is a regular file */
    bool ended;
} Source;

/* `path` is "-" for standard input. Close the source even if this fails. */
valiant_status source_open(Source *source, Session *session, const char *path, Messages *messages);
void source_close(Source *source);

/* Flushes the results so far, waits for more bytes, and appends them to `text`. */
valiant_status source_read(Source *source, Output *text);

/* Reads a whole file of up to `limit` bytes into `text`, which is empty and in memory. `kind` is
 * "a grammar" or the like, for the message about a larger one. */
valiant_status source_load(Session *session, const char *path, Messages *messages, const char *kind,
                           size_t limit, Output *text);

/* The same, but a file that does not exist is no failure: text->bytes stays NULL. */
valiant_status source_load_if_present(Session *session, const char *path, Messages *messages,
                                      const char *kind, size_t limit, Output *text);

valiant_status source_refuse_size(Messages *messages, const char *kind, size_t limit);

#endif
