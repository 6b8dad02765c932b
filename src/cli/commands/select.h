/* `parse --select`: the nodes of some names, printed as `find` prints its matches. */
#ifndef VALIANT_CLI_COMMANDS_SELECT_H
#define VALIANT_CLI_COMMANDS_SELECT_H

#include "cli/answer.h"

/* False if it told an error: some name is not one of the grammar's. */
bool select_check_names(const Session *session, Messages *messages);
valiant_status select_write(Answer *answer, const valiant_tree *tree);

#endif
