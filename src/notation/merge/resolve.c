/* Which rules each name stands for: those of the last `--rule` for it, else its own part's, else
 * those of the first part that defines it best. */
#include "notation/merge/parts.h"
#include "notation/table.h"

static const PartName NO_NAME = {NONE, NONE};

/* ---- What a part defines -------------------------------------------------------------------- */

static bool is_supplied(const Part *part, uint32_t name);

static bool uses_only_supplied(const Part *part, const Expr *expr) {
    if (expr->kind == EXPR_NAME) return is_supplied(part, expr->name);
    for (const Expr *child = expr->child; child; child = child->next)
        if (!uses_only_supplied(part, child)) return false;
    return true;
}

/* Supplied rules form no cycle, and only they are followed. */
static bool is_supplied(const Part *part, uint32_t name) {
    for (uint32_t i = part->links[name].first_rule; i != NONE; i = part->next_rule[i]) {
        const Rule *rule = &part->written.rules.items[i];
        if (!rule->implied || !uses_only_supplied(part, rule->body)) return false;
    }
    return true;
}

static Standing standing_of(const Part *part, uint32_t name) {
    if (part->links[name].first_rule == NONE) return STANDING_MENTIONED;
    if (is_supplied(part, name)) return STANDING_SUPPLIED;
    if (part->kind == PART_CORE) return STANDING_MENTIONED;
    for (uint32_t i = part->links[name].first_rule; i != NONE; i = part->next_rule[i]) {
        const Rule *rule = &part->written.rules.items[i];
        if (!rule->extends && !expr_is_prose(rule->body)) return STANDING_OWN;
    }
    return STANDING_PARTIAL;
}

static Span without_brackets(Span name) {
    bool bracketed = span_size(name) > 2 && *name.start == '<' && name.end[-1] == '>';
    return bracketed ? (Span){name.start + 1, name.end - 1} : name;
}

static Status fold(Reader *reader, Span name) {
    name = without_brackets(name);
    reader->scratch.size = 0;
    for (const char *at = name.start; at < name.end; at++)
        buffer_add(&reader->scratch, &(char){(char)to_lower(*at)}, 1);
    return reader->scratch.status;
}

static Status index_name(Reader *reader, Part *part, uint32_t name) {
    uint32_t folded = NONE;
    part->links[name].standing = standing_of(part, name);
    TRY(fold(reader, span_of(written_name(&part->written, name))));
    TRY(intern_span(&part->folded, scratch_span(reader), &folded));
    if (folded == part->unfolded.count) VECTOR_PUSH(reader->context, &part->unfolded, name);

    uint32_t *best = &part->unfolded.items[folded];
    if (part->links[name].standing > part->links[*best].standing) *best = name;
    return reader_tick(reader);
}

static Status index_part(Reader *reader, Part *part) {
    const Written *written = &part->written;
    size_t count = written->names.keys.count;
    ARENA_NEW(&reader->arena, part->links, count);
    ARENA_NEW(&reader->arena, part->next_rule, written->rules.count);
    for (size_t name = 0; name < count; name++)
        part->links[name] = (NameLink){.first_rule = NONE, .extension = NO_NAME, .merged = NONE};

    for (size_t i = written->rules.count; i-- > 0;) {
        NameLink *link = &part->links[written->rules.items[i].name];
        part->next_rule[i] = link->first_rule;
        link->first_rule = (uint32_t)i;
    }
    for (uint32_t name = 0; name < count; name++) TRY(index_name(reader, part, name));
    return VALIANT_OK;
}

/* ---- Finding a name in another part --------------------------------------------------------- */

static bool ignores_case(const Part *part) {
    return part->kind != PART_CORE && notation_of(part->written.notation)->names_ignore_case;
}

/* Angle brackets never count, and case does not if either notation ignores it. */
static Status find_in(Parts *parts, uint32_t asker, uint32_t owner, Span spelling,
                      PartName *found) {
    const Part *part = &parts->parts[owner];
    *found = (PartName){owner, find_span(&part->written.names, spelling)};
    if (found->name != NONE) return VALIANT_OK;

    *found = NO_NAME;
    TRY(fold(parts->reader, spelling));
    uint32_t folded = find_span(&part->folded, scratch_span(parts->reader));
    if (folded == NONE) return VALIANT_OK;

    PartName candidate = {owner, part->unfolded.items[folded]};
    Span bare = without_brackets(spelling);
    if (ignores_case(part) || ignores_case(&parts->parts[asker]) ||
        memcmp(without_brackets(span_of(spelling_of(parts, candidate))).start, bare.start,
               span_size(bare)) == 0)
        *found = candidate;
    return VALIANT_OK;
}

static Status find_replacement(Parts *parts, uint32_t asker, Span spelling, PartName *found) {
    for (uint32_t owner = parts->count; owner-- > 0;) {
        if (parts->parts[owner].kind != PART_RULE) continue;
        TRY(find_in(parts, asker, owner, spelling, found));
        if (found->part != NONE && link_of(parts, *found)->first_rule != NONE) return VALIANT_OK;
    }
    *found = NO_NAME;
    return VALIANT_OK;
}

/* The first name of that spelling with the best standing up to `most`, in any part but `shunned`.
 */
