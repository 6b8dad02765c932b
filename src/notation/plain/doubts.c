/* Could a bare file mean something other than it was read as? Where both readings are likely it is
 * refused, with the fix. Where one is far likelier that one stands, with a warning. */
#include "notation/plain/plain.h"

/* A file of more rules than this was made by a program, from a treebank perhaps, whose words may
 * look like anything: `S&P`, `1,000`, `#`. */
enum { MAX_HAND_WRITTEN = 500 };

typedef struct {
    const char *first; /* where it first stands */
    const char *lone;  /* where it is first a whole alternative, or NULL */
    bool in_longer, only_alternative, beside_recursion;
} TerminalUse;

typedef struct {
    Plain *plain;
    Reader *reader;
    Interner terminals;
    VECTOR(TerminalUse) uses;
    bool spells_empty, lambda_is_empty;
} Doubts;

static Span terminal_text(const Doubts *doubts, size_t terminal) {
    return span_of(doubts->terminals.keys.items[terminal].text);
}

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
static const char possibly_empty[] = "empty EMPTY Empty null NULL Null nil NIL E @ ~ ^ * ! ? % ";

static Status doubt_empty_word(Doubts *doubts, Span text, const TerminalUse *use) {
    const Plain *plain = doubts->plain;
    if (!use->lone || use->in_longer || use->only_alternative || has_span(&plain->declared, text) ||
        plain->written->weighted || doubts->spells_empty || doubts->reader->options->epsilon)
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

/* ---- Glued words in a spaced file ----------------------------------------------------------- */

/* `Sally`, `dog`, `NNS` and `U.S.` are shaped as words; `aSb`, `0S1` and `(E)` are not. */
static bool is_shaped_as_word(Span text) {
    if (is_digit(*text.start)) return false;
    for (const char *at = text.start; at < text.end; at++) {
        if (is_ascii(*at) && !is_alnum(*at) && !is_one_of(*at, "_-.'$")) return false;
        if (at > text.start && is_upper(*at) && is_letter(at[-1]) && !is_upper(at[-1]))
            return false;
    }
    return true;
}

/* Whether a terminal is rather names and other terminals without spaces between. */
static bool looks_glued(const Doubts *doubts, Span text) {
    size_t names = 0;
    size_t run = 0; /* of letters and digits that are no terminals */
    size_t longest_run = 0;
    bool lower_case = true;
    for (Span rest = text; span_size(rest) > 0;) {
        const char *end = at_word_char(rest.start) ? skip_longest_name(doubts->plain, rest) : NULL;
        Span piece = end ? (Span){rest.start, end} : char_span(rest.start);
        bool stray = !end && at_word_char(piece.start) && !has_span(&doubts->terminals, piece);
        names += end != NULL;
        run = stray ? run + 1 : 0;
        if (run > longest_run) longest_run = run;
        lower_case &= !is_upper(*piece.start);
        rest.start = piece.end;
    }
    if (names == 0) return false;
    return is_shaped_as_word(text) ? longest_run == 0 && !lower_case : longest_run <= 2;
}

static Status doubt_glued_word(Doubts *doubts, Span text, const TerminalUse *use) {
    if (has_span(&doubts->plain->declared, text) || skip_angled(doubts->plain, text) ||
        !looks_glued(doubts, text))
        return VALIANT_OK;
    return reader_error(doubts->reader, use->first,
                        "is '%.*s' one terminal or several symbols? It holds a nonterminal's name; "
                        "put spaces between symbols, or %squote the terminals",
                        SHOWN(text),
                        doubts->plain->style == STYLE_LITERAL ? "add arrows and " : "");
}

/* A terminal that looks like the syntax of a quoted file, or like a comment. */
static Status doubt_syntax(Doubts *doubts, Span text, const TerminalUse *use) {
    const char *guess = NULL;
    if (span_size(text) < 3 || has_span(&doubts->plain->declared, text)) return VALIANT_OK;
    if (skip_angled(doubts->plain, text)) guess = "a nonterminal, it needs a rule";
    if (*text.start == '[' && text.end[-1] == ']')
        guess = "a class or an option, quote the terminals";
    if (quote_at(text.start) && text.end[-1] == *text.start)
        guess = "quoted, the rules need arrows";
    if (*text.start == '#' || starts_with(text.start, "//"))
        guess = "a comment, put a space after the mark";
    if (!guess) return VALIANT_OK;
    return reader_warn(doubts->reader, use->first, "'%.*s' is read as a terminal; if it is %s",
                       SHOWN(text), guess);
}

/* ---- Names that split two ways in a glued file ---------------------------------------------- */

/* Whether a word can be cut into names and terminals in more than one way. No name here is over 63
 * bytes, so the counts for the places ahead fit in a ring. */
static Status splits_two_ways(Doubts *doubts, Span word, bool *two_ways) {
    const Plain *plain = doubts->plain;
    unsigned ways[64] = {1};
    for (size_t at = 0; at < span_size(word); at++) {
        Span rest = {word.start + at, word.end};
        unsigned here = ways[at % 64] > 1 ? 2 : ways[at % 64];
        ways[at % 64] = 0;
        if (here == 0) continue;
        const char *angled = skip_angled(plain, rest);
        Span one = char_span(rest.start);
        if (!angled &&
            (has_span(&doubts->terminals, one) || reader_spells_empty(doubts->reader, one)) &&
            !has_rule(plain, one))
            ways[(at + span_size(one)) % 64] += here;
        while ((rest.end = skip_longest_name(plain, rest)) != NULL) {
            ways[(at + span_size(rest)) % 64] += here;
            rest.end--;
        }
        TRY(reader_tick(doubts->reader));
    }
    *two_ways = ways[span_size(word) % 64] > 1;
    return VALIANT_OK;
}

static Status doubt_splits(Doubts *doubts, size_t rule) {
    const Written *written = doubts->plain->written;
    Span word = alternative_text(doubts->plain, rule);
    bool two_ways = false;
    if (!expr_is_empty_word(written->rules.items[rule].body))
        TRY(splits_two_ways(doubts, word, &two_ways));
    if (two_ways)
        return reader_error(
            doubts->reader, word.start,
            "'%.*s' splits into symbols in two ways; put spaces between the symbols "
            "of every rule",
            SHOWN(word));
    Span name = span_of(written_name(written, written->rules.items[rule].name));
    if (span_size(name) > 3 || !is_letter(name.end[-1])) return VALIANT_OK;
    TRY(splits_two_ways(doubts, name, &two_ways));
    if (!two_ways) return VALIANT_OK;
    return reader_error(
        doubts->reader, doubts->reader->text + written->rules.items[rule].offset,
        "is '%.*s' one name? If so, put spaces between the symbols of every rule; if "
        "not, the rule is not context-free",
        SHOWN(name));
}

/* ---- The text of alternatives --------------------------------------------------------------- */

/* A comma that clings to a symbol may part symbols or alternatives. Within brackets it does not. */
static Status doubt_commas(Doubts *doubts, Span text) {
    size_t depth = 0;
    for (Span word; span_size(word = plain_take_word(doubts->plain, &text)) > 0;) {
        Number number;
        if (has_rule(doubts->plain, word)) continue;
        for (const char *at = word.start; at < word.end; at++) {
            depth += is_one_of(*at, "([{<");
            depth -= depth > 0 && is_one_of(*at, ")]}>");
            if (*at != ',' || depth > 0 || at == word.start) continue;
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
        while (name > before.start && !at_space(name - 1) && !is_one_of(name[-1], ";,.(")) name--;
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
    bool by_hand = plain->alternatives.count <= MAX_HAND_WRITTEN;
    TRY(note_uses(doubts));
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
        TRY(reader_tick(doubts->reader));
    }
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
