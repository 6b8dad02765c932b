#include "tools/generate/enumerate.h"
#include "tools/generate/near_misses.h"
#include "tools/generate/probe.h"
#include "tools/generate/sample.h"

/* For a Boolean grammar or a lexer: the steps that may pass without a sentence. A few seconds'
 * worth. */
enum { MAX_STEPS_PER_SENTENCE = 20000000 };

typedef struct {
    const Grammar *grammar;
    valiant_generate_options options;
    bool (*visit)(void *user, valiant_text sentence);
    void *user;
    bool stopped;
    Language language;
    Enumerator *enumerator;
    Sampler sampler;
    Probe probe;
    Indices spellings;
    Buffer text;
} Generator;

static void renew_budget(Generator *generator) {
    StepBudget *budget = &generator->language.budget;
    if (generator->grammar->bnf.boolean || generator->grammar->alphabet.lexer)
        budget->limit = budget->spent + MAX_STEPS_PER_SENTENCE;
}

static Status is_sentence(Generator *generator, bool *accepted) {
    valiant_result *result = NULL;
    TRY(token_classes_finish(&generator->language.classes, &generator->text, accepted));
    if (!*accepted)
        return step_budget_spend(&generator->language.budget, 64 + generator->text.size);
    if (!generator->grammar->bnf.boolean) return VALIANT_OK;
    TRY(probe_parse(&generator->probe, &generator->text, &result));
    *accepted = valiant_result_accepted(result);
    return VALIANT_OK;
}

static Status deliver(Generator *generator) {
    const Buffer *text = &generator->text;
    TRY(text->status);
    generator->stopped =
        !generator->visit(generator->user, (valiant_text){buffer_string(text), text->size});
    renew_budget(generator);
    return generator->stopped ? VALIANT_OK : step_budget_spend(&generator->language.budget, 16);
}

static Status spell(Generator *generator, const Sentence *sentence) {
    generator->text.size = 0;
    for (size_t i = 0; i < sentence->length; i++) {
        token_classes_spell(&generator->language.classes, sentence->classes[i],
                            generator->spellings.items[i], &generator->text);
        if (i % 16 == 15) TRY(step_budget_spend(&generator->language.budget, 1));
    }
    return VALIANT_OK;
}

/* Counts on like an odometer; false when it is back at zero. */
static bool next_spelling(Generator *generator, const Sentence *sentence) {
    const TokenClass *classes = generator->language.classes.classes;
    uint32_t *spellings = generator->spellings.items;
    for (size_t i = (size_t)sentence->length; i-- > 0; spellings[i] = 0)
        if (++spellings[i] < classes[sentence->classes[i]].spellings) return true;
    return false;
}

/* The grammar cannot tell the spellings apart, so one trial decides them all. */
static Status list_spellings(Generator *generator, const Sentence *sentence) {
    bool accepted = false;
    while (generator->spellings.count < sentence->length)
        VECTOR_PUSH(generator->grammar->context, &generator->spellings, 0);
    TRY(spell(generator, sentence));
    TRY(is_sentence(generator, &accepted));
    while (accepted) {
        TRY(deliver(generator));
        if (generator->stopped || !next_spelling(generator, sentence)) break;
        TRY(spell(generator, sentence));
    }
    return VALIANT_OK;
}

static Status list(Generator *generator) {
    TRY(enumerator_create(&generator->language, &generator->enumerator));
    if (generator->options.bounded)
        enumerator_stop_after(generator->enumerator, generator->options.max_length);
    while (!generator->stopped) {
        const Sentence *sentence = NULL;
        TRY(enumerator_next(generator->enumerator, &sentence));
        if (!sentence) break;
        TRY(list_spellings(generator, sentence));
    }
    return VALIANT_OK;
}

static Status draw(Generator *generator) {
    if (generator->options.length > VALIANT_MAX_INPUT) return VALIANT_TOO_LARGE;
    generator->sampler.state = generator->options.seed;
    while (!generator->stopped) {
        bool found = false;
        generator->text.size = 0;
        TRY(sampler_draw(&generator->sampler, generator->options.length, &generator->text, &found));
        if (!found) break;
        TRY(is_sentence(generator, &found));
        if (found) TRY(deliver(generator));
        if (!found && generator->options.length == 0) break;
    }
    return VALIANT_OK;
}

static Status tell_limit(const Generator *generator) {
    Reporter reporter = {.context = generator->grammar->context,
                         .reporter = generator->options.reporter};
    if (!step_budget_exhausted(&generator->language.budget))
        return report(&reporter, VALIANT_ERROR, NOWHERE,
                      "the next sentence would be past the limit of 1 GiB for an input");
    TRY(report(&reporter, VALIANT_ERROR, NOWHERE,
               "gave up after %d steps without a sentence: %s can only be found by trial",
               MAX_STEPS_PER_SENTENCE,
               generator->grammar->bnf.boolean ? "those of a Boolean grammar"
                                               : "text that the lexer cuts into the right tokens"));
    if (!generator->enumerator) return VALIANT_OK;
    return report(&reporter, VALIANT_NOTE, NOWHERE, "no sentence of under %zu tokens was missed",
                  (size_t)enumerator_length(generator->enumerator));
}

static Status generate(Generator *generator) {
    TRY(language_open(generator->grammar, false, &generator->language));
    renew_budget(generator);
    Status status = generator->options.random ? draw(generator) : list(generator);
    return status == VALIANT_TOO_LARGE ? status_or(tell_limit(generator), status) : status;
}

Status valiant_generate(const Grammar *grammar, const valiant_generate_options *options,
                        bool (*visit)(void *user, valiant_text sentence), void *user) {
    Context *context = grammar->context;
    Generator generator = {.grammar = grammar,
                           .visit = visit,
                           .user = user,
                           .language = {.budget = {.context = context, .stage = "generating"}},
                           .text = {.context = context}};
    generator.sampler.language = &generator.language;
    generator.probe = (Probe){.grammar = grammar, .budget = &generator.language.budget};
    TRY(options_read(&generator.options, sizeof generator.options, options));
    if (generator.options.random && generator.options.bounded) return VALIANT_BAD_ARGUMENT;
    if (generator.options.rejected)
        return generate_near_misses(grammar, &generator.options, visit, user);

    Status status = generate(&generator);
    buffer_free(&generator.text);
    VECTOR_FREE(context, &generator.spellings);
    probe_free(&generator.probe);
    sampler_free(&generator.sampler);
    enumerator_free(generator.enumerator);
    language_free(&generator.language);
    return status;
}
