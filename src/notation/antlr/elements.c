/* The alternatives of parser rules and of lexer rules. Labels, arguments and code are dropped. */
#include "notation/antlr/antlr.h"

/* Each level takes several frames of the stack. */
enum { MAX_GROUP_DEPTH = MAX_NESTING / 4 };

static uint32_t here(const AntlrFile *file) { return antlr_mention(file).offset; }

/* element_options: '<' name ('=' value)? (',' ...)* '>' */
static Status read_element_options(AntlrFile *file, Assoc *assoc) {
    if (!antlr_at(file, "<")) return VALIANT_OK;
    do {
        Mention name;
        TRY(antlr_advance(file));
        TRY(antlr_take_name(file, &name));
        if (!antlr_at(file, "=")) continue;

        Span value;
        TRY(antlr_advance(file));
        TRY(antlr_take_value(file, &value));
        if (span_is(name.text, "assoc") && span_is(value, "right")) *assoc = ASSOC_RIGHT;
    } while (antlr_at(file, ","));
    return antlr_expect(file, ">");
}

/* Since ANTLR 4.2, `assoc` counts only at the start of an alternative. */
static Status skip_element_options(AntlrFile *file) {
    Assoc ignored = ASSOC_UNSTATED;
    return read_element_options(file, &ignored);
}

static Status skip_piece_and_options(AntlrFile *file) {
    TRY(antlr_advance(file));
    return skip_element_options(file);
}

/* ---- Names and strings ---------------------------------------------------------------------- */

/* reference: name arguments? element_options?    The name has been passed. */
static Status read_reference(AntlrFile *file, Mention name, Expr **expr) {
    Reader *reader = file->reader;
    bool is_token = false;
    TRY(antlr_is_token_name(file->antlr, name.text, &is_token));
    if (file->in_lexer_rule && !is_token && !antlr_at(file, ":"))
        return reader_error(reader, name.text.start,
                            "a lexer rule cannot use the parser rule '%.*s'", SHOWN(name.text));
    if (!is_token && file->piece == PIECE_BRACKETS) TRY(antlr_advance(file));
    TRY(skip_element_options(file));

    if (span_is(name.text, "EOF"))
        return expr_make(reader->written, EXPR_END, name.offset, NULL, expr);
    return reader_nonterminal(reader, name.text, expr);
}

static Status read_parser_string(AntlrFile *file, Expr **expr) {
    TRY(antlr_string(file, expr));
    TRY(skip_piece_and_options(file));
    if (!antlr_at(file, "..")) return VALIANT_OK;
    return reader_error(file->reader, file->text.start, "a range may stand only in a lexer rule");
}

/* ---- Sets ----------------------------------------------------------------------------------- */

/* char_set: SET | STRING ('..' STRING)? */
static Status add_characters(AntlrFile *file) {
    const char *start = file->text.start;
    if (file->piece == PIECE_BRACKETS) {
        TRY(antlr_add_set(file));
        return antlr_advance(file);
    }

    Range range = {0};
    TRY(antlr_character(file, &range.first));
    TRY(skip_piece_and_options(file));
    range.last = range.first;
    if (antlr_at(file, "..")) {
        TRY(antlr_advance(file));
        TRY(antlr_character(file, &range.last));
        TRY(antlr_advance(file));
    }
    return antlr_add_range(file, start, range);
}

static Status add_excluded_token(AntlrFile *file, ExprList *excluded) {
    Mention name = antlr_mention(file);
    bool is_token = false;
    Expr *token = NULL;
    if (file->piece == PIECE_NAME) TRY(antlr_is_token_name(file->antlr, name.text, &is_token));

    if (is_token) {
        TRY(antlr_advance(file));
        TRY(read_reference(file, name, &token));
    } else if (file->piece == PIECE_STRING) {
        TRY(read_parser_string(file, &token));
    } else {
        return antlr_unexpected(file, "a token or a string");
    }
    if (token->kind == EXPR_NAME || token->kind == EXPR_TEXT) expr_list_add(excluded, token);
    return VALIANT_OK;
}

static Status add_excluded(AntlrFile *file, ExprList *tokens) {
    if (!file->in_lexer_rule) return add_excluded_token(file, tokens);
    if (file->piece != PIECE_NAME) return add_characters(file);
    return reader_error(file->reader, file->text.start,
                        "in a lexer rule '~' takes characters and sets, not the rule '%.*s'",
                        SHOWN(file->text));
}

/* complement: '.' | '~' member | '~' '(' member ('|' member)* ')' */
static Status read_complement(AntlrFile *file, Expr **expr) {
    Reader *reader = file->reader;
    uint32_t offset = here(file);
    bool wildcard = antlr_at(file, ".");
    ExprList tokens = {0};
    reader->ranges.count = 0;
    TRY(antlr_advance(file));

    if (wildcard) {
        TRY(skip_element_options(file));
    } else if (antlr_at(file, "(")) {
        do {
            TRY(antlr_advance(file));
            TRY(add_excluded(file, &tokens));
        } while (antlr_at(file, "|"));
        TRY(antlr_expect(file, ")"));
    } else {
        TRY(add_excluded(file, &tokens));
    }

    if (file->in_lexer_rule)
        return expr_class(reader->written, offset, &reader->ranges, true, expr);
    return expr_make(reader->written, EXPR_OTHER_TOKEN, offset, tokens.first, expr);
}

