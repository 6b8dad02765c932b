/* Each `compile` function fills the instruction at `site.address`, and adds those that it needs,
 * so that a match of its expression leads on to `site.next`. */
#include "lexer/automaton/program.h"

#include "base/text/utf8.h"
#include "grammar/file_syntax.h"

enum { MAX_INSTRUCTIONS = 1 << 30 };

typedef struct {
    Context *context;
    Program *program;
    const Written *written;
    Reporter *reporter;
    Arena scratch;
    Arcs arcs;
    Digraph rules_of;
    uint32_t *subroutines; /* by name: its address, or FAIL_ADDRESS until it is first called */
    Indices called;        /* names, in the order that they are compiled */
    Arcs calls;            /* from name to name */
    uint32_t current;      /* the name that is being compiled, or NONE */
    Indices resumptions;   /* of the current name: what follows each left-recursive use of it */
    bool recursive;
    size_t steps;
} Compiler;

typedef struct {
    uint32_t address, next;
    uint32_t leading; /* the name whose subroutine starts here, or NONE */
} Site;

static Status compile(Compiler *compiler, const Expr *expr, Site site);

Status program_add(Program *program, Instruction instruction, uint32_t *address) {
    if (program->code.count >= MAX_INSTRUCTIONS) return out_of_indexes(program->arena.context);
    *address = (uint32_t)program->code.count;
    VECTOR_PUSH(program->arena.context, &program->code, instruction);
    return VALIANT_OK;
}

static Status reserve(Compiler *compiler, uint32_t *address) {
    TRY(context_tick(compiler->context, "building the lexer", &compiler->steps));
    return program_add(compiler->program, (Instruction){.op = OP_FAIL}, address);
}

static void fill(Compiler *compiler, uint32_t address, Op op, uint32_t next, uint32_t other) {
    compiler->program->code.items[address] = (Instruction){op, false, next, other};
}

/* Takes the first part off a site: all of it if `last`, and else up to a new instruction. */
static Status take_part(Compiler *compiler, Site *rest, bool last, Site *part) {
    *part = *rest;
    if (!last) TRY(reserve(compiler, &part->next));
    *rest = (Site){part->next, rest->next, NONE};
    return VALIANT_OK;
}

/* Takes an alternative off a site. What is left has lower priority, and fails until it is filled.
 */
static Status take_alternative(Compiler *compiler, Site *rest, bool last, Site *alternative) {
    *alternative = *rest;
    if (last) return VALIANT_OK;
    uint32_t split = rest->address;
    TRY(reserve(compiler, &alternative->address));
    TRY(reserve(compiler, &rest->address));
    fill(compiler, split, OP_SPLIT, alternative->address, rest->address);
    return VALIANT_OK;
}

static Status compile_set(Compiler *compiler, const Range *ranges, size_t count, Site site) {
    if (count == 0) return VALIANT_OK;
    uint32_t set = 0;
    TRY(intern(&compiler->program->sets, ranges, count * sizeof *ranges, &set));
    fill(compiler, site.address, OP_SET, site.next, set);
    return VALIANT_OK;
}

static Status compile_character(Compiler *compiler, uint32_t code, bool any_case, Site site) {
    if (!any_case || !is_letter((int)code))
        return compile_set(compiler, &(Range){code, code}, 1, site);
    uint32_t lower = (uint32_t)to_lower((int)code);
    uint32_t upper = lower - ('a' - 'A');
    return compile_set(compiler, (Range[]){{upper, upper}, {lower, lower}}, 2, site);
}

static Status compile_text(Compiler *compiler, const Expr *text, Site rest) {
    for (size_t at = 0; at < text->text.size;) {
        uint32_t code = 0;
        size_t size = utf8_decode(text->text.bytes + at, text->text.size - at, &code);
        if (size == 0) return VALIANT_OK; /* a lone surrogate, which no input holds */
        at += size;

        Site part;
        TRY(take_part(compiler, &rest, at == text->text.size, &part));
        TRY(compile_character(compiler, code, text->text.any_case, part));
    }
    return VALIANT_OK;
}

static Status compile_sequence(Compiler *compiler, const Expr *sequence, Site rest) {
    for (const Expr *child = sequence->child; child; child = child->next) {
        Site part;
        TRY(take_part(compiler, &rest, !child->next, &part));
        TRY(compile(compiler, child, part));
    }
    return VALIANT_OK;
}

static Status compile_choice(Compiler *compiler, const Expr *choice, Site rest) {
    for (const Expr *child = choice->child; child; child = child->next) {
        Site alternative;
        TRY(take_alternative(compiler, &rest, !child->next, &alternative));
        TRY(compile(compiler, child, alternative));
    }
    return VALIANT_OK;
}

