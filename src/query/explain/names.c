/* Finds the user's own names for what was expected: DIGIT for ten digits, Noun for many nouns. */
#include "query/explain/explain.h"

#include <stdlib.h>

/* Names nest only so deep here, and only the widest are tried: any others are spelt out. */
enum { MAX_DEPTH = 8, MAX_TRIED = 48, LEAST_WORTH_A_NAME = 3 };

typedef struct {
    bool measured;
    uint32_t tried; /* the last candidate that met it, counted from 1 */
    double width;   /* about how many tokens it stands for; 0 unless all are expected ones */
} Measure;

typedef struct {
    const Failure *failure;
    Naming *naming;
    Measure *measures; /* by symbol */
    uint32_t tried;
} Namer;

typedef struct {
    double width;
    uint32_t name;
} Candidate;

/* A class counts as expected also if it is just a run of expected characters, as the ten digits
 * are where the grammar says "zero, or one to nine". */
static double terminal_width(const Failure *failure, uint32_t index) {
    const Terminal *terminal = &failure->bnf->terminals.items[index];
    bool expected = bits_has(failure->terminals, index);
    if (terminal->range_count == 0) return expected;
    double width = 0;
    for (uint32_t i = 0; i < terminal->range_count; i++) {
        Range range = terminal->ranges[i];
        const Range *run = range_around(failure->characters, range);
        if (!expected && !(run && run->first == range.first && run->last == range.last)) return 0;
        width += range.last - range.first + 1;
    }
    return width;
}

static double width_of(Namer *namer, uint32_t symbol, unsigned depth) {
    const Bnf *bnf = namer->failure->bnf;
    Measure *measure = &namer->measures[symbol];
    if (measure->measured || depth > MAX_DEPTH) return measure->width;
    measure->measured = true;
    uint32_t terminal = bnf->symbols.items[symbol].terminal;
    double width = terminal == NONE ? 0 : terminal_width(namer->failure, terminal);
    const Digraph *index = &bnf->productions_of;
    for (uint32_t p = index->first[symbol]; p < index->first[symbol + 1]; p++) {
        const Production *production = &bnf->productions.items[index->to[p]];
        double part =
            production->length == 1 ? width_of(namer, production->symbols[0], depth + 1) : 0;
        if (part <= 0) return 0;
        width += part;
    }
    return measure->width = width;
}

static bool is_named(const Namer *namer, uint32_t index) {
    Range room[2];
    const Range *ranges = NULL;
    size_t count = terminal_ranges(&namer->failure->bnf->terminals.items[index], room, &ranges);
    for (size_t i = 0; i < count; i++)
        if (!range_around(namer->naming->characters, ranges[i])) return false;
    return count > 0 || bits_has(namer->naming->terminals, index);
}

/* Marks the terminals of a symbol as named, and tells whether any was not before. */
static bool claim(Namer *namer, uint32_t symbol, unsigned depth) {
    const Bnf *bnf = namer->failure->bnf;
    if (namer->measures[symbol].tried == namer->tried || depth > 2 * MAX_DEPTH) return false;
    namer->measures[symbol].tried = namer->tried;
    uint32_t terminal = bnf->symbols.items[symbol].terminal;
    bool fresh = terminal != NONE && !is_named(namer, terminal);
    if (fresh) bits_add(namer->naming->terminals, terminal);
    const Digraph *index = &bnf->productions_of;
    for (uint32_t p = index->first[symbol]; p < index->first[symbol + 1]; p++)
        fresh |= claim(namer, bnf->productions.items[index->to[p]].symbols[0], depth + 1);
    return fresh;
}

static int widest_first(const void *left, const void *right) {
    const Candidate *x = left;
    const Candidate *y = right;
    int order = (x->width < y->width) - (x->width > y->width);
    return order ? order : (x->name > y->name) - (x->name < y->name);
}

static size_t find_candidates(Namer *namer, Candidate *candidates, size_t name_count) {
    size_t count = 0;
    for (uint32_t name = 0; name < name_count; name++) {
        if (!namer->failure->bnf->symbols.items[name].reachable) continue;
        double width = width_of(namer, name, 0);
        if (width >= LEAST_WORTH_A_NAME) candidates[count++] = (Candidate){width, name};
    }
    qsort(candidates, count, sizeof *candidates, widest_first);
    return count < MAX_TRIED ? count : MAX_TRIED;
}

Status name_expected(const Failure *failure, Naming *naming) {
    Arena *arena = &failure->result->arena;
    size_t name_count = failure->result->grammar->written.names.keys.count;
    Namer namer = {.failure = failure, .naming = naming};
    Candidate *candidates = NULL;
    *naming = (Naming){.count = 0};
    ARENA_NEW(arena, naming->terminals, words_for(failure->bnf->terminals.count));
    ARENA_NEW(arena, namer.measures, failure->bnf->symbols.count);
    ARENA_NEW(arena, candidates, name_count);
    size_t count = find_candidates(&namer, candidates, name_count);
    for (size_t i = 0; i < count && naming->count < MAX_LISTED; i++) {
        namer.tried++;
        if (!claim(&namer, candidates[i].name, 0)) continue;
        naming->names[naming->count++] = candidates[i].name;
        TRY(characters_of(failure, naming->terminals, &naming->characters));
    }
    return VALIANT_OK;
}
