/* The report of --stats. */
#ifndef VALIANT_CLI_STATS_H
#define VALIANT_CLI_STATS_H

#include "cli/session.h"

typedef struct {
    char text[32];
} SizeText;

/* Such as "1.5 GiB". */
SizeText size_text(size_t bytes);

void stats_report(Session *session);

#endif
