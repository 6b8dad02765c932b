/* A grammar that is given with further files (`--with`) and rules (`--rule`).
 *
 *   parts.c         reads each of them, and the grammar's own file, as a grammar by itself: a part
 *   resolve.c       finds, for each name of each part, the part whose rules it stands for
 *   combine.c       copies the first part into one grammar, with all that it reaches of the others
 *   declarations.c  copies the token rules and precedences of all parts */
#ifndef VALIANT_NOTATION_MERGE_MERGE_H
#define VALIANT_NOTATION_MERGE_MERGE_H

#include "notation/reader.h"

/* Whether other files or rules may define what the reader's file leaves undefined. */
static inline bool reads_one_part(const Reader *reader) {
    return reader->options->with_count > 0 || reader->options->rule_count > 0;
}

/* Reads `text` and the options' further files and rules into the reader's empty grammar. */
Status read_merged(Reader *reader, valiant_text text);

#endif
