/* Where a rule ends: at a terminator if every rule has one, and else where its layout says. */
#include "notation/plain/plain.h"

#include "grammar/decisions.h"
#include "notation/dialect/dialect.h"

/* The last dot of an ellipsis is no terminator. */
static bool ends_in(Span text, char c) {
    if (c == '.' && skip_ellipsis(text.start) == text.end) return false;
    return span_size(text) > 0 && text.end[-1] == c;
}

/* Every rule must end in it, though the last need not. A `.` that is always a whole alternative is
 * rather a symbol, perhaps the empty word. */
static Status try_terminator(Plain *plain, char terminator, bool *found) {
    size_t count = plain->last_alternatives.count;
    size_t ended = 0;
    bool after_symbol = terminator == ';' || plain->style == STYLE_QUOTED;
    const char *unended = NULL;
    for (size_t i = 0; i < count; i++) {
        Span text = alternative_text(plain, plain->last_alternatives.items[i]);
        ended += ends_in(text, terminator);
        after_symbol |= ends_in(text, terminator) && span_size(text) > 1;
        if (!ends_in(text, terminator) && !unended && (i + 1 < count || plain->loose_line))
            unended = text.end;
    }
    *found = ended > 0 && !unended && after_symbol;
    if (!unended || ended < 2 || 3 * ended < 2 * count) return VALIANT_OK;
    *found = plain->style == STYLE_QUOTED;
    if (*found)
        return reader_warn(plain->reader, unended, "most rules end in '%c', but not this one",
                           terminator);
    return reader_warn(plain->reader, unended,
                       "most rules end in '%c' but not this one, so '%c' is read as a terminal",
                       terminator, terminator);
}

/* An indented line could also be another alternative, or a stray input. It continues its rule in a
 * file that has bars for alternatives, and that sets its terminals or its names apart. */
static Status join_loose_lines(Plain *plain) {
    if (!plain->loose_line) return VALIANT_OK;
    bool has_bars = plain->alternatives.count > plain->definitions.count;
    if (!has_bars || (plain->style != STYLE_QUOTED && !plain->bracketed_names))
        return plain_refuse_line(plain, plain->loose_line);
    if (plain->shallow_line) return plain_refuse_line(plain, plain->shallow_line);
    TRY(reader_note(plain->reader, plain->loose_line,
                    "an indented line is read as continuing the one above; another alternative "
                    "needs a '|'"));
    return written_decide(plain->written, "lines", "an indented line continues the one above");
}

Status plain_drop_terminators(Plain *plain) {
    for (const char *terminator = has_antlr_lexer(plain) ? ";" : ";."; *terminator; terminator++) {
        bool found = false;
        TRY(try_terminator(plain, *terminator, &found));
        for (size_t i = 0; found && i < plain->last_alternatives.count; i++) {
            size_t rule = plain->last_alternatives.items[i];
            Span text = alternative_text(plain, rule);
            if (ends_in(text, *terminator)) end_alternative_at(plain, rule, text.end - 1);
        }
        if (found) return VALIANT_OK;
    }
    return join_loose_lines(plain);
}
