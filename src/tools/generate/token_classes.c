#include "tools/generate/token_classes.h"

#include "base/priority.h"
#include "base/text/utf8.h"
#include "grammar/bnf/analysis.h"

#include <stdlib.h>
#include <string.h>

const Range CHARACTER_BANDS[CHARACTER_BAND_COUNT] = {
    {'!', '~'}, {' ', ' '}, {0xA1, 0xD7FF}, {0xE000, MAX_CODE_POINT}, {0x00, 0x1F}, {0x7F, 0xA0}};
enum { LAST_WHITE_SPACE = 0xFEFF };

typedef struct {
    const Grammar *grammar;
    TokenClasses *out;
    Arena scratch;
    Ranges pieces;
    Arcs arcs;
    Interner roles;
    Indices role;
} Collector;

/* In `words` mode, white space is no token. */
static Status add_piece(Collector *collector, uint32_t kind, Range piece) {
    Context *context = collector->grammar->context;
    bool words = mode_reads_words(collector->out->mode);
    while (piece.first <= piece.last) {
        uint32_t end = words ? piece.first : piece.last + 1;
        while (end <= piece.last && !is_white_space(end))
            end = end < LAST_WHITE_SPACE ? end + 1 : piece.last + 1;
        if (end > piece.first) {
            VECTOR_PUSH(context, &collector->arcs, (Arc){kind, (uint32_t)collector->pieces.count});
            VECTOR_PUSH(context, &collector->pieces, (Range){piece.first, end - 1});
        }
        piece.first = end + 1;
    }
    return VALIANT_OK;
}

static Status cut_band(Collector *collector, Range band) {
    const Alphabet *alphabet = &collector->grammar->alphabet;
    for (size_t b = 0; b < alphabet->bound_count; b++) {
        Range piece = band;
        if (piece.first < alphabet->bounds[b]) piece.first = alphabet->bounds[b];
        if (b + 1 < alphabet->bound_count && piece.last >= alphabet->bounds[b + 1])
            piece.last = alphabet->bounds[b + 1] - 1;
        if (alphabet->bound_kinds[b] != UNKNOWN_TOKEN)
            TRY(add_piece(collector, alphabet->bound_kinds[b], piece));
    }
    return VALIANT_OK;
}

static Status add_characters(Collector *collector) {
    TokenClasses *out = collector->out;
    Digraph pieces_of;
    Range *ranges = NULL;
    for (size_t i = 0; i < CHARACTER_BAND_COUNT; i++) TRY(cut_band(collector, CHARACTER_BANDS[i]));
    TRY(digraph_build(&collector->scratch, collector->grammar->alphabet.kind_count,
                      &collector->arcs, &pieces_of));
    ARENA_NEW(&out->arena, ranges, collector->pieces.count);
    for (size_t a = 0; a < collector->arcs.count; a++) {
        uint32_t kind = collector->arcs.items[a].from;
        if (pieces_of.to[pieces_of.first[kind]] != a) continue;
        TokenClass token_class = {.ranges = ranges + pieces_of.first[kind], .kind = kind};
        for (uint32_t p = pieces_of.first[kind]; p < pieces_of.first[kind + 1]; p++) {
            ranges[p] = collector->pieces.items[pieces_of.to[p]];
            token_class.spellings += ranges[p].last - ranges[p].first + 1;
        }
        out->classes[out->count++] = token_class;
    }
    return VALIANT_OK;
}

/* A word of either case is spelt in lower case, unless that spelling is a kind of its own. */
static void add_words(const Alphabet *alphabet, TokenClasses *out) {
    for (size_t i = 0; i < alphabet->lexicon.count; i++) {
        const LexiconEntry *word = &alphabet->lexicon.entries[i];
        if (!word->any_case || alphabet_word_kind(alphabet, word->text, word->size) == word->kind)
            out->classes[out->count++] =
                (TokenClass){.word = word, .spellings = 1, .kind = word->kind};
    }
}

static Status add_lexemes(const Alphabet *alphabet, TokenClasses *out) {
    TRY(spellings_find(alphabet, &out->arena, &out->lexemes));
    for (uint32_t kind = 0; kind < alphabet->kind_count; kind++)
        if (kind != UNKNOWN_TOKEN && out->lexemes.of_kind[kind].text)
            out->classes[out->count++] = (TokenClass){.spellings = 1, .kind = kind};
    return VALIANT_OK;
}

/* A terminal's part in a production: the parent, if it stands there alone; else its own symbol. */
static Status add_roles(Collector *collector, const Digraph *uses, uint32_t symbol) {
    const Bnf *bnf = &collector->grammar->bnf;
    for (uint32_t u = uses->first[symbol]; u < uses->first[symbol + 1]; u++) {
        const Production *production = &bnf->productions.items[uses->to[u]];
        VECTOR_PUSH(collector->grammar->context, &collector->role,
                    production->length == 1 ? production->parent : symbol);
    }
    return VALIANT_OK;
}

