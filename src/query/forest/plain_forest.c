#include "query/forest/plain_forest.h"

#include "query/forest/forest.h"

/* A goal is a symbol and an end, and its solutions are the items that have both. Each solution
 * meets each waiter once, so left and right recursion need no special care. */
typedef struct {
    uint32_t first_solution, first_waiter;
} Subgoal;

/* A rule that is matched from its right child to its left, and waits for one of them. */
typedef struct {
    uint32_t goal; /* that the rule is to solve */
    uint32_t rule;
    uint32_t cut; /* where its right child starts; NONE while it waits for that child */
    uint32_t next;
} Waiter;

typedef struct {
    uint32_t waiter, start;
} Meeting;

/* Forks are what makes a forest dense, so they are charged more, and a dense one ends early. */
enum { STEPS_PER_FORK = 32 };

/* How the other form's derivations use a production. */
enum { REDUCED = 1, DEFERRED = 2 };

typedef struct {
    Context *context;
    const RuleIndex *plain;
    const Tokens *tokens;
    uint64_t steps_left;

    uint8_t *uses;   /* by production */
    ItemTable marks; /* the keys that mark_of makes */

    PlainForest *forest;
    Indices next_solution; /* by item: of the same goal */
    ItemTable goals;       /* as items that start where they end */
    VECTOR(Subgoal) subgoals;
    VECTOR(Waiter) waiters;
    VECTOR(Meeting) meetings;
    size_t opened, ticks;
} Recovery;

/* Gives false once the steps are spent. */
static bool spend(Recovery *recovery, size_t steps) {
    recovery->steps_left -= steps < recovery->steps_left ? steps : recovery->steps_left;
    return recovery->steps_left > 0;
}

/* ---- Which productions end where ------------------------------------------------------------ */

/* A conjunction's mark keeps its start too, since its negations were tested over that one span. */
static Item mark_of(const Recovery *recovery, uint32_t production, unsigned use, Item span) {
    bool exact = recovery->plain->form->bnf->productions.items[production].positives > 0;
    return (Item){2 * production + (use == DEFERRED), exact ? span.start : 0, span.end};
}

static bool is_marked(const Recovery *recovery, uint32_t production, unsigned use, Item span) {
    return (recovery->uses[production] & use) &&
           items_find(&recovery->marks, mark_of(recovery, production, use, span)) != NONE;
}

static Status note_marks(Forest *forest, uint32_t node, const Packing *packings, size_t count) {
    Recovery *recovery = forest->user;
    forest->stopped = !spend(recovery, count > 1 ? STEPS_PER_FORK * (count - 1) : 1);

    for (size_t p = 0; p < count; p++) {
        Event event = forest->stepper.parse.rule_index->rules[packings[p].rule].event;
        if (!event_has_production(event) || (p > 0 && packings[p].rule == packings[p - 1].rule))
            continue;
        unsigned use = event_kind(event) == EVENT_DEFER ? DEFERRED : REDUCED;
        Item mark = mark_of(recovery, event_production(event), use, forest->nodes.keys.items[node]);
        uint32_t number = 0;
        recovery->uses[event_production(event)] |= (uint8_t)use;
        TRY(items_add(recovery->context, &recovery->marks, mark, &number));
    }
    return VALIANT_OK;
}

static Status find_marks(Recovery *recovery, Parse parse) {
    Forest forest = {.stepper = {.parse = parse},
                     .cycles = CYCLES_CROSS,
                     .place_empties = true,
                     .visit = note_marks,
                     .user = recovery};
    Status status = forest_walk(&forest);
    forest_free(&forest);
    return status;
}

/* Whether a rule is worth trying for a goal. Where a deferred production ends is not marked. */
static bool may_end(const Recovery *recovery, const Inference *rule, uint32_t end) {
    if (!event_has_production(rule->event)) return true;
    uint32_t production = event_production(rule->event);
    if (!recovery->uses[production]) return false;
    return (recovery->uses[production] & DEFERRED) ||
           recovery->plain->form->bnf->productions.items[production].positives ||
           is_marked(recovery, production, REDUCED, (Item){.end = end});
}

