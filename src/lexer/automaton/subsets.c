#include "lexer/automaton/subsets.h"

#include <string.h>

/* Without calls and counts, a step comes by each instruction at most twice: lazily and not. This
 * many more threads are allowed for those that differ only in their stacks. */
enum { SPARE_VISITS = 1 << 16 };

/* In a loose construction, marks a return address that is on the stack two times or more. */
#define REPEATED_FRAME 0x80000000U

/* The value of the thread that stands for those outside the beam. */
enum { PLACEHOLDER = 2 * FAIL_ADDRESS + 1 };

Subsets subsets_make(const Program *program) {
    Context *context = program->arena.context;
    return (Subsets){.program = program,
                     .threads = {.context = context},
                     .states = interner_make(context),
                     .unfinished = NONE};
}

void subsets_free(Subsets *subsets) {
    VECTOR_FREE(subsets->threads.context, &subsets->key);
    VECTOR_FREE(subsets->threads.context, &subsets->branches);
    interner_free(&subsets->states);
    threads_free(&subsets->threads);
}

/* ---- Following a thread to the instructions that read --------------------------------------- */

/* The last branch to be added is taken first, so callers add the one of higher priority last. */
static void add_branch(Subsets *subsets, Branch branch, uint32_t address, uint32_t stack) {
    assert(subsets->branches.count < subsets->branches.capacity);
    branch.address = address;
    branch.stack = stack;
    subsets->branches.items[subsets->branches.count++] = branch;
}

static Status push_frame(Subsets *subsets, Branch branch, uint32_t value, uint32_t address) {
    uint32_t frame = 0;
    TRY(threads_link(&subsets->threads, value, branch.stack, NONE, &frame));
    add_branch(subsets, branch, address, frame);
    return VALIANT_OK;
}

static Status test_loop(Subsets *subsets, Branch branch, const Instruction *test) {
    const Loop *loop = &subsets->program->loops.items[test->other];
    Link count = subsets->threads.links.items[branch.stack];
    bool may_leave = count.value >= loop->min || (subsets->loosely && count.value > 0);
    bool may_repeat = count.value < loop->max;
    branch.lazy |= test->lazy && may_leave && may_repeat;
    branch.stack = count.stack;

    if (may_leave && !test->lazy) add_branch(subsets, branch, test->next, branch.stack);
    if (may_repeat) {
        Branch round = branch;
        round.fresh++;
        /* Without an upper bound, all counts from `min` on are alike. */
        bool counts = (loop->max != UNBOUNDED && !subsets->loosely) || !may_leave;
        TRY(push_frame(subsets, round, count.value + counts, loop->body));
    }
    if (may_leave && test->lazy) add_branch(subsets, branch, test->next, branch.stack);
    return VALIANT_OK;
}

/* After a round that read nothing, the rest may be empty too, so the loop is left at once. */
static void end_round(Subsets *subsets, Branch branch, uint32_t test) {
    if (branch.fresh == 0) {
        add_branch(subsets, branch, test, branch.stack);
        return;
    }
    branch.fresh--;
    add_branch(subsets, branch, subsets->program->code.items[test].next,
               subsets->threads.links.items[branch.stack].stack);
}

static Status call(Subsets *subsets, Branch branch, const Instruction *instruction) {
    /* A call in last place needs no frame, so right recursion takes no memory. */
    if (subsets->program->code.items[instruction->next].op == OP_RETURN) {
        add_branch(subsets, branch, instruction->other, branch.stack);
        return VALIANT_OK;
    }

    uint32_t value = instruction->next;
    const Link *top = branch.stack == NONE ? NULL : &subsets->threads.links.items[branch.stack];
    /* A loose count is 0 or 1, and so never looks like a return address. */
    if (subsets->loosely && top && (top->value & ~REPEATED_FRAME) == value) {
        value |= REPEATED_FRAME;
        branch.stack = top->stack;
    }
    return push_frame(subsets, branch, value, instruction->other);
}

static void return_from_call(Subsets *subsets, Branch branch) {
    const Link *frame = &subsets->threads.links.items[branch.stack];
    uint32_t address = frame->value & ~REPEATED_FRAME;
    add_branch(subsets, branch, address, frame->stack);
    if (frame->value & REPEATED_FRAME) add_branch(subsets, branch, address, branch.stack);
}

static Status add_placeholder(Subsets *subsets, uint32_t rule) {
    if (rule == subsets->closed_rule) return VALIANT_OK;
    subsets->closed_rule = rule;
    uint32_t thread = 0;
    TRY(threads_link(&subsets->threads, PLACEHOLDER, NONE, rule, &thread));
    VECTOR_PUSH(subsets->threads.context, &subsets->key, thread);
    return VALIANT_OK;
}

