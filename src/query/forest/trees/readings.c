#include "query/forest/trees/readings.h"

#include "grammar/print.h"

enum { MAX_SPAN_BYTES = 48, MAX_PART_BYTES = 24, MAX_RULE_BYTES = 120, MAX_PARTS = 6 };

static bool inside_character(const char *text, size_t at) {
    return ((unsigned char)text[at] & 0xC0) == 0x80;
}

/* Long text loses its middle. */
static void add_clipped(Buffer *buffer, valiant_text text, size_t most) {
    if (text.size <= most) {
        buffer_add_escaped(buffer, text.text, text.size);
        return;
    }
    size_t head = most / 2;
    size_t tail = text.size - most / 3;
    while (head > 0 && inside_character(text.text, head)) head--;
    while (tail < text.size && inside_character(text.text, tail)) tail++;
    buffer_add_escaped(buffer, text.text, head);
    buffer_add_string(buffer, "...");
    buffer_add_escaped(buffer, text.text + tail, text.size - tail);
}

void cite_rule(Buffer *buffer, const Grammar *grammar, uint32_t production) {
    const Written *written = &grammar->written;
    const Rule *rule = &written->rules.items[grammar->bnf.productions.items[production].rule];
    Buffer text = {.context = buffer->context};
    print_rule(&text, written, rule);
    add_clipped(buffer, (valiant_text){buffer_string(&text), text.size}, MAX_RULE_BYTES);
    buffer->status = status_or(buffer->status, text.status);
    buffer_free(&text);
    if (rule->offset == NONE || rule->implied) return;
    Place place = {0};
    SourceFile file = written_file_at(written, rule->offset);
    place_move(&place, file.text, file.size, rule->offset - file.base);
    buffer_format(buffer, " (%s line %lu)", file.name ? file.name : "grammar",
                  (unsigned long)place.line);
}

/* One tree's account of the node. */
typedef struct {
    const Tree *tree;
    uint32_t node;
    Indices parts; /* its children, with helpers opened up */
} Reading;

static bool is_name(const Tree *tree, uint32_t node) {
    uint32_t symbol = tree_symbol(tree, node);
    return symbol != NONE && tree->grammar->bnf.symbols.items[symbol].kind == SYMBOL_NAME;
}

static TreeNode node_of(const Reading *reading) { return tree_node(reading->tree, reading->node); }

static bool same_span(TreeNode x, TreeNode y) { return x.start == y.start && x.end == y.end; }

/* Backwards, postorder meets parents first, and the trees keep in step until they differ. */
static void find_difference(Reading readings[2]) {
    for (size_t r = 0; r < 2; r++) readings[r].node = valiant_tree_root(readings[r].tree);
    while (readings[0].node > 0 && readings[1].node > 0 &&
           node_of(&readings[0]).production == node_of(&readings[1]).production &&
           same_span(node_of(&readings[0]), node_of(&readings[1])))
        for (size_t r = 0; r < 2; r++) readings[r].node--;
    while (!is_name(readings[0].tree, readings[0].node) ||
           !same_span(node_of(&readings[0]), node_of(&readings[1])))
        for (size_t r = 0; r < 2; r++)
            readings[r].node = valiant_node_parent(readings[r].tree, readings[r].node);
}

/* The next node in preorder that is not under `node`, or NONE once that leaves `top`. */
static uint32_t node_after(const Tree *tree, uint32_t node, uint32_t top) {
    for (; node != top; node = valiant_node_parent(tree, node))
        if (valiant_node_sibling(tree, node) != NONE) return valiant_node_sibling(tree, node);
    return NONE;
}

static Status list_parts(Reading *reading) {
    const Tree *tree = reading->tree;
    for (uint32_t node = valiant_node_child(tree, reading->node); node != NONE;) {
        if (!is_name(tree, node) && valiant_node_child(tree, node) != NONE) {
            node = valiant_node_child(tree, node);
            continue;
        }
        if (is_name(tree, node) || tree_node(tree, node).start < tree_node(tree, node).end)
            VECTOR_PUSH(tree->context, &reading->parts, node);
        node = node_after(tree, node, reading->node);
    }
    return VALIANT_OK;
}

static size_t parts_in_common(const Reading readings[2]) {
    const Tree *first = readings[0].tree;
    const Tree *second = readings[1].tree;
    size_t p = 0;
    for (; p < readings[0].parts.count && p < readings[1].parts.count; p++) {
        uint32_t x = readings[0].parts.items[p];
        uint32_t y = readings[1].parts.items[p];
        if (tree_symbol(first, x) != tree_symbol(second, y) ||
            !same_span(tree_node(first, x), tree_node(second, y)))
            break;
    }
    return p;
}

