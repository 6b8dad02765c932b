/* The alternatives of a file that does not quote: whatever has no rule is a terminal.
 *
 * If no alternative has a space, and some word holds a nonterminal's name, the file is glued: its
 * words split by longest name, else by character. Angle brackets set a name apart in any file. */
#include "grammar/decisions.h"
#include "notation/dialect/dialect.h"
#include "notation/plain/terminal_uses.h"

const char *skip_angled(const Plain *plain, Span text) {
    if (*text.start != '<' || !plain->bracketed_names || plain->style == STYLE_LITERAL) return NULL;
    const char *end = skip_bracketed(text.start);
    if (!end || end > text.end) return NULL;
    bool wordy = is_letter(text.start[1]) && skip_word(text.start + 1, "-") > text.start + 1 &&
                 at_word_char(end - 2);
    for (const char *at = text.start + 1; wordy && at < end - 1; at++)
        wordy = is_alnum(*at) || is_one_of(*at, "_- ") || !is_ascii(*at);
    return wordy || has_rule(plain, (Span){text.start, end}) ? end : NULL;
}

Span plain_take_word(const Plain *plain, Span *rest) {
    if (!plain->bracketed_names) return take_word(rest);
    const char *at = rest->start;
    while (at < rest->end && at_space(at)) at = char_span(at).end;
    Span word = {at, at};
    while (word.end < rest->end && !at_space(word.end)) {
        const char *end = skip_angled(plain, (Span){word.end, rest->end});
        word.end = end ? end : char_span(word.end).end;
    }
    rest->start = word.end;
    return word;
}

const char *skip_longest_name(const Plain *plain, Span text) {
    for (size_t size = span_size(text) < 64 ? span_size(text) : 63; size > 0; size--)
        if ((plain->name_sizes >> size & 1U) &&
            has_rule(plain, (Span){text.start, text.start + size}))
            return text.start + size;
    return NULL;
}

static bool is_empty_quotes(Span word) {
    Span opener = char_span(word.start);
    return quote_at(word.start) && opener.end < word.end && char_span(opener.end).end == word.end &&
           quote_at(opener.end) == quote_at(word.start);
}

static bool is_chosen_empty(const Plain *plain, Span word) {
    const char *chosen = plain->reader->options->epsilon;
    if (chosen) return span_is(word, chosen);
    return plain->empty_word.start && spans_equal(word, plain->empty_word);
}

/* Nobody means `empty` in a glued file as five symbols. */
static bool spells_empty(const Plain *plain, Span word) {
    if (is_chosen_empty(plain, word)) return true;
    if (plain->glued && (span_is_any_case(word, "empty") || span_is_any_case(word, "epsilon") ||
                         span_is_any_case(word, "lambda") || span_is(word, "\\epsilon")))
        return true;
    return plain->style != STYLE_LITERAL &&
           (reader_spells_empty(plain->reader, word) || is_empty_quotes(word));
}

/* The name in `<name>`, if that has a rule only without its brackets; else NONE. One letter in them
 * is more likely three symbols, and a file with `</` is about markup. */
static uint32_t name_in_brackets(const Plain *plain, Span word) {
    if (span_size(word) < 4 || skip_bracketed(word.start) != word.end || plain->has_markup)
        return NONE;
    return find_span(&plain->written->names, (Span){word.start + 1, word.end - 1});
}

static void decide_bracketed_uses(Plain *plain) {
    const char *at = strchr(plain->reader->text, '<');
    plain->has_markup = at && (plain->style == STYLE_LITERAL || strstr(at, "</"));
    for (; at && !plain->bracketed_names; at = strchr(at + 1, '<')) {
        const char *end = skip_bracketed(at);
        plain->bracketed_names = end && name_in_brackets(plain, (Span){at, end}) != NONE;
    }
}

