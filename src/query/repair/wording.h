/* How each kind of token is written when a repair inserts it. */
#ifndef VALIANT_QUERY_REPAIR_WORDING_H
#define VALIANT_QUERY_REPAIR_WORDING_H

#include "notation/grammar.h"

/* In the order in which they are inserted. A mark is punctuation or white space. */
typedef enum { SORT_MARK, SORT_NAMED, SORT_WORD, SORT_UNPRINTABLE, SORT_NEVER } Sort;

typedef struct {
    Sort sort;
    valiant_text text;     /* NULL for a token that is told by its name */
    const Terminal *named; /* in that case */
} Wording;

/* Makes an array by kind, in `arena`. */
Status find_wordings(const Grammar *grammar, Arena *arena, Wording **of_kind);

#endif
