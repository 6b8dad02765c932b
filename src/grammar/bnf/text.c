#include "grammar/bnf/text.h"

#include "base/text/utf8.h"
#include "grammar/file_syntax.h"
#include "grammar/word_text.h"

enum { MAX_BYTE = 0xFF, CASE_BIT = 'a' - 'A' };

static Status push_word(Builder *builder, const char *word, size_t size, bool any_case) {
    if (!any_case) return builder_push_word(builder, word, size, false);

    char *lower = memory_take(builder->context, size, 1);
    if (!lower) return memory_failure(builder->context);
    bool has_letter = false;
    for (size_t i = 0; i < size; i++) {
        has_letter |= is_letter(word[i]);
        lower[i] = (char)to_lower(word[i]);
    }
    Status status = builder_push_word(builder, lower, size, has_letter);
    memory_free(builder->context, lower);
    return status;
}

/* The size of the run of white space, or of other characters, at the front of `text`. */
static size_t run_size(const char *text, size_t size, bool white) {
    size_t at = 0;
    while (at < size) {
        uint32_t code = 0;
        size_t length = char_at(text + at, size - at, &code);
        if (is_white_space(code) != white) break;
        at += length;
    }
    return at;
}

static Status push_words(Builder *builder, const Expr *text) {
    const char *rest = text->text.bytes;
    const char *end = rest + text->text.size;
    while ((rest += run_size(rest, (size_t)(end - rest), true)) < end) {
        size_t size = run_size(rest, (size_t)(end - rest), false);
        TRY(push_word(builder, rest, size, text->text.any_case));
        rest += size;
    }
    return VALIANT_OK;
}

static Status push_character(Builder *builder, uint32_t code, bool any_case) {
    if (any_case && is_letter((int)code)) {
        uint32_t lower = code | CASE_BIT;
        Range cases[] = {{lower - CASE_BIT, lower - CASE_BIT}, {lower, lower}};
        return builder_push_class(builder, cases, 2);
    }
    uint32_t most = builder->written->tokens == VALIANT_TOKENS_BYTES ? MAX_BYTE : MAX_CODE_POINT;
    return builder_push_class(builder, &(Range){code, code}, code <= most ? 1 : 0);
}

static Status push_characters(Builder *builder, const Expr *text) {
    bool by_byte = builder->written->tokens == VALIANT_TOKENS_BYTES && !text->text.numeric;
    for (size_t at = 0; at < text->text.size;) {
        uint32_t code = (unsigned char)text->text.bytes[at];
        size_t size = by_byte ? 1 : utf8_decode(text->text.bytes + at, text->text.size - at, &code);
        TRY(push_character(builder, size ? code : NONE, text->text.any_case));
        at += size ? size : 1;
    }
    return VALIANT_OK;
}

Status push_text(Builder *builder, const Expr *text) {
    if (text->text.size == 0) return VALIANT_OK;
    if (builder->written->tokens == VALIANT_TOKENS_WORDS) return push_words(builder, text);
    if (builder->written->tokens == VALIANT_TOKENS_LEXEMES)
        return push_word(builder, text->text.bytes, text->text.size, text->text.any_case);

    size_t base = builder->stack.count;
    TRY(push_characters(builder, text));
    if (builder->stack.count - base < 2) return VALIANT_OK;
    uint32_t literal = NONE;
    TRY(builder_push(builder, STACK_END));
    TRY(builder_helper(builder, base, SYMBOL_LITERAL, 0, &literal));
    return builder_push(builder, literal);
}

Status push_class(Builder *builder, const Expr *set) {
    if (builder->written->tokens != VALIANT_TOKENS_BYTES)
        return builder_push_class(builder, set->set.ranges, set->set.count);
    Range clipped[MAX_BYTE + 1];
    uint32_t count = 0;
    for (; count < set->set.count && set->set.ranges[count].first <= MAX_BYTE; count++) {
        clipped[count] = set->set.ranges[count];
        if (clipped[count].last > MAX_BYTE) clipped[count].last = MAX_BYTE;
    }
    return builder_push_class(builder, clipped, count);
}
