/* Which rules spell characters. To take a rule for a token forbids spaces within it, and to take it
 * for syntax only allows them, so a rule is a token only on evidence:
 *
 *   - characters of alphabets touch, as in `digit {digit}`, with no keyword or separator between;
 *   - it is in quotes, holds free text, or is a regular expression;
 *   - it joins numerals by a point, or joins them at all under a name such as `float`. */
#include "notation/specs/customary.h"
#include "notation/specs/specification.h"

/* ---- Sets of characters --------------------------------------------------------------------- */

enum { BEYOND_ASCII = 127, FEWEST_IN_ALPHABET = 6 };

static CharSet either(CharSet a, CharSet b) { return (CharSet){a.low | b.low, a.high | b.high}; }
static CharSet both(CharSet a, CharSet b) { return (CharSet){a.low & b.low, a.high & b.high}; }
static CharSet others(CharSet set) { return (CharSet){~set.low, ~set.high}; }
static bool is_empty(CharSet set) { return !set.low && !set.high; }

static CharSet with_range(CharSet set, uint32_t first, uint32_t last) {
    if (first > BEYOND_ASCII) first = BEYOND_ASCII;
    for (uint32_t c = first; c <= last && c <= BEYOND_ASCII; c++)
        *(c < 64 ? &set.low : &set.high) |= (uint64_t)1 << (c & 63);
    return set;
}

static CharSet set_of(const char *chars) {
    CharSet set = {0};
    for (; *chars; chars++) set = with_range(set, (unsigned char)*chars, (unsigned char)*chars);
    return set;
}

static bool is_within(CharSet set, const char *chars) {
    return is_empty(both(set, others(set_of(chars))));
}

static const CharSet digits = {0x03FF000000000000U, 0};
static const CharSet letters = {0, 0x87FFFFFE87FFFFFEU}; /* with `_`, and all beyond ASCII */

static bool is_wordy(CharSet set) { return !is_empty(both(set, either(digits, letters))); }

static bool is_large(CharSet set) {
    CharSet wordy = both(set, either(digits, letters));
    unsigned count = 0;
    for (int c = 0; c <= BEYOND_ASCII; c++) count += charset_has(wordy, (char)c);
    return count >= FEWEST_IN_ALPHABET || (charset_has(set, '0') && charset_has(set, '1'));
}

/* ---- Expressions ---------------------------------------------------------------------------- */

static Shape as_alphabet(Shape shape) {
    shape.first_edge = shape.last_edge = EDGE_WORDY | EDGE_ALPHABET;
    shape.has = HAS_ALPHABET;
    shape.free = shape.singles;
    shape.marks = (CharSet){0};
    return shape;
}

static Shape as_word(Shape shape) {
    CharSet telling = is_empty(both(shape.first, digits)) ? shape.free : shape.first;
    bool numeral = !is_empty(both(telling, digits)) && is_empty(both(telling, set_of("zZ")));
    shape.first_edge = is_wordy(shape.first) ? EDGE_WORDY : 0;
    shape.last_edge = is_wordy(shape.last) ? EDGE_WORDY : 0;
    shape.has = numeral ? HAS_NUMERAL : HAS_OTHER_WORD;
    shape.marks = (CharSet){0};
    return shape;
}

static bool is_one_char(Shape shape) {
    return !shape.longer && !shape.nullable && !(shape.has & HAS_SYNTAX);
}

static Shape shape_of_chars(CharSet chars) {
    uint8_t edge = is_wordy(chars) ? EDGE_WORDY : 0;
    Shape shape = {.first_edge = edge, .last_edge = edge};
    shape.first = shape.last = shape.singles = shape.marks = chars;
    return is_large(chars) ? as_alphabet(shape) : shape;
}

static Shape shape_of_class(const Expr *expr) {
    CharSet chars = {0};
    for (uint32_t i = 0; i < expr->set.count; i++)
        chars = with_range(chars, expr->set.ranges[i].first, expr->set.ranges[i].last);
    Shape shape = shape_of_chars(chars);
    return is_wordy(chars) ? as_alphabet(shape) : shape;
}

