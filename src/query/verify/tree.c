/* Checks a tree against the grammar as written: the children of each node must match the body of
 * one of its rules, read as a regular expression. Negated parts have no children to check; the
 * chart's equation covers them. */
#include "base/stack.h"
#include "query/verify/verify.h"

#include "base/text/utf8.h"
#include "grammar/file_syntax.h"
#include "lexer/modes.h"
#include "query/forest/trees/tree.h"

#include <stdlib.h>
#include <string.h>

/* How far a match has come: the next child, and the next token. */
typedef struct {
    valiant_node child;
    uint32_t token;
} State;

/* Each `match` function replaces the states from `base` up with those that its expression leads to.
 */
typedef struct {
    Result *result;
    const Written *written;
    const TokenMode *mode;
    const valiant_tree *tree;
    const Extent *in_text, *in_input;
    Arcs arcs;
    Digraph rules_of;
    VECTOR(State) states;
    size_t steps;
} Matcher;

static Status match(Matcher *matcher, const Expr *expr, size_t base);

/* ---- Sets of states ------------------------------------------------------------------------- */

static Status push(Matcher *matcher, State state) {
    VECTOR_PUSH(matcher->result->context, &matcher->states, state);
    return context_tick(matcher->result->context, "verifying", &matcher->steps);
}

static Status push_copy(Matcher *matcher, size_t from, size_t to) {
    for (size_t i = from; i < to; i++) TRY(push(matcher, matcher->states.items[i]));
    return VALIANT_OK;
}

static int compare_states(const void *left, const void *right) {
    return memcmp(left, right, sizeof(State));
}

/* Moves the states from `from` up, without repeats and in a fixed order, down to `base`. */
static void settle(Matcher *matcher, size_t from, size_t base) {
    State *states = matcher->states.items;
    size_t end = matcher->states.count;
    size_t count = base;
    qsort(states + from, end - from, sizeof *states, compare_states);
    for (size_t i = from; i < end; i++)
        if (count == base || compare_states(&states[count - 1], &states[i]))
            states[count++] = states[i];
    matcher->states.count = count;
}

/* ---- Tokens and children -------------------------------------------------------------------- */

/* Passes a child, if it is named `name` (a leaf is named NULL) and starts at the next token. */
static bool take_child(const Matcher *matcher, const char *name, State *state) {
    if (state->child == VALIANT_NO_NODE) return false;
    const char *symbol = valiant_node_symbol(matcher->tree, state->child);
    if (name ? !symbol || strcmp(name, symbol) != 0 : symbol != NULL) return false;
    valiant_node child = state->child;
    TreeNode span = tree_node(matcher->tree, child);
    state->child = valiant_node_sibling(matcher->tree, child);
    if (span.start != state->token || span.end > matcher->result->length) return false;
    if (span.start == span.end) return name != NULL;

    state->token = span.end;
    return matcher->in_input[span.start].start == valiant_node_start(matcher->tree, child) &&
           matcher->in_input[span.end - 1].end == valiant_node_end(matcher->tree, child);
}

static bool take_leaves(const Matcher *matcher, uint32_t end, State *state) {
    while (state->token < end)
        if (!take_child(matcher, NULL, state)) return false;
    return state->token == end;
}

/* Empty after the sentence's end. */
static valiant_text token_text(const Matcher *matcher, uint32_t token) {
    if (token >= matcher->result->length) return (valiant_text){"", 0};
    return tokens_word(&matcher->result->tokens, token);
}

/* The token's one character or byte, or else a number past all of those. */
static uint32_t token_code(const Matcher *matcher, uint32_t token) {
    valiant_text text = token_text(matcher, token);
    uint32_t code = 0;
    bool single = text.size > 0 && char_at(text.text, text.size, &code) == text.size;
    return single ? code : MAX_CODE_POINT + 1;
}

static bool take_words(const Matcher *matcher, const Expr *expr, State *state) {
    valiant_text rest = {expr->text.bytes, expr->text.size};
    uint32_t end = state->token;
    for (valiant_text word; (word = take_piece(&rest)).size > 0;)
        if (!same_word(word, token_text(matcher, end++), expr->text.any_case)) return false;
    return take_leaves(matcher, end, state);
}

