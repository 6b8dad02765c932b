#include "cli/syntax.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "valiant.h"

const CommandSyntax command_syntax[COMMANDS] = {
    {"check", TAKES_INPUTS, "Tell whether each input fits the grammar, or why not",
     "Prints `accept` or `reject`. A rejection comes with the first place at which no\n"
     "sentence can go on, and with what could have stood there.\n",
     "  valiant grammar.cnf < input.txt\n"
     "  valiant check --lines grammar.cnf sentences.txt\n"
     "  valiant check --max-errors 10 --format github Language.g4 examples/*\n"
     "  valiant check --expect reject json.abnf bad/*.json\n"},
    {"parse", TAKES_INPUTS, "Print an input's tree, or several",
     "The tree is in the grammar as written, and the same on every run. If rules have\n"
     "weights, the best comes first.\n",
     "  echo '1 + 2 * 3' | valiant parse arithmetic.cfg\n"
     "  valiant parse --all --format sexp english.cnf sentence.txt\n"
     "  valiant parse --select member json.abnf config.json\n"
     "  valiant parse --format dot grammar.cnf input.txt | dot -Tsvg > tree.svg\n"},
    {"count", TAKES_INPUTS, "Count an input's trees",
     "The count is exact at any size. It is 0 for a rejected input, and `infinite` if\n"
     "a cycle can be taken any number of times.\n",
     "  valiant count --lines english.cnf sentences.txt\n"},
    {"score", TAKES_INPUTS, "Weigh an input's best tree, and all of them together",
     "Prints the natural logarithms of the best tree's weight and of the sum over all\n"
     "trees, or `inf` where a cycle makes one diverge.\n",
     "  valiant score --lines treebank.pcfg sentences.txt\n"},
    {"chart", TAKES_INPUTS, "Show the chart, or step through the algorithm",
     "The chart holds every nonterminal that derives each span of the input.\n",
     "  echo aabb | valiant chart grammar.cnf\n"
     "  echo aabb | valiant chart --format html grammar.cnf > steps.html\n"},
    {"cover", TAKES_INPUTS, "List the grammar's alternatives that no input uses",
     "What counts is each input's first tree. The status is 1 if an input is rejected,\n"
     "or if the share of alternatives used is under --min.\n",
     "  valiant cover --min 90 grammar.cfg examples/*\n"
     "  valiant cover --format lcov grammar.cfg examples/* > grammar.info\n"},
    {"find", TAKES_INPUTS, "Search text for spans that fit the grammar",
     "Prints LINE:COLUMN:TEXT for each leftmost-longest match. The status is 1 if\n"
     "nothing matched at all.\n",
     "  valiant find --start IPv4address uri.abnf server.log\n"
     "  echo ')(())()(' | valiant find --all brackets.cnf\n"},
    {"cnf", TAKES_NOTHING, "Convert the grammar to Chomsky normal form",
     "The result reloads to the same language and the same total weights.\n",
     "  valiant cnf grammar.cfg > grammar.cnf\n"
     "  valiant cnf --steps grammar.cfg\n"},
    {"lint", TAKES_NOTHING, "Show how the grammar was read, and what is wrong with it",
     "Finds undefined, unreachable and unproductive symbols, cycles, duplicates and\n"
     "the shortest ambiguous sentence. The status is 1 if there are findings.\n",
     "  valiant lint grammar.cfg\n"
     "  valiant lint --rules parser.y\n"},
    {"generate", TAKES_NOTHING, "List sentences, or draw them at random",
     "Sentences come shortest first, each once. With --length, derivations of that\n"
     "length are drawn uniformly.\n",
     "  valiant generate -n 5 grammar.cfg\n"
     "  valiant generate --rejected --max-length 4 grammar.cfg\n"
     "  valiant generate --length 200 --seed 7 --json json.abnf\n"},
    {"compare", TAKES_GRAMMARS, "Find the shortest word on which two grammars differ",
     "For each OTHER, prints `same up to length N`, or a word that is `missing` from\n"
     "it or `extra` in it. The status is 1 if any differs.\n",
     "  valiant compare --length 12 answer.cfg students/*.cfg\n"
     "  git show HEAD:json.abnf | valiant compare --notation abnf - json.abnf\n"},
    {"paths", TAKES_GRAPH, "List the pairs of nodes joined by a path that fits",
     "GRAPH has a `FROM LABEL TO` edge a line, and may have cycles. A path fits if its\n"
     "labels spell a sentence.\n",
     "  valiant paths same-generation.cnf ontology.txt\n"},
};

