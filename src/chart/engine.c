/* An engine's forms and their tables, each built when first needed. */
#include "chart/compiled.h"

#include "grammar/binary/anchor.h"
#include "grammar/binary/recogniser.h"

enum { MOST_TABLE_BYTES = 64 << 20 };

Status engine_create(const Grammar *grammar, unsigned threads, valiant_kernel kernel, Tuning tuning,
                     Engine **engine) {
    *engine = NULL;
    if (!kernel_choose(kernel)) return VALIANT_UNSUPPORTED;
    Engine *made = memory_take(grammar->context, 1, sizeof *made);
    if (!made) return memory_failure(grammar->context);
    *made = (Engine){.context = grammar->context,
                     .grammar = grammar,
                     .kernel = kernel_choose(kernel),
                     .tuning = tuning,
                     .plain.build = form_build,
                     .anchored.build = anchor_build,
                     .recogniser.build = recogniser_build};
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

static void forget(Engine *engine, CompiledForm *compiled) {
    FormTables *tables = compiled->tables;
    if (!tables) return;
    for (unsigned w = 0; tables->locals && w < pool_workers(engine->pool); w++) {
        predictor_free(&tables->predictors[w]);
        guide_free(&tables->guides[w]);
        thread_cache_free(tables->locals[w]);
    }
    ring_free(&tables->ring);
    memory_free(engine->context, tables);
    compiled->tables = NULL;
}

void engine_free(Engine *engine) {
    if (!engine) return;
    CompiledForm *const forms[] = {&engine->plain, &engine->anchored, &engine->recogniser};
    for (size_t f = 0; f < COUNT_OF(forms); f++) {
        forget(engine, forms[f]);
        form_free(&forms[f]->form);
    }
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

static void trim(Engine *engine, CompiledForm *compiled) {
    const FormTables *tables = compiled->tables;
    size_t share = valiant_context_max_memory(engine->context) / 8;
    size_t held = 0;
    bool guide_is_full = false;
    for (unsigned w = 0; tables && w < pool_workers(engine->pool); w++) {
        if (!tables->locals[w]) continue;
        const RingCache *cache = &tables->locals[w]->cache;
        guide_is_full |= tables->guides[w].bytes > tables->guides[w].most_bytes / 2;
        held += cache->arena.held + tables->guides[w].cache.arena.held + memo_bytes(&cache->sums) +
                memo_bytes(&cache->products) + memo_bytes(&cache->finishes) +
                memo_bytes(&tables->locals[w]->tokens) + memo_bytes(&tables->locals[w]->steps) +
                memo_bytes(&tables->guides[w].moves) + memo_bytes(&tables->predictors[w].memo);
    }
    if (guide_is_full || held > share || held > MOST_TABLE_BYTES) forget(engine, compiled);
}

void engine_trim(Engine *engine) {
    trim(engine, &engine->plain);
    trim(engine, &engine->anchored);
    trim(engine, &engine->recogniser);
}

/* ---- Building on first use ------------------------------------------------------------------ */

static Status build_form(Engine *engine, CompiledForm *compiled) {
    Status status = compiled->build(&engine->grammar->bnf, &compiled->form);
    compiled->has_form = status == VALIANT_OK;
    if (!compiled->has_form) form_free(&compiled->form);
    return status;
}

static Status fill_tables(const Engine *engine, const Form *form, FormTables *tables) {
    unsigned workers = pool_workers(engine->pool);
    TRY(ring_build(form, &engine->grammar->alphabet, &tables->ring));
    ARENA_NEW(&tables->ring.arena, tables->guides, workers);
    ARENA_NEW(&tables->ring.arena, tables->predictors, workers);
    ARENA_NEW(&tables->ring.arena, tables->locals, workers);
    return VALIANT_OK;
}

static Status build_tables(Engine *engine, CompiledForm *compiled) {
    compiled->tables = memory_take_zeroed(engine->context, 1, sizeof(FormTables));
    if (!compiled->tables) return memory_failure(engine->context);
    Status status = fill_tables(engine, &compiled->form, compiled->tables);
    if (status != VALIANT_OK) forget(engine, compiled);
    return status;
}

Status compile_form(Engine *engine, CompiledForm *compiled) {
    monitor_enter(&engine->monitor);
    Status status = compiled->has_form ? VALIANT_OK : build_form(engine, compiled);
    if (status == VALIANT_OK && !compiled->tables) status = build_tables(engine, compiled);
    monitor_leave(&engine->monitor);
    return status;
}

void engine_tiling(Engine *engine, CompiledForm *compiled, unsigned worker, bool alone,
                   Tiling *tiling) {
    assert(alone || worker == 0);
    tiling->ring = &compiled->tables->ring;
    tiling->kernel = engine->kernel;
    tiling->choice = engine->tuning.tiles;
    tiling->locals = compiled->tables->locals + worker;
    tiling->worker_count = alone ? 1 : pool_workers(engine->pool);
}

Status compiled_guide(Engine *engine, CompiledForm *compiled, unsigned worker, Guide **guide) {
    FormTables *tables = compiled->tables;
    *guide = &tables->guides[worker];
    if ((*guide)->automaton) return VALIANT_OK;

    monitor_enter(&engine->monitor);
    Status status =
        tables->has_automaton ? VALIANT_OK : automaton_build(&tables->ring, &tables->automaton);
    tables->has_automaton = status == VALIANT_OK;
    monitor_leave(&engine->monitor);

    if (status == VALIANT_OK) status = guide_create(&tables->automaton, &tables->ring, *guide);
    if (status != VALIANT_OK) guide_free(*guide);
    return status;
}

Status compiled_predictor(Engine *engine, CompiledForm *compiled, unsigned worker,
                          Predictor **predictor) {
    FormTables *tables = compiled->tables;
    *predictor = &tables->predictors[worker];
    if ((*predictor)->cache) return VALIANT_OK;

    monitor_enter(&engine->monitor);
    Status status = tables->beginnings.purposes
                        ? VALIANT_OK
                        : beginnings_build(&tables->ring, &tables->beginnings);
    monitor_leave(&engine->monitor);

    if (status == VALIANT_OK)
        status = predictor_create(&tables->beginnings, &tables->locals[worker]->cache, *predictor);
    if (status != VALIANT_OK) predictor_free(*predictor);
    return status;
}
