#include "tools/cover/draft.h"

/* The first is under LINE_END_COST, so a greedy draft takes in no line end that it can do without.
 */
enum { GREEDY_SLACK = 12, LEAST_RANDOM_SLACK = 2 };
/* Choices that cost nothing could go on without end, so they are counted. */
enum { MOST_CHOICES = 1024 };

/* The high half of a linear congruential generator, with Knuth's constants. */
static uint32_t draw_below(Drafter *drafter, uint32_t bound) {
    assert(bound > 0);
    drafter->random = drafter->random * 6364136223846793005U + 1442695040888963407U;
    return (uint32_t)((drafter->random >> 32) * bound >> 32);
}

uint32_t drafter_draw_from(Drafter *drafter, const Digraph *graph, uint32_t node) {
    uint32_t count = graph->first[node + 1] - graph->first[node];
    return count ? graph->to[graph->first[node] + draw_below(drafter, count)] : NONE;
}

static bool strays(Drafter *drafter, uint32_t odds) {
    return odds > 0 && drafter->choices > 0 && draw_below(drafter, odds) == 0;
}

/* Pays for a way that costs `cost` where the cheapest costs `least`, if the slack allows. */
static bool afford(Drafter *drafter, uint64_t cost, uint64_t least) {
    assert(cost >= least);
    if (cost - least > drafter->slack) return false;
    drafter->slack -= cost - least;
    return true;
}

static const Production *production_at(const Drafter *drafter, uint32_t number) {
    return &drafter->shortest->bnf->productions.items[number];
}

/* ---- The path from the target up to the start ----------------------------------------------- */

/* The production that is to use `symbol`, or NONE if the symbol is the root. */
static uint32_t choose_use(Drafter *drafter, uint32_t symbol) {
    const Shortest *shortest = drafter->shortest;
    const Cheapest *cheapest = &shortest->symbols[symbol];
    if (!strays(drafter, drafter->odds_outside)) return cheapest->up;

    drafter->choices--;
    uint32_t use = drafter_draw_from(drafter, &shortest->uses, symbol);
    bool fits = use != NONE && shortest_through(shortest, use) != IMPOSSIBLE &&
                afford(drafter, shortest_around(shortest, use, symbol), cheapest->outside);
    return fits ? use : cheapest->up;
}

static Status find_path(Drafter *drafter, uint32_t target) {
    drafter->path.count = 0;
    for (uint32_t at = target; at != NONE;) {
        VECTOR_PUSH(drafter->text.context, &drafter->path, at);
        at = choose_use(drafter, production_at(drafter, at)->parent);
    }
    return VALIANT_OK;
}

/* Where, in the production at `step` of the path, the path goes on down; NONE at the target. */
static uint32_t place_of_path(Drafter *drafter, uint32_t step) {
    if (step == NONE || step == 0) return NONE;
    const Production *production = production_at(drafter, drafter->path.items[step]);
    uint32_t child = production_at(drafter, drafter->path.items[step - 1])->parent;
    uint32_t length = production_matched(production);
    uint32_t place = drafter->style == DRAFT_RANDOM ? draw_below(drafter, length) : 0;
    while (production->symbols[place] != child) place = (place + 1) % length;
    return place;
}

/* ---- Off the path --------------------------------------------------------------------------- */

static bool is_fresh(const Drafter *drafter, uint32_t production) {
    uint32_t alternative =
        coverage_of_production(drafter->coverage, drafter->shortest->bnf, production);
    return drafter->shortest->costs[production] != IMPOSSIBLE &&
           (alternative == NONE || drafter->users[alternative] == 0);
}

/* The first production of a symbol that no greedy draft has had, if it fits; or NONE. */
static uint32_t take_fresh(Drafter *drafter, uint32_t symbol) {
    const Shortest *shortest = drafter->shortest;
    const Digraph *of = &shortest->bnf->productions_of;
    uint32_t *next = &drafter->next_fresh[symbol];
    for (; of->first[symbol] + *next < of->first[symbol + 1]; ++*next) {
        uint32_t production = of->to[of->first[symbol] + *next];
        if (!is_fresh(drafter, production) || production == drafter->path.items[0]) continue;
        if (!afford(drafter, shortest->costs[production], shortest->symbols[symbol].inside)) break;
        ++*next;
        return production;
    }
    return NONE;
}

static uint32_t odds_at(const Drafter *drafter, Unexpanded item) {
    return item.inside ? drafter->odds_inside : drafter->odds_outside;
}

static uint32_t choose_production(Drafter *drafter, Unexpanded item) {
    const Shortest *shortest = drafter->shortest;
    const Cheapest *cheapest = &shortest->symbols[item.symbol];
    uint32_t chosen = NONE;
    if (drafter->choices == 0) return cheapest->down;

    if (drafter->style == DRAFT_GREEDY) {
        chosen = take_fresh(drafter, item.symbol);
    } else if (strays(drafter, odds_at(drafter, item))) {
        chosen = drafter_draw_from(drafter, &shortest->bnf->productions_of, item.symbol);
        if (!afford(drafter, shortest->costs[chosen], cheapest->inside)) chosen = NONE;
    }
    drafter->choices--;
    return chosen == NONE ? cheapest->down : chosen;
}

