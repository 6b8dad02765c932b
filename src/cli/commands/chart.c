#include "cli/commands/commands.h"
#include "cli/commands/decide.h"
#include "cli/formats/chart_views.h"
#include "cli/formats/escape.h"
#include "cli/formats/latex.h"

/* A file or a pipe has no width, but a wider table is of no use to a reader. */
enum { WIDTH_OFF_TERMINAL = 400 };

valiant_status output_zeros(Output *array, size_t count, size_t size) {
    if (count >= SIZE_MAX / size) return VALIANT_NO_MEMORY;
    TRY(output_reserve(array, count * size + 1));
    memset(array->bytes, 0, array->size = count * size);
    return VALIANT_OK;
}

size_t escaped_width(Output *scratch, valiant_text text) {
    scratch->size = 0;
    output_escaped(scratch, text);
    return valiant_text_width((valiant_text){scratch->bytes, scratch->size});
}

valiant_status chart_use_tree(const View *view, void (*use)(void *user, const valiant_tree *tree),
                              void *user) {
    valiant_trees *trees = NULL;
    const valiant_tree *tree = NULL;
    if (!view->answer->accepted) return VALIANT_OK;
    TRY(valiant_trees_create(view->answer->result, &trees));
    valiant_status status = valiant_trees_next(trees, &tree);
    if (status == VALIANT_OK && tree) use(user, tree);
    valiant_trees_free(trees);
    return status;
}

typedef struct {
    Answer *answer;
    bool begun;
} CellList;

/* The object begins only once the chart is closed, so that a limit leaves no half of one. */
static void begin_cells(CellList *list) {
    answer_begin_json(list->answer);
    output_string(list->answer->out, ",\"cells\":[");
    list->begun = true;
}

static bool write_cell(void *user, const valiant_cell *cell) {
    CellList *list = user;
    Output *out = list->answer->out;
    if (list->begun)
        output_char(out, ',');
    else
        begin_cells(list);
    output_field(out, "{\"from\":", cell->from);
    output_field(out, ",\"to\":", cell->to);
    for (size_t i = 0; i < cell->symbol_count; i++) {
        output_string(out, i == 0 ? ",\"symbols\":[" : ",");
        output_json(out, text_of(cell->symbols[i]));
    }
    output_string(out, "]}");
    return out->status == VALIANT_OK;
}

static valiant_status write_json(Answer *answer) {
    CellList list = {answer, false};
    TRY(valiant_result_cells(answer->result, write_cell, &list));
    if (!list.begun) begin_cells(&list);
    output_char(answer->out, ']');
    answer_end_json(answer);
    return VALIANT_OK;
}

static valiant_status print_chart(Answer *answer) {
    const Session *session = answer->session;
    if (answer->options->json) return write_json(answer);
    View view = {
        answer, answer->out, session->context, valiant_grammar_start(session->grammar), NULL, 0};
    TRY(valiant_result_tokens(answer->result, &view.tokens, &view.count));
    if (answer->options->format == FORMAT_HTML) return chart_write_page(&view);
    if (answer->options->format == FORMAT_LATEX) return latex_write_chart(&view);
    size_t columns = answer->out->columns > 0 ? answer->out->columns : WIDTH_OFF_TERMINAL;
    bool fits = false;
    answer_heading(answer, "");
    TRY(chart_write_table(&view, columns, &fits));
    return fits ? VALIANT_OK : chart_write_summary(&view);
}

valiant_status command_chart(Session *session) {
    const Options *options = &session->options;
    if (options->format == FORMAT_HTML && (options->lines || options->input_count > 1)) {
        Messages usage = session_messages(session, "valiant");
        messages_tell(&usage, VALIANT_ERROR, "a page shows one input: give one, without --lines");
        session_raise(session, EXIT_TROUBLE);
        return VALIANT_OK;
    }
    return decide_inputs(session, (Decider){.print = print_chart, .streams = true});
}
