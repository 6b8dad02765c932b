/* A lexeme that several tokens match is a kind of its own, and the engine wants all kinds before
 * any input. So the sharing rules are run together on every text, breadth first. Where few rules
 * are left, or the search has gone on for long, each subset of them is taken to be possible. */
#include "lexer/lexemes/lexer.h"

enum {
    FEW_RULES = 2,
    MOST_RULES_GUESSED = 10,
    PATIENT_WORK = 1 << 17,
    MAX_WORK = 1 << 24,
    MAX_TIES = 1 << 16
};

typedef struct {
    Lexer *lexer;
    Subsets subsets;
    Indices rules;
    Interner guessed; /* the lists whose subsets have been added */
} Search;

static Status add_tie(Search *search, const uint32_t *rules, size_t count) {
    uint32_t number = 0;
    return count < 2 ? VALIANT_OK
                     : intern(&search->lexer->ties, rules, count * sizeof *rules, &number);
}

static Status add_all_subsets(Search *search) {
    const Indices *rules = &search->rules;
    size_t known = search->guessed.keys.count;
    uint32_t number = 0;
    if (rules->count < 2) return VALIANT_OK;
    TRY(intern(&search->guessed, rules->items, rules->count * sizeof *rules->items, &number));
    if (number < known) return VALIANT_OK;

    for (uint32_t mask = 0; mask < 1U << rules->count; mask++) {
        uint32_t subset[MOST_RULES_GUESSED];
        size_t count = 0;
        for (size_t i = 0; i < rules->count; i++)
            if (mask >> i & 1) subset[count++] = rules->items[i];
        TRY(add_tie(search, subset, count));
    }
    return VALIANT_OK;
}

static Status visit_state(Search *search, uint32_t state) {
    Subsets *subsets = &search->subsets;
    TRY(subsets_rules(subsets, state, true, &search->rules));
    if (search->rules.count <= (subsets->work > PATIENT_WORK ? MOST_RULES_GUESSED : FEW_RULES))
        return add_all_subsets(search);

    TRY(subsets_rules(subsets, state, false, &search->rules));
    TRY(add_tie(search, search->rules.items, search->rules.count));
    for (uint32_t class = CLASS_END; class < subsets->program->classes.count; class ++) {
        uint32_t next = NONE;
        TRY(subsets_step(subsets, state, class, &next));
    }
    return VALIANT_OK;
}

static Status start_mode(Search *search, uint32_t mode) {
    const Lexer *lexer = search->lexer;
    const Digraph *of_mode = &lexer->rules_of_mode;
    search->rules.count = 0;
    for (uint32_t r = of_mode->first[mode]; r < of_mode->first[mode + 1]; r++)
        if (lexer->rules.items[of_mode->to[r]].shares)
            VECTOR_PUSH(lexer->program.arena.context, &search->rules, of_mode->to[r]);

    uint32_t state = 0;
    return subsets_start(&search->subsets, lexer->entries, search->rules.items, search->rules.count,
                         &state);
}

static Status refuse(Search *search, Reporter *reporter, uint32_t state) {
    TRY(subsets_rules(&search->subsets, state, true, &search->rules));
    size_t offset = NOWHERE;
    for (size_t i = search->rules.count; i-- > 0;) {
        const TokenRule *rule = search->lexer->rules.items[search->rules.items[i]].written;
        if (rule && rule->offset != NONE) offset = rule->offset;
    }
    return grammar_error(reporter, offset,
                         "the tokens overlap in too many ways to list; merge some of them");
}

static Status search_all(Search *search, Reporter *reporter) {
    for (uint32_t mode = 0; mode < search->lexer->rules_of_mode.node_count; mode++)
        TRY(start_mode(search, mode));
    for (uint32_t state = 0; state < subsets_count(&search->subsets); state++) {
        if (search->subsets.work > MAX_WORK || search->lexer->ties.keys.count > MAX_TIES)
            return refuse(search, reporter, state);
        TRY(visit_state(search, state));
    }
    return VALIANT_OK;
}

Status find_ties(Lexer *lexer, Reporter *reporter) {
    Context *context = lexer->program.arena.context;
    Search search = {lexer, lexer_subsets(lexer), {0}, interner_make(context)};
    Status status = search_all(&search, reporter);
    subsets_free(&search.subsets);
    interner_free(&search.guessed);
    VECTOR_FREE(context, &search.rules);
    return status;
}
