/* Unfolds a called symbol into a machine, whose moves read tokens and call other symbols. */
#ifndef VALIANT_GRAMMAR_BINARY_ANCHOR_UNFOLD_H
#define VALIANT_GRAMMAR_BINARY_ANCHOR_UNFOLD_H

#include "base/intern.h"
#include "grammar/binary/anchor_draft.h"

/* What a move does: it reads a symbol of the draft, unless that is NONE, and then has a mark. */
typedef struct {
    uint32_t symbol, mark, production;
} Action;

/* A label below the number of symbols just reads that symbol. The others number `actions`. */
typedef struct {
    const Draft *draft;
    bool marked; /* whether marks are kept */
    Interner actions;
    MachineBuilder builder;
} Unfolder;

/* Leaves the machine in the builder. With marks, each of its paths is one derivation. */
Status unfold_symbol(Unfolder *unfolder, uint32_t symbol);

/* Of any label but ACCEPT. */
Action action_of(const Unfolder *unfolder, uint32_t label);

#endif
