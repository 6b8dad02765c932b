/* A tree as its leftmost derivation. */
#ifndef VALIANT_CLI_FORMATS_DERIVATION_H
#define VALIANT_CLI_FORMATS_DERIVATION_H

#include "cli/output.h"

/* A sentential form a line, each after the first behind `=> `. */
valiant_status derivation_write(Output *out, const valiant_tree *tree, valiant_context *context);

#endif
