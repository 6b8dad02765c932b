/* The chart as textbooks draw it: a triangle over the tokens, with a row for each length. */
#include "cli/formats/chart_views.h"
#include "cli/formats/escape.h"

/* Beside the cells: a border and a space on either side. Cells wrap at the usual width. */
enum { CELL_MARGIN = 3, USUAL_WIDTH = 16, MAX_CELL_SYMBOLS = 40 };

typedef struct {
    const char *symbol;
    size_t width; /* with its mark */
    bool marked;
} Entry;

typedef struct {
    size_t first, count;
    size_t written; /* of its entries, while its row is drawn */
} Slot;

typedef struct {
    const View *view;
    Output *out;
    Output entries, slots, widths, scratch; /* arrays, but for the last */
    size_t gutter;
    bool crowded; /* some cell has too many symbols to read */
} Table;

static Slot *slot_at(const Table *table, size_t from, size_t length) {
    return (Slot *)(void *)table->slots.bytes + from * table->view->count + length - 1;
}

static Entry *entry_at(const Table *table, const Slot *slot, size_t i) {
    return (Entry *)(void *)table->entries.bytes + slot->first + i;
}

static size_t *width_at(const Table *table, size_t column) {
    return (size_t *)(void *)table->widths.bytes + column;
}

/* ---- Contents ------------------------------------------------------------------------------- */

static bool keep_cell(void *user, const valiant_cell *cell) {
    Table *table = user;
    table->crowded |= cell->symbol_count > MAX_CELL_SYMBOLS;
    *slot_at(table, cell->from, cell->to - cell->from) =
        (Slot){table->entries.size / sizeof(Entry), cell->symbol_count, 0};
    for (size_t i = 0; i < cell->symbol_count; i++) {
        Entry entry = {cell->symbols[i], escaped_width(&table->scratch, text_of(cell->symbols[i])),
                       false};
        output_bytes(&table->entries, (const char *)&entry, sizeof entry);
    }
    return true;
}

/* How many tokens start before `offset`. */
static size_t position_of(const View *view, size_t offset) {
    size_t position = 0;
    while (position < view->count && view->tokens[position].start < offset) position++;
    return position;
}

static void mark_node(Table *table, const valiant_tree *tree, valiant_node node) {
    const char *symbol = valiant_node_symbol(tree, node);
    size_t from = position_of(table->view, valiant_node_start(tree, node));
    size_t to = position_of(table->view, valiant_node_end(tree, node));
    if (!symbol || from >= to) return;
    const Slot *slot = slot_at(table, from, to - from);
    for (size_t low = 0, high = slot->count; low < high;) {
        size_t middle = low + (high - low) / 2;
        Entry *entry = entry_at(table, slot, middle);
        int order = strcmp(entry->symbol, symbol);
        if (order == 0) {
            entry->width += !entry->marked;
            entry->marked = true;
            return;
        }
        *(order < 0 ? &low : &high) = middle + (order < 0);
    }
}

static void mark_tree(void *user, const valiant_tree *tree) {
    for (valiant_node node = valiant_tree_root(tree); node != VALIANT_NO_NODE;) {
        mark_node(user, tree, node);
        valiant_node next = valiant_node_child(tree, node);
        for (; next == VALIANT_NO_NODE && node != VALIANT_NO_NODE;
             node = valiant_node_parent(tree, node))
            next = valiant_node_sibling(tree, node);
        node = next;
    }
}

/* ---- Layout --------------------------------------------------------------------------------- */

/* The end of the line that starts at entry `i`, and its width. It takes one entry at least. */
static size_t line_end(const Table *table, const Slot *slot, size_t i, size_t room, size_t *width) {
    *width = i < slot->count ? entry_at(table, slot, i++)->width : 0;
    for (; i < slot->count && *width + 1 + entry_at(table, slot, i)->width <= room; i++)
        *width += 1 + entry_at(table, slot, i)->width;
    return i;
}

/* Sets each column's width, with cells wrapped at `room`, and gives the table's. */
static size_t lay_out(Table *table, size_t room) {
    const View *view = table->view;
    size_t total = table->gutter + 2;
    for (size_t from = 0; from < view->count; from++) {
        size_t most = escaped_width(&table->scratch, view->tokens[from].text);
        for (size_t length = 1; from + length <= view->count; length++) {
            const Slot *slot = slot_at(table, from, length);
            for (size_t i = 0, width = 0; i < slot->count;) {
                i = line_end(table, slot, i, room, &width);
                if (most < width) most = width;
            }
        }
        *width_at(table, from) = most > 0 ? most : 1;
        total += *width_at(table, from) + CELL_MARGIN;
    }
    return total;
}

/* ---- Drawing -------------------------------------------------------------------------------- */

