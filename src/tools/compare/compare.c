/* Whether two grammars have the same language cannot be decided, so this compares their sentences
 * length by length, and then tries longer ones at random. Both stages count their steps, so the
 * answer is the same on every machine. The two parsers confirm every word that is reported. */
#include "tools/compare/draw.h"
#include "tools/compare/letters.h"
#include "tools/compare/slices.h"
#include "tools/generate/probe.h"
#include "tools/generate/sample.h"

/* Without a bound from the caller. */
enum { EXHAUSTIVE_STEPS = 12000000, RANDOM_STEPS = 8000000, LONGEST_BY_DEFAULT = 100 };
enum { STEPS_PER_BYTE = 8, LEAST_SPREAD = 16 };

typedef struct {
    valiant_comparison shown; /* first, so that the caller's pointer is this one's */
    Buffer word;
} Comparison;

typedef struct {
    Outline outline;
    Slices slices;
    Probe probe;
} Contender;

typedef struct {
    valiant_compare_options options;
    Comparison *result;
    StepBudget budget;
    Letters letters;
    WordSets sets;
    Contender sides[2];
    Drawer drawer;
    Indices word;
    Buffer text, other_text;
    bool fillers_tried;
} Comparer;

static bool differs(const Comparer *comparer) {
    return comparer->result->shown.difference != VALIANT_SAME;
}

/* ---- Trying one word ------------------------------------------------------------------------ */

static Status accepts(Comparer *comparer, size_t side, const Buffer *text, bool *accepted) {
    valiant_result *result = NULL;
    TRY(step_budget_spend(&comparer->budget, STEPS_PER_BYTE * (uint64_t)text->size));
    TRY(probe_parse(&comparer->sides[side].probe, text, &result));
    *accepted = valiant_result_accepted(result);
    return VALIANT_OK;
}

/* The other side lacks `text`, which has the tokens of `word`. It is the answer if `owner` has it.
 */
static Status confirm(Comparer *comparer, size_t owner, const Buffer *text) {
    Comparison *result = comparer->result;
    bool accepted = false;
    TRY(accepts(comparer, owner, text, &accepted));
    if (!accepted) return VALIANT_OK;

    result->word.size = 0;
    buffer_add(&result->word, buffer_string(text), text->size);
    result->shown.difference = owner == 0 ? VALIANT_MISSING : VALIANT_EXTRA;
    result->shown.word = (valiant_text){buffer_string(&result->word), result->word.size};
    result->shown.length = comparer->word.count;
    return result->word.status;
}

/* The other side has the word if it takes either spelling, since the two may differ in what they
 * put between tokens. */
static Status try_word(Comparer *comparer, size_t owner) {
    Buffer *text = &comparer->text;
    Buffer *other_text = &comparer->other_text;
    bool spelt = false;
    bool shared = false;
    TRY(letters_spell(&comparer->letters, owner, &comparer->word, text, &spelt));
    if (!spelt) return step_budget_spend(&comparer->budget, 64 + text->size * comparer->word.count);
    TRY(accepts(comparer, !owner, text, &shared));
    if (shared) return VALIANT_OK;

    TRY(letters_spell(&comparer->letters, !owner, &comparer->word, other_text, &spelt));
    if (spelt) TRY(accepts(comparer, !owner, other_text, &shared));
    return shared ? VALIANT_OK : confirm(comparer, owner, text);
}

/* ---- All words, length by length ------------------------------------------------------------ */

/* Puts a filler before or after `text`. */
static Status try_filler(Comparer *comparer, size_t owner, valiant_text filler, bool before) {
    Buffer *padded = &comparer->other_text;
    bool shared = false;
    padded->size = 0;
    if (before) buffer_add(padded, filler.text, filler.size);
    buffer_add(padded, buffer_string(&comparer->text), comparer->text.size);
    if (!before) buffer_add(padded, filler.text, filler.size);

    TRY(accepts(comparer, !owner, padded, &shared));
    return shared ? VALIANT_OK : confirm(comparer, owner, padded);
}

