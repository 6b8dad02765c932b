#include "cli/options.h"

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { MOST_THREADS = 1024 };

/* Finds `text` among choices such as "a|b|c", and numbers them from 1. */
static bool read_choice(const char *text, const char *choices, int *choice) {
    size_t size = strlen(text);
    for (*choice = 1;; ++*choice) {
        size_t span = strcspn(choices, "|");
        if (span == size && strncmp(text, choices, size) == 0) return true;
        if (!choices[span]) return false;
        choices += span + 1;
    }
}

static bool read_whole(const char *text, uint64_t *number) {
    char *end = NULL;
    errno = 0;
    *number = strtoull(text, &end, 10);
    return isdigit((unsigned char)*text) && !*end && errno == 0;
}

/* Reads a positive decimal number, and gives what follows it, or NULL. */
static const char *read_positive(const char *text, double *number) {
    char *end = NULL;
    *number = strtod(text, &end);
    bool decimal = strspn(text, "0123456789.eE+-") >= (size_t)(end - text);
    return decimal && *number > 0 && *number < HUGE_VAL ? end : NULL;
}

/* 4096, 512M, 1.5G, 2GiB or 64kb: all in powers of 1,024. */
static bool read_size(const char *text, size_t *size) {
    double bytes = 0;
    const char *rest = read_positive(text, &bytes);
    if (!rest) return false;
    static const char units[] = "KMGT";
    const char *unit = *rest ? strchr(units, toupper((unsigned char)*rest)) : NULL;
    if (unit) {
        bytes *= (double)((uint64_t)1024 << 10 * (unit - units));
        rest += rest[1] == 'i' ? 2 : 1;
    }
    if (toupper((unsigned char)*rest) == 'B') rest++;
    *size = bytes < (double)(SIZE_MAX / 2) ? (size_t)bytes : SIZE_MAX / 2;
    return !*rest && *size > 0;
}

static bool read_seconds(const char *text, double *seconds) {
    const char *rest = read_positive(text, seconds);
    return rest && (!*rest || strcmp(rest, "s") == 0);
}

static bool read_threads(const char *text, unsigned *threads) {
    uint64_t number = 0;
    if (!read_whole(text, &number) || number < 1 || number > MOST_THREADS) return false;
    *threads = (unsigned)number;
    return true;
}

static bool read_count(const char *text, size_t *count) {
    uint64_t number = 0;
    if (!read_whole(text, &number) || number < 1) return false;
    *count = number < SIZE_MAX ? (size_t)number : SIZE_MAX;
    return true;
}

static bool read_percent(const char *text, double *percent) {
    char *rest = NULL;
    *percent = strtod(text, &rest);
    bool decimal = rest > text && strspn(text, "0123456789.") == (size_t)(rest - text);
    return decimal && *percent <= 100 && (!*rest || strcmp(rest, "%") == 0);
}

/* Each command offers some of these names, which are in the order of Format. */
static Format format_named(const char *name) {
    int choice = 0;
    (void)read_choice(name, "text|tree|sexp|dot|table|html|github|sarif|lcov|derivation|latex",
                      &choice);
    return (Format)(choice - 1);
}

static bool set_choice(Options *options, const OptionSyntax *option, const char *text) {
    int choice = 0;
    if (!read_choice(text, option->value, &choice)) return false;
    switch (option->option) {
    case OPTION_FORMAT: options->format = format_named(text); break;
    case OPTION_EXPECT: options->expect_reject = choice == 2; break;
    case OPTION_NOTATION: options->notation = (valiant_notation)choice; break;
    case OPTION_TOKENS: options->tokens = (valiant_tokens)choice; break;
    case OPTION_KERNEL: options->kernel = (valiant_kernel)choice; break;
    default: options->color = (Color)(choice - 1); break;
    }
    return true;
}

static const char *unless(bool good, const char *wanted) { return good ? NULL : wanted; }

/* Gives NULL, or else what the value should have been. */
static const char *set_value(Options *options, const OptionSyntax *option, const char *text) {
    static const char whole[] = "a whole number";
    switch (option->option) {
    case OPTION_START: options->start = text; return unless(*text, "a name");
    case OPTION_SELECT: return unless(*text, "a name");
    case OPTION_EPSILON: options->epsilon = text; return unless(*text, "a symbol");
    case OPTION_SKIP: return unless(*text, "an expression");
    case OPTION_WITH: return unless(*text, "a file");
    case OPTION_RULE: return unless(*text, "a rule");
    case OPTION_NUMBER: return unless(read_whole(text, &options->number), whole);
    case OPTION_LENGTH: return unless(read_whole(text, &options->length), whole);
    case OPTION_MAX_LENGTH: return unless(read_whole(text, &options->max_length), whole);
    case OPTION_SEED: return unless(read_whole(text, &options->seed), whole);
    case OPTION_THREADS:
        return unless(read_threads(text, &options->threads), "a number from 1 to 1024");
    case OPTION_MAX_ERRORS:
        return unless(read_count(text, &options->max_errors), "a number from 1 up");
    case OPTION_MAX_MEMORY:
        return unless(read_size(text, &options->max_memory), "a size such as 512M or 2G");
    case OPTION_MIN:
        return unless(read_percent(text, &options->min_percent), "a number from 0 to 100");
    case OPTION_TIMEOUT:
        return unless(read_seconds(text, &options->timeout), "a positive number of seconds");
    default: return unless(set_choice(options, option, text), option->value);
    }
}

