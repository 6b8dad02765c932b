/* The rules as they were read, in the quoted plain notation. */
#include "grammar/precedence/declarations.h"
#include "grammar/print.h"
#include "notation/grammar.h"
#include "notation/write_lexer.h"

enum { FLUSH_SIZE = 1 << 14 };

/* Whether the printed expression tells a reader that terminals are quoted. */
static bool shows_quoting(const Expr *expr) {
    if (expr->kind == EXPR_TEXT)
        return expr->text.size > 0 && terminal_shows_quoting(&(Terminal){
                                          .word = expr->text.bytes, .word_size = expr->text.size});
    if (expr->kind == EXPR_CLASS)
        return terminal_shows_quoting(
            &(Terminal){.ranges = expr->set.ranges, .range_count = expr->set.count});
    for (const Expr *child = expr->child; child; child = child->next)
        if (shows_quoting(child)) return true;
    return false;
}

/* A fragment that no token uses is left out, since it would read back as a rule of the parser. But
 * where the start symbol has no rules, every rule is such a fragment. */
static Status write_rules(const Grammar *grammar, Arena *arena, Buffer *buffer,
                          valiant_writer writer) {
    const Written *written = &grammar->written;
    bool *lexical = NULL;
    TRY(find_lexical_names(written, arena, &lexical));

    bool shown = false;
    bool has_lexer = written->tokens == VALIANT_TOKENS_LEXEMES;
    for (size_t i = 0; i < written->rules.count && !shown && !has_lexer; i++)
        shown = shows_quoting(written->rules.items[i].body);
    print_directives(buffer, written_name(written, written->start), written->tokens,
                     written_suggests_chars(written), !shown);
    print_lexer_directives(buffer, written);
    print_levels(buffer, written);

    for (size_t i = 0; i < written->rules.count; i++) {
        uint32_t name = written->rules.items[i].name;
        bool unused = grammar->bnf.symbols.items[name].role == ROLE_FRAGMENT && !lexical[name];
        if (unused && !bnf_undefined(&grammar->bnf, written->start)) continue;
        print_rule(buffer, written, &written->rules.items[i]);
        buffer_add_char(buffer, '\n');
        if (buffer->size < FLUSH_SIZE) continue;
        TRY(buffer_flush(buffer, writer));
        TRY(context_poll(buffer->context, "writing", (double)i / (double)written->rules.count));
    }
    return buffer_flush(buffer, writer);
}

Status valiant_grammar_write(const Grammar *grammar, valiant_writer writer) {
    Buffer buffer = {.context = grammar->context};
    Arena arena = {.context = grammar->context};
    Status status = write_rules(grammar, &arena, &buffer, writer);
    arena_free(&arena);
    buffer_free(&buffer);
    TRY(status);
    return check_lexer_writable(&grammar->written, (valiant_reporter){0});
}
