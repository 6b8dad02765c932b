#include "tools/cnf/names.h"

#include "grammar/file_syntax.h"
#include "lexer/lexicon.h"

#include <string.h>

enum { MAX_SPELT_BYTES = 24 };

static const char MARKS[] = "\t\n\r !\"#$%&'()*+,-./:;<=>?@[\\]^`{|}~";
static const char *const MARK_NAMES[sizeof MARKS - 1] = {
    "tab",      "lf",      "cr",      "space",  "bang",   "quote",    "hash",
    "dollar",   "percent", "amp",     "apos",   "lparen", "rparen",   "star",
    "plus",     "comma",   "minus",   "dot",    "slash",  "colon",    "semicolon",
    "less",     "equal",   "greater", "query",  "at",     "lbracket", "backslash",
    "rbracket", "caret",   "grave",   "lbrace", "bar",    "rbrace",   "tilde"};

CnfNames cnf_names_make(const Written *written) {
    Context *context = written->arena.context;
    return (CnfNames){
        .written = written, .taken = interner_make(context), .text = {.context = context}};
}

void cnf_names_free(CnfNames *names) {
    VECTOR_FREE(names->text.context, &names->numbers);
    VECTOR_FREE(names->text.context, &names->serials);
    interner_free(&names->taken);
    buffer_free(&names->text);
}

const char *cnf_name(const CnfNames *names, uint32_t symbol) {
    if (symbol < names->written->names.keys.count) return written_name(names->written, symbol);
    return names->taken.keys.items[names->numbers.items[symbol]].text;
}

/* Gives whether the character stood for itself; a run of those needs no `_` within it. */
static bool spell_char(Buffer *text, uint32_t code, bool in_run) {
    bool plain = code == '_' || is_letter_or_digit(code);
    const char *mark = code < 0x80 ? memchr(MARKS, (int)code, sizeof MARKS - 1) : NULL;
    if (!plain || !in_run) buffer_add_char(text, '_');
    if (plain)
        buffer_add_char(text, code);
    else if (mark)
        buffer_add_string(text, MARK_NAMES[mark - MARKS]);
    else
        buffer_format(text, "x%02X", (unsigned)code);
    return plain;
}

static void spell_terminal(Buffer *text, const Terminal *terminal) {
    buffer_add_char(text, 'T');
    bool in_run = false;
    for (size_t at = 0; at < terminal->word_size && text->size < MAX_SPELT_BYTES;) {
        uint32_t code = 0;
        at += char_at(terminal->word + at, terminal->word_size - at, &code);
        in_run = spell_char(text, code, in_run);
    }
    for (size_t i = 0; i < terminal->range_count && text->size < MAX_SPELT_BYTES; i++) {
        Range range = terminal->ranges[i];
        spell_char(text, range.first, false);
        if (range.first == range.last) continue;
        buffer_add_string(text, "_to");
        spell_char(text, range.last, false);
    }
}

static bool is_taken(const CnfNames *names) {
    const Buffer *text = &names->text;
    return interner_find(&names->written->names, buffer_string(text), text->size) != NONE ||
           interner_find(&names->taken, buffer_string(text), text->size) != NONE;
}

/* Ends the stem in `text` with the first suffix that is free, counting on from `*serial`. At 0,
 * that is none at all. The brackets of `<digit list>` stay outside. */
static Status claim(CnfNames *names, uint32_t *serial, uint32_t *number) {
    Buffer *text = &names->text;
    TRY(text->status);
    bool bracketed = text->size > 2 && text->text[0] == '<' && text->text[text->size - 1] == '>';
    size_t stem = text->size - bracketed;
    do {
        text->size = stem;
        if (*serial > 0) buffer_format(text, "_%lu", (unsigned long)*serial);
        if (bracketed) buffer_add_char(text, '>');
        TRY(text->status);
        ++*serial;
    } while (is_taken(names));
    return intern(&names->taken, text->text, text->size, number);
}

Status cnf_fresh_name(CnfNames *names, const char *stem, const char **name) {
    uint32_t serial = 0;
    uint32_t number = NONE;
    names->text.size = 0;
    buffer_add_string(&names->text, stem);
    TRY(claim(names, &serial, &number));
    *name = names->taken.keys.items[number].text;
    return VALIANT_OK;
}

static Status name_symbol(CnfNames *names, const Cnf *cnf, uint32_t symbol) {
    const Symbol *symbols = cnf->bnf.symbols.items;
    uint32_t origin = cnf->origins.items[symbol];
    uint32_t *number = &names->numbers.items[symbol];
    if (origin == symbol || is_terminal(&cnf->bnf, symbol) || *number != NONE) return VALIANT_OK;
    names->text.size = 0;
    if (origin == NONE) {
        buffer_add_string(&names->text, "S0");
    } else if (is_terminal(&cnf->bnf, origin)) {
        spell_terminal(&names->text, &cnf->bnf.terminals.items[symbols[origin].terminal]);
    } else {
        buffer_add_string(&names->text, written_name(names->written, origin));
        return claim(names, &names->serials.items[origin], number);
    }
    /* Clipped stems can be alike, so a clash takes a number that is this symbol's alone. */
    uint32_t serial = !is_taken(names) ? 0 : origin == NONE ? 1 : symbols[origin].terminal + 1;
    return claim(names, &serial, number);
}

Status cnf_names_update(CnfNames *names, const Cnf *cnf) {
    while (names->numbers.count < cnf->bnf.symbols.count) {
        VECTOR_PUSH(cnf->context, &names->serials, 1);
        VECTOR_PUSH(cnf->context, &names->numbers, NONE);
    }
    for (size_t p = 0; p < cnf->bnf.productions.count; p++) {
        const Production *rule = &cnf->bnf.productions.items[p];
        TRY(name_symbol(names, cnf, rule->parent));
        for (uint32_t i = 0; i < rule->length; i++) TRY(name_symbol(names, cnf, rule->symbols[i]));
        TRY(step_budget_spend(cnf->budget, 1));
    }
    return VALIANT_OK;
}
