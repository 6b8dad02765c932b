/* Notations that are not read. Their files are refused by name, since a reader for another
 * notation would give a baffling error or, worse, another language. */
#ifndef VALIANT_NOTATION_FOREIGN_H
#define VALIANT_NOTATION_FOREIGN_H

#include "notation/reader.h"

/* An error if the file is in one of them, and uses what no other notation has. */
Status refuse_foreign(Reader *reader);

/* For a file that has been refused: a note, if it looks like one of them. */
Status suggest_foreign(Reader *reader, const char *text);

#endif
