#include "tools/generate/near_misses.h"

#include "lexer/modes.h"
#include "tools/generate/enumerate.h"
#include "tools/generate/probe.h"
#include "tools/generate/sample.h"

/* A language may have no near misses at all, so the search for each ends once it has had both. */
enum { STEPS_PER_MISS = 10000000, TRIES_PER_MISS = 100 };

typedef enum { EDIT_DELETE, EDIT_REPLACE, EDIT_INSERT, EDIT_KINDS } EditKind;

typedef struct {
    EditKind kind;
    size_t at;
    uint32_t token_class; /* unless it deletes */
} Edit;

typedef struct {
    const Grammar *grammar;
    const valiant_generate_options *options;
    bool (*visit)(void *user, valiant_text word);
    void *user;
    bool stopped;
    uint64_t tries, spent_before; /* since the latest near miss, and up to it */
    Language language;
    Enumerator *enumerator;
    Sampler sampler;
    Probe probe;
    Indices drawn;
    Interner listed;
    Buffer text;
} Misser;

/* ---- One edit ------------------------------------------------------------------------------- */

static Status count_try(Misser *misser) {
    if (++misser->tries <= TRIES_PER_MISS ||
        misser->language.budget.spent - misser->spent_before <= STEPS_PER_MISS)
        return VALIANT_OK;

    Reporter reporter = {.context = misser->grammar->context,
                         .reporter = misser->options->reporter};
    TRY(report(&reporter, VALIANT_ERROR, NOWHERE,
               "gave up after %d steps without a near miss: there may be no more that have only "
               "the grammar's own tokens",
               STEPS_PER_MISS));
    return VALIANT_TOO_LARGE;
}

static Status spell(Misser *misser, const Sentence *sentence, Edit edit, bool *spelt) {
    TokenClasses *classes = &misser->language.classes;
    TRY(count_try(misser));

    misser->text.size = 0;
    for (size_t i = 0; i <= sentence->length; i++) {
        if (i == edit.at && edit.kind != EDIT_DELETE)
            token_classes_spell(classes, edit.token_class, 0, &misser->text);
        if (i < sentence->length && (i != edit.at || edit.kind == EDIT_INSERT))
            token_classes_spell(classes, sentence->classes[i], 0, &misser->text);
    }

    TRY(step_budget_spend(&misser->language.budget, 4 + sentence->length));
    return token_classes_finish(classes, &misser->text, spelt);
}

static Status accepts(Misser *misser, const Buffer *text, bool *accepted) {
    valiant_result *result = NULL;
    TRY(probe_parse(&misser->probe, text, &result));
    *accepted = valiant_result_accepted(result);
    return VALIANT_OK;
}

/* A sentence with a line end after it is forgiven, and so is no miss. */
static Status is_forgiven(Misser *misser, bool *forgiven) {
    Buffer trimmed = misser->text;
    trimmed.size -= final_line_end(buffer_string(&trimmed), trimmed.size);
    *forgiven = false;
    if (trimmed.size == misser->text.size || mode_reads_bytes(misser->grammar->alphabet.mode))
        return VALIANT_OK;
    return accepts(misser, &trimmed, forgiven);
}

static Status try_edit(Misser *misser, const Sentence *sentence, Edit edit) {
    const Buffer *text = &misser->text;
    bool spelt = false;
    bool accepted = false;
    TRY(spell(misser, sentence, edit, &spelt));
    if (!spelt || interner_find(&misser->listed, buffer_string(text), text->size) != NONE)
        return VALIANT_OK;
    TRY(accepts(misser, text, &accepted));
    if (!accepted) TRY(is_forgiven(misser, &accepted));
    if (accepted) return VALIANT_OK;

    uint32_t number = 0;
    if (!misser->options->random)
        TRY(intern(&misser->listed, buffer_string(text), text->size, &number));
    misser->stopped = !misser->visit(misser->user, (valiant_text){buffer_string(text), text->size});
    misser->tries = 0;
    misser->spent_before = misser->language.budget.spent;
    return VALIANT_OK;
}

/* What is listed or drawn may be no sentence of a Boolean grammar, or of one with a lexer. */
static Status is_sentence(Misser *misser, const Sentence *sentence, bool *accepted) {
    TRY(spell(misser, sentence, (Edit){.at = SIZE_MAX}, accepted));
    if (!*accepted || !misser->grammar->bnf.boolean) return VALIANT_OK;
    return accepts(misser, &misser->text, accepted);
}

static size_t places_for(const Sentence *sentence, EditKind kind) {
    return (size_t)sentence->length + (kind == EDIT_INSERT);
}