static Status is_first_in_role(Collector *collector, const Digraph *uses, const uint32_t *symbol_of,
                               uint32_t kind, bool *first) {
    const Digraph *terminals = &collector->grammar->alphabet.terminals_of;
    Indices *role = &collector->role;
    size_t known = collector->roles.keys.count;
    uint32_t number = 0;
    role->count = 0;
    VECTOR_RESERVE(collector->grammar->context, role, 1);
    for (uint32_t t = terminals->first[kind]; t < terminals->first[kind + 1]; t++)
        TRY(add_roles(collector, uses, symbol_of[terminals->to[t]]));
    qsort(role->items, role->count, sizeof *role->items, compare_indices);
    TRY(intern(&collector->roles, role->items, role->count * sizeof *role->items, &number));
    *first = number == known;
    return context_poll(collector->grammar->context, "sorting the terminals", -1);
}

/* Roles leave out what is negated, so a Boolean grammar keeps all its token classes. */
static Status keep_representatives(Collector *collector) {
    const Bnf *bnf = &collector->grammar->bnf;
    TokenClasses *out = collector->out;
    Digraph uses;
    uint32_t *symbol_of = NULL;
    TRY(bnf_uses_graph(bnf, &collector->scratch, &uses));
    ARENA_NEW(&collector->scratch, symbol_of, bnf->terminals.count);
    for (uint32_t s = 0; s < bnf->symbols.count; s++)
        if (bnf->symbols.items[s].terminal != NONE) symbol_of[bnf->symbols.items[s].terminal] = s;
    size_t kept = 0;
    for (size_t i = 0; i < out->count; i++) {
        bool first = true;
        if (!bnf->boolean)
            TRY(is_first_in_role(collector, &uses, symbol_of, out->classes[i].kind, &first));
        out->classes[i].spellings = 1;
        if (first) out->classes[kept++] = out->classes[i];
    }
    out->count = kept;
    return VALIANT_OK;
}

static Status index_by_terminal(Collector *collector) {
    const Grammar *grammar = collector->grammar;
    const Digraph *terminals = &grammar->alphabet.terminals_of;
    TokenClasses *out = collector->out;
    collector->arcs.count = 0;
    ARENA_NEW(&out->arena, out->spellings, grammar->bnf.terminals.count);
    for (uint32_t i = 0; i < out->count; i++) {
        const TokenClass *token_class = &out->classes[i];
        for (uint32_t t = terminals->first[token_class->kind];
             t < terminals->first[token_class->kind + 1]; t++) {
            VECTOR_PUSH(grammar->context, &collector->arcs, (Arc){terminals->to[t], i});
            out->spellings[terminals->to[t]] += token_class->spellings;
        }
    }
    return digraph_build(&out->arena, grammar->bnf.terminals.count, &collector->arcs,
                         &out->classes_of);
}

static Status collect(Collector *collector, bool representatives) {
    const Alphabet *alphabet = &collector->grammar->alphabet;
    ARENA_NEW(&collector->out->arena, collector->out->classes, alphabet->kind_count);
    if (alphabet->lexer) {
        TRY(add_lexemes(alphabet, collector->out));
    } else {
        TRY(add_characters(collector));
        add_words(alphabet, collector->out);
    }
    if (representatives) TRY(keep_representatives(collector));
    return index_by_terminal(collector);
}

Status token_classes_build(const Grammar *grammar, bool representatives, TokenClasses *classes) {
    Context *context = grammar->context;
    *classes = (TokenClasses){.arena = {.context = context}, .mode = grammar->alphabet.mode};
    classes->tokens.alphabet = &grammar->alphabet;
    Collector collector = {.grammar = grammar,
                           .out = classes,
                           .scratch = {.context = context},
                           .roles = interner_make(context)};
    Status status = collect(&collector, representatives);
    arena_free(&collector.scratch);
    interner_free(&collector.roles);
    VECTOR_FREE(context, &collector.pieces);
    VECTOR_FREE(context, &collector.arcs);
    VECTOR_FREE(context, &collector.role);
    return status;
}

void token_classes_free(TokenClasses *classes) {
    if (classes->tokens.alphabet) tokens_free(&classes->tokens);
    VECTOR_FREE(classes->arena.context, &classes->kinds);
    arena_free(&classes->arena);
}

void token_classes_spell(const TokenClasses *classes, uint32_t token_class, uint32_t spelling,
                         Buffer *sentence) {
    const LexiconEntry *word = classes->classes[token_class].word;
    if (classes->mode->by_lexer) {
        buffer_add(sentence, (const char *)&classes->classes[token_class].kind, sizeof(uint32_t));
        return;
    }
    if (mode_reads_words(classes->mode) && sentence->size) buffer_add_char(sentence, ' ');
    if (word) {
        buffer_add(sentence, word->text, word->size);
        return;
    }
    const Range *range = classes->classes[token_class].ranges;
    for (; spelling > range->last - range->first; range++)
        spelling -= range->last - range->first + 1;
    if (mode_reads_bytes(classes->mode))
        buffer_add(sentence, &(char){(char)(range->first + spelling)}, 1);
    else
        buffer_add_char(sentence, range->first + spelling);
}

Status token_classes_finish(TokenClasses *classes, Buffer *sentence, bool *spelt) {
    *spelt = true;
    TRY(sentence->status);
    if (!classes->mode->by_lexer) return VALIANT_OK;

    size_t count = sentence->size / sizeof(uint32_t);
    VECTOR_RESERVE(classes->arena.context, &classes->kinds, count + 1);
    memcpy(classes->kinds.items, buffer_string(sentence), sentence->size);
    sentence->size = 0;
    return spell_sentence(&classes->lexemes, &classes->tokens, classes->kinds.items, count,
                          sentence, spelt);
}
