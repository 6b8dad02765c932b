#include "notation/table.h"

#include "notation/antlr/antlr.h"

static const Notation notations[] = {
    [VALIANT_NOTATION_PLAIN] = {.name = "plain", .read = read_plain},
    [VALIANT_NOTATION_ABNF] = {.name = "abnf",
                               .extensions = {".abnf"},
                               .read = read_abnf,
                               .tokens = VALIANT_TOKENS_CHARS,
                               .names_ignore_case = true},
    [VALIANT_NOTATION_EBNF] = {.name = "ebnf",
                               .extensions = {".ebnf"},
                               .read = read_ebnf,
                               .tokens = VALIANT_TOKENS_CHARS},
    [VALIANT_NOTATION_GBNF] = {.name = "gbnf",
                               .extensions = {".gbnf"},
                               .read = read_gbnf,
                               .tokens = VALIANT_TOKENS_CHARS},
    [VALIANT_NOTATION_YACC] = {.name = "yacc",
                               .extensions = {".y", ".yy"},
                               .read = read_yacc,
                               .tokens = VALIANT_TOKENS_WORDS},
    [VALIANT_NOTATION_JFLAP] = {.name = "jflap",
                                .extensions = {".jff"},
                                .read = read_jflap,
                                .has_mark = has_jflap_mark,
                                .tokens = VALIANT_TOKENS_WORDS},
    [VALIANT_NOTATION_ANTLR] = {.name = "antlr",
                                .extensions = {".g4"},
                                .read = read_antlr,
                                .has_mark = has_antlr_mark,
                                .tokens = VALIANT_TOKENS_LEXEMES},
};

const Notation *notation_of(valiant_notation notation) {
    bool known = notation != VALIANT_NOTATION_GUESS && (size_t)notation < COUNT_OF(notations);
    return known ? &notations[notation] : NULL;
}

const char *valiant_notation_name(valiant_notation notation) {
    return notation_of(notation) ? notation_of(notation)->name : NULL;
}

bool has_extension(const char *file_name, const char *extension) {
    const char *dot = file_name ? strrchr(file_name, '.') : NULL;
    return dot && extension && span_is_any_case(span_of(dot), extension);
}

valiant_notation notation_announced(const char *file_name, const char *text) {
    for (size_t i = 0; i < COUNT_OF(notations); i++)
        for (size_t j = 0; j < COUNT_OF(notations[i].extensions); j++)
            if (has_extension(file_name, notations[i].extensions[j])) return (valiant_notation)i;

    for (size_t i = 0; i < COUNT_OF(notations); i++)
        if (notations[i].has_mark && notations[i].has_mark(text)) return (valiant_notation)i;
    return VALIANT_NOTATION_GUESS;
}