static void add_quoted(Buffer *buffer, const Tree *tree, uint32_t node, size_t most) {
    buffer_add_string(buffer, "'");
    add_clipped(buffer, valiant_node_text(tree, node), most);
    buffer_add_string(buffer, "'");
}

/* `'text'`, `(Name 'text')` or `(Name)`; or dots, for a helper that the sketch has left out. */
static void add_part(Buffer *buffer, const Tree *tree, uint32_t node) {
    bool named = is_name(tree, node);
    if (!named && tree_symbol(tree, node) != NONE) {
        buffer_add_string(buffer, " ...");
        return;
    }
    if (named) buffer_format(buffer, " (%s", valiant_node_symbol(tree, node));
    if (valiant_node_text(tree, node).size > 0) {
        buffer_add_string(buffer, " ");
        add_quoted(buffer, tree, node, MAX_PART_BYTES);
    }
    if (named) buffer_add_string(buffer, ")");
}

static void add_parts(Buffer *buffer, const Reading *reading, size_t first) {
    if (reading->parts.count > 0) buffer_add_string(buffer, first > 0 ? ": ..." : ":");
    for (size_t p = first; p < reading->parts.count && p < first + MAX_PARTS; p++)
        add_part(buffer, reading->tree, reading->parts.items[p]);
    if (reading->parts.count > first + MAX_PARTS) buffer_add_string(buffer, " ...");
}

static size_t offset_of(const Tree *tree, uint32_t node) {
    if (tree->tokens->size == 0) return 0;
    return (size_t)(valiant_node_text(tree, node).text - tree->tokens->text);
}

/* Sends the buffer, and empties it. */
static Status send_note(Reporter *reporter, Buffer *text, size_t offset) {
    TRY(text->status);
    TRY(report(reporter, VALIANT_NOTE, offset, "%s", buffer_string(text)));
    text->size = 0;
    return VALIANT_OK;
}

static Status tell_span(Reporter *reporter, Buffer *text, const Reading *reading) {
    buffer_add_string(text, "ambiguous: ");
    if (node_of(reading).start == node_of(reading).end)
        buffer_add_string(text, "the empty text here");
    else
        add_quoted(text, reading->tree, reading->node, MAX_SPAN_BYTES);
    buffer_format(text, " has two readings as %s",
                  valiant_node_symbol(reading->tree, reading->node));
    return send_note(reporter, text, offset_of(reading->tree, reading->node));
}

static Status tell_rules(Reporter *reporter, Buffer *text, const Reading readings[2]) {
    const Grammar *grammar = readings[0].tree->grammar;
    size_t common = parts_in_common(readings);
    bool same_rule = node_of(&readings[0]).production == node_of(&readings[1]).production;
    if (same_rule && common == readings[0].parts.count && common == readings[1].parts.count) {
        buffer_add_string(text, "they differ only within the groups or repetitions of ");
        cite_rule(text, grammar, node_of(&readings[0]).production);
        return send_note(reporter, text, NOWHERE);
    }
    size_t first = common + 2 < MAX_PARTS ? 0 : common - 1;
    for (size_t r = 0; r < 2; r++) {
        buffer_add_string(text, r == 0 ? "one by " : "another by ");
        if (r == 1 && same_rule)
            buffer_add_string(text, "the same rule");
        else
            cite_rule(text, grammar, node_of(&readings[r]).production);
        add_parts(text, &readings[r], first);
        bool far_in = r == 0 && first > 0;
        TRY(send_note(reporter, text,
                      far_in ? offset_of(readings[r].tree, readings[r].parts.items[first])
                             : NOWHERE));
    }
    return VALIANT_OK;
}

static Status tell(Reporter *reporter, Buffer *text, Reading readings[2]) {
    find_difference(readings);
    for (size_t r = 0; r < 2; r++) TRY(list_parts(&readings[r]));
    TRY(tell_span(reporter, text, &readings[0]));
    return tell_rules(reporter, text, readings);
}

Status report_readings(const Tree sketches[2], Reporter reporter) {
    Context *context = sketches[0].context;
    Reading readings[2] = {{.tree = &sketches[0]}, {.tree = &sketches[1]}};
    Buffer text = {.context = context};
    Status status = tell(&reporter, &text, readings);
    buffer_free(&text);
    for (size_t r = 0; r < 2; r++) VECTOR_FREE(context, &readings[r].parts);
    return status;
}
