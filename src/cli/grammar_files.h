/* Reading a grammar's file, and the further files that the library asks for. */
#ifndef VALIANT_CLI_GRAMMAR_FILES_H
#define VALIANT_CLI_GRAMMAR_FILES_H

#include "cli/session.h"

/* Loads the grammar at `path` as the options say, and tells `messages` about all of its files. A
 * first file that cannot be read gives VALIANT_BAD_ARGUMENT. */
valiant_status grammar_files_load(Session *session, const char *path, Messages *messages,
                                  valiant_grammar **grammar);

#endif