static Status add_thread(Subsets *subsets, Branch branch, uint32_t thread) {
    if (subsets->beam && branch.lazy) {
        uint32_t rule = subsets->threads.links.items[thread].rule;
        subsets->lazy_count = rule == subsets->lazy_rule ? subsets->lazy_count + 1 : 1;
        subsets->lazy_rule = rule;
        if (subsets->lazy_count > subsets->beam) return add_placeholder(subsets, rule);
    }
    VECTOR_PUSH(subsets->threads.context, &subsets->key, thread);
    return VALIANT_OK;
}

static Status run_branch(Subsets *subsets, Branch branch, uint32_t thread) {
    const Instruction *code = subsets->program->code.items;
    const Instruction *instruction = &code[branch.address];
    switch (instruction->op) {
    case OP_FAIL: return VALIANT_OK;
    case OP_CONJUNCTION: subsets->unfinished = instruction->other; return VALIANT_OK;
    case OP_LOOP_ENTER: return push_frame(subsets, branch, 0, instruction->next);
    case OP_LOOP_TEST: return test_loop(subsets, branch, instruction);
    case OP_LOOP_AGAIN: end_round(subsets, branch, instruction->next); return VALIANT_OK;
    case OP_JUMP: add_branch(subsets, branch, instruction->next, branch.stack); return VALIANT_OK;
    case OP_SPLIT:
        branch.lazy |= instruction->lazy;
        add_branch(subsets, branch, instruction->other, branch.stack);
        add_branch(subsets, branch, instruction->next, branch.stack);
        return VALIANT_OK;
    case OP_CALL: return call(subsets, branch, instruction);
    case OP_RETURN:
        if (branch.stack == NONE) break;
        return_from_call(subsets, branch);
        return VALIANT_OK;
    case OP_END:
        if (!subsets->at_end) break;
        add_branch(subsets, branch, instruction->next, branch.stack);
        return VALIANT_OK;
    case OP_SET:
    case OP_TABLE: break;
    }
    return add_thread(subsets, branch, thread);
}

/* The branch's thread, or NONE if this step has been there or has dropped it. */
static Status visit(Subsets *subsets, Branch *branch, uint32_t rule, uint32_t *thread) {
    *thread = NONE;
    branch->lazy &= !subsets->loosely;
    if (branch->lazy && rule == subsets->closed_rule) return VALIANT_OK;
    if (branch->stack == NONE && subsets->program->code.items[branch->address].op == OP_RETURN) {
        subsets->closed_rule = rule;
        *branch = (Branch){.address = RETURN_ADDRESS, .stack = NONE};
    }

    uint32_t number = 0;
    TRY(threads_link(&subsets->threads, 2 * branch->address + branch->lazy, branch->stack, rule,
                     &number));
    Link *link = &subsets->threads.links.items[number];
    if (link->visit == subsets->visit) return VALIANT_OK;
    link->visit = subsets->visit;
    *thread = number;

    if (++subsets->visits > 8 * subsets->program->code.count + SPARE_VISITS)
        return past_limit(subsets->threads.context,
                          "the token rules may match one text in about 65536 ways at once");
    return context_tick(subsets->threads.context, "tokens", &subsets->work);
}

/* Adds to the key, in order of priority, each thread that `branch` becomes without reading. */
static Status follow(Subsets *subsets, Branch branch, uint32_t rule) {
    subsets->branches.count = 0;
    for (;;) {
        uint32_t thread = NONE;
        VECTOR_RESERVE(subsets->threads.context, &subsets->branches, 2);
        TRY(visit(subsets, &branch, rule, &thread));
        if (thread != NONE) TRY(run_branch(subsets, branch, thread));
        if (subsets->branches.count == 0) return VALIANT_OK;
        branch = subsets->branches.items[--subsets->branches.count];
    }
}

/* ---- States --------------------------------------------------------------------------------- */

static Status begin_state(Subsets *subsets, bool is_start, bool at_end) {
    if (++subsets->visit == 0) {
        for (size_t i = 0; i < subsets->threads.links.count; i++)
            subsets->threads.links.items[i].visit = 0;
        subsets->visit = 1;
    }
    subsets->closed_rule = subsets->lazy_rule = NONE;
    subsets->visits = 0;
    subsets->at_end = at_end;
    subsets->key.count = 0;
    VECTOR_PUSH(subsets->threads.context, &subsets->key, is_start);
    return VALIANT_OK;
}