static Status compile_counted(Compiler *compiler, const Expr *repeat, Site site) {
    Program *program = compiler->program;
    Site body = {.leading = NONE};
    uint32_t test = 0;
    TRY(reserve(compiler, &test));
    TRY(reserve(compiler, &body.address));
    TRY(reserve(compiler, &body.next));

    fill(compiler, site.address, OP_LOOP_ENTER, test, 0);
    fill(compiler, test, OP_LOOP_TEST, site.next, (uint32_t)program->loops.count);
    fill(compiler, body.next, OP_LOOP_AGAIN, test, 0);
    program->code.items[test].lazy = repeat->repeat.lazy;
    VECTOR_PUSH(compiler->context, &program->loops,
                (Loop){repeat->repeat.min, repeat->repeat.max, body.address});
    return compile(compiler, repeat->child, body);
}

/* `x?`, `x*` and `x+` need no count, only a choice between the body and what follows. */
static Status compile_repeat(Compiler *compiler, const Expr *repeat, Site site) {
    uint32_t min = repeat->repeat.min;
    uint32_t max = repeat->repeat.max;
    if (min == 1 && max == 1) return compile(compiler, repeat->child, site);
    if (min > 1 || (max != 1 && max != UNBOUNDED)) return compile_counted(compiler, repeat, site);

    uint32_t choice = site.address;
    Site body = site;
    TRY(reserve(compiler, min == 0 ? &body.address : &choice));
    if (max == UNBOUNDED) body = (Site){body.address, choice, NONE};
    compiler->program->code.items[choice] =
        repeat->repeat.lazy ? (Instruction){OP_SPLIT, true, site.next, body.address}
                            : (Instruction){OP_SPLIT, false, body.address, site.next};
    return compile(compiler, repeat->child, body);
}

static Status compile_call(Compiler *compiler, const Expr *call, Site site) {
    uint32_t name = call->name;
    if (name == site.leading) {
        VECTOR_PUSH(compiler->context, &compiler->resumptions, site.next);
        return VALIANT_OK;
    }

    if (compiler->current != NONE)
        VECTOR_PUSH(compiler->context, &compiler->calls, (Arc){compiler->current, name});
    if (compiler->subroutines[name] == FAIL_ADDRESS) {
        TRY(reserve(compiler, &compiler->subroutines[name]));
        VECTOR_PUSH(compiler->context, &compiler->called, name);
        bool defined = compiler->rules_of.first[name] < compiler->rules_of.first[name + 1];
        if (!defined && call->offset != NONE)
            TRY(report(compiler->reporter, VALIANT_WARNING, call->offset,
                       "no rule defines '%s', so it matches nothing",
                       written_name(compiler->written, name)));
    }
    fill(compiler, site.address, OP_CALL, site.next, compiler->subroutines[name]);
    return VALIANT_OK;
}

static Status compile_conjunction(Compiler *compiler, const Expr *expr, Site site) {
    Program *program = compiler->program;
    Conjunction conjunction = {expr, site.address, (uint32_t)program->code.count, 0};
    uint32_t operand = 0;
    for (const Expr *child = expr->child; child; child = child->next, conjunction.operand_count++)
        TRY(reserve(compiler, &operand));
    fill(compiler, site.address, OP_CONJUNCTION, site.next, (uint32_t)program->conjunctions.count);
    VECTOR_PUSH(compiler->context, &program->conjunctions, conjunction);

    operand = conjunction.first_operand;
    for (const Expr *child = expr->child; child; child = child->next)
        TRY(compile(compiler, child->kind == EXPR_NOT ? child->child : child,
                    (Site){operand++, RETURN_ADDRESS, NONE}));
    return VALIANT_OK;
}

static Status compile(Compiler *compiler, const Expr *expr, Site site) {
    if (expr_is_empty_word(expr)) {
        fill(compiler, site.address, OP_JUMP, site.next, 0);
        return VALIANT_OK;
    }

    switch (expr->kind) {
    case EXPR_NAME: return compile_call(compiler, expr, site);
    case EXPR_TEXT: return compile_text(compiler, expr, site);
    case EXPR_CLASS: return compile_set(compiler, expr->set.ranges, expr->set.count, site);
    case EXPR_SEQUENCE: return compile_sequence(compiler, expr, site);
    case EXPR_CHOICE: return compile_choice(compiler, expr, site);
    case EXPR_REPEAT: return compile_repeat(compiler, expr, site);
    case EXPR_AND: return compile_conjunction(compiler, expr, site);
    case EXPR_TOKEN: return compile(compiler, expr->child, site);
    case EXPR_END: fill(compiler, site.address, OP_END, site.next, 0); return VALIANT_OK;
    default:
        return grammar_error(compiler->reporter, expr->offset,
                             "a token's rule reads characters, so it cannot name a set of tokens");
    }
}

/* `A -> A x | y` is compiled as `y x*`: the left-recursive use of A fails, and the end of the
 * subroutine may go on to what followed that use. */
