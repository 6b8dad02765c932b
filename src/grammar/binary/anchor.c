/* Builds the anchored form and the recogniser, a box at a time. */
#include "grammar/binary/anchor.h"

#include "grammar/binary/anchor_writer.h"
#include "grammar/binary/recogniser.h"

#include <string.h>

enum {
    /* Making a box deterministic may take this much for each of its moves, and a little more. */
    STEPS_PER_MOVE = 12,
    MOVES_PER_MOVE = 2,
    SLACK = 64
};

/* The symbols that the draft adds are the cores of peeled bodies, which may hold further cores. */
static Status list_outline(const Draft *draft, uint32_t core, Indices *items, Indices *outline) {
    Context *context = draft->arena.context;
    VECTOR_PUSH(context, items, core);
    while (items->count > 0) {
        uint32_t item = items->items[--items->count];
        if (item & REDUCTION || item < draft->bnf->symbols.count) {
            VECTOR_PUSH(context, outline, item & REDUCTION ? item ^ REDUCTION : NONE);
            continue;
        }
        Body body = draft->symbols.items[item].bodies[0];
        for (uint32_t i = 0; i < body.count; i++) VECTOR_PUSH(context, items, body.items[i]);
    }
    return VALIANT_OK;
}

static Status keep_outline(Form *form, const Indices *outline, FormSymbol *box) {
    box->outline = arena_copy(&form->arena, outline->items, outline->count, sizeof(uint32_t));
    if (!box->outline) return memory_failure(form->arena.context);
    box->outline_count = (uint32_t)outline->count;

    box->taken = 1;
    for (size_t i = 0; i < outline->count; i++) {
        if (outline->items[i] != NONE)
            box->taken += production_matched(&form->bnf->productions.items[outline->items[i]]);
        box->taken--;
    }
    return VALIANT_OK;
}

static Status outline_core(Writer *writer, uint32_t core, FormSymbol *box) {
    Indices items = {0};
    Indices outline = {0};
    Status status = list_outline(&writer->draft, core, &items, &outline);
    if (status == VALIANT_OK) status = keep_outline(writer->form, &outline, box);
    VECTOR_FREE(writer->scratch.context, &items);
    VECTOR_FREE(writer->scratch.context, &outline);
    return status;
}

Status writer_box(Writer *writer, uint32_t symbol, bool inner, uint32_t *box) {
    uint32_t place = 2 * symbol + inner;
    if (writer->boxes[place] == NONE) {
        uint32_t terminal = terminal_of(&writer->draft, symbol);
        TRY(form_add_symbol(writer->form, terminal, &writer->boxes[place]));
        FormSymbol *added = &writer->form->symbols.items[writer->boxes[place]];
        added->inner = inner;
        if (writer->unfolder.marked && symbol >= writer->draft.bnf->symbols.count)
            TRY(outline_core(writer, symbol, added));
        if (terminal == NONE) VECTOR_PUSH(writer->scratch.context, &writer->unwritten, place);
    }
    *box = writer->boxes[place];
    return VALIANT_OK;
}

Status writer_rule(Writer *writer, uint32_t parent, uint32_t left, uint32_t right, Action action) {
    TRY(context_tick(writer->scratch.context, PREPARING, &writer->unfolder.builder.steps));
    return form_add_rule(writer->form, (FormRule){.parent = parent,
                                                  .left = left == NONE ? right : left,
                                                  .right = left == NONE ? NONE : right,
                                                  .production = action.production,
                                                  .mark = (Mark)action.mark});
}

/* The machine in the builder, as small as it can cheaply be made. Marks are part of the labels, so
 * two paths that this merges were the same derivation. */
static Status shrink(Writer *writer, Machine *machine) {
    Machine unfolded = machine_view(&writer->unfolder.builder);
    size_t size = (size_t)unfolded.move_count + SLACK;
    for (int keep_silent = 0; keep_silent <= 1; keep_silent++) {
        Allowance allowance = {STEPS_PER_MOVE * size, MOVES_PER_MOVE * size};
        TRY(machine_reduce(unfolded, keep_silent, &allowance, &writer->scratch, machine));
        if (machine->state_count && machine->state_count <= unfolded.state_count) return VALIANT_OK;
    }
    *machine = unfolded;
    return VALIANT_OK;
}

static Status write_box(Writer *writer, uint32_t place) {
    uint32_t symbol = place / 2;
    bool inner = place % 2;
    if (inner || is_conjunction(&writer->draft, symbol))
        return write_calls(writer, symbol, inner, writer->boxes[place]);

    Machine machine;
    arena_reset(&writer->scratch);
    TRY(unfold_symbol(&writer->unfolder, symbol));
    TRY(shrink(writer, &machine));
    return write_machine(writer, machine, writer->boxes[place]);
}

static Status write_form(Writer *writer) {
    Draft *draft = &writer->draft;
    bool recognising = !writer->unfolder.marked;
    TRY(draft_start(writer->form->bnf, draft));
    if (recognising) TRY(draft_join_separated(draft));
    if (recognising) TRY(draft_loop_edges(draft));
    TRY(draft_find_lists(draft));
    TRY(draft_choose_calls(draft));
    if (recognising) TRY(find_small_tokens(writer));

    ARENA_NEW(&draft->arena, writer->boxes, 2 * draft->symbols.count);
    memset(writer->boxes, 0xFF, 2 * draft->symbols.count * sizeof *writer->boxes);
    TRY(writer_box(writer, draft->bnf->start, false, &writer->form->start));
    while (writer->unwritten.count)
        TRY(write_box(writer, writer->unwritten.items[--writer->unwritten.count]));
    return VALIANT_OK;
}

static Status build(const Bnf *bnf, bool marked, Form *form) {
    Context *context = bnf->arena.context;
    *form = (Form){.arena = {.context = context}, .bnf = bnf};
    Writer writer = {.form = form, .scratch = {.context = context}};
    writer.unfolder = (Unfolder){.draft = &writer.draft,
                                 .marked = marked,
                                 .actions = interner_make(context),
                                 .builder = {.context = context}};
    Status status = write_form(&writer);

    VECTOR_FREE(context, &writer.unwritten);
    VECTOR_FREE(context, &writer.terminals);
    VECTOR_FREE(context, &writer.unfolder.builder.moves);
    interner_free(&writer.unfolder.actions);
    arena_free(&writer.scratch);
    draft_free(&writer.draft);
    return status == VALIANT_OK ? form_finish(form) : status;
}

Status anchor_build(const Bnf *bnf, Form *form) { return build(bnf, true, form); }

Status recogniser_build(const Bnf *bnf, Form *form) {
    return build(bnf_language(bnf), false, form);
}
