/* One grammar from its parts: all of the main file, and what that reaches of the others. */
#include "notation/merge/combine.h"

/* ---- Names ---------------------------------------------------------------------------------- */

static Span file_stem(const char *path) {
    Span stem = span_of(path ? path : "");
    for (const char *at = stem.start; at < stem.end; at++)
        if (is_one_of(*at, "/\\")) stem.start = at + 1;
    const char *dot = strrchr(stem.start, '.');
    return (Span){stem.start, dot ? dot : stem.end};
}

/* A name that is taken gets its file's after it: `word@other`, and then `word@other2`. */
static Status add_name(Combiner *combiner, const char *spelling, const Part *owner,
                       uint32_t *number) {
    Interner *names = &combiner->merged->names;
    Buffer *text = &combiner->reader->scratch;
    Span stem = file_stem(owner->written.source_name);
    for (unsigned long attempt = 0;; attempt++) {
        text->size = 0;
        buffer_add_string(text, spelling);
        if (attempt > 0) buffer_add_char(text, '@');
        for (const char *at = stem.start; attempt > 0 && at < stem.end; at++)
            buffer_add_char(text, is_alnum(*at) ? (uint32_t)*at : '_');
        if (attempt > 1) buffer_format(text, "%lu", attempt);
        TRY(text->status);
        if (!has_span(names, scratch_span(combiner->reader))) break;
    }
    return intern_span(names, scratch_span(combiner->reader), number);
}

Status combine_name(Combiner *combiner, PartName name, uint32_t *number) {
    PartName target = link_of(combiner->parts, name)->target;
    NameLink *link = link_of(combiner->parts, target);
    if (link->merged == NONE) {
        TRY(add_name(combiner, spelling_of(combiner->parts, name), part_of(combiner, target.part),
                     &link->merged));
        VECTOR_PUSH(combiner->reader->context, &combiner->targets, target);
    }
    *number = link->merged;
    return VALIANT_OK;
}

/* ---- Expressions and rules ------------------------------------------------------------------ */

static Status keep_string(Written *merged, const char **text, size_t size) {
    *text = arena_string(&merged->arena, *text, size);
    return *text ? VALIANT_OK : memory_failure(merged->arena.context);
}

/* Moves what a node points to, other than nodes, out of its part's memory. */
static Status keep_contents(Written *merged, Expr *expr) {
    if (expr->kind == EXPR_TEXT) return keep_string(merged, &expr->text.bytes, expr->text.size);
    if (expr->kind == EXPR_TOKEN)
        return keep_string(merged, &expr->token.spelling, strlen(expr->token.spelling));
    if (expr_is_prose(expr)) return keep_string(merged, &expr->set.prose, strlen(expr->set.prose));
    if (expr->kind != EXPR_CLASS) return VALIANT_OK;

    expr->set.ranges = arena_copy(&merged->arena, expr->set.ranges, expr->set.count, sizeof(Range));
    return expr->set.ranges ? VALIANT_OK : memory_failure(merged->arena.context);
}

static Status copy_node(Combiner *combiner, uint32_t part, const Expr *expr, Expr **copy) {
    PartName meaning;
    TRY(parts_find_meaning(combiner->parts, part, expr, &meaning));
    if (meaning.part != NONE && expr->kind == EXPR_TEXT &&
        part_of(combiner, part)->written.notation == VALIANT_NOTATION_YACC)
        link_of(combiner->parts, link_of(combiner->parts, meaning)->target)->is_token = true;
    if (expr->kind == EXPR_NAME) meaning = (PartName){part, expr->name};
    TRY(expr_make(combiner->merged, EXPR_NAME, NONE, NULL, copy));

    if (meaning.part == NONE) **copy = *expr;
    (*copy)->child = (*copy)->next = NULL;
    (*copy)->offset = shifted(part_of(combiner, part), expr->offset);
    TRY(reader_tick(combiner->reader));
    return meaning.part == NONE ? keep_contents(combiner->merged, *copy)
                                : combine_name(combiner, meaning, &(*copy)->name);
}

Status combine_expr(Combiner *combiner, uint32_t part, const Expr *expr, Expr **copy) {
    *copy = NULL;
    if (!expr) return VALIANT_OK;
    TRY(copy_node(combiner, part, expr, copy));

    Expr **slot = &(*copy)->child;
    for (const Expr *child = expr->child; child; child = child->next, slot = &(*slot)->next)
        TRY(combine_expr(combiner, part, child, slot));
    return VALIANT_OK;
}

/* All the rules of `source`, or only those that extend another file's. */
static Status copy_rules(Combiner *combiner, PartName source, uint32_t name, bool all) {
    Part *part = part_of(combiner, source.part);
    for (uint32_t i = link_of(combiner->parts, source)->first_rule; i != NONE;
         i = part->next_rule[i]) {
        const Rule *rule = &part->written.rules.items[i];
        if (!all && !rule->extends) continue;

        Rule copy = *rule;
        copy.name = name;
        copy.offset = shifted(part, rule->offset);
        copy.start = shifted(part, rule->start);
        TRY(combine_expr(combiner, source.part, rule->body, &copy.body));
        TRY(combine_expr(combiner, source.part, rule->prec, &copy.prec));
        VECTOR_PUSH(combiner->reader->context, &combiner->merged->rules, copy);
        combiner->merged->weighted |= part->written.weighted;
        part->used = true;
    }
    return VALIANT_OK;
}