static Shape shape_of_text(Span text) {
    if (span_size(text) == 0) return (Shape){.nullable = true};
    Shape shape = {.longer = char_span(text.start).end < text.end, .marks = set_of(text.start)};
    shape.first = with_range(shape.first, (unsigned char)*text.start, (unsigned char)*text.start);
    shape.last = set_of(text.end - 1);
    if (!shape.longer) return shape_of_chars(shape.first);

    if (is_letter(text.start[0]) && is_letter(text.start[1])) {
        shape.has = HAS_KEYWORD;
    } else {
        shape.first_edge = is_wordy(shape.first) ? EDGE_WORDY : 0;
        shape.last_edge = is_wordy(shape.last) ? EDGE_WORDY : 0;
    }
    return shape;
}

static bool touch(Shape left, Shape right) {
    return (left.last_edge & right.first_edge & EDGE_WORDY) &&
           ((left.last_edge | right.first_edge) & EDGE_ALPHABET);
}

/* A plus that may be left out is a sign. */
static bool is_separator(Shape shape) {
    if (shape.has & (HAS_ALPHABET | HAS_NUMERAL | HAS_OTHER_WORD) || is_wordy(shape.marks))
        return false;
    return !is_empty(
        both(shape.marks, set_of(shape.nullable ? ",;=()[]{}<>*/ " : ",;=()[]{}<>*/ +")));
}

static Shape either_shape(Shape a, Shape b) {
    return (Shape){.nullable = a.nullable || b.nullable,
                   .longer = a.longer || b.longer,
                   .first_edge = a.first_edge | b.first_edge,
                   .last_edge = a.last_edge | b.last_edge,
                   .has = a.has | b.has,
                   .first = either(a.first, b.first),
                   .last = either(a.last, b.last),
                   .singles = either(a.singles, b.singles),
                   .marks = either(a.marks, b.marks),
                   .free = either(a.free, b.free)};
}

static Shape joined_shape(Shape a, Shape b) {
    Shape shape = either_shape(a, b);
    shape.nullable = a.nullable && b.nullable;
    shape.longer |= !is_empty(a.first) && !is_empty(b.first);
    shape.singles =
        either(b.nullable ? a.singles : (CharSet){0}, a.nullable ? b.singles : (CharSet){0});
    if (!a.nullable) {
        shape.first = a.first;
        shape.first_edge = a.first_edge;
    }
    if (!b.nullable) {
        shape.last = b.last;
        shape.last_edge = b.last_edge;
    }
    if (touch(a, b)) shape.has |= HAS_RUN;
    return shape;
}

static Shape shape_of_sequence(const Spec *spec, const Expr *sequence) {
    Shape shape = {.nullable = true};
    for (const Expr *child = sequence->child; child; child = child->next) {
        Shape part = spec_shape(spec, child);
        if (is_separator(part)) part.has |= HAS_SEPARATOR;
        shape = joined_shape(shape, part);
    }

    Expr *open = NULL;
    if (is_quoted_sequence(sequence, &open)) shape.has = (shape.has & HAS_SYNTAX) | HAS_QUOTES;
    return shape;
}

static Shape shape_of_choice(const Spec *spec, const Expr *choice) {
    Shape shape = {0};
    for (const Expr *child = choice->child; child; child = child->next)
        shape = either_shape(shape, spec_shape(spec, child));
    return is_one_char(shape) && is_large(shape.singles) ? as_alphabet(shape) : shape;
}

static Shape shape_of_repeat(const Spec *spec, const Expr *repeat) {
    Shape shape = spec_shape(spec, repeat->child);
    shape.nullable |= repeat->repeat.min == 0;
    if (repeat->repeat.max < 2) return shape;

    shape.longer = true;
    if (touch(shape, shape)) shape.has |= HAS_RUN;
    if (shape.has & (HAS_NUMERAL | HAS_OTHER_WORD)) shape.has |= HAS_WORD_LIST;
    return shape;
}

