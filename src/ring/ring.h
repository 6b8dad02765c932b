/* The semi-near-ring of a grammar. Its elements are bitsets of symbols:
 *
 *     0 = {}        x + y = x ∪ y        x · y = { A | A -> B C, B ∈ x, C ∈ y }
 *
 * Once a cell has all its products, it is finished: closed under the unit rules (and the binary
 * rules whose other child is nullable), with the conjunctions decided, and masked by the guide. */
#ifndef VALIANT_RING_RING_H
#define VALIANT_RING_RING_H

#include "grammar/binary/form.h"
#include "lexer/alphabet.h"
#include "ring/memo.h"
#include "ring/sets.h"

/* parent -> left right, filed under its left child. */
typedef struct {
    uint32_t right, parent;
} Pairing;

typedef struct {
    uint32_t parent, stratum, positives, count;
    const uint32_t *conjuncts;
} Conjunction;

/* The pairings in which a symbol has each part, a bit for each. */
typedef struct {
    Word as_left, as_right, as_parent;
} Parts;

/* Shared by all threads. */
typedef struct {
    Arena arena;
    const Form *form;
    const Alphabet *alphabet;
    size_t symbol_count, words;
    uint32_t *first_pairing; /* by left child, as in a Digraph */
    Pairing *pairings;
    size_t pairing_count;
    Digraph rules_by_right;    /* from a right child to its rules in the form */
    Parts *parts;              /* by symbol; NULL if the pairings outnumber a word's bits */
    Digraph units;             /* from a symbol to those that it makes over the same span */
    Digraph symbols_of;        /* from a terminal of the Bnf to its symbols here */
    Conjunction *conjunctions; /* by ascending stratum */
    size_t conjunction_count;
    Word *lefts, *rights; /* the symbols that are such a child in some rule */
    Set inner;            /* the symbols behind wrappers, which no mask hides */
    Set everything;
    SetTable sets;
} Ring;

/* `ring` is zeroed, and must not move. The caller frees it whatever the status. */
Status ring_build(const Form *form, const Alphabet *alphabet, Ring *ring);
void ring_free(Ring *ring);

/* With many pairings, this errs towards a product being needed. */
static inline Parts ring_parts(const Ring *ring, uint32_t symbol) {
    if (ring->parts) return ring->parts[symbol];
    return (Parts){bits_has(ring->lefts, symbol), bits_has(ring->rights, symbol), 0};
}

/* One thread's arithmetic in a ring, memoised. After a failure its results are EMPTY_SET, and the
 * status sticks until the caller takes it. */
typedef struct {
    Ring *ring;
    Memo sums, products, finishes;
    Set *tokens; /* by kind: the terminals that match, or NONE until asked for */
    Status status;
    size_t work;      /* roughly nanoseconds, for those who pace their polling */
    Arena arena;      /* holds the sets that this thread met first */
    Accumulator next; /* the set being worked out; empty between operations */
} RingCache;

/* The caller frees it whatever the status, but not while any thread still uses the ring. */
Status ring_cache_create(Ring *ring, RingCache *cache);
void ring_cache_free(RingCache *cache);

static inline Status ring_cache_take_status(RingCache *cache) {
    Status status = cache->status;
    cache->status = VALIANT_OK;
    return status;
}

/* Empties `cache->next`, and gives the set that it had. */
Set take_set(RingCache *cache);

static inline const Symbols *set_symbols(const RingCache *cache, Set set) {
    return sets_symbols(&cache->ring->sets, set);
}

static inline bool set_has(const RingCache *cache, Set set, uint32_t symbol) {
    return symbols_has(set_symbols(cache, set), symbol);
}

/* x ∩ y. */
Set set_common(RingCache *cache, Set x, Set y);

/* What the operations below do when a glance at their memo gives no answer. */
Set compute_sum(RingCache *cache, Set x, Set y);
Set compute_product(RingCache *cache, Set x, Set y);
Set compute_finish(RingCache *cache, Set x, Set starts, Set ends);
Set compute_token(RingCache *cache, uint32_t kind);

static inline Set set_sum(RingCache *cache, Set x, Set y) {
    if (x == EMPTY_SET || y == EMPTY_SET || x == y) return x | y;
    const MemoEntry *known = memo_glance(&cache->sums, y, x);
    return known ? known->value : compute_sum(cache, x, y);
}

static inline Set set_product(RingCache *cache, Set x, Set y) {
    if (!(y & CAN_BE_RIGHT)) return EMPTY_SET;
    const MemoEntry *known = memo_glance(&cache->products, y, x);
    return known ? known->value : compute_product(cache, x, y);
}

static inline uint64_t mask_pair(Set starts, Set ends) { return ~memo_pair(starts, ends); }

/* Finishes a cell whose products sum to `x`, keeping the symbols that are in both masks. With no
 * guide, both are the ring's `everything`. */
static inline Set set_finish(RingCache *cache, Set x, Set starts, Set ends) {
    const MemoEntry *known = memo_glance(&cache->finishes, mask_pair(starts, ends), x);
    return known ? known->value : compute_finish(cache, x, starts, ends);
}

/* A token's cell in the initial chart, not yet finished. */
static inline Set set_of_token(RingCache *cache, uint32_t kind) {
    return cache->tokens[kind] != NONE ? cache->tokens[kind] : compute_token(cache, kind);
}

#endif
