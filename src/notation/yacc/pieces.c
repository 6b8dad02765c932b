#include "notation/yacc/pieces.h"

#include "notation/literal.h"

/* ---- Comments and code ---------------------------------------------------------------------- */

static Status skip_comments(Reader *reader) {
    for (;;) {
        reader->at = skip_space(reader->at);
        TRY(reader_tick(reader));
        if (starts_with(reader->at, "/*"))
            TRY(reader_skip_comment(reader, "*/"));
        else if (starts_with(reader->at, "//") || starts_with(reader->at, "#line "))
            reader_skip_to(reader, line_end(reader->at));
        else
            return VALIANT_OK;
    }
}

/* A backslash before a line end joins the two lines, wherever it stands in code. */
static const char *skip_splices(const char *at) {
    while (*at == '\\') {
        const char *end = skip_blanks(at + 1);
        if (!*end || !is_line_end(*end)) break;
        at = end + (starts_with(end, "\r\n") ? 2 : 1);
    }
    return at;
}

/* Past the two characters of `pair` if they stand here, even with a splice between; else NULL. */
static const char *skip_pair(const char *at, const char *pair) {
    if (*at != pair[0]) return NULL;
    const char *second = skip_splices(at + 1);
    return *second == pair[1] ? second + 1 : NULL;
}

/* NULL if the comment is never closed. */
static const char *skip_block_comment(const char *inside) {
    for (; *inside; inside++)
        if (skip_pair(inside, "*/")) return skip_pair(inside, "*/");
    return NULL;
}

static const char *skip_line_comment(const char *inside) {
    while (!is_line_end(*(inside = skip_splices(inside)))) inside++;
    return inside;
}

/* To the quote that closes the one at `at`, or else to the end of the line. */
static const char *find_closing_quote(const char *at) {
    const char *next = skip_splices(at + 1);
    for (; *next != *at && !is_line_end(*next); next = skip_splices(next + 1))
        if (*next == '\\' && !is_line_end(next[1])) next++;
    return next;
}

/* Rust's `&'a T` and `<'a>`, which tools that borrow this notation have in their actions. */
static bool at_lifetime(const char *at) {
    return is_one_of(at[-1], "&<") && is_letter(at[1]) && *skip_word(at + 1, "") != '\'';
}

/* An apostrophe that nothing closes on its line is one character. */
static const char *skip_c_literal(const char *at) {
    if (*at == '\'' && at_lifetime(at)) return at + 1;
    const char *end = find_closing_quote(at);
    return *end == *at ? end + 1 : *at == '"' ? end : at + 1;
}

/* A word, or a number with apostrophes between its digits, as in `1'000`. */
static const char *skip_c_word(const char *at) {
    bool number = is_digit(*at);
    while (is_alnum(*at) || *at == '_' || (number && *at == '\'' && is_alnum(at[1]))) at++;
    return at;
}

/* Past a comment, a literal or any other token of C; NULL in a comment that is never closed. `<%`
 * and `%>` are braces too. */
static const char *skip_c_token(const char *at, size_t *depth) {
    if (skip_pair(at, "/*")) return skip_block_comment(skip_pair(at, "/*"));
    if (skip_pair(at, "//")) return skip_line_comment(at);
    if (skip_pair(at, "<<")) return skip_pair(at, "<<");
    if (*at == '"' || *at == '\'') return skip_c_literal(at);
    if (is_alnum(*at) || *at == '_') return skip_c_word(at);

    if (*at == '{' || skip_pair(at, "<%")) ++*depth;
    if (*depth > 0 && (*at == '}' || skip_pair(at, "%>"))) --*depth;
    return skip_pair(at, "<%") ? skip_pair(at, "<%") : at + 1;
}

/* `{ ... }` or `%{ ... %}`, where braces in strings and comments do not count. */
static Status skip_code(Reader *reader) {
    const char *start = reader->at;
    const char *at = start;
    bool prologue = *start == '%';
    for (size_t depth = 0; prologue ? !starts_with(at, "%}") : *at != '}' || depth > 1;) {
        if (!*at) return reader_error(reader, start, "this code is never closed");
        const char *next = skip_c_token(at, &depth);
        if (!next) return reader_error(reader, at, "this comment is never closed");
        at = next;
        TRY(reader_tick(reader));
    }
    reader_skip_to(reader, at + (prologue ? 2 : 1));
    return VALIANT_OK;
}

/* `<type>`, which may nest, hold `->`, and run over line ends. */
static Status skip_tag(Reader *reader) {
    size_t depth = 0;
    for (const char *at = reader->at; *at && !(is_line_end(*at) && at[1] == '%'); at++) {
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
static Status skip_gap(Pieces *pieces) {
    Reader *reader = pieces->reader;
    for (bool after_symbol = at_symbol(pieces);;) {
        TRY(skip_comments(reader));
        if (reader_accept(reader, "%%")) {
            if (++pieces->sections == 2) reader_skip_to(reader, span_of(reader->at).end);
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

static Status read_name_or_head(Pieces *pieces) {
    Reader *reader = pieces->reader;
    reader->at = pieces->text.end = skip_name(reader->at);
    TRY(skip_comments(reader));
    if (skip_reference(reader)) TRY(skip_comments(reader));
    bool head = *reader->at == ':' && reader->at[1] != ':';
    reader->at += head;
    pieces->kind = head ? PIECE_HEAD : PIECE_NAME;
    return VALIANT_OK;
}

Status pieces_advance(Pieces *pieces) {
    Reader *reader = pieces->reader;
    TRY(skip_gap(pieces));
    /* `_("alias")` marks an alias for translation. */
    reader_accept(reader, "_(");
    const char *at = reader->at;
    pieces->text = char_span(at);
    if (skip_name(at) > at) return read_name_or_head(pieces);
    if (quote_at(at)) {
        pieces->kind = quote_at(at) == '"' ? PIECE_STRING : PIECE_CHAR;
        return read_string(reader, ESCAPES_C);
    }
    pieces->kind = *at == '|'   ? PIECE_BAR
                   : *at == ';' ? PIECE_SEMICOLON
                   : *at        ? PIECE_OTHER
                                : PIECE_END;
    if (*at == '%') {
        pieces->kind = PIECE_DIRECTIVE;
        pieces->text.end = skip_name(at + 1);
    }
    if (is_digit(*at)) {
        pieces->kind = PIECE_NUMBER;
        pieces->text.end = skip_word(at, "");
    }
    reader->at = pieces->text.end;
    return VALIANT_OK;
}

Status pieces_start(Pieces *pieces, Reader *reader) {
    *pieces = (Pieces){.reader = reader};
    reader->at = reader->text;
    return pieces_advance(pieces);
}
