/* One run of the command: what it was asked, what it has loaded, and how it will exit. */
#ifndef VALIANT_CLI_SESSION_H
#define VALIANT_CLI_SESSION_H

#include "cli/console.h"
#include "cli/messages.h"
#include "cli/options.h"

typedef enum { EXIT_ACCEPTED = 0, EXIT_REJECTED = 1, EXIT_TROUBLE = 2 } ExitStatus;

typedef struct {
    Options options;
    Console console;
    valiant_context *context;
    valiant_grammar *grammar;
    valiant_parser *parser; /* NULL before session_create_parser */
    Messages messages;      /* about the grammar file, on standard error */
    Annotator annotator;    /* takes all messages instead, once it has begun */
    double load_seconds;
    ExitStatus exit_status;
    bool timeout_told;
} Session;

/* For messages on standard error about the file at `path`, which is "-" for standard input. */
Messages session_messages(Session *session, const char *path);

/* The highest status wins. */
void session_raise(Session *session, ExitStatus status);

/* Unless `status` is VALIANT_OK, raises EXIT_TROUBLE and names the limit or cause, if `messages`
 * has not told it. */
void session_settle(Session *session, Messages *messages, valiant_status status);

valiant_status session_create_parser(Session *session, bool keep_chart);

#endif
