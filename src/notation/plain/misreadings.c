/* Could a bare file mean something other than it was read as? Where both readings are likely it is
 * refused, with the fix. Where one is far likelier that one stands, with a warning. */
#include "notation/plain/misreadings.h"

#include "base/text/spelling.h"

/* A file of more rules or bytes than this was made by a program, from a treebank perhaps, whose
 * words may look like anything: `S&P`, `1,000`, `#`. */
enum { MAX_HAND_WRITTEN = 500, MAX_HAND_WRITTEN_BYTES = 100000 };

/* ---- How terminals are used ----------------------------------------------------------------- */

typedef struct {
    uint32_t rules;
    bool has_longer; /* an alternative of several symbols, one of them a name */
} NameUse;

static Status note_terminal(Doubts *doubts, const Expr *expr, const NameUse *alone_under) {
    const char *at = doubts->reader->text + expr->offset;
    uint32_t number = NONE;
    TRY(intern(&doubts->terminals, expr->text.bytes, expr->text.size, &number));
    if (number == doubts->uses.count)
        VECTOR_PUSH(doubts->reader->context, &doubts->uses, (TerminalUse){.first = at});
    TerminalUse *use = &doubts->uses.items[number];
    use->in_longer |= !alone_under;
    if (!alone_under) return VALIANT_OK;
    if (!use->lone) use->lone = at;
    use->only_alternative |= alone_under->rules == 1;
    use->beside_recursion |= alone_under->has_longer;
    return VALIANT_OK;
}

static Status note_uses(Doubts *doubts) {
    const Written *written = doubts->plain->written;
    NameUse *names = NULL;
    ARENA_NEW(&doubts->reader->arena, names, written->names.keys.count);
    for (size_t i = 0; i < written->rules.count; i++) {
        const Rule *rule = &written->rules.items[i];
        names[rule->name].rules++;
        for (const Expr *symbol = rule->body->child; symbol; symbol = symbol->next)
            names[rule->name].has_longer |= symbol->kind == EXPR_NAME;
        if (!expr_is_empty_word(rule->body)) continue;
        doubts->spells_empty = true;
        doubts->lambda_is_empty |=
            span_is_among(alternative_text(doubts->plain, i), "\xCE\xBB lambda ");
    }
    for (size_t i = 0; i < written->rules.count; i++) {
        const Rule *rule = &written->rules.items[i];
        if (rule->body->kind == EXPR_TEXT)
            TRY(note_terminal(doubts, rule->body, &names[rule->name]));
        for (const Expr *symbol = rule->body->child; symbol; symbol = symbol->next)
            if (symbol->kind == EXPR_TEXT) TRY(note_terminal(doubts, symbol, NULL));
        TRY(reader_tick(doubts->reader));
    }
    return VALIANT_OK;
}

/* ---- The empty word ------------------------------------------------------------------------- */

/* The customary marks, and look-alikes of ε and λ: ɛ Ɛ є ∈ ∊ € Λ 𝜀 𝜖 𝜆. */
static const char likely_empty[] =
    "e # $ & \\ . _ EPSILON Epsilon EPS Eps LAMBDA Lambda \\epsilon \\varepsilon \\lambda \\e "
    "<epsilon> <empty> <eps> <lambda> \xC9\x9B \xC6\x90 \xD1\x94 \xE2\x88\x88 \xE2\x88\x8A "
    "\xE2\x82\xAC \xCE\x9B \xF0\x9D\x9C\x80 \xF0\x9D\x9C\x96 \xF0\x9D\x9C\x86 \xEF\xBF\xBD ";
static const char possibly_empty[] =
    "empty EMPTY Empty null NULL Null nil NIL E @ ~ ^ * ! ? % \xE2\x88\x85 ";

static Status doubt_empty_word(Doubts *doubts, Span text, const TerminalUse *use) {
    const Plain *plain = doubts->plain;
    if (!use->lone || use->in_longer || use->only_alternative || has_rule(plain, text) ||
        has_span(&plain->declared, text) || plain->written->weighted || doubts->spells_empty ||
        doubts->reader->options->epsilon)
        return VALIANT_OK;
    if (plain->style == STYLE_BARE && span_is_among(text, likely_empty))
        return reader_error(doubts->reader, use->lone,
                            "is '%.*s' the empty word or a terminal? Say --epsilon '%.*s' for the "
                            "first, or --epsilon \xCE\xB5 for the second",
                            SHOWN(text), SHOWN(text));
    if (!reader_spells_empty(doubts->reader, text) &&
        !(use->beside_recursion && span_is_among(text, possibly_empty)))
        return VALIANT_OK;
    return reader_warn(
        doubts->reader, use->lone,
        "'%.*s' is read as a terminal; if it is the empty word, say --epsilon '%.*s'", SHOWN(text),
        SHOWN(text));
}

