/* What the steps of the rewrite share. precedence.h tells the idea. */
#ifndef VALIANT_GRAMMAR_PRECEDENCE_REWRITE_H
#define VALIANT_GRAMMAR_PRECEDENCE_REWRITE_H

#include "base/bits.h"
#include "base/step_budget.h"
#include "grammar/bnf/bnf.h"

/* The declared levels count from 1, and each ordered alternative has one of its own above them. */
typedef uint32_t Level;
enum { UNRANKED = 0 };

/* What a symbol is asked to start with: a token of some level, or one of these. */
#define START_ANY NONE
#define START_EMPTY (NONE - 1)

typedef enum { LEFT, RIGHT, SIDES } Side;

static inline Side opposite(Side side) { return side == LEFT ? RIGHT : LEFT; }

/* The steps charged for each thing that is kept, so that the budget bounds memory too. */
enum { COST_OF_KEEPING = 32 };

typedef struct {
    Level level;
    bool token;       /* a terminal, a literal, a named token, or a name that was given a level */
    bool opaque;      /* counts as one token of its level, whatever it matches */
    bool operand;     /* recursive at both ends, with levels that can conflict */
    bool one_sided;   /* may be only a part of an operator, so that just one bound reaches it */
    bool may_take;    /* can end in the shorter production of a Dangling */
    uint32_t acts_as; /* the operand that it is, or all of whose operators it holds; or NONE */
    Word *starts;     /* the declared levels of the tokens that it can start with, and UNRANKED */
} SymbolFacts;

/* A rule's level is fixed, or else that of the group of operators at `group_at`. */
typedef struct {
    Level level;
    uint32_t group_at; /* a position, or NONE */
} RuleRank;

typedef struct {
    uint32_t edge[SIDES]; /* the position by which it is recursive at that end, or NONE */
    RuleRank rank;
    /* The position by which it is recursive on the right if all after that is empty, or NONE; and
     * the rank that it then has. */
    uint32_t short_edge;
    RuleRank short_rank;
    bool ordered; /* ranked by its place among the alternatives */
} ProductionFacts;

/* The production `longer` is the production `shorter` and then a suffix. They are one production if
 * the suffix is optional. For E -> E suffix, there is no shorter. */
typedef struct {
    uint32_t shorter, longer;
    uint32_t at;     /* where the suffix starts */
    uint32_t suffix; /* equal for equal suffixes */
    Level level;     /* of the shorter */
    bool gives; /* the symbol before the suffix is recursive, so what ends it may take the suffix */
} Dangling;

/* Those derivations of a production in which the tokens that matter have certain levels. */
typedef struct {
    uint32_t production;
    const uint32_t *starts; /* by position; NULL if all are START_ANY */
    uint32_t edge[SIDES];
    Level level[SIDES]; /* of the token after its first symbol, and of the rule */
} Case;

/* The levels of an operator at its two ends, or NONE where it is not known to take an operand. */
typedef struct {
    uint32_t operand;
    Level level[SIDES];
} Operator;

/* A symbol, with the conditions that its place puts on it. */
typedef struct {
    uint32_t symbol;
    uint32_t operand; /* whose operators the bounds apply to, or NONE */
    /* The least level of a token on its left edge, and of a rule on its right edge. NONE if that
     * edge is no edge of the operand. */
    Level bound[SIDES];
    uint32_t start;
    uint32_t suffix; /* the dangling suffix that follows, or NONE */
    Level suffix_level;
} Copy;

typedef VECTOR(const uint32_t *) StartLists;

