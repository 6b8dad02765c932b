/* What a grammar says of its lexer, in `lexemes` mode.
 *
 * A token rule has a pattern: an expression over characters, whose names stand for their rules,
 * perhaps recursively. Those are ordinary rules of the grammar. The rules of a named token, the
 * rules that only patterns lead to, and fragments are lexical. All others are parser rules, where:
 *
 *   the name of a token   is that token, as a node with one leaf;
 *   a string              is the token that has it as an alias, or else a token of its own;
 *   a class, EXPR_TOKEN   is a token of its own.
 *
 * Such tokens of their own are in mode 0, and rank before all token rules. */
#ifndef VALIANT_GRAMMAR_TOKEN_RULES_H
#define VALIANT_GRAMMAR_TOKEN_RULES_H

#include "base/vector.h"

typedef struct Expr Expr;

/* Under both policies the longest match wins, and no token is empty. */
typedef enum {
    /* At equal length strings win; otherwise the lexeme is every token that matches it. White
     * space that starts no token is skipped. */
    LEXER_SHARES_TIES,
    /* ANTLR's: at equal length the first rule wins, and only a command drops text. */
    LEXER_FIRST_RULE_WINS
} LexerPolicy;

/* ANTLR's lexer commands. Of SKIP, MORE and TYPE, a rule's last holds. */
typedef enum {
    LEXER_SKIP,
    LEXER_MORE,      /* the text is the beginning of the next token */
    LEXER_TYPE,      /* argument: the name of the token to make instead */
    LEXER_CHANNEL,   /* argument: 0 for the parser's channel; any other hides the token */
    LEXER_MODE,      /* argument: a mode */
    LEXER_PUSH_MODE, /* argument: a mode */
    LEXER_POP_MODE
} LexerCommandKind;

static inline const char *lexer_command_name(LexerCommandKind kind) {
    static const char *const names[] = {"skip", "more",     "type",   "channel",
                                        "mode", "pushMode", "popMode"};
    return names[kind];
}

static inline bool lexer_command_has_argument(LexerCommandKind kind) {
    return kind >= LEXER_TYPE && kind <= LEXER_PUSH_MODE;
}

typedef struct {
    LexerCommandKind kind;
    uint32_t argument;
} LexerCommand;

typedef struct {
    uint32_t name;   /* NONE for a rule without one, such as `%skip` */
    uint32_t offset; /* in the source, or NONE */
    /* NULL for the rules of `name`, in their order. A name without rules is then a token that no
     * text matches, though LEXER_TYPE may make it. */
    const Expr *pattern;
    const Expr *alias; /* an EXPR_TEXT whose bytes mean this token in parser rules, or NULL */
    uint32_t mode;     /* modes are numbered from 0, where the lexer starts */
    const LexerCommand *commands; /* in the grammar's arena, or static */
    uint32_t command_count;
} TokenRule;

typedef struct {
    LexerPolicy policy;
    VECTOR(TokenRule) rules; /* in order of priority */
    bool expected;           /* the file itself asks for `lexemes` mode */
    bool stated;             /* it says which rules are tokens, though that may be none */
} TokenRules;

#endif
