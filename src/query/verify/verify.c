#include "query/verify/verify.h"

#include <string.h>

static Status count_cells(Chart *chart, uint32_t count, size_t *first) {
    for (uint32_t start = 0; start < count; start++) {
        Line row;
        TRY(chart_row(chart, start, &row));
        first[start + 1] = first[start] + row.count;
    }
    first[count + 1] = first[count];
    return VALIANT_OK;
}

Status plain_chart_copy(Result *result, PlainChart *plain) {
    uint32_t count = result->tokens.count;
    Chart *chart = NULL;
    TRY(result_chart(result, GOAL_FULL, &chart));
    const Form *form = chart_form(chart);
    *plain = (PlainChart){.form = form, .words = words_for(form->symbols.count)};
    ARENA_NEW(&result->arena, plain->first, (size_t)count + 2);
    TRY(count_cells(chart, count, plain->first));
    ARENA_NEW(&result->arena, plain->ends, plain->first[count]);
    size_t set_bytes = plain->words * sizeof(Word);
    plain->sets = arena_take(&result->arena, plain->first[count], set_bytes);
    if (!plain->sets) return memory_failure(result->context);
    size_t steps = 0;
    for (uint32_t start = 0; start < count; start++) {
        Line row;
        TRY(chart_row(chart, start, &row));
        assert(row.count == plain->first[start + 1] - plain->first[start]);
        for (size_t i = 0, cell = plain->first[start]; i < row.count; i++, cell++) {
            plain->ends[cell] = row.entries[i].position;
            const Symbols *symbols = chart_symbols(chart, row.entries[i].set);
            for (uint32_t w = 0; w < symbols->count; w++)
                plain->sets[cell * plain->words + symbols_place(symbols, w)] = symbols->words[w];
            TRY(context_tick(result->context, "verifying", &steps));
        }
    }
    return VALIANT_OK;
}

static Status verify_first_tree(Result *result, Reporter *reporter) {
    valiant_trees *trees = NULL;
    const valiant_tree *tree = NULL;
    TRY(valiant_trees_create(result, &trees));
    Status status = valiant_trees_next(trees, &tree);
    if (status == VALIANT_OK)
        status = tree ? verify_tree(result, tree, reporter)
                      : unproved(reporter, "the input is accepted, but has no tree");
    valiant_trees_free(trees);
    return status;
}

valiant_status valiant_result_verify(valiant_result *result, valiant_reporter reporter) {
    Reporter located = result_reporter(result, reporter);
    PlainChart plain;
    TRY(plain_chart_copy(result, &plain));
    TRY(verify_chart(result, &plain, &located));
    return valiant_result_accepted(result) ? verify_first_tree(result, &located) : VALIANT_OK;
}
