/* The lines of a file without arrows: `WEIGHT LHS RHS...` if most start with a number, and
 * otherwise `LHS X [Y]`. */
#include "notation/plain/plain.h"

/* Up to `limit`, and not those of a comment. */
static size_t count_words(Span line, size_t limit) {
    size_t count = 0;
    for (Span word; count < limit && span_size(word = take_word(&line)) > 0; count++)
        if (count >= 2 && span_is_among(word, "# // ") && span_size(span_trim(line)) > 0) break;
    return count;
}

static bool starts_with_weight(Span line) {
    Number number;
    return is_number(take_word(&line), &number) && span_size(span_trim(line)) > 0 &&
           !is_number(take_word(&line), &number);
}

static Status most_lines_have_weights(Plain *plain, bool *weighted) {
    size_t with = 0;
    size_t without = 0;
    const char *at = plain->reader->text;
    for (Span line; span_size(line = next_line(&at)) > 0;) {
        ++*(starts_with_weight(line) ? &with : &without);
        TRY(reader_tick(plain->reader));
    }
    *weighted = with > 0 && with >= without;
    return VALIANT_OK;
}

/* Counts, labels and lone symbols. */
static bool could_be_header(Span line) {
    Number number;
    return count_words(line, 2) == 1 || span_trim(line).end[-1] == ':' ||
           is_number(take_word(&line), &number);
}

static Status read_arrowless_line(Plain *plain, Span line, bool weighted) {
    size_t words = count_words(line, 4);
    bool is_rule = weighted ? starts_with_weight(line) : words == 2 || words == 3;
    if (plain->definitions.count == 0 && (weighted ? !is_rule : could_be_header(line))) {
        VECTOR_PUSH(plain->reader->context, &plain->headers, line);
        return VALIANT_OK;
    }
    if (!is_rule)
        return reader_error(plain->reader, line.start,
                            "the file has no arrows, and this line is not '%s'; write rules as "
                            "A -> B C | d",
                            weighted ? "WEIGHT LHS RHS..." : "LHS X' or 'LHS X Y");
    Head head = {.weight = weighted ? take_word(&line) : (Span){line.start, line.start}};
    head.name = take_word(&line);
    head.body = line.start;
    return plain_define(plain, head.name.start, head, line.end);
}

/* In `S > a` or `S <- a` on every line, the second symbol is an arrow that is not known here. */
static Status refuse_unknown_arrow(Plain *plain) {
    Span first = {NULL, NULL};
    for (size_t i = 0; i < plain->definitions.count; i++) {
        Span body = span_from(plain, plain->definitions.items[i].body);
        Span word = take_word(&body);
        if (i == 0) first = word;
        if (span_size(word) == 0 || is_alnum(*word.start) || *word.start != *first.start ||
            span_size(span_trim(body)) == 0 || has_rule(plain, word))
            return VALIANT_OK;
    }
    return reader_error(plain->reader, first.start, "'%.*s' is not known as an arrow; write '->'",
                        SHOWN(first));
}

/* In `S, A B` on every line, the comma is no part of the name. */
static Status refuse_separator(Plain *plain) {
    const Interner *names = &plain->written->names;
    for (size_t i = 0; i < names->keys.count; i++)
        if (!strpbrk(names->keys.items[i].text + 1, ",;>")) return VALIANT_OK;
    const char *first = plain->reader->text + plain->definitions.items[0].place;
    if (*first == '<') return VALIANT_OK;
    return reader_error(
        plain->reader, first,
        "the mark in this name is not known as an arrow; write rules as A -> B C | d");
}

Status plain_split_without_arrows(Plain *plain) {
    bool weighted = false;
    TRY(most_lines_have_weights(plain, &weighted));
    const char *at = plain->reader->text;
    for (Span line; span_size(line = next_line(&at)) > 0;) {
        Span word;
        TRY(plain_is_directive(line, &word) ? plain_read_directive(plain, word, line.end)
                                            : read_arrowless_line(plain, line, weighted));
        TRY(reader_tick(plain->reader));
    }
    plain->style = STYLE_LITERAL;
    if (plain->definitions.count > 0) {
        TRY(refuse_separator(plain));
        return refuse_unknown_arrow(plain);
    }
    if (plain->headers.count == 0) return VALIANT_OK;
    return reader_error(plain->reader, plain->headers.items[0].start,
                        "no line is a rule; write rules as A -> B C | d");
}
