/* Could a bare file mean something other than it was read as? Where both readings are likely it is
 * refused, with the fix. Where one is far likelier that one stands, with a warning. */
#include "notation/plain/terminal_uses.h"

#include "base/text/spelling.h"
#include "grammar/decisions.h"

/* ---- The empty word ------------------------------------------------------------------------- */

/* The customary marks, and look-alikes of ε and λ: ɛ Ɛ є ∈ ∊ € Λ 𝜀 𝜖 𝜆. */
static const char likely_empty[] =
    "e # $ & \\ . _ EPSILON Epsilon EPS Eps LAMBDA Lambda \\epsilon \\varepsilon \\lambda \\e "
    "<lambda> \xC9\x9B \xC6\x90 \xD1\x94 \xE2\x88\x88 \xE2\x88\x8A "
    "\xE2\x82\xAC \xCE\x9B \xF0\x9D\x9C\x80 \xF0\x9D\x9C\x96 \xF0\x9D\x9C\x86 \xEF\xBF\xBD ";
static const char possibly_empty[] =
    "empty EMPTY Empty null NULL Null nil NIL E @ ~ ^ * ! ? % \xE2\x88\x85 ";

static Status doubt_empty_word(Uses *uses, Span text, const TerminalUse *use) {
    const Plain *plain = uses->plain;
    if (!could_be_empty_word(uses, text, use)) return VALIANT_OK;
    if (plain->style == STYLE_BARE && span_is_among(text, likely_empty))
        return reader_error(uses->reader, use->lone,
                            "is '%.*s' the empty word or a terminal? Say --epsilon '%.*s' for the "
                            "first, or --epsilon \xCE\xB5 for the second",
                            SHOWN(text), SHOWN(text));
    bool is_zero =
        span_is(text, "0") && use->base_cases > 1 && !has_span(&uses->terminals, span_of("1"));
    if (!reader_spells_empty(uses->reader, text) && !is_zero &&
        !(use->base_cases > 0 && span_is_among(text, possibly_empty)))
        return VALIANT_OK;
    return reader_warn(
        uses->reader, use->lone,
        "'%.*s' is read as a terminal; if it is the empty word, say --epsilon '%.*s'", SHOWN(text),
        SHOWN(text));
}

static Status doubt_lambda(Uses *uses, Span text, const TerminalUse *use) {
    if (uses->plain->style != STYLE_BARE || !span_is_among(text, "\xCE\xBB lambda "))
        return VALIANT_OK;
    if (uses->lambda_is_empty)
        return reader_error(
            uses->reader, use->first,
            "is '%.*s' a terminal here, though it is the empty word where it stands "
            "alone? Say --epsilon %.*s if not, or else write \xCE\xB5 there",
            SHOWN(text), SHOWN(text));
    return reader_warn(uses->reader, use->first,
                       "'%.*s' stands among other symbols, so it is read as a terminal; if it is "
                       "the empty word, say --epsilon %.*s",
                       SHOWN(text), SHOWN(text));
}

/* ---- Terminals that look like something else ------------------------------------------------- */

/* Where few terminals start with a capital, a lone capital or a near miss of a name is more likely
 * a nonterminal whose rule is missing. */
static Status doubt_missing_rule(Uses *uses, Span text, const TerminalUse *use) {
    const Interner *names = &uses->plain->written->names;
    bool could_be_name = use->in_longer || (span_size(text) == 1 && *text.start != 'E');
    if (!is_upper(*text.start) || !could_be_name || 3 * uses->capitals > uses->uses.count + 1 ||
        span_is(text, "I") || has_span(&uses->plain->declared, text) ||
        is_defined_elsewhere(uses->reader, text))
        return VALIANT_OK;
    Speller speller = speller_make(text.start, span_size(text));
    bool letter_names = false;
    for (size_t i = 0; i < names->keys.count; i++) {
        speller_offer(&speller, names->keys.items[i].text, names->keys.items[i].size);
        letter_names |= names->keys.items[i].size == 1 && is_upper(*names->keys.items[i].text);
    }
    if (span_size(text) == 1 ? !letter_names : span_size(text) < 4 || !speller.nearest.text)
        return VALIANT_OK;
    return reader_warn(uses->reader, use->first,
                       "'%.*s' is read as a terminal; if it is a nonterminal, it needs a rule",
                       SHOWN(text));
}

/* `a*`, `)+` or `b{2}` */
static bool looks_repeated(Span text) {
    const char *mark = text.start + 1;
    if (!is_letter(*text.start) && !is_one_of(*text.start, ")]}")) return false;
    return (is_one_of(*mark, "*+?") && mark + 1 == text.end) ||
           (*mark == '{' && is_digit(mark[1]) && text.end[-1] == '}');
}

