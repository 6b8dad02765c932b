/* Boolean arithmetic on planes, once for each instruction set.
 *
 * A plane is a 64 × 64 matrix of bits, as 64 words: (i, j) is bit j of word i. */
#ifndef VALIANT_CHART_KERNELS_KERNEL_H
#define VALIANT_CHART_KERNELS_KERNEL_H

#include "base/bits.h"
#include "valiant.h"

enum { TILE_SIDE = 64 };

#if defined(__GNUC__) && defined(__x86_64__) && !defined(VALIANT_ISO_C) && !defined(_WIN32)
#define HAS_X86_KERNELS 1 /* gcc misaligns spilled vectors on Windows */
#else
#define HAS_X86_KERNELS 0
#endif

/* Some rows and columns of a plane, after its columns are moved on by `shift`. */
typedef struct {
    const Word *bits;
    Word rows, columns;
    unsigned shift;
} Addend;

/* The rows and the columns in which a plane has gained bits. */
typedef struct {
    Word rows, columns;
} Gain;

typedef struct {
    Word *target;
    const Word *left;
} PlaneProduct;

typedef struct {
    const char *name;
    /* target |= left · right for each product, over (OR, AND). No target overlaps a factor. The
     * products share the work of tabulating `right`. */
    void (*multiply_add)(const PlaneProduct *products, size_t count, const Word *right);
    /* The OR of the rows of `plane` that are in `rows`. */
    Word (*gather)(const Word *plane, Word rows);
    /* Whether `plane` has every bit (i, j) with i in `rows` and j in `columns`. */
    bool (*covers)(const Word *plane, Word rows, Word columns);
    /* target |= addend. They may overlap if the addend starts no earlier. */
    Gain (*merge)(Word *target, const Addend *addend);
} Kernel;

/* NULL if this build or processor cannot run it. */
const Kernel *kernel_choose(valiant_kernel wanted);

extern const Kernel portable_kernel;
#if HAS_X86_KERNELS
extern const Kernel avx2_kernel, avx512_kernel;
#endif

#endif
