/* The rules of a Bison or yacc file. A declaration may follow the rules that it bears on, so the
 * file is read twice: first for its tokens, then for its rules. */
#include "notation/literal.h"

typedef enum {
    PIECE_END,
    PIECE_NAME,
    PIECE_HEAD, /* a name and its colon */
    PIECE_CHAR,
    PIECE_STRING,
    PIECE_DIRECTIVE,
    PIECE_BAR,
    PIECE_SEMICOLON,
    PIECE_OTHER /* a number, or the punctuation of a declaration */
} PieceKind;

typedef struct {
    Reader *reader;
    PieceKind kind;
    Span text;         /* of the piece at hand; the value of a literal is in the scratch buffer */
    unsigned sections; /* the `%%` lines so far */
    bool building;     /* in the second pass */
    Interner tokens, aliases;
    Indices token_of_alias;
    const char *precedence, *unseen_token; /* the first of each, or NULL */
} Yacc;

/* ---- C code --------------------------------------------------------------------------------- */

static Status skip_comments(Reader *reader) {
    for (;;) {
        reader->at = skip_space(reader->at);
        TRY(reader_tick(reader));
        if (starts_with(reader->at, "/*"))
            TRY(reader_skip_comment(reader, "*/"));
        else if (starts_with(reader->at, "//"))
            reader_skip_to(reader, line_end(reader->at));
        else
            return VALIANT_OK;
    }
}

/* An apostrophe that opens no short literal, as in `1'000` or Rust's `&'a`, is one character. */
static const char *skip_c_literal(const char *at) {
    size_t limit = *at == '"' ? SIZE_MAX : at[1] == '\\' ? 12 : 6;
    size_t i = 1;
    for (; i < limit && at[i] != *at && !is_line_end(at[i]); i++)
        if (at[i] == '\\' && at[i + 1]) i += starts_with(at + i + 1, "\r\n") ? 2 : 1;
    return at[i] == *at ? at + i + 1 : *at == '"' ? at + i : at + 1;
}

/* `{ ... }` or `%{ ... %}`, where braces in strings and comments do not count. */
static Status skip_code(Reader *reader) {
    const char *start = reader->at;
    bool prologue = *start == '%';
    size_t depth = 0;
    do {
        TRY(skip_comments(reader));
        char c = *reader->at;
        if (!c) return reader_error(reader, start, "this code is never closed");
        if (prologue && reader_accept(reader, "%}")) break;
        depth += (size_t)(c == '{') - (size_t)(c == '}');
        reader->at = c == '"' || c == '\'' ? skip_c_literal(reader->at) : char_span(reader->at).end;
    } while (prologue || depth > 0);
    reader_ignore(reader, (Span){start, reader->at});
    return VALIANT_OK;
}

/* `<type>`, which may nest and hold `->`. */
static Status skip_tag(Reader *reader) {
    size_t depth = 0;
    for (const char *at = reader->at; !is_line_end(*at); at++) {
        if (*at == '<') depth++;
        if (*at == '>' && at[-1] != '-' && --depth == 0) {
            reader_skip_to(reader, at + 1);
            return VALIANT_OK;
        }
    }
    return reader_error(reader, reader->at, "this '<' is not closed");
}

/* ---- Pieces --------------------------------------------------------------------------------- */

static const char *skip_name(const char *at) {
    if (!is_letter(*at) && *at != '_' && *at != '.') return at;
    while (is_alnum(*at) || is_one_of(*at, "_.-")) at++;
    return at;
}

/* `[name]`, by which an action refers to a symbol. */
static bool skip_reference(Reader *reader) {
    if (*reader->at != '[') return false;
    const char *name = skip_blanks(reader->at + 1);
    const char *end = skip_blanks(skip_name(name));
    if (end == name || *end != ']') return false;
    reader->at = end + 1;
    return true;
}

/* Skips all that has no bearing on the language. A reference belongs to what stands before it. */
static Status skip_gap(Yacc *yacc) {
    Reader *reader = yacc->reader;
    for (bool after_symbol = yacc->kind == PIECE_NAME || yacc->kind == PIECE_CHAR ||
                             yacc->kind == PIECE_STRING;
         ;) {
        TRY(skip_comments(reader));
        if (reader_accept(reader, "%%")) {
            if (++yacc->sections == 2) reader_skip_to(reader, span_of(reader->at).end);
        } else if (*reader->at == '{' || starts_with(reader->at, "%{")) {
            TRY(skip_code(reader));
            after_symbol = true;
        } else if (*reader->at == '<') {
            TRY(skip_tag(reader));
        } else if (!reader_accept(reader, "%?") && !(after_symbol && skip_reference(reader))) {
            return VALIANT_OK;
        }
    }
}

