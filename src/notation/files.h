/* From the bytes of a grammar's files to text that a reader can work on. The library opens no
 * file: it asks its caller for each one. */
#ifndef VALIANT_NOTATION_FILES_H
#define VALIANT_NOTATION_FILES_H

#include "notation/reader.h"

/* A reader that adds to `written`, and has no text yet. */
Reader reader_make(Written *written, const valiant_grammar_options *options);
void reader_free(Reader *reader);

typedef Status ReadText(Reader *reader, void *user);

/* Decodes a file, keeps it as the grammar's next, and calls `read` with the reader at its start.
 * Messages about the file bear `name`, which is NULL for the text given to valiant_grammar_load.
 * `bytes` is not used once `read` has been called. */
Status reader_read_file(Reader *reader, const char *name, valiant_text bytes, ReadText *read,
                        void *user);

/* A ReadText for a file in the notation that the options name, or else in any. */
Status read_any_notation(Reader *reader, void *unused);

/* Asks the caller for a file. bytes->text is NULL if there is none of that name. */
Status reader_fetch(const Reader *reader, const char *name, valiant_text *bytes);

#endif
