/* Rules for what a specification leaves to the reader: names without rules, and prose. */
#include "grammar/decisions.h"
#include "grammar/print.h"
#include "notation/regex/regex.h"
#include "notation/specs/customary.h"
#include "notation/specs/specification.h"

/* Where a name stands. */
typedef struct {
    uint32_t offset; /* of its first use */
    bool used;
    bool in_quotes;    /* somewhere within a string or a comment */
    bool repeated;     /* there, under a repetition */
    bool outside_type; /* somewhere in a rule that is not for types */
    bool in_char_rule; /* somewhere in a rule such as `string_char` */
} Usage;

typedef struct {
    Spec *spec;
    Usage *usage;                      /* by name */
    bool named[MEANING_COUNT];         /* some name without a rule has this meaning */
    bool named_literal[MEANING_COUNT]; /* and says that it is a literal */
} Supplier;

static Span name_span(const Spec *spec, uint32_t name) {
    return span_of(written_name(spec->written, name));
}

/* ---- Bare words ----------------------------------------------------------------------------- */

/* The tokens of a Bison file and the terminals of a bare one are read as text. */
static bool is_bare_word(const Spec *spec, const Expr *expr) {
    if (expr->kind != EXPR_TEXT || expr->offset == NONE || expr->text.size < 2) return false;
    if (expr->text.is_name || spec->written->notation == VALIANT_NOTATION_YACC)
        return expr->text.is_name;

    const char *source = written_text_at(spec->written, expr->offset);
    return (at_word_char(source) || skip_bracketed(source)) &&
           starts_with(source, expr->text.bytes);
}

/* In a bare file `int` is a keyword as likely as not. */
static bool stands_for_token(const Expr *text) {
    Span word = text_span(text);
    Meaning meaning = meaning_of_name(word);
    if (*word.start == '<') return true;
    if (meaning.kind == MEANS_UNKNOWN) return false;
    if (text->text.is_name || is_upper(*word.start)) return true;
    return !span_is_among(word, "int float real double char bool any word times empty ");
}

static Status name_bare_words(Spec *spec, Expr *expr) {
    for (Expr *child = expr->child; child; child = child->next) TRY(name_bare_words(spec, child));
    if (!is_bare_word(spec, expr)) return reader_tick(spec->reader);

    if (!stands_for_token(expr)) {
        /* Bison's tokens are in capitals by convention, whatever the language's keywords are. */
        expr->text.any_case |= expr->text.is_name;
        return VALIANT_OK;
    }
    uint32_t name = NONE;
    TRY(intern_span(&spec->written->names, text_span(expr), &name));
    expr_become(expr, &(Expr){.kind = EXPR_NAME, .offset = expr->offset, .name = name});
    return VALIANT_OK;
}

static Status name_all_bare_words(Spec *spec) {
    Written *written = spec->written;
    for (size_t i = 0; i < written->rules.count; i++) {
        const Rule *rule = &written->rules.items[i];
        TRY(name_bare_words(spec, rule->body));
        if (rule->prec) TRY(name_bare_words(spec, rule->prec));
    }

    /* A word that stands only in a level of precedence is no token of the grammar. */
    for (size_t i = 0; i < written->ranks.count; i++) {
        Expr *token = written->ranks.items[i].token;
        bool unused = is_bare_word(spec, token) && stands_for_token(token) &&
                      !has_span(&written->names, text_span(token));
        if (!unused) TRY(name_bare_words(spec, token));
    }
    return spec_index(spec);
}

/* `char = any character but a quote` is prose, which a reader takes for names without rules. */
static Status find_bare_prose(Spec *spec, Expr *body) {
    Buffer *text = &spec->reader->scratch;
    size_t count = 0;
    size_t undefined = 0;
    text->size = 0;
    for (const Expr *word = body->child; word && word->kind == EXPR_NAME; word = word->next) {
        buffer_format(text, "%s ", written_name(spec->written, word->name));
        undefined += spec_rule_count(spec, word->name) == 0;
        count++;
    }
    TRY(text->status);

    Span exceptions;
    Span words = scratch_span(spec->reader);
    if (body->kind != EXPR_SEQUENCE || undefined < 2 || undefined + 1 < count) return VALIANT_OK;
    if (!span_is_among(take_word(&words), "any Any all All a A an An ") ||
        meaning_of_prose(scratch_span(spec->reader), &exceptions).kind == MEANS_UNKNOWN)
        return VALIANT_OK;

    Expr prose = {.kind = EXPR_CLASS, .offset = body->offset, .set.is_prose = true};
    prose.set.prose = arena_string(&spec->written->arena, text->text, text->size);
    if (!prose.set.prose) return memory_failure(spec->reader->context);
    expr_become(body, &prose);
    return VALIANT_OK;
}

