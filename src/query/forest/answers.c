#include "query/forest/answers.h"

/* The treebank loop pays for each cell, used or not, and needs a square table of them. */
enum { MAX_FORMS = 2, MIN_TREEBANK_RULES = 256, MAX_TREEBANK_TOKENS = 400 };

typedef struct {
    Rulebook book; /* its form is NULL while the shelf is free */
    bool indexed;
    const Treebank *treebank;
} Shelf;

struct Answers {
    Context *context;
    Shelf shelves[MAX_FORMS];
    /* Of the current input. */
    bool scored, derived;
    Scores scores;
    Derivation first;
};

static Shelf *shelf_for(Answers *answers, const Form *form) {
    Shelf *shelf = answers->shelves;
    while (shelf < answers->shelves + MAX_FORMS - 1 && shelf->book.form && shelf->book.form != form)
        shelf++;
    return shelf;
}

static Status find_book(Answers *answers, const Form *form, const Rulebook **book) {
    Shelf *shelf = shelf_for(answers, form);
    *book = &shelf->book;
    if (shelf->book.form) return VALIANT_OK;
    Status status = rulebook_build(answers->context, form, &shelf->book);
    if (status == VALIANT_OK) return VALIANT_OK;
    arena_free(&shelf->book.arena);
    shelf->book.form = NULL;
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
    return find_book(result->answers, form, &parse->book);
}

static Status score_items(Answers *answers, Parse parse) {
    Shelf *shelf = shelf_for(answers, parse.book->form);
    if (parse.book->rule_count >= MIN_TREEBANK_RULES && parse.root.end <= MAX_TREEBANK_TOKENS) {
        if (!shelf->indexed) TRY(treebank_index(&shelf->book, &shelf->treebank));
        shelf->indexed = true;
        if (shelf->treebank) TRY(grid_fill(parse, shelf->treebank, &answers->scores.grid));
    }
    return answers->scores.grid.cells ? VALIANT_OK : scores_by_forest(parse, &answers->scores);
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
    for (size_t s = 0; s < MAX_FORMS; s++) arena_free(&answers->shelves[s].book.arena);
    memory_free(answers->context, answers);
}
