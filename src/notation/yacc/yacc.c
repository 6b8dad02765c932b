/* The rules of a Bison or yacc file. A declaration may follow the rules that it bears on, so the
 * file is read twice: first for its tokens, then for its rules. */
#include "grammar/precedence/declarations.h"
#include "notation/yacc/aliases.h"
#include "notation/yacc/pieces.h"

/* A name, a character and a string are different tokens even if they are spelt alike, so a token's
 * key is its PieceKind, as one byte, and then its spelling. */
typedef struct {
    uint32_t main;  /* the token that it is an alias of, or itself */
    uint32_t alias; /* its own alias, or NONE */
    bool declared;  /* a name is a token only if it is declared, or follows %prec and has no rule */
    bool ends;      /* the end of the input */
    bool ranked;
} Token;

typedef struct {
    Reader *reader;
    Pieces piece;
    bool building; /* in the second pass */
    Interner keys;
    VECTOR(Token) tokens; /* by key */
    Buffer key;
    Interner spellings; /* of the tokens that rules use */
    Indices spelt;      /* by spelling: the last token to have it */
    uint32_t levels;
    bool no_default_prec;
    const char *unseen_token; /* the first that is white space, or NULL */
} Yacc;

static Status advance(Yacc *yacc) { return pieces_advance(&yacc->piece); }

static Status unexpected(Yacc *yacc, const char *advice) {
    yacc->reader->at = yacc->piece.text.start;
    return reader_unexpected(yacc->reader, advice);
}

/* ---- Tokens --------------------------------------------------------------------------------- */

static Status make_key(Yacc *yacc, PieceKind kind, Span spelling) {
    yacc->key.size = 0;
    buffer_add_char(&yacc->key, kind);
    buffer_add(&yacc->key, spelling.start, span_size(spelling));
    return yacc->key.status;
}

static Status enter_token(Yacc *yacc, PieceKind kind, Span spelling, uint32_t *token) {
    TRY(make_key(yacc, kind, spelling));
    TRY(intern(&yacc->keys, yacc->key.text, yacc->key.size, token));
    if (*token == yacc->tokens.count)
        VECTOR_PUSH(yacc->reader->context, &yacc->tokens, (Token){.main = *token, .alias = NONE});
    return VALIANT_OK;
}

/* Enters the symbol at hand. */
static Status enter_symbol(Yacc *yacc, uint32_t *token) {
    const Pieces *piece = &yacc->piece;
    Span spelling = piece->kind == PIECE_NAME ? piece->text : scratch_span(yacc->reader);
    return enter_token(yacc, piece->kind, spelling, token);
}

/* NONE for a name that is no token. */
static Status find_named_token(Yacc *yacc, Span name, uint32_t *token) {
    TRY(make_key(yacc, PIECE_NAME, name));
    *token = interner_find(&yacc->keys, yacc->key.text, yacc->key.size);
    if (*token != NONE && !yacc->tokens.items[*token].declared &&
        has_span(&yacc->reader->written->names, name))
        *token = NONE;
    return VALIANT_OK;
}

/* The token that the symbol at hand stands for, or NONE if it is a nonterminal. */
static Status find_token(Yacc *yacc, uint32_t *token) {
    if (yacc->piece.kind == PIECE_NAME) return find_named_token(yacc, yacc->piece.text, token);
    TRY(enter_symbol(yacc, token));
    *token = yacc->tokens.items[*token].main;
    return VALIANT_OK;
}

static Status predefine_tokens(Yacc *yacc) {
    uint32_t token = NONE;
    TRY(enter_token(yacc, PIECE_NAME, span_of("YYUNDEF"), &token));
    TRY(enter_token(yacc, PIECE_NAME, span_of("YYEOF"), &token));
    yacc->tokens.items[token].ends = true;
    return VALIANT_OK;
}

static PieceKind kind_of(const Yacc *yacc, uint32_t token) {
    return (PieceKind)yacc->keys.keys.items[token].text[0];
}

static Span value_of(const Yacc *yacc, uint32_t token) {
    const Interned *key = &yacc->keys.keys.items[token];
    return (Span){key->text + 1, key->text + key->size};
}

