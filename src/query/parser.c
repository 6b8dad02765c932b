#include "query/parser.h"

#include "base/platform.h"
#include "lexer/modes.h"

/* A batch goes in rounds, between which the engine is trimmed. A round has a share of the memory
 * budget's bytes, within these bounds. An input as large as a round is taken alone, so that only
 * one such chart is in memory. */
enum { ROUND_SHARE = 256, LEAST_ROUND = 1 << 20, MOST_ROUND = 64 << 20, ROUND_INPUTS = 1 << 14 };

static Status add_results(Parser *parser, bool exact) {
    Context *context = parser->grammar->context;
    const Pool *pool = engine_pool(parser->engine);
    unsigned workers = pool ? pool_workers(pool) : 1;
    parser->results = memory_take(context, workers, sizeof *parser->results);
    if (!parser->results) return memory_failure(context);
    parser->workers = workers;
    for (unsigned worker = 0; worker < workers; worker++)
        parser->results[worker] = result_make(parser->grammar, parser->engine, worker, exact);
    return VALIANT_OK;
}

Status parser_create_tuned(const Grammar *grammar, const valiant_parser_options *options,
                           Tuning tuning, Parser **parser) {
    *parser = NULL;
    valiant_parser_options chosen;
    TRY(options_read(&chosen, sizeof chosen, options));
    if ((unsigned)chosen.kernel > VALIANT_KERNEL_AVX512) return VALIANT_BAD_ARGUMENT;
    Parser *made = memory_take(grammar->context, 1, sizeof *made);
    if (!made) return memory_failure(grammar->context);
    *made = (Parser){.grammar = grammar, .goal = chosen.keep_chart ? GOAL_TREES : GOAL_VERDICT};
    unsigned threads = chosen.threads ? chosen.threads : platform_cores();
    Status status = engine_create(grammar, threads, chosen.kernel, tuning, &made->engine);
    if (status == VALIANT_OK) status = add_results(made, chosen.exact);
    if (status == VALIANT_OK)
        *parser = made;
    else
        valiant_parser_free(made);
    return status;
}

valiant_status valiant_parser_create(const valiant_grammar *grammar,
                                     const valiant_parser_options *options,
                                     valiant_parser **parser) {
    return parser_create_tuned(grammar, options, (Tuning){0}, parser);
}

void valiant_parser_free(valiant_parser *parser) {
    if (!parser) return;
    for (unsigned worker = 0; worker < parser->workers; worker++)
        result_free(&parser->results[worker]);
    if (parser->engine) engine_free(parser->engine);
    memory_free(parser->grammar->context, parser->results);
    memory_free(parser->grammar->context, parser);
}

const valiant_stats *valiant_parser_stats(valiant_parser *parser) {
    valiant_stats *stats = &parser->stats;
    engine_stats(parser->engine, stats);
    stats->tokens = 0;
    stats->token_seconds = 0;
    for (unsigned worker = 0; worker < parser->workers; worker++) {
        stats->tokens += parser->results[worker].tokens_read;
        stats->token_seconds += parser->results[worker].token_seconds;
    }
    return stats;
}

Result *parser_begin(Parser *parser) {
    Result *result = &parser->results[0];
    result_forget(result);
    result->alone = false;
    engine_trim(parser->engine);
    return result;
}

static Status decide_once(const Parser *parser, Result *result, valiant_text input) {
    TRY(result_read(result, input));
    return result_decide(result, parser->goal);
}

/* Whether a rejected input starts with a UTF-8 byte-order mark that the grammar could match. */
static bool mark_may_be_text(const Result *result) {
    const Bnf *bnf = &result->grammar->bnf;
    if (valiant_result_accepted(result) || result->tokens.decoded.mark_size != 3 ||
        !result->grammar->alphabet.mode->by_character)
        return false;
    for (size_t t = 0; t < bnf->terminals.count; t++) {
        const Terminal *terminal = &bnf->terminals.items[t];
        for (size_t r = 0; r < terminal->range_count; r++)
            if (terminal->ranges[r].first <= 0xFEFF && terminal->ranges[r].last >= 0xFEFF)
                return true;
    }
    return false;
}

