#include "lexer/tokens.h"

#include "base/text/utf8.h"
#include "lexer/words.h"

#include <string.h>

enum { BYTES_PER_POLL = 1 << 20, KINDS_KEPT = 1 << 18, WORTH_TWO_THREADS = 1 << 19 };

static valiant_tokens mode_of(const Tokens *tokens) { return tokens->alphabet->mode; }

Status tokens_reserve(Tokens *tokens, size_t wanted) {
    if (wanted <= tokens->capacity) return VALIANT_OK;
    Context *context = tokens_context(tokens);
    uint32_t *kinds = memory_take(context, wanted, sizeof *kinds);
    if (!kinds) return memory_failure(context);
    if (tokens->count) memcpy(kinds, tokens->kinds, tokens->count * sizeof *kinds);
    memory_free(context, tokens->kinds);
    tokens->kinds = kinds;
    tokens->capacity = wanted;
    return VALIANT_OK;
}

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
    if (code >= 0x80 && mode_of(tokens) == VALIANT_TOKENS_CHARS)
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

static Status split_characters(Tokens *tokens) {
    TRY(tokens_reserve(tokens, tokens->size + 1));
    const uint32_t *table = tokens->alphabet->byte_kinds;
    uint64_t wide = mode_of(tokens) == VALIANT_TOKENS_CHARS ? 0x8080808080808080U : 0;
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

size_t final_line_end(const char *text, size_t size) {
    size_t feed = size > 0 && text[size - 1] == '\n';
    return feed + (size > feed && text[size - feed - 1] == '\r');
}

static Status decode(Tokens *tokens, const char *input, size_t size, bool exact) {
    Context *context = tokens_context(tokens);
    if (mode_of(tokens) == VALIANT_TOKENS_WORDS)
        return decode_text(context, input, size, &tokens->decoded);
    if (!exact) return decode_marked(context, input, size, &tokens->decoded);
    tokens->decoded = (Decoded){.text = size ? input : "", .size = size};
    return VALIANT_OK;
}

static Status split(Tokens *tokens, Pool *pool) {
    if (mode_of(tokens) != VALIANT_TOKENS_WORDS) return split_characters(tokens);
    if (pool_workers(pool) > 1 && tokens->size >= WORTH_TWO_THREADS)
        return split_words_in_halves(tokens, pool);
    return split_words(tokens, NULL, false);
}

Status tokens_read(Tokens *tokens, const char *input, size_t size, bool exact, Pool *pool) {
    tokens_forget(tokens);
    if (size > VALIANT_MAX_INPUT)
        return past_limit(tokens_context(tokens), "an input may have 1 GiB");
    bool forgiving = mode_of(tokens) == VALIANT_TOKENS_CHARS && !exact;
    TRY(decode(tokens, input, size, !forgiving));
    tokens->text = tokens->decoded.text;
    tokens->size = tokens->decoded.size;
    tokens->input_size = size;
    TRY(split(tokens, pool));
    size_t line_end = forgiving ? final_line_end(tokens->text, tokens->size) : 0;
    tokens->short_count = tokens->count - (uint32_t)line_end;
    return VALIANT_OK;
}

static void drop_kinds(Tokens *tokens) {
    memory_free(tokens_context(tokens), tokens->kinds);
    tokens->kinds = NULL;
    tokens->capacity = 0;
}

void tokens_forget(Tokens *tokens) {
    Context *context = tokens_context(tokens);
    if (tokens->in_input != tokens->in_text) memory_free(context, tokens->in_input);
    memory_free(context, tokens->in_text);
    decoded_free(context, &tokens->decoded);
    if (tokens->capacity > KINDS_KEPT) drop_kinds(tokens);
    *tokens = (Tokens){.alphabet = tokens->alphabet,
                       .text = "",
                       .kinds = tokens->kinds,
                       .capacity = tokens->capacity,
                       .undecoded = NONE};
}

void tokens_free(Tokens *tokens) {
    tokens_forget(tokens);
    drop_kinds(tokens);
}

/* ---- Where tokens lie ----------------------------------------------------------------------- */

static uint32_t character_size(const Tokens *tokens, uint32_t at) {
    if (tokens->count == tokens->size || (unsigned char)tokens->text[at] < 0x80) return 1;
    uint32_t code = 0;
    size_t length = utf8_decode(tokens->text + at, tokens->size - at, &code);
    return length ? (uint32_t)length : 1;
}

/* Splits a copy, since a chart may be reading the kinds. */
static Status find_words(const Tokens *tokens, Extent *extents) {
    Tokens again = *tokens;
    again.kinds = NULL;
    again.capacity = 0;
    Status status = split_words(&again, extents, false);
    drop_kinds(&again);
    return status;
}

static Status find_characters(const Tokens *tokens, Extent *extents) {
    uint32_t at = 0;
    size_t steps = 0;
    for (uint32_t i = 0; i < tokens->count; i++) {
        extents[i] = (Extent){at, at + character_size(tokens, at)};
        at = extents[i].end;
        TRY(context_tick(tokens_context(tokens), "tokens", &steps));
    }
    return VALIANT_OK;
}

static Status find_in_input(const Tokens *tokens, Extent *extents) {
    DecodedCursor cursor = {0};
    size_t steps = 0;
    for (uint32_t i = 0; i < tokens->count; i++) {
        extents[i].start = (uint32_t)tokens_origin(tokens, &cursor, tokens->in_text[i].start);
        extents[i].end = (uint32_t)tokens_origin(tokens, &cursor, tokens->in_text[i].end);
        TRY(context_tick(tokens_context(tokens), "tokens", &steps));
    }
    return VALIANT_OK;
}

static Status find_once(const Tokens *tokens, Status (*find)(const Tokens *, Extent *),
                        Extent **extents) {
    if (*extents) return VALIANT_OK;
    Context *context = tokens_context(tokens);
    Extent *found = memory_take(context, tokens->count, sizeof *found);
    if (!found) return memory_failure(context);
    Status status = find(tokens, found);
    if (status == VALIANT_OK)
        *extents = found;
    else
        memory_free(context, found);
    return status;
}

Status tokens_extents(Tokens *tokens, const Extent **in_text, const Extent **in_input) {
    bool words = mode_of(tokens) == VALIANT_TOKENS_WORDS;
    TRY(find_once(tokens, words ? find_words : find_characters, &tokens->in_text));
    if (!tokens->decoded.copy && !tokens->decoded.mark_size) tokens->in_input = tokens->in_text;
    TRY(find_once(tokens, find_in_input, &tokens->in_input));
    *in_text = tokens->in_text;
    *in_input = tokens->in_input;
    return VALIANT_OK;
}

Status tokens_seek(Tokens *tokens, TokenCursor *cursor, uint32_t index, Extent *extent) {
    if (tokens->count == tokens->size) {
        *cursor = (TokenCursor){index, index};
    } else if (mode_of(tokens) == VALIANT_TOKENS_WORDS) {
        TRY(find_once(tokens, find_words, &tokens->in_text));
        *extent = tokens->in_text[index];
        return VALIANT_OK;
    }
    for (; cursor->index < index; cursor->index++)
        cursor->offset += character_size(tokens, cursor->offset);
    *extent = (Extent){cursor->offset, cursor->offset + character_size(tokens, cursor->offset)};
    return VALIANT_OK;
}

size_t tokens_origin(const Tokens *tokens, DecodedCursor *cursor, size_t offset) {
    size_t origin = decoded_origin(&tokens->decoded, cursor, offset);
    return origin < tokens->input_size ? origin : tokens->input_size; /* half a UTF-16 unit */
}
