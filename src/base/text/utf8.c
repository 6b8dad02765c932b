#include "base/text/utf8.h"

#include <stdio.h>
#include <string.h>

size_t utf8_decode(const char *text, size_t size, uint32_t *code) {
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)text;
    if (size == 0) return 0;
    if (bytes[0] < 0x80) {
        *code = bytes[0];
        return 1;
    }
    size_t length = 2U + (bytes[0] >= 0xE0) + (bytes[0] >= 0xF0);
    if (bytes[0] < 0xC0 || bytes[0] > 0xF4 || length > size) return 0;
    uint32_t value = bytes[0] & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xC0) != 0x80) return 0;
        value = value << 6 | (bytes[i] & 0x3FU);
    }
    bool surrogate = value >= 0xD800 && value <= 0xDFFF;
    if (value < least[length] || value > MAX_CODE_POINT || surrogate) return 0;
    *code = value;
    return length;
}

size_t utf8_encode(uint32_t code, char out[MAX_UTF8]) {
    static const unsigned lead[] = {0, 0, 0xC0, 0xE0, 0xF0};
    assert(code <= MAX_CODE_POINT);
    size_t length = 1U + (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    for (size_t i = length - 1; i > 0; i--, code >>= 6) out[i] = (char)(0x80 | (code & 0x3F));
    out[0] = (char)(lead[length] | code);
    return length;
}

static bool starts_with_32_ascii(const char *text) {
    uint64_t words[4];
    memcpy(words, text, sizeof words);
    return ((words[0] | words[1] | words[2] | words[3]) & 0x8080808080808080U) == 0;
}

size_t utf8_valid_prefix(const char *text, size_t size) {
    size_t at = 0;
    while (at < size) {
        while (size - at >= 32 && starts_with_32_ascii(text + at)) at += 32;
        for (size_t stop = size - at < 32 ? size : at + 32; at < stop;) {
            uint32_t code = 0;
            size_t length = utf8_decode(text + at, size - at, &code);
            if (!length) return at;
            at += length;
        }
    }
    return at;
}

typedef struct {
    uint32_t first, last;
} Block;

static bool in_blocks(uint32_t code, const Block *blocks, size_t count) {
    for (size_t i = 0; i < count && code >= blocks[i].first; i++)
        if (code <= blocks[i].last) return true;
    return false;
}

bool is_control(uint32_t code) {
    static const Block controls[] = {{0, 0x1F},        {0x7F, 0x9F},     {0x200E, 0x200F},
                                     {0x2028, 0x202E}, {0x2066, 0x2069}, {0xFEFF, 0xFEFF}};
    return in_blocks(code, controls, COUNT_OF(controls));
}

Utf8Escape utf8_escape(Utf8Item item) {
    switch (item.code) {
    case '\n': return (Utf8Escape){"\\n"};
    case '\r': return (Utf8Escape){"\\r"};
    case '\t': return (Utf8Escape){"\\t"};
    default: break;
    }
    Utf8Escape escape;
    (void)snprintf(escape.text, sizeof escape.text,
                   item.stray || item.code < 0x80 ? "\\x%02X" : "\\u%04X", (unsigned)item.code);
    return escape;
}

/* The large blocks of Unicode's combining and East Asian wide characters. A stray one outside
 * them only shifts a caret. */
unsigned char_width(uint32_t code) {
    static const Block combining[] = {
        {0x300, 0x36F},   {0x483, 0x489},   {0x591, 0x5BD},   {0x610, 0x61A},
        {0x64B, 0x65F},   {0xE34, 0xE3A},   {0xE47, 0xE4E},   {0x1160, 0x11FF},
        {0x1AB0, 0x1AFF}, {0x1DC0, 0x1DFF}, {0x200B, 0x200D}, {0x20D0, 0x20FF},
        {0x3099, 0x309A}, {0xFE00, 0xFE0F}, {0xFE20, 0xFE2F}, {0xE0100, 0xE01EF}};
    static const Block wide[] = {{0x1100, 0x115F},   {0x231A, 0x231B},   {0x2614, 0x2615},
                                 {0x2705, 0x2705},   {0x274C, 0x274C},   {0x2B50, 0x2B50},
                                 {0x2E80, 0x303E},   {0x3041, 0xA4CF},   {0xAC00, 0xD7A3},
                                 {0xF900, 0xFAFF},   {0xFE30, 0xFE6F},   {0xFF01, 0xFF60},
                                 {0xFFE0, 0xFFE6},   {0x1F300, 0x1F64F}, {0x1F680, 0x1F6FF},
                                 {0x1F900, 0x1FAFF}, {0x20000, 0x3FFFD}};
    if (in_blocks(code, combining, COUNT_OF(combining))) return 0;
    return in_blocks(code, wide, COUNT_OF(wide)) ? 2 : 1;
}

size_t utf8_width(const char *text, size_t size) {
    size_t width = 0;
    for (size_t at = 0; at < size;) {
        uint32_t code = '?';
        size_t length = utf8_decode(text + at, size - at, &code);
        width += char_width(code);
        at += length ? length : 1;
    }
    return width;
}
