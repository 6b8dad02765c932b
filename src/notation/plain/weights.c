/* Which numbers at the ends of alternatives are weights?
 *
 * `[0.4]` and `(0.4)` always are. `; 0.4`, `:0.4` and `# 0.4` are if every alternative has one. So
 * is a whole number in brackets, which could also be a class. */
#include "notation/plain/plain.h"

#include <float.h>

/* A number that ends an alternative, with the mark before it. */
typedef struct {
    char mark; /* one of "[(;:#", a space if it has none, or 0 if there is no number */
    const char *start;
    Number number;
    bool after_symbol;
    bool class_like; /* as `[01]` and `[25]` are, while a class of one digit would be pointless */
    bool padded;     /* as `[01]` is, which no weight would be */
} Tail;

Status plain_check_weight(Plain *plain, const char *at, Number weight) {
    plain->written->weighted = true;
    if (weight.value < 0)
        return reader_error(
            plain->reader, at,
            "a weight cannot be negative; give probabilities, not their logarithms");
    if (!weight.out_of_range) return VALIANT_OK;
    return reader_error(plain->reader, at, "this weight is outside the range of 1e-323 to 1e308");
}

/* A number, or a fraction such as `1/3`. That could be a class too, so it counts as whole. */
static bool is_weight(Span text, Number *number) {
    const char *slash = memchr(text.start, '/', span_size(text));
    if (!slash) return is_number(text, number);
    Number divisor;
    if (!is_number((Span){text.start, slash}, number) || !number->whole || number->out_of_range ||
        !is_number((Span){slash + 1, text.end}, &divisor) || !divisor.whole || divisor.value < 1)
        return false;
    number->value /= divisor.value;
    return true;
}

/* What could be a number at the end of a text. */
static Span last_digits(Span text) {
    Span digits = {text.end, text.end};
    while (digits.start > text.start &&
           (is_digit(digits.start[-1]) || is_one_of(digits.start[-1], ".eE+-/")))
        digits.start--;
    return digits;
}

static Tail bracketed_tail(const Plain *plain, Span text, char opener) {
    Span digits = last_digits(span_trim((Span){text.start, text.end - 1}));
    Span before = span_trim((Span){text.start, digits.start});
    Tail tail = {0};
    bool final_point = span_size(digits) > 1 && digits.end[-1] == '.';
    digits.end -= final_point;
    if (span_size(before) == 0 || before.end[-1] != opener || !is_weight(digits, &tail.number))
        return tail;
    tail.number.whole &= !final_point;
    tail.start = before.end - 1;
    tail.after_symbol = tail.start > text.start;
    /* A bare `a[0]` or `f(1)` is made of terminals. */
    bool quoted = plain->style == STYLE_QUOTED;
    if (tail.number.whole && !quoted && tail.after_symbol && !after_space(tail.start)) return tail;
    tail.class_like =
        opener == '[' && quoted && span_size(digits) > 1 && skip_digits(digits.start) == digits.end;
    tail.padded = tail.class_like && *digits.start == '0';
    tail.mark = opener;
    return tail;
}

static Tail tail_of(const Plain *plain, size_t rule) {
    Span text = alternative_text(plain, rule);
    Tail tail = {0};
    if (span_size(text) == 0) return tail;
    if (text.end[-1] == ']') return bracketed_tail(plain, text, '[');
    if (text.end[-1] == ')') return bracketed_tail(plain, text, '(');
    if (!is_digit(text.end[-1])) return tail;
    Span digits = last_digits(text);
    Span before = span_trim((Span){text.start, digits.start});
    bool marked = span_size(before) > 0 && is_one_of(before.end[-1], ";:#");
    bool apart = digits.start == text.start || after_space(digits.start);
    if ((!marked && !apart) || !is_weight(digits, &tail.number)) return tail;
    tail.start = marked ? before.end - 1 : digits.start;
    tail.after_symbol = tail.start > text.start;
    tail.mark = *(marked ? tail.start : " ");
    return tail;
}

static Status multiply_weight(Plain *plain, size_t rule, const char *at, Number factor) {
    Rule *written_rule = &plain->written->rules.items[rule];
    factor.value *= written_rule->weight;
    factor.out_of_range |= factor.value > DBL_MAX;
    written_rule->weight = factor.value;
    return plain_check_weight(plain, at, factor);
}

static Status take_tail(Plain *plain, size_t rule, Tail tail) {
    TRY(multiply_weight(plain, rule, tail.start, tail.number));
    end_alternative_at(plain, rule, tail.start);
    return reader_tick(plain->reader);
}

/* Takes the numbers after `mark` if every alternative has one. */
static Status take_if_all(Plain *plain, char mark, bool *taken) {
    size_t count = plain->alternatives.count;
    for (size_t rule = 0; rule < count; rule++) {
        if (tail_of(plain, rule).mark != mark) return VALIANT_OK;
        TRY(reader_tick(plain->reader));
    }
    for (size_t rule = 0; rule < count; rule++) TRY(take_tail(plain, rule, tail_of(plain, rule)));
    *taken = true;
    return VALIANT_OK;
}

Status plain_take_hash_weights(Plain *plain) {
    bool taken = false;
    if (!plain->copy || !strchr(plain->copy, '#')) return VALIANT_OK;
    TRY(take_if_all(plain, '#', &taken));
    for (size_t rule = 0; !taken && rule < plain->alternatives.count; rule++) {
        Tail tail = tail_of(plain, rule);
        TRY(reader_tick(plain->reader));
        if (tail.mark != '#' || *skip_blanks(alternative_text(plain, rule).end) == '|') continue;
        if (plain->style == STYLE_BARE &&
            !(tail.after_symbol && after_space(tail.start) && at_blank(tail.start + 1)))
            continue;
        end_alternative_at(plain, rule, tail.start);
        if (!tail.number.whole)
            TRY(reader_warn(plain->reader, tail.start,
                            "this is read as a comment, since not every alternative has a weight "
                            "after '#'; a weight in '[ ]' always counts"));
    }
    return VALIANT_OK;
}

