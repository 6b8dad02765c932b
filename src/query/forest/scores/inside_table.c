#include "query/forest/scores/inside_table.h"

/* Within these bounds no product underflows, so a weight of 0 is really 0. */
#define LEAST_RULE 1e-30  /* a rule's weight, and its inverse */
#define LEAST_SPLIT 1e-50 /* a split's scale, against the largest of its cell */
#define LEAST_KEPT 1e-80  /* an item's weight, against the largest of its cell */
#define LEAST_RAW 1e-240  /* an item's weight before that, and its inverse */

/* A rule without the symbol that it is filed under. */
typedef struct {
    uint32_t parent, child;
    double weight;
} Link;

typedef struct {
    uint32_t *first; /* by symbol */
    Link *links;
} Links;

struct InsideRules {
    Links pairs; /* by left child */
    Links units; /* by parent */
    Word *right_children;
    uint32_t *unit_parents; /* one for each component that has any, children first */
    size_t unit_parent_count;
};

/* Not logarithms. */
typedef struct {
    double best, total;
} Weights;

typedef struct {
    uint32_t symbol;
    Weights weights;
} Weighed;

struct InsideCell {
    const Weighed *items;  /* by symbol */
    const Weighed *rights; /* those of them that are right children */
    uint32_t item_count, right_count;
    double log_scale;
};

/* ---- The index ------------------------------------------------------------------------------ */

static bool suits(const RuleIndex *rule_index) {
    if (rule_index->has_empty_rules || rule_index->form->bnf->boolean) return false;
    for (size_t r = 0; r < rule_index->rule_count; r++) {
        double weight = rule_index->rules[r].log_weight;
        if (weight != -HUGE_VAL && fabs(weight) > -log(LEAST_RULE)) return false;
    }
    return true;
}

/* Counts stand two places on, so that filing moves each start into its own place. */
static void file_links(const RuleIndex *rule_index, InferenceKind kind, Links *index) {
    for (uint32_t parent = 0; parent < rule_index->symbol_count; parent++) {
        for (uint32_t r = rule_index->symbols[parent].first; r < rule_index->symbols[parent].end;
             r++) {
            const Inference *rule = &rule_index->rules[r];
            if (rule->kind != kind) continue;
            uint32_t key = kind == INFER_PAIR ? rule->left : parent;
            uint32_t child = kind == INFER_PAIR ? rule->right : rule->left;
            if (index->links)
                index->links[index->first[key + 1]++] =
                    (Link){parent, child, exp(rule->log_weight)};
            else
                index->first[key + 2]++;
        }
    }
}

static Status index_links(RuleIndex *rule_index, InferenceKind kind, Links *index) {
    ARENA_NEW(&rule_index->arena, index->first, rule_index->symbol_count + 2);
    file_links(rule_index, kind, index);
    for (size_t s = 2; s < rule_index->symbol_count + 2; s++)
        index->first[s] += index->first[s - 1];
    ARENA_NEW(&rule_index->arena, index->links, index->first[rule_index->symbol_count + 1]);
    file_links(rule_index, kind, index);
    return VALIANT_OK;
}

Status inside_rules_build(RuleIndex *rule_index, const InsideRules **inside_rules) {
    *inside_rules = NULL;
    if (!suits(rule_index)) return VALIANT_OK;
    InsideRules *made = NULL;
    ARENA_NEW(&rule_index->arena, made, 1);
    ARENA_NEW(&rule_index->arena, made->right_children, words_for(rule_index->symbol_count));
    ARENA_NEW(&rule_index->arena, made->unit_parents, rule_index->components.count);
    TRY(index_links(rule_index, INFER_PAIR, &made->pairs));
    TRY(index_links(rule_index, INFER_UNIT, &made->units));
    for (uint32_t l = 0; l < made->pairs.first[rule_index->symbol_count]; l++)
        bits_add(made->right_children, made->pairs.links[l].child);
    for (size_t c = 0; c < rule_index->components.count; c++) {
        uint32_t symbol =
            rule_index->components.members.to[rule_index->components.members.first[c]];
        if (made->units.first[symbol] < made->units.first[symbol + 1])
            made->unit_parents[made->unit_parent_count++] = symbol;
    }
    *inside_rules = made;
    return VALIANT_OK;
}

/* ---- Filling the table ----------------------------------------------------------------------- */

typedef struct {
    Stepper stepper;  /* stands on the cell being filled */
    Accumulator cell; /* the stepper's, as a whole bitset, which is quicker to test */
    const InsideRules *inside_rules;
    InsideTable *inside;
    Weights *sums, *rights; /* by symbol; 0 between cells */
    VECTOR(Weighed) found;
    CycleSystem system;
    bool out_of_range;
} Filler;

static InsideCell *cell_at(const InsideTable *inside, uint32_t start, uint32_t end) {
    return &inside->cells[(size_t)end * (end - 1) / 2 + start];
}

static void add_product(Weights *sum, double weight, Weights x, Weights y) {
    double best = weight * x.best * y.best;
    sum->best = best > sum->best ? best : sum->best;
    sum->total += weight * x.total * y.total;
}

