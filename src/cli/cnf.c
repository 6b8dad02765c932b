#include "cli/commands.h"

valiant_status command_cnf(Session *session) {
    (void)session;
    return VALIANT_UNSUPPORTED;
}
