#include "support/backtrack.h"

#include "grammar/file_syntax.h"

enum { MAX_STEPS = 200000, MAX_DEPTH = 600, MAX_RULES = 64 };

/* What is left to match: `expr` and, in a sequence, its later siblings; then `rest`. */
typedef struct Aim Aim;
struct Aim {
    const Expr *expr;
    bool with_siblings;
    uint32_t rounds; /* of a repetition: those done, the last of which began at `round_start` */
    size_t round_start;
    const Aim *rest;
};

/* Offset size + 1 is past the end of the input, which EXPR_END reads. */
typedef struct {
    bool at[MAX_BACKTRACKED + 2];
} Ends;

typedef struct {
    const Grammar *grammar;
    const char *text;
    size_t size, steps, depth;
    bool undecided;
    bool saw_lazy, saw_unordered; /* the order of paths matters to one, and is open in the other */
    Ends *ends;
} Tracker;

/* ---- One pattern ---------------------------------------------------------------------------- */

static void track(Tracker *tracker, const Aim *aim, size_t at, bool lazy);

static void track_expr(Tracker *tracker, const Expr *expr, const Aim *rest, size_t at, bool lazy) {
    track(tracker, &(Aim){.expr = expr, .rest = rest}, at, lazy);
}

static Ends ends_of(Tracker *tracker, const Expr *expr, size_t at) {
    Ends ends = {{false}};
    Ends *outer = tracker->ends;
    tracker->ends = &ends;
    track_expr(tracker, expr, NULL, at, false);
    tracker->ends = outer;
    return ends;
}

static void track_repeat(Tracker *tracker, const Aim *aim, const Aim *rest, size_t at, bool lazy) {
    const Expr *expr = aim->expr;
    if (aim->rounds > 0 && aim->round_start == at && expr->repeat.max > 1) {
        tracker->saw_unordered = true;
        track(tracker, rest, at, lazy);
        return;
    }

    bool may_leave = aim->rounds >= expr->repeat.min;
    bool may_repeat = aim->rounds < expr->repeat.max;
    Aim again = {expr, false, aim->rounds + 1, at, rest};
    lazy |= expr->repeat.lazy && may_leave && may_repeat;
    tracker->saw_lazy |= lazy;
    if (may_leave && expr->repeat.lazy) track(tracker, rest, at, lazy);
    if (may_repeat) track_expr(tracker, expr->child, &again, at, lazy);
    if (may_leave && !expr->repeat.lazy) track(tracker, rest, at, lazy);
}

static void track_conjunction(Tracker *tracker, const Expr *expr, const Aim *rest, size_t at) {
    bool fails[MAX_BACKTRACKED + 2] = {false};
    tracker->saw_unordered = true;
    for (const Expr *child = expr->child; child; child = child->next) {
        bool negated = child->kind == EXPR_NOT;
        Ends ends = ends_of(tracker, negated ? child->child : child, at);
        for (size_t end = at; end <= tracker->size; end++) fails[end] |= ends.at[end] == negated;
    }
    for (size_t end = at; end <= tracker->size; end++)
        if (!fails[end]) track(tracker, rest, end, false);
}

static bool in_class(const Expr *set, uint32_t code) {
    for (uint32_t i = 0; i < set->set.count; i++)
        if (set->set.ranges[i].first <= code && code <= set->set.ranges[i].last) return true;
    return false;
}

static bool has_text(const Tracker *tracker, const Expr *text, size_t at, bool lazy) {
    for (size_t i = 0; i < text->text.size; i++) {
        if (at + i >= tracker->size || (lazy && tracker->ends->at[at + i])) return false;
        char x = tracker->text[at + i];
        char y = text->text.bytes[i];
        if (text->text.any_case ? to_lower(x) != to_lower(y) : x != y) return false;
    }
    return true;
}

static void track_first(Tracker *tracker, const Aim *aim, const Aim *rest, size_t at, bool lazy) {
    const Written *written = &tracker->grammar->written;
    const Expr *expr = aim->expr;
    switch (expr->kind) {
    case EXPR_NAME:
        for (size_t r = 0; r < written->rules.count; r++)
            if (written->rules.items[r].name == expr->name)
                track_expr(tracker, written->rules.items[r].body, rest, at, lazy);
        break;
    case EXPR_TEXT:
        if (has_text(tracker, expr, at, lazy)) track(tracker, rest, at + expr->text.size, lazy);
        break;
    case EXPR_CLASS:
        if (at < tracker->size && in_class(expr, (unsigned char)tracker->text[at]))
            track(tracker, rest, at + 1, lazy);
        break;
    case EXPR_CHOICE:
        for (const Expr *child = expr->child; child; child = child->next)
            track_expr(tracker, child, rest, at, lazy);
        break;
    case EXPR_REPEAT: track_repeat(tracker, aim, rest, at, lazy); break;
    case EXPR_AND: track_conjunction(tracker, expr, rest, at); break;
    case EXPR_END:
        tracker->saw_unordered |= written->lexer.policy == LEXER_SHARES_TIES;
        if (at >= tracker->size) track(tracker, rest, tracker->size + 1, lazy);
        break;
    default: /* a sequence, or a regular expression */
        track(tracker, expr->child ? &(Aim){expr->child, true, 0, 0, rest} : rest, at, lazy);
    }
}

