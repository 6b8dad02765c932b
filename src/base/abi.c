/* The rules at the top of valiant.h for how its structs may grow, as far as a compiler can check
 * them. tests/release checks the rest, against a copy of each released header. */
#include "valiant.h"

#define END_OF(Type, field) (offsetof(Type, field) + sizeof((Type *)0)->field)

/* The padding starts right after the last released field, and leaves no gap before the next. */
#define KEEPS_RELEASED_SIZE(Type, last)                                                            \
    _Static_assert(offsetof(Type, padding) == END_OF(Type, last) &&                                \
                       END_OF(Type, padding) % _Alignof(size_t) == 0,                              \
                   "a new field of " #Type " goes after `padding`")

KEEPS_RELEASED_SIZE(valiant_grammar_options, for_lint);
KEEPS_RELEASED_SIZE(valiant_parser_options, keep_chart);
KEEPS_RELEASED_SIZE(valiant_cnf_options, steps);

#define NEVER_GROWS(Type, bytes)                                                                   \
    _Static_assert(sizeof(Type) == (bytes), #Type " is passed by value or in arrays")

NEVER_GROWS(valiant_text, sizeof(char *) + sizeof(size_t));
NEVER_GROWS(valiant_reporter, sizeof(void (*)(void)) + sizeof(void *));
NEVER_GROWS(valiant_writer, sizeof(void (*)(void)) + sizeof(void *));
NEVER_GROWS(valiant_expected, 2 * sizeof(valiant_text));
NEVER_GROWS(valiant_token, sizeof(valiant_text) + 2 * sizeof(size_t));
NEVER_GROWS(valiant_input_token, sizeof(char *) + 2 * sizeof(size_t));
