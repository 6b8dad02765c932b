/* The notations that there are: the one table behind loading, guessing and `--notation`. */
#ifndef VALIANT_NOTATION_TABLE_H
#define VALIANT_NOTATION_TABLE_H

#include "notation/reader.h"

typedef struct {
    const char *name;
    const char *extensions[2]; /* with their dots; the unused are NULL */
    Status (*read)(Reader *reader);
    /* Whether a file begins as only this notation's do. NULL for the notations that have no such
     * mark, which guess.c tells apart by their rules. */
    bool (*has_mark)(const char *text);
    /* Unless the file or the caller says otherwise. The default leaves it to the rules. */
    valiant_tokens tokens;
    bool names_ignore_case;
} Notation;

/* NULL for VALIANT_NOTATION_GUESS, and past the last. */
const Notation *notation_of(valiant_notation notation);

/* By the extension of `file_name`, which may be NULL, or else by a mark in the text.
 * VALIANT_NOTATION_GUESS if neither tells. */
valiant_notation notation_announced(const char *file_name, const char *text);

bool has_extension(const char *file_name, const char *extension);

#endif
