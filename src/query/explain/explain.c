/* valiant_result_explain: finds the place, and leaves the words to the other explain files. */
#include "query/explain/explain.h"

/* The end of the input is just after its last token, which white space may follow. */
static Status locate(Failure *failure, TokenCursor *cursor, uint32_t length) {
    Tokens *tokens = &failure->result->tokens;
    Extent extent = {0, 0};
    assert(length <= tokens->count);
    if (tokens->count > 0)
        TRY(tokens_seek(tokens, cursor, length < tokens->count ? length : length - 1, &extent));
    failure->token = length;
    failure->offset = length < tokens->count ? extent.start : extent.end;
    /* A final line end that may be left out is never the token at fault. */
    if (length == tokens->count || length == tokens->short_count) return VALIANT_OK;
    failure->found = (valiant_text){tokens->text + extent.start, extent.end - extent.start};
    failure->unknown = tokens->kinds[length] == UNKNOWN_TOKEN;
    return VALIANT_OK;
}

static Status make_failure(Result *result, TokenCursor *cursor, Prefix prefix, Word *terminals,
                           Failure *failure) {
    *failure = (Failure){.result = result,
                         .bnf = &result->grammar->bnf,
                         .mode = result->grammar->alphabet.mode,
                         .can_end = prefix.can_end};
    failure->terminals = terminals;
    TRY(locate(failure, cursor, prefix.length));
    return characters_of(failure, terminals, &failure->characters);
}

static Status find_prefix(Result *result, Prefix *prefix, Word **terminals) {
    ARENA_NEW(&result->arena, *terminals, words_for(result->grammar->bnf.terminals.count));
    return result_viable_prefix(result, prefix, *terminals);
}

Status find_failure(Result *result, Failure *failure) {
    Prefix prefix = {0};
    Word *terminals = NULL;
    TRY(find_prefix(result, &prefix, &terminals));
    return make_failure(result, &(TokenCursor){0}, prefix, terminals, failure);
}

static Status describe(Explainer *explainer, const Failure *failure, valiant_rejection *rejection) {
    const Tokens *tokens = &failure->result->tokens;
    Place *place = &explainer->reporter.last;
    assert(failure->offset + failure->found.size <= tokens->size);
    size_t offset = tokens_origin(tokens, &explainer->origin, failure->offset);
    place_move(place, tokens->text, tokens->size, failure->offset);
    *rejection = (valiant_rejection){.line = place->line,
                                     .column = place->column,
                                     .offset = offset,
                                     .found = failure->found,
                                     .can_end = failure->can_end,
                                     .token = failure->token};
    return list_expected(failure, rejection);
}

Status explain_next(Explainer *explainer, Prefix prefix, Word *terminals,
                    const valiant_rejection **rejection) {
    valiant_rejection *made = NULL;
    Failure failure;
    ARENA_NEW(&explainer->result->arena, made, 1);
    TRY(make_failure(explainer->result, &explainer->token, prefix, terminals, &failure));
    failure.follows_repair = explainer->has_explained;
    explainer->has_explained = true;
    TRY(describe(explainer, &failure, made));

    /* A copy, since a note may move its place past the next error. */
    Reporter reporter = explainer->reporter;
    if (reporter.reporter.report) {
        TRY(report_failure(&failure, made, &reporter));
        TRY(report_causes(&failure, &reporter));
    }
    if (rejection) *rejection = made;
    return VALIANT_OK;
}

valiant_status valiant_result_explain(valiant_result *result, valiant_reporter reporter,
                                      const valiant_rejection **rejection) {
    if (rejection) *rejection = NULL;
    if (valiant_result_accepted(result)) return VALIANT_BAD_ARGUMENT;
    Explainer explainer = {.result = result, .reporter = result_reporter(result, reporter)};
    Prefix prefix = {0};
    Word *terminals = NULL;
    TRY(find_prefix(result, &prefix, &terminals));
    return explain_next(&explainer, prefix, terminals, rejection);
}
