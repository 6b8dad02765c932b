#include "grammar/bnf/builder.h"

#include <float.h>
#include <string.h>

/* Keys of `alternatives` end in their owner: a symbol, or else this and a choice's address. */
#define OWNER_CHOICE NONE

/* Numbers a key. A new one has the value NONE. */
static Status table_enter(Table *table, const void *key, size_t size, uint32_t *number) {
    TRY(intern(&table->keys, key, size, number));
    if (*number == table->values.count)
        VECTOR_PUSH(table->keys.arena.context, &table->values, NONE);
    return VALIANT_OK;
}

/* Where a key's value is, until the table is next used. */
static Status table_slot(Table *table, const void *key, size_t size, uint32_t **slot) {
    uint32_t number = 0;
    TRY(table_enter(table, key, size, &number));
    *slot = &table->values.items[number];
    return VALIANT_OK;
}

static void table_free(Table *table) {
    VECTOR_FREE(table->keys.arena.context, &table->values);
    interner_free(&table->keys);
}

static Status run_slot(Builder *builder, Table *table, size_t base, uint32_t **slot) {
    const Indices *stack = &builder->stack;
    return table_slot(table, stack->items + base, (stack->count - base) * sizeof(uint32_t), slot);
}

static Status add_symbol(Builder *builder, SymbolKind kind, uint32_t terminal, uint32_t *symbol) {
    Bnf *bnf = builder->bnf;
    if (bnf->symbols.count >= STACK_NOTE / 2) return out_of_indexes(builder->context);
    *symbol = (uint32_t)bnf->symbols.count;
    VECTOR_PUSH(builder->context, &bnf->symbols,
                (Symbol){.kind = kind, .terminal = terminal, .offset = builder->offset});
    return VALIANT_OK;
}

Status builder_start(Builder *builder, const Written *written, Bnf *bnf) {
    Context *context = bnf->arena.context;
    Table empty = {.keys = interner_make(context)};
    *builder = (Builder){.context = context, .written = written, .bnf = bnf, .offset = NONE};
    builder->words = builder->any_case_words = builder->classes = empty;
    builder->helpers = builder->alternatives = empty;
    for (size_t i = 0; i < COUNT_OF(builder->tokens); i++) builder->tokens[i] = empty;

    VECTOR_RESERVE(context, &builder->stack, 1);
    VECTOR_RESERVE(context, &bnf->productions, written->rules.count);
    VECTOR_RESERVE(context, &bnf->symbols, written->names.keys.count);
    for (uint32_t symbol = 0; bnf->symbols.count < written->names.keys.count;)
        TRY(add_symbol(builder, SYMBOL_NAME, NONE, &symbol));
    return VALIANT_OK;
}

void builder_free(Builder *builder) {
    table_free(&builder->words);
    table_free(&builder->any_case_words);
    table_free(&builder->classes);
    for (size_t i = 0; i < COUNT_OF(builder->tokens); i++) table_free(&builder->tokens[i]);
    table_free(&builder->helpers);
    table_free(&builder->alternatives);
    VECTOR_FREE(builder->context, &builder->stack);
}

Status builder_push(Builder *builder, uint32_t entry) {
    VECTOR_PUSH(builder->context, &builder->stack, entry);
    return context_tick(builder->context, "reading the grammar", &builder->steps);
}

static Status add_terminal(Builder *builder, Terminal terminal, uint32_t *symbol) {
    Bnf *bnf = builder->bnf;
    if (!terminal.word && !terminal.ranges && !terminal.label)
        return memory_failure(builder->context);
    VECTOR_PUSH(builder->context, &bnf->terminals, terminal);
    return add_symbol(builder, SYMBOL_TERMINAL, (uint32_t)bnf->terminals.count - 1, symbol);
}

Status builder_push_word(Builder *builder, const char *word, size_t size, bool any_case) {
    uint32_t *symbol = NULL;
    TRY(table_slot(any_case ? &builder->any_case_words : &builder->words, word, size, &symbol));
    if (*symbol == NONE) {
        const char *copy = arena_string(&builder->bnf->arena, word, size);
        Terminal terminal = {.word = copy, .word_size = (uint32_t)size, .any_case = any_case};
        TRY(add_terminal(builder, terminal, symbol));
    }
    return builder_push(builder, *symbol);
}

Status builder_push_class(Builder *builder, const Range *ranges, uint32_t count) {
    if (count == 0) {
        uint32_t nothing = NONE;
        TRY(builder_helper(builder, builder->stack.count, SYMBOL_GROUP, 0, &nothing));
        return builder_push(builder, nothing);
    }
    uint32_t *symbol = NULL;
    TRY(table_slot(&builder->classes, ranges, count * sizeof *ranges, &symbol));
    if (*symbol == NONE) {
        const Range *copy = arena_copy(&builder->bnf->arena, ranges, count, sizeof *ranges);
        TRY(add_terminal(builder, (Terminal){.ranges = copy, .range_count = count}, symbol));
    }
    return builder_push(builder, *symbol);
}

Status builder_push_token(Builder *builder, Terminal terminal) {
    uint32_t *symbol = NULL;
    TRY(table_slot(&builder->tokens[terminal.kind], terminal.label, strlen(terminal.label),
                   &symbol));
    if (*symbol == NONE) TRY(add_terminal(builder, terminal, symbol));
    return builder_push(builder, *symbol);
}

