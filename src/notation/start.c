/* Which symbol starts the grammar: the caller's choice, else the file's, else a guess. */
#include "base/digraph.h"
#include "base/text/spelling.h"
#include "notation/table.h"

/* ---- The caller's choice -------------------------------------------------------------------- */

static Span without_brackets(const char *name) {
    Span span = span_of(name);
    bool bracketed = span_size(span) > 2 && *name == '<' && span.end[-1] == '>';
    return bracketed ? (Span){span.start + 1, span.end - 1} : span;
}

/* The name as it is spelt, or else between angle brackets. */
static Status find_name(Reader *reader, const char *wanted, uint32_t *name) {
    *name = find_span(&reader->written->names, span_of(wanted));
    if (*name != NONE) return VALIANT_OK;
    reader->scratch.size = 0;
    buffer_format(&reader->scratch, "<%s>", wanted);
    *name = find_span(&reader->written->names, scratch_span(reader));
    return reader->scratch.status;
}

static Status take_given_start(Reader *reader, const char *wanted) {
    Written *written = reader->written;
    TRY(find_name(reader, wanted, &written->start));
    if (written->start != NONE) return VALIANT_OK;
    Speller speller = speller_make(wanted, strlen(wanted));
    for (uint32_t name = 0; name < written->names.keys.count; name++) {
        Span spelling = without_brackets(written_name(written, name));
        if (notation_of(written->notation)->names_ignore_case &&
            span_is_any_case(spelling, wanted)) {
            written->start = name;
            return VALIANT_OK;
        }
        speller_offer(&speller, spelling.start, span_size(spelling));
        TRY(reader_tick(reader));
    }
    if (!speller.nearest.text)
        return grammar_error(&reader->reporter, NOWHERE, "the start symbol '%s' has no rule",
                             wanted);
    return grammar_error(&reader->reporter, NOWHERE,
                         "the start symbol '%s' has no rule; did you mean '%.*s'?", wanted,
                         (int)speller.nearest.size, speller.nearest.text);
}

/* ---- Who reaches whom ----------------------------------------------------------------------- */

typedef struct {
    Reader *reader;
    const Written *written;
    Digraph uses;
    uint32_t *defined_at; /* by name: where the file first gives it a rule, or NONE */
    bool *used;           /* on the right side of another name */
    bool *used_by_itself;
    size_t defined_count;
    /* Searches are numbered from 1, and each name bears the number of the last to reach it. */
    uint32_t *reached_by, *queue;
    uint32_t search;
    size_t work;
} Survey;

static Status add_uses(Survey *survey, uint32_t user, const Expr *expr, Arcs *arcs) {
    if (expr->kind == EXPR_NAME) {
        (expr->name == user ? survey->used_by_itself : survey->used)[expr->name] = true;
        VECTOR_PUSH(survey->reader->context, arcs, (Arc){user, expr->name});
    }
    for (const Expr *child = expr->child; child; child = child->next)
        TRY(add_uses(survey, user, child, arcs));
    return reader_tick(survey->reader);
}

static Status survey_rules(Survey *survey, Arcs *arcs) {
    Arena *arena = &survey->reader->arena;
    size_t count = survey->written->names.keys.count;
    ARENA_NEW(arena, survey->defined_at, count);
    ARENA_NEW(arena, survey->used, count);
    ARENA_NEW(arena, survey->used_by_itself, count);
    ARENA_NEW(arena, survey->reached_by, count);
    ARENA_NEW(arena, survey->queue, count);
    memset(survey->defined_at, 0xFF, count * sizeof *survey->defined_at);
    VECTOR_RESERVE(arena->context, arcs, 2 * survey->written->rules.count);
    for (size_t i = 0; i < survey->written->rules.count; i++) {
        const Rule *rule = &survey->written->rules.items[i];
        if (!rule->implied && survey->defined_at[rule->name] == NONE) {
            survey->defined_at[rule->name] = rule->offset;
            survey->defined_count++;
        }
        TRY(add_uses(survey, rule->name, rule->body, arcs));
    }
    return digraph_build(arena, count, arcs, &survey->uses);
}

static bool is_defined(const Survey *survey, uint32_t name) {
    return name != NONE && survey->defined_at[name] != NONE;
}

/* How many of the file's nonterminals `from` reaches, itself included. */
static size_t reach(Survey *survey, uint32_t from) {
    const Digraph *uses = &survey->uses;
    size_t count = 0;
    survey->queue[0] = from;
    survey->reached_by[from] = ++survey->search;
    for (size_t head = 0, tail = 1; head < tail; head++) {
        uint32_t name = survey->queue[head];
        count += is_defined(survey, name);
        for (uint32_t arc = uses->first[name]; arc < uses->first[name + 1]; arc++) {
            survey->work++;
            if (survey->reached_by[uses->to[arc]] == survey->search) continue;
            survey->reached_by[uses->to[arc]] = survey->search;
            survey->queue[tail++] = uses->to[arc];
        }
    }
    return count;
}

