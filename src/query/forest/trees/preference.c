#include "query/forest/trees/preference.h"

#include "query/forest/forest.h"

/* A turn of a loop, or the first `length` symbols of one; if neither, it is zeroed. */
typedef struct {
    const Production *production;
    uint32_t length;
} Turn;

typedef struct {
    Forest forest;
    const RuleIndex *rule_index;
    const Bnf *bnf;
    Ranker ranker; /* for the way out of a cycle */
    Preferences *preferences;
    Turn *prefix_turns;   /* by symbol, in ANTLR's order, where a prefix has one turn */
    VECTOR(Packing) best; /* by node */
} Chooser;

/* NULL for the rule of a prefix. */
static const Production *production_of(const Chooser *chooser, Packing packing) {
    Event event = chooser->rule_index->rules[packing.rule].event;
    return event == EVENT_NONE ? NULL : &chooser->bnf->productions.items[event_production(event)];
}

static Item item_of(const Chooser *chooser, uint32_t node) {
    return chooser->forest.nodes.keys.items[node];
}

/* Goes down through the copies that precedence has made, to the alternative as written. */
static Packing as_written(const Chooser *chooser, Packing packing) {
    while (production_of(chooser, packing) && production_of(chooser, packing)->passes)
        packing = chooser->best.items[packing.children[0]];
    return packing;
}

static Packing best_of(const Chooser *chooser, uint32_t node) {
    return as_written(chooser, chooser->best.items[node]);
}

static Turn turn_of(const Chooser *chooser, Packing packing) {
    const Production *production = production_of(chooser, packing);
    if (!production) return chooser->prefix_turns[item_of(chooser, packing.parent).symbol];
    return is_turn(chooser->bnf, production) ? (Turn){production, production->length} : (Turn){0};
}

/* Lower for an earlier alternative of one name or helper. */
static uint32_t alternative_of(const Chooser *chooser, Packing packing) {
    const Production *production = production_of(chooser, packing);
    if (!production) production = turn_of(chooser, packing).production;
    if (production && chooser->bnf->symbols.items[production->parent].kind == SYMBOL_NAME)
        return production->rule;
    return packing.rule -
           chooser->rule_index->symbols[item_of(chooser, packing.parent).symbol].first;
}

/* ---- ANTLR's order -------------------------------------------------------------------------- */

static Status find_prefix_turns(Chooser *chooser) {
    const RuleIndex *rule_index = chooser->rule_index;
    Context *context = chooser->forest.stepper.parse.context;
    chooser->prefix_turns = memory_take_zeroed(context, rule_index->symbol_count, sizeof(Turn));
    if (!chooser->prefix_turns) return memory_failure(context);

    for (uint32_t r = (uint32_t)rule_index->rule_count; chooser->bnf->leftmost && r-- > 0;) {
        const Production *production = production_of(chooser, (Packing){.rule = r});
        if (!production || !is_turn(chooser->bnf, production)) continue;
        uint32_t prefix = rule_index->rules[r].left;
        for (uint32_t length = production->length - 1; length > 1; length--) {
            chooser->prefix_turns[prefix] = (Turn){production, length};
            prefix = rule_index->rules[rule_index->symbols[prefix].first].left;
        }
    }
    return VALIANT_OK;
}

/* The step that joins the first `length` symbols of a turn. */
static Packing shortened(const Chooser *chooser, Packing turn, uint32_t length) {
    for (uint32_t left = turn_of(chooser, turn).length; left > length; left--)
        turn = chooser->best.items[turn.children[0]];
    return turn;
}

/* The node of the turns before this one, or NONE if it is no turn. */
static uint32_t earlier_turns(const Chooser *chooser, Packing packing) {
    return turn_of(chooser, packing).production ? shortened(chooser, packing, 2).children[0] : NONE;
}

/* A repetition lists its productions in the order of preference: see bnf/repeat.h. */
static bool is_greedy(const Chooser *chooser, Packing turn) {
    const Production *production = production_of(chooser, turn);
    return !production || chooser->bnf->symbols.items[production->parent].kind == SYMBOL_NAME ||
           alternative_of(chooser, turn) == 0;
}

/* One more than where a node ends, or 0 for none. */
static uint32_t reach_of(const Chooser *chooser, uint32_t node) {
    return node == NONE ? 0 : item_of(chooser, node).end + 1;
}

typedef enum { UNDECIDED, FIRST_WINS, SECOND_WINS } Outcome;

