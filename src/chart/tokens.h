/* From an input's bytes to its tokens. */
#ifndef VALIANT_CHART_TOKENS_H
#define VALIANT_CHART_TOKENS_H

#include "grammar/grammar.h"

/* Where a token lies, in bytes. */
typedef struct {
    uint32_t start, end;
} Extent;

typedef struct {
    const char *text; /* the input as UTF-8 (in `bytes` mode, as it is), without a mark */
    size_t size;
    uint32_t *kinds;
    uint32_t count;
    uint32_t short_count; /* without a final line end that may be left out; else `count` */
} Tokens;

/* Where each token lies in `text`, and in the input as it was given: the same array, if those are
 * the same bytes. A verdict needs neither, so they are found on first use. */
Status tokens_extents(Tokens *tokens, const Extent **in_text, const Extent **in_input);

#endif
