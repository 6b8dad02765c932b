/* The cheapest order in which to multiply a chain of matrices.
 *
 *     matrix_chain 30 35 15 5 10 20 25      six matrices, the first 30 by 35
 *
 * Cell (i, j) holds the cheapest way to multiply matrices i to j - 1. Its product is not
 * associative: that the order matters is the whole problem. */
#include <valiant.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct {
    double cost; /* in multiplications of numbers; zero is the plan that costs HUGE_VAL */
    double rows, columns;
    size_t end, split; /* the last product is of (i, split) and (split, end) */
} CompiledForm;

static void keep_cheaper(void *user, void *sum, const void *term) {
    (void)user;
    CompiledForm *best = sum;
    const CompiledForm *other = term;
    if (other->cost < best->cost || (other->cost == best->cost && other->split < best->split))
        *best = *other;
}

static void join(void *user, void *product, const void *x, const void *y) {
    (void)user;
    const CompiledForm *left = x;
    const CompiledForm *right = y;
    double cost = left->cost + right->cost + left->rows * left->columns * right->columns;
    *(CompiledForm *)product =
        (CompiledForm){cost, left->rows, right->columns, right->end, left->end};
}

static bool is_impossible(void *user, const void *x) {
    (void)user;
    return ((const CompiledForm *)x)->cost == HUGE_VAL;
}

static void print_order(const valiant_matrix *plans, size_t start, size_t end) {
    if (end == start + 1) {
        printf("A%zu", end);
        return;
    }
    const CompiledForm *plan = valiant_matrix_get(plans, start, end);
    printf("(");
    print_order(plans, start, plan->split);
    printf(" ");
    print_order(plans, plan->split, end);
    printf(")");
}

static valiant_status solve(valiant_matrix *plans, const char *const *sides, size_t count) {
    valiant_status status = VALIANT_OK;
    for (size_t i = 0; i < count && status == VALIANT_OK; i++) {
        CompiledForm single = {0, strtod(sides[i], NULL), strtod(sides[i + 1], NULL), i + 1, 0};
        bool sensible =
            single.rows >= 1 && single.columns >= 1 && single.rows * single.columns < 1e18;
        status = sensible ? valiant_matrix_set(plans, i, i + 1, &single) : VALIANT_BAD_ARGUMENT;
    }
    if (status == VALIANT_OK) status = valiant_matrix_closure(plans);
    if (status != VALIANT_OK) return status;
    print_order(plans, 0, count);
    printf(" takes %.0f multiplications\n",
           ((const CompiledForm *)valiant_matrix_get(plans, 0, count))->cost);
    return VALIANT_OK;
}

int main(int argc, char **argv) {
    static const char *const sample[] = {"30", "35", "15", "5", "10", "20", "25"};
    const char *const *sides = argc > 1 ? (const char *const *)argv + 1 : sample;
    size_t side_count = argc > 1 ? (size_t)argc - 1 : sizeof sample / sizeof *sample;
    const CompiledForm impossible = {.cost = HUGE_VAL};
    valiant_algebra algebra = {.size = sizeof algebra,
                               .element_size = sizeof(CompiledForm),
                               .zero = &impossible,
                               .add = keep_cheaper,
                               .multiply = join,
                               .is_zero = is_impossible};
    valiant_context *context = NULL;
    valiant_matrix *plans = NULL;
    valiant_status status =
        side_count < 2 ? VALIANT_BAD_ARGUMENT : valiant_context_create(NULL, &context);
    if (status == VALIANT_OK)
        status = valiant_matrix_create(context, &algebra, side_count, side_count, &plans);
    if (status == VALIANT_OK) status = solve(plans, sides, side_count - 1);
    valiant_matrix_free(plans);
    valiant_context_free(context);
    if (status != VALIANT_OK)
        (void)fprintf(stderr, "matrix_chain: %s\n", valiant_status_text(status));
    return status == VALIANT_OK ? EXIT_SUCCESS : EXIT_FAILURE;
}
