/* Tells a list of sentences, given without --lines, from one wrong sentence of several lines. */
#include "query/explain/explain.h"

/* The first two lines are tried only if they end by here, so that a note never costs much. */
enum { LONGEST_TRIED = 1 << 14 };

typedef struct {
    size_t start, end;
} Span;

static bool is_line_end(char byte) { return byte == '\n' || byte == '\r'; }

static size_t skip_spaces(const Tokens *tokens, size_t at) {
    while (at < tokens->size && is_ascii_space(tokens->text[at])) at++;
    return at;
}

static Span line_at(const Tokens *tokens, size_t at) {
    Span line = {at, at};
    while (line.start > 0 && !is_line_end(tokens->text[line.start - 1])) line.start--;
    while (line.end < tokens->size && !is_line_end(tokens->text[line.end])) line.end++;
    return line;
}

static Status is_sentence(Result *result, Span line, bool *is) {
    Result trial = result_make(result->grammar, result->engine, result->worker, result->exact);
    trial.alone = true;
    valiant_text text = {result->tokens.text + line.start, line.end - line.start};
    Status status = result_read(&trial, text);
    if (status == VALIANT_OK) status = result_decide(&trial, GOAL_VERDICT);
    *is = valiant_result_accepted(&trial);
    result_free(&trial);
    return status;
}

/* The first line is a sentence, and either nothing can follow it, or the second line is a sentence
 * while the two together are not. */
Status has_sentence_per_line(const Failure *failure, bool *has) {
    const Tokens *tokens = &failure->result->tokens;
    Span first = line_at(tokens, skip_spaces(tokens, 0));
    size_t next = skip_spaces(tokens, first.end);
    *has = false;
    Span second = line_at(tokens, next);
    if (next == tokens->size || failure->offset < first.end || second.end > LONGEST_TRIED)
        return VALIANT_OK;
    TRY(is_sentence(failure->result, first, has));
    bool words = !failure->mode->by_character;
    if (!*has || (words ? failure->offset == next : failure->offset < next)) return VALIANT_OK;
    bool together = false;
    TRY(is_sentence(failure->result, second, has));
    if (*has) TRY(is_sentence(failure->result, (Span){first.start, second.end}, &together));
    *has = *has && !together;
    return VALIANT_OK;
}
