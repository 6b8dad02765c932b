/* An engine's compiled forms and thread caches, each built when first needed. */
#include "chart/compiled.h"

#include "grammar/binary/anchor.h"

#include <string.h>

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

static void thread_cache_free(Context *context, ThreadCache *local) {
    if (!local) return;
    dense_scratch_free(local->dense);
    memo_free(context, &local->predictions);
    VECTOR_FREE(context, &local->chains);
    guide_free(&local->guide);
    ring_cache_free(&local->cache);
    memory_free(context, local);
}

static void forget(Engine *engine, CompiledForm *compiled) {
    if (!compiled->tables) return;
    for (unsigned w = 0; w < pool_workers(engine->pool); w++)
        thread_cache_free(engine->context, compiled->tables->locals[w]);
    ring_free(&compiled->tables->ring);
    memory_free(engine->context, compiled->tables);
    compiled->tables = NULL;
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

static bool has_outgrown(const Engine *engine, const CompiledForm *compiled) {
    size_t share = valiant_context_max_memory(engine->context) / 8;
    size_t held = 0;
    for (unsigned w = 0; compiled->tables && w < pool_workers(engine->pool); w++) {
        const ThreadCache *local = compiled->tables->locals[w];
        if (!local) continue;
        if (local->guide.masks.count > local->guide.most_states / 2) return true;
        held += local->cache.arena.held + memo_bytes(&local->cache.sums) +
                memo_bytes(&local->cache.products) + memo_bytes(&local->cache.finishes) +
                memo_bytes(&local->guide.moves) + memo_bytes(&local->predictions);
    }
    return held > share || held > MOST_TABLE_BYTES;
}

void engine_trim(Engine *engine) {
    if (has_outgrown(engine, &engine->plain)) forget(engine, &engine->plain);
    if (has_outgrown(engine, &engine->anchored)) forget(engine, &engine->anchored);
}

static Status build_form(Engine *engine, CompiledForm *compiled) {
    const Bnf *bnf = &engine->grammar->bnf;
    Status status = compiled == &engine->plain
                        ? form_build(bnf, &compiled->form)
                        : anchor_build(bnf, &compiled->form, &compiled->has_lists);
    compiled->has_form = status == VALIANT_OK;
    if (!compiled->has_form) form_free(&compiled->form);
    return status;
}

static Status build_ring(Engine *engine, CompiledForm *compiled) {
    compiled->tables =
        memory_take_zeroed(engine->context, 1,
                           sizeof(FormTables) + pool_workers(engine->pool) * sizeof(ThreadCache *));
    if (!compiled->tables) return memory_failure(engine->context);
    Status status =
        ring_build(&compiled->form, &engine->grammar->alphabet, &compiled->tables->ring);
    if (status != VALIANT_OK) forget(engine, compiled);
    return status;
}

static Status prepare(Engine *engine, CompiledForm *compiled, bool guided) {
    if (!compiled->has_form) TRY(build_form(engine, compiled));
    if (!compiled->tables) TRY(build_ring(engine, compiled));
    if (!guided || compiled->tables->has_automaton) return VALIANT_OK;
    TRY(automaton_build(&compiled->tables->ring, &compiled->tables->automaton));
    compiled->tables->has_automaton = true;
    return VALIANT_OK;
}

Status compile_form(Engine *engine, CompiledForm *compiled, bool guided) {
    monitor_enter(&engine->monitor);
    Status status = prepare(engine, compiled, guided);
    monitor_leave(&engine->monitor);
    return status;
}

Status thread_cache_of(CompiledForm *compiled, unsigned worker, ThreadCache **local) {
    Context *context = compiled->form.arena.context;
    if ((*local = compiled->tables->locals[worker])) return VALIANT_OK;
    ThreadCache *made = memory_take(context, 1, sizeof *made);
    if (!made) return memory_failure(context);
    memset(made, 0, offsetof(ThreadCache, cells));
    Status status = ring_cache_create(&compiled->tables->ring, &made->cache);
    if (status == VALIANT_OK)
        *local = compiled->tables->locals[worker] = made;
    else
        thread_cache_free(context, made);
    return status;
}
