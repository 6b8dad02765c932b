/* From an input's bytes to its tokens. */
#ifndef VALIANT_LEXER_TOKENS_H
#define VALIANT_LEXER_TOKENS_H

#include "base/pool.h"
#include "base/text/encoding.h"
#include "lexer/alphabet.h"

/* Where a token lies, in bytes. */
typedef struct {
    uint32_t start, end;
} Extent;

typedef struct Scanner Scanner;

/* `(Tokens){.alphabet = alphabet}` is empty and ready. Its memory is reused from input to input. */
typedef struct {
    const Alphabet *alphabet;
    const char *text; /* the input as UTF-8 (in `bytes` mode, as it is), without a mark */
    size_t size;
    uint32_t *kinds;
    uint32_t count;
    uint32_t short_count; /* without a final line end that may be left out; else `count` */
    /* In `chars` and `lexemes` modes, the offset in `text` of the first thing that did not decode,
     * or NONE. Each such thing is an unknown token. */
    uint32_t undecoded;
    Decoded decoded;
    size_t input_size, capacity;
    Extent *in_text, *in_input; /* NULL until asked for */
    const valiant_input_token
        *given; /* the caller's own tokens, or NULL if the text was cut here */
    bool exact;
    bool searching;   /* set by the owner: the text need be no sentence, so a lexer passes over as
                         little as it can */
    Scanner *scanner; /* in `lexemes` mode, once an input has been read */
} Tokens;

static inline Context *tokens_context(const Tokens *tokens) {
    return tokens->alphabet->arena.context;
}

/* Forgets the last input, and reads this one, which must outlive its tokens. `pool` may be NULL. */
Status tokens_read(Tokens *tokens, const char *input, size_t size, bool exact, Pool *pool);
/* Likewise for the label of a graph's edge: UTF-8, in which words are never split. */
Status tokens_read_label(Tokens *tokens, valiant_text label);
/* For the modes: makes room for `wanted` kinds in all, and keeps the first `count`. */
Status tokens_reserve(Tokens *tokens, size_t wanted);
/* Forgets the input, and gives back the memory of a large one. */
void tokens_forget(Tokens *tokens);
void tokens_free(Tokens *tokens);

/* Where each token lies in `text`, and in the input as it was given: the same array, if those are
 * the same bytes. A verdict needs neither, so they are found on first use. */
Status tokens_extents(Tokens *tokens, const Extent **in_text, const Extent **in_input);

/* Finds a few tokens in `text`, where that is cheaper than finding all. Zeroed, it is at the start.
 */
typedef struct {
    uint32_t index, offset;
} TokenCursor;

/* `index` is below `count`, and not below the cursor's last. */
Status tokens_seek(Tokens *tokens, TokenCursor *cursor, uint32_t index, Extent *extent);

/* What a token is matched by: the name that the caller gave it, or else its text. The extents must
 * have been found. */
valiant_text tokens_word(const Tokens *tokens, uint32_t index);

/* Where `offset` of the text lies in the input. One cursor's offsets must not descend. */
size_t tokens_origin(const Tokens *tokens, DecodedCursor *cursor, size_t offset);

/* The bytes of the line end (LF, CRLF or CR) that `text` ends in, or 0. */
size_t final_line_end(const char *text, size_t size);

#endif
