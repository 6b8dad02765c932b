/* The inputs that the command line names, in order: whole files, or runs of their lines. */
#ifndef VALIANT_CLI_INPUTS_H
#define VALIANT_CLI_INPUTS_H

#include "cli/session.h"

enum { MOST_INPUTS_AT_ONCE = 1024 };

/* Inputs that have all arrived: whole files, or lines of one. */
typedef struct {
    const char *const *paths; /* one for each input, or one for all the lines */
    const valiant_text *texts;
    size_t count;
    size_t first_line;   /* 0 unless they are lines */
    valiant_text broken; /* for a lone line with a broken character, its bytes before decoding */
} Inputs;

/* What the library is to read for one of them. */
static inline valiant_text inputs_bytes(const Inputs *inputs, size_t index) {
    return inputs->broken.size ? inputs->broken : inputs->texts[index];
}

/* Trouble with a file is settled here, and stops no other. */
void inputs_visit(Session *session, void (*visit)(void *user, const Inputs *inputs), void *user);

/* For messages about one of them. */
Messages inputs_messages(Session *session, const Inputs *inputs, size_t index);

#endif
