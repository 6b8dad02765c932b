/* Strings, classes and counts, which the notations spell much alike. Each `read_` function starts
 * at the reader's place and leaves it after what it has read. */
#ifndef VALIANT_NOTATION_LITERAL_H
#define VALIANT_NOTATION_LITERAL_H

#include "notation/reader.h"

typedef enum {
    ESCAPES_NONE,
    ESCAPES_W3C,       /* `#x41`, in classes */
    ESCAPES_BACKSLASH, /* `\n`, `\x41`, `\u0041`, and a backslash before any punctuation */
    ESCAPES_PLAIN,     /* the same, but a lone '\' is a backslash */
    ESCAPES_MIXED,     /* the first, and `#x41` too */
    ESCAPES_GBNF,      /* the first, in strings and classes that may hold line ends */
    ESCAPES_C          /* the same as the first, with octal and the rarer letters */
} Escapes;

typedef struct {
    uint32_t min, max;
} Bounds;

/* The closing quote of the string that opens here, or NULL if its line has none. */
const char *closing_quote(const char *at, Escapes escapes);
/* The bracket that closes the class that opens here, within `limit` bytes and the line, or NULL. */
const char *closing_bracket(const char *at, Escapes escapes, size_t limit);

/* Whether the inside of `[ ]` has a range, as `a-z` has but a hyphenated word has not. */
bool has_range(Span inside);

/* Leaves the string's value in the reader's scratch buffer. */
Status read_string(Reader *reader, Escapes escapes);
Status read_text(Reader *reader, Escapes escapes, Expr **expr);
Status read_class(Reader *reader, Escapes escapes, Expr **expr);
/* At least one digit and at most `limit`. A value past the last character comes out one past it. */
Status read_code(Reader *reader, unsigned base, size_t limit, uint32_t *code);
/* An error unless the code is that of a character. */
Status check_char(Reader *reader, const char *at, uint32_t code);
/* One character, given as a number. */
Status make_numbered_char(Reader *reader, const char *at, uint32_t code, Expr **expr);
Status make_range(Reader *reader, const char *at, Range range, Expr **expr);

/* A repetition's bound. *count stands as it is if no digit is here. */
Status read_count(Reader *reader, uint32_t *count);
Status check_bounds(Reader *reader, const char *at, Bounds bounds);
/* Whether `{m}`, `{m,}`, `{,n}` or `{m,n}` seems to start here. */
bool at_braced_bounds(const char *at);
Status read_braced_bounds(Reader *reader, Bounds *bounds);

#endif
