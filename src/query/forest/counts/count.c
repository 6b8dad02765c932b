/* Counting derivations. One walk counts in machine words, and finds any cycle. If the root
 * overflows, a second walk works out the nodes that did, and frees each number after its last use:
 * along a list, keeping them all would take quadratic memory. */
#include "query/forest/answers.h"
#include "query/forest/counts/big_sum.h"
#include "query/forest/forest.h"

#define OVERFLOWED UINT64_MAX

/* A few rules can square a count again and again, so its digits are bounded. */
enum { FREE_DIGITS = 250000, DIGITS_PER_TOKEN = 100 };

/* Nodes with equal counts, as down a chain of unit rules, share one number. */
typedef struct {
    size_t owners, count;
    uint32_t limbs[];
} Large;

typedef struct {
    Forest forest;
    VECTOR(uint64_t) small; /* by node */
    Indices uses;           /* by node: the packings still to read it; NONE if too many to count */
    Large **large;          /* by node, for those that overflowed */
    BigSum big_sum;
    size_t max_limbs;
} Counter;

static uint64_t small_of(const Counter *counter, uint32_t node) {
    return node == NONE ? 1 : counter->small.items[node];
}

static uint64_t add_product(uint64_t sum, uint64_t x, uint64_t y) {
    if ((x | y) >> 32 && y > 0 && x > OVERFLOWED / y) return OVERFLOWED;
    return x * y < OVERFLOWED - sum ? sum + x * y : OVERFLOWED;
}

static Status cover_nodes(Counter *counter) {
    size_t missing = counter->forest.nodes.keys.count - counter->small.count;
    VECTOR_RESERVE(counter->big_sum.context, &counter->small, missing);
    VECTOR_RESERVE(counter->big_sum.context, &counter->uses, missing);
    counter->small.count += missing;
    counter->uses.count += missing;
    return VALIANT_OK;
}

static Status count_small(Forest *forest, uint32_t node, const Packing *packings, size_t count) {
    Counter *counter = forest->user;
    TRY(cover_nodes(counter));
    uint64_t sum = 0;
    for (size_t p = 0; p < count; p++) {
        const uint32_t *children = packings[p].children;
        sum = add_product(sum, small_of(counter, children[0]), small_of(counter, children[1]));
        for (size_t side = 0; side < 2; side++)
            if (children[side] != NONE && counter->uses.items[children[side]] != NONE)
                counter->uses.items[children[side]]++;
    }
    counter->small.items[node] = sum;
    counter->uses.items[node] = 0;
    return VALIANT_OK;
}

static Decimal number_of(const Counter *counter, uint32_t node, uint32_t room[LIMBS_IN_64_BITS]) {
    if (small_of(counter, node) != OVERFLOWED) return decimal_of(small_of(counter, node), room);
    return (Decimal){counter->large[node]->limbs, counter->large[node]->count};
}

static void disown(Counter *counter, uint32_t node) {
    Large *large = counter->large[node];
    if (large && --large->owners == 0) memory_free(counter->big_sum.context, large);
    counter->large[node] = NULL;
}

static void use_up(Counter *counter, uint32_t node) {
    if (small_of(counter, node) != OVERFLOWED || counter->uses.items[node] == NONE) return;
    if (--counter->uses.items[node] == 0) disown(counter, node);
}

static Status sum_packings(Counter *counter, const Packing *packings, size_t count, Large **sum) {
    for (size_t p = 0; p < count; p++) {
        uint32_t rooms[2][LIMBS_IN_64_BITS];
        Decimal x = number_of(counter, packings[p].children[0], rooms[0]);
        Decimal y = number_of(counter, packings[p].children[1], rooms[1]);
        if (x.count + y.count > counter->max_limbs)
            return past_limit(counter->big_sum.context,
                              "a count may have 250,000 digits, and 100 more a token");
        TRY(big_sum_add_product(&counter->big_sum, x, y));
    }
    size_t limbs = big_sum_settle(&counter->big_sum);
    *sum = memory_take(counter->big_sum.context, sizeof(Large) + limbs * sizeof(uint32_t), 1);
    if (!*sum) return memory_failure(counter->big_sum.context);
    (*sum)->owners = 0;
    (*sum)->count = limbs;
    big_sum_take(&counter->big_sum, (*sum)->limbs);
    return VALIANT_OK;
}

/* The number that a lone packing only multiplies by 1, or NULL. */
static Large *passed_on(const Counter *counter, const Packing *packing) {
    for (size_t side = 0; side < 2; side++)
        if (packing->children[side] != NONE && small_of(counter, packing->children[1 - side]) == 1)
            return counter->large[packing->children[side]];
    return NULL;
}

static Status count_large(Forest *forest, uint32_t node, const Packing *packings, size_t count) {
    Counter *counter = forest->user;
    Large *sum = count == 1 ? passed_on(counter, packings) : NULL;
    if (!sum) TRY(sum_packings(counter, packings, count, &sum));
    sum->owners++;
    counter->large[node] = sum;
    for (size_t p = 0; p < count; p++)
        for (size_t side = 0; side < 2; side++) use_up(counter, packings[p].children[side]);
    return VALIANT_OK;
}

static Status count_overflows(Counter *counter) {
    Context *context = counter->big_sum.context;
    counter->large = memory_take_zeroed(context, counter->small.count, sizeof(Large *));
    if (!counter->large) return memory_failure(context);
    for (size_t node = 0; node < counter->small.count; node++)
        if (counter->small.items[node] == OVERFLOWED) counter->forest.states.items[node] = NODE_NEW;
    counter->forest.visit = count_large;
    return forest_walk(&counter->forest);
}

static Status count_derivations(Counter *counter, Arena *arena, const char **text) {
    TRY(forest_walk(&counter->forest));
    if (counter->forest.cycle != NONE) {
        *text = "infinite";
        return VALIANT_OK;
    }
    if (small_of(counter, 0) == OVERFLOWED) TRY(count_overflows(counter));
    uint32_t room[LIMBS_IN_64_BITS];
    *text = decimal_text(arena, number_of(counter, 0, room));
    return *text ? VALIANT_OK : memory_failure(arena->context);
}

static void counter_free(Counter *counter) {
    Context *context = counter->big_sum.context;
    for (uint32_t node = 0; counter->large && node < counter->small.count; node++)
        disown(counter, node);
    memory_free(context, counter->large);
    VECTOR_FREE(context, &counter->small);
    VECTOR_FREE(context, &counter->uses);
    big_sum_free(&counter->big_sum);
    forest_free(&counter->forest);
}

valiant_status valiant_result_count(valiant_result *result, const char **count) {
    *count = result->length == NONE ? "0" : NULL;
    if (*count) return VALIANT_OK;
    uint64_t max_digits = FREE_DIGITS + (uint64_t)DIGITS_PER_TOKEN * result->length;
    Counter counter = {.forest = {.cycles = CYCLES_STOP, .visit = count_small, .user = &counter},
                       .big_sum = {.context = result->context},
                       .max_limbs = (size_t)(max_digits / LIMB_DIGITS)};
    TRY(answers_parse(result, GOAL_TREES, &counter.forest.stepper.parse));
    Status status = count_derivations(&counter, &result->arena, count);
    counter_free(&counter);
    return status;
}
