#include "query/forest/trees/token_places.h"

#include "lexer/characters.h"
#include "lexer/modes.h"

static Status place_characters(const Tokens *tokens, TokenPlaces *places) {
    Context *context = tokens_context(tokens);
    size_t blocks = tokens->count / BLOCK_CHARACTERS + 1;
    places->block_starts = memory_take(context, blocks, sizeof *places->block_starts);
    if (!places->block_starts) return memory_failure(context);
    places->within_block = memory_take(context, blocks, BLOCK_CHARACTERS);
    if (!places->within_block) return memory_failure(context);

    uint32_t at = 0;
    for (size_t block = 0, ticks = 0; block < blocks; block++) {
        uint8_t *within = places->within_block + block * BLOCK_CHARACTERS;
        uint32_t start = places->block_starts[block] = at;
        for (size_t c = 0; c < BLOCK_CHARACTERS; c++) {
            within[c] = (uint8_t)(at - start);
            if (at == tokens->size) break;
            at += (unsigned char)tokens->text[at] < 0x80 ? 1 : character_size(tokens, at);
        }
        TRY(context_tick(context, "tokens", &ticks));
    }
    return VALIANT_OK;
}

Status token_places_find(Tokens *tokens, TokenPlaces *places) {
    *places = (TokenPlaces){0};
    if (!tokens->alphabet->mode->by_character || tokens->decoded.copy || tokens->decoded.mark_size)
        return tokens_extents(tokens, &places->in_text, &places->in_input);
    return tokens->count == tokens->size ? VALIANT_OK : place_characters(tokens, places);
}

void token_places_free(Context *context, TokenPlaces *places) {
    memory_free(context, places->block_starts);
    memory_free(context, places->within_block);
}
