/* Tokens that the caller's own lexer has cut, in `words` or `lexemes` mode. */
#ifndef VALIANT_LEXER_GIVEN_H
#define VALIANT_LEXER_GIVEN_H

#include "base/intern.h"
#include "lexer/tokens.h"

/* Finds the kind of a token from what the caller calls it. It serves input after input. */
typedef struct {
    const Bnf *bnf;
    /* In `lexemes` mode, once it is `indexed`: */
    bool indexed;
    Interner names; /* the tokens' names, and then their strings */
    Indices kinds;  /* by name */
    Buffer key;
    Tokens spelling; /* for the lexer to tell what a text is */
} TokenIndex;

TokenIndex token_index_make(const Bnf *bnf, const Alphabet *alphabet);
void token_index_free(TokenIndex *index);

/* As tokens_read. `text` and `given` must outlive the tokens. */
Status tokens_adopt(Tokens *tokens, TokenIndex *index, valiant_text text,
                    const valiant_input_token *given, size_t count);

#endif
