/* An engine's plans and lanes, each built when first needed. */
#include "chart/compiled.h"

#include "grammar/binary/anchor.h"

#include <string.h>

enum { MOST_KNOWLEDGE = 64 << 20 };

Status engine_create(const Grammar *grammar, unsigned threads, valiant_kernel kernel, Tuning tuning,
                     Engine **engine) {
    *engine = NULL;
    if (!kernel_choose(kernel)) return VALIANT_UNSUPPORTED;
    Engine *made = memory_take(grammar->context, 1, sizeof *made);
    if (!made) return memory_failure(grammar->context);
    *made = (Engine){.context = grammar->context,
                     .grammar = grammar,
                     .kernel = kernel_choose(kernel),
                     .tuning = tuning};
    Status status = pool_create(made->context, threads, &made->pool);
    if (status == VALIANT_OK && !monitor_create(&made->monitor)) status = VALIANT_NO_MEMORY;
    if (status == VALIANT_OK) {
        *engine = made;
        return VALIANT_OK;
    }
    pool_free(made->pool);
    memory_free(made->context, made);
    return status;
}

static void lane_free(Context *context, Lane *lane) {
    if (!lane) return;
    dense_scratch_free(lane->dense);
    memo_free(context, &lane->predictions);
    VECTOR_FREE(context, &lane->chains);
    guide_free(&lane->guide);
    calculator_free(&lane->calculator);
    memory_free(context, lane);
}

static void forget(Engine *engine, Plan *plan) {
    if (!plan->known) return;
    for (unsigned w = 0; w < pool_workers(engine->pool); w++)
        lane_free(engine->context, plan->known->lanes[w]);
    ring_free(&plan->known->ring);
    memory_free(engine->context, plan->known);
    plan->known = NULL;
}

void engine_free(Engine *engine) {
    if (!engine) return;
    forget(engine, &engine->plain);
    forget(engine, &engine->anchored);
    form_free(&engine->plain.form);
    form_free(&engine->anchored.form);
    pool_free(engine->pool);
    monitor_destroy(&engine->monitor);
    memory_free(engine->context, engine);
}

Pool *engine_pool(Engine *engine) { return engine->pool; }

void engine_stats(const Engine *engine, valiant_stats *stats) {
    valiant_stats totals = engine->totals;
    totals.tokens = stats->tokens;
    totals.token_seconds = stats->token_seconds;
    totals.kernel = engine->kernel->name;
    totals.threads = pool_workers(engine->pool);
    *stats = totals;
}

static bool has_outgrown(const Engine *engine, const Plan *plan) {
    size_t share = valiant_context_max_memory(engine->context) / 8;
    size_t held = 0;
    for (unsigned w = 0; plan->known && w < pool_workers(engine->pool); w++) {
        const Lane *lane = plan->known->lanes[w];
        if (!lane) continue;
        if (lane->guide.masks.count > lane->guide.most_states / 2) return true;
        held += lane->calculator.arena.held + memo_bytes(&lane->calculator.sums) +
                memo_bytes(&lane->calculator.products) + memo_bytes(&lane->calculator.finishes) +
                memo_bytes(&lane->guide.moves) + memo_bytes(&lane->predictions);
    }
    return held > share || held > MOST_KNOWLEDGE;
}

void engine_trim(Engine *engine) {
    if (has_outgrown(engine, &engine->plain)) forget(engine, &engine->plain);
    if (has_outgrown(engine, &engine->anchored)) forget(engine, &engine->anchored);
}

static Status build_form(Engine *engine, Plan *plan) {
    const Bnf *bnf = &engine->grammar->bnf;
    Status status = plan == &engine->plain ? form_build(bnf, &plan->form)
                                           : anchor_build(bnf, &plan->form, &plan->has_lists);
    plan->has_form = status == VALIANT_OK;
    if (!plan->has_form) form_free(&plan->form);
    return status;
}

static Status build_ring(Engine *engine, Plan *plan) {
    plan->known = memory_take_zeroed(
        engine->context, 1, sizeof(Knowledge) + pool_workers(engine->pool) * sizeof(Lane *));
    if (!plan->known) return memory_failure(engine->context);
    Status status = ring_build(&plan->form, &engine->grammar->alphabet, &plan->known->ring);
    if (status != VALIANT_OK) forget(engine, plan);
    return status;
}

static Status prepare(Engine *engine, Plan *plan, bool guided) {
    if (!plan->has_form) TRY(build_form(engine, plan));
    if (!plan->known) TRY(build_ring(engine, plan));
    if (!guided || plan->known->has_automaton) return VALIANT_OK;
    TRY(automaton_build(&plan->known->ring, &plan->known->automaton));
    plan->known->has_automaton = true;
    return VALIANT_OK;
}

Status plan_prepare(Engine *engine, Plan *plan, bool guided) {
    monitor_enter(&engine->monitor);
    Status status = prepare(engine, plan, guided);
    monitor_leave(&engine->monitor);
    return status;
}

Status plan_lane(Plan *plan, unsigned worker, Lane **lane) {
    Context *context = plan->form.arena.context;
    if ((*lane = plan->known->lanes[worker])) return VALIANT_OK;
    Lane *made = memory_take(context, 1, sizeof *made);
    if (!made) return memory_failure(context);
    memset(made, 0, offsetof(Lane, cells));
    Status status = calculator_create(&plan->known->ring, &made->calculator);
    if (status == VALIANT_OK)
        *lane = plan->known->lanes[worker] = made;
    else
        lane_free(context, made);
    return status;
}
