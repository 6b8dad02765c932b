/* Sums up many expected tokens by the rules that could start there: Expr, and not all that an
 * expression can start with.
 *
 * A candidate is a rule that is predicted at the error, and starts with expected tokens alone.
 * Candidates are chosen greedily, by how many tokens they account for. Of two that account for
 * about the same, the one that the grammar uses more is the more familiar, and wins. */
#include "query/explain/explain.h"

#include "query/explain/phrasebook.h"

#include <string.h>

/* Each candidate is a bit of a word. The last bit is for what the outermost open rule needs. */
enum { MAX_CANDIDATES = 63, NEEDED = 63 };
enum { LEAST_GAIN = 3, ABOUT_THE_SAME = 2, LEAST_OPERATORS = 4, MAX_NEEDED = 3, MAX_PASSES = 16 };

typedef struct {
    Word starts;     /* a bit for each candidate that can start with the symbol */
    bool impossible; /* it can start with a token that was not expected */
    bool reached;
} SymbolState;

typedef struct {
    const Failure *failure;
    const Lookback *lookback;
    Concepts *concepts;
    SymbolState *marks; /* by symbol */
    uint32_t *queue;    /* room for every symbol */
    size_t queued;
    uint32_t candidates[MAX_CANDIDATES]; /* outermost first */
    size_t candidate_count;
    Word *operators; /* a bit for each expected terminal that is one */
} Summary;

/* ---- The candidates ------------------------------------------------------------------------- */

static void mark_impossible(Summary *summary, uint32_t symbol) {
    if (summary->marks[symbol].impossible) return;
    summary->marks[symbol].impossible = true;
    summary->queue[summary->queued++] = symbol;
}

/* The expected tokens are exact, so they expose most of the items that are not true. */
static void find_impossible(Summary *summary) {
    const Lookback *lookback = summary->lookback;
    const DottedItem *items = lookback->items.items;
    for (size_t i = lookback->last_first; i < lookback->items.count; i++) {
        uint32_t next = lookback->dotted.items[items[i].dotted].next;
        if (next != NONE && next >= lookback->first_terminal &&
            !bits_has(summary->failure->terminals, next - lookback->first_terminal))
            mark_impossible(summary, next);
    }

    while (summary->queued > 0) {
        uint32_t i = lookback->waiting[summary->queue[--summary->queued]];
        for (; i != NONE && i >= lookback->last_first; i = items[i].older)
            if (items[i].origin == lookback->last)
                mark_impossible(summary, lookback->dotted.items[items[i].dotted].parent);
    }
}

static void reach(Summary *summary, uint32_t symbol) {
    const Lookback *lookback = summary->lookback;
    SymbolState *mark = &summary->marks[symbol];
    assert(!mark->impossible); /* so a rule that is named starts with expected tokens alone */
    if (mark->reached) return;
    mark->reached = true;
    summary->queue[summary->queued++] = symbol;

    /* A rule that may be empty is a list or an option, and its parts say more. */
    if (symbol >= lookback->grammar->written.names.keys.count ||
        lookback_nullable(lookback, symbol) ||
        lookback->bnf->symbols.items[symbol].role != ROLE_PARSER ||
        summary->candidate_count == MAX_CANDIDATES)
        return;
    /* That the input as a whole was expected goes without saying. */
    if (symbol == lookback->bnf->start && summary->failure->token == 0) return;
    mark->starts |= bit_at(summary->candidate_count);
    summary->candidates[summary->candidate_count++] = symbol;
}

/* Whether an item has begun before the error, and can go on there. */
static bool is_open(const Summary *summary, DottedItem item) {
    uint32_t next = summary->lookback->dotted.items[item.dotted].next;
    return item.origin != summary->lookback->last && next != NONE &&
           !summary->marks[next].impossible;
}

/* Whether an open item's rule is unfinished without its next symbol. */
static bool needs_next(const Lookback *lookback, DottedItem item) {
    Dotted dotted = lookback->dotted.items[item.dotted];
    bool may_end = lookback->completed[dotted.parent] >> item.origin & 1;
    return !lookback_nullable(lookback, dotted.next) &&
           !(may_end && (item.origin != UNKNOWN_ORIGIN || dotted.dot == 1));
}

