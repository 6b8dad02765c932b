#include "notation/specs/settle.h"

#include "grammar/decisions.h"
#include "notation/regex/regex.h"
#include "notation/specs/specification.h"

/* ---- The index ------------------------------------------------------------------------------ */

static Status index_expr(Spec *spec, uint32_t user, const Expr *expr, Arcs *uses) {
    uint32_t number = NONE;
    if (expr->kind == EXPR_TOKEN) return VALIANT_OK;
    if (expr->kind == EXPR_NAME) VECTOR_PUSH(spec->reader->context, uses, (Arc){user, expr->name});
    if (expr->kind == EXPR_TEXT) TRY(intern_span(&spec->texts, text_span(expr), &number));
    for (const Expr *child = expr->child; child; child = child->next)
        TRY(index_expr(spec, user, child, uses));
    return reader_tick(spec->reader);
}

static Status build_index(Spec *spec, Arcs *rules, Arcs *uses) {
    const Written *written = spec->written;
    spec->name_count = written->names.keys.count;
    for (uint32_t i = 0; i < written->rules.count; i++) {
        const Rule *rule = &written->rules.items[i];
        VECTOR_PUSH(spec->reader->context, rules, (Arc){rule->name, i});
        TRY(index_expr(spec, rule->name, rule->body, uses));
    }
    TRY(digraph_build(spec->arena, spec->name_count, rules, &spec->rules_of));
    return digraph_build(spec->arena, spec->name_count, uses, &spec->uses);
}

Status spec_index(Spec *spec) {
    Arcs rules = {0};
    Arcs uses = {0};
    Status status = build_index(spec, &rules, &uses);
    VECTOR_FREE(spec->reader->context, &rules);
    VECTOR_FREE(spec->reader->context, &uses);
    return status;
}

Status spec_add_rule(Spec *spec, uint32_t name, uint32_t offset, Expr *body) {
    Written *written = spec->written;
    TRY(written_add_rule(written, name, offset, offset, body));
    written->rules.items[written->rules.count - 1].implied = true;
    return VALIANT_OK;
}

/* ---- The start ------------------------------------------------------------------------------ */

/* How many names `from` reaches. `seen` holds the last name to have reached each, plus one. */
static size_t count_reached(const Spec *spec, uint32_t from, uint32_t *seen, uint32_t *queue) {
    size_t count = 1;
    queue[0] = from;
    seen[from] = from + 1;
    for (size_t i = 0; i < count; i++) {
        for (uint32_t arc = spec->uses.first[queue[i]]; arc < spec->uses.first[queue[i] + 1];
             arc++) {
            uint32_t name = spec->uses.to[arc];
            if (seen[name] != from + 1) queue[count++] = name;
            seen[name] = from + 1;
        }
    }
    return count;
}

/* Many specifications start with their letters and digits, and end with the program. The first
 * rule yields to one that reaches twice as much. */
static Status guess_start(Spec *spec) {
    enum { MOST_SEARCHES = 64 };
    uint32_t *seen = NULL;
    uint32_t *queue = NULL;
    Components components;
    ARENA_NEW(spec->arena, seen, spec->name_count);
    ARENA_NEW(spec->arena, queue, spec->name_count);
    TRY(digraph_components(spec->arena, &spec->uses, &components));

    uint32_t first = spec->written->rules.items[0].name;
    size_t to_beat = 2 * count_reached(spec, first, seen, queue) - 1;
    for (size_t c = components.count, searches = 0; c-- > 0 && searches < MOST_SEARCHES;) {
        const Digraph *members = &components.members;
        uint32_t name = NONE;
        for (uint32_t i = members->first[c]; i < members->first[c + 1]; i++)
            if (members->to[i] < name) name = members->to[i];
        if (seen[name]) continue;

        size_t reached = count_reached(spec, name, seen, queue);
        searches++;
        if (reached <= to_beat) continue;
        to_beat = reached;
        spec->written->start = name;
        spec->start_guessed = true;
    }
    return VALIANT_OK;
}

/* ---- Telling -------------------------------------------------------------------------------- */

static const struct {
    const char *topic, *lead;
} tellings[TOLD_KINDS] = {
    [TOLD_TOKEN] = {"lexical", "the tokens are"},
    [TOLD_CUSTOMARY] = {NULL, "by custom:"},
    [TOLD_SPELLING] = {"spelling", "matching their own spelling:"},
    [TOLD_SKIPPED] = {"skipped", "skipped:"},
    [TOLD_UNUSED] = {"unused", NULL},
};

