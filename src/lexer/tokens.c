#include "lexer/tokens.h"

#include "lexer/characters.h"
#include "lexer/lexemes/scanner.h"
#include "lexer/modes.h"

#include <string.h>

enum { KINDS_KEPT = 1 << 18 };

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

size_t final_line_end(const char *text, size_t size) {
    size_t feed = size > 0 && text[size - 1] == '\n';
    return feed + (size > feed && text[size - feed - 1] == '\r');
}

static Status decode(Tokens *tokens, const char *input, size_t size) {
    Context *context = tokens_context(tokens);
    Decoding decoding = tokens->alphabet->mode->decoding;
    if (decoding == DECODES_BY_GUESS) return decode_text(context, input, size, &tokens->decoded);
    if (decoding == DECODES_MARKED && !tokens->exact)
        return decode_marked(context, input, size, &tokens->decoded);
    tokens->decoded = (Decoded){.text = size ? input : "", .size = size};
    return VALIANT_OK;
}

Status tokens_read(Tokens *tokens, const char *input, size_t size, bool exact, Pool *pool) {
    const TokenMode *mode = tokens->alphabet->mode;
    tokens_forget(tokens);
    if (size > VALIANT_MAX_INPUT)
        return past_limit(tokens_context(tokens), "an input may have 1 GiB");

    tokens->exact = exact;
    TRY(decode(tokens, input, size));
    tokens->text = tokens->decoded.text;
    tokens->size = tokens->decoded.size;
    tokens->input_size = size;
    TRY(mode->split(tokens, pool));

    bool forgiving = mode->by_character && !mode_reads_bytes(mode) && !exact;
    size_t line_end = forgiving ? final_line_end(tokens->text, tokens->size) : 0;
    tokens->short_count = tokens->count - (uint32_t)line_end;
    return VALIANT_OK;
}

Status tokens_read_label(Tokens *tokens, valiant_text label) {
    tokens_forget(tokens);
    tokens->exact = true;
    tokens->text = label.text;
    tokens->size = tokens->input_size = label.size;
    return tokens->alphabet->mode->split_label(tokens, NULL);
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
                       .undecoded = NONE,
                       .searching = tokens->searching,
                       .scanner = tokens->scanner};
}

void tokens_free(Tokens *tokens) {
    tokens_forget(tokens);
    drop_kinds(tokens);
    scanner_free(tokens->scanner);
    tokens->scanner = NULL;
}

/* ---- Where tokens lie ----------------------------------------------------------------------- */

static Status find_in_input(Tokens *tokens, Extent *extents) {
    DecodedCursor cursor = {0};
    size_t steps = 0;
    for (uint32_t i = 0; i < tokens->count; i++) {
        extents[i].start = (uint32_t)tokens_origin(tokens, &cursor, tokens->in_text[i].start);
        extents[i].end = (uint32_t)tokens_origin(tokens, &cursor, tokens->in_text[i].end);
        TRY(context_tick(tokens_context(tokens), "tokens", &steps));
    }
    return VALIANT_OK;
}

static Status find_once(Tokens *tokens, Status (*find)(Tokens *, Extent *), Extent **extents) {
    if (*extents) return VALIANT_OK;
    Context *context = tokens_context(tokens);
    Extent *found = memory_take(context, (size_t)tokens->count + 1, sizeof *found);
    if (!found) return memory_failure(context);
    Status status = find(tokens, found);
    if (status == VALIANT_OK)
        *extents = found;
    else
        memory_free(context, found);
    return status;
}

Status tokens_extents(Tokens *tokens, const Extent **in_text, const Extent **in_input) {
    TRY(find_once(tokens, tokens->alphabet->mode->find_extents, &tokens->in_text));
    if (!tokens->decoded.copy && !tokens->decoded.mark_size) tokens->in_input = tokens->in_text;
    TRY(find_once(tokens, find_in_input, &tokens->in_input));
    *in_text = tokens->in_text;
    *in_input = tokens->in_input;
    return VALIANT_OK;
}

Status tokens_seek(Tokens *tokens, TokenCursor *cursor, uint32_t index, Extent *extent) {
    const TokenMode *mode = tokens->alphabet->mode;
    if (!mode->by_character) {
        TRY(find_once(tokens, mode->find_extents, &tokens->in_text));
        *extent = tokens->in_text[index];
        return VALIANT_OK;
    }

    if (tokens->count == tokens->size) *cursor = (TokenCursor){index, index};
    for (; cursor->index < index; cursor->index++)
        cursor->offset += character_size(tokens, cursor->offset);
    *extent = (Extent){cursor->offset, cursor->offset + character_size(tokens, cursor->offset)};
    return VALIANT_OK;
}

valiant_text tokens_word(const Tokens *tokens, uint32_t index) {
    assert(tokens->in_text);
    const char *name = tokens->given ? tokens->given[index].terminal : NULL;
    Extent extent = tokens->in_text[index];
    return name ? (valiant_text){name, strlen(name)}
                : (valiant_text){tokens->text + extent.start, extent.end - extent.start};
}

size_t tokens_origin(const Tokens *tokens, DecodedCursor *cursor, size_t offset) {
    size_t origin = decoded_origin(&tokens->decoded, cursor, offset);
    return origin < tokens->input_size ? origin : tokens->input_size; /* half a UTF-16 unit */
}
