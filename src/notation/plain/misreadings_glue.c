/* Were the words of a bare file split as its author meant? */
#include "notation/plain/misreadings.h"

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

static Makeup makeup_of(const Doubts *doubts, Span text) {
    Makeup makeup = {0};
    size_t run = 0;
    bool after_word = false;
    for (Span rest = text; span_size(rest) > 0;) {
        bool wordy = at_word_char(rest.start);
        const char *end = wordy ? skip_longest_name(doubts->plain, rest) : NULL;
        Span piece = end ? (Span){rest.start, end} : char_span(rest.start);
        run = !end && wordy && !has_span(&doubts->terminals, piece) ? run + 1 : 0;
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
static bool looks_glued(const Doubts *doubts, Span text) {
    Makeup makeup = makeup_of(doubts, text);
    if (makeup.names == 0) return false;
    if (!is_shaped_as_word(text)) return makeup.longest_run <= 2 || makeup.name_set_off;
    return doubts->has_words ? makeup.longest_run == 0 && makeup.has_capital
                             : makeup.longest_run <= 1;
}

Status survey_terminals(Doubts *doubts) {
    for (size_t i = 0; i < doubts->uses.count; i++) {
        Span text = terminal_text(doubts, i);
        doubts->capitals += is_upper(*text.start);
        if (span_size(text) < 2 || span_size(text) > LOOKAHEAD || !is_letter(*text.start)) continue;
        Makeup makeup = makeup_of(doubts, text);
        doubts->has_words |= makeup.names == 0 || makeup.longest_run > 1;
        TRY(reader_tick(doubts->reader));
    }
    return VALIANT_OK;
}

Status doubt_glued_word(Doubts *doubts, Span text, const TerminalUse *use) {
    if (has_span(&doubts->plain->declared, text) || skip_angled(doubts->plain, text) ||
        !looks_glued(doubts, text))
        return VALIANT_OK;
    return reader_error(doubts->reader, use->first,
                        "is '%.*s' one terminal or several symbols? It holds a nonterminal's name; "
                        "put spaces between symbols, or %squote the terminals",
                        SHOWN(text),
                        doubts->plain->style == STYLE_LITERAL ? "add arrows and " : "");
}

/* ---- Names that split two ways in a glued file ---------------------------------------------- */

/* Whether a word can be cut into names and terminals in more than one way. No name here is over 63
 * bytes, so the counts for the places ahead fit in a ring. */
static Status splits_two_ways(Doubts *doubts, Span word, bool *two_ways) {
    const Plain *plain = doubts->plain;
    unsigned ways[64] = {1};
    for (size_t at = 0; at < span_size(word); at++) {
        Span rest = {word.start + at, word.end};
        unsigned here = ways[at % 64] > 1 ? 2 : ways[at % 64];
        ways[at % 64] = 0;
        if (here == 0) continue;
        const char *angled = skip_angled(plain, rest);
        Span one = char_span(rest.start);
        if (!angled &&
            (has_span(&doubts->terminals, one) || reader_spells_empty(doubts->reader, one)) &&
            !has_rule(plain, one))
            ways[(at + span_size(one)) % 64] += here;
        while ((rest.end = skip_longest_name(plain, rest)) != NULL) {
            ways[(at + span_size(rest)) % 64] += here;
            rest.end--;
        }
        TRY(reader_tick(doubts->reader));
    }
    *two_ways = ways[span_size(word) % 64] > 1;
    return VALIANT_OK;
}

Status doubt_splits(Doubts *doubts, size_t rule) {
    const Written *written = doubts->plain->written;
    Span word = alternative_text(doubts->plain, rule);
    bool two_ways = false;
    if (!expr_is_empty_word(written->rules.items[rule].body))
        TRY(splits_two_ways(doubts, word, &two_ways));
    if (two_ways)
        return reader_error(
            doubts->reader, word.start,
            "'%.*s' splits into symbols in two ways; put spaces between the symbols "
            "of every rule",
            SHOWN(word));
    Span name = span_of(written_name(written, written->rules.items[rule].name));
    if (span_size(name) > 3 || !is_letter(name.end[-1])) return VALIANT_OK;
    TRY(splits_two_ways(doubts, name, &two_ways));
    if (!two_ways) return VALIANT_OK;
    return reader_error(
        doubts->reader, doubts->reader->text + written->rules.items[rule].offset,
        "is '%.*s' one name? If so, put spaces between the symbols of every rule; if "
        "not, the rule is not context-free",
        SHOWN(name));
}
