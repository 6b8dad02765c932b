#include "tools/compare/letters.h"

#include "lexer/modes.h"

Status letters_spell(Letters *letters, size_t side, const Indices *word, Buffer *text,
                     bool *spelt) {
    LetterSide *own = &letters->sides[side];
    const TokenMode *mode = own->grammar->alphabet.mode;
    *spelt = false;
    text->size = letters->kinds.count = letters->texts.count = 0;
    for (size_t i = 0; i < word->count; i++) {
        const Letter *letter = &letters->all.items[word->items[i]];
        if (letter->kinds[side] == UNKNOWN_TOKEN) return VALIANT_OK;
        VECTOR_PUSH(letters->arena.context, &letters->kinds, letter->kinds[side]);
        VECTOR_PUSH(letters->arena.context, &letters->texts, letter->text);
    }
    if (mode->by_lexer)
        return spell_lexemes(&own->lexemes, &own->tokens, letters->kinds.items,
                             letters->texts.items, word->count, text, spelt);

    for (size_t i = 0; i < word->count; i++) {
        if (i > 0 && mode_reads_words(mode)) buffer_add_char(text, ' ');
        buffer_add(text, letters->texts.items[i].text, letters->texts.items[i].size);
    }
    *spelt = true;
    return text->status;
}
