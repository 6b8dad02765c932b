#include "grammar/bnf/bnf.h"

#include "grammar/bnf/analysis.h"
#include "grammar/bnf/end.h"
#include "grammar/bnf/exclusion.h"
#include "grammar/bnf/flatten.h"
#include "grammar/precedence/precedence.h"

/* Past these, `valiant lint` has the rest. */
enum { MAX_DUPLICATES_TOLD = 3, MAX_NAMES_TOLD = 8 };

static const char *rule_name(const Written *written, uint32_t rule) {
    return written_name(written, written->rules.items[rule].name);
}

static Status warn_of_duplicates(const Written *written, const Bnf *bnf, Reporter *reporter) {
    size_t count = bnf->duplicates.count;
    for (size_t i = 0; i < count && i < MAX_DUPLICATES_TOLD; i++) {
        const Duplicate *duplicate = &bnf->duplicates.items[i];
        TRY(report(reporter, VALIANT_WARNING, duplicate->offset,
                   "duplicate alternative of '%s': it counts once%s",
                   rule_name(written, duplicate->rule),
                   written->weighted ? ", with the weights added" : ""));
    }
    if (count <= MAX_DUPLICATES_TOLD) return VALIANT_OK;
    return report(reporter, VALIANT_NOTE, NOWHERE, "there are %zu duplicates; lint lists them all",
                  count);
}

static Status warn_of_undefined(const Written *written, const Bnf *bnf, Reporter *reporter) {
    Buffer names = {.context = reporter->context};
    size_t count = 0;
    uint32_t offset = NONE;
    for (uint32_t s = 0; s < written->names.keys.count; s++) {
        if (!bnf->symbols.items[s].reachable || !bnf_undefined(bnf, s) || s == bnf->start) continue;
        if (count == 0) offset = bnf->symbols.items[s].offset;
        if (count++ < MAX_NAMES_TOLD)
            buffer_format(&names, "%s'%s'", count > 1 ? ", " : "", written_name(written, s));
    }
    if (count > MAX_NAMES_TOLD) buffer_format(&names, " and %zu more", count - MAX_NAMES_TOLD);
    Status status = names.status;
    if (status == VALIANT_OK && count > 0)
        status = report(reporter, VALIANT_WARNING, offset, "no rule defines %s, so %s nothing",
                        buffer_string(&names), count == 1 ? "it matches" : "they match");
    buffer_free(&names);
    return status;
}

static Status warn_of_doubts(const Written *written, Reporter *reporter) {
    for (size_t i = 0; i < written->doubts.count && i < MAX_NAMES_TOLD; i++) {
        const Doubt *doubt = &written->doubts.items[i];
        TRY(report(reporter, VALIANT_WARNING, doubt->offset, "%s; %s", doubt->text, doubt->fix));
    }
    return VALIANT_OK;
}

Status bnf_warn(const Written *written, const Bnf *bnf, Reporter *reporter,
                valiant_severity if_barren) {
    TRY(warn_of_doubts(written, reporter));
    TRY(warn_of_duplicates(written, bnf, reporter));
    TRY(warn_of_undefined(written, bnf, reporter));

    const Symbol *start = &bnf->symbols.items[bnf->start];
    if (start->productive) return VALIANT_OK;
    TRY(report(reporter, if_barren, start->offset, "the start symbol '%s' derives nothing: %s",
               written_name(written, bnf->start),
               bnf_undefined(bnf, bnf->start) ? "it has no rules"
                                              : "none of its rules can ever finish"));
    return if_barren == VALIANT_ERROR ? VALIANT_BAD_GRAMMAR : VALIANT_OK;
}

Status bnf_build(const Written *written, Reporter *reporter, bool for_lint, Bnf *bnf) {
    const Production *paradox = NULL;
    *bnf = (Bnf){.arena = {.context = reporter->context}, .start = written->start};
    TRY(bnf_flatten(written, bnf));
    TRY(bnf_analyse(bnf, &paradox));
    if (paradox)
        return grammar_error(reporter, bnf->symbols.items[paradox->parent].offset,
                             "'%s' depends on its own negation over the same span",
                             rule_name(written, paradox->rule));
    size_t production_count = bnf->productions.count;
    if (bnf->boolean) TRY(bnf_rewrite_exclusions(bnf));
    if (bnf->productions.count > production_count) TRY(bnf_analyse(bnf, &paradox));
    TRY(precedence_apply(written, reporter, bnf));
    TRY(bnf_confine_end(reporter, bnf));
    bnf->leftmost = written->notation == VALIANT_NOTATION_ANTLR;
    return for_lint ? VALIANT_OK : bnf_warn(written, bnf, reporter, VALIANT_ERROR);
}

void bnf_free(Bnf *bnf) {
    Context *context = bnf->arena.context;
    if (!context) return;
    if (bnf->unranked) {
        VECTOR_FREE(context, &bnf->unranked->symbols);
        VECTOR_FREE(context, &bnf->unranked->productions);
    }
    VECTOR_FREE(context, &bnf->symbols);
    VECTOR_FREE(context, &bnf->terminals);
    VECTOR_FREE(context, &bnf->productions);
    VECTOR_FREE(context, &bnf->duplicates);
    arena_free(&bnf->arena);
}

uint32_t bnf_owner(const Written *written, const Bnf *bnf, uint32_t symbol) {
    const Digraph *of = &bnf->productions_of;
    if (bnf->symbols.items[symbol].kind == SYMBOL_NAME) return bnf_origin(bnf, symbol);
    if (of->first[symbol] == of->first[symbol + 1]) return bnf->start;
    return written->rules.items[bnf->productions.items[of->to[of->first[symbol]]].rule].name;
}
