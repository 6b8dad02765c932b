/* The levels of tokens and of rules. */
#include "grammar/precedence/rewrite.h"

#include "grammar/file_syntax.h"

#include <assert.h>

static Level level_of_text(const Rewrite *rewrite, const char *text, size_t size) {
    uint32_t number = interner_find(&rewrite->ranked, text, size);
    return number == NONE ? UNRANKED : rewrite->ranked_level.items[number];
}

/* ---- Declarations --------------------------------------------------------------------------- */

/* A text is known by its spelling in the Bnf, which is in lower case if either case will do. */
static Status spell_text(Rewrite *rewrite, const Expr *token) {
    Buffer *spelling = &rewrite->spelling;
    spelling->size = 0;
    buffer_add(spelling, token->text.bytes, token->text.size);
    TRY(spelling->status);
    for (size_t i = 0; token->text.any_case && i < spelling->size; i++)
        spelling->text[i] = (char)to_lower(spelling->text[i]);
    return VALIANT_OK;
}

static Status declare_text(Rewrite *rewrite, const Expr *token, Level level) {
    const Buffer *spelling = &rewrite->spelling;
    uint32_t number = 0;
    TRY(spell_text(rewrite, token));
    TRY(intern(&rewrite->ranked, buffer_string(spelling), spelling->size, &number));
    if (number == rewrite->ranked_level.count)
        VECTOR_PUSH(rewrite->context, &rewrite->ranked_level, level);
    return VALIANT_OK;
}

static Level ordered_level(const Rewrite *rewrite, uint32_t rule) {
    return rewrite->declared + (Level)rewrite->written->rules.count - rule;
}

static Status declare_levels(Rewrite *rewrite) {
    const Written *written = rewrite->written;
    for (size_t i = 0; i < written->ranks.count; i++)
        if (rewrite->declared < written->ranks.items[i].level)
            rewrite->declared = written->ranks.items[i].level;
    ARENA_NEW(&rewrite->arena, rewrite->assoc, rewrite->declared + written->rules.count + 1);

    for (uint32_t r = 0; r < written->rules.count; r++)
        rewrite->assoc[ordered_level(rewrite, r)] = written->rules.items[r].ordered;
    for (size_t i = 0; i < written->ranks.count; i++) {
        TokenRank rank = written->ranks.items[i];
        assert(rank.level != UNRANKED);
        rewrite->assoc[rank.level] = rank.assoc;
        if (rank.token->kind == EXPR_NAME) rewrite->symbols[rank.token->name].level = rank.level;
        if (rank.token->kind == EXPR_TEXT) TRY(declare_text(rewrite, rank.token, rank.level));
    }
    return VALIANT_OK;
}

/* ---- Tokens --------------------------------------------------------------------------------- */

static void spell_character(Rewrite *rewrite, uint32_t code) {
    if (rewrite->written->tokens == VALIANT_TOKENS_BYTES)
        buffer_add(&rewrite->spelling, &(char){(char)code}, 1);
    else
        buffer_add_char(&rewrite->spelling, code);
}

static Level level_of_spelling(const Rewrite *rewrite) {
    return level_of_text(rewrite, buffer_string(&rewrite->spelling), rewrite->spelling.size);
}

/* A class has a level if all its characters have the same. */
static Level level_of_class(Rewrite *rewrite, const Terminal *terminal) {
    Level shared = UNRANKED;
    for (uint32_t r = 0; r < terminal->range_count; r++)
        for (uint32_t code = terminal->ranges[r].first; code <= terminal->ranges[r].last; code++) {
            rewrite->spelling.size = 0;
            spell_character(rewrite, code);
            Level level = level_of_spelling(rewrite);
            if (level == UNRANKED || (shared != UNRANKED && level != shared)) return UNRANKED;
            shared = level;
        }
    return shared;
}

/* Where either case will do, a character's last range is its lower case. */
static Level level_of_literal(Rewrite *rewrite, uint32_t literal) {
    const Bnf *bnf = rewrite->bnf;
    const Digraph *of = &bnf->productions_of;
    const Production *production = &bnf->productions.items[of->to[of->first[literal]]];
    rewrite->spelling.size = 0;
    for (uint32_t i = 0; i < production->length; i++) {
        uint32_t index = bnf->symbols.items[production->symbols[i]].terminal;
        if (index == NONE) return UNRANKED;
        const Terminal *terminal = &bnf->terminals.items[index];
        spell_character(rewrite, terminal->ranges[terminal->range_count - 1].last);
    }
    return level_of_spelling(rewrite);
}

