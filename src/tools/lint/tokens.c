#include "tools/lint/tokens.h"

#include "grammar/print.h"
#include "notation/write_lexer.h"

static void mark_used(const Expr *expr, bool *used) {
    if (expr->kind == EXPR_NAME) used[expr->name] = true;
    for (const Expr *child = expr->child; child; child = child->next) mark_used(child, used);
}

/* ANTLR's grammars often have tokens that no parser rule names, to reserve a word or to catch an
 * error, so there every token counts as used. */
Status find_lexer_uses(const Written *written, Arena *arena, bool **used) {
    bool *lexical = NULL;
    TRY(find_lexical_names(written, arena, &lexical));
    *used = lexical;
    if (written->lexer.policy == LEXER_FIRST_RULE_WINS) return VALIANT_OK;

    ARENA_NEW(arena, *used, written->names.keys.count);
    for (size_t r = 0; r < written->rules.count; r++)
        if (lexical[written->rules.items[r].name]) mark_used(written->rules.items[r].body, *used);
    for (size_t i = 0; i < written->lexer.rules.count; i++)
        if (written->lexer.rules.items[i].pattern)
            mark_used(written->lexer.rules.items[i].pattern, *used);
    return VALIANT_OK;
}

void describe_unmade(const Written *written, const Terminal *token, bool has_rule, Buffer *text,
                     Buffer *fix) {
    buffer_add_string(text, "the token ");
    if (token->kind == TERMINAL_NAMED)
        buffer_format(text, "'%s'", token->label);
    else
        print_terminal(text, token);
    buffer_add_string(text, " can never be made");

    if (!has_rule)
        buffer_add_string(fix, "give it a rule");
    else if (written->lexer.policy == LEXER_FIRST_RULE_WINS)
        buffer_add_string(fix, "put its rule before those that match the same text");
    else
        buffer_add_string(
            fix, "make it match some text that is neither empty nor a string of the grammar");
}
