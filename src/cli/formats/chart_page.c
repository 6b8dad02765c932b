/* The page that steps through the recursion: the files of page/, joined, around one input's data.
 */
#include "cli/formats/chart_views.h"
#include "cli/formats/escape.h"
#include "cli/formats/trees.h"
#include "page_files.h"

/* With 31 tokens the matrix has a side of 32, which is as much as a screen can show. */
enum { MAX_STEPPED = 31, DENSITY_SIDE = 256, SYMBOLS_SHOWN = 20, MAX_LISTED_BYTES = 16 << 10 };

typedef struct {
    Output data, reasons;
    size_t step_count, reason_count;
} Recording;

static void write_nullable(Output *out, const char *text) {
    output_char(out, ',');
    if (text)
        output_json(out, text_of(text));
    else
        output_string(out, "null");
}

/* [nonterminal, symbol, rule, written] */
static void write_reason(Recording *recording, const valiant_reason *reason) {
    Output *out = &recording->reasons;
    output_field(out, recording->reason_count++ > 0 ? ",[" : "[", reason->nonterminal);
    write_nullable(out, reason->symbol);
    write_nullable(out, reason->rule);
    write_nullable(out, reason->written);
    output_char(out, ']');
}

/* [kind, row, middle, column, side, reason...] */
static bool record_step(void *user, const valiant_step *step) {
    Recording *recording = user;
    Output *out = &recording->data;
    output_format(out, "%s[%d,%zu,%zu,%zu,%zu", recording->step_count++ > 0 ? "," : "",
                  (int)step->kind, step->row, step->middle, step->column, step->side);
    for (size_t i = 0; i < step->reason_count; i++) {
        if (step->reasons[i]->number == recording->reason_count)
            write_reason(recording, step->reasons[i]);
        output_field(out, ",", step->reasons[i]->number);
    }
    output_char(out, ']');
    return true;
}

static void record_tree(void *user, const valiant_tree *tree) {
    output_string(user, ",\"tree\":");
    tree_write_json(user, tree);
}

/* A grammar that is long, or that the plain notation cannot hold, is left out. */
static valiant_status record_rules(const View *view, Output *out) {
    Output rules = output_in_memory(view->context);
    valiant_status status =
        valiant_grammar_write(view->answer->session->grammar, output_writer(&rules));
    if (rules.status != VALIANT_OK) status = rules.status;

    if (status == VALIANT_OK && rules.size <= MAX_LISTED_BYTES) {
        output_string(out, ",\"rules\":");
        output_json(out, (valiant_text){rules.bytes, rules.size});
    }
    output_free(&rules);
    return status == VALIANT_UNSUPPORTED ? VALIANT_OK : status;
}

static valiant_status record_run(const View *view, Recording *recording) {
    Output *out = &recording->data;
    output_string(out, ",\"tokens\":[");
    for (size_t i = 0; i < view->count; i++) {
        output_field(out, i > 0 ? ",{\"start\":" : "{\"start\":", view->tokens[i].start);
        output_string(out, ",\"text\":");
        output_json(out, view->tokens[i].text);
        output_char(out, '}');
    }
    output_string(out, "],\"steps\":[");
    TRY(valiant_result_trace(view->answer->result, record_step, recording));
    TRY(recording->reasons.status);
    output_string(out, "],\"reasons\":[");
    output_bytes(out, recording->reasons.bytes, recording->reasons.size);
    output_char(out, ']');
    TRY(record_rules(view, out));
    return chart_use_tree(view, record_tree, out);
}

