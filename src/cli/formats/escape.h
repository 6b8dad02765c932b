/* The user's text, made safe for where it goes. Any bytes will do. */
#ifndef VALIANT_CLI_FORMATS_ESCAPE_H
#define VALIANT_CLI_FORMATS_ESCAPE_H

#include "cli/output.h"

/* A JSON string, with its quotes. A byte that is not UTF-8 stands for the character of its value.
 */
void output_json(Output *output, valiant_text text);
/* The same, without the quotes. */
void output_json_part(Output *output, valiant_text text);
/* Whether the text is one atom of an S-expression as it stands. */
bool is_atom(valiant_text text);
/* The text itself, or a JSON string if it would not be one atom of an S-expression. */
void output_atom(Output *output, valiant_text text);
/* For a terminal: control characters, and bytes that are not UTF-8, as \n or \x1B. */
void output_escaped(Output *output, valiant_text text);
/* A Graphviz string, with its quotes, that displays as output_escaped writes. */
void output_dot(Output *output, valiant_text text);
/* Escaped if it is bound for a terminal, and untouched for a program to read. */
void output_verbatim(Output *output, valiant_text text);
/* The same, but each of `separators` is always escaped. Gives whether there was one. */
bool output_without(Output *output, valiant_text text, const char *separators);

#endif
