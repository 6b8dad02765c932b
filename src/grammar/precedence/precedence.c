#include "grammar/precedence/precedence.h"

#include "grammar/bnf/analysis.h"
#include "grammar/precedence/rewrite.h"
#include "grammar/word_text.h"

#include <assert.h>

/* The budget grows with the grammar. Infix levels cost least; a few hundred that mix prefix and
 * postfix operators with them can use it up. */
enum { BASE_STEPS = 1 << 26, STEPS_PER_SYMBOL = 256 };

static bool states_precedence(const Written *written) {
    for (size_t r = 0; r < written->rules.count; r++)
        if (written->rules.items[r].ordered != ASSOC_UNSTATED) return true;
    return written->ranks.count > 0;
}

static Status warn_of_phrases(const Written *written, Reporter *reporter) {
    for (size_t i = 0; written->tokens == VALIANT_TOKENS_WORDS && i < written->ranks.count; i++) {
        const Expr *token = written->ranks.items[i].token;
        if (token->kind != EXPR_TEXT) continue;
        valiant_text rest = {token->text.bytes, token->text.size};
        take_piece(&rest);
        if (take_piece(&rest).size > 0)
            return report(reporter, VALIANT_WARNING, token->offset,
                          "this is several words, and only a single word can have a precedence; "
                          "name its first word instead");
    }
    return VALIANT_OK;
}

static Rewrite rewrite_make(const Written *written, const Bnf *bnf) {
    Context *context = bnf->arena.context;
    uint64_t size = bnf->symbols.count;
    for (size_t p = 0; p < bnf->productions.count; p++)
        size += 1 + bnf->productions.items[p].length;

    return (Rewrite){.context = context,
                     .written = written,
                     .bnf = bnf,
                     .arena = {.context = context},
                     .budget = {.context = context,
                                .stage = "applying precedence",
                                .limit = BASE_STEPS + STEPS_PER_SYMBOL * size},
                     .spelling = {.context = context},
                     .ranked = interner_make(context),
                     .fronts = interner_make(context),
                     .suffixes = interner_make(context),
                     .copies = interner_make(context),
                     .variants = interner_make(context)};
}

static void rewrite_free(Rewrite *rewrite) {
    Context *context = rewrite->context;
    Indices *indices[] = {&rewrite->key, &rewrite->ranked_level, &rewrite->shorter_of_front,
                          &rewrite->variants_of, &rewrite->first_variant};
    Interner *interners[] = {&rewrite->ranked, &rewrite->fronts, &rewrite->suffixes,
                             &rewrite->copies, &rewrite->variants};
    for (size_t i = 0; i < COUNT_OF(indices); i++) VECTOR_FREE(context, indices[i]);
    for (size_t i = 0; i < COUNT_OF(interners); i++) interner_free(interners[i]);
    for (size_t i = 0; i < COUNT_OF(rewrite->lists); i++) VECTOR_FREE(context, &rewrite->lists[i]);
    for (Side side = LEFT; side < SIDES; side++) VECTOR_FREE(context, &rewrite->operators[side]);

    VECTOR_FREE(context, &rewrite->arcs);
    VECTOR_FREE(context, &rewrite->danglings);
    VECTOR_FREE(context, &rewrite->cases);
    buffer_free(&rewrite->spelling);
    arena_free(&rewrite->arena);
}

/* `ranked` stays empty if there is nothing for precedence to decide. */
static Status run_steps(Rewrite *rewrite, Arena *arena, Bnf *ranked) {
    bool has_operands = false;
    bool has_suffixes = false;
    TRY(rank_symbols(rewrite));
    TRY(find_edges(rewrite));
    TRY(find_starts(rewrite));
    TRY(find_operands(rewrite, &has_operands));
    TRY(find_danglings(rewrite, &has_suffixes));
    if (!has_operands && !has_suffixes) return VALIANT_OK;

    TRY(make_cases(rewrite));
    TRY(list_operators(rewrite));
    TRY(make_copies(rewrite));
    ranked->narrowed = rewrite->narrows;
    return write_ladders(rewrite, arena, ranked);
}

/* Moves the symbols and productions of `ranked` into `bnf`, which keeps its own as `unranked`. */
static Status install(Bnf *bnf, Bnf *ranked) {
    Bnf *unranked = NULL;
    ARENA_NEW(&bnf->arena, unranked, 1);
    *unranked = *bnf;
    unranked->arena = (Arena){.context = bnf->arena.context};

    bnf->unranked = unranked;
    bnf->symbols = ranked->symbols;
    bnf->productions = ranked->productions;
    bnf->origins = ranked->origins;
    bnf->narrowed = ranked->narrowed;
    *ranked = (Bnf){0};

    const Production *paradox = NULL;
    TRY(bnf_analyse(bnf, &paradox));
    assert(!paradox);
    /* Messages name a symbol whether the start reaches it or a copy of it. */
    for (size_t s = 0; s < unranked->symbols.count; s++)
        bnf->symbols.items[s].reachable = unranked->symbols.items[s].reachable;
    return VALIANT_OK;
}

Status precedence_apply(const Written *written, Reporter *reporter, Bnf *bnf) {
    if (!states_precedence(written)) return VALIANT_OK;
    TRY(warn_of_phrases(written, reporter));

    Rewrite rewrite = rewrite_make(written, bnf);
    Bnf ranked = {0};
    Status status = run_steps(&rewrite, &bnf->arena, &ranked);
    bool too_large = status == VALIANT_TOO_LARGE && step_budget_exhausted(&rewrite.budget);
    rewrite_free(&rewrite);
    if (status == VALIANT_OK && ranked.symbols.count > 0) status = install(bnf, &ranked);
    VECTOR_FREE(reporter->context, &ranked.symbols);
    VECTOR_FREE(reporter->context, &ranked.productions);

    if (!too_large) return status;
    return report(reporter, VALIANT_WARNING, NOWHERE,
                  "precedence is ignored, because its levels combine in too many ways");
}
