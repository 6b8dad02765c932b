#include "notation/plain/terminal_uses.h"

typedef struct {
    uint32_t rules;
    bool has_longer; /* an alternative of several symbols, one of them a name */
    bool uses_itself;
} NameUse;

static Status note_terminal(Uses *uses, const Expr *expr, uint32_t *number) {
    TRY(intern(&uses->terminals, expr->text.bytes, expr->text.size, number));
    if (*number == uses->uses.count)
        VECTOR_PUSH(uses->reader->context, &uses->uses,
                    (TerminalUse){.first = uses->reader->text + expr->offset, .last_name = NONE});
    return VALIANT_OK;
}

static Status note_lone(Uses *uses, const Rule *rule, NameUse name) {
    uint32_t number = NONE;
    TRY(note_terminal(uses, rule->body, &number));
    TerminalUse *use = &uses->uses.items[number];
    if (!use->lone) use->lone = uses->reader->text + rule->body->offset;
    use->only_alternative |= name.rules == 1;
    use->ends_list |= name.uses_itself;
    if (name.has_longer && use->last_name != rule->name) {
        use->base_cases++;
        use->last_name = rule->name;
    }
    return VALIANT_OK;
}

/* The terminals of a choice that is all of its rule, as an ellipsis makes, stand beside nothing. */
static Status note_inner(Uses *uses, const Expr *expr, bool in_longer) {
    for (const Expr *symbol = expr->child; symbol; symbol = symbol->next) {
        uint32_t number = NONE;
        if (symbol->kind != EXPR_TEXT) {
            TRY(note_inner(uses, symbol, true));
            continue;
        }
        TRY(note_terminal(uses, symbol, &number));
        uses->uses.items[number].in_longer |= in_longer;
    }
    return VALIANT_OK;
}

static Status note_uses(Uses *uses) {
    const Written *written = uses->plain->written;
    NameUse *names = NULL;
    ARENA_NEW(&uses->reader->arena, names, written->names.keys.count);
    for (size_t i = 0; i < written->rules.count; i++) {
        const Rule *rule = &written->rules.items[i];
        NameUse *name = &names[rule->name];
        name->rules++;
        for (const Expr *symbol = rule->body->child; symbol; symbol = symbol->next) {
            name->has_longer |= symbol->kind == EXPR_NAME;
            name->uses_itself |= symbol->kind == EXPR_NAME && symbol->name == rule->name;
        }
        if (!expr_is_empty_word(rule->body)) continue;
        uses->spells_empty = true;
        uses->lambda_is_empty |=
            span_is_among(alternative_text(uses->plain, i), "\xCE\xBB lambda ");
    }

    for (size_t i = 0; i < written->rules.count; i++) {
        const Rule *rule = &written->rules.items[i];
        TRY(rule->body->kind == EXPR_TEXT
                ? note_lone(uses, rule, names[rule->name])
                : note_inner(uses, rule->body, rule->body->kind != EXPR_CHOICE));
        TRY(reader_tick(uses->reader));
    }
    return VALIANT_OK;
}

Status with_terminal_uses(Plain *plain, Status (*judge)(Uses *)) {
    Uses uses = {.plain = plain,
                 .reader = plain->reader,
                 .terminals = interner_make(plain->reader->context)};
    Status status = note_uses(&uses);
    if (status == VALIANT_OK) status = judge(&uses);
    interner_free(&uses.terminals);
    VECTOR_FREE(plain->reader->context, &uses.uses);
    return status;
}

bool could_be_empty_word(const Uses *uses, Span text, const TerminalUse *use) {
    const Plain *plain = uses->plain;
    return use->lone && !use->in_longer && !use->only_alternative && !has_rule(plain, text) &&
           !has_span(&plain->declared, text) && !plain->written->weighted && !uses->spells_empty &&
           !uses->reader->options->epsilon;
}

bool is_made_of_terminals(const Uses *uses, Span word) {
    bool is_pair = span_is_among(word, "() [] {} ");
    bool among_others = false;
    for (const char *at = word.start; at < word.end; at = char_span(at).end) {
        uint32_t terminal = find_span(&uses->terminals, char_span(at));
        if (terminal == NONE || !(is_pair || at_word_char(at))) return false;
        among_others |= uses->uses.items[terminal].in_longer;
    }
    return among_others && char_span(word.start).end < word.end;
}
