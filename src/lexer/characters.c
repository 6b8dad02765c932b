#include "lexer/characters.h"

#include "base/text/utf8.h"
#include "lexer/modes.h"

enum { BYTES_PER_POLL = 1 << 20 };

/* Reads eight bytes at a time while none has a bit of `wide`, and gives how many that was. */
static size_t read_narrow(const uint32_t *restrict table, valiant_text text, uint64_t wide,
                          uint32_t *restrict kinds) {
    size_t at = 0;
    for (; text.size - at >= 8 && !(eight_bytes(text.text + at) & wide); at += 8) {
        const unsigned char *bytes = (const unsigned char *)text.text + at;
        for (size_t i = 0; i < 8; i++) kinds[at + i] = table[bytes[i]];
    }
    return at;
}

/* Reads the character at `at`, and gives its size. `broken` counts the guesses passed so far. */
static size_t read_character(Tokens *tokens, size_t at, size_t *broken) {
    uint32_t code = (unsigned char)tokens->text[at];
    size_t length = 1;
    if (code >= 0x80 && !mode_reads_bytes(tokens->alphabet->mode))
        length = utf8_decode(tokens->text + at, tokens->size - at, &code);
    const Indices *guesses = &tokens->decoded.guesses;
    bool guessed = *broken < guesses->count && guesses->items[*broken] == at;
    *broken += guessed;
    bool decoded = length && !guessed;
    if (!decoded && tokens->undecoded == NONE) tokens->undecoded = (uint32_t)at;
    tokens->kinds[tokens->count++] =
        decoded ? alphabet_char_kind(tokens->alphabet, code) : UNKNOWN_TOKEN;
    return length ? length : 1;
}

Status split_characters(Tokens *tokens, Pool *pool) {
    (void)pool;
    TRY(tokens_reserve(tokens, tokens->size + 1));
    const uint32_t *table = tokens->alphabet->byte_kinds;
    uint64_t wide = mode_reads_bytes(tokens->alphabet->mode) ? 0 : 0x8080808080808080U;
    size_t broken = 0;
    for (size_t at = 0; at < tokens->size;) {
        if (at)
            TRY(context_poll(tokens_context(tokens), "tokens", (double)at / (double)tokens->size));
        size_t stop = tokens->size - at < BYTES_PER_POLL ? tokens->size : at + BYTES_PER_POLL;
        while (at < stop) {
            valiant_text rest = {tokens->text + at, stop - at};
            size_t narrow = read_narrow(table, rest, wide, tokens->kinds + tokens->count);
            tokens->count += (uint32_t)narrow;
            at += narrow;
            if (at < stop) at += read_character(tokens, at, &broken);
        }
    }
    return VALIANT_OK;
}

uint32_t character_size(const Tokens *tokens, uint32_t at) {
    if (tokens->count == tokens->size || (unsigned char)tokens->text[at] < 0x80) return 1;
    uint32_t code = 0;
    size_t length = utf8_decode(tokens->text + at, tokens->size - at, &code);
    return length ? (uint32_t)length : 1;
}

Status find_characters(Tokens *tokens, Extent *extents) {
    uint32_t at = 0;
    size_t steps = 0;
    for (uint32_t i = 0; i < tokens->count; i++) {
        extents[i] = (Extent){at, at + character_size(tokens, at)};
        at = extents[i].end;
        TRY(context_tick(tokens_context(tokens), "tokens", &steps));
    }
    return VALIANT_OK;
}
