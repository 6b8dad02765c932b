/* Which notation a file is in. Content counts only where no plain grammar would have it. */
#include "notation/dialect/brackets.h"

/* What the file shows, outside its strings. */
typedef struct {
    size_t arrows, colons, equals, w3c_heads; /* lines that start `name ->`, `:`, `=`, `::=` */
    bool root, sections;                      /* `root ::=`; a line `%%` */
    bool double_quotes, single_quotes, ranges, bars, slashes;
    bool abnf;        /* `%x41`, `%s"`, `=/` */
    bool prefixes;    /* `1*x` */
    bool w3c;         /* `#x20`, `[1] name ::=`, `[WFC:` */
    bool iso_comment; /* a line starts with `(*` */
    bool iso;         /* `(*`, a comma, a brace, or an option */
    bool options;     /* a brace that is no count, or a bracket that is no class */
    bool terminated;  /* a line ends in `;` or `.` */
} Signs;

/* A name written `<"...">` may hold anything, a `>` too. */
static const char *skip_head(const char *line) {
    const char *quote = starts_with(line, "<\"") ? closing_quote(line + 1, ESCAPES_PLAIN) : NULL;
    if (quote && quote[1] == '>') return quote + 2;
    const char *end = skip_bracketed(line);
    return end ? end : skip_word(line, "-'");
}

static void note_head(Signs *signs, const char *line) {
    bool numbered = *line == '[' && is_digit(line[1]) && *skip_word(line + 1, "") == ']';
    if (numbered) line = skip_blanks(skip_word(line + 1, "") + 1);
    Span name = {line, skip_head(line)};
    const char *after = skip_blanks(name.end);
    if (starts_with(line, "%%") && at_space(line + 2)) signs->sections = true;
    if (span_size(name) == 0) return;
    if (is_line_end(*after) && *skip_space(after) == ':') after = skip_space(after);
    if (starts_with(after, "::=")) {
        signs->w3c_heads++;
        signs->w3c |= numbered;
        signs->root |= span_is(name, "root");
    } else if (starts_with(after, "->") || starts_with(after, "-->") || starts_with(after, "=>") ||
               starts_with(after, "\xE2\x86\x92")) {
        signs->arrows++;
    } else {
        signs->colons += *after == ':';
        while (at_word_char(after)) after = skip_blanks(skip_word(after, "-"));
        signs->equals += *after == '=';
        signs->abnf |= starts_with(after, "=/ ");
    }
}

static bool at_abnf_value(const char *at) {
    int kind = to_lower(at[1]);
    if (kind == 's' || kind == 'i') return at[2] == '"';
    return (kind == 'x' && digit_value(at[2]) < 16) ||
           ((kind == 'd' || kind == 'b') && is_digit(at[2]));
}

/* Returns the end of a class, whose inside is no sign of anything else. */
static const char *note_bracket(Signs *signs, const char *at) {
    const char *end = closing_bracket(at, ESCAPES_NONE, LOOKAHEAD);
    if (!end) return at;
    Span inside = {at + 1, end};
    signs->w3c |= starts_with(at, "[WFC:") || starts_with(at, "[VC:") || starts_with(at, "[#x") ||
                  starts_with(at, "[^#x");
    signs->options |= !span_has(inside, '\\') && judge_brackets(at, NULL) == BRACKETS_OPTION &&
                      (quote_at(skip_blanks(at + 1)) || at_blank(at + 1));
    if (at_blank(at + 1) || quote_at(at + 1)) {
        signs->iso |= after_space(end) && at_blank(at + 1) && span_size(inside) > 2;
        return at;
    }
    signs->ranges |= has_range(inside);
    return end;
}

static const char *note_string(Signs *signs, const char *at) {
    const char *end = closing_quote(at, signs->equals ? ESCAPES_NONE : ESCAPES_PLAIN);
    if (!end) return line_end(at) - 1;
    *(quote_at(at) == '"' ? &signs->double_quotes : &signs->single_quotes) = true;
    return end;
}

static bool at_abnf_prefix(const char *at) {
    const char *star = skip_digits(at);
    const char *element = *star == '*' ? skip_digits(star + 1) : star;
    return *star == '*' && after_space(at) && (is_letter(*element) || is_one_of(*element, "(\"%"));
}

static void note_line(Signs *signs, Span line) {
    note_head(signs, line.start);
    signs->iso_comment |= starts_with(line.start, "(*");
    for (const char *at = line.start; at < line.end; at++) {
        if (at_word_char(at) && !is_digit(*at)) {
            at = skip_word(at, "");
            at += strspn(at, "'");
            at--;
        } else if (quote_at(at)) {
            at = char_span(note_string(signs, at)).end - 1;
        } else if (*at == '[') {
            at = note_bracket(signs, at);
        } else if (*at == '#' && starts_with(at, "#x") && digit_value(at[2]) < 16) {
            signs->w3c = true;
        } else if (*at == ';' || *at == '.') {
            const char *next = skip_blanks(at + 1);
            signs->terminated |= is_line_end(*next) || starts_with(next, "(*");
            if (*at == ';') return;
        } else if (*at == '#' || starts_with(at, "//")) {
            return;
        } else {
            signs->bars |= *at == '|';
            signs->slashes |= *at == '/';
            signs->abnf |= *at == '%' && at_abnf_value(at);
            signs->prefixes |= at > line.start && at_abnf_prefix(at);
            signs->options |= *at == '{' && !at_braced_bounds(at);
            signs->iso |=
                *at == ',' || starts_with(at, "(*") || (*at == '{' && !at_braced_bounds(at));
            if (is_digit(*at)) at = skip_digits(at) - 1;
        }
    }
}

static valiant_notation by_signs(const Signs *signs) {
    bool quotes = signs->double_quotes || signs->single_quotes;
    if (signs->sections && signs->colons > 0) return VALIANT_NOTATION_YACC;
    if (signs->w3c_heads > 0) {
        if (signs->w3c) return VALIANT_NOTATION_EBNF;
        bool gbnf =
            signs->root && !signs->single_quotes && !signs->options && (quotes || signs->ranges);
        return gbnf ? VALIANT_NOTATION_GBNF : VALIANT_NOTATION_PLAIN;
    }
    if (signs->equals == 0) return VALIANT_NOTATION_PLAIN;
    if (signs->abnf ||
        (signs->double_quotes && !signs->bars && (signs->slashes || signs->prefixes)))
        return VALIANT_NOTATION_ABNF;
    return (quotes || signs->iso_comment) && signs->iso && signs->terminated
               ? VALIANT_NOTATION_EBNF
               : VALIANT_NOTATION_PLAIN;
}

bool has_jflap_mark(const char *text) {
    text = skip_space(text);
    bool xml = starts_with(text, "<?xml") || starts_with(text, "<!--");
    return xml ? strstr(text, "<structure") != NULL
               : starts_with(text, "<structure>") &&
                     *skip_space(text + strlen("<structure>")) == '<';
}

Status guess_notation(Reader *reader, valiant_notation *notation) {
    /* No other notation has arrows, so a few settle it; one could stand in a comment or in code. */
    enum { ENOUGH_ARROWS = 64 };
    Signs signs = {0};
    const char *at = reader->text;
    for (Span line; span_size(line = next_line(&at)) > 0;) {
        if (signs.arrows > ENOUGH_ARROWS && !signs.sections) break;
        note_line(&signs, line);
        TRY(reader_tick(reader));
    }
    bool yacc = signs.sections && signs.colons > 0;
    *notation = signs.arrows > 0 && !yacc ? VALIANT_NOTATION_PLAIN : by_signs(&signs);
    return VALIANT_OK;
}
