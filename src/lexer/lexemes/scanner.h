/* Cuts a text into lexemes: the `lexemes` mode. */
#ifndef VALIANT_LEXER_LEXEMES_SCANNER_H
#define VALIANT_LEXER_LEXEMES_SCANNER_H

#include "lexer/lexemes/match.h"

/* Where no rule matched. The text there is an unknown token, and the scan goes on after it. */
typedef struct {
    uint32_t token;
    uint32_t offset, mode; /* of the match that failed */
    uint32_t opening_rule; /* the `more` rule that began the token before `offset`, or NONE */
} LexicalError;

/* Lasts from input to input, so that its automaton does. */
struct Scanner {
    Matcher matcher;
    Indices modes; /* those below the current one */
    VECTOR(LexicalError) errors;
    bool plain; /* does without the fast path, for tests */
};

/* Gives `tokens` its scanner, if it has none yet. */
Status scanner_prepare(Tokens *tokens);
/* Takes NULL. */
void scanner_free(Scanner *scanner);

/* Sets `kinds` and `count`. */
Status split_lexemes(Tokens *tokens, Pool *pool);
/* Scans again. `extents` has room for one more than `count`. */
Status find_lexemes(Tokens *tokens, Extent *extents);

/* The rule that an unknown token was the beginning of. */
typedef struct {
    const LexerRule *rule; /* NULL if there is none, or only strings */
    size_t stop;           /* the offset at which it could not go on */
} OpenToken;

Status find_open_token(Tokens *tokens, uint32_t token, OpenToken *open);
/* The rules of the first mode that match a piece of the text, until the scanner is next used. */
Status find_matching_rules(Tokens *tokens, Extent extent, const Indices **rules);

#endif
