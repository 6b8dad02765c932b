/* Suffixes that can belong to more than one rule, as the `else` of nested conditionals can. */
#include "grammar/precedence/rewrite.h"

/* ---- Finding them --------------------------------------------------------------------------- */

/* Counts the uses of each symbol, and sets `user` to the parent of one. A use that is not a whole
 * production counts as several, and so does being the start. */
static void count_uses(const Bnf *bnf, uint32_t *uses, uint32_t *user) {
    uses[bnf->start] = 2;
    for (size_t p = 0; p < bnf->productions.count; p++) {
        const Production *production = &bnf->productions.items[p];
        for (uint32_t i = 0; i < production->length; i++) {
            uses[production->symbols[i]] += production->length == 1 ? 1 : 2;
            user[production->symbols[i]] = production->parent;
        }
    }
}

/* A symbol that is only an alternative of another has that one's home, and any other is its own.
 * Productions of one home can take each other's place. */
static Status find_homes(Rewrite *rewrite, uint32_t **homes) {
    const Bnf *bnf = rewrite->bnf;
    uint32_t *uses = NULL;
    uint32_t *home = NULL;
    ARENA_NEW(&rewrite->arena, uses, bnf->symbols.count);
    ARENA_NEW(&rewrite->arena, home, bnf->symbols.count);
    count_uses(bnf, uses, home);
    /* A chain of single uses leads up to the start, if it is reachable, so it has no cycle. */
    for (uint32_t s = 0; s < bnf->symbols.count; s++)
        if (uses[s] != 1 || !bnf->symbols.items[s].reachable) home[s] = s;

    for (uint32_t s = 0; s < bnf->symbols.count; s++) {
        uint32_t top = s;
        while (home[top] != top) top = home[top];
        for (uint32_t at = s; at != top;) {
            uint32_t next = home[at];
            home[at] = top;
            at = next;
        }
    }
    *homes = home;
    return VALIANT_OK;
}

/* Sets the key to a home and the first `length` symbols of a production. */
static Status make_front(Rewrite *rewrite, uint32_t home, const Production *production,
                         uint32_t length) {
    rewrite->key.count = 0;
    VECTOR_PUSH(rewrite->context, &rewrite->key, home);
    for (uint32_t i = 0; i < length; i++)
        VECTOR_PUSH(rewrite->context, &rewrite->key, production->symbols[i]);
    return step_budget_spend(&rewrite->budget, length);
}

static Status index_shorter(Rewrite *rewrite, const uint32_t *homes, uint32_t number) {
    const Production *production = &rewrite->bnf->productions.items[number];
    uint32_t front = 0;
    TRY(make_front(rewrite, homes[production->parent], production, production->length));
    TRY(intern(&rewrite->fronts, rewrite->key.items, rewrite->key.count * sizeof front, &front));
    if (front == rewrite->shorter_of_front.count)
        VECTOR_PUSH(rewrite->context, &rewrite->shorter_of_front, number);
    return VALIANT_OK;
}

static Status add_dangling(Rewrite *rewrite, Dangling dangling) {
    const Production *longer = &rewrite->bnf->productions.items[dangling.longer];
    /* What follows the first operand of a left-recursive rule is an operator, not a suffix. */
    if (dangling.at == 1 && rewrite->productions[dangling.longer].edge[LEFT] != NONE)
        return VALIANT_OK;
    if (dangling.level == UNRANKED || !may_start_ranked(rewrite, longer, dangling.at))
        return VALIANT_OK;

    TRY(intern(&rewrite->suffixes, longer->symbols + dangling.at,
               (longer->length - dangling.at) * sizeof *longer->symbols, &dangling.suffix));
    uint32_t number = (uint32_t)rewrite->danglings.count;
    VECTOR_PUSH(rewrite->context, &rewrite->danglings, dangling);
    VECTOR_PUSH(rewrite->context, &rewrite->arcs, (Arc){dangling.longer, number});
    if (dangling.shorter != dangling.longer)
        VECTOR_PUSH(rewrite->context, &rewrite->arcs, (Arc){dangling.shorter, number});
    return VALIANT_OK;
}

