/* Writes the symbols that match one token. In a recogniser, terminals that stand in the same place
 * become one symbol, so a vocabulary costs the chart what one word does. */
#include "grammar/binary/anchor_writer.h"

#include <string.h>

static Status find_small_token(Writer *writer, uint32_t s) {
    const DraftSymbol *symbol = &writer->draft.symbols.items[s];
    uint32_t terminals[MAX_SMALL_TOKEN] = {terminal_of(&writer->draft, s)};
    uint32_t count = terminals[0] != NONE;
    if (is_conjunction(&writer->draft, s)) return VALIANT_OK;

    for (uint32_t b = 0; b < symbol->body_count; b++) {
        SmallToken part = writer->small_tokens[symbol->bodies[b].items[0]];
        if (part.count == 0 || part.count > MAX_SMALL_TOKEN - count) return VALIANT_OK;
        memcpy(terminals + count, part.terminals, part.count * sizeof *terminals);
        count += part.count;
    }
    const uint32_t *copy = arena_copy(&writer->draft.arena, terminals, count, sizeof *terminals);
    if (!copy) return memory_failure(writer->draft.arena.context);
    writer->small_tokens[s] = (SmallToken){copy, count};
    return VALIANT_OK;
}

Status find_small_tokens(Writer *writer) {
    const Draft *draft = &writer->draft;
    ARENA_NEW(&writer->draft.arena, writer->small_tokens, draft->symbols.count);
    for (size_t g = 0; g < draft->groups.count; g++)
        if (draft->groups.items[g].shape == SHAPE_TOKEN)
            TRY(find_small_token(writer, draft->groups.items[g].members[0]));
    return VALIANT_OK;
}

static Status gather_terminals(Writer *writer, uint32_t token) {
    SmallToken small = writer->small_tokens[token];
    for (uint32_t t = 0; t < small.count; t++)
        VECTOR_PUSH(writer->scratch.context, &writer->terminals, small.terminals[t]);
    return VALIANT_OK;
}

/* One symbol for all the terminals that have been gathered. */
static Status write_merged(Writer *writer, uint32_t *symbol) {
    Form *form = writer->form;
    Indices *gathered = &writer->terminals;
    size_t count = gathered->count;
    gathered->count = 0;
    TRY(form_add_symbol(form, gathered->items[0], symbol));
    if (count == 1) return VALIANT_OK;
    if (count >= NONE) return out_of_indexes(form->arena.context);

    FormSymbol *merged = &form->symbols.items[*symbol];
    merged->terminal_count = (uint32_t)count;
    merged->terminals = arena_copy(&form->arena, gathered->items, count, sizeof *gathered->items);
    return merged->terminals ? VALIANT_OK : memory_failure(form->arena.context);
}

Status write_token(Writer *writer, const uint32_t *tokens, size_t count, uint32_t *symbol) {
    if (is_small_token(writer, tokens[0])) {
        for (size_t i = 0; i < count; i++) TRY(gather_terminals(writer, tokens[i]));
        return write_merged(writer, symbol);
    }

    assert(count == 1);
    uint32_t terminal = terminal_of(&writer->draft, tokens[0]);
    TRY(form_add_symbol(writer->form, terminal, symbol));
    if (terminal != NONE) return VALIANT_OK;

    uint32_t inner = NONE;
    writer->form->symbols.items[*symbol].wrapper = true;
    TRY(writer_box(writer, tokens[0], true, &inner));
    return writer_rule(writer, *symbol, inner, NONE, action_of(&writer->unfolder, SILENT));
}

static Action reduction_of(const Writer *writer, Body body) {
    if (!writer->unfolder.marked) return action_of(&writer->unfolder, SILENT);
    return (Action){NONE, MARK_REDUCE, body.items[body.count - 1] ^ REDUCTION};
}

static Status write_conjunction(Writer *writer, Body body, bool inner, uint32_t box) {
    uint32_t *conjuncts = NULL;
    ARENA_NEW(&writer->form->arena, conjuncts, body.count - 1);
    for (uint32_t i = 0; i + 1 < body.count; i++)
        TRY(writer_box(writer, body.items[i], inner, &conjuncts[i]));

    return form_add_rule(writer->form,
                         (FormRule){.parent = box,
                                    .left = NONE,
                                    .right = NONE,
                                    .production = body.items[body.count - 1] ^ REDUCTION,
                                    .mark = (Mark)reduction_of(writer, body).mark,
                                    .conjuncts = conjuncts});
}

Status write_calls(Writer *writer, uint32_t symbol, bool inner, uint32_t box) {
    const DraftSymbol *own = &writer->draft.symbols.items[symbol];
    if (is_conjunction(&writer->draft, symbol))
        return write_conjunction(writer, own->bodies[0], inner, box);

    assert(inner);
    uint32_t child = NONE;
    for (uint32_t b = 0; b < own->body_count; b++) {
        Body body = own->bodies[b];
        if (is_small_token(writer, body.items[0])) {
            TRY(gather_terminals(writer, body.items[0]));
            continue;
        }
        TRY(writer_box(writer, body.items[0], true, &child));
        TRY(writer_rule(writer, box, child, NONE, reduction_of(writer, body)));
    }
    if (writer->terminals.count == 0) return VALIANT_OK;

    TRY(write_merged(writer, &child));
    writer->form->symbols.items[child].inner = true;
    return writer_rule(writer, box, child, NONE, action_of(&writer->unfolder, SILENT));
}
