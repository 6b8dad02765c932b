/* The order of trees, on partial ones. Each child was the best for its span when it was made, so
 * two children with one span are alike, and only one path down needs to be followed. */
#include "query/forest/trees/partial.h"

/* Two trees of one symbol and start, on the way down to where they first differ. */
typedef struct {
    Partials *partials;
    const Bnf *bnf;
    uint32_t trees[2];
    bool over;
    Winner winner;
} Contest;

static void declare(Contest *contest, Winner winner) {
    contest->over = true;
    contest->winner = winner;
}

static Value value_of(const Contest *contest, uint32_t value) {
    return contest->partials->values.items[value];
}

static const Production *production_of(const Contest *contest, uint32_t node) {
    return &contest->bnf->productions.items[event_production(value_of(contest, node).event)];
}

/* Grows with where a value ends, and is never 0. */
static uint32_t reach_of(const Contest *contest, uint32_t value) {
    return value == NONE ? 1 : value_of(contest, value).end + 2;
}

/* Lower for an earlier alternative of one name or helper, in whichever copy of it. */
static uint32_t alternative_of(const Contest *contest, uint32_t node) {
    const Bnf *bnf = contest->bnf;
    uint32_t production = event_production(value_of(contest, node).event);
    uint32_t parent = bnf->productions.items[production].parent;
    if (bnf->symbols.items[parent].kind == SYMBOL_NAME)
        return bnf->productions.items[production].rule;

    const uint32_t *siblings = bnf->productions_of.to + bnf->productions_of.first[parent];
    uint32_t index = 0;
    while (siblings[index] != production) index++;
    return index;
}

/* ---- Seeing the nodes ----------------------------------------------------------------------- */

/* Puts a node in place of a call or a list, or else ends the contest. */
static Status open_tree(Contest *contest, uint32_t *tree) {
    Partials *partials = contest->partials;
    while (!contest->over && value_kind(partials, *tree) != EVENT_NODE) {
        EventKind kind = value_kind(partials, *tree);
        if (kind == EVENT_UNWIND) {
            *tree = value_of(contest, *tree).last;
            TRY(partial_unwind(partials, tree));
        } else if (kind == EVENT_NONE) {
            Value call = value_of(contest, *tree);
            Item item = {event_production(call.event), call.count, call.end};
            TRY(partials->look_up(partials->user, item, call.last, tree));
            if (*tree == NONE) declare(contest, AWAITS_CALL);
        } else {
            declare(contest, NO_WINNER);
        }
    }
    return VALIANT_OK;
}

static bool both_are(const Contest *contest, EventKind kind) {
    return value_kind(contest->partials, contest->trees[0]) == kind &&
           value_kind(contest->partials, contest->trees[1]) == kind;
}

/* Two lists are opened only from where they part. */
static Status open_trees(Contest *contest) {
    while (both_are(contest, EVENT_UNWIND)) {
        for (size_t t = 0; t < 2; t++)
            contest->trees[t] = value_of(contest, contest->trees[t]).last;
        TRY(partial_unwind_pair(contest->partials, contest->trees));
    }
    for (size_t t = 0; t < 2; t++) TRY(open_tree(contest, &contest->trees[t]));
    return VALIANT_OK;
}

/* ---- Loops, in ANTLR's order ---------------------------------------------------------------- */

/* The reach of the turns before this one, or 0 if it is no turn. */
static uint32_t earlier_turns(const Contest *contest, uint32_t node, uint32_t *earlier) {
    if (!is_turn(contest->bnf, production_of(contest, node))) return 0;
    Value turn = value_of(contest, node);
    for (*earlier = turn.last; turn.count > 1; turn.count--)
        *earlier = value_below(contest->partials, *earlier);
    return reach_of(contest, *earlier);
}

/* A repetition lists its productions in the order of preference: see bnf/repeat.h. */
static bool is_greedy(const Contest *contest, uint32_t turn) {
    return contest->bnf->symbols.items[production_of(contest, turn)->parent].kind == SYMBOL_NAME ||
           alternative_of(contest, turn) == 0;
}

/* Takes two loops back to the turn in which they part, unless one just goes on from the other. */
static Status align_turns(Contest *contest) {
    uint32_t *trees = contest->trees;
    while (!contest->over) {
        uint32_t earlier[2] = {NONE, NONE};
        uint32_t reach[2] = {earlier_turns(contest, trees[0], &earlier[0]),
                             earlier_turns(contest, trees[1], &earlier[1])};
        if (reach[0] == reach[1]) break;

        size_t longer = reach[1] > reach[0];
        if (reach[longer] == reach_of(contest, trees[!longer])) {
            bool first_wins = is_greedy(contest, trees[longer]) == (longer == 0);
            declare(contest, first_wins ? FIRST_WINS : SECOND_WINS);
            break;
        }
        trees[longer] = earlier[longer];
        contest->partials->work++;
        TRY(open_tree(contest, &trees[longer]));
    }
    return VALIANT_OK;
}

/* ---- Children ------------------------------------------------------------------------------- */

/* The last child that both have. An open node lacks its later ones. */
static uint32_t common_children(const Contest *contest, uint32_t children[2]) {
    Value nodes[2] = {value_of(contest, contest->trees[0]), value_of(contest, contest->trees[1])};
    uint32_t count = nodes[nodes[1].count < nodes[0].count].count;
    for (size_t t = 0; t < 2; t++)
        for (children[t] = nodes[t].last; nodes[t].count > count; nodes[t].count--)
            children[t] = value_below(contest->partials, children[t]);
    return count;
}

/* ANTLR's order goes into the first child whose ends differ. The usual one is decided by the last
 * such child, since the one after it should start late. If there is none, both go into the last. */
static void compare_children(Contest *contest) {
    uint32_t children[2];
    uint32_t count = common_children(contest, children);
    if (count == 0) declare(contest, NO_WINNER);
    for (size_t t = 0; t < 2; t++) contest->trees[t] = children[t];

    for (; count > 0 && children[0] != children[1] && !contest->over; count--) {
        uint32_t reach[2] = {reach_of(contest, children[0]), reach_of(contest, children[1])};
        if (reach[0] != reach[1] && !contest->partials->frames->leftmost)
            declare(contest, reach[0] > reach[1] ? FIRST_WINS : SECOND_WINS);

        for (size_t t = 0; t < 2; t++) {
            if (reach[0] != reach[1]) contest->trees[t] = children[t];
            children[t] = value_below(contest->partials, children[t]);
        }
        contest->partials->work++;
    }
}

static Status go_down(Contest *contest) {
    TRY(open_trees(contest));
    if (contest->partials->frames->leftmost) TRY(align_turns(contest));
    if (contest->over) return VALIANT_OK;

    if (production_of(contest, contest->trees[0]) != production_of(contest, contest->trees[1])) {
        uint32_t first = alternative_of(contest, contest->trees[0]);
        uint32_t second = alternative_of(contest, contest->trees[1]);
        if (first != second) declare(contest, first < second ? FIRST_WINS : SECOND_WINS);
    }
    if (!contest->over) compare_children(contest);
    return VALIANT_OK;
}

Status partial_compare(Partials *partials, Nest nest, const uint32_t stacks[2], Winner *winner) {
    Contest contest = {partials, partials->frames->bnf, {stacks[0], stacks[1]}, false, NO_WINNER};
    size_t kept = partials->values.count;
    Nest outermost = NONE;
    TRY(partial_close(partials, nest, contest.trees, &outermost));
    while (!contest.over) TRY(go_down(&contest));

    partials->values.count = kept;
    *winner = contest.winner;
    return VALIANT_OK;
}
