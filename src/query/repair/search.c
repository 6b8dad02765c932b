/* Looks for a repair breadth first: one edit, then two, and so on, as CPCT+ does (Diekmann and
 * Tratt, 2020). An edit inserts, deletes or replaces a token. To avoid echoes it departs from that
 * in two ways: it edits before the error too, and it tries a few more edits than it needs, in case
 * those get further. */
#include "query/repair/trials.h"

#include "grammar/file_syntax.h"
#include "lexer/modes.h"

enum {
    MOST_EDITS = 4,
    /* A repair that gets fewer words on than these may have met its own echo, so one or two more
     * edits are tried. Further on, more edits would sooner hide a real error. */
    FOR_ONE_SPARE = 512,
    FOR_TWO_SPARE = 128,
    SPARE_SHARE = 2, /* spare edits get one part in so many of the effort */
    /* An edit further before the error than this, times the scale squared, is tried only alone. */
    NEAR = 3,
    /* A tie is broken by what follows so many more errors, each edited this near. */
    ERRORS_AHEAD = 4,
    TIE_LOOKBACK = 16,
    LEAST_MISSPELT = 3, /* bytes */
    LONGEST_WORD = 24   /* letters that go in or out together */
};

/* Marks are what is most often missing or extra, and they need no inventing. */
typedef enum { EDITS_OF_MARKS, OTHER_EDITS } EditClass;

typedef struct {
    Trials trials;
    const Problem *problem;
    uint32_t at_error; /* the trial at the error; just before it are the earlier tokens */
    uint32_t cost;     /* of the edits being tried */
    bool branches;
    uint64_t stop; /* the work at which the present stage ends */
} Search;

static uint64_t spent(const Search *search) { return search->trials.graph->work->spent; }

static bool is_over(const Search *search) {
    return search->trials.decided || spent(search) >= search->stop;
}

static uint32_t trial_count(const Search *search) { return (uint32_t)search->trials.trials.count; }

static Trial trial_at(const Search *search, uint32_t index) {
    return search->trials.trials.items[index];
}

static Status try_edit(Search *search, uint32_t parent, bool deletes, uint32_t inserted) {
    Trial from = trial_at(search, parent);
    Trial trial = {from.stack, from.at + deletes, parent, inserted, deletes};
    if (is_over(search) || trial.at > search->problem->tokens->count) return VALIANT_OK;
    if (inserted != NONE)
        TRY(stacks_step(search->trials.graph, from.stack, inserted, &trial.stack));
    return trials_try(&search->trials, trial, search->cost, search->branches);
}

static Status find_choices(const Search *search, uint32_t trial, Choices *choices) {
    return inventory_choices(search->problem->inventory, search->trials.graph,
                             trial_at(search, trial).stack, choices);
}

static bool stands_at_mark(const Search *search, Trial trial) {
    const Tokens *tokens = search->problem->tokens;
    if (trial.at == tokens->count) return false;
    Sort sort = search->problem->inventory->of_kind[tokens->kinds[trial.at]].sort;
    return sort == SORT_MARK || sort >= SORT_UNPRINTABLE;
}

/* Once a repair is known, an edit further on would only hide the next error. */
static bool is_worth_editing(const Search *search, Trial trial) {
    const Outcome *best = &search->trials.best;
    if (best->trial == NONE || trial.at <= search->problem->error) return true;
    return (trial.deletes || trial.inserted != NONE) && trial.at + LEAST_RUN < best->reach;
}

static Status try_class(Search *search, uint32_t parent, EditClass edits) {
    bool at_mark = stands_at_mark(search, trial_at(search, parent));
    Choices choices;
    if (is_over(search) || !is_worth_editing(search, trial_at(search, parent))) return VALIANT_OK;
    TRY(find_choices(search, parent, &choices));

    if (edits == EDITS_OF_MARKS) {
        for (uint32_t i = 0; i < choices.marks; i++)
            TRY(try_edit(search, parent, false, choices.kinds[i]));
        return at_mark ? try_edit(search, parent, true, NONE) : VALIANT_OK;
    }

    for (uint32_t i = choices.marks; i < choices.count; i++)
        TRY(try_edit(search, parent, false, choices.kinds[i]));
    if (!at_mark) TRY(try_edit(search, parent, true, NONE));
    for (uint32_t i = 0; i < choices.count; i++)
        TRY(try_edit(search, parent, true, choices.kinds[i]));
    return VALIANT_OK;
}