/* ---- Uses ----------------------------------------------------------------------------------- */

/* `around` tells of the place of `expr`. */
static void note_uses(Supplier *supplier, const Expr *expr, Usage around) {
    if (expr->kind == EXPR_NAME) {
        Usage *usage = &supplier->usage[expr->name];
        if (!usage->used) usage->offset = expr->offset;
        usage->used = true;
        usage->in_quotes |= around.in_quotes;
        usage->repeated |= around.in_quotes && around.repeated;
        usage->outside_type |= around.outside_type;
        usage->in_char_rule |= around.in_char_rule;
    }
    Expr *open = NULL;
    around.in_quotes |= is_quoted_sequence(expr, &open);
    around.repeated |= expr->kind == EXPR_REPEAT && expr->repeat.max > 1;
    for (const Expr *child = expr->child; child; child = child->next)
        note_uses(supplier, child, around);
}

static Status survey_uses(Supplier *supplier) {
    Spec *spec = supplier->spec;
    ARENA_NEW(spec->arena, supplier->usage, spec->name_count);
    for (size_t i = 0; i < spec->written->rules.count; i++) {
        const Rule *rule = &spec->written->rules.items[i];
        Words words = words_of(name_span(spec, rule->name));
        note_uses(
            supplier, rule->body,
            (Usage){.in_quotes = words_end_in(&words, "comment "),
                    .outside_type = !words_include(&words, "type types typ datatype "),
                    .in_char_rule = words_include(&words, "char chars character characters "
                                                          "string escape identifier ident ")});
        TRY(reader_tick(spec->reader));
    }

    for (uint32_t name = 0; name < spec->name_count; name++) {
        if (spec_rule_count(spec, name) > 0) continue;
        Meaning meaning = meaning_of_name(name_span(spec, name));
        supplier->named[meaning.kind] = true;
        supplier->named_literal[meaning.kind] |= meaning.literal;
        TRY(reader_tick(spec->reader));
    }
    return VALIANT_OK;
}

/* ---- Meanings ------------------------------------------------------------------------------- */

/* A number has a sign, and a string single quotes, only if the grammar has no other use for them.
 */
static void spell_pattern(const Supplier *supplier, MeaningKind kind, Buffer *pattern) {
    static const char *const patterns[MEANING_COUNT] = {
        [MEANS_IDENTIFIER] = "[\\p{L}_][\\p{L}\\p{M}\\p{Nd}_]*",
        [MEANS_NUMBER] = "\\d+(\\.\\d+)?([eE][+-]?\\d+)?|0[xX][\\da-fA-F]+",
        [MEANS_INTEGER] = "\\d+|0[xX][\\da-fA-F]+",
        [MEANS_FLOAT] = "\\d+(\\.\\d+([eE][+-]?\\d+)?|[eE][+-]?\\d+)",
        [MEANS_STRING] = "\"([^\"\\\\\\r\\n]|\\\\.)*\"",
        [MEANS_CHARACTER] = "'([^'\\\\\\r\\n]|\\\\.\\w*)'",
        [MEANS_ANY] = ".",
        [MEANS_LETTER] = "\\p{L}",
        [MEANS_UPPER] = "\\p{Lu}",
        [MEANS_LOWER] = "\\p{Ll}",
        [MEANS_DIGIT] = "\\d",
        [MEANS_HEX_DIGIT] = "[\\da-fA-F]",
        [MEANS_OCTAL_DIGIT] = "[0-7]",
        [MEANS_NONZERO_DIGIT] = "[1-9]",
        [MEANS_ALPHANUMERIC] = "[\\p{L}\\d]",
        [MEANS_NEWLINE] = "\\r?\\n",
        [MEANS_SPACE] = "\\s",
    };
    const Spec *spec = supplier->spec;
    bool numeric = kind >= MEANS_NUMBER && kind <= MEANS_FLOAT;
    if (numeric && !spec_has_text(spec, "-") && !supplier->named[MEANS_MARK] &&
        spec->written->notation != VALIANT_NOTATION_YACC)
        buffer_add_string(pattern, "-?");
    buffer_add_string(pattern, patterns[kind]);
    if (kind == MEANS_STRING && !spec_has_text(spec, "'") && !supplier->named[MEANS_CHARACTER])
        buffer_add_string(pattern, "|'([^'\\\\\\r\\n]|\\\\.|'')*'");
}

