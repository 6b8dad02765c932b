#include "query/forest/big_sum.h"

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

static void carry(Tally *tally) {
    uint64_t carried = 0;
    for (size_t i = 0; i < tally->columns.count; i++) {
        carried += tally->columns.items[i];
        tally->columns.items[i] = carried % LIMB_BASE;
        carried /= LIMB_BASE;
    }
    tally->rows = 0;
}

static Status widen(Tally *tally, size_t count) {
    if (count <= tally->columns.count) return VALIANT_OK;
    VECTOR_RESERVE(tally->context, &tally->columns, count - tally->columns.count);
    while (tally->columns.count < count) tally->columns.items[tally->columns.count++] = 0;
    return VALIANT_OK;
}

static void add_row(uint64_t *columns, uint32_t factor, Decimal y) {
    for (size_t i = 0; i < y.count; i++) columns[i] += (uint64_t)factor * y.limbs[i];
}

Status tally_add_product(Tally *tally, Decimal x, Decimal y) {
    Decimal shorter = x.count < y.count ? x : y;
    Decimal longer = x.count < y.count ? y : x;
    /* Two limbs more leave room for 10^18 such products. */
    TRY(widen(tally, x.count + y.count + 2));
    for (size_t i = 0; i < shorter.count; i++) {
        add_row(tally->columns.items + i, shorter.limbs[i], longer);
        if (++tally->rows == MAX_ROWS) carry(tally);
        tally->work += longer.count;
        if (tally->work < POLL_WORK) continue;
        tally->work = 0;
        TRY(context_poll(tally->context, "counting", -1));
    }
    return VALIANT_OK;
}

size_t tally_settle(Tally *tally) {
    carry(tally);
    while (tally->columns.count > 0 && tally->columns.items[tally->columns.count - 1] == 0)
        tally->columns.count--;
    return tally->columns.count;
}

void tally_take(Tally *tally, uint32_t *limbs) {
    for (size_t i = 0; i < tally->columns.count; i++) limbs[i] = (uint32_t)tally->columns.items[i];
    tally->columns.count = 0;
}

void tally_free(Tally *tally) { VECTOR_FREE(tally->context, &tally->columns); }
