/* EBNF: the W3C's notation and that of ISO 14977. Files in the wild mix the two, so a survey first
 * decides the file's dialect, and whatever is plain in either notation is taken in both.
 *
 *   layout.c   Comments, names and the heads of rules.
 *   survey.c   The dialect, from the evidence of the whole file.
 *   atoms.c    Names, strings and classes.
 *   strays.c   Comments and marks within a rule that may not be what they seem.
 *   ebnf.c     Operators and rules. */
#ifndef VALIANT_NOTATION_EBNF_EBNF_H
#define VALIANT_NOTATION_EBNF_EBNF_H

#include "notation/dialect/brackets.h"
#include "notation/expression.h"

typedef struct {
    Reader *reader;
    Interner defined;
    Interner mentioned; /* every word outside brackets, with a rule or without */

    bool iso;      /* the first rule has no `::=` */
    bool numbered; /* the first rule has a number, as in `[1] a ::= b` */
    BracketDialect brackets;
    bool has_commas;         /* so in ISO, words side by side make one name */
    bool string_escapes;     /* a backslash escapes in strings */
    bool class_escapes;      /* and in classes */
    bool semicolon_comments; /* `;` starts a comment, and ends no rule */
    bool leading_bars;       /* a bar before a rule's first alternative means nothing */

    LexemeKind last; /* the kind of the lexeme before this one; LEX_END at a rule's start */
    bool has_choice; /* the rule has had a bar or a minus */
    bool has_minus;  /* the file has had a minus */
} Ebnf;

typedef struct {
    Span name, definer;
    bool numbered;
} Head;

Status ebnf_survey(Ebnf *ebnf);

/* Both are about the reader's place. */
bool ebnf_opens_option(const Ebnf *ebnf);
Status ebnf_read_atom(Ebnf *ebnf, Expr **expr);

/* Past white space and comments. It stops at a comment that is never closed. */
const char *ebnf_past_gap(const Ebnf *ebnf, const char *at);
/* The same at the reader's place, where a comment that is never closed is an error. */
Status ebnf_skip_gap(Ebnf *ebnf);
/* The same within a rule, where stray marks are skipped too. */
Status ebnf_skip_to_lexeme(Ebnf *ebnf);
/* Whether a comment's text calls something empty. */
bool ebnf_says_empty(const Ebnf *ebnf, Span text);
bool ebnf_at_terminator(const Ebnf *ebnf, const char *at);

/* The end of the one word or `<name>` that starts here; `at` itself if none does. */
const char *ebnf_skip_word(const Ebnf *ebnf, const char *at);
/* As many words of one line as could be one name. */
Span ebnf_spaced_name(const Ebnf *ebnf, const char *at);
/* Leaves the name in the scratch buffer, with one space for each gap in it. */
Status ebnf_tidy_name(Reader *reader, Span name);

size_t definer_size(const char *at);
/* head: number? name definer    Sets what it finds of them, even if the answer is no. */
bool ebnf_find_head(const Ebnf *ebnf, const char *at, Head *head);
/* Whether a head stands here that ends the rule before it, even without a terminator. */
bool ebnf_at_head(const Ebnf *ebnf, const char *at);

/* The end of `#x41`, or NULL. */
const char *skip_numbered_char(const char *at);
/* The end of the regular expression that starts here, or NULL. */
const char *ebnf_skip_regex(const Ebnf *ebnf, const char *at);

static inline bool ebnf_after_item(const Ebnf *ebnf) {
    return ebnf->last == LEX_ATOM || ebnf->last == LEX_CLOSE || ebnf->last == LEX_POSTFIX;
}

#endif
