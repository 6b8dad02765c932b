/* Sets of words of one length, as minimal acyclic automata that share their states.
 *
 * A set is a list of edges: for each letter, the set of what may follow it. Equal lists are stored
 * once, so two sets are equal just if their numbers are, and an operation on two sets is worked out
 * once, however many words lead to them. */
#ifndef VALIANT_TOOLS_COMPARE_WORD_SETS_H
#define VALIANT_TOOLS_COMPARE_WORD_SETS_H

#include "base/intern.h"
#include "base/step_budget.h"

typedef uint32_t WordSet;
enum { NO_WORDS = 0, ONLY_EMPTY_WORD = 1 };

typedef struct {
    uint32_t letter;
    WordSet rest; /* never NO_WORDS */
} WordEdge;

/* All but the concatenation take two sets of the same length. */
typedef enum { SET_UNION, SET_INTERSECTION, SET_DIFFERENCE, SET_CONCATENATION } SetOperation;

/* An operation that waits for the one on the sets behind `letter`. */
typedef struct {
    WordSet x, y;
    uint32_t x_done, y_done; /* edges */
    uint32_t letter;
    size_t first_edge; /* of its result, in `edges` */
} SetCall;

typedef struct {
    Context *context;
    StepBudget *budget;
    Interner sets;
    Interner questions; /* an operation and its two sets */
    Indices answers;
    VECTOR(SetCall) calls;
    VECTOR(WordEdge) edges;
} WordSets;

/* The caller frees `sets` whatever the status. */
Status word_sets_open(StepBudget *budget, WordSets *sets);
void word_sets_free(WordSets *sets);

/* The words of one letter each. `letters` ascend. */
Status word_sets_of_letters(WordSets *sets, const uint32_t *letters, size_t count, WordSet *set);
Status word_sets_apply(WordSets *sets, SetOperation operation, WordSet x, WordSet y, WordSet *set);
/* The union of all of `terms`, which it uses up. */
Status word_sets_unite(WordSets *sets, Indices *terms, WordSet *set);

bool word_set_has(const WordSets *sets, WordSet set, const Indices *word);
/* The first word of a set that has one, in the order of the letters. */
Status word_set_first(const WordSets *sets, WordSet set, Indices *word);
/* Moves on from one word of a set to the next, if there is one. */
Status word_set_next(const WordSets *sets, WordSet set, Indices *word, bool *found);

#endif
