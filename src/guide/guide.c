/* Runs the guide's automaton over an input, forwards and then backwards. */
#include "guide/guide.h"

#include <string.h>

enum {
    STATE_BUDGET = 32 << 20, /* bytes of bitsets for one thread's states */
    STRETCH = (1 << 18) - 1  /* the low bits of a position, which run out between polls */
};

/* A move's key is its kind, a token or a forward state, and the state that it leaves. With OPEN, a
 * sentence may also start (forwards) or end (backwards) where the move arrives. */
enum { FORWARDS = 1, BACKWARDS = 2, OPEN = 4 };

/* The state with no nodes: nothing can go on from here. */
enum { DEAD = 1 };

static Context *context_of(const Guide *guide) { return guide->cache->arena.context; }
static size_t words_of(const Guide *guide) { return guide->cache->ring->words; }

static Status number_mask(Guide *guide, Mask mask, State *state) {
    uint64_t key = memo_pair(mask.starts, 1);
    const MemoEntry *known = memo_find(&guide->numbers, key, mask.ends);
    *state = known ? (State)known->value : NO_MASK;
    if (known || guide->masks.count >= guide->most_states) return VALIANT_OK;
    *state = (State)guide->masks.count;
    VECTOR_PUSH(context_of(guide), &guide->masks, mask);
    return memo_put(context_of(guide), &guide->numbers, key, mask.ends, *state);
}

Status guide_create(const Automaton *automaton, RingCache *cache, Guide *guide) {
    const Ring *ring = cache->ring;
    size_t affordable = STATE_BUDGET / (2 * ring->words * sizeof(Word)) + 2;
    State state = NO_MASK;
    *guide = (Guide){.automaton = automaton,
                     .cache = cache,
                     .most_states = affordable < UINT16_MAX ? affordable : UINT16_MAX};
    TRY(memo_create(context_of(guide), &guide->numbers));
    TRY(memo_create(context_of(guide), &guide->moves));
    ARENA_NEW(&cache->arena, guide->shortcuts, 1);
    ARENA_NEW(&cache->arena, guide->nodes, 2 * ring->words);
    ARENA_NEW(&cache->arena, guide->within, 2 * ring->words);
    ARENA_NEW(&cache->arena, guide->stack, 2 * ring->symbol_count);
    TRY(number_mask(guide, (Mask){ring->everything, ring->everything}, &state));
    return number_mask(guide, (Mask){EMPTY_SET, EMPTY_SET}, &state);
}

void guide_free(Guide *guide) {
    if (!guide->cache) return;
    VECTOR_FREE(context_of(guide), &guide->masks);
    memo_free(context_of(guide), &guide->numbers);
    memo_free(context_of(guide), &guide->moves);
    *guide = (Guide){0};
}

/* ---- Working out a move --------------------------------------------------------------------- */

/* The state of all that `graph` leads to from the scratch nodes. */
static Status arrive(Guide *guide, const Digraph *graph, const Word *within, State *state) {
    RingCache *cache = guide->cache;
    size_t words = words_of(guide);
    *state = NO_MASK;
    if (guide->masks.count >= guide->most_states) return VALIANT_OK;
    spread(graph, guide->nodes, within, guide->stack,
           stack_members(guide->nodes, 2 * words, guide->stack));
    Mask mask = {set_of_bits(cache, guide->nodes), set_of_bits(cache, guide->nodes + words)};
    TRY(ring_cache_take_status(cache));
    return number_mask(guide, mask, state);
}

static Status move_forwards(Guide *guide, Mask from, uint32_t kind, bool open, State *to) {
    RingCache *cache = guide->cache;
    const Ring *ring = cache->ring;
    Set token = set_finish(cache, set_of_token(cache, kind), ring->everything, ring->everything);
    const Word *matches = set_bits(cache, token);
    const Word *starts = set_bits(cache, from.starts);
    for (size_t w = 0; w < ring->words; w++) {
        guide->nodes[w] = 0;
        guide->nodes[ring->words + w] = starts[w] & matches[w] & guide->automaton->steps[w];
    }
    if (open) bits_add(guide->nodes, ring->form->start);
    TRY(ring_cache_take_status(cache));
    return arrive(guide, &guide->automaton->forwards, NULL, to);
}

/* The steps that end in `from` are those that matched the token, so it need not be looked at. */
static Status move_backwards(Guide *guide, Mask from, Mask forward, bool open, State *to) {
    const RingCache *cache = guide->cache;
    size_t words = words_of(guide);
    size_t start_ends = 64 * words + cache->ring->form->start;
    const Word *ends = set_bits(cache, from.ends);
    memcpy(guide->within, set_bits(cache, forward.starts), words * sizeof(Word));
    memcpy(guide->within + words, set_bits(cache, forward.ends), words * sizeof(Word));
    for (size_t w = 0; w < words; w++) {
        guide->nodes[w] = ends[w] & guide->within[w] & guide->automaton->steps[w];
        guide->nodes[words + w] = 0;
    }
    if (open && bits_has(guide->within, start_ends)) bits_add(guide->nodes, start_ends);
    return arrive(guide, &guide->automaton->backwards, guide->within, to);
}

