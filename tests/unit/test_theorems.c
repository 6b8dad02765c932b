/* The theorems of Bernardy and Jansson (2016), on the recursion that every verdict comes from. */
#include "support/heap.h"
#include "support/random_grammar.h"
#include "support/specimen.h"

#include <string.h>

enum { MAX_SIDE = 130, MAX_RANDOM_SIDE = 20, SYMBOLS = 4, SETS = 1 << SYMBOLS, ROUNDS = 200 };

static valiant_context *context;

/* ---- Sets of four symbols, under random binary rules ---------------------------------------- */

static uint8_t products[SETS][SETS];

static void draw_rules(Random *random) {
    memset(products, 0, sizeof products);
    for (uint32_t rules = 5 + random_below(random, 6); rules > 0; rules--) {
        uint32_t parent = random_below(random, SYMBOLS);
        uint32_t left = random_below(random, SYMBOLS);
        uint32_t right = random_below(random, SYMBOLS);
        for (uint32_t x = 0; x < SETS; x++)
            for (uint32_t y = 0; y < SETS; y++)
                products[x][y] |= (uint8_t)((x >> left & y >> right & 1) << parent);
    }
}

static void unite(void *user, void *sum, const void *term) {
    (void)user;
    *(uint8_t *)sum |= *(const uint8_t *)term;
}

static void apply_rules(void *user, void *product, const void *x, const void *y) {
    (void)user;
    *(uint8_t *)product = products[*(const uint8_t *)x][*(const uint8_t *)y];
}

static const uint8_t NO_SYMBOLS = 0;
static const valiant_algebra SET_ALGEBRA = {sizeof SET_ALGEBRA, 1,    &NO_SYMBOLS, unite,
                                            apply_rules,        NULL, NULL};

/* A matrix as the textbook has it. */
typedef struct {
    uint32_t rows, columns;
    uint8_t at[MAX_RANDOM_SIDE][MAX_RANDOM_SIDE];
} Dense;

static Dense draw_matrix(Random *random, uint32_t rows, uint32_t columns, bool triangular) {
    Dense m = {rows, columns, {{0}}};
    uint32_t rarity = 1 + random_below(random, 12);
    for (uint32_t i = 0; i < rows; i++)
        for (uint32_t j = triangular ? i + 1 : 0; j < columns; j++)
            if (random_below(random, rarity) == 0)
                m.at[i][j] = (uint8_t)(1U << random_below(random, SYMBOLS));
    return m;
}

static Dense plus(Dense x, Dense y) {
    for (uint32_t i = 0; i < x.rows; i++)
        for (uint32_t j = 0; j < x.columns; j++) x.at[i][j] |= y.at[i][j];
    return x;
}

static Dense times(Dense x, Dense y) {
    Dense product = {x.rows, y.columns, {{0}}};
    for (uint32_t i = 0; i < x.rows; i++)
        for (uint32_t k = 0; k < x.columns; k++)
            for (uint32_t j = 0; j < y.columns; j++)
                product.at[i][j] |= products[x.at[i][k]][y.at[k][j]];
    return product;
}

static bool equal(Dense x, Dense y) { return memcmp(&x, &y, sizeof x) == 0; }
static bool at_most(Dense x, Dense y) { return equal(plus(x, y), y); }

static Status make_matrix(valiant_context *owner, const Dense *m, valiant_matrix **matrix) {
    TRY(valiant_matrix_create(owner, &SET_ALGEBRA, m->rows, m->columns, matrix));
    for (uint32_t i = 0; i < m->rows; i++)
        for (uint32_t j = 0; j < m->columns; j++)
            TRY(valiant_matrix_set(*matrix, i, j, &m->at[i][j]));
    return VALIANT_OK;
}

static valiant_matrix *matrix_of(Dense m) {
    valiant_matrix *matrix = NULL;
    assert_ok(make_matrix(context, &m, &matrix));
    return matrix;
}

static Dense read_and_free(valiant_matrix *matrix, Dense m) {
    for (uint32_t i = 0; i < m.rows; i++)
        for (uint32_t j = 0; j < m.columns; j++)
            m.at[i][j] = *(const uint8_t *)valiant_matrix_get(matrix, i, j);
    valiant_matrix_free(matrix);
    return m;
}

static Dense closure_of(Dense w) {
    valiant_matrix *matrix = matrix_of(w);
    assert_ok(valiant_matrix_closure(matrix));
    return read_and_free(matrix, w);
}

typedef struct {
    Dense a, y, b;
} Equation;

static Dense completion_of(const Equation *equation) {
    valiant_matrix *a = matrix_of(equation->a);
    valiant_matrix *y = matrix_of(equation->y);
    valiant_matrix *b = matrix_of(equation->b);
    assert_ok(valiant_matrix_completion(a, y, b));
    valiant_matrix_free(a);
    valiant_matrix_free(b);
    return read_and_free(y, equation->y);
}

static Dense right_side(const Equation *equation, Dense x) {
    return plus(equation->y, plus(times(equation->a, x), times(x, equation->b)));
}

