#include "grammar/unicode/unicode.h"

#include "base/text/utf8.h"

#include <string.h>

typedef enum {
    CATEGORY,
    BINARY,
    SCRIPT,
    SCRIPT_EXTENSIONS, /* listed only where they differ from the script */
    BLOCK,
    GRAPHEME_BREAK,
    WIDTH,
    EMOJI_PRESENTATION
} Property;

typedef struct {
    Property property;
    const char *names; /* in loose form, each with a space after it */
    const char *runs;  /* the lengths of the runs outside the set and inside it, by turns */
} PropertyValue;

/* The next case of each character from `first` to `last` is `shift` away. A shift of 0 means that
 * the characters are pairs of neighbours. */
typedef struct {
    uint32_t first, last;
    int32_t shift;
} CaseRun;

#include "grammar/unicode/tables.inc"

enum { MAX_NAME = 96, RUN_BASE = 40 };

/* Writes the name in lower case, without spaces, `-` and `_`. False if it is too long for one. */
static bool loosen(const char *name, size_t size, char loose[MAX_NAME]) {
    size_t kept = 0;
    for (size_t i = 0; i < size; i++) {
        char c = name[i];
        if (c == ' ' || c == '-' || c == '_') continue;
        if (c == '\0' || kept == MAX_NAME - 1) return false;
        loose[kept++] = (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
    }
    loose[kept] = '\0';
    return true;
}

static bool is_among(const char *name, const char *names) {
    size_t size = strlen(name);
    for (const char *at = names; *at; at += strcspn(at, " ") + 1)
        if (strncmp(at, name, size) == 0 && at[size] == ' ') return true;
    return false;
}

static const PropertyValue *find_value(Property property, const char *name) {
    for (size_t i = 0; i < COUNT_OF(property_values); i++)
        if (property_values[i].property == property && is_among(name, property_values[i].names))
            return &property_values[i];
    return property == SCRIPT_EXTENSIONS ? find_value(SCRIPT, name) : NULL;
}

/* `\p{Greek}`, `\p{IsGreek}` or `\p{InGreek}`. */
static const PropertyValue *find_lone_value(const char *name) {
    const PropertyValue *value = find_value(CATEGORY, name);
    if (!value) value = find_value(BINARY, name);
    if (!value) value = find_value(SCRIPT, name);
    if (!value && strncmp(name, "is", 2) == 0) value = find_lone_value(name + 2);
    if (!value) value = find_value(BLOCK, strncmp(name, "in", 2) == 0 ? name + 2 : name);
    return value;
}

/* `\p{Script=Greek}`, or `\p{Alphabetic=No}`, which turns *negated round. */
static const PropertyValue *find_named_value(const char *key, const char *name, bool *negated) {
    static const char *const keys[] = {
        [CATEGORY] = "gc generalcategory category ",
        [BINARY] = "",
        [SCRIPT] = "sc script ",
        [SCRIPT_EXTENSIONS] = "scx scriptextensions ",
        [BLOCK] = "blk block ",
        [GRAPHEME_BREAK] = "gcb graphemeclusterbreak ",
        [WIDTH] = "ea eastasianwidth ",
        [EMOJI_PRESENTATION] = "emojipresentation ",
    };
    const PropertyValue *binary = find_value(BINARY, key);
    if (binary && is_among(name, "y yes t true ")) return binary;
    if (binary && is_among(name, "n no f false ")) {
        *negated = !*negated;
        return binary;
    }

    for (size_t property = 0; property < COUNT_OF(keys); property++)
        if (is_among(key, keys[property])) return find_value((Property)property, name);
    return NULL;
}

/* A number in base 40. Its last digit counts from `#`, and the others from `K`; `~` stands for a
 * backslash and `!` for a question mark, which C strings would need escaped. */
static uint32_t next_run(const char **runs) {
    for (uint32_t number = 0;;) {
        char c = *(*runs)++;
        uint32_t digit = (uint32_t)((c == '~' ? '\\' : c == '!' ? '?' : c) - '#');
        number = number * RUN_BASE + digit % RUN_BASE;
        if (digit < RUN_BASE) return number;
    }
}

static Status add_runs(Context *context, const char *runs, bool negated, Ranges *ranges) {
    uint32_t first = 0;
    for (bool wanted = negated; first <= MAX_CODE_POINT; wanted = !wanted) {
        uint32_t end = *runs ? first + next_run(&runs) : MAX_CODE_POINT + 1;
        if (wanted && end > first) VECTOR_PUSH(context, ranges, (Range){first, end - 1});
        first = end;
    }
    return VALIANT_OK;
}

Status unicode_add_property(Context *context, const char *name, size_t size, bool negated,
                            Ranges *ranges, bool *known) {
    char loose[MAX_NAME];
    *known = false;
    if (!loosen(name, size, loose)) return VALIANT_OK;

    char *separator = strpbrk(loose, "=:");
    if (separator) *separator = '\0';
    const PropertyValue *value =
        separator ? find_named_value(loose, separator + 1, &negated) : find_lone_value(loose);
    if (!value) return VALIANT_OK;

    *known = true;
    return add_runs(context, value->runs, negated, ranges);
}

/* The index of the first run that does not end before `code`. */
static size_t find_case_run(uint32_t code) {
    size_t low = 0;
    for (size_t high = COUNT_OF(case_runs); low < high;) {
        size_t middle = low + (high - low) / 2;
        if (case_runs[middle].last < code)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

uint32_t unicode_next_case(uint32_t code) {
    size_t index = find_case_run(code);
    if (index == COUNT_OF(case_runs) || code < case_runs[index].first) return code;

    const CaseRun *run = &case_runs[index];
    return run->shift ? code + (uint32_t)run->shift : run->first + ((code - run->first) ^ 1U);
}

/* Appends the other cases of `code` that lie outside `range`. */
static Status add_cases_of(Context *context, uint32_t code, Range range, Ranges *ranges) {
    for (uint32_t other = unicode_next_case(code); other != code; other = unicode_next_case(other))
        if (other < range.first || other > range.last)
            VECTOR_PUSH(context, ranges, (Range){other, other});
    return VALIANT_OK;
}

Status unicode_add_other_cases(Context *context, Ranges *ranges) {
    for (size_t i = 0, given = ranges->count; i < given; i++) {
        Range range = ranges->items[i];
        const CaseRun *end = case_runs + COUNT_OF(case_runs);
        for (const CaseRun *run = case_runs + find_case_run(range.first);
             run < end && run->first <= range.last; run++) {
            uint32_t code = run->first > range.first ? run->first : range.first;
            for (; code <= run->last && code <= range.last; code++)
                TRY(add_cases_of(context, code, range, ranges));
        }
    }
    return VALIANT_OK;
}
