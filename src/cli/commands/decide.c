#include "cli/commands/decide.h"

#include "cli/inputs.h"

/* A slot keeps a buffer of up to this size for the next batch. */
enum { KEPT_BYTES = 1 << 10 };

/* An answer that waits for its turn. */
typedef struct {
    Output out, err;
    size_t lead; /* the bytes of `err` that come before `out` */
    valiant_status status;
    ExitStatus exit_status;
} Slot;

typedef struct {
    Session *session;
    Decider decider;
    const Inputs *inputs;
    Slot *slots;
    size_t slot_count;
} Run;

static Answer answer_for(const Run *run, size_t index, valiant_result *result) {
    return (Answer){.session = run->session,
                    .options = &run->session->options,
                    .text = run->inputs->texts[index],
                    .result = result,
                    .out = &run->session->console.out,
                    .messages = inputs_messages(run->session, run->inputs, index)};
}

static valiant_status explain_for_json(Answer *answer) {
    size_t most = answer->options->max_errors;
    valiant_reporter nobody = {0};
    if (!most) return valiant_result_explain(answer->result, nobody, &answer->rejection);
    TRY(valiant_result_errors(answer->result, most, nobody, &answer->errors, &answer->error_count));
    answer->rejection = answer->errors[0]->rejection;
    return VALIANT_OK;
}

static valiant_status explain(Answer *answer) {
    size_t most = answer->options->max_errors ? answer->options->max_errors : 1;
    if (answer->options->json) return explain_for_json(answer);
    if (answer->options->expect_reject) return VALIANT_OK;
    Messages messages = answer->messages; /* a copy, since this error is not trouble */
    messages.topic = TOPIC_SYNTAX;
    return valiant_result_errors(answer->result, most, messages_reporter(&messages), NULL, NULL);
}

/* All that comes before the result, so that a limit met on the way never shows as `reject`. */
static valiant_status examine(Answer *answer) {
    valiant_reporter reporter = messages_reporter(&answer->messages);
    answer->accepted = valiant_result_accepted(answer->result);
    if (answer->options->verify) TRY(valiant_result_verify(answer->result, reporter));
    if (answer->options->quiet) return VALIANT_OK;

    Messages warnings = answer->messages;
    warnings.topic = TOPIC_ENCODING;
    TRY(valiant_result_warnings(answer->result, messages_reporter(&warnings)));
    return answer->accepted ? VALIANT_OK : explain(answer);
}

static valiant_status conclude(const Run *run, Answer *answer, ExitStatus *exit_status) {
    if (!answer->options->quiet) TRY(run->decider.print(answer));
    *exit_status = answer_judge(answer);
    TRY(answer->out->status);
    if (!run->decider.take || !answer->accepted) return VALIANT_OK;

    /* This comes last, so that nothing can fail and have the input decided, and taken, again. */
    if (answer->messages.holds) TRY(answer->messages.output->status);
    return run->decider.take(run->decider.user, answer->result);
}

/* ---- One at a time ---- */

static void decide_alone(const Run *run, size_t index) {
    Session *session = run->session;
    Answer answer = answer_for(run, index, NULL);
    ExitStatus exit_status = EXIT_ACCEPTED;
    valiant_status status = VALIANT_CANCELLED;
    valiant_text bytes = inputs_bytes(run->inputs, index);
    if (console_time_left(&session->console) > 0)
        status = valiant_parse(session->parser, bytes.text, bytes.size, &answer.result);
    if (status == VALIANT_OK) status = examine(&answer);
    if (status == VALIANT_OK) status = conclude(run, &answer, &exit_status);
    session_raise(session, exit_status);
    session_settle(session, &answer.messages, status);
    annotator_close(&session->annotator);
    if (answer.out->columns > 0) (void)output_flush(answer.out);
}

/* ---- In batches ---- */

static Output held_for(const Output *stream, valiant_context *context) {
    Output held = output_in_memory(context);
    held.columns = stream->columns;
    held.color = stream->color;
    return held;
}

static bool reserve_slots(Run *run, size_t count) {
    const Session *session = run->session;
    void *slots = run->slots;
    if (count <= run->slot_count) return true;
    if (valiant_context_resize(session->context, &slots, count * sizeof(Slot)) != VALIANT_OK)
        return false;
    for (run->slots = slots; run->slot_count < count; run->slot_count++) {
        run->slots[run->slot_count] =
            (Slot){.out = held_for(&session->console.out, session->context),
                   .err = held_for(&session->console.err, session->context)};
    }
    return true;
}

static void free_slots(Run *run) {
    for (size_t i = 0; i < run->slot_count; i++) {
        output_free(&run->slots[i].out);
        output_free(&run->slots[i].err);
    }
    void *slots = run->slots;
    if (slots) (void)valiant_context_resize(run->session->context, &slots, 0);
}

static void fill_slot(void *user, size_t index, valiant_status status, valiant_result *result) {
    const Run *run = user;
    Slot *slot = &run->slots[index];
    Answer answer = answer_for(run, index, result);
    answer.out = &slot->out;
    answer.messages.output = &slot->err;
    answer.messages.holds = true;
    if (status == VALIANT_OK) status = examine(&answer);
    slot->lead = slot->err.size;
    if (status == VALIANT_OK) status = conclude(run, &answer, &slot->exit_status);
    slot->status = status == VALIANT_OK ? slot->err.status : status;
}

static void pass_on(Output *stream, const Output *held, size_t from, size_t to) {
    if (from < to) output_bytes(stream, held->bytes + from, to - from);
}

static void emit_slot(Session *session, const Slot *slot) {
    Console *console = &session->console;
    session_raise(session, slot->exit_status);
    if (session->annotator.format) {
        annotator_add_held(&session->annotator, &slot->err);
        return;
    }

    pass_on(&console->err, &slot->err, 0, slot->lead);
    (void)output_flush(&console->err);
    pass_on(&console->out, &slot->out, 0, slot->out.size);
    pass_on(&console->err, &slot->err, slot->lead, slot->err.size);
    (void)output_flush(&console->err);
}

static void empty(Output *held) {
    if (held->capacity > KEPT_BYTES || held->status != VALIANT_OK) output_free(held);
    held->size = 0;
}

/* A line that failed is decided again on its own. It may have lacked only the memory that its
 * neighbours held, and results must not depend on the number of threads. */
static void decide_batch(Run *run) {
    Session *session = run->session;
    valiant_parse_batch(session->parser, run->inputs->texts, run->inputs->count, fill_slot, run);
    for (size_t i = 0; i < run->inputs->count; i++) {
        Slot *slot = &run->slots[i];
        if (slot->status == VALIANT_OK) emit_slot(session, slot);
        empty(&slot->out);
        empty(&slot->err);
        if (slot->status == VALIANT_OK) continue;
        decide_alone(run, i);
        if (console_stopped(&session->console)) return;
    }
}

static void decide_run(void *user, const Inputs *inputs) {
    Run *run = user;
    run->inputs = inputs;
    bool together =
        inputs->count > 1 && !run->decider.streams && run->session->options.threads != 1;
    if (together && reserve_slots(run, inputs->count)) {
        decide_batch(run);
        return;
    }
    for (size_t i = 0; i < inputs->count && !console_stopped(&run->session->console); i++)
        decide_alone(run, i);
}

valiant_status decide_inputs(Session *session, Decider decider) {
    bool reads_chart = !session->options.quiet || decider.take;
    TRY(session_create_parser(session, decider.keep_chart && reads_chart));
    Run run = {.session = session, .decider = decider};
    inputs_visit(session, decide_run, &run);
    free_slots(&run);
    return VALIANT_OK;
}