static void reach_next_symbols(Summary *summary) {
    const Lookback *lookback = summary->lookback;
    const DottedItem *items = lookback->items.items;
    uint16_t outermost = lookback->last;
    for (size_t i = lookback->last_first; i < lookback->items.count; i++)
        if (is_open(summary, items[i]) && needs_next(lookback, items[i]) &&
            items[i].origin < outermost)
            outermost = items[i].origin;

    for (size_t i = lookback->last_first; i < lookback->items.count; i++) {
        if (!is_open(summary, items[i])) continue;
        uint32_t next = lookback->dotted.items[items[i].dotted].next;
        reach(summary, next);
        if (items[i].origin == outermost && needs_next(lookback, items[i]))
            summary->marks[next].starts |= bit_at(NEEDED);
    }
}

/* Hands each symbol's bits on to those that it can start with, breadth first. */
static bool spread(Summary *summary) {
    const Digraph *corners = &summary->lookback->corners;
    bool changed = false;
    for (size_t i = 0; i < summary->queued; i++) {
        uint32_t symbol = summary->queue[i];
        for (uint32_t c = corners->first[symbol]; c < corners->first[symbol + 1]; c++) {
            SymbolState *corner = &summary->marks[corners->to[c]];
            changed |= corner->reached && (summary->marks[symbol].starts & ~corner->starts);
            reach(summary, corners->to[c]);
            corner->starts |= summary->marks[symbol].starts;
        }
    }
    return changed;
}

/* ---- The choice ----------------------------------------------------------------------------- */

static BitWalk walk_rest(const Summary *summary) {
    return bits_walk(summary->concepts->rest, words_for(summary->failure->bnf->terminals.count));
}

static Word starts_of(const Summary *summary, uint32_t terminal) {
    return summary->marks[summary->lookback->first_terminal + terminal].starts;
}

static bool is_operator(valiant_text text) {
    for (size_t i = 0; i < text.size; i++)
        if (!text.text[i] || !strchr("+-*/%<>=!&|^~?", text.text[i])) return false;
    return text.size > 0;
}

static Status find_operators(Summary *summary) {
    const valiant_text *spellings = NULL;
    if (summary->failure->mode->by_character) return VALIANT_OK;
    TRY(failure_spellings(summary->failure, &spellings));
    uint32_t terminal = 0;
    for (BitWalk walk = walk_rest(summary); bits_next(&walk, &terminal);)
        if (is_operator(spellings[terminal])) bits_add(summary->operators, terminal);
    return VALIANT_OK;
}

static bool is_white(const Terminal *terminal) {
    return terminal->range_count > 0 && terminal->ranges[terminal->range_count - 1].last <= ' ';
}

/* Counts the tokens left that each candidate starts with, and gives the most. A rule for white
 * space or operators alone gains nothing, since there are better words for those. */
static size_t count_gains(const Summary *summary, size_t gains[MAX_CANDIDATES]) {
    Word telling = 0;
    uint32_t terminal = 0;
    for (BitWalk walk = walk_rest(summary); bits_next(&walk, &terminal);) {
        if (is_white(&summary->failure->bnf->terminals.items[terminal])) continue;
        Word starts = starts_of(summary, terminal) & ~bit_at(NEEDED);
        if (!bits_has(summary->operators, terminal)) telling |= starts;
        for (; starts; starts &= starts - 1) gains[lowest_bit(starts)]++;
    }

    size_t most = 0;
    for (size_t c = 0; c < summary->candidate_count; c++) {
        if (!(telling & bit_at(c))) gains[c] = 0;
        if (gains[c] > most) most = gains[c];
    }
    return most;
}

static size_t count_uses(const Lookback *lookback, uint32_t symbol) {
    return lookback->uses.first[symbol + 1] - lookback->uses.first[symbol];
}

/* A rule such as `table_name -> name` exists to say more than `name`, so it has those uses too. */
static size_t familiarity(const Lookback *lookback, uint32_t symbol) {
    const Digraph *starts = &lookback->starts;
    assert(starts->first[symbol + 1] > starts->first[symbol]);
    const Dotted *dotted = &lookback->dotted.items[starts->to[starts->first[symbol]]];
    bool renames = starts->first[symbol + 1] == starts->first[symbol] + 1 &&
                   dotted[0].next != NONE && dotted[1].next == NONE;
    return count_uses(lookback, symbol) + (renames ? count_uses(lookback, dotted->next) : 0);
}

