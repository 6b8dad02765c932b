/* Scoring tuned for treebank grammars: thousands of rules, none empty, over short sentences in
 * which nearly every cell is full. It goes bottom up over the chart's cells, in plain
 * floating-point numbers with a scale for each cell. Its plain twin is scores_by_forest. */
#ifndef VALIANT_QUERY_FOREST_INSIDE_TABLE_H
#define VALIANT_QUERY_FOREST_INSIDE_TABLE_H

#include "query/forest/cycle_system.h"
#include "query/forest/steps.h"

/* The rules of a Rulebook, indexed for that loop. */
typedef struct Treebank Treebank;

/* Lasts as long as the book. NULL if the loop cannot do its rules. */
Status treebank_index(Rulebook *book, const Treebank **treebank);

typedef struct GridCell GridCell;

/* A zeroed grid is empty. */
typedef struct {
    Arena arena;
    GridCell *cells;
} Grid;

/* Leaves the grid empty if some cell's weights are too far apart to share a scale. */
Status grid_fill(Parse parse, const Treebank *treebank, Grid *grid);
Score grid_find(const Grid *grid, Item item);
void grid_free(Grid *grid);

#endif
