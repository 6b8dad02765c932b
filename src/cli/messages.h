/* Messages about one file, in a compiler's form. */
#ifndef VALIANT_CLI_MESSAGES_H
#define VALIANT_CLI_MESSAGES_H

#include "cli/output.h"

typedef struct {
    Output *output;
    const char *name; /* of the file; "valiant" if there is none */
    size_t line;      /* with --lines, the line of the file that is the input; otherwise 0 */
    bool quiet;       /* drop warnings, and notes that belong to no error */
    bool in_error;    /* the last message other than a note was an error */
    bool failed;      /* an error has been told */
} Messages;

/* Prints the library's messages, each with its source line and caret. */
valiant_reporter messages_reporter(Messages *messages);
/* A message about the whole file. In `text`, each @ is replaced by the next string, escaped. */
void messages_tell(Messages *messages, valiant_severity severity, const char *text, ...);

#endif