/* White space parts the input's words, so a token that is white space goes by its escape. */
static Span spell_word(Yacc *yacc, Span value) {
    static const char *const escapes[] = {"\\t", "\\n", "\\v", "\\f", "\\r"};
    char c = *value.start;
    if (span_size(value) != 1 || !(c == ' ' || (c >= '\t' && c <= '\r'))) return value;

    if (!yacc->unseen_token) yacc->unseen_token = yacc->piece.text.start;
    return span_of(c == ' ' ? "\\x20" : escapes[c - '\t']);
}

/* In source text a token goes by its alias, unless another file has a rule for it. */
static TokenSpelling spell_token(Yacc *yacc, uint32_t token) {
    Span value = value_of(yacc, token);
    PieceKind kind = kind_of(yacc, token);
    bool has_rule = kind != PIECE_CHAR && is_defined_elsewhere(yacc->reader, value);
    bool is_name = has_rule || kind == PIECE_NAME;
    if (yacc->reader->options->tokens != VALIANT_TOKENS_LEXEMES)
        return (TokenSpelling){spell_word(yacc, value), is_name};

    uint32_t alias = yacc->tokens.items[token].alias;
    if (alias == NONE || has_rule || kind != PIECE_NAME) return (TokenSpelling){value, is_name};
    return spell_aliased_token(value, value_of(yacc, alias));
}

/* The expression for the symbol at hand. `token` is what find_token gives. */
static Status make_symbol(Yacc *yacc, uint32_t token, Expr **expr) {
    Reader *reader = yacc->reader;
    if (token == NONE) return reader_nonterminal(reader, yacc->piece.text, expr);
    uint32_t offset = offset_of(reader, yacc->piece.text.start);
    if (yacc->tokens.items[token].ends)
        return expr_make(reader->written, EXPR_END, offset, NULL, expr);

    TokenSpelling spelling = spell_token(yacc, token);
    TRY(expr_text(reader->written, offset, spelling.text.start, span_size(spelling.text), expr));
    (*expr)->text.is_name = spelling.is_name;
    return VALIANT_OK;
}

static const char *token_kind(const Yacc *yacc, uint32_t token) {
    PieceKind kind = kind_of(yacc, token);
    return kind == PIECE_NAME ? "name" : kind == PIECE_CHAR ? "character" : "string";
}

static Status warn_if_spelt_alike(Yacc *yacc, uint32_t token) {
    if (token == NONE || yacc->tokens.items[token].ends) return VALIANT_OK;
    Span spelling = spell_token(yacc, token).text;
    uint32_t number = 0;
    TRY(intern_span(&yacc->spellings, spelling, &number));
    if (number == yacc->spelt.count) VECTOR_PUSH(yacc->reader->context, &yacc->spelt, token);

    uint32_t other = yacc->spelt.items[number];
    if (other == token || other == NONE) return VALIANT_OK;
    yacc->spelt.items[number] = NONE;
    return reader_warn(yacc->reader, yacc->piece.text.start,
                       "to Bison the %s and the %s '%.*s' are two tokens, but an input spells them "
                       "alike, so they are read as one; give one a name with %%token",
                       token_kind(yacc, other), token_kind(yacc, token), SHOWN(spelling));
}

/* ---- Declarations --------------------------------------------------------------------------- */

static bool in_declaration(const Yacc *yacc) {
    PieceKind kind = yacc->piece.kind;
    return kind != PIECE_END && kind != PIECE_HEAD && kind != PIECE_DIRECTIVE &&
           kind != PIECE_SEMICOLON;
}

static Status declare_start(Yacc *yacc) {
    Written *written = yacc->reader->written;
    uint32_t name = NONE;
    TRY(intern_span(&written->names, yacc->piece.text, &name));
    if (written->start != NONE && written->start != name && !yacc->reader->options->start)
        return reader_error(yacc->reader, yacc->piece.text.start,
                            "there are several start symbols; choose one with --start");
    written->start = name;
    return VALIANT_OK;
}

static bool is_zero(Span number) {
    const char *digits = number.start + (span_size(number) > 2 && to_lower(number.start[1]) == 'x');
    return *number.start == '0' && digits + 1 + strspn(digits + 1, "0") == number.end;
}