static Status try_edits(Search *search, uint32_t parent) {
    TRY(try_class(search, parent, EDITS_OF_MARKS));
    return try_class(search, parent, OTHER_EDITS);
}

/* ---- One edit ------------------------------------------------------------------------------- */

/* Reads from `trial` up to the error, with no edit, and adds trials from token `first` on. Leaves
 * `at_error` NONE if the work runs out before that. */
static Status read_to_error(Search *search, Trial trial, uint32_t first) {
    const Problem *problem = search->problem;
    search->at_error = NONE;
    for (bool is_new = false; trial.stack != NONE && spent(search) < problem->limit; trial.at++) {
        if (trial.at >= first) {
            TRY(trials_add(&search->trials, trial));
            TRY(trials_visit(&search->trials, trial.stack, trial.at, &is_new));
        }
        if (trial.at == problem->error) {
            search->at_error = trial_count(search) - 1;
            search->trials.at_error = trial.stack;
            break;
        }
        TRY(stacks_step(problem->graph, trial.stack, problem->tokens->kinds[trial.at],
                        &trial.stack));
    }
    return VALIANT_OK;
}

static Status try_respelling(Search *search, uint32_t parent) {
    const Problem *problem = search->problem;
    Tokens *tokens = problem->tokens;
    Trial trial = trial_at(search, parent);
    if (tokens->alphabet->mode->by_character || trial.at == tokens->count) return VALIANT_OK;

    Extent extent;
    uint32_t kind = NONE;
    TRY(tokens_seek(tokens, &(TokenCursor){0}, trial.at, &extent));
    valiant_text word = {tokens->text + extent.start, extent.end - extent.start};
    if (word.size >= LEAST_MISSPELT)
        TRY(inventory_nearest(problem->inventory, problem->graph, trial.stack, word, &kind));
    return kind == NONE ? VALIANT_OK : try_edit(search, parent, true, kind);
}

/* Edits the trials from `first` up to the error. The likeliest edits come first, since of two that
 * get equally far the first stays. */
static Status try_single_edits(Search *search, uint32_t first) {
    uint32_t error = search->at_error;
    uint32_t closest = error > first ? 2 : 1; /* the token at fault, and the one before */
    uint32_t near = NEAR * search->trials.scale * search->trials.scale;
    search->cost = 1;
    search->branches = true;

    for (uint32_t back = 0; back < closest; back++) TRY(try_respelling(search, error - back));
    for (uint32_t back = 0; back < closest; back++)
        TRY(try_class(search, error - back, EDITS_OF_MARKS));
    for (uint32_t back = 0; back < closest; back++)
        TRY(try_class(search, error - back, OTHER_EDITS));

    for (uint32_t back = closest; back <= error - first; back++) {
        search->branches = back <= near;
        TRY(try_edits(search, error - back));
    }
    return VALIANT_OK;
}

/* ---- Whole words, where a token is a character ---------------------------------------------- */

static bool is_letter_kind(const Search *search, uint32_t kind) {
    valiant_text text = search->problem->inventory->of_kind[kind].text;
    return text.size == 1 && is_letter(text.text[0]);
}

/* The edits that lead to a trial, if all are of one word: it is deleted, or inserted, or deleted
 * and then another inserted. Otherwise 0. */
