/* What writing the rules of a form takes. A box is the form's symbol for a called symbol. */
#ifndef VALIANT_GRAMMAR_BINARY_ANCHOR_WRITER_H
#define VALIANT_GRAMMAR_BINARY_ANCHOR_WRITER_H

#include "grammar/binary/anchor_unfold.h"

enum { MAX_SMALL_TOKEN = 16 };

/* The terminals of a token symbol that has few and no conjunction; for any other, none. */
typedef struct {
    const uint32_t *terminals;
    uint32_t count;
} SmallToken;

typedef struct {
    Draft draft;
    Unfolder unfolder;
    Form *form;
    Arena scratch;            /* for one box */
    uint32_t *boxes;          /* of draft symbol s at 2s; behind a wrapper, at 2s + 1 */
    Indices unwritten;        /* places in `boxes` */
    SmallToken *small_tokens; /* by draft symbol; NULL if terminals are never merged */
    Indices terminals;        /* of the next symbol that merges some */
} Writer;

/* The box, whose rules will be written in their turn. */
Status writer_box(Writer *writer, uint32_t symbol, bool inner, uint32_t *box);

/* Adds parent -> left right, where either child may be NONE. */
Status writer_rule(Writer *writer, uint32_t parent, uint32_t left, uint32_t right, Action action);

/* ---- Symbols that match one token: anchor_tokens.c ------------------------------------------ */

Status find_small_tokens(Writer *writer);

static inline bool is_small_token(const Writer *writer, uint32_t symbol) {
    return writer->small_tokens && symbol != NONE && writer->small_tokens[symbol].count > 0;
}

/* A new symbol that matches what any of some tokens does. Only small ones may be several. */
Status write_token(Writer *writer, const uint32_t *tokens, size_t count, uint32_t *symbol);

/* The rules of a conjunction, or of a token behind a wrapper: each child is simply called. */
Status write_calls(Writer *writer, uint32_t symbol, bool inner, uint32_t box);

/* ---- Any other box: anchor_rules.c ---------------------------------------------------------- */

Status write_machine(Writer *writer, Machine machine, uint32_t box);

#endif
