/* Stores a tile that has just been solved for: whole if the queries will want it, and without its
 * spent cells (see Band) for the recursion. */
#ifndef VALIANT_CHART_TILE_FINISHED_H
#define VALIANT_CHART_TILE_FINISHED_H

#include "chart/tile/dense.h"

/* Makes a finished tile of the thread cache's cells: NULL if all are spent. */
Status finish_cells(Worker *worker, Site site, size_t count, Tile **tile);

/* Makes a finished tile of planes: a sparse one if it has few cells and is not `amid_dense`. */
Status finish_planes(Worker *worker, Site site, const Solution *solution, bool amid_dense,
                     Tile **tile);

/* Puts the omitted tokens back in `*tile`, the finished tile on the diagonal at `band`. */
Status restore_tokens(Worker *worker, uint32_t band, const Tile **tile);

/* Copies into `store` the left children of a finished tile that end in one of `columns`, and that
 * are among the `predicted` symbols of their row. *copy is NULL if there are none. */
Status copy_left_children(Worker *worker, const Tile *tile, const Set *predicted, Word columns,
                          Store *store, Tile **copy);

#endif
