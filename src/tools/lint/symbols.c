/* The findings about symbols and rules, each with its place and a likely fix. */
#include "base/text/spelling.h"
#include "grammar/bnf/analysis.h"
#include "lexer/lexemes/spelling.h"
#include "tools/lint/lint.h"
#include "tools/lint/tokens.h"

#include <stdlib.h>
#include <string.h>

/* Comparing every name with every other would be quadratic, so suggestions stop after these. */
enum { MAX_COMPARISONS = 2000000, MAX_CYCLE_SHOWN = 8 };

typedef struct {
    uint32_t offset;
    valiant_finding_kind kind;
    uint32_t subject; /* a symbol; for a duplicate or a doubt, its index */
} Suspect;

typedef struct {
    const Written *written;
    const Bnf *bnf;
    const Alphabet *alphabet;
    Context *context;
    Arena *arena;
    Arena scratch;
    bool *stated; /* by name: whether the file has a rule for it */
    Digraph same_span;
    Components cycles;
    uint32_t *came_from; /* by symbol, in the walk round a cycle */
    VECTOR(Suspect) suspects;
    Indices queue;
    Buffer text, fix, safe;
    size_t comparisons;
    valiant_message *message; /* the last that was placed; NULL if memory ran out */
} Linter;

static const Production *first_production(const Bnf *bnf, uint32_t symbol) {
    return &bnf->productions.items[bnf->productions_of.to[bnf->productions_of.first[symbol]]];
}

static const char *name_of(const Linter *linter, uint32_t symbol) {
    return written_name(linter->written, bnf_owner(linter->written, linter->bnf, symbol));
}

/* ---- What is wrong -------------------------------------------------------------------------- */

static Status suspect(Linter *linter, valiant_finding_kind kind, uint32_t symbol) {
    VECTOR_PUSH(linter->context, &linter->suspects,
                (Suspect){linter->bnf->symbols.items[symbol].offset, kind, symbol});
    return VALIANT_OK;
}

static Status suspect_tokens(Linter *linter) {
    Spellings spellings;
    if (!linter->alphabet->lexer) return VALIANT_OK;
    TRY(spellings_find(linter->alphabet, &linter->scratch, &spellings));
    for (uint32_t s = 0; s < linter->bnf->symbols.count; s++) {
        const Symbol *symbol = &linter->bnf->symbols.items[s];
        if (symbol->terminal != NONE && !spellings.made[symbol->terminal])
            TRY(suspect(linter, VALIANT_FINDING_UNPRODUCTIVE, s));
    }
    return VALIANT_OK;
}

static Status suspect_names(Linter *linter) {
    const Written *written = linter->written;
    bool *in_lexer = NULL;
    TRY(find_lexer_uses(written, &linter->scratch, &in_lexer));
    ARENA_NEW(&linter->scratch, linter->stated, written->names.keys.count);
    for (size_t r = 0; r < written->rules.count; r++)
        linter->stated[written->rules.items[r].name] |= !written->rules.items[r].implied;
    for (uint32_t s = 0; s < written->names.keys.count; s++) {
        const Symbol *symbol = &linter->bnf->symbols.items[s];
        bool used = symbol->reachable || symbol->offset != NONE;
        if (used && bnf_undefined(linter->bnf, s))
            TRY(suspect(linter, VALIANT_FINDING_UNDEFINED, s));
        if (!linter->stated[s]) continue;
        if (!symbol->reachable && !(in_lexer[s] && linter->alphabet->lexer))
            TRY(suspect(linter, VALIANT_FINDING_UNREACHABLE, s));
        if (!symbol->productive && symbol->role != ROLE_FRAGMENT)
            TRY(suspect(linter, VALIANT_FINDING_UNPRODUCTIVE, s));
    }
    return VALIANT_OK;
}

/* One finding for each cyclic component. Names are numbered before helpers, so one leads if it can.
 */
static Status suspect_cycles(Linter *linter) {
    const Components *cycles = &linter->cycles;
    bool *told = NULL;
    TRY(bnf_same_span_graph(linter->bnf, true, &linter->scratch, &linter->same_span));
    TRY(digraph_components(&linter->scratch, &linter->same_span, &linter->cycles));
    ARENA_NEW(&linter->scratch, told, cycles->count);
    ARENA_NEW(&linter->scratch, linter->came_from, linter->bnf->symbols.count);
    for (uint32_t s = 0; s < linter->bnf->symbols.count; s++) {
        linter->came_from[s] = NONE;
        if (cycles->cyclic[cycles->of[s]] && !told[cycles->of[s]])
            TRY(suspect(linter, VALIANT_FINDING_CYCLE, s));
        told[cycles->of[s]] = true;
    }
    return VALIANT_OK;
}