/* One piece of `NAME NUMBER "alias"`. `last` is the token that a number or an alias belongs to. */
static Status declare_token(Yacc *yacc, bool takes_aliases, uint32_t *last) {
    if (yacc->piece.kind == PIECE_NUMBER && *last != NONE && is_zero(yacc->piece.text))
        yacc->tokens.items[*last].ends = true;
    if (!at_symbol(&yacc->piece)) return VALIANT_OK;

    uint32_t token = NONE;
    TRY(enter_symbol(yacc, &token));
    Token *entry = &yacc->tokens.items[token];
    entry->declared = true;
    if (yacc->piece.kind != PIECE_STRING) {
        *last = token;
    } else if (takes_aliases && *last != NONE && entry->main == token) {
        entry->main = *last;
        if (span_size(value_of(yacc, token)) > 0) yacc->tokens.items[*last].alias = token;
    }
    return VALIANT_OK;
}

static Status rank_token(Yacc *yacc, Assoc assoc) {
    TokenRank rank = {.level = yacc->levels, .assoc = assoc};
    uint32_t token = NONE;
    TRY(find_token(yacc, &token));
    if (yacc->tokens.items[token].ranked)
        return reader_warn(yacc->reader, yacc->piece.text.start,
                           "this token has a precedence already, which it keeps");

    yacc->tokens.items[token].ranked = true;
    TRY(make_symbol(yacc, token, &rank.token));
    VECTOR_PUSH(yacc->reader->context, &yacc->reader->written->ranks, rank);
    return VALIANT_OK;
}

/* Of all the declarations, only those of tokens, of precedence and of the start are heeded. */
static Status read_declaration(Yacc *yacc) {
    Span directive = yacc->piece.text;
    Assoc assoc = ASSOC_NONE;
    bool ranks = assoc_of_directive(directive.start, span_size(directive), &assoc) ||
                 span_is(directive, "%binary");
    bool names_tokens = span_is_among(directive, "%token %term ");
    bool starts = span_is(directive, "%start");
    if (ranks && yacc->building) yacc->levels++;
    if (!yacc->building && span_is_among(directive, "%default-prec %default_prec %no-default-prec "
                                                    "%no_default_prec "))
        yacc->no_default_prec = starts_with(directive.start, "%no");

    TRY(advance(yacc));
    for (uint32_t last = NONE; in_declaration(yacc);) {
        if (yacc->building && ranks && at_symbol(&yacc->piece)) TRY(rank_token(yacc, assoc));
        if (!yacc->building && starts && yacc->piece.kind == PIECE_NAME) TRY(declare_start(yacc));
        if (!yacc->building && (ranks || names_tokens))
            TRY(declare_token(yacc, names_tokens, &last));
        TRY(advance(yacc));
    }
    return VALIANT_OK;
}

/* ---- Rules ---------------------------------------------------------------------------------- */

typedef struct {
    const char *start;
    ExprList symbols;
    Expr *prec;
    bool recovers; /* it has `error` in it, so it only recovers from errors */
} Alternative;

static bool at_annotation(const Yacc *yacc) {
    return yacc->piece.kind == PIECE_DIRECTIVE &&
           span_is_among(yacc->piece.text, "%empty %merge %prec %dprec %expect %expect-rr ");
}

/* Leaves the annotation's last piece at hand. */
static Status read_annotation(Yacc *yacc, Alternative *alternative) {
    Span directive = yacc->piece.text;
    if (span_is_among(directive, "%empty %merge ")) return VALIANT_OK;
    TRY(advance(yacc));
    if (!span_is(directive, "%prec")) return VALIANT_OK;
    if (!at_symbol(&yacc->piece))
        return reader_error(yacc->reader, directive.start, "expected a token after %%prec");

    uint32_t token = NONE;
    if (!yacc->building) return enter_symbol(yacc, &token);
    TRY(find_token(yacc, &token));
    return make_symbol(yacc, token, &alternative->prec);
}

static Status read_symbol(Yacc *yacc, Alternative *alternative) {
    alternative->recovers |=
        yacc->piece.kind == PIECE_NAME && span_is_among(yacc->piece.text, "error YYerror ");
    if (!yacc->building || alternative->recovers) return VALIANT_OK;

    uint32_t token = NONE;
    Expr *expr = NULL;
    TRY(find_token(yacc, &token));
    TRY(warn_if_spelt_alike(yacc, token));
    TRY(make_symbol(yacc, token, &expr));
    expr_list_add(&alternative->symbols, expr);
    return VALIANT_OK;
}

