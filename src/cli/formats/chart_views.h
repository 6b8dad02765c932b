/* The ways to show one input's chart. */
#ifndef VALIANT_CLI_FORMATS_CHART_VIEWS_H
#define VALIANT_CLI_FORMATS_CHART_VIEWS_H

#include "cli/answer.h"

typedef struct {
    Answer *answer;
    Output *out;
    valiant_context *context;
    const char *start;
    const valiant_token *tokens;
    size_t count;
} View;

/* Draws the triangle if it is no wider than `columns`, and says whether it was. */
valiant_status chart_write_table(const View *view, size_t columns, bool *fits);
valiant_status chart_write_summary(const View *view);
valiant_status chart_write_page(const View *view);

/* Calls `use` on the input's first tree, if it has one. */
valiant_status chart_use_tree(const View *view, void (*use)(void *user, const valiant_tree *tree),
                              void *user);

/* The columns that output_escaped takes for `text`. `scratch` is in memory. */
size_t escaped_width(Output *scratch, valiant_text text);

/* ---- A chart at a glance -------------------------------------------------------------------- */

typedef struct {
    const char *symbol;
    uint64_t cells;
    size_t from, to; /* its first longest span */
} Tally;

typedef struct {
    size_t block, side; /* cell (i, j) is in square (i / block, (j - 1) / block) of `side` a row */
    Output squares;     /* a uint64_t each: the cells that are not empty */
    Output tallies;     /* a Tally for each symbol, the commonest first */
    uint64_t cells;
} Census;

/* `most` bounds the side. The caller frees `census` whatever the status. */
valiant_status census_take(const View *view, size_t most, Census *census);
void census_free(Census *census);

static inline uint64_t *census_square(const Census *census, size_t row, size_t column) {
    return (uint64_t *)(void *)census->squares.bytes + row * census->side + column;
}

static inline Tally *census_tallies(const Census *census, size_t *count) {
    *count = census->tallies.size / sizeof(Tally);
    return (Tally *)(void *)census->tallies.bytes;
}

/* Fills an empty Output in memory with zeros, to serve as an array under the budget. */
valiant_status output_zeros(Output *array, size_t count, size_t size);

#endif
