/* The inside of a chart, for the files that fill and read it.
 *
 * Valiant's equation holds wherever the input is split:
 *
 *     closure [A Y] = [A' completion(A', Y, B')]     A' = closure A,  B' = closure B
 *             [0 B]   [0  B'                   ]
 *
 * So a chart can be filled a stretch at a time, from left to right: B is the next stretch, and A'
 * all that lies before it, of which only the frontier matters. Most inputs are one stretch.
 * chart.c fills a stretch, and schedule.c chooses them. */
#ifndef VALIANT_CHART_CHART_H
#define VALIANT_CHART_CHART_H

#include "chart/compiled.h"
#include "chart/frontier.h"

typedef struct BandLines BandLines;

/* The kept tiles, and the lines made of them so far, by row or by column. */
typedef struct {
    PlacedTile *tiles; /* by band, and within one by the other band */
    uint32_t *first;   /* by band */
    BandLines **lines;
} Index;

/* What decides the length of the next stretch; see schedule.c. */
typedef struct {
    uint32_t since_band; /* where stretches last became short */
    unsigned setbacks;   /* the stretches that were given up */
    uint64_t predicted_cells;
    bool short_stretches, unbounded;
} Schedule;

/* A stretch to fill: the block of `level` at `band`, or the part of it up to position `last`. */
typedef struct {
    uint32_t band;
    unsigned level;
    uint32_t last;
    const uint32_t *kinds; /* from the position before `band` on, or from 0 */
    Paths paths;
    bool bounded;
} StretchPlan;

/* What the guide has made of a stretch. */
typedef struct {
    StretchPlan plan; /* its `kinds` is NULL if there is nothing here */
    State first;
    VECTOR(State) states;
    const Mask *masks;
    GuideOutcome outcome;
    double seconds;
} Guidance;

struct Chart {
    Engine *engine;
    CompiledForm *compiled;
    Request request;
    uint32_t length;
    Tiling tiling;
    Arena **arenas;           /* for the recursion's quads, by worker */
    Guide *guide;             /* NULL if there are no masks */
    State guide_state;        /* at the frontier */
    Guidance guidance, ahead; /* for the last stretch, and for the one that is likely to follow */
    Block *cells; /* those that end in the last stretch, as a block of the frontier's level */
    Frontier frontier;
    Schedule schedule;
    double closure_seconds;
    WorkCounts reported; /* to the engine's totals */
    Index rows, columns;
};

/* Adds to the engine's totals the work that has been done since the last call. */
void chart_report_work(Chart *chart);

typedef enum {
    STRETCH_FILLED,
    STRETCH_HAS_NO_PATH, /* the guide alone has seen that it leads nowhere */
    STRETCH_GIVEN_UP     /* it was bounded, and took too much work */
} Filling;

/* Fills a stretch at the frontier, and lowers `plan->last` to where the guide dies. Meanwhile
 * another thread may run the guide over `next`, unless that is NULL. */
Status chart_fill(Chart *chart, StretchPlan *plan, const StretchPlan *next, Filling *filling);

/* Whether the start symbol is in cell (0, end), for an `end` at which the input or the last stretch
 * may end. */
bool chart_derives(const Chart *chart, uint32_t end);

/* ---- masks.c -------------------------------------------------------------------------------- */

/* Runs the guide as `guidance` says. This may go on beside the closure of another stretch. */
Status chart_run_guide(const Chart *chart, Guidance *guidance);
/* Gives a stretch at the frontier its masks, and ends it where the guide dies. */
Status chart_find_masks(Chart *chart, const StretchPlan *plan, Stretch *stretch, bool *has_path);
/* The guide's state at the end of the last stretch. */
State chart_last_state(const Chart *chart);

#endif
