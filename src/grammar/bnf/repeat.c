#include "grammar/bnf/repeat.h"

#include "base/bits.h"

/* Bounds up to this are spelt out; larger ones cost their logarithm. */
enum { MAX_SPELT = 16 };

/* Stands for a symbol that is left out of a helper. */
#define ABSENT (NONE - 2)

static Status make_helper(Builder *builder, SymbolKind kind, const uint32_t *entries, size_t count,
                          uint32_t *symbol) {
    size_t base = builder->stack.count;
    for (size_t i = 0; i < count; i++)
        if (entries[i] != ABSENT) TRY(builder_push(builder, entries[i]));
    return builder_helper(builder, base, kind, 0, symbol);
}

/* first second */
static Status make_pair(Builder *builder, SymbolKind kind, uint32_t first, uint32_t second,
                        uint32_t *symbol) {
    uint32_t entries[] = {first, second, STACK_END};
    *symbol = second;
    if (first == ABSENT) return VALIANT_OK;
    return make_helper(builder, kind, entries, COUNT_OF(entries), symbol);
}

/* ε | first second */
static Status make_option(Builder *builder, uint32_t first, uint32_t second, uint32_t *symbol) {
    uint32_t entries[] = {STACK_END, first, second, STACK_END};
    return make_helper(builder, SYMBOL_GROUP, entries, COUNT_OF(entries), symbol);
}

/* Sets powers[k] to x{2^k}, for each 2^k up to `most`. */
static Status make_powers(Builder *builder, uint32_t x, uint32_t most, uint32_t powers[32]) {
    powers[0] = x;
    for (unsigned k = 1; k < 32 && most >> k; k++)
        TRY(make_pair(builder, SYMBOL_POWER, powers[k - 1], powers[k - 1], &powers[k]));
    return VALIANT_OK;
}

static Status push_copies(Builder *builder, uint32_t x, uint32_t count) {
    if (count <= MAX_SPELT) {
        for (uint32_t i = 0; i < count; i++) TRY(builder_push(builder, x));
        return VALIANT_OK;
    }
    uint32_t powers[32] = {0};
    TRY(make_powers(builder, x, count, powers));
    for (unsigned k = 32; k-- > 0;)
        if (count >> k & 1) TRY(builder_push(builder, powers[k]));
    return VALIANT_OK;
}

/* H -> x{min} | H x */
static Status push_unbounded(Builder *builder, uint32_t x, uint32_t min) {
    size_t base = builder->stack.count;
    uint32_t rest[] = {STACK_END, STACK_SELF, x, STACK_END};
    uint32_t list = NONE;
    TRY(push_copies(builder, x, min));
    for (size_t i = 0; i < COUNT_OF(rest); i++) TRY(builder_push(builder, rest[i]));
    TRY(builder_helper(builder, base, SYMBOL_GROUP, 0, &list));
    return builder_push(builder, list);
}

/* x{min} U, where U -> ε | x U' and so on. */
static Status push_spelt(Builder *builder, uint32_t x, uint32_t min, uint32_t max) {
    if (min > 0 || max == 0) {
        uint32_t notes[] = {x, min, max};
        for (size_t i = 0; i < COUNT_OF(notes); i++)
            TRY(builder_push(builder, STACK_NOTE | notes[i]));
    }
    TRY(push_copies(builder, x, min));
    uint32_t rest = ABSENT;
    for (uint32_t i = min; i < max; i++) TRY(make_option(builder, x, rest, &rest));
    return rest == ABSENT ? VALIANT_OK : builder_push(builder, rest);
}

/* A count below a limit agrees with the limit's binary digits down to some 1, has a 0 there, and
 * is free from there on. `tight` has agreed so far, and `loose` is already free. */
typedef struct {
    uint32_t tight, loose;
} Digits;

/* loose -> loose' power? | tight', the second only where the limit has a 1. */
static Status loosen(Builder *builder, Digits *digits, uint32_t power, bool one) {
    uint32_t entries[] = {digits->loose, ABSENT, STACK_END, digits->tight, STACK_END};
    if (digits->loose == ABSENT)
        return make_helper(builder, SYMBOL_GROUP, entries + 3, 2, &digits->loose);
    TRY(make_option(builder, power, ABSENT, &entries[1]));
    return make_helper(builder, SYMBOL_GROUP, entries, one ? 5 : 3, &digits->loose);
}

static Status push_by_doubling(Builder *builder, uint32_t x, uint32_t min, uint32_t max) {
    uint32_t limit = max - min + 1;
    uint32_t powers[32] = {0};
    Digits digits = {ABSENT, ABSENT};
    TRY(make_powers(builder, x, max - min, powers));
    if (min > 0) {
        size_t base = builder->stack.count;
        TRY(push_copies(builder, x, min));
        TRY(builder_symbol(builder, base, &digits.tight));
    }
    for (unsigned k = highest_bit(limit) + 1; k-- > 0;) {
        bool one = limit >> k & 1;
        TRY(loosen(builder, &digits, powers[k], one));
        if (one && k > lowest_bit(limit))
            TRY(make_pair(builder, SYMBOL_GROUP, digits.tight, powers[k], &digits.tight));
    }
    return builder_push(builder, digits.loose);
}

Status push_repetition(Builder *builder, uint32_t x, uint32_t min, uint32_t max) {
    if (max == UNBOUNDED) return push_unbounded(builder, x, min);
    if (max <= MAX_SPELT || min == max) return push_spelt(builder, x, min, max);
    return push_by_doubling(builder, x, min, max);
}

Status push_greedy_repetition(Builder *builder, uint32_t x, uint32_t min, uint32_t max) {
    if (min > 1 || (max != UNBOUNDED && (min != 0 || max != 1)))
        return push_repetition(builder, x, min, max);

    /* H -> H x | x, H -> H x | ε, or H -> x | ε */
    uint32_t entries[] = {max == UNBOUNDED ? STACK_SELF : ABSENT, x, STACK_END, min ? x : ABSENT,
                          STACK_END};
    uint32_t helper = NONE;
    TRY(make_helper(builder, SYMBOL_GROUP, entries, COUNT_OF(entries), &helper));
    return builder_push(builder, helper);
}
