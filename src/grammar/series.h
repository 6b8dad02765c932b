/* Sums over all the ways round a cycle, in weights that are at least 0 and may be infinite. */
#ifndef VALIANT_GRAMMAR_SERIES_H
#define VALIANT_GRAMMAR_SERIES_H

#include "grammar/effort.h"

/* 0 even if the other is infinite; NAN if the product is too small for a double. */
double weight_product(double x, double y);

/* Turns the square matrix M into 1 + M + M² + ..., with HUGE_VAL where that diverges. */
Status matrix_star(Effort *effort, double *matrix, size_t side);

#endif
