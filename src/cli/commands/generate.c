#include "cli/commands/commands.h"
#include "cli/formats/escape.h"

#include <stdio.h>

enum { DEFAULT_SENTENCES = 20 };

typedef struct {
    Session *session;
    uint64_t wanted, printed;
    bool escaped;
} Listing;

/* A sentence keeps to its line, and is otherwise left as it is for programs to read. */
static void write_line(Listing *listing, valiant_text sentence) {
    Output *out = &listing->session->console.out;
    listing->escaped |= output_without(out, sentence, "\n\r");
    output_char(out, '\n');
}

static bool print_sentence(void *user, valiant_text sentence) {
    Listing *listing = user;
    const Options *options = &listing->session->options;
    Output *out = &listing->session->console.out;
    if (options->json && !options->quiet) {
        output_string(out, "{\"sentence\":");
        output_json(out, sentence);
        output_string(out, "}\n");
    } else if (!options->quiet) {
        write_line(listing, sentence);
    }
    if (out->columns > 0) (void)output_flush(out);
    return ++listing->printed < listing->wanted && out->status == VALIANT_OK;
}

static void tell_none(Session *session) {
    const Options *options = &session->options;
    session_raise(session, EXIT_REJECTED);
    if (options->quiet) return;

    char length[32];
    (void)snprintf(length, sizeof length, "%zu",
                   (size_t)(options->has_length ? options->length : options->max_length));
    if (options->has_length)
        messages_tell(&session->messages, VALIANT_ERROR, "no sentence has a length of @", length);
    else if (options->has_max_length)
        messages_tell(&session->messages, VALIANT_ERROR, "no @ has a length of @ or less",
                      options->rejected ? "near miss" : "sentence", length);
    else
        messages_tell(&session->messages, VALIANT_ERROR, "there are no @",
                      options->rejected ? "near misses" : "sentences");
}

static uint64_t sentences_wanted(const Options *options) {
    if (options->has_number) return options->number;
    return options->cover || options->has_max_length ? UINT64_MAX : DEFAULT_SENTENCES;
}

valiant_status command_generate(Session *session) {
    const Options *options = &session->options;
    valiant_generate_options wanted = {
        .size = sizeof wanted,
        .reporter = messages_reporter(&session->messages),
        .random = options->has_length,
        .length = (size_t)(options->length < SIZE_MAX ? options->length : SIZE_MAX),
        .seed = options->seed,
        .max_length = (size_t)(options->max_length < SIZE_MAX ? options->max_length : SIZE_MAX),
        .bounded = options->has_max_length,
        .rejected = options->rejected};
    Listing listing = {session, sentences_wanted(options), 0, false};
    if (listing.wanted == 0) return VALIANT_OK;
    if (options->cover)
        TRY(valiant_generate_cover(session->grammar, wanted.reporter, print_sentence, &listing));
    else
        TRY(valiant_generate(session->grammar, &wanted, print_sentence, &listing));
    if (listing.escaped)
        messages_tell(&session->messages, VALIANT_NOTE,
                      "line ends are shown as \\n and \\r; --json gives sentences whole");
    if (listing.printed == 0) tell_none(session);
    return VALIANT_OK;
}
