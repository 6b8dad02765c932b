/* What a word is: the same for a grammar's terminals and for an input. */
#ifndef VALIANT_GRAMMAR_WORD_TEXT_H
#define VALIANT_GRAMMAR_WORD_TEXT_H

#include "grammar/written.h"

bool is_white_space(uint32_t code);
/* The same characters as a class. Gives the number of `*ranges`. */
uint32_t white_space_ranges(const Range **ranges);
/* Takes the next piece between white space off `rest`. It is empty if there is none. */
valiant_text take_piece(valiant_text *rest);
bool same_word(valiant_text x, valiant_text y, bool any_case);
bool is_letter_or_digit(uint32_t code);
/* Whether a letter or digit stands on both sides of `at`, which is not 0. */
bool between_letters(const char *text, size_t size, size_t at);

static inline bool is_ascii_space(int c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

#endif
