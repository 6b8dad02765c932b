/* The lines before the first rule, or after the last. One may name the start symbol; the rest are
 * counts, labels and lists of symbols, and are skipped. */
#include "notation/plain/plain.h"

#include "base/text/spelling.h"

static const char separators[] = ",;:={}";

/* The next symbol of a list such as `T = {a, b}`. */
static Span take_listed(Span *rest) {
    const char *at = rest->start;
    while (at < rest->end && (at_space(at) || is_one_of(*at, separators))) at = char_span(at).end;
    Span word = {at, skip_bracketed(at)};
    if (!word.end) {
        while (at < rest->end && !at_space(at) && !is_one_of(*at, separators))
            at = char_span(at).end;
        word.end = at;
    }
    rest->start = word.end;
    return word;
}

/* Whether the line starts as `Start symbol:` or `@starts=` do. */
static bool is_start_label(Span line) {
    const char *at = line.start + strspn(line.start, "@%");
    Span word = {at, skip_word(at, "")};
    if (span_size(word) > 5) word.end = word.start + 5;
    return span_is_any_case(word, "start") || span_is_any_case(word, "initi") ||
           span_is_any_case(word, "axiom");
}

/* The one nonterminal that the line names, as in `S`, `TOP ; 1.0` or `Start: S`; else empty. */
static Span sole_name(const Plain *plain, Span line) {
    Span none = {line.start, line.start};
    Span name = none;
    bool labelled = is_start_label(line);
    for (Span word; span_size(word = take_listed(&line)) > 0;) {
        Number number;
        if (has_rule(plain, word) && span_size(name) == 0)
            name = word;
        else if (span_size(name) > 0
                     ? !is_number(word, &number) || !span_has((Span){name.end, word.start}, ';')
                     : !labelled)
            return none;
    }
    return name;
}

/* A first rule with a slip in its arrow must not pass for a header. */
static bool looks_like_rule(const Plain *plain, Span line) {
    const char *end = skip_bracketed(line.start);
    Span name = {line.start, end ? end : skip_word(line.start, "'")};
    Span rest = {skip_blanks(name.end), line.end};
    if (*line.start == '|') return true;
    size_t marks = strspn(rest.start, "-=:<> ");
    if (span_size(name) == 0 || marks == 0) return false;
    bool pointed = span_has((Span){rest.start, rest.start + marks}, '>');
    rest.start += marks;
    if (span_size(rest) == 0 || span_has(rest, '{') || span_has(rest, ',')) return false;
    bool known = has_rule(plain, name) || span_is(name, "S");
    return pointed || (span_has(rest, '|') && span_size(name) < 8) ||
           (known && !has_rule(plain, span_trim(rest)));
}

static bool has_arrow(Span line) {
    for (const char *at = line.start; at < line.end; at++)
        if (arrow_size(at) > 0) return true;
    return false;
}

static bool is_one_word(Span line) { return span_trim(line).end == skip_nonspace(line.start); }

/* Comments have been blanked out of the reader's text, but not of the source. */
static bool follows_comment(const Plain *plain, const char *line) {
    const char *at = line;
    while (--at > plain->reader->text && is_one_of(*at, " \t\r\n"))
        if (is_line_end(at[-1]) && plain->written->source[offset_of(plain->reader, at)] == '#')
            return true;
    return false;
}

bool plain_starts_trailer(const Plain *plain, Span line) {
    if (!is_line_end(line.start[-1]) || !is_one_word(line)) return false;
    if (span_size(line) > 2 && is_letter(*line.start) && span_trim(line).end[-1] == ':')
        return true;
    return has_rule(plain, span_trim(line)) && follows_comment(plain, line.start);
}

Status plain_take_trailer(Plain *plain, const char *at) {
    for (Span line; span_size(line = next_line(&at)) > 0;) {
        if (has_arrow(line) || (!is_one_word(line) && span_trim(line).end[-1] != ':'))
            return reader_error(
                plain->reader, line.start,
                "only lists of symbols, one a line, may follow the rules; move this "
                "line above them");
        VECTOR_PUSH(plain->reader->context, &plain->headers, line);
        TRY(reader_tick(plain->reader));
    }
    return VALIANT_OK;
}

