#include "lexer/lexemes/match.h"

#include "base/text/utf8.h"

#include <stdlib.h>

enum { REPLACEMENT = 0xFFFD };

/* A stack or a count can differ from scan to scan, and then no failure recurs. These bound the
 * time that such rules may waste. */
enum { SPARE_OVERRUN = 1 << 26, OVERRUN_PER_BYTE = 256 };
enum { SPARE_WASTE = 1 << 23, WASTE_PER_BYTE = 1, LONG_OVERRUN = 1 << 10 };

static const char CROWD_LIMIT[] =
    "token rules that nest or count may follow over 1024 readings at once only for a short way";
static const char REREAD_LIMIT[] = "token rules that nest or count may reread an input at most 256 "
                                   "times, and fewer if they go deep";

/* How far a scan goes without a match before it asks the loose matcher. One whose matches have
 * covered the text this often is too loose to be of use. */
enum { PATIENCE = CHECKPOINT_BYTES, LOOSE_PASSES = 4 };

/* More threads than this are a crowd. The narrow matcher is given up once it has read the text this
 * often in vain. */
enum { CROWD = 256, COSTLY_CROWD = 1024, BEAM = 16, NARROW_PASSES = 2 };

Matcher matcher_make(const Lexer *lexer) {
    return (Matcher){.dfa = dfa_make(lexer),
                     .failures = interner_make(lexer->program.arena.context),
                     .beam = BEAM};
}

void matcher_begin(Matcher *matcher, const Tokens *tokens) {
    forget_failures(matcher);
    matcher->tokens = tokens;
    matcher->furthest = 0;
    matcher->overrun = matcher->loose_bytes = matcher->narrow_overrun = matcher->waste = 0;
    if (matcher->loose) matcher_begin(matcher->loose, tokens);
    if (matcher->narrow) matcher_begin(matcher->narrow, tokens);
}

/* Makes the matcher's `loose` or `narrow`, if it has none yet. */
static Status prepare_helper(Matcher *matcher, Matcher **helper) {
    if (*helper) return VALIANT_OK;
    Context *context = tokens_context(matcher->tokens);
    *helper = memory_take(context, 1, sizeof **helper);
    if (!*helper) return memory_failure(context);

    **helper = matcher_make(matcher->dfa.lexer);
    Dfa *dfa = &(*helper)->dfa;
    dfa->max_bytes = matcher->dfa.max_bytes;
    dfa->subsets.loosely = helper == &matcher->loose;
    dfa->subsets.beam = helper == &matcher->narrow ? matcher->beam : 0;
    matcher_begin(*helper, matcher->tokens);
    return VALIANT_OK;
}

static void drop_helper(Matcher *matcher, Matcher **helper) {
    if (*helper) matcher_free(*helper);
    memory_free(matcher->failures.arena.context, *helper);
    *helper = NULL;
}

