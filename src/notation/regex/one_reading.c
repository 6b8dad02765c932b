/* Without a lexer a regular expression is parsed as any other expression is, so `a*a*` would read
 * `aa` in three ways, and a lazy repetition would be greedy. Here the lexer's subset construction
 * makes it deterministic, and removing the states one by one turns that back into an expression
 * (Brzozowski and McCluskey's method). Each text then has one path, and so one reading. */
#include "lexer/automaton/subsets.h"
#include "notation/regex/regex.h"

enum { MAX_STATES = 128, MAX_SIZE = 1 << 13, MAX_DEPTH = 400, MAX_WORK = 1 << 18 };

/* The texts that lead from one state to another. Terms share their parts, so `size` counts the
 * nodes that a walk will meet. */
typedef struct {
    Expr *expr; /* NULL if there are none */
    uint32_t size, depth;
} Term;

typedef struct {
    Reader *reader;
    uint32_t offset;
    Program program;
    Subsets subsets;
    Indices moves; /* by state and class */
    Indices matched;
    Arena arena;
    size_t count; /* the states, and last the end */
    Term *terms;  /* by pair of states */
    bool too_large;
} Rewrite;

static Term *term_at(const Rewrite *rewrite, size_t from, size_t to) {
    return &rewrite->terms[from * rewrite->count + to];
}

/* ---- The automaton -------------------------------------------------------------------------- */

static Status find_states(Rewrite *rewrite, const Expr *pattern) {
    Reader *reader = rewrite->reader;
    Written nameless = written_make(reader->context);
    uint32_t entry = 0;
    uint32_t state = 0;
    TRY(program_compile(&rewrite->program, &nameless, &reader->reporter, &pattern, 1, &entry));
    TRY(subsets_start(&rewrite->subsets, &entry, &(uint32_t){0}, 1, &state));

    for (; state < subsets_count(&rewrite->subsets); state++) {
        for (uint32_t class = 0; class < rewrite->program.classes.count; class ++) {
            uint32_t next = NONE;
            rewrite->too_large = state >= MAX_STATES || rewrite->subsets.work > MAX_WORK;
            if (rewrite->too_large) return VALIANT_OK;
            if (class >= FIRST_CHARACTER_CLASS)
                TRY(subsets_step(&rewrite->subsets, state, class, &next));
            VECTOR_PUSH(reader->context, &rewrite->moves, next);
        }
    }
    return VALIANT_OK;
}

static Status add_move(Rewrite *rewrite, uint32_t from, uint32_t to) {
    Reader *reader = rewrite->reader;
    const Classes *classes = &rewrite->program.classes;
    const uint32_t *moves = rewrite->moves.items + (size_t)from * classes->count;
    reader->ranges.count = 0;
    for (size_t i = 0; i < classes->bound_count; i++) {
        uint32_t last = i + 1 < classes->bound_count ? classes->bounds[i + 1] - 1 : MAX_CODE_POINT;
        if (moves[classes->bound_classes[i]] == to && classes->bounds[i] <= MAX_CODE_POINT)
            VECTOR_PUSH(reader->context, &reader->ranges, (Range){classes->bounds[i], last});
    }

    Term *term = term_at(rewrite, from, to);
    term->size = term->depth = 1;
    return expr_class(reader->written, rewrite->offset, &reader->ranges, false, &term->expr);
}

static Status add_terms(Rewrite *rewrite) {
    uint32_t states = subsets_count(&rewrite->subsets);
    uint32_t classes = rewrite->program.classes.count;
    rewrite->count = states + 1;
    ARENA_NEW(&rewrite->arena, rewrite->terms, rewrite->count * rewrite->count);

    for (uint32_t from = 0; from < states; from++) {
        for (uint32_t class = 0; class < classes; class ++) {
            uint32_t to = rewrite->moves.items[(size_t)from * classes + class];
            if (to != NONE && !term_at(rewrite, from, to)->expr) TRY(add_move(rewrite, from, to));
        }
        rewrite->matched.count = 0;
        TRY(subsets_rules(&rewrite->subsets, from, false, &rewrite->matched));
        if (rewrite->matched.count > 0)
            TRY(expr_make(rewrite->reader->written, EXPR_SEQUENCE, rewrite->offset, NULL,
                          &term_at(rewrite, from, states)->expr));
    }
    return VALIANT_OK;
}

