#include "lexer/lexemes/dfa.h"

#include <string.h>

enum { BYTES_PER_INSTRUCTION = 256, MAX_DFA_BYTES = 1 << 27 };
enum { SPARE_THREADS = 1 << 15, THREADS_PER_INSTRUCTION = 16 };

/* A rule that lists many strings needs about a row for each instruction. */
static size_t table_bytes(const Program *program) {
    uint64_t bytes = DFA_BYTES + (uint64_t)BYTES_PER_INSTRUCTION * program->code.count;
    return bytes < MAX_DFA_BYTES ? (size_t)bytes : MAX_DFA_BYTES;
}

Dfa dfa_make(const Lexer *lexer) {
    return (Dfa){.lexer = lexer,
                 .subsets = lexer_subsets(lexer),
                 .stride = ROW_HEADER + lexer->program.classes.count,
                 .max_bytes = table_bytes(&lexer->program)};
}

void dfa_free(Dfa *dfa) {
    Context *context = dfa->subsets.threads.context;
    VECTOR_FREE(context, &dfa->cells);
    VECTOR_FREE(context, &dfa->start_rows);
    VECTOR_FREE(context, &dfa->matched);
    subsets_free(&dfa->subsets);
}

/* The row of a state, which is added if the state is new. */
static Status row_of(Dfa *dfa, uint32_t state, uint32_t *row) {
    *row = state * dfa->stride + ROW_HEADER;
    if (*row < dfa->cells.count) return VALIANT_OK;
    assert(*row == dfa->cells.count + ROW_HEADER);

    VECTOR_RESERVE(dfa->subsets.threads.context, &dfa->cells, dfa->stride);
    memset(dfa->cells.items + dfa->cells.count, 0, dfa->stride * sizeof *dfa->cells.items);
    dfa->cells.count += dfa->stride;

    TRY(subsets_rules(&dfa->subsets, state, false, &dfa->matched));
    bool matches = dfa->matched.count > 0;
    dfa->cells.items[*row - RULE_CELL] = matches ? dfa->matched.items[0] : NONE;
    if (matches && subsets_is_exact(&dfa->subsets, state))
        dfa->cells.items[*row - KIND_CELL] = lexer_kind(dfa->lexer, &dfa->matched);
    return VALIANT_OK;
}

Status dfa_start(Dfa *dfa, uint32_t mode, uint32_t *row) {
    while (dfa->start_rows.count <= mode)
        VECTOR_PUSH(dfa->subsets.threads.context, &dfa->start_rows, NONE);
    if (dfa->start_rows.items[mode] == NONE) {
        uint32_t state = 0;
        TRY(lexer_start(dfa->lexer, &dfa->subsets, mode, &state));
        TRY(row_of(dfa, state, &dfa->start_rows.items[mode]));
    }
    *row = dfa->start_rows.items[mode];
    return VALIANT_OK;
}

/* Threads with a depth or a count seldom recur, so those are kept few enough to stay in cache. */
static bool has_too_many_threads(const Dfa *dfa) {
    const Program *program = &dfa->lexer->program;
    size_t threads = dfa->subsets.threads.links.count;
    return threads * sizeof(Link) > dfa->max_bytes ||
           (program->nests_or_counts &&
            threads > SPARE_THREADS + (uint64_t)THREADS_PER_INSTRUCTION * program->code.count);
}

/* Threads are kept for longer than states, since the scanner remembers failures by thread. A deep
 * stack may by itself outgrow the bound, so each collection waits until the last has doubled. */
static Status make_room(Dfa *dfa, uint32_t *row) {
    Subsets *subsets = &dfa->subsets;
    size_t threads = subsets->threads.links.count;
    bool collect = has_too_many_threads(dfa) && threads > 2 * dfa->threads_kept;
    size_t bytes = dfa->cells.count * sizeof(uint32_t) + subsets->state_bytes;
    if (!collect && bytes <= dfa->max_bytes) return VALIANT_OK;

    uint32_t state = dfa_state(dfa, *row);
    TRY(subsets_restart(subsets, collect, &state));
    if (collect) dfa->threads_kept = subsets->threads.links.count;
    dfa->collections += collect;
    dfa->restarts++;
    dfa->cells.count = dfa->start_rows.count = 0;
    return row_of(dfa, state, row);
}

static Status step(Dfa *dfa, uint32_t row, uint32_t class, uint32_t *edge) {
    uint32_t state = NONE;
    uint32_t next = 0;
    TRY(subsets_step(&dfa->subsets, dfa_state(dfa, row), class, &state));
    if (state != NONE) TRY(row_of(dfa, state, &next));
    *edge = dfa->cells.items[row + class] = state == NONE ? EDGE_DEAD : next << EDGE_SHIFT;
    return VALIANT_OK;
}

/* Turns the dead edge after a match into one that leads on, unless the scanner has more to do. */
static Status join_next_match(Dfa *dfa, uint32_t row, uint32_t class) {
    const LexerRule *rule = &dfa->lexer->rules.items[dfa->cells.items[row - RULE_CELL]];
    if (rule->switches_mode || rule->fate == FATE_MORE) return VALIANT_OK;

    uint32_t start = 0;
    uint32_t mode = rule->written ? rule->written->mode : 0;
    if (lexer_has_keywords(dfa->lexer, mode)) return VALIANT_OK;
    TRY(dfa_start(dfa, mode, &start));
    uint32_t edge = dfa->cells.items[start + class];
    if (edge == EDGE_UNKNOWN) TRY(step(dfa, start, class, &edge));
    if (edge != EDGE_DEAD)
        dfa->cells.items[row + class] =
            edge | EDGE_RESTARTS | (rule->fate == FATE_TOKEN ? EDGE_EMITS : 0);
    return VALIANT_OK;
}

Status dfa_fill(Dfa *dfa, uint32_t *row, uint32_t class) {
    uint32_t edge = EDGE_UNKNOWN;
    TRY(make_room(dfa, row));
    TRY(step(dfa, *row, class, &edge));
    bool ends_match = edge == EDGE_DEAD && dfa->cells.items[*row - RULE_CELL] != NONE;
    return ends_match && class >= FIRST_CHARACTER_CLASS ? join_next_match(dfa, *row, class)
                                                        : VALIANT_OK;
}
