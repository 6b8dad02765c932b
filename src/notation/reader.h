/* What the readers of all notations share: a place in the text, messages, and scratch room. */
#ifndef VALIANT_NOTATION_READER_H
#define VALIANT_NOTATION_READER_H

#include "base/text/report.h"
#include "grammar/written.h"
#include "notation/scan.h"

typedef struct {
    Context *context;
    Written *written;
    const valiant_grammar_options *options;
    Reporter reporter;
    const char *text; /* the source, or a copy of it with parts blanked out */
    const char *at;
    uint32_t base;  /* the offset of `text`: 0, but in a file that an ANTLR grammar imports */
    unsigned depth; /* the brackets that are open */
    unsigned warnings;
    size_t steps;
    Arena arena; /* for the time of reading */
    Buffer scratch;
    Ranges ranges;
    /* The offsets of the characters whose encoding was guessed, and which of them are ignored. */
    const Indices *guesses;
    bool *guess_ignored;
    const Interner *elsewhere; /* the names that --with and --rule give rules, or NULL */
} Reader;

/* Each adds names and rules, and sets the start symbol and token mode if the file decides them. */
Status read_plain(Reader *reader);
Status read_abnf(Reader *reader);
Status read_ebnf(Reader *reader);
Status read_gbnf(Reader *reader);
Status read_yacc(Reader *reader);
Status read_jflap(Reader *reader);

bool has_jflap_mark(const char *text);
/* Reads all of the reader's text as the expression of a `%skip`. */
Status read_skip_option(Reader *reader, void *unused);

/* For a file that does not announce its notation: by its rules, and plain if in doubt. */
Status guess_notation(Reader *reader, valiant_notation *notation);
/* Settles the start symbol of a grammar that has been read. */
Status choose_start(Reader *reader);

static inline uint32_t offset_of(const Reader *reader, const char *at) {
    return reader->base + (uint32_t)(at - reader->text);
}

static inline Status reader_tick(Reader *reader) {
    return context_tick(reader->context, "reading", &reader->steps);
}

#define reader_error(reader, at, ...)                                                              \
    grammar_error(&(reader)->reporter, offset_of((reader), (at)), __VA_ARGS__)
#define reader_note(reader, at, ...)                                                               \
    report(&(reader)->reporter, VALIANT_NOTE, offset_of((reader), (at)), __VA_ARGS__)
/* Only the first few warnings are told. */
Status reader_warn(Reader *reader, const char *at, const char *format, ...) PRINTF_LIKE(3, 4);
/* An error about the character at the reader's place. `advice` follows it in the message. */
Status reader_unexpected(Reader *reader, const char *advice);

/* Steps over `text` if it stands at the reader's place. */
bool reader_accept(Reader *reader, const char *text);
/* Records that a span, such as a comment, has no bearing on the grammar. */
void reader_ignore(Reader *reader, Span span);
/* Ignores all from the reader's place to `end`, and goes on from there. */
void reader_skip_to(Reader *reader, const char *end);
/* Skips the comment that starts here with two characters and ends with `closer`. */
Status reader_skip_comment(Reader *reader, const char *closer);

/* Whether the reader's text loads in a notation, with `first_line` before it, which may be empty.
 * Either is tried before it is advised. */
Status reader_would_read(Reader *reader, valiant_notation notation, const char *first_line,
                         bool *would);

/* Whether a symbol without a rule spells the empty word, by custom or by the caller's option. */
bool reader_spells_empty(const Reader *reader, Span symbol);
Status reader_empty(Reader *reader, const char *at, Expr **expr);
/* An expression that matches nothing. */
Status reader_nothing(Reader *reader, const char *at, Expr **expr);
/* Words such as `? any letter ?`, less their brackets. They match nothing until they are given a
 * meaning, by another file or by custom. */
Status reader_prose(Reader *reader, Span text, Expr **expr);
Status reader_terminal(Reader *reader, Span text, Expr **expr);
Status reader_nonterminal(Reader *reader, Span name, Expr **expr);

static inline Status intern_span(Interner *interner, Span span, uint32_t *number) {
    return intern(interner, span.start, span_size(span), number);
}

static inline uint32_t find_span(const Interner *interner, Span span) {
    return interner_find(interner, span.start, span_size(span));
}

static inline bool has_span(const Interner *interner, Span span) {
    return find_span(interner, span) != NONE;
}

static inline bool is_defined_elsewhere(const Reader *reader, Span name) {
    return reader->elsewhere && has_span(reader->elsewhere, name);
}

static inline Span span_of(const char *text) { return (Span){text, text + strlen(text)}; }

static inline Span scratch_span(const Reader *reader) {
    const char *text = reader->scratch.size ? reader->scratch.text : "";
    return (Span){text, text + reader->scratch.size};
}

#endif
