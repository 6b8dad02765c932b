/* A chart that is too large to draw: where its cells lie, and what is in them. */
#include "cli/formats/chart_views.h"
#include "cli/formats/escape.h"

#include <stdlib.h>

enum { MAP_SIDE = 20, SYMBOLS_SHOWN = 10 };

/* While they are counted, tallies are sorted by name. */
static Tally *tally_for(Census *census, const char *symbol) {
    size_t count = 0;
    Tally *tallies = census_tallies(census, &count);
    size_t low = 0;
    for (size_t high = count; low < high;) {
        size_t middle = low + (high - low) / 2;
        int order = tallies[middle].symbol == symbol ? 0 : strcmp(tallies[middle].symbol, symbol);
        if (order == 0) return &tallies[middle];
        *(order < 0 ? &low : &high) = middle + (order < 0);
    }
    Tally fresh = {.symbol = symbol};
    output_bytes(&census->tallies, (const char *)&fresh, sizeof fresh);
    if (census->tallies.status != VALIANT_OK) return NULL;
    tallies = census_tallies(census, &count);
    memmove(&tallies[low + 1], &tallies[low], (count - 1 - low) * sizeof fresh);
    tallies[low] = fresh;
    return &tallies[low];
}

static bool count_cell(void *user, const valiant_cell *cell) {
    Census *census = user;
    census->cells++;
    ++*census_square(census, cell->from / census->block, (cell->to - 1) / census->block);
    for (size_t i = 0; i < cell->symbol_count; i++) {
        Tally *tally = tally_for(census, cell->symbols[i]);
        if (!tally) return false;
        if (cell->to - cell->from > tally->to - tally->from)
            *tally = (Tally){tally->symbol, tally->cells, cell->from, cell->to};
        tally->cells++;
    }
    return true;
}

static int commonest_first(const void *left, const void *right) {
    const Tally *x = left;
    const Tally *y = right;
    if (x->cells != y->cells) return x->cells > y->cells ? -1 : 1;
    return strcmp(x->symbol, y->symbol);
}

valiant_status census_take(const View *view, size_t most, Census *census) {
    size_t block = (view->count + most - 1) / most;
    *census = (Census){.block = block,
                       .side = (view->count + block - 1) / block,
                       .squares = output_in_memory(view->context),
                       .tallies = output_in_memory(view->context)};
    TRY(output_zeros(&census->squares, census->side * census->side, sizeof(uint64_t)));
    valiant_status status = valiant_result_cells(view->answer->result, count_cell, census);
    TRY(census->tallies.status);
    size_t count = 0;
    Tally *tallies = census_tallies(census, &count);
    if (count > 0) qsort(tallies, count, sizeof *tallies, commonest_first);
    return status;
}

void census_free(Census *census) {
    output_free(&census->squares);
    output_free(&census->tallies);
}

/* The spans that fall in one square. */
static double spans_in(const View *view, const Census *census, size_t row, size_t column) {
    size_t rest = view->count - column * census->block;
    double width = (double)(rest < census->block ? rest : census->block);
    return row == column ? width * (width + 1) / 2 : width * (double)census->block;
}

static void draw_map(const View *view, const Census *census) {
    static const char *const shades[] = {"░░", "▒▒", "▓▓", "██"};
    output_string(view->out, "\nSpans start at the token on the left, and end further right:\n");
    for (size_t row = 0; row < census->side; row++) {
        output_format(view->out, "%9zu ", row * census->block);
        output_repeat(view->out, "  ", row);
        for (size_t column = row; column < census->side; column++) {
            double share =
                (double)*census_square(census, row, column) / spans_in(view, census, row, column);
            size_t shade = (size_t)(share >= 0.01) + (share >= 0.1) + (share >= 0.5);
            output_string(view->out, share == 0 ? " ." : shades[shade]);
        }
        output_char(view->out, '\n');
    }
    output_string(view->out, "Filled: . none  ░ under 1%  ▒ under 10%  ▓ under 50%  █ more\n");
}

static void list_symbols(const View *view, const Census *census) {
    size_t count = 0;
    const Tally *tallies = census_tallies(census, &count);
    if (count > 0) output_format(view->out, "\n%9s  %-20s  symbol\n", "cells", "longest span");
    for (size_t i = 0; i < count && i < SYMBOLS_SHOWN; i++) {
        output_format(view->out, "%9.0f  %8zu to %-8zu  ", (double)tallies[i].cells,
                      tallies[i].from, tallies[i].to);
        output_escaped(view->out, text_of(tallies[i].symbol));
        output_char(view->out, '\n');
    }
    if (count > SYMBOLS_SHOWN)
        output_format(view->out, "%33sand %zu more\n", "", count - SYMBOLS_SHOWN);
}

valiant_status chart_write_summary(const View *view) {
    Census census;
    valiant_status status = census_take(view, MAP_SIDE, &census);
    if (status == VALIANT_OK) {
        double spans = (double)view->count * ((double)view->count + 1) / 2;
        output_format(view->out, "Tokens: %zu. Cells: %.0f of %.0f are filled (%.3g%%).\n",
                      view->count, (double)census.cells, spans, 100 * (double)census.cells / spans);
        output_string(view->out,
                      "The table is too large to draw, unless you ask with --format table.\n");
        draw_map(view, &census);
        list_symbols(view, &census);
        output_char(view->out, '\n');
        answer_verdict(view->answer);
    }
    census_free(&census);
    return status;
}