/* With a lexer and no `%token`, such a name gets its customary meaning, and a note says so. */
static bool lacks_rule(const Uses *uses, Span name) {
    const Written *written = uses->plain->written;
    valiant_tokens asked = uses->reader->options->tokens;
    bool has_lexer = (asked ? asked : written->tokens) == VALIANT_TOKENS_LEXEMES;
    return !is_defined_elsewhere(uses->reader, name) && (!has_lexer || written->lexer.stated);
}

/* A terminal that looks like the syntax of a quoted file, or like a comment. */
static Status doubt_syntax(Uses *uses, Span text, const TerminalUse *use) {
    const char *guess = NULL;
    bool repeated = uses->plain->style == STYLE_BARE && looks_repeated(text);
    if ((span_size(text) < 3 && !repeated) || has_span(&uses->plain->declared, text))
        return VALIANT_OK;

    if (repeated) guess = "a repetition, quote the terminals";
    if (skip_angled(uses->plain, text) && lacks_rule(uses, text))
        guess = "a nonterminal, it needs a rule";
    if (*text.start == '[' && text.end[-1] == ']')
        guess = "a class or an option, quote the terminals";
    if (uses->plain->style == STYLE_LITERAL && quote_at(text.start) && text.end[-1] == *text.start)
        guess = "quoted, the rules need arrows";
    if (*text.start == '#' || starts_with(text.start, "//"))
        guess = "a comment, put a space after the mark";
    if (!guess) return VALIANT_OK;
    return reader_warn(uses->reader, use->first, "'%.*s' is read as a terminal; if it is %s",
                       SHOWN(text), guess);
}

/* ∣ │ ｜ ¦    Such a bar joins two alternatives, which makes other doubts misleading. */
static Status refuse_false_bars(Uses *uses) {
    for (size_t i = 0; i < uses->uses.count; i++) {
        Span text = terminal_text(uses, i);
        if (uses->uses.items[i].in_longer &&
            span_is_among(text, "\xE2\x88\xA3 \xE2\x94\x82 \xEF\xBD\x9C \xC2\xA6 "))
            return reader_error(uses->reader, uses->uses.items[i].first,
                                "'%.*s' only looks like the bar between alternatives; write '|', "
                                "or quote the terminals",
                                SHOWN(text));
    }
    return VALIANT_OK;
}

/* Among real words, `in` may well stand beside `i` and `n`. */
static Status doubt_joined(Uses *uses, Span text, const TerminalUse *use) {
    if (!is_made_of_terminals(uses, text) || has_span(&uses->plain->declared, text) ||
        !is_letter(*text.start) || 2 * uses->letters < uses->uses.count)
        return VALIANT_OK;
    return written_doubt(
        uses->plain->written,
        (Doubt){offset_of(uses->reader, use->first), text.start,
                "this word is read as one terminal, but each of its letters is one",
                "put spaces between them, or quote the terminals"});
}

static Status doubt_mark(Uses *uses, Span text, const TerminalUse *use) {
    const Plain *plain = uses->plain;
    if (span_is(text, "/") && use->in_longer &&
        plain->written->rules.count == plain->written->names.keys.count)
        return reader_warn(uses->reader, use->first,
                           "'/' is read as a terminal; alternatives are parted by '|'");
    if (span_is(text, "(") && plain->style == STYLE_BARE && !plain->written->weighted &&
        has_rule(plain, span_of("NP")) && use->in_longer)
        return reader_warn(uses->reader, use->first,
                           "'(' is read as a terminal; for an optional part, quote the terminals "
                           "and write ( )?");
    if (plain->glued && quote_at(text.start) == '\'' && is_upper(use->first[-1]))
        return reader_warn(uses->reader, use->first,
                           "this prime is read as a terminal, since no rule has the name with it");
    return VALIANT_OK;
}

/* `0.5`, `{0.5}` or `50%` */
static bool looks_like_weight(const Expr *symbol) {
    if (symbol->kind != EXPR_TEXT) return false;
    const char *digits = symbol->text.bytes + strspn(symbol->text.bytes, "[{<(@=");
    const char *at = skip_digits(digits);
    return at > digits && (*at == '%' || (*at == '.' && is_digit(at[1])));
}

/* Weights in a form that is not read would be terminals in most of the rules. */
static Status doubt_weights(Uses *uses) {
    const Written *written = uses->plain->written;
    size_t count = 0;
    uint32_t first = NONE;
    for (size_t i = 0; i < written->rules.count; i++) {
        const Expr *body = written->rules.items[i].body;
        const Expr *symbol = body->child ? body->child : body;
        while (symbol && !looks_like_weight(symbol)) symbol = symbol->next;
        if (symbol && count++ == 0) first = symbol->offset;
    }
    if (written->weighted || count < 2 || count < uses->plain->last_alternatives.count ||
        2 * count < written->rules.count || written->names.keys.count < 2)
        return VALIANT_OK;
    return reader_error(uses->reader, uses->reader->text + first,
                        "is this number a weight or a terminal? Write a weight as [0.4] after its "
                        "alternative, or quote the terminals");
}

