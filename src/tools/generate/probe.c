#include "tools/generate/probe.h"

Status probe_parse(Probe *probe, const Buffer *sentence, valiant_result **result) {
    valiant_parser_options options = {.size = sizeof options, .threads = 1, .exact = true};
    TRY(sentence->status);
    if (!probe->parser) TRY(valiant_parser_create(probe->grammar, &options, &probe->parser));
    TRY(step_budget_spend(probe->budget, 32 + (uint64_t)sentence->size * sentence->size / 16));
    return valiant_parse(probe->parser, buffer_string(sentence), sentence->size, result);
}
