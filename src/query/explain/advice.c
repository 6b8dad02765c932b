/* Advice is tried before it is given: an option is proposed only if the input then gets further. */
#include "query/explain/explain.h"

#include <string.h>

/* A trial loads the grammar again, so a note on a larger one would cost too much. Of the input it
 * takes only what lies before the failure and a little more. An input that has got very far has
 * shown that its mode is right. */
enum { LARGEST_GRAMMAR = 1 << 17, LONGEST_INPUT = 1 << 18, TRIED_PAST_FAILURE = 1 << 12 };

/* The bytes of the input that some sentence starts with, up to the next token; SIZE_MAX if the
 * input is a sentence, but for a final line end at most. */
static Status measure_reach(Result *trial, valiant_text input, size_t *reach) {
    TRY(result_read(trial, input));
    TRY(result_decide(trial, GOAL_VERDICT));
    *reach = SIZE_MAX;
    if (valiant_result_accepted(trial)) return VALIANT_OK;

    Failure failure;
    TRY(find_failure(trial, &failure));
    size_t rest = trial->tokens.size - failure.offset;
    if (failure.can_end && final_line_end(trial->tokens.text + failure.offset, rest) == rest)
        return VALIANT_OK;
    *reach = tokens_origin(&trial->tokens, &(DecodedCursor){0}, failure.offset);
    return VALIANT_OK;
}

static Status try_mode(Result *result, valiant_tokens tokens, valiant_text input, size_t *reach) {
    OtherMode *other = &result->other_modes[tokens];
    if (!other->loaded) TRY(grammar_reload(result->grammar, tokens, &other->grammar));
    other->loaded = true;
    if (!other->grammar) return VALIANT_OK;
    if (!other->engine)
        TRY(engine_create(other->grammar, 1, VALIANT_KERNEL_BEST, (Tuning){0}, &other->engine));

    Result trial = result_make(other->grammar, other->engine, 0, result->exact);
    trial.alone = true;
    Status status = measure_reach(&trial, input, reach);
    result_free(&trial);
    engine_trim(other->engine);
    return status;
}

/* Up to a space, if the input is cut, so that no token or character is. */
static valiant_text part_to_try(valiant_text input, size_t failed_at) {
    size_t end = failed_at + TRIED_PAST_FAILURE;
    while (end < input.size && end < LONGEST_INPUT && !is_ascii_space(input.text[end])) end++;
    return (valiant_text){input.text, end < input.size ? end : input.size};
}

/* Another mode may skip the white space at the failure, which alone is no progress. */
static size_t past_failure(const Failure *failure) {
    const Tokens *tokens = &failure->result->tokens;
    size_t at = failure->offset;
    while (at < tokens->size && is_ascii_space(tokens->text[at])) at++;
    if (at == failure->offset && failure->found.size > 0) at += failure->found.size - 1;
    while (at > failure->offset && at < tokens->size && (tokens->text[at] & 0xC0) == 0x80) at--;
    return tokens_origin(tokens, &(DecodedCursor){0}, at);
}

static Status advice_try(const Failure *failure, valiant_tokens tokens, bool *further) {
    const Result *result = failure->result;
    size_t to_beat = past_failure(failure);
    *further = false;
    if (result->grammar->written.source_size > LARGEST_GRAMMAR || to_beat > LONGEST_INPUT)
        return VALIANT_OK;

    size_t reach = 0;
    Status status = try_mode(failure->result, tokens, part_to_try(result->input, to_beat), &reach);
    *further = reach > to_beat;
    return status == VALIANT_TOO_LARGE ? VALIANT_OK : status;
}

Status advise_tokens(const Failure *failure, valiant_tokens tokens, const char *note,
                     Reporter *reporter, bool *given) {
    if (*given || token_mode(tokens) == failure->mode || failure->follows_repair) return VALIANT_OK;
    TRY(advice_try(failure, tokens, given));
    return *given ? advise(reporter, note) : VALIANT_OK;
}

Status would_go_on(const Failure *failure, const char *text, bool *goes_on) {
    Result *result = failure->result;
    size_t size = failure->offset + strlen(text);
    *goes_on = false;
    if (size > LONGEST_INPUT) return VALIANT_OK;

    char *edited = NULL;
    ARENA_NEW(&result->arena, edited, size + 1);
    memcpy(edited, result->tokens.text, failure->offset);
    memcpy(edited + failure->offset, text, strlen(text) + 1);

    size_t reach = 0;
    Result trial = result_make(result->grammar, result->engine, result->worker, true);
    trial.alone = true;
    Status status = measure_reach(&trial, (valiant_text){edited, size}, &reach);
    result_free(&trial);
    *goes_on = reach >= size;
    return status;
}

/* ABNF and GBNF spell out their white space, so a space that they refuse is an error. */
Status advise_lexemes(const Failure *failure, Reporter *reporter, bool *given) {
    valiant_notation notation = failure->result->grammar->written.notation;
    bool at_space = failure->found.size > 0 && is_ascii_space(*failure->found.text);
    if (failure->mode->by_lexer || mode_reads_bytes(failure->mode) ||
        !(at_space || failure->unknown) || notation == VALIANT_NOTATION_ABNF ||
        notation == VALIANT_NOTATION_GBNF)
        return VALIANT_OK;
    return advise_tokens(failure, VALIANT_TOKENS_LEXEMES,
                         "--tokens lexemes gets further: it cuts source text into tokens, and "
                         "skips the white space between them",
                         reporter, given);
}
