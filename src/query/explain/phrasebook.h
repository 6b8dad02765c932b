/* What explanations keep from input to input, since a batch may have very many rejections. Each
 * part is made on first use. */
#ifndef VALIANT_QUERY_EXPLAIN_PHRASEBOOK_H
#define VALIANT_QUERY_EXPLAIN_PHRASEBOOK_H

#include "query/explain/explain.h"
#include "query/explain/lookback.h"

Status failure_lookback(const Failure *failure, Lookback **lookback);

/* By terminal: the one text that it matches, perhaps in any case. Empty if it matches others. */
Status failure_spellings(const Failure *failure, const valiant_text **spellings);

/* The words for what was expected, if an earlier failure expected the same after the same tokens,
 * and they began at the same column of its message; or else NULL. */
Status recall_phrase(const Failure *failure, size_t column, const char **phrase);
/* Keeps the words for the failure that was last asked about, if there is room. */
Status keep_phrase(const Failure *failure, const char *phrase);

#endif
