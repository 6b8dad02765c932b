/* valiant: does an input fit a grammar, and how, or why not?
 *
 *     valiant_context_create  ->  valiant_grammar_load  ->  valiant_parser_create  -> valiant_parse
 *
 * Conventions
 *
 *   - Each object is freed by its own function, before the object that it was made from. Freeing
 *     NULL does nothing. A function that fails leaves NULL where its object would have gone.
 *   - An options struct starts with its own size, and zero is the default of every other field:
 *     `valiant_parser_options options = {.size = sizeof options, .threads = 1};`. NULL means all
 *     defaults. Structs that the library hands out by pointer may gain fields at their end.
 *   - Text is UTF-8. Offsets count bytes from 0, ends excluded; lines and columns count from 1.
 *   - A context and a grammar may serve many threads at once. A parser, and whatever comes from
 *     it, serves one thread at a time.
 *   - The library never prints or exits, has no global state, and survives any failed allocation.
 *
 * How this header may grow, so that programs built against a release keep working
 *
 *   - No function, field or enumerator is removed, moved, renumbered or given another type.
 *   - A new field goes at the end of its struct. In an options struct it must start past the size
 *     that was released, because an older program leaves junk in the padding: hence the `padding`
 *     fields, which are never read.
 *   - Structs that are passed by value or in arrays never grow: valiant_text, valiant_reporter,
 *     valiant_writer, valiant_expected, valiant_token and valiant_input_token.
 */
#ifndef VALIANT_H
#define VALIANT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#if defined(__GNUC__) && !defined(_WIN32)
#define VALIANT_API __attribute__((visibility("default")))
#elif defined(_WIN32) && defined(VALIANT_BUILDING_DLL)
#define VALIANT_API __declspec(dllexport)
#else
#define VALIANT_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

#define VALIANT_VERSION "1.1.0"

/* The version of the library that is linked. */
VALIANT_API const char *valiant_version(void);

/* ---- Statuses and messages ------------------------------------------------------------------ */

/* A rejected input is an answer, so its status is VALIANT_OK. */
typedef enum {
    VALIANT_OK = 0,
    VALIANT_NO_MEMORY = 1,    /* the allocator refused */
    VALIANT_MEMORY_LIMIT = 2, /* the context's budget is spent */
    VALIANT_CANCELLED = 3,    /* a callback returned false */
    VALIANT_BAD_GRAMMAR = 4,  /* the reporter was told why */
    VALIANT_BAD_GRAPH = 5,    /* the reporter was told why */
    VALIANT_BAD_ARGUMENT = 6, /* the call breaks a rule that this header states */
    VALIANT_TOO_LARGE = 7,    /* past a fixed limit: see valiant_context_limit */
    VALIANT_UNSUPPORTED = 8,  /* not on this processor, or not for this grammar */
    VALIANT_UNPROVED = 9      /* verification found a fault in the library */
} valiant_status;

/* A short phrase for a status, in static storage. */
VALIANT_API const char *valiant_status_text(valiant_status status);

#define VALIANT_MAX_GRAMMAR ((size_t)64 << 20)
#define VALIANT_MAX_INPUT ((size_t)1 << 30)

typedef enum { VALIANT_ERROR = 0, VALIANT_WARNING = 1, VALIANT_NOTE = 2 } valiant_severity;

/* Its text and excerpt are safe for a terminal: control characters are escaped. */
typedef struct {
    valiant_severity severity;
    const char *text;
    size_t line, column; /* both 0 if it is about the whole file; columns count characters */
    const char *excerpt; /* the source line, clipped; NULL if line is 0 */
    size_t caret;        /* the terminal columns of `excerpt` before the place */
    /* The further file of a grammar that it is about. NULL for the text that the call was given. */
    const char *file;
} valiant_message;

/* Takes messages, each valid during the call. With no function they are dropped. */
typedef struct {
    void (*report)(void *user, const valiant_message *message);
    void *user;
} valiant_reporter;

typedef struct {
    const char *text;
    size_t size;
} valiant_text;

