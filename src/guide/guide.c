/* Runs the guide's automaton over an input, forwards and then backwards. */
#include "guide/guide.h"

#include <string.h>

enum {
    MEMORY_SHARE = 16, /* of the budget, for one thread's masks */
    FIRST_STATES = 256,
    BYTES_PER_STATE = 128, /* besides its two sets */
    MOST_BYTES = BYTES_PER_STATE << STATE_BITS,
    BETWEEN_POLLS = (1 << 18) - 1 /* the low bits of a position, which run out between polls */
};

/* A move's key is its kind, a token or a forward state, and the state that it leaves. With OPEN, a
 * sentence may also start (forwards) or end (backwards) where the move arrives. */
enum { FORWARDS = 1, BACKWARDS = 2, OPEN = 4 };

/* The state with no nodes: nothing can go on from here. */
enum { DEAD = 1 };

static Context *context_of(const Guide *guide) { return guide->cache.arena.context; }
static const Symbols *symbols_of(const Guide *guide, Set set) {
    return set_symbols(&guide->cache, set);
}

static Status grow_masks(Guide *guide) {
    Mask *grown = NULL;
    ARENA_NEW(&guide->cache.arena, grown, 2 * guide->capacity + FIRST_STATES);
    if (guide->masks) memcpy(grown, guide->masks, guide->state_count * sizeof *grown);
    guide->masks = grown;
    guide->capacity = 2 * guide->capacity + FIRST_STATES;
    return VALIANT_OK;
}

static Status number_mask(Guide *guide, Mask mask, State *state) {
    uint64_t key = memo_pair(mask.starts, 1);
    const MemoEntry *known = memo_find(&guide->numbers, key, mask.ends);
    *state = known ? known->value : (State)guide->state_count;
    if (mask.starts == EMPTY_SET && mask.ends == EMPTY_SET) *state = DEAD;
    if (*state < guide->state_count) return VALIANT_OK;

    /* Many states may share a large set, so the sets are counted by the arena that holds them. */
    guide->bytes += BYTES_PER_STATE + (guide->cache.arena.held - guide->held);
    guide->held = guide->cache.arena.held;
    if (guide->state_count == guide->capacity) TRY(grow_masks(guide));
    guide->masks[guide->state_count++] = mask;
    return memo_put(context_of(guide), &guide->numbers, key, mask.ends, *state);
}

Status guide_create(const Automaton *automaton, Ring *ring, Guide *guide) {
    RingCache *cache = &guide->cache;
    size_t share = valiant_context_max_memory(ring->arena.context) / MEMORY_SHARE;
    *guide = (Guide){.automaton = automaton, .most_bytes = share < MOST_BYTES ? share : MOST_BYTES};
    guide->forwards = (Hubs){.graph = &automaton->forwards, .cache = cache};
    guide->backwards = (Hubs){.graph = &automaton->backwards, .cache = cache};
    TRY(ring_cache_create(ring, cache));
    TRY(memo_create(context_of(guide), &guide->numbers));
    TRY(memo_create(context_of(guide), &guide->moves));
    ARENA_NEW(&cache->arena, guide->shortcuts, (1 << SHORTCUT_BITS) + SHORTCUT_STATES);
    TRY(accumulator_create(&cache->arena, 2 * ring->words, &guide->nodes));
    guide->held = cache->arena.held;

    /* A real state never has the number NO_MASK, even if it has every node. */
    TRY(grow_masks(guide));
    guide->masks[NO_MASK] = (Mask){ring->everything, ring->everything};
    guide->masks[DEAD] = (Mask){EMPTY_SET, EMPTY_SET};
    guide->state_count = 2;
    return VALIANT_OK;
}

void guide_free(Guide *guide) {
    if (!guide->automaton) return;
    memo_free(context_of(guide), &guide->numbers);
    memo_free(context_of(guide), &guide->moves);
    ring_cache_free(&guide->cache);
    *guide = (Guide){0};
}

/* ---- Working out a move --------------------------------------------------------------------- */

/* The state of all that a graph leads to from the scratch nodes, which are then cleared. */
static Status arrive(Guide *guide, Hubs *hubs, Mask within, State *state) {
    Mask mask;
    *state = NO_MASK;
    if (guide->bytes >= guide->most_bytes && guide->nodes.touched_count > 0) {
        accumulator_clear(&guide->nodes);
        return ring_cache_take_status(&guide->cache);
    }
    TRY(hubs_spread(hubs, &guide->nodes, within, &mask));
    return number_mask(guide, mask, state);
}

static Status move_forwards(Guide *guide, Mask from, uint32_t kind, bool open, State *to) {
    RingCache *cache = &guide->cache;
    const Ring *ring = cache->ring;
    Set token = set_finish(cache, set_of_token(cache, kind), ring->everything, ring->everything);
    accumulate_common(&guide->nodes, symbols_of(guide, from.starts), symbols_of(guide, token),
                      guide->automaton->steps, ring->words);
    if (open) accumulate(&guide->nodes, ring->form->start);
    return arrive(guide, &guide->forwards, guide->masks[NO_MASK], to);
}