void matcher_free(Matcher *matcher) {
    drop_helper(matcher, &matcher->loose);
    drop_helper(matcher, &matcher->narrow);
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

bool is_crowded(const Matcher *matcher, uint32_t row, size_t length) {
    const Dfa *dfa = &matcher->dfa;
    return length > PATIENCE && dfa->lexer->program.nests_or_counts &&
           dfa_thread_count(dfa, row) > CROWD;
}

Status read_while_live(Matcher *matcher, uint32_t mode, bool within_line, size_t *at,
                       uint32_t *row) {
    const Tokens *tokens = matcher->tokens;
    size_t start = *at;
    TRY(dfa_start(&matcher->dfa, mode, row));
    while (*at < tokens->size && !is_crowded(matcher, *row, *at - start)) {
        if (within_line && (tokens->text[*at] == '\n' || tokens->text[*at] == '\r'))
            return VALIANT_OK;
        size_t size = 0;
        uint32_t next = NONE;
        TRY(advance(matcher, *at, row, &size, &next));
        if (next == NONE) return VALIANT_OK;
        *row = next;
        *at += size;
        TRY(context_tick(tokens_context(tokens), "tokens", &matcher->steps));
    }
    if (*at == tokens->size || matcher->dfa.subsets.loosely) return VALIANT_OK;

    uint32_t loose_row = 0;
    TRY(prepare_helper(matcher, &matcher->loose));
    TRY(read_while_live(matcher->loose, mode, within_line, &start, &loose_row));
    if (start > *at) *at = start;
    return VALIANT_OK;
}

/* ---- Matching ------------------------------------------------------------------------------- */

static inline void note_match(const Dfa *dfa, uint32_t row, size_t at, Match *match) {
    uint32_t rule = dfa->cells.items[row - RULE_CELL];
    if (rule != NONE) *match = (Match){rule, dfa->cells.items[row - KIND_CELL], at};
}

Status narrow_match(Matcher *matcher, uint32_t mode, size_t start, Match *match, bool *found) {
    *found = false;
    if (matcher->narrow_overrun > NARROW_PASSES * (uint64_t)matcher->tokens->size)
        return VALIANT_OK;
    TRY(prepare_helper(matcher, &matcher->narrow));

    Matcher *narrow = matcher->narrow;
    Match longest = {NONE, UNKNOWN_TOKEN, start};
    size_t at = start;
    uint32_t row = 0;
    uint32_t next = 0;
    TRY(dfa_start(&narrow->dfa, mode, &row));
    note_match(&narrow->dfa, row, at, &longest);
    for (size_t size = 1; size > 0; at += size, row = next) {
        if (is_crowded(narrow, row, at - start)) break;
        TRY(advance(narrow, at, &row, &size, &next));
        if (next == NONE) break;
        note_match(&narrow->dfa, next, at + size, &longest);
        TRY(context_tick(tokens_context(matcher->tokens), "tokens", &matcher->steps));
    }

    *found = (next == NONE || !is_crowded(narrow, row, at - start)) &&
             subsets_is_exact(&narrow->dfa.subsets, dfa_state(&narrow->dfa, row));
    matcher->narrow_overrun += at - (*found ? longest.end : start);
    if (*found) *match = longest;
    return VALIANT_OK;
}

/* Where a scan starts, and when it has done enough. */
typedef struct {
    uint32_t mode;
    size_t start;
    size_t limit;   /* no match ends past this */
    size_t enough;  /* a match that ends past this need not be the longest */
    size_t failing; /* past this no match is known to follow, which is to be noted */
} Query;

/* A scan under way. */
typedef struct {
    size_t at;
    size_t hope; /* the loose matcher need not be asked before this */
    size_t work; /* the automaton's, at the last checkpoint */
    bool may_narrow, done;
} Progress;

static Status find_match(Matcher *matcher, Query query, Match *match);

/* Where the longest match ends at the latest, unless that is past `enough`. */
static Status find_hope(Matcher *matcher, Query query, size_t enough, size_t *hope) {
    *hope = SIZE_MAX;
    if (matcher->dfa.subsets.loosely || !matcher->dfa.lexer->program.nests_or_counts ||
        matcher->loose_bytes > LOOSE_PASSES * (uint64_t)matcher->tokens->size)
        return VALIANT_OK;
    TRY(prepare_helper(matcher, &matcher->loose));

    Match match;
    Query loose = {query.mode, query.start, SIZE_MAX, enough, SIZE_MAX};
    Status status = find_match(matcher->loose, loose, &match);
    if (status == VALIANT_TOO_LARGE) { /* being loose, it may have more threads than the scan */
        drop_helper(matcher, &matcher->loose);
        matcher->loose_bytes = UINT64_MAX;
        return VALIANT_OK;
    }
    TRY(status);
    *hope = match.end;
    matcher->loose_bytes += match.end - query.start;
    return VALIANT_OK;
}

/* Charges the automaton's work since it stood at `before`. */
static Status charge(Matcher *matcher, size_t before, const char *limit) {
    matcher->waste += matcher->dfa.subsets.work - before;
    if (matcher->waste <= SPARE_WASTE + (uint64_t)WASTE_PER_BYTE * matcher->tokens->size)
        return VALIANT_OK;
    return past_limit(tokens_context(matcher->tokens), limit);
}

static Status pass_crowd(Matcher *matcher, Query query, uint32_t row, Progress *progress,
                         Match *match) {
    if (progress->may_narrow)
        TRY(narrow_match(matcher, query.mode, query.start, match, &progress->done));
    progress->may_narrow = false;
    if (progress->done) progress->at = match->end;

    bool costly = !progress->done && dfa_thread_count(&matcher->dfa, row) > COSTLY_CROWD;
    return costly ? charge(matcher, progress->work, CROWD_LIMIT) : VALIANT_OK;
}

static Status pass_checkpoint(Matcher *matcher, Query query, uint32_t row, Progress *progress,
                              Match *match) {
    size_t at = progress->at;
    progress->done = match->end > query.enough || has_failed(matcher, row, at);
    if (progress->done) return VALIANT_OK;
    if (at > query.failing) TRY(note_failure(matcher, row, at));

    /* Looks twice as far each time, so that asking costs no more than the scan does. */
    if (at > progress->hope && at - match->end > PATIENCE) {
        TRY(find_hope(matcher, query, at + (at - query.start), &progress->hope));
        progress->done = progress->hope < at;
    }

    if (!progress->done && is_crowded(matcher, row, at - query.start))
        TRY(pass_crowd(matcher, query, row, progress, match));
    progress->work = matcher->dfa.subsets.work;
    return context_tick(tokens_context(matcher->tokens), "tokens", &matcher->steps);
}

/* Reads on until no match can follow, and tells how far it has `*reached`. */
static Status scan(Matcher *matcher, Query query, size_t *reached, Match *match) {
    Dfa *dfa = &matcher->dfa;
    size_t at = query.start;
    Progress progress = {.hope = at,
                         .work = dfa->subsets.work,
                         .may_narrow = !dfa->subsets.loosely && query.failing == SIZE_MAX};
    uint32_t row = 0;
    TRY(dfa_start(dfa, query.mode, &row));
    *match = (Match){NONE, UNKNOWN_TOKEN, at};
    note_match(dfa, row, at, match);

    for (size_t size = 1; size > 0 && at <= query.limit;) {
        uint32_t next = NONE;
        TRY(advance(matcher, at, &row, &size, &next));
        if (next == NONE) break;
        bool at_checkpoint = (at ^ (at + size)) >> CHECKPOINT_SHIFT;
        row = next;
        at += size;
        note_match(dfa, row, at, match);
        if (!at_checkpoint) continue;

        progress.at = at;
        TRY(pass_checkpoint(matcher, query, row, &progress, match));
        at = progress.at;
        if (progress.done) break;
    }
    *reached = at;
    return VALIANT_OK;
}

/* Where the loose matcher has failed before, it will soon do so again, so it goes first. */
static Status find_limit(Matcher *matcher, Query *query) {
    if (!matcher->loose || query->start >= matcher->loose->horizon) return VALIANT_OK;
    size_t hope = SIZE_MAX;
    TRY(find_hope(matcher, *query, query->start + PATIENCE, &hope));
    if (hope <= query->start + PATIENCE) query->limit = hope;
    return VALIANT_OK;
}

static Status find_match(Matcher *matcher, Query query, Match *match) {
    if (matcher->horizon > 0 && query.start >= matcher->horizon) forget_failures(matcher);
    size_t work = matcher->dfa.subsets.work;
    size_t reached = 0;
    TRY(find_limit(matcher, &query));
    TRY(scan(matcher, query, &reached, match));
    size_t overrun = reached - match->end;
    matcher->overrun += overrun;
    if (overrun <= CHECKPOINT_BYTES || match->end > query.enough) return VALIANT_OK;

    /* Failures are worth noting only once a stretch of text has been read twice. */
    bool reread = query.start < matcher->furthest;
    if (reached > matcher->furthest) matcher->furthest = reached;
    if (!reread) return VALIANT_OK;

    if (matcher->overrun > SPARE_OVERRUN + (uint64_t)OVERRUN_PER_BYTE * matcher->tokens->size)
        return past_limit(tokens_context(matcher->tokens), REREAD_LIMIT);
    if (overrun > LONG_OVERRUN && matcher->dfa.lexer->program.nests_or_counts)
        TRY(charge(matcher, work, REREAD_LIMIT));
    query.failing = match->end;
    return scan(matcher, query, &reached, match);
}

Status longest_match(Matcher *matcher, uint32_t mode, size_t start, Match *match) {
    const Lexer *lexer = matcher->dfa.lexer;
    const Tokens *tokens = matcher->tokens;
    WordMatch word = {0};
    if (lexer_has_keywords(lexer, mode))
        word = lexicon_match(&lexer->keywords.lexicon, tokens->text + start, tokens->size - start);

    Query query = {mode_without_keywords(lexer, mode), start, SIZE_MAX, SIZE_MAX, SIZE_MAX};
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