static void refuse_misplaced(Option option, Command command, Messages *messages) {
    char owners[128] = "";
    const char *name = NULL;
    for (size_t i = 0; i < option_syntax_count; i++) {
        if (option_syntax[i].option != option) continue;
        name = option_syntax[i].name;
        for (size_t owner = 0; owner < COMMANDS; owner++) {
            if (!option_applies(&option_syntax[i], (Command)owner)) continue;
            size_t size = strlen(owners);
            (void)snprintf(owners + size, sizeof owners - size, "%s%s", size ? ", " : "",
                           command_syntax[owner].name);
        }
    }
    messages_tell(messages, VALIANT_ERROR, "@ does not apply to '@'; it is for @", name,
                  command_syntax[command].name, owners);
}

static bool read_option(Options *options, Option option, const char *text, Messages *messages) {
    for (size_t i = 0; i < option_syntax_count; i++) {
        const OptionSyntax *row = &option_syntax[i];
        if (row->option != option || !option_applies(row, options->command)) continue;
        const char *wanted = row->value ? set_value(options, row, text) : NULL;
        if (wanted)
            messages_tell(messages, VALIANT_ERROR, "@ takes @, not '@'", row->name, wanted, text);
        return !wanted;
    }
    refuse_misplaced(option, options->command, messages);
    return false;
}

static const char *conflict(const char *const *given) {
    if (given[OPTION_NUMBER] && given[OPTION_ALL]) return "give -n or --all, not both";
    if (given[OPTION_FORMAT] && given[OPTION_JSON]) return "give --format or --json, not both";
    if (given[OPTION_SELECT] && (given[OPTION_NUMBER] || given[OPTION_ALL] || given[OPTION_FORMAT]))
        return "--select prints parts of the first tree, so it takes no -n, --all or --format";
    if (given[OPTION_FORMAT] && given[OPTION_RULES]) return "give --format or --rules, not both";
    if (given[OPTION_COVER] && given[OPTION_LENGTH]) return "give --cover or --length, not both";
    if (given[OPTION_COVER] && (given[OPTION_MAX_LENGTH] || given[OPTION_REJECTED]))
        return "--cover takes no --max-length or --rejected";
    if (given[OPTION_LENGTH] && given[OPTION_MAX_LENGTH])
        return "give --length or --max-length, not both";
    if (given[OPTION_BLANK] &&
        (!given[OPTION_FORMAT] || format_named(given[OPTION_FORMAT]) != FORMAT_LATEX))
        return "--blank needs --format latex";
    if (given[OPTION_SEED] && !given[OPTION_LENGTH]) return "--seed needs --length";
    return NULL;
}

static bool reads_standard_input_twice(const Options *options) {
    size_t readers = strcmp(options->grammar, "-") == 0;
    for (size_t i = 0; i < options->input_count; i++)
        readers += strcmp(options->inputs[i], "-") == 0;
    for (size_t i = 0; i < options->with.count; i++)
        readers += strcmp(options->with.items[i], "-") == 0;
    return readers > 1;
}

/* Gives NULL, or else an error in which @ stands for the last operand. */
static const char *set_operands(Options *options, const Arguments *arguments) {
    static const char *const standard_input[] = {"-"};
    if (arguments->operand_count == 0) return "no grammar was given";
    options->grammar = arguments->operands[0];
    options->inputs = (const char *const *)arguments->operands + 1;
    options->input_count = arguments->operand_count - 1;
    Operands operands = command_syntax[options->command].operands;
    if (operands == TAKES_NOTHING)
        return options->input_count > 0 ? "unexpected '@': this command reads only a grammar"
                                        : NULL;
    if (operands == TAKES_GRAPH && options->input_count > 1)
        return "unexpected '@': this command reads one graph";
    if (operands == TAKES_GRAMMARS && options->input_count == 0)
        return "no grammar was given to compare '@' with";
    if (options->input_count == 0) {
        options->inputs = standard_input;
        options->input_count = 1;
    }
    return reads_standard_input_twice(options) ? "standard input can be read only once" : NULL;
}

static void set_flags(Options *options, const char *const *given) {
    options->has_number = given[OPTION_NUMBER] != NULL;
    options->has_length = given[OPTION_LENGTH] != NULL;
    options->has_max_length = given[OPTION_MAX_LENGTH] != NULL;
    options->rejected = given[OPTION_REJECTED] != NULL;
    options->blank = given[OPTION_BLANK] != NULL;
    options->all = given[OPTION_ALL] != NULL;
    options->steps = given[OPTION_STEPS] != NULL;
    options->rules = given[OPTION_RULES] != NULL;
    options->cover = given[OPTION_COVER] != NULL;
    options->lines = given[OPTION_LINES] != NULL;
    options->quiet = given[OPTION_QUIET] != NULL;
    options->json = given[OPTION_JSON] != NULL;
    options->no_precedence = given[OPTION_NO_PRECEDENCE] != NULL;
    options->exact = given[OPTION_EXACT] != NULL;
    options->verify = given[OPTION_VERIFY] != NULL;
    options->stats = given[OPTION_STATS] != NULL;
}

bool options_convert(Options *options, const Arguments *arguments, Messages *messages) {
    *options = (Options){.command = arguments->command};
    for (size_t option = 0; option < OPTIONS; option++) {
        const char *text = arguments->values[option];
        if (text && !read_option(options, (Option)option, text, messages)) return false;
    }
    set_flags(options, arguments->values);
    options->select = arguments_values(arguments, OPTION_SELECT);
    options->skips = arguments_values(arguments, OPTION_SKIP);
    options->with = arguments_values(arguments, OPTION_WITH);
    options->given_rules = arguments_values(arguments, OPTION_RULE);
    const char *error = conflict(arguments->values);
    if (!error) error = set_operands(options, arguments);
    if (!error) return true;
    size_t count = arguments->operand_count;
    messages_tell(messages, VALIANT_ERROR, error, count > 0 ? arguments->operands[count - 1] : "");
    return false;
}