static unsigned word_edits(const Search *search, Trial trial) {
    unsigned edits = 0;
    for (; trial.parent != NONE; trial = trial_at(search, trial.parent), edits++) {
        if (trial.deletes && stands_at_mark(search, trial_at(search, trial.parent))) return 0;
        if (trial.inserted == NONE ? !trial.deletes : !is_letter_kind(search, trial.inserted))
            return 0;
    }

    bool starts_word = trial.at == search->problem->error || trial.at == 0 ||
                       !is_letter_kind(search, search->problem->tokens->kinds[trial.at - 1]);
    return starts_word ? edits : 0;
}

static Status lengthen_word(Search *search, uint32_t parent) {
    Trial trial = trial_at(search, parent);
    unsigned edits = word_edits(search, trial);
    Choices choices;
    if (edits == 0 || edits >= LONGEST_WORD) return VALIANT_OK;

    if (trial.inserted == NONE && !stands_at_mark(search, trial))
        TRY(try_edit(search, parent, true, NONE));
    TRY(find_choices(search, parent, &choices));
    for (uint32_t i = choices.marks; i < choices.count; i++)
        if (is_letter_kind(search, choices.kinds[i]))
            TRY(try_edit(search, parent, false, choices.kinds[i]));
    return VALIANT_OK;
}

/* Lengthens every trial so far, and those that this makes. A word counts as two edits. */
static Status try_words(Search *search) {
    search->stop = spent(search) + search->problem->effort / 2;
    for (uint32_t parent = 0; parent < trial_count(search) && !is_over(search); parent++)
        TRY(lengthen_word(search, parent));
    return VALIANT_OK;
}

/* ---- Several edits -------------------------------------------------------------------------- */

/* Gives the next stage this part of the effort, or of the spare effort. */
static void allow(Search *search, uint64_t parts) {
    const Problem *problem = search->problem;
    if (search->trials.best.trial != NONE) parts *= SPARE_SHARE;
    search->stop = spent(search) + problem->effort / parts;
}

static uint32_t most_edits(const Search *search) {
    const Outcome *best = &search->trials.best;
    if (best->trial == NONE) return MOST_EDITS;
    uint32_t words = (best->reach - search->problem->error) / search->trials.scale;
    return best->cost + (words < FOR_ONE_SPARE) + (words < FOR_TWO_SPARE);
}

static Status try_more_edits(Search *search, uint32_t first) {
    uint32_t most = MOST_EDITS;
    for (search->cost = 2; !search->trials.decided; search->cost++) {
        if (most_edits(search) < most) most = most_edits(search);
        if (search->cost > most) break;

        uint32_t end = trial_count(search);
        search->branches = search->cost < most;
        allow(search, MOST_EDITS);
        for (uint32_t parent = first; parent < end && !is_over(search); parent++)
            TRY(try_edits(search, parent));

        if (search->cost == 2 && search->problem->tokens->alphabet->mode->by_character)
            TRY(try_words(search));
        first = end;
    }
    return VALIANT_OK;
}

/* ---- Ties ----------------------------------------------------------------------------------- */

/* Repairs that get equally far, because the input has another error there. */
typedef struct {
    Trial trials[MOST_TIES];     /* where each goes on from */
    uint32_t origins[MOST_TIES]; /* the trial of the first search that each comes from */
    uint32_t count, reach;
} Ties;

static bool has_one_origin(const Ties *ties) {
    for (uint32_t i = 1; i < ties->count; i++)
        if (ties->origins[i] != ties->origins[0]) return false;
    return true;
}

/* Repairs the next error after each of the ties, by single edits, and keeps those that then get
 * furthest. Leaves none if no such edit helps. */
static Status follow_ties(Search *search, Ties *ties) {
    const Trials *trials = &search->trials;
    const Ties before = *ties;
    uint32_t starts[MOST_TIES] = {0};
    uint32_t back = TIE_LOOKBACK * trials->scale;
    for (uint32_t i = 0; i < before.count; i++) {
        Trial from = {before.trials[i].stack, before.trials[i].at, NONE, NONE, false};
        starts[i] = trial_count(search);
        search->stop = spent(search) + search->problem->effort / SPARE_SHARE / before.count;
        TRY(read_to_error(search, from, before.reach > back ? before.reach - back : 0));
        if (search->at_error != NONE) TRY(try_single_edits(search, starts[i]));
    }

    *ties = (Ties){.count = trials->tie_count, .reach = trials->best.reach};
    for (uint32_t i = 0; i < ties->count; i++) {
        uint32_t tie = before.count - 1;
        while (starts[tie] > trials->ties[i].trial) tie--;
        ties->trials[i] = trial_at(search, trials->ties[i].trial);
        ties->origins[i] = before.origins[tie];
    }
    return VALIANT_OK;
}

