#include "cli/commands/commands.h"
#include "cli/commands/decide.h"
#include "cli/formats/escape.h"

static valiant_status print_count(Answer *answer) {
    const char *count = "0";
    if (answer->accepted) TRY(valiant_result_count(answer->result, &count));
    if (answer->options->json) {
        answer_begin_json(answer);
        output_string(answer->out, ",\"count\":");
        output_json(answer->out, text_of(count));
        answer_end_json(answer);
    } else {
        output_string(answer->out, count);
        answer_end_line(answer);
    }
    return VALIANT_OK;
}

valiant_status command_count(Session *session) {
    return decide_inputs(session, (Decider){.print = print_count, .keep_chart = true});
}
