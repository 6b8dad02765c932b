/* Trees and charts for LaTeX. What is written compiles with pdflatex and its default fonts, so what
 * would be too large for TeX is refused with a message. */
#ifndef VALIANT_CLI_FORMATS_LATEX_H
#define VALIANT_CLI_FORMATS_LATEX_H

#include "cli/formats/chart_views.h"

/* TeX's largest length is 16,383 points. */
enum { LATEX_MAX_POINTS = 16000 };

/* Writes any text as text, a token in typewriter type, and cuts a long one short. Gives an upper
 * bound on its width in points, at sizes up to 12 points. */
size_t output_latex(Output *out, valiant_text text, bool is_token);

/* An environment of the package `forest`. */
valiant_status latex_write_tree(Answer *answer, const valiant_tree *tree);
/* A comment, in place of the tree that a rejected input lacks. */
void latex_write_rejection(Answer *answer);
/* A `tabular`. */
valiant_status latex_write_chart(const View *view);

#endif
