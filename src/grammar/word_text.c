#include "grammar/word_text.h"

#include "base/text/utf8.h"
#include "grammar/file_syntax.h"

enum { ASCII_COUNT = 128 };

static bool in_ranges(uint32_t code, const Range *ranges, size_t count) {
    for (size_t i = 0; i < count && code >= ranges[i].first; i++)
        if (code <= ranges[i].last) return true;
    return false;
}

static const Range spaces[] = {
    {'\t', '\r'},     {' ', ' '},       {0x85, 0x85},     {0xA0, 0xA0},     {0x1680, 0x1680},
    {0x2000, 0x200A}, {0x2028, 0x2029}, {0x202F, 0x202F}, {0x205F, 0x205F}, {0x3000, 0x3000}};

bool is_white_space(uint32_t code) {
    if (code < ASCII_COUNT) return is_ascii_space((int)code);
    return in_ranges(code, spaces, COUNT_OF(spaces));
}

uint32_t white_space_ranges(const Range **ranges) {
    *ranges = spaces;
    return COUNT_OF(spaces);
}

valiant_text take_piece(valiant_text *rest) {
    valiant_text word = {rest->text, 0};
    while (rest->size > 0) {
        uint32_t code = 0;
        size_t length = char_at(rest->text, rest->size, &code);
        if (!is_white_space(code))
            word.size += length;
        else if (word.size == 0)
            word.text += length;
        else
            break;
        *rest = (valiant_text){rest->text + length, rest->size - length};
    }
    return word;
}

bool same_word(valiant_text x, valiant_text y, bool any_case) {
    if (x.size != y.size) return false;
    for (size_t i = 0; i < x.size; i++)
        if (any_case ? to_lower(x.text[i]) != to_lower(y.text[i]) : x.text[i] != y.text[i])
            return false;
    return true;
}

/* Past ASCII, a letter is whatever lies outside the blocks of punctuation and symbols. */
bool is_letter_or_digit(uint32_t code) {
    static const Range others[] = {
        {0x80, 0xA9},     {0xAB, 0xB4},     {0xB6, 0xB9},     {0xBB, 0xBF},      {0xD7, 0xD7},
        {0xF7, 0xF7},     {0x37E, 0x37E},   {0x60C, 0x60C},   {0x61B, 0x61F},    {0x6D4, 0x6D4},
        {0x964, 0x965},   {0x1680, 0x1680}, {0x2000, 0x2BFF}, {0x2E00, 0x2E7F},  {0x3000, 0x3004},
        {0x3008, 0x3020}, {0x30FB, 0x30FB}, {0xFE10, 0xFE6F}, {0xFEFF, 0xFF0F},  {0xFF1A, 0xFF20},
        {0xFF3B, 0xFF40}, {0xFF5B, 0xFF65}, {0xFFE0, 0xFFFF}, {0x1F000, 0x1FAFF}};
    if (code < ASCII_COUNT) return is_alnum((int)code);
    return !in_ranges(code, others, COUNT_OF(others));
}

static bool letter_at(const char *text, size_t size, size_t at) {
    uint32_t code = 0;
    return utf8_decode(text + at, size - at, &code) && is_letter_or_digit(code);
}

bool between_letters(const char *text, size_t size, size_t at) {
    size_t before = at - 1;
    while (before > 0 && ((unsigned char)text[before] & 0xC0U) == 0x80) before--;
    return letter_at(text, size, at) && letter_at(text, size, before);
}