/* Whether a rule's last child may have this span. */
static bool may_be_last(const Recovery *recovery, const Inference *rule, Item child) {
    if (!event_has_production(rule->event)) return true;
    uint32_t production = event_production(rule->event);
    return is_marked(recovery, production, REDUCED, child) ||
           is_marked(recovery, production, DEFERRED, (Item){.end = child.start});
}

/* ---- Solving goals -------------------------------------------------------------------------- */

static Status find_goal(Recovery *recovery, uint32_t symbol, uint32_t end, uint32_t *goal) {
    TRY(items_add(recovery->context, &recovery->goals, (Item){symbol, end, end}, goal));
    if (*goal == recovery->subgoals.count)
        VECTOR_PUSH(recovery->context, &recovery->subgoals, (Subgoal){NONE, NONE});
    return VALIANT_OK;
}

static Status wait_for(Recovery *recovery, uint32_t symbol, uint32_t end, Waiter waiter) {
    uint32_t goal = 0;
    TRY(find_goal(recovery, symbol, end, &goal));
    if (recovery->waiters.count >= NONE) return out_of_indexes(recovery->context);

    Subgoal *awaited = &recovery->subgoals.items[goal];
    waiter.next = awaited->first_waiter;
    awaited->first_waiter = (uint32_t)recovery->waiters.count;
    VECTOR_PUSH(recovery->context, &recovery->waiters, waiter);

    for (uint32_t s = awaited->first_solution; s != NONE; s = recovery->next_solution.items[s])
        VECTOR_PUSH(recovery->context, &recovery->meetings,
                    (Meeting){awaited->first_waiter, recovery->forest->items.keys.items[s].start});
    return VALIANT_OK;
}

static Status add_solution(Recovery *recovery, uint32_t goal, uint32_t start, uint32_t *number) {
    PlainForest *forest = recovery->forest;
    Item item = recovery->goals.keys.items[goal];
    item.start = start;
    TRY(items_add(recovery->context, &forest->items, item, number));
    if (*number < forest->first_step.count) return VALIANT_OK;

    Subgoal *solved = &recovery->subgoals.items[goal];
    VECTOR_PUSH(recovery->context, &forest->first_step, NONE);
    VECTOR_PUSH(recovery->context, &recovery->next_solution, solved->first_solution);
    solved->first_solution = *number;

    for (uint32_t w = solved->first_waiter; w != NONE; w = recovery->waiters.items[w].next)
        VECTOR_PUSH(recovery->context, &recovery->meetings, (Meeting){w, start});
    return VALIANT_OK;
}

static Status add_step(Recovery *recovery, uint32_t goal, uint32_t start, Step step) {
    PlainForest *forest = recovery->forest;
    uint32_t item = 0;
    TRY(add_solution(recovery, goal, start, &item));
    if (forest->steps.count >= NONE) return out_of_indexes(recovery->context);

    VECTOR_PUSH(recovery->context, &forest->steps,
                (LinkedStep){step, forest->first_step.items[item]});
    forest->first_step.items[item] = (uint32_t)forest->steps.count - 1;
    return VALIANT_OK;
}

static bool token_matches(const Recovery *recovery, uint32_t symbol, uint32_t position) {
    const Digraph *terminals_of = &recovery->tokens->alphabet->terminals_of;
    uint32_t kind = recovery->tokens->kinds[position];
    for (uint32_t t = terminals_of->first[kind]; t < terminals_of->first[kind + 1]; t++)
        if (terminals_of->to[t] == recovery->plain->form->symbols.items[symbol].terminal)
            return true;
    return false;
}

