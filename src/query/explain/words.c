/* Notes on a word that does not fit: misspelt, in the wrong case, glued, or no terminal at all. */
#include "query/explain/explain.h"

#include "base/text/spelling.h"
#include "grammar/file_syntax.h"

enum { LONGEST_GUESSED = 63 };

static void offer_terminals(const Failure *failure, bool expected, Speller *speller) {
    for (size_t index = 0; index < failure->bnf->terminals.count; index++) {
        const Terminal *terminal = &failure->bnf->terminals.items[index];
        if (terminal->word && bits_has(failure->terminals, index) == expected)
            speller_offer(speller, terminal->word, terminal->word_size);
    }
}

/* Among equals, a terminal that was expected wins. */
static valiant_text nearest_terminal(const Failure *failure, valiant_text word) {
    Speller speller = speller_make(word.text, word.size);
    offer_terminals(failure, true, &speller);
    if (failure->unknown) offer_terminals(failure, false, &speller);
    return speller.nearest;
}

/* The word with what is glued to it, as in `e-mial`. */
static valiant_text piece_around(const Failure *failure) {
    const Tokens *tokens = &failure->result->tokens;
    size_t start = failure->offset;
    size_t end = start + failure->found.size;
    while (start > 0 && end - start < LONGEST_GUESSED && !is_ascii_space(tokens->text[start - 1]))
        start--;
    while (end < tokens->size && end - start < LONGEST_GUESSED &&
           !is_ascii_space(tokens->text[end]))
        end++;
    return (valiant_text){tokens->text + start, end - start};
}

static Status suggest(valiant_text nearest, bool by_case, Reporter *reporter) {
    Buffer quoted = {.context = reporter->context};
    add_quoted(&quoted, nearest);
    Status status = quoted.status;
    if (status == VALIANT_OK)
        status = report(reporter, VALIANT_NOTE, NOWHERE, "did you mean %s?%s",
                        buffer_string(&quoted), by_case ? " Letter case matters" : "");
    buffer_free(&quoted);
    return status;
}

/* Whether the word is a run of terminals. Bit i of `ends` says so of its first i bytes. */
static bool is_glued(const Alphabet *alphabet, valiant_text word) {
    if (word.size > LONGEST_GUESSED) return false;
    Word ends = 1;
    for (size_t start = 0; start < word.size; start++)
        for (size_t end = start + 1; (ends & bit_at(start)) && end <= word.size; end++)
            if (alphabet_word_kind(alphabet, word.text + start, end - start)) ends |= bit_at(end);
    return (ends & bit_at(word.size)) != 0;
}

static const char *other_cause(const Failure *failure) {
    const Grammar *grammar = failure->result->grammar;
    valiant_text word = failure->found;
    uint32_t name = interner_find(&grammar->written.names, word.text, word.size);
    if (name != NONE && bnf_undefined(failure->bnf, name))
        return "the grammar has this as a nonterminal without rules; quote it there if it is a "
               "word";
    if (name != NONE) return "this is a nonterminal, and an input holds only terminals";
    if (spells_empty_word(word.text, word.size))
        return "the empty word is given as an empty input, or an empty line with --lines";
    return NULL;
}

#define GLUED_NOTE                                                                                 \
    "this is several terminals in a row, but words are not split between letters or digits; put "  \
    "spaces between them"

static Status report_glued(const Failure *failure, Reporter *reporter, bool *given) {
    if (!is_glued(&failure->result->grammar->alphabet, failure->found)) return VALIANT_OK;
    TRY(advise_tokens(failure, VALIANT_TOKENS_CHARS, GLUED_NOTE ", or use --tokens chars", reporter,
                      given));
    return *given ? VALIANT_OK : report(reporter, VALIANT_NOTE, NOWHERE, GLUED_NOTE);
}

Status report_word_causes(const Failure *failure, Reporter *reporter) {
    valiant_text nearest = nearest_terminal(failure, failure->found);
    bool by_case = nearest.text && same_word(nearest, failure->found, true);
    if (by_case) return suggest(nearest, true, reporter);
    if (!failure->unknown) return VALIANT_OK;
    if (!nearest.text) nearest = nearest_terminal(failure, piece_around(failure));
    if (nearest.text) TRY(suggest(nearest, false, reporter));
    const char *cause = other_cause(failure);
    if (cause) return advise(reporter, cause);

    bool given = false;
    TRY(report_glued(failure, reporter, &given));
    return advise_lexemes(failure, reporter, &given);
}