static Status decide_with_mark(const Parser *parser, Result *result, valiant_text input) {
    Tokens *tokens = &result->tokens;
    result_forget(result);
    TRY(tokens_read(tokens, input.text, input.size, true, NULL));
    tokens->short_count = tokens->count - (uint32_t)final_line_end(tokens->text, tokens->size);
    return result_decide(result, parser->goal);
}

/* If both readings of a mark are rejected, the error is that of the one without it. */
static Status decide(const Parser *parser, Result *result, valiant_text input) {
    TRY(decide_once(parser, result, input));
    if (!mark_may_be_text(result)) return VALIANT_OK;
    TRY(decide_with_mark(parser, result, input));
    if (valiant_result_accepted(result)) return VALIANT_OK;
    result_forget(result);
    return decide_once(parser, result, input);
}

valiant_status valiant_parse(valiant_parser *parser, const char *text, size_t size,
                             valiant_result **result) {
    *result = NULL;
    Result *fresh = parser_begin(parser);
    TRY(decide(parser, fresh, (valiant_text){text, size}));
    *result = fresh;
    return VALIANT_OK;
}

valiant_status valiant_parse_tokens(valiant_parser *parser, const char *text, size_t size,
                                    const valiant_input_token *tokens, size_t count,
                                    valiant_result **result) {
    *result = NULL;
    Result *fresh = parser_begin(parser);
    TRY(result_adopt(fresh, (valiant_text){text, size}, tokens, count));
    TRY(result_decide(fresh, parser->goal));
    *result = fresh;
    return VALIANT_OK;
}

/* ---- Batches -------------------------------------------------------------------------------- */

typedef struct {
    Parser *parser;
    const valiant_text *inputs;
    size_t first; /* of the round */
    valiant_result_visitor *visit;
    void *user;
} Batch;

static void decide_and_visit(const Batch *batch, size_t index, Result *result) {
    Status status = decide(batch->parser, result, batch->inputs[index]);
    batch->visit(batch->user, index, status, status == VALIANT_OK ? result : NULL);
    result_forget(result);
}

static void decide_on_worker(void *user, size_t index, unsigned worker) {
    const Batch *batch = user;
    Result *result = &batch->parser->results[worker];
    result->alone = true;
    decide_and_visit(batch, batch->first + index, result);
}

/* How many inputs the round takes: all but the last leave it room. */
static size_t round_size(const Context *context, const valiant_text *inputs, size_t count) {
    size_t room = valiant_context_max_memory(context) / ROUND_SHARE;
    if (room < LEAST_ROUND) room = LEAST_ROUND;
    if (room > MOST_ROUND) room = MOST_ROUND;
    size_t taken = 0;
    for (size_t bytes = 0; taken < count && taken < ROUND_INPUTS && bytes < room; taken++) {
        if (inputs[taken].size >= room) return taken ? taken : 1;
        bytes += inputs[taken].size;
    }
    return taken;
}

/* Whether one input outweighs all the others, which would leave the other threads idle. */
static bool is_lopsided(const valiant_text *inputs, size_t count) {
    size_t total = 0;
    size_t largest = 0;
    for (size_t i = 0; i < count; i++) {
        total += inputs[i].size;
        if (inputs[i].size > largest) largest = inputs[i].size;
    }
    return total - largest <= largest / 2;
}

void valiant_parse_batch(valiant_parser *parser, const valiant_text *inputs, size_t count,
                         valiant_result_visitor *visit, void *user) {
    Batch batch = {parser, inputs, 0, visit, user};
    while (batch.first < count) {
        const valiant_text *round = inputs + batch.first;
        size_t size = round_size(parser->grammar->context, round, count - batch.first);
        if (parser->workers == 1 || is_lopsided(round, size)) {
            for (size_t i = 0; i < size; i++)
                decide_and_visit(&batch, batch.first + i, parser_begin(parser));
        } else {
            parser_begin(parser);
            pool_each(engine_pool(parser->engine), size, decide_on_worker, &batch);
        }
        batch.first += size;
    }
}
