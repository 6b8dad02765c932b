#include "query/forest/counts/big_sum.h"

#include <string.h>

/* A column of 64 bits holds a limb, a carry and MAX_ROWS products of two limbs. */
enum { LIMB_BASE = 1000000000, MAX_ROWS = 18, POLL_WORK = 1 << 20 };

Decimal decimal_of(uint64_t value, uint32_t room[LIMBS_IN_64_BITS]) {
    size_t count = 0;
    for (; value > 0; value /= LIMB_BASE) room[count++] = (uint32_t)(value % LIMB_BASE);
    return (Decimal){room, count};
}

const char *decimal_text(Arena *arena, Decimal number) {
    size_t at = number.count * LIMB_DIGITS;
    char *text = arena_take(arena, at + 1, 1);
    if (!text) return NULL;
    for (size_t i = 0; i < number.count; i++)
        for (uint32_t digit = 0, rest = number.limbs[i]; digit < LIMB_DIGITS; digit++, rest /= 10)
            text[--at] = (char)('0' + rest % 10);
    return text + strspn(text, "0");
}

static void carry(BigSum *big_sum) {
    uint64_t carried = 0;
    for (size_t i = 0; i < big_sum->columns.count; i++) {
        carried += big_sum->columns.items[i];
        big_sum->columns.items[i] = carried % LIMB_BASE;
        carried /= LIMB_BASE;
    }
    big_sum->rows = 0;
}

static Status widen(BigSum *big_sum, size_t count) {
    if (count <= big_sum->columns.count) return VALIANT_OK;
    VECTOR_RESERVE(big_sum->context, &big_sum->columns, count - big_sum->columns.count);
    while (big_sum->columns.count < count) big_sum->columns.items[big_sum->columns.count++] = 0;
    return VALIANT_OK;
}

static void add_row(uint64_t *columns, uint32_t factor, Decimal y) {
    for (size_t i = 0; i < y.count; i++) columns[i] += (uint64_t)factor * y.limbs[i];
}

Status big_sum_add_product(BigSum *big_sum, Decimal x, Decimal y) {
    Decimal shorter = x.count < y.count ? x : y;
    Decimal longer = x.count < y.count ? y : x;
    /* Two limbs more leave room for 10^18 such products. */
    TRY(widen(big_sum, x.count + y.count + 2));
    for (size_t i = 0; i < shorter.count; i++) {
        add_row(big_sum->columns.items + i, shorter.limbs[i], longer);
        if (++big_sum->rows == MAX_ROWS) carry(big_sum);
        big_sum->work += longer.count;
        if (big_sum->work < POLL_WORK) continue;
        big_sum->work = 0;
        TRY(context_poll(big_sum->context, "counting", -1));
    }
    return VALIANT_OK;
}

size_t big_sum_settle(BigSum *big_sum) {
    carry(big_sum);
    while (big_sum->columns.count > 0 && big_sum->columns.items[big_sum->columns.count - 1] == 0)
        big_sum->columns.count--;
    return big_sum->columns.count;
}

void big_sum_take(BigSum *big_sum, uint32_t *limbs) {
    for (size_t i = 0; i < big_sum->columns.count; i++)
        limbs[i] = (uint32_t)big_sum->columns.items[i];
    big_sum->columns.count = 0;
}

void big_sum_free(BigSum *big_sum) { VECTOR_FREE(big_sum->context, &big_sum->columns); }
