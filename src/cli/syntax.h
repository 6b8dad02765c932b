/* The commands and options that there are: the one table behind parsing and --help. */
#ifndef VALIANT_CLI_SYNTAX_H
#define VALIANT_CLI_SYNTAX_H

#include <stdbool.h>
#include <stddef.h>

typedef enum {
    COMMAND_CHECK,
    COMMAND_PARSE,
    COMMAND_COUNT,
    COMMAND_SCORE,
    COMMAND_CHART,
    COMMAND_COVER,
    COMMAND_FIND,
    COMMAND_CNF,
    COMMAND_LINT,
    COMMAND_GENERATE,
    COMMAND_COMPARE,
    COMMAND_PATHS,
    COMMANDS
} Command;

/* What follows GRAMMAR. */
typedef enum { TAKES_INPUTS, TAKES_NOTHING, TAKES_GRAPH, TAKES_GRAMMARS } Operands;

typedef struct {
    const char *name;
    Operands operands;
    const char *summary, *details, *examples;
} CommandSyntax;

extern const CommandSyntax command_syntax[COMMANDS];

typedef enum {
    OPTION_FORMAT,
    OPTION_NUMBER,
    OPTION_ALL,
    OPTION_SELECT,
    OPTION_STEPS,
    OPTION_RULES,
    OPTION_LENGTH,
    OPTION_SEED,
    OPTION_MAX_LENGTH,
    OPTION_REJECTED,
    OPTION_BLANK,
    OPTION_COVER,
    OPTION_MIN,
    OPTION_START,
    OPTION_LINES,
    OPTION_QUIET,
    OPTION_EXPECT,
    OPTION_MAX_ERRORS,
    OPTION_JSON,
    OPTION_NOTATION,
    OPTION_TOKENS,
    OPTION_EPSILON,
    OPTION_SKIP,
    OPTION_WITH,
    OPTION_RULE,
    OPTION_NO_PRECEDENCE,
    OPTION_EXACT,
    OPTION_VERIFY,
    OPTION_STATS,
    OPTION_THREADS,
    OPTION_KERNEL,
    OPTION_MAX_MEMORY,
    OPTION_TIMEOUT,
    OPTION_COLOR,
    OPTION_HELP,
    OPTION_VERSION,
    OPTIONS
} Option;

/* An option has a row for each of its meanings. */
typedef struct {
    Option option;
    unsigned commands; /* a bit for each Command that it applies to */
    const char *brief; /* "-s", or NULL */
    const char *name;  /* "--start"; the same as `brief` if there is no long form */
    const char *value; /* a placeholder, or choices parted by '|'; NULL for a flag */
    const char *meaning;
} OptionSyntax;

extern const OptionSyntax option_syntax[];
extern const size_t option_syntax_count;

/* Fills in the choices that the library lists. Call it before the table is read. */
void syntax_prepare(void);

bool option_applies(const OptionSyntax *option, Command command);

/* Each gives the name that `typed` may be a slip for, or NULL. */
const char *nearest_command(const char *typed);
const char *nearest_option(const char *typed);

#endif
