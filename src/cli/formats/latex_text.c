#include "cli/formats/latex.h"

#include "base/text/utf8.h"

enum { MOST_CHARACTERS = 60, CHARACTER_POINTS = 13, BOX_POINTS = 48 };

typedef struct {
    uint32_t code;
    const char *latex;
} Replacement;

static const Replacement TEXT_SIGNS[] = {
    {'\\', "\\textbackslash{}"}, {'~', "\\textasciitilde{}"},  {'^', "\\textasciicircum{}"},
    {'<', "\\textless{}"},       {'>', "\\textgreater{}"},     {'|', "\\textbar{}"},
    {'"', "\\texttt{\\char34}"}, {' ', "\\textvisiblespace{}"}};

static const Replacement MATH_SIGNS[] = {
    {0xAC, "neg"},          {0xB7, "cdot"},     {0xD7, "times"},
    {0xF7, "div"},          {0x393, "Gamma"},   {0x394, "Delta"},
    {0x398, "Theta"},       {0x39B, "Lambda"},  {0x39E, "Xi"},
    {0x3A0, "Pi"},          {0x3A3, "Sigma"},   {0x3A6, "Phi"},
    {0x3A8, "Psi"},         {0x3A9, "Omega"},   {0x3B1, "alpha"},
    {0x3B2, "beta"},        {0x3B3, "gamma"},   {0x3B4, "delta"},
    {0x3B5, "varepsilon"},  {0x3B6, "zeta"},    {0x3B7, "eta"},
    {0x3B8, "theta"},       {0x3B9, "iota"},    {0x3BA, "kappa"},
    {0x3BB, "lambda"},      {0x3BC, "mu"},      {0x3BD, "nu"},
    {0x3BE, "xi"},          {0x3C0, "pi"},      {0x3C1, "rho"},
    {0x3C3, "sigma"},       {0x3C4, "tau"},     {0x3C5, "upsilon"},
    {0x3C6, "varphi"},      {0x3C7, "chi"},     {0x3C8, "psi"},
    {0x3C9, "omega"},       {0x2192, "to"},     {0x2194, "leftrightarrow"},
    {0x21D2, "Rightarrow"}, {0x2200, "forall"}, {0x2203, "exists"},
    {0x2205, "emptyset"},   {0x2227, "wedge"},  {0x2228, "vee"},
    {0x2229, "cap"},        {0x222A, "cup"},    {0x2260, "neq"},
    {0x2264, "leq"},        {0x2265, "geq"}};

static const char *replacement_for(uint32_t code, const Replacement *table, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (table[i].code == code) return table[i].latex;
    return NULL;
}

/* The accented Latin letters that the default font encoding can compose. */
static bool is_composable(uint32_t code) {
    static const uint16_t lacking[] = {0xD0,  0xDE,  0xF0,  0xFE,  0x104, 0x105, 0x110, 0x111,
                                       0x118, 0x119, 0x126, 0x127, 0x12E, 0x12F, 0x138, 0x13F,
                                       0x140, 0x149, 0x14A, 0x14B, 0x166, 0x167, 0x172, 0x173};
    for (size_t i = 0; i < COUNT_OF(lacking); i++)
        if (lacking[i] == code) return false;
    return code >= 0xC0 && code <= 0x17E;
}

static void write_ascii(Output *out, char byte) {
    if (strchr("#$%&_{}", byte))
        output_format(out, "\\%c", byte);
    else if (strchr("[],=-`'", byte)) /* the syntax of `forest`, and parts of ligatures */
        output_format(out, "{%c}", byte);
    else
        output_char(out, byte);
}

/* A character that the fonts lack is shown by its number, in a box. Gives the width. */
static size_t write_character(Output *out, const char *bytes, Utf8Item item) {
    const char *text = replacement_for(item.code, TEXT_SIGNS, COUNT_OF(TEXT_SIGNS));
    const char *math = replacement_for(item.code, MATH_SIGNS, COUNT_OF(MATH_SIGNS));
    bool printable = !is_unprintable(item);
    if (text) {
        output_string(out, text);
    } else if (printable && math) {
        output_format(out, "$\\%s$", math);
    } else if (printable && item.size == 1) {
        write_ascii(out, *bytes);
    } else if (printable && is_composable(item.code)) {
        output_bytes(out, bytes, item.size);
    } else {
        output_format(out, item.stray ? "\\fbox{\\tiny %02X}" : "\\fbox{\\tiny U+%04X}",
                      (unsigned)item.code);
        return BOX_POINTS;
    }
    return CHARACTER_POINTS;
}

size_t output_latex(Output *out, valiant_text text, bool is_token) {
    size_t points = 0;
    size_t at = 0;
    if (is_token) output_string(out, "\\texttt{");
    for (size_t count = 0; at < text.size && count < MOST_CHARACTERS; count++) {
        Utf8Item item = utf8_next(text.text + at, text.size - at);
        points += write_character(out, text.text + at, item);
        at += item.size;
    }

    if (at < text.size) output_string(out, "\\dots{}");
    if (is_token) output_char(out, '}');
    return at < text.size ? points + BOX_POINTS : points;
}
