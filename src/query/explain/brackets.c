/* A note at the bracket that an error leaves open. */
#include "query/explain/explain.h"

#include "query/explain/phrasebook.h"

#include <string.h>

/* Before the end of the input a bracket is sought only so far away, as each error may seek one. */
enum { MOST_PASSED = 1 << 14 };

static Status expects_mark(const Failure *failure, char mark, bool *expects) {
    const valiant_text *spellings = NULL;
    *expects = expects_character(failure, (uint32_t)mark);
    if (*expects || !failure->mode->by_lexer) return VALIANT_OK;

    TRY(failure_spellings(failure, &spellings));
    BitWalk walk = bits_walk(failure->terminals, words_for(failure->bnf->terminals.count));
    for (uint32_t terminal = 0; bits_next(&walk, &terminal);)
        *expects |= spellings[terminal].size == 1 && spellings[terminal].text[0] == mark;
    return VALIANT_OK;
}

/* The tokens, for a search of brackets. Where each character is a token, any byte may be one. */
typedef struct {
    const char *text;
    const Extent *extents; /* NULL for bytes */
    size_t error, first, end;
} Vicinity;

static Status find_vicinity(const Failure *failure, Vicinity *near) {
    Tokens *tokens = &failure->result->tokens;
    const Extent *in_input = NULL;
    *near = (Vicinity){.text = tokens->text, .error = failure->offset, .end = tokens->size};
    if (!failure->mode->by_character) {
        TRY(tokens_extents(tokens, &near->extents, &in_input));
        near->error = failure->token;
        near->end = tokens->count;
    }

    if (!failure->found.text) return VALIANT_OK;
    if (near->error > MOST_PASSED) near->first = near->error - MOST_PASSED;
    if (near->end > near->error + MOST_PASSED) near->end = near->error + MOST_PASSED;
    return VALIANT_OK;
}

static size_t offset_at(const Vicinity *near, size_t i) {
    return near->extents ? near->extents[i].start : i;
}

static bool is_mark(const Vicinity *near, size_t i, char mark) {
    size_t at = offset_at(near, i);
    return (!near->extents || near->extents[i].end == at + 1) && near->text[at] == mark;
}

/* The offset of the last `pair[0]` before the error that no `pair[1]` closes, or NOWHERE. */
static size_t last_unclosed(const Vicinity *near, const char pair[2]) {
    size_t depth = 0;
    for (size_t i = near->error; i < near->end; i++) {
        if (is_mark(near, i, pair[0])) depth++;
        if (is_mark(near, i, pair[1]) && depth-- == 0) return NOWHERE;
    }

    depth = 0;
    for (size_t i = near->error; i-- > near->first;) {
        if (is_mark(near, i, pair[1])) depth++;
        if (is_mark(near, i, pair[0]) && depth-- == 0) return offset_at(near, i);
    }
    return NOWHERE;
}

/* Whether the input goes on as though what is open had been closed. Before the end of the input,
 * that can be told only if no earlier error may have been a bracket too. */
static bool seems_closed(const Failure *failure) {
    valiant_text found = failure->found;
    if (!found.text) return true;
    const char *marks = failure->mode->by_character ? ")]}" : ")]};{";
    return !failure->follows_repair && found.size == 1 && found.text[0] &&
           strchr(marks, found.text[0]);
}

Status report_open_bracket(const Failure *failure, Reporter *reporter, bool *told) {
    static const char pairs[][3] = {"()", "[]", "{}"};
    /* Inside a string or a comment, where anything goes, brackets mean nothing. */
    bool in_string = failure->mode->by_character && expects_character(failure, '~');
    *told = false;
    if (in_string || !seems_closed(failure)) return VALIANT_OK;

    Vicinity near;
    TRY(find_vicinity(failure, &near));
    for (size_t i = 0; i < COUNT_OF(pairs); i++) {
        bool expected = false;
        size_t opening = NOWHERE;
        TRY(expects_mark(failure, pairs[i][1], &expected));
        if (expected) opening = last_unclosed(&near, pairs[i]);
        *told = opening != NOWHERE;
        if (*told)
            return report(reporter, VALIANT_NOTE, opening, "this '%c' is not closed", pairs[i][0]);
    }
    return VALIANT_OK;
}
