#include "tools/generate/probe.h"

Status trial_parse(Trial *trial, const Buffer *sentence, valiant_result **result) {
    valiant_parser_options options = {.size = sizeof options, .threads = 1, .exact = true};
    TRY(sentence->status);
    if (!trial->parser) TRY(valiant_parser_create(trial->grammar, &options, &trial->parser));
    TRY(effort_spend(trial->effort, 32 + (uint64_t)sentence->size * sentence->size / 16));
    return valiant_parse(trial->parser, buffer_string(sentence), sentence->size, result);
}
