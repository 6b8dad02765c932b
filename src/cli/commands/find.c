#include "cli/answer.h"
#include "cli/commands/commands.h"
#include "cli/formats/escape.h"
#include "cli/inputs.h"

typedef struct {
    Session *session;
    bool matched;
} Search;

static void write_match(Answer *answer, const valiant_match *match, size_t line) {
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

static void begin_matches(Answer *answer) {
    answer_begin_json(answer);
    output_string(answer->out, ",\"matches\":[");
}

static void write_json_match(Output *out, const valiant_match *match, size_t line) {
    output_field(out, "{\"line\":", line);
    output_field(out, ",\"column\":", match->column);
    output_field(out, ",\"start\":", match->start);
    output_field(out, ",\"end\":", match->end);
    output_string(out, ",\"text\":");
    output_json(out, match->text);
    output_char(out, '}');
}

static bool take_match(void *user, const valiant_match *match) {
    Answer *answer = user;
    size_t line = answer->options->lines ? answer->messages.line : match->line;
    bool first = !answer->accepted;
    answer->accepted = true;
    if (answer->options->quiet) return false;
    if (answer->options->json) {
        if (first) begin_matches(answer);
        if (!first) output_char(answer->out, ',');
        write_json_match(answer->out, match, line);
    } else {
        write_match(answer, match, line);
    }
    return answer->out->status == VALIANT_OK;
}

static valiant_status search_input(Session *session, Answer *answer) {
    const Options *options = answer->options;
    if (console_time_left(&session->console) <= 0) return VALIANT_CANCELLED;
    valiant_status status =
        valiant_find(session->parser, answer->text.text, answer->text.size,
                     options->all ? VALIANT_FIND_ALL : VALIANT_FIND_LONGEST, take_match, answer);
    if (options->quiet) return answer->accepted ? VALIANT_OK : status;
    if (options->json && (answer->accepted || status == VALIANT_OK)) {
        if (!answer->accepted) begin_matches(answer);
        output_char(answer->out, ']');
        answer_end_json(answer);
    }
    return status;
}

static void search_inputs(void *user, const Inputs *inputs) {
    Search *search = user;
    Session *session = search->session;
    for (size_t i = 0; i < inputs->count && !console_stopped(&session->console); i++) {
        Answer answer = {.session = session,
                         .options = &session->options,
                         .text = inputs->texts[i],
                         .out = &session->console.out,
                         .messages = inputs_messages(session, inputs, i)};
        session_settle(session, &answer.messages, search_input(session, &answer));
        if (!answer.accepted) continue;
        search->matched = true;
        session_raise(session, answer_judge(&answer));
    }
}

valiant_status command_find(Session *session) {
    TRY(session_create_parser(session, false));
    Search search = {.session = session};
    inputs_visit(session, search_inputs, &search);
    if (!search.matched && !session->options.expect_reject) session_raise(session, EXIT_REJECTED);
    return VALIANT_OK;
}
