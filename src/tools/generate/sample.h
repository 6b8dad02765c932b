/* Uniform random derivations of one length. */
#ifndef VALIANT_TOOLS_GENERATE_SAMPLE_H
#define VALIANT_TOOLS_GENERATE_SAMPLE_H

#include "tools/generate/language.h"

/* A symbol that is still to be derived. */
typedef struct {
    uint32_t symbol;
    uint64_t slack;
} Pending;

/* `(Sampler){.language = language, .state = seed}` is ready. */
typedef struct {
    Language *language;
    uint64_t state;
    VECTOR(Pending) stack;
} Sampler;

/* Appends a sentence of `length` tokens to an empty buffer, if there is one. */
Status sampler_draw(Sampler *sampler, uint64_t length, Buffer *sentence, bool *found);
void sampler_free(Sampler *sampler);

#endif
