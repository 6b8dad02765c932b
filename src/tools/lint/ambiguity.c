/* Whether a grammar is ambiguous cannot be decided, so this looks through its sentences, shortest
 * first, for a fixed number of steps. The answer is the same on every machine. */
#include "tools/generate/enumerate.h"
#include "tools/generate/probe.h"
#include "tools/lint/lint.h"

enum { EFFORT_LIMIT = 4000000, MAX_SLACK = 1000 };

typedef struct {
    const Grammar *grammar;
    Language language;
    Phrases *phrases;
    Trial trial;
    Buffer text;
} Search;

static Status spell(Search *search, const Sentence *sentence) {
    search->text.size = 0;
    for (size_t i = 0; i < sentence->length; i++)
        letters_spell(&search->language.letters, sentence->letters[i], 0, &search->text);
    return search->text.status;
}

/* If it is, `text` spells it. */
static Status is_ambiguous(Search *search, const Sentence *sentence, bool *ambiguous) {
    valiant_result *result = NULL;
    *ambiguous = sentence->ambiguous;
    if (!search->grammar->bnf.boolean) return *ambiguous ? spell(search, sentence) : VALIANT_OK;
    TRY(spell(search, sentence));
    TRY(trial_parse(&search->trial, &search->text, &result));
    *ambiguous = false;
    if (!valiant_result_accepted(result)) return VALIANT_OK;
    TRY(effort_spend(&search->language.effort, 16 * sentence->length));
    return valiant_result_ambiguous(result, (valiant_reporter){0}, ambiguous);
}

static Status run_search(Search *search, Arena *arena, valiant_lint *lint) {
    TRY(language_open(search->grammar, true, &search->language));
    TRY(phrases_create(&search->language, &search->phrases));
    for (bool ambiguous = false; !ambiguous;) {
        const Sentence *sentence = NULL;
        Status status = phrases_next(search->phrases, &sentence);
        uint64_t length = phrases_length(search->phrases);
        lint->unambiguous_below = (size_t)(length < VALIANT_MAX_INPUT ? length : VALIANT_MAX_INPUT);
        TRY(status);
        lint->unambiguous_below = sentence ? (size_t)sentence->length : SIZE_MAX;
        if (!sentence || sentence->length > language_start(&search->language)->least + MAX_SLACK)
            return VALIANT_OK;
        TRY(is_ambiguous(search, sentence, &ambiguous));
    }
    const char *copy = arena_string(arena, search->text.text, search->text.size);
    lint->ambiguous = (valiant_text){copy, search->text.size};
    return copy ? VALIANT_OK : memory_failure(arena->context);
}

Status lint_ambiguity(const Grammar *grammar, Arena *arena, valiant_lint *lint) {
    Effort effort = {
        .context = grammar->context, .stage = "looking for ambiguity", .limit = EFFORT_LIMIT};
    Search search = {
        .grammar = grammar, .language.effort = effort, .text = {.context = grammar->context}};
    search.trial = (Trial){.grammar = grammar, .effort = &search.language.effort};
    lint->effort_limit = EFFORT_LIMIT;
    Status status = run_search(&search, arena, lint);
    buffer_free(&search.text);
    trial_free(&search.trial);
    phrases_free(search.phrases);
    language_free(&search.language);
    return status == VALIANT_TOO_LARGE ? VALIANT_OK : status;
}