/* That of its first positive part, less the characters that a negative part matches. */
static Shape shape_of_conjunction(const Spec *spec, const Expr *conjunction) {
    Shape shape = {0};
    CharSet kept = others((CharSet){0});
    uint16_t syntax = 0;
    bool found = false;
    for (const Expr *child = conjunction->child; child; child = child->next) {
        Shape part = spec_shape(spec, child->kind == EXPR_NOT ? child->child : child);
        syntax |= part.has & HAS_SYNTAX;
        if (child->kind == EXPR_NOT) kept = both(kept, others(part.singles));
        if (child->kind != EXPR_NOT && !found) shape = part;
        found |= child->kind != EXPR_NOT;
    }

    kept = with_range(kept, BEYOND_ASCII, BEYOND_ASCII);
    shape.has |= syntax;
    shape.singles = both(shape.singles, kept);
    if (!shape.longer) shape.first = shape.last = shape.free = shape.singles;
    return shape;
}

static Shape shape_of_regex(const Spec *spec, const Expr *regex) {
    Shape shape = spec_shape(spec, regex->child);
    return is_one_char(shape) && is_wordy(shape.singles) ? as_alphabet(shape) : as_word(shape);
}

Shape spec_shape(const Spec *spec, const Expr *expr) {
    switch (expr->kind) {
    case EXPR_NAME: return spec->shapes[expr->name];
    case EXPR_TEXT: return shape_of_text(text_span(expr));
    case EXPR_CLASS: return shape_of_class(expr);
    case EXPR_SEQUENCE: return shape_of_sequence(spec, expr);
    case EXPR_CHOICE: return shape_of_choice(spec, expr);
    case EXPR_REPEAT: return shape_of_repeat(spec, expr);
    case EXPR_AND: return shape_of_conjunction(spec, expr);
    case EXPR_TOKEN: return shape_of_regex(spec, expr);
    default: return (Shape){.nullable = true, .has = HAS_SYNTAX};
    }
}

/* ---- Names ---------------------------------------------------------------------------------- */

static const char numeral_names[] =
    "number num numeral numeric integer int float floating real double decimal hex hexadecimal "
    "octal binary imaginary exponent fraction fractional mantissa scale digits unsigned ";
static const char word_names[] = "identifier ident id name word symbol string char character ";

/* `number = integer | real` is better left to the parser, whose tree then tells which it is. */
static bool only_chooses_words(const Spec *spec, uint32_t name) {
    for (size_t i = 0; i < spec_rule_count(spec, name); i++) {
        const Expr *body = spec_rule(spec, name, i)->body;
        if (body->kind != EXPR_NAME) return false;
    }
    return true;
}

static bool joins_numerals(const Words *words, Shape shape) {
    if (!(shape.has & (HAS_NUMERAL | HAS_ALPHABET)) || shape.has & HAS_OTHER_WORD) return false;
    if (words_include(words, "list expression expr exp op operation range array statement "))
        return false;
    CharSet punctuation = both(shape.marks, others(either(digits, letters)));
    if (words_include(words, numeral_names))
        return is_within(punctuation, shape.has & HAS_WORD_LIST ? ".'" : ".,'+-#$") && shape.longer;
    return charset_has(shape.marks, '.') && is_within(shape.marks, ".eE") &&
           !(shape.has & HAS_WORD_LIST) && (shape.has & HAS_NUMERAL);
}

static bool spells_characters(const Spec *spec, uint32_t name, const Words *words, Shape shape) {
    const Expr *body = spec_rule(spec, name, 0)->body;
    if (spec_rule_count(spec, name) == 1 && body->kind == EXPR_TOKEN) return true;
    if (words_end_in(words, "comment ") && shape.has & (HAS_ALPHABET | HAS_OTHER_WORD)) return true;
    if (only_chooses_words(spec, name) && !(shape.has & HAS_RUN)) return false;

    /* A token that is only strings is left to the parser, so that its keywords are reserved. */
    bool varies = shape.has & (HAS_ALPHABET | HAS_NUMERAL | HAS_OTHER_WORD | HAS_QUOTES);
    if (spec_rule(spec, name, 0)->spells_token && varies) return true;

    bool has_words = shape.has & (HAS_KEYWORD | HAS_NUMERAL | HAS_OTHER_WORD);
    if (shape.has & HAS_RUN && charset_has(shape.free, ' ') && !has_words) return true;

    bool parted = shape.has & (HAS_KEYWORD | HAS_SEPARATOR);
    if (shape.has & (HAS_RUN | HAS_QUOTES) && (!parted || words_end_in(words, word_names)))
        return true;
    return joins_numerals(words, shape);
}

