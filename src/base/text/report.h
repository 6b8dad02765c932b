/* Messages that point into a text. */
#ifndef VALIANT_BASE_TEXT_REPORT_H
#define VALIANT_BASE_TEXT_REPORT_H

#include "base/text/buffer.h"
#include "base/vector.h"

#define NOWHERE SIZE_MAX

typedef struct {
    size_t offset, line, column; /* line 0: not yet placed */
} Place;

/* Moves `place` to `offset`; forwards, that costs only the distance. Lines end in LF, CRLF or CR.
 * A byte that is not UTF-8 counts as a character. */
void place_move(Place *place, const char *text, size_t size, size_t offset);

/* One of several texts that share a range of offsets. Its own run from `base` to `base + size`. */
typedef struct {
    const char *name, *text;
    size_t base, size;
} SourceFile;

typedef VECTOR(SourceFile) SourceFiles;

typedef struct {
    Context *context;
    valiant_reporter reporter;
    const char *name; /* of the text; NULL if the caller knows it */
    const char *text; /* UTF-8, on the whole */
    size_t size;
    Place last; /* so that messages in order cost one pass over the text */
    /* The texts that follow the first, or NULL, and the base of the one that `last` is in. */
    const SourceFiles *further;
    size_t last_base;
} Reporter;

/* The text that `offset` lies in; for NOWHERE, the first. */
SourceFile reporter_file_at(const Reporter *reporter, size_t offset);

/* Sends a message about `offset`, or NOWHERE. Control characters in it are escaped here, and
 * options that `format` names are reworded for the caller (see option_names.h). */
Status report(Reporter *reporter, valiant_severity severity, size_t offset, const char *format, ...)
    PRINTF_LIKE(4, 5);

/* Likewise, followed by `advice`, which is reworded too and so must hold no text of the user's. */
Status report_advised(Reporter *reporter, valiant_severity severity, size_t offset,
                      const char *advice, const char *format, ...) PRINTF_LIKE(5, 6);

/* Sends an error. Gives VALIANT_BAD_GRAMMAR, unless memory runs out first. */
#define grammar_error(reporter, offset, ...)                                                       \
    status_or(report((reporter), VALIANT_ERROR, (offset), __VA_ARGS__), VALIANT_BAD_GRAMMAR)

static inline Status status_or(Status first, Status second) {
    return first != VALIANT_OK ? first : second;
}

#endif