/* The rule over a row of `cells`, or under the last. */
static void draw_rule(const Table *table, size_t cells, bool last) {
    output_style(table->out, STYLE_DIM);
    output_repeat(table->out, " ", table->gutter + 1);
    output_string(table->out, last ? "└" : cells == 1 ? "┌" : "├");
    for (size_t from = 0; from < cells; from++) {
        output_repeat(table->out, "─", *width_at(table, from) + 2);
        if (from + 1 < cells) output_string(table->out, last ? "┴" : "┼");
    }
    output_string(table->out, last ? "┘" : "┐");
    output_style(table->out, STYLE_PLAIN);
    output_char(table->out, '\n');
}

/* Draws one line of a cell, and says whether there are more. */
static bool draw_cell(const Table *table, Slot *slot, size_t room) {
    size_t width = 0;
    size_t end = line_end(table, slot, slot->written, room, &width);
    for (; slot->written < end; slot->written++) {
        const Entry *entry = entry_at(table, slot, slot->written);
        output_char(table->out, ' ');
        if (entry->marked) output_style(table->out, STYLE_GREEN);
        output_escaped(table->out, text_of(entry->symbol));
        if (entry->marked) output_char(table->out, '*');
        if (entry->marked) output_style(table->out, STYLE_PLAIN);
    }
    output_repeat(table->out, " ", room - width + (width > 0 ? 1 : 2));
    output_styled(table->out, STYLE_DIM, "│");
    return end < slot->count;
}

static void draw_verdict(const View *view) {
    bool accepted = view->answer->accepted;
    output_styled(view->out, accepted ? STYLE_GREEN : STYLE_RED, accepted ? "accept" : "reject");
    output_string(view->out, ": ");
    output_escaped(view->out, text_of(view->start));
}

static void draw_row(const Table *table, size_t length) {
    size_t cells = table->view->count - length + 1;
    draw_rule(table, cells, false);
    for (bool first = true, more = true; more; first = false) {
        output_style(table->out, STYLE_DIM);
        if (first) output_format(table->out, "%*zu", (int)table->gutter, length);
        output_repeat(table->out, " ", first ? 1 : table->gutter + 1);
        output_styled(table->out, STYLE_DIM, "│");
        more = false;
        for (size_t from = 0; from < cells; from++)
            more |= draw_cell(table, slot_at(table, from, length), *width_at(table, from));
        if (first && cells == 1) output_string(table->out, " ← the whole input");
        output_char(table->out, '\n');
    }
}

static void draw(Table *table) {
    const View *view = table->view;
    for (size_t length = view->count; length > 0; length--) draw_row(table, length);
    draw_rule(table, view->count, true);
    size_t gap = table->gutter + CELL_MARGIN;
    for (size_t from = 0; from < view->count; from++) {
        output_repeat(table->out, " ", gap);
        output_escaped(table->out, view->tokens[from].text);
        gap = *width_at(table, from) + CELL_MARGIN -
              escaped_width(&table->scratch, view->tokens[from].text);
    }
    output_char(table->out, '\n');
    draw_verdict(view);
    output_string(table->out, view->answer->accepted ? " is in the top cell; * marks one parse\n"
                                                     : " is not in the top cell\n");
}

/* The narrowest layout is drawn whatever its width, if the table was asked for by name. */
static valiant_status write_table(Table *table, size_t columns, bool *fits) {
    const View *view = table->view;
    bool forced = view->answer->options->format == FORMAT_TABLE;
    if (!forced && view->count > columns / (CELL_MARGIN + 1)) return VALIANT_OK;
    for (size_t rest = view->count; rest > 0; rest /= 10) table->gutter++;
    TRY(output_zeros(&table->slots, view->count, view->count * sizeof(Slot)));
    TRY(output_zeros(&table->widths, view->count, sizeof(size_t)));
    TRY(valiant_result_cells(view->answer->result, keep_cell, table));
    TRY(table->entries.status);
    if (table->crowded && !forced) return VALIANT_OK;
    TRY(chart_use_tree(view, mark_tree, table));
    for (size_t room = USUAL_WIDTH; room > 0 && !*fits; room /= 2)
        *fits = lay_out(table, room) <= columns;
    *fits |= forced;
    TRY(table->scratch.status);
    if (*fits) draw(table);
    return table->scratch.status;
}

valiant_status chart_write_table(const View *view, size_t columns, bool *fits) {
    *fits = view->count == 0;
    if (*fits) {
        draw_verdict(view);
        output_string(view->out, view->answer->accepted ? " derives" : " does not derive");
        output_string(view->out, " the empty word, whose chart has no cells\n");
        return VALIANT_OK;
    }
    Output empty = output_in_memory(view->context);
    Table table = {view, view->out, empty, empty, empty, empty, 0, false};
    valiant_status status = write_table(&table, columns, fits);
    output_free(&table.entries);
    output_free(&table.slots);
    output_free(&table.widths);
    output_free(&table.scratch);
    return status;
}
