#include "cli/commands/commands.h"
#include "cli/commands/decide.h"
#include "cli/formats/coverage.h"

#include <stdio.h>

static valiant_status count_uses(void *coverage, valiant_result *result) {
    valiant_trees *trees = NULL;
    const valiant_tree *tree = NULL;
    TRY(valiant_trees_create(result, &trees));
    valiant_status status = valiant_trees_next(trees, &tree);
    if (status == VALIANT_OK) status = valiant_coverage_add(coverage, tree);
    valiant_trees_free(trees);
    return status;
}

/* Under --json, an object takes the place of a rejection's message. */
static valiant_status print_rejection(Answer *answer) {
    if (answer->accepted || !answer->options->json) return VALIANT_OK;
    answer_begin_json(answer);
    answer_end_json(answer);
    return VALIANT_OK;
}

static void write_report(Session *session, const CoverageReport *report) {
    Output *out = &session->console.out;
    if (session->options.json)
        coverage_write_json(out, report);
    else if (session->options.format == FORMAT_LCOV)
        coverage_write_lcov(out, report);
    else
        coverage_write_text(out, report);
}

static void judge(Session *session, const CoverageReport *report) {
    double least = session->options.min_percent;
    if (report->total == 0 || 100.0 * (double)report->used / (double)report->total >= least) return;
    session_raise(session, EXIT_REJECTED);
    if (session->options.quiet) return;

    /* Rounded down, so that a shortfall never shows as the figure that was wanted. */
    unsigned tenths = (unsigned)(1000 * (uint64_t)report->used / report->total);
    char figures[96];
    (void)snprintf(figures, sizeof figures, "%u.%u%% of the alternatives are used, and --min is %g",
                   tenths / 10, tenths % 10, least);
    messages_tell(&session->messages, VALIANT_ERROR, "@", figures);
}

valiant_status command_cover(Session *session) {
    valiant_coverage *coverage = NULL;
    TRY(valiant_coverage_create(session->grammar, &coverage));
    Decider decider = {
        .print = print_rejection, .keep_chart = true, .take = count_uses, .user = coverage};
    valiant_status status = decide_inputs(session, decider);

    if (status == VALIANT_OK && !console_stopped(&session->console)) {
        CoverageReport report = coverage_report(coverage, session->messages.name);
        if (!session->options.quiet) write_report(session, &report);
        judge(session, &report);
    }
    valiant_coverage_free(coverage);
    return status;
}
