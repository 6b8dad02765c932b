/* Two ways to scan take turns. The fast one follows the edges that the table has, from token to
 * token. At anything else the plain one takes the match in hand: it fills in edges, backs up, and
 * runs commands. */
#include "lexer/lexemes/scanner.h"

enum { FAST_RUN_BYTES = 1 << 14, BYTES_PER_POLL = 1 << 18 };

typedef struct {
    Tokens *tokens;
    Scanner *scanner;
    const Lexer *lexer;
    Extent *extents; /* if not NULL, these are wanted in place of the kinds */
    size_t at;
    uint32_t count, mode;

    /* The token in the making, which `more` rules may have begun before `at`. */
    size_t begin;
    uint32_t opening_rule;
    bool hidden;
    size_t empty_matches; /* at `at`, but for those that left fewer modes on the stack */
} Scan;

static Status reserve_kinds(Scan *scan, size_t extra) {
    Tokens *tokens = scan->tokens;
    size_t wanted = scan->count + extra;
    if (scan->extents || wanted <= tokens->capacity) return VALIANT_OK;
    if (wanted > VALIANT_MAX_INPUT + (size_t)FAST_RUN_BYTES)
        return out_of_indexes(tokens_context(tokens));
    tokens->count = scan->count;
    return tokens_reserve(tokens, wanted + wanted / 2 + (tokens->size - scan->at) / 4);
}

/* ---- The fast way --------------------------------------------------------------------------- */

typedef struct {
    const uint32_t *cells;
    uint32_t *kinds;
    Extent *extents;
    size_t row, count;
    size_t begin; /* of the match in hand */
} Run;

/* Stores the token that would end at `at`, and counts it only if one does: that needs no branch. */
static inline void take_edge(Run *run, size_t edge, size_t at) {
    if (run->extents)
        run->extents[run->count] = (Extent){(uint32_t)run->begin, (uint32_t)at};
    else
        run->kinds[run->count] = run->cells[run->row - KIND_CELL];
    run->count += edge & EDGE_EMITS;
    run->begin = edge & EDGE_RESTARTS ? at : run->begin;
    run->row = edge >> EDGE_SHIFT;
}

/* Gives the match at which it stopped, if that is known to be the longest. Inlined twice, so that
 * the test for `extents` goes. */
static inline Match run_edges(Scan *scan, uint32_t start_row, size_t stop, Extent *extents) {
    const Matcher *matcher = &scan->scanner->matcher;
    const unsigned char *text = (const unsigned char *)scan->tokens->text;
    const uint32_t *of_byte = scan->lexer->program.classes.of_byte;
    Run run = {
        matcher->dfa.cells.items, scan->tokens->kinds, extents, start_row, scan->count, scan->at};

    size_t at = scan->at;
    size_t edge = EDGE_UNKNOWN;
    while (at < stop) {
        while (at < stop && (edge = run.cells[run.row + of_byte[text[at]]]) >= FIRST_LIVE_EDGE)
            take_edge(&run, edge, at++);
        if (at == stop || text[at] < 0x80) break;

        size_t size = 0;
        edge = run.cells[run.row + class_at(matcher, at, &size)];
        if (edge < FIRST_LIVE_EDGE) break;
        take_edge(&run, edge, at);
        at += size;
    }

    if (run.begin > scan->at) scan->empty_matches = 0;
    scan->count = (uint32_t)run.count;
    scan->at = scan->begin = run.begin;
    uint32_t rule = edge == EDGE_DEAD ? run.cells[run.row - RULE_CELL] : NONE;
    return (Match){rule, run.cells[run.row - KIND_CELL], at};
}

static Status scan_fast(Scan *scan, Match *match) {
    size_t left = scan->tokens->size - scan->at;
    size_t size = left < FAST_RUN_BYTES ? left : FAST_RUN_BYTES;
    uint32_t row = 0;
    TRY(reserve_kinds(scan, size + 1));
    TRY(dfa_start(&scan->scanner->matcher.dfa, scan->mode, &row));
    if (scan->extents)
        *match = run_edges(scan, row, scan->at + size, scan->extents);
    else
        *match = run_edges(scan, row, scan->at + size, NULL);
    return VALIANT_OK;
}