static Status open_goal(Recovery *recovery, uint32_t goal) {
    Item item = recovery->goals.keys.items[goal];
    const RuleRange *range = &recovery->plain->symbols[item.symbol];
    uint32_t number = 0;
    if (range->terminal && item.end > 0 && token_matches(recovery, item.symbol, item.end - 1))
        return add_solution(recovery, goal, item.end - 1, &number);

    for (uint32_t r = range->first; r < range->end; r++) {
        const Inference *rule = &recovery->plain->rules[r];
        if (!may_end(recovery, rule, item.end)) continue;
        uint32_t last = rule->right != NONE ? rule->right : rule->left;
        TRY(last == NONE ? add_step(recovery, goal, item.end, (Step){r, item.end})
                         : wait_for(recovery, last, item.end, (Waiter){goal, r, NONE, NONE}));
    }
    return VALIANT_OK;
}

/* The child that a rule waited for starts at `start`. */
static Status meet(Recovery *recovery, Waiter waiter, uint32_t start) {
    const Inference *rule = &recovery->plain->rules[waiter.rule];
    uint32_t end = recovery->goals.keys.items[waiter.goal].end;
    if (waiter.cut == NONE) {
        if (!may_be_last(recovery, rule, (Item){NONE, start, end})) return VALIANT_OK;
        waiter.cut = start;
        if (rule->kind != INFER_UNIT)
            return wait_for(recovery, rule->left, rule->kind == INFER_PAIR ? start : end, waiter);
    }

    if (rule->kind == INFER_BOTH && start != waiter.cut) return VALIANT_OK;
    Step step = {waiter.rule, rule->kind == INFER_PAIR ? waiter.cut : end};
    return add_step(recovery, waiter.goal, start, step);
}

static Status solve_goals(Recovery *recovery, uint32_t length) {
    uint32_t root = 0;
    TRY(find_goal(recovery, recovery->plain->form->start, length, &root));

    while (spend(recovery, 1)) {
        if (recovery->meetings.count > 0) {
            Meeting meeting = recovery->meetings.items[--recovery->meetings.count];
            TRY(meet(recovery, recovery->waiters.items[meeting.waiter], meeting.start));
        } else if (recovery->opened < recovery->subgoals.count) {
            TRY(open_goal(recovery, (uint32_t)recovery->opened++));
        } else {
            break;
        }
        TRY(context_tick(recovery->context, "reading the chart", &recovery->ticks));
    }
    return VALIANT_OK;
}

static void recovery_free(Recovery *recovery) {
    Context *context = recovery->context;
    memory_free(context, recovery->uses);
    items_free(context, &recovery->marks);
    items_free(context, &recovery->goals);
    VECTOR_FREE(context, &recovery->next_solution);
    VECTOR_FREE(context, &recovery->subgoals);
    VECTOR_FREE(context, &recovery->waiters);
    VECTOR_FREE(context, &recovery->meetings);
}

Status plain_forest_recover(Parse parse, const RuleIndex *plain, const Tokens *tokens,
                            uint64_t most_steps, PlainForest *forest) {
    assert(plain->form->plain && plain->form->bnf == parse.rule_index->form->bnf);
    Recovery recovery = {.context = parse.context,
                         .plain = plain,
                         .tokens = tokens,
                         .steps_left = most_steps,
                         .marks = {.tokens = parse.root.end},
                         .forest = forest,
                         .goals = {.tokens = parse.root.end}};
    *forest = (PlainForest){.items = {.tokens = parse.root.end}};
    recovery.uses = memory_take_zeroed(parse.context, plain->form->bnf->productions.count, 1);
    if (!recovery.uses) return memory_failure(parse.context);

    Status status = find_marks(&recovery, parse);
    if (status == VALIANT_OK) status = solve_goals(&recovery, parse.root.end);
    if (status != VALIANT_OK || recovery.steps_left == 0) plain_forest_free(parse.context, forest);
    recovery_free(&recovery);
    return status;
}

void plain_forest_free(Context *context, PlainForest *forest) {
    items_free(context, &forest->items);
    VECTOR_FREE(context, &forest->first_step);
    VECTOR_FREE(context, &forest->steps);
}
