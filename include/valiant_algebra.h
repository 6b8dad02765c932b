/* Valiant's algorithm over an algebra of your own. The conventions are those of valiant.h. */
#ifndef VALIANT_ALGEBRA_H
#define VALIANT_ALGEBRA_H

#include "valiant.h"

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Any algebra ---------------------------------------------------------------------------- */

/* A semi-near-ring. Its + is associative, commutative and idempotent; zero is neutral for + and
 * absorbs under ·; and · distributes over +, but need not be associative.
 *
 * An element is `element_size` bytes that may be copied and dropped freely, aligned as malloc
 * does. The functions run on the caller's thread, and what they write overlaps nothing they read.
 */
typedef struct {
    size_t size;
    size_t element_size;
    const void *zero;
    void (*add)(void *user, void *sum, const void *term);                      /* sum += term */
    void (*multiply)(void *user, void *product, const void *x, const void *y); /* product = x·y */
    bool (*is_zero)(void *user, const void *x); /* default: the same bytes as `zero` */
    void *user;
} valiant_algebra;

/* Its blocks of zeros take neither memory nor time. It serves one thread at a time. */
typedef struct valiant_matrix valiant_matrix;

#define VALIANT_MAX_SIDE ((size_t)1 << 30)

/* A matrix of zeros, of any shape. It keeps a copy of the algebra and of its zero. */
VALIANT_API valiant_status valiant_matrix_create(valiant_context *context,
                                                 const valiant_algebra *algebra, size_t rows,
                                                 size_t columns, valiant_matrix **matrix);
VALIANT_API void valiant_matrix_free(valiant_matrix *matrix);

/* Rows and columns count from 0. */
VALIANT_API valiant_status valiant_matrix_set(valiant_matrix *matrix, size_t row, size_t column,
                                              const void *element);
/* The element, which lasts until the matrix changes. Outside the matrix, it is zero. */
VALIANT_API const void *valiant_matrix_get(const valiant_matrix *matrix, size_t row, size_t column);

/* Visits the elements that are not zero, each row and each column in ascending order. */
VALIANT_API valiant_status valiant_matrix_visit(const valiant_matrix *matrix,
                                                bool (*visit)(void *user, size_t row, size_t column,
                                                              const void *element),
                                                void *user);

/* W becomes its closure W⁺, the least C with C = W + C·C. W must be square, and zero on and below
 * its diagonal. If the work fails or is cancelled, W holds only a part of the closure. */
VALIANT_API valiant_status valiant_matrix_closure(valiant_matrix *w);

/* Y becomes the one X with X = Y + A·X + X·B. All three have the same algebra. A and B are zero on
 * and below their diagonals, and are square, with Y's height and Y's width; Y is neither of them.
 */
VALIANT_API valiant_status valiant_matrix_completion(const valiant_matrix *a, valiant_matrix *y,
                                                     const valiant_matrix *b);

#ifdef __cplusplus
}
#endif

#endif