/* The hot loop. Gives the rules that it has tried. */
static size_t add_pairs(Filler *filler, const InsideCell *left) {
    const Links pairs = filler->inside_rules->pairs;
    const Weights *rights = filler->rights;
    const Word *cell = filler->cell.bits;
    size_t tried = 0;
    for (const Weighed *x = left->items; x < left->items + left->item_count; x++) {
        const Link *link = pairs.links + pairs.first[x->symbol];
        const Link *end = pairs.links + pairs.first[x->symbol + 1];
        for (tried += (size_t)(end - link); link < end; link++)
            if (rights[link->child].total > 0 && bits_has(cell, link->parent))
                add_product(&filler->sums[link->parent], link->weight, x->weights,
                            rights[link->child]);
    }
    return tried;
}

static Status add_split(Filler *filler, const InsideCell *left, const InsideCell *right,
                        double scale) {
    if (scale < LEAST_SPLIT) filler->out_of_range = true;
    const Weighed *end = right->rights + right->right_count;
    for (const Weighed *y = right->rights; y < end; y++)
        filler->rights[y->symbol] = (Weights){y->weights.best * scale, y->weights.total * scale};
    size_t tried = add_pairs(filler, left);
    for (const Weighed *y = right->rights; y < end; y++) filler->rights[y->symbol] = (Weights){0};
    return stepper_spend(&filler->stepper, tried + 1);
}

/* -HUGE_VAL if nothing can come of it. */
static double split_sides(const Filler *filler, size_t split, const InsideCell **left,
                          const InsideCell **right) {
    uint32_t cut = filler->stepper.splits.items[split].cut;
    *left = cell_at(filler->inside, filler->stepper.start, cut);
    *right = cell_at(filler->inside, cut, filler->stepper.end);
    if ((*left)->item_count == 0 || (*right)->right_count == 0) return -HUGE_VAL;
    return (*left)->log_scale + (*right)->log_scale;
}

static Status add_splits(Filler *filler, InsideCell *cell) {
    const InsideCell *left = NULL;
    const InsideCell *right = NULL;
    cell->log_scale = -HUGE_VAL;
    for (size_t s = 0; s < filler->stepper.splits.count; s++)
        cell->log_scale = fmax(cell->log_scale, split_sides(filler, s, &left, &right));
    for (size_t s = 0; s < filler->stepper.splits.count; s++) {
        double log_scale = split_sides(filler, s, &left, &right);
        if (log_scale > -HUGE_VAL)
            TRY(add_split(filler, left, right, exp(log_scale - cell->log_scale)));
    }
    return VALIANT_OK;
}

static void add_terminals(Filler *filler) {
    uint32_t symbol = 0;
    for (SymbolWalk walk = symbols_walk(filler->stepper.cell); symbols_next(&walk, &symbol);)
        if (filler->stepper.parse.rule_index->symbols[symbol].terminal)
            filler->sums[symbol] = (Weights){1, 1};
}

static void check_raw(Filler *filler, Weights weights) {
    if (weights.best < LEAST_RAW || weights.total > 1 / LEAST_RAW) filler->out_of_range = true;
}

/* Adds the unit rules whose children are finished, and leaves the others to the cycle system. */
static Status add_units(Filler *filler, uint32_t parent) {
    const RuleIndex *rule_index = filler->stepper.parse.rule_index;
    const Links *units = &filler->inside_rules->units;
    for (uint32_t l = units->first[parent]; l < units->first[parent + 1]; l++) {
        Link link = units->links[l];
        if (!bits_has(filler->cell.bits, link.child)) continue;
        if (rule_index->components.of[link.child] != rule_index->components.of[parent]) {
            add_product(&filler->sums[parent], link.weight, filler->sums[link.child],
                        (Weights){1, 1});
            continue;
        }
        TRY(cycle_system_add(&filler->system,
                             (Term){.member = rule_index->symbols[parent].place,
                                    .factors = {rule_index->symbols[link.child].place, NONE},
                                    .weight = {log(link.weight), log(link.weight)}}));
    }
    if (filler->sums[parent].total > 0) check_raw(filler, filler->sums[parent]);
    return stepper_spend(&filler->stepper, units->first[parent + 1] - units->first[parent]);
}

static Status add_cycle_system(Filler *filler, uint32_t symbol) {
    uint32_t count = 0;
    const uint32_t *members =
        rule_index_component(filler->stepper.parse.rule_index, symbol, &count);
    TRY(cycle_system_start(&filler->system, count));
    for (uint32_t m = 0; m < count; m++) {
        if (!bits_has(filler->cell.bits, members[m])) continue;
        TRY(add_units(filler, members[m]));
        Weights sum = filler->sums[members[m]];
        TRY(cycle_system_add(&filler->system,
                             (Term){m, {NONE, NONE}, 0, {log(sum.best), log(sum.total)}}));
    }
    if (filler->system.terms.count == 0) return VALIANT_OK;
    TRY(cycle_system_solve(&filler->system));
    for (uint32_t m = 0; m < count; m++) {
        Score score = filler->system.members.items[m].score;
        filler->sums[members[m]] = (Weights){exp(score.best), exp(score.total)};
        if (score.total > -HUGE_VAL) check_raw(filler, filler->sums[members[m]]);
    }
    return VALIANT_OK;
}

