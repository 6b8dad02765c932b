/* "Did you mean": the candidate nearest to a misspelt word. */
#ifndef VALIANT_BASE_TEXT_SPELLING_H
#define VALIANT_BASE_TEXT_SPELLING_H

#include "base/context.h"

/* A change of ASCII case costs 1. Adding, dropping or changing a character, or swapping two
 * neighbours, costs EDIT_COST. */
enum { EDIT_COST = 4 };

/* The cheapest edits from one text to the other, or `bound` + 1 if they cost more than `bound`.
 * Texts of over 64 characters are near only if equal, so the time is bounded too. */
size_t spelling_distance(valiant_text from, valiant_text to, size_t bound);

typedef struct {
    valiant_text word;
    valiant_text nearest; /* text is NULL while no candidate is near enough */
    size_t bound;         /* what the next candidate may cost at most */
} Speller;

/* Near enough is a change of case, or about one edit in three characters. */
Speller speller_make(const char *word, size_t size);
/* Whether `candidate` is now the nearest. The first of equals wins; the word itself never does. */
bool speller_offer(Speller *speller, const char *candidate, size_t size);

#endif