static size_t tokens_for(const Misser *misser, EditKind kind) {
    return kind == EDIT_DELETE ? 1 : misser->language.classes.count;
}

/* ---- Listing and drawing -------------------------------------------------------------------- */

/* Whether an edit changes nothing, or does what the same edit one place earlier does. */
static bool is_redundant(const Sentence *sentence, Edit edit) {
    const uint32_t *classes = sentence->classes;
    if (edit.kind == EDIT_REPLACE) return classes[edit.at] == edit.token_class;
    return edit.at > 0 &&
           classes[edit.at - 1] == (edit.kind == EDIT_DELETE ? classes[edit.at] : edit.token_class);
}

static Status try_edits(Misser *misser, const Sentence *sentence, EditKind kind) {
    const valiant_generate_options *options = misser->options;
    uint64_t length = sentence->length + (kind == EDIT_INSERT) - (kind == EDIT_DELETE);
    if (options->bounded && length > options->max_length) return VALIANT_OK;

    for (size_t at = 0; at < places_for(sentence, kind); at++)
        for (uint32_t token = 0; token < tokens_for(misser, kind) && !misser->stopped; token++)
            if (!is_redundant(sentence, (Edit){kind, at, token}))
                TRY(try_edit(misser, sentence, (Edit){kind, at, token}));
    return VALIANT_OK;
}

static Status list(Misser *misser) {
    const valiant_generate_options *options = misser->options;
    TRY(enumerator_create(&misser->language, &misser->enumerator));
    if (options->bounded && options->max_length < VALIANT_MAX_INPUT)
        enumerator_stop_after(misser->enumerator, options->max_length + 1);

    while (!misser->stopped) {
        const Sentence *sentence = NULL;
        bool real = false;
        TRY(enumerator_next(misser->enumerator, &sentence));
        if (!sentence) break;
        TRY(is_sentence(misser, sentence, &real));
        for (int kind = 0; real && kind < EDIT_KINDS; kind++)
            TRY(try_edits(misser, sentence, (EditKind)kind));
    }
    return VALIANT_OK;
}

static Status try_random_edit(Misser *misser, const Sentence *sentence) {
    uint64_t *state = &misser->sampler.state;
    EditKind kind = (EditKind)draw_below(state, EDIT_KINDS);
    if (places_for(sentence, kind) == 0 || tokens_for(misser, kind) == 0) return VALIANT_OK;

    size_t at = (size_t)draw_below(state, places_for(sentence, kind));
    uint32_t token = (uint32_t)draw_below(state, tokens_for(misser, kind));
    return try_edit(misser, sentence, (Edit){kind, at, token});
}

static Status draw(Misser *misser) {
    size_t length = misser->options->length;
    if (length > VALIANT_MAX_INPUT) return VALIANT_TOO_LARGE;
    misser->sampler = (Sampler){
        .language = &misser->language, .state = misser->options->seed, .drawn = &misser->drawn};

    while (!misser->stopped) {
        bool found = false;
        misser->text.size = misser->drawn.count = 0;
        TRY(sampler_draw(&misser->sampler, length, &misser->text, &found));
        if (!found) break;

        Sentence sentence = {.classes = misser->drawn.items, .length = length};
        TRY(is_sentence(misser, &sentence, &found));
        if (found) TRY(try_random_edit(misser, &sentence));
    }
    return VALIANT_OK;
}

static Status generate(Misser *misser) {
    TRY(language_open(misser->grammar, false, &misser->language));
    Status status = misser->options->random ? draw(misser) : list(misser);
    if (status != VALIANT_TOO_LARGE) return status;
    return past_limit(misser->grammar->context, "a sentence may have at most 1 GiB");
}

Status generate_near_misses(const Grammar *grammar, const valiant_generate_options *options,
                            bool (*visit)(void *user, valiant_text word), void *user) {
    Context *context = grammar->context;
    Misser misser = {.grammar = grammar,
                     .options = options,
                     .visit = visit,
                     .user = user,
                     .language = {.budget = {.context = context, .stage = "generating"}},
                     .listed = interner_make(context),
                     .text = {.context = context}};
    misser.sampler.language = &misser.language;
    misser.probe = (Probe){.grammar = grammar, .budget = &misser.language.budget};
    Status status = generate(&misser);

    buffer_free(&misser.text);
    interner_free(&misser.listed);
    VECTOR_FREE(context, &misser.drawn);
    probe_free(&misser.probe);
    sampler_free(&misser.sampler);
    enumerator_free(misser.enumerator);
    language_free(&misser.language);
    return status;
}
