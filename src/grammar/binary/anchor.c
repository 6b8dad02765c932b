/* Writes the rules of the anchored form. */
#include "grammar/binary/anchor.h"

#include "grammar/binary/anchor_draft.h"

#include <string.h>

typedef struct {
    Draft draft;
    Form *form;
    /* The form's symbol for a call of draft symbol s is boxes[2s]; behind a wrapper, boxes[2s+1].
     */
    uint32_t *boxes;
    Indices unwritten; /* places in `boxes` */
    size_t steps;
} Writer;

/* A rule with no parent yet stands for all that has been matched so far. */
static FormRule after(uint32_t prefix) {
    return (FormRule){.parent = NONE, .left = prefix, .right = NONE, .production = NONE};
}

static Status conclude(Writer *writer, FormRule so_far, uint32_t parent) {
    so_far.parent = parent;
    TRY(context_tick(writer->form->arena.context, "preparing the grammar", &writer->steps));
    return form_add_rule(writer->form, so_far);
}

/* Makes `so_far` a single symbol, or none. */
static Status settle(Writer *writer, FormRule *so_far) {
    if (so_far->right == NONE && so_far->mark == MARK_NONE) return VALIANT_OK;
    uint32_t prefix = NONE;
    TRY(form_add_symbol(writer->form, NONE, &prefix));
    TRY(conclude(writer, *so_far, prefix));
    *so_far = after(prefix);
    return VALIANT_OK;
}

static Status append_symbol(Writer *writer, FormRule *so_far, uint32_t symbol) {
    TRY(settle(writer, so_far));
    *(so_far->left == NONE ? &so_far->left : &so_far->right) = symbol;
    return VALIANT_OK;
}

static Status append_mark(Writer *writer, FormRule *so_far, Mark mark, uint32_t production) {
    if (so_far->mark != MARK_NONE) TRY(settle(writer, so_far));
    so_far->mark = mark;
    so_far->production = production;
    return VALIANT_OK;
}

static uint32_t terminal_of(const Writer *writer, uint32_t symbol) {
    const Bnf *bnf = writer->draft.bnf;
    return symbol < bnf->symbols.count ? bnf->symbols.items[symbol].terminal : NONE;
}

static Status box_for(Writer *writer, uint32_t symbol, bool inner, uint32_t *box) {
    uint32_t place = 2 * symbol + inner;
    if (writer->boxes[place] == NONE) {
        TRY(form_add_symbol(writer->form, terminal_of(writer, symbol), &writer->boxes[place]));
        writer->form->symbols.items[writer->boxes[place]].inner = inner;
        VECTOR_PUSH(writer->form->arena.context, &writer->unwritten, place);
    }
    *box = writer->boxes[place];
    return VALIANT_OK;
}

/* A symbol that matches what `token` does, and is used in one place only. */
static Status own_token(Writer *writer, uint32_t token, uint32_t *symbol) {
    TRY(form_add_symbol(writer->form, terminal_of(writer, token), symbol));
    if (terminal_of(writer, token) != NONE) return VALIANT_OK;
    uint32_t inner = NONE;
    writer->form->symbols.items[*symbol].wrapper = true;
    TRY(box_for(writer, token, true, &inner));
    return conclude(writer, after(inner), *symbol);
}

static Status unfold(Writer *writer, FormRule *so_far, uint32_t symbol, uint32_t out);

static Status append_item(Writer *writer, const Group *user, FormRule *so_far, uint32_t item) {
    if (item & REDUCTION) return append_mark(writer, so_far, MARK_REDUCE, item ^ REDUCTION);
    const Group *used = group_of(&writer->draft, item);
    if (draft_unfolds(user, used)) return unfold(writer, so_far, item, NONE);
    uint32_t symbol = NONE;
    if (used->shape == SHAPE_TOKEN)
        TRY(own_token(writer, item, &symbol));
    else
        TRY(box_for(writer, item, false, &symbol));
    return append_symbol(writer, so_far, symbol);
}

static Status append_items(Writer *writer, const Group *user, FormRule *so_far, Body body) {
    for (uint32_t i = 0; i < body.count; i++) TRY(append_item(writer, user, so_far, body.items[i]));
    return VALIANT_OK;
}

/* A group being unfolded after `prefix`. Member m of a list has the symbol `first_state + m`. */
typedef struct {
    const Group *group;
    uint32_t prefix, first_state, out;
} Unfolding;

static uint32_t state_of(const Unfolding *unfolding, uint32_t member) {
    return unfolding->first_state + unfolding->group->rank[member];
}

/* In a left-recursive list, a member's state means that the member has just ended:
 * Y -> Z x gives Q(Y) -> Q(Z) x, and Y -> b gives Q(Y) -> prefix b.
 * In a right-recursive list, it means that the member is about to start:
 * Y -> x Z gives Q(Z) -> Q(Y) x, and Y -> b gives out -> Q(Y) b. */