enum {
    CHECK = 1 << COMMAND_CHECK,
    PARSE = 1 << COMMAND_PARSE,
    CHART = 1 << COMMAND_CHART,
    COVER = 1 << COMMAND_COVER,
    FIND = 1 << COMMAND_FIND,
    CNF = 1 << COMMAND_CNF,
    LINT = 1 << COMMAND_LINT,
    GENERATE = 1 << COMMAND_GENERATE,
    COMPARE = 1 << COMMAND_COMPARE,
    DECIDERS = FIND - 1,
    READERS = DECIDERS | FIND,
    EVERY = (1 << COMMANDS) - 1
};

static char notation_choices[128];

void syntax_prepare(void) {
    size_t size = 0;
    for (int i = 1; valiant_notation_name((valiant_notation)i); i++) {
        (void)snprintf(notation_choices + size, sizeof notation_choices - size, "%s%s",
                       i > 1 ? "|" : "", valiant_notation_name((valiant_notation)i));
        size = strlen(notation_choices);
    }
}

const OptionSyntax option_syntax[] = {
    {OPTION_FORMAT, PARSE, NULL, "--format", "tree|sexp|dot|derivation|latex",
     "Default: tree on a terminal, otherwise sexp"},
    {OPTION_FORMAT, CHART, NULL, "--format", "table|html|latex",
     "A table, a page that steps, or a tabular"},
    {OPTION_BLANK, CHART, NULL, "--blank", NULL, "Leave the cells of the tabular empty"},
    {OPTION_FORMAT, CHECK | LINT, NULL, "--format", "text|github|sarif",
     "Or GitHub annotations, or a SARIF log"},
    {OPTION_FORMAT, COVER, NULL, "--format", "text|lcov", "Or a tracefile for genhtml"},
    {OPTION_NUMBER, PARSE, "-n", "-n", "N", "Print up to N trees"},
    {OPTION_NUMBER, GENERATE, "-n", "-n", "N", "Print N sentences (default: 20)"},
    {OPTION_ALL, PARSE, NULL, "--all", NULL, "Print every tree"},
    {OPTION_ALL, FIND, NULL, "--all", NULL, "Print every matching span, overlaps too"},
    {OPTION_SELECT, PARSE, NULL, "--select", "NAME",
     "Print only the nodes of that name; repeatable"},
    {OPTION_STEPS, CNF, NULL, "--steps", NULL, "Show what each stage adds and removes"},
    {OPTION_RULES, LINT, NULL, "--rules", NULL, "Print only the rules, as they were read"},
    {OPTION_LENGTH, GENERATE, NULL, "--length", "L", "Draw sentences of L tokens at random"},
    {OPTION_SEED, GENERATE, NULL, "--seed", "N", "The seed of those draws"},
    {OPTION_MAX_LENGTH, GENERATE, NULL, "--max-length", "N", "Every sentence of up to N tokens"},
    {OPTION_REJECTED, GENERATE, NULL, "--rejected", NULL, "Near misses: one edit from a sentence"},
    {OPTION_LENGTH, COMPARE, NULL, "--length", "N", "All words of up to N tokens, and no others"},
    {OPTION_COVER, GENERATE, NULL, "--cover", NULL, "A few that together use every alternative"},
    {OPTION_MIN, COVER, NULL, "--min", "PERCENT", "The least share that gives status 0"},
    {OPTION_START, EVERY, "-s", "--start", "NAME", "The start symbol"},
    {OPTION_LINES, READERS, "-l", "--lines", NULL, "Each line is an input"},
    {OPTION_QUIET, EVERY, "-q", "--quiet", NULL, "Report nothing but trouble"},
    {OPTION_EXPECT, READERS & ~COVER, NULL, "--expect", "accept|reject",
     "The verdict that gives status 0"},
    {OPTION_JSON, EVERY & ~CNF, NULL, "--json", NULL, "Print one JSON object a line"},
    {OPTION_NOTATION, EVERY, NULL, "--notation", notation_choices,
     "Default: guessed from the name and content"},
    {OPTION_TOKENS, EVERY, NULL, "--tokens", "words|chars|bytes|lexemes",
     "What a token of the input is"},
    {OPTION_EPSILON, EVERY, NULL, "--epsilon", "SYMBOL", "The grammar's name for the empty word"},
    {OPTION_SKIP, EVERY, NULL, "--skip", "EXPR", "Text to drop between tokens, such as /#.*/"},
    {OPTION_WITH, EVERY, NULL, "--with", "FILE", "Rules for what the grammar leaves undefined"},
    {OPTION_RULE, EVERY, NULL, "--rule", "TEXT", "A rule that replaces any of its name"},
    {OPTION_NO_PRECEDENCE, EVERY, NULL, "--no-precedence", NULL, "Keep every reading of operators"},
    {OPTION_EXACT, READERS, NULL, "--exact", NULL, "Forgive no byte-order mark or final line end"},
    {OPTION_VERIFY, DECIDERS, NULL, "--verify", NULL, "Prove each verdict, slowly"},
    {OPTION_STATS, EVERY, NULL, "--stats", NULL, "Report sizes, times and memory"},
    {OPTION_THREADS, EVERY, "-j", "--threads", "N", "Default: the cores that may be used"},
    {OPTION_KERNEL, EVERY, NULL, "--kernel", "portable|avx2|avx512",
     "Default: the best that this processor runs"},
    {OPTION_MAX_MEMORY, EVERY, NULL, "--max-memory", "SIZE",
     "Such as 512M (default: 3/4 of the machine)"},
    {OPTION_MAX_ERRORS, DECIDERS, NULL, "--max-errors", "N",
     "Go on after errors, up to N (default: 1)"},
    {OPTION_TIMEOUT, EVERY, NULL, "--timeout", "SECONDS", "For the whole run (default: none)"},
    {OPTION_COLOR, EVERY, NULL, "--color", "auto|always|never",
     "Default: on a terminal, unless NO_COLOR is set"},
    {OPTION_HELP, EVERY, "-h", "--help", NULL, "Show this help"},
    {OPTION_VERSION, EVERY, NULL, "--version", NULL, "Show the version"},
};

