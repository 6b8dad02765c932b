/* Patterns, compiled to the instructions of a nondeterministic machine with a stack.
 *
 * The size is linear in that of the patterns: a name is a subroutine, and `x{n}` is a counted loop.
 * The machine reads classes of characters, where a class is all that no pattern tells apart. */
#ifndef VALIANT_LEXER_AUTOMATON_PROGRAM_H
#define VALIANT_LEXER_AUTOMATON_PROGRAM_H

#include "base/digraph.h"
#include "base/text/report.h"
#include "grammar/written.h"

typedef enum {
    OP_FAIL,
    OP_RETURN,      /* with an empty stack, the pattern has matched */
    OP_SET,         /* reads a character of sets[other] */
    OP_TABLE,       /* reads a character of any class c, and goes to tables[other + c] */
    OP_END,         /* reads the end of the input */
    OP_JUMP,        /* goes to `next` */
    OP_SPLIT,       /* goes to `next`, and with lower priority to `other` */
    OP_CALL,        /* runs the subroutine at `other`, and then goes to `next` */
    OP_LOOP_ENTER,  /* pushes a count of 0 */
    OP_LOOP_TEST,   /* runs the body of loops[other], or pops the count and goes to `next` */
    OP_LOOP_AGAIN,  /* ends the body; `next` is the test */
    OP_CONJUNCTION, /* conjunctions[other], until it has been turned into tables */
} Op;

typedef struct {
    Op op;
    bool lazy; /* the choice of a lazy repetition */
    uint32_t next, other;
} Instruction;

/* Every program starts with these two instructions. */
enum { FAIL_ADDRESS = 0, RETURN_ADDRESS = 1 };

typedef struct {
    uint32_t min, max, body;
} Loop;

typedef struct {
    const Expr *expr;
    uint32_t address;
    uint32_t first_operand; /* the address; the operands' entries are neighbours */
    uint32_t operand_count;
} Conjunction;

/* Classes that are no characters: bytes that did not decode, and the end of the input. */
enum { CLASS_UNDECODED = 0, CLASS_END = 1, FIRST_CHARACTER_CLASS = 2 };

typedef struct {
    uint32_t count;
    /* Characters from bounds[i] up to the next bound are of class bound_classes[i]. */
    uint32_t *bounds, *bound_classes;
    size_t bound_count;
    uint32_t of_byte[256]; /* an ASCII character's class, and CLASS_UNDECODED for other bytes */
    uint32_t *samples;     /* by class: its most ordinary character */
} Classes;

typedef struct {
    Arena arena;
    VECTOR(Instruction) code;
    Interner sets; /* each key is an array of Range */
    VECTOR(Loop) loops;
    VECTOR(Conjunction) conjunctions;
    Indices tables;
    Classes classes;
    bool nests_or_counts; /* a stack may grow without bound, or holds a count */
} Program;

static inline Program program_make(Context *context) {
    return (Program){.arena = {.context = context}, .sets = interner_make(context)};
}

/* Compiles `count` patterns, and gives the address of each in `entries`. Reports what no lexer can
 * run. The caller frees `program` whatever the status. */
Status program_compile(Program *program, const Written *written, Reporter *reporter,
                       const Expr *const *patterns, size_t count, uint32_t *entries);
void program_free(Program *program);

/* Appends an instruction. */
Status program_add(Program *program, Instruction instruction, uint32_t *address);

/* ---- classes.c ------------------------------------------------------------------------------ */

Status classes_build(Program *program);
uint32_t class_of(const Classes *classes, uint32_t code);
/* How out of place a character looks in an example, from 0 for a small letter. */
enum { SURROGATE_ODDNESS = 7 };
int character_oddness(uint32_t code);
const Range *set_ranges(const Program *program, uint32_t set, size_t *count);
bool set_has(const Program *program, uint32_t set, uint32_t code);

/* ---- left_recursion.c ----------------------------------------------------------------------- */

/* The address of a subroutine that can call itself before it reads a character, or NONE. */
Status find_left_recursion(const Program *program, uint32_t *subroutine);

/* ---- conjunction.c -------------------------------------------------------------------------- */

/* Replaces each OP_CONJUNCTION with a deterministic automaton, in tables. */
Status compile_conjunctions(Program *program, Reporter *reporter);

#endif