static Dense draw_w(Random *random) {
    draw_rules(random);
    uint32_t side = random_below(random, MAX_RANDOM_SIDE + 1);
    return draw_matrix(random, side, side, true);
}

static Equation draw_terms(Random *random, uint32_t rows, uint32_t columns) {
    Equation equation;
    equation.a = draw_matrix(random, rows, rows, true);
    equation.y = draw_matrix(random, rows, columns, false);
    equation.b = draw_matrix(random, columns, columns, true);
    return equation;
}

static Equation draw_equation(Random *random) {
    draw_rules(random);
    uint32_t rows = random_below(random, MAX_RANDOM_SIDE + 1);
    return draw_terms(random, rows, random_below(random, MAX_RANDOM_SIDE + 1));
}

static void closure_solves_its_equation(void **state) {
    (void)state;
    size_t grown = 0;
    for (uint64_t seed = 0; seed < ROUNDS; seed++) {
        Dense w = draw_w(&(Random){seed});
        Dense c = closure_of(w);
        assert_true(equal(c, plus(w, times(c, c))));
        grown += !equal(c, w);
    }
    assert_true(grown > ROUNDS / 2);
}

/* Iteration from zero stays below every solution, so its limit is the least one. */
static void closure_is_the_least_solution(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < ROUNDS; seed++) {
        Dense w = draw_w(&(Random){seed});
        Dense least = {w.rows, w.columns, {{0}}};
        for (uint32_t round = 0; round < w.rows; round++) least = plus(w, times(least, least));
        assert_true(equal(closure_of(w), least));
    }
}

static void completion_solves_its_equation(void **state) {
    (void)state;
    size_t grown = 0;
    for (uint64_t seed = 0; seed < ROUNDS; seed++) {
        Equation equation = draw_equation(&(Random){seed});
        Dense x = completion_of(&equation);
        assert_true(equal(x, right_side(&equation, x)));
        grown += !equal(x, equation.y);
    }
    assert_true(grown > ROUNDS / 2);
}

/* Every solution lies between the limits of iterating from zero and from the full matrix. */
static void completion_is_the_only_solution(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < ROUNDS / 2; seed++) {
        Equation equation = draw_equation(&(Random){seed});
        Dense least = {equation.y.rows, equation.y.columns, {{0}}};
        Dense greatest = least;
        for (uint32_t i = 0; i < least.rows; i++) memset(greatest.at[i], SETS - 1, least.columns);
        for (uint32_t round = 0; round < least.rows + least.columns; round++) {
            least = right_side(&equation, least);
            greatest = right_side(&equation, greatest);
        }
        assert_true(equal(completion_of(&equation), least));
        assert_true(equal(least, greatest));
    }
}

static void completion_is_monotone(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < ROUNDS; seed++) {
        Random random = {seed};
        Equation less = draw_equation(&random);
        Equation extra = draw_terms(&random, less.y.rows, less.y.columns);
        Equation more = {plus(less.a, extra.a), plus(less.y, extra.y), plus(less.b, extra.b)};
        assert_true(at_most(completion_of(&less), completion_of(&more)));
    }
}

/* ---- An algebra that records its operations ------------------------------------------------- */

/* Stands for a sum in cell (row, column): a bit for each k whose product it holds. Bit `row`, which
 * is no k, stands for W's own element. */
typedef struct {
    Word row, column;
    Word terms[3];
} Record;

static size_t term_count(const Record *x) {
    return bit_count(x->terms[0]) + bit_count(x->terms[1]) + bit_count(x->terms[2]);
}

static bool is_finished(const Record *x) { return term_count(x) == x->column - x->row; }

static void add_records(void *user, void *sum, const void *term) {
    (void)user;
    Record *x = sum;
    const Record *y = term;
    assert_true(x->row == y->row && x->column == y->column);
    assert_false(bits_meet(x->terms, y->terms, COUNT_OF(x->terms)));
    for (size_t w = 0; w < COUNT_OF(x->terms); w++) x->terms[w] |= y->terms[w];
}

static void multiply_records(void *user, void *product, const void *x, const void *y) {
    const Record *left = x;
    const Record *right = y;
    assert_true(left->column == right->row && is_finished(left) && is_finished(right));
    Record *record = product;
    *record = (Record){left->row, right->column, {0}};
    bits_add(record->terms, (size_t)left->column);
    ++*(size_t *)user;
}

static bool count_finished(void *user, size_t row, size_t column, const void *element) {
    const Record *record = element;
    *(size_t *)user += record->row == row && record->column == column && is_finished(record);
    return true;
}

