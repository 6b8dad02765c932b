/* The plain notation. It has no standard, so a few decisions are made once for each file, in this
 * order, and each narrows the text that the next one sees:
 *
 *   rule_lines.c     Which arrow? Each line is a comment, a directive, a header or part of a rule.
 *   arrowless.c      The lines of a file that has no arrow.
 *   headers.c        Does a header name the start symbol, or declare terminals?
 *   quoting.c        Does the file quote its terminals?
 *   groups.c         If not, are its braces, brackets and some bars terminals?
 *   cut.c            Where do alternatives end? comments.c tells it where comments do.
 *   terminators.c    Does every rule have a terminator? May a rule go on in an indented line?
 *   weights.c        Which weights does it have?
 *
 * Then the alternatives are read, by quoted.c or else by these:
 *
 *   bare.c           Is the file glued? Reads its words.
 *   bare_dialect.c   Does that show a mark for the empty word, or words to split?
 *   misreadings*.c   Could the file mean something else? Then it gets a warning, or is refused.
 *
 * Last come the directives that name rules: token_lines.c with antlr_lexer.c, and precedence.c. */
#ifndef VALIANT_NOTATION_PLAIN_PLAIN_H
#define VALIANT_NOTATION_PLAIN_PLAIN_H

#include "notation/dialect/brackets.h"

typedef enum {
    STYLE_UNDECIDED,
    STYLE_QUOTED,
    STYLE_BARE,
    STYLE_LITERAL /* without arrows: as bare, but no symbol is special */
} Style;

/* A span by its offsets, which take half the room. */
typedef struct {
    uint32_t start, end;
} Offsets;

/* The start of a rule, up to its right side. */
typedef struct {
    Span weight; /* empty if there is none */
    Span name;   /* empty if the line starts with its arrow, and adds to the rule above */
    const char *body;
} Head;

/* A left side, and all that follows its arrow. */
typedef struct {
    uint32_t name, place;
    Offsets body;
    double weight; /* of a number before the rule, else 1 */
} Definition;

/* The token after an alternative's `%prec`. */
typedef struct {
    size_t rule;
    Span token;
} PrecMark;

typedef struct {
    Reader *reader;
    Written *written;
    char *copy; /* the reader's text if it needs parts blanked out, else NULL */
    Style style;
    struct {
        Definition *items; /* room for one a line */
        size_t count;
    } definitions;
    /* The text of each of the grammar's rules, whose bodies are built last. */
    VECTOR(Offsets) alternatives;
    Indices last_alternatives; /* of each definition */
    VECTOR(Span) headers;
    Interner declared; /* the words of the headers */
    /* The names with rules that are more than letters and digits, or that spell the empty word. */
    Interner odd_names;
    size_t longest_odd_name;
    bool bracketed_names;
    uint64_t name_sizes; /* bit n: some name of n bytes has a rule */
    Span start;          /* as `%start` or a header gives it */
    bool declares_tokens;
    BracketDialect brackets;
    /* The first line that continues a rule with nothing to show it, and the first of those that is
     * indented no deeper than its rule. */
    const char *loose_line, *shallow_line;

    bool glued;
    bool repeats_names;    /* as `{<name>}*`; other braces are terminals */
    bool bars_start_lines; /* and a bar within a line is a terminal */
    bool has_markup;       /* so `<b>` is no name unless it has a rule */
    bool splits_terminals; /* into characters, although the file has spaces */
    Span empty_word;       /* a mark that the file uses for it; NULL if there is none */

    VECTOR(Span) lexer_lines;      /* each `%token`, `%skip` and `%mode`, from its word on */
    VECTOR(LexerCommand) commands; /* of the token at hand */
    bool has_lexer;                /* the file is written for `lexemes` mode */

    VECTOR(Span) level_lines; /* `%left` and the like */
    VECTOR(PrecMark) prec_marks;
    Interner ranked; /* the tokens of those lines */
} Plain;

Status plain_split_lines(Plain *plain);
Status plain_split_without_arrows(Plain *plain);
Status plain_read_headers(Plain *plain);
Status plain_decide_lexer(Plain *plain);
Status plain_decide_quoting(Plain *plain);
Status plain_decide_groups(Plain *plain);
Status plain_cut_alternatives(Plain *plain);
Status plain_drop_terminators(Plain *plain);
/* `# 0.4` stands outside a terminator, and the other forms inside. */
Status plain_take_hash_weights(Plain *plain);
Status plain_take_weights(Plain *plain);
Status plain_take_precedence_marks(Plain *plain);
Status plain_read_quoted(Plain *plain);
Status plain_read_bare(Plain *plain);
Status plain_read_token_lines(Plain *plain);
Status plain_read_precedence(Plain *plain);

/* Reads an expression in the quoted notation, which a comment may follow. */
Status plain_read_expression(Plain *plain, Span text, Expr **expr);
/* The end of the regular expression that starts here in a quoted file, or NULL. */
const char *plain_skip_regex(const Plain *plain, const char *at, bool after_item);
/* The end of `? some words ?`, or NULL. */
const char *plain_skip_prose(const char *at, bool after_item);
Status plain_note_token_line(Plain *plain, Span word, const char *end);

