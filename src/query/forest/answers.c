#include "query/forest/answers.h"

/* The treebank loop pays for each cell, used or not, and needs a square table of them. */
enum { MAX_FORMS = 2, MIN_TREEBANK_RULES = 256, MAX_TREEBANK_TOKENS = 400 };

typedef struct {
    RuleIndex rule_index; /* its form is NULL while the slot is free */
    bool indexed;
    const InsideRules *inside_rules;
} FormIndex;

struct Answers {
    Context *context;
    FormIndex form_indexes[MAX_FORMS];
    /* Of the current input. */
    bool scored, derived;
    Scores scores;
    Derivation first;
};

static FormIndex *shelf_for(Answers *answers, const Form *form) {
    FormIndex *form_index = answers->form_indexes;
    while (form_index < answers->form_indexes + MAX_FORMS - 1 && form_index->rule_index.form &&
           form_index->rule_index.form != form)
        form_index++;
    return form_index;
}

static Status find_book(Answers *answers, const Form *form, const RuleIndex **rule_index) {
    FormIndex *form_index = shelf_for(answers, form);
    *rule_index = &form_index->rule_index;
    if (form_index->rule_index.form) return VALIANT_OK;
    Status status = rule_index_build(answers->context, form, &form_index->rule_index);
    if (status == VALIANT_OK) return VALIANT_OK;
    arena_free(&form_index->rule_index.arena);
    form_index->rule_index.form = NULL;
    return status;
}

Status answers_parse(Result *result, Goal goal, Parse *parse) {
    *parse = (Parse){.context = result->context};
    if (!result->answers) {
        result->answers = memory_take(result->context, 1, sizeof *result->answers);
        if (!result->answers) return memory_failure(result->context);
        *result->answers = (Answers){.context = result->context};
    }
    TRY(result_chart(result, goal, &parse->chart));
    const Form *form = chart_form(parse->chart);
    parse->root = (Item){form->start, 0, result->length};
    return find_book(result->answers, form, &parse->rule_index);
}

static Status score_items(Answers *answers, Parse parse) {
    FormIndex *form_index = shelf_for(answers, parse.rule_index->form);
    if (parse.rule_index->rule_count >= MIN_TREEBANK_RULES &&
        parse.root.end <= MAX_TREEBANK_TOKENS) {
        if (!form_index->indexed)
            TRY(inside_rules_build(&form_index->rule_index, &form_index->inside_rules));
        form_index->indexed = true;
        if (form_index->inside_rules)
            TRY(inside_table_fill(parse, form_index->inside_rules, &answers->scores.inside));
    }
    return answers->scores.inside.cells ? VALIANT_OK : scores_by_forest(parse, &answers->scores);
}

Status answers_scores(Answers *answers, Parse parse, const Scores **scores) {
    *scores = &answers->scores;
    if (answers->scored) return VALIANT_OK;
    Status status = score_items(answers, parse);
    answers->scored = status == VALIANT_OK;
    if (!answers->scored) scores_free(answers->context, &answers->scores);
    return status;
}

Status answers_ranker(Result *result, Ranker *ranker) {
    Parse parse;
    const Scores *scores = NULL;
    TRY(answers_parse(result, GOAL_TREES, &parse));
    if (result->grammar->written.weighted) TRY(answers_scores(result->answers, parse, &scores));
    *ranker = ranker_make(parse, scores);
    return VALIANT_OK;
}

Status answers_first(Result *result, const Derivation **first) {
    Ranker ranker;
    TRY(answers_ranker(result, &ranker));
    Answers *answers = result->answers;
    *first = &answers->first;
    if (answers->derived) return VALIANT_OK;
    Status status = derive(&ranker, ranker.stepper.parse.root, &(Detours){0}, &answers->first);
    answers->derived = status == VALIANT_OK;
    ranker_free(&ranker);
    return status;
}

void answers_forget_input(Answers *answers) {
    if (!answers) return;
    scores_free(answers->context, &answers->scores);
    derivation_free(answers->context, &answers->first);
    answers->scored = answers->derived = false;
}

void answers_free(Answers *answers) {
    if (!answers) return;
    answers_forget_input(answers);
    for (size_t s = 0; s < MAX_FORMS; s++) arena_free(&answers->form_indexes[s].rule_index.arena);
    memory_free(answers->context, answers);
}
