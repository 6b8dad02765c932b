/* Names for the symbols that the normal form adds: `S0`, `T_plus`, `Expr_1`. */
#ifndef VALIANT_TOOLS_CNF_NAMES_H
#define VALIANT_TOOLS_CNF_NAMES_H

#include "tools/cnf/cnf.h"

typedef struct {
    const Written *written;
    Interner taken;  /* the new names */
    Indices numbers; /* by symbol: its name in `taken`, or NONE */
    Indices serials; /* by symbol: the last number given to a name made after it */
    Buffer text;
} CnfNames;

CnfNames cnf_names_make(const Written *written);
void cnf_names_free(CnfNames *names);

/* Names the symbols of the current rules that have no name yet, in the order that they appear. */
Status cnf_names_update(CnfNames *names, const Cnf *cnf);
const char *cnf_name(const CnfNames *names, uint32_t symbol);
/* A name like `stem` that no symbol has. It lasts as long as `names`. */
Status cnf_fresh_name(CnfNames *names, const char *stem, const char **name);

#endif
