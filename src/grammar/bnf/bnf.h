/* The grammar in flat productions. Groups, options and repetitions have become helper symbols,
 * and a rule written twice stands once. Derivations match those of the written grammar one to
 * one, and the size is linear in its size. Precedence then takes some derivations away, by putting
 * copies in place of symbols (see grammar/precedence/precedence.h). */
#ifndef VALIANT_GRAMMAR_BNF_BNF_H
#define VALIANT_GRAMMAR_BNF_BNF_H

#include "base/digraph.h"
#include "base/text/report.h"
#include "grammar/written.h"

typedef enum {
    SYMBOL_NAME,     /* the user's nonterminal; symbol i is name i of the written grammar */
    SYMBOL_TERMINAL, /* one token */
    SYMBOL_GROUP,    /* a helper: in a tree, its children take its place */
    SYMBOL_POWER,  /* a helper likewise, for x{2^k}: two of the power below, never to be unfolded */
    SYMBOL_LITERAL /* a helper for a text of several characters: in a tree, one leaf */
} SymbolKind;

typedef enum {
    TERMINAL_TEXT, /* a word, or else a class: one character, byte, or word of one character */
    /* The rest are in `lexemes` mode alone, and have neither a word nor ranges. */
    TERMINAL_NAMED,   /* the token `name` */
    TERMINAL_PATTERN, /* a regular expression that stands in a parser rule */
    TERMINAL_OTHER    /* any token that is none of the terminals `excluded` */
} TerminalKind;

typedef struct {
    const char *word; /* NULL for a class; only `words` and `lexemes` modes have words */
    uint32_t word_size;
    bool any_case; /* if so, `word` is in lower case */
    const Range *ranges;
    uint32_t range_count; /* at least 1 in a class */

    TerminalKind kind;
    const char *label; /* its name, or how it is written; NULL for TERMINAL_TEXT */
    const Expr *pattern;
    const uint32_t *excluded;
    uint32_t excluded_count;
    uint32_t name;
} Terminal;

typedef enum {
    ROLE_PARSER,  /* every symbol but the names of a lexer's rules */
    ROLE_TOKEN,   /* its one production is its terminal */
    ROLE_FRAGMENT /* only patterns use it, so it has no productions */
} SymbolRole;

typedef struct {
    SymbolKind kind;
    uint32_t terminal; /* index in `terminals`, or NONE */
    uint32_t offset;   /* where it is first defined or, failing that, used; or NONE */
    bool nullable;     /* derives the empty word */
    bool productive;   /* derives some word; for Boolean rules, as far as positive parts tell */
    bool reachable;    /* from the start symbol, through any production */
    /* Over one span, a symbol depends on those of its own stratum or lower, and negates only those
     * of a lower one. 0 throughout a grammar without negation. */
    uint32_t stratum;
    SymbolRole role;
} Symbol;

/* A sequence, or else a conjunction: then its symbols all cover the one span, where the first
 * `positives` must match and the rest must not. A conjunction is its helper's only production. */
typedef struct {
    uint32_t parent;
    uint32_t length;
    const uint32_t *symbols;
    uint32_t positives; /* 0 for a sequence */
    uint32_t rule;      /* the written rule that it first came from */
    double weight;      /* a helper's is 1, but for a repeated alternative of a weighted grammar */
    bool passes;        /* leads from one copy of a symbol to another, and makes no node */
} Production;

/* An alternative that repeats an earlier one of its rule or group. Offsets may be NONE. */
typedef struct {
    uint32_t rule, offset, first_offset;
} Duplicate;

typedef struct Bnf Bnf;
struct Bnf {
    Arena arena;
    VECTOR(Symbol) symbols;
    VECTOR(Terminal) terminals;
    VECTOR(Production) productions;
    VECTOR(Duplicate) duplicates;
    Digraph productions_of; /* from a symbol to its productions, as they were written */
    uint32_t start;
    uint32_t end;  /* the helper that stands for EXPR_END, or NONE */
    bool boolean;  /* has a conjunction */
    bool leftmost; /* its trees are in ANTLR's order */
    /* By symbol: the one that it is a copy of, or itself. NULL if there are no copies. A copy has
     * the kind of its original, and comes after all originals. */
    const uint32_t *origins;
    Bnf *unranked; /* as it was before any copies were made, or NULL; it has the same terminals */
    bool narrowed; /* %nonassoc, or the end of the input, may have taken sentences away */
};

/* Flattens, analyses, and applies precedence.
 * Reports a symbol that depends on its own negation and, unless
 * `for_lint`, duplicates, undefined names, and a start symbol that derives nothing.
 * The caller frees `bnf` whatever the status. */
Status bnf_build(const Written *written, Reporter *reporter, bool for_lint, Bnf *bnf);
void bnf_free(Bnf *bnf);
/* What `for_lint` keeps back. A start symbol that derives nothing is told as `if_barren`. */
Status bnf_warn(const Written *written, const Bnf *bnf, Reporter *reporter,
                valiant_severity if_barren);

static inline uint32_t bnf_origin(const Bnf *bnf, uint32_t symbol) {
    return bnf->origins ? bnf->origins[symbol] : symbol;
}

/* A production that starts with its own parent is one more turn of a loop. */
static inline bool is_turn(const Bnf *bnf, const Production *production) {
    return !production->positives && production->length >= 2 &&
           bnf_origin(bnf, production->symbols[0]) == bnf_origin(bnf, production->parent);
}

/* The productions as the user wrote them, with every reading. */
static inline const Bnf *bnf_unranked(const Bnf *bnf) {
    return bnf->unranked ? bnf->unranked : bnf;
}

/* The simplest productions that have the same sentences. */
static inline const Bnf *bnf_language(const Bnf *bnf) {
    return bnf->narrowed ? bnf : bnf_unranked(bnf);
}

/* The name to tell a symbol by: its origin; for a helper, that of the rule that it first came from;
 * failing that, the start symbol. */
uint32_t bnf_owner(const Written *written, const Bnf *bnf, uint32_t symbol);

/* How many of a production's symbols, from the first, must match. */
static inline uint32_t production_matched(const Production *production) {
    return production->positives ? production->positives : production->length;
}

/* Whether a symbol is a name without rules. */
static inline bool bnf_undefined(const Bnf *bnf, uint32_t symbol) {
    return bnf->symbols.items[symbol].kind == SYMBOL_NAME &&
           bnf->symbols.items[symbol].role == ROLE_PARSER &&
           bnf->productions_of.first[symbol] == bnf->productions_of.first[symbol + 1];
}

#endif
