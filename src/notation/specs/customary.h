/* What the names and the prose of specifications mean by custom, in any case and spelling. */
#ifndef VALIANT_NOTATION_SPECS_CUSTOMARY_H
#define VALIANT_NOTATION_SPECS_CUSTOMARY_H

#include "notation/scan.h"

typedef enum {
    MEANS_UNKNOWN,
    MEANS_IDENTIFIER,
    MEANS_NUMBER,
    MEANS_INTEGER,
    MEANS_FLOAT,
    MEANS_STRING,
    MEANS_CHARACTER, /* one in quotes, or any one: its uses tell which */
    MEANS_ANY,       /* any one character */
    MEANS_BOOLEAN,
    MEANS_LETTER,
    MEANS_UPPER,
    MEANS_LOWER,
    MEANS_DIGIT,
    MEANS_HEX_DIGIT,
    MEANS_OCTAL_DIGIT,
    MEANS_NONZERO_DIGIT,
    MEANS_ALPHANUMERIC,
    MEANS_NEWLINE,
    MEANS_SPACE,
    MEANS_END,
    MEANS_EMPTY,
    MEANS_MARK, /* punctuation, as `LPAREN` does */
    MEANING_COUNT
} MeaningKind;

typedef struct {
    MeaningKind kind;
    bool plural;      /* `digits` */
    bool literal;     /* it says so, as `INT_LIT` does */
    bool type_word;   /* the whole name is also a common keyword, as `int` is */
    const char *mark; /* of MEANS_MARK */
} Meaning;

enum { MAX_WORDS_SIZE = 160 };

/* The words of a name or of prose, in lower case and each with a space after it: `<hexDigit_2>` has
 * "hex digit ". Words past the room are dropped. */
typedef struct {
    char text[MAX_WORDS_SIZE];
} Words;

Words words_of(Span name);
/* Whether any word, or the last, is in `list`, which has a space after each. */
bool words_include(const Words *words, const char *list);
bool words_end_in(const Words *words, const char *list);

Meaning meaning_of_name(Span name);
/* `? any decimal digit ?`. It ignores what follows a word such as `except`, and sets *exceptions to
 * that. */
Meaning meaning_of_prose(Span prose, Span *exceptions);

#endif