/* Takes output in pieces. Returning false stops the work with VALIANT_CANCELLED. */
typedef struct {
    bool (*write)(void *user, const char *text, size_t size);
    void *user;
} valiant_writer;

/* ---- Context: memory, progress and cancelling ----------------------------------------------- */

typedef struct valiant_context valiant_context;

typedef struct {
    size_t size;
    /* Both or neither. They must be thread-safe, and align as malloc does. */
    void *(*allocate)(void *user, size_t bytes);
    void (*release)(void *user, void *block, size_t bytes);
    /* Called often during long work, by any working thread but by one at a time. `done` runs from
     * 0 to 1, and is negative when unknown. Returning false cancels the work. */
    bool (*progress)(void *user, const char *stage, double done);
    void *user;
    /* For all objects of the context together. Default: three quarters of the machine's memory,
     * or of its container's. */
    size_t max_memory;
    /* Messages name the options of the `valiant` command, such as --start, and not the fields and
     * constants of this header. */
    bool for_command;
} valiant_context_options;

VALIANT_API valiant_status valiant_context_create(const valiant_context_options *options,
                                                  valiant_context **context);
VALIANT_API void valiant_context_free(valiant_context *context);

/* The budget in force, and the most bytes that were ever held at once. */
VALIANT_API size_t valiant_context_max_memory(const valiant_context *context);
VALIANT_API size_t valiant_context_peak_memory(const valiant_context *context);

/* A phrase, in static storage, for the limit behind the latest VALIANT_TOO_LARGE that no reporter
 * was told of: the calling thread's, if it has had one. NULL if there has been none. */
VALIANT_API const char *valiant_context_limit(const valiant_context *context);

/* Resizes a block of the caller's own, such as an input, under the context's budget. A NULL
 * *block starts one, and 0 bytes frees it. On failure *block is unchanged. */
VALIANT_API valiant_status valiant_context_resize(valiant_context *context, void **block,
                                                  size_t bytes);

/* ---- Grammars ------------------------------------------------------------------------------- */

typedef struct valiant_grammar valiant_grammar;

typedef enum {
    VALIANT_NOTATION_GUESS = 0,
    VALIANT_NOTATION_PLAIN = 1,
    VALIANT_NOTATION_ABNF = 2,
    VALIANT_NOTATION_EBNF = 3,
    VALIANT_NOTATION_GBNF = 4,
    VALIANT_NOTATION_YACC = 5,
    VALIANT_NOTATION_JFLAP = 6,
    VALIANT_NOTATION_ANTLR = 7
} valiant_notation;

/* Such as "abnf", in static storage. NULL for the guess, and past the last notation. */
VALIANT_API const char *valiant_notation_name(valiant_notation notation);

typedef enum {
    VALIANT_TOKENS_DEFAULT = 0, /* as the grammar says or suggests */
    VALIANT_TOKENS_WORDS = 1,
    VALIANT_TOKENS_CHARS = 2,
    VALIANT_TOKENS_BYTES = 3,
    VALIANT_TOKENS_LEXEMES = 4 /* cut by a lexer, as source text is */
} valiant_tokens;

/* Gives the further files of a grammar. `read` sets *bytes, which must last until its next call or
 * the end of loading, or leaves it zero if there is no such file. Any status but VALIANT_OK stops
 * the loading with that status. With no function there are no files. */
typedef struct {
    valiant_status (*read)(void *user, const char *name, valiant_text *bytes);
    void *user;
} valiant_files;

typedef struct {
    size_t size;
    const char *file_name; /* its extension helps to guess the notation; it is never opened */
    const char *start;     /* the start symbol */
    const char *epsilon;   /* one more spelling of the empty word */
    valiant_reporter reporter;
    valiant_notation notation;
    valiant_tokens tokens;
    /* For valiant_grammar_lint: load even if the start symbol derives nothing, and keep back the
     * warnings that are its findings. */
    bool for_lint;
    char padding[sizeof(size_t) - 1]; /* 1.0.0 ends here; new fields go below */
    /* Asked for each file that the grammar imports, by a name in the folder of `file_name`, and
     * for each of `with`. */
    valiant_files files;
    /* The names of files in any notation, whose rules define what the grammar leaves undefined. */
    const char *const *with;
    size_t with_count;
    /* Rules in the quoted plain notation, each of which replaces any rule of its name. */
    const char *const *rules;
    size_t rule_count;
    bool no_precedence; /* ignore %left and the like, and the order of ANTLR's alternatives */
    /* Expressions in the quoted plain notation, whose matches the lexer drops, as after `%skip`.
     * They need VALIANT_TOKENS_LEXEMES, which they make the default. */
    const char *const *skips;
    size_t skip_count;
} valiant_grammar_options;

