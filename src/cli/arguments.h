/* The command line, taken apart into a command, options and operands. */
#ifndef VALIANT_CLI_ARGUMENTS_H
#define VALIANT_CLI_ARGUMENTS_H

#include "cli/messages.h"
#include "cli/syntax.h"

typedef struct {
    Command command;
    bool command_named;
    const char *values[OPTIONS]; /* as last typed: "" for a flag, and NULL if not given */
    char **operands;
    size_t operand_count;
} Arguments;

/* Gathers the operands at the start of `words`, which ends in NULL. False if it told an error. */
bool arguments_split(Arguments *arguments, char **words, Messages *messages);

#endif
