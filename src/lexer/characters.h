/* Cuts a text into characters or bytes: the `chars` and `bytes` modes. */
#ifndef VALIANT_LEXER_CHARACTERS_H
#define VALIANT_LEXER_CHARACTERS_H

#include "lexer/tokens.h"

Status split_characters(Tokens *tokens, Pool *pool);
/* What that does for a long text. */
Status split_characters_in_halves(Tokens *tokens, Pool *pool);
Status find_characters(Tokens *tokens, Extent *extents);

/* The bytes of the token that starts at an offset. */
uint32_t character_size(const Tokens *tokens, uint32_t at);

#endif
