/* Each kernel against the definition. */
#include "chart/kernels/kernel.h"
#include "support/random_grammar.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

enum { ROUNDS = 300 };

/* From nearly empty to nearly full. */
static Word random_word(Random *random, unsigned density) {
    Word word = random_next(random);
    for (unsigned i = density; i < 6; i++) word &= random_next(random);
    for (unsigned i = 6; i < density; i++) word |= random_next(random);
    return word;
}

static void random_plane(Random *random, Word *plane) {
    unsigned density = random_below(random, 10);
    for (size_t i = 0; i < TILE_SIDE; i++) plane[i] = random_word(random, density);
}

static Word naive_gather(const Word *plane, Word rows) {
    Word sum = 0;
    for (size_t k = 0; k < TILE_SIDE; k++)
        if (rows >> k & 1) sum |= plane[k];
    return sum;
}

static void check_product(const Kernel *kernel, Random *random) {
    Word left[TILE_SIDE];
    Word right[TILE_SIDE];
    Word target[TILE_SIDE];
    Word wanted[TILE_SIDE];
    random_plane(random, left);
    random_plane(random, right);
    random_plane(random, target);
    for (size_t i = 0; i < TILE_SIDE; i++) {
        wanted[i] = target[i] | naive_gather(right, left[i]);
        assert_int_equal(kernel->gather(right, left[i]), naive_gather(right, left[i]));
    }
    Word square[TILE_SIDE] = {0};
    kernel->multiply_add((PlaneProduct[]){{square, right}, {target, left}}, 2, right);
    assert_memory_equal(target, wanted, sizeof wanted);
    for (size_t i = 0; i < TILE_SIDE; i++)
        assert_int_equal(square[i], naive_gather(right, right[i]));
}

static void check_covers(const Kernel *kernel, Random *random) {
    Word plane[TILE_SIDE];
    Word rows = random_next(random);
    Word columns = random_next(random);
    random_plane(random, plane);
    for (size_t i = 0; i < TILE_SIDE; i++)
        if (rows >> i & 1) plane[i] |= columns;
    assert_true(kernel->covers(plane, rows, columns));
    uint32_t row = random_below(random, TILE_SIDE);
    uint32_t column = random_below(random, TILE_SIDE);
    plane[row] &= ~bit_at(column);
    assert_int_equal(kernel->covers(plane, rows, columns), !(rows >> row & columns >> column & 1));
}

static void check_merge(const Kernel *kernel, Random *random) {
    Word bits[TILE_SIDE];
    Word target[TILE_SIDE];
    Word wanted[TILE_SIDE];
    Addend addend = {.bits = bits, .rows = random_next(random)};
    Gain expected = {0, 0};
    addend.columns = random_next(random);
    addend.shift = random_below(random, 2);
    random_plane(random, bits);
    random_plane(random, target);
    for (size_t i = 0; i < TILE_SIDE; i++) {
        wanted[i] =
            target[i] | (addend.rows >> i & 1 ? bits[i] << addend.shift & addend.columns : 0);
        if (wanted[i] != target[i]) expected.rows |= bit_at(i);
        expected.columns |= wanted[i] ^ target[i];
    }
    Gain gain = kernel->merge(target, &addend);
    assert_memory_equal(target, wanted, sizeof wanted);
    assert_memory_equal(&gain, &expected, sizeof gain);
}

static void check_kernel(valiant_kernel which) {
    const Kernel *kernel = kernel_choose(which);
    Random random = {which};
    if (!kernel) skip();
    for (int round = 0; kernel && round < ROUNDS; round++) {
        check_product(kernel, &random);
        check_covers(kernel, &random);
        check_merge(kernel, &random);
    }
}

static void portable_kernel_is_right(void **state) {
    (void)state;
    assert_non_null(kernel_choose(VALIANT_KERNEL_PORTABLE));
    check_kernel(VALIANT_KERNEL_PORTABLE);
}

static void avx2_kernel_is_right(void **state) {
    (void)state;
    check_kernel(VALIANT_KERNEL_AVX2);
}

static void avx512_kernel_is_right(void **state) {
    (void)state;
    check_kernel(VALIANT_KERNEL_AVX512);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(portable_kernel_is_right),
        cmocka_unit_test(avx2_kernel_is_right),
        cmocka_unit_test(avx512_kernel_is_right),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
