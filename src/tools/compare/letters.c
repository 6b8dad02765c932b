#include "tools/compare/letters.h"

#include "base/priority.h"
#include "base/text/utf8.h"
#include "lexer/lexemes/lexer.h"
#include "lexer/modes.h"
#include "tools/compare/lexeme_pairs.h"
#include "tools/generate/token_classes.h"

#include <stdlib.h>
#include <string.h>

enum { ASCII = 128, CASE_BIT = 'a' - 'A' };

typedef struct {
    Context *context;
    Letters *out;
    const Alphabet *alphabets[2];
    Interner seen;
    Lexicon words;      /* of both sides */
    Indices word_codes; /* their characters, sorted, if one side reads characters */
    Indices cuts;       /* the characters that may act unlike the one before */
    Arcs arcs;
    Buffer text;
    size_t steps;
} Gatherer;

/* Adds a letter, unless an earlier one has the same kinds and the same `trait`. */
static Status add_letter(Gatherer *gatherer, Letter letter, uint32_t trait) {
    uint32_t key[] = {letter.kinds[0], letter.kinds[1], trait};
    uint32_t number = 0;
    TRY(context_tick(gatherer->context, "comparing the tokens", &gatherer->steps));
    if (letter.kinds[0] == UNKNOWN_TOKEN && letter.kinds[1] == UNKNOWN_TOKEN) return VALIANT_OK;
    TRY(intern(&gatherer->seen, key, sizeof key, &number));
    if (number < gatherer->out->all.count) return VALIANT_OK;

    letter.text.text = arena_string(&gatherer->out->arena, letter.text.text, letter.text.size);
    if (!letter.text.text) return memory_failure(gatherer->context);
    VECTOR_PUSH(gatherer->context, &gatherer->out->all, letter);
    return VALIANT_OK;
}

/* Asks each side's own tokeniser. `skipped` tells where the text is no token at all. */
static Status read_letter(Gatherer *gatherer, valiant_text text, Letter *letter, bool skipped[2]) {
    letter->text = text;
    for (size_t side = 0; side < 2; side++) {
        Tokens *tokens = &gatherer->out->sides[side].tokens;
        TRY(tokens_read(tokens, text.text, text.size, true, NULL));
        letter->kinds[side] = tokens->count == 1 ? tokens->kinds[0] : UNKNOWN_TOKEN;
        if (skipped) skipped[side] = tokens->count == 0;
        tokens_forget(tokens);
    }
    return VALIANT_OK;
}

/* A lexer joins characters that another grammar reads one by one, so equal rows of tokens would
 * prove nothing. Such sides share no letters, and each sentence goes to the other's parser. */
static bool share_letters(const Gatherer *gatherer) {
    const TokenMode *first = gatherer->alphabets[0]->mode;
    const TokenMode *second = gatherer->alphabets[1]->mode;
    return !(first->by_lexer && second->by_character) && !(first->by_character && second->by_lexer);
}

/* ---- Characters ----------------------------------------------------------------------------- */

static Status add_cuts(Gatherer *gatherer, const uint32_t *bounds, size_t count) {
    for (size_t i = 0; i < count; i++) VECTOR_PUSH(gatherer->context, &gatherer->cuts, bounds[i]);
    return VALIANT_OK;
}

/* A side that reads characters can match the other's words, and so tell their characters from
 * others of the same class. */
static Status single_out_word_codes(Gatherer *gatherer, const LexiconEntry *word) {
    for (size_t at = 0; at < word->size;) {
        Utf8Item item = utf8_next(word->text + at, word->size - at);
        bool two_cases = word->any_case && item.code >= 'a' && item.code <= 'z';
        for (uint32_t other = 0; other <= two_cases; other++) {
            uint32_t code = item.code - other * CASE_BIT;
            VECTOR_PUSH(gatherer->context, &gatherer->word_codes, code);
            TRY(add_cuts(gatherer, (uint32_t[]){code, code + 1}, 2));
        }
        at += item.size;
    }
    gatherer->out->complete = false;
    return VALIANT_OK;
}

