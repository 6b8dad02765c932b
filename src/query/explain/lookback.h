/* Which rules are in progress at an error, in the grammar as written.
 *
 * The chart cannot tell, since its form may have no names left. So Earley's sets are worked out for
 * the last few tokens alone. Set 0 stands for all that came before them: it is taken to hold every
 * dotted rule. The last set thus holds every true item, and perhaps others. Only the wording of
 * messages depends on it. */
#ifndef VALIANT_QUERY_EXPLAIN_LOOKBACK_H
#define VALIANT_QUERY_EXPLAIN_LOOKBACK_H

#include "notation/grammar.h"

enum { MAX_LOOKBACK = 16, UNKNOWN_ORIGIN = 0 };

/* A production with a dot. The next one in the array has the dot one symbol further on. */
typedef struct {
    uint32_t parent, dot;
    uint32_t next; /* the symbol after the dot, or NONE */
} Dotted;

typedef struct {
    uint32_t dotted;
    uint16_t origin, set;
    uint32_t older; /* the last item before it with the same next symbol, or NONE */
} DottedItem;

/* Symbols are those of the Bnf, then one above the start symbol, and then the terminals. */
typedef struct {
    Arena arena;
    const Grammar *grammar;
    const Bnf *bnf;
    uint32_t first_terminal, symbol_count;
    uint32_t window; /* the tokens that are read: fewer in a larger grammar */
    VECTOR(Dotted) dotted;
    Digraph starts, uses; /* from a symbol to its dotted rules at 0, and to those before it */
    Digraph corners;      /* from a symbol to those that its productions can start with */

    VECTOR(DottedItem) items;
    size_t last_first;   /* the index of the last set's first item */
    uint16_t last;       /* that set's number */
    uint32_t *origins;   /* by dotted rule: a bit for each origin that it has in the last set */
    uint32_t *completed; /* by symbol: a bit for each origin from which it ends at the last set */
    uint32_t *waiting;   /* by symbol: the newest item that has it next, or NONE */

    /* Where the next token is known, a set leaves out the items that it would end. */
    Indices leads;   /* the symbols that can start with that token; none if it is not known */
    bool *is_lead;   /* by symbol */
    Digraph parents; /* the reverse of `corners` */
} Lookback;

Status lookback_create(const Grammar *grammar, Lookback **lookback);
/* Takes NULL. */
void lookback_free(Lookback *lookback);

/* Starts afresh, and reads up to token `end`. Where a token does not fit, as after a repair, what
 * came before it is forgotten. */
Status lookback_read(Lookback *lookback, const uint32_t *kinds, uint32_t end);
/* Reads one more token, which is any of `terminals`. Only a few may follow lookback_read. */
Status lookback_step(Lookback *lookback, const uint32_t *terminals, size_t count, bool *fits);
Status lookback_step_kind(Lookback *lookback, uint32_t kind, bool *fits);

static inline bool lookback_nullable(const Lookback *lookback, uint32_t symbol) {
    return symbol < lookback->bnf->symbols.count && lookback->bnf->symbols.items[symbol].nullable;
}

#endif
