#include "lexer/lexemes/match.h"

#include "base/text/utf8.h"

#include <stdlib.h>

enum { CHECKPOINT_SHIFT = 6, CHECKPOINT_BYTES = 1 << CHECKPOINT_SHIFT, REPLACEMENT = 0xFFFD };

/* A stack or a count can differ from scan to scan, and then no failure recurs. These bound the
 * memory and the time that such rules may waste. */
enum { SPARE_FAILURES = 1 << 20, SPARE_OVERRUN = 1 << 26, OVERRUN_PER_BYTE = 256 };

/* How far a scan goes without a match before it asks the loose matcher. One whose matches have
 * covered the text this often is too loose to be of use. */
enum { PATIENCE = CHECKPOINT_BYTES, LOOSE_PASSES = 4 };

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
    matcher->overrun = matcher->loose_bytes = 0;
    if (matcher->loose) matcher_begin(matcher->loose, tokens);
}

static void drop_loose(Matcher *matcher) {
    if (matcher->loose) matcher_free(matcher->loose);
    memory_free(matcher->failures.arena.context, matcher->loose);
    matcher->loose = NULL;
}

void matcher_free(Matcher *matcher) {
    drop_loose(matcher);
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

/* Where a scan starts, and when it has done enough. */
typedef struct {
    uint32_t mode;
    size_t start;
    size_t enough;  /* a match that ends past this need not be the longest */
    size_t failing; /* past this no match is known to follow, which is to be noted */
} Query;

static Status find_match(Matcher *matcher, Query query, Match *match);

static Status make_loose(Matcher *matcher) {
    Context *context = tokens_context(matcher->tokens);
    matcher->loose = memory_take(context, 1, sizeof *matcher->loose);
    if (!matcher->loose) return memory_failure(context);
    *matcher->loose = matcher_make(matcher->dfa.lexer);
    matcher->loose->dfa.subsets.loosely = true;
    matcher->loose->dfa.max_bytes = matcher->dfa.max_bytes;
    matcher_begin(matcher->loose, matcher->tokens);
    return VALIANT_OK;
}

/* How far it is worth reading, for a scan that has come to `at`: less than that if no match can
 * follow. It looks twice as far each time, so that asking costs no more than the scan does. */
static Status find_hope(Matcher *matcher, Query query, size_t at, size_t *hope) {
    *hope = SIZE_MAX;
    if (matcher->dfa.subsets.loosely || !matcher->dfa.lexer->program.nests_or_counts ||
        matcher->loose_bytes > LOOSE_PASSES * (uint64_t)matcher->tokens->size)
        return VALIANT_OK;
    if (!matcher->loose) TRY(make_loose(matcher));

    Match match;
    Query loose = {query.mode, query.start, at + (at - query.start), SIZE_MAX};
    Status status = find_match(matcher->loose, loose, &match);
    if (status == VALIANT_TOO_LARGE) { /* being loose, it may have more threads than the scan */
        drop_loose(matcher);
        matcher->loose_bytes = UINT64_MAX;
        return VALIANT_OK;
    }
    TRY(status);
    *hope = match.end;
    matcher->loose_bytes += match.end - query.start;
    return VALIANT_OK;
}

/* Reads on until no match can follow, and tells how far it has `*reached`. */
static Status scan(Matcher *matcher, Query query, size_t *reached, Match *match) {
    Dfa *dfa = &matcher->dfa;
    size_t at = query.start;
    size_t hope = at;
    uint32_t row = 0;
    TRY(dfa_start(dfa, query.mode, &row));
    *match = (Match){NONE, UNKNOWN_TOKEN, at};
    note_match(dfa, row, at, match);

    for (size_t size = 1; size > 0;) {
        uint32_t next = NONE;
        TRY(advance(matcher, at, &row, &size, &next));
        if (next == NONE) break;
        bool at_checkpoint = (at ^ (at + size)) >> CHECKPOINT_SHIFT;
        row = next;
        at += size;
        note_match(dfa, row, at, match);
        if (!at_checkpoint) continue;

        if (match->end > query.enough || has_failed(matcher, row, at)) break;
        if (at > query.failing) TRY(note_failure(matcher, row, at));
        if (at > hope && at - match->end > PATIENCE) {
            TRY(find_hope(matcher, query, at, &hope));
            if (hope < at) break;
        }
        TRY(context_tick(tokens_context(matcher->tokens), "tokens", &matcher->steps));
    }
    *reached = at;
    return VALIANT_OK;
}

static Status find_match(Matcher *matcher, Query query, Match *match) {
    if (matcher->horizon > 0 && query.start >= matcher->horizon) forget_failures(matcher);
    size_t reached = 0;
    TRY(scan(matcher, query, &reached, match));
    matcher->overrun += reached - match->end;
    if (reached - match->end <= CHECKPOINT_BYTES || match->end > query.enough) return VALIANT_OK;

    if (matcher->overrun > SPARE_OVERRUN + (uint64_t)OVERRUN_PER_BYTE * matcher->tokens->size)
        return past_limit(tokens_context(matcher->tokens),
                          "token rules that nest or count may reread an input about 256 times");
    query.failing = match->end;
    return scan(matcher, query, &reached, match);
}

Status longest_match(Matcher *matcher, uint32_t mode, size_t start, Match *match) {
    const Lexer *lexer = matcher->dfa.lexer;
    const Tokens *tokens = matcher->tokens;
    WordMatch word = {0};
    if (lexer_has_keywords(lexer, mode))
        word = lexicon_match(&lexer->keywords.lexicon, tokens->text + start, tokens->size - start);

    Query query = {mode_without_keywords(lexer, mode), start, SIZE_MAX, SIZE_MAX};
    TRY(find_match(matcher, query, match));
    if (word.size == 0 || match->end > start + word.size) return VALIANT_OK;

    /* A rule that reads the end of the input may beat an earlier one of the same length. */
    query.mode = mode;
    if (match->end == tokens->size) return find_match(matcher, query, match);

    uint32_t rule = word.kind - 1;
    if (match->end < start + word.size || rule < match->rule)
        *match = (Match){rule, lexer->rules.items[rule].kind, start + word.size};
    return VALIANT_OK;
}