static Status find_best(Parts *parts, uint32_t asker, Span spelling, Standing most,
                        uint32_t shunned, PartName *best) {
    *best = NO_NAME;
    for (uint32_t owner = 0; owner < parts->count; owner++) {
        PartName found = NO_NAME;
        if (owner != shunned) TRY(find_in(parts, asker, owner, spelling, &found));
        TRY(reader_tick(parts->reader));
        if (found.part == NONE || link_of(parts, found)->standing > most) continue;
        if (best->part == NONE || link_of(parts, found)->standing > link_of(parts, *best)->standing)
            *best = found;
    }
    return VALIANT_OK;
}

Status parts_find(Parts *parts, uint32_t asker, Span spelling, PartName *target) {
    TRY(find_replacement(parts, asker, spelling, target));
    if (target->part != NONE) return VALIANT_OK;
    return find_best(parts, asker, spelling, STANDING_OWN, NONE, target);
}

/* A rule that a part other than the asker's has written out. */
static Status find_elsewhere(Parts *parts, uint32_t asker, Span spelling, PartName *target) {
    TRY(find_replacement(parts, asker, spelling, target));
    if (target->part == NONE) TRY(find_best(parts, asker, spelling, STANDING_OWN, asker, target));
    if (target->part != NONE && link_of(parts, *target)->standing != STANDING_OWN)
        *target = NO_NAME;
    return VALIANT_OK;
}

/* RFCs point at each other's rules by prose such as `<host, see RFC 3986>`. */
static Span name_in_prose(const char *prose) {
    Span name = {prose, skip_word(prose, "-")};
    const char *rest = skip_space(name.end);
    Span word = {rest, skip_word(rest, "")};
    bool points = !*rest || is_one_of(*rest, ",;([") || span_is_among(word, "see as from defined ");
    return points ? name : (Span){prose, prose};
}

Span name_of_terminal(const Written *written, const Expr *expr) {
    if (expr->kind != EXPR_TEXT || expr->offset == NONE) return span_of("");
    const char *source = written_text_at(written, expr->offset);
    bool named = written->notation == VALIANT_NOTATION_YACC
                     ? expr->text.is_name
                     : !quote_at(source) && starts_with(source, expr->text.bytes);
    return named ? (Span){expr->text.bytes, expr->text.bytes + expr->text.size} : span_of("");
}

Status parts_find_meaning(Parts *parts, uint32_t asker, const Expr *expr, PartName *target) {
    Span name = expr_is_prose(expr) ? name_in_prose(expr->set.prose)
                                    : name_of_terminal(&parts->parts[asker].written, expr);

    *target = NO_NAME;
    if (span_size(name) == 0 || !(at_word_char(name.start) || *name.start == '<'))
        return VALIANT_OK;
    return find_elsewhere(parts, asker, name, target);
}

/* ---- Every name ----------------------------------------------------------------------------- */

/* Prose that points at a rule of another name, as `uri-host = <host>` does, defines its own. */
static Status credit_pointer(Parts *parts, PartName name) {
    const Part *part = &parts->parts[name.part];
    NameLink *link = link_of(parts, name);
    if (link->standing != STANDING_PARTIAL) return VALIANT_OK;

    PartName target;
    TRY(find_elsewhere(parts, name.part, span_of(spelling_of(parts, name)), &target));
    if (target.part != NONE) return VALIANT_OK;
    const Expr *body = part->written.rules.items[link->first_rule].body;
    if (expr_is_prose(body)) TRY(parts_find_meaning(parts, name.part, body, &target));
    if (target.part != NONE) link->standing = STANDING_OWN;
    return VALIANT_OK;
}

static Status find_target(Parts *parts, PartName name) {
    NameLink *link = link_of(parts, name);
    Span spelling = span_of(spelling_of(parts, name));
    TRY(find_replacement(parts, name.part, spelling, &link->target));
    if (link->target.part != NONE) return VALIANT_OK;

    link->target = name;
    if (link->standing == STANDING_OWN) return VALIANT_OK;
    /* A supplied rule is the same in all parts, and another file's own rule does not hide it. */
    Standing most = link->standing == STANDING_SUPPLIED ? STANDING_SUPPLIED : STANDING_OWN;
    return find_best(parts, name.part, spelling, most, NONE, &link->target);
}

/* Where only one notation ignores case, a target may have a target of its own. Each step leads to
 * a better standing, an earlier part or a later `--rule`, so the way ends. */
static Status settle_target(Parts *parts, PartName name) {
    NameLink *link = link_of(parts, name);
    while (!same_name(link->target, link_of(parts, link->target)->target))
        link->target = link_of(parts, link->target)->target;
    if (link->standing != STANDING_PARTIAL || same_name(link->target, name) ||
        parts->parts[link->target.part].kind == PART_RULE)
        return VALIANT_OK;

    NameLink *last = link_of(parts, link->target);
    while (last->extension.part != NONE) last = link_of(parts, last->extension);
    last->extension = name;
    return VALIANT_OK;
}

static Status for_each_name(Parts *parts, Status (*visit)(Parts *parts, PartName name)) {
    for (uint32_t part = 0; part < parts->count; part++)
        for (uint32_t name = 0; name < parts->parts[part].written.names.keys.count; name++)
            TRY(visit(parts, (PartName){part, name}));
    return VALIANT_OK;
}

Status parts_resolve(Parts *parts) {
    for (size_t i = 0; i < parts->count; i++) TRY(index_part(parts->reader, &parts->parts[i]));
    TRY(for_each_name(parts, credit_pointer));
    TRY(for_each_name(parts, find_target));
    return for_each_name(parts, settle_target);
}
