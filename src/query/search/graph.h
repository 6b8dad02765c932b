/* Reads a labelled graph: a `FROM LABEL TO` edge a line. */
#ifndef VALIANT_QUERY_SEARCH_GRAPH_H
#define VALIANT_QUERY_SEARCH_GRAPH_H

#include "chart/engine.h"

/* Nodes are numbered as they first appear. A label of several tokens becomes a chain of edges,
 * through nodes whose names read as empty strings. An edge that no terminal matches is left out. */
typedef struct {
    Interner nodes;
    VECTOR(Edge) edges;
} Graph;

/* The caller frees `graph` whatever the status. */
Status graph_read(const Grammar *grammar, valiant_text file, valiant_reporter reporter,
                  Graph *graph);
void graph_free(Graph *graph);

#endif
