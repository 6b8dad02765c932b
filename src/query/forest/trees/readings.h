/* Telling two derivations apart, in the user's rules. */
#ifndef VALIANT_QUERY_FOREST_READINGS_H
#define VALIANT_QUERY_FOREST_READINGS_H

#include "base/text/report.h"
#include "query/forest/trees/tree.h"

/* Sends notes on a node that two different sketches of one name and span read differently. */
Status report_readings(const Tree sketches[2], Reporter reporter);

/* The written rule that a production came from, clipped, with its line in the grammar. */
void cite_rule(Buffer *buffer, const Grammar *grammar, uint32_t production);

#endif
