/* A form's rules, arranged for reading a chart from the top down. */
#ifndef VALIANT_QUERY_FOREST_RULE_INDEX_H
#define VALIANT_QUERY_FOREST_RULE_INDEX_H

#include "grammar/binary/form.h"
#include "ring/symbols.h"

/* One move in building a tree: a kind, and above its bits a production. See form.h. */
typedef uint32_t Event;

typedef enum {
    EVENT_NONE,
    EVENT_LEAF,
    EVENT_REWIND, /* back to the start of the top value, for the next conjunct */
    EVENT_NODE,   /* reduce a name or a literal */
    EVENT_SPLICE, /* reduce any other helper */
    EVENT_BARRIER,
    EVENT_DEFER,
    EVENT_UNWIND
} EventKind;

enum { EVENT_KIND_BITS = 3 };

static inline EventKind event_kind(Event event) {
    return (EventKind)(event & ((1U << EVENT_KIND_BITS) - 1));
}

static inline uint32_t event_production(Event event) { return event >> EVENT_KIND_BITS; }

static inline bool event_has_production(Event event) {
    EventKind kind = event_kind(event);
    return kind == EVENT_NODE || kind == EVENT_SPLICE || kind == EVENT_DEFER;
}

/* The event that reduces a production. */
Event reduction_event(const Bnf *bnf, uint32_t production);

typedef enum {
    INFER_EMPTY,
    INFER_UNIT,
    INFER_PAIR,
    INFER_BOTH /* two children over the one span */
} InferenceKind;

/* A rule of the form. A conjunction loses its negations, which held if its parent is in the chart,
 * and is split in twos by symbols that the chart does not know. */
typedef struct {
    uint32_t left, right; /* or NONE */
    Event event;
    uint8_t kind; /* an InferenceKind */
    bool left_nullable, right_nullable;
    double log_weight;
} Inference;

typedef struct {
    uint32_t first, end; /* its rules */
    uint32_t witness;    /* the form's symbol that is in a cell when this one is; usually itself */
    uint32_t place;      /* among the members of its component */
    bool terminal;
    bool cyclic; /* whether its component is */
} RuleRange;

enum { MANY_RULES = 256 };

typedef struct {
    Arena arena;
    const Form *form;
    size_t symbol_count, rule_count;
    RuleRange *symbols;
    Inference *rules;
    Symbols *nullable;     /* the cell of an empty span */
    Components components; /* of "has a child that can cover its whole span" */
    /* For symbols with over MANY_RULES rules, such as a vocabulary: from a symbol to the rules that
     * apply only where it is in the parent's cell, or in one that ends with that. */
    Digraph needing;
    bool has_cycles, has_empty_rules;
} RuleIndex;

/* The caller frees `book->arena` whatever the status. */
Status rule_index_build(Context *context, const Form *form, RuleIndex *rule_index);

/* The symbols of the component that `symbol` is in, by place. */
static inline const uint32_t *rule_index_component(const RuleIndex *rule_index, uint32_t symbol,
                                                   uint32_t *count) {
    const uint32_t *first =
        &rule_index->components.members.first[rule_index->components.of[symbol]];
    *count = first[1] - first[0];
    return rule_index->components.members.to + first[0];
}

#endif
