/* One binary form, with all that the engine has worked out about it. */
#ifndef VALIANT_CHART_COMPILED_H
#define VALIANT_CHART_COMPILED_H

#include "base/platform.h"
#include "chart/engine.h"
#include "chart/tile/tile.h"
#include "guide/guide.h"

typedef struct DenseScratch DenseScratch;

/* One thread's part of a compiled form. It lasts from input to input. */
typedef struct {
    RingCache cache;
    Guide guide;                /* zeroed until an input is masked */
    Memo predictions;           /* zeroed until a prefix is asked for */
    DenseScratch *dense;        /* NULL until a tile is dense */
    Indices chains;             /* scratch */
    Cell cells[TILE_CELLS + 1]; /* scratch: the tile just solved for */
} ThreadCache;

/* What engine_trim forgets. */
typedef struct {
    Ring ring;
    Automaton automaton;
    bool has_automaton;
    Digraph predicts; /* from a symbol to those that it can start with; no nodes until asked for */
    ThreadCache *locals[]; /* by worker; NULL until that worker needs it */
} FormTables;

typedef struct {
    Form form;
    bool has_form, has_lists;
    FormTables *tables;
} CompiledForm;

struct Engine {
    Context *context;
    const Grammar *grammar;
    const Kernel *kernel;
    Tuning tuning;
    Pool *pool;
    Monitor monitor; /* guards the building of compiled forms, and the totals */
    CompiledForm plain, anchored;
    valiant_stats totals;
};

/* Makes `compiled form`, one of the engine's two, ready for use; with its automaton, if `guided`.
 */
Status compile_form(Engine *engine, CompiledForm *compiled, bool guided);

/* Only `worker` itself may call this. */
Status thread_cache_of(CompiledForm *compiled, unsigned worker, ThreadCache **local);

void dense_scratch_free(DenseScratch *scratch);

#endif