static Status add_alternative(Yacc *yacc, uint32_t name, const char *place, Alternative read) {
    Written *written = yacc->reader->written;
    uint32_t offset = offset_of(yacc->reader, place);
    Expr *body = NULL;
    if (!read.prec && yacc->no_default_prec) TRY(reader_empty(yacc->reader, place, &read.prec));
    TRY(expr_join(written, EXPR_SEQUENCE, offset, read.symbols, &body));
    TRY(written_add_rule(written, name, offset, offset_of(yacc->reader, read.start), body));
    written->rules.items[written->rules.count - 1].prec = read.prec;
    return VALIANT_OK;
}

/* alternative: (symbol | annotation | ',')*
 * `mark` is the name or the bar before it. */
static Status read_alternative(Yacc *yacc, uint32_t name, Span mark) {
    bool empty = !at_annotation(yacc) && !at_symbol(&yacc->piece);
    Alternative alternative = {.start = empty ? mark.end : yacc->piece.text.start};
    for (;;) {
        if (at_annotation(yacc))
            TRY(read_annotation(yacc, &alternative));
        else if (at_symbol(&yacc->piece))
            TRY(read_symbol(yacc, &alternative));
        else if (!span_is(yacc->piece.text, ","))
            break;
        else if (yacc->building)
            TRY(reader_warn(yacc->reader, yacc->piece.text.start,
                            "this comma counts as white space; quote it if it is a token"));
        TRY(advance(yacc));
    }

    if (yacc->piece.kind == PIECE_OTHER || yacc->piece.kind == PIECE_NUMBER)
        return unexpected(yacc, "; quote it if it is a token");
    if (!yacc->building || alternative.recovers) return VALIANT_OK;
    return add_alternative(yacc, name, mark.start, alternative);
}

/* rule: HEAD alternative (';'* '|' alternative)* */
static Status read_rule(Yacc *yacc) {
    Written *written = yacc->reader->written;
    Span head = yacc->piece.text;
    uint32_t name = NONE;
    uint32_t token = NONE;
    TRY(intern_span(&written->names, head, &name));
    TRY(find_named_token(yacc, head, &token));
    if (yacc->building && token != NONE)
        return reader_error(yacc->reader, head.start,
                            "'%.*s' is declared as a token, so it can have no rule", SHOWN(head));
    if (yacc->building && written->start == NONE) written->start = name;

    do {
        Span mark = yacc->piece.text;
        TRY(advance(yacc));
        TRY(read_alternative(yacc, name, mark));
        while (yacc->piece.kind == PIECE_SEMICOLON) TRY(advance(yacc));
    } while (yacc->piece.kind == PIECE_BAR);
    return VALIANT_OK;
}

static Status read_pass(Yacc *yacc) {
    const Pieces *piece = &yacc->piece;
    TRY(pieces_start(&yacc->piece, yacc->reader));
    while (piece->kind != PIECE_END) {
        if (piece->kind == PIECE_HEAD)
            TRY(read_rule(yacc));
        else if (piece->kind == PIECE_DIRECTIVE)
            TRY(read_declaration(yacc));
        else if (piece->kind == PIECE_SEMICOLON)
            TRY(advance(yacc));
        else if (piece->kind == PIECE_NAME)
            return reader_error(yacc->reader, piece->text.start, "expected ':' after '%.*s'",
                                SHOWN(piece->text));
        else
            return unexpected(yacc, ", expected a rule or a declaration");
    }
    return VALIANT_OK;
}

static Status read_file(Yacc *yacc) {
    TRY(predefine_tokens(yacc));
    TRY(read_pass(yacc));
    yacc->building = true;
    TRY(read_pass(yacc));

    if (!yacc->unseen_token) return VALIANT_OK;
    return reader_note(yacc->reader, yacc->unseen_token,
                       "white space parts the input's tokens, so write this one there as an escape "
                       "(\\n, \\t, \\x20)");
}

Status read_yacc(Reader *reader) {
    Context *context = reader->context;
    Yacc yacc = {.reader = reader,
                 .keys = interner_make(context),
                 .key = {.context = context},
                 .spellings = interner_make(context)};
    Status status = read_file(&yacc);

    interner_free(&yacc.keys);
    interner_free(&yacc.spellings);
    buffer_free(&yacc.key);
    VECTOR_FREE(context, &yacc.tokens);
    VECTOR_FREE(context, &yacc.spelt);
    return status;
}
