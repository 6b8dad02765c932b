#include "cli/stats.h"

#include <stdio.h>

#include "base/platform.h"

SizeText size_text(size_t bytes) {
    static const char *const units[] = {"bytes", "KiB", "MiB", "GiB", "TiB"};
    double amount = (double)bytes;
    size_t unit = 0;
    for (; amount >= 1024 && unit + 1 < sizeof units / sizeof *units; unit++) amount /= 1024;
    SizeText size;
    (void)snprintf(size.text, sizeof size.text, "%.4g %s", amount, units[unit]);
    return size;
}

static void write_count(Output *output, const char *name, uint64_t count) {
    output_format(output, "%-14s", name);
    output_number(output, count);
    output_char(output, '\n');
}

static void write_time(Output *output, const char *name, double seconds) {
    output_format(output, "%-14s%.6f s\n", name, seconds);
}

void stats_report(Session *session) {
    Output *output = &session->console.err;
    const valiant_stats *stats = session->parser ? valiant_parser_stats(session->parser) : NULL;
    if (stats) {
        write_count(output, "tokens", stats->tokens);
        write_count(output, "cells", stats->cells);
        write_count(output, "sparse tiles", stats->sparse_tiles);
        write_count(output, "dense tiles", stats->dense_tiles);
        output_format(output, "%-14s%s\n", "kernel", stats->kernel);
        write_count(output, "threads", stats->threads);
    }
    write_time(output, "load time", session->load_seconds);
    if (stats) {
        write_time(output, "token time", stats->token_seconds);
        write_time(output, "guide time", stats->guide_seconds);
        write_time(output, "closure time", stats->closure_seconds);
    }
    write_time(output, "total time", platform_seconds() - session->console.started);
    SizeText peak = size_text(valiant_context_peak_memory(session->context));
    output_format(output, "%-14s%s\n", "peak memory", peak.text);
}
