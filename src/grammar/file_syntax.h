/* The characters, numbers and fixed words of grammar files, on which readers and printer agree.
 * Nothing here depends on the locale. */
#ifndef VALIANT_GRAMMAR_FILE_SYNTAX_H
#define VALIANT_GRAMMAR_FILE_SYNTAX_H

#include "base/context.h"

static inline bool is_digit(int c) { return c >= '0' && c <= '9'; }
static inline bool is_upper(int c) { return c >= 'A' && c <= 'Z'; }
static inline bool is_letter(int c) { return is_upper(c) || (c >= 'a' && c <= 'z'); }
static inline bool is_alnum(int c) { return is_letter(c) || is_digit(c); }
static inline int to_lower(int c) { return is_upper(c) ? c + ('a' - 'A') : c; }

/* The character at the front of a text that is not empty, and its size. A stray byte is itself. */
size_t char_at(const char *text, size_t size, uint32_t *code);
/* White space within a line, no-break and zero-width spaces included. */
bool is_blank_char(uint32_t code);
/* The straight quote that a straight or curly one stands for, or 0. */
char straight_quote(uint32_t code);
static inline bool is_quote_char(uint32_t code) { return straight_quote(code) != 0; }

/* `ε`, `eps`, `%empty` and the like; quotes with nothing in them are not meant. */
bool spells_empty_word(const char *text, size_t size);

/* The word for a mode other than the default. */
const char *token_mode_name(valiant_tokens tokens);

typedef struct {
    double value;
    bool whole;        /* digits alone: no point and no exponent */
    bool out_of_range; /* too large for a double, or too small and yet not 0 */
} Number;

/* The size of the decimal number at the front of `text`, or 0. It may have a minus sign. */
size_t number_read(const char *text, size_t size, Number *number);

#endif