static Status decide_glued(Plain *plain) {
    bool holds_name = false;
    if (plain->style == STYLE_LITERAL && plain->written->weighted) return VALIANT_OK;
    for (size_t rule = 0; rule < plain->alternatives.count; rule++) {
        Span rest = alternative_text(plain, rule);
        Span word = plain_take_word(plain, &rest);
        if (span_size(rest) > 0) return VALIANT_OK;
        if (holds_name || span_size(word) == 0 || has_rule(plain, word) ||
            spells_empty(plain, word))
            continue;
        for (; span_size(word) > 0 && !holds_name; word.start = char_span(word.start).end) {
            holds_name = skip_longest_name(plain, word) != NULL;
            TRY(reader_tick(plain->reader));
        }
    }
    plain->glued = holds_name;
    return VALIANT_OK;
}

/* Whoever spaces the symbols of a statement may still write its end as `Expr;`. */
static bool is_name_and_semicolon(const Plain *plain, Span word) {
    return plain->style == STYLE_BARE && word.end[-1] == ';' && at_word_char(word.start) &&
           has_rule(plain, (Span){word.start, word.end - 1});
}

static bool may_split(const Plain *plain, Span word) {
    if (!plain->glued && !plain->bracketed_names && !plain->splits_terminals &&
        !is_name_and_semicolon(plain, word))
        return false;
    return (plain->glued || !has_rule(plain, word)) && !spells_empty(plain, word) &&
           skip_ellipsis(word.start) != word.end;
}

/* The first symbol of a word. */
static Span first_symbol(const Plain *plain, Span word) {
    const char *end = plain->repeats_names ? skip_repeated_name(plain, word) : NULL;
    if (end) return (Span){word.start, end};

    end = skip_angled(plain, word);
    if (plain->glued) {
        const char *name_end = skip_longest_name(plain, word);
        if (name_end && (!end || name_end > end)) end = name_end;
        return end ? (Span){word.start, end} : char_span(word.start);
    }
    if (!end && is_name_and_semicolon(plain, word)) return (Span){word.start, word.end - 1};
    if (!end && plain->splits_terminals) return char_span(word.start);
    if (end || !plain->bracketed_names) return (Span){word.start, end ? end : word.end};
    end = char_span(word.start).end;
    while (end < word.end && !skip_angled(plain, (Span){end, word.end}) &&
           !(plain->repeats_names && skip_repeated_name(plain, (Span){end, word.end})))
        end = char_span(end).end;
    return (Span){word.start, end};
}

static Status check_visible(Plain *plain, Span symbol) {
    for (const char *at = symbol.start; at < symbol.end;) {
        uint32_t code = 0;
        const char *next = next_char(at, &code);
        if ((code < ' ' || code >= 0x7F) && is_control(code))
            return reader_error(plain->reader, at,
                                "U+%04X is a control character; remove it, or quote the terminals",
                                (unsigned)code);
        at = next;
    }
    return VALIANT_OK;
}

/* Among other symbols a lambda is far more likely that of the lambda calculus. */
static bool is_calculus_lambda(const Plain *plain, Span symbol, Span alternative) {
    return span_is_among(symbol, "\xCE\xBB lambda ") &&
           span_size(symbol) < span_size(alternative) && !is_chosen_empty(plain, symbol);
}

static Status make_symbol(Plain *plain, Span symbol, Span alternative, Expr **expr) {
    Reader *reader = plain->reader;
    uint32_t name = find_span(&plain->written->names, symbol);
    if (name == NONE && (name = name_in_brackets(plain, symbol)) != NONE)
        TRY(written_decide(plain->written, "names", "a name may stand in angle brackets"));
    if (name != NONE) return expr_name(plain->written, offset_of(reader, symbol.start), name, expr);
    if (spells_empty(plain, symbol) && !is_calculus_lambda(plain, symbol, alternative))
        return reader_empty(reader, symbol.start, expr);
    TRY(check_visible(plain, symbol));
    return reader_terminal(reader, symbol, expr);
}

