#include "cli/commands.h"

valiant_status command_generate(Session *session) {
    (void)session;
    return VALIANT_UNSUPPORTED;
}