/* ---- The plain way -------------------------------------------------------------------------- */

static Status emit(Scan *scan, uint32_t kind) {
    TRY(reserve_kinds(scan, 1));
    if (scan->extents)
        scan->extents[scan->count] = (Extent){(uint32_t)scan->begin, (uint32_t)scan->at};
    else
        scan->tokens->kinds[scan->count] = kind;
    scan->count++;
    return VALIANT_OK;
}

static void end_token(Scan *scan) {
    scan->begin = scan->at;
    scan->opening_rule = NONE;
    scan->hidden = false;
}

/* Whether a rule would pop more modes than there are. */
static bool underflows(const Scan *scan, const TokenRule *rule) {
    size_t depth = scan->scanner->modes.count;
    for (uint32_t i = 0; i < rule->command_count; i++) {
        depth += rule->commands[i].kind == LEXER_PUSH_MODE;
        if (rule->commands[i].kind == LEXER_POP_MODE && depth-- == 0) return true;
    }
    return false;
}

static Status switch_mode(Scan *scan, const TokenRule *rule) {
    Indices *modes = &scan->scanner->modes;
    for (uint32_t i = 0; i < rule->command_count; i++) {
        LexerCommand command = rule->commands[i];
        if (command.kind == LEXER_PUSH_MODE)
            VECTOR_PUSH(tokens_context(scan->tokens), modes, scan->mode);
        if (command.kind == LEXER_PUSH_MODE || command.kind == LEXER_MODE)
            scan->mode = command.argument;
        if (command.kind == LEXER_POP_MODE) scan->mode = modes->items[--modes->count];
    }
    return VALIANT_OK;
}

/* An empty match is of use only to switch modes, or to end a token at the end of the input. More
 * of them at one place than there are modes must be a cycle. */
static bool can_take(const Scan *scan, Match match) {
    if (match.rule == NONE) return false;
    const LexerRule *rule = &scan->lexer->rules.items[match.rule];
    if (rule->switches_mode && underflows(scan, rule->written)) return false;
    if (match.end > scan->at) return true;
    if (scan->empty_matches > scan->lexer->rules_of_mode.node_count) return false;
    return rule->switches_mode || scan->at == scan->tokens->size;
}

static Status take(Scan *scan, Match match) {
    const LexerRule *rule = &scan->lexer->rules.items[match.rule];
    size_t depth = scan->scanner->modes.count;
    if (rule->switches_mode) TRY(switch_mode(scan, rule->written));
    scan->empty_matches =
        match.end > scan->at ? 0 : scan->empty_matches + (scan->scanner->modes.count >= depth);
    scan->at = match.end;

    if (rule->channel != CHANNEL_UNCHANGED) scan->hidden = rule->channel == CHANNEL_HIDDEN;
    if (rule->fate == FATE_MORE) {
        if (scan->opening_rule == NONE) scan->opening_rule = match.rule;
        return VALIANT_OK;
    }
    if (rule->fate == FATE_TOKEN && !scan->hidden) TRY(emit(scan, match.kind));
    end_token(scan);
    return VALIANT_OK;
}

static bool is_forgiven(const Scan *scan) {
    const Tokens *tokens = scan->tokens;
    return !tokens->exact &&
           scan->begin >= tokens->size - final_line_end(tokens->text, tokens->size);
}

/* The unknown token is what was read of the token that failed, to the end of its line at most. A
 * search must miss nothing, so there it is one character. */
