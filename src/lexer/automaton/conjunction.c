/* `x & y` and `x - y` within a token. The operands run side by side in the subset construction,
 * and its states become instructions. That ends only if the operands are regular. */
#include "lexer/automaton/subsets.h"

enum { MAX_TRANSITIONS = 1 << 20, MAX_WORK = 1 << 23 };

typedef struct {
    Program *program;
    Reporter *reporter;
    const Conjunction *conjunction;
    Subsets subsets;
    Arena arena;
    Indices targets; /* by state and class */
    Indices rules;
    Arcs arcs;
    bool *matches, *useful; /* by state */
} Product;

static Status refuse(Reporter *reporter, const Conjunction *conjunction, const char *cause) {
    uint32_t offset = conjunction->expr->offset;
    return grammar_error(reporter, offset == NONE ? NOWHERE : offset,
                         "within a token, a conjunction or exception %s", cause);
}

static Status start(Product *product) {
    uint32_t count = product->conjunction->operand_count;
    uint32_t *entries = NULL;
    uint32_t *rules = NULL;
    ARENA_NEW(&product->arena, entries, count);
    ARENA_NEW(&product->arena, rules, count);
    for (uint32_t i = 0; i < count; i++) {
        entries[i] = product->conjunction->first_operand + i;
        rules[i] = i;
    }
    uint32_t state = 0;
    return subsets_start(&product->subsets, entries, rules, count, &state);
}

/* Whether `rules` has each operand that must match and, if `exactly`, none that must not. */
static bool satisfies(const Product *product, bool exactly) {
    size_t at = 0;
    uint32_t operand = 0;
    for (const Expr *child = product->conjunction->expr->child; child; child = child->next) {
        bool has = at < product->rules.count && product->rules.items[at] == operand;
        if (child->kind == EXPR_NOT ? has && exactly : !has) return false;
        at += has;
        operand++;
    }
    return true;
}

static Status add_transitions(Product *product, uint32_t state) {
    Context *context = product->arena.context;
    TRY(subsets_rules(&product->subsets, state, true, &product->rules));
    bool hopeful = satisfies(product, false);
    for (uint32_t class = 0; class < product->program->classes.count; class ++) {
        uint32_t next = NONE;
        if (hopeful) TRY(subsets_step(&product->subsets, state, class, &next));
        if (next != NONE && class == CLASS_END)
            return refuse(product->reporter, product->conjunction,
                          "cannot hold the end of the input");
        if (next != NONE) VECTOR_PUSH(context, &product->arcs, (Arc){next, state});
        VECTOR_PUSH(context, &product->targets, next);
    }
    return VALIANT_OK;
}

/* Stops early at a conjunction within this one, which must be compiled first. */
static Status explore(Product *product) {
    Subsets *subsets = &product->subsets;
    TRY(start(product));
    for (uint32_t state = 0; state < subsets_count(subsets) && subsets->unfinished == NONE;
         state++) {
        if (product->targets.count > MAX_TRANSITIONS || subsets->work > MAX_WORK)
            return refuse(product->reporter, product->conjunction,
                          "must be regular and of modest size, but this one nests or counts too "
                          "far");
        TRY(add_transitions(product, state));
    }
    return VALIANT_OK;
}

/* A state is useful if a match can follow. The others would only make the lexer read on in vain. */
static Status find_useful(Product *product) {
    uint32_t state_count = subsets_count(&product->subsets);
    uint32_t *queue = NULL;
    size_t count = 0;
    ARENA_NEW(&product->arena, queue, state_count);
    ARENA_NEW(&product->arena, product->matches, state_count);
    ARENA_NEW(&product->arena, product->useful, state_count);
    for (uint32_t state = 0; state < state_count; state++) {
        TRY(subsets_rules(&product->subsets, state, false, &product->rules));
        product->useful[state] = product->matches[state] = satisfies(product, true);
        if (product->matches[state]) queue[count++] = state;
    }

    Digraph before;
    TRY(digraph_build(&product->arena, state_count, &product->arcs, &before));
    for (size_t done = 0; done < count; done++)
        for (uint32_t a = before.first[queue[done]]; a < before.first[queue[done] + 1]; a++)
            if (!product->useful[before.to[a]])
                product->useful[queue[count++] = before.to[a]] = true;
    return VALIANT_OK;
}

/* A state is two instructions: the choice between reading on and leaving, and the table. */
static Status emit(Product *product) {
    Program *program = product->program;
    uint32_t first = (uint32_t)program->code.count;
    uint32_t after = program->code.items[product->conjunction->address].next;
    const uint32_t *target = product->targets.items;
    for (uint32_t state = 0; state < subsets_count(&product->subsets); state++) {
        uint32_t address = 0;
        uint32_t leave = product->matches[state] ? after : FAIL_ADDRESS;
        uint32_t table = (uint32_t)program->tables.count;
        if (program->tables.count >= NONE / 2) return out_of_indexes(product->arena.context);
        TRY(program_add(program, (Instruction){OP_SPLIT, false, first + 2 * state + 1, leave},
                        &address));
        TRY(program_add(program, (Instruction){OP_TABLE, false, 0, table}, &address));

        for (uint32_t class = 0; class < program->classes.count; class ++, target++) {
            bool useful = *target != NONE && product->useful[*target];
            VECTOR_PUSH(product->arena.context, &program->tables,
                        useful ? first + 2 * *target : FAIL_ADDRESS);
        }
    }
    program->code.items[product->conjunction->address] = (Instruction){OP_JUMP, false, first, 0};
    return VALIANT_OK;
}

/* Compiles a conjunction, or else gives the `*inner` one that it waits for. */
static Status try_to_compile(Program *program, Reporter *reporter, uint32_t index,
                             uint32_t *inner) {
    Context *context = program->arena.context;
    Product product = {.program = program,
                       .reporter = reporter,
                       .conjunction = &program->conjunctions.items[index],
                       .subsets = subsets_make(program),
                       .arena = {.context = context}};
    Status status = explore(&product);
    *inner = product.subsets.unfinished;
    if (status == VALIANT_OK && *inner == NONE) status = find_useful(&product);
    if (status == VALIANT_OK && *inner == NONE) status = emit(&product);

    VECTOR_FREE(context, &product.targets);
    VECTOR_FREE(context, &product.rules);
    VECTOR_FREE(context, &product.arcs);
    subsets_free(&product.subsets);
    arena_free(&product.arena);
    return status;
}

Status compile_conjunctions(Program *program, Reporter *reporter) {
    size_t total = program->conjunctions.count;
    uint32_t *waiting = NULL;
    bool *begun = NULL;
    ARENA_NEW(&program->arena, waiting, total);
    ARENA_NEW(&program->arena, begun, total);
    for (size_t index = total; index-- > 0;) {
        size_t count = 0;
        if (!begun[index]) begun[waiting[count++] = (uint32_t)index] = true;
        while (count > 0) {
            uint32_t inner = NONE;
            TRY(try_to_compile(program, reporter, waiting[count - 1], &inner));
            if (inner == NONE)
                count--;
            else if (begun[inner])
                return refuse(reporter, &program->conjunctions.items[inner], "cannot hold itself");
            else
                begun[waiting[count++] = inner] = true;
        }
    }
    return VALIANT_OK;
}
