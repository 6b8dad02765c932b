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

static bool is_plain_sequence(const Rewrite *rewrite, uint32_t number) {
    const Production *production = &rewrite->bnf->productions.items[number];
    return !rewrite->productions[number].ordered && !production->positives &&
           !rewrite->symbols[production->parent].token &&
           rewrite->bnf->symbols.items[production->parent].kind != SYMBOL_POWER;
}

static Level fixed_level(const Rewrite *rewrite, uint32_t number) {
    const Production *production = &rewrite->bnf->productions.items[number];
    return rule_rank(rewrite, production, production->length).level;
}

static Status add_dangling(Rewrite *rewrite, Dangling dangling) {
    const Production *longer = &rewrite->bnf->productions.items[dangling.longer];
    if (!may_start_ranked(rewrite, longer, dangling.at)) return VALIANT_OK;
    TRY(intern(&rewrite->suffixes, longer->symbols + dangling.at,
               (longer->length - dangling.at) * sizeof *longer->symbols, &dangling.suffix));

    uint32_t number = (uint32_t)rewrite->danglings.count;
    VECTOR_PUSH(rewrite->context, &rewrite->danglings, dangling);
    if (dangling.gives)
        VECTOR_PUSH(rewrite->context, &rewrite->arcs, (Arc){dangling.longer, number});
    if (dangling.shorter != NONE && (dangling.shorter != dangling.longer || !dangling.gives))
        VECTOR_PUSH(rewrite->context, &rewrite->arcs, (Arc){dangling.shorter, number});
    return step_budget_spend(&rewrite->budget, COST_OF_KEEPING + longer->length);
}

static Status add_pair(Rewrite *rewrite, uint32_t shorter, uint32_t longer, uint32_t at,
                       Level level) {
    /* What follows the first operand of a left-recursive rule is an operator, not a suffix. */
    if (level == UNRANKED || (at == 1 && rewrite->productions[longer].edge[LEFT] != NONE))
        return VALIANT_OK;
    bool nests = shorter == longer || rewrite->productions[shorter].edge[RIGHT] != NONE;
    return add_dangling(rewrite, (Dangling){shorter, longer, at, NONE, level, nests});
}

/* `may_end` tells the symbols in which some indexed production ends. */
static Status find_pairs(Rewrite *rewrite, const uint32_t *homes, const bool *may_end,
                         uint32_t longer) {
    const Production *production = &rewrite->bnf->productions.items[longer];
    const ProductionFacts *facts = &rewrite->productions[longer];
    if (facts->short_edge != NONE)
        TRY(add_pair(rewrite, longer, longer, facts->short_edge + 1, facts->short_rank.level));

    for (uint32_t at = 0; at < production->length; at++) {
        if (at > 0 && !may_end[production->symbols[at - 1]]) continue;
        TRY(make_front(rewrite, homes[production->parent], production, at));
        uint32_t front =
            interner_find(&rewrite->fronts, rewrite->key.items, rewrite->key.count * sizeof at);
        if (front == NONE) continue;
        uint32_t shorter = rewrite->shorter_of_front.items[front];
        TRY(add_pair(rewrite, shorter, longer, at, fixed_level(rewrite, shorter)));
    }
    return VALIANT_OK;
}

/* E -> E suffix can give its suffix away too, and leave just the E. */
static Status find_postfix(Rewrite *rewrite, const uint32_t *homes, uint32_t longer) {
    const Production *production = &rewrite->bnf->productions.items[longer];
    if (production->length < 2) return VALIANT_OK;
    uint32_t first = production->symbols[0];
    if (first != production->parent && first != homes[production->parent]) return VALIANT_OK;

    size_t size = (production->length - 1) * sizeof first;
    if (interner_find(&rewrite->suffixes, production->symbols + 1, size) == NONE) return VALIANT_OK;
    return add_dangling(rewrite, (Dangling){NONE, longer, 1, NONE, UNRANKED, true});
}

static Status add_ending_arc(Rewrite *rewrite, const Production *production, uint32_t position) {
    if (position != NONE)
        VECTOR_PUSH(rewrite->context, &rewrite->arcs,
                    (Arc){production->symbols[position], production->parent});
    return VALIANT_OK;
}

