/* Matrices over the caller's algebra: the recursion of closure.c, with a tile for each element. */

#include "closure/closure.h"

#include <string.h>

typedef struct valiant_matrix {
    valiant_algebra algebra; /* with its own zero */
    Arena arena;
    size_t rows, columns;
    unsigned level;
    Block *root;
    void *product; /* room for one element */
    size_t steps;
} Matrix;

static bool is_zero(const valiant_algebra *algebra, const void *x) {
    if (algebra->is_zero) return algebra->is_zero(algebra->user, x);
    return memcmp(x, algebra->zero, algebra->element_size) == 0;
}

static void *copy_element(Matrix *matrix, const void *element) {
    return arena_copy(&matrix->arena, element, 1, matrix->algebra.element_size);
}

valiant_status valiant_matrix_create(valiant_context *context, const valiant_algebra *algebra,
                                     size_t rows, size_t columns, valiant_matrix **matrix) {
    *matrix = NULL;
    valiant_algebra chosen;
    TRY(options_read(&chosen, sizeof chosen, algebra));
    if (!chosen.element_size || !chosen.zero || !chosen.add || !chosen.multiply)
        return VALIANT_BAD_ARGUMENT;
    if (rows > VALIANT_MAX_SIDE || columns > VALIANT_MAX_SIDE)
        return past_limit(context, "a matrix may have 2^30 rows and columns");
    Matrix *made = memory_take(context, 1, sizeof *made);
    if (!made) return memory_failure(context);
    *made = (Matrix){.algebra = chosen,
                     .arena = {.context = context},
                     .rows = rows,
                     .columns = columns,
                     .level = level_for(rows > columns ? rows : columns)};
    made->algebra.zero = copy_element(made, chosen.zero);
    if (made->algebra.zero) made->product = copy_element(made, chosen.zero);
    if (!made->product) {
        valiant_matrix_free(made);
        return memory_failure(context);
    }
    *matrix = made;
    return VALIANT_OK;
}

void valiant_matrix_free(valiant_matrix *matrix) {
    if (!matrix) return;
    Context *context = matrix->arena.context;
    arena_free(&matrix->arena);
    memory_free(context, matrix);
}

/* NULL if it is zero. */
static void *element_at(const Matrix *matrix, size_t row, size_t column) {
    if (row >= matrix->rows || column >= matrix->columns) return NULL;
    return block_tile(matrix->root, matrix->level, (uint32_t)row, (uint32_t)column);
}

valiant_status valiant_matrix_set(valiant_matrix *matrix, size_t row, size_t column,
                                  const void *element) {
    if (row >= matrix->rows || column >= matrix->columns) return VALIANT_BAD_ARGUMENT;
    bool zero = is_zero(&matrix->algebra, element);
    if (zero && !element_at(matrix, row, column)) return VALIANT_OK;
    Block **slot =
        block_slot(&matrix->arena, &matrix->root, matrix->level, (uint32_t)row, (uint32_t)column);
    if (!slot) return memory_failure(matrix->arena.context);
    if (zero)
        *slot = NULL;
    else if (*slot)
        memmove(*slot, element, matrix->algebra.element_size);
    else
        *slot = copy_element(matrix, element);
    return zero || *slot ? VALIANT_OK : memory_failure(matrix->arena.context);
}

const void *valiant_matrix_get(const valiant_matrix *matrix, size_t row, size_t column) {
    const void *element = element_at(matrix, row, column);
    return element ? element : matrix->algebra.zero;
}

typedef struct {
    bool (*visit)(void *user, size_t row, size_t column, const void *element);
    void *user;
} Visit;

static Status visit_tile(void *user, uint32_t row, uint32_t column, Block *tile) {
    const Visit *visit = user;
    return visit->visit(visit->user, row, column, tile) ? VALIANT_OK : VALIANT_CANCELLED;
}

valiant_status valiant_matrix_visit(const valiant_matrix *matrix,
                                    bool (*visit)(void *user, size_t row, size_t column,
                                                  const void *element),
                                    void *user) {
    return block_visit(matrix->root, matrix->level, visit_tile, &(Visit){visit, user});
}

/* ---- Closure and completion ----------------------------------------------------------------- */

static Status multiply_add_elements(void *user, Site site, Block **target, Block *left,
                                    Block *right) {
    (void)site;
    Matrix *matrix = user;
    const valiant_algebra *algebra = &matrix->algebra;
    algebra->multiply(algebra->user, matrix->product, left, right);
    if (*target) {
        algebra->add(algebra->user, *target, matrix->product);
    } else if (!is_zero(algebra, matrix->product)) {
        *target = copy_element(matrix, matrix->product);
        if (!*target) return memory_failure(matrix->arena.context);
    }
    return context_tick(matrix->arena.context, "closure", &matrix->steps);
}

static const TileOps ELEMENT_OPS = {.multiply_add = multiply_add_elements};

static bool is_above_diagonal(void *user, size_t row, size_t column, const void *element) {
    (void)user;
    (void)element;
    return row < column;
}

static bool is_triangular(const Matrix *matrix, size_t side) {
    return matrix->rows == side && matrix->columns == side &&
           valiant_matrix_visit(matrix, is_above_diagonal, NULL) == VALIANT_OK;
}

valiant_status valiant_matrix_closure(valiant_matrix *w) {
    if (!is_triangular(w, w->rows)) return VALIANT_BAD_ARGUMENT;
    Arena *arena = &w->arena;
    Recursion recursion = {.ops = &ELEMENT_OPS, .algebra = w, .arenas = &arena};
    return closure(&recursion, (Site){.level = (uint16_t)w->level}, &w->root);
}

enum { MAX_LEVEL = 30 };

/* The matrix as the top left corner of a block of a level that may be higher. */
static Block *padded(const Matrix *matrix, unsigned level, Quad room[MAX_LEVEL]) {
    Block *block = matrix->root;
    for (unsigned below = matrix->level; block && below < level; below++) {
        room[below] = (Quad){.q11 = block};
        block = &room[below];
    }
    return block;
}

static bool same_algebra(const Matrix *x, const Matrix *y) {
    return x->algebra.element_size == y->algebra.element_size && x->algebra.add == y->algebra.add &&
           x->algebra.multiply == y->algebra.multiply;
}

valiant_status valiant_matrix_completion(const valiant_matrix *a, valiant_matrix *y,
                                         const valiant_matrix *b) {
    if (a == y || b == y || !same_algebra(a, y) || !same_algebra(b, y) ||
        !is_triangular(a, y->rows) || !is_triangular(b, y->columns))
        return VALIANT_BAD_ARGUMENT;
    Arena *arena = &y->arena;
    Recursion recursion = {.ops = &ELEMENT_OPS, .algebra = y, .arenas = &arena};
    Site site = {.column = (uint32_t)1 << y->level, .level = (uint16_t)y->level};
    Quad above[MAX_LEVEL];
    Quad beside[MAX_LEVEL];
    return completion(&recursion, site, padded(a, y->level, above), &y->root,
                      padded(b, y->level, beside));
}
