/* valiant_paths: the pairs of a graph's nodes that a sentence joins. */
#include "query/parser.h"
#include "query/search/graph.h"

typedef struct {
    const Interned *names;
    bool (*visit)(void *user, const char *from, const char *to);
    void *user;
} PairNamer;

static Status name_pair(void *user, uint32_t from, uint32_t to) {
    const PairNamer *namer = user;
    const char *from_name = namer->names[from].text;
    const char *to_name = namer->names[to].text;
    if (!*from_name || !*to_name) return VALIANT_OK; /* inside a label */
    return namer->visit(namer->user, from_name, to_name) ? VALIANT_OK : VALIANT_CANCELLED;
}

valiant_status valiant_paths(valiant_parser *parser, const char *graph, size_t size,
                             valiant_reporter reporter,
                             bool (*visit)(void *user, const char *from, const char *to),
                             void *user) {
    parser_begin(parser);
    if (parser->grammar->bnf.boolean) return VALIANT_UNSUPPORTED;
    Graph read;
    Status status = graph_read(parser->grammar, (valiant_text){graph, size}, reporter, &read);
    PairNamer namer = {read.nodes.keys.items, visit, user};
    if (status == VALIANT_OK && read.nodes.keys.count > 0)
        status = engine_paths(parser->engine, read.edges.items, read.edges.count,
                              (uint32_t)read.nodes.keys.count, name_pair, &namer);
    graph_free(&read);
    return status;
}