/* Reads a grammar in any notation and encoding. The grammar keeps no pointer to its arguments,
 * other than the context. */
/* If the caller's stack is under 2 MiB, it works and calls back on another thread, and waits. */
VALIANT_API valiant_status valiant_grammar_load(valiant_context *context, const char *text,
                                                size_t size, const valiant_grammar_options *options,
                                                valiant_grammar **grammar);
VALIANT_API void valiant_grammar_free(valiant_grammar *grammar);

VALIANT_API valiant_notation valiant_grammar_notation(const valiant_grammar *grammar);
VALIANT_API valiant_tokens valiant_grammar_tokens(const valiant_grammar *grammar);
VALIANT_API const char *valiant_grammar_start(const valiant_grammar *grammar);
/* Nonterminals are numbered from 0. Gives the name of one, or NULL past the last. */
VALIANT_API const char *valiant_grammar_symbol(const valiant_grammar *grammar, uint32_t number);
VALIANT_API bool valiant_grammar_has_weights(const valiant_grammar *grammar);

/* Tells `reporter` the warnings that `for_lint` kept back. */
VALIANT_API valiant_status valiant_grammar_warnings(const valiant_grammar *grammar,
                                                    valiant_reporter reporter);

/* Writes the rules as they were read, in the plain notation with quoted terminals.
 * VALIANT_UNSUPPORTED, after writing them, if it cannot express some token of an ANTLR grammar. */
VALIANT_API valiant_status valiant_grammar_write(const valiant_grammar *grammar,
                                                 valiant_writer writer);

/* ---- Parsing -------------------------------------------------------------------------------- */

/* A parser holds the threads, and what it has learnt of its grammar: reuse it. */
typedef struct valiant_parser valiant_parser;
typedef struct valiant_result valiant_result;

typedef enum {
    VALIANT_KERNEL_BEST = 0,
    VALIANT_KERNEL_PORTABLE = 1,
    VALIANT_KERNEL_AVX2 = 2,
    VALIANT_KERNEL_AVX512 = 3
} valiant_kernel;

typedef struct {
    size_t size;
    unsigned threads;      /* default: the cores that this process may use */
    valiant_kernel kernel; /* VALIANT_UNSUPPORTED if this processor cannot run it */
    /* In `chars` mode, neither honour a byte-order mark nor forgive one final line end. */
    bool exact;
    /* Keep each chart whole, because trees, counts or scores will be asked for. They can be had
     * without this, at the price of a second closure. */
    bool keep_chart;
    char padding[sizeof(size_t) - 2]; /* 1.0.0 ends here; new fields go below */
} valiant_parser_options;

VALIANT_API valiant_status valiant_parser_create(const valiant_grammar *grammar,
                                                 const valiant_parser_options *options,
                                                 valiant_parser **parser);
VALIANT_API void valiant_parser_free(valiant_parser *parser);

/* Decides one input. The result belongs to the parser and points into `text`. It lasts, with all
 * that is read from it, until the parser is next used or freed. */
VALIANT_API valiant_status valiant_parse(valiant_parser *parser, const char *text, size_t size,
                                         valiant_result **result);

/* A token of the caller's own lexer. */
typedef struct {
    /* The name or the text of a terminal, such as "Number" or "+". NULL lets the grammar tell it
     * from the spelling. One that the grammar lacks is a token that fits nowhere. */
    const char *terminal;
    size_t start, end; /* of its spelling in the text, which may be empty */
} valiant_input_token;

