/* What check, parse, count, score, chart and cover have in common: each input is parsed, proved if
 * that was asked, explained if it is rejected, and judged. The command only prints. */
#ifndef VALIANT_CLI_COMMANDS_DECIDE_H
#define VALIANT_CLI_COMMANDS_DECIDE_H

#include "cli/answer.h"

typedef struct {
    /* Prints one answer, accepted or not, as text or as JSON. Not called under --quiet. */
    valiant_status (*print)(Answer *answer);
    bool keep_chart; /* as in valiant_parser_options */
    /* Answers may be long or endless, so each goes straight out. Otherwise lines are answered on
     * several threads at once, and the answers wait in memory for their turn. */
    bool streams;
    /* If not NULL, takes each accepted input, even under --quiet, and on several threads at once.
     * An input for which it fails may be offered again. */
    valiant_status (*take)(void *user, valiant_result *result);
    void *user;
} Decider;

valiant_status decide_inputs(Session *session, Decider decider);

#endif
