#include "lexer/words.h"

#include "base/bits.h"
#include "base/text/utf8.h"
#include "grammar/file_syntax.h"

#include <string.h>

enum { WINDOW = 64, WORK_PER_POLL = 1 << 18, WORTH_TWO_THREADS = 1 << 19 };

typedef struct {
    Tokens *tokens;
    const Alphabet *alphabet;
    Extent *extents;
    size_t work; /* since the last poll */
} Splitter;

static Status add_work(Splitter *splitter, size_t work, size_t at) {
    splitter->work += work;
    if (splitter->work < WORK_PER_POLL) return VALIANT_OK;
    splitter->work = 0;
    const Tokens *tokens = splitter->tokens;
    return context_poll(tokens_context(tokens), "tokens", (double)at / (double)tokens->size);
}

/* ---- The plain way: one longest match after another ----------------------------------------- */

/* The bytes of an unknown word that starts with a letter. An underscore that is no terminal is
 * part of it, so that a misspelt name is reported whole. */
static size_t unknown_size(const Alphabet *alphabet, const char *text, size_t size) {
    bool joins = alphabet->byte_kinds['_'] == UNKNOWN_TOKEN;
    for (size_t at = 0;;) {
        uint32_t code = 0;
        size_t length = utf8_decode(text + at, size - at, &code);
        if (!length || !(is_letter_or_digit(code) || (joins && code == '_'))) return at;
        at += length;
    }
}

/* The word at the front of `text`, whose first character is `code`, of `length` bytes. */
static WordMatch match_word(const Alphabet *alphabet, valiant_text text, uint32_t code,
                            size_t length) {
    WordMatch match = {UNKNOWN_TOKEN, 0, 0};
    bool single_characters = alphabet->lexicon.count == 0;
    if (!single_characters) match = lexicon_match(&alphabet->lexicon, text.text, text.size);
    if (match.size) return match;
    match.size = length;
    if (single_characters || !between_letters(text.text, text.size, length))
        match.kind = alphabet_char_kind(alphabet, code);
    else
        match.size = unknown_size(alphabet, text.text, text.size);
    return match;
}

/* Splits the text from `at` to `end`, where a piece ends. */
static Status split_plainly(Splitter *splitter, size_t at, size_t end) {
    Tokens *tokens = splitter->tokens;
    while (at < end) {
        uint32_t code = (unsigned char)tokens->text[at];
        size_t length = code < 0x80 ? 1 : utf8_decode(tokens->text + at, end - at, &code);
        WordMatch match = {UNKNOWN_TOKEN, length, 0};
        if (!is_white_space(code)) {
            valiant_text rest = {tokens->text + at, end - at};
            match = match_word(splitter->alphabet, rest, code, length);
            if (tokens->count == tokens->capacity)
                TRY(tokens_reserve(tokens, tokens->count + (tokens->size - at)));
            if (splitter->extents)
                splitter->extents[tokens->count] =
                    (Extent){(uint32_t)at, (uint32_t)(at + match.size)};
            tokens->kinds[tokens->count++] = match.kind;
        }
        at += match.size;
        TRY(add_work(splitter, match.size + match.scanned, at));
    }
    return VALIANT_OK;
}

/* ---- The fast way: a window's pieces are found at once, and looked up whole ----------------- */

/* A bit for each byte of ASCII white space. Adding 0x80 - n to a byte below 0x80 sets its top bit
 * if it is n or more, and the product gathers the eight top bits. */
static Word blanks_in_window(const char *text) {
    const uint64_t each = 0x0101010101010101U;
    Word blanks = 0;
    for (unsigned at = 0; at < WINDOW; at += 8) {
        uint64_t bytes = eight_bytes(text + at);
        uint64_t low = bytes & 0x7F * each;
        uint64_t tab_to_return = (low + (0x80 - '\t') * each) & ~(low + (0x7F - '\r') * each);
        uint64_t no_space = (low ^ ' ' * each) + 0x7F * each;
        uint64_t tops = (tab_to_return | ~no_space) & ~bytes & 0x80 * each;
        blanks |= (tops * 0x0002040810204081U >> 56) << at;
    }
    return blanks;
}

/* The pieces of a window that are still to be read: a bit at the start and after the end of each.
 */
typedef struct {
    size_t at;
    Word starts, ends;
} Window;