/* As valiant_parse, for tokens that lie in `text` in order and without overlap. They too must last
 * as long as the result. VALIANT_UNSUPPORTED in `chars` and `bytes` modes. */
VALIANT_API valiant_status valiant_parse_tokens(valiant_parser *parser, const char *text,
                                                size_t size, const valiant_input_token *tokens,
                                                size_t count, valiant_result **result);

/* Called once for each input of a batch, in any order and on several threads at once. `result` is
 * NULL unless `status` is VALIANT_OK, and lasts for the call. */
typedef void valiant_result_visitor(void *user, size_t index, valiant_status status,
                                    valiant_result *result);

/* Decides many inputs, spread over the parser's threads. */
VALIANT_API void valiant_parse_batch(valiant_parser *parser, const valiant_text *inputs,
                                     size_t count, valiant_result_visitor *visit, void *user);

VALIANT_API bool valiant_result_accepted(const valiant_result *result);

/* Totals over all that a parser has done. */
typedef struct {
    uint64_t tokens, cells, sparse_tiles, dense_tiles;
    double token_seconds, guide_seconds, closure_seconds;
    const char *kernel;
    unsigned threads;
    uint64_t products; /* of two cells; a product of two planes of bits counts as 32 */
} valiant_stats;

VALIANT_API const valiant_stats *valiant_parser_stats(valiant_parser *parser);

/* ---- Why not -------------------------------------------------------------------------------- */

/* A terminal, or a range of characters. */
typedef struct {
    valiant_text first, last; /* last.text is NULL unless it is a range */
} valiant_expected;

/* The first token at which no sentence can go on. */
typedef struct {
    size_t line, column, offset;
    valiant_text found;               /* text is NULL at the end of the input */
    const valiant_expected *expected; /* all that could have stood there, sorted */
    size_t expected_count;
    bool can_end; /* whether the input could have ended there */
    /* In `lexemes` mode, the tokens that could have stood there besides `expected`, sorted: each
     * by its name or, if it has none, as the grammar writes it. */
    const char *const *expected_tokens;
    size_t expected_token_count;
    size_t token; /* how many tokens come before it */
} valiant_rejection;

/* For a rejected input only. Tells `reporter` the error, and notes on its likely causes. */
VALIANT_API valiant_status valiant_result_explain(valiant_result *result, valiant_reporter reporter,
                                                  const valiant_rejection **rejection);

typedef struct {
    const valiant_rejection *rejection;
    const valiant_message *message;
    const valiant_message *const *notes;
    size_t note_count;
} valiant_error;

/* Explains up to `most` errors, which is 1 at least; an accepted input has none. If it is over 1,
 * each error is repaired by a few edits nearby, which a note tells, and the next is that of the
 * repaired input. `reporter` is told the same messages. `errors` and `count` may be NULL. */
VALIANT_API valiant_status valiant_result_errors(valiant_result *result, size_t most,
                                                 valiant_reporter reporter,
                                                 const valiant_error *const **errors,
                                                 size_t *count);

/* Tells `reporter` how the input's text was read, if that was a guess worth a warning. */
VALIANT_API valiant_status valiant_result_warnings(valiant_result *result,
                                                   valiant_reporter reporter);

/* ---- Trees, counts and scores --------------------------------------------------------------- */

typedef struct valiant_trees valiant_trees;

/* A tree in the grammar as written. Its nodes are numbered, and VALIANT_NO_NODE is none. */
typedef struct valiant_tree valiant_tree;
typedef uint32_t valiant_node;
#define VALIANT_NO_NODE ((valiant_node)0xFFFFFFFFU)
#define VALIANT_NO_NUMBER ((uint32_t)0xFFFFFFFFU)

/* Lists an input's derivations: each once, in the same order on every run, and best first if the
 * rules have weights. A rejected input has none. Free the list while its result lasts. */
VALIANT_API valiant_status valiant_trees_create(valiant_result *result, valiant_trees **trees);
VALIANT_API void valiant_trees_free(valiant_trees *trees);

/* Gives the next tree, which lasts until the next call, or NULL after the last. */
VALIANT_API valiant_status valiant_trees_next(valiant_trees *trees, const valiant_tree **tree);