/* `may_end` tells the symbols in which some indexed production ends. */
static Status find_suffixes_of(Rewrite *rewrite, const uint32_t *homes, const bool *may_end,
                               uint32_t longer) {
    const Production *production = &rewrite->bnf->productions.items[longer];
    const ProductionFacts *facts = &rewrite->productions[longer];
    if (facts->ordered || rewrite->symbols[production->parent].token || production->positives)
        return VALIANT_OK;
    if (facts->short_edge != NONE)
        TRY(add_dangling(rewrite, (Dangling){longer, longer, facts->short_edge + 1, NONE,
                                             facts->short_rank.level}));

    for (uint32_t at = 1; at < production->length; at++) {
        if (!may_end[production->symbols[at - 1]]) continue;
        TRY(make_front(rewrite, homes[production->parent], production, at));
        uint32_t front =
            interner_find(&rewrite->fronts, rewrite->key.items, rewrite->key.count * sizeof at);
        if (front == NONE) continue;
        uint32_t shorter = rewrite->shorter_of_front.items[front];
        Level level = rewrite->productions[shorter].rank.level;
        TRY(add_dangling(rewrite, (Dangling){shorter, longer, at, NONE, level}));
    }
    return VALIANT_OK;
}

Status find_danglings(Rewrite *rewrite) {
    const Bnf *bnf = rewrite->bnf;
    uint32_t *homes = NULL;
    bool *may_end = NULL;
    TRY(find_homes(rewrite, &homes));
    ARENA_NEW(&rewrite->arena, may_end, bnf->symbols.count);

    for (uint32_t p = 0; p < bnf->productions.count; p++) {
        const ProductionFacts *facts = &rewrite->productions[p];
        if (facts->ordered || facts->edge[RIGHT] == NONE || facts->rank.level == UNRANKED) continue;
        may_end[bnf->productions.items[p].symbols[facts->edge[RIGHT]]] = true;
        TRY(index_shorter(rewrite, homes, p));
    }

    rewrite->arcs.count = 0;
    for (uint32_t p = 0; p < bnf->productions.count; p++)
        TRY(find_suffixes_of(rewrite, homes, may_end, p));
    return digraph_build(&rewrite->arena, bnf->productions.count, &rewrite->arcs,
                         &rewrite->danglings_of);
}

/* ---- What they ask of a case ---------------------------------------------------------------- */

/* The level of the suffix's first token in this case, or UNRANKED if the case lacks the suffix. */
static Level suffix_level(const Rewrite *rewrite, const Case *longer, const Dangling *dangling) {
    if (dangling->longer != longer->production) return UNRANKED;
    const Production *production = &rewrite->bnf->productions.items[longer->production];
    uint32_t start = start_from(production, longer->starts, dangling->at);
    return start == START_EMPTY ? UNRANKED : start;
}

static bool suffix_wins(const Rewrite *rewrite, const Dangling *dangling, Level level) {
    return level != UNRANKED && dangling->level < bound_beside(rewrite, level, LEFT);
}

bool case_takes_suffix(const Rewrite *rewrite, const Case *taker, uint32_t suffix, Level level) {
    const Digraph *of = &rewrite->danglings_of;
    for (uint32_t d = of->first[taker->production]; d < of->first[taker->production + 1]; d++) {
        const Dangling *dangling = &rewrite->danglings.items[of->to[d]];
        if (dangling->shorter == taker->production && dangling->suffix == suffix &&
            taker->edge[RIGHT] == dangling->at - 1 && suffix_wins(rewrite, dangling, level))
            return true;
    }
    return false;
}

void note_suffix(const Rewrite *rewrite, const Case *parent, uint32_t position, Copy *child) {
    const Digraph *of = &rewrite->danglings_of;
    for (uint32_t d = of->first[parent->production]; d < of->first[parent->production + 1]; d++) {
        const Dangling *dangling = &rewrite->danglings.items[of->to[d]];
        Level level = suffix_level(rewrite, parent, dangling);
        if (dangling->at != position + 1 || !suffix_wins(rewrite, dangling, level)) continue;
        child->suffix = dangling->suffix;
        child->suffix_level = level;
    }
}

bool case_has_barred_suffix(const Rewrite *rewrite, const Case *longer) {
    const Digraph *of = &rewrite->danglings_of;
    for (uint32_t d = of->first[longer->production]; d < of->first[longer->production + 1]; d++) {
        const Dangling *dangling = &rewrite->danglings.items[of->to[d]];
        if (suffix_level(rewrite, longer, dangling) == dangling->level &&
            rewrite->assoc[dangling->level] == ASSOC_NONE)
            return true;
    }
    return false;
}
