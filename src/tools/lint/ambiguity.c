/* Whether a grammar is ambiguous cannot be decided, so this looks through its sentences, shortest
 * first, for a fixed number of steps. The answer is the same on every machine. */
#include "tools/generate/enumerate.h"
#include "tools/generate/probe.h"
#include "tools/lint/lint.h"

enum { EFFORT_LIMIT = 4000000, MAX_SLACK = 1000 };

typedef struct {
    const Grammar *grammar;
    Language language;
    Enumerator *enumerator;
    Probe probe;
    Buffer text;
} Search;

static Status spell(Search *search, const Sentence *sentence, bool *spelt) {
    search->text.size = 0;
    for (size_t i = 0; i < sentence->length; i++)
        token_classes_spell(&search->language.classes, sentence->classes[i], 0, &search->text);
    TRY(token_classes_finish(&search->language.classes, &search->text, spelt));
    return *spelt ? VALIANT_OK
                  : step_budget_spend(&search->language.budget, 64 + search->text.size);
}

/* If it is, `text` spells it. */
static Status is_ambiguous(Search *search, const Sentence *sentence, bool *ambiguous) {
    valiant_result *result = NULL;
    *ambiguous = sentence->ambiguous;
    if (!search->grammar->bnf.boolean)
        return *ambiguous ? spell(search, sentence, ambiguous) : VALIANT_OK;
    TRY(spell(search, sentence, ambiguous));
    if (!*ambiguous) return VALIANT_OK;
    TRY(probe_parse(&search->probe, &search->text, &result));
    *ambiguous = false;
    if (!valiant_result_accepted(result)) return VALIANT_OK;
    TRY(step_budget_spend(&search->language.budget, 16 * sentence->length));
    return valiant_result_ambiguous(result, (valiant_reporter){0}, ambiguous);
}

static Status run_search(Search *search, Arena *arena, valiant_lint *lint) {
    TRY(language_open(search->grammar, true, &search->language));
    TRY(enumerator_create(&search->language, &search->enumerator));
    for (bool ambiguous = false; !ambiguous;) {
        const Sentence *sentence = NULL;
        Status status = enumerator_next(search->enumerator, &sentence);
        uint64_t length = enumerator_length(search->enumerator);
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
    StepBudget budget = {
        .context = grammar->context, .stage = "looking for ambiguity", .limit = EFFORT_LIMIT};
    Search search = {
        .grammar = grammar, .language.budget = budget, .text = {.context = grammar->context}};
    search.probe = (Probe){.grammar = grammar, .budget = &search.language.budget};
    lint->effort_limit = EFFORT_LIMIT;
    Status status = run_search(&search, arena, lint);
    buffer_free(&search.text);
    probe_free(&search.probe);
    enumerator_free(search.enumerator);
    language_free(&search.language);
    return status == VALIANT_TOO_LARGE ? VALIANT_OK : status;
}
