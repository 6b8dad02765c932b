/* The rules of the plain form, and its terminals, in words. */
#ifndef VALIANT_QUERY_INSPECT_REASONS_H
#define VALIANT_QUERY_INSPECT_REASONS_H

#include "grammar/binary/form.h"

typedef struct {
    const Written *written;
    const Form *form;
    Arena arena;
    uint32_t
        *serials; /* by symbol of the Bnf: a group's number, or the last that a name gave out */
    valiant_reason **known; /* by rule, then by symbol; NULL until needed */
    size_t known_count;
    Buffer text;
} Reasons;

/* The caller frees `reasons` whatever the status. */
Status reasons_start(Reasons *reasons, Context *context, const Written *written, const Form *form);
void reasons_free(Reasons *reasons);

Status reason_for_rule(Reasons *reasons, uint32_t rule, const valiant_reason **reason);
Status reason_for_terminal(Reasons *reasons, uint32_t symbol, const valiant_reason **reason);

#endif
