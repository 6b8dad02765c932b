#include "lexer/characters.h"

#include "base/text/utf8.h"
#include "lexer/modes.h"

enum { BYTES_PER_POLL = 1 << 20, WORTH_TWO_THREADS = 1 << 19 };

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

/* A part of the text that starts and ends between characters, and how far it has been read. */
typedef struct {
    const Tokens *tokens;
    size_t at, end;
    size_t count;       /* the kinds before `at` */
    size_t guesses;     /* those that lie before `at` */
    uint32_t undecoded; /* as in Tokens */
    bool stops_at_stray;
} Part;

static bool is_continuation(char byte) { return ((unsigned char)byte & 0xC0U) == 0x80; }

static uint64_t wide_bits(const Tokens *tokens) {
    return mode_reads_bytes(tokens->alphabet->mode) ? 0 : 0x8080808080808080U;
}

static void read_character(Part *part) {
    const Tokens *tokens = part->tokens;
    uint32_t code = (unsigned char)tokens->text[part->at];
    size_t length = 1;
    if (code & wide_bits(tokens))
        length = utf8_decode(tokens->text + part->at, tokens->size - part->at, &code);

    const Indices *guesses = &tokens->decoded.guesses;
    bool guessed = part->guesses < guesses->count && guesses->items[part->guesses] == part->at;
    bool decoded = length && !guessed;
    part->guesses += guessed;
    if (!decoded && part->undecoded == NONE) part->undecoded = (uint32_t)part->at;

    tokens->kinds[part->count++] =
        decoded ? alphabet_char_kind(tokens->alphabet, code) : UNKNOWN_TOKEN;
    part->at += length ? length : 1;
}

static Status read_part(Part *part) {
    const Tokens *tokens = part->tokens;
    uint64_t wide = wide_bits(tokens);
    while (part->at < part->end) {
        size_t stop = part->end - part->at < BYTES_PER_POLL ? part->end : part->at + BYTES_PER_POLL;
        while (part->at < stop) {
            valiant_text rest = {tokens->text + part->at, stop - part->at};
            size_t narrow =
                read_narrow(tokens->alphabet->byte_kinds, rest, wide, tokens->kinds + part->count);
            part->count += narrow;
            part->at += narrow;
            if (part->at == stop) break;
            if (part->stops_at_stray && is_continuation(tokens->text[part->at])) return VALIANT_OK;
            read_character(part);
        }
        if (part->at < part->end)
            TRY(context_poll(tokens_context(tokens), "tokens",
                             (double)part->at / (double)tokens->size));
    }
    return VALIANT_OK;
}

static Status read_to_end(Tokens *tokens, Part part) {
    part.end = tokens->size;
    part.stops_at_stray = false;
    TRY(read_part(&part));
    tokens->count = (uint32_t)part.count;
    tokens->undecoded = part.undecoded;
    return VALIANT_OK;
}

/* ---- On two threads ------------------------------------------------------------------------- */

/* The tokens before `end`, but for stray continuation bytes. */
static size_t count_characters(const Tokens *tokens, size_t end) {
    if (mode_reads_bytes(tokens->alphabet->mode)) return end;
    const uint64_t each = 0x0101010101010101U;
    size_t count = end;
    size_t at = 0;
    for (; end - at >= 8; at += 8) {
        uint64_t bytes = eight_bytes(tokens->text + at);
        count -= (size_t)((bytes >> 7 & ~bytes >> 6 & each) * each >> 56);
    }
    for (; at < end; at++) count -= is_continuation(tokens->text[at]);
    return count;
}

/* Works on a copy, since the two halves share a cache line. */
static Status read_half(void *half, unsigned worker) {
    (void)worker;
    Part part = *(Part *)half;
    const Indices *guesses = &part.tokens->decoded.guesses;
    part.count = count_characters(part.tokens, part.at);
    while (part.guesses < guesses->count && guesses->items[part.guesses] < part.at) part.guesses++;

    Status status = read_part(&part);
    *(Part *)half = part;
    return status;
}

/* Both halves write their kinds in place. A stray continuation byte in the first is a token that
 * the second has left no room for, so all from there on is read again. */
Status split_characters_in_halves(Tokens *tokens, Pool *pool) {
    size_t middle = tokens->size / 2;
    while (middle < tokens->size && is_continuation(tokens->text[middle])) middle++;
    Part first = {.tokens = tokens,
                  .end = middle,
                  .undecoded = NONE,
                  .stops_at_stray = !mode_reads_bytes(tokens->alphabet->mode)};
    Part second = {.tokens = tokens, .at = middle, .end = tokens->size, .undecoded = NONE};
    TRY(tokens_reserve(tokens, tokens->size + 1));
    TRY(pool_both(pool, 0, read_half, &first, &second));

    if (first.undecoded != NONE) second.undecoded = first.undecoded;
    return read_to_end(tokens, first.at < middle ? first : second);
}

/* ---- The operations of the modes ------------------------------------------------------------ */

Status split_characters(Tokens *tokens, Pool *pool) {
    if (pool_workers(pool) > 1 && tokens->size >= WORTH_TWO_THREADS)
        return split_characters_in_halves(tokens, pool);
    TRY(tokens_reserve(tokens, tokens->size + 1));
    return read_to_end(tokens, (Part){.tokens = tokens, .undecoded = NONE});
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