/* In `bytes` mode, a character that was written as a number is one byte. */
static bool take_characters(const Matcher *matcher, const Expr *expr, State *state) {
    bool bytes = mode_reads_bytes(matcher->mode);
    uint32_t end = state->token;
    for (size_t at = 0; at < expr->text.size;) {
        uint32_t wanted = (unsigned char)expr->text.bytes[at];
        at += bytes && !expr->text.numeric
                  ? 1
                  : char_at(expr->text.bytes + at, expr->text.size - at, &wanted);
        uint32_t code = token_code(matcher, end++);
        if (code != wanted &&
            !(expr->text.any_case && to_lower((int)code) == to_lower((int)wanted)))
            return false;
    }
    return take_leaves(matcher, end, state);
}

static bool take_class(const Matcher *matcher, const Expr *expr, State *state) {
    uint32_t code = token_code(matcher, state->token);
    for (uint32_t i = 0; i < expr->set.count; i++)
        if (expr->set.ranges[i].first <= code && code <= expr->set.ranges[i].last)
            return take_leaves(matcher, state->token + 1, state);
    return false;
}

/* Whether a terminal is the token that a string, a name or a regular expression stands for. */
static bool is_terminal_of(const Terminal *terminal, const Expr *expr) {
    if (expr->kind == EXPR_NAME)
        return terminal->kind == TERMINAL_NAMED && terminal->name == expr->name;
    if (expr->kind == EXPR_TOKEN)
        return terminal->kind == TERMINAL_PATTERN &&
               strcmp(terminal->label, expr->token.spelling) == 0;
    return expr->kind == EXPR_TEXT && terminal->word &&
           same_word((valiant_text){terminal->word, terminal->word_size},
                     (valiant_text){expr->text.bytes, expr->text.size}, expr->text.any_case);
}

/* The lexer's word is taken for what a lexeme is. */
static bool is_token(const Matcher *matcher, const Expr *expr, uint32_t token) {
    const Grammar *grammar = matcher->result->grammar;
    if (token >= matcher->result->length) return false;
    if (expr->kind == EXPR_OTHER_TOKEN) {
        for (const Expr *child = expr->child; child; child = child->next)
            if (is_token(matcher, child, token)) return false;
        return true;
    }

    const Digraph *terminals = &grammar->alphabet.terminals_of;
    uint32_t kind = matcher->result->tokens.kinds[token];
    for (uint32_t t = terminals->first[kind]; t < terminals->first[kind + 1]; t++)
        if (is_terminal_of(&grammar->bnf.terminals.items[terminals->to[t]], expr)) return true;
    return false;
}

static bool take_token(const Matcher *matcher, const Expr *expr, State *state) {
    return is_token(matcher, expr, state->token) && take_leaves(matcher, state->token + 1, state);
}

static bool take(const Matcher *matcher, const Expr *expr, State *state) {
    if (expr->kind == EXPR_NAME)
        return take_child(matcher, written_name(matcher->written, expr->name), state);
    if (expr->kind == EXPR_CLASS) return take_class(matcher, expr, state);
    if (expr->kind == EXPR_END) return state->token == matcher->result->length;
    if (matcher->mode->by_lexer)
        return expr_is_empty_word(expr) || take_token(matcher, expr, state);
    if (expr->kind != EXPR_TEXT) return false;
    return matcher->mode->by_character ? take_characters(matcher, expr, state)
                                       : take_words(matcher, expr, state);
}

/* ---- Expressions ---------------------------------------------------------------------------- */

static void match_symbol(Matcher *matcher, const Expr *expr, size_t base) {
    size_t count = base;
    for (size_t i = base; i < matcher->states.count; i++) {
        State state = matcher->states.items[i];
        if (take(matcher, expr, &state)) matcher->states.items[count++] = state;
    }
    matcher->states.count = count;
}

static Status match_choice(Matcher *matcher, const Expr *choice, size_t base) {
    size_t end = matcher->states.count;
    for (const Expr *child = choice->child; child; child = child->next) {
        size_t top = matcher->states.count;
        TRY(push_copy(matcher, base, end));
        TRY(match(matcher, child, top));
    }
    settle(matcher, end, base);
    return VALIANT_OK;
}