/* Paths are tried in order of priority. One that has passed a lazy repetition ends wherever an
 * earlier one has matched. */
static void track(Tracker *tracker, const Aim *aim, size_t at, bool lazy) {
    tracker->undecided |= ++tracker->steps > MAX_STEPS || tracker->depth > MAX_DEPTH;
    if (tracker->undecided || (lazy && tracker->ends->at[at])) return;
    if (!aim) {
        tracker->ends->at[at] = true;
        return;
    }

    Aim siblings = {aim->expr->next, true, 0, 0, aim->rest};
    tracker->depth++;
    track_first(tracker, aim, aim->with_siblings && siblings.expr ? &siblings : aim->rest, at,
                lazy);
    tracker->depth--;
}

/* ---- All rules ------------------------------------------------------------------------------ */

typedef struct {
    Expr pattern;
    uint32_t terminal; /* or NONE */
    const TokenRule *rule;
    bool is_string;
    size_t end;
} Candidate;

typedef struct {
    Tracker tracker;
    Candidate candidates[MAX_RULES];
    size_t count;
    uint32_t modes[4 * MAX_BACKTRACKED];
    size_t depth;
} Cutter;

static uint32_t terminal_named(const Bnf *bnf, uint32_t name) {
    for (uint32_t t = 0; t < bnf->terminals.count; t++)
        if (bnf->terminals.items[t].kind == TERMINAL_NAMED && bnf->terminals.items[t].name == name)
            return t;
    return NONE;
}

static bool is_alias(const TokenRules *lexer, const Terminal *terminal) {
    valiant_text word = {terminal->word, terminal->word_size};
    for (size_t i = 0; i < lexer->rules.count; i++) {
        const Expr *alias = lexer->rules.items[i].alias;
        if (alias && same_word((valiant_text){alias->text.bytes, alias->text.size}, word,
                               terminal->any_case))
            return true;
    }
    return false;
}

static void list_candidates(Cutter *cutter) {
    const Bnf *bnf = &cutter->tracker.grammar->bnf;
    const TokenRules *lexer = &cutter->tracker.grammar->written.lexer;
    for (uint32_t t = 0; t < bnf->terminals.count; t++) {
        const Terminal *terminal = &bnf->terminals.items[t];
        Expr text = {.kind = EXPR_TEXT,
                     .text = {.bytes = terminal->word,
                              .size = terminal->word_size,
                              .any_case = terminal->any_case}};
        Expr set = {.kind = EXPR_CLASS,
                    .set = {.ranges = terminal->ranges, .count = terminal->range_count}};
        Candidate candidate = {terminal->word ? text : set, t, NULL, terminal->word != NULL, 0};
        if (terminal->kind == TERMINAL_PATTERN) candidate.pattern = *terminal->pattern;
        if (terminal->word ? !is_alias(lexer, terminal) : terminal->ranges || terminal->pattern)
            cutter->candidates[cutter->count++] = candidate;
    }

    for (size_t i = 0; i < lexer->rules.count; i++) {
        const TokenRule *rule = &lexer->rules.items[i];
        Expr name = {.kind = EXPR_NAME, .name = rule->name};
        cutter->candidates[cutter->count++] = (Candidate){
            rule->pattern ? *rule->pattern : name, terminal_named(bnf, rule->name), rule, false, 0};
    }
}

static bool shares_ties(const Cutter *cutter) {
    return cutter->tracker.grammar->written.lexer.policy == LEXER_SHARES_TIES;
}

/* Strings come first; where ties are shared, what is skipped comes last. */
static int rank(const Cutter *cutter, const Candidate *candidate) {
    if (candidate->is_string) return 0;
    return shares_ties(cutter) && candidate->rule && candidate->rule->command_count > 0 ? 2 : 1;
}

static const Candidate *find_winner(Cutter *cutter, size_t at) {
    Tracker *tracker = &cutter->tracker;
    const Candidate *winner = NULL;
    bool has_empty = false; /* an empty match may switch modes */
    for (size_t i = 0; i < cutter->count; i++) {
        Candidate *candidate = &cutter->candidates[i];
        candidate->end = at;
        if ((candidate->rule ? candidate->rule->mode : 0) != cutter->modes[cutter->depth]) continue;

        tracker->saw_lazy = tracker->saw_unordered = false;
        Ends ends = ends_of(tracker, &candidate->pattern, at);
        tracker->undecided |= tracker->saw_lazy && tracker->saw_unordered;
        has_empty |= ends.at[at] && candidate->rule && candidate->rule->command_count > 0;
        for (size_t end = at; end <= tracker->size + 1; end++)
            if (ends.at[end]) candidate->end = end;
        if (shares_ties(cutter) && candidate->end > tracker->size) candidate->end = tracker->size;

        if (candidate->end == at || (winner && candidate->end < winner->end)) continue;
        if (!winner || candidate->end > winner->end ||
            rank(cutter, candidate) < rank(cutter, winner))
            winner = candidate;
    }
    tracker->undecided |= has_empty && !winner && !shares_ties(cutter);
    return winner;
}

