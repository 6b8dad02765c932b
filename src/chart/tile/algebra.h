/* The algebra that the recursion sees: three operations on the tiles of a Tiling. */
#ifndef VALIANT_CHART_TILE_ALGEBRA_H
#define VALIANT_CHART_TILE_ALGEBRA_H

#include "chart/tile/tiling.h"

/* In a bounded stretch they give up, with VALIANT_CANCELLED and `gave_up` set, once the work off
 * the diagonal has outrun the bands that have been closed. */
extern const TileOps tile_ops;

/* Stands in the initial chart for a tile on the diagonal, whose cells are read from the tokens. */
extern const Tile token_tile;

#endif