static Status find_cuts(Gatherer *gatherer) {
    const Range *blanks = NULL;
    for (uint32_t i = white_space_ranges(&blanks); i-- > 0;)
        TRY(add_cuts(gatherer, (uint32_t[]){blanks[i].first, blanks[i].last + 1}, 2));
    TRY(add_cuts(gatherer, (uint32_t[]){ASCII, BYTE_VALUES}, 2));

    VECTOR_RESERVE(gatherer->context, &gatherer->word_codes, 1);
    for (size_t side = 0; side < 2; side++) {
        const Alphabet *alphabet = gatherer->alphabets[side];
        const Classes *classes = alphabet->lexer ? &alphabet->lexer->program.classes : NULL;
        TRY(classes ? add_cuts(gatherer, classes->bounds, classes->bound_count)
                    : add_cuts(gatherer, alphabet->bounds, alphabet->bound_count));
        for (size_t w = 0; alphabet->mode->by_character && w < gatherer->words.count; w++)
            TRY(single_out_word_codes(gatherer, &gatherer->words.entries[w]));
    }

    qsort(gatherer->cuts.items, gatherer->cuts.count, sizeof(uint32_t), compare_indices);
    qsort(gatherer->word_codes.items, gatherer->word_codes.count, sizeof(uint32_t),
          compare_indices);
    return VALIANT_OK;
}

/* What tells a character from others of the same kinds. */
static uint32_t character_trait(const Gatherer *gatherer, uint32_t code) {
    for (size_t side = 0; side < 2; side++)
        if (gatherer->alphabets[side]->lexer && !share_letters(gatherer))
            return class_of(&gatherer->alphabets[side]->lexer->program.classes, code);
    bool in_word = bsearch(&code, gatherer->word_codes.items, gatherer->word_codes.count,
                           sizeof code, compare_indices) != NULL;
    return in_word ? code + 1 : 0;
}

static Status add_character(Gatherer *gatherer, uint32_t code, bool as_byte) {
    char bytes[MAX_UTF8] = {(char)code};
    Letter letter;
    TRY(read_letter(gatherer, (valiant_text){bytes, as_byte ? 1 : utf8_encode(code, bytes)},
                    &letter, NULL));

    bool reads_bytes[2];
    for (size_t side = 0; side < 2; side++) {
        const TokenMode *mode = gatherer->alphabets[side]->mode;
        reads_bytes[side] = mode_reads_bytes(mode);
        if ((as_byte && !reads_bytes[side]) || (mode->by_lexer && !share_letters(gatherer)))
            letter.kinds[side] = UNKNOWN_TOKEN;
    }

    bool known = letter.kinds[0] != UNKNOWN_TOKEN || letter.kinds[1] != UNKNOWN_TOKEN;
    if (known && code >= ASCII && reads_bytes[0] != reads_bytes[1]) gatherer->out->complete = false;
    return add_letter(gatherer, letter, character_trait(gatherer, code));
}

static Status add_band(Gatherer *gatherer, Range band) {
    const Indices *cuts = &gatherer->cuts;
    size_t next = 0;
    for (uint32_t code = band.first; code <= band.last;) {
        if (code >= ASCII && code < BYTE_VALUES) TRY(add_character(gatherer, code, true));
        TRY(add_character(gatherer, code, false));

        while (next < cuts->count && cuts->items[next] <= code) next++;
        code = next < cuts->count ? cuts->items[next] : NONE;
    }
    return VALIANT_OK;
}

/* ---- Words ---------------------------------------------------------------------------------- */

static Status merge_words(Gatherer *gatherer) {
    Lexicon *words = &gatherer->words;
    const Lexicon *lexicons[] = {&gatherer->alphabets[0]->lexicon,
                                 &gatherer->alphabets[1]->lexicon};
    ARENA_NEW(&gatherer->out->arena, words->entries, lexicons[0]->count + lexicons[1]->count);
    for (size_t side = 0; side < 2; side++)
        for (size_t i = 0; i < lexicons[side]->count; i++)
            words->entries[words->count++] = lexicons[side]->entries[i];
    lexicon_sort(words);
    return VALIANT_OK;
}

