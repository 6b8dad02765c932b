/* The spans that `find` and `parse --select` print. */
#ifndef VALIANT_CLI_FORMATS_MATCHES_H
#define VALIANT_CLI_FORMATS_MATCHES_H

#include "cli/answer.h"

/* A line of text, or one more element of a JSON object that the first match begins. */
void match_write(Answer *answer, const valiant_match *match, bool first);
/* Under --json, ends that object, or writes it whole if there was no match. */
void matches_end(Answer *answer, bool any);

#endif