static Status compile_subroutine(Compiler *compiler, uint32_t name) {
    const Digraph *rules_of = &compiler->rules_of;
    Site rest = {compiler->subroutines[name], 0, name};
    Site alternative;
    TRY(reserve(compiler, &rest.next));
    compiler->current = name;
    compiler->resumptions.count = 0;
    for (uint32_t r = rules_of->first[name]; r < rules_of->first[name + 1]; r++) {
        TRY(take_alternative(compiler, &rest, r + 1 == rules_of->first[name + 1], &alternative));
        TRY(compile(compiler, compiler->written->rules.items[rules_of->to[r]].body, alternative));
    }

    rest.address = rest.next;
    for (size_t i = 0; i < compiler->resumptions.count; i++) {
        TRY(take_alternative(compiler, &rest, false, &alternative));
        fill(compiler, alternative.address, OP_JUMP, compiler->resumptions.items[i], 0);
    }
    fill(compiler, rest.address, OP_RETURN, 0, 0);
    return VALIANT_OK;
}

static Status find_recursion(Compiler *compiler) {
    Digraph calls;
    Components components;
    TRY(digraph_build(&compiler->scratch, compiler->rules_of.node_count, &compiler->calls, &calls));
    TRY(digraph_components(&compiler->scratch, &calls, &components));
    for (size_t c = 0; c < components.count; c++) compiler->recursive |= components.cyclic[c];
    compiler->program->nests_or_counts = compiler->recursive || compiler->program->loops.count > 0;
    return VALIANT_OK;
}

static Status refuse_left_recursion(Compiler *compiler) {
    uint32_t subroutine = NONE;
    if (compiler->recursive) TRY(find_left_recursion(compiler->program, &subroutine));
    if (subroutine == NONE) return VALIANT_OK;

    uint32_t name = 0;
    while (compiler->subroutines[name] != subroutine) name++;
    const Digraph *rules_of = &compiler->rules_of;
    uint32_t offset = compiler->written->rules.items[rules_of->to[rules_of->first[name]]].offset;
    return grammar_error(compiler->reporter, offset == NONE ? NOWHERE : offset,
                         "'%s' is part of a token, and starts with itself by way of another rule "
                         "or of an optional part; write the repetition with * or +",
                         written_name(compiler->written, name));
}

static Status compile_all(Compiler *compiler, const Expr *const *patterns, size_t count,
                          uint32_t *entries) {
    const Written *written = compiler->written;
    for (uint32_t r = 0; r < written->rules.count; r++)
        VECTOR_PUSH(compiler->context, &compiler->arcs, (Arc){written->rules.items[r].name, r});
    TRY(digraph_build(&compiler->scratch, written->names.keys.count, &compiler->arcs,
                      &compiler->rules_of));
    ARENA_NEW(&compiler->scratch, compiler->subroutines, written->names.keys.count);

    uint32_t address = 0;
    TRY(program_add(compiler->program, (Instruction){.op = OP_FAIL}, &address));
    TRY(program_add(compiler->program, (Instruction){.op = OP_RETURN}, &address));
    for (size_t i = 0; i < count; i++) {
        TRY(reserve(compiler, &entries[i]));
        TRY(compile(compiler, patterns[i], (Site){entries[i], RETURN_ADDRESS, NONE}));
    }
    for (size_t i = 0; i < compiler->called.count; i++)
        TRY(compile_subroutine(compiler, compiler->called.items[i]));

    TRY(classes_build(compiler->program));
    TRY(find_recursion(compiler));
    TRY(refuse_left_recursion(compiler));
    if (compiler->program->conjunctions.count == 0) return VALIANT_OK;
    TRY(compile_conjunctions(compiler->program, compiler->reporter));
    return refuse_left_recursion(compiler); /* a conjunction may have proved optional */
}

Status program_compile(Program *program, const Written *written, Reporter *reporter,
                       const Expr *const *patterns, size_t count, uint32_t *entries) {
    Context *context = program->arena.context;
    Compiler compiler = {.context = context,
                         .program = program,
                         .written = written,
                         .reporter = reporter,
                         .current = NONE,
                         .scratch = {.context = context}};
    Status status = compile_all(&compiler, patterns, count, entries);
    VECTOR_FREE(context, &compiler.arcs);
    VECTOR_FREE(context, &compiler.called);
    VECTOR_FREE(context, &compiler.calls);
    VECTOR_FREE(context, &compiler.resumptions);
    arena_free(&compiler.scratch);
    return status;
}

void program_free(Program *program) {
    Context *context = program->arena.context;
    VECTOR_FREE(context, &program->code);
    VECTOR_FREE(context, &program->loops);
    VECTOR_FREE(context, &program->conjunctions);
    VECTOR_FREE(context, &program->tables);
    interner_free(&program->sets);
    arena_free(&program->arena);
}