/* Each bit of `capitals` puts one of the word's small letters in upper case. */
static Status add_word(Gatherer *gatherer, const LexiconEntry *word, size_t capitals) {
    Buffer *text = &gatherer->text;
    text->size = 0;
    buffer_add(text, word->text, word->size);
    TRY(text->status);
    for (size_t i = 0; i < text->size && capitals > 0; i++) {
        if (text->text[i] < 'a' || text->text[i] > 'z') continue;
        if (capitals % 2) text->text[i] = (char)(text->text[i] - CASE_BIT);
        capitals /= 2;
    }

    /* A side that lacks the word may yet read it in pieces, so then each spelling counts. */
    Letter letter;
    TRY(read_letter(gatherer, (valiant_text){text->text, text->size}, &letter, NULL));
    bool shared = letter.kinds[0] != UNKNOWN_TOKEN && letter.kinds[1] != UNKNOWN_TOKEN;
    return add_letter(gatherer, letter, shared ? 0 : (uint32_t)gatherer->out->all.count + 1);
}

/* A word of either case gets more spellings than there are entries like it, so that one of them is
 * no entry's own. */
static Status add_words(Gatherer *gatherer) {
    const Lexicon *words = &gatherer->words;
    for (size_t i = 0; i < words->count; i++) {
        const LexiconEntry *word = &words->entries[i];
        TRY(add_word(gatherer, word, 0));
        for (size_t alike = 0; word->any_case && i + alike < words->count &&
                               entries_alike(word, &words->entries[i + alike]);)
            TRY(add_word(gatherer, word, ++alike));
    }
    return VALIANT_OK;
}

/* ---- Lexemes -------------------------------------------------------------------------------- */

static const char *kind_label(const Grammar *grammar, uint32_t kind) {
    const Digraph *of = &grammar->alphabet.terminals_of;
    if (of->first[kind] == of->first[kind + 1]) return "";
    const char *label = grammar->bnf.terminals.items[of->to[of->first[kind]]].label;
    return label ? label : "";
}

/* A token of a later mode cannot be read on its own, so it is matched by its name and spelling. */
static void find_namesake(const Gatherer *gatherer, size_t side, Letter *letter) {
    const LetterSide *other = &gatherer->out->sides[!side];
    const Alphabet *alphabet = gatherer->alphabets[!side];
    const char *label = kind_label(gatherer->out->sides[side].grammar, letter->kinds[side]);
    if (!alphabet->lexer || alphabet->lexer->rules_of_mode.node_count < 2) return;

    for (uint32_t kind = 1; kind < alphabet->kind_count; kind++) {
        valiant_text text = other->lexemes.of_kind[kind];
        if (!text.text || !same_word(text, letter->text, false)) continue;
        if (strcmp(label, kind_label(other->grammar, kind)) != 0) continue;
        letter->kinds[!side] = kind;
        if (kind == letter->kinds[side]) return;
    }
}

static Status add_lexemes(Gatherer *gatherer, size_t side) {
    const Alphabet *alphabet = gatherer->alphabets[side];
    for (uint32_t kind = 1; alphabet->lexer && kind < alphabet->kind_count; kind++) {
        valiant_text text = gatherer->out->sides[side].lexemes.of_kind[kind];
        Letter letter;
        if (!text.text) continue;
        TRY(read_letter(gatherer, text, &letter, NULL));

        letter.kinds[side] = kind;
        find_namesake(gatherer, side, &letter);
        if (!share_letters(gatherer)) letter.kinds[!side] = UNKNOWN_TOKEN;
        TRY(add_letter(gatherer, letter, 0));
    }
    return VALIANT_OK;
}

/* Notations disagree on these by default, and such a word would hide any difference that matters.
 */
static bool is_rare_blank(valiant_text text) {
    uint32_t code = utf8_next(text.text, text.size).code;
    return is_white_space(code) && code != ' ' && code != '\t' && code != '\n' && code != '\r';
}

