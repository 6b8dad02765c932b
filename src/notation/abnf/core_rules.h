/* The rules that every ABNF grammar may use: RFC 5234, appendix B.1. */
#ifndef VALIANT_NOTATION_ABNF_CORE_RULES_H
#define VALIANT_NOTATION_ABNF_CORE_RULES_H

#include "notation/scan.h"

typedef struct {
    const char *name, *elements;
} CoreRule;

/* A rule uses only those after it. */
enum { CORE_RULES = 16 };
extern const CoreRule core_rules[CORE_RULES];

/* In any case. */
bool is_core(Span name);
/* Whether the rest of the line is the core rule of that name, word for word. */
bool restates_core(Span name, const char *elements);

#endif
