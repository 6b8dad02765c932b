/* One input, decided: what every query starts from. */
#ifndef VALIANT_QUERY_RESULT_H
#define VALIANT_QUERY_RESULT_H

#include "chart/engine.h"
#include "lexer/given.h"

typedef struct Answers Answers;
typedef struct Phrasebook Phrasebook;

/* The grammar in another token mode, kept for trying advice on input after input. */
typedef struct {
    bool loaded;
    Grammar *grammar; /* NULL if it does not load in that mode */
    Engine *engine;
} OtherMode;

typedef struct valiant_result {
    Context *context;
    const Grammar *grammar;
    valiant_text input; /* as it was given */
    Tokens tokens;
    uint32_t length;  /* the tokens of the sentence, or NONE if the input is rejected */
    Arena arena;      /* for what lasts as long as the result */
    Answers *answers; /* what trees, counts and scores keep; NULL until they need it */

    Engine *engine;
    unsigned worker;
    bool alone; /* as in a Request */
    bool exact;
    Chart *charts[GOAL_FULL + 1]; /* by goal; NULL until closed */
    uint64_t tokens_read;         /* over all its inputs, like the time */
    double token_seconds;

    /* What is worked out about the grammar on first use, and kept from input to input. */
    TokenIndex index;
    Phrasebook *phrasebook;
    OtherMode other_modes[VALIANT_TOKENS_LEXEMES + 1];
} Result;

/* A result without an input. */
Result result_make(const Grammar *grammar, Engine *engine, unsigned worker, bool exact);
/* Cuts an input into tokens. The last one must have been forgotten. */
Status result_read(Result *result, valiant_text input);
/* Likewise takes the caller's own tokens, which lie in `input`. */
Status result_adopt(Result *result, valiant_text input, const valiant_input_token *tokens,
                    size_t count);
/* Sets `length`, from a chart for GOAL_VERDICT or GOAL_TREES. */
Status result_decide(Result *result, Goal goal);
void result_forget(Result *result);
void result_free(Result *result);

/* What the engine needs to close the input's chart. */
Request result_request(const Result *result, Goal goal);

/* The input's chart for GOAL_TREES or GOAL_FULL, closed on first use. The result owns it. */
Status result_chart(Result *result, Goal goal, Chart **chart);
void result_drop_chart(Result *result, Goal goal);

/* As chart_viable_prefix, for a rejected input. It goes on from where the verdict stopped. */
Status result_viable_prefix(Result *result, Prefix *prefix, Word *expected);

/* For messages that point into the input. */
Reporter result_reporter(const Result *result, valiant_reporter reporter);

/* A result is reused from input to input, by one worker, so `answers` can keep what it has worked
 * out about a form. The first is called when an input is done with, and the second when the
 * parser is freed. Both take NULL. */
void answers_forget_input(Answers *answers);
void answers_free(Answers *answers);
/* Takes NULL. */
void phrasebook_free(Phrasebook *book);

#endif