/* What a lexer skips is in no row of tokens, so it is tried once, beside the first sentence. */
static Status try_fillers(Comparer *comparer, WordSet sentences) {
    const Letters *letters = &comparer->letters;
    if (comparer->fillers_tried || letters->fillers.count == 0 || sentences == NO_WORDS)
        return VALIANT_OK;
    TRY(word_set_first(&comparer->sets, sentences, &comparer->word));
    TRY(letters_spell(&comparer->letters, 0, &comparer->word, &comparer->text,
                      &comparer->fillers_tried));

    for (size_t i = 0; comparer->fillers_tried && i < letters->fillers.count; i++)
        for (size_t way = 0; way < 4 && !differs(comparer); way++)
            TRY(try_filler(comparer, way % 2, letters->fillers.items[i], way >= 2));
    return VALIANT_OK;
}

/* Where the sides cut text alike, the first word that only one has is the answer. Otherwise the
 * other may read its text as different tokens, and accept those. */
static Status try_unshared(Comparer *comparer, const WordSet sentences[2]) {
    WordSets *sets = &comparer->sets;
    WordSet only[2];
    WordSet unshared = NO_WORDS;
    TRY(word_sets_apply(sets, SET_DIFFERENCE, sentences[0], sentences[1], &only[0]));
    TRY(word_sets_apply(sets, SET_DIFFERENCE, sentences[1], sentences[0], &only[1]));
    TRY(word_sets_apply(sets, SET_UNION, only[0], only[1], &unshared));
    if (unshared == NO_WORDS) return VALIANT_OK;

    TRY(word_set_first(sets, unshared, &comparer->word));
    for (bool more = true; more;) {
        TRY(try_word(comparer, word_set_has(sets, only[0], &comparer->word) ? 0 : 1));
        if (differs(comparer)) break;
        TRY(word_set_next(sets, unshared, &comparer->word, &more));
    }
    return VALIANT_OK;
}

static Status compare_next_length(Comparer *comparer) {
    WordSet sentences[2];
    TRY(slices_next(&comparer->sides[0].slices, &sentences[0]));
    TRY(slices_next(&comparer->sides[1].slices, &sentences[1]));
    TRY(try_unshared(comparer, sentences));
    if (!differs(comparer)) TRY(try_fillers(comparer, sentences[0]));

    if (!differs(comparer)) comparer->result->shown.same_below++;
    return VALIANT_OK;
}

static bool both_ended(const Comparer *comparer) {
    return slices_ended(&comparer->sides[0].slices) && slices_ended(&comparer->sides[1].slices);
}

/* Length 0 is free, so that there is always something to claim. */
static Status compare_lengths(Comparer *comparer) {
    const valiant_compare_options *options = &comparer->options;
    size_t *same_below = &comparer->result->shown.same_below;
    size_t bound = options->bounded ? options->max_length : LONGEST_BY_DEFAULT;
    if (bound > VALIANT_MAX_INPUT) bound = VALIANT_MAX_INPUT;

    TRY(compare_next_length(comparer));
    if (!options->bounded) comparer->budget.limit = comparer->budget.spent + EXHAUSTIVE_STEPS;
    while (*same_below <= bound && !differs(comparer)) {
        if (both_ended(comparer))
            *same_below = bound + 1;
        else
            TRY(compare_next_length(comparer));
    }
    return VALIANT_OK;
}

/* ---- Longer sentences at random ------------------------------------------------------------- */

/* Later passes go further past the bound. Once a word is found, only shorter ones are tried. */
static Status try_rule(Comparer *comparer, size_t side, uint32_t rule, uint64_t pass) {
    valiant_comparison *shown = &comparer->result->shown;
    const Outline *outline = &comparer->sides[side].outline;
    uint64_t shortest = fewest_through(outline, rule);
    uint64_t too_long = differs(comparer) ? shown->length : comparer->budget.limit;
    if (shortest >= too_long) return VALIANT_OK;

    uint64_t spread = LEAST_SPREAD + 2 * (uint64_t)shown->same_below;
    uint64_t slack = shortest < shown->same_below ? shown->same_below - shortest : 0;
    slack += draw_below(&comparer->drawer.random, 1 + (pass < spread ? pass : spread));
    TRY(draw_through(&comparer->drawer, outline, rule, slack, &comparer->word));
    if (comparer->word.count < shown->same_below || comparer->word.count >= too_long)
        return VALIANT_OK;

    TRY(try_word(comparer, side));
    shown->drawn = differs(comparer);
    shown->longer_tried++;
    return VALIANT_OK;
}

