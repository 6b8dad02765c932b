/* The grammar as written: what every reader builds, whatever its notation. */
#ifndef VALIANT_GRAMMAR_WRITTEN_H
#define VALIANT_GRAMMAR_WRITTEN_H

#include "base/intern.h"
#include "base/text/report.h"
#include "grammar/token_rules.h"

/* A build may lower it, for a platform whose stack is small and cannot be enlarged. */
#ifndef VALIANT_MAX_NESTING
#define VALIANT_MAX_NESTING 1000
#endif

enum { MAX_NESTING = VALIANT_MAX_NESTING, MAX_BOUND = 1000000000 };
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
    EXPR_NOT,      /* only as a child of EXPR_AND: its one child does not match */
    /* A regular expression, which is its one child. A parser rule of `lexemes` mode takes it as
     * one token; anywhere else it is only a group. */
    EXPR_TOKEN,
    /* The rest are for `lexemes` mode alone. */
    EXPR_OTHER_TOKEN, /* in parser rules: any token but its children, which are names or strings */
    EXPR_END          /* the empty word at the end of the input, in parser rules and in patterns */
} ExprKind;

/* An expression is at most a small multiple of MAX_NESTING deep, so walks may recurse on `child`.
 */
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
            bool is_name;  /* that of a Bison token, to which another file or custom may give a rule
                            */
        } text;
        struct {
            union {
                const Range *ranges; /* sorted, and neither overlapping nor touching */
                const char *prose;
            };
            uint32_t count;
            bool is_prose; /* words stand where a rule is due, and there are no ranges */
        } set;
        struct {
            uint32_t min, max; /* min <= max; max may be UNBOUNDED */
            bool lazy;         /* stops as soon as its token matches; only a lexer heeds this */
        } repeat;
        struct {
            const char *spelling; /* for messages, as `/[a-z]+/`; equal ones are one token */
        } token;
    };
};

/* How two operators of one level group: `a + b + c` as `(a + b) + c`, or as `a + (b + c)`. */
typedef enum {
    ASSOC_UNSTATED, /* either way, as under %precedence */
    ASSOC_LEFT,
    ASSOC_RIGHT,
    ASSOC_NONE /* neither way, as under %nonassoc */
} Assoc;

/* A token's precedence, as Bison states it. Levels count from 1, and a higher one binds tighter. */
typedef struct {
    Expr *token; /* as it would stand in a rule: a text, or a name */
    uint32_t level;
    Assoc assoc; /* the same throughout a level */
} TokenRank;

/* One alternative of a nonterminal: `A -> x | y` is two rules. */
typedef struct {
    uint32_t name;
    uint32_t offset; /* in the source, or NONE; a definition's first alternative is at its name */
    uint32_t start;  /* of the alternative itself, or if that is empty, by the mark before it */
    Expr *body;
    double weight; /* finite, at least 0, and 1 if not given */
    bool implied;  /* supplied by the notation, as ABNF's core rules are: never worth a finding */
    /* Precedence as Bison states it: the token after %prec, or NULL for the rule's last token. */
    Expr *prec;
    /* Precedence as ANTLR states it: ASSOC_LEFT or ASSOC_RIGHT on every alternative of a name, of
     * which the earlier bind tighter. ASSOC_UNSTATED if their order means nothing. */
    Assoc ordered;
    bool extends;      /* ABNF's `=/`: it adds to a rule that another file may define */
    bool fragment;     /* in `lexemes` mode, no parser rule even if no token uses it */
    bool spells_token; /* its name is a token of a Bison file */
} Rule;

/* A reading that is probably not what was meant: a warning on loading, and a finding of `lint`. */
typedef struct {
    uint32_t offset;
    const char *symbol, *text, *fix;
} Doubt;

typedef struct {
    Arena arena;
    const char *source; /* the first file, as UTF-8 */
    size_t source_size;
    const char *source_name; /* NULL if it is the text that the caller gave */
    SourceFiles further;     /* whose offsets follow those of the first */
    Interner names;          /* of nonterminals, with rules or without */
    VECTOR(Rule) rules;
    VECTOR(TokenRank) ranks; /* in order of level */
    TokenRules lexer;        /* counts only in `lexemes` mode */
    VECTOR(valiant_decision) decisions;
    VECTOR(Doubt) doubts;
    uint32_t start;
    valiant_notation notation; /* never a guess */
    valiant_tokens tokens;     /* never the default */
    bool weighted;
} Written;

static inline const char *written_name(const Written *written, uint32_t name) {
    return written->names.keys.items[name].text;
}

static inline bool expr_is_empty_word(const Expr *expr) {
    return expr->kind == EXPR_SEQUENCE ? !expr->child : expr->kind == EXPR_TEXT && !expr->text.size;
}

static inline bool expr_is_prose(const Expr *expr) {
    return expr->kind == EXPR_CLASS && expr->set.is_prose;
}

static inline Written written_make(Context *context) {
    return (Written){.arena = {.context = context}, .names = interner_make(context), .start = NONE};
}

void written_free(Written *written);

/* Whether there is a class, or a terminal of white space alone: neither fits `words` mode well. */
bool written_suggests_chars(const Written *written);

/* ---- The files, in sources.c ---------------------------------------------------------------- */

/* Keeps a copy of a file's name and text. *file then points to the copy, and has its base. */
Status written_add_source(Written *written, SourceFile *file);
/* The offset of the end of the last file. */
size_t written_source_end(const Written *written);
SourceFile written_file_at(const Written *written, size_t offset);
const char *written_text_at(const Written *written, size_t offset);
/* For messages about offsets in any of the files. */
Reporter written_reporter(const Written *written, valiant_reporter reporter);

/* ---- Building. Expressions live in the grammar's arena. ------------------------------------- */

typedef VECTOR(Range) Ranges;

/* Children in the making. `(ExprList){0}` is empty. */
typedef struct {
    Expr *first, *last;
} ExprList;

static inline void expr_list_add(ExprList *list, Expr *expr) {
    *(list->last ? &list->last->next : &list->first) = expr;
    list->last = expr;
}

/* A node whose other fields are zero. */
Status expr_make(Written *written, ExprKind kind, size_t offset, Expr *child, Expr **expr);
Status expr_name(Written *written, size_t offset, uint32_t name, Expr **expr);
/* Copies the text. */
Status expr_text(Written *written, size_t offset, const char *text, size_t size, Expr **expr);
/* Takes ranges in any order, and leaves them shuffled. */
Status expr_class(Written *written, size_t offset, Ranges *ranges, bool negated, Expr **expr);
/* Wraps *expr in an EXPR_TOKEN. Copies the spelling. */
Status expr_token(Written *written, const char *spelling, size_t size, Expr **expr);
/* Wraps *expr. */
Status expr_repeat(Written *written, uint32_t min, uint32_t max, Expr **expr);
/* A sequence, choice or conjunction; of one child, that child. */
Status expr_join(Written *written, ExprKind kind, size_t offset, ExprList list, Expr **expr);

/* Adds a rule of weight 1. */
Status written_add_rule(Written *written, uint32_t name, size_t offset, size_t start, Expr *body);
/* Adds a token rule that ranks after those so far. Copies its commands. */
Status written_add_token(Written *written, TokenRule rule);
/* Adds a token rule without a name, whose matches are dropped. */
Status written_add_skip(Written *written, size_t offset, const Expr *pattern);

#endif