static bool is_bracketed(Tail tail) { return tail.mark == '[' || tail.mark == '('; }

/* How many alternatives end in each way. */
typedef struct {
    size_t decimal, whole, unmarked, unmarked_decimal;
    const char *first_whole, *first_class_like, *first_unmarked, *first_marked;
} Tally;

static Status tally_tails(Plain *plain, Tally *tally) {
    for (size_t rule = 0; rule < plain->alternatives.count; rule++) {
        Tail tail = tail_of(plain, rule);
        TRY(reader_tick(plain->reader));
        if (is_bracketed(tail) && !tail.number.whole) {
            tally->decimal++;
        } else if (is_bracketed(tail)) {
            tally->whole += tail.after_symbol && !tail.padded;
            if (tail.class_like && !tally->first_class_like) tally->first_class_like = tail.start;
            if (!tally->first_whole) tally->first_whole = tail.start;
        } else if (tail.mark == ' ' && tail.after_symbol) {
            tally->unmarked_decimal += !tail.number.whole;
            if (tally->unmarked++ == 0) tally->first_unmarked = tail.start;
        } else if (tail.mark && tail.mark != ' ' && !tail.number.whole && !tally->first_marked) {
            tally->first_marked = tail.start;
        }
    }
    return VALIANT_OK;
}

/* In `S -> 0 S 1 | 0 1`, numbers stand before the ends of alternatives too, so they are symbols. */
static bool has_inner_number(const Plain *plain) {
    for (size_t rule = 0; rule < plain->alternatives.count; rule++) {
        Span rest = alternative_text(plain, rule);
        Number number;
        while (span_size(rest) > 0)
            if (is_number(take_word(&rest), &number) && span_size(rest) > 0) return true;
    }
    return false;
}

static Status refuse_unmarked(Plain *plain, const Tally *tally) {
    size_t count = plain->alternatives.count;
    bool all =
        tally->unmarked == count && (tally->unmarked_decimal > 0 || !has_inner_number(plain));
    if (plain->written->weighted || (!all && 2 * tally->unmarked_decimal <= count))
        return VALIANT_OK;
    return reader_error(plain->reader, tally->first_unmarked,
                        "is this number a weight or a terminal? Write weights as [0.4] after an "
                        "arrow's right side, or quote the terminals");
}

static Status take_bracketed(Plain *plain, const Tally *tally) {
    bool all = tally->decimal + tally->whole == plain->alternatives.count;
    const char *doubtful = all ? tally->first_class_like : tally->first_whole;
    if (doubtful && (tally->decimal > 0 || plain->written->weighted))
        return reader_error(plain->reader, doubtful,
                            "is this a weight or %s? Give a weight a point, as in [1.0]; otherwise "
                            "put the weight [1.0] after it",
                            plain->style == STYLE_QUOTED ? "a class" : "a terminal");
    for (size_t rule = 0; (all || tally->decimal > 0) && rule < plain->alternatives.count; rule++) {
        Tail tail = tail_of(plain, rule);
        if (is_bracketed(tail)) TRY(take_tail(plain, rule, tail));
    }
    return VALIANT_OK;
}

/* NLTK lets `[0.4]` start an alternative, too. Beside such weights, `[1]` is one as well. */
static Status take_leading(Plain *plain, size_t rule, bool one_digit) {
    Span text = alternative_text(plain, rule);
    Number number;
    if (*text.start != '[' || span_size(text) == 0) return VALIANT_OK;
    size_t size = number_read(text.start + 1, span_size(text) - 1, &number);
    const char *end = text.start + 1 + size;
    if (size == 0 || (one_digit ? size > 1 : number.whole) || *end != ']' || end + 1 >= text.end ||
        is_one_of(*skip_blanks(end + 1), "*+?{["))
        return VALIANT_OK;
    TRY(multiply_weight(plain, rule, text.start, number));
    plain->alternatives.items[rule] = offsets_from(plain, span_trim((Span){end + 1, text.end}));
    return VALIANT_OK;
}

static Status take_all_leading(Plain *plain) {
    bool was_weighted = plain->written->weighted;
    for (size_t rule = 0; rule < plain->alternatives.count; rule++)
        TRY(take_leading(plain, rule, false));
    if (plain->written->weighted == was_weighted) return VALIANT_OK;
    for (size_t rule = 0; rule < plain->alternatives.count; rule++)
        TRY(take_leading(plain, rule, true));
    return VALIANT_OK;
}

Status plain_take_weights(Plain *plain) {
    if (plain->style != STYLE_LITERAL) TRY(take_all_leading(plain));

    bool taken = false;
    Tally tally = {0};
    if (plain->style != STYLE_LITERAL) TRY(take_if_all(plain, ';', &taken));
    if (plain->style != STYLE_LITERAL && !taken) TRY(take_if_all(plain, ':', &taken));
    if (taken) return VALIANT_OK;
    TRY(tally_tails(plain, &tally));
    TRY(refuse_unmarked(plain, &tally));
    if (plain->style == STYLE_LITERAL) return VALIANT_OK;
    if (tally.first_marked)
        return reader_error(plain->reader, tally.first_marked,
                            "a number after '%c' is a weight only if every alternative has one; "
                            "give each its own, or write this one in '[ ]'",
                            *tally.first_marked);
    return take_bracketed(plain, &tally);
}
