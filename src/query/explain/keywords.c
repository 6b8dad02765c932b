/* Notes on a name that may be a misspelt keyword. */
#include "query/explain/explain.h"

#include "base/text/spelling.h"
#include "grammar/file_syntax.h"
#include "query/explain/phrasebook.h"

enum { SHORTEST_GUESSED = 3, LONGEST_GUESSED = 32, FURTHEST_BACK = 2 };

bool looks_like_keyword(valiant_text text) {
    for (size_t i = 0; i < text.size; i++)
        if (!is_alnum(text.text[i]) && text.text[i] != '_') return false;
    return text.size > 1 && is_letter(text.text[0]);
}

/* Whether a token is a word, and none of the grammar's keywords. */
static bool is_name(const Failure *failure, const valiant_text *spellings, uint32_t token,
                    valiant_text text) {
    const Digraph *terminals = &failure->result->grammar->alphabet.terminals_of;
    uint32_t kind = failure->result->tokens.kinds[token];
    for (uint32_t t = terminals->first[kind]; t < terminals->first[kind + 1]; t++)
        if (spellings[terminals->to[t]].size > 0) return false;
    return text.size >= SHORTEST_GUESSED && text.size <= LONGEST_GUESSED &&
           looks_like_keyword(text);
}

static valiant_text in_lower_case(valiant_text text, char room[LONGEST_GUESSED]) {
    assert(text.size <= LONGEST_GUESSED);
    for (size_t i = 0; i < text.size; i++) room[i] = (char)to_lower(text.text[i]);
    return (valiant_text){room, text.size};
}

/* The nearest keyword to a name, whatever their case, or NONE. `among` may be NULL for all. */
static uint32_t nearest_keyword(const Failure *failure, const valiant_text *spellings,
                                valiant_text name, const Word *among) {
    char rooms[2][LONGEST_GUESSED];
    name = in_lower_case(name, rooms[0]);
    size_t bound = name.size > 6 ? 2 * EDIT_COST : EDIT_COST;
    uint32_t nearest = NONE;
    for (uint32_t t = 0; t < failure->bnf->terminals.count; t++) {
        if ((among && !bits_has(among, t)) || spellings[t].size > LONGEST_GUESSED ||
            !looks_like_keyword(spellings[t]))
            continue;
        size_t cost = spelling_distance(name, in_lower_case(spellings[t], rooms[1]), bound);
        if (cost == 0) return t;
        if (cost > bound) continue;
        nearest = t;
        bound = cost - 1;
    }
    return nearest;
}

/* Whether the input would get past the error, with `keyword` in place of an earlier token. */
static Status fits_instead(const Failure *failure, uint32_t token, uint32_t keyword, bool *fits) {
    const uint32_t *kinds = failure->result->tokens.kinds;
    Lookback *lookback = NULL;
    TRY(failure_lookback(failure, &lookback));
    TRY(lookback_read(lookback, kinds, token));
    TRY(lookback_step(lookback, &keyword, 1, fits));
    while (*fits && ++token <= failure->token)
        TRY(lookback_step_kind(lookback, kinds[token], fits));
    return VALIANT_OK;
}

/* A misspelt keyword is often taken for a name, and only a later token is then at fault. */
static Status report_earlier_slip(const Failure *failure, const valiant_text *spellings,
                                  uint32_t token, Reporter *reporter, bool *told) {
    Tokens *tokens = &failure->result->tokens;
    Extent extent;
    TRY(tokens_seek(tokens, &(TokenCursor){0}, token, &extent));
    valiant_text name = {tokens->text + extent.start, extent.end - extent.start};
    if (!is_name(failure, spellings, token, name)) return VALIANT_OK;

    uint32_t keyword = nearest_keyword(failure, spellings, name, NULL);
    if (keyword != NONE) TRY(fits_instead(failure, token, keyword, told));
    if (!*told) return VALIANT_OK;
    return report(reporter, VALIANT_NOTE, NOWHERE, "did you mean '%.*s' for '%.*s'?",
                  (int)spellings[keyword].size, spellings[keyword].text, (int)name.size, name.text);
}

Status report_misspelt_keyword(const Failure *failure, Reporter *reporter) {
    const valiant_text *spellings = NULL;
    assert(!failure->mode->by_character && failure->found.text);
    TRY(failure_spellings(failure, &spellings));

    uint32_t keyword = NONE;
    if (is_name(failure, spellings, failure->token, failure->found))
        keyword = nearest_keyword(failure, spellings, failure->found, failure->terminals);
    if (keyword != NONE)
        return report(reporter, VALIANT_NOTE, NOWHERE, "did you mean '%.*s'?",
                      (int)spellings[keyword].size, spellings[keyword].text);

    bool told = false;
    for (uint32_t back = 1; back <= FURTHEST_BACK && back <= failure->token && !told; back++)
        TRY(report_earlier_slip(failure, spellings, failure->token - back, reporter, &told));
    return VALIANT_OK;
}