static Level level_of_terminal(Rewrite *rewrite, const Terminal *terminal) {
    return terminal->word ? level_of_text(rewrite, terminal->word, terminal->word_size)
                          : level_of_class(rewrite, terminal);
}

static void rank_symbol(Rewrite *rewrite, uint32_t number) {
    const Symbol *symbol = &rewrite->bnf->symbols.items[number];
    SymbolFacts *facts = &rewrite->symbols[number];
    if (symbol->kind == SYMBOL_TERMINAL)
        facts->level = level_of_terminal(rewrite, &rewrite->bnf->terminals.items[symbol->terminal]);
    if (symbol->kind == SYMBOL_LITERAL) facts->level = level_of_literal(rewrite, number);

    facts->token = symbol->kind == SYMBOL_TERMINAL || symbol->kind == SYMBOL_LITERAL ||
                   symbol->role == ROLE_TOKEN || facts->level != UNRANKED;
    facts->opaque = facts->token || symbol->kind == SYMBOL_POWER;
    facts->acts_as = NONE;
}

static Status rank_marks(Rewrite *rewrite) {
    const Written *written = rewrite->written;
    ARENA_NEW(&rewrite->arena, rewrite->marked_level, written->rules.count);
    for (size_t r = 0; r < written->rules.count; r++) {
        const Expr *token = written->rules.items[r].prec;
        if (token && token->kind == EXPR_NAME)
            rewrite->marked_level[r] = rewrite->symbols[token->name].level;
        if (!token || token->kind != EXPR_TEXT) continue;

        TRY(spell_text(rewrite, token));
        rewrite->marked_level[r] = level_of_spelling(rewrite);
    }
    return VALIANT_OK;
}

Status rank_symbols(Rewrite *rewrite) {
    const Bnf *bnf = rewrite->bnf;
    ARENA_NEW(&rewrite->arena, rewrite->symbols, bnf->symbols.count);
    TRY(declare_levels(rewrite));
    TRY(rank_marks(rewrite));

    for (uint32_t s = 0; s < bnf->symbols.count; s++) {
        rank_symbol(rewrite, s);
        TRY(step_budget_spend(&rewrite->budget, 1));
    }
    for (size_t p = 0; p < bnf->productions.count; p++)
        if (bnf->productions.items[p].positives)
            rewrite->symbols[bnf->productions.items[p].parent].opaque = true;
    return rewrite->spelling.status;
}

/* ---- Rules ---------------------------------------------------------------------------------- */

/* Whether `symbol` is a choice of tokens, as ('+' | '-') is, of which some are ranked. */
static bool is_operator_group(const Rewrite *rewrite, uint32_t symbol) {
    const Bnf *bnf = rewrite->bnf;
    const Digraph *of = &bnf->productions_of;
    if (bnf->symbols.items[symbol].kind != SYMBOL_GROUP || bnf->symbols.items[symbol].nullable)
        return false;

    bool ranked = false;
    for (uint32_t p = of->first[symbol]; p < of->first[symbol + 1]; p++) {
        const Production *choice = &bnf->productions.items[of->to[p]];
        for (uint32_t i = 0; i < choice->length; i++)
            if (!rewrite->symbols[choice->symbols[i]].token) return false;
        ranked |= rewrite->symbols[choice->symbols[0]].level != UNRANKED;
    }
    return ranked;
}

RuleRank rule_rank(const Rewrite *rewrite, const Production *production, uint32_t length) {
    const Rule *rule = &rewrite->written->rules.items[production->rule];
    if (rule->ordered) return (RuleRank){ordered_level(rewrite, production->rule), NONE};
    if (rule->prec && rule->name == production->parent)
        return (RuleRank){rewrite->marked_level[production->rule], NONE};

    for (uint32_t i = length; i-- > 0;) {
        const SymbolFacts *facts = &rewrite->symbols[production->symbols[i]];
        if (facts->token) return (RuleRank){facts->level, NONE};
        if (is_operator_group(rewrite, production->symbols[i])) return (RuleRank){UNRANKED, i};
    }
    return (RuleRank){UNRANKED, NONE};
}
