/* Builds a ring's tables from a binary form. */
#include "ring/ring.h"

#include <stdlib.h>

static Status index_pairings(Ring *ring) {
    const Form *form = ring->form;
    const FormRule *rules = form->rules.items;
    const FormRule *end = rules + form->rules.count;
    ARENA_NEW(&ring->arena, ring->first_pairing, ring->symbol_count + 2);
    for (const FormRule *rule = rules; rule < end; rule++) {
        if (rule->right == NONE) continue;
        ring->first_pairing[rule->left + 2]++;
        ring->pairing_count++;
        bits_add(ring->lefts, rule->left);
        bits_add(ring->rights, rule->right);
    }
    for (size_t s = 2; s < ring->symbol_count + 2; s++)
        ring->first_pairing[s] += ring->first_pairing[s - 1];
    ARENA_NEW(&ring->arena, ring->pairings, ring->pairing_count);
    for (const FormRule *rule = rules; rule < end; rule++)
        if (rule->right != NONE)
            ring->pairings[ring->first_pairing[rule->left + 1]++] =
                (Pairing){rule->right, rule->parent};
    return VALIANT_OK;
}

static Status index_parts(Ring *ring) {
    if (ring->pairing_count > 64) return VALIANT_OK;
    ARENA_NEW(&ring->arena, ring->parts, ring->symbol_count);
    for (size_t left = 0; left < ring->symbol_count; left++)
        for (uint32_t p = ring->first_pairing[left]; p < ring->first_pairing[left + 1]; p++) {
            ring->parts[left].as_left |= bit_at(p);
            ring->parts[ring->pairings[p].right].as_right |= bit_at(p);
            ring->parts[ring->pairings[p].parent].as_parent |= bit_at(p);
        }
    return VALIANT_OK;
}

static Status index_units(Ring *ring, Arcs *arcs) {
    const Form *form = ring->form;
    for (size_t r = 0; r < form->rules.count; r++) {
        const FormRule *rule = &form->rules.items[r];
        if (rule->left == NONE) continue;
        if (rule->right == NONE || form->symbols.items[rule->right].nullable)
            VECTOR_PUSH(ring->arena.context, arcs, (Arc){rule->left, rule->parent});
        if (rule->right != NONE && form->symbols.items[rule->left].nullable)
            VECTOR_PUSH(ring->arena.context, arcs, (Arc){rule->right, rule->parent});
    }
    return digraph_build(&ring->arena, ring->symbol_count, arcs, &ring->units);
}

static Status index_terminals(Ring *ring, Arcs *arcs) {
    arcs->count = 0;
    for (uint32_t s = 0; s < ring->symbol_count; s++) {
        const FormSymbol *symbol = &ring->form->symbols.items[s];
        const uint32_t *terminals = NULL;
        for (uint32_t t = form_terminals(symbol, &terminals); t-- > 0;)
            VECTOR_PUSH(ring->arena.context, arcs, (Arc){terminals[t], s});
    }
    return digraph_build(&ring->arena, ring->form->bnf->terminals.count, arcs, &ring->symbols_of);
}

static int by_stratum(const void *first, const void *second) {
    const Conjunction *x = first;
    const Conjunction *y = second;
    if (x->stratum != y->stratum) return x->stratum < y->stratum ? -1 : 1;
    return (x->parent > y->parent) - (x->parent < y->parent);
}

static Status list_conjunctions(Ring *ring) {
    const Form *form = ring->form;
    size_t count = 0;
    for (size_t r = 0; r < form->rules.count; r++) count += form->rules.items[r].conjuncts != NULL;
    ARENA_NEW(&ring->arena, ring->conjunctions, count);
    for (size_t r = 0; r < form->rules.count; r++) {
        const FormRule *rule = &form->rules.items[r];
        if (!rule->conjuncts) continue;
        const Production *production = &form->bnf->productions.items[rule->production];
        ring->conjunctions[ring->conjunction_count++] =
            (Conjunction){rule->parent, form->symbols.items[rule->parent].stratum,
                          production->positives, production->length, rule->conjuncts};
    }
    qsort(ring->conjunctions, count, sizeof *ring->conjunctions, by_stratum);
    return VALIANT_OK;
}

static Status index_rights(Ring *ring, Arcs *arcs) {
    arcs->count = 0;
    for (uint32_t r = 0; r < ring->form->rules.count; r++)
        if (ring->form->rules.items[r].right != NONE)
            VECTOR_PUSH(ring->arena.context, arcs, (Arc){ring->form->rules.items[r].right, r});
    return digraph_build(&ring->arena, ring->symbol_count, arcs, &ring->rules_by_right);
}

static Status start_sets(Ring *ring) {
    Accumulator members;
    Set empty = NONE;
    ring->sets.lefts = ring->lefts;
    ring->sets.rights = ring->rights;
    TRY(sets_start(&ring->sets, &ring->arena, ring->symbol_count));
    TRY(accumulator_create(&ring->arena, ring->words, &members));
    TRY(sets_intern(&ring->sets, &ring->arena, accumulator_pack(&members), &empty));
    assert(empty == EMPTY_SET);

    for (size_t s = 0; s < ring->symbol_count; s++)
        if (ring->form->symbols.items[s].inner) accumulate(&members, s);
    TRY(sets_intern(&ring->sets, &ring->arena, accumulator_pack(&members), &ring->inner));

    for (size_t s = 0; s < ring->symbol_count; s++) accumulate(&members, s);
    return sets_intern(&ring->sets, &ring->arena, accumulator_pack(&members), &ring->everything);
}

Status ring_build(const Form *form, const Alphabet *alphabet, Ring *ring) {
    ring->arena.context = form->arena.context;
    ring->form = form;
    ring->alphabet = alphabet;
    ring->symbol_count = form->symbols.count;
    ring->words = words_for(ring->symbol_count);
    ARENA_NEW(&ring->arena, ring->lefts, ring->words);
    ARENA_NEW(&ring->arena, ring->rights, ring->words);
    TRY(index_pairings(ring));
    TRY(index_parts(ring));
    Arcs arcs = {0};
    Status status = index_units(ring, &arcs);
    if (status == VALIANT_OK) status = index_terminals(ring, &arcs);
    if (status == VALIANT_OK) status = index_rights(ring, &arcs);
    VECTOR_FREE(ring->arena.context, &arcs);
    TRY(status);
    TRY(list_conjunctions(ring));
    return start_sets(ring);
}

void ring_free(Ring *ring) { arena_free(&ring->arena); }
