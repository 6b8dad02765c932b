/* A few sentences that together use every alternative.
 *
 * Each alternative that is still unused gets a draft. The draft is parsed, and what counts is its
 * first tree, just as in a measure of coverage: so precedence, ambiguity, the lexer and Boolean
 * rules need no theory here. An alternative that its first drafts miss gets random ones, for a
 * bounded number of steps. At the end, sentences that the others have made needless are dropped. */
#include "tools/cover/draft.h"

#include <stdlib.h>

enum {
    MOST_COST = 1 << 16, /* of the shortest sentence for an alternative */
    /* Rounds of random drafts: the least are always made, and more while the steps last. */
    LEAST_ROUNDS = 8,
    MOST_ROUNDS = 512,
    RANDOM_STEPS = 1 << 23,
    FRUITLESS_STEPS = 1 << 20, /* since the latest new example */
    STEPS_PER_PARSE = 256
};

/* Why an alternative is unused, from the least progress to the most. */
typedef enum {
    NO_TEXT,
    OUTRANKED,
    NO_TOKENS,
    TOO_LONG,
    CUT_OTHERWISE,
    REJECTED,
    READ_OTHERWISE
} Obstacle;

static const char *const OBSTACLES[] = {
    [NO_TEXT] = "it is in no sentence",
    [NO_TOKENS] = "it needs a token for which no text was found",
    [OUTRANKED] = "precedence, or the end of the input, leaves it in no tree",
    [TOO_LONG] = "its shortest sentence is too long",
    [CUT_OTHERWISE] = "the lexer cuts every text that was tried for it into other tokens",
    [REJECTED] = "every text that was tried for it is rejected",
    [READ_OTHERWISE] = "every sentence that was tried for it is read another way"};

typedef struct {
    uint32_t cheapest; /* of its productions, or NONE if none can be drafted */
    uint32_t seen;     /* the latest tree that had it */
    Obstacle obstacle;
} Target;

typedef struct {
    valiant_text text;
    const uint32_t *alternatives;
    size_t count, number;
} Example;

typedef struct {
    const Grammar *grammar;
    Arena arena;
    StepBudget budget;
    Coverage *coverage;
    Shortest shortest;
    Drafter drafter;
    valiant_parser *parser;

    Target *targets;        /* by alternative */
    uint32_t *users;        /* by alternative: how many examples use it */
    Digraph productions_of; /* from an alternative to those that can be drafted */
    Arcs arcs;
    Interner drafts;       /* the texts that have been parsed */
    VECTOR(bool) accepted; /* by draft */
    VECTOR(Example) examples;
    Indices found; /* the alternatives of the latest tree, each once */
    uint32_t trees;
    uint64_t latest_gain; /* the steps spent when the latest example was kept */
} Suite;

/* ---- The targets ---------------------------------------------------------------------------- */

static void meet_obstacle(Target *target, Obstacle obstacle) {
    if (obstacle > target->obstacle) target->obstacle = obstacle;
}

static Status add_production(Suite *suite, uint32_t alternative, uint32_t production) {
    Target *target = &suite->targets[alternative];
    uint64_t cost = shortest_through(&suite->shortest, production);
    if (cost == IMPOSSIBLE) return VALIANT_OK;
    meet_obstacle(target, TOO_LONG);
    if (cost > MOST_COST) return VALIANT_OK;

    if (target->cheapest == NONE || cost < shortest_through(&suite->shortest, target->cheapest))
        target->cheapest = production;
    VECTOR_PUSH(suite->arena.context, &suite->arcs, (Arc){alternative, production});
    return VALIANT_OK;
}

/* Marks the targets that some derivation of `bnf` uses, whether or not its tokens have a text. */
static Status meet_where_derivable(Suite *suite, const Bnf *bnf, Obstacle obstacle) {
    bool *useful = NULL;
    TRY(mark_productions(bnf, true, &suite->arena, &useful));
    for (size_t p = 0; p < bnf->productions.count; p++) {
        uint32_t alternative = coverage_of_production(suite->coverage, bnf, (uint32_t)p);
        if (useful[p] && alternative != NONE) meet_obstacle(&suite->targets[alternative], obstacle);
    }
    return VALIANT_OK;
}