static Status make_pattern(Supplier *supplier, MeaningKind kind, uint32_t offset, Expr **expr) {
    Reader *reader = supplier->spec->reader;
    Buffer pattern = {.context = reader->context};
    spell_pattern(supplier, kind, &pattern);
    Status status = pattern.status;
    if (status == VALIANT_OK) status = make_regex(reader, buffer_string(&pattern), offset, expr);
    buffer_free(&pattern);
    return status;
}

static Status make_either(Written *written, uint32_t offset, Span first, Span second, Expr **expr) {
    Expr *other = NULL;
    TRY(expr_text(written, offset, first.start, span_size(first), expr));
    TRY(expr_text(written, offset, second.start, span_size(second), &other));
    (*expr)->next = other;
    return expr_make(written, EXPR_CHOICE, offset, *expr, expr);
}

static Status make_meaning(Supplier *supplier, Meaning meaning, Span spelling, uint32_t offset,
                           Expr **expr) {
    Written *written = supplier->spec->written;
    switch (meaning.kind) {
    case MEANS_UNKNOWN:
        return expr_text(written, offset, spelling.start, span_size(spelling), expr);
    case MEANS_MARK: return make_either(written, offset, span_of(meaning.mark), spelling, expr);
    case MEANS_BOOLEAN:
        return make_either(written, offset, span_of("true"), span_of("false"), expr);
    case MEANS_END: return expr_make(written, EXPR_END, offset, NULL, expr);
    case MEANS_EMPTY: return expr_make(written, EXPR_SEQUENCE, offset, NULL, expr);
    default: TRY(make_pattern(supplier, meaning.kind, offset, expr));
    }
    if (!meaning.plural) return VALIANT_OK;
    return expr_repeat(written, meaning.kind != MEANS_ANY, UNBOUNDED, expr);
}

/* What a name means where it stands. Within quotes, text is all that it can be. */
static Meaning meaning_in_use(const Supplier *supplier, uint32_t name) {
    Meaning meaning = meaning_of_name(name_span(supplier->spec, name));
    Usage usage = supplier->usage[name];
    Span exceptions;
    if (meaning.kind == MEANS_UNKNOWN && span_has(name_span(supplier->spec, name), ' '))
        meaning = meaning_of_prose(name_span(supplier->spec, name), &exceptions);
    if (meaning.type_word && usage.used &&
        (!usage.outside_type || supplier->named_literal[meaning.kind]) && !usage.in_quotes)
        return (Meaning){0};

    if (meaning.kind == MEANS_CHARACTER && !meaning.literal &&
        (usage.in_quotes || usage.in_char_rule || meaning.plural))
        meaning.kind = MEANS_ANY;
    if (usage.in_quotes && (meaning.kind == MEANS_UNKNOWN || meaning.kind == MEANS_STRING))
        return (Meaning){.kind = MEANS_ANY, .plural = !usage.repeated};
    return meaning;
}

/* ---- Prose ---------------------------------------------------------------------------------- */

/* Takes from *expr the characters that `exceptions` has in quotes. */
static Status subtract_exceptions(Spec *spec, Span exceptions, Expr **expr) {
    Reader *reader = spec->reader;
    reader->ranges.count = 0;
    for (const char *at = exceptions.start; at + 2 < exceptions.end; at++) {
        if (!is_one_of(*at, "'\"`") || at[2] != *at || !is_ascii(at[1])) continue;
        VECTOR_PUSH(reader->context, &reader->ranges, (Range){(uint32_t)at[1], (uint32_t)at[1]});
        at += 2;
    }
    if (reader->ranges.count == 0) return VALIANT_OK;

    Expr *excluded = NULL;
    uint32_t offset = (*expr)->offset;
    TRY(expr_class(spec->written, offset, &reader->ranges, false, &excluded));
    TRY(expr_make(spec->written, EXPR_NOT, offset, excluded, &(*expr)->next));
    return expr_make(spec->written, EXPR_AND, offset, *expr, expr);
}

static Span without_brackets(Span name) {
    bool bracketed = span_size(name) > 2 && *name.start == '<' && name.end[-1] == '>';
    return bracketed ? (Span){name.start + 1, name.end - 1} : name;
}

