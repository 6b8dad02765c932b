/* Messages about one file, in a compiler's form or as annotations. */
#ifndef VALIANT_CLI_MESSAGES_H
#define VALIANT_CLI_MESSAGES_H

#include "cli/annotations/annotator.h"

typedef struct {
    Output *output;
    const char *name; /* of the file; "valiant" if there is none */
    size_t line;      /* with --lines, the line of the file that is the input; otherwise 0 */
    bool quiet;       /* drop warnings, and notes that belong to no error */
    bool in_error;    /* the last message other than a note was an error */
    bool failed;      /* an error has been told */

    Annotator *annotator; /* if not NULL, it takes the messages in place of `output` */
    Topic topic;
    bool holds;    /* they wait in `output` for annotator_add_held */
    bool has_lead; /* a message has been told that a note can follow */
} Messages;

/* Prints the library's messages, each with its source line and caret. */
valiant_reporter messages_reporter(Messages *messages);
/* A message about the whole file. In `text`, each @ is replaced by the next string, escaped. */
void messages_tell(Messages *messages, valiant_severity severity, const char *text, ...);

#endif
