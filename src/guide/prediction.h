/* Exact prediction, as an Earley parser has it. The start symbol is predicted at position 0. Where
 * A is predicted at i, and A -> B C has B in cell (i, j), C is predicted at j. With each symbol,
 * so is all that it can start with.
 *
 * Unlike the guide this remembers the stack, so it needs the finished chart to its left. */
#ifndef VALIANT_GUIDE_PREDICTION_H
#define VALIANT_GUIDE_PREDICTION_H

#include "ring/ring.h"

/* The two differ only under negation. A negated symbol must be parsed, to see that it fails, but no
 * sentence goes on with it. */
typedef enum { PREDICT_TO_PARSE, PREDICT_TO_GO_ON } Purpose;

/* From a symbol to those that it can start with, for each purpose that differs. */
typedef struct {
    Digraph graphs[2];
    Digraph reversed;  /* of the first */
    unsigned purposes; /* 0 until it is built */
} Beginnings;

Status beginnings_build(Ring *ring, Beginnings *beginnings);

/* One thread's predictions, memoised. Failures go to the status of `cache`. */
typedef struct {
    const Beginnings *beginnings;
    RingCache *cache;
    Memo memo;
} Predictor;

/* The caller frees it whatever the status. */
Status predictor_create(const Beginnings *beginnings, RingCache *cache, Predictor *predictor);
void predictor_free(Predictor *predictor);

/* Empties `cache->next`, and gives the set of its symbols and all that they can start with. */
Set take_prediction(Predictor *predictor, Purpose purpose);

/* What a cell predicts at its end, given what is predicted at its start. */
Set predict_after(Predictor *predictor, Purpose purpose, Set before, Set cell);

/* The mirror image, from right to left. Given the symbols that start at a cell's end and go on to
 * some later place, these are the symbols that do so from its start, with the cell as their first
 * part. */
Set needed_before(Predictor *predictor, Set cell, Set needed_after);

/* Whether a token can stand where these symbols are predicted. Every symbol is productive, so that
 * is whether some sentence goes on with it. */
bool predicts_token(Predictor *predictor, Set predicted, uint32_t kind);

/* Sets in `terminals` the bit of each terminal of the Bnf that is predicted. */
void predicted_terminals(const Predictor *predictor, Set predicted, Word *terminals);

#endif
