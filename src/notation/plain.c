/* The core of the plain notation: spaced rules, quoted or bare. */
#include "grammar/lexical.h"
#include "notation/reader.h"

#include <string.h>

typedef struct {
    size_t start, size;
} Word;

static Word next_word(const Written *written, size_t *at) {
    const char *text = written->source;
    while (text[*at] == ' ' || text[*at] == '\t' || text[*at] == '\r') ++*at;
    Word word = {*at, 0};
    if (text[*at] == '#') *at += strcspn(text + *at, "\n");
    if (text[word.start] == '#') return word;
    const char *close =
        strchr("'\"", text[*at]) && text[*at] ? strchr(text + *at + 1, text[*at]) : NULL;
    word.size = close ? (size_t)(close - text) + 1 - *at : strcspn(text + *at, " \t\r\n");
    *at += word.size;
    return word;
}

static bool word_is(const Written *written, Word word, const char *text) {
    return word.size == strlen(text) && memcmp(written->source + word.start, text, word.size) == 0;
}

static Status read_symbol(Written *written, Word word, bool quoted, Expr **expr) {
    const char *text = written->source + word.start;
    if (word.size > 1 && strchr("'\"", *text))
        return expr_text(written, word.start, text + 1, word.size - 2, expr);
    uint32_t name = interner_find(&written->names, text, word.size);
    if (name == NONE && !quoted) return expr_text(written, word.start, text, word.size, expr);
    TRY(intern(&written->names, text, word.size, &name));
    return expr_name(written, word.start, name, expr);
}

static Status read_alternatives(Written *written, size_t *at, uint32_t name, bool quoted) {
    for (Word word = {0, 1}; word.size > 0;) {
        ExprList list = {0};
        size_t offset = *at + 1;
        Number weight = {.value = 1};
        Expr *expr = NULL;
        while ((word = next_word(written, at)).size > 0 && !word_is(written, word, "|")) {
            const char *text = written->source + word.start;
            if (*text == '[' && number_read(text + 1, word.size - 1, &weight) > 0) {
                written->weighted = true;
            } else if (!spells_empty_word(text, word.size)) {
                TRY(read_symbol(written, word, quoted, &expr));
                expr_list_add(&list, expr);
            }
        }
        TRY(expr_join(written, EXPR_SEQUENCE, offset, list, &expr));
        TRY(written_add_rule(written, name, offset, expr));
        written->rules.items[written->rules.count - 1].weight = weight.value;
    }
    return VALIANT_OK;
}

Status read_plain(Written *written, Reporter *reporter) {
    bool quoted = false;
    for (int pass = 0; pass < 2; pass++) {
        for (size_t at = 0; at < written->source_size; at++) {
            Word first = next_word(written, &at);
            Word second = next_word(written, &at);
            uint32_t name = NONE;
            if (word_is(written, first, "%start")) {
                if (pass)
                    TRY(intern(&written->names, written->source + second.start, second.size,
                               &written->start));
            } else if (word_is(written, first, "%tokens")) {
                written->tokens = word_is(written, second, "chars")   ? VALIANT_TOKENS_CHARS
                                  : word_is(written, second, "bytes") ? VALIANT_TOKENS_BYTES
                                                                      : VALIANT_TOKENS_WORDS;
            } else if (first.size > 0) {
                if (!word_is(written, second, "->"))
                    return grammar_error(reporter, second.start, "expected '->'");
                TRY(intern(&written->names, written->source + first.start, first.size, &name));
                if (pass) TRY(read_alternatives(written, &at, name, quoted));
            }
            for (Word word; (word = next_word(written, &at)).size > 0;)
                quoted |= word.size > 2 && strchr("'\"", written->source[word.start]) != NULL;
        }
    }
    return VALIANT_OK;
}