static void add_token(Drafter *drafter, Unexpanded item, uint32_t terminal) {
    const Shortest *shortest = drafter->shortest;
    const Cheapest *cheapest = &shortest->symbols[item.symbol];
    uint32_t chosen = cheapest->down;
    if (odds_at(drafter, item) > 0) {
        uint32_t other = drafter_draw_from(drafter, &shortest->classes.classes_of, terminal);
        if (afford(drafter, shortest->class_costs[other], cheapest->inside)) chosen = other;
    }
    token_classes_spell(&shortest->classes, chosen, 0, &drafter->text);
}

/* ---- Expanding ------------------------------------------------------------------------------ */

/* One part of a conjunction writes the text of all: the dearest, as the likeliest to fit them. */
static uint32_t choose_conjunct(Drafter *drafter, uint32_t number) {
    const Shortest *shortest = drafter->shortest;
    const Production *production = production_at(drafter, number);
    if (drafter->style == DRAFT_RANDOM && drafter->choices > 0)
        return draw_below(drafter, production->positives);

    uint32_t place = 0;
    while (shortest->symbols[production->symbols[place]].inside < shortest->costs[number]) place++;
    return place;
}

static Status expand(Drafter *drafter, Unexpanded item) {
    uint32_t number =
        item.step == NONE ? choose_production(drafter, item) : drafter->path.items[item.step];
    const Production *production = production_at(drafter, number);
    uint32_t on_path = place_of_path(drafter, item.step);
    uint32_t first = 0;
    uint32_t end = production->length;
    if (production->positives) {
        first = on_path != NONE ? on_path : choose_conjunct(drafter, number);
        end = first + 1;
    }

    for (uint32_t i = end; i-- > first;)
        VECTOR_PUSH(drafter->text.context, &drafter->stack,
                    (Unexpanded){.symbol = production->symbols[i],
                                 .step = i == on_path ? item.step - 1 : NONE,
                                 .inside = item.inside || item.step == 0});
    return VALIANT_OK;
}

/* The derivation of an empty text may be exponentially large, so it is not walked. */
static bool stays_empty(const Drafter *drafter, Unexpanded item) {
    return item.step == NONE && drafter->choices == 0 &&
           drafter->shortest->symbols[item.symbol].inside == 0;
}

static Status derive(Drafter *drafter) {
    const Bnf *bnf = drafter->shortest->bnf;
    drafter->text.size = 0;
    drafter->stack.count = 0;
    VECTOR_PUSH(drafter->text.context, &drafter->stack,
                (Unexpanded){.symbol = bnf->start, .step = (uint32_t)drafter->path.count - 1});

    while (drafter->stack.count > 0) {
        Unexpanded item = drafter->stack.items[--drafter->stack.count];
        uint32_t terminal = bnf->symbols.items[item.symbol].terminal;
        if (terminal != NONE)
            add_token(drafter, item, terminal);
        else if (!stays_empty(drafter, item))
            TRY(expand(drafter, item));
        TRY(step_budget_spend(drafter->budget, 1));
    }
    return VALIANT_OK;
}

/* No one setting suits both shallow and deep grammars, so each random draft draws its own. */
static void set_style(Drafter *drafter, DraftStyle style) {
    drafter->style = style;
    drafter->choices = style == DRAFT_SHORTEST ? 0 : MOST_CHOICES;
    drafter->slack = style == DRAFT_GREEDY ? GREEDY_SLACK : 0;
    drafter->odds_inside = drafter->odds_outside = 0;
    if (style != DRAFT_RANDOM) return;

    drafter->slack = (uint64_t)LEAST_RANDOM_SLACK << draw_below(drafter, 5);
    drafter->odds_inside = 1U << draw_below(drafter, 4);
    if (draw_below(drafter, 3) > 0) drafter->odds_outside = 1U << draw_below(drafter, 4);
}

Status drafter_write(Drafter *drafter, uint32_t target, DraftStyle style, bool *cuts_back) {
    Shortest *shortest = drafter->shortest;
    assert(shortest_through(shortest, target) < DEAREST);
    if (!drafter->next_fresh)
        ARENA_NEW(&shortest->arena, drafter->next_fresh, shortest->bnf->symbols.count);

    set_style(drafter, style);
    TRY(find_path(drafter, target));
    TRY(derive(drafter));
    return token_classes_finish(&shortest->classes, &drafter->text, cuts_back);
}

void drafter_free(Drafter *drafter) {
    VECTOR_FREE(drafter->text.context, &drafter->path);
    VECTOR_FREE(drafter->text.context, &drafter->stack);
    buffer_free(&drafter->text);
}
