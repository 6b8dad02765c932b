#include "query/search/graph.h"

#include "base/text/encoding.h"
#include "grammar/file_syntax.h"
#include "lexer/tokens.h"

#include <string.h>

enum { FROM, LABEL, TO, FIELDS };

typedef struct {
    const Grammar *grammar;
    Graph *graph;
    Reporter reporter;
    Tokens label;       /* the last that was read */
    size_t first_label; /* its offset, or NOWHERE */
    bool label_last;    /* some line ends in a terminal */
    bool told_case;     /* of a label that is a terminal but for its case */
    const Decoded *decoded;
    size_t guess; /* the first that is not yet passed */
    size_t steps;
} GraphReader;

/* The first few fields of a line, one too many at most. */
typedef struct {
    valiant_text items[FIELDS + 1];
    size_t count;
} Fields;

#define graph_error(reader, where, ...)                                                            \
    status_or(report(&(reader)->reporter, VALIANT_ERROR,                                           \
                     (size_t)((where) - (reader)->reporter.text), __VA_ARGS__),                    \
              VALIANT_BAD_GRAPH)

/* Takes the next field off `rest`: up to a tab if `by_tabs`, else up to any blank. */
static valiant_text take_field(valiant_text *rest, bool by_tabs) {
    size_t start = 0;
    size_t end = 0;
    for (size_t at = 0; at < rest->size;) {
        uint32_t code = 0;
        size_t next = at + char_at(rest->text + at, rest->size - at, &code);
        if (!is_blank_char(code)) {
            if (end == 0) start = at;
            end = next;
        } else if (end > 0 && (!by_tabs || code == '\t')) {
            break;
        }
        at = next;
    }
    valiant_text field = {rest->text + start, end - start};
    *rest = (valiant_text){rest->text + end, rest->size - end};
    return field;
}

static Fields split_fields(valiant_text line, bool by_tabs) {
    Fields fields = {.count = 0};
    for (; fields.count <= FIELDS; fields.count++) {
        fields.items[fields.count] = take_field(&line, by_tabs);
        if (fields.items[fields.count].size == 0) break;
    }
    return fields;
}

/* Cuts a label into tokens, and tells whether it has some and the grammar knows them all. */
static Status read_label(GraphReader *reader, valiant_text label, bool *known) {
    TRY(tokens_read_label(&reader->label, label));
    *known = reader->label.count > 0;
    for (uint32_t i = 0; i < reader->label.count; i++)
        *known &= reader->label.kinds[i] != UNKNOWN_TOKEN;
    return VALIANT_OK;
}

static Status add_inner_node(Graph *graph, uint32_t *node) {
    char name[1 + sizeof graph->nodes.keys.count] = {0};
    memcpy(name + 1, &graph->nodes.keys.count, sizeof name - 1);
    return intern(&graph->nodes, name, sizeof name, node);
}

static Status add_edges(GraphReader *reader, uint32_t from, uint32_t to) {
    Context *context = reader->grammar->context;
    for (uint32_t i = 0; i < reader->label.count; i++) {
        Edge edge = {from, reader->label.kinds[i], to};
        if (i + 1 < reader->label.count) TRY(add_inner_node(reader->graph, &edge.to));
        VECTOR_PUSH(context, &reader->graph->edges, edge);
        TRY(context_tick(context, "reading the graph", &reader->steps));
        from = edge.to;
    }
    return VALIANT_OK;
}

/* Whether the label is a terminal once it is all in one case, or has one capital at its start. */
static Status try_other_cases(GraphReader *reader, valiant_text label, bool *known) {
    char other[64];
    if (label.size > sizeof other) return VALIANT_OK;
    const size_t capitals[] = {0, 1, label.size};
    for (size_t i = 0; i < COUNT_OF(capitals) && !*known; i++) {
        for (size_t at = 0; at < label.size; at++) {
            int lower = to_lower(label.text[at]);
            other[at] = (char)(at < capitals[i] && is_letter(lower) ? lower - ('a' - 'A') : lower);
        }
        TRY(read_label(reader, (valiant_text){other, label.size}, known));
    }
    return VALIANT_OK;
}

/* Labels that the grammar lacks are common, so only the first likely slip is told. */
static Status warn_of_case(GraphReader *reader, valiant_text label) {
    if (reader->told_case) return VALIANT_OK;
    TRY(try_other_cases(reader, label, &reader->told_case));
    if (!reader->told_case) return VALIANT_OK;
    return report(&reader->reporter, VALIANT_WARNING, (size_t)(label.text - reader->reporter.text),
                  "the label '%.*s' differs from a terminal only in case, so no path takes it",
                  (int)label.size, label.text);
}

