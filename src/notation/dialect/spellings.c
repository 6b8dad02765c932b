/* Two spellings of one name, of which only one has a rule. */
#include "notation/dialect/dialect.h"

#include "grammar/decisions.h"

typedef struct {
    Reader *reader;
    Interner keys;  /* of the names with rules */
    Indices owners; /* by key: its name, or NONE if several share it */
    bool *defined;
    uint32_t *meant; /* by name without a rule: the name that it stands for, or NONE */
    uint32_t example;
} Merger;

/* Leaves the name in the scratch buffer, without angle brackets and spaces. */
static Status make_key(Reader *reader, uint32_t name) {
    Span text = span_of(written_name(reader->written, name));
    if (skip_bracketed(text.start) == text.end) text = (Span){text.start + 1, text.end - 1};
    reader->scratch.size = 0;
    for (Span word; span_size(word = take_word(&text)) > 0;)
        buffer_add(&reader->scratch, word.start, span_size(word));
    return status_or(reader->scratch.status, reader_tick(reader));
}

static Status index_defined(Merger *merger) {
    Reader *reader = merger->reader;
    for (uint32_t name = 0; name < reader->written->names.keys.count; name++) {
        uint32_t key = NONE;
        if (!merger->defined[name]) continue;
        TRY(make_key(reader, name));
        TRY(intern_span(&merger->keys, scratch_span(reader), &key));
        if (key < merger->owners.count)
            merger->owners.items[key] = NONE;
        else
            VECTOR_PUSH(reader->context, &merger->owners, name);
    }
    return VALIANT_OK;
}

static Status find_meanings(Merger *merger) {
    Reader *reader = merger->reader;
    const Written *written = reader->written;
    for (uint32_t name = 0; name < written->names.keys.count; name++) {
        merger->meant[name] = NONE;
        if (merger->defined[name]) continue;
        TRY(make_key(reader, name));
        uint32_t key = find_span(&merger->keys, scratch_span(reader));
        if (key < merger->owners.count) merger->meant[name] = merger->owners.items[key];
    }

    /* In `<if> ::= if ...` and `<id> ::= id`, the bare word is a token of the same name. */
    for (size_t i = 0; i < written->rules.count; i++) {
        const Rule *rule = &written->rules.items[i];
        const Expr *first = rule->body;
        if (first->kind == EXPR_SEQUENCE && first->child) first = first->child;
        if (first->kind != EXPR_NAME || merger->meant[first->name] != rule->name) continue;
        if (first == rule->body || *written_name(written, rule->name) == '<')
            merger->meant[first->name] = NONE;
    }
    return VALIANT_OK;
}

static Status rename_within(Merger *merger, Expr *expr) {
    if (expr->kind == EXPR_NAME && merger->meant[expr->name] != NONE) {
        if (merger->example == NONE) merger->example = expr->name;
        expr->name = merger->meant[expr->name];
    }
    for (Expr *child = expr->child; child; child = child->next) TRY(rename_within(merger, child));
    return reader_tick(merger->reader);
}

static Status merge(Merger *merger) {
    Reader *reader = merger->reader;
    Written *written = reader->written;
    size_t undefined = written->names.keys.count;
    ARENA_NEW(&reader->arena, merger->defined, undefined);
    ARENA_NEW(&reader->arena, merger->meant, undefined);
    for (size_t i = 0; i < written->rules.count; i++) {
        undefined -= !merger->defined[written->rules.items[i].name];
        merger->defined[written->rules.items[i].name] = true;
    }
    if (undefined == 0) return VALIANT_OK;

    TRY(index_defined(merger));
    TRY(find_meanings(merger));
    for (size_t i = 0; i < written->rules.count; i++)
        TRY(rename_within(merger, written->rules.items[i].body));
    if (merger->example == NONE) return VALIANT_OK;
    return written_decide(written, "names", "angle brackets and spaces do not count: '%s' is '%s'",
                          written_name(written, merger->example),
                          written_name(written, merger->meant[merger->example]));
}

Status merge_spellings(Reader *reader) {
    Merger merger = {.reader = reader, .keys = interner_make(reader->context), .example = NONE};
    Status status = merge(&merger);
    interner_free(&merger.keys);
    VECTOR_FREE(reader->context, &merger.owners);
    return status;
}
