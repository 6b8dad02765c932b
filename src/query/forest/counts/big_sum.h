/* Whole numbers of any size, as counting needs them: sums of products. */
#ifndef VALIANT_QUERY_FOREST_BIG_SUM_H
#define VALIANT_QUERY_FOREST_BIG_SUM_H

#include "base/arena.h"
#include "base/vector.h"

/* Limbs are decimal, so that printing takes no division. */
enum { LIMB_DIGITS = 9, LIMBS_IN_64_BITS = 3 };

/* Least significant first, with no zero in front. */
typedef struct {
    const uint32_t *limbs;
    size_t count;
} Decimal;

Decimal decimal_of(uint64_t value, uint32_t room[LIMBS_IN_64_BITS]);
/* Of a number that is not 0. NULL if memory runs out. */
const char *decimal_text(Arena *arena, Decimal number);

/* A running sum. `(BigSum){.context = context}` is 0. */
typedef struct {
    Context *context;
    VECTOR(uint64_t) columns; /* limbs whose carries have been put off */
    unsigned rows;            /* added since the last carry */
    size_t work;              /* since the last poll */
} BigSum;

Status big_sum_add_product(BigSum *big_sum, Decimal x, Decimal y);
/* Finishes the sum, and tells its size in limbs. */
size_t big_sum_settle(BigSum *big_sum);
/* Moves the settled sum out, which leaves 0. */
void big_sum_take(BigSum *big_sum, uint32_t *limbs);
void big_sum_free(BigSum *big_sum);

#endif
