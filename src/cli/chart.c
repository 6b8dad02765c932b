#include "cli/commands.h"

valiant_status command_chart(Session *session) {
    (void)session;
    return VALIANT_UNSUPPORTED;
}
