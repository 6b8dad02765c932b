#include "cli/commands/commands.h"
#include "cli/commands/decide.h"
#include "cli/commands/select.h"
#include "cli/formats/derivation.h"
#include "cli/formats/latex.h"
#include "cli/formats/matches.h"
#include "cli/formats/trees.h"

static uint64_t trees_wanted(const Options *options) {
    if (options->all) return UINT64_MAX;
    return options->has_number ? options->number : 1;
}

static void begin_paragraph(Answer *answer, const char *lead, bool first) {
    if (first)
        answer_heading(answer, lead);
    else
        output_char(answer->out, '\n');
}

static valiant_status write_tree(Answer *answer, const valiant_tree *tree, bool first) {
    Output *out = answer->out;
    Format format = answer->options->format;
    if (answer->options->select.count > 0) return select_write(answer, tree);

    if (answer->options->json) {
        if (first) answer_begin_json(answer);
        output_string(out, first ? ",\"trees\":[" : ",");
        tree_write_json(out, tree);
    } else if (format == FORMAT_DOT) {
        if (first) answer_heading(answer, "// ");
        tree_write_dot(out, tree);
    } else if (format == FORMAT_LATEX) {
        begin_paragraph(answer, "% ", first);
        TRY(latex_write_tree(answer, tree));
    } else if (format == FORMAT_DERIVATION) {
        begin_paragraph(answer, "", first);
        TRY(derivation_write(out, tree, answer->session->context));
    } else if (format == FORMAT_TREE || (format == FORMAT_DEFAULT && out->columns > 0)) {
        begin_paragraph(answer, "", first);
        TRY(tree_draw(out, tree, answer->session->context));
    } else {
        tree_write_sexp(out, tree);
        answer_end_line(answer);
    }
    return out->status;
}

/* The first of several trees goes out at once, however long the others take. */
static valiant_status write_trees(Answer *answer, valiant_trees *trees, uint64_t *written) {
    for (uint64_t wanted = trees_wanted(answer->options); *written < wanted;) {
        if (*written == 1 || (*written > 1 && answer->out->columns > 0))
            TRY(output_flush(answer->out));
        const valiant_tree *tree = NULL;
        TRY(valiant_trees_next(trees, &tree));
        if (!tree) break;
        TRY(write_tree(answer, tree, ++*written == 1));
    }
    return VALIANT_OK;
}

static valiant_status refuse_endless(Answer *answer) {
    bool infinite = false;
    TRY(valiant_result_infinite(answer->result, messages_reporter(&answer->messages), &infinite));
    if (!infinite) return VALIANT_OK;
    messages_tell(&answer->messages, VALIANT_NOTE, "-n N prints the first N trees");
    return VALIANT_UNSUPPORTED;
}

static void write_no_trees(Answer *answer) {
    answer_begin_json(answer);
    output_string(answer->out, ",\"trees\":[]");
    answer_end_json(answer);
}

static valiant_status list_trees(Answer *answer) {
    valiant_trees *trees = NULL;
    uint64_t written = 0;
    TRY(valiant_trees_create(answer->result, &trees));
    valiant_status status = write_trees(answer, trees, &written);
    valiant_trees_free(trees);
    if (!answer->options->json || answer->options->select.count > 0) return status;
    if (written > 0) {
        output_char(answer->out, ']');
        answer_end_json(answer);
    } else if (status == VALIANT_OK) {
        write_no_trees(answer);
    }
    return status;
}

static void print_rejection(Answer *answer) {
    if (answer->options->select.count > 0)
        matches_end(answer, false);
    else if (answer->options->json)
        write_no_trees(answer);
    else if (answer->options->format == FORMAT_LATEX)
        latex_write_rejection(answer);
    else
        answer_verdict(answer);
}

static valiant_status print_trees(Answer *answer) {
    if (!answer->accepted) {
        print_rejection(answer);
        return VALIANT_OK;
    }
    if (answer->options->all) TRY(refuse_endless(answer));
    TRY(list_trees(answer));
    if (valiant_grammar_has_weights(answer->session->grammar)) return VALIANT_OK;
    if (!answer->options->lines) TRY(output_flush(answer->out));
    bool ambiguous = false;
    return valiant_result_ambiguous(answer->result, messages_reporter(&answer->messages),
                                    &ambiguous);
}

valiant_status command_parse(Session *session) {
    const Options *options = &session->options;
    if (!select_check_names(session, &session->messages)) return VALIANT_BAD_ARGUMENT;

    bool streams = options->select.count > 0 || trees_wanted(options) > 1 ||
                   options->format == FORMAT_TREE || options->format == FORMAT_DERIVATION ||
                   session->console.out.columns > 0;
    return decide_inputs(session,
                         (Decider){.print = print_trees, .keep_chart = true, .streams = streams});
}