static Status read_name_or_head(Yacc *yacc) {
    Reader *reader = yacc->reader;
    reader->at = yacc->text.end = skip_name(reader->at);
    TRY(skip_comments(reader));
    if (skip_reference(reader)) TRY(skip_comments(reader));
    bool head = *reader->at == ':' && reader->at[1] != ':';
    reader->at += head;
    yacc->kind = head ? PIECE_HEAD : PIECE_NAME;
    return VALIANT_OK;
}

static Status advance(Yacc *yacc) {
    Reader *reader = yacc->reader;
    TRY(skip_gap(yacc));
    /* `_("alias")` marks an alias for translation. */
    reader_accept(reader, "_(");
    const char *at = reader->at;
    yacc->text = char_span(at);
    if (skip_name(at) > at) return read_name_or_head(yacc);
    if (quote_at(at)) {
        yacc->kind = quote_at(at) == '"' ? PIECE_STRING : PIECE_CHAR;
        return read_string(reader, ESCAPES_C);
    }
    yacc->kind = *at == '|'   ? PIECE_BAR
                 : *at == ';' ? PIECE_SEMICOLON
                 : *at        ? PIECE_OTHER
                              : PIECE_END;
    if (*at == '%') {
        yacc->kind = PIECE_DIRECTIVE;
        yacc->text.end = skip_name(at + 1);
    }
    if (is_digit(*at)) yacc->text.end = skip_word(at, "");
    reader->at = yacc->text.end;
    return VALIANT_OK;
}

static Status unexpected(Yacc *yacc, const char *advice) {
    yacc->reader->at = yacc->text.start;
    return reader_unexpected(yacc->reader, advice);
}

/* ---- Declarations --------------------------------------------------------------------------- */

static Status add_alias(Yacc *yacc, uint32_t token) {
    uint32_t alias = NONE;
    TRY(intern_span(&yacc->aliases, scratch_span(yacc->reader), &alias));
    if (alias == yacc->token_of_alias.count)
        VECTOR_PUSH(yacc->reader->context, &yacc->token_of_alias, token);
    return VALIANT_OK;
}

static Status declare_start(Yacc *yacc) {
    Written *written = yacc->reader->written;
    uint32_t name = NONE;
    TRY(intern_span(&written->names, yacc->text, &name));
    if (written->start != NONE && written->start != name && !yacc->reader->options->start)
        return reader_error(yacc->reader, yacc->text.start,
                            "there are several start symbols; choose one with --start");
    written->start = name;
    return VALIANT_OK;
}

static bool in_declaration(const Yacc *yacc) {
    return yacc->kind != PIECE_END && yacc->kind != PIECE_HEAD && yacc->kind != PIECE_DIRECTIVE &&
           yacc->kind != PIECE_SEMICOLON;
}

/* Of all the declarations, only those of tokens and of the start bear on the language. */
static Status read_declaration(Yacc *yacc) {
    bool ranks = span_is_among(yacc->text, "%left %right %nonassoc %precedence %binary ");
    bool names_tokens = span_is_among(yacc->text, "%token %term ");
    bool starts = span_is(yacc->text, "%start");
    if (ranks && !yacc->precedence) yacc->precedence = yacc->text.start;
    TRY(advance(yacc));
    for (uint32_t token = NONE; in_declaration(yacc);) {
        if (yacc->kind == PIECE_NAME && starts && !yacc->building) TRY(declare_start(yacc));
        if (yacc->kind == PIECE_NAME && (ranks || names_tokens))
            TRY(intern_span(&yacc->tokens, yacc->text, &token));
        if (yacc->kind == PIECE_CHAR && names_tokens)
            TRY(intern_span(&yacc->tokens, scratch_span(yacc->reader), &token));
        if (yacc->kind == PIECE_STRING && names_tokens && token != NONE)
            TRY(add_alias(yacc, token));
        TRY(advance(yacc));
    }
    return VALIANT_OK;
}

/* ---- Rules ---------------------------------------------------------------------------------- */

/* White space parts the input's tokens, so a token that is white space goes by its escape. */
static Span spell_token(Yacc *yacc, Span value) {
    static const char *const spellings[] = {"\\t", "\\n", "\\v", "\\f", "\\r"};
    char c = *value.start;
    if (span_size(value) != 1 || !(c == ' ' || (c >= '\t' && c <= '\r'))) return value;
    if (!yacc->unseen_token) yacc->unseen_token = yacc->text.start;
    return span_of(c == ' ' ? "\\x20" : spellings[c - '\t']);
}

