#include "lexer/lexicon.h"

#include "base/text/utf8.h"
#include "grammar/file_syntax.h"
#include "grammar/written.h"

#include <stdlib.h>
#include <string.h>

/* A small table is left very sparse, since a second probe is a mispredicted branch. */
enum { MIN_SLOT_BITS = 10, SLOTS_PER_WORD = 4, MAX_PROBES = 16, ASCII_COUNT = 128 };

static int folded_byte(const char *text, size_t at) { return to_lower((unsigned char)text[at]); }

static int compare_folded(const LexiconEntry *x, const LexiconEntry *y) {
    for (size_t i = 0; i < x->size && i < y->size; i++) {
        int order = folded_byte(x->text, i) - folded_byte(y->text, i);
        if (order) return order;
    }
    return (x->size > y->size) - (x->size < y->size);
}

static int compare_lexemes(const void *left, const void *right) {
    const LexiconEntry *x = left;
    const LexiconEntry *y = right;
    int order = compare_folded(x, y);
    if (!order) order = (int)y->any_case - (int)x->any_case;
    if (!order) order = memcmp(x->text, y->text, x->size);
    return order ? order : (x->terminal > y->terminal) - (x->terminal < y->terminal);
}

void lexicon_sort(Lexicon *lexicon) {
    qsort(lexicon->entries, lexicon->count, sizeof *lexicon->entries, compare_lexemes);
}

bool entries_alike(const LexiconEntry *x, const LexiconEntry *y) {
    return compare_folded(x, y) == 0;
}

/* The hash is only a short cut, so a word that finds no slot nearby is left to lexicon_match. */
static void add_short(Lexicon *lexicon, uint32_t *count, valiant_text word, uint32_t kind) {
    char padded[SHORT_KEY_BYTES] = {0};
    memcpy(padded, word.text, word.size);
    ShortKey key = short_key(padded, word.size);
    uint32_t *slots = lexicon->slots + short_slot(key, lexicon->shift);
    for (size_t probe = 0; probe < MAX_PROBES; probe++) {
        if (slots[probe]) continue;
        slots[probe] = ++*count;
        lexicon->shorts[*count] = (ShortWord){key, kind};
        return;
    }
}

Status lexicon_hash(Arena *arena, const uint32_t *ascii_kinds, Lexicon *lexicon) {
    unsigned bits = MIN_SLOT_BITS;
    while (((size_t)1 << bits) < SLOTS_PER_WORD * lexicon->count) bits++;
    lexicon->shift = 64 - bits;
    ARENA_NEW(arena, lexicon->slots, ((size_t)1 << bits) + MAX_PROBES);
    ARENA_NEW(arena, lexicon->shorts, 1 + ASCII_COUNT + lexicon->count);
    uint32_t count = 0;
    for (uint32_t code = 0; code < ASCII_COUNT; code++) {
        char byte = (char)code;
        if (ascii_kinds[code])
            add_short(lexicon, &count, (valiant_text){&byte, 1}, ascii_kinds[code]);
    }
    /* Backwards, so that an exact spelling is found before the `any_case` one that it equals. */
    for (size_t i = lexicon->count; i-- > 0;) {
        const LexiconEntry *entry = &lexicon->entries[i];
        if (entry->size > MAX_SHORT_WORD) continue;
        add_short(lexicon, &count, (valiant_text){entry->text, entry->size}, entry->kind);
    }
    return VALIANT_OK;
}

/* The kind of `text` among entries that are alike, and as long as it is. */
static uint32_t kind_among(const LexiconEntry *first, const LexiconEntry *end, const char *text,
                           size_t size) {
    uint32_t kind = UNKNOWN_TOKEN;
    for (const LexiconEntry *entry = first; entry < end && entry->size == size; entry++) {
        if (entry->any_case)
            kind = entry->kind;
        else if (memcmp(entry->text, text, size) == 0)
            return entry->kind;
    }
    return kind;
}

/* Of entries that agree before `depth`, the first whose byte there is `byte` or more. */
static const LexiconEntry *first_from(const LexiconEntry *first, const LexiconEntry *end,
                                      size_t depth, int byte) {
    while (first < end) {
        const LexiconEntry *middle = first + (end - first) / 2;
        if (middle->size == depth || folded_byte(middle->text, depth) < byte)
            first = middle + 1;
        else
            end = middle;
    }
    return first;
}

WordMatch lexicon_match(const Lexicon *lexicon, const char *text, size_t size) {
    WordMatch match = {UNKNOWN_TOKEN, 0, 0};
    const LexiconEntry *first = lexicon->entries;
    const LexiconEntry *end = first + lexicon->count;
    while (match.scanned < size && first < end) {
        int byte = folded_byte(text, match.scanned);
        first = first_from(first, end, match.scanned, byte);
        end = first_from(first, end, match.scanned, byte + 1);
        uint32_t kind = kind_among(first, end, text, ++match.scanned);
        if (kind == UNKNOWN_TOKEN || between_letters(text, size, match.scanned)) continue;
        match.kind = kind;
        match.size = match.scanned;
    }
    return match;
}