/* Reads pieces up to the first that is not a short word as it stands. */
static void read_short_words(const Splitter *splitter, Window *window) {
    Tokens *tokens = splitter->tokens;
    const ShortWords words = splitter->alphabet->lexicon.hashed;
    const char *text = tokens->text + window->at;
    uint32_t *kinds = tokens->kinds;
    Extent *extents = splitter->extents;
    uint32_t count = tokens->count;
    uint32_t at = (uint32_t)window->at;
    Word starts = window->starts;
    Word ends = window->ends;
    for (; ends; starts &= starts - 1, ends &= ends - 1) {
        unsigned start = lowest_bit(starts);
        unsigned end = lowest_bit(ends);
        if (end - start > MAX_SHORT_WORD) break;
        uint32_t kind = short_word_kind(&words, short_key(text + start, end - start));
        if (kind == UNKNOWN_TOKEN) break;
        if (extents) extents[count] = (Extent){at + start, at + end};
        kinds[count++] = kind;
    }
    tokens->count = count;
    window->starts = starts;
    window->ends = ends;
}

/* Reads the pieces that end in the window at `*at`, which is inside none, and moves on. */
static Status split_window(Splitter *splitter, size_t *at) {
    Tokens *tokens = splitter->tokens;
    Word blanks = blanks_in_window(tokens->text + *at);
    Word after_blank = blanks << 1 | 1;
    Window window = {*at, ~blanks & after_blank, blanks & ~after_blank};
    *at += blanks ? highest_bit(blanks) + 1 : WINDOW;
    if (!blanks) {
        while (*at < tokens->size && !is_ascii_space(tokens->text[*at])) ++*at;
        return split_plainly(splitter, window.at, *at);
    }
    for (;; window.starts &= window.starts - 1, window.ends &= window.ends - 1) {
        if (tokens->capacity - tokens->count < WINDOW / 2)
            TRY(tokens_reserve(tokens, tokens->count + (tokens->size - window.at)));
        read_short_words(splitter, &window);
        if (!window.ends) return add_work(splitter, WINDOW, *at);
        TRY(split_plainly(splitter, window.at + lowest_bit(window.starts),
                          window.at + lowest_bit(window.ends)));
    }
}

Status split_words(Tokens *tokens, Extent *extents, bool plain) {
    Splitter splitter = {tokens, tokens->alphabet, extents, 0};
    tokens->count = 0;
    /* Enough unless words are glued. Pages that stay untouched cost nothing. */
    TRY(tokens_reserve(tokens, tokens->size / 2 + WINDOW));
    size_t at = 0;
    while (!plain && tokens->size - at >= WINDOW + SHORT_KEY_BYTES)
        TRY(split_window(&splitter, &at));
    return split_plainly(&splitter, at, tokens->size);
}

/* ---- On two threads: no word reaches across a blank ----------------------------------------- */

static Status split_half(void *half, unsigned worker) {
    (void)worker;
    return split_words(half, NULL, false);
}

static Status append_kinds(Tokens *tokens, const Tokens *rest) {
    TRY(tokens_reserve(tokens, (size_t)tokens->count + rest->count));
    memcpy(tokens->kinds + tokens->count, rest->kinds, rest->count * sizeof *rest->kinds);
    tokens->count += rest->count;
    return VALIANT_OK;
}

Status split_words_in_halves(Tokens *tokens, Pool *pool) {
    size_t size = tokens->size;
    size_t middle = size / 2;
    while (middle < size && !is_ascii_space(tokens->text[middle])) middle++;
    Tokens rest = {
        .alphabet = tokens->alphabet, .text = tokens->text + middle, .size = size - middle};
    TRY(tokens_reserve(tokens, size / 2 + WINDOW));
    tokens->size = middle;
    Status status = pool_both(pool, 0, split_half, tokens, &rest);
    tokens->size = size;
    if (status == VALIANT_OK) status = append_kinds(tokens, &rest);
    tokens_free(&rest);
    return status;
}

/* ---- The operations of the mode ------------------------------------------------------------- */

Status split_words_in_pool(Tokens *tokens, Pool *pool) {
    if (pool_workers(pool) > 1 && tokens->size >= WORTH_TWO_THREADS)
        return split_words_in_halves(tokens, pool);
    return split_words(tokens, NULL, false);
}

Status split_whole_words(Tokens *tokens, Pool *pool) {
    (void)pool;
    TRY(tokens_reserve(tokens, tokens->size / 2 + 1));
    for (size_t start = 0, at = 0; at <= tokens->size;) {
        uint32_t code = ' ';
        size_t size = at < tokens->size ? char_at(tokens->text + at, tokens->size - at, &code) : 1;
        if (is_blank_char(code) && at > start)
            tokens->kinds[tokens->count++] =
                alphabet_word_kind(tokens->alphabet, tokens->text + start, at - start);
        at += size;
        if (is_blank_char(code)) start = at;
    }
    return VALIANT_OK;
}

/* Splits a copy, since a chart may be reading the kinds. */
Status find_words(Tokens *tokens, Extent *extents) {
    Tokens again = *tokens;
    again.kinds = NULL;
    again.capacity = 0;
    Status status = split_words(&again, extents, false);
    memory_free(tokens_context(tokens), again.kinds);
    return status;
}
