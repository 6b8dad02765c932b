#include "grammar/series.h"

#include <float.h>
#include <math.h>

/* A cycle this near to weight 1 is taken to have it: where a cycle's weight is itself a double
 * root, rounding leaves it about 1e-7 short. */
static const double NEAR_ONE = 1 - 1e-6;

double weight_product(double x, double y) {
    if (x == 0 || y == 0) return 0;
    if (x == 1 || y == 1 || x * y >= DBL_MIN) return x * y;
    return (double)NAN;
}

static void add_multiple(double *row, double factor, const double *other, size_t side) {
    for (size_t j = 0; j < side; j++)
        if (other[j] != 0) row[j] += factor * other[j];
}

/* Kleene's algorithm: round k lets paths pass through k. */
Status matrix_star(Effort *effort, double *matrix, size_t side) {
    for (size_t k = 0; k < side; k++) {
        double *pivot = matrix + k * side;
        double loops = pivot[k] < NEAR_ONE ? 1 / (1 - pivot[k]) : HUGE_VAL;
        for (size_t i = 0; i < side; i++) {
            double *row = matrix + i * side;
            if (i == k || row[k] == 0) continue;
            add_multiple(row, row[k] * loops, pivot, side);
            TRY(effort_spend(effort, side / 16));
        }
        for (size_t j = 0; j < side; j++)
            if (pivot[j] != 0) pivot[j] *= loops;
        TRY(effort_spend(effort, side));
    }
    for (size_t k = 0; k < side; k++) matrix[k * side + k] += 1;
    return VALIANT_OK;
}