static Status move(Guide *guide, uint32_t kind, uint32_t by, State from, State *to) {
    const MemoEntry *known = memo_find(&guide->moves, memo_pair(kind, by), from);
    if (known) {
        *to = (State)known->value;
        return VALIANT_OK;
    }
    const Mask *masks = guide->masks.items;
    if (kind & FORWARDS)
        TRY(move_forwards(guide, masks[from], by, kind & OPEN, to));
    else
        TRY(move_backwards(guide, masks[from], masks[by], kind & OPEN, to));
    if (kind & BACKWARDS && *to == NO_MASK) *to = (State)by;
    TRY(memo_put(context_of(guide), &guide->moves, memo_pair(kind, by), from, *to));
    return guide->moves.count % 64 ? VALIANT_OK : context_poll(context_of(guide), "guide", -1);
}

/* ---- The passes ----------------------------------------------------------------------------- */

static uint32_t label_of(uint32_t kind, uint32_t by) { return by * 2 * OPEN + kind; }

static size_t place_of(uint32_t label, size_t from) {
    return (label * 0x9E3779B1U >> (32 - SHORTCUT_BITS)) + from;
}

static Status move_and_note(Guide *guide, uint32_t kind, uint32_t by, State from, State *to) {
    TRY(move(guide, kind, by, from, to));
    bool ends_the_pass = kind & FORWARDS && *to == DEAD;
    if (from >= SHORTCUT_STATES || ends_the_pass) return VALIANT_OK;
    uint32_t label = label_of(kind, by);
    guide->shortcuts->labels[place_of(label, from)] = label;
    guide->shortcuts->targets[place_of(label, from)] = *to;
    return VALIANT_OK;
}

static inline bool take_shortcut(const Shortcuts *shortcuts, uint32_t label, size_t *state) {
    size_t place = place_of(label, *state);
    if (*state >= SHORTCUT_STATES || shortcuts->labels[place] != label) return false;
    *state = shortcuts->targets[place];
    return true;
}

/* The passes glide over moves that have shortcuts, and give the position where that stopped. */
static uint32_t glide_forwards(const Shortcuts *shortcuts, uint32_t kind, const uint32_t *tokens,
                               State *states, uint32_t at, uint32_t stop) {
    size_t state = states[at];
    while (at < stop && take_shortcut(shortcuts, label_of(kind, tokens[at]), &state))
        states[++at] = (State)state;
    return at;
}

static uint32_t glide_backwards(const Shortcuts *shortcuts, uint32_t kind, State *states,
                                uint32_t at, uint32_t stop) {
    size_t state = states[at];
    while (at > stop && take_shortcut(shortcuts, label_of(kind, states[at - 1]), &state))
        states[--at] = (State)state;
    return at;
}

static Status run_forwards(Guide *guide, uint32_t kind, const GuideInput *input, State *states,
                           uint32_t *reached) {
    TRY(move(guide, FORWARDS | OPEN, UNKNOWN_TOKEN, DEAD, &states[0]));
    for (uint32_t at = 0;; at++) {
        uint32_t stop = input->count < (at | STRETCH) ? input->count : at | STRETCH;
        *reached = at = glide_forwards(guide->shortcuts, kind, input->kinds, states, at, stop);
        if (at == input->count) return VALIANT_OK;
        if (at == stop) TRY(context_poll(context_of(guide), "guide", -1));
        TRY(move_and_note(guide, kind, input->kinds[at], states[at], &states[at + 1]));
        if (states[at + 1] == DEAD) return VALIANT_OK;
    }
}

/* Narrows the states before `at`, from the one there. */
static Status run_backwards(Guide *guide, uint32_t kind, State *states, uint32_t at) {
    for (; (at = glide_backwards(guide->shortcuts, kind, states, at, at & ~(uint32_t)STRETCH)) > 0;
         at--) {
        if (!(at & STRETCH)) TRY(context_poll(context_of(guide), "guide", -1));
        TRY(move_and_note(guide, kind, states[at - 1], states[at], &states[at - 1]));
    }
    return VALIANT_OK;
}

static Status narrow_to_sentences(Guide *guide, const GuideInput *input, State *states,
                                  uint32_t *reached) {
    State state = DEAD;
    uint32_t at = *reached + 1;
    while (at > input->short_count) {
        at--;
        bool may_end = at == input->count || at == input->short_count;
        TRY(move(guide, may_end ? BACKWARDS | OPEN : BACKWARDS, states[at], state, &state));
        states[at] = state;
    }
    if (state != DEAD) return run_backwards(guide, BACKWARDS, states, at);
    *reached = NONE;
    return VALIANT_OK;
}

static Status narrow_to_matches(Guide *guide, State *states, uint32_t end) {
    TRY(move(guide, BACKWARDS | OPEN, states[end], DEAD, &states[end]));
    return run_backwards(guide, BACKWARDS | OPEN, states, end);
}

/* Later tokens may be wrong, so each state is narrowed by the next forward state alone. */
static Status narrow_by_lookahead(Guide *guide, State *states, uint32_t end) {
    for (uint32_t at = 0; at < end; at++) {
        TRY(move(guide, BACKWARDS, states[at], states[at + 1], &states[at]));
        if ((at & STRETCH) == STRETCH) TRY(context_poll(context_of(guide), "guide", -1));
    }
    return VALIANT_OK;
}

Status guide_run(Guide *guide, GuideMode mode, const GuideInput *input, State *states,
                 uint32_t *reached) {
    TRY(run_forwards(guide, mode == GUIDE_MATCHES ? FORWARDS | OPEN : FORWARDS, input, states,
                     reached));
    if (mode == GUIDE_SENTENCE) return narrow_to_sentences(guide, input, states, reached);
    if (mode == GUIDE_MATCHES) return narrow_to_matches(guide, states, *reached);
    return narrow_by_lookahead(guide, states, *reached);
}
