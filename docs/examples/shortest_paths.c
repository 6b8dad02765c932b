/* The shortest paths between all nodes of an acyclic graph.
 *
 * With the nodes in topological order, the edges' lengths are an upper-triangular matrix. Take the
 * lesser for + and the sum for ·, and its closure holds the distances. */
#include <valiant.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static const char *const NODES[] = {"spring", "mill", "weir", "ford", "sea"};

static const struct {
    size_t from, to;
    double length;
} EDGES[] = {{0, 1, 4}, {0, 2, 9}, {1, 2, 3}, {1, 3, 8}, {2, 3, 2}, {2, 4, 11}, {3, 4, 6}};

static void keep_shorter(void *user, void *sum, const void *term) {
    (void)user;
    if (*(const double *)term < *(double *)sum) *(double *)sum = *(const double *)term;
}

static void concatenate(void *user, void *product, const void *x, const void *y) {
    (void)user;
    *(double *)product = *(const double *)x + *(const double *)y;
}

static bool print_distance(void *user, size_t from, size_t to, const void *distance) {
    (void)user;
    return printf("%s to %s: %g\n", NODES[from], NODES[to], *(const double *)distance) > 0;
}

int main(void) {
    const double no_path = HUGE_VAL;
    valiant_algebra algebra = {.size = sizeof algebra,
                               .element_size = sizeof no_path,
                               .zero = &no_path,
                               .add = keep_shorter,
                               .multiply = concatenate};
    size_t side = sizeof NODES / sizeof *NODES;
    valiant_context *context = NULL;
    valiant_matrix *distances = NULL;
    valiant_status status = valiant_context_create(NULL, &context);
    if (status == VALIANT_OK)
        status = valiant_matrix_create(context, &algebra, side, side, &distances);
    for (size_t i = 0; i < sizeof EDGES / sizeof *EDGES && status == VALIANT_OK; i++)
        status = valiant_matrix_set(distances, EDGES[i].from, EDGES[i].to, &EDGES[i].length);
    if (status == VALIANT_OK) status = valiant_matrix_closure(distances);
    if (status == VALIANT_OK) status = valiant_matrix_visit(distances, print_distance, NULL);
    valiant_matrix_free(distances);
    valiant_context_free(context);
    if (status != VALIANT_OK)
        (void)fprintf(stderr, "shortest_paths: %s\n", valiant_status_text(status));
    return status == VALIANT_OK ? EXIT_SUCCESS : EXIT_FAILURE;
}
