/* The alternatives of a file that does not quote: whatever has no rule is a terminal.
 *
 * If no alternative has a space, and some word holds a nonterminal's name, the file is glued: its
 * words split by longest name, else by character. Angle brackets set a name apart in any file. */
#include "notation/plain/plain.h"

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
    return chosen && span_is(word, chosen);
}

static bool spells_empty(const Plain *plain, Span word) {
    if (plain->style == STYLE_LITERAL) return is_chosen_empty(plain, word);
    return reader_spells_empty(plain->reader, word) || is_empty_quotes(word);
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

/* The first symbol of a word. */
static Span first_symbol(const Plain *plain, Span word) {
    const char *end = skip_angled(plain, word);
    if (plain->glued) {
        const char *name_end = skip_longest_name(plain, word);
        if (name_end && (!end || name_end > end)) end = name_end;
        return end ? (Span){word.start, end} : char_span(word.start);
    }
    if (end || !plain->bracketed_names) return (Span){word.start, end ? end : word.end};
    end = char_span(word.start).end;
    while (end < word.end && !skip_angled(plain, (Span){end, word.end})) end = char_span(end).end;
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
    if (name != NONE) return expr_name(plain->written, offset_of(reader, symbol.start), name, expr);
    if (spells_empty(plain, symbol) && !is_calculus_lambda(plain, symbol, alternative))
        return reader_empty(reader, symbol.start, expr);
    TRY(check_visible(plain, symbol));
    return reader_terminal(reader, symbol, expr);
}

static Status read_alternative(Plain *plain, Span text, Expr **body) {
    ExprList symbols = {0};
    Span rest = text;
    for (Span word; span_size(word = plain_take_word(plain, &rest)) > 0;) {
        bool splits = plain->glued || (plain->bracketed_names && !has_rule(plain, word));
        if (splits && spells_empty(plain, word)) splits = false;
        while (span_size(word) > 0) {
            Span symbol = splits ? first_symbol(plain, word) : word;
            TRY(make_symbol(plain, symbol, text, body));
            TRY(reader_tick(plain->reader));
            expr_list_add(&symbols, *body);
            word.start = symbol.end;
        }
    }
    return expr_join(plain->written, EXPR_SEQUENCE, offset_of(plain->reader, text.start), symbols,
                     body);
}

/* A treebank tags punctuation by itself, so in `, -> ,` the second comma is the word. */
static bool tags_itself(const Plain *plain, const Rule *rule, Span text) {
    return !at_word_char(text.start) && *text.start != '<' &&
           span_is(text, written_name(plain->written, rule->name));
}

Status plain_read_bare(Plain *plain) {
    TRY(decide_glued(plain));
    for (size_t i = 0; i < plain->alternatives.count; i++) {
        Rule *rule = &plain->written->rules.items[i];
        Span text = alternative_text(plain, i);
        TRY(tags_itself(plain, rule, text) ? reader_terminal(plain->reader, text, &rule->body)
                                           : read_alternative(plain, text, &rule->body));
    }
    return VALIANT_OK;
}
