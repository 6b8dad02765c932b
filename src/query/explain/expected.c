/* All that could have stood at the place, as a sorted list. */
#include "query/explain/explain.h"

#include "base/text/utf8.h"

#include <stdlib.h>
#include <string.h>

enum { FIRST_SURROGATE = 0xD800, LAST_SURROGATE = 0xDFFF };

bool is_long_word(const Terminal *terminal) {
    Range room[2];
    const Range *ranges = NULL;
    return terminal->word && terminal_ranges(terminal, room, &ranges) == 0;
}

/* No input holds a surrogate, so a range neither starts nor ends with one. */
static void add_range(Ranges *all, Range range) {
    if (range.first >= FIRST_SURROGATE && range.first <= LAST_SURROGATE)
        range.first = LAST_SURROGATE + 1;
    if (range.last >= FIRST_SURROGATE && range.last <= LAST_SURROGATE)
        range.last = FIRST_SURROGATE - 1;
    if (range.first <= range.last) all->items[all->count++] = range;
}

static int compare_ranges(const void *left, const void *right) {
    const Range *x = left;
    const Range *y = right;
    if (x->first != y->first) return x->first < y->first ? -1 : 1;
    return (x->last < y->last) - (x->last > y->last);
}

/* Sorted by their first character, and then the widest first. */
static Status collect_ranges(const Failure *failure, const Word *terminals, Ranges *all) {
    const Terminal *items = failure->bnf->terminals.items;
    size_t words = words_for(failure->bnf->terminals.count);
    size_t most = 0;
    uint32_t terminal = 0;
    for (BitWalk walk = bits_walk(terminals, words); bits_next(&walk, &terminal);)
        most += items[terminal].word ? 2 : items[terminal].range_count;
    all->count = 0;
    ARENA_NEW(&failure->result->arena, all->items, most);
    for (BitWalk walk = bits_walk(terminals, words); bits_next(&walk, &terminal);) {
        Range room[2];
        const Range *ranges = NULL;
        size_t count = terminal_ranges(&items[terminal], room, &ranges);
        for (size_t i = 0; i < count; i++) add_range(all, ranges[i]);
    }
    qsort(all->items, all->count, sizeof *all->items, compare_ranges);
    return VALIANT_OK;
}

/* Joins ranges that overlap and, if `touching`, those that only touch. */
static void merge(Ranges *all, bool touching) {
    size_t count = 0;
    for (size_t i = 0; i < all->count; i++) {
        Range range = all->items[i];
        assert(count == 0 || all->items[count - 1].first <= range.first);
        if (count == 0 || range.first > all->items[count - 1].last + touching)
            all->items[count++] = range;
        else if (range.last > all->items[count - 1].last)
            all->items[count - 1].last = range.last;
    }
    all->count = count;
}

Status characters_of(const Failure *failure, const Word *terminals, Ranges *characters) {
    TRY(collect_ranges(failure, terminals, characters));
    merge(characters, true);
    return VALIANT_OK;
}

const Range *range_around(Ranges ranges, Range range) {
    if (ranges.count == 0) return NULL;
    const Range *low = ranges.items;
    for (size_t count = ranges.count; count > 1; count -= count / 2)
        if (low[count / 2].first <= range.first) low += count / 2;
    return low->first <= range.first && range.last <= low->last ? low : NULL;
}

static Status spell(const Failure *failure, uint32_t code, valiant_text *text) {
    char bytes[MAX_UTF8] = {(char)code};
    text->size = mode_reads_bytes(failure->mode) ? 1 : utf8_encode(code, bytes);
    text->text = arena_string(&failure->result->arena, bytes, text->size);
    return text->text ? VALIANT_OK : memory_failure(failure->result->context);
}

static int compare_expected(const void *left, const void *right) {
    valiant_text x = ((const valiant_expected *)left)->first;
    valiant_text y = ((const valiant_expected *)right)->first;
    int order = memcmp(x.text, y.text, x.size < y.size ? x.size : y.size);
    return order ? order : (x.size > y.size) - (x.size < y.size);
}

/* A word may be there twice: as it is spelt, and in any case. */
static size_t sort_without_repeats(valiant_expected *items, size_t count) {
    qsort(items, count, sizeof *items, compare_expected);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++)
        if (kept == 0 || compare_expected(&items[kept - 1], &items[i])) items[kept++] = items[i];
    return kept;
}

static int compare_labels(const void *left, const void *right) {
    return strcmp(*(const char *const *)left, *(const char *const *)right);
}

static Status list_labels(const Failure *failure, size_t most, valiant_rejection *rejection) {
    const char **labels = NULL;
    size_t count = 0;
    ARENA_NEW(&failure->result->arena, labels, most);
    BitWalk walk = bits_walk(failure->terminals, words_for(failure->bnf->terminals.count));
    for (uint32_t index = 0; bits_next(&walk, &index);)
        if (failure->bnf->terminals.items[index].label)
            labels[count++] = failure->bnf->terminals.items[index].label;

    qsort((void *)labels, count, sizeof *labels, compare_labels);
    rejection->expected_tokens = labels;
    rejection->expected_token_count = count;
    return VALIANT_OK;
}

/* Terminals that only touch stay apart, so that `'+' | ','` is not told as a range. */
Status list_expected(const Failure *failure, valiant_rejection *rejection) {
    const Bnf *bnf = failure->bnf;
    size_t words = words_for(bnf->terminals.count);
    Ranges ranges;
    TRY(collect_ranges(failure, failure->terminals, &ranges));
    merge(&ranges, false);
    size_t most = ranges.count;
    for (size_t w = 0; w < words; w++) most += bit_count(failure->terminals[w]);
    valiant_expected *items = NULL;
    ARENA_NEW(&failure->result->arena, items, most);
    size_t count = 0;
    for (; count < ranges.count; count++) {
        Range range = ranges.items[count];
        TRY(spell(failure, range.first, &items[count].first));
        if (range.last > range.first) TRY(spell(failure, range.last, &items[count].last));
    }
    uint32_t index = 0;
    for (BitWalk walk = bits_walk(failure->terminals, words); bits_next(&walk, &index);) {
        const Terminal *terminal = &bnf->terminals.items[index];
        if (is_long_word(terminal))
            items[count++].first = (valiant_text){terminal->word, terminal->word_size};
    }
    rejection->expected = items;
    rejection->expected_count = sort_without_repeats(items, count);
    return list_labels(failure, most, rejection);
}
