/* ANTLR 4 grammars. A grammar is read from its own file, then from those that it imports, depth
 * first, and then from the lexer's half if it is split. The first definition of a rule holds.
 *
 *   pieces.c        cuts a file into names, strings, code and punctuation
 *   characters.c    strings and sets, with their escapes and their other cases
 *   elements.c      an alternative
 *   rules.c         a rule, with its lexer commands
 *   declarations.c  a file
 *   imports.c       the files that it names
 *   link.c          what needs all the files: tokens, aliases and commands' arguments
 *   entry.c         the start symbol */
#ifndef VALIANT_NOTATION_ANTLR_ANTLR_H
#define VALIANT_NOTATION_ANTLR_ANTLR_H

#include "notation/reader.h"

Status read_antlr(Reader *reader);
/* Whether the text starts with `grammar NAME;` or the like. */
bool has_antlr_mark(const char *text);

typedef enum { ANTLR_COMBINED, ANTLR_LEXER, ANTLR_PARSER } AntlrKind;

/* A name, and where it stands. Spans point into the grammar's copies of its files. */
typedef struct {
    Span text;
    uint32_t offset;
} Mention;

/* A lexer command whose argument is not yet looked up. */
typedef struct {
    LexerCommandKind kind;
    Mention argument;
} AntlrCommand;

/* A lexer rule that is no fragment, or a token that has no rule. */
typedef struct {
    TokenRule rule;
    size_t first_command; /* its commands start here in Antlr.commands */
} AntlrToken;

typedef enum { DEFINES_PARSER_RULE, DEFINES_TOKEN, DEFINES_FRAGMENT } DefinitionKind;

typedef struct {
    DefinitionKind kind;
    uint32_t offset;
} Definition;

/* What is gathered from all the files of one grammar. */
typedef struct {
    Context *context;
    Written *written;
    Interner files;   /* the names of those that have been asked for */
    bool has_cycle;   /* of imports */
    Interner defined; /* the names that have a rule */
    VECTOR(Definition) definitions;
    Interner modes, channels;
    VECTOR(AntlrToken) tokens;
    VECTOR(AntlrCommand) commands;
    VECTOR(Mention) declared; /* in `tokens { }` */
    /* The strings in the parser rules of a combined grammar that serves only as a lexer. */
    ExprList borrowed_strings;
    Ranges capitals;    /* beyond ASCII; looked up when first needed */
    Mention lexer_file; /* the lexer's half, if all the parser's strings must be its tokens */
    bool any_case;      /* of the strings in parser rules */
    /* The first action or predicate, and the first `@members` or `superClass`. The text of each is
     * a word for it. */
    Mention rule_code, class_code;
} Antlr;

typedef enum {
    PIECE_END,
    PIECE_NAME,
    PIECE_NUMBER,
    PIECE_STRING,
    PIECE_BRACKETS, /* a set in a lexer rule, and elsewhere arguments */
    PIECE_CODE,     /* `{ }` */
    PIECE_BLOCK,    /* `options {`, `tokens {` or `channels {`; its text is the word */
    PIECE_MARK      /* punctuation */
} PieceKind;

typedef enum { FILE_ROOT, FILE_IMPORTED, FILE_VOCABULARY } FileRole;

/* One file, while it is being read. */
typedef struct AntlrFile AntlrFile;
struct AntlrFile {
    Antlr *antlr;
    Reader *reader;
    const AntlrFile *parent; /* the file that names this one */
    unsigned depth;          /* the files above it */
    const char *path;
    FileRole role;
    AntlrKind kind;
    Mention name, vocabulary;
    VECTOR(Mention) imports;
    bool any_case;   /* the grammar's option, which holds for the files that it imports too */
    bool lexer_only; /* its parser rules do not count */
    uint32_t mode;

    PieceKind piece;
    Span text; /* of the piece at hand */
    bool in_lexer_rule, rule_any_case;
    const Expr *last_string; /* in a lexer rule, as it was written */
};

/* ---- pieces.c ------------------------------------------------------------------------------- */

Status antlr_advance(AntlrFile *file);
/* The end of the string that starts here, which has been read. */
const char *antlr_string_end(const char *at);
/* Where the piece after the one at hand starts. */
const char *antlr_next_start(const AntlrFile *file);

/* Whether the piece at hand is this word or punctuation. */
static inline bool antlr_at(const AntlrFile *file, const char *text) {
    return (file->piece == PIECE_MARK || file->piece == PIECE_NAME) && *file->text.start == *text &&
           span_is(file->text, text);
}

static inline Mention antlr_mention(const AntlrFile *file) {
    return (Mention){file->text, offset_of(file->reader, file->text.start)};
}

/* An error at the piece at hand. `wanted` is a phrase such as "a name". */
Status antlr_unexpected(AntlrFile *file, const char *wanted);
/* Steps over this word or punctuation, which must be at hand. */
Status antlr_expect(AntlrFile *file, const char *text);
/* Steps over a piece of this kind, which must be at hand. */
Status antlr_expect_piece(AntlrFile *file, PieceKind piece, const char *wanted);
/* Steps over a name, which must be at hand. */
Status antlr_take_name(AntlrFile *file, Mention *name);
/* A token's name starts with a capital, and a parser rule's with any other letter. */
Status antlr_is_token_name(Antlr *antlr, Span name, bool *is_token);

/* ---- characters.c. Each reads the piece at hand, and does not advance. ----------------------- */

/* The string as it is written, as an EXPR_TEXT; an empty class if it has half a surrogate pair. */
Status antlr_string(AntlrFile *file, Expr **expr);
/* The one character of a string. */
Status antlr_character(AntlrFile *file, uint32_t *code);
/* Each adds to the reader's ranges, in both cases if the rule ignores case. */
Status antlr_add_range(AntlrFile *file, const char *at, Range range);
Status antlr_add_set(AntlrFile *file);

/* A pattern for what an EXPR_TEXT matches. It is a new expression, and an EXPR_TEXT unless that
 * cannot match the other cases. */
Status antlr_text_pattern(Reader *reader, const Expr *text, bool any_case, Expr **pattern);

/* ---- The syntax, from the inside out -------------------------------------------------------- */

typedef struct {
    Expr *body;
    uint32_t offset;
    Assoc assoc;
    size_t code_count;       /* its own actions and predicates */
    const Expr *lone_string; /* if it is one string in a lexer rule, but for code */
} Alternative;

typedef enum { OPTIONS_OF_GRAMMAR, OPTIONS_OF_RULE, OPTIONS_OF_GROUP } OptionsScope;

Status antlr_read_alternative(AntlrFile *file, Alternative *alternative);
Status antlr_read_rule(AntlrFile *file);
Status antlr_read_header(AntlrFile *file);
Status antlr_read_body(AntlrFile *file);

/* Steps over the value of an option. */
Status antlr_take_value(AntlrFile *file, Span *value);
Status antlr_read_options(AntlrFile *file, OptionsScope scope);
/* `@name { ... }` */
Status antlr_read_named_code(AntlrFile *file, bool of_rule);

static inline void antlr_note_code(Mention *first, Mention code) {
    if (!first->text.start) *first = code;
}

static inline bool is_parser_rule(const Rule *rule) { return rule->ordered != ASSOC_UNSTATED; }

Status antlr_link(Antlr *antlr, Reader *reader);
/* Leaves the start NONE if there is no parser rule. */
Status antlr_find_start(Reader *reader);

#endif