static Status make_symbol(Yacc *yacc, Expr **expr) {
    Reader *reader = yacc->reader;
    if (yacc->kind == PIECE_NAME)
        return has_span(&yacc->tokens, yacc->text) ? reader_terminal(reader, yacc->text, expr)
                                                   : reader_nonterminal(reader, yacc->text, expr);
    Span value = scratch_span(reader);
    uint32_t alias = yacc->kind == PIECE_STRING ? find_span(&yacc->aliases, value) : NONE;
    if (alias != NONE)
        value = span_of(yacc->tokens.keys.items[yacc->token_of_alias.items[alias]].text);
    value = spell_token(yacc, value);
    return expr_text(reader->written, offset_of(reader, yacc->text.start), value.start,
                     span_size(value), expr);
}

static bool at_symbol(const Yacc *yacc) {
    return yacc->kind == PIECE_NAME || yacc->kind == PIECE_CHAR || yacc->kind == PIECE_STRING;
}

static bool at_annotation(const Yacc *yacc) {
    return yacc->kind == PIECE_DIRECTIVE &&
           span_is_among(yacc->text, "%empty %merge %prec %dprec %expect %expect-rr ");
}

/* alternative: (symbol | annotation)*    One with `error` in it only recovers from errors. */
static Status read_alternative(Yacc *yacc, uint32_t name, const char *place) {
    Reader *reader = yacc->reader;
    ExprList symbols = {0};
    Expr *expr = NULL;
    bool wanted = yacc->building;
    while (at_symbol(yacc) || at_annotation(yacc)) {
        if (at_annotation(yacc)) {
            if (!span_is_among(yacc->text, "%empty %merge ")) TRY(advance(yacc));
        } else if (yacc->kind == PIECE_NAME && span_is_among(yacc->text, "error YYerror ")) {
            wanted = false;
        } else if (wanted) {
            TRY(make_symbol(yacc, &expr));
            expr_list_add(&symbols, expr);
        }
        TRY(advance(yacc));
    }
    if (!wanted) return VALIANT_OK;
    TRY(expr_join(reader->written, EXPR_SEQUENCE, offset_of(reader, place), symbols, &expr));
    return written_add_rule(reader->written, name, offset_of(reader, place), expr);
}

/* rule: HEAD alternative (';'* '|' alternative)* */
static Status read_rule(Yacc *yacc) {
    Written *written = yacc->reader->written;
    uint32_t name = NONE;
    if (yacc->building && has_span(&yacc->tokens, yacc->text))
        return reader_error(yacc->reader, yacc->text.start,
                            "'%.*s' is declared as a token, so it can have no rule",
                            SHOWN(yacc->text));
    TRY(intern_span(&written->names, yacc->text, &name));
    if (yacc->building && written->start == NONE) written->start = name;
    do {
        const char *place = yacc->text.start;
        TRY(advance(yacc));
        TRY(read_alternative(yacc, name, place));
        if (yacc->kind == PIECE_OTHER) return unexpected(yacc, "; quote it if it is a token");
        while (yacc->kind == PIECE_SEMICOLON) TRY(advance(yacc));
    } while (yacc->kind == PIECE_BAR);
    return VALIANT_OK;
}

static Status read_pass(Yacc *yacc) {
    yacc->reader->at = yacc->reader->text;
    yacc->sections = 0;
    TRY(advance(yacc));
    while (yacc->kind != PIECE_END) {
        if (yacc->kind == PIECE_HEAD)
            TRY(read_rule(yacc));
        else if (yacc->kind == PIECE_DIRECTIVE)
            TRY(read_declaration(yacc));
        else if (yacc->kind == PIECE_SEMICOLON)
            TRY(advance(yacc));
        else if (yacc->kind == PIECE_NAME)
            return reader_error(yacc->reader, yacc->text.start, "expected ':' after '%.*s'",
                                SHOWN(yacc->text));
        else
            return unexpected(yacc, ", expected a rule or a declaration");
    }
    return VALIANT_OK;
}

static Status read_file(Yacc *yacc) {
    TRY(read_pass(yacc));
    yacc->building = true;
    TRY(read_pass(yacc));
    if (yacc->precedence)
        TRY(reader_note(yacc->reader, yacc->precedence,
                        "precedence is ignored, so an input may have trees that Bison's parser "
                        "would not build"));
    if (!yacc->unseen_token) return VALIANT_OK;
    return reader_note(yacc->reader, yacc->unseen_token,
                       "white space parts the input's tokens, so write this one there as an escape "
                       "(\\n, \\t, \\x20)");
}

Status read_yacc(Reader *reader) {
    Yacc yacc = {.reader = reader,
                 .tokens = interner_make(reader->context),
                 .aliases = interner_make(reader->context)};
    reader->written->tokens = VALIANT_TOKENS_WORDS;
    Status status = read_file(&yacc);
    interner_free(&yacc.tokens);
    interner_free(&yacc.aliases);
    VECTOR_FREE(reader->context, &yacc.token_of_alias);
    return status;
}