static Status take_unknown(Scan *scan) {
    Tokens *tokens = scan->tokens;
    Matcher *matcher = &scan->scanner->matcher;
    LexicalError error = {scan->count, (uint32_t)scan->at, scan->mode, scan->opening_rule};
    uint32_t row = 0;
    if (!tokens->searching) TRY(read_while_live(matcher, scan->mode, true, &scan->at, &row));
    if (scan->at == scan->begin) {
        size_t size = 0;
        bool undecoded = class_at(matcher, scan->at, &size) == CLASS_UNDECODED;
        if (undecoded && tokens->undecoded == NONE) tokens->undecoded = (uint32_t)scan->at;
        scan->at += size;
    }

    if (!scan->extents && !tokens->searching)
        VECTOR_PUSH(tokens_context(tokens), &scan->scanner->errors, error);
    if (scan->at > error.offset) scan->empty_matches = 0;
    return emit(scan, UNKNOWN_TOKEN);
}

/* Finds the match first, unless it has a rule already. */
static Status scan_plainly(Scan *scan, Match match) {
    if (match.rule == NONE)
        TRY(longest_match(&scan->scanner->matcher, scan->mode, scan->at, &match));
    if (can_take(scan, match)) return take(scan, match);

    if (is_forgiven(scan))
        scan->at = scan->tokens->size;
    else
        TRY(take_unknown(scan));
    end_token(scan);
    return VALIANT_OK;
}

/* ---- A whole text --------------------------------------------------------------------------- */

static Status scan_text(Scan *scan) {
    const Tokens *tokens = scan->tokens;
    Scanner *scanner = scan->scanner;
    matcher_begin(&scanner->matcher, tokens);
    scanner->modes.count = 0;

    for (size_t next_poll = BYTES_PER_POLL; scan->begin < tokens->size;) {
        /* Where failures are remembered, only the plain way can profit by them. */
        bool fast = scan->opening_rule == NONE && scan->at >= matcher_horizon(&scanner->matcher) &&
                    !lexer_has_keywords(scan->lexer, scan->mode);
        Match match = {.rule = NONE};
        if (fast && !scanner->plain) TRY(scan_fast(scan, &match));
        TRY(scan_plainly(scan, match));
        if (scan->at < next_poll) continue;
        next_poll = scan->at + BYTES_PER_POLL;
        TRY(context_poll(tokens_context(tokens), "tokens",
                         (double)scan->at / (double)tokens->size));
    }
    return VALIANT_OK;
}

Status scanner_settle(Scanner *scanner, Status status) {
    if (status == VALIANT_OK) return VALIANT_OK;
    const Lexer *lexer = scanner->matcher.dfa.lexer;
    matcher_free(&scanner->matcher);
    scanner->matcher = matcher_make(lexer);
    return status;
}

static Scan scan_make(Tokens *tokens, Extent *extents) {
    return (Scan){.tokens = tokens,
                  .scanner = tokens->scanner,
                  .lexer = tokens->alphabet->lexer,
                  .extents = extents,
                  .opening_rule = NONE};
}

Status split_lexemes(Tokens *tokens, Pool *pool) {
    (void)pool;
    TRY(scanner_prepare(tokens));
    tokens->scanner->errors.count = 0;
    Scan scan = scan_make(tokens, NULL);
    TRY(reserve_kinds(&scan, 1));
    TRY(scanner_settle(scan.scanner, scan_text(&scan)));
    tokens->count = scan.count;
    return VALIANT_OK;
}

Status find_lexemes(Tokens *tokens, Extent *extents) {
    Scan scan = scan_make(tokens, extents);
    TRY(scanner_settle(scan.scanner, scan_text(&scan)));
    assert(scan.count == tokens->count);
    return VALIANT_OK;
}

Status scanner_prepare(Tokens *tokens) {
    if (tokens->scanner) return VALIANT_OK;
    tokens->scanner = memory_take(tokens_context(tokens), 1, sizeof *tokens->scanner);
    if (!tokens->scanner) return memory_failure(tokens_context(tokens));
    *tokens->scanner = (Scanner){.matcher = matcher_make(tokens->alphabet->lexer)};
    return VALIANT_OK;
}

void scanner_free(Scanner *scanner) {
    if (!scanner) return;
    Context *context = scanner->matcher.dfa.lexer->program.arena.context;
    matcher_free(&scanner->matcher);
    VECTOR_FREE(context, &scanner->modes);
    VECTOR_FREE(context, &scanner->errors);
    memory_free(context, scanner);
}