static Status mark_taker(Rewrite *rewrite, uint32_t symbol) {
    if (!rewrite->symbols[symbol].may_take) VECTOR_PUSH(rewrite->context, &rewrite->key, symbol);
    rewrite->symbols[symbol].may_take = true;
    return VALIANT_OK;
}

/* Marks the symbols that can end in the shorter of some pair. */
static Status mark_takers(Rewrite *rewrite) {
    const Bnf *bnf = rewrite->bnf;
    Digraph ends;
    rewrite->arcs.count = 0;
    for (uint32_t p = 0; p < bnf->productions.count; p++) {
        const Production *production = &bnf->productions.items[p];
        if (!is_plain_sequence(rewrite, p) || production->length == 0) continue;
        TRY(add_ending_arc(rewrite, production, production->length - 1));
        TRY(add_ending_arc(rewrite, production, rewrite->productions[p].short_edge));
    }
    TRY(digraph_build(&rewrite->arena, bnf->symbols.count, &rewrite->arcs, &ends));

    Indices *pending = &rewrite->key;
    pending->count = 0;
    for (size_t d = 0; d < rewrite->danglings.count; d++) {
        uint32_t shorter = rewrite->danglings.items[d].shorter;
        if (shorter != NONE) TRY(mark_taker(rewrite, bnf->productions.items[shorter].parent));
    }
    while (pending->count > 0) {
        uint32_t symbol = pending->items[--pending->count];
        for (uint32_t a = ends.first[symbol]; a < ends.first[symbol + 1]; a++)
            TRY(mark_taker(rewrite, ends.to[a]));
    }
    return VALIANT_OK;
}

static Status collect_danglings(Rewrite *rewrite) {
    const Bnf *bnf = rewrite->bnf;
    uint32_t *homes = NULL;
    bool *may_end = NULL;
    TRY(find_homes(rewrite, &homes));
    ARENA_NEW(&rewrite->arena, may_end, bnf->symbols.count);

    for (uint32_t p = 0; p < bnf->productions.count; p++) {
        const Production *production = &bnf->productions.items[p];
        if (!is_plain_sequence(rewrite, p) || fixed_level(rewrite, p) == UNRANKED) continue;
        if (production->length > 0) may_end[production->symbols[production->length - 1]] = true;
        TRY(index_shorter(rewrite, homes, p));
    }
    for (uint32_t p = 0; p < bnf->productions.count; p++)
        if (is_plain_sequence(rewrite, p)) TRY(find_pairs(rewrite, homes, may_end, p));
    for (uint32_t p = 0; p < bnf->productions.count; p++)
        if (is_plain_sequence(rewrite, p)) TRY(find_postfix(rewrite, homes, p));
    return VALIANT_OK;
}

Status find_danglings(Rewrite *rewrite, bool *found) {
    rewrite->arcs.count = 0;
    if (rewrite->declared > 0) TRY(collect_danglings(rewrite));
    TRY(digraph_build(&rewrite->arena, rewrite->bnf->productions.count, &rewrite->arcs,
                      &rewrite->danglings_of));

    *found = false;
    for (size_t d = 0; d < rewrite->danglings.count; d++)
        *found |= rewrite->danglings.items[d].gives;
    return *found ? mark_takers(rewrite) : VALIANT_OK;
}

/* ---- What they ask of a case ---------------------------------------------------------------- */

/* The level of the suffix's first token in this case, or UNRANKED if the case lacks the suffix. */
static Level suffix_level(const Rewrite *rewrite, const Case *longer, const Dangling *dangling) {
    if (dangling->longer != longer->production || !dangling->gives) return UNRANKED;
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
        bool lacks =
            dangling->shorter != dangling->longer || taker->edge[RIGHT] == dangling->at - 1;
        if (dangling->shorter == taker->production && dangling->suffix == suffix && lacks &&
            suffix_wins(rewrite, dangling, level))
            return true;
    }
    return false;
}

void hand_down_suffix(const Rewrite *rewrite, const Copy *outer, const Case *parent,
                      uint32_t position, Copy *child) {
    if (!rewrite->symbols[child->symbol].may_take) return;
    uint32_t last = parent->edge[RIGHT] != NONE
                        ? parent->edge[RIGHT]
                        : rewrite->bnf->productions.items[parent->production].length - 1;
    if (position == last) {
        child->suffix = outer->suffix;
        child->suffix_level = outer->suffix_level;
    }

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
