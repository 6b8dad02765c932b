/* Runs the guide's automaton over an input, forwards and then backwards. */
#include "chart/guide.h"

#include <string.h>

enum {
    STATE_BUDGET = 32 << 20, /* bytes of bitsets for one thread's states */
    STRETCH = 1 << 18        /* tokens between polls */
};

/* A move's key is its kind, the state that it leaves, and a token or a forward state. With
 * OPEN, a sentence may also start (forwards) or end (backwards) where the move arrives. */
enum { FORWARDS = 1 << 16, BACKWARDS = 2 << 16, OPEN = 4 << 16 };

/* The state with no nodes: nothing can go on from here. */
enum { DEAD = 1 };

static Context *context_of(const Guide *guide) { return guide->calculator->arena.context; }
static size_t words_of(const Guide *guide) { return guide->calculator->ring->words; }

static Status number_mask(Guide *guide, Mask mask, State *state) {
    uint64_t key = memo_pair(mask.starts, 1);
    const MemoEntry *known = memo_find(&guide->numbers, key, mask.ends);
    *state = known->pair ? (State)known->value : NO_MASK;
    if (known->pair || guide->masks.count >= guide->most_states) return VALIANT_OK;
    *state = (State)guide->masks.count;
    VECTOR_PUSH(context_of(guide), &guide->masks, mask);
    return memo_put(context_of(guide), &guide->numbers, key, mask.ends, *state);
}

Status guide_create(const Automaton *automaton, Calculator *calculator, Guide *guide) {
    const Ring *ring = calculator->ring;
    size_t affordable = STATE_BUDGET / (2 * ring->words * sizeof(Word)) + 2;
    State state = NO_MASK;
    *guide = (Guide){.automaton = automaton,
                     .calculator = calculator,
                     .most_states = affordable < UINT16_MAX ? affordable : UINT16_MAX};
    TRY(memo_create(context_of(guide), &guide->numbers));
    TRY(memo_create(context_of(guide), &guide->moves));
    ARENA_NEW(&calculator->arena, guide->nodes, 2 * ring->words);
    ARENA_NEW(&calculator->arena, guide->within, 2 * ring->words);
    ARENA_NEW(&calculator->arena, guide->stack, 2 * ring->symbol_count);
    TRY(number_mask(guide, (Mask){ring->everything, ring->everything}, &state));
    return number_mask(guide, (Mask){EMPTY_SET, EMPTY_SET}, &state);
}

void guide_free(Guide *guide) {
    if (!guide->calculator) return;
    VECTOR_FREE(context_of(guide), &guide->masks);
    memo_free(context_of(guide), &guide->numbers);
    memo_free(context_of(guide), &guide->moves);
    *guide = (Guide){0};
}

/* ---- Working out a move --------------------------------------------------------------------- */

/* The state of all that `graph` leads to from the scratch nodes. */
static Status arrive(Guide *guide, const Digraph *graph, const Word *within, State *state) {
    Calculator *calculator = guide->calculator;
    size_t words = words_of(guide);
    *state = NO_MASK;
    if (guide->masks.count >= guide->most_states) return VALIANT_OK;
    spread(graph, guide->nodes, within, guide->stack,
           stack_members(guide->nodes, 2 * words, guide->stack));
    Mask mask = {set_of_bits(calculator, guide->nodes),
                 set_of_bits(calculator, guide->nodes + words)};
    TRY(calculator_take_status(calculator));
    return number_mask(guide, mask, state);
}

static Status move_forwards(Guide *guide, Mask from, uint32_t kind, bool open, State *to) {
    Calculator *calculator = guide->calculator;
    const Ring *ring = calculator->ring;
    Set token =
        set_finish(calculator, set_of_token(calculator, kind), ring->everything, ring->everything);
    const Word *matches = set_bits(calculator, token), *starts = set_bits(calculator, from.starts);
    for (size_t w = 0; w < ring->words; w++) {
        guide->nodes[w] = 0;
        guide->nodes[ring->words + w] = starts[w] & matches[w] & guide->automaton->steps[w];
    }
    if (open) bits_add(guide->nodes, ring->form->start);
    TRY(calculator_take_status(calculator));
    return arrive(guide, &guide->automaton->forwards, NULL, to);
}

