/* Which terminals a token matches. Besides its own, those are the strings that stand for it, and
 * each "any token but..." that does not exclude it. */
#include "lexer/lexemes/lexer.h"

#include "grammar/file_syntax.h"

/* ---- The vocabulary ------------------------------------------------------------------------- */

static Status spell_key(Vocabulary *vocabulary, valiant_text text, bool any_case) {
    Buffer *key = &vocabulary->key;
    key->size = 0;
    buffer_add(key, text.text, text.size);
    buffer_add_char(key, any_case);
    for (size_t i = 0; i < text.size && any_case && key->status == VALIANT_OK; i++)
        key->text[i] = (char)to_lower(key->text[i]);
    return key->status;
}

/* The terminal that is this string, exactly or in any case; or NONE. */
static Status find_string(Vocabulary *vocabulary, valiant_text text, bool any_case,
                          uint32_t *terminal) {
    TRY(spell_key(vocabulary, text, any_case));
    uint32_t key = interner_find(&vocabulary->strings, vocabulary->key.text, vocabulary->key.size);
    *terminal = key == NONE ? NONE : vocabulary->of_string.items[key];
    return VALIANT_OK;
}

static valiant_text text_of(const Expr *expr) {
    return (valiant_text){expr->text.bytes, expr->text.size};
}

static Status imply(Vocabulary *vocabulary, uint32_t terminal, uint32_t other) {
    if (terminal != NONE && other != NONE && terminal != other)
        VECTOR_PUSH(vocabulary->arena.context, &vocabulary->implies, (Arc){terminal, other});
    return VALIANT_OK;
}

static Status index_terminals(Vocabulary *vocabulary) {
    const Bnf *bnf = vocabulary->bnf;
    size_t name_count = vocabulary->written->names.keys.count;
    ARENA_NEW(&vocabulary->arena, vocabulary->aliased, bnf->terminals.count);
    ARENA_NEW(&vocabulary->arena, vocabulary->of_name, name_count);
    for (size_t name = 0; name < name_count; name++) vocabulary->of_name[name] = NONE;

    for (uint32_t t = 0; t < bnf->terminals.count; t++) {
        const Terminal *terminal = &bnf->terminals.items[t];
        if (terminal->kind == TERMINAL_NAMED) vocabulary->of_name[terminal->name] = t;
        if (!terminal->word) continue;

        uint32_t key = 0;
        TRY(spell_key(vocabulary, (valiant_text){terminal->word, terminal->word_size},
                      terminal->any_case));
        TRY(intern(&vocabulary->strings, vocabulary->key.text, vocabulary->key.size, &key));
        assert(key == vocabulary->of_string.count);
        VECTOR_PUSH(vocabulary->arena.context, &vocabulary->of_string, t);
    }
    return VALIANT_OK;
}

Status vocabulary_terminal(Vocabulary *vocabulary, const TokenRule *rule, uint32_t *terminal) {
    *terminal = rule->name == NONE ? NONE : vocabulary->of_name[rule->name];
    if (rule->name != NONE || !rule->alias) return VALIANT_OK;
    TRY(find_string(vocabulary, text_of(rule->alias), false, terminal));
    return *terminal == NONE ? find_string(vocabulary, text_of(rule->alias), true, terminal)
                             : VALIANT_OK;
}

static Status link_alias(Vocabulary *vocabulary, const TokenRule *rule) {
    uint32_t own = NONE;
    TRY(vocabulary_terminal(vocabulary, rule, &own));
    for (int any_case = 0; any_case < 2; any_case++) {
        uint32_t string = NONE;
        TRY(find_string(vocabulary, text_of(rule->alias), any_case, &string));
        if (string == NONE || vocabulary->aliased[string]) continue;
        vocabulary->aliased[string] = true;
        TRY(imply(vocabulary, own, string));
    }
    return VALIANT_OK;
}

/* A string wins its ties, but not against what is the same string: that string in any case, or a
 * token with the string for a rule. */
static Status link_equal_strings(Vocabulary *vocabulary) {
    const Written *written = vocabulary->written;
    uint32_t string = NONE;
    for (uint32_t t = 0; t < vocabulary->bnf->terminals.count; t++) {
        const Terminal *terminal = &vocabulary->bnf->terminals.items[t];
        if (!terminal->word) continue;
        TRY(find_string(vocabulary, (valiant_text){terminal->word, terminal->word_size}, true,
                        &string));
        TRY(imply(vocabulary, t, string));
    }

    for (size_t r = 0; r < written->rules.count; r++) {
        const Rule *rule = &written->rules.items[r];
        if (rule->body->kind != EXPR_TEXT || vocabulary->of_name[rule->name] == NONE) continue;
        for (int any_case = 0; any_case <= rule->body->text.any_case; any_case++) {
            TRY(find_string(vocabulary, text_of(rule->body), any_case, &string));
            TRY(imply(vocabulary, string, vocabulary->of_name[rule->name]));
        }
    }
    return VALIANT_OK;
}

Status vocabulary_build(const Written *written, const Bnf *bnf, Vocabulary *vocabulary) {
    Context *context = bnf->arena.context;
    *vocabulary = (Vocabulary){.written = written,
                               .bnf = bnf,
                               .arena = {.context = context},
                               .strings = interner_make(context),
                               .key = {.context = context}};
    TRY(index_terminals(vocabulary));
    for (size_t i = 0; i < written->lexer.rules.count; i++)
        if (written->lexer.rules.items[i].alias)
            TRY(link_alias(vocabulary, &written->lexer.rules.items[i]));
    return written->lexer.policy == LEXER_SHARES_TIES ? link_equal_strings(vocabulary) : VALIANT_OK;
}