static void list_names(const Spec *spec, const Indices *names, size_t most, Buffer *text) {
    for (size_t i = 0; i < names->count && i < most; i++)
        buffer_format(text, "%s%s", i ? ", " : "", written_name(spec->written, names->items[i]));
    if (names->count > most)
        buffer_format(text, " and %lu more", (unsigned long)(names->count - most));
}

static Status record_decisions(Spec *spec) {
    Buffer *text = &spec->reader->scratch;
    for (size_t kind = 0; kind < TOLD_KINDS; kind++) {
        if (!tellings[kind].topic || spec->told[kind].count == 0) continue;
        text->size = 0;
        list_names(spec, &spec->told[kind], SIZE_MAX, text);
        TRY(text->status);
        TRY(written_decide(spec->written, tellings[kind].topic, "%s", buffer_string(text)));
    }
    return VALIANT_OK;
}

static Status give_note(Spec *spec) {
    enum { MOST_LISTED = 6 };
    Buffer *text = &spec->reader->scratch;
    text->size = 0;
    if (spec->start_guessed)
        buffer_format(text, "the start is %s; ", written_name(spec->written, spec->written->start));
    for (size_t kind = 0; kind < TOLD_KINDS; kind++) {
        if (!tellings[kind].lead || spec->told[kind].count == 0) continue;
        buffer_format(text, "%s ", tellings[kind].lead);
        list_names(spec, &spec->told[kind], MOST_LISTED, text);
        buffer_add_string(text, "; ");
    }

    if (text->size == 0 || text->status != VALIANT_OK) return text->status;
    return report(&spec->reader->reporter, VALIANT_NOTE, NOWHERE,
                  "%s'valiant lint' shows all that was decided, and --rule overrides it",
                  buffer_string(text));
}

/* ---- The whole ------------------------------------------------------------------------------ */

static Status settle_specification(Spec *spec) {
    TRY(spec_supply_meanings(spec));
    if (!spec->reader->options->start && spec->written->start == NONE) TRY(guess_start(spec));
    TRY(choose_start(spec->reader));

    TRY(spec_find_shapes(spec));
    TRY(spec_bound_quoted(spec));
    TRY(spec_make_tokens(spec));

    TRY(record_decisions(spec));
    return give_note(spec);
}

static bool states_its_tokens(const TokenRules *lexer) {
    for (size_t i = 0; i < lexer->rules.count; i++)
        if (lexer->rules.items[i].name != NONE) return true;
    return lexer->stated || lexer->policy == LEXER_FIRST_RULE_WINS;
}

static Status read_as_specification(Reader *reader) {
    Spec spec = {.reader = reader,
                 .written = reader->written,
                 .arena = &reader->arena,
                 .texts = interner_make(reader->context)};
    Status status = settle_specification(&spec);
    for (size_t kind = 0; kind < TOLD_KINDS; kind++) VECTOR_FREE(reader->context, &spec.told[kind]);
    interner_free(&spec.texts);
    return status;
}

/* In `words` mode each character of a regular expression would be a word. */
static Status fit_regexes(Reader *reader, Expr *expr) {
    if (expr->kind == EXPR_TOKEN && reader->written->tokens == VALIANT_TOKENS_WORDS)
        return grammar_error(&reader->reporter, expr->offset,
                             "a regular expression cannot match words; say --tokens lexemes");
    if (expr->kind == EXPR_TOKEN) return regex_make_unambiguous(reader, expr);
    for (Expr *child = expr->child; child; child = child->next) TRY(fit_regexes(reader, child));
    return VALIANT_OK;
}

Status settle_start_and_tokens(Reader *reader) {
    Written *written = reader->written;
    for (size_t r = 0; r < written->rules.count && written->tokens != VALIANT_TOKENS_LEXEMES; r++)
        TRY(fit_regexes(reader, written->rules.items[r].body));

    bool unstated =
        written->tokens == VALIANT_TOKENS_LEXEMES && !states_its_tokens(&written->lexer);
    TRY(unstated ? read_as_specification(reader) : choose_start(reader));
    return warn_of_gaps_left(reader);
}
