#include "grammar/file_syntax.h"

#include "base/text/utf8.h"

#include <float.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

size_t char_at(const char *text, size_t size, uint32_t *code) {
    size_t length = (unsigned char)*text < 0x80 ? 0 : utf8_decode(text, size, code);
    if (length > 0) return length;
    *code = (unsigned char)*text;
    return 1;
}

bool is_blank_char(uint32_t code) {
    if (code < 0x80) return code == ' ' || code == '\t' || code == '\f' || code == '\v';
    return code == 0xA0 || (code >= 0x2000 && code <= 0x200B) || code == 0x202F || code == 0x205F ||
           code == 0x3000 || code == 0xFEFF;
}

char straight_quote(uint32_t code) {
    if (code == '\'' || code == 0x2018 || code == 0x2019) return '\'';
    return code == '"' || code == 0x201C || code == 0x201D || code == 0x201E ? '"' : '\0';
}

bool spells_empty_word(const char *text, size_t size) {
    static const char spellings[][8] = {"\xCE\xB5", "\xCF\xB5", "\xCE\xBB", "eps",
                                        "epsilon",  "lambda",   "%empty"};
    if (size < 2 || size >= sizeof *spellings || is_upper(*text)) return false;
    for (size_t i = 0; i < COUNT_OF(spellings); i++)
        if (spellings[i][0] == *text && strlen(spellings[i]) == size &&
            memcmp(spellings[i], text, size) == 0)
            return true;
    return false;
}

const char *token_mode_name(valiant_tokens tokens) {
    if (tokens == VALIANT_TOKENS_WORDS) return "words";
    if (tokens == VALIANT_TOKENS_LEXEMES) return "lexemes";
    return tokens == VALIANT_TOKENS_CHARS ? "chars" : "bytes";
}

/* A number as whole digits times a power of ten: without a point, strtod needs no locale. */
enum { KEPT_DIGITS = 40, HUGE_EXPONENT = 100000000 };
typedef struct {
    char digits[KEPT_DIGITS + 24];
    size_t count;
    long exponent;
} Decimal;

static size_t read_digits(const char *text, size_t size, size_t at, bool fraction, Decimal *out) {
    for (; at < size && is_digit(text[at]); at++) {
        if (out->count == KEPT_DIGITS) {
            out->exponent += !fraction;
            continue;
        }
        if (out->count > 0 || text[at] != '0') out->digits[out->count++] = text[at];
        out->exponent -= fraction;
    }
    return at;
}

static size_t read_exponent(const char *text, size_t size, size_t start, Decimal *out) {
    if (start >= size || to_lower(text[start]) != 'e') return start;
    size_t at = start + 1;
    bool negative = at < size && text[at] == '-';
    if (negative || (at < size && text[at] == '+')) at++;
    if (at >= size || !is_digit(text[at])) return start;
    long exponent = 0;
    for (; at < size && is_digit(text[at]); at++)
        if (exponent < HUGE_EXPONENT) exponent = exponent * 10 + (text[at] - '0');
    out->exponent += negative ? -exponent : exponent;
    return at;
}

static double decimal_value(Decimal *decimal) {
    if (decimal->count <= DBL_DIG && decimal->exponent <= 0 && decimal->exponent >= -22) {
        /* Both operands are exact, so the quotient is rounded once, as strtod would. */
        double digits = 0;
        double scale = 1;
        for (size_t i = 0; i < decimal->count; i++)
            digits = digits * 10 + (decimal->digits[i] - '0');
        for (long i = decimal->exponent; i < 0; i++) scale *= 10;
        return digits / scale;
    }
    (void)snprintf(decimal->digits + decimal->count, sizeof decimal->digits - decimal->count,
                   "e%ld", decimal->exponent);
    return strtod(decimal->digits, NULL);
}

size_t number_read(const char *text, size_t size, Number *number) {
    size_t start = size > 0 && text[0] == '-';
    size_t first_digit = start + (start < size && text[start] == '.');
    if (first_digit >= size || !is_digit(text[first_digit])) return 0;
    Decimal decimal = {.count = 0};
    size_t whole_end = read_digits(text, size, start, false, &decimal);
    size_t at = whole_end;
    if (at + 1 < size && text[at] == '.' && is_digit(text[at + 1]))
        at = read_digits(text, size, at + 1, true, &decimal);
    at = read_exponent(text, size, at, &decimal);
    double value = decimal_value(&decimal);
    *number = (Number){.value = start && value > 0 ? -value : value,
                       .whole = at == whole_end,
                       .out_of_range = value > DBL_MAX || (value == 0 && decimal.count > 0)};
    return at;
}
