/* The coarsest partition of the characters in which each of a program's sets is a union of classes.
 */
#include "lexer/automaton/program.h"

#include "base/text/utf8.h"

#include <stdlib.h>

enum { FIRST_SURROGATE = 0xD800, AFTER_SURROGATES = 0xE000, ASCII_COUNT = 128 };

/* While a set is being applied: the class that takes those of this class's members that are in it.
 */
typedef struct {
    uint32_t set, class;
} Split;

typedef VECTOR(Split) Splits;

const Range *set_ranges(const Program *program, uint32_t set, size_t *count) {
    const Interned *key = &program->sets.keys.items[set];
    *count = key->size / sizeof(Range);
    return (const Range *)(const void *)key->text;
}

bool set_has(const Program *program, uint32_t set, uint32_t code) {
    size_t count = 0;
    const Range *low = set_ranges(program, set, &count);
    for (; count > 1; count -= count / 2)
        if (low[count / 2].first <= code) low += count / 2;
    return low->first <= code && code <= low->last;
}

/* The last bound that is not above `code`. */
static size_t bound_of(const Classes *classes, uint32_t code) {
    size_t low = 0;
    for (size_t count = classes->bound_count; count > 1; count -= count / 2)
        if (classes->bounds[low + count / 2] <= code) low += count / 2;
    return low;
}

uint32_t class_of(const Classes *classes, uint32_t code) {
    return classes->bound_classes[bound_of(classes, code)];
}

static int compare_codes(const void *left, const void *right) {
    uint32_t x = *(const uint32_t *)left;
    uint32_t y = *(const uint32_t *)right;
    return (x > y) - (x < y);
}

/* Besides the sets' bounds, those at which `character_oddness` changes. */
static Status find_bounds(Program *program) {
    static const uint32_t fixed[] = {0,
                                     ' ',
                                     '!',
                                     '0',
                                     '9' + 1,
                                     'A',
                                     'Z' + 1,
                                     'a',
                                     'z' + 1,
                                     0x7F,
                                     0xC0,
                                     FIRST_SURROGATE,
                                     AFTER_SURROGATES};
    Classes *classes = &program->classes;
    size_t most = COUNT_OF(fixed);
    for (size_t set = 0; set < program->sets.keys.count; set++)
        most += program->sets.keys.items[set].size / sizeof(uint32_t);
    ARENA_NEW(&program->arena, classes->bounds, most);

    uint32_t *bounds = classes->bounds;
    size_t count = 0;
    for (; count < COUNT_OF(fixed); count++) bounds[count] = fixed[count];
    for (uint32_t set = 0; set < program->sets.keys.count; set++) {
        size_t range_count = 0;
        const Range *ranges = set_ranges(program, set, &range_count);
        for (size_t i = 0; i < range_count; i++) {
            bounds[count++] = ranges[i].first;
            if (ranges[i].last < MAX_CODE_POINT) bounds[count++] = ranges[i].last + 1;
        }
    }

    qsort(bounds, count, sizeof *bounds, compare_codes);
    for (size_t i = 0; i < count; i++)
        if (i == 0 || bounds[i] != bounds[i - 1]) bounds[classes->bound_count++] = bounds[i];
    return VALIANT_OK;
}

/* Moves the members of a range out of their classes, into new ones. */
static Status split_by_range(Program *program, Splits *splits, uint32_t set, Range range) {
    Classes *classes = &program->classes;
    size_t last = bound_of(classes, range.last);
    for (size_t bound = bound_of(classes, range.first); bound <= last; bound++) {
        uint32_t old = classes->bound_classes[bound];
        if (splits->items[old].set != set) {
            splits->items[old] = (Split){set, (uint32_t)splits->count};
            VECTOR_PUSH(program->arena.context, splits, (Split){NONE, NONE});
        }
        classes->bound_classes[bound] = splits->items[old].class;
    }
    return VALIANT_OK;
}

/* Numbers the classes that still have members, from `first` up, and gives the next number. */
static uint32_t renumber(Classes *classes, Splits *splits, uint32_t first) {
    for (size_t i = 0; i < splits->count; i++) splits->items[i] = (Split){NONE, NONE};
    for (size_t bound = 0; bound < classes->bound_count; bound++) {
        uint32_t *number = &splits->items[classes->bound_classes[bound]].class;
        if (*number == NONE) *number = first++;
        classes->bound_classes[bound] = *number;
    }
    return first;
}

static Status partition(Program *program, Splits *splits) {
    Classes *classes = &program->classes;
    size_t steps = 0;
    ARENA_NEW(&program->arena, classes->bound_classes, classes->bound_count);
    VECTOR_PUSH(program->arena.context, splits, (Split){NONE, NONE});
    for (uint32_t set = 0; set < program->sets.keys.count; set++) {
        size_t count = 0;
        const Range *ranges = set_ranges(program, set, &count);
        for (size_t i = 0; i < count; i++) {
            TRY(split_by_range(program, splits, set, ranges[i]));
            TRY(context_tick(program->arena.context, "building the lexer", &steps));
        }
        if (splits->count > 2 * classes->bound_count) splits->count = renumber(classes, splits, 0);
    }
    classes->count = renumber(classes, splits, FIRST_CHARACTER_CLASS);
    return VALIANT_OK;
}

int character_oddness(uint32_t code) {
    if (code >= 'a' && code <= 'z') return 0;
    if (code >= 'A' && code <= 'Z') return 1;
    if (code >= '0' && code <= '9') return 2;
    if (code > ' ' && code < 0x7F) return 3;
    if (code == ' ') return 4;
    if (code >= FIRST_SURROGATE && code < AFTER_SURROGATES) return SURROGATE_ODDNESS;
    return code >= 0xC0 ? 5 : 6;
}

static Status choose_samples(Program *program) {
    Classes *classes = &program->classes;
    ARENA_NEW(&program->arena, classes->samples, classes->count);
    for (uint32_t c = 0; c < classes->count; c++) classes->samples[c] = FIRST_SURROGATE;
    for (size_t bound = classes->bound_count; bound-- > 0;) {
        uint32_t *sample = &classes->samples[classes->bound_classes[bound]];
        if (character_oddness(classes->bounds[bound]) <= character_oddness(*sample))
            *sample = classes->bounds[bound];
    }
    return VALIANT_OK;
}

Status classes_build(Program *program) {
    Splits splits = {0};
    TRY(find_bounds(program));
    Status status = partition(program, &splits);
    VECTOR_FREE(program->arena.context, &splits);
    TRY(status);

    for (uint32_t code = 0; code < ASCII_COUNT; code++)
        program->classes.of_byte[code] = class_of(&program->classes, code);
    return choose_samples(program);
}