/* The best candidate for the tokens that are left, or NONE. */
static uint32_t choose(const Summary *summary) {
    size_t gains[MAX_CANDIDATES] = {0};
    size_t most = count_gains(summary, gains);
    uint32_t best = NONE;
    size_t best_uses = 0;
    for (uint32_t c = 0; c < summary->candidate_count; c++) {
        if (gains[c] < LEAST_GAIN || gains[c] + ABOUT_THE_SAME < most) continue;
        size_t uses = familiarity(summary->lookback, summary->candidates[c]);
        if (best != NONE && (uses < best_uses || (uses == best_uses && gains[c] <= gains[best])))
            continue;
        best = c;
        best_uses = uses;
    }
    return best;
}

/* Whether the outermost open rule needs one of a few tokens. */
static bool needs_few(const Summary *summary) {
    size_t count = 0;
    uint32_t terminal = 0;
    for (BitWalk walk = walk_rest(summary); bits_next(&walk, &terminal);)
        count += starts_of(summary, terminal) >> NEEDED & 1;
    return count > 0 && count <= MAX_NEEDED && !summary->failure->mode->by_character;
}

/* Whether all but a few tokens are needed ones or operators, so that no rule would say more. */
static bool has_few_others(const Summary *summary) {
    size_t count = 0;
    uint32_t terminal = 0;
    for (BitWalk walk = walk_rest(summary); bits_next(&walk, &terminal);)
        count += !(starts_of(summary, terminal) & bit_at(NEEDED)) &&
                 !bits_has(summary->operators, terminal);
    return count < FEW_ITEMS;
}

/* Takes the tokens with a bit out of the rest, and puts them in `taken` unless that is NULL. */
static void take(Summary *summary, unsigned bit, Word *taken) {
    uint32_t terminal = 0;
    for (BitWalk walk = walk_rest(summary); bits_next(&walk, &terminal);) {
        if (!(starts_of(summary, terminal) & bit_at(bit))) continue;
        bits_remove(summary->concepts->rest, terminal);
        if (taken) bits_add(taken, terminal);
    }
}

static void take_operators(Summary *summary) {
    Concepts *concepts = summary->concepts;
    size_t words = words_for(summary->failure->bnf->terminals.count);
    size_t count = 0;
    for (size_t w = 0; w < words; w++)
        count += bit_count(concepts->rest[w] & summary->operators[w]);
    concepts->operators = count >= LEAST_OPERATORS;
    for (size_t w = 0; w < words && concepts->operators; w++)
        concepts->rest[w] &= ~summary->operators[w];
}

static Status sum_up(Summary *summary, Arena *scratch) {
    Concepts *concepts = summary->concepts;
    ARENA_NEW(scratch, summary->marks, summary->lookback->symbol_count);
    ARENA_NEW(scratch, summary->queue, summary->lookback->symbol_count);
    ARENA_NEW(scratch, summary->operators, words_for(summary->failure->bnf->terminals.count));
    TRY(find_operators(summary));

    find_impossible(summary);
    reach_next_symbols(summary);
    for (unsigned pass = 0; pass < MAX_PASSES && spread(summary);) pass++;

    bool needs = needs_few(summary);
    while (concepts->count < MAX_CONCEPTS && !(needs && has_few_others(summary))) {
        uint32_t best = choose(summary);
        if (best == NONE) break;
        concepts->names[concepts->count++] = summary->candidates[best];
        take(summary, best, NULL);
    }
    if (needs) take(summary, NEEDED, concepts->needed);
    take_operators(summary);
    return VALIANT_OK;
}

Status find_concepts(const Failure *failure, Concepts *concepts) {
    Result *result = failure->result;
    size_t words = words_for(failure->bnf->terminals.count);
    *concepts = (Concepts){.count = 0};
    ARENA_NEW(&result->arena, concepts->needed, words);
    ARENA_NEW(&result->arena, concepts->rest, words);
    memcpy(concepts->rest, failure->terminals, words * sizeof(Word));

    Lookback *lookback = NULL;
    TRY(failure_lookback(failure, &lookback));
    TRY(lookback_read(lookback, result->tokens.kinds, failure->token));

    Arena scratch = {.context = result->context};
    Summary summary = {.failure = failure, .lookback = lookback, .concepts = concepts};
    Status status = sum_up(&summary, &scratch);
    arena_free(&scratch);
    return status;
}
