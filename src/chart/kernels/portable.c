/* The kernel in ISO C. */
#include "chart/kernels/kernel.h"

enum { GROUP = 4, GROUPS = TILE_SIDE / GROUP, SUBSETS = 1 << GROUP };

typedef struct {
    Word subsets[GROUPS][SUBSETS];
} Tables;

static void multiply_plane(PlaneProduct product, const Tables *tables) {
    for (size_t i = 0; i < TILE_SIDE; i++) {
        Word row = product.left[i];
        Word sum = product.target[i];
        if (!row) continue;
        for (size_t g = 0; g < GROUPS; g++)
            sum |= tables->subsets[g][row >> g * GROUP & (SUBSETS - 1)];
        product.target[i] = sum;
    }
}

/* The Four Russians: for each group of rows of `right`, a table of the OR of each subset. */
static void multiply_add(const PlaneProduct *products, size_t count, const Word *right) {
    Tables tables;
    for (size_t g = 0; g < GROUPS; g++) {
        Word *subsets = tables.subsets[g];
        subsets[0] = 0;
        for (size_t row = 0, known = 1; row < GROUP; row++, known *= 2)
            for (size_t s = 0; s < known; s++)
                subsets[known + s] = subsets[s] | right[g * GROUP + row];
    }
    for (size_t p = 0; p < count; p++) multiply_plane(products[p], &tables);
}

static Word gather(const Word *plane, Word rows) {
    Word sum = 0;
    for (; rows; rows &= rows - 1) sum |= plane[lowest_bit(rows)];
    return sum;
}

static bool covers(const Word *plane, Word rows, Word columns) {
    for (; rows; rows &= rows - 1)
        if (columns & ~plane[lowest_bit(rows)]) return false;
    return true;
}

static Gain merge(Word *target, const Addend *addend) {
    Gain gain = {0, 0};
    for (Word rows = addend->rows; rows; rows &= rows - 1) {
        unsigned i = lowest_bit(rows);
        Word fresh = addend->bits[i] << addend->shift & addend->columns & ~target[i];
        target[i] |= fresh;
        gain.rows |= (Word)(fresh != 0) << i;
        gain.columns |= fresh;
    }
    return gain;
}

const Kernel portable_kernel = {"portable", multiply_add, gather, covers, merge};