/* ---- The text of alternatives --------------------------------------------------------------- */

/* A comma that clings to a symbol may part symbols or alternatives. Within brackets, or after a
 * name in angle brackets, it does not. */
static Status doubt_commas(Uses *uses, Span text) {
    size_t depth = 0;
    for (Span word; span_size(word = plain_take_word(uses->plain, &text)) > 0;) {
        Number number;
        if (has_rule(uses->plain, word)) continue;
        for (const char *at = word.start; at < word.end; at++) {
            depth += is_one_of(*at, "([{<");
            depth -= depth > 0 && is_one_of(*at, ")]}>");
            if (*at != ',' || depth > 0 || at == word.start || at[-1] == '>') continue;
            bool thousands = is_digit(at[-1]) && skip_digits(at + 1) == at + 4 &&
                             number_read(word.start, span_size(word), &number) > 0;
            if (!thousands)
                return reader_error(
                    uses->reader, at,
                    "what does this comma mean? Part symbols by spaces and "
                    "alternatives by '|'; a comma with spaces round it is a terminal");
        }
    }
    return VALIANT_OK;
}

/* A second arrow may be a terminal, as in `Type -> Type -> Type`, or start another rule. */
static Status doubt_arrows(Uses *uses, Span text) {
    for (const char *at = text.start + 1; at < text.end; at++) {
        if (arrow_size(at) == 0 || at[-1] == '<' || at[-1] == *at) continue;
        Span before = span_trim((Span){text.start, at});
        const char *name = before.end;
        while (name > before.start && !after_space(name) && !is_one_of(name[-1], ";,.(")) name--;
        Span earlier = span_trim((Span){text.start, name});
        if (span_size(earlier) > 0 && is_one_of(earlier.end[-1], ";,."))
            return reader_error(uses->reader, at,
                                "is this the arrow of another rule? Give each rule a line of its "
                                "own, or quote the terminals");
        return reader_warn(
            uses->reader, at,
            "this arrow is read as a terminal; another rule would need a line of its own");
    }
    return VALIANT_OK;
}

static long open_parentheses(Span text) {
    long depth = 0;
    for (const char *at = text.start; at < text.end; at++) depth += (*at == '(') - (*at == ')');
    return span_size(text) > 1 ? depth : 0;
}

/* `A -> x (y | z)` looks like a group, but the bar cuts through it. */
static Status doubt_groups(Uses *uses) {
    const Plain *plain = uses->plain;
    for (size_t i = 0, rule = 0; i < plain->last_alternatives.count; i++) {
        for (bool open = false; rule <= plain->last_alternatives.items[i]; rule++) {
            Span text = alternative_text(plain, rule);
            if (open && open_parentheses(text) < 0)
                return reader_warn(uses->reader, text.start,
                                   "this file does not quote its terminals, so '(' and ')' are "
                                   "terminals and '|' parts whole alternatives");
            open |= open_parentheses(text) > 0;
        }
    }
    return VALIANT_OK;
}

/* The checks that only the words of a file written by hand must pass. */
static Status doubt_terminal(Uses *uses, Span text, const TerminalUse *use) {
    if (span_size(text) <= LOOKAHEAD) TRY(doubt_glued_word(uses, text, use));
    TRY(doubt_glued_capital(uses, text, use));
    TRY(doubt_joined(uses, text, use));
    TRY(doubt_syntax(uses, text, use));
    TRY(doubt_mark(uses, text, use));
    return doubt_missing_rule(uses, text, use);
}

Status check_bare_reading(Uses *uses) {
    const Plain *plain = uses->plain;
    bool by_hand = is_hand_written(plain);
    if (by_hand) TRY(refuse_false_bars(uses));
    if (by_hand) TRY(survey_terminals(uses));

    for (size_t rule = 0; rule < plain->alternatives.count && plain->style == STYLE_BARE; rule++) {
        Span text = alternative_text(plain, rule);
        TRY(doubt_arrows(uses, text));
        if (span_has(text, ',') && (by_hand || !plain->written->weighted))
            TRY(doubt_commas(uses, text));
        if (plain->glued) TRY(doubt_splits(uses, rule));
        TRY(reader_tick(uses->reader));
    }
    for (size_t i = 0; i < uses->uses.count; i++) {
        Span text = terminal_text(uses, i);
        const TerminalUse *use = &uses->uses.items[i];
        TRY(doubt_empty_word(uses, text, use));
        TRY(doubt_lambda(uses, text, use));
        if (by_hand) TRY(doubt_terminal(uses, text, use));
        TRY(reader_tick(uses->reader));
    }
    TRY(doubt_weights(uses));
    return by_hand ? doubt_groups(uses) : VALIANT_OK;
}
