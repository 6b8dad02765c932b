/* The command line, taken apart into a command, options and operands. */
#ifndef VALIANT_CLI_ARGUMENTS_H
#define VALIANT_CLI_ARGUMENTS_H

#include "cli/messages.h"
#include "cli/syntax.h"

enum { MOST_VALUES = 1024 };

typedef struct {
    Command command;
    bool command_named;
    const char *values[OPTIONS]; /* as last typed: "" for a flag, and NULL if not given */
    /* Every value that was typed, grouped by option and otherwise in order. */
    const char *all_values[MOST_VALUES];
    size_t ends[OPTIONS]; /* of each option's group */
    char **operands;
    size_t operand_count;
} Arguments;

typedef struct {
    const char *const *items;
    size_t count;
} Values;

/* All the values of an option that may be repeated. They last as long as `arguments`. */
Values arguments_values(const Arguments *arguments, Option option);

/* Gathers the operands at the start of `words`, which ends in NULL. False if it told an error. */
bool arguments_split(Arguments *arguments, char **words, Messages *messages);

#endif