static Status suspect_duplicates(Linter *linter) {
    for (uint32_t i = 0; i < linter->bnf->duplicates.count; i++)
        VECTOR_PUSH(
            linter->context, &linter->suspects,
            (Suspect){linter->bnf->duplicates.items[i].offset, VALIANT_FINDING_DUPLICATE, i});
    return VALIANT_OK;
}

static Status suspect_doubts(Linter *linter) {
    for (uint32_t i = 0; i < linter->written->doubts.count; i++)
        VECTOR_PUSH(
            linter->context, &linter->suspects,
            (Suspect){linter->written->doubts.items[i].offset, VALIANT_FINDING_DOUBTFUL, i});
    return VALIANT_OK;
}

static int by_place(const void *left, const void *right) {
    const Suspect *x = left;
    const Suspect *y = right;
    if (x->offset != y->offset) return x->offset < y->offset ? -1 : 1;
    if (x->kind != y->kind) return x->kind < y->kind ? -1 : 1;
    return (x->subject > y->subject) - (x->subject < y->subject);
}

/* ---- How to say it -------------------------------------------------------------------------- */

static bool is_defined(const Bnf *bnf, uint32_t name) { return !bnf_undefined(bnf, name); }

static bool is_unused(const Bnf *bnf, uint32_t name) {
    return is_defined(bnf, name) && !bnf->symbols.items[name].reachable;
}

static Speller speller_for(const Linter *linter, uint32_t name) {
    const Interned *key = &linter->written->names.keys.items[name];
    return speller_make(key->text, key->size);
}

/* The name nearest to `name` of those that are `wanted`, or NULL. */
static const char *nearest_name(Linter *linter, uint32_t name,
                                bool (*wanted)(const Bnf *, uint32_t)) {
    const Interner *names = &linter->written->names;
    Speller speller = speller_for(linter, name);
    for (uint32_t s = 0; s < names->keys.count && linter->comparisons++ < MAX_COMPARISONS; s++)
        if (wanted(linter->bnf, s))
            speller_offer(&speller, names->keys.items[s].text, names->keys.items[s].size);
    return speller.nearest.text;
}

/* Where terminals are bare, a misspelt name becomes one. `A` beside `a` is no such slip. */
static const char *nearest_word(Linter *linter, uint32_t name) {
    if (linter->written->names.keys.items[name].size < 2) return NULL;
    const Terminal *terminals = linter->bnf->terminals.items;
    Speller speller = speller_for(linter, name);
    for (size_t t = 0; t < linter->bnf->terminals.count && linter->comparisons++ < MAX_COMPARISONS;
         t++)
        if (terminals[t].word) speller_offer(&speller, terminals[t].word, terminals[t].word_size);
    return speller.nearest.text;
}

static void describe_undefined(Linter *linter, uint32_t name) {
    const char *meant = nearest_name(linter, name, is_unused);
    buffer_format(&linter->text, "'%s' is undefined, so it matches nothing", name_of(linter, name));
    if (meant)
        buffer_format(&linter->fix, "did you mean '%s', which has a rule but is never used?",
                      meant);
    else if ((meant = nearest_name(linter, name, is_defined)) != NULL)
        buffer_format(&linter->fix, "did you mean '%s'?", meant);
    else
        buffer_add_string(&linter->fix, "add a rule for it, or quote it if it is a terminal");
}

static void describe_unreachable(Linter *linter, uint32_t name) {
    const char *meant = nearest_name(linter, name, bnf_undefined);
    buffer_format(&linter->text, "'%s' is unreachable from '%s'", name_of(linter, name),
                  name_of(linter, linter->bnf->start));
    if (meant)
        buffer_format(&linter->fix, "did you mean '%s', which is used but has no rule?", meant);
    else if ((meant = nearest_word(linter, name)) != NULL)
        buffer_format(&linter->fix, "did you mean '%s', which was read as a terminal?", meant);
    else
        buffer_add_string(&linter->fix, "use it, remove it, or choose another start symbol");
}

