/* Which layout tiles take. All but the first are for tests, which compare one with the other. */
#ifndef VALIANT_CHART_TILE_CHOICE_H
#define VALIANT_CHART_TILE_CHOICE_H

typedef enum { TILES_BEST, TILES_SPARSE, TILES_DENSE, TILES_MIXED } TileChoice;

#endif
