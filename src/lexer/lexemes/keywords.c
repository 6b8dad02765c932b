/* A deterministic automaton has a row for each prefix of each string, which is slow to build and
 * soon outgrows its bound. So where thousands of rules are strings, those are looked up in a
 * lexicon, and the automaton runs the other rules. */
#include "lexer/lexemes/lexer.h"

#include "base/text/utf8.h"
#include "grammar/file_syntax.h"

#include <string.h>

/* A lookup remembers no failures, so only a bound on its length keeps a scan linear. */
enum { MAX_KEYWORD_BYTES = 64, MAX_STEPS = 256, MAX_CALL_DEPTH = 4, REPLACEMENT = 0xFFFD };

typedef struct {
    char bytes[MAX_KEYWORD_BYTES + MAX_UTF8];
    uint32_t size, steps;
    bool any_case, exact_case; /* whether it has letters of each sort */
} Keyword;

static bool is_letter_in_any_case(const Range *ranges, size_t count) {
    return count == 2 && ranges[0].first == ranges[0].last && ranges[1].first == ranges[1].last &&
           is_upper((int)ranges[0].first) && to_lower((int)ranges[0].first) == (int)ranges[1].first;
}

static bool add_character(const Program *program, uint32_t set, Keyword *keyword) {
    size_t count = 0;
    const Range *ranges = set_ranges(program, set, &count);
    uint32_t code = ranges[count - 1].last;
    if (is_letter_in_any_case(ranges, count))
        keyword->any_case = true;
    else if (ranges[0].first == code)
        keyword->exact_case |= is_letter((int)code);
    else
        return false;

    /* Bytes alone do not tell these from text that did not decode. */
    if (code == REPLACEMENT || character_oddness(code) == SURROGATE_ODDNESS) return false;
    keyword->size += (uint32_t)utf8_encode(code, keyword->bytes + keyword->size);
    return keyword->size <= MAX_KEYWORD_BYTES && !(keyword->any_case && keyword->exact_case);
}

/* Whether the code at `address` reads just one string, which is then added to `keyword`. */
static bool read_keyword(const Program *program, uint32_t address, unsigned depth,
                         Keyword *keyword) {
    while (depth <= MAX_CALL_DEPTH && keyword->steps++ < MAX_STEPS) {
        const Instruction *at = &program->code.items[address];
        if (at->op == OP_RETURN) return true;
        bool goes_on = at->op == OP_JUMP ||
                       (at->op == OP_SET && add_character(program, at->other, keyword)) ||
                       (at->op == OP_CALL && read_keyword(program, at->other, depth + 1, keyword));
        if (!goes_on) break;
        address = at->next;
    }
    return false;
}

static Status place_rule(const Lexer *lexer, Arena *arena, uint32_t rule, Keywords *keywords) {
    Keyword keyword = {0};
    if (lexer->rules.items[rule].shares ||
        !read_keyword(&lexer->program, lexer->entries[rule], 0, &keyword) || keyword.size == 0) {
        keywords->other_rules[keywords->other_count++] = rule;
        return VALIANT_OK;
    }

    const char *text = arena_string(arena, keyword.bytes, keyword.size);
    if (!text) return memory_failure(arena->context);
    keywords->lexicon.entries[keywords->lexicon.count++] = (LexiconEntry){
        .text = text, .size = keyword.size, .terminal = rule, .any_case = keyword.any_case};
    return VALIANT_OK;
}

/* Gives each entry the first rule that matches its text. Those in any case are sorted first, and
 * are spelt in lower case; entries that are spelt alike are in the order of their rules. */
static void choose_winners(Lexicon *lexicon) {
    uint32_t any_case = NONE;
    for (size_t i = 0; i < lexicon->count; i++) {
        LexiconEntry *entry = &lexicon->entries[i];
        uint32_t winner = entry->terminal + 1;
        if (i == 0 || !entries_alike(entry - 1, entry))
            any_case = entry->any_case ? winner : NONE;
        else if (memcmp(entry[-1].text, entry->text, entry->size) == 0 && entry[-1].kind < winner)
            winner = entry[-1].kind;
        entry->kind = any_case < winner ? any_case : winner;
    }
}

Status find_keywords(Lexer *lexer, Arena *arena, size_t fewest) {
    const Digraph *of_mode = &lexer->rules_of_mode;
    size_t rule_count = of_mode->first[1];
    if (rule_count < fewest) return VALIANT_OK;

    Keywords keywords = {0};
    size_t steps = 0;
    ARENA_NEW(arena, keywords.lexicon.entries, rule_count);
    ARENA_NEW(arena, keywords.other_rules, rule_count);
    for (size_t i = 0; i < rule_count; i++) {
        TRY(place_rule(lexer, arena, of_mode->to[i], &keywords));
        TRY(context_tick(arena->context, "building the lexer", &steps));
    }
    if (keywords.lexicon.count < fewest) return VALIANT_OK;

    lexicon_sort(&keywords.lexicon);
    choose_winners(&keywords.lexicon);
    TRY(lexicon_hash(arena, NULL, &keywords.lexicon));
    lexer->keywords = keywords;
    return VALIANT_OK;
}
