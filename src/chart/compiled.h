/* The inside of an engine: its binary forms, each with all that has been worked out about it. */
#ifndef VALIANT_CHART_COMPILED_H
#define VALIANT_CHART_COMPILED_H

#include "base/platform.h"
#include "chart/engine.h"
#include "chart/tile/tiling.h"
#include "guide/prediction.h"

/* What engine_trim forgets. The arrays are by worker, and each worker fills its own entry when it
 * first needs it. */
typedef struct {
    Ring ring;
    Automaton automaton;
    bool has_automaton;
    Beginnings beginnings;
    ThreadCache **locals;
    Guide *guides;
    Predictor *predictors;
} FormTables;

typedef struct {
    Status (*build)(const Bnf *bnf, Form *form);
    Form form;
    bool has_form;
    FormTables *tables;
} CompiledForm;

struct Engine {
    Context *context;
    const Grammar *grammar;
    const Kernel *kernel;
    Tuning tuning;
    Pool *pool;
    Monitor monitor; /* guards the building of forms and their tables, and the totals */
    CompiledForm plain, anchored, recogniser;
    valiant_stats totals;
};

/* Makes one of the engine's forms ready for use. */
Status compile_form(Engine *engine, CompiledForm *compiled);

/* Sets the fields of a tiling that follow from the engine. With `alone` it has `worker` only. */
void engine_tiling(Engine *engine, CompiledForm *compiled, unsigned worker, bool alone,
                   Tiling *tiling);

/* Of a form that is ready. Only `worker` itself may call these, once it has its ThreadCache. */
Status compiled_guide(Engine *engine, CompiledForm *compiled, unsigned worker, Guide **guide);
Status compiled_predictor(Engine *engine, CompiledForm *compiled, unsigned worker,
                          Predictor **predictor);

#endif
