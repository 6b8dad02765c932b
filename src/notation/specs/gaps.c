/* Warnings of what a grammar leaves out. They wait until all its files are read and its tokens are
 * settled, since either may fill a gap. */
#include "notation/specs/customary.h"
#include "notation/specs/specification.h"
#include "notation/write_lexer.h"

enum { MOST_WARNINGS = 8 };

typedef struct {
    Reader *reader;
    bool *defined; /* by name */
    unsigned warnings;
    size_t angled; /* ABNF's prose, of which RFCs have much, is told once */
    uint32_t first_angled;
    const char *customary; /* a name to which `lexemes` mode would give a meaning */
} Gaps;

/* NULL for ABNF's prose, and for ellipses and links, of which their readers tell. */
static const char *prose_kind(Gaps *gaps, const Expr *prose) {
    if (prose->offset == NONE) return NULL;
    const char *at = written_text_at(gaps->reader->written, prose->offset);
    if (*at == '<' && gaps->angled++ == 0) gaps->first_angled = prose->offset;
    if (*at == '?') return "a special sequence";
    return starts_with(at, "/*") || starts_with(at, "(*") ? "a comment alone" : NULL;
}

static void note_customary(Gaps *gaps, uint32_t name) {
    const char *spelling = written_name(gaps->reader->written, name);
    MeaningKind kind = gaps->customary ? MEANS_UNKNOWN : meaning_of_name(span_of(spelling)).kind;
    if (kind != MEANS_UNKNOWN && kind <= MEANS_DIGIT) gaps->customary = spelling;
}

static Status find_gaps(Gaps *gaps, const Rule *rule, const Expr *expr) {
    Reader *reader = gaps->reader;
    if (expr->kind == EXPR_TOKEN) return VALIANT_OK;
    if (expr->kind == EXPR_NAME && !gaps->defined[expr->name]) note_customary(gaps, expr->name);

    const char *kind = expr_is_prose(expr) ? prose_kind(gaps, expr) : NULL;
    if (kind && expr == rule->body) note_customary(gaps, rule->name);
    if (kind && gaps->warnings++ < MOST_WARNINGS)
        return report(&reader->reporter, VALIANT_WARNING, expr->offset,
                      "%s matches nothing; replace it by rules", kind);

    for (const Expr *child = expr->child; child; child = child->next)
        TRY(find_gaps(gaps, rule, child));
    return VALIANT_OK;
}

static Status warn_of_angled(const Gaps *gaps) {
    Reporter *reporter = &gaps->reader->reporter;
    if (gaps->angled == 0) return VALIANT_OK;
    if (gaps->angled == 1)
        return report(reporter, VALIANT_WARNING, gaps->first_angled,
                      "prose in '< >' matches nothing; replace it by rules");
    return report(reporter, VALIANT_WARNING, gaps->first_angled,
                  "prose in '< >' matches nothing, here and in %lu more; replace it by rules",
                  (unsigned long)gaps->angled - 1);
}

/* ANTLR may declare a token that only a command makes. */
static Status warn_of_tokens(const Gaps *gaps) {
    Reader *reader = gaps->reader;
    const TokenRules *lexer = &reader->written->lexer;
    if (lexer->policy == LEXER_FIRST_RULE_WINS || reader->options->for_lint) return VALIANT_OK;
    for (size_t i = 0; i < lexer->rules.count; i++) {
        const TokenRule *token = &lexer->rules.items[i];
        if (token->name != NONE && !gaps->defined[token->name])
            TRY(report(&reader->reporter, VALIANT_WARNING, token->offset,
                       "the token '%s' has no rule, so it matches nothing",
                       written_name(reader->written, token->name)));
    }
    return VALIANT_OK;
}

static bool repeats_alphanumerics(const Expr *expr) {
    if (expr->kind != EXPR_REPEAT || expr->repeat.max != UNBOUNDED) return false;
    const Expr *set = expr->child;
    for (uint32_t i = 0; set->kind == EXPR_CLASS && i < set->set.count; i++) {
        Range range = set->set.ranges[i];
        if (range.first < range.last && range.first < 0x80 && is_alnum((int)range.first))
            return true;
    }
    return false;
}

/* `[0-9]+` or `[a-z] [a-z0-9]*` */
static bool spells_a_word(const Expr *body) {
    if (body->kind != EXPR_SEQUENCE) return repeats_alphanumerics(body);
    const Expr *first = body->child;
    return first && first->kind == EXPR_CLASS && first->next && repeats_alphanumerics(first->next);
}

/* Each character of such a rule is a token, so `1 2` would be one number. */
static Status warn_of_unlisted_tokens(Gaps *gaps) {
    Reader *reader = gaps->reader;
    const Written *written = reader->written;
    bool *lexical = NULL;
    if (!written->lexer.stated || written->lexer.policy != LEXER_SHARES_TIES) return VALIANT_OK;
    TRY(find_lexical_names(written, &reader->arena, &lexical));

    for (size_t r = 0; r < written->rules.count; r++) {
        const Rule *rule = &written->rules.items[r];
        if (lexical[rule->name] || !spells_a_word(rule->body)) continue;
        if (gaps->warnings++ >= MOST_WARNINGS) break;
        TRY(report(&reader->reporter, VALIANT_WARNING, rule->offset,
                   "'%s' is no token, so white space may stand between its characters; name it "
                   "in a %%token line",
                   written_name(written, rule->name)));
    }
    return VALIANT_OK;
}

Status warn_of_gaps_left(Reader *reader) {
    const Written *written = reader->written;
    Gaps gaps = {.reader = reader};
    ARENA_NEW(&reader->arena, gaps.defined, written->names.keys.count);
    for (size_t r = 0; r < written->rules.count; r++)
        gaps.defined[written->rules.items[r].name] = true;

    for (size_t r = 0; r < written->rules.count; r++) {
        TRY(find_gaps(&gaps, &written->rules.items[r], written->rules.items[r].body));
        TRY(reader_tick(reader));
    }
    TRY(warn_of_angled(&gaps));
    if (written->tokens == VALIANT_TOKENS_LEXEMES) {
        TRY(warn_of_tokens(&gaps));
        return warn_of_unlisted_tokens(&gaps);
    }

    bool by_custom =
        written->notation == VALIANT_NOTATION_EBNF || written->notation == VALIANT_NOTATION_PLAIN;
    if (!gaps.customary || !by_custom || written->lexer.stated || reader->options->for_lint)
        return VALIANT_OK;
    return report(&reader->reporter, VALIANT_NOTE, NOWHERE,
                  "--tokens lexemes would give '%s' its customary meaning", gaps.customary);
}
