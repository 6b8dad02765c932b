/* The alternatives of a file that quotes its terminals: bare words are names, and bare punctuation
 * is syntax. */
#include "grammar/decisions.h"
#include "notation/dialect/dialect.h"
#include "notation/expression.h"
#include "notation/plain/plain.h"
#include "notation/regex/regex.h"

typedef struct {
    Plain *plain;
    const char *end; /* of the alternative */
    bool after_item, after_and;
    bool told_parentheses;
    bool has_comments; /* else they have been blanked out */
} Lexer;

/* Primes belong to a name, as in `A'`, unless they open a string, as in `A'b'` or `A'?'`. */
static const char *skip_primes(const Plain *plain, Span word) {
    const char *longest = word.end;
    while (quote_at(longest) == '\'' && longest - word.end < LOOKAHEAD)
        longest = char_span(longest).end;
    for (const char *end = longest; end > word.end; end--)
        if (has_span(&plain->odd_names, (Span){word.start, end})) return end;
    bool opens_string =
        longest == word.end + 1 && is_one_of(*longest, ")*+?{") && longest[1] == '\'';
    if (opens_string) return word.end;
    return at_space(longest) || is_one_of(*longest, "|)*+?{") ? longest : word.end;
}

const char *skip_quoted_name(const Plain *plain, const char *at) {
    if (*at == '<') {
        const char *end = skip_exact_name(at);
        if (!end && !at_space(at + 1)) end = skip_bracketed(at);
        if (!end && plain->bracketed_names) end = skip_bracketed(at);
        return end ? end : at;
    }
    Span word = {at, skip_word(at, "-./^@$")};
    if (word.end == at || *word.end == ' ') return word.end;
    while (*word.end == '$') word.end++;
    return quote_at(word.end) == '\'' ? skip_primes(plain, word) : word.end;
}

const char *plain_skip_regex(const Plain *plain, const char *at, bool after_item) {
    if (!is_one_of(*at, "/#r")) return NULL;
    /* `A / B / C` is more likely a choice than a pattern with blanks at its ends. */
    return skip_regex(
        at, (RegexSetting){.after_item = after_item,
                           .slash_is_bar = after_item && at_blank(at + 1) && !plain->has_lexer,
                           .names = &plain->written->names});
}

const char *plain_skip_prose(const char *at, bool after_item) {
    if (*at != '?' || after_item) return NULL;
    const char *end = at + 1;
    bool has_letter = false;
    for (; *end != '?' && *end != '|' && !is_line_end(*end) && end - at < LOOKAHEAD; end++)
        has_letter |= is_letter(*end);
    return *end == '?' && has_letter ? end + 1 : NULL;
}

static Status read_name(Plain *plain, Span name, bool odd, Expr **expr) {
    Reader *reader = plain->reader;
    Number number;
    uint32_t id = NONE;
    reader->at = name.end;
    if (!odd && reader_spells_empty(reader, name)) return reader_empty(reader, name.start, expr);
    if (is_digit(*name.start) && is_number(name, &number) && !has_rule(plain, name))
        return reader_error(reader, name.start,
                            "'%.*s' has no rule; quote it if it is a terminal, or put it in '[ ]' "
                            "after the alternative if it is a weight",
                            SHOWN(name));
    TRY(plain_intern_name(plain, name, &id));
    return expr_name(plain->written, offset_of(reader, name.start), id, expr);
}

/* `0.5`, `0,5` or `50%` */
static bool looks_like_weight(Span inside) {
    const char *at = skip_digits(inside.start);
    if (at == inside.start) return false;
    return is_one_of(*at, ".,") ? is_digit(at[1]) && skip_digits(at + 1) == inside.end
                                : *at == '%' && at + 1 == inside.end;
}

/* Whoever declares the tokens knows this notation. Others may mean something else by a class. */
static Status doubt_brackets(Plain *plain, BracketSign sign) {
    Reader *reader = plain->reader;
    const char *at = reader->at;
    const char *end = closing_bracket(at, ESCAPES_PLAIN, LOOKAHEAD);
    if (!end || plain->declares_tokens) return VALIANT_OK;
    if (looks_like_weight((Span){at + 1, end}))
        return reader_error(reader, at,
                            "is this a weight or a class? Write a weight as [0.5] after its "
                            "alternative, or add a line '%%tokens chars' if it is a class");
    const char *after_word = skip_word(at + 1, "");
    if (is_alnum(at[-1]) && is_letter(at[1]) && *after_word == '=' && after_word + 1 < end)
        return reader_error(reader, at,
                            "features are read only as part of a name that has a rule; write a "
                            "rule for each value, or put a space before a class");
    return doubt_class(reader, sign);
}

