/* The pieces of an ANTLR file. */
#include "grammar/unicode/unicode.h"
#include "notation/antlr/antlr.h"

/* The end of the comment that starts here; `at` if none does, and NULL if it is never closed. */
static const char *skip_comment(const char *at) {
    if (starts_with(at, "//")) return line_end(at);
    if (!starts_with(at, "/*")) return at;
    const char *end = strstr(at + 2, "*/");
    return end ? end + 2 : NULL;
}

/* Stops at a comment that is never closed. */
static const char *skip_gap(const char *at) {
    for (;;) {
        at = skip_space(at);
        const char *end = skip_comment(at);
        if (!end || end == at) return at;
        at = end;
    }
}

static bool skip_keyword(const char **at, const char *keyword) {
    const char *end = skip_word(*at, "");
    if (!span_is((Span){*at, end}, keyword)) return false;
    *at = skip_gap(end);
    return true;
}

bool has_antlr_mark(const char *text) {
    const char *at = skip_gap(text);
    if (!skip_keyword(&at, "lexer")) skip_keyword(&at, "parser");
    return skip_keyword(&at, "grammar") && at_word_char(at) && *skip_gap(skip_word(at, "")) == ';';
}

/* The `closer` after `at` on this line that no backslash escapes, or NULL. */
static const char *find_closer(const char *at, char closer, size_t limit) {
    for (size_t i = 1; i < limit && !is_line_end(at[i]); i++) {
        if (at[i] == closer) return at + i;
        if (at[i] == '\\' && !is_line_end(at[i + 1])) i++;
    }
    return NULL;
}

const char *antlr_string_end(const char *at) { return find_closer(at, *at, SIZE_MAX) + 1; }

/* Code in the host language, up to the bracket that closes it. Brackets in its strings and
 * comments do not count; a quote that is not closed soon is an ordinary character. */
static const char *skip_code(const char *at, char closer) {
    enum { LONGEST_STRING = 4096 };
    char opener = *at;
    size_t depth = 0;
    while (at && *at) {
        const char *quote = is_one_of(*at, "'\"") ? find_closer(at, *at, LONGEST_STRING) : NULL;
        if (*at == opener) depth++;
        if (*at == closer && --depth == 0) return at + 1;

        if (quote)
            at = quote + 1;
        else if (starts_with(at, "//") || starts_with(at, "/*"))
            at = skip_comment(at);
        else
            at += *at == '\\' && at[1] ? 2 : 1;
    }
    return NULL;
}

static Status cut_code(AntlrFile *file, PieceKind piece, char closer) {
    const char *at = file->text.start;
    const char *end = skip_code(at, closer);
    if (!end) return reader_error(file->reader, at, "this '%c' is never closed", *at);
    file->piece = piece;
    file->text.end = end;
    reader_ignore(file->reader, file->text);
    return VALIANT_OK;
}

static Status cut_quoted(AntlrFile *file, PieceKind piece, char closer) {
    const char *at = file->text.start;
    const char *end = find_closer(at, closer, SIZE_MAX);
    if (!end)
        return reader_error(file->reader, at, "this %s is not closed on its line",
                            piece == PIECE_STRING ? "string" : "set");
    file->piece = piece;
    file->text.end = end + 1;
    return VALIANT_OK;
}

/* Gives where the next piece may start. */
static const char *cut_word(AntlrFile *file) {
    const char *end = file->text.end = skip_word(file->text.start, "");
    file->piece = is_digit(*file->text.start) ? PIECE_NUMBER : PIECE_NAME;
    if (!is_one_of(*file->text.start, "otc") ||
        !span_is_among(file->text, "options tokens channels ") || *skip_gap(end) != '{')
        return end;
    file->piece = PIECE_BLOCK;
    return skip_gap(end) + 1;
}

static Status cut_other(AntlrFile *file) {
    const char *at = file->text.start;
    if (*at == '\'') return cut_quoted(file, PIECE_STRING, '\'');
    if (*at == '{') return cut_code(file, PIECE_CODE, '}');
    if (*at == '[' && file->in_lexer_rule) return cut_quoted(file, PIECE_BRACKETS, ']');
    if (*at == '[') return cut_code(file, PIECE_BRACKETS, ']');
    if (starts_with(at, "/*"))
        return reader_error(file->reader, at, "this is never closed by '*/'");

    file->piece = *at ? PIECE_MARK : PIECE_END;
    if (starts_with(at, "->") || starts_with(at, "..") || starts_with(at, "+=") ||
        starts_with(at, "::"))
        file->text.end = at + 2;
    return VALIANT_OK;
}

Status antlr_advance(AntlrFile *file) {
    Reader *reader = file->reader;
    reader_skip_to(reader, skip_gap(reader->at));
    file->text = char_span(reader->at);
    if (at_word_char(reader->at)) {
        reader->at = cut_word(file);
    } else {
        TRY(cut_other(file));
        reader->at = file->text.end;
    }
    return reader_tick(reader);
}

const char *antlr_next_start(const AntlrFile *file) { return skip_gap(file->reader->at); }

static const char *advice_on(const AntlrFile *file) {
    if (file->piece != PIECE_MARK) return "";
    if (antlr_at(file, ":")) return "; does the rule before lack its ';'?";
    if (antlr_at(file, "\"")) return "; ANTLR's strings stand in single quotes";
    if (antlr_at(file, "^") || antlr_at(file, "!") || starts_with(file->text.start, "=>"))
        return "; that is ANTLR 3, and only ANTLR 4 is read";
    if (antlr_at(file, "->")) return "; commands stand only at the end of a lexer rule";
    return "";
}

Status antlr_unexpected(AntlrFile *file, const char *wanted) {
    Span shown = file->text;
    if (file->piece == PIECE_END)
        return reader_error(file->reader, shown.start, "unexpected end of file, expected %s",
                            wanted);
    if (file->piece == PIECE_CODE) shown.end = shown.start + 1;
    const char *quote = file->piece == PIECE_STRING ? "" : "'";
    return reader_error(file->reader, shown.start, "unexpected %s%.*s%s, expected %s%s", quote,
                        SHOWN(shown), quote, wanted, advice_on(file));
}

Status antlr_expect(AntlrFile *file, const char *text) {
    if (antlr_at(file, text)) return antlr_advance(file);
    Buffer *wanted = &file->reader->scratch;
    wanted->size = 0;
    buffer_format(wanted, "'%s'", text);
    TRY(wanted->status);
    return antlr_unexpected(file, buffer_string(wanted));
}

Status antlr_expect_piece(AntlrFile *file, PieceKind piece, const char *wanted) {
    return file->piece == piece ? antlr_advance(file) : antlr_unexpected(file, wanted);
}

Status antlr_take_name(AntlrFile *file, Mention *name) {
    *name = antlr_mention(file);
    return antlr_expect_piece(file, PIECE_NAME, "a name");
}

Status antlr_is_token_name(Antlr *antlr, Span name, bool *is_token) {
    uint32_t code = 0;
    next_char(name.start, &code);
    *is_token = code >= 'A' && code <= 'Z';
    if (is_ascii(*name.start)) return VALIANT_OK;

    bool known = false;
    Ranges *capitals = &antlr->capitals;
    if (capitals->count == 0)
        TRY(unicode_add_property(antlr->context, "Lu", 2, false, capitals, &known));
    for (size_t i = 0; i < capitals->count; i++)
        *is_token |= code >= capitals->items[i].first && code <= capitals->items[i].last;
    return VALIANT_OK;
}
