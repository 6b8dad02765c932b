#include "query/forest/answers.h"

#include "query/forest/plain_forest.h"
#include "query/forest/trees/preference.h"

/* The treebank loop pays for each cell, used or not, and needs a square table of them. */
enum { MIN_TREEBANK_RULES = 256, MAX_TREEBANK_TOKENS = 400 };

/* A forest with more steps than this is so dense that a full chart of the plain form costs less. */
enum { RECOVERY_STEPS_PER_TOKEN = 4096, CELLS_PER_RECOVERY_STEP = 16 };

/* Past this length, the chart makes way for the first tree, and is closed again if it is wanted. */
enum { MAX_TOKENS_WITH_CHART_AND_TREE = 1 << 19 };

/* What is kept for the plain form, or for the other. */
typedef struct {
    RuleIndex rule_index; /* its form is NULL until it is built */
    bool has_inside_rules;
    const InsideRules *inside_rules;
    bool scored; /* for the current input */
    Scores scores;
} FormAnswers;

struct Answers {
    Context *context;
    FormAnswers plain, anchored;
    Form plain_form; /* for want of a chart in it; its Bnf is NULL until it is built */
    uint32_t *alternatives;

    /* Of the current input. */
    Parse plain_parse; /* its context is NULL until it is known */
    PlainForest plain_forest;
    bool preferred, derived;
    Preferences preferences;
    Derivation first;
};

static FormAnswers *form_answers(Answers *answers, const Form *form) {
    return form->plain ? &answers->plain : &answers->anchored;
}

/* Plain forms of one grammar are all alike, so one index serves them. */
static Status index_form(Answers *answers, const Form *form, const RuleIndex **rule_index) {
    RuleIndex *kept = &form_answers(answers, form)->rule_index;
    *rule_index = kept;
    if (kept->form) return VALIANT_OK;

    Status status = rule_index_build(answers->context, form, kept);
    if (status == VALIANT_OK) return VALIANT_OK;
    arena_free(&kept->arena);
    kept->form = NULL;
    return status;
}

Status answers_parse(Result *result, Goal goal, Parse *parse) {
    assert(result->length != NONE);
    *parse = (Parse){.context = result->context};
    if (!result->answers) {
        result->answers = memory_take(result->context, 1, sizeof *result->answers);
        if (!result->answers) return memory_failure(result->context);
        *result->answers = (Answers){.context = result->context};
    }

    TRY(result_chart(result, goal, &parse->chart));
    const Form *form = chart_form(parse->chart);
    parse->root = (Item){form->start, 0, result->length};
    return index_form(result->answers, form, &parse->rule_index);
}

/* ---- The plain parse ------------------------------------------------------------------------ */

static Status index_plain_form(Answers *answers, const Bnf *bnf, const RuleIndex **rule_index) {
    Form *form = &answers->plain_form;
    if (!form->bnf) {
        Status status = form_build(bnf, form);
        if (status != VALIANT_OK) {
            form_free(form);
            *form = (Form){0};
            return status;
        }
    }
    return index_form(answers, form, rule_index);
}

static Status recover_plain_parse(Result *result, Parse *parse) {
    Answers *answers = result->answers;
    uint64_t tokens = (uint64_t)result->length + 1;
    uint64_t most_steps = tokens * (RECOVERY_STEPS_PER_TOKEN + tokens / CELLS_PER_RECOVERY_STEP);
    const RuleIndex *plain = NULL;
    TRY(index_plain_form(answers, parse->rule_index->form->bnf, &plain));
    TRY(plain_forest_recover(*parse, plain, &result->tokens, most_steps, &answers->plain_forest));
    if (answers->plain_forest.items.keys.count == 0) return answers_parse(result, GOAL_FULL, parse);

    *parse = (Parse){.context = result->context,
                     .forest = &answers->plain_forest,
                     .rule_index = plain,
                     .root = {plain->form->start, 0, result->length}};
    return VALIANT_OK;
}

Status answers_plain_parse(Result *result, Parse *parse) {
    TRY(answers_parse(result, GOAL_TREES, parse));
    if (parse->rule_index->form->plain) return VALIANT_OK;

    Answers *answers = result->answers;
    if (!answers->plain_parse.context) {
        TRY(recover_plain_parse(result, parse));
        answers->plain_parse = *parse;
    }
    *parse = answers->plain_parse;
    return VALIANT_OK;
}

/* ---- Scores and the order of trees ---------------------------------------------------------- */

static Status score_items(FormAnswers *kept, Parse parse) {
    if (parse.chart && parse.rule_index->rule_count >= MIN_TREEBANK_RULES &&
        parse.root.end <= MAX_TREEBANK_TOKENS) {
        if (!kept->has_inside_rules)
            TRY(inside_rules_build(&kept->rule_index, &kept->inside_rules));
        kept->has_inside_rules = true;
        if (kept->inside_rules)
            TRY(inside_table_fill(parse, kept->inside_rules, &kept->scores.inside));
    }
    return kept->scores.inside.cells ? VALIANT_OK : scores_by_forest(parse, &kept->scores);
}