typedef struct {
    Context *context;
    const Written *written;
    const Bnf *bnf;
    Arena arena;
    StepBudget budget;
    Arcs arcs;       /* scratch */
    Indices key;     /* scratch */
    Buffer spelling; /* scratch */

    Level declared;       /* the highest declared level */
    Assoc *assoc;         /* by level */
    Interner ranked;      /* the texts that have a level */
    Indices ranked_level; /* by their number */
    Level *marked_level;  /* by rule: that of the token after its %prec */
    SymbolFacts *symbols;
    ProductionFacts *productions;
    Components cycles[SIDES]; /* of the graph from a symbol to those at that end of its rules */

    VECTOR(Dangling) danglings;
    Digraph danglings_of; /* from a production to those in which it is the shorter or the longer */
    Interner fronts, suffixes;
    Indices shorter_of_front;

    VECTOR(Case) cases;
    uint32_t *first_case; /* by production, and one more */
    StartLists lists[2];  /* scratch */
    bool narrows;         /* %nonassoc may take sentences away */

    VECTOR(Operator) operators[SIDES]; /* those open on that side, by operand and then level */
    uint32_t *first_operator[SIDES];   /* by symbol, and one more */

    /* A copy's number is that of its symbol in the new grammar. A variant is the number of a
     * production, and then the copies that stand for its symbols. */
    Copy *originals; /* by symbol */
    Interner copies, variants;
    Indices variants_of, first_variant; /* the variants of each copy, one after another */
} Rewrite;

/* ---- levels.c ------------------------------------------------------------------------------- */

Status rank_symbols(Rewrite *rewrite);
/* The rank of a production that ends after `length` symbols. */
RuleRank rule_rank(const Rewrite *rewrite, const Production *production, uint32_t length);

static inline bool is_ranked(RuleRank rank) {
    return rank.level != UNRANKED || rank.group_at != NONE;
}

/* The least level that an operator may have on the near edge of the operand that stands on that
 * side of an operator of `level`. */
static inline Level bound_beside(const Rewrite *rewrite, Level level, Side side) {
    Assoc assoc = rewrite->assoc[level];
    return level + (assoc == ASSOC_NONE || assoc == (side == LEFT ? ASSOC_RIGHT : ASSOC_LEFT));
}

static inline bool level_within(Level level, Level bound) {
    return level == UNRANKED || level >= bound;
}

/* ---- edges.c -------------------------------------------------------------------------------- */

Status find_edges(Rewrite *rewrite);
Status find_operands(Rewrite *rewrite, bool *found);

/* ---- starts.c ------------------------------------------------------------------------------- */

Status find_starts(Rewrite *rewrite);
bool may_be_empty(const Rewrite *rewrite, uint32_t symbol);
/* Whether a ranked token can come first among a production's symbols from `from` on. */
bool may_start_ranked(const Rewrite *rewrite, const Production *production, uint32_t from);
/* Whether all that `symbol` matches starts as asked. */
bool always_starts(const Rewrite *rewrite, uint32_t symbol, uint32_t start);
/* Adds to `out` the ways to narrow `starts` so that the symbols from `from` on start as `wanted`.
 * With START_ANY, those are the ways for every level and for START_EMPTY. No two ways overlap. */
Status split_starts(Rewrite *rewrite, const Production *production, const uint32_t *starts,
                    uint32_t from, uint32_t wanted, StartLists *out);
/* The level that comes first from `from` on, or START_EMPTY, once `starts` is split there. */
uint32_t start_from(const Production *production, const uint32_t *starts, uint32_t from);

/* ---- dangling.c, cases.c, bounds.c, copies.c, ladder.c -------------------------------------- */

Status find_danglings(Rewrite *rewrite, bool *found);
/* Whether `suffix`, starting with a token of `level`, would be taken by this case if it followed.
 */
bool case_takes_suffix(const Rewrite *rewrite, const Case *taker, uint32_t suffix, Level level);
/* Tells `child`, at `position` in a case of `outer`, of a dangling suffix that follows it. */
void hand_down_suffix(const Rewrite *rewrite, const Copy *outer, const Case *parent,
                      uint32_t position, Copy *child);
/* Whether %nonassoc rules out a suffix that this case has. */
bool case_has_barred_suffix(const Rewrite *rewrite, const Case *longer);

Status make_cases(Rewrite *rewrite);

Status list_operators(Rewrite *rewrite);
/* Raises the bounds on an operand as far as leaves its derivations the same. */
Status tighten_bounds(Rewrite *rewrite, Copy *copy);

Status make_copies(Rewrite *rewrite);
size_t copy_count(const Rewrite *rewrite);
const Copy *copy_at(const Rewrite *rewrite, uint32_t number);

/* Fills in the symbols and productions of `ranked`. What they point to goes in `arena`. */
Status write_ladders(Rewrite *rewrite, Arena *arena, Bnf *ranked);

#endif
