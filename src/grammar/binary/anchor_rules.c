/* Writes a box's machine as rules.
 *
 * The symbol of a state spans from the start of the box to where the machine is in that state, so
 * a move from p to q by x is the rule q -> p x. A token has a symbol of its own for each state that
 * it leads to, which lets the guide follow the machine exactly. */
#include "grammar/binary/anchor_writer.h"

typedef struct {
    Writer *writer;
    Machine machine;
    uint32_t box;
    Digraph leaving, entering;
    uint32_t *symbols; /* by state; NONE for the entry if it spans nothing, or until needed */
    Interner tokens;   /* the lists of labels that have a symbol, each after its target */
    Indices token_symbols;
    uint32_t *key; /* scratch, for `tokens` */
    uint64_t *order, *spare;
} Rules;

static uint32_t count_of(const Digraph *index, uint32_t state) {
    return index->first[state + 1] - index->first[state];
}

static Move first_move(const Rules *rules, const Digraph *index, uint32_t state) {
    return rules->machine.moves[index->to[index->first[state]]];
}

/* Whether the machine can only end in `state`, which can then be the box itself. */
static bool is_end(const Rules *rules, uint32_t state) {
    return count_of(&rules->leaving, state) == 1 &&
           first_move(rules, &rules->leaving, state).label == ACCEPT;
}

static Status symbol_of(Rules *rules, uint32_t state, uint32_t *symbol) {
    uint32_t *known = &rules->symbols[state];
    if (*known == NONE && is_end(rules, state)) *known = rules->box;
    if (*known == NONE) TRY(form_add_symbol(rules->writer->form, NONE, known));
    *symbol = *known;
    return VALIANT_OK;
}

/* The symbol that the moves with the `count` labels after `key[0]` read on their way there. */
static Status symbol_read(Rules *rules, size_t count, Action action, uint32_t *symbol) {
    Writer *writer = rules->writer;
    *symbol = NONE;
    if (action.symbol == NONE) return VALIANT_OK;
    if (group_of(&writer->draft, action.symbol)->shape != SHAPE_TOKEN)
        return writer_box(writer, action.symbol, false, symbol);

    uint32_t number = 0;
    TRY(intern(&rules->tokens, rules->key, (count + 1) * sizeof *rules->key, &number));
    if (number == rules->token_symbols.count) {
        TRY(write_token(writer, count > 1 ? rules->key + 1 : &action.symbol, count, symbol));
        VECTOR_PUSH(writer->scratch.context, &rules->token_symbols, *symbol);
    }
    *symbol = rules->token_symbols.items[number];
    return VALIANT_OK;
}

/* One rule for the `count` moves from `from` that `key` has. */
static Status write_moves(Rules *rules, uint32_t from, size_t count) {
    uint32_t to = rules->key[0];
    uint32_t left = rules->symbols[from];
    uint32_t parent = NONE;
    uint32_t read = NONE;
    Action action = action_of(&rules->writer->unfolder, rules->key[1]);
    if (from != 0) TRY(symbol_of(rules, from, &left));
    TRY(symbol_read(rules, count, action, &read));

    /* A state that only the first symbol of the box leads to spans just what that symbol does. */
    if (left == NONE && read != NONE && action.mark == MARK_NONE && !is_end(rules, to) &&
        count_of(&rules->entering, to) == count) {
        rules->symbols[to] = read;
        return VALIANT_OK;
    }
    TRY(symbol_of(rules, to, &parent));
    return writer_rule(rules->writer, parent, left, read, action);
}

static Status write_acceptance(Rules *rules, uint32_t state) {
    uint32_t symbol = rules->symbols[state];
    if (state != 0) TRY(symbol_of(rules, state, &symbol));
    if (symbol == rules->box) return VALIANT_OK;
    return writer_rule(rules->writer, rules->box, symbol, NONE,
                       action_of(&rules->writer->unfolder, SILENT));
}

/* Moves by small tokens to the same target share a rule. */
static Status write_merged_moves(Rules *rules, uint32_t state, size_t count) {
    sort_keys(rules->order, rules->spare, count);
    for (size_t at = 0, end = 0; at < count; at = end) {
        rules->key[0] = key_high(rules->order[at]);
        for (; end < count && key_high(rules->order[end]) == rules->key[0]; end++)
            rules->key[1 + end - at] = key_low(rules->order[end]);
        TRY(write_moves(rules, state, end - at));
    }
    return VALIANT_OK;
}

static Status write_state(Rules *rules, uint32_t state) {
    size_t small_count = 0;
    for (uint32_t at = rules->leaving.first[state]; at < rules->leaving.first[state + 1]; at++) {
        Move move = rules->machine.moves[rules->leaving.to[at]];
        rules->key[0] = move.to;
        rules->key[1] = move.label;
        if (move.label == ACCEPT)
            TRY(write_acceptance(rules, state));
        else if (is_small_token(rules->writer, move.label))
            rules->order[small_count++] = key_of(move.to, move.label);
        else
            TRY(write_moves(rules, state, 1));
    }
    return write_merged_moves(rules, state, small_count);
}

/* The entry needs a symbol, which may be empty, only if the machine comes back to it. */
static Status write_entry(Rules *rules) {
    const Digraph *entering = &rules->entering;
    uint32_t at = 0;
    while (at < entering->first[1] && rules->machine.moves[entering->to[at]].label == ACCEPT) at++;
    if (at == entering->first[1]) return VALIANT_OK;

    TRY(form_add_symbol(rules->writer->form, NONE, &rules->symbols[0]));
    return writer_rule(rules->writer, rules->symbols[0], NONE, NONE,
                       action_of(&rules->writer->unfolder, SILENT));
}

static Status write_states(Rules *rules) {
    Arena *scratch = &rules->writer->scratch;
    Machine machine = rules->machine;
    uint32_t widest = 1;
    TRY(machine_index(machine, false, scratch, &rules->leaving));
    TRY(machine_index(machine, true, scratch, &rules->entering));
    ARENA_NEW(scratch, rules->symbols, machine.state_count);
    for (uint32_t state = 0; state < machine.state_count; state++) {
        rules->symbols[state] = NONE;
        if (widest < count_of(&rules->leaving, state)) widest = count_of(&rules->leaving, state);
    }
    ARENA_NEW(scratch, rules->key, (size_t)widest + 1);
    ARENA_NEW(scratch, rules->order, widest);
    ARENA_NEW(scratch, rules->spare, widest);

    TRY(write_entry(rules));
    for (uint32_t state = 0; state < machine.state_count; state++) TRY(write_state(rules, state));
    return VALIANT_OK;
}

Status write_machine(Writer *writer, Machine machine, uint32_t box) {
    Context *context = writer->scratch.context;
    Rules rules = {
        .writer = writer, .machine = machine, .box = box, .tokens = interner_make(context)};
    Status status = write_states(&rules);
    interner_free(&rules.tokens);
    VECTOR_FREE(context, &rules.token_symbols);
    return status;
}
