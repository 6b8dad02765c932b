/* From tokens to a closed chart. An engine keeps what its inputs have in common: the grammar's
 * forms, the sets met so far, and the threads. */
#ifndef VALIANT_CHART_ENGINE_H
#define VALIANT_CHART_ENGINE_H

#include "base/pool.h"
#include "chart/tile/choice.h"
#include "grammar/binary/form.h"
#include "notation/grammar.h"
#include "ring/sets.h"

typedef struct Engine Engine;
typedef struct Chart Chart;

/* Anything but the zeros is for tests, which compare each fast path with its plain twin. */
typedef struct {
    TileChoice tiles;
    enum { FORM_BEST, FORM_PLAIN, FORM_ANCHORED, FORM_RECOGNISER } form;
    enum { MASKS_BEST, MASKS_NONE, MASKS_GUIDE, MASKS_PREDICTED /* in short stretches */ } masks;
} Tuning;

Status engine_create(const Grammar *grammar, unsigned threads, valiant_kernel kernel, Tuning tuning,
                     Engine **engine);
void engine_free(Engine *engine);
Pool *engine_pool(Engine *engine);
/* Fills all but the token count and time. Not while a worker is busy. */
void engine_stats(const Engine *engine, valiant_stats *stats);
/* Forgets what was learnt, if that has outgrown its bound. No chart may be alive. */
void engine_trim(Engine *engine);

typedef enum {
    GOAL_VERDICT, /* only chart_length may be read: cells are dropped once they are spent */
    GOAL_TREES,   /* every item of every derivation of the input, and perhaps others */
    GOAL_MATCHES, /* the start symbol over every span that it derives, and perhaps others */
    GOAL_FULL     /* the plain form without masks: every symbol over every span that it derives */
} Goal;

typedef struct {
    const uint32_t *kinds; /* the tokens, as kinds of the alphabet; must outlive the chart */
    uint32_t count;
    uint32_t short_count; /* the input may end here instead; equal to `count` if it may not */
    Goal goal;
    unsigned worker; /* who is asking, and will read the chart */
    bool alone;      /* keep to that worker, as a job of pool_each must; if not, it is worker 0 */
    bool stepped;    /* for a StackGraph, which wants the recogniser whatever the tuning */
    bool dense;      /* the engine's own: it has found that the chart is */
} Request;

/* A chart with nothing read yet. The caller frees it whatever the status. */
Status chart_create(Engine *engine, Request request, Chart **chart);
/* Makes a chart and fills it. */
Status chart_close(Engine *engine, Request request, Chart **chart);
void chart_free(Chart *chart);

/* How many tokens make the sentence: `count`, or failing that `short_count`; NONE if rejected. */
uint32_t chart_length(const Chart *chart);

/* ---- Reading a chart: positions run from 0 to `count`, and no cell has an empty span -------- */

/* Lasts as long as the engine, which has three at most. */
const Form *chart_form(const Chart *chart);
const Symbols *chart_symbols(const Chart *chart, Set set);

typedef struct {
    uint32_t position; /* the cell's other end */
    Set set;
} Entry;

/* The cells that are not empty, by ascending position. They last until they are forgotten. */
typedef struct {
    const Entry *entries;
    size_t count;
} Line;

/* The cells (i, end), and the cells (start, j). Each is indexed on first use, 64 lines at a time.
 * In most charts of real files, columns are the shorter. */
Status chart_column(Chart *chart, uint32_t end, Line *line);
Status chart_row(Chart *chart, uint32_t start, Line *line);
/* Frees lines at positions from `first` to about `last`. They are indexed again if need be. */
void chart_forget_lines(Chart *chart, uint32_t first, uint32_t last);

/* ---- Why not -------------------------------------------------------------------------------- */

typedef struct {
    uint32_t length; /* the most tokens that some sentence starts with */
    bool can_end;    /* whether those are a sentence */
} Prefix;

/* Finds the longest viable prefix of the request's `count` tokens, and sets in `expected` (a bit
 * for each terminal of the Bnf) those that could follow it. In a Boolean grammar, a conjunction
 * that is still open counts as viable while any one of its positive parts is. */
Status chart_viable_prefix(Engine *engine, Request request, Prefix *prefix, Word *expected);

/* A chart for GOAL_VERDICT, new or closed, has settled a viable prefix of this many tokens. */
uint32_t chart_settled(const Chart *chart);
/* Takes back the last stretches, until no more than `position` tokens are settled. */
void chart_rewind(Chart *chart, uint32_t position);
/* As chart_viable_prefix, for the settled tokens followed by these `count`, which may differ from
 * call to call. The cost is that of the new tokens. Afterwards all but the last 64 or fewer of the
 * viable prefix are settled. */
Status chart_read_prefix(Chart *chart, const uint32_t *kinds, uint32_t count, Prefix *prefix,
                         Word *expected);

/* ---- Graphs --------------------------------------------------------------------------------- */

typedef struct {
    uint32_t from, kind, to;
} Edge;

typedef Status PairVisitor(void *user, uint32_t from, uint32_t to);

/* Visits, by `from` and then by `to`, the pairs of nodes joined by a path that spells a sentence,
 * the empty path included. Not for Boolean grammars. */
Status engine_paths(Engine *engine, const Edge *edges, size_t edge_count, uint32_t node_count,
                    PairVisitor *visit, void *user);

#endif
