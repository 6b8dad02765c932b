#include "cli/formats/matches.h"

#include "cli/formats/escape.h"

static void write_line(Answer *answer, const valiant_match *match, size_t line) {
    Output *out = answer->out;
    if (answer->options->input_count > 1) {
        output_style(out, STYLE_MAGENTA);
        output_verbatim(out, text_of(answer->messages.name));
        output_style(out, STYLE_PLAIN);
        output_char(out, ':');
    }

    output_number(out, line);
    output_field(out, ":", match->column);
    output_char(out, ':');
    output_style(out, STYLE_GREEN);
    output_escaped(out, match->text);
    output_style(out, STYLE_PLAIN);
    output_char(out, '\n');
}

static void begin_json(Answer *answer) {
    answer_begin_json(answer);
    output_string(answer->out, ",\"matches\":[");
}

static void write_json(Output *out, const valiant_match *match, size_t line) {
    output_field(out, "{\"line\":", line);
    output_field(out, ",\"column\":", match->column);
    output_field(out, ",\"start\":", match->start);
    output_field(out, ",\"end\":", match->end);
    output_string(out, ",\"text\":");
    output_json(out, match->text);
    output_char(out, '}');
}

void match_write(Answer *answer, const valiant_match *match, bool first) {
    size_t line = answer->options->lines ? answer->messages.line : match->line;
    if (!answer->options->json) {
        write_line(answer, match, line);
        return;
    }
    if (first) begin_json(answer);
    if (!first) output_char(answer->out, ',');
    write_json(answer->out, match, line);
}

void matches_end(Answer *answer, bool any) {
    if (!answer->options->json) return;
    if (!any) begin_json(answer);
    output_char(answer->out, ']');
    answer_end_json(answer);
}
