/* The commands, a file each. Each runs with the grammar loaded, and prints to `console.out`. A
 * failure that it returns is settled as trouble with the grammar. */
#ifndef VALIANT_CLI_COMMANDS_COMMANDS_H
#define VALIANT_CLI_COMMANDS_COMMANDS_H

#include "cli/session.h"

valiant_status command_check(Session *session);
valiant_status command_parse(Session *session);
valiant_status command_count(Session *session);
valiant_status command_score(Session *session);
valiant_status command_chart(Session *session);
valiant_status command_cover(Session *session);
valiant_status command_find(Session *session);
valiant_status command_cnf(Session *session);
valiant_status command_lint(Session *session);
valiant_status command_generate(Session *session);
valiant_status command_compare(Session *session);
valiant_status command_paths(Session *session);

#endif
