/* The lexer of a grammar that says nothing of one, as those of languages' specifications do.
 *
 *   supply.c     Gives a meaning to each name without a rule, and to prose: see customary.c.
 *   shapes.c     Sums up what each rule matches, and so finds the rules that spell characters.
 *   quotes.c     Makes a quoted token end at its closing quote.
 *   cutting.c    Makes tokens of those rules, and fits the other rules to them.
 *   gaps.c       Warns of what still has no meaning.
 *   settle.c     Runs these steps, picks the start, and tells the user. */
#ifndef VALIANT_NOTATION_SPECS_SPECIFICATION_H
#define VALIANT_NOTATION_SPECS_SPECIFICATION_H

#include "base/digraph.h"
#include "notation/reader.h"
#include "notation/specs/shapes.h"

/* The kinds of decision, in the order that they are told. */
typedef enum {
    TOLD_TOKEN,
    TOLD_CUSTOMARY,
    TOLD_SPELLING,
    TOLD_SKIPPED,
    TOLD_UNUSED,
    TOLD_KINDS
} Told;

typedef struct {
    Reader *reader;
    Written *written;
    Arena *arena;
    Indices told[TOLD_KINDS]; /* names */
    bool start_guessed;

    /* Of the names and rules as they stood at the last call of spec_index. */
    size_t name_count;
    Digraph rules_of, uses;
    Interner texts; /* the strings of all rules */

    Shape *shapes; /* by name */
} Spec;

Status spec_index(Spec *spec);
Status spec_supply_meanings(Spec *spec);
Status spec_find_shapes(Spec *spec);
/* The shape of an expression, by those that the names have now. */
Shape spec_shape(const Spec *spec, const Expr *expr);
Status spec_bound_quoted(Spec *spec);
Status spec_make_tokens(Spec *spec);

/* For any grammar in any mode. */
Status warn_of_gaps_left(Reader *reader);

/* Whether a sequence is quoted, as `"'" {char} "'"` is. Sets *open to its opening quote. */
bool is_quoted_sequence(const Expr *sequence, Expr **open);

/* Adds a rule that the file lacks. */
Status spec_add_rule(Spec *spec, uint32_t name, uint32_t offset, Expr *body);

static inline Status spec_tell(Spec *spec, Told kind, uint32_t name) {
    VECTOR_PUSH(spec->reader->context, &spec->told[kind], name);
    return VALIANT_OK;
}

static inline size_t spec_rule_count(const Spec *spec, uint32_t name) {
    return spec->rules_of.first[name + 1] - spec->rules_of.first[name];
}

static inline Rule *spec_rule(const Spec *spec, uint32_t name, size_t index) {
    return &spec->written->rules.items[spec->rules_of.to[spec->rules_of.first[name] + index]];
}

static inline bool spec_has_text(const Spec *spec, const char *text) {
    return has_span(&spec->texts, span_of(text));
}

static inline Span text_span(const Expr *text) {
    return (Span){text->text.bytes, text->text.bytes + text->text.size};
}

/* Makes `expr` what `other` is, in the place that it has among its siblings. */
static inline void expr_become(Expr *expr, const Expr *other) {
    Expr *next = expr->next;
    *expr = *other;
    expr->next = next;
}

#endif
