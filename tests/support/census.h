/* An oracle for derivations. It takes a census of all those of a short input by brute force, from
 * the expressions of the grammar as written, and shares nothing with the Bnf, forms or charts. */
#ifndef VALIANT_TESTS_CENSUS_H
#define VALIANT_TESTS_CENSUS_H

#include "grammar/written.h"

enum { MAX_CENSUS_INPUT = 6, MAX_CENSUS_NAMES = 8 };

/* Stands for a multiset of trees. Each leaf and bracket is a scrambled 2 x 2 matrix, a tree is
 * their product, and a multiset is the sum of its trees. */
typedef struct {
    uint64_t at[4];
} Fingerprint;

typedef struct {
    double count;       /* HUGE_VAL if infinite; exact below 2^53 */
    double best, total; /* not logarithms */
    bool
        total_settled; /* if not, the sum converges or diverges too slowly: this is a lower bound */
    Fingerprint trees; /* if there are finitely many */
} Census;

/* Each byte of the input is one token. */
Census census_take(const Written *written, const char *input);

void fingerprint_add_tree(Fingerprint *sum, const valiant_tree *tree);

#endif
