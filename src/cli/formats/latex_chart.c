/* The triangle of chart_table.c: a row for each length, and each cell above its first token. */
#include "cli/formats/latex.h"

enum { MOST_TOKENS = 64, MOST_BYTES = 150000, SYMBOLS_PER_LINE = 4 };
enum { LINE_POINTS = 24, CELL_MARGIN_POINTS = 16, COMMA_POINTS = 8, BLANK_POINTS = 36 };

/* A part of the Sheet's `text`. */
typedef struct {
    size_t start, end;
} Piece;

typedef struct {
    const View *view;
    Output text;
    Output cells; /* a Piece for each, by `from` and then by length */
    Piece tokens[MOST_TOKENS];
    size_t widths[MOST_TOKENS], lines[MOST_TOKENS]; /* by column, in points; and by row */
} Sheet;

static Piece *cell_at(const Sheet *sheet, size_t from, size_t length) {
    return (Piece *)(void *)sheet->cells.bytes + from * sheet->view->count + length - 1;
}

static void raise_to(size_t *most, size_t value) {
    if (*most < value) *most = value;
}

static bool keep_cell(void *user, const valiant_cell *cell) {
    Sheet *sheet = user;
    Output *text = &sheet->text;
    size_t start = text->size;
    size_t lines = (cell->symbol_count + SYMBOLS_PER_LINE - 1) / SYMBOLS_PER_LINE;
    if (text->size > MOST_BYTES) return true;

    if (lines > 1) output_string(text, "\\shortstack{");
    for (size_t i = 0, width = 0; i < cell->symbol_count; i++) {
        bool starts_line = i % SYMBOLS_PER_LINE == 0;
        if (i > 0) output_string(text, starts_line ? ",\\\\{}" : ", ");
        if (starts_line) width = 0;
        width += COMMA_POINTS + output_latex(text, text_of(cell->symbols[i]), false);
        raise_to(&sheet->widths[cell->from], width);
    }
    if (lines > 1) output_char(text, '}');

    raise_to(&sheet->lines[cell->to - cell->from - 1], lines);
    *cell_at(sheet, cell->from, cell->to - cell->from) = (Piece){start, text->size};
    return true;
}

static valiant_status fill(Sheet *sheet) {
    const View *view = sheet->view;
    TRY(output_zeros(&sheet->cells, view->count * view->count, sizeof(Piece)));
    for (size_t i = 0; i < view->count; i++) {
        sheet->tokens[i].start = sheet->text.size;
        sheet->widths[i] = output_latex(&sheet->text, view->tokens[i].text, true);
        sheet->tokens[i].end = sheet->text.size;
        raise_to(&sheet->widths[i], BLANK_POINTS);
    }

    if (!view->answer->options->blank)
        TRY(valiant_result_cells(view->answer->result, keep_cell, sheet));
    return sheet->text.status;
}

static bool fits(const Sheet *sheet) {
    size_t width = 0;
    size_t height = 0;
    for (size_t i = 0; i < sheet->view->count; i++) {
        width += sheet->widths[i] + CELL_MARGIN_POINTS;
        height += (sheet->lines[i] + 1) * LINE_POINTS;
    }
    return sheet->text.size <= MOST_BYTES && width <= LATEX_MAX_POINTS &&
           height <= LATEX_MAX_POINTS;
}

static void write_piece(const Sheet *sheet, Piece piece) {
    if (piece.end > piece.start)
        output_bytes(sheet->view->out, sheet->text.bytes + piece.start, piece.end - piece.start);
}

static void write_row(const Sheet *sheet, size_t length) {
    Output *out = sheet->view->out;
    size_t cells = sheet->view->count - length + 1;
    output_format(out, "  \\cline{2-%zu}\n  %zu", cells + 1, length);
    for (size_t from = 0; from < cells; from++) {
        output_string(out, " & ");
        if (sheet->view->answer->options->blank)
            output_string(out, "\\rule{0pt}{4ex}\\hspace{3em}");
        write_piece(sheet, *cell_at(sheet, from, length));
    }
    output_string(out, " \\\\\n");
}

static void write_sheet(const Sheet *sheet) {
    Output *out = sheet->view->out;
    size_t count = sheet->view->count;
    output_format(out, "\\begin{tabular}{r|*{%zu}{c|}}\n", count);
    for (size_t length = count; length > 0; length--) write_row(sheet, length);

    output_format(out, "  \\cline{2-%zu}\n  \\multicolumn{1}{r}{}", count + 1);
    for (size_t i = 0; i < count; i++) {
        output_string(out, " & \\multicolumn{1}{c}{");
        write_piece(sheet, sheet->tokens[i]);
        output_char(out, '}');
    }
    output_string(out, "\n\\end{tabular}\n");
}

static valiant_status write_chart(Sheet *sheet) {
    const View *view = sheet->view;
    if (view->count <= MOST_TOKENS) TRY(fill(sheet));
    if (view->count > MOST_TOKENS || !fits(sheet)) {
        messages_tell(&view->answer->messages, VALIANT_ERROR,
                      "the chart is too large for TeX to set; --format table has no limit");
        return VALIANT_TOO_LARGE;
    }

    if (view->count == 0)
        output_string(view->out, "\\begin{tabular}{c}\n  $\\varepsilon$\n\\end{tabular}\n");
    else
        write_sheet(sheet);
    return VALIANT_OK;
}

valiant_status latex_write_chart(const View *view) {
    Output empty = output_in_memory(view->context);
    Sheet sheet = {.view = view, .text = empty, .cells = empty};
    answer_heading(view->answer, "% ");
    valiant_status status = write_chart(&sheet);

    output_free(&sheet.text);
    output_free(&sheet.cells);
    return status;
}
