/* What only a first reading of a bare file can show: a mark for the empty word, and words that are
 * terminals without spaces between them. */
#include "notation/plain/terminal_uses.h"

#include "grammar/decisions.h"

/* A mark that ends a list, and stands alone under another name too, is the empty word. Where it
 * does so only once, misreadings.c asks. An `e` among the first letters is one of them. */
static bool is_empty_mark(const Uses *uses, Span text, const TerminalUse *use) {
    static const char marks[] = "$ # & ~ @ e empty EMPTY Empty EPSILON Epsilon EPS Eps LAMBDA "
                                "Lambda \\epsilon \\varepsilon \\lambda ";
    if (!could_be_empty_word(uses, text, use) || use->base_cases < 2 || !use->ends_list)
        return false;
    if (span_is(text, "e") && has_span(&uses->terminals, span_of("d"))) return false;
    return span_is_among(text, marks) || reader_spells_empty(uses->reader, text);
}

static Status decide_empty_word(Uses *uses) {
    Span found = {NULL, NULL};
    for (size_t i = 0; i < uses->uses.count; i++) {
        const TerminalUse *use = &uses->uses.items[i];
        Span text = terminal_text(uses, i);
        if (!is_empty_mark(uses, text, use)) continue;
        if (found.start) return VALIANT_OK;
        found = (Span){use->lone, use->lone + span_size(text)};
    }
    if (!found.start) return VALIANT_OK;

    uses->plain->empty_word = found;
    TRY(reader_note(uses->reader, found.start,
                    "'%.*s' is taken for the empty word; if it is a terminal, say --epsilon "
                    "\xCE\xB5",
                    SHOWN(found)));
    return written_decide(uses->plain->written, "empty", "'%.*s' is the empty word", SHOWN(found));
}

/* In `S -> a S b | ab`, every longer terminal is made of the short ones. */
static Status decide_splitting(Uses *uses) {
    const char *first = NULL;
    for (size_t i = 0; i < uses->uses.count; i++) {
        Span text = terminal_text(uses, i);
        if (char_span(text.start).end == text.end) continue;
        if (!is_made_of_terminals(uses, text) || has_span(&uses->plain->declared, text))
            return VALIANT_OK;
        if (!first) first = uses->uses.items[i].first;
    }
    if (!first) return VALIANT_OK;

    uses->plain->splits_terminals = true;
    TRY(reader_warn(uses->reader, first,
                    "this word is read as one terminal a character, as the others are; if it is "
                    "one terminal, quote the terminals"));
    return written_decide(uses->plain->written, "words", "each terminal is one character");
}

Status decide_bare_dialect(Uses *uses) {
    Plain *plain = uses->plain;
    TRY(decide_empty_word(uses));
    if (plain->style == STYLE_BARE) TRY(decide_splitting(uses));
    return plain->empty_word.start || plain->splits_terminals ? plain_read_words(plain)
                                                              : VALIANT_OK;
}
