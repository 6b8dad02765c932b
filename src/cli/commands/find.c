#include "cli/answer.h"
#include "cli/commands/commands.h"
#include "cli/formats/matches.h"
#include "cli/inputs.h"

typedef struct {
    Session *session;
    bool matched;
} Search;

static bool take_match(void *user, const valiant_match *match) {
    Answer *answer = user;
    bool first = !answer->accepted;
    answer->accepted = true;
    if (answer->options->quiet) return false;
    match_write(answer, match, first);
    return answer->out->status == VALIANT_OK;
}

static valiant_status search_input(Session *session, Answer *answer) {
    const Options *options = answer->options;
    if (console_time_left(&session->console) <= 0) return VALIANT_CANCELLED;
    valiant_status status =
        valiant_find(session->parser, answer->text.text, answer->text.size,
                     options->all ? VALIANT_FIND_ALL : VALIANT_FIND_LONGEST, take_match, answer);
    if (options->quiet) return answer->accepted ? VALIANT_OK : status;
    if (answer->accepted || status == VALIANT_OK) matches_end(answer, answer->accepted);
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
