/* Cuts a stream into lines as it arrives, holding little more than the longest. Lines end in LF,
 * CRLF or CR, and UTF-16 is turned into UTF-8. */
#ifndef VALIANT_CLI_LINE_READER_H
#define VALIANT_CLI_LINE_READER_H

#include "cli/source.h"

typedef enum { FORM_UNKNOWN, FORM_BYTES, FORM_UTF16_LE, FORM_UTF16_BE } TextForm;

typedef struct {
    Source *source;
    Output text;    /* the lines last given, and what has arrived since */
    Output wide;    /* UTF-16 that is not yet in `text` */
    size_t start;   /* of the first line not yet given */
    size_t scanned; /* there is no line end from `start` to here */
    size_t count;   /* the lines given or refused so far */
    size_t dropped; /* the bytes so far of a line that was too long; 0 outside one */
    TextForm form;
    bool may_have_mark, after_cr;
} Lines;

Lines lines_create(Source *source);
void lines_free(Lines *lines);

/* Gives up to `most` lines, which last until the next call, and waits only if none has arrived.
 * Reading may go on after a failure; if that was about one line, the messages have its number. */
valiant_status lines_next(Lines *lines, valiant_text *found, size_t most, size_t *found_count);
bool lines_ended(const Lines *lines);

#endif
