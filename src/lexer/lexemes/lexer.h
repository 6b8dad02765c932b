/* The lexer of a grammar in `lexemes` mode: its rules in order of priority, compiled to one
 * program. It never changes. What a thread learns while it scans is in its own Dfa. */
#ifndef VALIANT_LEXER_LEXEMES_LEXER_H
#define VALIANT_LEXER_LEXEMES_LEXER_H

#include "lexer/alphabet.h"
#include "lexer/automaton/subsets.h"

/* What becomes of the text that a rule matches. */
typedef enum { FATE_TOKEN, FATE_SKIP, FATE_MORE } Fate;

typedef enum { CHANNEL_UNCHANGED, CHANNEL_PARSER, CHANNEL_HIDDEN } Channel;

typedef struct {
    const TokenRule *written; /* NULL for a terminal that stands in a parser rule, or white space */
    uint32_t terminal;        /* its own, whatever it makes; or NONE */
    uint32_t kind;            /* of the token that it makes, or UNKNOWN_TOKEN if it makes none */
    Fate fate;
    Channel channel;
    bool is_string;
    bool switches_mode;
    bool shares; /* a lexeme that it matches is also each token of the other such rules that do */
} LexerRule;

/* The rules of the first mode, parted into strings and others. */
typedef struct {
    Lexicon lexicon; /* an entry's `terminal` is its rule, and its `kind` the winner plus one */
    uint32_t *other_rules;
    size_t other_count;
} Keywords;

struct Lexer {
    Program program;
    LexerPolicy policy;
    size_t terminal_count;
    VECTOR(LexerRule) rules;
    uint32_t *entries; /* by rule: its address in the program */
    Digraph rules_of_mode;
    Keywords keywords; /* empty unless there are very many */
    /* Each list of two sharing rules or more that may match one lexeme. List i is a kind of its
     * own, `first_tie + i`. */
    Interner ties;
    uint32_t first_tie;
};

/* Gives `alphabet` its lexer and its kinds, and reports token rules that cannot be run. */
Status lexer_build(const Written *written, const Bnf *bnf, Reporter *reporter, Alphabet *alphabet);
/* Takes NULL. */
void lexer_free(Lexer *lexer);

static inline bool lexer_has_keywords(const Lexer *lexer, uint32_t mode) {
    return mode == 0 && lexer->keywords.lexicon.count > 0;
}

/* The mode that has the rules of `mode` other than its keywords. */
static inline uint32_t mode_without_keywords(const Lexer *lexer, uint32_t mode) {
    return lexer_has_keywords(lexer, mode) ? (uint32_t)lexer->rules_of_mode.node_count : mode;
}

/* A construction in which to run the lexer, and the state in which a mode starts. */
Subsets lexer_subsets(const Lexer *lexer);
Status lexer_start(const Lexer *lexer, Subsets *subsets, uint32_t mode, uint32_t *state);

/* The kind of a lexeme that `matched`, which is not empty, all match. The first rule's commands
 * apply. */
uint32_t lexer_kind(const Lexer *lexer, const Indices *matched);

/* ---- keywords.c ----------------------------------------------------------------------------- */

enum { MANY_KEYWORDS = 2048 };

/* Fills `keywords`, if there are at least `fewest`. */
Status find_keywords(Lexer *lexer, Arena *arena, size_t fewest);

/* ---- ties.c --------------------------------------------------------------------------------- */

/* Fills `ties`, with every list that can occur and perhaps a few more. */
Status find_ties(Lexer *lexer, Reporter *reporter);

/* ---- kinds.c -------------------------------------------------------------------------------- */

/* How terminals and token rules refer to each other. */
typedef struct {
    const Written *written;
    const Bnf *bnf;
    Arena arena;
    uint32_t *of_name; /* the terminal of a token's name, or NONE */
    Interner strings;  /* a string's key is its bytes, and whether it matches in any case */
    Indices of_string;
    bool *aliased; /* by terminal: a string that stands for a token rule, and has no rule itself */
    Arcs implies;  /* a token of the one terminal is also the other */
    Buffer key;
} Vocabulary;

/* The caller frees `vocabulary` whatever the status. */
Status vocabulary_build(const Written *written, const Bnf *bnf, Vocabulary *vocabulary);
void vocabulary_free(Vocabulary *vocabulary);
/* The terminal that a token rule defines, or NONE. */
Status vocabulary_terminal(Vocabulary *vocabulary, const TokenRule *rule, uint32_t *terminal);

/* Numbers the kinds, and lists the terminals of each. `made` has, by rule, the terminal that it
 * makes or NONE. */
Status assign_kinds(Vocabulary *vocabulary, const uint32_t *made, Alphabet *alphabet);

#endif
