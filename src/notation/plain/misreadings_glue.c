/* Were the words of a bare file split as its author meant? */
#include "notation/plain/terminal_uses.h"

/* ---- Glued words in a spaced file ----------------------------------------------------------- */

/* `Sally`, `dog`, `NNS` and `U.S.` are shaped as words; `aSb`, `0S1` and `(E)` are not. */
static bool is_shaped_as_word(Span text) {
    if (is_digit(*text.start)) return false;
    for (const char *at = text.start; at < text.end; at++) {
        if (is_ascii(*at) && !is_alnum(*at) && !is_one_of(*at, "_-.'$")) return false;
        if (at > text.start && is_upper(*at) && is_letter(at[-1]) && !is_upper(at[-1]))
            return false;
    }
    return true;
}

/* A terminal, split as it would be in a glued file. */
typedef struct {
    size_t names;
    size_t longest_run; /* of letters and digits that are no terminals */
    bool has_capital;
    bool name_set_off; /* by punctuation, as in `while(C)` */
} Makeup;

static Makeup makeup_of(const Uses *uses, Span text) {
    Makeup makeup = {0};
    size_t run = 0;
    bool after_word = false;
    for (Span rest = text; span_size(rest) > 0;) {
        bool wordy = at_word_char(rest.start);
        const char *end = wordy ? skip_longest_name(uses->plain, rest) : NULL;
        Span piece = end ? (Span){rest.start, end} : char_span(rest.start);
        run = !end && wordy && !has_span(&uses->terminals, piece) ? run + 1 : 0;
        if (run > makeup.longest_run) makeup.longest_run = run;
        makeup.names += end != NULL;
        makeup.has_capital |= is_upper(*piece.start);
        makeup.name_set_off |= end && !after_word && !at_word_char(end);
        after_word = wordy;
        rest.start = piece.end;
    }
    return makeup;
}

/* Whether a terminal is rather names and other terminals without spaces between. */
static bool looks_glued(const Uses *uses, Span text) {
    Makeup makeup = makeup_of(uses, text);
    if (makeup.names == 0) return false;
    if (!is_shaped_as_word(text)) return makeup.longest_run <= 2 || makeup.name_set_off;
    return uses->has_words ? makeup.longest_run == 0 && makeup.has_capital
                           : makeup.longest_run <= 1;
}

/* Whether every name is as in a textbook: `S`, `A1` or `E'`. */
static bool names_are_capitals(const Interner *names) {
    for (size_t i = 0; i < names->keys.count; i++) {
        const char *name = names->keys.items[i].text;
        if (!is_upper(*name) || name[1 + strspn(name + 1, "0123456789'")]) return false;
    }
    return true;
}

Status survey_terminals(Uses *uses) {
    uses->has_textbook_names = names_are_capitals(&uses->plain->written->names);
    for (size_t i = 0; i < uses->uses.count; i++) {
        Span text = terminal_text(uses, i);
        uses->letters += char_span(text.start).end == text.end;
        uses->capitals += is_upper(*text.start);
        if (span_size(text) < 2 || span_size(text) > LOOKAHEAD || !is_letter(*text.start)) continue;
        Makeup makeup = makeup_of(uses, text);
        uses->has_words |= makeup.names == 0 || makeup.longest_run > 1;
        TRY(reader_tick(uses->reader));
    }
    return VALIANT_OK;
}

Status doubt_glued_word(Uses *uses, Span text, const TerminalUse *use) {
    if (has_span(&uses->plain->declared, text) || has_rule(uses->plain, text) ||
        skip_angled(uses->plain, text) || !looks_glued(uses, text))
        return VALIANT_OK;
    if (span_size(text) > 2 && is_one_of(*text.start, "([{") && is_one_of(text.end[-1], ")]}") &&
        has_rule(uses->plain, (Span){text.start + 1, text.end - 1}))
        return reader_error(uses->reader, use->first,
                            "is '%.*s' one terminal or several symbols? Put spaces round brackets "
                            "that are terminals, and drop those that only enclose; for an option, "
                            "quote the terminals and write ( )?",
                            SHOWN(text));
    return reader_error(uses->reader, use->first,
                        "is '%.*s' one terminal or several symbols? It holds a nonterminal's name; "
                        "put spaces between symbols, or %squote the terminals",
                        SHOWN(text), uses->plain->style == STYLE_LITERAL ? "add arrows and " : "");
}

