#include "notation/foreign.h"

#include "notation/literal.h"
#include "notation/table.h"

/* Each list ends at its first NULL. */
typedef struct {
    const char *name, *reason;
    const char *extensions[6];
    /* A file with such an extension is refused if a rule has one of these arrows (or there are
     * none) and one of these marks stands outside its strings. */
    const char *arrows[4], *marks[12];
    const char *line_starts[5]; /* any file is refused if one of its lines starts so */
    const char *hints[6];       /* they count only in a file that no reader takes */
} Foreign;

#define ORDERED "its choices are ordered and its loops never give back, so its language may differ"

static const Foreign foreign_notations[] = {
    {.name = "a pest grammar",
     .reason = ORDERED,
     .extensions = {".pest"},
     .arrows = {"="},
     .marks = {"{"},
     .line_starts = {"WHITESPACE = _{", "COMMENT = _{"},
     .hints = {"= _{", "= @{", "= ${", "SOI ~", "\" ~ "}},
    {.name = "a PEG",
     .reason = ORDERED,
     .extensions = {".peg", ".pegjs", ".peggy", ".leg"},
     .marks = {"<-", "\xE2\x86\x90", "=", "/", "!", "&", "*", "+", "?"},
     .hints = {" <- ", " \xE2\x86\x90 "}},
    {.name = "a Lark grammar",
     .reason = "its lexer depends on what the parser expects",
     .extensions = {".lark"},
     .arrows = {":"},
     .marks = {"%", "[", "->", "~", "!", "{", "\n?", "\"i", ".1", ".2", ".3"},
     .line_starts = {"%import common", "%import .", "%ignore ", "?start:"}},
    {.name = "a nearley grammar",
     .reason = "it has code, macros or operators of its own",
     .extensions = {".ne"},
     .marks = {"%", "@", "$", ":+", ":*", ":?", " null", "\"i"},
     .line_starts = {"@builtin \"", "@{%", "@lexer ", "@preprocessor "},
     .hints = {"{%"}},
    {.name = "a tree-sitter grammar",
     .reason = "its rules are a JavaScript program",
     .line_starts = {"module.exports = grammar(", "export default grammar("},
     .hints = {"grammar({", "\"type\": \"SYMBOL\"", "\"type\":\"SYMBOL\""}},
    {.name = "a flex scanner",
     .reason = "its tokens are made by C code; define them as rules, and give those by --with",
     .extensions = {".l", ".ll", ".lex", ".flex", ".lpp"},
     .marks = {"%%"},
     .line_starts = {"%option "},
     .hints = {"yywrap", "yytext"}},
};

static bool starts_with_any(const char *at, const char *const *list) {
    for (; *list; list++)
        if (starts_with(at, *list)) return true;
    return false;
}

static bool has_its_extension(const Reader *reader, const Foreign *foreign) {
    for (const char *const *extension = foreign->extensions; *extension; extension++)
        if (has_extension(reader->options->file_name, *extension)) return true;
    return false;
}

static bool has_its_arrow(const char *text, const Foreign *foreign) {
    for (Span line; span_size(line = next_line(&text)) > 0;) {
        const char *end = skip_word(line.start + is_one_of(*line.start, "?!"), ".");
        if (starts_with_any(skip_blanks(end), foreign->arrows)) return true;
    }
    return !foreign->arrows[0];
}

/* The first mark outside strings and comments, or NULL. */
static const char *find_mark(const char *at, const Foreign *foreign) {
    for (; *at; at++) {
        const char *closer = is_one_of(*at, "'\"") ? closing_quote(at, ESCAPES_BACKSLASH) : NULL;
        if (closer)
            at = closer;
        else if (is_one_of(*at, "'\"#") || starts_with(at, "//"))
            at = line_end(at) - 1;
        if (starts_with_any(at, foreign->marks)) return at + (*at == '\n');
    }
    return NULL;
}

static Status refuse(Reader *reader, const char *at, const Foreign *foreign) {
    TRY(report_advised(&reader->reporter, VALIANT_ERROR, offset_of(reader, at), foreign->reason,
                       "this is %s, which is not read: ", foreign->name));
    return VALIANT_BAD_GRAMMAR;
}

Status refuse_foreign(Reader *reader) {
    const Foreign *end = foreign_notations + COUNT_OF(foreign_notations);
    for (const Foreign *foreign = foreign_notations; foreign < end; foreign++) {
        if (!has_its_extension(reader, foreign) || !has_its_arrow(reader->text, foreign)) continue;
        const char *mark = find_mark(reader->text, foreign);
        if (mark) return refuse(reader, mark, foreign);
    }

    /* A large file has its telling lines near the top. */
    enum { MOST_LINES = 1000 };
    const char *at = reader->text;
    for (size_t i = 0; i < MOST_LINES && *at; i++) {
        Span line = next_line(&at);
        for (const Foreign *foreign = foreign_notations; foreign < end; foreign++)
            if (starts_with_any(line.start, foreign->line_starts))
                return refuse(reader, line.start, foreign);
    }
    return VALIANT_OK;
}

Status suggest_foreign(Reader *reader, const char *text) {
    const Foreign *likely = NULL;
    for (size_t i = COUNT_OF(foreign_notations); i-- > 0;)
        for (const char *const *hint = foreign_notations[i].hints; *hint; hint++)
            if (strstr(text, *hint)) likely = &foreign_notations[i];
    for (size_t i = 0; i < COUNT_OF(foreign_notations); i++)
        if (has_its_extension(reader, &foreign_notations[i])) likely = &foreign_notations[i];

    if (!likely) return VALIANT_OK;
    return report_advised(&reader->reporter, VALIANT_NOTE, NOWHERE, likely->reason,
                          "this looks like %s, which is not read: ", likely->name);
}
