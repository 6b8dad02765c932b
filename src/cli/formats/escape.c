#include "cli/formats/escape.h"

typedef struct {
    uint32_t code;
    size_t size;
    bool valid; /* if not, `code` is a stray byte */
} Character;

static Character character_at(valiant_text text, size_t at) {
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)text.text + at;
    Character byte = {bytes[0], 1, bytes[0] < 0x80};
    if (bytes[0] < 0xC0 || bytes[0] > 0xF4) return byte;
    size_t size = 2U + (bytes[0] >= 0xE0) + (bytes[0] >= 0xF0);
    if (size > text.size - at) return byte;
    uint32_t code = bytes[0] & (0x7FU >> size);
    for (size_t i = 1; i < size; i++) {
        if ((bytes[i] & 0xC0) != 0x80) return byte;
        code = code << 6 | (bytes[i] & 0x3FU);
    }
    bool valid = code >= least[size] && code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF);
    return valid ? (Character){code, size, true} : byte;
}

static bool is_control(Character character) {
    uint32_t code = character.code;
    return !character.valid || code < ' ' || (code >= 0x7F && code < 0xA0) || code == 0x2028 ||
           code == 0x2029;
}

static bool is_space(uint32_t code) {
    return code == ' ' || code == 0xA0 || code == 0x1680 || (code >= 0x2000 && code <= 0x200A) ||
           code == 0x202F || code == 0x205F || code == 0x3000;
}

typedef enum { FOR_JSON, FOR_TERMINAL, FOR_DOT } Target;

static void write_control(Output *output, uint32_t code, Target target) {
    output_string(output, target == FOR_DOT ? "\\\\" : "\\");
    switch (code) {
    case '\n': output_char(output, 'n'); return;
    case '\r': output_char(output, 'r'); return;
    case '\t': output_char(output, 't'); return;
    default: break;
    }
    if (target == FOR_JSON || code > 0xFF) {
        output_format(output, "u%04x", (unsigned)code);
    } else {
        output_format(output, "x%02X", (unsigned)code);
    }
}

/* What must be written for a printable character, or NULL if it stands for itself. */
static const char *replacement(uint32_t code, Target target) {
    if (target == FOR_TERMINAL) return NULL;
    if (code == '"') return "\\\"";
    if (code == '\\') return "\\\\";
    return code == '&' && target == FOR_DOT ? "&amp;" : NULL;
}

static void write_for(Output *output, valiant_text text, Target target) {
    size_t written = 0;
    for (size_t at = 0; at < text.size;) {
        Character character = character_at(text, at);
        const char *instead = replacement(character.code, target);
        if (instead || is_control(character)) {
            output_bytes(output, text.text + written, at - written);
            written = at + character.size;
            if (instead) output_string(output, instead);
            if (!instead) write_control(output, character.code, target);
        }
        at += character.size;
    }
    if (written < text.size) output_bytes(output, text.text + written, text.size - written);
}

static void write_quoted(Output *output, valiant_text text, Target target) {
    output_char(output, '"');
    write_for(output, text, target);
    output_char(output, '"');
}

/* Most names and leaves are made of these, which need no decoding. */
static bool is_plain(char byte) { return byte > ')' && byte <= '~' && byte != '\\'; }

static bool is_atom(valiant_text text) {
    size_t at = 0;
    while (at < text.size && is_plain(text.text[at])) at++;
    while (at < text.size) {
        Character character = character_at(text, at);
        uint32_t code = character.code;
        if (code == '(' || code == ')' || code == '"' || code == '\\') return false;
        if (is_control(character) || is_space(code)) return false;
        at += character.size;
    }
    return text.size > 0;
}

void output_json(Output *output, valiant_text text) { write_quoted(output, text, FOR_JSON); }

void output_atom(Output *output, valiant_text text) {
    if (is_atom(text)) {
        output_bytes(output, text.text, text.size);
    } else {
        output_json(output, text);
    }
}

void output_escaped(Output *output, valiant_text text) { write_for(output, text, FOR_TERMINAL); }

void output_dot(Output *output, valiant_text text) { write_quoted(output, text, FOR_DOT); }

void output_verbatim(Output *output, valiant_text text) {
    if (output->columns > 0) {
        output_escaped(output, text);
    } else {
        output_bytes(output, text.text, text.size);
    }
}