/* Precedence gives an alternative several productions, one for each copy of its symbol. */
static Status list_targets(Suite *suite) {
    const Bnf *bnf = &suite->grammar->bnf;
    size_t count = suite->coverage->count;
    ARENA_NEW(&suite->arena, suite->targets, count);
    ARENA_NEW(&suite->arena, suite->users, count);
    for (size_t a = 0; a < count; a++) suite->targets[a].cheapest = NONE;
    TRY(meet_where_derivable(suite, bnf_unranked(bnf), OUTRANKED));
    TRY(meet_where_derivable(suite, bnf, NO_TOKENS));

    for (uint32_t p = 0; p < bnf->productions.count; p++) {
        uint32_t alternative = coverage_of_production(suite->coverage, bnf, p);
        if (alternative != NONE) TRY(add_production(suite, alternative, p));
    }
    return digraph_build(&suite->arena, count, &suite->arcs, &suite->productions_of);
}

/* ---- Trying a draft ------------------------------------------------------------------------- */

static Status collect_alternatives(Suite *suite, const valiant_tree *tree) {
    suite->trees++;
    for (valiant_node node = 0; node <= valiant_tree_root(tree); node++) {
        uint32_t alternative = coverage_of_node(suite->coverage, tree, node);
        if (alternative == NONE || suite->targets[alternative].seen == suite->trees) continue;
        suite->targets[alternative].seen = suite->trees;
        VECTOR_PUSH(suite->arena.context, &suite->found, alternative);
    }
    return step_budget_spend(&suite->budget, valiant_tree_root(tree));
}

/* Fills `found` from the draft's first tree. */
static Status parse_draft(Suite *suite, bool *accepted) {
    const Buffer *text = &suite->drafter.text;
    valiant_result *result = NULL;
    suite->found.count = 0;
    TRY(step_budget_spend(&suite->budget,
                          STEPS_PER_PARSE + (uint64_t)text->size * text->size / 16));
    TRY(valiant_parse(suite->parser, buffer_string(text), text->size, &result));
    *accepted = valiant_result_accepted(result);
    if (!*accepted) return VALIANT_OK;

    valiant_trees *trees = NULL;
    const valiant_tree *tree = NULL;
    Status status = valiant_trees_create(result, &trees);
    if (status == VALIANT_OK) status = valiant_trees_next(trees, &tree);
    if (status == VALIANT_OK && tree) status = collect_alternatives(suite, tree);
    valiant_trees_free(trees);
    return status;
}

static Status keep_if_new(Suite *suite) {
    const Indices *found = &suite->found;
    const Buffer *text = &suite->drafter.text;
    bool is_new = false;
    for (size_t i = 0; i < found->count; i++) is_new |= suite->users[found->items[i]] == 0;
    if (!is_new) return VALIANT_OK;

    Example example = {
        .text = {arena_string(&suite->arena, buffer_string(text), text->size), text->size},
        .alternatives = arena_copy(&suite->arena, found->items, found->count, sizeof(uint32_t)),
        .count = found->count,
        .number = suite->examples.count};
    if (!example.text.text || !example.alternatives) return memory_failure(suite->arena.context);
    VECTOR_PUSH(suite->arena.context, &suite->examples, example);
    suite->latest_gain = suite->budget.spent;
    for (size_t i = 0; i < found->count; i++) suite->users[found->items[i]]++;
    return VALIANT_OK;
}

static Status try_draft(Suite *suite, uint32_t alternative, DraftStyle style) {
    Target *target = &suite->targets[alternative];
    uint32_t production =
        style == DRAFT_RANDOM
            ? drafter_draw_from(&suite->drafter, &suite->productions_of, alternative)
            : target->cheapest;
    bool cuts_back = false;
    TRY(drafter_write(&suite->drafter, production, style, &cuts_back));

    /* A text that is cut into other tokens may serve all the same, so it too is parsed. */
    const Buffer *text = &suite->drafter.text;
    uint32_t draft = 0;
    TRY(intern(&suite->drafts, buffer_string(text), text->size, &draft));
    if (draft == suite->accepted.count) {
        VECTOR_PUSH(suite->arena.context, &suite->accepted, false);
        TRY(parse_draft(suite, &suite->accepted.items[draft]));
        TRY(keep_if_new(suite));
    }
    Obstacle if_cut_back = suite->accepted.items[draft] ? READ_OTHERWISE : REJECTED;
    meet_obstacle(target, cuts_back ? if_cut_back : CUT_OTHERWISE);
    return VALIANT_OK;
}

/* Gives each unused alternative one draft. */
static Status run_round(Suite *suite, DraftStyle style, bool *drafted) {
    *drafted = false;
    for (uint32_t a = 0; a < suite->coverage->count; a++) {
        if (suite->users[a] > 0 || suite->targets[a].cheapest == NONE) continue;
        *drafted = true;
        TRY(try_draft(suite, a, style));
    }
    return VALIANT_OK;
}