static Status copy_symbols(Builder *builder, size_t base, size_t end, Production *production) {
    uint32_t *symbols =
        arena_take_raw(&builder->bnf->arena, (end - base + 1) * sizeof *symbols, sizeof *symbols);
    if (!symbols) return memory_failure(builder->context);
    for (size_t i = base; i < end; i++) {
        uint32_t entry = builder->stack.items[i];
        if (entry == STACK_SELF) entry = production->parent;
        if (entry < STACK_NOTE) symbols[production->length++] = entry;
    }
    production->symbols = symbols;
    return VALIANT_OK;
}

/* Gives `production` the entries from `base` to `end` and adds it, unless it has a `*twin`. */
static Status add_production(Builder *builder, size_t base, size_t end, Production production,
                             Production **twin) {
    Bnf *bnf = builder->bnf;
    uint32_t *entries = builder->stack.items;
    uint32_t number = 0;
    entries[end] = production.parent; /* in place of the STACK_END */
    TRY(table_enter(&builder->alternatives, entries + base, (end + 1 - base) * sizeof *entries,
                    &number));
    uint32_t *known = &builder->alternatives.values.items[number];
    *twin = *known == NONE ? NULL : &bnf->productions.items[*known];
    if (*twin) {
        double sum = (*twin)->weight + production.weight;
        if (builder->written->weighted) (*twin)->weight = sum < DBL_MAX ? sum : DBL_MAX;
        return VALIANT_OK;
    }
    *known = (uint32_t)bnf->productions.count;
    TRY(copy_symbols(builder, base, end, &production));
    VECTOR_PUSH(builder->context, &bnf->productions, production);
    return VALIANT_OK;
}

static Status add_duplicate(Builder *builder, uint32_t offset, uint32_t first_offset) {
    if (builder->written->rules.items[builder->rule].implied) return VALIANT_OK;
    VECTOR_PUSH(builder->context, &builder->bnf->duplicates,
                (Duplicate){builder->rule, offset, first_offset});
    return VALIANT_OK;
}

Status builder_rule(Builder *builder, size_t base) {
    const Rule *rules = builder->written->rules.items;
    const Rule *rule = &rules[builder->rule];
    Production production = {.parent = rule->name, .rule = builder->rule, .weight = rule->weight};
    Production *twin = NULL;
    TRY(builder_push(builder, STACK_END));
    TRY(add_production(builder, base, builder->stack.count - 1, production, &twin));
    builder->stack.count = base;
    return twin ? add_duplicate(builder, rule->offset, rules[twin->rule].offset) : VALIANT_OK;
}

Status builder_token_rule(Builder *builder, size_t base, uint32_t name) {
    Production production = {.parent = name, .rule = builder->rule, .weight = 1};
    Production *twin = NULL;
    TRY(builder_push(builder, STACK_END));
    TRY(add_production(builder, base, builder->stack.count - 1, production, &twin));
    builder->stack.count = base;
    if (twin) twin->weight = 1;
    return VALIANT_OK;
}

static Status add_alternatives(Builder *builder, size_t base, size_t end, Production production) {
    Production *twin = NULL;
    for (size_t i = base; i < end; i++) {
        if (builder->stack.items[i] != STACK_END) continue;
        TRY(add_production(builder, base, i, production, &twin));
        base = i + 1;
    }
    return VALIANT_OK;
}

Status builder_helper(Builder *builder, size_t base, SymbolKind kind, uint32_t positives,
                      uint32_t *symbol) {
    size_t end = builder->stack.count;
    uint32_t *known = NULL;
    TRY(builder_push(builder, (uint32_t)kind));
    TRY(builder_push(builder, positives));
    TRY(run_slot(builder, &builder->helpers, base, &known));
    if (*known == NONE) {
        TRY(add_symbol(builder, kind, NONE, known));
        Production production = {
            .parent = *known, .positives = positives, .rule = builder->rule, .weight = 1};
        TRY(add_alternatives(builder, base, end, production));
        builder->bnf->boolean |= positives > 0;
    }
    *symbol = *known;
    builder->stack.count = base;
    return VALIANT_OK;
}

Status builder_symbol(Builder *builder, size_t base, uint32_t *symbol) {
    if (builder->stack.count == base + 1) {
        *symbol = builder->stack.items[--builder->stack.count];
        return VALIANT_OK;
    }
    TRY(builder_push(builder, STACK_END));
    return builder_helper(builder, base, SYMBOL_GROUP, 0, symbol);
}

Status builder_check_alternative(Builder *builder, size_t base, const Expr *choice,
                                 const Expr *alternative) {
    size_t end = builder->stack.count;
    uint64_t address = (uintptr_t)choice;
    uint32_t owner[] = {(uint32_t)address, (uint32_t)(address >> 32), builder->rule, OWNER_CHOICE};
    uint32_t *first_offset = NULL;
    size_t known = builder->alternatives.values.count;
    for (size_t i = 0; i < COUNT_OF(owner); i++) TRY(builder_push(builder, owner[i]));
    TRY(run_slot(builder, &builder->alternatives, base, &first_offset));
    builder->stack.count = end;
    if (builder->alternatives.values.count == known)
        return add_duplicate(builder, alternative->offset, *first_offset);
    *first_offset = alternative->offset;
    return VALIANT_OK;
}
