/* The answer about one input, and the parts of it that all commands print alike. */
#ifndef VALIANT_CLI_ANSWER_H
#define VALIANT_CLI_ANSWER_H

#include "cli/session.h"

typedef struct {
    const Session *session;
    const Options *options;
    valiant_text text;
    valiant_result *result;
    const valiant_rejection *rejection; /* NULL unless --json is to print it */
    const valiant_error *const *errors; /* likewise, under --max-errors */
    size_t error_count;
    Output *out;
    Messages messages; /* they know the input's file and line */
    bool accepted;
} Answer;

/* Ends a one-line result: with tabs and the file's name and the line's text, as far as needed. */
void answer_end_line(Answer *answer);
/* Prints the one-line result `accept` or `reject`. */
void answer_verdict(Answer *answer);
/* Among several inputs, says which one a result of many lines is about, after `lead`. */
void answer_heading(Answer *answer, const char *lead);

/* An object with `source`, `line`, `accepted` and the errors. Further members begin with a comma.
 */
void answer_begin_json(Answer *answer);
void answer_end_json(Answer *answer);

/* The status that the verdict earns. Under --expect reject, an acceptance gets a message. */
ExitStatus answer_judge(Answer *answer);

#endif