/* After `%lexer antlr`. The first reads what follows a name in a `%token` line, and steps *rest
 * over it; the others read at the reader's place. */
Status plain_read_token_details(Plain *plain, Span *rest, TokenRule *token);
Status plain_read_mode(Plain *plain, uint32_t *mode);
Status plain_read_other_token(Plain *plain, Expr **expr);

/* The size of the arrow here, of those that need no file-wide decision, or 0. */
size_t arrow_size(const char *at);
/* Sets *word to the directive's name. */
bool plain_is_directive(Span line, Span *word);
bool plain_is_level_line(Span line);
Status plain_read_directive(Plain *plain, Span word, const char *end);
/* Adds a definition whose right side stops at `end`. */
Status plain_define(Plain *plain, const char *place, Head head, const char *end);
/* The error for a line that is neither a rule nor part of one. */
Status plain_refuse_line(Plain *plain, const char *line);
/* Overwrites a comment or the like with spaces. */
void plain_blank_out(Plain *plain, Span span);
Status plain_check_weight(Plain *plain, const char *at, Number weight);

/* The end of an exact name, `<"...">`, or NULL. */
const char *skip_exact_name(const char *at);
/* Numbers a name as it is spelt in the file, an exact name too. */
Status plain_intern_name(Plain *plain, Span spelling, uint32_t *name);
/* The end of the odd name that starts here and stands free, or NULL. */
const char *skip_odd_name(const Plain *plain, const char *at, const char *end);
/* The end of the name that starts here in a quoted file; `at` itself if none does. */
const char *skip_quoted_name(const Plain *plain, const char *at);

/* Sets *end if a comment starts here, within a rule. */
Status plain_find_comment(Plain *plain, const char *at, bool after_symbol, const char **end);
bool plain_at_semicolon_comment(const Plain *plain, const char *at);

/* What the `[` here is, in a quoted file. */
BracketSign plain_judge_brackets(const Plain *plain, const char *at);

/* Some files list their symbols after the rules, under a label or a comment. Those lines count as
 * headers. */
bool plain_starts_trailer(const Plain *plain, Span line);
Status plain_take_trailer(Plain *plain, const char *at);

/* Reads, or reads again, all the alternatives of a bare file. */
Status plain_read_words(Plain *plain);
/* Reads a part of a bare file that has no operators, or one that has. */
Status plain_read_symbols(Plain *plain, Span text, Expr **expr);
Status plain_read_groups(Plain *plain, Span text, Expr **body);
/* Whether a group opens or closes here, in a bare file that has groups. *parentheses starts as 0,
 * and keeps a bit for each that is open: whether it is a group. */
bool plain_at_bare_group(const char *at, uint64_t *parentheses);

/* The end of `{<name>}*`, or the same with `+` or `?`, if that starts `text`; else NULL. */
const char *skip_repeated_name(const Plain *plain, Span text);

/* The first word of *rest in a bare file, where a name in angle brackets may hold spaces. */
Span plain_take_word(const Plain *plain, Span *rest);
/* The end of the longest name with a rule that starts `text`, or NULL. */
const char *skip_longest_name(const Plain *plain, Span text);
/* The end of a name in angle brackets, with a rule or without, that starts `text`, or NULL. */
const char *skip_angled(const Plain *plain, Span text);

static inline Span span_from(const Plain *plain, Offsets offsets) {
    return (Span){plain->reader->text + offsets.start, plain->reader->text + offsets.end};
}

static inline Offsets offsets_from(const Plain *plain, Span span) {
    return (Offsets){offset_of(plain->reader, span.start), offset_of(plain->reader, span.end)};
}

static inline Span alternative_text(const Plain *plain, size_t rule) {
    return span_from(plain, plain->alternatives.items[rule]);
}

static inline void end_alternative_at(Plain *plain, size_t rule, const char *end) {
    Span text = {alternative_text(plain, rule).start, end};
    plain->alternatives.items[rule] = offsets_from(plain, span_trim(text));
}

static inline bool has_antlr_lexer(const Plain *plain) {
    return plain->written->lexer.policy == LEXER_FIRST_RULE_WINS;
}

/* Until a quoted file's alternatives are read, the names are just those with rules. */
static inline bool has_rule(const Plain *plain, Span name) {
    return has_span(&plain->written->names, name);
}

/* A larger file was made by a program, from a treebank perhaps, whose words may look like anything:
 * `S&P`, `1,000`, `#`. */
static inline bool is_hand_written(const Plain *plain) {
    return plain->alternatives.count <= 500 && plain->written->source_size <= 100000;
}

static inline bool is_number(Span text, Number *number) {
    return span_size(text) > 0 &&
           number_read(text.start, span_size(text), number) == span_size(text);
}

#endif
