/* Stepping through a grammar's text, which is UTF-8 and has a NUL at its end and nowhere else. */
#ifndef VALIANT_NOTATION_SCAN_H
#define VALIANT_NOTATION_SCAN_H

#include "base/text/utf8.h"
#include "grammar/file_syntax.h"

#include <string.h>

/* How far a guess looks ahead. The bound keeps reading linear on any text. */
enum { LOOKAHEAD = 256 };

typedef struct {
    const char *start, *end;
} Span;

static inline size_t span_size(Span span) { return (size_t)(span.end - span.start); }

static inline bool span_is(Span span, const char *text) {
    return span_size(span) == strlen(text) && memcmp(span.start, text, span_size(span)) == 0;
}

static inline bool spans_equal(Span a, Span b) {
    return span_size(a) == span_size(b) && memcmp(a.start, b.start, span_size(a)) == 0;
}

static inline bool span_has(Span span, char c) { return memchr(span.start, c, span_size(span)); }

/* Whether the span is one of some words, which `list` gives with a space after each. */
bool span_is_among(Span span, const char *list);
bool span_is_any_case(Span span, const char *text);
Span span_trim(Span span);

/* The arguments of a `%.*s` that shows a span, or its start if it is long. */
#define SHOWN(span) span_shown_size(span), (span).start
int span_shown_size(Span span);

static inline bool starts_with(const char *at, const char *prefix) {
    return *at == *prefix && strncmp(at, prefix, strlen(prefix)) == 0;
}

static inline bool is_one_of(char c, const char *set) { return c != '\0' && strchr(set, c); }
static inline bool is_ascii(char c) { return (unsigned char)c < 0x80; }
static inline bool is_line_end(char c) { return c == '\n' || c == '\r' || c == '\0'; }

static inline const char *next_char(const char *at, uint32_t *code) {
    *code = (unsigned char)*at;
    return at + (is_ascii(*at) ? 1 : char_at(at, MAX_UTF8, code));
}

static inline Span char_span(const char *at) {
    uint32_t code = 0;
    return (Span){at, *at ? next_char(at, &code) : at};
}

static inline bool at_blank(const char *at) {
    uint32_t code = 0;
    if (is_ascii(*at)) return *at == ' ' || (*at < ' ' && is_blank_char((uint32_t)*at));
    return next_char(at, &code) > at + 1 && is_blank_char(code);
}

static inline bool at_space(const char *at) { return at_blank(at) || is_line_end(*at); }

/* Whether a blank or line end stands before `at`, which is not the start of the text. */
bool after_space(const char *at);

/* The straight quote that stands here or that a curly one stands for, or 0. */
static inline char quote_at(const char *at) {
    uint32_t code = 0;
    next_char(at, &code);
    return straight_quote(code);
}

/* A letter of any script, a digit or `_`. */
static inline bool at_word_char(const char *at) {
    if (is_ascii(*at)) return is_alnum(*at) || *at == '_';
    return !at_blank(at) && !quote_at(at) && !starts_with(at, "\xE2\x80\xA6") /* … */ &&
           !starts_with(at, "\xE2\x86\x92") /* → */;
}

static inline const char *skip_blanks(const char *at) {
    while (at_blank(at)) at = char_span(at).end;
    return at;
}

/* Blanks and line ends. */
const char *skip_space(const char *at);
/* Up to the next blank or line end. */
const char *skip_nonspace(const char *at);
const char *skip_digits(const char *at);
/* Word characters, with single `joiners` between them. */
const char *skip_word(const char *at, const char *joiners);
/* A name such as `<digit list>` or `<a<b>>`; NULL if none starts here. */
const char *skip_bracketed(const char *at);

static inline const char *line_end(const char *at) { return at + strcspn(at, "\r\n"); }

/* The next line from *at on that is not blank, less its indent; empty when there is none. */
static inline Span next_line(const char **at) {
    const char *start = skip_space(*at);
    *at = line_end(start);
    return (Span){start, *at};
}

/* The first word of *rest, which loses it; empty when there is none. */
Span take_word(Span *rest);

/* Whether only blanks stand between `at` and the start of its line in `text`. */
bool starts_line(const char *text, const char *at);

/* A digit's value, in any base up to 16; 16 if it is none. */
unsigned digit_value(char c);

#endif