static Status doubt_lambda(Doubts *doubts, Span text, const TerminalUse *use) {
    if (doubts->plain->style != STYLE_BARE || !span_is_among(text, "\xCE\xBB lambda "))
        return VALIANT_OK;
    if (doubts->lambda_is_empty)
        return reader_error(
            doubts->reader, use->first,
            "is '%.*s' a terminal here, though it is the empty word where it stands "
            "alone? Say --epsilon %.*s if not, or else write \xCE\xB5 there",
            SHOWN(text), SHOWN(text));
    return reader_warn(doubts->reader, use->first,
                       "'%.*s' stands among other symbols, so it is read as a terminal; if it is "
                       "the empty word, say --epsilon %.*s",
                       SHOWN(text), SHOWN(text));
}

/* ---- Terminals that look like something else ------------------------------------------------- */

/* Where few terminals start with a capital, a lone capital or a near miss of a name is more likely
 * a nonterminal whose rule is missing. */
static Status doubt_missing_rule(Doubts *doubts, Span text, const TerminalUse *use) {
    const Interner *names = &doubts->plain->written->names;
    if (!is_upper(*text.start) || !use->in_longer ||
        3 * doubts->capitals > doubts->uses.count + 1 || span_is(text, "I") ||
        has_span(&doubts->plain->declared, text))
        return VALIANT_OK;
    Speller speller = speller_make(text.start, span_size(text));
    bool letter_names = false;
    for (size_t i = 0; i < names->keys.count; i++) {
        speller_offer(&speller, names->keys.items[i].text, names->keys.items[i].size);
        letter_names |= names->keys.items[i].size == 1 && is_upper(*names->keys.items[i].text);
    }
    if (span_size(text) == 1 ? !letter_names : span_size(text) < 4 || !speller.nearest.text)
        return VALIANT_OK;
    return reader_warn(doubts->reader, use->first,
                       "'%.*s' is read as a terminal; if it is a nonterminal, it needs a rule",
                       SHOWN(text));
}

/* A terminal that looks like the syntax of a quoted file, or like a comment. */
static Status doubt_syntax(Doubts *doubts, Span text, const TerminalUse *use) {
    const char *guess = NULL;
    if (span_size(text) < 3 || has_span(&doubts->plain->declared, text)) return VALIANT_OK;
    if (skip_angled(doubts->plain, text)) guess = "a nonterminal, it needs a rule";
    if (*text.start == '[' && text.end[-1] == ']')
        guess = "a class or an option, quote the terminals";
    if (doubts->plain->style == STYLE_LITERAL && quote_at(text.start) &&
        text.end[-1] == *text.start)
        guess = "quoted, the rules need arrows";
    if (*text.start == '#' || starts_with(text.start, "//"))
        guess = "a comment, put a space after the mark";
    if (!guess) return VALIANT_OK;
    return reader_warn(doubts->reader, use->first, "'%.*s' is read as a terminal; if it is %s",
                       SHOWN(text), guess);
}