static Status run_rounds(Suite *suite) {
    bool drafted = false;
    TRY(run_round(suite, DRAFT_GREEDY, &drafted));
    TRY(run_round(suite, DRAFT_SHORTEST, &drafted));

    uint64_t last_step = suite->budget.spent + RANDOM_STEPS;
    for (int round = 0; drafted && round < MOST_ROUNDS; round++) {
        uint64_t spent = suite->budget.spent;
        bool in_vain = spent > last_step || spent - suite->latest_gain > FRUITLESS_STEPS;
        if (round >= LEAST_ROUNDS && in_vain) break;
        TRY(run_round(suite, DRAFT_RANDOM, &drafted));
    }
    return VALIANT_OK;
}

/* ---- The outcome ---------------------------------------------------------------------------- */

static int shortest_first(const void *first, const void *second) {
    const Example *x = first;
    const Example *y = second;
    if (x->text.size != y->text.size) return x->text.size < y->text.size ? -1 : 1;
    return (x->number > y->number) - (x->number < y->number);
}

static bool is_needed(const Suite *suite, const Example *example) {
    for (size_t i = 0; i < example->count; i++)
        if (suite->users[example->alternatives[i]] == 1) return true;
    return false;
}

/* Sorts the examples, and takes the text from the needless ones, longest first. */
static void drop_needless(Suite *suite) {
    if (suite->examples.count == 0) return;
    qsort(suite->examples.items, suite->examples.count, sizeof(Example), shortest_first);
    for (size_t e = suite->examples.count; e-- > 0;) {
        Example *example = &suite->examples.items[e];
        if (is_needed(suite, example)) continue;
        for (size_t i = 0; i < example->count; i++) suite->users[example->alternatives[i]]--;
        example->text.text = NULL;
    }
}

static Status tell_unused(const Suite *suite, valiant_reporter to) {
    Reporter reporter = written_reporter(&suite->grammar->written, to);
    for (size_t a = 0; a < suite->coverage->count; a++) {
        const Alternative *alternative = &suite->coverage->alternatives[a];
        if (suite->users[a] == 0)
            TRY(report(&reporter, VALIANT_WARNING, alternative->offset, "not covered, as %s: %s",
                       OBSTACLES[suite->targets[a].obstacle], alternative->shown.rule));
    }
    return VALIANT_OK;
}

static Status build(Suite *suite) {
    valiant_parser_options options = {
        .size = sizeof options, .threads = 1, .exact = true, .keep_chart = true};
    TRY(shortest_find(suite->grammar, &suite->shortest));
    TRY(valiant_coverage_create(suite->grammar, &suite->coverage));
    TRY(valiant_parser_create(suite->grammar, &options, &suite->parser));
    TRY(list_targets(suite));
    suite->drafter = (Drafter){.shortest = &suite->shortest,
                               .coverage = suite->coverage,
                               .users = suite->users,
                               .budget = &suite->budget,
                               .text = {.context = suite->arena.context}};

    TRY(run_rounds(suite));
    drop_needless(suite);
    return VALIANT_OK;
}

static void suite_free(Suite *suite) {
    Context *context = suite->arena.context;
    VECTOR_FREE(context, &suite->arcs);
    interner_free(&suite->drafts);
    VECTOR_FREE(context, &suite->accepted);
    VECTOR_FREE(context, &suite->examples);
    VECTOR_FREE(context, &suite->found);
    if (suite->drafter.shortest) drafter_free(&suite->drafter);
    valiant_parser_free(suite->parser);
    valiant_coverage_free(suite->coverage);
    shortest_free(&suite->shortest);
    arena_free(&suite->arena);
}

Status valiant_generate_cover(const Grammar *grammar, valiant_reporter reporter,
                              bool (*visit)(void *user, valiant_text sentence), void *user) {
    Suite suite = {.grammar = grammar,
                   .arena = {.context = grammar->context},
                   .drafts = interner_make(grammar->context),
                   .budget = {.context = grammar->context, .stage = "covering the grammar"}};
    Status status = build(&suite);
    for (size_t e = 0; status == VALIANT_OK && e < suite.examples.count; e++) {
        valiant_text text = suite.examples.items[e].text;
        if (text.text && !visit(user, text)) break;
    }
    if (status == VALIANT_OK) status = tell_unused(&suite, reporter);
    suite_free(&suite);
    return status;
}
