#include "cli/arguments.h"

typedef struct {
    Arguments *arguments;
    char **next;
    Messages *messages;
} Splitter;

static const OptionSyntax *option_named(const char *name) {
    for (size_t i = 0; i < option_syntax_count; i++) {
        const OptionSyntax *option = &option_syntax[i];
        if (strcmp(option->name, name) == 0) return option;
        if (option->brief && strcmp(option->brief, name) == 0) return option;
    }
    return NULL;
}

static bool refuse_unknown(Splitter *splitter, const char *typed) {
    const char *nearest = nearest_option(typed);
    messages_tell(splitter->messages, VALIANT_ERROR,
                  nearest ? "unknown option '@'; did you mean '@'?" : "unknown option '@'", typed,
                  nearest);
    return false;
}

Values arguments_values(const Arguments *arguments, Option option) {
    size_t start = option > 0 ? arguments->ends[option - 1] : 0;
    return (Values){arguments->all_values + start, arguments->ends[option] - start};
}

static bool keep_value(Splitter *splitter, Option option, const char *value) {
    Arguments *arguments = splitter->arguments;
    size_t count = arguments->ends[OPTIONS - 1];
    if (count == MOST_VALUES) {
        messages_tell(splitter->messages, VALIANT_ERROR, "at most 1024 options may have values");
        return false;
    }

    const char **slot = arguments->all_values + arguments->ends[option];
    memmove((void *)(slot + 1), (void *)slot, (count - arguments->ends[option]) * sizeof *slot);
    *slot = value;
    for (size_t later = option; later < OPTIONS; later++) arguments->ends[later]++;
    return true;
}

/* `attached` is the value in the option's own word, or NULL. */
static bool take(Splitter *splitter, const OptionSyntax *option, const char *attached) {
    const char *value = attached;
    if (!option->value && attached) {
        messages_tell(splitter->messages, VALIANT_ERROR, "@ takes no value", option->name);
        return false;
    }
    if (option->value && !attached) {
        if (!*splitter->next) {
            messages_tell(splitter->messages, VALIANT_ERROR, "@ needs a value", option->name);
            return false;
        }
        value = *splitter->next++;
    }
    splitter->arguments->values[option->option] = value ? value : "";
    return !value || keep_value(splitter, option->option, value);
}

/* --name, --name value or --name=value */
static bool take_long(Splitter *splitter, char *word) {
    char *value = strchr(word, '=');
    if (value) *value++ = '\0';
    const OptionSyntax *option = option_named(word);
    return option ? take(splitter, option, value) : refuse_unknown(splitter, word);
}

/* -q, -ql, -j 4, -j4 or -qlj=4 */
static bool take_brief(Splitter *splitter, const char *word) {
    /* Else -start would pass for -s tart. */
    const char *meant = nearest_option(word);
    if (meant && strcmp(meant + 1, word) == 0) return refuse_unknown(splitter, word);
    for (const char *letter = word + 1; *letter; letter++) {
        const OptionSyntax *option = option_named((char[]){'-', *letter, '\0'});
        if (!option) return refuse_unknown(splitter, word);
        if (option->value && letter[1])
            return take(splitter, option, letter + (letter[1] == '=' ? 2 : 1));
        if (!take(splitter, option, NULL)) return false;
    }
    return true;
}

static bool take_command(Arguments *arguments, const char *word) {
    if (arguments->command_named || arguments->operand_count > 0) return false;
    if (strcmp(word, "help") == 0) {
        arguments->values[OPTION_HELP] = "";
        return true;
    }
    for (size_t i = 0; i < COMMANDS; i++) {
        if (strcmp(word, command_syntax[i].name) != 0) continue;
        arguments->command = (Command)i;
        arguments->command_named = true;
    }
    return arguments->command_named;
}

bool arguments_split(Arguments *arguments, char **words, Messages *messages) {
    syntax_prepare();
    *arguments = (Arguments){.operands = words};
    Splitter splitter = {arguments, words, messages};
    bool options_ended = false;
    while (*splitter.next) {
        char *word = *splitter.next++;
        if (options_ended || word[0] != '-' || word[1] == '\0') {
            if (options_ended || !take_command(arguments, word))
                words[arguments->operand_count++] = word;
        } else if (strcmp(word, "--") == 0) {
            options_ended = true;
        } else if (!(word[1] == '-' ? take_long(&splitter, word) : take_brief(&splitter, word))) {
            return false;
        }
    }
    return true;
}
