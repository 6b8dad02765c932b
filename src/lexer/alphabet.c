#include "lexer/alphabet.h"

#include "base/text/utf8.h"
#include "lexer/lexemes/lexer.h"
#include "lexer/modes.h"

#include <stdlib.h>

typedef struct {
    Context *context;
    const Bnf *bnf;
    Alphabet *alphabet;
    Arena scratch;
    Indices bounds;
    Arcs covers;     /* from a bound to each terminal that matches its characters */
    Interner kinds;  /* of characters, by their lists of terminals */
    Arcs matched_by; /* from a kind to its terminals */
    size_t steps;
} Builder;

size_t terminal_ranges(const Terminal *terminal, Range room[2], const Range **ranges) {
    *ranges = terminal->word ? room : terminal->ranges;
    if (!terminal->word) return terminal->range_count;
    uint32_t code = 0;
    if (utf8_decode(terminal->word, terminal->word_size, &code) != terminal->word_size) return 0;
    size_t count = 0;
    if (terminal->any_case && code >= 'a' && code <= 'z')
        room[count++] = (Range){code - ('a' - 'A'), code - ('a' - 'A')};
    room[count++] = (Range){code, code};
    return count;
}

/* The last bound that is not above `code`. */
static size_t bound_of(const Alphabet *alphabet, uint32_t code) {
    size_t low = 0;
    for (size_t count = alphabet->bound_count; count > 1; count -= count / 2)
        if (alphabet->bounds[low + count / 2] <= code) low += count / 2;
    return low;
}

static int compare_codes(const void *left, const void *right) {
    uint32_t x = *(const uint32_t *)left;
    uint32_t y = *(const uint32_t *)right;
    return (x > y) - (x < y);
}

static Status for_each_range(Builder *builder, Status (*visit)(Builder *, uint32_t, Range)) {
    for (uint32_t terminal = 0; terminal < builder->bnf->terminals.count; terminal++) {
        Range room[2];
        const Range *ranges = NULL;
        size_t count = terminal_ranges(&builder->bnf->terminals.items[terminal], room, &ranges);
        for (size_t i = 0; i < count; i++) TRY(visit(builder, terminal, ranges[i]));
    }
    return VALIANT_OK;
}

static Status add_bounds(Builder *builder, uint32_t terminal, Range range) {
    (void)terminal;
    VECTOR_PUSH(builder->context, &builder->bounds, range.first);
    if (range.last < MAX_CODE_POINT)
        VECTOR_PUSH(builder->context, &builder->bounds, range.last + 1);
    return VALIANT_OK;
}

static Status find_bounds(Builder *builder) {
    Alphabet *alphabet = builder->alphabet;
    Indices *bounds = &builder->bounds;
    VECTOR_PUSH(builder->context, bounds, 0);
    TRY(for_each_range(builder, add_bounds));
    qsort(bounds->items, bounds->count, sizeof *bounds->items, compare_codes);
    ARENA_NEW(&alphabet->arena, alphabet->bounds, bounds->count);
    for (size_t i = 0; i < bounds->count; i++)
        if (i == 0 || bounds->items[i] != bounds->items[i - 1])
            alphabet->bounds[alphabet->bound_count++] = bounds->items[i];
    return VALIANT_OK;
}

static Status add_covers(Builder *builder, uint32_t terminal, Range range) {
    size_t last = bound_of(builder->alphabet, range.last);
    for (size_t bound = bound_of(builder->alphabet, range.first); bound <= last; bound++) {
        VECTOR_PUSH(builder->context, &builder->covers, (Arc){(uint32_t)bound, terminal});
        TRY(context_tick(builder->context, "loading", &builder->steps));
    }
    return VALIANT_OK;
}

static Status kind_for(Builder *builder, const uint32_t *terminals, size_t count, uint32_t *kind) {
    TRY(intern(&builder->kinds, terminals, count * sizeof *terminals, kind));
    if (*kind < builder->alphabet->kind_count) return VALIANT_OK;
    builder->alphabet->kind_count++;
    for (size_t i = 0; i < count; i++) {
        VECTOR_PUSH(builder->context, &builder->matched_by, (Arc){*kind, terminals[i]});
        TRY(context_tick(builder->context, "loading", &builder->steps));
    }
    return VALIANT_OK;
}

