/* Infinitely many derivations, and the cycle to blame. That is sought in the plain form, among the
 * productions that a cycle of the forest passes. */
#include "query/forest/answers.h"
#include "query/forest/forest.h"
#include "query/forest/trees/readings.h"

enum { MAX_NAMES = 8 };

typedef struct {
    const Grammar *grammar;
    Arena arena;
    Arcs arcs;         /* from a symbol to a child that can cover its whole span */
    uint32_t *made_by; /* by symbol: one of those productions */
    uint32_t *next;    /* by symbol: the next on a cycle, plus one; or 0 */
    bool *met;         /* by production */
    Buffer text;
} Blame;

static Status add_arcs(Blame *blame, Event event) {
    const Bnf *bnf = &blame->grammar->bnf;
    uint32_t index = event_production(event);
    if (!event_has_production(event) || blame->met[index]) return VALIANT_OK;
    blame->met[index] = true;
    const Production *production = &bnf->productions.items[index];
    uint32_t solid = 0;
    for (uint32_t i = 0; !production->positives && i < production->length; i++)
        solid += !bnf->symbols.items[production->symbols[i]].nullable;
    for (uint32_t i = 0; i < production_matched(production); i++)
        if (solid == 0 || (solid == 1 && !bnf->symbols.items[production->symbols[i]].nullable))
            VECTOR_PUSH(blame->arena.context, &blame->arcs,
                        (Arc){production->parent, production->symbols[i]});
    blame->made_by[production->parent] = index;
    return VALIANT_OK;
}

static Status add_arcs_of_path(Blame *blame, const Forest *forest) {
    const RuleIndex *rule_index = forest->stepper.parse.rule_index;
    for (size_t depth = forest->path.count; depth-- > 0;) {
        Visit visit = forest->path.items[depth];
        const Packing *packing = &forest->packings.items[visit.next / 2];
        TRY(add_arcs(blame, rule_index->rules[packing->rule].event));
        if (visit.node == forest->cycle) break;
    }
    return VALIANT_OK;
}

/* Sets `next`, and finds a symbol from which it leads back round; NONE if there is none. */
static Status find_cycle(Blame *blame, uint32_t *start) {
    Digraph graph;
    Components components;
    TRY(digraph_build(&blame->arena, blame->grammar->bnf.symbols.count, &blame->arcs, &graph));
    TRY(digraph_components(&blame->arena, &graph, &components));
    *start = NONE;
    for (size_t a = 0; a < blame->arcs.count; a++) {
        Arc arc = blame->arcs.items[a];
        if (components.of[arc.from] != components.of[arc.to]) continue;
        blame->next[arc.from] = arc.to + 1;
        *start = arc.from;
    }
    bool *seen = NULL;
    ARENA_NEW(&blame->arena, seen, graph.node_count);
    for (; *start != NONE && !seen[*start]; *start = blame->next[*start] - 1) seen[*start] = true;
    return VALIANT_OK;
}

/* The symbol as the user knows it; NONE for a copy that only passes on to another. */
static uint32_t shown_as(const Blame *blame, uint32_t symbol) {
    const Bnf *bnf = &blame->grammar->bnf;
    return bnf->productions.items[blame->made_by[symbol]].passes ? NONE : bnf_origin(bnf, symbol);
}

/* Names are numbered before helpers, so this is a name if the cycle has any. */
static uint32_t lowest_on_cycle(const Blame *blame, uint32_t start) {
    uint32_t lowest = start;
    for (uint32_t at = blame->next[start] - 1; at != start; at = blame->next[at] - 1)
        if (shown_as(blame, at) < shown_as(blame, lowest)) lowest = at;
    return lowest;
}

static void add_names(Blame *blame, uint32_t start) {
    const Written *written = &blame->grammar->written;
    size_t count = 0;
    for (uint32_t at = start; count == 0 || at != start; at = blame->next[at] - 1) {
        if (shown_as(blame, at) >= written->names.keys.count || ++count > MAX_NAMES + 1) continue;
        buffer_format(&blame->text, "%s -> ",
                      count > MAX_NAMES ? "..." : written_name(written, shown_as(blame, at)));
    }
    buffer_add_string(&blame->text, written_name(written, shown_as(blame, start)));
}

static void describe_cycle(Blame *blame, uint32_t start) {
    if (shown_as(blame, start) < blame->grammar->written.names.keys.count) {
        buffer_add_string(&blame->text, ": the cycle ");
        add_names(blame, start);
        buffer_add_string(&blame->text, " can repeat without reading anything");
    } else {
        buffer_add_string(&blame->text, ": a repetition takes any number of empty matches in ");
        cite_rule(&blame->text, blame->grammar, blame->made_by[start]);
    }
}

static Status describe(Blame *blame, const Forest *forest) {
    ARENA_NEW(&blame->arena, blame->made_by, blame->grammar->bnf.symbols.count);
    ARENA_NEW(&blame->arena, blame->next, blame->grammar->bnf.symbols.count);
    ARENA_NEW(&blame->arena, blame->met, blame->grammar->bnf.productions.count);
    TRY(add_arcs_of_path(blame, forest));
    uint32_t start = NONE;
    TRY(find_cycle(blame, &start));
    buffer_add_string(&blame->text, "infinitely many trees");
    if (start != NONE) describe_cycle(blame, lowest_on_cycle(blame, start));
    return blame->text.status;
}

static Status tell_cycle(const Result *result, const Forest *forest, valiant_reporter reporter) {
    Context *context = result->context;
    Blame blame = {
        .grammar = result->grammar, .arena = {.context = context}, .text = {.context = context}};
    Status status = describe(&blame, forest);
    if (status == VALIANT_OK)
        status = report(&(Reporter){.context = context, .reporter = reporter}, VALIANT_ERROR,
                        NOWHERE, "%s", buffer_string(&blame.text));
    arena_free(&blame.arena);
    buffer_free(&blame.text);
    VECTOR_FREE(context, &blame.arcs);
    return status;
}

static Status seek_cycle(const Result *result, Parse parse, valiant_reporter reporter,
                         bool *found) {
    Forest forest = {.stepper = {.parse = parse}, .cycles = CYCLES_STOP};
    Status status = forest_walk(&forest);
    *found = status == VALIANT_OK && forest.cycle != NONE;
    if (*found && reporter.report) status = tell_cycle(result, &forest, reporter);
    forest_free(&forest);
    return status;
}

valiant_status valiant_result_infinite(valiant_result *result, valiant_reporter reporter,
                                       bool *infinite) {
    *infinite = false;
    if (result->length == NONE) return VALIANT_OK;

    Parse parse;
    TRY(answers_parse(result, GOAL_TREES, &parse));
    if (parse.rule_index->has_cycles)
        TRY(seek_cycle(result, parse, (valiant_reporter){0}, infinite));
    if (!*infinite || !reporter.report) return VALIANT_OK;

    TRY(answers_plain_parse(result, &parse));
    return seek_cycle(result, parse, reporter, infinite);
}