/* So each cell ends as W(i, j) plus the sum of C(i, k)·C(k, j), whatever + and · may be. */
static void each_product_is_taken_once_from_finished_cells(void **state) {
    (void)state;
    for (size_t side = 0; side <= MAX_SIDE; side++) {
        size_t taken = 0;
        size_t finished = 0;
        valiant_algebra algebra = {sizeof algebra,   sizeof(Record), &(Record){0}, add_records,
                                   multiply_records, NULL,           &taken};
        valiant_matrix *w = NULL;
        assert_ok(valiant_matrix_create(context, &algebra, side, side, &w));
        for (size_t i = 0; i < side; i++) {
            Record own = {i, i, {0}};
            bits_add(own.terms, i);
            while (++own.column < side)
                assert_ok(valiant_matrix_set(w, i, (size_t)own.column, &own));
        }
        assert_ok(valiant_matrix_closure(w));
        assert_ok(valiant_matrix_visit(w, count_finished, &finished));
        assert_int_equal(finished, side * (side - 1) / 2);
        assert_int_equal(taken, side * (side - 1) * (side - 2) / 6);
        valiant_matrix_free(w);
    }
}

/* ---- The public interface ------------------------------------------------------------------- */

static void empty_blocks_cost_nothing(void **state) {
    (void)state;
    const uint8_t one = 1;
    const size_t side = VALIANT_MAX_SIDE - 3;
    valiant_context *small = NULL;
    valiant_matrix *w = NULL;
    products[1][1] = 1;
    assert_ok(valiant_context_create(
        &(valiant_context_options){.size = sizeof(valiant_context_options), .max_memory = 1 << 16},
        &small));
    assert_ok(valiant_matrix_create(small, &SET_ALGEBRA, side, side, &w));
    assert_ok(valiant_matrix_set(w, 5, side / 3, &one));
    assert_ok(valiant_matrix_set(w, side / 3, side - 1, &one));
    assert_ok(valiant_matrix_closure(w));
    assert_memory_equal(valiant_matrix_get(w, 5, side - 1), &one, 1);
    assert_memory_equal(valiant_matrix_get(w, 5, side), &NO_SYMBOLS, 1);
    valiant_matrix_free(w);
    valiant_context_free(small);
}

static void wrong_shapes_are_refused(void **state) {
    (void)state;
    valiant_matrix *square = matrix_of((Dense){2, 2, {{1, 1}}});
    valiant_matrix *wide = matrix_of((Dense){2, 3, {{0}}});
    valiant_matrix *none = NULL;
    assert_int_equal(valiant_matrix_closure(square), VALIANT_BAD_ARGUMENT);
    assert_ok(valiant_matrix_set(square, 0, 0, &NO_SYMBOLS));
    assert_ok(valiant_matrix_closure(square));
    assert_int_equal(valiant_matrix_closure(wide), VALIANT_BAD_ARGUMENT);
    assert_int_equal(valiant_matrix_completion(square, wide, square), VALIANT_BAD_ARGUMENT);
    assert_int_equal(valiant_matrix_completion(square, square, square), VALIANT_BAD_ARGUMENT);
    assert_int_equal(valiant_matrix_set(wide, 2, 0, &NO_SYMBOLS), VALIANT_BAD_ARGUMENT);
    assert_int_equal(valiant_matrix_create(context, NULL, 1, 1, &none), VALIANT_BAD_ARGUMENT);
    assert_int_equal(valiant_matrix_create(context, &SET_ALGEBRA, VALIANT_MAX_SIDE + 1, 1, &none),
                     VALIANT_TOO_LARGE);
    valiant_matrix_free(square);
    valiant_matrix_free(wide);
}

static void closure_survives_each_failed_allocation(void **state) {
    (void)state;
    Dense w = {MAX_RANDOM_SIDE, MAX_RANDOM_SIDE, {{0}}};
    for (size_t i = 1; i < MAX_RANDOM_SIDE; i++) w.at[i - 1][i] = 1;
    products[1][1] = 1;
    for (size_t nth = 1;; nth++) {
        TestHeap heap = {.fail_at = nth};
        valiant_context_options options = heap_options(&heap);
        valiant_context *failing = NULL;
        valiant_matrix *matrix = NULL;
        Status status = valiant_context_create(&options, &failing);
        if (status == VALIANT_OK) status = make_matrix(failing, &w, &matrix);
        if (status == VALIANT_OK) status = valiant_matrix_closure(matrix);
        valiant_matrix_free(matrix);
        valiant_context_free(failing);
        assert_int_equal(heap.live_blocks, 0);
        if (!heap.failed) return;
        assert_int_equal(status, VALIANT_NO_MEMORY);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(closure_solves_its_equation),
        cmocka_unit_test(closure_is_the_least_solution),
        cmocka_unit_test(completion_solves_its_equation),
        cmocka_unit_test(completion_is_the_only_solution),
        cmocka_unit_test(completion_is_monotone),
        cmocka_unit_test(each_product_is_taken_once_from_finished_cells),
        cmocka_unit_test(empty_blocks_cost_nothing),
        cmocka_unit_test(wrong_shapes_are_refused),
        cmocka_unit_test(closure_survives_each_failed_allocation)};
    if (valiant_context_create(NULL, &context) != VALIANT_OK) return 1;
    int failures = cmocka_run_group_tests(tests, NULL, NULL);
    valiant_context_free(context);
    return failures;
}
