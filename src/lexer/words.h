/* The two halves of the tokenizer, as they see each other. */
#ifndef VALIANT_LEXER_WORDS_H
#define VALIANT_LEXER_WORDS_H

#include "lexer/tokens.h"

/* Makes room for `wanted` kinds in all, and keeps the first `count`. */
Status tokens_reserve(Tokens *tokens, size_t wanted);

/* Cuts `text` into words, and sets `kinds` and `count`. `extents` is NULL, or else has room for as
 * many words as an earlier call found. `plain` does without the fast path, for tests. */
Status split_words(Tokens *tokens, Extent *extents, bool plain);
/* The same without extents, on two threads of the pool. */
Status split_words_in_halves(Tokens *tokens, Pool *pool);

#endif
