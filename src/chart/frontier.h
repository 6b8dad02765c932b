/* What the rest of the input needs to know of the chart to its left: the left children that later
 * cells may yet extend, and the symbols that are predicted where those start and end. It is the
 * stack of an LR parser, with all its branches. */
#ifndef VALIANT_CHART_FRONTIER_H
#define VALIANT_CHART_FRONTIER_H

#include "chart/tile/tiling.h"
#include "guide/prediction.h"

/* The symbols that start in a band and reach past the end of the stretch. */
typedef struct {
    Word positions;
    Set *sets; /* by position; NULL if there are none */
} Needs;

/* Where the frontier has stood. It only gains cells as it moves on, so it can go back there. */
typedef struct {
    uint32_t band, guide_state;
    bool accepts;
} Waypoint;

/* `(Frontier){.store.arena.context = context}` stands at the start of the input. */
typedef struct {
    uint32_t band; /* the bands before this one are behind it */
    bool accepts;  /* whether the tokens behind it are a sentence */
    Store store;
    Block *cells; /* closed, as far as later cells can tell */
    unsigned level;
    /* By band: for each Purpose that differs, a set for each position. NULL if no cell is there. */
    VECTOR(Set *) predicted;
    VECTOR(Needs) needs; /* by band of the last stretch */
    VECTOR(Waypoint) waypoints;
} Frontier;

void frontier_free(Frontier *frontier);

/* The last position before a band, or 0. */
static inline uint32_t position_before(uint32_t band) { return band ? band * TILE_SIDE - 1 : 0; }

static inline uint32_t frontier_position(const Frontier *frontier) {
    return position_before(frontier->band);
}

/* Makes `cells` a block of at least this level. */
Status frontier_raise(Frontier *frontier, unsigned level);

/* The cells that end in a tiling's stretch, closed, which starts at the frontier. */
typedef struct {
    Frontier *frontier;
    Predictor *predictor;
    Worker *worker;
    Block *cells; /* of the frontier's level */
} Advance;

/* Works out what is predicted at the stretch's last position and at those that lead there; with
 * `keep_lefts`, at all. That lasts as long as the stretch's tiles. */
Status frontier_predict(const Advance *advance);

/* After that, moves the frontier past the stretch, which ends with a whole band. */
Status frontier_advance(const Advance *advance);

/* EMPTY_SET at a position that was not worked out. */
static inline Set frontier_predicted(const Frontier *frontier, Purpose purpose, uint32_t position) {
    const Set *sets = frontier->predicted.items[position / TILE_SIDE];
    return sets ? sets[purpose * TILE_SIDE + position % TILE_SIDE] : EMPTY_SET;
}

#endif