VALIANT_API valiant_node valiant_tree_root(const valiant_tree *tree);

/* These all take VALIANT_NO_NODE too. It has no relatives, symbol or text, and its places are 0. */
VALIANT_API valiant_node valiant_node_child(const valiant_tree *tree, valiant_node node);
VALIANT_API valiant_node valiant_node_sibling(const valiant_tree *tree, valiant_node node);
VALIANT_API valiant_node valiant_node_parent(const valiant_tree *tree, valiant_node node);
/* The nonterminal's name, or NULL for a leaf. */
VALIANT_API const char *valiant_node_symbol(const valiant_tree *tree, valiant_node node);
/* The number of that name (see valiant_grammar_symbol), or VALIANT_NO_NUMBER for a leaf. */
VALIANT_API uint32_t valiant_node_symbol_number(const valiant_tree *tree, valiant_node node);
/* Which of the nonterminal's alternatives it matched, counting from 0 through all its rules as they
 * were written; VALIANT_NO_NUMBER for a leaf. */
VALIANT_API uint32_t valiant_node_alternative(const valiant_tree *tree, valiant_node node);
/* Where the node starts, as messages count. */
VALIANT_API size_t valiant_node_line(const valiant_tree *tree, valiant_node node);
VALIANT_API size_t valiant_node_column(const valiant_tree *tree, valiant_node node);
/* How many tokens come before the node. */
VALIANT_API size_t valiant_node_token(const valiant_tree *tree, valiant_node node);
/* Offsets in the input as it was given. */
VALIANT_API size_t valiant_node_start(const valiant_tree *tree, valiant_node node);
VALIANT_API size_t valiant_node_end(const valiant_tree *tree, valiant_node node);
/* The matched text: UTF-8 whatever the input's encoding, but the bytes themselves in `bytes` mode.
 */
VALIANT_API valiant_text valiant_node_text(const valiant_tree *tree, valiant_node node);

/* Whether the input has several derivations. If so, a note tells `reporter` the smallest span
 * with two readings, and the rules involved. */
VALIANT_API valiant_status valiant_result_ambiguous(valiant_result *result,
                                                    valiant_reporter reporter, bool *ambiguous);

/* Whether the input has infinitely many derivations. If so, an error names the cycle. */
VALIANT_API valiant_status valiant_result_infinite(valiant_result *result,
                                                   valiant_reporter reporter, bool *infinite);

/* The exact number of derivations in decimal, or "infinite". */
VALIANT_API valiant_status valiant_result_count(valiant_result *result, const char **count);

/* Natural logarithms of the best derivation's weight, and of the sum over all. Both are
 * -HUGE_VAL for a rejected input, and either is HUGE_VAL where a cycle makes it diverge. */
VALIANT_API valiant_status valiant_result_score(valiant_result *result, double *best,
                                                double *total);

/* Proves the verdict, slowly, with simple code that shares nothing with the fast paths. A fault
 * is told to `reporter`, and gives VALIANT_UNPROVED. */
VALIANT_API valiant_status valiant_result_verify(valiant_result *result, valiant_reporter reporter);

/* ---- Search and graphs ---------------------------------------------------------------------- */

typedef struct {
    size_t line, column, start, end;
    valiant_text text; /* as valiant_node_text gives it */
} valiant_match;

typedef enum {
    VALIANT_FIND_LONGEST = 0, /* leftmost-longest, without overlap */
    VALIANT_FIND_ALL = 1      /* every span, by start and then by end */
} valiant_find_mode;

/* Visits the non-empty spans of `text` that are sentences. */
VALIANT_API valiant_status valiant_find(valiant_parser *parser, const char *text, size_t size,
                                        valiant_find_mode mode,
                                        bool (*visit)(void *user, const valiant_match *match),
                                        void *user);

/* Visits each pair of nodes joined by a path whose labels spell a sentence. `graph` has a
 * `FROM LABEL TO` edge a line. A Boolean grammar gives VALIANT_UNSUPPORTED. */
