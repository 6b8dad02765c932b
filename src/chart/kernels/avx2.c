/* The kernel for AVX2. Its fast shuffle picks among sixteen bytes, so the product takes four bits
 * of 32 rows at a time, and makes one byte of each. */
#include "chart/kernels/kernel.h"

#if HAS_X86_KERNELS

#include <immintrin.h>

#define AVX2 __attribute__((target("avx2")))

enum { ROWS = 32, BYTES = 8, NIBBLES = 16 };

/* Thirty-two rows: four to a vector, or, once transposed, one byte of each to a vector. */
typedef struct {
    __m256i vectors[BYTES];
} Slab;

/* Each of the sixteen ORs of four rows: byte b of them in `bytes[b % 4][b / 4]`. */
typedef struct {
    _Alignas(__m256i) __m128i bytes[4][2];
} Table;

AVX2 static inline __m256i load(const Word *words) {
    return _mm256_loadu_si256((const __m256i *)words);
}

AVX2 static inline void add_to(Word *words, __m256i sum) {
    _mm256_storeu_si256((__m256i *)words, _mm256_or_si256(load(words), sum));
}

/* A perfect shuffle of the 128 bytes of each lane rotates their seven-bit index by one. So four
 * of them transpose a slab, and three more restore it. */
AVX2 static inline Slab riffle(Slab slab) {
    Slab mixed;
#pragma GCC unroll 4
    for (size_t v = 0; v < BYTES / 2; v++) {
        mixed.vectors[2 * v] = _mm256_unpacklo_epi8(slab.vectors[v], slab.vectors[v + BYTES / 2]);
        mixed.vectors[2 * v + 1] =
            _mm256_unpackhi_epi8(slab.vectors[v], slab.vectors[v + BYTES / 2]);
    }
    return mixed;
}

/* Element b holds byte b of each of the four ORs of two rows. A negative index gives zero. */
AVX2 static inline __m256i subsets_of_pair(const Word *rows) {
    __m256i pair = _mm256_broadcastsi128_si256(_mm_loadu_si128((const __m128i *)rows));
    __m256i byte =
        _mm256_mullo_epi32(_mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7), _mm256_set1_epi8(1));
    __m256i first = _mm256_or_si256(byte, _mm256_set1_epi32(0x00800080));
    __m256i second = _mm256_or_si256(byte, _mm256_set1_epi32(0x08088080));
    return _mm256_or_si256(_mm256_shuffle_epi8(pair, first), _mm256_shuffle_epi8(pair, second));
}

AVX2 static inline void make_table(const Word *rows, Table *table) {
    __m256i low = subsets_of_pair(rows);
    __m256i high = subsets_of_pair(rows + 2);
    __m256i low_bits = _mm256_set1_epi32(0x03020100);
    __m256i high_bits =
        _mm256_broadcastsi128_si256(_mm_setr_epi32(0x00000000, 0x01010101, 0x02020202, 0x03030303));
#pragma GCC unroll 4
    for (int b = 0; b < 4; b++) {
        __m256i element = _mm256_set1_epi8((char)(4 * b));
        _mm256_store_si256(
            (__m256i *)table->bytes[b],
            _mm256_or_si256(_mm256_shuffle_epi8(low, _mm256_or_si256(low_bits, element)),
                            _mm256_shuffle_epi8(high, _mm256_or_si256(high_bits, element))));
    }
}

AVX2 static inline void add_looked_up(Slab *sum, const Table *table, __m256i subsets) {
#pragma GCC unroll 8
    for (size_t b = 0; b < BYTES; b++) {
        __m256i choices = _mm256_broadcastsi128_si256(table->bytes[b % 4][b / 4]);
        sum->vectors[b] = _mm256_or_si256(sum->vectors[b], _mm256_shuffle_epi8(choices, subsets));
    }
}

/* One slab of the product, whose sums just fit in the registers. */
AVX2 static void multiply_rows(Word *target, const Word *left, const Table *tables) {
    Slab rows;
#pragma GCC unroll 8
    for (size_t v = 0; v < BYTES; v++) rows.vectors[v] = load(left + 4 * v);
    rows = riffle(riffle(riffle(riffle(rows))));
    Slab sum = {0};
    __m256i nibble = _mm256_set1_epi8(15);
#pragma GCC unroll 1
    for (size_t b = 0; b < BYTES; b++) {
        add_looked_up(&sum, &tables[2 * b], _mm256_and_si256(rows.vectors[b], nibble));
        add_looked_up(&sum, &tables[2 * b + 1],
                      _mm256_and_si256(_mm256_srli_epi16(rows.vectors[b], 4), nibble));
    }
    sum = riffle(riffle(riffle(sum)));
#pragma GCC unroll 8
    for (size_t v = 0; v < BYTES; v++) add_to(target + 4 * v, sum.vectors[v]);
}

AVX2 static void multiply_add(const PlaneProduct *products, size_t count, const Word *right) {
    Table tables[NIBBLES];
    for (size_t n = 0; n < NIBBLES; n++) make_table(right + 4 * n, &tables[n]);
    for (const PlaneProduct *product = products; product < products + count; product++) {
        multiply_rows(product->target, product->left, tables);
        multiply_rows(product->target + ROWS, product->left + ROWS, tables);
    }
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
