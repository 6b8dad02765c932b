/* Where a tree's tokens lie. Characters lie side by side, so they take a byte each at most, where
 * their extents would take eight. */
#ifndef VALIANT_QUERY_FOREST_TREES_TOKEN_PLACES_H
#define VALIANT_QUERY_FOREST_TREES_TOKEN_PLACES_H

#include "lexer/tokens.h"

/* So many characters of four bytes start within 256 bytes. */
enum { BLOCK_CHARACTERS = 64 };

/* Zeroed, it says that each token is one byte. */
typedef struct {
    const Extent *in_text, *in_input; /* NULL for characters that needed no decoding */
    uint32_t *block_starts;
    uint8_t *within_block; /* by token, and for the end; NULL if each is one byte */
} TokenPlaces;

/* The caller frees `places` whatever the status. */
Status token_places_find(Tokens *tokens, TokenPlaces *places);
void token_places_free(Context *context, TokenPlaces *places);

static inline uint32_t character_start(const TokenPlaces *places, uint32_t token) {
    if (!places->within_block) return token;
    return places->block_starts[token / BLOCK_CHARACTERS] + places->within_block[token];
}

/* Of the tokens from `start` to `end`, of which there is one at least. `extents` is `in_text` or
 * `in_input`. */
static inline Extent token_places_extent(const TokenPlaces *places, const Extent *extents,
                                         uint32_t start, uint32_t end) {
    if (extents) return (Extent){extents[start].start, extents[end - 1].end};
    return (Extent){character_start(places, start), character_start(places, end)};
}

#endif
