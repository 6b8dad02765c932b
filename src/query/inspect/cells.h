/* What the views of a chart agree on. */
#ifndef VALIANT_QUERY_INSPECT_CELLS_H
#define VALIANT_QUERY_INSPECT_CELLS_H

#include "query/result.h"

/* The tokens to show: all but a final line end that the grammar has no use for. */
uint32_t result_charted_length(const Result *result);

#endif