/* A name other than `name` that holds up the first rule of `symbol`, or NONE. Helpers nest only as
 * deep as expressions do, and name no later helper. */
static uint32_t obstacle(const Bnf *bnf, uint32_t symbol, uint32_t name) {
    const Digraph *of = &bnf->productions_of;
    while (of->first[symbol] < of->first[symbol + 1]) {
        const uint32_t *part = first_production(bnf, symbol)->symbols;
        while (bnf->symbols.items[*part].productive) part++;
        symbol = *part;
        if (bnf->symbols.items[symbol].kind == SYMBOL_NAME) return symbol == name ? NONE : symbol;
    }
    return NONE;
}

static void describe_unproductive(Linter *linter, uint32_t name) {
    uint32_t cause = obstacle(linter->bnf, name, name);
    buffer_format(&linter->text, "'%s' is unproductive: none of its rules can ever finish",
                  name_of(linter, name));
    if (cause != NONE && bnf_undefined(linter->bnf, cause))
        buffer_format(&linter->fix, "define '%s', which it needs", name_of(linter, cause));
    else if (cause != NONE)
        buffer_format(&linter->fix, "mend '%s' first, or add an alternative that does without it",
                      name_of(linter, cause));
    else
        buffer_add_string(&linter->fix, "add an alternative that ends the recursion");
}

/* Walks outwards from `symbol` until it comes round, so `came_from` holds a shortest cycle. */
static Status walk_cycle(Linter *linter, uint32_t symbol) {
    const Digraph *graph = &linter->same_span;
    linter->queue.count = 0;
    VECTOR_PUSH(linter->context, &linter->queue, symbol);
    for (size_t next = 0; linter->came_from[symbol] == NONE; next++) {
        uint32_t from = linter->queue.items[next];
        for (uint32_t a = graph->first[from]; a < graph->first[from + 1]; a++) {
            uint32_t to = graph->to[a];
            if (linter->cycles.of[to] != linter->cycles.of[from]) continue;
            if (linter->came_from[to] != NONE) continue;
            linter->came_from[to] = from;
            VECTOR_PUSH(linter->context, &linter->queue, to);
        }
    }
    return VALIANT_OK;
}

static Status describe_cycle(Linter *linter, uint32_t symbol) {
    const Symbol *symbols = linter->bnf->symbols.items;
    const char *name = name_of(linter, symbol);
    if (symbols[symbol].kind != SYMBOL_NAME) {
        buffer_format(&linter->text, "cycle: '%s' repeats something that can be empty", name);
        buffer_add_string(&linter->fix, "make the repeated part match at least one token");
        return VALIANT_OK;
    }
    TRY(walk_cycle(linter, symbol));
    Indices *path = &linter->queue;
    path->count = 0;
    for (uint32_t s = linter->came_from[symbol]; s != symbol; s = linter->came_from[s])
        if (symbols[s].kind == SYMBOL_NAME) path->items[path->count++] = s;
    buffer_format(&linter->text, "cycle: '%s' derives itself and nothing more: %s", name, name);
    for (size_t i = 0; i < path->count && i < MAX_CYCLE_SHOWN; i++)
        buffer_format(&linter->text, " => %s", name_of(linter, path->items[path->count - 1 - i]));
    buffer_format(&linter->text, "%s => %s", path->count > MAX_CYCLE_SHOWN ? " => ..." : "", name);
    buffer_add_string(&linter->fix, "remove one of these steps, or make it take a token; as it is, "
                                    "a sentence that uses one has infinitely many trees");
    return VALIANT_OK;
}

static void describe_token(Linter *linter, uint32_t symbol, valiant_finding *finding) {
    const Terminal *token =
        &linter->bnf->terminals.items[linter->bnf->symbols.items[symbol].terminal];
    bool has_rule = token->kind != TERMINAL_NAMED || linter->stated[token->name];
    finding->symbol = token->label ? token->label : token->word ? token->word : "";
    describe_unmade(linter->written, token, has_rule, &linter->text, &linter->fix);
}

