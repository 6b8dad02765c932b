#include "base/stack.h"

#include "base/platform.h"

/* Only the pages that are touched take memory, so the budget is not charged. */
enum { ENOUGH_STACK = 2 << 20, LARGE_STACK = 8 << 20 };

typedef struct {
    Context *context;
    Status (*task)(void *argument);
    void *argument;
    Handover handover;
} Call;

static void make_call(void *argument) {
    Call *call = argument;
    call->handover = handover_make(call->context, call->task(call->argument));
}

Status with_large_stack(Context *context, Status (*task)(void *argument), void *argument) {
    if (platform_stack_size() >= ENOUGH_STACK) return task(argument);

    Call call = {.context = context, .task = task, .argument = argument};
    Thread thread = {.run = make_call, .argument = &call, .stack_size = LARGE_STACK};
    if (!thread_start(&thread)) return VALIANT_NO_MEMORY;
    thread_join(&thread);
    return handover_take(context, call.handover);
}
