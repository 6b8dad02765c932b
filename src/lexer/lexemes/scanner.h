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

/* Passes on the status of a use of the matcher. A failure may leave its automaton half built, so
 * that then starts afresh. */
Status scanner_settle(Scanner *scanner, Status status);

/* Sets `kinds` and `count`. */
Status split_lexemes(Tokens *tokens, Pool *pool);
/* Scans again. `extents` has room for one more than `count`. */
Status find_lexemes(Tokens *tokens, Extent *extents);

#endif