void vocabulary_free(Vocabulary *vocabulary) {
    VECTOR_FREE(vocabulary->arena.context, &vocabulary->of_string);
    VECTOR_FREE(vocabulary->arena.context, &vocabulary->implies);
    interner_free(&vocabulary->strings);
    buffer_free(&vocabulary->key);
    arena_free(&vocabulary->arena);
}

/* ---- Kinds ---------------------------------------------------------------------------------- */

typedef struct {
    const Bnf *bnf;
    Alphabet *alphabet;
    Digraph implies;
    Indices wildcards;   /* the terminals of kind TERMINAL_OTHER */
    Arcs matched_by;     /* from a kind to its terminals */
    uint32_t *last_kind; /* by terminal: the last kind that it was added to */
    size_t steps;
} Kinds;

/* Adds a terminal to the kind in the making, whose number is `kind_count`. */
static Status add_terminal(Kinds *kinds, uint32_t terminal) {
    uint32_t kind = (uint32_t)kinds->alphabet->kind_count;
    if (kinds->last_kind[terminal] == kind) return VALIANT_OK;
    kinds->last_kind[terminal] = kind;
    VECTOR_PUSH(kinds->alphabet->arena.context, &kinds->matched_by, (Arc){kind, terminal});
    return context_tick(kinds->alphabet->arena.context, "building the lexer", &kinds->steps);
}

static bool is_excluded(const Kinds *kinds, const Terminal *wildcard) {
    for (uint32_t i = 0; i < wildcard->excluded_count; i++)
        if (kinds->last_kind[wildcard->excluded[i]] == kinds->alphabet->kind_count) return true;
    return false;
}

/* Completes the kind whose terminals start at `matched_by[first]`. */
static Status end_kind(Kinds *kinds, size_t first) {
    for (size_t i = first; i < kinds->matched_by.count; i++) {
        uint32_t terminal = kinds->matched_by.items[i].to;
        for (uint32_t a = kinds->implies.first[terminal]; a < kinds->implies.first[terminal + 1];
             a++)
            TRY(add_terminal(kinds, kinds->implies.to[a]));
    }
    for (size_t i = 0; i < kinds->wildcards.count; i++)
        if (!is_excluded(kinds, &kinds->bnf->terminals.items[kinds->wildcards.items[i]]))
            TRY(add_terminal(kinds, kinds->wildcards.items[i]));
    kinds->alphabet->kind_count++;
    return VALIANT_OK;
}

static Status add_rule_kinds(Kinds *kinds, Arena *scratch, const uint32_t *made) {
    Lexer *lexer = kinds->alphabet->lexer;
    uint32_t *kind_of = NULL; /* by terminal */
    ARENA_NEW(scratch, kind_of, kinds->bnf->terminals.count);
    for (size_t r = 0; r < lexer->rules.count; r++) {
        if (made[r] == NONE) continue;
        if (kind_of[made[r]] == UNKNOWN_TOKEN) {
            size_t first = kinds->matched_by.count;
            kind_of[made[r]] = (uint32_t)kinds->alphabet->kind_count;
            TRY(add_terminal(kinds, made[r]));
            TRY(end_kind(kinds, first));
        }
        lexer->rules.items[r].kind = kind_of[made[r]];
    }
    return VALIANT_OK;
}

static Status add_tie_kinds(Kinds *kinds, const uint32_t *made) {
    Lexer *lexer = kinds->alphabet->lexer;
    lexer->first_tie = (uint32_t)kinds->alphabet->kind_count;
    for (size_t tie = 0; tie < lexer->ties.keys.count; tie++) {
        const Interned *key = &lexer->ties.keys.items[tie];
        const uint32_t *rules = (const uint32_t *)(const void *)key->text;
        size_t first = kinds->matched_by.count;
        for (size_t i = 0; i < key->size / sizeof *rules; i++)
            TRY(add_terminal(kinds, made[rules[i]]));
        TRY(end_kind(kinds, first));
    }
    return VALIANT_OK;
}

static Status add_kinds(Kinds *kinds, Vocabulary *vocabulary, const uint32_t *made) {
    Alphabet *alphabet = kinds->alphabet;
    size_t terminal_count = kinds->bnf->terminals.count;
    TRY(digraph_build(&vocabulary->arena, terminal_count, &vocabulary->implies, &kinds->implies));
    ARENA_NEW(&vocabulary->arena, kinds->last_kind, terminal_count);
    for (uint32_t t = 0; t < terminal_count; t++)
        if (kinds->bnf->terminals.items[t].kind == TERMINAL_OTHER)
            VECTOR_PUSH(alphabet->arena.context, &kinds->wildcards, t);

    alphabet->kind_count = UNKNOWN_TOKEN + 1;
    TRY(add_rule_kinds(kinds, &vocabulary->arena, made));
    TRY(add_tie_kinds(kinds, made));
    return digraph_build(&alphabet->arena, alphabet->kind_count, &kinds->matched_by,
                         &alphabet->terminals_of);
}

Status assign_kinds(Vocabulary *vocabulary, const uint32_t *made, Alphabet *alphabet) {
    Kinds kinds = {.bnf = vocabulary->bnf, .alphabet = alphabet};
    Status status = add_kinds(&kinds, vocabulary, made);
    VECTOR_FREE(alphabet->arena.context, &kinds.wildcards);
    VECTOR_FREE(alphabet->arena.context, &kinds.matched_by);
    return status;
}
