/* The merged grammar, while it is built from its parts. */
#ifndef VALIANT_NOTATION_MERGE_COMBINE_H
#define VALIANT_NOTATION_MERGE_COMBINE_H

#include "notation/merge/parts.h"

typedef struct {
    Parts *parts;
    Reader *reader;
    Written *merged;
    VECTOR(PartName) targets; /* by merged name */
    Interner seen;            /* the tokens that have a rank, and those that have a token rule */
    uint32_t levels, modes;   /* the highest so far */
} Combiner;

static inline Part *part_of(const Combiner *combiner, uint32_t part) {
    return &combiner->parts->parts[part];
}

static inline uint32_t shifted(const Part *part, uint32_t offset) {
    return offset == NONE ? NONE : part->base + offset;
}

/* The merged name for a part's name, whose rules will be copied. It keeps the spelling under which
 * it is first wanted. */
Status combine_name(Combiner *combiner, PartName name, uint32_t *number);
/* Copies an expression of a part. *copy is NULL if `expr` is. */
Status combine_expr(Combiner *combiner, uint32_t part, const Expr *expr, Expr **copy);
/* Copies all that a part holds besides its rules. */
Status combine_declarations(Combiner *combiner, uint32_t part);

#endif
