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
    if (x->head != y->head) return x->head < y->head ? -1 : 1;
    for (size_t i = sizeof x->head; i < x->size && i < y->size; i++) {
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
    for (size_t i = 0; i < lexicon->count; i++) {
        LexiconEntry *entry = &lexicon->entries[i];
        for (size_t at = 0; at < sizeof entry->head; at++)
            entry->head =
                entry->head << 8 | (uint64_t)(at < entry->size ? folded_byte(entry->text, at) : 0);
    }
    qsort(lexicon->entries, lexicon->count, sizeof *lexicon->entries, compare_lexemes);
}

bool entries_alike(const LexiconEntry *x, const LexiconEntry *y) {
    return compare_folded(x, y) == 0;
}

/* The hash is only a short cut, so a word that finds no slot nearby is left to the trie. */
static void add_short(Lexicon *lexicon, uint32_t *count, valiant_text word, uint32_t kind) {
    char padded[SHORT_KEY_BYTES] = {0};
    memcpy(padded, word.text, word.size);
    ShortKey key = short_key(padded, word.size);
    uint32_t *slots = lexicon->hashed.slots + short_slot(key, lexicon->hashed.shift);
    for (size_t probe = 0; probe < MAX_PROBES; probe++) {
        if (slots[probe]) continue;
        slots[probe] = ++*count;
        lexicon->hashed.shorts[*count] = (ShortWord){key, kind};
        return;
    }
}

/* The node for the entries from `first` that agree with it up to and including byte `depth`. */
static TrieNode make_child(const Lexicon *lexicon, uint32_t first, uint32_t limit, uint32_t depth) {
    const LexiconEntry *entries = lexicon->entries;
    int byte = folded_byte(entries[first].text, depth);
    uint32_t end = first + 1;
    while (end < limit && folded_byte(entries[end].text, depth) == byte) end++;

    /* What the first and the last share, all do; and the first is the shortest that can. */
    while (depth < entries[first].size &&
           folded_byte(entries[first].text, depth) == folded_byte(entries[end - 1].text, depth))
        depth++;
    return (TrieNode){first, end, depth, 0};
}

static Status build_trie(Arena *arena, Lexicon *lexicon) {
    ARENA_NEW(arena, lexicon->nodes, 2 * lexicon->count + 2);
    ARENA_NEW(arena, lexicon->branches, 2 * lexicon->count + 1);
    uint32_t count = 1;
    lexicon->nodes[0].end = (uint32_t)lexicon->count;

    for (TrieNode *node = lexicon->nodes; node < lexicon->nodes + count; node++) {
        uint32_t at = node->first;
        node->children = count;
        while (at < node->end && lexicon->entries[at].size == node->depth) at++;
        for (; at < node->end; at = lexicon->nodes[count++].end) {
            lexicon->branches[count] = (uint8_t)folded_byte(lexicon->entries[at].text, node->depth);
            lexicon->nodes[count] = make_child(lexicon, at, node->end, node->depth);
        }
    }
    lexicon->nodes[count].children = count;
    return VALIANT_OK;
}

static void mark_bytes(Lexicon *lexicon) {
    for (size_t i = 0; i < lexicon->count; i++) {
        const LexiconEntry *entry = &lexicon->entries[i];
        lexicon->starts[folded_byte(entry->text, 0)] = true;
        for (size_t at = 1; at < entry->size; at++)
            lexicon->goes_on[(unsigned char)entry->text[at]] = true;
    }

    for (int byte = 0; byte < (int)COUNT_OF(lexicon->starts); byte++) {
        lexicon->starts[byte] = lexicon->starts[to_lower(byte)];
        lexicon->goes_on[byte] |= byte >= ASCII_COUNT || is_alnum(byte);
    }
}

Status lexicon_hash(Arena *arena, const uint32_t *ascii_kinds, Lexicon *lexicon) {
    TRY(build_trie(arena, lexicon));
    mark_bytes(lexicon);

    unsigned bits = MIN_SLOT_BITS;
    while (((size_t)1 << bits) < SLOTS_PER_WORD * lexicon->count) bits++;
    lexicon->hashed.shift = 64 - bits;
    ARENA_NEW(arena, lexicon->hashed.slots, ((size_t)1 << bits) + MAX_PROBES);
    ARENA_NEW(arena, lexicon->hashed.shorts, 1 + ASCII_COUNT + lexicon->count);
    uint32_t count = 0;
    for (uint32_t code = 0; ascii_kinds && code < ASCII_COUNT; code++) {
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

/* The child of `node` that `text` goes on with, or NULL. Counts the bytes read in `*scanned`. */
static const TrieNode *descend(const Lexicon *lexicon, const TrieNode *node, valiant_text text,
                               size_t *scanned) {
    int byte = folded_byte(text.text, (*scanned)++);
    uint32_t at = node->children;
    while (at < node[1].children && lexicon->branches[at] != byte) at++;
    if (at == node[1].children) return NULL;

    const TrieNode *child = &lexicon->nodes[at];
    const LexiconEntry *entry = &lexicon->entries[child->first];
    if (child->depth > text.size) return NULL;
    for (; *scanned < child->depth; ++*scanned)
        if (folded_byte(entry->text, *scanned) != folded_byte(text.text, *scanned)) return NULL;
    return child;
}

WordMatch lexicon_walk(const Lexicon *lexicon, const char *text, size_t size) {
    WordMatch match = {UNKNOWN_TOKEN, 0, 0};
    const TrieNode *node = lexicon->nodes;
    while (node && match.scanned < size &&
           (node = descend(lexicon, node, (valiant_text){text, size}, &match.scanned))) {
        const LexiconEntry *entries = lexicon->entries;
        uint32_t kind = kind_among(entries + node->first, entries + node->end, text, node->depth);
        if (kind == UNKNOWN_TOKEN) continue;
        if (lexicon->whole_words && between_letters(text, size, node->depth)) continue;
        match.kind = kind;
        match.size = node->depth;
    }
    return match;
}

/* If all up to a byte that no entry goes on with is an entry, then none is longer. */
WordMatch lexicon_match(const Lexicon *lexicon, const char *text, size_t size) {
    if (size < SHORT_KEY_BYTES) return lexicon_walk(lexicon, text, size);
    if (!lexicon->starts[(unsigned char)text[0]]) return (WordMatch){UNKNOWN_TOKEN, 0, 1};

    size_t end = 1;
    while (end <= MAX_SHORT_WORD && lexicon->goes_on[(unsigned char)text[end]]) end++;
    uint32_t kind = end > 1 && end <= MAX_SHORT_WORD
                        ? short_word_kind(&lexicon->hashed, short_key(text, end))
                        : UNKNOWN_TOKEN;
    return kind == UNKNOWN_TOKEN ? lexicon_walk(lexicon, text, size) : (WordMatch){kind, end, end};
}