VALIANT_API valiant_status
valiant_paths(valiant_parser *parser, const char *graph, size_t size, valiant_reporter reporter,
              bool (*visit)(void *user, const char *from, const char *to), void *user);

/* ---- Chomsky normal form -------------------------------------------------------------------- */

typedef struct {
    size_t size;
    valiant_reporter reporter;
    bool steps; /* first write, as comments, what each stage removes and adds, and why */
    char padding[sizeof(size_t) - 1]; /* 1.0.0 ends here; new fields go below */
} valiant_cnf_options;

/* Writes a grammar in strict Chomsky normal form with the same language and, if the rules have
 * weights, the same total weights. Boolean operators, and cycles of infinite weight, are told to
 * the reporter and give VALIANT_UNSUPPORTED before anything is written. */
VALIANT_API valiant_status valiant_grammar_write_cnf(const valiant_grammar *grammar,
                                                     const valiant_cnf_options *options,
                                                     valiant_writer writer);

/* ---- Sentences ------------------------------------------------------------------------------ */

typedef struct {
    size_t size;
    valiant_reporter reporter;
    /* Draw derivations of exactly `length` tokens, uniformly and without end. A seed always gives
     * the same ones. */
    bool random;
    size_t length;
    uint64_t seed;     /* 1.0.0 ends here; new fields go below */
    size_t max_length; /* in tokens, if `bounded` */
    bool bounded;      /* list nothing longer than `max_length`; not with `random` */
    /* In place of each sentence, visit its near misses: the words that are no sentences, and have
     * one token deleted, replaced or inserted. A draw gives one. They too are found by trial. */
    bool rejected;
} valiant_generate_options;

/* Visits the sentences, shortest first and each once, until there are no more or `visit` returns
 * false, which is no failure here. Words are joined by spaces. A Boolean grammar's sentences are
 * found by trial; if too many trials in a row fail, the reporter is told, and the status is
 * VALIANT_TOO_LARGE. */
VALIANT_API valiant_status valiant_generate(const valiant_grammar *grammar,
                                            const valiant_generate_options *options,
                                            bool (*visit)(void *user, valiant_text sentence),
                                            void *user);

/* ---- Comparing two grammars ----------------------------------------------------------------- */

typedef struct {
    size_t size;
    /* If `bounded`, all words of up to `max_length` tokens are compared, whatever that takes, and
     * no others. Otherwise a fixed number of steps sets the bound, and longer sentences are then
     * tried at random. Either way, every run gives the same answer. */
    size_t max_length;
    bool bounded;
} valiant_compare_options;

typedef enum {
    VALIANT_SAME = 0,    /* as far as was checked */
    VALIANT_MISSING = 1, /* only the first grammar has the word */
    VALIANT_EXTRA = 2    /* only the other has it */
} valiant_difference;

typedef struct {
    valiant_difference difference;
    valiant_text word;   /* as valiant_generate spells it; text is NULL if there is no difference */
    size_t length;       /* its tokens */
    size_t same_below;   /* the grammars agree on all words of fewer tokens than this */
    size_t longer_tried; /* the random sentences past that bound */
    bool drawn;          /* the word is one of those, and so may not be the shortest */
    /* False if tokens were tried in a few spellings that may not stand for all, as with a lexer. */
    bool every_spelling;
} valiant_comparison;

/* Looks for the first word, shortest first, that only one of two grammars has. They may differ in
 * notation and in token mode. */
VALIANT_API valiant_status valiant_grammar_compare(const valiant_grammar *grammar,
                                                   const valiant_grammar *other,
                                                   const valiant_compare_options *options,
                                                   valiant_comparison **comparison);
VALIANT_API void valiant_comparison_free(valiant_comparison *comparison);

/* ---- Coverage ------------------------------------------------------------------------------- */

/* Counts how often trees use each alternative that the start symbol reaches, outside tokens. */
typedef struct valiant_coverage valiant_coverage;

typedef struct {
    const char *symbol;
    const char *rule; /* as valiant_grammar_write spells it */
    const char *file; /* as in valiant_message */
    size_t line, column;
    size_t uses; /* the nodes that matched it */
} valiant_alternative;

