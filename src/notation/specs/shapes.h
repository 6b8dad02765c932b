/* A summary of what an expression matches: enough to tell `letter {letter | digit}`, within which
 * no space may stand, from `ident {"," ident}`. */
#ifndef VALIANT_NOTATION_SPECS_SHAPES_H
#define VALIANT_NOTATION_SPECS_SHAPES_H

#include "base/context.h"

/* ASCII characters. The last stands for all the others too. */
typedef struct {
    uint64_t low, high;
} CharSet;

static inline bool charset_has(CharSet set, char c) {
    return ((c < 64 ? set.low : set.high) >> (c & 63)) & 1U;
}

typedef enum {
    /* Judged only as a part of its users: a keyword, some operators, an escape. */
    SHAPE_PIECE,
    SHAPE_ALPHABET, /* one letter, digit or other character of many */
    SHAPE_WORD,     /* spells characters, so it is a token if the syntax uses it */
    SHAPE_LAYOUT,   /* white space */
    SHAPE_SYNTAX
} ShapeKind;

/* What can stand at an end of a match. */
enum {
    EDGE_WORDY = 1,   /* a letter, a digit or `_`, of no keyword */
    EDGE_ALPHABET = 2 /* a character of an alphabet, not yet within a word */
};

/* What an expression has within it. */
enum {
    HAS_ALPHABET = 1 << 0,
    HAS_NUMERAL = 1 << 1,    /* a word of digits, as a number or its exponent is */
    HAS_OTHER_WORD = 1 << 2, /* any other word */
    HAS_RUN = 1 << 3,        /* a character of an alphabet that touches another */
    HAS_QUOTES = 1 << 4,
    HAS_KEYWORD = 1 << 5,
    HAS_SEPARATOR = 1 << 6, /* a part of a sequence that is only `=`, a bracket or the like */
    HAS_WORD_LIST = 1 << 7, /* a word that is repeated */
    HAS_SYNTAX = 1 << 8
};

typedef struct {
    ShapeKind kind; /* of a name */
    bool nullable;
    bool longer; /* it has a match of several characters */
    uint8_t first_edge, last_edge;
    uint16_t has;
    CharSet first, last;
    CharSet singles; /* its matches of one character */
    CharSet marks;   /* the characters of its strings */
    CharSet free;    /* the characters of its alphabets */
} Shape;

#endif
