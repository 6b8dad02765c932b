/* A tree of any depth, in each format. Writing stops early once the Output has failed. */
#ifndef VALIANT_CLI_FORMATS_TREES_H
#define VALIANT_CLI_FORMATS_TREES_H

#include "cli/output.h"

/* These two write no line end. */
void tree_write_sexp(Output *out, const valiant_tree *tree);
void tree_write_json(Output *out, const valiant_tree *tree);

void tree_write_dot(Output *out, const valiant_tree *tree);
valiant_status tree_draw(Output *out, const valiant_tree *tree, valiant_context *context);

#endif
