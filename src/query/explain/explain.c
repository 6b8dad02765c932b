/* valiant_result_explain: finds the place, and leaves the words to the other explain files. */
#include "query/explain/explain.h"

/* The end of the input is just after its last token, which white space may follow. */
static Status locate(Failure *failure, uint32_t length) {
    Tokens *tokens = &failure->result->tokens;
    TokenCursor cursor = {0};
    Extent extent = {0, 0};
    if (tokens->count > 0)
        TRY(tokens_seek(tokens, &cursor, length < tokens->count ? length : length - 1, &extent));
    failure->token = length;
    failure->offset = length < tokens->count ? extent.start : extent.end;
    /* A final line end that may be left out is never the token at fault. */
    if (length == tokens->count || length == tokens->short_count) return VALIANT_OK;
    failure->found = (valiant_text){tokens->text + extent.start, extent.end - extent.start};
    failure->unknown = tokens->kinds[length] == UNKNOWN_TOKEN;
    return VALIANT_OK;
}

Status find_failure(Result *result, Failure *failure) {
    const Bnf *bnf = &result->grammar->bnf;
    *failure = (Failure){.result = result, .bnf = bnf, .mode = result->grammar->alphabet.mode};
    ARENA_NEW(&result->arena, failure->terminals, words_for(bnf->terminals.count));
    Prefix prefix = {0};
    TRY(result_viable_prefix(result, &prefix, failure->terminals));
    failure->can_end = prefix.can_end;
    TRY(locate(failure, prefix.length));
    return characters_of(failure, failure->terminals, &failure->characters);
}

static Status describe(const Failure *failure, Reporter *reporter, valiant_rejection *rejection) {
    const Tokens *tokens = &failure->result->tokens;
    DecodedCursor cursor = {0};
    place_move(&reporter->last, tokens->text, tokens->size, failure->offset);
    *rejection = (valiant_rejection){.line = reporter->last.line,
                                     .column = reporter->last.column,
                                     .offset = tokens_origin(tokens, &cursor, failure->offset),
                                     .found = failure->found,
                                     .can_end = failure->can_end};
    return list_expected(failure, rejection);
}

valiant_status valiant_result_explain(valiant_result *result, valiant_reporter reporter,
                                      const valiant_rejection **rejection) {
    if (rejection) *rejection = NULL;
    if (valiant_result_accepted(result)) return VALIANT_BAD_ARGUMENT;
    Reporter located = result_reporter(result, reporter);
    valiant_rejection *made = NULL;
    Failure failure;
    ARENA_NEW(&result->arena, made, 1);
    TRY(find_failure(result, &failure));
    TRY(describe(&failure, &located, made));
    if (reporter.report) {
        TRY(report_failure(&failure, made, &located));
        TRY(report_causes(&failure, &located));
    }
    if (rejection) *rejection = made;
    return VALIANT_OK;
}