/* Stops early once a round changes nothing, as happens if `expr` matches the empty word. */
static Status match_exactly(Matcher *matcher, const Expr *expr, uint32_t times, size_t base) {
    bool changed = true;
    for (uint32_t round = 0; round < times && changed; round++) {
        size_t end = matcher->states.count;
        TRY(push_copy(matcher, base, end));
        TRY(match(matcher, expr, end));
        settle(matcher, end, end);
        const State *states = matcher->states.items;
        changed = matcher->states.count - end != end - base ||
                  memcmp(states + base, states + end, (end - base) * sizeof *states) != 0;
        settle(matcher, end, base);
    }
    return VALIANT_OK;
}

static Status keep_unseen(Matcher *matcher, Interner *seen, size_t base) {
    size_t count = base;
    for (size_t i = base; i < matcher->states.count; i++) {
        size_t known = seen->keys.count;
        uint32_t number = 0;
        TRY(intern(seen, &matcher->states.items[i], sizeof(State), &number));
        if (number == known) matcher->states.items[count++] = matcher->states.items[i];
    }
    matcher->states.count = count;
    return VALIANT_OK;
}

/* Breadth first: each round goes on only from the states that the last one added. */
static Status match_at_most(Matcher *matcher, const Expr *expr, uint32_t times, Interner *seen,
                            size_t base) {
    TRY(keep_unseen(matcher, seen, base));
    for (uint32_t round = 0; round < times && base < matcher->states.count; round++) {
        size_t end = matcher->states.count;
        TRY(push_copy(matcher, base, end));
        TRY(match(matcher, expr, end));
        TRY(keep_unseen(matcher, seen, end));
        base = end;
    }
    return VALIANT_OK;
}

static Status match_repeat(Matcher *matcher, const Expr *repeat, size_t base) {
    TRY(match_exactly(matcher, repeat->child, repeat->repeat.min, base));
    Interner seen = interner_make(matcher->result->context);
    Status status =
        match_at_most(matcher, repeat->child, repeat->repeat.max - repeat->repeat.min, &seen, base);
    interner_free(&seen);
    return status;
}

/* Pushes what follows `state` if `expr` spans the tokens from `start` to the state's own. */
static Status push_same_span(Matcher *matcher, const Expr *expr, uint32_t start, State state) {
    size_t top = matcher->states.count;
    size_t count = top;
    TRY(push(matcher, (State){state.child, start}));
    TRY(match(matcher, expr, top));
    State *states = matcher->states.items;
    for (size_t i = top; i < matcher->states.count; i++)
        if (states[i].token == state.token) states[count++] = states[i];
    matcher->states.count = count;
    return VALIANT_OK;
}

/* The children of the positive parts follow each other, while each part starts at the same token.
 */
static Status push_conjunction(Matcher *matcher, const Expr *conjunction, State state) {
    size_t base = matcher->states.count;
    const Expr *part = conjunction->child;
    while (part->kind == EXPR_NOT) part = part->next;
    TRY(push(matcher, state));
    TRY(match(matcher, part, base));
    for (part = part->next; part; part = part->next) {
        if (part->kind == EXPR_NOT) continue;
        size_t end = matcher->states.count;
        for (size_t i = base; i < end; i++)
            TRY(push_same_span(matcher, part, state.token, matcher->states.items[i]));
        settle(matcher, end, base);
    }
    return VALIANT_OK;
}

static Status match_conjunction(Matcher *matcher, const Expr *conjunction, size_t base) {
    size_t end = matcher->states.count;
    for (size_t i = base; i < end; i++)
        TRY(push_conjunction(matcher, conjunction, matcher->states.items[i]));
    settle(matcher, end, base);
    return VALIANT_OK;
}