static Status read_lexer_literal(AntlrFile *file, Expr **expr) {
    Reader *reader = file->reader;
    uint32_t offset = here(file);
    if (file->piece == PIECE_BRACKETS || starts_with(antlr_next_start(file), "..")) {
        reader->ranges.count = 0;
        TRY(add_characters(file));
        return expr_class(reader->written, offset, &reader->ranges, false, expr);
    }

    TRY(antlr_string(file, expr));
    if ((*expr)->kind == EXPR_TEXT) {
        file->last_string = *expr;
        if (file->rule_any_case) TRY(antlr_text_pattern(reader, file->last_string, true, expr));
    }
    return skip_piece_and_options(file);
}

/* ---- Elements ------------------------------------------------------------------------------- */

/* group: '(' (options? named_code* ':')? alternative ('|' alternative)* ')' */
static Status read_group(AntlrFile *file, Expr **expr) {
    Reader *reader = file->reader;
    Mention opener = antlr_mention(file);
    if (++reader->depth > MAX_GROUP_DEPTH)
        return reader_error(reader, opener.text.start, "groups may be nested only %d deep",
                            MAX_GROUP_DEPTH);
    TRY(antlr_advance(file));
    if (file->piece == PIECE_BLOCK) TRY(antlr_read_options(file, OPTIONS_OF_GROUP));
    while (antlr_at(file, "@")) TRY(antlr_read_named_code(file, true));
    if (antlr_at(file, ":")) TRY(antlr_advance(file));

    ExprList choices = {0};
    for (;;) {
        Alternative alternative;
        TRY(antlr_read_alternative(file, &alternative));
        expr_list_add(&choices, alternative.body);
        if (!antlr_at(file, "|")) break;
        TRY(antlr_advance(file));
    }
    if (antlr_at(file, ";") || file->piece == PIECE_END)
        return reader_error(reader, opener.text.start, "this '(' is not closed");

    reader->depth--;
    TRY(antlr_expect(file, ")"));
    return expr_join(reader->written, EXPR_CHOICE, opener.offset, choices, expr);
}

static bool at_atom(const AntlrFile *file) {
    return file->piece == PIECE_NAME || file->piece == PIECE_STRING ||
           file->piece == PIECE_BRACKETS || antlr_at(file, "(") || antlr_at(file, ".") ||
           antlr_at(file, "~");
}

static Status read_unnamed_atom(AntlrFile *file, Expr **expr) {
    if (!at_atom(file)) return antlr_unexpected(file, "what the label names");
    if (antlr_at(file, "(")) return read_group(file, expr);
    if (file->piece == PIECE_MARK) return read_complement(file, expr);
    if (file->in_lexer_rule) return read_lexer_literal(file, expr);
    if (file->piece == PIECE_STRING) return read_parser_string(file, expr);
    return reader_error(file->reader, file->text.start,
                        "a set may stand only in a lexer rule, whose name starts with a capital");
}

/* atom: (label ('=' | '+='))? (reference | STRING | char_set | complement | group) */
static Status read_atom(AntlrFile *file, Expr **expr) {
    while (file->piece == PIECE_NAME) {
        Mention name;
        TRY(antlr_take_name(file, &name));
        if (!antlr_at(file, "=") && !antlr_at(file, "+=")) return read_reference(file, name, expr);
        TRY(antlr_advance(file));
    }
    return read_unnamed_atom(file, expr);
}

/* suffix: ('?' | '*' | '+') '?'? */
static Status read_suffix(AntlrFile *file, Expr **expr) {
    if (!antlr_at(file, "?") && !antlr_at(file, "*") && !antlr_at(file, "+")) return VALIANT_OK;
    TRY(expr_repeat(file->reader->written, antlr_at(file, "+"), antlr_at(file, "?") ? 1 : UNBOUNDED,
                    expr));
    TRY(antlr_advance(file));
    (*expr)->repeat.lazy = antlr_at(file, "?");
    return (*expr)->repeat.lazy ? antlr_advance(file) : VALIANT_OK;
}

/* code: CODE ('?' element_options?)? */
static Status skip_action(AntlrFile *file) {
    Mention code = antlr_mention(file);
    TRY(antlr_advance(file));
    if (antlr_at(file, "?")) {
        code.text = span_of("predicate");
        TRY(antlr_advance(file));
    } else {
        code.text = span_of("action");
    }
    antlr_note_code(&file->antlr->rule_code, code);
    return skip_element_options(file);
}

/* alternative: element_options? (atom suffix? | code)* */
Status antlr_read_alternative(AntlrFile *file, Alternative *alternative) {
    *alternative = (Alternative){.offset = here(file), .assoc = ASSOC_LEFT};
    TRY(read_element_options(file, &alternative->assoc));
    bool starts_with_string = file->piece == PIECE_STRING;

    ExprList items = {0};
    while (at_atom(file) || file->piece == PIECE_CODE) {
        if (file->piece == PIECE_CODE) {
            alternative->code_count++;
            TRY(skip_action(file));
            continue;
        }
        file->last_string = NULL;
        TRY(read_atom(file, &alternative->body));
        TRY(read_suffix(file, &alternative->body));
        expr_list_add(&items, alternative->body);
    }

    if (starts_with_string && items.first == items.last && items.first &&
        items.first->kind != EXPR_REPEAT)
        alternative->lone_string = file->last_string;
    return expr_join(file->reader->written, EXPR_SEQUENCE, alternative->offset, items,
                     &alternative->body);
}
