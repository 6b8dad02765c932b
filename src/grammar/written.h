/* The grammar as written: what every reader builds, whatever its notation. */
#ifndef VALIANT_GRAMMAR_WRITTEN_H
#define VALIANT_GRAMMAR_WRITTEN_H

#include "base/intern.h"

enum { MAX_NESTING = 1000, MAX_BOUND = 1000000000 };
#define UNBOUNDED UINT32_MAX

typedef struct {
    uint32_t first, last; /* both included */
} Range;

typedef enum {
    EXPR_NAME,     /* a nonterminal */
    EXPR_TEXT,     /* a terminal; empty text is the empty word */
    EXPR_CLASS,    /* one character of some ranges; with none, it matches nothing */
    EXPR_SEQUENCE, /* its children in order; with none, the empty word */
    EXPR_CHOICE,   /* any of its children */
    EXPR_REPEAT,   /* its one child, from `min` to `max` times */
    EXPR_AND,      /* all of its children over one span; one at least is no EXPR_NOT */
    EXPR_NOT       /* only as a child of EXPR_AND: its one child does not match */
} ExprKind;

/* An expression is at most a small multiple of MAX_NESTING deep, so walks may recurse on `child`. */
typedef struct Expr Expr;
struct Expr {
    ExprKind kind;
    uint32_t offset; /* in the source, or NONE */
    Expr *child, *next;
    union {
        uint32_t name;
        struct {
            const char *bytes; /* UTF-8 */
            uint32_t size;
            bool any_case; /* ASCII letters match in either case */
            bool numeric;  /* written as numbers, so in `bytes` mode each character is one byte */
        } text;
        struct {
            const Range *ranges; /* sorted, and neither overlapping nor touching */
            uint32_t count;
        } set;
        struct {
            uint32_t min, max; /* min <= max; max may be UNBOUNDED */
        } repeat;
    };
};

/* One alternative of a nonterminal: `A -> x | y` is two rules. */
typedef struct {
    uint32_t name;
    uint32_t offset; /* in the source, or NONE */
    Expr *body;
    double weight; /* finite, at least 0, and 1 if not given */
    bool implied;  /* supplied by the notation, as ABNF's core rules are: never worth a finding */
} Rule;

typedef struct {
    Arena arena;
    const char *source; /* the file, as UTF-8 */
    size_t source_size;
    Interner names; /* of nonterminals, with rules or without */
    VECTOR(Rule) rules;
    uint32_t start;
    valiant_notation notation; /* never a guess */
    valiant_tokens tokens;     /* never the default */
    bool weighted;
} Written;

static inline const char *written_name(const Written *written, uint32_t name) {
    return written->names.keys.items[name].text;
}

void written_free(Written *written);

#endif
