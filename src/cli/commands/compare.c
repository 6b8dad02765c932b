#include "cli/commands/commands.h"
#include "cli/formats/escape.h"
#include "cli/grammar_files.h"

#include <stdio.h>

static const char *const DIFFERENCES[] = {
    [VALIANT_SAME] = "same", [VALIANT_MISSING] = "missing", [VALIANT_EXTRA] = "extra"};

static void write_json(Output *out, const valiant_comparison *comparison, const char *name) {
    output_string(out, "{\"source\":");
    output_json(out, text_of(name));
    output_format(out, ",\"result\":\"%s\"", DIFFERENCES[comparison->difference]);
    if (comparison->difference != VALIANT_SAME) {
        output_string(out, ",\"word\":");
        output_json(out, comparison->word);
        output_field(out, ",\"length\":", comparison->length);
        output_string(out, comparison->drawn ? ",\"shortest\":false" : ",\"shortest\":true");
    }

    if (comparison->same_below > 0)
        output_field(out, ",\"same_up_to\":", comparison->same_below - 1);
    else
        output_string(out, ",\"same_up_to\":null");
    output_field(out, ",\"longer_tried\":", comparison->longer_tried);
    output_format(out, ",\"every_spelling\":%s}\n", comparison->every_spelling ? "true" : "false");
}

/* Gives whether a character of the word had to be escaped. */
static bool write_line(Session *session, const valiant_comparison *comparison, const char *name) {
    Output *out = &session->console.out;
    bool same = comparison->difference == VALIANT_SAME;
    bool escaped = false;
    output_styled(out, same ? STYLE_GREEN : STYLE_RED, DIFFERENCES[comparison->difference]);
    if (same) {
        output_field(out, " up to length ", comparison->same_below - 1);
    } else {
        output_char(out, '\t');
        escaped = output_without(out, comparison->word, "\t\n\r");
    }

    if (session->options.input_count > 1) {
        output_char(out, '\t');
        output_verbatim(out, text_of(name));
    }
    output_char(out, '\n');
    return escaped;
}

static void print_text(Session *session, const valiant_comparison *comparison, Messages *messages) {
    bool same = comparison->difference == VALIANT_SAME;
    if (write_line(session, comparison, messages->name))
        messages_tell(
            messages, VALIANT_NOTE,
            "tabs and line ends are shown as \\t, \\n and \\r; --json gives the word whole");
    if (!same && comparison->word.size == 0 && session->console.out.columns > 0)
        messages_tell(messages, VALIANT_NOTE, "that is the empty word");

    if (comparison->drawn) {
        char bound[32];
        (void)snprintf(bound, sizeof bound, "%zu", comparison->same_below - 1);
        messages_tell(messages, VALIANT_NOTE,
                      "this word was drawn at random, and may not be the shortest; the grammars "
                      "are the same up to length @",
                      bound);
    }
    if (same && !comparison->every_spelling)
        messages_tell(messages, VALIANT_NOTE,
                      "tokens were tried in some spellings, and not in all");
}

static valiant_status compare_with(Session *session, const valiant_grammar *other,
                                   Messages *messages) {
    const Options *options = &session->options;
    valiant_compare_options wanted = {
        .size = sizeof wanted,
        .bounded = options->has_length,
        .max_length = (size_t)(options->length < SIZE_MAX ? options->length : SIZE_MAX)};
    valiant_comparison *comparison = NULL;
    TRY(valiant_grammar_compare(session->grammar, other, &wanted, &comparison));

    if (comparison->difference != VALIANT_SAME) session_raise(session, EXIT_REJECTED);
    if (!options->quiet && options->json)
        write_json(&session->console.out, comparison, messages->name);
    else if (!options->quiet)
        print_text(session, comparison, messages);
    valiant_comparison_free(comparison);
    return output_flush(&session->console.out);
}

valiant_status command_compare(Session *session) {
    const Options *options = &session->options;
    for (size_t i = 0; i < options->input_count && !console_stopped(&session->console); i++) {
        Messages messages = session_messages(session, options->inputs[i]);
        valiant_grammar *other = NULL;
        valiant_status status = grammar_files_load(session, options->inputs[i], &messages, &other);
        if (status == VALIANT_OK) status = compare_with(session, other, &messages);
        session_settle(session, &messages, status);
        valiant_grammar_free(other);
    }
    return VALIANT_OK;
}
