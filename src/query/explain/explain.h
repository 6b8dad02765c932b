/* Why an input was rejected: what the parts of the explanation share. */
#ifndef VALIANT_QUERY_EXPLAIN_EXPLAIN_H
#define VALIANT_QUERY_EXPLAIN_EXPLAIN_H

#include "lexer/modes.h"
#include "query/result.h"

/* The first token at which no sentence can go on. */
typedef struct {
    Result *result;
    const Bnf *bnf;
    const TokenMode *mode;
    uint32_t token;     /* its index, which may be the count of all */
    size_t offset;      /* in the tokens' text */
    valiant_text found; /* text is NULL at the end of the input */
    bool unknown;       /* no terminal matches what was found */
    bool can_end;
    Word *terminals;   /* a bit for each that was expected */
    Ranges characters; /* the tokens of one character among those, merged */
    /* It follows a repair of an earlier error, so the text before it starts no sentence. */
    bool follows_repair;
} Failure;

/* For a result that is rejected. */
Status find_failure(Result *result, Failure *failure);

/* Explains the failures of one input in order, in one pass over its text. */
typedef struct {
    Result *result;
    Reporter reporter;
    TokenCursor token;
    DecodedCursor origin;
    bool has_explained;
} Explainer;

/* Tells the error at token `prefix.length`, where `terminals` were expected, and notes on its
 * causes. The rejection lasts as long as the result. */
Status explain_next(Explainer *explainer, Prefix prefix, Word *terminals,
                    const valiant_rejection **rejection);

/* ---- advice.c ------------------------------------------------------------------------------- */

/* Gives `note` if the input would get past the failure in another token mode, and sets *given.
 * Does nothing if that is set already, so that a run of calls gives one note at most. */
Status advise_tokens(const Failure *failure, valiant_tokens tokens, const char *note,
                     Reporter *reporter, bool *given);
/* Likewise for `lexemes` mode, if the input may be source text. */
Status advise_lexemes(const Failure *failure, Reporter *reporter, bool *given);
/* Whether some sentence starts with the input up to the failure, and then `text`. */
Status would_go_on(const Failure *failure, const char *text, bool *goes_on);

/* A note without a place, in the library's own words. */
static inline Status advise(Reporter *reporter, const char *note) {
    return report_advised(reporter, VALIANT_NOTE, NOWHERE, note, "%s", "");
}

/* ---- expected.c ----------------------------------------------------------------------------- */

/* The characters of the `terminals` whose bit is set: sorted, and neither overlapping nor touching.
 */
Status characters_of(const Failure *failure, const Word *terminals, Ranges *characters);
/* The one of `ranges` that holds all of `range`, or NULL. */
const Range *range_around(Ranges ranges, Range range);
/* Whether a terminal is a word of two characters or more. */
bool is_long_word(const Terminal *terminal);
Status list_expected(const Failure *failure, valiant_rejection *rejection);

static inline bool expects_character(const Failure *failure, uint32_t code) {
    return range_around(failure->characters, (Range){code, code}) != NULL;
}

/* ---- names.c -------------------------------------------------------------------------------- */

/* The most items that a message lists. */
enum { MAX_LISTED = 12 };

/* Nonterminals that each stand for several expected tokens and nothing else, such as DIGIT. */
typedef struct {
    uint32_t names[MAX_LISTED];
    size_t count;
    Word *terminals; /* a bit for each that they stand for */
    Ranges characters;
} Naming;

Status name_expected(const Failure *failure, Naming *naming);

/* ---- concepts.c ----------------------------------------------------------------------------- */

/* A list of more than a few items is summed up, if rules can do that. */
enum { FEW_ITEMS = 6, MAX_CONCEPTS = 4 };

/* The expected tokens, in the order that a message tells them. The sets have a bit a terminal. */
typedef struct {
    uint32_t names[MAX_CONCEPTS]; /* rules that could start at the error */
    size_t count;
    Word *needed;   /* by the outermost unfinished rule, as a statement needs its ';' */
    bool operators; /* several marks such as '+' */
    Word *rest;
} Concepts;

Status find_concepts(const Failure *failure, Concepts *concepts);

/* ---- keywords.c ----------------------------------------------------------------------------- */

bool looks_like_keyword(valiant_text text);
/* The keyword that what was found, or a token just before it, may have been meant to be. */
Status report_misspelt_keyword(const Failure *failure, Reporter *reporter);

/* ---- brackets.c ----------------------------------------------------------------------------- */

Status report_open_bracket(const Failure *failure, Reporter *reporter, bool *told);

/* ---- message.c ------------------------------------------------------------------------------ */

/* Quoted, escaped, and clipped if it is long. */
void add_quoted(Buffer *buffer, valiant_text text);
Status report_failure(const Failure *failure, const valiant_rejection *rejection,
                      Reporter *reporter);
/* For tokens of which one did not decode. */
Status report_undecoded(const Tokens *tokens, valiant_severity severity, Reporter *reporter);

/* ---- notes.c -------------------------------------------------------------------------------- */

Status report_causes(const Failure *failure, Reporter *reporter);

/* ---- words.c -------------------------------------------------------------------------------- */

/* What the word that was found, in `words` mode, may have been meant to be. */
Status report_word_causes(const Failure *failure, Reporter *reporter);

/* ---- lexemes.c ------------------------------------------------------------------------------ */

/* For a terminal with a label. */
void add_token_label(Buffer *buffer, const Terminal *terminal);
/* The error, if what was found is a token that was left open. */
Status report_open_token(const Failure *failure, Reporter *reporter, bool *told);
/* Why what was found is not an expected token that matches it. */
Status report_lexeme_causes(const Failure *failure, Reporter *reporter);

/* ---- sentence_per_line.c -------------------------------------------------------------------- */

/* Whether the input looks like a list of sentences, one a line. */
Status has_sentence_per_line(const Failure *failure, bool *has);

#endif
