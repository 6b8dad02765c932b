/* Each symbol X stands for its derivations that do not use the end, and gets up to two copies:
 *
 *   ending(X)   derivations that use the end, and have no token after that
 *   empty(X)    derivations of the empty word, with the end or without
 *
 * A derivation that uses the end has a first child that does, so A -> X Y Z gives
 *
 *   ending(A) -> ending(X) empty(Y) empty(Z) | X ending(Y) empty(Z) | X Y ending(Z)
 *
 * and the start symbol is either of its two meanings. */
#include "grammar/bnf/end.h"

#include "grammar/bnf/analysis.h"

#include <string.h>

typedef enum { ENDING, EMPTY, VERSIONS } Version;

typedef struct {
    uint32_t symbol;
    Version version;
} Copy;

typedef struct {
    Context *context;
    Bnf *bnf;
    Bnf old; /* owns its symbols and productions, once the rewriting has begun */
    Arena arena;
    uint32_t *queue;
    bool *touches;                /* by old symbol: some derivation of it uses the end */
    uint32_t *versions[VERSIONS]; /* by old symbol: its copy, or 0 */
    uint32_t inner_start;
    VECTOR(Copy) copies;
    Indices origins;
    size_t steps;
} Confiner;

static bool is_end(const Bnf *bnf, uint32_t symbol) { return bnf_origin(bnf, symbol) == bnf->end; }

/* ---- Where the end stands ------------------------------------------------------------------- */

static void enqueue(Confiner *confiner, bool *marks, size_t *count, uint32_t symbol) {
    if (!marks[symbol]) marks[confiner->queue[(*count)++] = symbol] = true;
}

/* Whether anything but the end itself can come after the end. */
static Status can_be_followed(Confiner *confiner, bool *can) {
    const Bnf *bnf = confiner->bnf;
    bool *followed = NULL;
    size_t count = 0;
    ARENA_NEW(&confiner->arena, followed, bnf->symbols.count);
    for (size_t p = 0; p < bnf->productions.count; p++) {
        const Production *production = &bnf->productions.items[p];
        if (production->positives || !bnf->symbols.items[production->parent].reachable) continue;
        uint32_t length = production->length;
        while (length > 0 && is_end(bnf, production->symbols[length - 1])) length--;
        for (uint32_t i = 0; i + 1 < length; i++)
            enqueue(confiner, followed, &count, production->symbols[i]);
    }

    const Digraph *of = &bnf->productions_of;
    for (size_t done = 0; done < count; done++) {
        uint32_t symbol = confiner->queue[done];
        *can |= is_end(bnf, symbol);
        for (uint32_t p = of->first[symbol]; p < of->first[symbol + 1]; p++) {
            const Production *production = &bnf->productions.items[of->to[p]];
            for (uint32_t i = 0; i < production->length; i++)
                enqueue(confiner, followed, &count, production->symbols[i]);
        }
    }
    return VALIANT_OK;
}

static Status find_touching(Confiner *confiner) {
    const Bnf *bnf = confiner->bnf;
    Digraph uses;
    size_t count = 0;
    TRY(bnf_uses_graph(bnf, &confiner->arena, &uses));
    ARENA_NEW(&confiner->arena, confiner->touches, bnf->symbols.count);
    for (uint32_t symbol = 0; symbol < bnf->symbols.count; symbol++)
        if (is_end(bnf, symbol)) enqueue(confiner, confiner->touches, &count, symbol);

    for (size_t done = 0; done < count; done++) {
        uint32_t symbol = confiner->queue[done];
        for (uint32_t u = uses.first[symbol]; u < uses.first[symbol + 1]; u++)
            enqueue(confiner, confiner->touches, &count, bnf->productions.items[uses.to[u]].parent);
    }
    return VALIANT_OK;
}