/* ---- Back to an expression ------------------------------------------------------------------ */

/* A node can be in only one list of children, so each part gets a copy of its top node. */
static Status join(Rewrite *rewrite, ExprKind kind, const Term *parts, size_t count, Term *joined) {
    Written *written = rewrite->reader->written;
    ExprList list = {0};
    Term whole = {.size = 1};
    for (size_t i = 0; i < count; i++) {
        if (!parts[i].expr || (kind == EXPR_SEQUENCE && expr_is_empty_word(parts[i].expr)))
            continue;
        Expr *copy = arena_copy(&written->arena, parts[i].expr, 1, sizeof *copy);
        if (!copy) return memory_failure(rewrite->reader->context);
        copy->next = NULL;
        expr_list_add(&list, copy);
        whole.size += parts[i].size;
        if (whole.depth <= parts[i].depth) whole.depth = parts[i].depth + 1;
    }

    rewrite->too_large |= whole.size > MAX_SIZE || whole.depth > MAX_DEPTH;
    TRY(expr_join(written, kind, rewrite->offset, list, &whole.expr));
    *joined = whole;
    return reader_tick(rewrite->reader);
}

/* The states after `state` are gone already. */
static Status remove_state(Rewrite *rewrite, size_t state) {
    Term loop = *term_at(rewrite, state, state);
    if (loop.expr) TRY(expr_repeat(rewrite->reader->written, 0, UNBOUNDED, &loop.expr));

    for (size_t from = 0; from < state; from++) {
        for (size_t i = 0; i <= state && term_at(rewrite, from, state)->expr; i++) {
            size_t to = i < state ? i : rewrite->count - 1;
            Term path[] = {*term_at(rewrite, from, state), loop, *term_at(rewrite, state, to)};
            if (!path[2].expr || rewrite->too_large) continue;

            Term ways[] = {*term_at(rewrite, from, to), {0}};
            TRY(join(rewrite, EXPR_SEQUENCE, path, COUNT_OF(path), &ways[1]));
            TRY(join(rewrite, EXPR_CHOICE, ways, COUNT_OF(ways), term_at(rewrite, from, to)));
        }
    }
    return VALIANT_OK;
}

/* No move leads to the start, so what is left is its term to the end. */
static Status rewrite_regex(Rewrite *rewrite, Expr *regex) {
    TRY(find_states(rewrite, regex->child));
    if (rewrite->too_large) return VALIANT_OK;
    TRY(add_terms(rewrite));
    for (size_t state = rewrite->count - 2; state > 0; state--) TRY(remove_state(rewrite, state));

    Expr *whole = term_at(rewrite, 0, rewrite->count - 1)->expr;
    if (whole && !rewrite->too_large) regex->child = whole;
    return VALIANT_OK;
}

/* ---- The whole ------------------------------------------------------------------------------ */

static bool has_part(const Expr *expr, bool (*test)(const Expr *)) {
    for (const Expr *child = expr->child; child; child = child->next)
        if (has_part(child, test)) return true;
    return test(expr);
}

static bool is_lazy(const Expr *expr) { return expr->kind == EXPR_REPEAT && expr->repeat.lazy; }

/* In `bytes` mode it is several tokens, but a class is one. */
static bool is_wide_text(const Expr *expr) {
    return expr->kind == EXPR_TEXT && expr->text.size > 1 && !expr->text.numeric;
}

Status regex_make_unambiguous(Reader *reader, Expr *regex) {
    Context *context = reader->context;
    Rewrite rewrite = {.reader = reader,
                       .offset = regex->offset,
                       .program = program_make(context),
                       .arena = {.context = context}};
    rewrite.subsets = subsets_make(&rewrite.program);
    bool by_bytes = reader->written->tokens == VALIANT_TOKENS_BYTES;
    Status status =
        by_bytes && has_part(regex, is_wide_text) ? VALIANT_OK : rewrite_regex(&rewrite, regex);

    subsets_free(&rewrite.subsets);
    program_free(&rewrite.program);
    VECTOR_FREE(context, &rewrite.moves);
    VECTOR_FREE(context, &rewrite.matched);
    arena_free(&rewrite.arena);
    if (status != VALIANT_OK || !has_part(regex, is_lazy)) return status;
    return grammar_error(&reader->reporter, regex->offset,
                         "this lazy repetition needs a lexer; say --tokens lexemes");
}
