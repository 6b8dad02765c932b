#include "cli/answer.h"

#include "cli/formats/escape.h"

void answer_end_line(Answer *answer) {
    if (answer->options->input_count > 1) {
        output_char(answer->out, '\t');
        output_verbatim(answer->out, text_of(answer->messages.name));
    }
    if (answer->options->lines) {
        output_char(answer->out, '\t');
        output_verbatim(answer->out, answer->text);
    }
    output_char(answer->out, '\n');
}

void answer_verdict(Answer *answer) {
    output_styled(answer->out, answer->accepted ? STYLE_GREEN : STYLE_RED,
                  answer->accepted ? "accept" : "reject");
    answer_end_line(answer);
}

void answer_heading(Answer *answer, const char *lead) {
    Output *out = answer->out;
    if (answer->options->input_count == 1 && !answer->options->lines) return;
    output_string(out, lead);
    output_style(out, STYLE_BOLD);
    output_escaped(out, text_of(answer->messages.name));
    if (answer->options->lines) output_field(out, ":", answer->messages.line);
    output_char(out, ':');
    output_style(out, STYLE_PLAIN);
    if (answer->options->lines && answer->text.size > 0) {
        output_char(out, ' ');
        output_escaped(out, answer->text);
    }
    output_char(out, '\n');
}

static void write_expected(Output *out, const valiant_expected *expected) {
    if (expected->last.text) output_char(out, '[');
    output_json(out, expected->first);
    if (!expected->last.text) return;
    output_char(out, ',');
    output_json(out, expected->last);
    output_char(out, ']');
}

/* Leaves the object open. */
static void write_rejection(Output *out, const valiant_rejection *rejection, size_t line) {
    output_field(out, "{\"line\":", line > 0 ? line : rejection->line);
    output_field(out, ",\"column\":", rejection->column);
    output_field(out, ",\"offset\":", rejection->offset);
    output_string(out, rejection->found.text ? ",\"found\":" : ",\"found\":null");
    if (rejection->found.text) output_json(out, rejection->found);
    output_string(out, ",\"expected\":[");
    for (size_t i = 0; i < rejection->expected_count; i++) {
        if (i > 0) output_char(out, ',');
        write_expected(out, &rejection->expected[i]);
    }
    for (size_t i = 0; i < rejection->expected_token_count; i++) {
        output_string(out, i + rejection->expected_count > 0 ? ",{\"token\":" : "{\"token\":");
        output_json(out, text_of(rejection->expected_tokens[i]));
        output_char(out, '}');
    }
    output_string(out, rejection->can_end ? "],\"can_end\":true" : "],\"can_end\":false");
}

static void write_error(Output *out, const valiant_error *error, size_t line) {
    write_rejection(out, error->rejection, line);
    output_string(out, ",\"message\":");
    output_json(out, text_of(error->message->text));
    output_string(out, ",\"notes\":[");
    for (size_t i = 0; i < error->note_count; i++) {
        if (i > 0) output_char(out, ',');
        output_json(out, text_of(error->notes[i]->text));
    }
    output_string(out, "]}");
}

static void write_errors(const Answer *answer) {
    Output *out = answer->out;
    if (answer->rejection) {
        output_string(out, ",\"error\":");
        write_rejection(out, answer->rejection, answer->messages.line);
        output_char(out, '}');
    }
    if (!answer->options->max_errors) return;

    output_string(out, ",\"errors\":[");
    for (size_t i = 0; i < answer->error_count; i++) {
        if (i > 0) output_char(out, ',');
        write_error(out, answer->errors[i], answer->messages.line);
    }
    output_char(out, ']');
}

void answer_begin_json(Answer *answer) {
    Output *out = answer->out;
    output_string(out, "{\"source\":");
    output_json(out, text_of(answer->messages.name));
    if (answer->options->lines) output_field(out, ",\"line\":", answer->messages.line);
    output_string(out, answer->accepted ? ",\"accepted\":true" : ",\"accepted\":false");
    write_errors(answer);
}

void answer_end_json(Answer *answer) { output_string(answer->out, "}\n"); }

ExitStatus answer_judge(Answer *answer) {
    const Options *options = answer->options;
    if (answer->accepted != options->expect_reject) return EXIT_ACCEPTED;
    Messages messages = answer->messages;
    messages.topic = TOPIC_ACCEPTED;
    if (answer->accepted && !options->quiet)
        messages_tell(&messages, VALIANT_ERROR, "accepted, but --expect is reject");
    return EXIT_REJECTED;
}
