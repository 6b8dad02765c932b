/* The one parser of right sides. Plain, ABNF, EBNF and GBNF differ in how they spell choice,
 * grouping and repetition, so each gives a lexer; what is built of those parts is the same. */
#ifndef VALIANT_NOTATION_EXPRESSION_H
#define VALIANT_NOTATION_EXPRESSION_H

#include "notation/literal.h"

typedef enum {
    LEX_END, /* of the rule */
    LEX_ATOM,
    LEX_OPEN,
    LEX_CLOSE,
    LEX_PREFIX,  /* a repetition before its operand */
    LEX_POSTFIX, /* one after it */
    LEX_THROUGH, /* as in 'a'..'z' */
    LEX_COMMA,   /* between the items of a sequence */
    LEX_BAR,
    LEX_AND,
    LEX_NOT,
    LEX_MINUS
} LexemeKind;

typedef struct {
    LexemeKind kind;
    const char *at;
    Expr *atom;
    Bounds bounds;   /* of a repetition */
    Expr *separator; /* what stands between the repeats of a LEX_PREFIX, or NULL */
    char bracket;    /* `(` groups, `[` is an option and `{` repeats, for closers too */
} Lexeme;

/* How `A B - C` is read. */
typedef enum {
    MINUS_LOOSE, /* (A B) - C */
    MINUS_TIGHT, /* A (B - C) */
    MINUS_OPEN   /* the notation does not say, so it is an error */
} MinusBinding;

typedef struct {
    /* Reads the next lexeme. That comes zeroed, so its kind is LEX_END unless it is set. */
    Status (*next)(void *lexer, Lexeme *lexeme);
    void *lexer;
    MinusBinding minus;
    bool forbids_empty;  /* an alternative with nothing in it */
    bool has_lazy_loops; /* `x*?` is a lazy loop, and no optional one */
} Syntax;

/* For lexers. Reads an operator of one character if it is among `allowed`, a part of
 * "|&~-,()[]{}*+?". */
bool accept_operator(Reader *reader, const char *allowed, Lexeme *lexeme);
/* Reads `..`, `...` or `…`. */
bool accept_through(Reader *reader, Lexeme *lexeme);

/* Reads up to LEX_END. */
Status parse_expression(Reader *reader, const Syntax *syntax, Expr **expr);
/* Likewise, but adds a rule for each alternative. `head` is where the name is defined. */
Status parse_rules(Reader *reader, const Syntax *syntax, uint32_t name, const char *head);

#endif
