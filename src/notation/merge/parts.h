/* The parts of a grammar, while they are merged. See merge.h. */
#ifndef VALIANT_NOTATION_MERGE_PARTS_H
#define VALIANT_NOTATION_MERGE_PARTS_H

#include "notation/reader.h"

/* A name of one part. `part` is NONE if there is no such name. */
typedef struct {
    uint32_t part, name;
} PartName;

/* How well a part defines a name, from worst to best. */
typedef enum {
    STANDING_MENTIONED, /* it has no rule */
    STANDING_PARTIAL,   /* only prose, or only `=/` */
    STANDING_SUPPLIED,  /* by the notation, in terms of nothing that the file defines */
    STANDING_OWN
} Standing;

typedef struct {
    Standing standing;
    uint32_t first_rule; /* or NONE; Part.next_rule leads to the others */
    PartName target;     /* whose rules it stands for */
    PartName extension;  /* the next name whose `=/` rules join those of the target */
    uint32_t merged;     /* of a target: its number in the merged grammar, or NONE */
    bool is_token;       /* of a target: a token of a Bison file stands for it */
} NameLink;

typedef enum {
    PART_MAIN,
    PART_FILE,
    PART_RULE,
    PART_CORE /* ABNF's core rules, for the other notations to use */
} PartKind;

typedef struct {
    PartKind kind;
    Written written;
    NameLink *links;     /* by name */
    uint32_t *next_rule; /* by rule: the next of its name, or NONE */
    Interner folded;     /* its names in lower case */
    Indices unfolded;    /* by folded name: the name with the best standing */
    uint32_t base;       /* of its offsets in the merged grammar */
    bool used;
} Part;

typedef struct {
    Reader *reader; /* of the merged grammar */
    Part *parts;    /* the main file, then the further files, then the rules */
    uint32_t count;
    Interner defined; /* the names that have rules outside the main file, which is read last */
} Parts;

static inline NameLink *link_of(const Parts *parts, PartName name) {
    return &parts->parts[name.part].links[name.name];
}

static inline const char *spelling_of(const Parts *parts, PartName name) {
    return written_name(&parts->parts[name.part].written, name.name);
}

static inline bool same_name(PartName a, PartName b) {
    return a.part == b.part && a.name == b.name;
}

/* Sets the target of every name. */
Status parts_resolve(Parts *parts);

/* What `spelling` stands for in a part that has no rule for it. */
Status parts_find(Parts *parts, uint32_t asker, Span spelling, PartName *target);
/* The text of a terminal that is written as a name, such as a Bison token; else nothing. */
Span name_of_terminal(const Written *written, const Expr *expr);
/* The rule of another part that this terminal or prose stands for, if there is one. */
Status parts_find_meaning(Parts *parts, uint32_t asker, const Expr *expr, PartName *target);

/* Builds the reader's grammar. */
Status parts_combine(Parts *parts);

#endif
