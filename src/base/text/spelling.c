#include "base/text/spelling.h"

#include "base/text/utf8.h"

#include <string.h>

enum { MAX_LETTERS = 64, MAX_EDITS = 3 };

typedef struct {
    uint32_t codes[MAX_LETTERS];
    size_t count;
} Letters;

/* False if there are too many. A byte that is not UTF-8 is a letter of its own. */
static bool read_letters(valiant_text text, Letters *letters) {
    letters->count = 0;
    for (size_t at = 0; at < text.size;) {
        if (letters->count == MAX_LETTERS) return false;
        uint32_t code = 0;
        size_t length = utf8_decode(text.text + at, text.size - at, &code);
        letters->codes[letters->count++] = length ? code : (unsigned char)text.text[at];
        at += length ? length : 1;
    }
    return true;
}

static size_t least(size_t x, size_t y) { return x < y ? x : y; }

static size_t change_cost(uint32_t x, uint32_t y) {
    if (x == y) return 0;
    bool letter = (x | 0x20U) >= 'a' && (x | 0x20U) <= 'z';
    return letter && (x ^ y) == 0x20U ? 1 : EDIT_COST;
}

/* Row i holds the costs from the first i letters of `from` to each prefix of `to`. */
static size_t align(const Letters *from, const Letters *to, size_t bound) {
    size_t rows[3][MAX_LETTERS + 1] = {{0}};
    for (size_t j = 0; j <= to->count; j++) rows[0][j] = j * EDIT_COST;
    for (size_t i = 1; i <= from->count; i++) {
        size_t *row = rows[i % 3];
        const size_t *above = rows[(i + 2) % 3];
        const size_t *two_above = rows[(i + 1) % 3];
        size_t best = row[0] = i * EDIT_COST;
        for (size_t j = 1; j <= to->count; j++) {
            uint32_t x = from->codes[i - 1];
            uint32_t y = to->codes[j - 1];
            row[j] =
                least(above[j - 1] + change_cost(x, y), least(above[j], row[j - 1]) + EDIT_COST);
            if (i > 1 && j > 1 && x == to->codes[j - 2] && y == from->codes[i - 2])
                row[j] = least(row[j], two_above[j - 2] + EDIT_COST);
            best = least(best, row[j]);
        }
        if (best > bound) return bound + 1;
    }
    return least(rows[from->count % 3][to->count], bound + 1);
}

size_t spelling_distance(valiant_text from, valiant_text to, size_t bound) {
    if (from.size == to.size && (!to.size || memcmp(from.text, to.text, to.size) == 0)) return 0;
    Letters x;
    Letters y;
    if (!read_letters(from, &x) || !read_letters(to, &y)) return bound + 1;
    size_t gap = x.count > y.count ? x.count - y.count : y.count - x.count;
    return gap * EDIT_COST > bound ? bound + 1 : align(&x, &y, bound);
}

Speller speller_make(const char *word, size_t size) {
    Speller speller = {.word = {word, size}};
    Letters letters;
    if (!read_letters(speller.word, &letters)) return speller;
    size_t edits = least((letters.count + 1) / 3, MAX_EDITS);
    speller.bound = edits * EDIT_COST + EDIT_COST - 1;
    if (speller.bound < letters.count) speller.bound = letters.count;
    return speller;
}

bool speller_offer(Speller *speller, const char *candidate, size_t size) {
    valiant_text text = {candidate, size};
    size_t cost = spelling_distance(speller->word, text, speller->bound);
    if (cost == 0 || cost > speller->bound) return false;
    speller->nearest = text;
    speller->bound = cost - 1;
    return true;
}
