/* valiant_find: the spans of a text that are sentences.
 *
 * No match holds a token that the start symbol cannot use. So only the runs of other tokens go into
 * a chart, a few at a time, with an unknown token after each. */
#include "query/parser.h"

#include <string.h>

enum { TOKENS_PER_CHART = 1 << 16 };

typedef struct {
    uint32_t position, token, length; /* where it starts in the chart, and in the text */
} Run;

typedef struct {
    Result *result;
    valiant_find_mode mode;
    bool (*visit)(void *user, const valiant_match *match);
    void *user;
    Indices kinds; /* of the next chart */
    VECTOR(Run) runs;
    /* These three follow the starts of the matches. */
    TokenCursor token;
    DecodedCursor origin;
    Place place;
    size_t steps;
} Finder;

static Status find_usable_kinds(Result *result, bool **usable) {
    const Bnf *bnf = &result->grammar->bnf;
    const Digraph *terminals_of = &result->grammar->alphabet.terminals_of;
    bool *reachable = NULL;
    ARENA_NEW(&result->arena, reachable, bnf->terminals.count);
    ARENA_NEW(&result->arena, *usable, terminals_of->node_count);
    for (size_t i = 0; i < bnf->symbols.count; i++) {
        const Symbol *symbol = &bnf->symbols.items[i];
        if (symbol->terminal != NONE) reachable[symbol->terminal] |= symbol->reachable;
    }
    for (size_t kind = 0; kind < terminals_of->node_count; kind++)
        for (uint32_t t = terminals_of->first[kind]; t < terminals_of->first[kind + 1]; t++)
            (*usable)[kind] |= reachable[terminals_of->to[t]];
    return VALIANT_OK;
}

static Status visit_match(Finder *finder, uint32_t token, uint32_t length) {
    Tokens *tokens = &finder->result->tokens;
    Extent first;
    Extent last;
    assert(length > 0 && token + length <= tokens->count);
    TRY(tokens_seek(tokens, &finder->token, token, &first));
    TokenCursor ahead = finder->token;
    TRY(tokens_seek(tokens, &ahead, token + length - 1, &last));
    if (first.start >= finder->place.offset) /* a byte may lie inside the last character passed */
        place_move(&finder->place, tokens->text, tokens->size, first.start);
    valiant_match match = {.line = finder->place.line,
                           .column = finder->place.column,
                           .start = tokens_origin(tokens, &finder->origin, first.start),
                           .text = {tokens->text + first.start, last.end - first.start}};
    DecodedCursor beyond = finder->origin;
    match.end = tokens_origin(tokens, &beyond, last.end);
    if (!finder->visit(finder->user, &match)) return VALIANT_CANCELLED;
    return context_tick(finder->result->context, "searching", &finder->steps);
}

/* Visits the matches from `*position`, and moves it to where the next may start. */
static Status search_row(Finder *finder, Chart *chart, Run run, uint32_t *position) {
    uint32_t start = (*position)++;
    uint32_t symbol = chart_form(chart)->start;
    bool longest = finder->mode == VALIANT_FIND_LONGEST;
    Line row;
    TRY(chart_row(chart, start, &row));
    for (size_t i = 0; i < row.count; i++) {
        Entry cell = row.entries[longest ? row.count - 1 - i : i];
        if (!symbols_has(chart_symbols(chart, cell.set), symbol)) continue;
        TRY(visit_match(finder, run.token + (start - run.position), cell.position - start));
        if (!longest) continue;
        *position = cell.position;
        break;
    }
    return context_tick(finder->result->context, "searching", &finder->steps);
}

static Status search_chart(Finder *finder, Chart *chart) {
    for (size_t r = 0; r < finder->runs.count; r++) {
        Run run = finder->runs.items[r];
        for (uint32_t position = run.position; position < run.position + run.length;)
            TRY(search_row(finder, chart, run, &position));
    }
    return VALIANT_OK;
}

static Status search_runs(Finder *finder) {
    if (finder->runs.count == 0) return VALIANT_OK;
    Request request = result_request(finder->result, GOAL_MATCHES);
    request.kinds = finder->kinds.items;
    request.count = request.short_count = (uint32_t)finder->kinds.count - 1;
    Chart *chart = NULL;
    TRY(chart_close(finder->result->engine, request, &chart));
    Status status = search_chart(finder, chart);
    chart_free(chart);
    engine_trim(finder->result->engine);
    finder->kinds.count = finder->runs.count = 0;
    return status;
}

static Status add_run(Finder *finder, uint32_t start, uint32_t end) {
    Context *context = finder->result->context;
    Indices *kinds = &finder->kinds;
    Run run = {(uint32_t)kinds->count, start, end - start};
    VECTOR_PUSH(context, &finder->runs, run);
    VECTOR_RESERVE(context, kinds, (size_t)run.length + 1);
    memcpy(kinds->items + kinds->count, finder->result->tokens.kinds + start,
           run.length * sizeof *kinds->items);
    kinds->count += run.length;
    kinds->items[kinds->count++] = UNKNOWN_TOKEN;
    return kinds->count >= TOKENS_PER_CHART ? search_runs(finder) : VALIANT_OK;
}

static Status search_text(Finder *finder) {
    const Tokens *tokens = &finder->result->tokens;
    bool *usable = NULL;
    TRY(find_usable_kinds(finder->result, &usable));
    for (uint32_t at = 0; at < tokens->count;) {
        while (at < tokens->count && !usable[tokens->kinds[at]]) at++;
        uint32_t start = at;
        while (at < tokens->count && usable[tokens->kinds[at]]) at++;
        if (at > start) TRY(add_run(finder, start, at));
    }
    return search_runs(finder);
}

valiant_status valiant_find(valiant_parser *parser, const char *text, size_t size,
                            valiant_find_mode mode,
                            bool (*visit)(void *user, const valiant_match *match), void *user) {
    if (mode != VALIANT_FIND_LONGEST && mode != VALIANT_FIND_ALL) return VALIANT_BAD_ARGUMENT;
    Result *result = parser_begin(parser);
    Finder finder = {.result = result, .mode = mode, .visit = visit, .user = user};
    result->tokens.searching = true;
    Status status = result_read(result, (valiant_text){text, size});
    if (status == VALIANT_OK) status = search_text(&finder);
    result->tokens.searching = false;
    VECTOR_FREE(result->context, &finder.kinds);
    VECTOR_FREE(result->context, &finder.runs);
    result_forget(result);
    return status;
}
