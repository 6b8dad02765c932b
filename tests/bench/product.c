/* usage: product TILES
 * Multiplies two random square matrices of bits, TILES planes a side (a power of two), on one core.
 * Prints the best time of each kernel that runs here, and with -DWITH_M4RI that of M4RI, whose
 * product is over GF(2). */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#ifdef WITH_M4RI
#include <m4ri/m4ri.h>
#endif

#include "base/platform.h"
#include "chart/kernels/kernel.h"

enum { ROUNDS = 3 };

/* A matrix is its four quadrants in a row, as the chart is a quad-tree. */
static void multiply(const Kernel *kernel, Word *target, const Word *left, const Word *right,
                     size_t words) {
    if (words == TILE_SIDE) {
        kernel->multiply_add(&(PlaneProduct){target, left}, 1, right);
        return;
    }
    size_t quarter = words / 4;
    for (size_t step = 0; step < 8; step++) {
        size_t i = step >> 2;
        size_t j = step >> 1 & 1;
        size_t k = step & 1;
        multiply(kernel, target + (2 * i + j) * quarter, left + (2 * i + k) * quarter,
                 right + (2 * k + j) * quarter, quarter);
    }
}

static void time_kernel(const Kernel *kernel, Word *matrices, size_t words) {
    double best = 0;
    for (int round = 0; round < ROUNDS; round++) {
        double start = platform_seconds();
        memset(matrices, 0, words * sizeof *matrices);
        multiply(kernel, matrices, matrices + words, matrices + 2 * words, words);
        double seconds = platform_seconds() - start;
        if (round == 0 || seconds < best) best = seconds;
    }
    printf("%s %.9f\n", kernel->name, best);
}

#ifdef WITH_M4RI
static void time_m4ri(rci_t side) {
    mzd_t *left = mzd_init(side, side);
    mzd_t *right = mzd_init(side, side);
    mzd_t *target = mzd_init(side, side);
    mzd_randomize(left);
    mzd_randomize(right);
    double best = 0;
    for (int round = 0; round < ROUNDS; round++) {
        double start = platform_seconds();
        mzd_mul(target, left, right, 0);
        double seconds = platform_seconds() - start;
        if (round == 0 || seconds < best) best = seconds;
    }
    printf("m4ri %.9f\n", best);
    mzd_free(left);
    mzd_free(right);
    mzd_free(target);
}
#endif

int main(int argc, char **argv) {
    size_t tiles = argc == 2 ? strtoul(argv[1], NULL, 10) : 0;
    if (tiles == 0 || (tiles & (tiles - 1)) != 0) return 2;
    size_t words = tiles * tiles * TILE_SIDE;
    Word *matrices = aligned_alloc(64, 3 * words * sizeof *matrices);
    if (!matrices) return 2;
    Word noise = 1;
    for (size_t w = 0; w < 3 * words; w++) {
        noise ^= noise << 13;
        noise ^= noise >> 7;
        noise ^= noise << 17;
        matrices[w] = noise;
    }
    for (int wanted = VALIANT_KERNEL_PORTABLE; wanted <= VALIANT_KERNEL_AVX512; wanted++) {
        const Kernel *kernel = kernel_choose((valiant_kernel)wanted);
        if (kernel) time_kernel(kernel, matrices, words);
    }
    free(matrices);
#ifdef WITH_M4RI
    time_m4ri((rci_t)(tiles * TILE_SIDE));
#endif
    return 0;
}