static Status warn_if_only_extended(Combiner *combiner, size_t first_rule) {
    const Written *merged = combiner->merged;
    if (first_rule == merged->rules.count) return VALIANT_OK;
    for (size_t i = first_rule; i < merged->rules.count; i++)
        if (!merged->rules.items[i].extends) return VALIANT_OK;
    const Rule *rule = &merged->rules.items[first_rule];
    return report(&combiner->reader->reporter, VALIANT_WARNING, rule->offset,
                  "'=/' adds to '%s', which no file defines; it has only the alternatives that "
                  "are added",
                  written_name(merged, rule->name));
}

/* Copies the rules of the names from *done on, and of those that they use. */
static Status copy_wanted(Combiner *combiner, uint32_t *done) {
    for (; *done < combiner->targets.count; ++*done) {
        PartName source = combiner->targets.items[*done];
        size_t first_rule = combiner->merged->rules.count;
        for (bool all = true; source.part != NONE; all = false) {
            TRY(copy_rules(combiner, source, *done, all));
            source = link_of(combiner->parts, source)->extension;
        }
        TRY(warn_if_only_extended(combiner, first_rule));
    }
    return VALIANT_OK;
}

/* ---- The whole ------------------------------------------------------------------------------ */

static Status copy_sources(Written *merged, Part *part) {
    SourceFile file = written_file_at(&part->written, 0);
    TRY(written_add_source(merged, &file));
    part->base = (uint32_t)file.base;
    for (size_t i = 0; i < part->written.further.count; i++) {
        file = part->written.further.items[i];
        TRY(written_add_source(merged, &file));
        assert(file.base == part->base + part->written.further.items[i].base);
    }
    return VALIANT_OK;
}

/* In the order of the file's rules, since the first may be the start. */
static Status want_main(Combiner *combiner) {
    const Written *first = &part_of(combiner, 0)->written;
    uint32_t number = NONE;
    for (size_t i = 0; i < first->rules.count; i++)
        TRY(combine_name(combiner, (PartName){0, first->rules.items[i].name}, &number));
    for (uint32_t name = 0; name < first->names.keys.count; name++)
        TRY(combine_name(combiner, (PartName){0, name}, &number));
    if (first->start != NONE)
        TRY(combine_name(combiner, (PartName){0, first->start}, &combiner->merged->start));

    return VALIANT_OK;
}

static Status want_if_defined(Combiner *combiner, Span spelling) {
    PartName name;
    uint32_t number = NONE;
    TRY(parts_find(combiner->parts, 0, spelling, &name));
    if (name.part == NONE || link_of(combiner->parts, name)->first_rule == NONE) return VALIANT_OK;
    return combine_name(combiner, name, &number);
}

/* The start, and the names in the expressions to skip, may be rules that nothing else uses. */
static Status want_options(Combiner *combiner) {
    const valiant_grammar_options *options = combiner->reader->options;
    if (options->start) TRY(want_if_defined(combiner, span_of(options->start)));
    for (size_t i = 0; options->skips && i < options->skip_count; i++) {
        for (const char *at = options->skips[i]; at && *at;) {
            Span word = {at, skip_word(at, "-")};
            if (span_size(word) > 0) TRY(want_if_defined(combiner, word));
            at = span_size(word) > 0 ? word.end : at + 1;
        }
    }
    return VALIANT_OK;
}

static Status warn_if_unused(Combiner *combiner, uint32_t index) {
    const Part *part = part_of(combiner, index);
    if (part->used || part->kind == PART_MAIN || part->kind == PART_CORE) return VALIANT_OK;
    Reporter reporter = written_reporter(&part->written, combiner->reader->options->reporter);
    if (part->kind == PART_FILE)
        return report(&reporter, VALIANT_WARNING, NOWHERE,
                      "none of these rules is used; they define only what the grammar leaves "
                      "undefined, and --rule replaces a rule");

    const Rule *rule = &part->written.rules.items[0];
    if (part->links[rule->name].target.part != index) return VALIANT_OK;
    return report(&reporter, VALIANT_WARNING, rule->offset, "the grammar does not use '%s'",
                  written_name(&part->written, rule->name));
}

static void mark_token_rules(Combiner *combiner) {
    for (size_t i = 0; combiner->targets.items && i < combiner->merged->rules.count; i++) {
        Rule *rule = &combiner->merged->rules.items[i];
        assert(rule->name < combiner->targets.count);
        rule->spells_token =
            link_of(combiner->parts, combiner->targets.items[rule->name])->is_token;
    }
}

static Status combine(Combiner *combiner) {
    Parts *parts = combiner->parts;
    Written *merged = combiner->merged;
    uint32_t done = 0;
    merged->notation = parts->parts[0].written.notation;
    merged->tokens = parts->parts[0].written.tokens;
    for (uint32_t i = 0; i < parts->count; i++) TRY(copy_sources(merged, &parts->parts[i]));
    combiner->reader->reporter = written_reporter(merged, combiner->reader->options->reporter);

    TRY(want_main(combiner));
    TRY(want_options(combiner));
    TRY(copy_wanted(combiner, &done));
    for (uint32_t i = 0; i < parts->count; i++) TRY(combine_declarations(combiner, i));
    TRY(copy_wanted(combiner, &done));
    mark_token_rules(combiner);

    for (uint32_t i = 0; i < parts->count; i++) TRY(warn_if_unused(combiner, i));
    return VALIANT_OK;
}

Status parts_combine(Parts *parts) {
    Reader *reader = parts->reader;
    Combiner combiner = {.parts = parts,
                         .reader = reader,
                         .merged = reader->written,
                         .seen = interner_make(reader->context)};
    Status status = combine(&combiner);
    VECTOR_FREE(reader->context, &combiner.targets);
    interner_free(&combiner.seen);
    return status;
}
