#include "query/repair/wording.h"

#include "base/text/utf8.h"
#include "grammar/file_syntax.h"
#include "lexer/lexemes/lexer.h"
#include "lexer/modes.h"

typedef struct {
    const Grammar *grammar;
    Arena *arena;
    Wording *of_kind;
    unsigned *oddness; /* by kind: that of its character so far, plus 1 */
} Writer;

static Wording spell_word(const char *text, size_t size) {
    Sort sort = SORT_MARK;
    for (size_t i = 0; i < size; i++)
        if (is_alnum(text[i]) || (unsigned char)text[i] >= 0x80) sort = SORT_WORD;
    return (Wording){sort, {text, size}, NULL};
}

static Sort sort_of_character(const TokenMode *mode, uint32_t code) {
    bool space = code < 0x80 && is_ascii_space((char)code);
    if ((code >= 0xD800 && code <= 0xDFFF) || (space && mode_reads_words(mode))) return SORT_NEVER;
    if (code > 0xFF && mode_reads_bytes(mode)) return SORT_NEVER;
    if (is_control(code) && code != '\n' && code != '\r') return SORT_UNPRINTABLE;
    return code >= 0x80 || is_alnum((int)code) ? SORT_WORD : SORT_MARK;
}

/* Which of a kind's characters stands for it: the least of these. */
static unsigned oddness(Sort sort, uint32_t code) {
    if (sort > SORT_WORD) return sort + 3;
    if (code >= 0x80) return 4;
    if (is_alnum((int)code)) return is_upper((int)code);
    return code > ' ' ? 2 : 3;
}

static Status offer_character(Writer *writer, uint32_t kind, uint32_t code) {
    const TokenMode *mode = writer->grammar->alphabet.mode;
    Sort sort = sort_of_character(mode, code);
    unsigned rank = oddness(sort, code) + 1;
    if (sort == SORT_NEVER || (writer->oddness[kind] && writer->oddness[kind] <= rank))
        return VALIANT_OK;

    char bytes[MAX_UTF8] = {(char)code};
    size_t size = mode_reads_bytes(mode) ? 1 : utf8_encode(code, bytes);
    const char *text = arena_string(writer->arena, bytes, size);
    writer->oddness[kind] = rank;
    writer->of_kind[kind] = (Wording){sort, {text, size}, NULL};
    return text ? VALIANT_OK : memory_failure(writer->arena->context);
}

static Status spell_without_lexer(Writer *writer) {
    const Alphabet *alphabet = &writer->grammar->alphabet;
    for (uint32_t code = 0; code < 0x80; code++)
        TRY(offer_character(writer, alphabet->byte_kinds[code], code));
    for (size_t b = 0; b < alphabet->bound_count; b++)
        TRY(offer_character(writer, alphabet->bound_kinds[b], alphabet->bounds[b]));

    for (size_t i = 0; i < alphabet->lexicon.count; i++) {
        const LexiconEntry *entry = &alphabet->lexicon.entries[i];
        writer->of_kind[entry->kind] = spell_word(entry->text, entry->size);
    }
    return VALIANT_OK;
}

static Status spell_lexeme(Writer *writer, const LexerRule *rule) {
    const Grammar *grammar = writer->grammar;
    const Digraph *terminals = &grammar->alphabet.terminals_of;
    uint32_t first = terminals->to[terminals->first[rule->kind]];
    const Terminal *terminal = &grammar->bnf.terminals.items[first];
    const Expr *alias = rule->written ? rule->written->alias : NULL;
    Wording *wording = &writer->of_kind[rule->kind];

    if (terminal->word)
        *wording = spell_word(terminal->word, terminal->word_size);
    else if (alias && rule->terminal == first)
        *wording = spell_word(alias->text.bytes, alias->text.size);
    else if (terminal->label && wording->sort == SORT_NEVER)
        *wording = (Wording){SORT_NAMED, {NULL, 0}, terminal};
    else if (terminal->range_count > 0)
        return offer_character(writer, rule->kind, terminal->ranges[0].first);
    return VALIANT_OK;
}

Status find_wordings(const Grammar *grammar, Arena *arena, Wording **of_kind) {
    const Alphabet *alphabet = &grammar->alphabet;
    const Lexer *lexer = alphabet->lexer;
    Writer writer = {.grammar = grammar, .arena = arena};
    ARENA_NEW(arena, writer.oddness, alphabet->kind_count);
    ARENA_NEW(arena, writer.of_kind, alphabet->kind_count);
    for (size_t kind = 0; kind < alphabet->kind_count; kind++)
        writer.of_kind[kind].sort = SORT_NEVER;

    if (!lexer) TRY(spell_without_lexer(&writer));
    for (size_t r = 0; lexer && r < lexer->rules.count; r++) {
        const LexerRule *rule = &lexer->rules.items[r];
        if (rule->kind != UNKNOWN_TOKEN && rule->fate == FATE_TOKEN &&
            rule->channel != CHANNEL_HIDDEN)
            TRY(spell_lexeme(&writer, rule));
    }

    writer.of_kind[UNKNOWN_TOKEN] = (Wording){.sort = SORT_NEVER};
    *of_kind = writer.of_kind;
    return VALIANT_OK;
}
