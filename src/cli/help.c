#include "cli/help.h"

enum { MEANING_COLUMN = 30 };

static void write_heading(Output *output, const char *heading) {
    output_char(output, '\n');
    output_styled(output, STYLE_BOLD, heading);
    output_char(output, '\n');
}

static void write_option(Output *output, const OptionSyntax *option) {
    bool both = option->brief && strcmp(option->brief, option->name) != 0;
    if (both) output_format(output, "  %s, ", option->brief);
    if (!both) output_string(output, option->brief ? "  " : "      ");
    output_string(output, option->name);
    size_t column = (option->brief && !both ? 2 : 6) + strlen(option->name);
    if (option->value) {
        output_format(output, " %s", option->value);
        column += 1 + strlen(option->value);
    }
    if (column + 2 > MEANING_COLUMN) {
        output_char(output, '\n');
        column = 0;
    }
    output_repeat(output, " ", MEANING_COLUMN - column);
    output_format(output, "%s\n", option->meaning);
}

static void write_options(Output *output, Command command) {
    write_heading(output, "Options:");
    for (size_t i = 0; i < option_syntax_count; i++)
        if (option_applies(&option_syntax[i], command)) write_option(output, &option_syntax[i]);
}

static void write_commands(Output *output, const char *heading, bool read_inputs) {
    write_heading(output, heading);
    for (size_t i = 0; i < COMMANDS; i++) {
        const CommandSyntax *command = &command_syntax[i];
        if ((command->operands == TAKES_INPUTS) == read_inputs)
            output_format(output, "  %-10s%s\n", command->name, command->summary);
    }
}

void help_overview(Output *output) {
    output_styled(output, STYLE_BOLD, "Usage:");
    output_string(output,
                  " valiant [COMMAND] [OPTION...] GRAMMAR [INPUT...]\n\n"
                  "Tells whether inputs fit a context-free grammar, and shows how or why not.\n"
                  "With no COMMAND it is `check`. No INPUT, or -, is standard input.\n");
    write_commands(output, "Commands that read inputs:", true);
    write_commands(output, "Commands about the grammar:", false);
    write_options(output, COMMAND_CHECK);
    write_heading(output, "Examples:");
    output_string(output, command_syntax[COMMAND_CHECK].examples);
    output_string(output, "\nExit status: 0 all accepted, 1 some rejected, 2 trouble.\n"
                          "`valiant COMMAND --help` has each command's options and examples.\n");
}

void help_command(Output *output, Command command) {
    static const char *const operands[] = {[TAKES_INPUTS] = " [INPUT...]",
                                           [TAKES_NOTHING] = "",
                                           [TAKES_GRAPH] = " GRAPH",
                                           [TAKES_GRAMMARS] = " OTHER..."};
    const CommandSyntax *syntax = &command_syntax[command];
    output_styled(output, STYLE_BOLD, "Usage:");
    output_format(output, " valiant %s [OPTION...] GRAMMAR%s\n\n%s.\n", syntax->name,
                  operands[syntax->operands], syntax->summary);
    output_string(output, syntax->details);
    write_options(output, command);
    write_heading(output, "Examples:");
    output_string(output, syntax->examples);
}
