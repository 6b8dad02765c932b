/* Closure, completion and product of sparse tiles. */
#ifndef VALIANT_CHART_TILE_SPARSE_H
#define VALIANT_CHART_TILE_SPARSE_H

#include "chart/tile/tiling.h"

/* The count of an attempt that needed more than its `max_products`. */
#define TOO_DENSE SIZE_MAX

/* These leave `*count` finished cells in the thread cache. */
Status sparse_close(Worker *worker, uint32_t band, size_t max_products, size_t *count);
Status sparse_complete(Worker *worker, Site site, const Tile *a, const Tile *y, const Tile *b,
                       size_t max_products, size_t *count);

Status sparse_multiply_add(Worker *worker, Tile **sum, const Tile *left, const Tile *right);

#endif