VALIANT_API valiant_status valiant_coverage_create(const valiant_grammar *grammar,
                                                   valiant_coverage **coverage);
VALIANT_API void valiant_coverage_free(valiant_coverage *coverage);

/* Counts the nodes of a tree of that grammar. Several threads may add trees at once. */
VALIANT_API valiant_status valiant_coverage_add(valiant_coverage *coverage,
                                                const valiant_tree *tree);

/* Alternatives are numbered from 0, in the order of the files. Gives one, with its uses so far, or
 * NULL past the last. It lasts as long as the coverage. */
VALIANT_API const valiant_alternative *valiant_coverage_alternative(valiant_coverage *coverage,
                                                                    size_t number);

/* Visits a few short sentences, shortest first, whose first trees together use every alternative.
 * Then `reporter` is warned of each for which none was found. `visit` may stop the list. */
VALIANT_API valiant_status valiant_generate_cover(const valiant_grammar *grammar,
                                                  valiant_reporter reporter,
                                                  bool (*visit)(void *user, valiant_text sentence),
                                                  void *user);

/* ---- Lint ----------------------------------------------------------------------------------- */

typedef enum {
    VALIANT_FINDING_UNDEFINED = 0,
    VALIANT_FINDING_UNREACHABLE = 1,
    VALIANT_FINDING_UNPRODUCTIVE = 2,
    VALIANT_FINDING_CYCLE = 3,
    VALIANT_FINDING_DUPLICATE = 4,
    VALIANT_FINDING_DOUBTFUL = 5 /* the file was probably not read as it was meant */
} valiant_finding_kind;

typedef struct {
    valiant_finding_kind kind;
    const char *symbol;
    const valiant_message *message;
    const char *fix; /* what would most likely put it right */
} valiant_finding;

/* How a question that the notation leaves open was settled for the whole file. */
typedef struct {
    const char *topic; /* one word, such as "brackets" */
    const char *text;
} valiant_decision;

typedef struct {
    size_t rules, nonterminals, terminals;
    bool cnf, boolean;
    const valiant_finding *const *findings; /* in the order of the file */
    size_t finding_count;
    /* A shortest sentence with several derivations; text is NULL if none was found. */
    valiant_text ambiguous;
    /* No sentence of fewer tokens than this is ambiguous. SIZE_MAX: none at all is. */
    size_t unambiguous_below;
    size_t effort_limit; /* the steps that the search was allowed */
    /* Only those that depart from the notation's standard. They last as long as the grammar. */
    const valiant_decision *decisions;
    size_t decision_count;
} valiant_lint;

/* Looks for mistakes in a grammar, which is best loaded with `for_lint`. */
VALIANT_API valiant_status valiant_grammar_lint(const valiant_grammar *grammar,
                                                valiant_lint **lint);
VALIANT_API void valiant_lint_free(valiant_lint *lint);

/* ---- Charts --------------------------------------------------------------------------------- */

/* The columns that printable text takes in a terminal, for lining up a table. */
VALIANT_API size_t valiant_text_width(valiant_text text);

typedef struct {
    valiant_text text; /* as valiant_node_text gives it */
    size_t start, end;
} valiant_token;

/* The tokens that the chart is over. A final line end that played no part is left out. */
VALIANT_API valiant_status valiant_result_tokens(valiant_result *result,
                                                 const valiant_token **tokens, size_t *count);

/* The nonterminals that derive the tokens from position `from` up to `to`, sorted. */
typedef struct {
    size_t from, to;
    const char *const *symbols;
    size_t symbol_count;
} valiant_cell;

/* Visits the cells of the full chart that hold a nonterminal, by `from` and then by `to`. */
VALIANT_API valiant_status valiant_result_cells(valiant_result *result,
                                                bool (*visit)(void *user, const valiant_cell *cell),
                                                void *user);

/* One reason for a symbol to be in a cell. The parser splits long rules in two, so besides the
 * grammar's nonterminals there are symbols for terminals and for parts of rules. */
