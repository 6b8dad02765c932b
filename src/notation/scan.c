#include "notation/scan.h"

enum { MAX_SHOWN = 60 };

bool span_is_among(Span span, const char *list) {
    for (const char *end; (end = strchr(list, ' ')) != NULL; list = end + 1)
        if ((size_t)(end - list) == span_size(span) && !memcmp(list, span.start, span_size(span)))
            return true;
    return false;
}

bool span_is_any_case(Span span, const char *text) {
    for (const char *at = span.start; at < span.end; at++, text++)
        if (*text == '\0' || to_lower(*at) != to_lower(*text)) return false;
    return *text == '\0';
}

static const char *char_start(const char *at) {
    while (((unsigned char)*at & 0xC0U) == 0x80) at--;
    return at;
}

bool after_space(const char *at) { return at_space(char_start(at - 1)); }

Span span_trim(Span span) {
    while (span.start < span.end && at_space(span.start)) span.start = char_span(span.start).end;
    while (span.start < span.end && after_space(span.end)) span.end = char_start(span.end - 1);
    return span;
}

int span_shown_size(Span span) {
    if (span_size(span) > MAX_SHOWN) span.end = char_start(span.start + MAX_SHOWN);
    return (int)span_size(span);
}

const char *skip_space(const char *at) {
    while (*at && at_space(at)) at = char_span(at).end;
    return at;
}

const char *skip_nonspace(const char *at) {
    while (!at_space(at)) at = char_span(at).end;
    return at;
}

const char *skip_digits(const char *at) {
    while (is_digit(*at)) at++;
    return at;
}

const char *skip_word(const char *at, const char *joiners) {
    for (const char *start = at;;) {
        while (is_alnum(*at) || *at == '_') at++;
        if (!is_ascii(*at) && at_word_char(at))
            at = char_span(at).end;
        else if (at > start && *at > ' ' && is_one_of(*at, joiners) && at_word_char(at + 1))
            at++;
        else
            return at;
    }
}

const char *skip_bracketed(const char *at) {
    if (*at != '<' || at[1] == '>') return NULL;
    size_t depth = 0;
    for (size_t i = 0; i < LOOKAHEAD && !is_line_end(at[i]); i++) {
        if (at[i] == '<') depth++;
        if (at[i] == '>' && --depth == 0) return at + i + 1;
    }
    return NULL;
}

Span take_word(Span *rest) {
    const char *at = rest->start;
    while (at < rest->end && at_space(at)) at = char_span(at).end;
    const char *start = at;
    while (at < rest->end && !at_space(at)) at = char_span(at).end;
    rest->start = at;
    return (Span){start, at};
}

bool starts_line(const char *text, const char *at) {
    while (at > text && at_blank(char_start(at - 1))) at = char_start(at - 1);
    return at == text || is_line_end(at[-1]);
}

unsigned digit_value(char c) {
    if (is_digit(c)) return (unsigned)(c - '0');
    return to_lower(c) >= 'a' && to_lower(c) <= 'f' ? (unsigned)(to_lower(c) - 'a' + 10) : 16;
}