static Status refuse_conjunctions(const Confiner *confiner, Reporter *reporter) {
    const Bnf *bnf = confiner->bnf;
    for (size_t p = 0; p < bnf->productions.count; p++) {
        const Production *production = &bnf->productions.items[p];
        uint32_t offset = bnf->symbols.items[production->parent].offset;
        for (uint32_t i = 0; i < production->length && production->positives; i++)
            if (confiner->touches[production->symbols[i]])
                return grammar_error(reporter, offset == NONE ? NOWHERE : offset,
                                     "a conjunction or exception cannot hold the end of the input, "
                                     "unless that only ever stands last");
    }
    return VALIANT_OK;
}

/* ---- Rewriting ------------------------------------------------------------------------------ */

static Status add_symbol(Confiner *confiner, uint32_t original, bool keeps_shape, uint32_t *added) {
    Symbol symbol = confiner->old.symbols.items[original];
    bool alike = symbol.kind == SYMBOL_NAME || symbol.kind == SYMBOL_GROUP ||
                 (symbol.kind == SYMBOL_POWER && keeps_shape);
    if (!alike) symbol = (Symbol){.kind = SYMBOL_GROUP, .terminal = NONE, .offset = symbol.offset};

    *added = (uint32_t)confiner->bnf->symbols.count;
    VECTOR_PUSH(confiner->context, &confiner->bnf->symbols, symbol);
    VECTOR_PUSH(confiner->context, &confiner->origins,
                alike ? bnf_origin(&confiner->old, original) : *added);
    return VALIANT_OK;
}

static Status version_of(Confiner *confiner, uint32_t symbol, Version version, uint32_t *copy) {
    if (confiner->versions[version][symbol] == 0) {
        TRY(add_symbol(confiner, symbol, version == EMPTY, &confiner->versions[version][symbol]));
        VECTOR_PUSH(confiner->context, &confiner->copies, (Copy){symbol, version});
    }
    *copy = confiner->versions[version][symbol];
    return VALIANT_OK;
}

static uint32_t without_end(const Confiner *confiner, uint32_t symbol) {
    return symbol == confiner->old.start ? confiner->inner_start : symbol;
}

/* Copies a production for `parent`. Its first `plain` symbols do without the end; the next is
 * `version`, and the rest are empty. */
static Status add_production(Confiner *confiner, Production production, uint32_t parent,
                             uint32_t plain, Version version) {
    uint32_t *symbols = NULL;
    ARENA_NEW(&confiner->bnf->arena, symbols, production.length);
    for (uint32_t i = 0; i < production.length; i++) {
        symbols[i] = without_end(confiner, production.symbols[i]);
        if (i >= plain)
            TRY(version_of(confiner, production.symbols[i], i == plain ? version : EMPTY,
                           &symbols[i]));
        TRY(context_tick(confiner->context, "reading the grammar", &confiner->steps));
    }

    production.parent = parent;
    production.symbols = symbols;
    VECTOR_PUSH(confiner->context, &confiner->bnf->productions, production);
    return VALIANT_OK;
}

static Status add_versions(Confiner *confiner, Copy copy, const Production *production) {
    const Symbol *symbols = confiner->old.symbols.items;
    uint32_t parent = confiner->versions[copy.version][copy.symbol];
    uint32_t solid = production_matched(production); /* up to the last that cannot be empty */
    while (solid > 0 && symbols[production->symbols[solid - 1]].nullable) solid--;

    if (copy.version == EMPTY || is_end(&confiner->old, copy.symbol))
        return solid == 0 ? add_production(confiner, *production, parent, 0, EMPTY) : VALIANT_OK;
    for (uint32_t i = production->length; i-- > 0 && i + 1 >= solid;)
        if (confiner->touches[production->symbols[i]])
            TRY(add_production(confiner, *production, parent, i, ENDING));
    return VALIANT_OK;
}

