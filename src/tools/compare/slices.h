/* A language, one length after another. The words of a symbol of some length are its slice: the
 * union, over its rules and their splits, of the concatenations of slices.
 *
 * For the sentences of n tokens, a symbol that always has k tokens around it is needed only up to
 * n - k. That spares most of the work on a programming language's expressions. */
#ifndef VALIANT_TOOLS_COMPARE_SLICES_H
#define VALIANT_TOOLS_COMPARE_SLICES_H

#include "tools/compare/outline.h"
#include "tools/compare/word_sets.h"

typedef struct {
    uint64_t length;
    WordSet words;
} Slice;

typedef VECTOR(Slice) SliceList;

/* Symbols that can each cover the whole span of any other. */
typedef struct {
    uint64_t outside;
    uint32_t component;
} SymbolGroup;

typedef struct {
    const Outline *outline;
    WordSets *sets;
    Arena arena;
    SliceList *of; /* by symbol: those that are not empty, ascending */
    Components components;
    SymbolGroup *groups; /* each after those that it needs */
    size_t group_count;
    Indices terms;
    uint64_t done;    /* the sentences shorter than this have been given */
    uint64_t longest; /* of all slices */
} Slices;

/* The caller frees `slices` whatever the status. */
Status slices_open(const Outline *outline, WordSets *sets, Slices *slices);
void slices_free(Slices *slices);

/* The sentences of length 0, then those of length 1, and so on. */
Status slices_next(Slices *slices, WordSet *sentences);
/* True only if no sentences are left to give. */
bool slices_ended(const Slices *slices);

#endif