static bool reaches(Survey *survey, uint32_t from, uint32_t to) {
    reach(survey, from);
    return survey->reached_by[to] == survey->search;
}

/* ---- The guess in a plain grammar ----------------------------------------------------------- */

static Status guess_by_name(Survey *survey, uint32_t first, uint32_t *start) {
    static const char *const customary[] = {"ROOT", "TOP", "START", "S0", "S'"};
    for (size_t i = 0; i < COUNT_OF(customary); i++) {
        TRY(find_name(survey->reader, customary[i], start));
        if (is_defined(survey, *start) && !survey->used[*start] && !survey->used_by_itself[*start])
            return VALIANT_OK;
    }
    TRY(find_name(survey->reader, "S", start));
    if (!is_defined(survey, *start) ||
        (reaches(survey, first, *start) && !reaches(survey, *start, first)))
        *start = first;
    return VALIANT_OK;
}

/* The name that reaches most, if that is over *most. One that another reaches cannot beat it, so
 * the search goes from users to the used. Its effort is bounded, to stay linear. */
static Status find_widest(Survey *survey, size_t *most, uint32_t *widest) {
    enum { MAX_PASSES = 32 };
    Components components;
    size_t count = survey->uses.node_count;
    TRY(digraph_components(&survey->reader->arena, &survey->uses, &components));
    uint32_t first_search = survey->search;
    size_t budget = MAX_PASSES * (count + survey->uses.first[count]);
    for (size_t i = count; i-- > 0 && survey->work < budget;) {
        uint32_t name = components.members.to[i];
        if (survey->reached_by[name] >= first_search) continue;
        size_t reached = reach(survey, name);
        TRY(reader_tick(survey->reader));
        if (reached <= *most) continue;
        *most = reached;
        *widest = name;
    }
    return VALIANT_OK;
}

static Status doubt_guess(Survey *survey, uint32_t start) {
    size_t reached = reach(survey, start);
    if (2 * reached >= survey->defined_count) return VALIANT_OK;
    size_t most = reached;
    uint32_t rival = NONE;
    TRY(find_widest(survey, &most, &rival));
    if (rival == NONE) return VALIANT_OK;
    return grammar_error(&survey->reader->reporter, survey->defined_at[start],
                         "which is the start symbol? '%s' reaches only %lu of %lu nonterminals, "
                         "and '%s' reaches %lu; choose with --start or a %%start line",
                         written_name(survey->written, start), (unsigned long)reached,
                         (unsigned long)survey->defined_count, written_name(survey->written, rival),
                         (unsigned long)most);
}

static Status guess_plain_start(Survey *survey, uint32_t *start) {
    uint32_t first = *start;
    TRY(guess_by_name(survey, first, start));
    TRY(doubt_guess(survey, *start));
    if (*start == first) return VALIANT_OK;
    return report(&survey->reader->reporter, VALIANT_NOTE, survey->defined_at[*start],
                  "the start symbol is taken to be '%s', not the first rule's '%s'; --start or a "
                  "%%start line chooses",
                  written_name(survey->written, *start), written_name(survey->written, first));
}

/* ---- The first rule, in a specification's grammar ------------------------------------------- */

static Status note_other_roots(Survey *survey, uint32_t start) {
    enum { MAX_LISTED = 8 };
    size_t reached = reach(survey, start);
    if (2 * reached >= survey->defined_count) return VALIANT_OK;
    Buffer *list = &survey->reader->scratch;
    size_t count = 0;
    list->size = 0;
    for (uint32_t name = 0; name < survey->uses.node_count; name++)
        if (name != start && is_defined(survey, name) && !survey->used[name] &&
            ++count <= MAX_LISTED)
            buffer_format(list, "%s'%s'", count == 1 ? ", such as " : ", ",
                          written_name(survey->written, name));
    if (count > MAX_LISTED)
        buffer_format(list, " or %lu more that no rule uses", (unsigned long)(count - MAX_LISTED));
    TRY(list->status);
    return report(&survey->reader->reporter, VALIANT_NOTE, survey->defined_at[start],
                  "the start symbol is the first rule's '%s', which reaches only %lu of %lu "
                  "nonterminals; --start chooses another%s",
                  written_name(survey->written, start), (unsigned long)reached,
                  (unsigned long)survey->defined_count, count ? buffer_string(list) : "");
}

Status choose_start(Reader *reader) {
    Written *written = reader->written;
    if (reader->options->start) return take_given_start(reader, reader->options->start);
    if (written->start != NONE) return VALIANT_OK;
    written->start = written->rules.items[0].name;
    Survey survey = {.reader = reader, .written = written};
    Arcs arcs = {0};
    Status status = survey_rules(&survey, &arcs);
    VECTOR_FREE(reader->context, &arcs);
    TRY(status);
    if (written->notation == VALIANT_NOTATION_PLAIN)
        return guess_plain_start(&survey, &written->start);
    return note_other_roots(&survey, written->start);
}