static Status add_productions(Confiner *confiner) {
    const Bnf *old = &confiner->old;
    const Digraph *of = &old->productions_of;
    for (size_t p = 0; p < old->productions.count; p++) {
        Production production = old->productions.items[p];
        if (is_end(old, production.parent)) continue;
        TRY(add_production(confiner, production, without_end(confiner, production.parent), NONE,
                           EMPTY));
    }

    Production start = {.length = 1,
                        .symbols = &old->start,
                        .rule = old->productions.items[of->to[of->first[old->start]]].rule,
                        .weight = 1,
                        .passes = true};
    TRY(add_production(confiner, start, old->start, NONE, EMPTY));
    TRY(add_production(confiner, start, old->start, 0, ENDING));

    for (size_t done = 0; done < confiner->copies.count; done++) {
        Copy copy = confiner->copies.items[done];
        for (uint32_t p = of->first[copy.symbol]; p < of->first[copy.symbol + 1]; p++)
            TRY(add_versions(confiner, copy, &old->productions.items[of->to[p]]));
    }
    return VALIANT_OK;
}

static Status rewrite(Confiner *confiner) {
    Bnf *bnf = confiner->bnf;
    const Bnf *old = &confiner->old;
    for (Version version = ENDING; version < VERSIONS; version++)
        ARENA_NEW(&confiner->arena, confiner->versions[version], old->symbols.count);
    for (uint32_t symbol = 0; symbol < old->symbols.count; symbol++) {
        VECTOR_PUSH(confiner->context, &bnf->symbols, old->symbols.items[symbol]);
        VECTOR_PUSH(confiner->context, &confiner->origins, bnf_origin(old, symbol));
    }
    TRY(add_symbol(confiner, old->start, true, &confiner->inner_start));
    TRY(add_productions(confiner));

    const Production *paradox = NULL;
    bnf->narrowed = true;
    bnf->origins = arena_copy(&bnf->arena, confiner->origins.items, confiner->origins.count,
                              sizeof *bnf->origins);
    if (!bnf->origins) return memory_failure(confiner->context);
    TRY(bnf_analyse(bnf, &paradox));
    assert(!paradox);

    /* Messages name a symbol whether the start reaches it or a copy of it. */
    for (size_t s = 0; s < bnf->unranked->symbols.count; s++)
        bnf->symbols.items[s].reachable = bnf->unranked->symbols.items[s].reachable;
    return VALIANT_OK;
}

/* The old symbols and productions become `unranked`, unless precedence has left older ones there.
 */
static Status replace(Confiner *confiner) {
    Bnf *bnf = confiner->bnf;
    bool keeps_old = !bnf->unranked;
    confiner->old = *bnf;
    confiner->old.arena = (Arena){.context = confiner->context};
    if (keeps_old) bnf->unranked = arena_copy(&bnf->arena, &confiner->old, 1, sizeof *bnf);
    if (!bnf->unranked) return memory_failure(confiner->context);

    memset(&bnf->symbols, 0, sizeof bnf->symbols);
    memset(&bnf->productions, 0, sizeof bnf->productions);
    Status status = rewrite(confiner);
    if (!keeps_old) {
        VECTOR_FREE(confiner->context, &confiner->old.symbols);
        VECTOR_FREE(confiner->context, &confiner->old.productions);
    }
    return status;
}

static Status confine(Confiner *confiner, Reporter *reporter) {
    bool followed = false;
    ARENA_NEW(&confiner->arena, confiner->queue, confiner->bnf->symbols.count);
    TRY(can_be_followed(confiner, &followed));
    if (!followed) return VALIANT_OK;

    TRY(find_touching(confiner));
    TRY(refuse_conjunctions(confiner, reporter));
    return confiner->touches[confiner->bnf->start] ? replace(confiner) : VALIANT_OK;
}

Status bnf_confine_end(Reporter *reporter, Bnf *bnf) {
    if (bnf->end == NONE) return VALIANT_OK;
    Context *context = bnf->arena.context;
    Confiner confiner = {.context = context, .bnf = bnf, .arena = {.context = context}};
    Status status = confine(&confiner, reporter);
    VECTOR_FREE(context, &confiner.copies);
    VECTOR_FREE(context, &confiner.origins);
    arena_free(&confiner.arena);
    return status;
}
