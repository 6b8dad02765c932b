#include "cli/formats/coverage.h"

#include "cli/formats/escape.h"

static const valiant_alternative *alternative_at(const CoverageReport *report, size_t number) {
    return valiant_coverage_alternative(report->coverage, number);
}

static const char *file_of(const CoverageReport *report, const valiant_alternative *alternative) {
    return alternative->file ? alternative->file : report->grammar;
}

CoverageReport coverage_report(valiant_coverage *coverage, const char *grammar) {
    CoverageReport report = {.coverage = coverage, .grammar = grammar};
    for (const valiant_alternative *next; (next = alternative_at(&report, report.total));) {
        report.used += next->uses > 0;
        report.total++;
    }
    return report;
}

void coverage_write_text(Output *out, const CoverageReport *report) {
    for (size_t a = 0; a < report->total; a++) {
        const valiant_alternative *alternative = alternative_at(report, a);
        if (alternative->uses > 0) continue;
        output_style(out, STYLE_BOLD);
        output_escaped(out, text_of(file_of(report, alternative)));
        output_format(out, ":%zu:%zu: ", alternative->line, alternative->column);
        output_styled(out, STYLE_MAGENTA, "unused: ");
        output_string(out, alternative->rule);
        output_char(out, '\n');
    }
    output_format(out, "%zu of %zu alternatives used\n", report->used, report->total);
}

void coverage_write_json(Output *out, const CoverageReport *report) {
    output_string(out, "{\"source\":");
    output_json(out, text_of(report->grammar));
    output_format(out, ",\"used\":%zu,\"total\":%zu,\"alternatives\":[", report->used,
                  report->total);
    for (size_t a = 0; a < report->total; a++) {
        const valiant_alternative *alternative = alternative_at(report, a);
        output_string(out, a > 0 ? ",{\"file\":" : "{\"file\":");
        output_json(out, text_of(file_of(report, alternative)));
        output_format(out, ",\"line\":%zu,\"column\":%zu,\"symbol\":", alternative->line,
                      alternative->column);
        output_json(out, text_of(alternative->symbol));
        output_string(out, ",\"rule\":");
        output_json(out, text_of(alternative->rule));
        output_field(out, ",\"uses\":", alternative->uses);
        output_char(out, '}');
    }
    output_string(out, "]}\n");
}

/* ---- LCOV ----------------------------------------------------------------------------------- */

/* The alternatives from `first` up to `end`, and their uses in all. */
typedef struct {
    size_t first, end;
    uint64_t uses;
} Stretch;

/* Those from `first` on that are in its file and, with `one_line`, on its line. */
static Stretch stretch_from(const CoverageReport *report, size_t first, bool one_line) {
    const valiant_alternative *head = alternative_at(report, first);
    Stretch stretch = {first, first, 0};
    for (const valiant_alternative *next; (next = alternative_at(report, stretch.end));) {
        if (next->file != head->file || (one_line && next->line != head->line)) break;
        stretch.uses += next->uses;
        stretch.end++;
    }
    return stretch;
}

/* On a line that was never reached, LCOV wants `-` for a branch's count. */
static void write_branches(Output *out, const CoverageReport *report, Stretch file) {
    size_t taken = 0;
    for (size_t a = file.first; a < file.end;) {
        for (Stretch line = stretch_from(report, a, true); a < line.end; a++) {
            const valiant_alternative *alternative = alternative_at(report, a);
            output_format(out, "BRDA:%zu,0,%zu,", alternative->line, a - line.first);
            if (line.uses > 0) output_number(out, alternative->uses);
            output_string(out, line.uses > 0 ? "\n" : "-\n");
            taken += alternative->uses > 0;
        }
    }
    output_format(out, "BRF:%zu\nBRH:%zu\n", file.end - file.first, taken);
}

static void write_lines(Output *out, const CoverageReport *report, Stretch file) {
    size_t found = 0;
    size_t hit = 0;
    for (size_t a = file.first; a < file.end; found++) {
        Stretch line = stretch_from(report, a, true);
        output_field(out, "DA:", alternative_at(report, a)->line);
        output_field(out, ",", line.uses);
        output_char(out, '\n');
        hit += line.uses > 0;
        a = line.end;
    }
    output_format(out, "LF:%zu\nLH:%zu\n", found, hit);
}

void coverage_write_lcov(Output *out, const CoverageReport *report) {
    for (size_t a = 0; a < report->total;) {
        const char *name = file_of(report, alternative_at(report, a));
        Stretch file = stretch_from(report, a, false);
        a = file.end;
        /* Such rules are in no file, and genhtml stops at a source that it cannot open. */
        if (strcmp(name, "--rule") == 0) continue;

        output_string(out, "TN:\nSF:");
        output_escaped(out, text_of(name));
        output_char(out, '\n');
        write_branches(out, report, file);
        write_lines(out, report, file);
        output_string(out, "end_of_record\n");
    }
}