/* Takes two loops back to the turn in which they part, unless one just goes on from the other. */
static Outcome align_turns(const Chooser *chooser, Packing pair[2]) {
    uint32_t earlier[2] = {earlier_turns(chooser, pair[0]), earlier_turns(chooser, pair[1])};
    while (reach_of(chooser, earlier[0]) != reach_of(chooser, earlier[1])) {
        size_t longer = reach_of(chooser, earlier[1]) > reach_of(chooser, earlier[0]);
        if (production_of(chooser, pair[!longer]) &&
            reach_of(chooser, earlier[longer]) == reach_of(chooser, pair[!longer].parent))
            return is_greedy(chooser, pair[longer]) == (longer == 0) ? FIRST_WINS : SECOND_WINS;

        pair[longer] = best_of(chooser, earlier[longer]);
        earlier[longer] = earlier_turns(chooser, pair[longer]);
    }
    return UNDECIDED;
}

/* Compares two trees of one symbol and start by the first decision in which they differ. Children
 * with the same span have the same best tree, so only one path down needs to be followed. */
static bool decides_first(const Chooser *chooser, Packing pair[2]) {
    for (;;) {
        Outcome outcome = align_turns(chooser, pair);
        if (outcome != UNDECIDED) return outcome == FIRST_WINS;
        if (alternative_of(chooser, pair[0]) != alternative_of(chooser, pair[1]))
            return alternative_of(chooser, pair[0]) < alternative_of(chooser, pair[1]);

        /* One may be a whole turn, and the other only the front of that same turn. */
        for (size_t p = 0; p < 2; p++)
            if (turn_of(chooser, pair[!p]).production)
                pair[p] = shortened(chooser, pair[p], turn_of(chooser, pair[!p]).length);

        size_t side =
            reach_of(chooser, pair[0].children[0]) == reach_of(chooser, pair[1].children[0]);
        uint32_t children[2] = {pair[0].children[side], pair[1].children[side]};
        if (children[0] == NONE || children[1] == NONE || children[0] == children[1]) return false;
        for (size_t p = 0; p < 2; p++) pair[p] = best_of(chooser, children[p]);
    }
}

/* ---- Choosing ------------------------------------------------------------------------------- */

static bool is_better(const Chooser *chooser, Packing challenger, Packing holder) {
    Packing pair[2] = {as_written(chooser, challenger), as_written(chooser, holder)};
    if (chooser->bnf->leftmost) return decides_first(chooser, pair);
    if (alternative_of(chooser, pair[0]) != alternative_of(chooser, pair[1]))
        return alternative_of(chooser, pair[0]) < alternative_of(chooser, pair[1]);
    return reach_of(chooser, pair[0].children[0]) > reach_of(chooser, pair[1].children[0]);
}

static bool may_go_round(const Chooser *chooser, Packing packing) {
    for (size_t side = 0; side < 2; side++)
        if (packing.children[side] != NONE &&
            place_in_cycle_system(chooser->rule_index, item_of(chooser, packing.parent),
                                  item_of(chooser, packing.children[side])) != NONE)
            return true;
    return false;
}

static Status choose(Forest *forest, uint32_t node, const Packing *packings, size_t count) {
    Chooser *chooser = forest->user;
    Context *context = forest->stepper.parse.context;
    while (chooser->best.count < forest->nodes.keys.count) {
        VECTOR_PUSH(context, &chooser->best, (Packing){0});
        VECTOR_PUSH(context, &chooser->preferences->steps, NONE);
    }

    uint32_t chosen = NONE;
    for (uint32_t p = 0; p < count; p++) {
        if (may_go_round(chooser, packings[p])) continue;
        if (chosen == NONE || is_better(chooser, packings[p], packings[chosen])) chosen = p;
    }
    if (chosen == NONE) TRY(ranker_first_index(&chooser->ranker, item_of(chooser, node), &chosen));

    assert(chosen < count);
    chooser->best.items[node] = packings[chosen];
    chooser->preferences->steps.items[node] = chosen;
    return VALIANT_OK;
}

Status preferences_find(Parse parse, Preferences *preferences) {
    assert(parse.rule_index->form->plain);
    Chooser chooser = {.forest = {.stepper = {.parse = parse},
                                  .cycles = CYCLES_CROSS,
                                  .place_empties = true,
                                  .visit = choose,
                                  .user = &chooser},
                       .rule_index = parse.rule_index,
                       .bnf = parse.rule_index->form->bnf,
                       .ranker = ranker_make(parse, NULL),
                       .preferences = preferences};
    Status status = find_prefix_turns(&chooser);
    if (status == VALIANT_OK) status = forest_walk(&chooser.forest);
    preferences->items = chooser.forest.nodes;
    chooser.forest.nodes = (ItemTable){0};

    forest_free(&chooser.forest);
    ranker_free(&chooser.ranker);
    memory_free(parse.context, chooser.prefix_turns);
    VECTOR_FREE(parse.context, &chooser.best);
    return status;
}

void preferences_free(Context *context, Preferences *preferences) {
    items_free(context, &preferences->items);
    VECTOR_FREE(context, &preferences->steps);
}
