/* The kernel for AVX2. Its widest permute picks among eight half-words, so the product works on
 * the low and the high halves of eight rows, three bits at a time. */
#include "chart/kernels/kernel.h"

#if HAS_X86_KERNELS

#include <immintrin.h>
#include <string.h>

#define AVX2 __attribute__((target("avx2")))

enum { HALF = 32, GROUP = 3, GROUPS = 11 /* in a half, where the last has two rows */ };

/* The low and the high halves of eight words. */
typedef struct {
    __m256i half[2];
} Halves;

AVX2 static inline __m256i load(const Word *words) {
    return _mm256_loadu_si256((const __m256i *)words);
}

AVX2 static inline void add_to(Word *words, __m256i sum) {
    _mm256_storeu_si256((__m256i *)words, _mm256_or_si256(load(words), sum));
}

/* The rows come out in the order 0 1 4 5 2 3 6 7, which unpacking undoes. */
AVX2 static inline Halves split_rows(const Word *rows) {
    __m256 first = _mm256_castsi256_ps(load(rows));
    __m256 second = _mm256_castsi256_ps(load(rows + 4));
    return (Halves){{_mm256_castps_si256(_mm256_shuffle_ps(first, second, 0x88)),
                     _mm256_castps_si256(_mm256_shuffle_ps(first, second, 0xDD))}};
}

AVX2 static inline __m256i splat_half(const Word *row, size_t half) {
    int32_t bits = 0;
    memcpy(&bits, (const char *)row + half * sizeof bits, sizeof bits);
    return _mm256_set1_epi32(bits);
}

/* One half of the ORs of the subsets of two or three rows. */
AVX2 static inline __m256i make_table(const Word *rows, size_t half, bool three) {
    __m256i zero = _mm256_setzero_si256();
    __m256i table = _mm256_or_si256(_mm256_blend_epi32(zero, splat_half(rows, half), 0xAA),
                                    _mm256_blend_epi32(zero, splat_half(rows + 1, half), 0xCC));
    return three
               ? _mm256_or_si256(table, _mm256_blend_epi32(zero, splat_half(rows + 2, half), 0xF0))
               : table;
}

AVX2 static inline void add_looked_up(Halves *sum, const Halves *table, __m256i subsets) {
    sum->half[0] =
        _mm256_or_si256(sum->half[0], _mm256_permutevar8x32_epi32(table->half[0], subsets));
    sum->half[1] =
        _mm256_or_si256(sum->half[1], _mm256_permutevar8x32_epi32(table->half[1], subsets));
}

/* Thirty-two rows of the product, whose sums just fit in the registers. */
AVX2 static inline void multiply_rows(Word *target, const Word *left, Halves tables[2][GROUPS]) {
    Halves sums[4] = {0};
    for (size_t half = 0; half < 2; half++) {
        __m256i subsets[4];
#pragma GCC unroll 4
        for (size_t v = 0; v < 4; v++)
            subsets[v] = half ? split_rows(left + 8 * v).half[1] : split_rows(left + 8 * v).half[0];
        for (size_t g = 0; g < GROUPS; g++) {
#pragma GCC unroll 4
            for (size_t v = 0; v < 4; v++) {
                add_looked_up(&sums[v], &tables[half][g], subsets[v]);
                subsets[v] = _mm256_srli_epi32(subsets[v], GROUP);
            }
        }
    }
#pragma GCC unroll 4
    for (size_t v = 0; v < 4; v++) {
        add_to(target + 8 * v, _mm256_unpacklo_epi32(sums[v].half[0], sums[v].half[1]));
        add_to(target + 8 * v + 4, _mm256_unpackhi_epi32(sums[v].half[0], sums[v].half[1]));
    }
}

AVX2 static void multiply_add(Word *target, const Word *left, const Word *right) {
    Halves tables[2][GROUPS];
    for (size_t half = 0; half < 2; half++) {
#pragma GCC unroll 11
        for (size_t g = 0; g < GROUPS; g++) {
            const Word *rows = right + half * HALF + g * GROUP;
            tables[half][g] = (Halves){
                {make_table(rows, 0, g + 1 < GROUPS), make_table(rows, 1, g + 1 < GROUPS)}};
        }
    }
    multiply_rows(target, left, tables);
    multiply_rows(target + HALF, left + HALF, tables);
}

AVX2 static inline __m256i splat(Word word) { return _mm256_set1_epi64x((long long)word); }

/* All ones in the lanes of rows `first` to `first + 3` that are in `rows`. */
AVX2 static inline __m256i chosen_lanes(__m256i rows, int first) {
    __m256i signs = _mm256_sllv_epi64(rows, _mm256_set_epi64x(0, 1, 2, 3));
    return _mm256_cmpgt_epi64(_mm256_setzero_si256(),
                              _mm256_slli_epi64(signs, TILE_SIDE - 4 - first));
}

AVX2 static inline Word or_of_lanes(__m256i four) {
    __m128i two = _mm_or_si128(_mm256_castsi256_si128(four), _mm256_extracti128_si256(four, 1));
    return (Word)_mm_cvtsi128_si64(two) | (Word)_mm_extract_epi64(two, 1);
}

/* The OR of the rows in `rows`, each first XORed with `flip`. */
AVX2 static inline Word gather_flipped(const Word *plane, Word rows, Word flip) {
    __m256i sum = _mm256_setzero_si256();
#pragma GCC unroll 16
    for (int i = 0; i < TILE_SIDE; i += 4)
        sum =
            _mm256_or_si256(sum, _mm256_and_si256(chosen_lanes(splat(rows), i),
                                                  _mm256_xor_si256(load(plane + i), splat(flip))));
    return or_of_lanes(sum);
}

AVX2 static Word gather(const Word *plane, Word rows) { return gather_flipped(plane, rows, 0); }

AVX2 static bool covers(const Word *plane, Word rows, Word columns) {
    return (gather_flipped(plane, rows, ~(Word)0) & columns) == 0;
}

AVX2 static Gain merge(Word *target, const Addend *addend) {
    const Addend own = *addend;
    __m256i zero = _mm256_setzero_si256();
    __m256i gained = zero;
    Word unchanged = 0;
#pragma GCC unroll 16
    for (int i = 0; i < TILE_SIDE; i += 4) {
        __m256i wanted = _mm256_and_si256(chosen_lanes(splat(own.rows), i), splat(own.columns));
        __m256i added =
            _mm256_and_si256(_mm256_sllv_epi64(load(own.bits + i), splat(own.shift)), wanted);
        __m256i fresh = _mm256_andnot_si256(load(target + i), added);
        add_to(target + i, fresh);
        unchanged |= (Word)_mm256_movemask_pd(_mm256_castsi256_pd(_mm256_cmpeq_epi64(fresh, zero)))
                     << i;
        gained = _mm256_or_si256(gained, fresh);
    }
    return (Gain){~unchanged, or_of_lanes(gained)};
}

const Kernel avx2_kernel = {"avx2", multiply_add, gather, covers, merge};

#endif