/* 1 for an opening bracket, -1 for a closing one, and otherwise 0. */
static int nesting_of(const Problem *problem, uint32_t kind) {
    valiant_text text = problem->inventory->of_kind[kind].text;
    if (text.size != 1) return 0;
    char mark = text.text[0];
    return (mark == '(' || mark == '[' || mark == '{') -
           (mark == ')' || mark == ']' || mark == '}');
}

/* Whether more brackets are open after a trial's edits than the input has opened. */
static bool opens_bracket(const Trials *trials, uint32_t index) {
    const Problem *problem = trials->problem;
    const Trial *all = trials->trials.items;
    long opened = 0;
    for (Trial step = all[index]; step.parent != NONE; step = all[step.parent]) {
        if (step.inserted != NONE) opened += nesting_of(problem, step.inserted);
        for (uint32_t t = all[step.parent].at; step.deletes && t < step.at; t++)
            opened -= nesting_of(problem, problem->tokens->kinds[t]);
    }
    return opened > 0;
}

/* The first tie wins if later errors do not tell. Those that open a bracket go last, since the next
 * repair can often close it, and the two then hide both mistakes. */
static Ties list_ties(const Trials *trials) {
    Ties ties = {.reach = trials->best.reach};
    for (unsigned last = 0; last < 2; last++)
        for (uint32_t i = 0; i < trials->tie_count; i++) {
            uint32_t trial = trials->ties[i].trial;
            if (opens_bracket(trials, trial) != (last == 1)) continue;
            ties.origins[ties.count] = trial;
            ties.trials[ties.count++] = trials->trials.items[trial];
        }
    return ties;
}

/* A repair that leaves a bracket open may show it only after several more errors. */
static Status break_tie(Trials *trials) {
    Ties ties = list_ties(trials);
    if (ties.count > 0) trials->best.trial = ties.origins[0];

    bool decided = trials->decided;
    for (unsigned ahead = 0; ahead < ERRORS_AHEAD && !decided && !has_one_origin(&ties); ahead++) {
        Problem next = *trials->problem;
        next.error = ties.reach;
        Search search = {.trials = trials_make(&next), .problem = &next};
        Status status = follow_ties(&search, &ties);
        decided = search.trials.decided;
        trials_free(&search.trials);
        TRY(status);
        if (ties.count > 0) trials->best.trial = ties.origins[0];
    }
    return VALIANT_OK;
}

/* ---- The whole search ----------------------------------------------------------------------- */

static Status run_search(Search *search) {
    const Problem *problem = search->problem;
    Trials *trials = &search->trials;
    TRY(read_to_error(search, (Trial){problem->stack, problem->first, NONE, NONE, false}, 0));
    if (search->at_error == NONE) return VALIANT_OK;

    allow(search, 1);
    TRY(try_single_edits(search, 0));
    /* An input that is cut short is best finished, however many tokens that takes. */
    bool at_end = problem->error >= problem->tokens->short_count;
    if (at_end && !trials->decided) TRY(try_skipping(trials, search->at_error));
    TRY(try_more_edits(search, search->at_error + 1));
    if (trials->best.trial == NONE && !at_end) TRY(try_skipping(trials, search->at_error));
    return break_tie(trials);
}

Status find_repair(const Problem *problem, Repair *repair) {
    Search search = {.trials = trials_make(problem), .problem = problem};
    Status status = run_search(&search);
    if (status == VALIANT_OK) status = trials_repair(&search.trials, repair);
    trials_free(&search.trials);
    return status;
}