static Status doubt_mark(Doubts *doubts, Span text, const TerminalUse *use) {
    const Plain *plain = doubts->plain;
    /* ∣ │ ｜ ¦ */
    if (span_is_among(text, "\xE2\x88\xA3 \xE2\x94\x82 \xEF\xBD\x9C \xC2\xA6 ") && use->in_longer)
        return reader_error(doubts->reader, use->first,
                            "'%.*s' only looks like the bar between alternatives; write '|', or "
                            "quote the terminals",
                            SHOWN(text));
    if (span_is(text, "/") && use->in_longer &&
        plain->written->rules.count == plain->written->names.keys.count)
        return reader_warn(doubts->reader, use->first,
                           "'/' is read as a terminal; alternatives are parted by '|'");
    if (plain->glued && quote_at(text.start) == '\'' && is_upper(use->first[-1]))
        return reader_warn(doubts->reader, use->first,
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
static Status doubt_weights(Doubts *doubts) {
    const Written *written = doubts->plain->written;
    size_t count = 0;
    uint32_t first = NONE;
    for (size_t i = 0; i < written->rules.count; i++) {
        const Expr *body = written->rules.items[i].body;
        const Expr *symbol = body->child ? body->child : body;
        while (symbol && !looks_like_weight(symbol)) symbol = symbol->next;
        if (symbol && count++ == 0) first = symbol->offset;
    }
    if (written->weighted || count < 2 || count < doubts->plain->last_alternatives.count ||
        2 * count < written->rules.count || written->names.keys.count < 2)
        return VALIANT_OK;
    return reader_error(doubts->reader, doubts->reader->text + first,
                        "is this number a weight or a terminal? Write a weight as [0.4] after its "
                        "alternative, or quote the terminals");
}

/* ---- The text of alternatives --------------------------------------------------------------- */

/* A comma that clings to a symbol may part symbols or alternatives. Within brackets, or after a
 * name in angle brackets, it does not. */
static Status doubt_commas(Doubts *doubts, Span text) {
    size_t depth = 0;
    for (Span word; span_size(word = plain_take_word(doubts->plain, &text)) > 0;) {
        Number number;
        if (has_rule(doubts->plain, word)) continue;
        for (const char *at = word.start; at < word.end; at++) {
            depth += is_one_of(*at, "([{<");
            depth -= depth > 0 && is_one_of(*at, ")]}>");
            if (*at != ',' || depth > 0 || at == word.start || at[-1] == '>') continue;
            bool thousands = is_digit(at[-1]) && skip_digits(at + 1) == at + 4 &&
                             number_read(word.start, span_size(word), &number) > 0;
            if (!thousands)
                return reader_error(
                    doubts->reader, at,
                    "what does this comma mean? Part symbols by spaces and "
                    "alternatives by '|'; a comma with spaces round it is a terminal");
        }
    }
    return VALIANT_OK;
}

/* A second arrow may be a terminal, as in `Type -> Type -> Type`, or start another rule. */
static Status doubt_arrows(Doubts *doubts, Span text) {
    for (const char *at = text.start + 1; at < text.end; at++) {
        if (arrow_size(at) == 0 || at[-1] == '<' || at[-1] == *at) continue;
        Span before = span_trim((Span){text.start, at});
        const char *name = before.end;
        while (name > before.start && !after_space(name) && !is_one_of(name[-1], ";,.(")) name--;
        Span earlier = span_trim((Span){text.start, name});
        if (span_size(earlier) > 0 && is_one_of(earlier.end[-1], ";,."))
            return reader_error(doubts->reader, at,
                                "is this the arrow of another rule? Give each rule a line of its "
                                "own, or quote the terminals");
        return reader_warn(
            doubts->reader, at,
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
static Status doubt_groups(Doubts *doubts) {
    const Plain *plain = doubts->plain;
    for (size_t i = 0, rule = 0; i < plain->last_alternatives.count; i++) {
        for (bool open = false; rule <= plain->last_alternatives.items[i]; rule++) {
            Span text = alternative_text(plain, rule);
            if (open && open_parentheses(text) < 0)
                return reader_warn(doubts->reader, text.start,
                                   "this file does not quote its terminals, so '(' and ')' are "
                                   "terminals and '|' parts whole alternatives");
            open |= open_parentheses(text) > 0;
        }
    }
    return VALIANT_OK;
}

static Status check(Doubts *doubts) {
    const Plain *plain = doubts->plain;
    bool by_hand = plain->alternatives.count <= MAX_HAND_WRITTEN &&
                   plain->written->source_size <= MAX_HAND_WRITTEN_BYTES;
    TRY(note_uses(doubts));
    if (by_hand) TRY(survey_terminals(doubts));
    for (size_t rule = 0; rule < plain->alternatives.count && plain->style == STYLE_BARE; rule++) {
        Span text = alternative_text(plain, rule);
        TRY(doubt_arrows(doubts, text));
        if (span_has(text, ',') && (by_hand || !plain->written->weighted))
            TRY(doubt_commas(doubts, text));
        if (plain->glued) TRY(doubt_splits(doubts, rule));
        TRY(reader_tick(doubts->reader));
    }
    for (size_t i = 0; i < doubts->uses.count; i++) {
        Span text = terminal_text(doubts, i);
        const TerminalUse *use = &doubts->uses.items[i];
        TRY(doubt_empty_word(doubts, text, use));
        TRY(doubt_lambda(doubts, text, use));
        if (by_hand && span_size(text) <= LOOKAHEAD) TRY(doubt_glued_word(doubts, text, use));
        if (by_hand) TRY(doubt_syntax(doubts, text, use));
        if (by_hand) TRY(doubt_mark(doubts, text, use));
        if (by_hand) TRY(doubt_missing_rule(doubts, text, use));
        TRY(reader_tick(doubts->reader));
    }
    TRY(doubt_weights(doubts));
    return by_hand ? doubt_groups(doubts) : VALIANT_OK;
}

Status plain_check_bare(Plain *plain) {
    Doubts doubts = {.plain = plain,
                     .reader = plain->reader,
                     .terminals = interner_make(plain->reader->context)};
    Status status = check(&doubts);
    interner_free(&doubts.terminals);
    VECTOR_FREE(plain->reader->context, &doubts.uses);
    return status;
}