const size_t option_syntax_count = sizeof option_syntax / sizeof *option_syntax;

bool option_applies(const OptionSyntax *option, Command command) {
    return (option->commands >> command & 1) != 0;
}

/* Whether at most `slips` insertions, deletions, changes and swaps turn `typed` into `name`. */
static bool within(const char *typed, const char *name, unsigned slips) {
    while (*typed && tolower((unsigned char)*typed) == *name) {
        typed++;
        name++;
    }
    if (!*typed || !*name) return strlen(typed) + strlen(name) <= slips;
    if (slips-- == 0) return false;
    if (typed[0] == name[1] && typed[1] == name[0] && within(typed + 2, name + 2, slips))
        return true;
    return within(typed + 1, name + 1, slips) || within(typed + 1, name, slips) ||
           within(typed, name + 1, slips);
}

/* Tried with more and more `slips`. A start of the name counts as one. */
static bool resembles(const char *typed, const char *name, unsigned slips) {
    size_t size = strlen(typed);
    if (size >= 3 && strncmp(typed, name, size) == 0) return true;
    return size > 2 * (size_t)slips && within(typed, name, slips);
}

enum { MOST_SLIPS = 2 };

const char *nearest_command(const char *typed) {
    for (unsigned slips = 1; slips <= MOST_SLIPS; slips++) {
        for (size_t i = 0; i < COMMANDS; i++)
            if (resembles(typed, command_syntax[i].name, slips)) return command_syntax[i].name;
    }
    return NULL;
}

/* Of equals, it prefers one that every command has. */
const char *nearest_option(const char *typed) {
    const char *nearest = NULL;
    typed += strspn(typed, "-");
    for (unsigned slips = 1; slips <= MOST_SLIPS && !nearest; slips++) {
        for (size_t i = 0; i < option_syntax_count; i++) {
            const char *name = option_syntax[i].name;
            if (!resembles(typed, name + strspn(name, "-"), slips)) continue;
            if (option_syntax[i].commands == EVERY) return name;
            if (!nearest) nearest = name;
        }
    }
    return nearest;
}