/* A line declares terminals unless it names a nonterminal. */
static Status declare(Plain *plain, Span line) {
    reader_ignore(plain->reader, line);
    for (Span rest = line; span_size(rest) > 0;)
        if (has_rule(plain, take_listed(&rest))) return VALIANT_OK;
    for (Span word; span_size(word = take_listed(&line)) > 0;) {
        uint32_t number = NONE;
        TRY(intern_span(&plain->declared, word, &number));
        TRY(reader_tick(plain->reader));
    }
    return VALIANT_OK;
}

/* `%lef` is likelier a slip than a header. After a space, the word may be that of a comment. */
static Status doubt_directive(Plain *plain, Span line) {
    static const char *const directives[] = {"start",  "token", "tokens",   "skip",
                                             "left",   "right", "nonassoc", "precedence",
                                             "quoted", "bare",  "lexer",    "mode"};
    if (*line.start != '%') return VALIANT_OK;

    Span word = {line.start + 1, skip_word(line.start + 1, "")};
    Speller speller = speller_make(word.start, span_size(word));
    for (size_t i = 0; i < COUNT_OF(directives); i++) {
        if (span_size(word) == 0 || span_is(word, directives[i])) return VALIANT_OK;
        speller_offer(&speller, directives[i], strlen(directives[i]));
    }
    if (!speller.nearest.text) return VALIANT_OK;
    return reader_warn(plain->reader, line.start,
                       "'%%%.*s' is no directive, so this line is skipped; did you mean '%%%s'?",
                       SHOWN(word), speller.nearest.text);
}

/* The header that names the start: one with a label on or above it, else the only name that stands
 * alone. Several such names are a list of the nonterminals, unless they have weights. */
static Status find_start(Plain *plain, Span *start) {
    bool several = false;
    for (size_t i = 0; i < plain->headers.count; i++) {
        Span line = plain->headers.items[i];
        Span name = sole_name(plain, line);
        TRY(reader_tick(plain->reader));
        if (span_size(name) == 0) continue;
        if (is_start_label(line) || (i > 0 && is_start_label(plain->headers.items[i - 1]))) {
            *start = name;
            return VALIANT_OK;
        }
        const Interner *names = &plain->written->names;
        bool other = start->start && find_span(names, *start) != find_span(names, name);
        if (other && span_has(line, ';') && !plain->reader->options->start)
            return reader_error(plain->reader, name.start,
                                "there are several start symbols; choose one with --start, or join "
                                "them in a rule");
        several |= other;
        *start = name;
    }
    if (several) *start = (Span){NULL, NULL};
    return VALIANT_OK;
}

Status plain_read_headers(Plain *plain) {
    Span start = plain->start;
    if (!start.start) TRY(find_start(plain, &start));
    plain->start = start;
    size_t skipped = 0;
    const char *first = NULL;
    for (size_t i = 0; i < plain->headers.count; i++) {
        Span line = plain->headers.items[i];
        if (start.start && start.start >= line.start && start.start < line.end) continue;
        if (has_arrow(line) || looks_like_rule(plain, line))
            return plain_refuse_line(plain, line.start);
        TRY(doubt_directive(plain, line));
        TRY(declare(plain, line));
        if (skipped++ == 0) first = line.start;
    }
    if (skipped == 0) return VALIANT_OK;
    bool trails = offset_of(plain->reader, plain->headers.items[plain->headers.count - 1].start) >
                  plain->definitions.items[0].place;
    if (skipped == 1) return reader_note(plain->reader, first, "this line is skipped as a header");
    return reader_note(plain->reader, first, "%lu lines %s are skipped as headers",
                       (unsigned long)skipped,
                       trails ? "outside the rules" : "before the first rule");
}
