/* The recursion itself, over the grammar's semi-near-ring, with a tile for each cell. */
#include "closure/closure.h"
#include "query/inspect/cells.h"
#include "query/inspect/reasons.h"
#include "ring/ring.h"

typedef struct {
    Result *result;
    bool (*visit)(void *user, const valiant_step *step);
    void *user;
    Arena arena;
    Form form;
    Ring ring;
    RingCache cache;
    Reasons reasons;
    VECTOR(const valiant_reason *) found; /* since the last step was told */
} Tracer;

static bool has(const Tracer *tracer, Set set, uint32_t symbol) {
    return symbol != NONE && set_has(&tracer->cache, set, symbol);
}

static bool is_nullable(const Tracer *tracer, uint32_t symbol) {
    return symbol == NONE || tracer->form.symbols.items[symbol].nullable;
}

/* Whether a rule makes its parent from `left` and `right`; or, if `right` is empty, from the
 * finished cell `left` alone. */
static bool applies(const Tracer *tracer, const FormRule *rule, Set left, Set right) {
    if (right != EMPTY_SET) return has(tracer, left, rule->left) && has(tracer, right, rule->right);
    return rule->conjuncts || (has(tracer, left, rule->left) && is_nullable(tracer, rule->right)) ||
           (has(tracer, left, rule->right) && is_nullable(tracer, rule->left));
}

/* Notes the rules by which the symbols of `made` arose. */
static Status explain(Tracer *tracer, Set made, Set left, Set right) {
    const Digraph *of = &tracer->form.rules_of;
    TRY(ring_cache_take_status(&tracer->cache));
    SymbolWalk walk = symbols_walk(set_symbols(&tracer->cache, made));
    for (uint32_t symbol = 0; symbols_next(&walk, &symbol) && symbol < of->node_count;) {
        for (uint32_t r = of->first[symbol]; r < of->first[symbol + 1]; r++) {
            const valiant_reason *reason = NULL;
            if (!applies(tracer, &tracer->form.rules.items[of->to[r]], left, right)) continue;
            TRY(reason_for_rule(&tracer->reasons, of->to[r], &reason));
            VECTOR_PUSH(tracer->result->context, &tracer->found, reason);
        }
    }
    return context_poll(tracer->result->context, "tracing", -1);
}

static Status tell(Tracer *tracer, valiant_step_kind kind, Site site) {
    valiant_step step = {kind,
                         site.row,
                         kind == VALIANT_STEP_PRODUCT ? site.middle : 0,
                         site.column,
                         (size_t)1 << site.level,
                         tracer->found.items,
                         tracer->found.count};
    tracer->found.count = 0;
    return tracer->visit(tracer->user, &step) ? VALIANT_OK : VALIANT_CANCELLED;
}

static Status store(Tracer *tracer, Block **cell, Set set) {
    TRY(ring_cache_take_status(&tracer->cache));
    *cell = set == EMPTY_SET ? NULL : arena_copy(&tracer->arena, &set, 1, sizeof set);
    return *cell || set == EMPTY_SET ? VALIANT_OK : memory_failure(tracer->result->context);
}

static Set content(const Block *cell) { return cell ? *(const Set *)cell : EMPTY_SET; }

static Status multiply_cells(void *algebra, Site site, Block **target, Block *left, Block *right) {
    (void)site;
    Tracer *tracer = algebra;
    Set product = set_product(&tracer->cache, content(left), content(right));
    TRY(explain(tracer, product, content(left), content(right)));
    return store(tracer, target, set_sum(&tracer->cache, content(*target), product));
}

static Status finish_cell(void *algebra, Site site, Block *a, Block **y, Block *b) {
    (void)site, (void)a, (void)b;
    Tracer *tracer = algebra;
    Set everything = tracer->ring.everything;
    Set finished = set_finish(&tracer->cache, content(*y), everything, everything);
    TRY(explain(tracer, finished, finished, EMPTY_SET));
    return store(tracer, y, finished);
}

static Status observe(void *algebra, RecursionStep step, Site site) {
    static const valiant_step_kind kinds[] = {[STEP_CLOSURE] = VALIANT_STEP_CLOSURE,
                                              [STEP_COMPLETION] = VALIANT_STEP_COMPLETION,
                                              [STEP_PRODUCT] = VALIANT_STEP_PRODUCT,
                                              [STEP_RETURN] = VALIANT_STEP_RETURN};
    return tell(algebra, kinds[step], site);
}

static Status place_token(Tracer *tracer, Block **w, unsigned level, uint32_t i) {
    Set set = set_of_token(&tracer->cache, tracer->result->tokens.kinds[i]);
    Block **cell = block_slot(&tracer->arena, w, level, i, i + 1);
    if (!cell) return memory_failure(tracer->result->context);
    TRY(store(tracer, cell, set));
    SymbolWalk walk = symbols_walk(set_symbols(&tracer->cache, set));
    for (uint32_t symbol = 0; symbols_next(&walk, &symbol);) {
        const valiant_reason *reason = NULL;
        TRY(reason_for_terminal(&tracer->reasons, symbol, &reason));
        VECTOR_PUSH(tracer->result->context, &tracer->found, reason);
    }
    return tell(tracer, VALIANT_STEP_TOKEN, (Site){.row = i, .column = i + 1});
}

static Status trace(Tracer *tracer, uint32_t length) {
    static const TileOps ops = {NULL, finish_cell, multiply_cells, observe};
    const Grammar *grammar = tracer->result->grammar;
    Arena *arena = &tracer->arena;
    Recursion recursion = {.ops = &ops, .algebra = tracer, .arenas = &arena};
    unsigned level = level_for((size_t)length + 1);
    Block *w = NULL;
    assert(length <= VALIANT_MAX_TRACE && length <= tracer->result->tokens.count);
    TRY(form_build(bnf_language(&grammar->bnf), &tracer->form));
    TRY(ring_build(&tracer->form, &grammar->alphabet, &tracer->ring));
    TRY(ring_cache_create(&tracer->ring, &tracer->cache));
    TRY(reasons_start(&tracer->reasons, grammar->context, &grammar->written, &tracer->form));
    for (uint32_t i = 0; i < length; i++) TRY(place_token(tracer, &w, level, i));
    return closure(&recursion, (Site){.level = (uint16_t)level}, &w);
}

Status valiant_result_trace(Result *result, bool (*visit)(void *user, const valiant_step *step),
                            void *user) {
    uint32_t length = result_charted_length(result);
    if (length > VALIANT_MAX_TRACE)
        return past_limit(result->context, "a trace may have 255 tokens");
    Tracer tracer = {
        .result = result, .visit = visit, .user = user, .arena = {.context = result->context}};
    Status status = trace(&tracer, length);
    VECTOR_FREE(result->context, &tracer.found);
    reasons_free(&tracer.reasons);
    ring_cache_free(&tracer.cache);
    ring_free(&tracer.ring);
    form_free(&tracer.form);
    arena_free(&tracer.arena);
    return status;
}
