#include "cli/formats/escape.h"

#include "base/text/utf8.h"

#include <stdio.h>

/* Graphviz reads no quoted string of 16 KiB, but it joins shorter ones that have + between them. */
enum { DOT_PIECE = 16000 };

/* What a format writes in place of an item; empty if the item stands for itself. */
typedef Utf8Escape Spelling(Utf8Item item);

static Utf8Escape for_terminal(Utf8Item item) {
    return is_unprintable(item) ? utf8_escape(item) : (Utf8Escape){""};
}

static Utf8Escape for_json(Utf8Item item) {
    if (item.code == '"') return (Utf8Escape){"\\\""};
    if (item.code == '\\') return (Utf8Escape){"\\\\"};
    Utf8Escape escape = for_terminal(item);
    if (escape.text[1] == 'x' || escape.text[1] == 'u')
        (void)snprintf(escape.text, sizeof escape.text, "\\u%04x", (unsigned)item.code);
    return escape;
}

/* A label goes on into SVG, and XML has no way to write U+FFFE or U+FFFF. */
static Utf8Escape for_dot(Utf8Item item) {
    if (item.code == '&') return (Utf8Escape){"&amp;"};
    if (!is_unprintable(item) && item.code != 0xFFFE && item.code != 0xFFFF) return for_json(item);
    Utf8Escape escape = utf8_escape(item);
    memmove(escape.text + 1, escape.text, sizeof escape.text - 1); /* doubles the backslash */
    return escape;
}

/* Most names and leaves are made of these, which no format escapes or quotes. */
static bool is_plain(char byte) { return byte > ')' && byte <= '~' && byte != '\\'; }

static void write_spelt(Output *output, valiant_text text, Spelling *spell) {
    size_t written = 0;
    for (size_t at = 0; at < text.size;) {
        if (is_plain(text.text[at])) {
            at++;
            continue;
        }
        Utf8Item item = utf8_next(text.text + at, text.size - at);
        Utf8Escape escape = spell(item);
        if (escape.text[0]) {
            output_bytes(output, text.text + written, at - written);
            output_string(output, escape.text);
            written = at + item.size;
        }
        at += item.size;
    }
    if (written < text.size) output_bytes(output, text.text + written, text.size - written);
}

static void write_quoted(Output *output, valiant_text text, Spelling *spell) {
    output_char(output, '"');
    write_spelt(output, text, spell);
    output_char(output, '"');
}

static bool is_space(uint32_t code) {
    return code == ' ' || code == 0xA0 || code == 0x1680 || (code >= 0x2000 && code <= 0x200A) ||
           code == 0x202F || code == 0x205F || code == 0x3000;
}

bool is_atom(valiant_text text) {
    size_t at = 0;
    while (at < text.size && is_plain(text.text[at])) at++;
    while (at < text.size) {
        Utf8Item item = utf8_next(text.text + at, text.size - at);
        uint32_t code = item.code;
        if (code == '(' || code == ')' || code == '"' || code == '\\') return false;
        if (is_unprintable(item) || is_space(code)) return false;
        at += item.size;
    }
    return text.size > 0;
}

/* The bytes at the front of `text` that fill one Graphviz string. */
static size_t dot_piece_size(valiant_text text) {
    size_t at = 0;
    for (size_t written = 0; at < text.size && written < DOT_PIECE;) {
        Utf8Item item = utf8_next(text.text + at, text.size - at);
        Utf8Escape escape = for_dot(item);
        written += escape.text[0] ? strlen(escape.text) : item.size;
        at += item.size;
    }
    return at;
}

void output_json(Output *output, valiant_text text) { write_quoted(output, text, for_json); }

void output_json_part(Output *output, valiant_text text) { write_spelt(output, text, for_json); }

void output_atom(Output *output, valiant_text text) {
    if (text.size == 1 && is_plain(text.text[0])) {
        output_char(output, text.text[0]);
    } else if (text.size == 1 && text.text[0] == ' ') {
        output_string(output, "\" \"");
    } else if (is_atom(text)) {
        output_bytes(output, text.text, text.size);
    } else {
        output_json(output, text);
    }
}

void output_escaped(Output *output, valiant_text text) { write_spelt(output, text, for_terminal); }

void output_dot(Output *output, valiant_text text) {
    for (;;) {
        size_t size = dot_piece_size(text);
        write_quoted(output, (valiant_text){text.text, size}, for_dot);
        if (size == text.size) return;
        output_string(output, " + ");
        text = (valiant_text){text.text + size, text.size - size};
    }
}

void output_verbatim(Output *output, valiant_text text) {
    if (output->columns > 0) {
        output_escaped(output, text);
    } else {
        output_bytes(output, text.text, text.size);
    }
}

bool output_without(Output *output, valiant_text text, const char *separators) {
    size_t start = 0;
    for (size_t at = 0; at < text.size; at++) {
        if (text.text[at] == '\0' || !strchr(separators, text.text[at])) continue;
        output_verbatim(output, (valiant_text){text.text + start, at - start});
        output_escaped(output, (valiant_text){text.text + at, 1});
        start = at + 1;
    }

    output_verbatim(output, (valiant_text){text.text + start, text.size - start});
    return start > 0;
}
