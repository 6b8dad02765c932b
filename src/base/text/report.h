/* Messages that point into a text. */
#ifndef VALIANT_BASE_TEXT_REPORT_H
#define VALIANT_BASE_TEXT_REPORT_H

#include "base/text/buffer.h"

#define NOWHERE SIZE_MAX

typedef struct {
    size_t offset, line, column; /* line 0: not yet placed */
} Place;

/* Moves `place` to `offset`; forwards, that costs only the distance. Lines end in LF, CRLF or CR.
 * A byte that is not UTF-8 counts as a character. */
void place_move(Place *place, const char *text, size_t size, size_t offset);

typedef struct {
    Context *context;
    valiant_reporter reporter;
    const char *text; /* UTF-8, on the whole */
    size_t size;
    Place last; /* so that messages in order cost one pass over the text */
} Reporter;

/* Sends a message about `offset`, or NOWHERE. Control characters in it are escaped here. */
Status report(Reporter *reporter, valiant_severity severity, size_t offset, const char *format, ...)
    PRINTF_LIKE(4, 5);

/* Sends an error. Gives VALIANT_BAD_GRAMMAR, unless memory runs out first. */
#define grammar_error(reporter, offset, ...)                                                       \
    status_or(report((reporter), VALIANT_ERROR, (offset), __VA_ARGS__), VALIANT_BAD_GRAMMAR)

static inline Status status_or(Status first, Status second) {
    return first != VALIANT_OK ? first : second;
}

#endif
