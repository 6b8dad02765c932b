/* What the lexer can tell of a rejection, in `lexemes` mode. */
#include "query/explain/explain.h"

#include "grammar/print.h"
#include "lexer/lexemes/diagnosis.h"
#include "query/explain/phrasebook.h"

void add_token_label(Buffer *buffer, const Terminal *terminal) {
    if (terminal->kind == TERMINAL_OTHER) {
        buffer_add_string(buffer, terminal->label[0] == '~' ? "any token but " : "any token");
        buffer_add_string(buffer, terminal->label + 1);
    } else {
        print_terminal(buffer, terminal);
    }
}

static Status send(Buffer *text, Reporter *reporter, valiant_severity severity, size_t offset) {
    Status status = text->status;
    if (status == VALIANT_OK)
        status = report(reporter, severity, offset, "%s", buffer_string(text));
    buffer_free(text);
    return status;
}

/* ---- A token that is left open -------------------------------------------------------------- */

static void add_stop(Buffer *text, const Tokens *tokens, size_t stop) {
    if (stop == tokens->size) {
        buffer_add_string(text, "the end of the input");
    } else if (tokens->text[stop] == '\n' || tokens->text[stop] == '\r') {
        buffer_add_string(text, "the end of a line");
    } else {
        size_t size = 0;
        class_at(&tokens->scanner->matcher, stop, &size);
        add_quoted(text, (valiant_text){tokens->text + stop, size});
    }
}

Status report_open_token(const Failure *failure, Reporter *reporter, bool *told) {
    Tokens *tokens = &failure->result->tokens;
    OpenToken open = {NULL, 0};
    if (failure->unknown) TRY(find_open_token(tokens, failure->token, &open));
    *told = open.rule != NULL;
    if (!*told) return VALIANT_OK;

    Buffer text = {.context = reporter->context};
    buffer_add_string(&text, "unfinished ");
    if (open.rule->terminal != NONE)
        add_token_label(&text, &failure->bnf->terminals.items[open.rule->terminal]);
    else
        buffer_add_string(&text, "comment, or other text to skip");
    buffer_add_string(&text, ": it cannot go on at ");
    add_stop(&text, tokens, open.stop);
    TRY(send(&text, reporter, VALIANT_ERROR, failure->offset));

    bool told_by_line = open.stop == failure->offset + failure->found.size &&
                        final_line_end(tokens->text + open.stop, open.stop < tokens->size);
    if (open.stop == tokens->size || open.stop == tokens->undecoded || told_by_line)
        return VALIANT_OK;
    return report(reporter, VALIANT_NOTE, open.stop, "it stops here");
}

/* ---- A token that another outranks ---------------------------------------------------------- */

static Status report_outranked(const Failure *failure, const LexerRule *winner, uint32_t loser,
                               Reporter *reporter) {
    const Terminal *terminals = failure->bnf->terminals.items;
    const valiant_text *spellings = NULL;
    TRY(failure_spellings(failure, &spellings));
    bool reserved =
        winner->is_string || winner->terminal == NONE || spellings[winner->terminal].size > 0;

    Buffer text = {.context = reporter->context};
    add_quoted(&text, failure->found);
    if (reserved && spellings[loser].size == 0 && looks_like_keyword(failure->found)) {
        buffer_add_string(&text, " is a keyword, so it is never read as ");
    } else if (winner->is_string || winner->terminal == NONE) {
        buffer_add_string(&text, " is reserved by the grammar, so it is never read as ");
    } else {
        buffer_add_string(&text, " is read as ");
        add_token_label(&text, &terminals[winner->terminal]);
        buffer_add_string(&text, ", whose rule comes before that of ");
    }
    add_token_label(&text, &terminals[loser]);
    return send(&text, reporter, VALIANT_NOTE, NOWHERE);
}

Status report_lexeme_causes(const Failure *failure, Reporter *reporter) {
    Tokens *tokens = &failure->result->tokens;
    const LexerRule *rules = tokens->alphabet->lexer->rules.items;
    const Indices *matched = NULL;
    if (!failure->found.text || failure->unknown) return VALIANT_OK;

    Extent extent = {(uint32_t)failure->offset, (uint32_t)(failure->offset + failure->found.size)};
    TRY(find_matching_rules(tokens, extent, &matched));
    if (matched->count < 2 || rules[matched->items[0]].kind != tokens->kinds[failure->token])
        return VALIANT_OK;
    for (size_t i = 1; i < matched->count; i++) {
        const LexerRule *rule = &rules[matched->items[i]];
        if (rule->terminal != NONE && bits_has(failure->terminals, rule->terminal))
            return report_outranked(failure, &rules[matched->items[0]], rule->terminal, reporter);
    }
    return VALIANT_OK;
}
