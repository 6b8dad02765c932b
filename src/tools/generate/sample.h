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
    Indices *drawn; /* NULL, or where to append the token classes of each sentence */
    VECTOR(Pending) stack;
} Sampler;

/* Appends a sentence of `length` tokens to an empty buffer, if there is one. */
Status sampler_draw(Sampler *sampler, uint64_t length, Buffer *sentence, bool *found);
void sampler_free(Sampler *sampler);

/* A random number below `bound`, which is from 1 to 2^53. Any `*state` will do as a seed. */
uint64_t draw_below(uint64_t *state, uint64_t bound);

#endif
