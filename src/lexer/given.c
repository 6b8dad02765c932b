#include "lexer/given.h"

#include "grammar/file_syntax.h"
#include "lexer/lexemes/lexer.h"
#include "lexer/modes.h"

#include <string.h>

TokenIndex token_index_make(const Bnf *bnf, const Alphabet *alphabet) {
    Context *context = alphabet->arena.context;
    return (TokenIndex){.bnf = bnf,
                        .names = interner_make(context),
                        .key = {.context = context},
                        .spelling = {.alphabet = alphabet}};
}

void token_index_free(TokenIndex *index) {
    VECTOR_FREE(index->key.context, &index->kinds);
    interner_free(&index->names);
    buffer_free(&index->key);
    tokens_free(&index->spelling);
}

/* ---- The names of a lexer's tokens ---------------------------------------------------------- */

/* The key of a string that matches in any case is in lower case, and ends in a NUL. */
static Status spell_key(TokenIndex *index, valiant_text *name) {
    Buffer *key = &index->key;
    key->size = 0;
    key->status = VALIANT_OK;
    buffer_add(key, name->text, name->size);
    buffer_add(key, "", 1);
    TRY(key->status);
    for (size_t i = 0; i < name->size; i++) key->text[i] = (char)to_lower(key->text[i]);
    *name = (valiant_text){key->text, key->size};
    return VALIANT_OK;
}

/* The first kind to have a name keeps it. */
static Status add_name(TokenIndex *index, valiant_text name, bool any_case, uint32_t kind) {
    uint32_t number = 0;
    if (any_case) TRY(spell_key(index, &name));
    VECTOR_RESERVE(index->key.context, &index->kinds, 1);
    TRY(intern(&index->names, name.text, name.size, &number));
    if (number == index->kinds.count) index->kinds.items[index->kinds.count++] = kind;
    return VALIANT_OK;
}

/* A kind's first terminal is its own, and the others are those that it implies. */
static Status add_terminals(TokenIndex *index, bool labels, bool own) {
    const Alphabet *alphabet = index->spelling.alphabet;
    const Digraph *terminals = &alphabet->terminals_of;
    for (uint32_t kind = 0; kind < alphabet->lexer->first_tie; kind++) {
        for (uint32_t t = terminals->first[kind]; t < terminals->first[kind + 1]; t++) {
            const Terminal *terminal = &index->bnf->terminals.items[terminals->to[t]];
            if (own != (t == terminals->first[kind]) || terminal->kind == TERMINAL_OTHER) continue;
            if (labels && terminal->label)
                TRY(add_name(index, (valiant_text){terminal->label, strlen(terminal->label)}, false,
                             kind));
            if (!labels && terminal->word)
                TRY(add_name(index, (valiant_text){terminal->word, terminal->word_size},
                             terminal->any_case, kind));
        }
    }
    return VALIANT_OK;
}

static Status index_names(TokenIndex *index) {
    const Lexer *lexer = index->spelling.alphabet->lexer;
    TRY(add_terminals(index, true, true));
    TRY(add_terminals(index, false, true));
    TRY(add_terminals(index, false, false));
    for (size_t r = 0; r < lexer->rules.count; r++) {
        const LexerRule *rule = &lexer->rules.items[r];
        const Expr *alias = rule->written ? rule->written->alias : NULL;
        if (alias && rule->kind != UNKNOWN_TOKEN)
            TRY(add_name(index, (valiant_text){alias->text.bytes, alias->text.size},
                         alias->text.any_case, rule->kind));
    }
    index->indexed = true;
    return VALIANT_OK;
}

/* ---- Kinds ---------------------------------------------------------------------------------- */

static Status kind_by_lexer(TokenIndex *index, valiant_text text, uint32_t *kind) {
    TRY(tokens_read_label(&index->spelling, text));
    *kind = index->spelling.count == 1 ? index->spelling.kinds[0] : UNKNOWN_TOKEN;
    return VALIANT_OK;
}

static Status kind_by_name(TokenIndex *index, valiant_text name, uint32_t *kind) {
    valiant_text key = name;
    if (!index->indexed) TRY(index_names(index));
    uint32_t number = interner_find(&index->names, key.text, key.size);
    if (number == NONE) {
        TRY(spell_key(index, &key));
        number = interner_find(&index->names, key.text, key.size);
    }
    *kind = number == NONE ? UNKNOWN_TOKEN : index->kinds.items[number];
    return VALIANT_OK;
}

static Status find_kind(Tokens *tokens, TokenIndex *index, uint32_t token) {
    valiant_text word = tokens_word(tokens, token);
    uint32_t *kind = &tokens->kinds[token];
    if (tokens->alphabet->mode->by_lexer)
        return tokens->given[token].terminal ? kind_by_name(index, word, kind)
                                             : kind_by_lexer(index, word, kind);
    *kind = word.size ? alphabet_word_kind(tokens->alphabet, word.text, word.size) : UNKNOWN_TOKEN;
    return VALIANT_OK;
}

Status tokens_adopt(Tokens *tokens, TokenIndex *index, valiant_text text,
                    const valiant_input_token *given, size_t count) {
    static const valiant_input_token none = {NULL, 0, 0};
    Context *context = tokens_context(tokens);
    tokens_forget(tokens);
    if (tokens->alphabet->mode->by_character) return VALIANT_UNSUPPORTED;
    if ((count > 0 && !given) || (text.size > 0 && !text.text)) return VALIANT_BAD_ARGUMENT;
    if (text.size > VALIANT_MAX_INPUT || count > VALIANT_MAX_INPUT)
        return past_limit(context, "an input may have 1 GiB, and as many tokens");

    tokens->given = count ? given : &none;
    tokens->decoded = (Decoded){.text = text.size ? text.text : "", .size = text.size};
    tokens->text = tokens->decoded.text;
    tokens->size = tokens->input_size = text.size;
    TRY(tokens_reserve(tokens, count + 1));
    tokens->in_text = memory_take_zeroed(context, count + 1, sizeof(Extent));
    if (!tokens->in_text) return memory_failure(context);

    size_t steps = 0;
    size_t end = 0;
    for (uint32_t i = 0; i < count; end = given[i++].end) {
        if (given[i].start < end || given[i].end < given[i].start || given[i].end > text.size)
            return VALIANT_BAD_ARGUMENT;
        tokens->in_text[i] = (Extent){(uint32_t)given[i].start, (uint32_t)given[i].end};
        TRY(find_kind(tokens, index, i));
        TRY(context_tick(context, "tokens", &steps));
    }
    tokens->in_text[count] = (Extent){(uint32_t)end, (uint32_t)end};
    tokens->count = tokens->short_count = (uint32_t)count;
    return VALIANT_OK;
}