static Status read_brackets(Plain *plain, Lexeme *lexeme) {
    Reader *reader = plain->reader;
    BracketSign sign = plain_judge_brackets(plain, reader->at);
    if (sign == BRACKETS_LINK) return read_link(reader, &lexeme->atom);
    if (brackets_are_option(plain->brackets, sign) && accept_operator(reader, "[", lexeme))
        return VALIANT_OK;
    TRY(doubt_brackets(plain, sign));
    return read_class(reader, ESCAPES_PLAIN, &lexeme->atom);
}

/* To a linguist `(Det)` is an option, and in `E -> (E)` the parentheses are terminals. */
static Status doubt_parentheses(Lexer *lexer, const char *at) {
    Plain *plain = lexer->plain;
    const char *name = skip_blanks(at + 1);
    const char *closer = name;
    while (closer - name < LOOKAHEAD && skip_quoted_name(plain, closer) > closer)
        closer = skip_blanks(skip_quoted_name(plain, closer));
    if (lexer->told_parentheses || plain->declares_tokens || closer == name || *closer != ')' ||
        is_one_of(*skip_blanks(closer + 1), "*+?{"))
        return VALIANT_OK;
    lexer->told_parentheses = true;
    return reader_warn(plain->reader, at,
                       "parentheses round names alone change nothing; put '?' after them for an "
                       "option, or quote them if they are terminals");
}

static const char *advice_on(const Plain *plain, const char *at) {
    if (*at == '.' && plain->has_lexer && !is_line_end(*skip_blanks(at + 1)))
        return "; any character is written /./s, and a terminal needs quotes";
    if (arrow_size(at) > 0) return "; each rule needs a line of its own";
    if (starts_with(at, "#x")) return "; a character's number is written as '\\x41'";
    if (starts_with(at, ":?") || starts_with(at, ":*") || starts_with(at, ":+"))
        return "; a repetition is written without it, as in x? or x*";
    switch (*at) {
    case '^': return "; any character but x is written [^x], and a terminal needs quotes";
    case ',': return "; symbols are parted by spaces, and a terminal needs quotes";
    case '/':
        return "; alternatives are parted by '|', a terminal needs quotes, and a regular "
               "expression must close on its line";
    case ';':
    case '.': return "; a terminator must end every rule, and a terminal needs quotes";
    default: return "; this file quotes its terminals, so this one needs quotes too";
    }
}

/* Another way to read the file is advised only if the file then loads. */
static Status refuse_mark(Plain *plain) {
    Reader *reader = plain->reader;
    const char *advice = advice_on(plain, reader->at);
    bool loads = false;
    if (is_one_of(*reader->at, "#,;.!`"))
        TRY(reader_would_read(reader, VALIANT_NOTATION_EBNF, "", &loads));
    if (loads) return reader_unexpected(reader, "; the file reads as EBNF, by --notation ebnf");

    if (!plain->has_lexer && plain->definitions.count > 0 && arrow_size(reader->at) == 0 &&
        !is_one_of(*reader->at, "#,/;.:^"))
        TRY(reader_would_read(reader, VALIANT_NOTATION_PLAIN, "%bare\n", &loads));
    return reader_unexpected(reader, loads ? "; this file quotes its terminals, so this one needs "
                                             "quotes too (a line '%bare' makes every quote a "
                                             "terminal)"
                                           : advice);
}

/* `%empty`, or a mark that the caller has made the empty word. */
static const char *skip_empty_mark(const Lexer *lexer, const char *at) {
    const char *chosen = lexer->plain->reader->options->epsilon;
    const char *spelling = chosen && *chosen && starts_with(at, chosen) ? chosen : "%empty";
    if (!starts_with(at, spelling)) return NULL;
    at += strlen(spelling);
    return at == lexer->end || (at < lexer->end && (at_space(at) || is_one_of(*at, "|)"))) ? at
                                                                                           : NULL;
}

/* After `&`, a `~` is the Boolean one. */
static bool at_other_token(const Lexer *lexer, const char *at) {
    return *at == '.' ? at[1] != '.' : starts_with(at, "~(") && !lexer->after_and;
}