static Status make_item(Plain *plain, Span item, Span alternative, Expr **expr) {
    if (!plain->repeats_names || skip_repeated_name(plain, item) != item.end)
        return make_symbol(plain, item, alternative, expr);

    char mark = item.end[-1];
    TRY(make_symbol(plain, (Span){item.start + 1, item.end - 2}, alternative, expr));
    return expr_repeat(plain->written, mark == '+', mark == '?' ? 1 : UNBOUNDED, expr);
}

Status plain_read_symbols(Plain *plain, Span text, Expr **expr) {
    ExprList symbols = {0};
    Span rest = text;
    for (Span word; span_size(word = plain_take_word(plain, &rest)) > 0;) {
        bool splits = may_split(plain, word);
        while (span_size(word) > 0) {
            Span symbol = splits ? first_symbol(plain, word) : word;
            TRY(make_item(plain, symbol, text, expr));
            TRY(reader_tick(plain->reader));
            expr_list_add(&symbols, *expr);
            word.start = symbol.end;
        }
    }
    return expr_join(plain->written, EXPR_SEQUENCE, offset_of(plain->reader, text.start), symbols,
                     expr);
}

/* A treebank tags punctuation by itself, so in `, -> ,` the second comma is the word. */
static bool tags_itself(const Plain *plain, const Rule *rule, Span text) {
    return !at_word_char(text.start) && *text.start != '<' &&
           span_is(text, written_name(plain->written, rule->name));
}

/* An alternative such as `a ... z`, `2..9` or `0-9`. *body is NULL if it is none. */
static Status read_run(Plain *plain, Span text, Expr **body) {
    enum { LONGEST = 24 };
    *body = NULL;
    if (plain->style == STYLE_LITERAL || span_size(text) > LONGEST) return VALIANT_OK;
    const char *dots = text.start;
    while (dots < text.end && !skip_ellipsis(dots)) dots++;
    bool hyphenated = dots == text.end && span_size(text) == 3 && text.start[1] == '-' &&
                      span_is_among(text, "0-9 1-9 a-z A-Z ");
    if (dots == text.end && !hyphenated) return VALIANT_OK;

    Span first = span_trim((Span){text.start, hyphenated ? text.start + 1 : dots});
    const char *after = hyphenated ? text.start + 2 : skip_ellipsis(dots);
    Span last = span_trim((Span){after < text.end ? after : text.end, text.end});
    if (has_rule(plain, first) || has_rule(plain, last)) return VALIANT_OK;
    TRY(make_run(plain->reader, text.start, first, last, body));
    if (!*body) return VALIANT_OK;
    return written_decide(plain->written, "ranges", "'%.*s' is any one of that range", SHOWN(text));
}

static Status read_alternative(Plain *plain, Span text, Rule *rule) {
    if (tags_itself(plain, rule, text) ||
        (plain->style == STYLE_BARE && skip_ellipsis(text.start) == text.end))
        return reader_terminal(plain->reader, text, &rule->body);
    TRY(read_run(plain, text, &rule->body));
    if (rule->body) return VALIANT_OK;
    bool has_groups = plain->brackets.options && char_span(text.start).end < text.end;
    return (has_groups ? plain_read_groups : plain_read_symbols)(plain, text, &rule->body);
}

Status plain_read_words(Plain *plain) {
    for (size_t i = 0; i < plain->alternatives.count; i++)
        TRY(read_alternative(plain, alternative_text(plain, i), &plain->written->rules.items[i]));
    return VALIANT_OK;
}

Status plain_read_bare(Plain *plain) {
    decide_bracketed_uses(plain);
    TRY(decide_glued(plain));
    TRY(plain_read_words(plain));

    if (is_hand_written(plain)) TRY(with_terminal_uses(plain, decide_bare_dialect));
    if (is_hand_written(plain) && !plain->written->weighted)
        TRY(fill_ellipses(plain->reader, true));
    return with_terminal_uses(plain, check_bare_reading);
}