static Status write_body(Writer *writer, const Unfolding *unfolding, uint32_t member, Body body) {
    const Group *group = unfolding->group;
    uint32_t corner = body_corner(group, body);
    uint32_t from = unfolding->prefix;
    uint32_t to = unfolding->out;
    uint32_t deferred = NONE;
    if (group->shape == SHAPE_LEFT_LIST) to = state_of(unfolding, member);
    if (group->shape == SHAPE_RIGHT_LIST) from = state_of(unfolding, member);
    if (corner != NONE && group->shape == SHAPE_LEFT_LIST) {
        from = state_of(unfolding, body.items[corner]);
        body = (Body){body.items + 1, body.count - 1};
    } else if (corner != NONE) {
        to = state_of(unfolding, body.items[corner]);
        deferred = body.items[corner + 1] ^ REDUCTION;
        body.count = corner;
    }
    FormRule so_far = after(from);
    TRY(append_items(writer, group, &so_far, body));
    if (deferred != NONE) TRY(append_mark(writer, &so_far, MARK_DEFER, deferred));
    return conclude(writer, so_far, to);
}

static Status write_bodies(Writer *writer, const Unfolding *unfolding) {
    for (uint32_t m = 0; m < unfolding->group->member_count; m++) {
        uint32_t member = unfolding->group->members[m];
        const DraftSymbol *symbol = &writer->draft.symbols.items[member];
        for (uint32_t b = 0; b < symbol->body_count; b++)
            TRY(write_body(writer, unfolding, member, symbol->bodies[b]));
    }
    return VALIANT_OK;
}

static Status unfold_list(Writer *writer, FormRule *so_far, uint32_t symbol) {
    const Group *group = group_of(&writer->draft, symbol);
    TRY(settle(writer, so_far));
    Unfolding unfolding = {group, so_far->left, (uint32_t)writer->form->symbols.count, NONE};
    for (uint32_t m = 0, state; m < group->member_count; m++)
        TRY(form_add_symbol(writer->form, NONE, &state));
    if (group->shape == SHAPE_LEFT_LIST) {
        *so_far = after(state_of(&unfolding, symbol));
    } else {
        so_far->mark = MARK_BARRIER;
        TRY(conclude(writer, *so_far, state_of(&unfolding, symbol)));
        TRY(form_add_symbol(writer->form, NONE, &unfolding.out));
        *so_far = after(unfolding.out);
        so_far->mark = MARK_UNWIND;
    }
    return write_bodies(writer, &unfolding);
}

/* Appends all that `symbol` derives. Unless `out` is NONE, that symbol stands for the whole. */
static Status unfold(Writer *writer, FormRule *so_far, uint32_t symbol, uint32_t out) {
    const Group *group = group_of(&writer->draft, symbol);
    const DraftSymbol *own = &writer->draft.symbols.items[symbol];
    if (is_list(group) || own->body_count == 1) {
        if (is_list(group))
            TRY(unfold_list(writer, so_far, symbol));
        else
            TRY(append_items(writer, group, so_far, own->bodies[0]));
        return out == NONE ? VALIANT_OK : conclude(writer, *so_far, out);
    }
    TRY(settle(writer, so_far));
    if (out == NONE) TRY(form_add_symbol(writer->form, NONE, &out));
    Unfolding unfolding = {group, so_far->left, NONE, out};
    *so_far = after(out);
    return write_bodies(writer, &unfolding);
}

/* A conjunction, or an inner symbol's unit rule: each child is simply called. */
static Status write_calls(Writer *writer, Body body, bool inner, uint32_t box) {
    uint32_t *children = NULL;
    ARENA_NEW(&writer->form->arena, children, body.count - 1);
    for (uint32_t i = 0; i + 1 < body.count; i++)
        TRY(box_for(writer, body.items[i], inner, &children[i]));
    FormRule rule = after(NONE);
    if (body_conjunction(&writer->draft, body))
        rule.conjuncts = children;
    else
        rule.left = children[0];
    TRY(append_mark(writer, &rule, MARK_REDUCE, body.items[body.count - 1] ^ REDUCTION));
    return conclude(writer, rule, box);
}

static Status write_box(Writer *writer, uint32_t place) {
    const DraftSymbol *symbol = &writer->draft.symbols.items[place / 2];
    bool inner = place % 2;
    FormRule so_far = after(NONE);
    if (!inner && !(symbol->body_count && body_conjunction(&writer->draft, symbol->bodies[0])))
        return unfold(writer, &so_far, place / 2, writer->boxes[place]);
    for (uint32_t b = 0; b < symbol->body_count; b++)
        TRY(write_calls(writer, symbol->bodies[b], inner, writer->boxes[place]));
    return VALIANT_OK;
}

static Status write_form(Writer *writer) {
    Draft *draft = &writer->draft;
    TRY(draft_find_lists(draft));
    TRY(draft_choose_calls(draft));
    ARENA_NEW(&draft->arena, writer->boxes, 2 * draft->symbols.count);
    memset(writer->boxes, 0xFF, 2 * draft->symbols.count * sizeof *writer->boxes);
    TRY(box_for(writer, draft->bnf->start, false, &writer->form->start));
    while (writer->unwritten.count)
        TRY(write_box(writer, writer->unwritten.items[--writer->unwritten.count]));
    return form_finish(writer->form);
}

Status anchor_build(const Bnf *bnf, Form *form) {
    Context *context = bnf->arena.context;
    *form = (Form){.arena = {.context = context}, .bnf = bnf};
    Writer writer = {.draft = {.arena = {.context = context}, .bnf = bnf}, .form = form};
    Status status = write_form(&writer);
    VECTOR_FREE(context, &writer.unwritten);
    VECTOR_FREE(context, &writer.draft.symbols);
    VECTOR_FREE(context, &writer.draft.groups);
    VECTOR_FREE(context, &writer.draft.arcs);
    arena_free(&writer.draft.arena);
    return status;
}