typedef struct {
    size_t number; /* equal reasons of one trace have equal numbers: 0, 1, 2... as they appear */
    const char *symbol;
    bool nonterminal;
    const char *rule;    /* over those symbols; NULL for a terminal that matches its token */
    const char *written; /* the grammar's rule that this completes, or NULL */
} valiant_reason;

typedef enum {
    VALIANT_STEP_TOKEN = 0,      /* a cell of the initial chart */
    VALIANT_STEP_CLOSURE = 1,    /* a call, on the block at (row, row) */
    VALIANT_STEP_COMPLETION = 2, /* a call, on the block at (row, column) */
    VALIANT_STEP_PRODUCT = 3,    /* a call: (row, column) += (row, middle) (middle, column) */
    VALIANT_STEP_RETURN = 4      /* the end of the latest call that is still open */
} valiant_step_kind;

typedef struct {
    valiant_step_kind kind;
    size_t row, middle, column, side; /* in cells */
    /* What a token, or a call on single cells, put into the cell. A call tells at its return. */
    const valiant_reason *const *reasons;
    size_t reason_count;
} valiant_step;

#define VALIANT_MAX_TRACE ((size_t)255)

/* Runs Valiant's recursion down to single cells, and visits each step. VALIANT_TOO_LARGE if there
 * are more than VALIANT_MAX_TRACE tokens. */
VALIANT_API valiant_status valiant_result_trace(valiant_result *result,
                                                bool (*visit)(void *user, const valiant_step *step),
                                                void *user);

/* ---- Any algebra ---------------------------------------------------------------------------- */

/* A semi-near-ring. Its + is associative, commutative and idempotent; zero is neutral for + and
 * absorbs under ·; and · distributes over +, but need not be associative.
 *
 * An element is `element_size` bytes that may be copied and dropped freely, aligned as malloc
 * does. The functions run on the caller's thread, and what they write overlaps nothing they read.
 */
typedef struct {
    size_t size;
    size_t element_size;
    const void *zero;
    void (*add)(void *user, void *sum, const void *term);                      /* sum += term */
    void (*multiply)(void *user, void *product, const void *x, const void *y); /* product = x·y */
    bool (*is_zero)(void *user, const void *x); /* default: the same bytes as `zero` */
    void *user;
} valiant_algebra;

/* Its blocks of zeros take neither memory nor time. It serves one thread at a time. */
typedef struct valiant_matrix valiant_matrix;

#define VALIANT_MAX_SIDE ((size_t)1 << 30)

/* A matrix of zeros, of any shape. It keeps a copy of the algebra and of its zero. */
VALIANT_API valiant_status valiant_matrix_create(valiant_context *context,
                                                 const valiant_algebra *algebra, size_t rows,
                                                 size_t columns, valiant_matrix **matrix);
VALIANT_API void valiant_matrix_free(valiant_matrix *matrix);

/* Rows and columns count from 0. */
VALIANT_API valiant_status valiant_matrix_set(valiant_matrix *matrix, size_t row, size_t column,
                                              const void *element);
/* The element, which lasts until the matrix changes. Outside the matrix, it is zero. */
VALIANT_API const void *valiant_matrix_get(const valiant_matrix *matrix, size_t row, size_t column);

/* Visits the elements that are not zero, each row and each column in ascending order. */
VALIANT_API valiant_status valiant_matrix_visit(const valiant_matrix *matrix,
                                                bool (*visit)(void *user, size_t row, size_t column,
                                                              const void *element),
                                                void *user);

/* W becomes its closure W⁺, the least C with C = W + C·C. W must be square, and zero on and below
 * its diagonal. If the work fails or is cancelled, W holds only a part of the closure. */
VALIANT_API valiant_status valiant_matrix_closure(valiant_matrix *w);

/* Y becomes the one X with X = Y + A·X + X·B. All three have the same algebra. A and B are zero on
 * and below their diagonals, and are square, with Y's height and Y's width; Y is neither of them.
 */
VALIANT_API valiant_status valiant_matrix_completion(const valiant_matrix *a, valiant_matrix *y,
                                                     const valiant_matrix *b);

#ifdef __cplusplus
}
#endif

#endif