static Status end_state(Subsets *subsets, uint32_t *state) {
    size_t size = subsets->key.count * sizeof(uint32_t);
    uint32_t known = subsets_count(subsets);
    TRY(intern(&subsets->states, subsets->key.items, size, state));
    if (*state == known) subsets->state_bytes += size + sizeof(Interned);
    return VALIANT_OK;
}

Status subsets_start(Subsets *subsets, const uint32_t *entries, const uint32_t *rules, size_t count,
                     uint32_t *state) {
    TRY(begin_state(subsets, true, false));
    for (size_t i = 0; i < count; i++)
        TRY(follow(subsets, (Branch){.address = entries[rules[i]], .stack = NONE}, rules[i]));
    return end_state(subsets, state);
}

static uint32_t address_after(const Subsets *subsets, uint32_t address, uint32_t class) {
    const Program *program = subsets->program;
    const Instruction *instruction = &program->code.items[address];
    if (instruction->op == OP_TABLE) return program->tables.items[instruction->other + class];
    if (instruction->op == OP_RETURN)
        return class == CLASS_END && subsets->matches_outlast_end ? address : FAIL_ADDRESS;
    bool reads = instruction->op == OP_END
                     ? class == CLASS_END
                     : class >= FIRST_CHARACTER_CLASS &&
                           set_has(program, instruction->other, program->classes.samples[class]);
    return reads ? instruction->next : FAIL_ADDRESS;
}

Status subsets_step(Subsets *subsets, uint32_t state, uint32_t class, uint32_t *next) {
    size_t count = 0;
    const uint32_t *threads = subsets_threads(subsets, state, &count);
    TRY(begin_state(subsets, false, class == CLASS_END));
    for (size_t i = 0; i < count; i++) {
        Link thread = subsets->threads.links.items[threads[i]];
        if (thread.value == PLACEHOLDER) {
            TRY(add_placeholder(subsets, thread.rule));
            continue;
        }
        Branch branch = {.address = address_after(subsets, thread.value / 2, class),
                         .stack = thread.stack,
                         .lazy = thread.value % 2};
        TRY(context_tick(subsets->threads.context, "tokens", &subsets->work));
        if (branch.address != FAIL_ADDRESS) TRY(follow(subsets, branch, thread.rule));
    }

    *next = NONE;
    return subsets->key.count > 1 ? end_state(subsets, next) : VALIANT_OK;
}

bool subsets_thread_reads(Subsets *subsets, uint32_t thread, uint32_t class) {
    subsets->work++;
    return address_after(subsets, subsets->threads.links.items[thread].value / 2, class) !=
           FAIL_ADDRESS;
}

const uint32_t *subsets_threads(const Subsets *subsets, uint32_t state, size_t *count) {
    const Interned *key = &subsets->states.keys.items[state];
    *count = key->size / sizeof(uint32_t) - 1;
    return (const uint32_t *)(const void *)key->text + 1;
}

Status subsets_rules(const Subsets *subsets, uint32_t state, bool live, Indices *rules) {
    size_t count = 0;
    const uint32_t *threads = subsets_threads(subsets, state, &count);
    rules->count = 0;
    for (size_t i = 0; i < count; i++) {
        const Link *thread = &subsets->threads.links.items[threads[i]];
        if (!live && thread->value != 2 * RETURN_ADDRESS) continue;
        if (rules->count == 0 || rules->items[rules->count - 1] != thread->rule)
            VECTOR_PUSH(subsets->threads.context, rules, thread->rule);
    }
    return VALIANT_OK;
}

bool subsets_is_exact(const Subsets *subsets, uint32_t state) {
    if (!subsets->beam) return !subsets->loosely;
    size_t count = 0;
    const uint32_t *threads = subsets_threads(subsets, state, &count);
    for (size_t i = 0; i < count; i++)
        if (subsets->threads.links.items[threads[i]].value == PLACEHOLDER) return false;
    return true;
}

Status subsets_restart(Subsets *subsets, bool collect, uint32_t *state) {
    Context *context = subsets->threads.context;
    Interned key = subsets->states.keys.items[*state];
    subsets->key.count = 0;
    VECTOR_RESERVE(context, &subsets->key, key.size / sizeof(uint32_t));
    memcpy(subsets->key.items, key.text, key.size);
    subsets->key.count = key.size / sizeof(uint32_t);

    interner_free(&subsets->states);
    subsets->states = interner_make(context);
    subsets->state_bytes = 0;
    if (collect) threads_collect(&subsets->threads, subsets->key.items + 1, subsets->key.count - 1);
    return end_state(subsets, state);
}
