#include "tools/cover/coverage.h"

#include "grammar/bnf/analysis.h"
#include "grammar/print.h"
#include "query/forest/trees/tree.h"

#include <stdlib.h>

static const char STAGE[] = "listing the alternatives";

/* ---- Which alternatives count --------------------------------------------------------------- */

Status mark_productions(const Bnf *bnf, bool productive, Arena *arena, bool **marks) {
    const Digraph *of = &bnf->productions_of;
    uint32_t *queue = NULL;
    bool *reached = NULL;
    ARENA_NEW(arena, queue, bnf->symbols.count);
    ARENA_NEW(arena, reached, bnf->symbols.count);
    ARENA_NEW(arena, *marks, bnf->productions.count);

    size_t count = 0;
    size_t steps = 0;
    reached[queue[count++] = bnf->start] = true;
    while (count > 0) {
        uint32_t symbol = queue[--count];
        for (uint32_t p = of->first[symbol]; p < of->first[symbol + 1]; p++) {
            const Production *production = &bnf->productions.items[of->to[p]];
            if (productive && !production_productive(bnf, production)) continue;
            (*marks)[of->to[p]] = true;
            for (uint32_t i = 0; i < production_matched(production); i++) {
                uint32_t child = production->symbols[i];
                if (!reached[child]) reached[queue[count++] = child] = true;
            }
            TRY(context_tick(arena->context, STAGE, &steps));
        }
    }
    return VALIANT_OK;
}

/* Whether a production is an alternative that the user wrote, outside tokens. */
static bool is_written(const Written *written, const Bnf *bnf, const Production *production) {
    const Symbol *parent = &bnf->symbols.items[production->parent];
    if (parent->kind != SYMBOL_NAME || parent->role != ROLE_PARSER) return false;
    const Rule *rule = &written->rules.items[production->rule];
    return rule->name == production->parent && !rule->implied && rule->offset != NONE;
}

static int by_place(const void *first, const void *second) {
    const Alternative *x = first;
    const Alternative *y = second;
    if (x->offset != y->offset) return x->offset < y->offset ? -1 : 1;
    return (x->rule > y->rule) - (x->rule < y->rule);
}

/* A rule that is written twice has one production, so it is listed once. */
static Status list_alternatives(Coverage *coverage) {
    const Written *written = &coverage->grammar->written;
    const Bnf *bnf = bnf_unranked(&coverage->grammar->bnf);
    bool *reached = NULL;
    TRY(mark_productions(bnf, false, &coverage->arena, &reached));
    ARENA_NEW(&coverage->arena, coverage->alternatives, written->rules.count);
    ARENA_NEW(&coverage->arena, coverage->of_rule, written->rules.count);

    for (size_t p = 0; p < bnf->productions.count; p++) {
        const Production *production = &bnf->productions.items[p];
        if (!reached[p] || !is_written(written, bnf, production)) continue;
        assert(coverage->count < written->rules.count);
        Alternative *alternative = &coverage->alternatives[coverage->count++];
        alternative->rule = production->rule;
        alternative->offset = written->rules.items[production->rule].start;
    }
    qsort(coverage->alternatives, coverage->count, sizeof(Alternative), by_place);

    for (size_t r = 0; r < written->rules.count; r++) coverage->of_rule[r] = NONE;
    for (uint32_t a = 0; a < coverage->count; a++) {
        coverage->of_rule[coverage->alternatives[a].rule] = a;
        atomic_init(&coverage->alternatives[a].uses, 0);
    }
    return VALIANT_OK;
}

/* Gives each alternative its text and place, in one pass over the files. */
static Status describe_alternatives(Coverage *coverage, Buffer *text) {
    const Written *written = &coverage->grammar->written;
    Place place = {0};
    size_t base = 0;
    size_t steps = 0;
    for (size_t a = 0; a < coverage->count; a++) {
        Alternative *alternative = &coverage->alternatives[a];
        const Rule *rule = &written->rules.items[alternative->rule];
        SourceFile file = written_file_at(written, alternative->offset);
        if (file.base != base) place = (Place){0};
        base = file.base;
        place_move(&place, file.text, file.size, alternative->offset - base);

        text->size = 0;
        print_rule(text, written, rule);
        TRY(text->status);
        const char *copy = arena_string(&coverage->arena, text->text, text->size);
        if (!copy) return memory_failure(text->context);
        alternative->shown = (valiant_alternative){.symbol = written_name(written, rule->name),
                                                   .rule = copy,
                                                   .file = file.name,
                                                   .line = place.line,
                                                   .column = place.column};
        TRY(context_tick(text->context, STAGE, &steps));
    }
    return VALIANT_OK;
}

Status valiant_coverage_create(const Grammar *grammar, Coverage **coverage) {
    Context *context = grammar->context;
    Coverage *made = memory_take(context, 1, sizeof *made);
    *coverage = NULL;
    if (!made) return memory_failure(context);
    *made = (Coverage){.grammar = grammar, .arena = {.context = context}};

    Buffer text = {.context = context};
    Status status = list_alternatives(made);
    if (status == VALIANT_OK) status = describe_alternatives(made, &text);
    buffer_free(&text);

    if (status == VALIANT_OK)
        *coverage = made;
    else
        valiant_coverage_free(made);
    return status;
}

void valiant_coverage_free(Coverage *coverage) {
    if (!coverage) return;
    arena_free(&coverage->arena);
    memory_free(coverage->grammar->context, coverage);
}

/* ---- Counting ------------------------------------------------------------------------------- */

/* Helpers and tokens carry the number of a rule too, but are not that rule's symbol. */
static uint32_t alternative_of(const Coverage *coverage, uint32_t symbol, uint32_t rule) {
    const Written *written = &coverage->grammar->written;
    bool own = rule < written->rules.count && written->rules.items[rule].name == symbol;
    return own ? coverage->of_rule[rule] : NONE;
}

uint32_t coverage_of_production(const Coverage *coverage, const Bnf *bnf, uint32_t production) {
    const Production *found = &bnf->productions.items[production];
    if (found->passes) return NONE;
    return alternative_of(coverage, bnf_origin(bnf, found->parent), found->rule);
}

uint32_t coverage_of_node(const Coverage *coverage, const Tree *tree, valiant_node node) {
    return alternative_of(coverage, tree_symbol(tree, node), tree_rule(tree, node));
}

Status valiant_coverage_add(Coverage *coverage, const Tree *tree) {
    if (!tree || tree->grammar != coverage->grammar) return VALIANT_BAD_ARGUMENT;
    for (uint32_t node = 0; node < tree->nodes.count; node++) {
        uint32_t a = coverage_of_node(coverage, tree, node);
        if (a != NONE)
            atomic_fetch_add_explicit(&coverage->alternatives[a].uses, 1, memory_order_relaxed);
    }
    return VALIANT_OK;
}

const valiant_alternative *valiant_coverage_alternative(Coverage *coverage, size_t number) {
    if (number >= coverage->count) return NULL;
    Alternative *alternative = &coverage->alternatives[number];
    alternative->shown.uses = atomic_load(&alternative->uses);
    return &alternative->shown;
}
