/* A subroutine that calls itself before it reads anything would fill its stack for ever. */
#include "lexer/automaton/program.h"

typedef struct {
    const Program *program;
    Arena arena;
    Arcs arcs;
    bool *nullable; /* by address: whether it can reach its OP_RETURN without reading */
} Search;

/* The addresses, at most two, to which an instruction can lead without reading a character. */
static size_t successors(const Program *program, uint32_t address, uint32_t to[2]) {
    const Instruction *instruction = &program->code.items[address];
    to[0] = instruction->next;
    to[1] = instruction->other;
    switch (instruction->op) {
    case OP_SPLIT:
    case OP_CALL: return 2;
    case OP_LOOP_ENTER: {
        const Instruction *test = &program->code.items[instruction->next];
        const Loop *loop = &program->loops.items[test->other];
        to[0] = loop->body;
        to[1] = test->next;
        return loop->min == 0 ? 2 : 1;
    }
    case OP_LOOP_AGAIN: to[0] = program->code.items[instruction->next].next; return 1;
    case OP_END:
    case OP_JUMP: return 1;
    default: return 0;
    }
}

static Status find_nullable(Search *search) {
    const Program *program = search->program;
    uint32_t *queue = NULL;
    size_t count = 0;
    ARENA_NEW(&search->arena, queue, program->code.count);
    ARENA_NEW(&search->arena, search->nullable, program->code.count);
    for (uint32_t address = 0; address < program->code.count; address++) {
        uint32_t to[2];
        for (size_t i = successors(program, address, to); i-- > 0;)
            VECTOR_PUSH(search->arena.context, &search->arcs, (Arc){to[i], address});
        if (program->code.items[address].op == OP_RETURN)
            search->nullable[queue[count++] = address] = true;
    }

    Digraph before;
    TRY(digraph_build(&search->arena, program->code.count, &search->arcs, &before));
    for (size_t done = 0; done < count; done++) {
        for (uint32_t a = before.first[queue[done]]; a < before.first[queue[done] + 1]; a++) {
            const Instruction *instruction = &program->code.items[before.to[a]];
            bool passes = instruction->op != OP_CALL || (search->nullable[instruction->next] &&
                                                         search->nullable[instruction->other]);
            if (passes && !search->nullable[before.to[a]])
                search->nullable[queue[count++] = before.to[a]] = true;
        }
    }
    return VALIANT_OK;
}

static Status search_cycles(Search *search, uint32_t *subroutine) {
    const Program *program = search->program;
    search->arcs.count = 0;
    for (uint32_t address = 0; address < program->code.count; address++) {
        uint32_t to[2];
        size_t count = successors(program, address, to);
        bool blocked = program->code.items[address].op == OP_CALL && !search->nullable[to[1]];
        for (size_t i = blocked; i < count; i++)
            VECTOR_PUSH(search->arena.context, &search->arcs, (Arc){address, to[i]});
    }

    Digraph graph;
    Components components;
    TRY(digraph_build(&search->arena, program->code.count, &search->arcs, &graph));
    TRY(digraph_components(&search->arena, &graph, &components));
    for (uint32_t address = 0; address < program->code.count; address++) {
        const Instruction *call = &program->code.items[address];
        if (call->op != OP_CALL || components.of[address] != components.of[call->other]) continue;
        /* A call at the very end of a subroutine pushes nothing, so its cycle is harmless. */
        if (program->code.items[call->next].op != OP_RETURN) *subroutine = call->other;
    }
    return VALIANT_OK;
}

Status find_left_recursion(const Program *program, uint32_t *subroutine) {
    Search search = {.program = program, .arena = {.context = program->arena.context}};
    *subroutine = NONE;
    Status status = find_nullable(&search);
    if (status == VALIANT_OK) status = search_cycles(&search, subroutine);
    VECTOR_FREE(search.arena.context, &search.arcs);
    arena_free(&search.arena);
    return status;
}