static Status add_lexeme_pair(void *user, valiant_text text) {
    Gatherer *gatherer = user;
    Letter letter;
    bool skipped[2];
    TRY(read_letter(gatherer, text, &letter, skipped));
    if (skipped[0] != skipped[1] && !is_rare_blank(text)) {
        text.text = arena_string(&gatherer->out->arena, text.text, text.size);
        if (!text.text) return memory_failure(gatherer->context);
        VECTOR_PUSH(gatherer->context, &gatherer->out->fillers, text);
    }
    return add_letter(gatherer, letter, 0);
}

/* ---- All of them ---------------------------------------------------------------------------- */

static Status index_by_terminal(Gatherer *gatherer, size_t side) {
    Letters *out = gatherer->out;
    const Digraph *terminals = &gatherer->alphabets[side]->terminals_of;
    gatherer->arcs.count = 0;
    for (uint32_t i = 0; i < out->all.count; i++) {
        uint32_t kind = out->all.items[i].kinds[side];
        if (kind == UNKNOWN_TOKEN) continue;
        for (uint32_t t = terminals->first[kind]; t < terminals->first[kind + 1]; t++)
            VECTOR_PUSH(gatherer->context, &gatherer->arcs, (Arc){terminals->to[t], i});
    }
    return digraph_build(&out->arena, out->sides[side].grammar->bnf.terminals.count,
                         &gatherer->arcs, &out->sides[side].letters_of);
}

static Status add_characters_and_words(Gatherer *gatherer) {
    TRY(merge_words(gatherer));
    TRY(find_cuts(gatherer));
    for (size_t i = 0; i < CHARACTER_BAND_COUNT; i++) TRY(add_band(gatherer, CHARACTER_BANDS[i]));
    return add_words(gatherer);
}

static Status gather(Gatherer *gatherer) {
    Letters *out = gatherer->out;
    const Lexer *lexers[] = {gatherer->alphabets[0]->lexer, gatherer->alphabets[1]->lexer};
    out->complete = !lexers[0] && !lexers[1];
    for (size_t side = 0; side < 2; side++)
        if (lexers[side])
            TRY(spellings_find(gatherer->alphabets[side], &out->arena, &out->sides[side].lexemes));

    TRY(add_lexemes(gatherer, 0));
    if (!lexers[0] || !lexers[1]) TRY(add_characters_and_words(gatherer));
    TRY(add_lexemes(gatherer, 1));
    if (lexers[0] && lexers[1])
        TRY(visit_lexeme_pairs(gatherer->context, lexers[0], lexers[1], add_lexeme_pair, gatherer));

    TRY(index_by_terminal(gatherer, 0));
    return index_by_terminal(gatherer, 1);
}

Status letters_build(const Grammar *first, const Grammar *second, Letters *letters) {
    Context *context = first->context;
    *letters = (Letters){.arena = {.context = context},
                         .sides = {{.grammar = first, .tokens.alphabet = &first->alphabet},
                                   {.grammar = second, .tokens.alphabet = &second->alphabet}}};
    Gatherer gatherer = {.context = context,
                         .out = letters,
                         .alphabets = {&first->alphabet, &second->alphabet},
                         .seen = interner_make(context),
                         .text = {.context = context}};
    Status status = gather(&gatherer);

    interner_free(&gatherer.seen);
    VECTOR_FREE(context, &gatherer.word_codes);
    VECTOR_FREE(context, &gatherer.cuts);
    VECTOR_FREE(context, &gatherer.arcs);
    buffer_free(&gatherer.text);
    return status;
}

void letters_free(Letters *letters) {
    Context *context = letters->arena.context;
    tokens_free(&letters->sides[0].tokens);
    tokens_free(&letters->sides[1].tokens);
    VECTOR_FREE(context, &letters->all);
    VECTOR_FREE(context, &letters->fillers);
    VECTOR_FREE(context, &letters->kinds);
    VECTOR_FREE(context, &letters->texts);
    arena_free(&letters->arena);
}