Status answers_scores(Answers *answers, Parse parse, const Scores **scores) {
    FormAnswers *kept = form_answers(answers, parse.rule_index->form);
    *scores = &kept->scores;
    if (kept->scored) return VALIANT_OK;

    Status status = score_items(kept, parse);
    kept->scored = status == VALIANT_OK;
    if (!kept->scored) scores_free(answers->context, &kept->scores);
    return status;
}

static bool needs_preferences(const Grammar *grammar) {
    return grammar->bnf.leftmost || grammar->bnf.origins;
}

static Status find_preferences(Result *result, Parse parse, const Preferences **preferences) {
    Answers *answers = result->answers;
    *preferences = &answers->preferences;
    if (answers->preferred) return VALIANT_OK;

    Status status = preferences_find(parse, &answers->preferences);
    answers->preferred = status == VALIANT_OK;
    if (!answers->preferred) preferences_free(answers->context, &answers->preferences);
    return status;
}

Status answers_ranker(Result *result, Ranker *ranker) {
    Parse parse;
    const Scores *scores = NULL;
    const Preferences *preferences = NULL;
    TRY(answers_plain_parse(result, &parse));
    if (result->grammar->written.weighted)
        TRY(answers_scores(result->answers, parse, &scores));
    else if (needs_preferences(result->grammar))
        TRY(find_preferences(result, parse, &preferences));

    *ranker = ranker_make(parse, scores);
    ranker->preferences = preferences;
    return VALIANT_OK;
}

static Status derive_by_rank(Result *result, Derivation *first) {
    Ranker ranker;
    TRY(answers_ranker(result, &ranker));
    Status status = derive(&ranker, ranker.stepper.parse.root, &(Detours){0}, first);
    ranker_free(&ranker);
    return status;
}

/* Later trees come from a ranker of the plain form, so the first must be that ranker's too. With
 * weights, it settles ties by precedence's copies, which a tangle does not see. */
static ForkPolicy fork_policy(const Grammar *grammar, const Form *form) {
    if (form->plain || (grammar->written.weighted && needs_preferences(grammar)))
        return FORKS_GIVE_UP;
    return grammar->bnf.leftmost ? FORKS_ANTLR_ORDER : FORKS_USUAL_ORDER;
}

static Status walk_chart(Result *result, Parse parse, const Scores *scores, ForkPolicy forks,
                         bool *derived) {
    Ranker ranker = ranker_make(parse, scores);
    Status status = derive_quickly(&ranker, forks, &result->answers->first, derived);
    ranker_free(&ranker);
    return status;
}

static Status derive_first(Result *result) {
    Parse parse;
    TRY(answers_parse(result, GOAL_TREES, &parse));
    ForkPolicy forks = fork_policy(result->grammar, parse.rule_index->form);
    bool weighted = result->grammar->written.weighted;

    /* Weights matter only at a fork, and scoring costs far more than a walk that meets none. */
    bool derived = false;
    TRY(walk_chart(result, parse, NULL, weighted ? FORKS_GIVE_UP : forks, &derived));
    if (!derived && weighted && forks != FORKS_GIVE_UP) {
        const Scores *scores = NULL;
        TRY(answers_scores(result->answers, parse, &scores));
        TRY(walk_chart(result, parse, scores, forks, &derived));
    }

    if (!derived) return derive_by_rank(result, &result->answers->first);
    if (result->length > MAX_TOKENS_WITH_CHART_AND_TREE) result_drop_chart(result, GOAL_TREES);
    return VALIANT_OK;
}

Status answers_first(Result *result, const Derivation **first) {
    if (!result->answers || !result->answers->derived) TRY(derive_first(result));
    result->answers->derived = true;
    *first = &result->answers->first;
    return VALIANT_OK;
}

Status answers_alternatives(Result *result, const uint32_t **alternatives) {
    const Written *written = &result->grammar->written;
    Answers *answers = result->answers;
    if (!answers->alternatives) {
        size_t rules = written->rules.count;
        answers->alternatives = memory_take_zeroed(
            answers->context, rules + written->names.keys.count, sizeof(uint32_t));
        if (!answers->alternatives) return memory_failure(answers->context);

        uint32_t *seen = answers->alternatives + rules; /* by name */
        for (size_t r = 0; r < rules; r++)
            answers->alternatives[r] = seen[written->rules.items[r].name]++;
    }
    *alternatives = answers->alternatives;
    return VALIANT_OK;
}

void answers_forget_input(Answers *answers) {
    if (!answers) return;
    scores_free(answers->context, &answers->plain.scores);
    scores_free(answers->context, &answers->anchored.scores);
    plain_forest_free(answers->context, &answers->plain_forest);
    preferences_free(answers->context, &answers->preferences);
    derivation_free(answers->context, &answers->first);
    answers->plain_parse = (Parse){0};
    answers->plain.scored = answers->anchored.scored = false;
    answers->preferred = answers->derived = false;
}

void answers_free(Answers *answers) {
    if (!answers) return;
    answers_forget_input(answers);
    arena_free(&answers->plain.rule_index.arena);
    arena_free(&answers->anchored.rule_index.arena);
    if (answers->plain_form.bnf) form_free(&answers->plain_form);
    memory_free(answers->context, answers->alternatives);
    memory_free(answers->context, answers);
}