static bool is_layout(const Words *words, Shape shape) {
    CharSet white = set_of(" \t\n\v\f\r\x7F");
    CharSet all = either(either(shape.first, shape.last), either(shape.marks, shape.free));
    return charset_has(shape.singles, ' ') &&
           (is_empty(both(all, others(white))) ||
            words_end_in(words, "ws whitespace layout spacing "));
}

static ShapeKind judge(const Spec *spec, uint32_t name, Shape shape, bool recursive) {
    Words words = words_of(span_of(written_name(spec->written, name)));
    if (shape.has & HAS_SYNTAX || spec_rule_count(spec, name) == 0) return SHAPE_SYNTAX;
    if (is_layout(&words, shape)) return SHAPE_LAYOUT;

    if (is_one_char(shape) && is_wordy(shape.singles) &&
        (shape.has & HAS_ALPHABET || is_large(shape.singles) ||
         words_end_in(&words, "letter digit char character ")))
        return SHAPE_ALPHABET;
    if (spells_characters(spec, name, &words, shape)) return SHAPE_WORD;
    return recursive && shape.has & (HAS_KEYWORD | HAS_SEPARATOR) ? SHAPE_SYNTAX : SHAPE_PIECE;
}

/* The shape that a name shows to its users. */
static Shape outward_shape(Shape shape, ShapeKind kind) {
    if (kind == SHAPE_ALPHABET) shape = as_alphabet(shape);
    if (kind == SHAPE_WORD) shape = as_word(shape);
    if (kind == SHAPE_SYNTAX) shape.has = HAS_SYNTAX;
    if (kind == SHAPE_PIECE) shape.has &= (uint16_t) ~(HAS_RUN | HAS_QUOTES);
    if (kind == SHAPE_LAYOUT) {
        shape.has = 0;
        shape.marks = set_of(" ");
        shape.first_edge = shape.last_edge = 0;
    }
    shape.kind = kind;
    return shape;
}

static Status gather(Spec *spec, uint32_t name) {
    Shape shape = {0};
    for (size_t i = 0; i < spec_rule_count(spec, name); i++) {
        shape = either_shape(shape, spec_shape(spec, spec_rule(spec, name, i)->body));
        TRY(reader_tick(spec->reader));
    }
    spec->shapes[name] = shape;
    return VALIANT_OK;
}

/* Names that use each other are gathered in rounds. A token's recursion is through a few names at
 * most, and is all syntax if any of them is. */
static Status judge_component(Spec *spec, const uint32_t *names, size_t count, bool recursive) {
    enum { MOST_NAMES = 4 };
    bool syntax = count > MOST_NAMES;
    size_t rounds = recursive && !syntax ? count + 2 : 1;
    for (size_t round = 0; round < rounds; round++)
        for (size_t i = 0; i < count; i++) TRY(gather(spec, names[i]));

    for (size_t i = 0; i < count; i++) {
        Shape *shape = &spec->shapes[names[i]];
        if (recursive && shape->has & (HAS_NUMERAL | HAS_OTHER_WORD)) shape->has |= HAS_WORD_LIST;
        shape->kind = judge(spec, names[i], *shape, recursive);
        syntax |= shape->kind == SHAPE_SYNTAX;
    }
    for (size_t i = 0; i < count; i++) {
        Shape *shape = &spec->shapes[names[i]];
        *shape = outward_shape(*shape, syntax ? SHAPE_SYNTAX : shape->kind);
    }
    return VALIANT_OK;
}

Status spec_find_shapes(Spec *spec) {
    Components components;
    ARENA_NEW(spec->arena, spec->shapes, spec->name_count);
    TRY(digraph_components(spec->arena, &spec->uses, &components));

    const Digraph *members = &components.members;
    for (size_t c = 0; c < components.count; c++)
        TRY(judge_component(spec, members->to + members->first[c],
                            members->first[c + 1] - members->first[c], components.cyclic[c]));
    return VALIANT_OK;
}
