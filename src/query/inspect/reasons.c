#include "query/inspect/reasons.h"

#include "grammar/print.h"

enum { MAX_PREFIX_SHOWN = 4 };

Status reasons_start(Reasons *reasons, Context *context, const Written *written, const Form *form) {
    *reasons = (Reasons){.written = written,
                         .form = form,
                         .arena = {.context = context},
                         .text = {.context = context}};
    ARENA_NEW(&reasons->arena, reasons->serials, form->bnf->symbols.count);
    ARENA_NEW(&reasons->arena, reasons->known, form->rules.count + form->symbols.count);
    return VALIANT_OK;
}

void reasons_free(Reasons *reasons) {
    arena_free(&reasons->arena);
    buffer_free(&reasons->text);
}

static const FormRule *first_rule(const Form *form, uint32_t symbol) {
    return &form->rules.items[form->rules_of.to[form->rules_of.first[symbol]]];
}

/* A terminal as it is written, a name as it is, and a group as `Rule#2`. */
static void add_bnf_label(Reasons *reasons, uint32_t symbol) {
    const Bnf *bnf = reasons->form->bnf;
    symbol = bnf_origin(bnf, symbol);
    const Symbol *about = &bnf->symbols.items[symbol];
    if (about->kind == SYMBOL_TERMINAL) {
        print_terminal(&reasons->text, &bnf->terminals.items[about->terminal]);
    } else if (about->kind == SYMBOL_NAME) {
        buffer_add_string(&reasons->text, written_name(reasons->written, symbol));
    } else {
        uint32_t owner = bnf_owner(reasons->written, bnf, symbol);
        if (!reasons->serials[symbol]) reasons->serials[symbol] = ++reasons->serials[owner];
        buffer_format(&reasons->text, "%s#%lu", written_name(reasons->written, owner),
                      (unsigned long)reasons->serials[symbol]);
    }
}

/* The front of a long rule, as `⟨A B⟩`. Of a very long one, the end and a number. */
static void add_label(Reasons *reasons, uint32_t symbol) {
    size_t bnf_symbols = reasons->form->bnf->symbols.count;
    uint32_t parts[MAX_PREFIX_SHOWN];
    size_t count = 0;
    uint32_t front = symbol;
    for (; front >= bnf_symbols && count < MAX_PREFIX_SHOWN;
         front = first_rule(reasons->form, front)->left)
        parts[count++] = first_rule(reasons->form, front)->right;
    if (count > 0) buffer_add_string(&reasons->text, "\xE2\x9F\xA8");
    if (front < bnf_symbols)
        add_bnf_label(reasons, front);
    else
        buffer_format(&reasons->text, "#%zu...", front - bnf_symbols + 1);
    for (size_t i = count; i-- > 0;) {
        buffer_add_char(&reasons->text, ' ');
        add_bnf_label(reasons, parts[i]);
    }
    if (count > 0) buffer_add_string(&reasons->text, "\xE2\x9F\xA9");
}

static void add_rule(Reasons *reasons, const FormRule *rule) {
    add_label(reasons, rule->parent);
    buffer_add_string(&reasons->text, " -> ");
    if (rule->conjuncts) {
        const Production *production = &reasons->form->bnf->productions.items[rule->production];
        for (uint32_t i = 0; i < production->length; i++) {
            if (i > 0)
                buffer_add_string(&reasons->text, i < production->positives ? " & " : " & ~");
            add_label(reasons, rule->conjuncts[i]);
        }
        return;
    }
    add_label(reasons, rule->left);
    if (rule->right == NONE) return;
    buffer_add_char(&reasons->text, ' ');
    add_label(reasons, rule->right);
}

/* Moves the text so far into the arena. */
static Status keep_text(Reasons *reasons, const char **kept) {
    TRY(reasons->text.status);
    *kept = arena_string(&reasons->arena, reasons->text.text, reasons->text.size);
    reasons->text.size = 0;
    return *kept ? VALIANT_OK : memory_failure(reasons->arena.context);
}

static Status make_reason(Reasons *reasons, uint32_t symbol, valiant_reason **reason) {
    ARENA_NEW(&reasons->arena, *reason, 1);
    (*reason)->number = reasons->known_count++;
    const Bnf *bnf = reasons->form->bnf;
    (*reason)->nonterminal =
        symbol < bnf->symbols.count && bnf->symbols.items[symbol].kind == SYMBOL_NAME;
    add_label(reasons, symbol);
    return keep_text(reasons, &(*reason)->symbol);
}

static Status describe_rule(Reasons *reasons, const FormRule *rule, valiant_reason **reason) {
    TRY(make_reason(reasons, rule->parent, reason));
    add_rule(reasons, rule);
    TRY(keep_text(reasons, &(*reason)->rule));
    if (!(*reason)->nonterminal) return VALIANT_OK;
    uint32_t written = reasons->form->bnf->productions.items[rule->production].rule;
    print_rule(&reasons->text, reasons->written, &reasons->written->rules.items[written]);
    return keep_text(reasons, &(*reason)->written);
}

Status reason_for_rule(Reasons *reasons, uint32_t rule, const valiant_reason **reason) {
    valiant_reason **known = &reasons->known[rule];
    if (!*known) TRY(describe_rule(reasons, &reasons->form->rules.items[rule], known));
    *reason = *known;
    return VALIANT_OK;
}

Status reason_for_terminal(Reasons *reasons, uint32_t symbol, const valiant_reason **reason) {
    valiant_reason **known = &reasons->known[reasons->form->rules.count + symbol];
    if (!*known) TRY(make_reason(reasons, symbol, known));
    *reason = *known;
    return VALIANT_OK;
}