/* The steps that end in `from` are those that matched the token, so it need not be looked at. */
static Status move_backwards(Guide *guide, Mask from, Mask forward, bool open, State *to) {
    const Calculator *calculator = guide->calculator;
    size_t words = words_of(guide), start_ends = 64 * words + calculator->ring->form->start;
    const Word *ends = set_bits(calculator, from.ends);
    memcpy(guide->within, set_bits(calculator, forward.starts), words * sizeof(Word));
    memcpy(guide->within + words, set_bits(calculator, forward.ends), words * sizeof(Word));
    for (size_t w = 0; w < words; w++) {
        guide->nodes[w] = ends[w] & guide->within[w] & guide->automaton->steps[w];
        guide->nodes[words + w] = 0;
    }
    if (open && bits_has(guide->within, start_ends)) bits_add(guide->nodes, start_ends);
    return arrive(guide, &guide->automaton->backwards, guide->within, to);
}

static Status learn_move(Guide *guide, uint32_t source, uint32_t by, State *to) {
    Mask from = guide->masks.items[(State)source];
    if (source & FORWARDS)
        TRY(move_forwards(guide, from, by, source & OPEN, to));
    else
        TRY(move_backwards(guide, from, guide->masks.items[by], source & OPEN, to));
    if (source & BACKWARDS && *to == NO_MASK) *to = (State)by;
    TRY(memo_put(context_of(guide), &guide->moves, memo_pair(source, by), 0, *to));
    return guide->moves.count % 64 ? VALIANT_OK : context_poll(context_of(guide), "guide", -1);
}

static inline Status move(Guide *guide, uint32_t source, uint32_t by, State *to) {
    const MemoEntry *known = memo_find(&guide->moves, memo_pair(source, by), 0);
    if (!known->pair) return learn_move(guide, source, by, to);
    *to = (State)known->value;
    return VALIANT_OK;
}

/* ---- The passes ----------------------------------------------------------------------------- */

static Status run_forwards(Guide *guide, uint32_t open, const Request *request, State *states,
                           uint32_t *reached) {
    State state = NO_MASK;
    uint32_t at = 0;
    TRY(move(guide, FORWARDS | OPEN | DEAD, UNKNOWN_TOKEN, &state));
    for (states[0] = state; at < request->count; states[++at] = state) {
        TRY(move(guide, FORWARDS | open | state, request->kinds[at], &state));
        if (state == DEAD) break;
        if (at % STRETCH == STRETCH - 1) TRY(context_poll(context_of(guide), "guide", -1));
    }
    *reached = at;
    return VALIANT_OK;
}

/* Narrows the states before `end`, from the one there. */
static Status run_backwards(Guide *guide, uint32_t open, State *states, uint32_t end) {
    for (State state = states[end]; end-- > 0; states[end] = state) {
        TRY(move(guide, BACKWARDS | open | state, states[end], &state));
        if (end % STRETCH == STRETCH - 1) TRY(context_poll(context_of(guide), "guide", -1));
    }
    return VALIANT_OK;
}

static Status narrow_to_sentences(Guide *guide, const Request *request, State *states,
                                  uint32_t *reached) {
    State state = DEAD;
    uint32_t at = *reached + 1;
    while (at > request->short_count) {
        at--;
        bool may_end = at == request->count || at == request->short_count;
        TRY(move(guide, BACKWARDS | (may_end ? OPEN : 0U) | state, states[at], &state));
        states[at] = state;
    }
    if (state != DEAD) return run_backwards(guide, 0, states, at);
    *reached = NONE;
    return VALIANT_OK;
}

static Status narrow_to_matches(Guide *guide, State *states, uint32_t end) {
    TRY(move(guide, BACKWARDS | OPEN | DEAD, states[end], &states[end]));
    return run_backwards(guide, OPEN, states, end);
}

/* Later tokens may be wrong, so each state is narrowed by the next forward state alone. */
static Status narrow_by_lookahead(Guide *guide, State *states, uint32_t end) {
    for (uint32_t at = 0; at < end; at++) {
        TRY(move(guide, BACKWARDS | states[at + 1], states[at], &states[at]));
        if (at % STRETCH == STRETCH - 1) TRY(context_poll(context_of(guide), "guide", -1));
    }
    return VALIANT_OK;
}

Status guide_run(Guide *guide, GuideMode mode, const Request *request, State *states,
                 uint32_t *reached) {
    TRY(run_forwards(guide, mode == GUIDE_MATCHES ? OPEN : 0, request, states, reached));
    if (mode == GUIDE_SENTENCE) return narrow_to_sentences(guide, request, states, reached);
    if (mode == GUIDE_MATCHES) return narrow_to_matches(guide, states, *reached);
    return narrow_by_lookahead(guide, states, *reached);
}