static Status tell_meaning(Spec *spec, uint32_t name, Meaning meaning, const Expr *expr) {
    TRY(spec_tell(spec, meaning.kind == MEANS_UNKNOWN ? TOLD_SPELLING : TOLD_CUSTOMARY, name));
    if (meaning.kind == MEANS_UNKNOWN) return VALIANT_OK;

    Buffer *text = &spec->reader->scratch;
    text->size = 0;
    print_expr(text, spec->written, expr);
    TRY(text->status);
    return written_decide(spec->written, "customary", "%s -> %s", written_name(spec->written, name),
                          buffer_string(text));
}

/* Prose that is all of a rule means what its name does, unless it says `any character`. Prose that
 * is a part of one, and that nothing here understands, goes on matching nothing. */
static Status replace_prose(Supplier *supplier, uint32_t name, bool whole, Expr *prose) {
    Spec *spec = supplier->spec;
    Span exceptions;
    Span words = span_of(prose->set.prose);
    Meaning meaning = meaning_of_prose(words, &exceptions);
    Meaning by_name = whole ? meaning_in_use(supplier, name) : (Meaning){0};
    bool vague = by_name.kind == MEANS_CHARACTER && !by_name.literal && meaning.kind == MEANS_ANY;
    if (by_name.kind != MEANS_UNKNOWN && !vague) meaning = by_name;
    if (meaning.kind == MEANS_UNKNOWN && !whole) return VALIANT_OK;

    Expr *expr = NULL;
    TRY(make_meaning(supplier, meaning, without_brackets(name_span(spec, name)), prose->offset,
                     &expr));
    if (meaning.kind == MEANS_ANY)
        TRY(subtract_exceptions(spec, exceptions, meaning.plural ? &expr->child : &expr));
    expr_become(prose, expr);
    if (whole) return tell_meaning(spec, name, meaning, prose);
    return written_decide(spec->written, "customary", "'%.*s' in %s", SHOWN(words),
                          written_name(spec->written, name));
}

static Status replace_all_prose(Supplier *supplier, const Rule *rule, Expr *expr) {
    if (expr_is_prose(expr)) {
        bool whole = expr == rule->body && spec_rule_count(supplier->spec, rule->name) == 1;
        return replace_prose(supplier, rule->name, whole, expr);
    }
    for (Expr *child = expr->child; child; child = child->next)
        TRY(replace_all_prose(supplier, rule, child));
    return reader_tick(supplier->spec->reader);
}

/* ---- The whole ------------------------------------------------------------------------------ */

/* `<x>` is x, if that has a rule. */
static Status supply_name(Supplier *supplier, uint32_t name) {
    Spec *spec = supplier->spec;
    uint32_t offset = supplier->usage[name].offset;
    Expr *body = NULL;
    uint32_t plain = find_span(&spec->written->names, without_brackets(name_span(spec, name)));
    if (plain != NONE && spec_rule_count(spec, plain) > 0) {
        TRY(expr_name(spec->written, offset, plain, &body));
        TRY(spec_add_rule(spec, name, offset, body));
        return tell_meaning(spec, name, (Meaning){.kind = MEANS_IDENTIFIER}, body);
    }

    Meaning meaning = meaning_in_use(supplier, name);
    TRY(make_meaning(supplier, meaning, without_brackets(name_span(spec, name)), offset, &body));
    if (meaning.kind == MEANS_UNKNOWN)
        body->text.any_case = spec->written->notation == VALIANT_NOTATION_YACC;

    TRY(spec_add_rule(spec, name, offset, body));
    return tell_meaning(spec, name, meaning, body);
}

Status spec_supply_meanings(Spec *spec) {
    Supplier supplier = {.spec = spec};
    TRY(name_all_bare_words(spec));
    for (size_t i = 0; i < spec->written->rules.count; i++)
        TRY(find_bare_prose(spec, spec->written->rules.items[i].body));
    TRY(survey_uses(&supplier));

    for (size_t i = 0; i < spec->written->rules.count; i++) {
        const Rule *rule = &spec->written->rules.items[i];
        TRY(replace_all_prose(&supplier, rule, rule->body));
    }
    for (uint32_t name = 0; name < spec->name_count; name++)
        if (spec_rule_count(spec, name) == 0 && supplier.usage[name].used)
            TRY(supply_name(&supplier, name));
    return spec_index(spec);
}
