#include "notation/yacc/aliases.h"

#include "notation/specs/customary.h"

/* Whether a word stands for many texts, or for one that cannot be seen. */
static bool names_a_class(Span word) {
    MeaningKind kind = meaning_of_name(word).kind;
    return (kind >= MEANS_IDENTIFIER && kind <= MEANS_CHARACTER) || kind == MEANS_NEWLINE;
}

/* Some quote the text once more, so that messages show it in quotes: "'if'". */
static Span without_quotes(Span alias) {
    bool quoted = span_size(alias) > 2 && is_one_of(*alias.start, "'`") && alias.end[-1] == '\'';
    return quoted ? (Span){alias.start + 1, alias.end - 1} : alias;
}

TokenSpelling spell_aliased_token(Span name, Span alias) {
    Span text = without_quotes(alias);
    bool is_keyword = !spans_equal(text, alias) ||
                      span_is_among(alias, "int uint float real double char word const constant ");
    bool is_phrase = span_has(text, ' ') && span_size(text) > 1;

    if (!is_keyword && names_a_class(alias))
        return (TokenSpelling){names_a_class(name) || is_phrase ? name : alias, true};
    return is_phrase ? (TokenSpelling){name, true} : (TokenSpelling){text, false};
}
