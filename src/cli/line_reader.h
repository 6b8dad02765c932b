/* Cuts a stream into lines as it arrives, holding little more than the longest. Lines end in LF,
 * CRLF or CR, and UTF-16 and UTF-32 are turned into UTF-8. */
#ifndef VALIANT_CLI_LINE_READER_H
#define VALIANT_CLI_LINE_READER_H

#include "base/text/encoding.h"
#include "cli/source.h"

typedef struct {
    Source *source;
    Output text;   /* the lines last given, and what has arrived since */
    Output narrow; /* the lines last given, in UTF-8, if `text` is in a wider encoding */
    /* If the last line given has a broken character: its own bytes, after a byte-order mark. The
     * library must read these, to name the fault. */
    Output broken;
    size_t start;   /* of the first line not yet given */
    size_t scanned; /* there is no line end from `start` to here */
    size_t count;   /* the lines given or refused so far */
    size_t dropped; /* the bytes so far of a line that was too long; 0 outside one */
    Encoding encoding;
    size_t unit; /* the bytes of a code unit; 0 until the encoding is known */
    bool after_cr;
} Lines;

Lines lines_create(Source *source);
void lines_free(Lines *lines);

/* Gives up to `most` lines, which last until the next call, and waits only if none has arrived.
 * Reading may go on after a failure; if that was about one line, the messages have its number. */
valiant_status lines_next(Lines *lines, valiant_text *found, size_t most, size_t *found_count);
bool lines_ended(const Lines *lines);

#endif
