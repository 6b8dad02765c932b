#include <math.h>

#include "cli/commands/commands.h"
#include "cli/commands/decide.h"

/* What rounds to zero is printed without a sign. */
static void write_score(Output *out, double score) {
    if (isfinite(score)) {
        output_format(out, "%.6f", score < 0 && score >= -5e-7 ? 0.0 : score + 0.0);
    } else {
        output_string(out, score < 0 ? "-inf" : "inf");
    }
}

static void write_member(Output *out, const char *key, double score) {
    if (isfinite(score)) {
        output_format(out, ",\"%s\":%.15g", key, score + 0.0);
    } else {
        output_format(out, ",\"%s\":\"%s\"", key, score < 0 ? "-inf" : "inf");
    }
}

static valiant_status print_score(Answer *answer) {
    double best = 0;
    double total = 0;
    if (answer->accepted) TRY(valiant_result_score(answer->result, &best, &total));
    if (answer->options->json) {
        answer_begin_json(answer);
        if (answer->accepted) write_member(answer->out, "best", best);
        if (answer->accepted) write_member(answer->out, "total", total);
        answer_end_json(answer);
    } else if (answer->accepted) {
        write_score(answer->out, best);
        output_char(answer->out, '\t');
        write_score(answer->out, total);
        answer_end_line(answer);
    } else {
        answer_verdict(answer);
    }
    return VALIANT_OK;
}

valiant_status command_score(Session *session) {
    return decide_inputs(session, (Decider){.print = print_score, .keep_chart = true});
}