static Status describe(Linter *linter, Suspect found, valiant_finding *finding) {
    const Written *written = linter->written;
    linter->text.size = linter->fix.size = 0;
    finding->kind = found.kind;
    if (found.kind < VALIANT_FINDING_DUPLICATE) finding->symbol = name_of(linter, found.subject);
    switch (found.kind) {
    case VALIANT_FINDING_UNDEFINED: describe_undefined(linter, found.subject); break;
    case VALIANT_FINDING_UNREACHABLE: describe_unreachable(linter, found.subject); break;
    case VALIANT_FINDING_UNPRODUCTIVE:
        if (linter->bnf->symbols.items[found.subject].terminal != NONE)
            describe_token(linter, found.subject, finding);
        else
            describe_unproductive(linter, found.subject);
        break;
    case VALIANT_FINDING_CYCLE: TRY(describe_cycle(linter, found.subject)); break;
    case VALIANT_FINDING_DOUBTFUL:
        finding->symbol = written->doubts.items[found.subject].symbol;
        buffer_add_string(&linter->text, written->doubts.items[found.subject].text);
        buffer_add_string(&linter->fix, written->doubts.items[found.subject].fix);
        break;
    case VALIANT_FINDING_DUPLICATE:
        finding->symbol = name_of(
            linter, written->rules.items[linter->bnf->duplicates.items[found.subject].rule].name);
        buffer_format(&linter->text, "duplicate alternative of '%s'", finding->symbol);
        buffer_add_string(&linter->fix, written->weighted
                                            ? "remove it, and add its weight to the earlier one"
                                            : "remove it, unless it was meant to differ");
        break;
    }
    return status_or(linter->text.status, linter->fix.status);
}

/* ---- The report ----------------------------------------------------------------------------- */

static const char *keep_string(Linter *linter, const char *text) {
    return text ? arena_string(linter->arena, text, strlen(text)) : NULL;
}

static void keep_message(void *user, const valiant_message *message) {
    Linter *linter = user;
    valiant_message copy = *message;
    copy.text = keep_string(linter, message->text);
    copy.excerpt = keep_string(linter, message->excerpt);
    bool whole = copy.text && (copy.excerpt || !message->excerpt);
    linter->message = whole ? arena_copy(linter->arena, &copy, 1, sizeof copy) : NULL;
}

static Status make_finding(Linter *linter, Reporter *placer, Suspect found,
                           valiant_finding *finding) {
    TRY(describe(linter, found, finding));
    TRY(report(placer, VALIANT_WARNING, found.offset, "%s", buffer_string(&linter->text)));
    linter->safe.size = 0;
    buffer_add_escaped(&linter->safe, linter->fix.text, linter->fix.size);
    TRY(linter->safe.status);
    finding->message = linter->message;
    finding->fix = keep_string(linter, buffer_string(&linter->safe));
    if (!finding->message || !finding->fix) return memory_failure(linter->context);
    return context_poll(linter->context, "linting", -1);
}

static Status make_findings(Linter *linter, valiant_lint *lint) {
    Reporter placer = written_reporter(linter->written, (valiant_reporter){keep_message, linter});
    valiant_finding *findings = NULL;
    const valiant_finding **list = NULL;
    TRY(suspect_names(linter));
    TRY(suspect_tokens(linter));
    TRY(suspect_cycles(linter));
    TRY(suspect_duplicates(linter));
    TRY(suspect_doubts(linter));
    size_t count = linter->suspects.count;
    if (count > 0) qsort(linter->suspects.items, count, sizeof(Suspect), by_place);
    ARENA_NEW(linter->arena, findings, count);
    ARENA_NEW(linter->arena, list, count);
    for (size_t i = 0; i < count; i++) {
        TRY(make_finding(linter, &placer, linter->suspects.items[i], &findings[i]));
        list[i] = &findings[i];
    }
    lint->findings = list;
    lint->finding_count = count;
    return VALIANT_OK;
}

Status lint_symbols(const Grammar *grammar, Arena *arena, valiant_lint *lint) {
    Context *context = grammar->context;
    Linter linter = {.written = &grammar->written,
                     .bnf = bnf_unranked(&grammar->bnf),
                     .alphabet = &grammar->alphabet,
                     .context = context,
                     .arena = arena,
                     .scratch = {.context = context},
                     .text = {.context = context},
                     .fix = {.context = context},
                     .safe = {.context = context}};
    Status status = make_findings(&linter, lint);
    buffer_free(&linter.text);
    buffer_free(&linter.fix);
    buffer_free(&linter.safe);
    VECTOR_FREE(context, &linter.suspects);
    VECTOR_FREE(context, &linter.queue);
    arena_free(&linter.scratch);
    return status;
}
