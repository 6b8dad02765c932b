/* The reports of `cover`. */
#ifndef VALIANT_CLI_FORMATS_COVERAGE_H
#define VALIANT_CLI_FORMATS_COVERAGE_H

#include "cli/output.h"

typedef struct {
    valiant_coverage *coverage;
    const char *grammar; /* the name of its first file */
    size_t used, total;
} CoverageReport;

CoverageReport coverage_report(valiant_coverage *coverage, const char *grammar);

void coverage_write_text(Output *out, const CoverageReport *report);
void coverage_write_json(Output *out, const CoverageReport *report);
/* A tracefile of LCOV, in which each alternative is a branch of the line that it starts on. */
void coverage_write_lcov(Output *out, const CoverageReport *report);

#endif
