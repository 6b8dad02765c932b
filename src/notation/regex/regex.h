/* Regular expressions within a grammar: `/.../flags`, `r"..."` and `#'...'`. */
#ifndef VALIANT_NOTATION_REGEX_REGEX_H
#define VALIANT_NOTATION_REGEX_REGEX_H

#include "notation/reader.h"

/* What tells a regular expression from the other things that are spelt like one. */
typedef struct {
    bool after_item;       /* a symbol or a closing bracket stands just before it */
    bool slash_is_bar;     /* as in ISO EBNF, where `a / b` is a choice and `(/ a /)` an option */
    const Interner *names; /* those with rules; may be NULL */
} RegexSetting;

/* The end of the regular expression that starts here and closes on its line, or NULL. */
const char *skip_regex(const char *at, RegexSetting setting);

/* Reads the regular expression that skip_regex found at the reader's place. */
Status read_regex(Reader *reader, Expr **expr);

/* Reads one that is built in, without delimiters. It is placed at `offset`, which may be NONE. */
Status make_regex(Reader *reader, const char *pattern, uint32_t offset, Expr **expr);

/* For the modes in which each character is a token: gives an EXPR_TOKEN one reading of each text
 * that a lexer would match with it, unless that takes too large an expression. */
Status regex_make_unambiguous(Reader *reader, Expr *regex);

#endif
