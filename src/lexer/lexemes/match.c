#include "lexer/lexemes/match.h"

#include "base/text/utf8.h"

#include <stdlib.h>

enum { CHECKPOINT_SHIFT = 6, CHECKPOINT_BYTES = 1 << CHECKPOINT_SHIFT, REPLACEMENT = 0xFFFD };

/* A stack or a count can differ from scan to scan, and then no failure recurs. These bound the
 * memory and the time that such rules may waste. */
enum { SPARE_FAILURES = 1 << 20, SPARE_OVERRUN = 1 << 26, OVERRUN_PER_BYTE = 256 };

Matcher matcher_make(const Lexer *lexer) {
    return (Matcher){.dfa = dfa_make(lexer),
                     .failures = interner_make(lexer->program.arena.context)};
}

static void forget_failures(Matcher *matcher) {
    Context *context = matcher->failures.arena.context;
    interner_free(&matcher->failures);
    matcher->failures = interner_make(context);
    matcher->horizon = 0;
    matcher->collections = matcher->dfa.collections;
}

void matcher_begin(Matcher *matcher, const Tokens *tokens) {
    forget_failures(matcher);
    matcher->tokens = tokens;
    matcher->overrun = 0;
}

void matcher_free(Matcher *matcher) {
    interner_free(&matcher->failures);
    dfa_free(&matcher->dfa);
}

/* ---- Characters ----------------------------------------------------------------------------- */

static int compare_offsets(const void *left, const void *right) {
    uint32_t x = *(const uint32_t *)left;
    uint32_t y = *(const uint32_t *)right;
    return (x > y) - (x < y);
}

static bool was_guessed(const Tokens *tokens, size_t at) {
    const Indices *guesses = &tokens->decoded.guesses;
    uint32_t offset = (uint32_t)at;
    return guesses->count > 0 &&
           bsearch(&offset, guesses->items, guesses->count, sizeof offset, compare_offsets);
}

uint32_t class_at(const Matcher *matcher, size_t at, size_t *size) {
    const Tokens *tokens = matcher->tokens;
    *size = at < tokens->size;
    if (at == tokens->size) return CLASS_END;

    uint32_t code = 0;
    size_t length = utf8_decode(tokens->text + at, tokens->size - at, &code);
    if (length == 0) return CLASS_UNDECODED;
    *size = length;
    if (code == REPLACEMENT && was_guessed(tokens, at)) return CLASS_UNDECODED;
    return class_of(&matcher->dfa.lexer->program.classes, code);
}

/* Reads the character at `at`, and gives its `*size` and the `*next` row, or NONE. */
static inline Status advance(Matcher *matcher, size_t at, uint32_t *row, size_t *size,
                             uint32_t *next) {
    const Tokens *tokens = matcher->tokens;
    uint32_t class = CLASS_UNDECODED;
    *size = 1;
    if (at < tokens->size)
        class = matcher->dfa.lexer->program.classes.of_byte[(unsigned char)tokens->text[at]];
    if (class == CLASS_UNDECODED) class = class_at(matcher, at, size);
    return dfa_follow(&matcher->dfa, row, class, next);
}

Status read_while_live(Matcher *matcher, uint32_t mode, bool within_line, size_t *at,
                       uint32_t *row) {
    const Tokens *tokens = matcher->tokens;
    TRY(dfa_start(&matcher->dfa, mode, row));
    while (*at < tokens->size) {
        if (within_line && (tokens->text[*at] == '\n' || tokens->text[*at] == '\r')) break;
        size_t size = 0;
        uint32_t next = NONE;
        TRY(advance(matcher, *at, row, &size, &next));
        if (next == NONE) break;
        *row = next;
        *at += size;
        TRY(context_tick(tokens_context(tokens), "tokens", &matcher->steps));
    }
    return VALIANT_OK;
}

/* ---- Failures ------------------------------------------------------------------------------- */

static bool has_failed(const Matcher *matcher, uint32_t row, size_t at) {
    const Dfa *dfa = &matcher->dfa;
    if (at > matcher->horizon || matcher->collections != dfa->collections) return false;

    size_t count = 0;
    const uint32_t *threads = subsets_threads(&dfa->subsets, dfa_state(dfa, row), &count);
    for (size_t i = 0; i < count; i++) {
        uint32_t key[] = {(uint32_t)(at >> CHECKPOINT_SHIFT), threads[i]};
        if (interner_find(&matcher->failures, key, sizeof key) == NONE) return false;
    }
    return true;
}

static Status note_failure(Matcher *matcher, uint32_t row, size_t at) {
    const Dfa *dfa = &matcher->dfa;
    if (matcher->collections != dfa->collections) forget_failures(matcher);
    if (at > matcher->horizon) matcher->horizon = at;
    if (matcher->failures.keys.count > SPARE_FAILURES + matcher->tokens->size / 4)
        return VALIANT_OK;

    size_t count = 0;
    const uint32_t *threads = subsets_threads(&dfa->subsets, dfa_state(dfa, row), &count);
    for (size_t i = 0; i < count; i++) {
        uint32_t key[] = {(uint32_t)(at >> CHECKPOINT_SHIFT), threads[i]};
        uint32_t number = 0;
        TRY(intern(&matcher->failures, key, sizeof key, &number));
    }
    return VALIANT_OK;
}

/* ---- Matching ------------------------------------------------------------------------------- */

static inline void note_match(const Dfa *dfa, uint32_t row, size_t at, Match *match) {
    uint32_t rule = dfa->cells.items[row - RULE_CELL];
    if (rule != NONE) *match = (Match){rule, dfa->cells.items[row - KIND_CELL], at};
}

/* Reads on from `*at` until no match can follow. Past `failing`, none is known to, and that is
 * noted. */
static Status scan(Matcher *matcher, uint32_t mode, size_t failing, size_t *at, Match *match) {
    Dfa *dfa = &matcher->dfa;
    uint32_t row = 0;
    TRY(dfa_start(dfa, mode, &row));
    *match = (Match){NONE, UNKNOWN_TOKEN, *at};
    note_match(dfa, row, *at, match);

    for (size_t size = 1; size > 0;) {
        uint32_t next = NONE;
        TRY(advance(matcher, *at, &row, &size, &next));
        if (next == NONE) break;
        bool at_checkpoint = (*at ^ (*at + size)) >> CHECKPOINT_SHIFT;
        row = next;
        *at += size;
        note_match(dfa, row, *at, match);
        if (!at_checkpoint) continue;

        if (has_failed(matcher, row, *at)) break;
        if (*at > failing) TRY(note_failure(matcher, row, *at));
        TRY(context_tick(tokens_context(matcher->tokens), "tokens", &matcher->steps));
    }
    return VALIANT_OK;
}

Status longest_match(Matcher *matcher, uint32_t mode, size_t start, Match *match) {
    if (matcher->horizon > 0 && start >= matcher->horizon) forget_failures(matcher);
    size_t reach = start;
    TRY(scan(matcher, mode, SIZE_MAX, &reach, match));
    matcher->overrun += reach - match->end;
    if (reach - match->end <= CHECKPOINT_BYTES) return VALIANT_OK;

    if (matcher->overrun > SPARE_OVERRUN + (uint64_t)OVERRUN_PER_BYTE * matcher->tokens->size)
        return past_limit(tokens_context(matcher->tokens),
                          "token rules that nest or count may reread an input about 256 times");
    return scan(matcher, mode, match->end, &start, match);
}
