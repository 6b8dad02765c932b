#include <errno.h>

#include "base/platform.h"
#include "cli/commands/commands.h"
#include "cli/grammar_files.h"
#include "cli/help.h"
#include "cli/stats.h"

static valiant_status (*const commands[COMMANDS])(Session *session) = {
    [COMMAND_CHECK] = command_check,     [COMMAND_PARSE] = command_parse,
    [COMMAND_COUNT] = command_count,     [COMMAND_SCORE] = command_score,
    [COMMAND_CHART] = command_chart,     [COMMAND_FIND] = command_find,
    [COMMAND_COVER] = command_cover,     [COMMAND_CNF] = command_cnf,
    [COMMAND_LINT] = command_lint,       [COMMAND_GENERATE] = command_generate,
    [COMMAND_COMPARE] = command_compare, [COMMAND_PATHS] = command_paths};

static valiant_status create_context(Session *session) {
    Console *console = &session->console;
    console_set_timeout(console, session->options.timeout);
    console_set_color(console, session->options.color);
    if (session->options.quiet) console->wants_progress = false;
    bool watched = console->wants_progress || console->timeout > 0;
    valiant_context_options wanted = {.size = sizeof wanted,
                                      .progress = watched ? console_progress : NULL,
                                      .user = console,
                                      .max_memory = session->options.max_memory,
                                      .for_command = true};
    return valiant_context_create(&wanted, &session->context);
}

static valiant_status load_grammar(Session *session) {
    valiant_status status = grammar_files_load(session, session->options.grammar,
                                               &session->messages, &session->grammar);
    session->load_seconds = platform_seconds() - session->console.started;
    return status;
}

/* A misspelt command is taken for the grammar's file, which then cannot be read. */
static void suggest_command(Session *session) {
    const char *nearest = nearest_command(session->options.grammar);
    if (nearest)
        messages_tell(&session->messages, VALIANT_NOTE, "did you mean the command '@'?", nearest);
}

/* From here on, messages go to standard output in the format that was asked for, if any. */
static void begin_annotations(Session *session) {
    Format format = session->options.format;
    if (format != FORMAT_GITHUB && format != FORMAT_SARIF) return;
    annotator_begin(&session->annotator, format == FORMAT_GITHUB ? &github_format : &sarif_format,
                    &session->console.out, session->context);
    session->messages.annotator = &session->annotator;
    session->messages.topic = TOPIC_GRAMMAR;
}

static void end_annotations(Session *session) {
    if (!session->annotator.format) return;
    if (console_stopped(&session->console))
        session_settle(session, &session->messages, VALIANT_CANCELLED);
    annotator_end(&session->annotator, session->exit_status == EXIT_TROUBLE);
}

static valiant_status run_command(Session *session, bool command_named) {
    TRY(create_context(session));
    begin_annotations(session);
    valiant_status status = load_grammar(session);
    if (status == VALIANT_BAD_ARGUMENT && !command_named) suggest_command(session);
    TRY(status);
    return commands[session->options.command](session);
}

static void run(Session *session, char **words) {
    Output *out = &session->console.out;
    Messages usage = session_messages(session, "valiant");
    Arguments arguments;
    bool split = arguments_split(&arguments, words, &usage);
    if (split && arguments.values[OPTION_HELP]) {
        if (arguments.command_named) help_command(out, arguments.command);
        if (!arguments.command_named) help_overview(out);
    } else if (split && arguments.values[OPTION_VERSION]) {
        output_format(out, "valiant %s\n", valiant_version());
    } else if (split && options_convert(&session->options, &arguments, &usage)) {
        session->messages = session_messages(session, session->options.grammar);
        session_settle(session, &session->messages, run_command(session, arguments.command_named));
        end_annotations(session);
        if (session->options.stats && session->grammar) stats_report(session);
    } else {
        const char *name = arguments.command_named ? command_syntax[arguments.command].name : "";
        messages_tell(&usage, VALIANT_NOTE, "'valiant @@--help' shows the usage", name,
                      *name ? " " : "");
        session_raise(session, EXIT_TROUBLE);
    }
}

/* A reader that closed its pipe, as `head` does, has all that it wanted: that needs no message. */
static bool is_closed_pipe(int error) {
#ifdef EPIPE
    if (error == EPIPE) return true;
#endif
    return error == 0;
}

static void finish_output(Session *session) {
    Console *console = &session->console;
    Messages messages = session_messages(session, "valiant");
    console_clear_progress(console);
    (void)output_flush(&console->out);
    if (console_stopped(console)) session_settle(session, &messages, VALIANT_CANCELLED);
    if (console->write_failed && !is_closed_pipe(console->write_error))
        messages_tell(&messages, VALIANT_ERROR, "cannot write: @", strerror(console->write_error));
    if (output_flush(&console->err) != VALIANT_OK) session_raise(session, EXIT_TROUBLE);
}

int main(int argc, char **argv) {
    Session session = {0};
    console_open(&session.console);
    console_set_color(&session.console, COLOR_AUTO);
    run(&session, argv + (argc > 0));
    finish_output(&session);
    valiant_parser_free(session.parser);
    valiant_grammar_free(session.grammar);
    valiant_context_free(session.context);
    return (int)session.exit_status;
}
