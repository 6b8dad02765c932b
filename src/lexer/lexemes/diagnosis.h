/* Questions that messages ask about a text which has been cut into lexemes. */
#ifndef VALIANT_LEXER_LEXEMES_DIAGNOSIS_H
#define VALIANT_LEXER_LEXEMES_DIAGNOSIS_H

#include "lexer/lexemes/scanner.h"

/* The rule that an unknown token was the beginning of. */
typedef struct {
    const LexerRule *rule; /* NULL if there is none, or only strings */
    size_t stop;           /* the offset at which it could not go on */
} OpenToken;

Status find_open_token(Tokens *tokens, uint32_t token, OpenToken *open);
/* The rules of the first mode that match a piece of the text, until the scanner is next used.
 * There are none for a piece that is read in too many ways at once. */
Status find_matching_rules(Tokens *tokens, Extent extent, const Indices **rules);

#endif
