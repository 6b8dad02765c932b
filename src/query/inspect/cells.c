/* The full chart, in the grammar's own names. */
#include "query/inspect/cells.h"

#include "base/text/utf8.h"

#include <stdlib.h>
#include <string.h>

size_t valiant_text_width(valiant_text text) { return utf8_width(text.text, text.size); }

uint32_t result_charted_length(const Result *result) {
    const Tokens *tokens = &result->tokens;
    if (result->length != NONE) return result->length;
    bool unknown_end = tokens->count > 0 && tokens->kinds[tokens->count - 1] == UNKNOWN_TOKEN;
    return unknown_end ? tokens->short_count : tokens->count;
}

Status valiant_result_tokens(Result *result, const valiant_token **tokens, size_t *count) {
    const Extent *in_text = NULL;
    const Extent *in_input = NULL;
    valiant_token *list = NULL;
    uint32_t length = result_charted_length(result);
    TRY(tokens_extents(&result->tokens, &in_text, &in_input));
    ARENA_NEW(&result->arena, list, length);
    for (size_t i = 0; i < length; i++)
        list[i] = (valiant_token){
            {result->tokens.text + in_text[i].start, in_text[i].end - in_text[i].start},
            in_input[i].start,
            in_input[i].end};
    *tokens = list;
    *count = length;
    return VALIANT_OK;
}

/* A large chart has few distinct sets, so each is named once. */
typedef struct {
    Result *result;
    Chart *chart;
    Interner sets;
    VECTOR(valiant_cell) cells; /* by a set's number in `sets` */
    VECTOR(const char *) names;
} Namer;

static int alphabetically(const void *left, const void *right) {
    return strcmp(*(const char *const *)left, *(const char *const *)right);
}

static Status name_set(Namer *namer, Set set) {
    const Written *written = &namer->result->grammar->written;
    size_t name_count = written->names.keys.count;
    SymbolWalk walk = symbols_walk(chart_symbols(namer->chart, set));
    namer->names.count = 0;
    for (uint32_t symbol = 0; symbols_next(&walk, &symbol) && symbol < name_count;)
        VECTOR_PUSH(namer->result->context, &namer->names, written_name(written, symbol));
    size_t count = namer->names.count;
    const char **names = arena_copy(&namer->sets.arena, namer->names.items, count, sizeof *names);
    if (!names) return memory_failure(namer->result->context);
    qsort(names, count, sizeof *names, alphabetically);
    VECTOR_PUSH(namer->result->context, &namer->cells,
                (valiant_cell){.symbols = names, .symbol_count = count});
    return VALIANT_OK;
}

static Status visit_cells(Namer *namer, bool (*visit)(void *, const valiant_cell *), void *user) {
    uint32_t length = result_charted_length(namer->result);
    size_t steps = 0;
    TRY(result_chart(namer->result, GOAL_FULL, &namer->chart));
    for (uint32_t from = 0; from < length; from++) {
        Line row;
        TRY(chart_row(namer->chart, from, &row));
        for (size_t i = 0; i < row.count && row.entries[i].position <= length; i++) {
            uint32_t number = 0;
            assert(row.entries[i].position > from); /* no cell has an empty span */
            TRY(intern(&namer->sets, &row.entries[i].set, sizeof(Set), &number));
            if (number == namer->cells.count) TRY(name_set(namer, row.entries[i].set));
            assert(number < namer->cells.count);
            valiant_cell cell = namer->cells.items[number];
            cell.from = from;
            cell.to = row.entries[i].position;
            if (cell.symbol_count > 0 && !visit(user, &cell)) return VALIANT_CANCELLED;
            TRY(context_tick(namer->result->context, "reading the chart", &steps));
        }
    }
    return VALIANT_OK;
}

Status valiant_result_cells(Result *result, bool (*visit)(void *user, const valiant_cell *cell),
                            void *user) {
    Namer namer = {.result = result, .sets = interner_make(result->context)};
    Status status = visit_cells(&namer, visit, user);
    interner_free(&namer.sets);
    VECTOR_FREE(result->context, &namer.cells);
    VECTOR_FREE(result->context, &namer.names);
    return status;
}