/* The steps that end in `from` are those that matched the token, so it need not be looked at. */
static Status move_backwards(Guide *guide, Mask from, Mask forward, bool open, State *to) {
    const Ring *ring = guide->cache.ring;
    accumulate_common(&guide->nodes, symbols_of(guide, from.ends),
                      symbols_of(guide, forward.starts), guide->automaton->steps, 0);
    if (open && set_has(&guide->cache, forward.ends, ring->form->start))
        accumulate(&guide->nodes, 64 * ring->words + ring->form->start);
    return arrive(guide, &guide->backwards, forward, to);
}

static Status move(Guide *guide, uint32_t kind, uint32_t by, State from, State *to) {
    const MemoEntry *known = memo_find(&guide->moves, memo_pair(kind, by), from);
    if (known) {
        *to = known->value;
        return VALIANT_OK;
    }
    const Mask *masks = guide->masks;
    if (kind & FORWARDS)
        TRY(move_forwards(guide, masks[from], by, kind & OPEN, to));
    else
        TRY(move_backwards(guide, masks[from], masks[by], kind & OPEN, to));
    if (kind & BACKWARDS && *to == NO_MASK) *to = by;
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
    guide->shortcuts[place_of(label, from)] = (Shortcut){label, *to};
    return VALIANT_OK;
}

static inline bool take_shortcut(const Shortcut *shortcuts, uint32_t label, size_t *state) {
    const Shortcut *row = shortcuts + place_of(label, 0);
    if (*state >= SHORTCUT_STATES || row[*state].label != label) return false;
    *state = row[*state].target;
    return true;
}

/* The passes glide over moves that have shortcuts, and give the position where that stopped. */
static uint32_t glide_forwards(const Shortcut *shortcuts, uint32_t kind, const uint32_t *tokens,
                               State *states, uint32_t at, uint32_t stop) {
    size_t state = states[at];
    while (at < stop && take_shortcut(shortcuts, label_of(kind, tokens[at]), &state))
        states[++at] = (State)state;
    return at;
}

static uint32_t glide_backwards(const Shortcut *shortcuts, uint32_t kind, State *states,
                                uint32_t at, uint32_t stop) {
    size_t state = states[at];
    while (at > stop && take_shortcut(shortcuts, label_of(kind, states[at - 1]), &state))
        states[--at] = (State)state;
    return at;
}

static Status run_forwards(Guide *guide, const GuideInput *input, State *states,
                           uint32_t *reached) {
    uint32_t kind = input->paths == PATHS_ANYWHERE ? FORWARDS | OPEN : FORWARDS;
    states[0] = input->first;
    if (input->first == NONE) TRY(move(guide, FORWARDS | OPEN, UNKNOWN_TOKEN, DEAD, &states[0]));

    for (uint32_t at = 0;; at++) {
        uint32_t stop = input->count < (at | BETWEEN_POLLS) ? input->count : at | BETWEEN_POLLS;
        *reached = at = glide_forwards(guide->shortcuts, kind, input->kinds, states, at, stop);
        if (at == input->count) return VALIANT_OK;
        if (at == stop) TRY(context_poll(context_of(guide), "guide", -1));
        TRY(move_and_note(guide, kind, input->kinds[at], states[at], &states[at + 1]));
        if (states[at + 1] == DEAD) return VALIANT_OK;
    }
}

/* Narrows the states before `at`, from the one there. */
static Status run_backwards(Guide *guide, uint32_t kind, State *states, uint32_t at) {
    for (;; at--) {
        at = glide_backwards(guide->shortcuts, kind, states, at, at & ~(uint32_t)BETWEEN_POLLS);
        if (at == 0) return VALIANT_OK;
        if (!(at & BETWEEN_POLLS)) TRY(context_poll(context_of(guide), "guide", -1));
        TRY(move_and_note(guide, kind, states[at - 1], states[at], &states[at - 1]));
    }
}

/* The kind of a backward move that arrives at a position. */
static uint32_t arriving_at(const GuideInput *input, uint32_t at) {
    bool may_end = input->paths == PATHS_ANYWHERE || at == input->sentence_ends[0] ||
                   at == input->sentence_ends[1];
    return may_end ? BACKWARDS | OPEN : BACKWARDS;
}

static Status run_passes(Guide *guide, const GuideInput *input, State *states,
                         GuideOutcome *outcome) {
    assert(input->sentence_ends[0] <= input->sentence_ends[1]);
    outcome->has_path = true;
    TRY(run_forwards(guide, input, states, &outcome->reached));
    if (input->paths == PATHS_SO_FAR) return VALIANT_OK;

    uint32_t at = outcome->reached;
    if (input->paths != PATHS_ONWARDS || at < input->count)
        TRY(move(guide, arriving_at(input, at), states[at], DEAD, &states[at]));
    if (input->paths == PATHS_ANYWHERE) return run_backwards(guide, BACKWARDS | OPEN, states, at);

    for (; at > input->sentence_ends[0]; at--)
        TRY(move(guide, arriving_at(input, at - 1), states[at - 1], states[at], &states[at - 1]));
    outcome->has_path = states[at] != DEAD;
    return outcome->has_path ? run_backwards(guide, BACKWARDS, states, at) : VALIANT_OK;
}

Status guide_run(Guide *guide, const GuideInput *input, State *states, GuideOutcome *outcome) {
    TRY(run_passes(guide, input, states, outcome));
    assert(guide->state_count < 1 << STATE_BITS);
    outcome->exact = guide->bytes < guide->most_bytes;
    return VALIANT_OK;
}
