/* The lines of a file without arrows: `WEIGHT LHS RHS...` if most start with a number, and
 * otherwise `LHS X [Y]`. Almost any text has lines of other lengths, so those make rules only in a
 * file that shows itself to be a grammar. */
#include "notation/plain/plain.h"

#include "grammar/decisions.h"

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

static Status refuse_line(Plain *plain, const char *line, bool weighted) {
    return reader_error(plain->reader, line,
                        "the file has no arrows, and this line is not '%s'; write rules as "
                        "A -> B C | d",
                        weighted ? "WEIGHT LHS RHS..." : "LHS X' or 'LHS X Y");
}

static Status read_arrowless_line(Plain *plain, Span line, bool weighted) {
    bool is_rule = !weighted || starts_with_weight(line);
    if (plain->definitions.count == 0 && (weighted ? !is_rule : could_be_header(line))) {
        VECTOR_PUSH(plain->reader->context, &plain->headers, line);
        return VALIANT_OK;
    }
    if (!is_rule) return refuse_line(plain, line.start, weighted);
    Head head = {.weight = weighted ? take_word(&line) : (Span){line.start, line.start}};
    head.name = take_word(&line);
    head.body = line.start;
    return plain_define(plain, head.name.start, head, line.end);
}

/* Whether the left sides all start alike, with a letter or `<`, and nearly all are used. */
static Status shows_grammar(Plain *plain, bool *shows) {
    const Interner *names = &plain->written->names;
    size_t unused = names->keys.count;
    bool *used = NULL;
    ARENA_NEW(&plain->reader->arena, used, unused);
    for (size_t i = 0; i < plain->definitions.count; i++) {
        Span body = span_from(plain, plain->definitions.items[i].body);
        for (Span word; span_size(word = take_word(&body)) > 0;) {
            uint32_t name = find_span(names, word);
            if (name == NONE || used[name]) continue;
            used[name] = true;
            unused--;
        }
        TRY(reader_tick(plain->reader));
    }

    *shows = unused < names->keys.count && unused <= 1 + names->keys.count / 8;
    for (size_t i = 0; i < names->keys.count; i++) {
        char first = *names->keys.items[i].text;
        *shows &= (is_letter(first) || first == '<') &&
                  is_upper(first) == is_upper(*names->keys.items[0].text);
    }
    return VALIANT_OK;
}

/* A left side alone is an empty rule, in a file that has long ones. */
static Status check_lengths(Plain *plain) {
    const char *odd_line = NULL;
    bool has_long = false;
    for (size_t i = 0; i < plain->definitions.count; i++) {
        const Definition *definition = &plain->definitions.items[i];
        const char *line = plain->reader->text + definition->place;
        size_t words = count_words((Span){line, span_from(plain, definition->body).end}, 4);
        if (!odd_line && (words == 1 || words == 4)) odd_line = line;
        has_long |= words == 4;
    }
    if (!odd_line) return VALIANT_OK;

    bool shows = false;
    if (has_long) TRY(shows_grammar(plain, &shows));
    if (!shows) return refuse_line(plain, odd_line, false);
    return written_decide(plain->written, "lines",
                          "each line is a left side and then its symbols, if it has any");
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
        if (!weighted && plain->definitions.count > 0 && plain_starts_trailer(plain, line)) {
            TRY(plain_take_trailer(plain, line.start));
            break;
        }
        TRY(plain_is_directive(line, &word) ? plain_read_directive(plain, word, line.end)
                                            : read_arrowless_line(plain, line, weighted));
        TRY(reader_tick(plain->reader));
    }
    plain->style = STYLE_LITERAL;
    if (plain->definitions.count > 0) {
        TRY(refuse_separator(plain));
        TRY(refuse_unknown_arrow(plain));
        return weighted ? VALIANT_OK : check_lengths(plain);
    }
    if (plain->headers.count == 0) return VALIANT_OK;
    return reader_error(plain->reader, plain->headers.items[0].start,
                        "no line is a rule; write rules as A -> B C | d");
}