static Status read_edge(GraphReader *reader, const valiant_text fields[FIELDS]) {
    uint32_t from = 0;
    uint32_t to = 0;
    TRY(intern(&reader->graph->nodes, fields[FROM].text, fields[FROM].size, &from));
    TRY(intern(&reader->graph->nodes, fields[TO].text, fields[TO].size, &to));
    bool known = false;
    TRY(read_label(reader, fields[LABEL], &known));
    if (known) return add_edges(reader, from, to);

    if (reader->first_label == NOWHERE)
        reader->first_label = (size_t)(fields[LABEL].text - reader->reporter.text);
    TRY(read_label(reader, fields[TO], &known));
    reader->label_last |= known;
    return warn_of_case(reader, fields[LABEL]);
}

static Status refuse_line(GraphReader *reader, valiant_text line, const Fields *fields) {
    if (fields->count > FIELDS)
        return graph_error(reader, fields->items[FIELDS].text,
                           "too many fields for an edge, FROM LABEL TO; if a name holds spaces, "
                           "put tabs between the fields");
    valiant_text last = fields->items[fields->count - 1];
    bool listed = memchr(line.text, ',', line.size) || memchr(line.text, ';', line.size);
    return graph_error(reader, last.text + last.size, "too few fields for an edge, FROM LABEL TO%s",
                       listed ? "; put spaces or tabs between them, not commas or semicolons" : "");
}

/* Warns once of a character that was guessed outside a comment. */
static Status check_guesses(GraphReader *reader, valiant_text line) {
    const Indices *guesses = &reader->decoded->guesses;
    size_t start = (size_t)(line.text - reader->reporter.text);
    while (reader->guess < guesses->count && guesses->items[reader->guess] < start) reader->guess++;
    size_t guess = reader->guess;
    if (guess == guesses->count || guesses->items[guess] >= start + line.size) return VALIANT_OK;
    reader->guess = guesses->count;
    return report_guess(&reader->reporter, reader->decoded, guess);
}

/* `#` starts a comment, unless it starts the first name of an edge, as in `#1 knows #2`. */
static Status read_line(GraphReader *reader, valiant_text line) {
    const char *nul = memchr(line.text, 0, line.size);
    if (nul) return graph_error(reader, nul, "a graph is text, and cannot hold a NUL");
    Fields fields = split_fields(line, false);
    if (fields.count == 0) return VALIANT_OK;
    valiant_text first = fields.items[FROM];
    if (first.text[0] == '#' && (fields.count != FIELDS || first.size == 1)) return VALIANT_OK;
    TRY(check_guesses(reader, line));
    if (fields.count == FIELDS) return read_edge(reader, fields.items);
    Fields tabbed = split_fields(line, true);
    return tabbed.count == FIELDS ? read_edge(reader, tabbed.items)
                                  : refuse_line(reader, line, &fields);
}

static Status read_lines(GraphReader *reader) {
    const char *text = reader->reporter.text;
    size_t size = reader->reporter.size;
    for (size_t start = 0, end = 0; start < size; start = ++end) {
        while (end < size && text[end] != '\n' && text[end] != '\r') end++;
        TRY(read_line(reader, (valiant_text){text + start, end - start}));
        TRY(context_tick(reader->grammar->context, "reading the graph", &reader->steps));
    }
    if (reader->graph->edges.count > 0) return VALIANT_OK;
    if (reader->first_label == NOWHERE)
        return report(&reader->reporter, VALIANT_WARNING, NOWHERE, "the graph has no edges");
    return report(&reader->reporter, VALIANT_WARNING, reader->first_label,
                  "no label in the graph is a terminal of the grammar%s",
                  reader->label_last ? "; an edge is FROM LABEL TO, with its label in the middle"
                                     : "");
}

Status graph_read(const Grammar *grammar, valiant_text file, valiant_reporter reporter,
                  Graph *graph) {
    *graph = (Graph){.nodes = interner_make(grammar->context)};
    if (file.size > VALIANT_MAX_INPUT)
        return past_limit(grammar->context, "a graph may have 1 GiB");
    Decoded decoded;
    Status status = decode_text(grammar->context, file.text, file.size, &decoded);
    GraphReader reader = {.grammar = grammar,
                          .graph = graph,
                          .reporter = {.context = grammar->context,
                                       .reporter = reporter,
                                       .text = decoded.text,
                                       .size = decoded.size},
                          .label = {.alphabet = &grammar->alphabet},
                          .first_label = NOWHERE,
                          .decoded = &decoded};
    if (status == VALIANT_OK) status = read_lines(&reader);
    tokens_free(&reader.label);
    decoded_free(grammar->context, &decoded);
    return status;
}

void graph_free(Graph *graph) {
    VECTOR_FREE(graph->nodes.arena.context, &graph->edges);
    interner_free(&graph->nodes);
}