/* ---- Glued words whose nonterminal has no rule ---------------------------------------------- */

/* The first capital of `aXb`, `0X1` or `(X+Y)`; NULL for `getName`, `<X>` or `X*`. */
static const char *glued_capital(Span text) {
    const char *capital = NULL;
    size_t run = 0;
    if (is_shaped_as_word(text) || is_one_of(text.end[-1], "*+")) return NULL;
    for (const char *at = text.start; at < text.end; at++) {
        run = is_letter(*at) && !is_upper(*at) ? run + 1 : 0;
        if (run > 2 || (!is_alnum(*at) && !is_one_of(*at, "()+-*"))) return NULL;
        if (!capital && is_upper(*at)) capital = at;
    }
    return capital;
}

Status doubt_glued_capital(Uses *uses, Span text, const TerminalUse *use) {
    const char *capital = glued_capital(text);
    if (!capital || has_span(&uses->plain->declared, text) ||
        has_rule(uses->plain, char_span(capital)) || !uses->has_textbook_names)
        return VALIANT_OK;
    return reader_warn(
        uses->reader, use->first,
        "'%.*s' is read as one terminal; if '%.*s' is a nonterminal, it needs a rule", SHOWN(text),
        SHOWN(char_span(capital)));
}

/* ---- Names that split two ways in a glued file ---------------------------------------------- */

/* Whether a word can be cut into names and terminals in more than one way. No name here is over 63
 * bytes, so the counts for the places ahead fit in a ring. */
static Status splits_two_ways(Uses *uses, Span word, bool *two_ways) {
    const Plain *plain = uses->plain;
    unsigned ways[64] = {1};
    for (size_t at = 0; at < span_size(word); at++) {
        Span rest = {word.start + at, word.end};
        unsigned here = ways[at % 64] > 1 ? 2 : ways[at % 64];
        ways[at % 64] = 0;
        if (here == 0) continue;
        const char *angled = skip_angled(plain, rest);
        Span one = char_span(rest.start);
        if (!angled &&
            (has_span(&uses->terminals, one) || reader_spells_empty(uses->reader, one)) &&
            !has_rule(plain, one))
            ways[(at + span_size(one)) % 64] += here;
        while ((rest.end = skip_longest_name(plain, rest)) != NULL) {
            ways[(at + span_size(rest)) % 64] += here;
            rest.end--;
        }
        TRY(reader_tick(uses->reader));
    }
    *two_ways = ways[span_size(word) % 64] > 1;
    return VALIANT_OK;
}

Status doubt_splits(Uses *uses, size_t rule) {
    const Written *written = uses->plain->written;
    Span word = alternative_text(uses->plain, rule);
    if (span_is_among(word, "null NULL Null nil NIL "))
        TRY(reader_warn(uses->reader, word.start,
                        "'%.*s' is read letter by letter; if it is the empty word, say --epsilon "
                        "%.*s",
                        SHOWN(word), SHOWN(word)));

    bool two_ways = false;
    if (!expr_is_empty_word(written->rules.items[rule].body))
        TRY(splits_two_ways(uses, word, &two_ways));
    if (two_ways)
        return reader_error(
            uses->reader, word.start,
            "'%.*s' splits into symbols in two ways; put spaces between the symbols "
            "of every rule",
            SHOWN(word));
    Span name = span_of(written_name(written, written->rules.items[rule].name));
    if (span_size(name) > 3 || !is_letter(name.end[-1])) return VALIANT_OK;
    TRY(splits_two_ways(uses, name, &two_ways));
    if (!two_ways) return VALIANT_OK;
    return reader_error(
        uses->reader, uses->reader->text + written->rules.items[rule].offset,
        "is '%.*s' one name? If so, put spaces between the symbols of every rule; if "
        "not, the rule is not context-free",
        SHOWN(name));
}