static Status sort_characters(Builder *builder) {
    Alphabet *alphabet = builder->alphabet;
    TRY(find_bounds(builder));
    TRY(for_each_range(builder, add_covers));
    Digraph covers;
    TRY(digraph_build(&builder->scratch, alphabet->bound_count, &builder->covers, &covers));
    uint32_t unknown = 0; /* numbered first, so it is UNKNOWN_TOKEN */
    TRY(kind_for(builder, covers.to, 0, &unknown));
    ARENA_NEW(&alphabet->arena, alphabet->bound_kinds, alphabet->bound_count);
    for (size_t bound = 0; bound < alphabet->bound_count; bound++)
        TRY(kind_for(builder, covers.to + covers.first[bound],
                     covers.first[bound + 1] - covers.first[bound], &alphabet->bound_kinds[bound]));
    for (uint32_t code = 0; code < BYTE_VALUES; code++)
        alphabet->byte_kinds[code] = alphabet->bound_kinds[bound_of(alphabet, code)];
    return VALIANT_OK;
}

static Status collect_lexemes(Builder *builder, Lexicon *lexicon) {
    ARENA_NEW(&builder->alphabet->arena, lexicon->entries, builder->bnf->terminals.count);
    for (uint32_t index = 0; index < builder->bnf->terminals.count; index++) {
        const Terminal *terminal = &builder->bnf->terminals.items[index];
        Range room[2];
        const Range *ranges = NULL;
        if (!terminal->word || terminal_ranges(terminal, room, &ranges) > 0) continue;
        lexicon->entries[lexicon->count++] = (LexiconEntry){.text = terminal->word,
                                                            .size = terminal->word_size,
                                                            .terminal = index,
                                                            .any_case = terminal->any_case};
    }
    return VALIANT_OK;
}

/* Each entry is a kind, which the `any_case` entry that is like it matches too. */
static Status sort_words(Builder *builder) {
    Alphabet *alphabet = builder->alphabet;
    Lexicon *lexicon = &alphabet->lexicon;
    TRY(collect_lexemes(builder, lexicon));
    lexicon->whole_words = true;
    lexicon_sort(lexicon);
    const LexiconEntry *any_case = NULL;
    for (size_t i = 0; i < lexicon->count; i++) {
        LexiconEntry *entry = &lexicon->entries[i];
        entry->kind = (uint32_t)alphabet->kind_count++;
        VECTOR_PUSH(builder->context, &builder->matched_by, (Arc){entry->kind, entry->terminal});
        if (any_case && entries_alike(any_case, entry))
            VECTOR_PUSH(builder->context, &builder->matched_by,
                        (Arc){entry->kind, any_case->terminal});
        if (entry->any_case) any_case = entry;
    }
    return lexicon_hash(&alphabet->arena, alphabet->byte_kinds, lexicon);
}

static Status sort_all(Builder *builder, bool words) {
    Alphabet *alphabet = builder->alphabet;
    TRY(sort_characters(builder));
    if (words) TRY(sort_words(builder));
    return digraph_build(&alphabet->arena, alphabet->kind_count, &builder->matched_by,
                         &alphabet->terminals_of);
}

static Status build(const Bnf *bnf, bool words, Alphabet *alphabet) {
    Context *context = bnf->arena.context;
    Builder builder = {.context = context,
                       .bnf = bnf,
                       .alphabet = alphabet,
                       .scratch = {.context = context},
                       .kinds = interner_make(context)};
    Status status = sort_all(&builder, words);
    arena_free(&builder.scratch);
    interner_free(&builder.kinds);
    VECTOR_FREE(context, &builder.bounds);
    VECTOR_FREE(context, &builder.covers);
    VECTOR_FREE(context, &builder.matched_by);
    return status;
}

Status alphabet_of_characters(const Written *written, const Bnf *bnf, Reporter *reporter,
                              Alphabet *alphabet) {
    (void)written;
    (void)reporter;
    return build(bnf, false, alphabet);
}

Status alphabet_of_words(const Written *written, const Bnf *bnf, Reporter *reporter,
                         Alphabet *alphabet) {
    (void)written;
    (void)reporter;
    return build(bnf, true, alphabet);
}

Status alphabet_build(const Written *written, const Bnf *bnf, Reporter *reporter,
                      Alphabet *alphabet) {
    *alphabet =
        (Alphabet){.arena = {.context = bnf->arena.context}, .mode = token_mode(written->tokens)};
    return alphabet->mode->build(written, bnf, reporter, alphabet);
}

void alphabet_free(Alphabet *alphabet) {
    lexer_free(alphabet->lexer);
    arena_free(&alphabet->arena);
}

uint32_t alphabet_char_kind(const Alphabet *alphabet, uint32_t code) {
    if (code < BYTE_VALUES) return alphabet->byte_kinds[code];
    return alphabet->bound_kinds[bound_of(alphabet, code)];
}

uint32_t alphabet_word_kind(const Alphabet *alphabet, const char *text, size_t size) {
    uint32_t code = 0;
    if (size && utf8_decode(text, size, &code) == size) return alphabet_char_kind(alphabet, code);
    WordMatch match = lexicon_match(&alphabet->lexicon, text, size);
    return match.size == size ? match.kind : UNKNOWN_TOKEN;
}
