#include "cli/commands.h"

valiant_status command_lint(Session *session) {
    (void)session;
    return VALIANT_UNSUPPORTED;
}
