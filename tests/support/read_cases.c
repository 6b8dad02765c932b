#include "support/read_cases.h"

#include "support/heap.h"
#include "support/reading.h"

#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

static void add_lines(Buffer *buffer, const char *text, const char *line_end) {
    for (; *text; text++) {
        if (*text == '\n')
            buffer_add_string(buffer, line_end);
        else
            buffer_add(buffer, text, 1);
    }
}

static bool has_rules(const Reading *reading, const char *wanted) {
    const char *rules = buffer_string(&reading->rules);
    while (*wanted != '%' && *rules == '%') rules = strchr(rules, '\n') + 1;
    Buffer joined = {.context = reading->rules.context};
    add_lines(&joined, rules, "; ");
    bool same = joined.size == strlen(wanted) + 2 && !memcmp(joined.text, wanted, strlen(wanted));
    buffer_free(&joined);
    return same && reading_reloads(reading);
}

static bool has_message(const Reading *reading, const char *wanted) {
    for (const char *line = buffer_string(&reading->messages); wanted && *line;) {
        if (strncmp(line, wanted, strlen(wanted)) == 0) return true;
        line = strchr(line, '\n') + 1;
    }
    return !wanted && reading->messages.size == 0;
}

static bool is_read_right(Context *context, const ReadCase *wanted, const char *line_end,
                          valiant_grammar_options options) {
    Buffer text = {.context = context};
    add_lines(&text, wanted->text, line_end);
    Reading reading = reading_make(context, (valiant_text){text.text, text.size}, options);
    bool right = wanted->rules ? reading.status == VALIANT_OK && has_rules(&reading, wanted->rules)
                               : reading.status == VALIANT_BAD_GRAMMAR;
    right = right && has_message(&reading, wanted->message);
    if (!right)
        print_error("This file:\n%s\nwas read as:\n%s%s\n", wanted->text,
                    buffer_string(&reading.rules), buffer_string(&reading.messages));
    reading_free(&reading);
    buffer_free(&text);
    return right;
}

static void fail_each_allocation(const ReadCase *wanted, valiant_grammar_options options) {
    for (size_t nth = 1;; nth++) {
        TestHeap heap = {.fail_at = nth};
        valiant_context_options memory = heap_options(&heap);
        Context *context = NULL;
        memory.max_memory = SIZE_MAX;
        if (valiant_context_create(&memory, &context) != VALIANT_OK) continue;
        Reading reading =
            reading_make(context, (valiant_text){wanted->text, strlen(wanted->text)}, options);
        reading_free(&reading);
        valiant_context_free(context);
        assert_int_equal(heap.live_blocks, 0);
        if (!heap.failed) return;
        assert_int_equal(reading.status, VALIANT_NO_MEMORY);
    }
}

void check_read_cases(const ReadCase *cases, size_t count, valiant_grammar_options options) {
    static const char *const line_ends[] = {"\n", "\r\n", "\r", " \t\n"};
    Context *context = NULL;
    size_t wrong = 0;
    assert_int_equal(valiant_context_create(NULL, &context), VALIANT_OK);
    for (size_t i = 0; i < count; i++) {
        bool right = true;
        for (size_t j = 0; right && j < COUNT_OF(line_ends); j++)
            right = is_read_right(context, &cases[i], line_ends[j], options);
        wrong += !right;
    }
    valiant_context_free(context);
    assert_int_equal(wrong, 0);
    for (size_t i = 0; i < count; i++) fail_each_allocation(&cases[i], options);
}
