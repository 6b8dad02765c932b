/* The strings of token classes that a language has, shortest first, then in order, and each once.
 *
 * Each symbol has a sorted stream of phrases for each length, which merges the products of shorter
 * streams and is worked out only as far as it is read. Equal phrases meet in that merge, which is
 * how ambiguity shows. */
#ifndef VALIANT_TOOLS_GENERATE_ENUMERATE_H
#define VALIANT_TOOLS_GENERATE_ENUMERATE_H

#include "tools/generate/language.h"

typedef struct Enumerator Enumerator;

typedef struct {
    const uint32_t *classes;
    uint64_t length;
    bool ambiguous;
} Sentence;

/* The caller frees `*enumerator` whatever the status. */
Status enumerator_create(Language *language, Enumerator **enumerator);
void enumerator_free(Enumerator *enumerator);
/* Leaves out the sentences of more than `length` tokens. */
void enumerator_stop_after(Enumerator *enumerator, uint64_t length);

/* The next sentence, which lasts until the next call, or NULL after the last. VALIANT_TOO_LARGE if
 * it would be longer than any input. */
Status enumerator_next(Enumerator *enumerator, const Sentence **sentence);
/* All the sentences that are shorter than this have been given. */
uint64_t enumerator_length(const Enumerator *enumerator);

#endif
