/* Cuts a text into words: the `words` mode. */
#ifndef VALIANT_LEXER_WORDS_H
#define VALIANT_LEXER_WORDS_H

#include "lexer/tokens.h"

Status split_words_in_pool(Tokens *tokens, Pool *pool);
/* Each piece between blanks is one token. */
Status split_whole_words(Tokens *tokens, Pool *pool);
Status find_words(Tokens *tokens, Extent *extents);

/* Cuts `text` into words, and sets `kinds` and `count`. `extents` is NULL, or else has room for as
 * many words as an earlier call found. `plain` does without the fast path, for tests. */
Status split_words(Tokens *tokens, Extent *extents, bool plain);
/* The same without extents, on two threads of the pool. */
Status split_words_in_halves(Tokens *tokens, Pool *pool);

#endif
