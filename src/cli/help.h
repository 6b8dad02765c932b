#ifndef VALIANT_CLI_HELP_H
#define VALIANT_CLI_HELP_H

#include "cli/output.h"
#include "cli/syntax.h"

void help_overview(Output *output);
void help_command(Output *output, Command command);

#endif
