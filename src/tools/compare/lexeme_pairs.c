#include "tools/compare/lexeme_pairs.h"

#include "base/text/buffer.h"
#include "base/text/utf8.h"
#include "lexer/lexemes/lexer.h"

enum { MAX_WORK = 1 << 23, MAX_PAIRS = 1 << 16, ASCII = 128 };

/* A character that stands for all those that both lexers treat as they treat it. */
typedef struct {
    uint32_t code, classes[2];
} Sample;

/* A state of each lexer, or NONE, and the step that first led there. */
typedef struct {
    uint32_t states[2];
    uint32_t before, code;
} StatePair;

typedef struct {
    Context *context;
    const Lexer *lexers[2];
    Subsets subsets[2];
    Status (*visit)(void *user, valiant_text text);
    void *user;
    VECTOR(Sample) samples; /* the most ordinary first */
    VECTOR(StatePair) pairs;
    Interner seen_classes, seen_states, seen_verdicts;
    Indices rules, codes;
    Buffer text;
} PairSearch;

static Status is_new(Interner *seen, const void *key, size_t size, bool *fresh) {
    size_t known = seen->keys.count;
    uint32_t number = 0;
    TRY(intern(seen, key, size, &number));
    *fresh = number == known;
    return VALIANT_OK;
}

static Status offer_sample(PairSearch *search, uint32_t code, int oddness) {
    if (character_oddness(code) != oddness) return VALIANT_OK;
    Sample sample = {code,
                     {class_of(&search->lexers[0]->program.classes, code),
                      class_of(&search->lexers[1]->program.classes, code)}};
    bool fresh = false;
    TRY(is_new(&search->seen_classes, sample.classes, sizeof sample.classes, &fresh));
    if (fresh) VECTOR_PUSH(search->context, &search->samples, sample);
    return VALIANT_OK;
}

static Status offer_samples(PairSearch *search, int oddness) {
    for (uint32_t code = 0; code < ASCII; code++) TRY(offer_sample(search, code, oddness));
    for (size_t side = 0; side < 2; side++) {
        const Classes *classes = &search->lexers[side]->program.classes;
        for (uint32_t c = FIRST_CHARACTER_CLASS; c < classes->count; c++)
            TRY(offer_sample(search, classes->samples[c], oddness));
        for (size_t b = 0; b < classes->bound_count; b++)
            if (classes->bounds[b] <= MAX_CODE_POINT)
                TRY(offer_sample(search, classes->bounds[b], oddness));
    }
    return VALIANT_OK;
}

static Status visit_text(PairSearch *search, StatePair pair) {
    search->codes.count = search->text.size = 0;
    for (; pair.before != NONE; pair = search->pairs.items[pair.before])
        VECTOR_PUSH(search->context, &search->codes, pair.code);
    while (search->codes.count > 0)
        buffer_add_char(&search->text, search->codes.items[--search->codes.count]);

    TRY(search->text.status);
    return search->visit(search->user, (valiant_text){search->text.text, search->text.size});
}

static Status judge(PairSearch *search, StatePair pair) {
    uint32_t verdicts[2][2] = {{NONE, NONE}, {NONE, NONE}};
    for (size_t side = 0; side < 2; side++) {
        if (pair.states[side] == NONE) continue;
        TRY(subsets_rules(&search->subsets[side], pair.states[side], false, &search->rules));
        if (search->rules.count == 0) continue;
        verdicts[side][0] = search->rules.items[0];
        verdicts[side][1] = lexer_kind(search->lexers[side], &search->rules);
    }

    bool fresh = false;
    TRY(is_new(&search->seen_verdicts, verdicts, sizeof verdicts, &fresh));
    return fresh ? visit_text(search, pair) : VALIANT_OK;
}

static Status step(PairSearch *search, uint32_t from, Sample sample) {
    StatePair next = {{NONE, NONE}, from, sample.code};
    for (size_t side = 0; side < 2; side++) {
        uint32_t state = search->pairs.items[from].states[side];
        if (state != NONE)
            TRY(subsets_step(&search->subsets[side], state, sample.classes[side],
                             &next.states[side]));
    }
    if (next.states[0] == NONE && next.states[1] == NONE) return VALIANT_OK;

    bool fresh = false;
    TRY(is_new(&search->seen_states, next.states, sizeof next.states, &fresh));
    if (!fresh) return VALIANT_OK;
    VECTOR_PUSH(search->context, &search->pairs, next);
    return judge(search, next);
}

static Status search_pairs(PairSearch *search) {
    for (int oddness = 0; oddness < SURROGATE_ODDNESS; oddness++)
        TRY(offer_samples(search, oddness));

    StatePair start = {.before = NONE};
    for (size_t side = 0; side < 2; side++)
        TRY(lexer_start(search->lexers[side], &search->subsets[side], 0, &start.states[side]));
    VECTOR_PUSH(search->context, &search->pairs, start);

    for (uint32_t from = 0; from < search->pairs.count && from < MAX_PAIRS; from++) {
        if (search->subsets[0].work + search->subsets[1].work > MAX_WORK) break;
        for (size_t s = 0; s < search->samples.count; s++)
            TRY(step(search, from, search->samples.items[s]));
        TRY(context_poll(search->context, "comparing the lexers", -1));
    }
    return VALIANT_OK;
}

Status visit_lexeme_pairs(Context *context, const Lexer *first, const Lexer *second,
                          Status (*visit)(void *user, valiant_text text), void *user) {
    PairSearch search = {.context = context,
                         .lexers = {first, second},
                         .subsets = {lexer_subsets(first), lexer_subsets(second)},
                         .visit = visit,
                         .user = user,
                         .seen_classes = interner_make(context),
                         .seen_states = interner_make(context),
                         .seen_verdicts = interner_make(context),
                         .text = {.context = context}};
    Status status = search_pairs(&search);

    subsets_free(&search.subsets[0]);
    subsets_free(&search.subsets[1]);
    VECTOR_FREE(context, &search.samples);
    VECTOR_FREE(context, &search.pairs);
    interner_free(&search.seen_classes);
    interner_free(&search.seen_states);
    interner_free(&search.seen_verdicts);
    VECTOR_FREE(context, &search.rules);
    VECTOR_FREE(context, &search.codes);
    buffer_free(&search.text);
    return status;
}
