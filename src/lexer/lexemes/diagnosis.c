#include "lexer/lexemes/diagnosis.h"

#include <stdlib.h>

/* After a `more` rule, the token is best named by a rule that would have finished it. */
static Status find_live_rule(Matcher *matcher, const LexicalError *error, OpenToken *open) {
    Dfa *dfa = &matcher->dfa;
    const LexerRule *rules = dfa->lexer->rules.items;
    bool begun = error->opening_rule != NONE;
    uint32_t row = 0;
    *open = (OpenToken){begun ? &rules[error->opening_rule] : NULL, error->offset};
    TRY(read_while_live(matcher, error->mode, false, &open->stop, &row));
    if (!begun && open->stop == error->offset) return VALIANT_OK;
    if (dfa->cells.items[row - RULE_CELL] != NONE) return VALIANT_OK; /* it had no mode to pop */

    TRY(subsets_rules(&dfa->subsets, dfa_state(dfa, row), true, &dfa->matched));
    for (size_t i = dfa->matched.count; i-- > 0;) {
        const LexerRule *rule = &rules[dfa->matched.items[i]];
        if (begun ? rule->fate == FATE_TOKEN : !rule->is_string) open->rule = rule;
    }
    return VALIANT_OK;
}

static int compare_errors(const void *token, const void *error) {
    uint32_t x = *(const uint32_t *)token;
    uint32_t y = ((const LexicalError *)error)->token;
    return (x > y) - (x < y);
}

Status find_open_token(Tokens *tokens, uint32_t token, OpenToken *open) {
    Scanner *scanner = tokens->scanner;
    *open = (OpenToken){NULL, 0};
    if (!scanner || scanner->errors.count == 0) return VALIANT_OK;
    const LexicalError *error = bsearch(&token, scanner->errors.items, scanner->errors.count,
                                        sizeof *error, compare_errors);
    if (!error) return VALIANT_OK;

    matcher_begin(&scanner->matcher, tokens);
    return scanner_settle(scanner, find_live_rule(&scanner->matcher, error, open));
}

static Status read_extent(Matcher *matcher, Extent extent) {
    Dfa *dfa = &matcher->dfa;
    uint32_t row = 0;
    TRY(dfa_start(dfa, 0, &row));
    for (size_t at = extent.start, size = 0; at < extent.end && row != NONE; at += size) {
        uint32_t from = row;
        TRY(dfa_follow(dfa, &from, class_at(matcher, at, &size), &row));
        if (row != NONE && is_crowded(matcher, row, at - extent.start)) row = NONE;
    }
    dfa->matched.count = 0;
    if (row == NONE) return VALIANT_OK;
    return subsets_rules(&dfa->subsets, dfa_state(dfa, row), false, &dfa->matched);
}

Status find_matching_rules(Tokens *tokens, Extent extent, const Indices **rules) {
    Matcher *matcher = &tokens->scanner->matcher;
    *rules = &matcher->dfa.matched;
    matcher_begin(matcher, tokens);
    return scanner_settle(tokens->scanner, read_extent(matcher, extent));
}