static Status match(Matcher *matcher, const Expr *expr, size_t base) {
    if (matcher->states.count == base) return VALIANT_OK;
    if (expr->kind == EXPR_TOKEN && !matcher->mode->by_lexer)
        return match(matcher, expr->child, base);

    switch (expr->kind) {
    case EXPR_SEQUENCE:
        for (const Expr *child = expr->child; child; child = child->next)
            TRY(match(matcher, child, base));
        return VALIANT_OK;
    case EXPR_CHOICE: return match_choice(matcher, expr, base);
    case EXPR_REPEAT: return match_repeat(matcher, expr, base);
    case EXPR_AND: return match_conjunction(matcher, expr, base);
    default: match_symbol(matcher, expr, base); return VALIANT_OK;
    }
}

/* ---- Nodes ---------------------------------------------------------------------------------- */

static Status check_node(Matcher *matcher, valiant_node node, Reporter *reporter) {
    const valiant_tree *tree = matcher->tree;
    const char *symbol = valiant_node_symbol(tree, node);
    if (!symbol) return VALIANT_OK;
    uint32_t name = interner_find(&matcher->written->names, symbol, strlen(symbol));
    State first = {valiant_node_child(tree, node), tree_node(tree, node).start};
    State last = {VALIANT_NO_NODE, tree_node(tree, node).end};
    const Digraph *rules = &matcher->rules_of;
    if (name == NONE) return unproved(reporter, "the tree has an unknown name, %s", symbol);

    bool names_token = matcher->result->grammar->bnf.symbols.items[name].role == ROLE_TOKEN;
    if (names_token && take_token(matcher, &(Expr){.kind = EXPR_NAME, .name = name}, &first) &&
        compare_states(&first, &last) == 0)
        return VALIANT_OK;
    for (uint32_t r = rules->first[name]; r < rules->first[name + 1] && !names_token; r++) {
        matcher->states.count = 0;
        TRY(push(matcher, first));
        TRY(match(matcher, matcher->written->rules.items[rules->to[r]].body, 0));
        for (size_t i = 0; i < matcher->states.count; i++)
            if (compare_states(&matcher->states.items[i], &last) == 0) return VALIANT_OK;
    }
    return unproved(reporter, "no rule gives the tree's %s over tokens %u to %u", symbol,
                    (unsigned)first.token, (unsigned)last.token);
}

static valiant_node next_in_preorder(const valiant_tree *tree, valiant_node node) {
    valiant_node next = valiant_node_child(tree, node);
    for (; next == VALIANT_NO_NODE && node != VALIANT_NO_NODE;
         node = valiant_node_parent(tree, node))
        next = valiant_node_sibling(tree, node);
    return next;
}

static Status check_tree(Matcher *matcher, Reporter *reporter) {
    Result *result = matcher->result;
    const Written *written = matcher->written;
    TRY(tokens_extents(&result->tokens, &matcher->in_text, &matcher->in_input));
    for (uint32_t r = 0; r < written->rules.count; r++)
        VECTOR_PUSH(result->context, &matcher->arcs, (Arc){written->rules.items[r].name, r});
    TRY(digraph_build(&result->arena, written->names.keys.count, &matcher->arcs,
                      &matcher->rules_of));
    valiant_node root = valiant_tree_root(matcher->tree);
    State whole = {root, 0};
    if (!take_child(matcher, written_name(written, written->start), &whole) ||
        whole.token != result->length)
        return unproved(reporter, "the tree's root is not the start symbol over the whole input");
    for (valiant_node node = root; node != VALIANT_NO_NODE;
         node = next_in_preorder(matcher->tree, node))
        TRY(check_node(matcher, node, reporter));
    return VALIANT_OK;
}

typedef struct {
    Matcher *matcher;
    Reporter *reporter;
} CheckTask;

static Status run_check(void *argument) {
    const CheckTask *task = argument;
    return check_tree(task->matcher, task->reporter);
}

Status verify_tree(Result *result, const valiant_tree *tree, Reporter *reporter) {
    Matcher matcher = {.result = result,
                       .written = &result->grammar->written,
                       .mode = result->grammar->alphabet.mode,
                       .tree = tree};
    Status status = with_large_stack(result->context, run_check, &(CheckTask){&matcher, reporter});
    VECTOR_FREE(result->context, &matcher.arcs);
    VECTOR_FREE(result->context, &matcher.states);
    return status;
}
