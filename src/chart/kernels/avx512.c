/* The kernel for AVX-512. A vector holds eight rows. */
#include "chart/kernels/kernel.h"

#if HAS_X86_KERNELS

#include <immintrin.h>

#define AVX512 __attribute__((target("avx512f")))

enum { LANES = 8, VECTORS = TILE_SIDE / LANES, OR_OF_THREE = 0xFE };

/* The ORs of all sixteen subsets of four rows, in two registers. */
typedef struct {
    __m512i low, high;
} Table;

AVX512 static inline __m512i splat(Word word) { return _mm512_set1_epi64((long long)word); }

AVX512 static inline Table make_table(const Word *rows) {
    __m512i low = _mm512_maskz_set1_epi64(0xAA, (long long)rows[0]);
    low = _mm512_mask_or_epi64(low, 0xCC, low, splat(rows[1]));
    low = _mm512_mask_or_epi64(low, 0xF0, low, splat(rows[2]));
    return (Table){low, _mm512_or_si512(low, splat(rows[3]))};
}

/* Looks up the low four bits of each lane. */
AVX512 static inline __m512i look_up(Table table, __m512i subsets) {
    return _mm512_permutex2var_epi64(table.low, subsets, table.high);
}

/* The Four Russians, in 128 permutes. The sums and the left factor stay in registers. */
AVX512 static void multiply_plane(Word *target, const Word *left, const Word *right) {
    __m512i sums[VECTORS];
    __m512i rows[VECTORS];
#pragma GCC unroll 8
    for (size_t v = 0; v < VECTORS; v++) {
        sums[v] = _mm512_loadu_si512(target + v * LANES);
        rows[v] = _mm512_loadu_si512(left + v * LANES);
    }
#pragma GCC unroll 8
    for (unsigned k = 0; k < TILE_SIDE; k += 8) {
        Table first = make_table(right + k);
        Table second = make_table(right + k + 4);
#pragma GCC unroll 8
        for (size_t v = 0; v < VECTORS; v++)
            sums[v] = _mm512_ternarylogic_epi64(
                sums[v], look_up(first, _mm512_srli_epi64(rows[v], k)),
                look_up(second, _mm512_srli_epi64(rows[v], k + 4)), OR_OF_THREE);
    }
#pragma GCC unroll 8
    for (size_t v = 0; v < VECTORS; v++) _mm512_storeu_si512(target + v * LANES, sums[v]);
}

/* Its tables live in registers, so there is nothing to share. */
AVX512 static void multiply_add(const PlaneProduct *products, size_t count, const Word *right) {
    for (size_t p = 0; p < count; p++) multiply_plane(products[p].target, products[p].left, right);
}

AVX512 static inline __m512i chosen_rows(const Word *plane, Word rows, size_t vector) {
    return _mm512_maskz_loadu_epi64((__mmask8)(rows >> vector * LANES), plane + vector * LANES);
}

AVX512 static Word gather(const Word *plane, Word rows) {
    __m512i sum = _mm512_setzero_si512();
#pragma GCC unroll 4
    for (size_t v = 0; v < VECTORS; v += 2)
        sum = _mm512_ternarylogic_epi64(sum, chosen_rows(plane, rows, v),
                                        chosen_rows(plane, rows, v + 1), OR_OF_THREE);
    return (Word)_mm512_reduce_or_epi64(sum);
}

AVX512 static bool covers(const Word *plane, Word rows, Word columns) {
    __m512i common = splat(~(Word)0);
#pragma GCC unroll 8
    for (size_t v = 0; v < VECTORS; v++)
        common = _mm512_mask_and_epi64(common, (__mmask8)(rows >> v * LANES), common,
                                       _mm512_loadu_si512(plane + v * LANES));
    __m512i missing = _mm512_andnot_si512(common, splat(columns));
    return _mm512_test_epi64_mask(missing, missing) == 0;
}

AVX512 static Gain merge(Word *target, const Addend *addend) {
    const Addend own = *addend;
    __m512i columns = splat(own.columns);
    __m512i shift = splat(own.shift);
    __m512i gained = _mm512_setzero_si512();
    Word rows = 0;
#pragma GCC unroll 8
    for (size_t v = 0; v < VECTORS; v++) {
        __m512i old = _mm512_loadu_si512(target + v * LANES);
        __m512i added =
            _mm512_and_si512(_mm512_sllv_epi64(chosen_rows(own.bits, own.rows, v), shift), columns);
        __m512i fresh = _mm512_andnot_si512(old, added);
        _mm512_storeu_si512(target + v * LANES, _mm512_or_si512(old, fresh));
        rows |= (Word)_mm512_test_epi64_mask(fresh, fresh) << v * LANES;
        gained = _mm512_or_si512(gained, fresh);
    }
    return (Gain){rows, (Word)_mm512_reduce_or_epi64(gained)};
}

const Kernel avx512_kernel = {"avx512", multiply_add, gather, covers, merge};

#endif
