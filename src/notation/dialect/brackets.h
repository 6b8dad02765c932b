/* Does `[ ]` hold a class of characters or an option? Each pair gives a sign, and a file has
 * options if any pair must be one, or if it repeats by `{ }`. */
#ifndef VALIANT_NOTATION_DIALECT_BRACKETS_H
#define VALIANT_NOTATION_DIALECT_BRACKETS_H

#include "notation/literal.h"

/* From the surest class to the surest option. */
typedef enum {
    BRACKETS_CLASS,   /* `[a-z]`, `[^,]`, `[+-]`: no expression looks so */
    BRACKETS_LETTERS, /* `[abc]`, `[eE]`: a class, or a name that is not known */
    BRACKETS_WORD,    /* `[num]`: likewise, but it looks more like a word or two */
    BRACKETS_NAME,    /* `[SIGN]`, or one of the file's names */
    BRACKETS_OPTION,  /* `[',' x]`, `[<a>]`, `[letter]`: nobody writes a class so */
    BRACKETS_LINK     /* `[http://...]`, as the W3C cites a rule of another specification */
} BracketSign;

/* What a file's brackets and braces show. */
typedef struct {
    bool options, classes;
} BracketDialect;

/* The decision, as `lint` shows it. */
#define OPTION_BRACKETS "[ x ] is an option and { x } a repetition"

/* `at` is an opening bracket. `names` may be NULL. */
BracketSign judge_brackets(const char *at, const Interner *names);

void note_brackets(BracketDialect *dialect, BracketSign sign);
bool brackets_are_option(BracketDialect dialect, BracketSign sign);

/* Warns of the class at the reader's place if it could be a name. */
Status doubt_class(Reader *reader, BracketSign sign);
/* Reads a link as prose. */
Status read_link(Reader *reader, Expr **expr);

#endif
