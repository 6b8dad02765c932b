#include "tools/cnf/lexer_rules.h"

#include "grammar/print.h"
#include "lexer/modes.h"
#include "notation/write_lexer.h"

typedef struct {
    const Grammar *grammar;
    CnfNames *names;
    Buffer *out;
    Arena arena;
} Writer;

bool is_token_rule(const Bnf *bnf, const Production *rule) {
    if (rule->length != 1 || !is_terminal(bnf, rule->symbols[0])) return false;
    const Terminal *terminal = &bnf->terminals.items[bnf->symbols.items[rule->symbols[0]].terminal];
    return terminal->kind == TERMINAL_NAMED && terminal->name == rule->parent;
}

/* The conversion has changed the rules of a name that the parser uses too, so the lexer's copy of
 * it takes another name. */
static Status rename_shared(Writer *writer, const bool *lexical, Written *copy) {
    Interned *keys =
        arena_copy(&writer->arena, copy->names.keys.items, copy->names.keys.count, sizeof *keys);
    if (!keys) return memory_failure(writer->arena.context);
    copy->names.keys.items = keys;

    for (uint32_t name = 0; name < copy->names.keys.count; name++)
        if (lexical[name] && writer->grammar->bnf.symbols.items[name].role == ROLE_PARSER)
            TRY(cnf_fresh_name(writer->names, keys[name].text, &keys[name].text));
    return VALIANT_OK;
}

/* A string is reserved even if the only rule that has it is of no use. */
static Status write_dropped_terminals(Writer *writer, const Bnf *bnf) {
    bool *kept = NULL;
    ARENA_NEW(&writer->arena, kept, bnf->terminals.count);
    for (size_t p = 0; p < bnf->productions.count; p++) {
        const Production *rule = &bnf->productions.items[p];
        if (rule->length == 1) kept[bnf->symbols.items[rule->symbols[0]].terminal] = true;
    }

    const char *holder = NULL;
    for (size_t t = 0; t < bnf->terminals.count; t++) {
        if (kept[t] || bnf->terminals.items[t].kind == TERMINAL_NAMED) continue;
        if (!holder) TRY(cnf_fresh_name(writer->names, "Reserved", &holder));
        buffer_format(writer->out, "%s -> ", holder);
        print_terminal(writer->out, &bnf->terminals.items[t]);
        if (writer->grammar->written.weighted) print_weight(writer->out, 1);
        buffer_add_char(writer->out, '\n');
    }
    return VALIANT_OK;
}

static Status write_all(Writer *writer, const Cnf *cnf) {
    Written copy = writer->grammar->written;
    bool *lexical = NULL;
    TRY(find_lexical_names(&copy, &writer->arena, &lexical));
    TRY(rename_shared(writer, lexical, &copy));
    copy.ranks.count = 0;

    print_lexer_directives(writer->out, &copy);
    for (size_t r = 0; r < copy.rules.count; r++) {
        if (!lexical[copy.rules.items[r].name]) continue;
        print_rule(writer->out, &copy, &copy.rules.items[r]);
        buffer_add_char(writer->out, '\n');
    }
    return write_dropped_terminals(writer, &cnf->bnf);
}

Status write_lexer_rules(const Grammar *grammar, const Cnf *cnf, CnfNames *names, Buffer *out) {
    if (!token_mode(grammar->written.tokens)->by_lexer) return VALIANT_OK;
    Writer writer = {grammar, names, out, {.context = grammar->context}};
    Status status = write_all(&writer, cnf);
    arena_free(&writer.arena);
    return status;
}
