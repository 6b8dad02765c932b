#include "cli/commands/commands.h"
#include "cli/commands/decide.h"

static valiant_status print_verdict(Answer *answer) {
    if (answer->options->json) {
        answer_begin_json(answer);
        answer_end_json(answer);
    } else if (!answer->messages.annotator) {
        answer_verdict(answer);
    }
    return VALIANT_OK;
}

valiant_status command_check(Session *session) {
    return decide_inputs(session, (Decider){.print = print_verdict});
}
