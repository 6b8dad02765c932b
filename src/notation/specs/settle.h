/* The last step of reading, once all files are in and the token mode is known. */
#ifndef VALIANT_NOTATION_SPECS_SETTLE_H
#define VALIANT_NOTATION_SPECS_SETTLE_H

#include "notation/reader.h"

/* Chooses the start symbol and, in `lexemes` mode, the tokens of a grammar that names none. */
Status settle_start_and_tokens(Reader *reader);

#endif