static Status read_other(Lexer *lexer, Lexeme *lexeme) {
    Reader *reader = lexer->plain->reader;
    const char *at = reader->at;
    const char *end = skip_empty_mark(lexer, at);
    if (end) {
        reader->at = end;
        return reader_empty(reader, at, &lexeme->atom);
    }
    if (skip_word(at + 1, "") == at + 4 && reader_accept(reader, "%eof"))
        return expr_make(reader->written, EXPR_END, offset_of(reader, at), NULL, &lexeme->atom);
    if ((end = plain_skip_prose(at, lexer->after_item)) != NULL) {
        reader->at = end;
        TRY(reader_prose(reader, (Span){at + 1, end - 1}, &lexeme->atom));
        lexeme->atom->offset = offset_of(reader, at);
        return VALIANT_OK;
    }
    if (starts_with(at, "%i") && quote_at(at + 2)) reader->at += 2;
    if (quote_at(reader->at)) {
        TRY(read_text(reader, ESCAPES_PLAIN, &lexeme->atom));
        lexeme->atom->text.any_case = *at == '%';
        return VALIANT_OK;
    }
    if (*at == '[') return read_brackets(lexer->plain, lexeme);
    if (has_antlr_lexer(lexer->plain) && at_other_token(lexer, at))
        return plain_read_other_token(lexer->plain, &lexeme->atom);
    if (*at == '(') TRY(doubt_parentheses(lexer, at));
    if (!lexer->after_item && (end = skip_ellipsis(at)) != NULL) {
        reader->at = end;
        return reader_terminal(reader, (Span){at, end}, &lexeme->atom);
    }
    if (at_braced_bounds(at)) {
        lexeme->kind = LEX_POSTFIX;
        return read_braced_bounds(reader, &lexeme->bounds);
    }
    if (arrow_size(at) == 0 &&
        (accept_operator(reader, "|&~-()]{}*+?", lexeme) || accept_through(reader, lexeme)))
        return VALIANT_OK;
    return refuse_mark(lexer->plain);
}

static Status read_lexeme(Lexer *lexer, Lexeme *lexeme) {
    Plain *plain = lexer->plain;
    Reader *reader = plain->reader;
    const char *at = reader->at;
    while (at < lexer->end && at_space(at)) at = char_span(at).end;
    if (at >= lexer->end) return VALIANT_OK;
    lexeme->at = reader->at = at;
    lexeme->kind = LEX_ATOM;
    const char *end = skip_odd_name(plain, at, lexer->end);
    if (end) return read_name(plain, (Span){at, end}, true, &lexeme->atom);

    if (plain_skip_regex(plain, at, lexer->after_item)) return read_regex(reader, &lexeme->atom);
    if (lexer->has_comments && (*at == '#' || starts_with(at, "//") || starts_with(at, "/*"))) {
        lexeme->kind = LEX_END;
        return VALIANT_OK;
    }

    end = skip_quoted_name(plain, at);
    if (end == at) return read_other(lexer, lexeme);
    return read_name(plain, (Span){at, end < lexer->end ? end : lexer->end}, false, &lexeme->atom);
}

static Status next_lexeme(void *state, Lexeme *lexeme) {
    Lexer *lexer = state;
    TRY(read_lexeme(lexer, lexeme));
    lexer->after_item =
        lexeme->kind == LEX_ATOM || lexeme->kind == LEX_CLOSE || lexeme->kind == LEX_POSTFIX;
    lexer->after_and = lexeme->kind == LEX_AND;
    return VALIANT_OK;
}

static Syntax syntax_of(Lexer *lexer) {
    const Plain *plain = lexer->plain;
    bool for_lexer = plain->has_lexer || plain->reader->options->tokens == VALIANT_TOKENS_LEXEMES;
    return (Syntax){
        .next = next_lexeme, .lexer = lexer, .minus = MINUS_LOOSE, .has_lazy_loops = for_lexer};
}

Status plain_read_quoted(Plain *plain) {
    Lexer lexer = {.plain = plain};
    Syntax syntax = syntax_of(&lexer);
    for (size_t rule = 0; rule < plain->alternatives.count; rule++) {
        Span text = alternative_text(plain, rule);
        plain->reader->at = text.start;
        lexer.end = text.end;
        lexer.after_item = false;
        TRY(parse_expression(plain->reader, &syntax, &plain->written->rules.items[rule].body));
    }

    if (plain->brackets.options) TRY(written_decide(plain->written, "brackets", OPTION_BRACKETS));
    TRY(fill_ellipses(plain->reader, false));
    return merge_spellings(plain->reader);
}

Status plain_read_expression(Plain *plain, Span text, Expr **expr) {
    Lexer lexer = {.plain = plain, .end = text.end, .has_comments = true};
    Syntax syntax = syntax_of(&lexer);
    plain->reader->at = text.start;
    return parse_expression(plain->reader, &syntax, expr);
}
