#include "lexer/lexicon.h"

#include "base/text/utf8.h"
#include "grammar/file_syntax.h"
#include "grammar/written.h"

#include <stdlib.h>
#include <string.h>

/* A small table is left very sparse, since a second probe is a mispredicted branch. */
enum { MIN_SLOT_BITS = 10, SLOTS_PER_WORD = 4, MAX_PROBES = 16, ASCII_COUNT = 128 };

static bool in_ranges(uint32_t code, const Range *ranges, size_t count) {
    for (size_t i = 0; i < count && code >= ranges[i].first; i++)
        if (code <= ranges[i].last) return true;
    return false;
}

bool is_white_space(uint32_t code) {
    static const Range spaces[] = {{0x85, 0x85},     {0xA0, 0xA0},     {0x1680, 0x1680},
                                   {0x2000, 0x200A}, {0x2028, 0x2029}, {0x202F, 0x202F},
                                   {0x205F, 0x205F}, {0x3000, 0x3000}};
    if (code < ASCII_COUNT) return is_ascii_space((int)code);
    return in_ranges(code, spaces, COUNT_OF(spaces));
}

valiant_text take_piece(valiant_text *rest) {
    valiant_text word = {rest->text, 0};
    while (rest->size > 0) {
        uint32_t code = 0;
        size_t length = char_at(rest->text, rest->size, &code);
        if (!is_white_space(code))
            word.size += length;
        else if (word.size == 0)
            word.text += length;
        else
            break;
        *rest = (valiant_text){rest->text + length, rest->size - length};
    }
    return word;
}

bool same_word(valiant_text x, valiant_text y, bool any_case) {
    if (x.size != y.size) return false;
    for (size_t i = 0; i < x.size; i++)
        if (any_case ? to_lower(x.text[i]) != to_lower(y.text[i]) : x.text[i] != y.text[i])
            return false;
    return true;
}

/* Past ASCII, a letter is whatever lies outside the blocks of punctuation and symbols. */
bool is_letter_or_digit(uint32_t code) {
    static const Range others[] = {
        {0x80, 0xA9},     {0xAB, 0xB4},     {0xB6, 0xB9},     {0xBB, 0xBF},      {0xD7, 0xD7},
        {0xF7, 0xF7},     {0x37E, 0x37E},   {0x60C, 0x60C},   {0x61B, 0x61F},    {0x6D4, 0x6D4},
        {0x964, 0x965},   {0x1680, 0x1680}, {0x2000, 0x2BFF}, {0x2E00, 0x2E7F},  {0x3000, 0x3004},
        {0x3008, 0x3020}, {0x30FB, 0x30FB}, {0xFE10, 0xFE6F}, {0xFEFF, 0xFF0F},  {0xFF1A, 0xFF20},
        {0xFF3B, 0xFF40}, {0xFF5B, 0xFF65}, {0xFFE0, 0xFFFF}, {0x1F000, 0x1FAFF}};
    if (code < ASCII_COUNT) return is_alnum((int)code);
    return !in_ranges(code, others, COUNT_OF(others));
}

static bool letter_at(const char *text, size_t size, size_t at) {
    uint32_t code = 0;
    return utf8_decode(text + at, size - at, &code) && is_letter_or_digit(code);
}

bool between_letters(const char *text, size_t size, size_t at) {
    size_t before = at - 1;
    while (before > 0 && ((unsigned char)text[before] & 0xC0U) == 0x80) before--;
    return letter_at(text, size, at) && letter_at(text, size, before);
}

static int folded_byte(const char *text, size_t at) { return to_lower((unsigned char)text[at]); }

static int compare_folded(const Lexeme *x, const Lexeme *y) {
    for (size_t i = 0; i < x->size && i < y->size; i++) {
        int order = folded_byte(x->text, i) - folded_byte(y->text, i);
        if (order) return order;
    }
    return (x->size > y->size) - (x->size < y->size);
}

static int compare_lexemes(const void *left, const void *right) {
    const Lexeme *x = left;
    const Lexeme *y = right;
    int order = compare_folded(x, y);
    if (!order) order = (int)y->any_case - (int)x->any_case;
    if (!order) order = memcmp(x->text, y->text, x->size);
    return order ? order : (x->terminal > y->terminal) - (x->terminal < y->terminal);
}

void lexicon_sort(Lexicon *lexicon) {
    qsort(lexicon->lexemes, lexicon->count, sizeof *lexicon->lexemes, compare_lexemes);
}

bool lexemes_alike(const Lexeme *x, const Lexeme *y) { return compare_folded(x, y) == 0; }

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
        const Lexeme *lexeme = &lexicon->lexemes[i];
        if (lexeme->size > MAX_SHORT_WORD) continue;
        add_short(lexicon, &count, (valiant_text){lexeme->text, lexeme->size}, lexeme->kind);
    }
    return VALIANT_OK;
}

/* The kind of `text` among lexemes that are alike, and as long as it is. */
static uint32_t kind_among(const Lexeme *first, const Lexeme *end, const char *text, size_t size) {
    uint32_t kind = UNKNOWN_TOKEN;
    for (const Lexeme *lexeme = first; lexeme < end && lexeme->size == size; lexeme++) {
        if (lexeme->any_case)
            kind = lexeme->kind;
        else if (memcmp(lexeme->text, text, size) == 0)
            return lexeme->kind;
    }
    return kind;
}

/* Of lexemes that agree before `depth`, the first whose byte there is `byte` or more. */
static const Lexeme *first_from(const Lexeme *first, const Lexeme *end, size_t depth, int byte) {
    while (first < end) {
        const Lexeme *middle = first + (end - first) / 2;
        if (middle->size == depth || folded_byte(middle->text, depth) < byte)
            first = middle + 1;
        else
            end = middle;
    }
    return first;
}

LexemeMatch lexicon_match(const Lexicon *lexicon, const char *text, size_t size) {
    LexemeMatch match = {UNKNOWN_TOKEN, 0, 0};
    const Lexeme *first = lexicon->lexemes;
    const Lexeme *end = first + lexicon->count;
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
