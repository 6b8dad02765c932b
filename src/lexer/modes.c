#include "lexer/modes.h"

#include "lexer/characters.h"
#include "lexer/lexemes/scanner.h"
#include "lexer/words.h"

const TokenMode *token_mode(valiant_tokens mode) {
    static const TokenMode modes[] = {[VALIANT_TOKENS_WORDS] = {.build = alphabet_of_words,
                                                                .split = split_words_in_pool,
                                                                .split_label = split_whole_words,
                                                                .find_extents = find_words,
                                                                .decoding = DECODES_BY_GUESS},
                                      [VALIANT_TOKENS_CHARS] = {.build = alphabet_of_characters,
                                                                .split = split_characters,
                                                                .split_label = split_characters,
                                                                .find_extents = find_characters,
                                                                .decoding = DECODES_MARKED,
                                                                .by_character = true},
                                      [VALIANT_TOKENS_BYTES] = {.build = alphabet_of_characters,
                                                                .split = split_characters,
                                                                .split_label = split_characters,
                                                                .find_extents = find_characters,
                                                                .decoding = DECODES_NOTHING,
                                                                .by_character = true},
                                      [VALIANT_TOKENS_LEXEMES] = {.build = lexer_build,
                                                                  .split = split_lexemes,
                                                                  .split_label = split_lexemes,
                                                                  .find_extents = find_lexemes,
                                                                  .decoding = DECODES_MARKED,
                                                                  .by_lexer = true}};
    assert(mode != VALIANT_TOKENS_DEFAULT && (size_t)mode < COUNT_OF(modes));
    return &modes[mode];
}
