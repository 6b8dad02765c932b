/* Seeded random grammars in the quoted plain notation, and inputs for them. Every grammar loads.
 * Its names are S (the start), A, B..., and its tokens are the letters a, b, c. */
#ifndef VALIANT_TESTS_RANDOM_GRAMMAR_H
#define VALIANT_TESTS_RANDOM_GRAMMAR_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* `(Random){seed}` is ready, with any seed. */
typedef struct {
    uint64_t state;
} Random;

uint64_t random_next(Random *random);
/* From 0 to bound - 1. */
uint32_t random_below(Random *random, uint32_t bound);

/* What a grammar may hold, besides sequences and lists of every kind of recursion. */
typedef struct {
    bool empty_rules;
    bool unit_cycles; /* without these, no input has infinitely many derivations */
    bool repetition;  /* groups, `?`, `*`, `+` and `{m,n}` */
    bool weights;
    bool boolean;
    bool chars; /* `chars` mode, with classes and texts of two letters */
    bool cnf;   /* strict Chomsky normal form: of the others, only `weights` counts */
} Features;

/* Each feature but `cnf` and `boolean` by the toss of a coin. */
Features random_features(Random *random);

enum { MAX_RANDOM_TEXT = 16384, MAX_RANDOM_SHAPES = 4096, MAX_RANDOM_SENTENCE = 1023 };

/* The grammar again, as a graph from which to draw sentences. */
typedef struct {
    enum { SHAPE_NOTHING, SHAPE_EMPTY, SHAPE_LETTER, SHAPE_BOTH, SHAPE_EITHER } kind;
    uint32_t left, right;                             /* a letter is in `left` */
    uint64_t lengths[(MAX_RANDOM_SENTENCE + 1) / 64]; /* those that it derives */
} Shape;

/* Over half a megabyte: make it static. */
typedef struct {
    char text[MAX_RANDOM_TEXT]; /* with a NUL after it */
    size_t size;
    uint32_t letters;
    Shape shapes[MAX_RANDOM_SHAPES];
    uint32_t shape_count;
    size_t lengths_known;
} RandomGrammar;

void random_grammar(Random *random, Features features, RandomGrammar *grammar);

/* Each of these writes `length` letters, without spaces, and a NUL. */

void random_input(Random *random, const RandomGrammar *grammar, size_t length, char *input);
/* False, with a random input instead, if no sentence has that length. A conjunction is drawn from
 * its first part alone, so a Boolean grammar may reject the result. */
bool random_sentence(Random *random, RandomGrammar *grammar, size_t length, char *input);

#endif
