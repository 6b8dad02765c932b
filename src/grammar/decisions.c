#include "grammar/decisions.h"

#include "base/text/option_names.h"

#include <string.h>

/* Repeats are sought among the latest decisions only, so that recording stays linear. */
enum { REPEATS_SOUGHT = 32 };

static bool is_repeat(const Written *written, const char *text) {
    size_t count = written->decisions.count;
    for (size_t i = count > REPEATS_SOUGHT ? count - REPEATS_SOUGHT : 0; i < count; i++)
        if (strcmp(written->decisions.items[i].text, text) == 0) return true;
    return false;
}

static Status keep(Written *written, const char **text) {
    *text = arena_string(&written->arena, *text, strlen(*text));
    return *text ? VALIANT_OK : memory_failure(written->arena.context);
}

static Status add_decision(Written *written, valiant_decision decision) {
    if (is_repeat(written, decision.text)) return VALIANT_OK;
    TRY(keep(written, &decision.text));
    VECTOR_PUSH(written->arena.context, &written->decisions, decision);
    return VALIANT_OK;
}

Status written_decide(Written *written, const char *topic, const char *format, ...) {
    Buffer text = {.context = written->arena.context};
    Buffer safe = {.context = written->arena.context};
    va_list arguments;
    va_start(arguments, format);
    buffer_format_advice(&text, format, arguments);
    va_end(arguments);
    buffer_add_escaped(&safe, buffer_string(&text), text.size);

    Status status = text.status != VALIANT_OK ? text.status : safe.status;
    if (status == VALIANT_OK)
        status = add_decision(written, (valiant_decision){topic, buffer_string(&safe)});
    buffer_free(&text);
    buffer_free(&safe);
    return status;
}

Status written_doubt(Written *written, Doubt doubt) {
    TRY(keep(written, &doubt.symbol));
    TRY(keep(written, &doubt.text));
    TRY(keep(written, &doubt.fix));
    VECTOR_PUSH(written->arena.context, &written->doubts, doubt);
    return VALIANT_OK;
}