static Status close_under_units(Filler *filler) {
    for (size_t p = 0; p < filler->inside_rules->unit_parent_count; p++) {
        uint32_t symbol = filler->inside_rules->unit_parents[p];
        if (filler->stepper.parse.rule_index->symbols[symbol].cyclic)
            TRY(add_cycle_system(filler, symbol));
        else if (bits_has(filler->cell.bits, symbol))
            TRY(add_units(filler, symbol));
    }
    return stepper_spend(&filler->stepper, filler->inside_rules->unit_parent_count);
}

/* Moves the sums to `found`, scaled so that the largest is 1. */
static Status collect(Filler *filler, InsideCell *cell) {
    double largest = 0;
    uint32_t symbol = 0;
    for (SymbolWalk walk = symbols_walk(filler->stepper.cell); symbols_next(&walk, &symbol);) {
        Weights sum = filler->sums[symbol];
        if (sum.total == 0) continue;
        VECTOR_PUSH(filler->system.context, &filler->found, (Weighed){symbol, sum});
        filler->sums[symbol] = (Weights){0};
        if (sum.total > largest) largest = sum.total;
    }
    for (size_t f = 0; f < filler->found.count; f++) {
        Weights *weights = &filler->found.items[f].weights;
        *weights = (Weights){weights->best / largest, weights->total / largest};
        if (weights->best < LEAST_KEPT) filler->out_of_range = true;
    }
    cell->log_scale += log(largest);
    return VALIANT_OK;
}

static Status keep(Filler *filler, InsideCell *cell) {
    size_t count = filler->found.count;
    for (size_t f = 0; f < count; f++) {
        Weighed item = filler->found.items[f];
        if (bits_has(filler->inside_rules->right_children, item.symbol))
            VECTOR_PUSH(filler->system.context, &filler->found, item);
    }
    cell->items = arena_copy(&filler->inside->arena, filler->found.items, filler->found.count,
                             sizeof(Weighed));
    if (!cell->items) return memory_failure(filler->system.context);
    cell->rights = cell->items + count;
    cell->item_count = (uint32_t)count;
    cell->right_count = (uint32_t)(filler->found.count - count);
    filler->found.count = 0;
    return VALIANT_OK;
}

static Status fill_cell(Filler *filler, uint32_t start, uint32_t end) {
    InsideCell *cell = cell_at(filler->inside, start, end);
    TRY(stepper_move(&filler->stepper, start, end));
    accumulator_clear(&filler->cell);
    accumulate_all(&filler->cell, filler->stepper.cell, 0);
    if (start + 1 == end)
        add_terminals(filler);
    else
        TRY(add_splits(filler, cell));
    TRY(close_under_units(filler));
    TRY(collect(filler, cell));
    return keep(filler, cell);
}

static Status fill_cells(Filler *filler) {
    const Parse *parse = &filler->stepper.parse;
    Arena *arena = &filler->inside->arena;
    TRY(accumulator_create(arena, words_for(parse->rule_index->symbol_count), &filler->cell));
    ARENA_NEW(arena, filler->inside->cells, (size_t)parse->root.end * (parse->root.end + 1) / 2);
    ARENA_NEW(arena, filler->sums, parse->rule_index->symbol_count);
    ARENA_NEW(arena, filler->rights, parse->rule_index->symbol_count);
    for (uint32_t end = 1; end <= parse->root.end; end++) {
        Line column;
        TRY(chart_column(parse->chart, end, &column));
        while (column.count > 0 && !filler->out_of_range)
            TRY(fill_cell(filler, column.entries[--column.count].position, end));
    }
    return VALIANT_OK;
}

Status inside_table_fill(Parse parse, const InsideRules *inside_rules, InsideTable *inside) {
    *inside = (InsideTable){.arena = {.context = parse.context}};
    Filler filler = {.stepper = {.parse = parse},
                     .inside_rules = inside_rules,
                     .inside = inside,
                     .system = {.context = parse.context}};
    Status status = fill_cells(&filler);
    if (status != VALIANT_OK || filler.out_of_range) inside_table_free(inside);
    stepper_free(&filler.stepper);
    cycle_system_free(&filler.system);
    VECTOR_FREE(parse.context, &filler.found);
    return status;
}

Score inside_table_find(const InsideTable *inside, Item item) {
    const InsideCell *cell = cell_at(inside, item.start, item.end);
    for (size_t low = 0, high = cell->item_count; low < high;) {
        size_t middle = low + (high - low) / 2;
        const Weighed *found = &cell->items[middle];
        if (found->symbol == item.symbol)
            return (Score){cell->log_scale + log(found->weights.best),
                           cell->log_scale + log(found->weights.total)};
        if (found->symbol < item.symbol)
            low = middle + 1;
        else
            high = middle;
    }
    return SCORE_ZERO;
}

void inside_table_free(InsideTable *inside) {
    arena_free(&inside->arena);
    inside->cells = NULL;
}
