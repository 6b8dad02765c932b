/* An oracle for verdicts and errors: Earley's algorithm on the grammar as written. It spells out
 * groups and repetitions by itself, and shares nothing with the Bnf, the forms or the charts. */
#ifndef VALIANT_TESTS_EARLEY_H
#define VALIANT_TESTS_EARLEY_H

#include "base/bits.h"
#include "grammar/written.h"

enum { MAX_EARLEY_DOTS = 2048, MAX_EARLEY_TOKENS = 255, POSITION_WORDS = 4 };

/* A place in a rule, named for what follows it. A rule's dots are neighbours, and the last is its
 * end. */
typedef struct {
    enum { DOT_NAME, DOT_TOKEN, DOT_END } kind;
    uint32_t name;     /* that follows or, at the end, whose rule this is */
    const Expr *token; /* a class, or the text that `text` is a part of */
    valiant_text text;
    bool first; /* of its rule, if that derives some word */
} Dot;

typedef struct {
    Word bits[POSITION_WORDS];
} Positions;

/* Megabytes: make it static. */
typedef struct {
    const Written *written;
    Dot dots[MAX_EARLEY_DOTS];
    uint32_t dot_count, name_count;
    bool nullable[MAX_EARLEY_DOTS];
    uint32_t length;                                           /* of the longest viable prefix */
    Positions origins[MAX_EARLEY_TOKENS + 1][MAX_EARLEY_DOTS]; /* of the items, by end and dot */
} Earley;

/* False if the grammar is Boolean, reads bytes, or is too large. */
bool earley_load(Earley *earley, const Written *written);

/* Reads tokens while some sentence can go on, and sets `length`. */
void earley_read(Earley *earley, const valiant_text *tokens, size_t count);
/* The same, where each byte is a token. */
void earley_read_letters(Earley *earley, const char *letters, size_t count);

/* Whether the first `count` tokens that were read are a sentence. */
bool earley_accepts(const Earley *earley, size_t count);
/* Whether `token` could follow the longest viable prefix. */
bool earley_expects(const Earley *earley, valiant_text token);

bool dot_matches(const Dot *dot, valiant_text token);

#endif
