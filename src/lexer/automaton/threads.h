/* Threads and their stacks, each stored once, so that a number stands for all of one. */
#ifndef VALIANT_LEXER_AUTOMATON_THREADS_H
#define VALIANT_LEXER_AUTOMATON_THREADS_H

#include "base/vector.h"

/* A thread, or a frame of a stack. A thread's value is twice its address, plus one once it has
 * passed a lazy repetition. A frame's is a return address, or the count of a loop. */
typedef struct {
    uint32_t value;
    uint32_t stack; /* the frame below, or NONE */
    uint32_t rule;
    uint32_t visit; /* the last step that came by this thread */
} Link;

/* `(Threads){.context = context}` is empty and ready. */
typedef struct {
    Context *context;
    VECTOR(Link) links;
    uint32_t *slots; /* a link's number plus one, or 0 */
    size_t slot_count;
} Threads;

Status threads_link(Threads *threads, uint32_t value, uint32_t stack, uint32_t rule,
                    uint32_t *number);
/* Forgets all but the `count` threads of `kept` and their stacks, and renumbers those. */
void threads_collect(Threads *threads, uint32_t *kept, size_t count);
void threads_free(Threads *threads);

#endif
