/* The library's messages are written for the command, and name its options: "use --start". For any
 * other caller, each option is put as that caller would set it: "use options.start".
 *
 * Only the library's own words go through here, and never a user's text. */
#ifndef VALIANT_BASE_TEXT_OPTION_NAMES_H
#define VALIANT_BASE_TEXT_OPTION_NAMES_H

#include "base/text/buffer.h"

void buffer_add_advice(Buffer *buffer, const char *advice);
/* Only the format is reworded, and not its arguments. */
void buffer_format_advice(Buffer *buffer, const char *format, va_list arguments) PRINTF_LIKE(2, 0);

/* One option, such as "--rule". In static storage, if `option` is. */
const char *option_name(const Context *context, const char *option);

#endif
