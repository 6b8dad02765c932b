/* Every short word, for comparing languages. */
#ifndef VALIANT_TESTS_WORDS_H
#define VALIANT_TESTS_WORDS_H

#include <stdbool.h>
#include <string.h>

/* Moves on to the next word over the first `letters` letters, shortest first, and says whether it
 * has `most` letters at most. Start from "", in `most` + 2 bytes of zeros. */
static inline bool next_word(char *word, unsigned letters, size_t most) {
    size_t length = strlen(word);
    for (char *letter = word + length; letter > word; *letter = 'a')
        if ((unsigned)(++*--letter - 'a') < letters) return true;
    word[length] = 'a';
    return length < most;
}

#endif