/* ---- Comparing ------------------------------------------------------------------------------ */

typedef struct {
    uint32_t terminal;
    bool skips, more, hidden, fails;
} Outcome;

static Outcome run_commands(Cutter *cutter, const Candidate *winner, bool hidden) {
    Outcome outcome = {.terminal = winner->terminal, .hidden = hidden};
    for (uint32_t i = 0; winner->rule && i < winner->rule->command_count && !outcome.fails; i++) {
        LexerCommand command = winner->rule->commands[i];
        if (command.kind <= LEXER_TYPE) {
            outcome.skips = command.kind == LEXER_SKIP;
            outcome.more = command.kind == LEXER_MORE;
        }
        if (command.kind == LEXER_TYPE)
            outcome.terminal = terminal_named(&cutter->tracker.grammar->bnf, command.argument);
        if (command.kind == LEXER_CHANNEL) outcome.hidden = command.argument != 0;
        if (command.kind == LEXER_PUSH_MODE && cutter->depth + 1 < COUNT_OF(cutter->modes))
            cutter->depth++;
        if (command.kind == LEXER_PUSH_MODE || command.kind == LEXER_MODE)
            cutter->modes[cutter->depth] = command.argument;
        if (command.kind == LEXER_POP_MODE) outcome.fails = cutter->depth-- == 0;
    }
    cutter->tracker.undecided |= cutter->depth + 1 == COUNT_OF(cutter->modes);
    cutter->tracker.undecided |= outcome.terminal == NONE && !outcome.skips && !outcome.more;
    return outcome;
}

static bool kind_has(const Grammar *grammar, uint32_t kind, uint32_t terminal) {
    const Digraph *terminals = &grammar->alphabet.terminals_of;
    for (uint32_t t = terminals->first[kind]; t < terminals->first[kind + 1]; t++)
        if (terminals->to[t] == terminal) return true;
    return false;
}

/* A string is also the tokens that are that same string, which is not checked here. */
static bool is_right_kind(const Cutter *cutter, const Candidate *winner, uint32_t terminal,
                          uint32_t kind) {
    const Grammar *grammar = cutter->tracker.grammar;
    if (!kind_has(grammar, kind, terminal)) return false;
    for (size_t i = 0; i < cutter->count; i++) {
        const Candidate *other = &cutter->candidates[i];
        bool ties = shares_ties(cutter) && other->end == winner->end;
        if (other->terminal == NONE || other->terminal == terminal || (ties && winner->is_string))
            continue;
        if (kind_has(grammar, kind, other->terminal) != (ties && rank(cutter, other) == 1))
            return false;
    }
    return true;
}

static bool agrees(Cutter *cutter, const Tokens *tokens, const Extent *extents) {
    uint32_t token = 0;
    size_t begin = 0;
    bool hidden = false;
    for (size_t at = 0; at < tokens->size && !cutter->tracker.undecided;) {
        const Candidate *winner = find_winner(cutter, at);
        if (!winner && shares_ties(cutter) && is_ascii_space(tokens->text[at])) {
            begin = ++at;
            continue;
        }

        Outcome outcome = winner ? run_commands(cutter, winner, hidden) : (Outcome){.fails = true};
        bool is_there = token < tokens->count && extents[token].start == begin;
        if (outcome.fails) return is_there && tokens->kinds[token] == UNKNOWN_TOKEN;
        at = winner->end < tokens->size ? winner->end : tokens->size;
        hidden = outcome.more && outcome.hidden;
        if (outcome.more) continue;

        begin = at;
        if (outcome.skips || outcome.hidden) continue;
        if (!is_there || extents[token].end != at) return false;
        if (!is_right_kind(cutter, winner, outcome.terminal, tokens->kinds[token++])) return false;
    }
    cutter->tracker.undecided |= begin < tokens->size;
    return token == tokens->count;
}

CutVerdict backtrack_compare(const Grammar *grammar, const Tokens *tokens, const Extent *extents) {
    if (tokens->size > MAX_BACKTRACKED ||
        grammar->bnf.terminals.count + grammar->written.lexer.rules.count > MAX_RULES)
        return CUT_UNDECIDED;
    for (size_t i = 0; i < tokens->size; i++)
        if ((unsigned char)tokens->text[i] >= 0x80) return CUT_UNDECIDED;

    Cutter cutter = {.tracker = {.grammar = grammar, .text = tokens->text, .size = tokens->size}};
    list_candidates(&cutter);
    bool same = agrees(&cutter, tokens, extents);
    if (cutter.tracker.undecided) return CUT_UNDECIDED;
    return same ? CUT_AGREES : CUT_DIFFERS;
}
