/* A parser: an engine, and a result for each of its workers. */
#ifndef VALIANT_QUERY_PARSER_H
#define VALIANT_QUERY_PARSER_H

#include "query/result.h"

typedef struct valiant_parser {
    const Grammar *grammar;
    Engine *engine;
    Goal goal;
    unsigned workers;
    Result *results;
    valiant_stats stats;
} Parser;

/* As valiant_parser_create, for tests that choose the engine's ways. */
Status parser_create_tuned(const Grammar *grammar, const valiant_parser_options *options,
                           Tuning tuning, Parser **parser);

/* Ends the parser's last use, and gives an empty result that may use all of its threads. */
Result *parser_begin(Parser *parser);

#endif