/* The sides take turns, and each goes round its rules, until the budget is spent or no word can be
 * shorter than the one found. */
static Status try_longer(Comparer *comparer) {
    const valiant_comparison *shown = &comparer->result->shown;
    comparer->budget.limit = comparer->budget.spent + RANDOM_STEPS;
    for (uint64_t turn = 0; !shown->drawn || shown->length > shown->same_below; turn++) {
        size_t side = turn % 2;
        size_t rules = comparer->sides[side].outline.form.rules.count;
        TRY(step_budget_spend(&comparer->budget, 4));
        if (rules > 0)
            TRY(try_rule(comparer, side, (uint32_t)(turn / 2 % rules), turn / 2 / rules));
    }
    return VALIANT_OK;
}

/* ---- The whole ------------------------------------------------------------------------------ */

static Status prepare(Comparer *comparer, const Grammar *grammars[2]) {
    TRY(letters_build(grammars[0], grammars[1], &comparer->letters));
    TRY(word_sets_open(&comparer->budget, &comparer->sets));
    for (size_t side = 0; side < 2; side++) {
        Contender *own = &comparer->sides[side];
        own->probe = (Probe){.grammar = grammars[side], .budget = &comparer->budget};
        TRY(outline_build(&grammars[side]->bnf, &comparer->letters.sides[side].letters_of,
                          &comparer->budget, &own->outline));
        TRY(slices_open(&own->outline, &comparer->sets, &own->slices));
    }

    comparer->result->shown.every_spelling = comparer->letters.complete;
    return VALIANT_OK;
}

/* To run out of steps is how a stage ends. */
static Status end_stage(const Comparer *comparer, Status status) {
    bool spent = status == VALIANT_TOO_LARGE && step_budget_exhausted(&comparer->budget);
    return spent ? VALIANT_OK : status;
}

static Status compare(Comparer *comparer, const Grammar *grammars[2]) {
    TRY(prepare(comparer, grammars));
    TRY(end_stage(comparer, compare_lengths(comparer)));
    if (differs(comparer) || comparer->options.bounded) return VALIANT_OK;
    return end_stage(comparer, try_longer(comparer));
}

static void comparer_free(Comparer *comparer) {
    for (size_t side = 0; side < 2; side++) {
        Contender *own = &comparer->sides[side];
        probe_free(&own->probe);
        slices_free(&own->slices);
        if (own->outline.letters_of) form_free(&own->outline.form);
    }
    word_sets_free(&comparer->sets);
    letters_free(&comparer->letters);
    drawer_free(&comparer->drawer);
    VECTOR_FREE(comparer->budget.context, &comparer->word);
    buffer_free(&comparer->text);
    buffer_free(&comparer->other_text);
}

Status valiant_grammar_compare(const Grammar *grammar, const Grammar *other,
                               const valiant_compare_options *options,
                               valiant_comparison **comparison) {
    Context *context = grammar->context;
    Comparer comparer = {.budget = {.context = context, .stage = "comparing"},
                         .text = {.context = context},
                         .other_text = {.context = context}};
    comparer.drawer.budget = &comparer.budget;
    *comparison = NULL;
    TRY(options_read(&comparer.options, sizeof comparer.options, options));
    comparer.result = memory_take(context, 1, sizeof *comparer.result);
    if (!comparer.result) return memory_failure(context);
    *comparer.result = (Comparison){.word = {.context = context}};

    Status status = compare(&comparer, (const Grammar *[]){grammar, other});
    comparer_free(&comparer);
    if (status == VALIANT_OK)
        *comparison = &comparer.result->shown;
    else
        valiant_comparison_free(&comparer.result->shown);
    return status;
}

void valiant_comparison_free(valiant_comparison *comparison) {
    if (!comparison) return;
    Comparison *whole = (Comparison *)comparison;
    Context *context = whole->word.context;
    buffer_free(&whole->word);
    memory_free(context, whole);
}