static void write_census(Output *out, const Census *census) {
    size_t count = 0;
    const Tally *tallies = census_tallies(census, &count);
    output_field(out, ",\"limit\":", MAX_STEPPED);
    output_field(out, ",\"block\":", census->block);
    output_field(out, ",\"side\":", census->side);
    for (size_t i = 0; i < census->side * census->side; i++)
        output_field(out, i > 0 ? "," : ",\"squares\":[", *census_square(census, 0, i));
    output_string(out, "],\"symbols\":[");
    for (size_t i = 0; i < count && i < SYMBOLS_SHOWN; i++) {
        output_field(out, i > 0 ? ",{\"cells\":" : "{\"cells\":", tallies[i].cells);
        output_field(out, ",\"from\":", tallies[i].from);
        output_field(out, ",\"to\":", tallies[i].to);
        output_string(out, ",\"name\":");
        output_json(out, text_of(tallies[i].symbol));
        output_char(out, '}');
    }
    output_char(out, ']');
}

static valiant_status record_density(const View *view, Output *out) {
    Census census;
    valiant_status status = census_take(view, DENSITY_SIDE, &census);
    if (status == VALIANT_OK) write_census(out, &census);
    census_free(&census);
    return status;
}

static valiant_status record(const View *view, Recording *recording) {
    Output *out = &recording->data;
    output_field(out, "{\"length\":", view->count);
    output_string(out, view->answer->accepted ? ",\"accepted\":true" : ",\"accepted\":false");
    output_string(out, ",\"grammar\":");
    output_json(out, text_of(view->answer->options->grammar));
    output_string(out, ",\"start\":");
    output_json(out, text_of(view->start));
    TRY(view->count <= MAX_STEPPED ? record_run(view, recording) : record_density(view, out));
    output_char(out, '}');
    return out->status;
}

/* Copies the page up to `tag`, puts `opening` in its place, and gives the rest. */
static const char *replace_tag(Output *out, const char *page, const char *tag,
                               const char *opening) {
    const char *found = strstr(page, tag);
    output_bytes(out, page, (size_t)(found - page));
    output_string(out, opening);
    return found + strlen(tag);
}

/* In JSON a `<` can only be in a string, where its escape means the same and opens no tag. */
static void write_data(Output *out, const Output *data) {
    for (size_t i = 0; i < data->size; i++) {
        if (data->bytes[i] == '<')
            output_string(out, "\\u003c");
        else
            output_char(out, data->bytes[i]);
    }
}

static const char *inline_style(Output *out, const char *page, const char *tag, const char *style) {
    const char *rest = replace_tag(out, page, tag, "<style>");
    output_string(out, style);
    output_string(out, "</style>");
    return rest;
}

static void write_page(Output *out, const Output *data) {
    static const struct {
        const char *tag, *text;
    } scripts[] = {{"<script src=\"common.js\">", page_common_js},
                   {"<script src=\"recording.js\">", page_recording_js},
                   {"<script src=\"story.js\">", page_story_js},
                   {"<script src=\"matrix.js\">", page_matrix_js},
                   {"<script src=\"rules.js\">", page_rules_js},
                   {"<script src=\"tree.js\">", page_tree_js},
                   {"<script src=\"density.js\">", page_density_js},
                   {"<script src=\"stepper.js\">", page_stepper_js}};
    const char *rest = page_index_html;
    rest =
        inline_style(out, rest, "<link rel=\"stylesheet\" href=\"common.css\">", page_common_css);
    rest = inline_style(out, rest, "<link rel=\"stylesheet\" href=\"style.css\">", page_style_css);
    rest = replace_tag(out, rest, "{}", "");
    write_data(out, data);
    for (size_t i = 0; i < sizeof scripts / sizeof *scripts; i++) {
        rest = replace_tag(out, rest, scripts[i].tag, "<script>");
        output_string(out, scripts[i].text);
    }
    output_string(out, rest);
}

valiant_status chart_write_page(const View *view) {
    Recording recording = {output_in_memory(view->context), output_in_memory(view->context), 0, 0};
    valiant_status status = record(view, &recording);
    if (status == VALIANT_OK) write_page(view->out, &recording.data);
    output_free(&recording.data);
    output_free(&recording.reasons);
    return status;
}
