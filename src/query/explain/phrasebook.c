#include "query/explain/phrasebook.h"

#include <string.h>

enum { PHRASE_BYTES = 1 << 20 };

struct Phrasebook {
    Arena arena;
    Lookback *lookback;
    const valiant_text *spellings;
    Interner situations;
    VECTOR(const char *) phrases; /* by situation */
    Buffer situation;             /* the last that was asked about */
};

static Status open_phrasebook(Result *result, Phrasebook **book) {
    Context *context = result->context;
    if (!result->phrasebook) {
        result->phrasebook = memory_take(context, 1, sizeof *result->phrasebook);
        if (!result->phrasebook) return memory_failure(context);
        *result->phrasebook = (Phrasebook){.arena = {.context = context},
                                           .situations = interner_make(context),
                                           .situation = {.context = context}};
    }
    *book = result->phrasebook;
    return VALIANT_OK;
}

void phrasebook_free(Phrasebook *book) {
    if (!book) return;
    Context *context = book->arena.context;
    lookback_free(book->lookback);
    interner_free(&book->situations);
    VECTOR_FREE(context, &book->phrases);
    buffer_free(&book->situation);
    arena_free(&book->arena);
    memory_free(context, book);
}

/* ---- About the grammar ---------------------------------------------------------------------- */

Status failure_lookback(const Failure *failure, Lookback **lookback) {
    Phrasebook *book = NULL;
    TRY(open_phrasebook(failure->result, &book));
    if (!book->lookback) TRY(lookback_create(failure->result->grammar, &book->lookback));
    *lookback = book->lookback;
    return VALIANT_OK;
}

static Status find_spellings(const Grammar *grammar, Arena *arena, const valiant_text **spellings) {
    const Written *written = &grammar->written;
    valiant_text *of_name = NULL;
    valiant_text *of_terminal = NULL;
    ARENA_NEW(arena, of_name, written->names.keys.count);
    ARENA_NEW(arena, of_terminal, grammar->bnf.terminals.count);
    for (size_t r = 0; r < written->rules.count; r++) {
        const Rule *rule = &written->rules.items[r];
        bool sole = rule->body->kind == EXPR_TEXT && !of_name[rule->name].text;
        of_name[rule->name] = sole ? (valiant_text){rule->body->text.bytes, rule->body->text.size}
                                   : (valiant_text){"", 0};
    }

    for (size_t t = 0; t < grammar->bnf.terminals.count; t++) {
        const Terminal *terminal = &grammar->bnf.terminals.items[t];
        of_terminal[t] = terminal->kind == TERMINAL_NAMED
                             ? of_name[terminal->name]
                             : (valiant_text){terminal->word, terminal->word_size};
    }
    *spellings = of_terminal;
    return VALIANT_OK;
}

Status failure_spellings(const Failure *failure, const valiant_text **spellings) {
    Phrasebook *book = NULL;
    TRY(open_phrasebook(failure->result, &book));
    if (!book->spellings)
        TRY(find_spellings(failure->result->grammar, &book->arena, &book->spellings));
    *spellings = book->spellings;
    return VALIANT_OK;
}

/* ---- Phrases -------------------------------------------------------------------------------- */

/* All that the words for what was expected depend on. */
static Status describe_situation(const Failure *failure, size_t column, Buffer *situation) {
    uint32_t seen = failure->token < MAX_LOOKBACK ? failure->token : MAX_LOOKBACK;
    const size_t facts[] = {column, failure->can_end, seen == failure->token};
    situation->size = 0;
    situation->status = VALIANT_OK;
    buffer_add(situation, (const char *)facts, sizeof facts);
    buffer_add(situation, (const char *)failure->terminals,
               words_for(failure->bnf->terminals.count) * sizeof(Word));
    if (seen > 0)
        buffer_add(situation, (const char *)(failure->result->tokens.kinds + failure->token - seen),
                   seen * sizeof(uint32_t));
    return situation->status;
}

Status recall_phrase(const Failure *failure, size_t column, const char **phrase) {
    Phrasebook *book = NULL;
    TRY(open_phrasebook(failure->result, &book));
    TRY(describe_situation(failure, column, &book->situation));
    uint32_t number = interner_find(&book->situations, book->situation.text, book->situation.size);
    *phrase = number == NONE ? NULL : book->phrases.items[number];
    return VALIANT_OK;
}

Status keep_phrase(const Failure *failure, const char *phrase) {
    Phrasebook *book = failure->result->phrasebook;
    Arena *arena = &book->situations.arena;
    if (arena->held > PHRASE_BYTES) return VALIANT_OK;

    uint32_t number = 0;
    const char *kept = arena_string(arena, phrase, strlen(phrase));
    if (!kept) return memory_failure(arena->context);
    VECTOR_RESERVE(arena->context, &book->phrases, 1);
    TRY(intern(&book->situations, book->situation.text, book->situation.size, &number));
    assert(number == book->phrases.count);
    book->phrases.items[book->phrases.count++] = kept;
    return VALIANT_OK;
}
