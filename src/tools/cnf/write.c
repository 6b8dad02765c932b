/* The normal form as text. The steps are comments, so the text loads with them or without. */
#include "grammar/print.h"
#include "lexer/modes.h"
#include "notation/grammar.h"
#include "notation/write_lexer.h"
#include "tools/cnf/lexer_rules.h"

#include <math.h>

enum { FLUSH_SIZE = 1 << 14 };

typedef struct {
    const Grammar *grammar;
    valiant_cnf_options options;
    StepBudget budget;
    Cnf cnf;
    CnfNames names;
    Buffer out;
} Conversion;

static void write_symbol(Conversion *conversion, uint32_t symbol) {
    const Bnf *bnf = &conversion->cnf.bnf;
    if (is_terminal(bnf, symbol))
        print_terminal(&conversion->out,
                       &bnf->terminals.items[bnf->symbols.items[symbol].terminal]);
    else
        print_name(&conversion->out, cnf_name(&conversion->names, symbol));
}

static Status write_rule(Conversion *conversion, const char *prefix, const Production *rule) {
    Buffer *out = &conversion->out;
    if (is_token_rule(&conversion->cnf.bnf, rule)) return VALIANT_OK;

    buffer_add_string(out, prefix);
    write_symbol(conversion, rule->parent);
    buffer_add_string(out, rule->length ? " ->" : " -> \xCE\xB5");
    for (uint32_t i = 0; i < rule->length; i++) {
        buffer_add_char(out, ' ');
        write_symbol(conversion, rule->symbols[i]);
    }
    if (conversion->grammar->written.weighted && isfinite(rule->weight))
        print_weight(out, rule->weight);
    buffer_add_char(out, '\n');
    return status_or(out->status, step_budget_spend(&conversion->budget, 8));
}

/* Writes the rules of `these` that `those` lacks, or weighs otherwise. */
static Status write_difference(Conversion *conversion, const char *prefix, const RuleSet *these,
                               const RuleSet *those) {
    for (size_t r = 0; r < these->list.count; r++) {
        const Interned *key = &these->keys.keys.items[r];
        const Production *rule = &these->list.items[r];
        uint32_t twin = those ? interner_find(&those->keys, key->text, key->size) : NONE;
        if (twin == NONE || (conversion->grammar->written.weighted &&
                             those->list.items[twin].weight != rule->weight))
            TRY(write_rule(conversion, prefix, rule));
    }
    return VALIANT_OK;
}

static Status write_first_step(Conversion *conversion) {
    bool flat = conversion->names.taken.keys.count == 0;
    buffer_format(&conversion->out, "# The rules, one alternative each%s\n",
                  flat ? "" : ", with a new symbol for each group, repetition and text");
    TRY(write_difference(conversion, "#     ", &conversion->cnf.rules, NULL));
    buffer_add_string(&conversion->out, "#\n");
    return VALIANT_OK;
}

static void write_nullable(Conversion *conversion) {
    const Bnf *bnf = &conversion->cnf.bnf;
    const char *lead = "#   These can be empty: ";
    for (uint32_t s = 0; s < bnf->symbols.count; s++) {
        if (!bnf->symbols.items[s].nullable) continue;
        buffer_add_string(&conversion->out, lead);
        write_symbol(conversion, s);
        lead = ", ";
    }
    if (lead[0] == ',') buffer_add_char(&conversion->out, '\n');
}

static Status run_stage(Conversion *conversion, size_t number) {
    const CnfStage *stage = &CNF_STAGES[number];
    Cnf *cnf = &conversion->cnf;
    Buffer *out = &conversion->out;
    bool shown = conversion->options.steps;
    if (shown)
        buffer_format(out, "# Step %zu. %s\n#   %s\n", number + 1, stage->title, stage->reason);
    if (shown && stage->run == cnf_remove_empty_rules) write_nullable(conversion);
    TRY(cnf_run_stage(cnf, stage));
    TRY(cnf_names_update(&conversion->names, cnf));
    if (!shown) return VALIANT_OK;
    size_t size = out->size;
    TRY(write_difference(conversion, "#   - ", &cnf->previous, &cnf->rules));
    TRY(write_difference(conversion, "#   + ", &cnf->rules, &cnf->previous));
    buffer_add_string(out, out->size == size ? "#   Nothing to do.\n#\n" : "#\n");
    return VALIANT_OK;
}

static Reporter reporter_for(const Conversion *conversion) {
    return written_reporter(&conversion->grammar->written, conversion->options.reporter);
}

static Status refuse(const Conversion *conversion, uint32_t symbol, const char *problem) {
    const Bnf *bnf = &conversion->cnf.bnf;
    Reporter reporter = reporter_for(conversion);
    uint32_t name = conversion->cnf.origins.items[symbol];
    if (name == NONE || is_terminal(bnf, name)) name = conversion->grammar->bnf.start;
    uint32_t offset = bnf->symbols.items[symbol].offset;
    TRY(report(&reporter, VALIANT_ERROR, offset == NONE ? bnf->symbols.items[name].offset : offset,
               "there is no Chomsky normal form to write: '%s' %s",
               written_name(&conversion->grammar->written, name), problem));
    return VALIANT_UNSUPPORTED;
}

/* Precedence matters only where it changes the sentences or their weights. */
static const Bnf *source_of(const Grammar *grammar) {
    return grammar->written.weighted ? &grammar->bnf : bnf_language(&grammar->bnf);
}

static Status check_source(const Conversion *conversion) {
    TRY(check_lexer_writable(&conversion->grammar->written, conversion->options.reporter));

    const Bnf *source = source_of(conversion->grammar);
    if (!source->symbols.items[source->start].productive)
        return refuse(conversion, source->start, "derives nothing");
    for (size_t p = 0; p < source->productions.count; p++) {
        const Production *rule = &source->productions.items[p];
        if (rule->positives && source->symbols.items[rule->parent].reachable)
            return refuse(conversion, rule->parent,
                          "has a Boolean operator, which context-free rules cannot express");
    }
    return VALIANT_OK;
}

static Status check_weights(const Conversion *conversion) {
    const Bnf *bnf = &conversion->cnf.bnf;
    for (size_t p = 0; p < bnf->productions.count; p++) {
        const Production *rule = &bnf->productions.items[p];
        if (isnan(rule->weight))
            return refuse(conversion, rule->parent, "would need a weight too small to write");
        if (isinf(rule->weight))
            return refuse(conversion, rule->parent,
                          "would need an infinite weight; make each cycle of unit and empty rules "
                          "weigh less than 1");
    }
    return VALIANT_OK;
}

static void write_directives(Conversion *conversion) {
    const Bnf *bnf = &conversion->cnf.bnf;
    bool has_class = false;
    bool shows_quoting = false;
    bool has_symbols = false;
    for (size_t p = 0; p < bnf->productions.count; p++) {
        const Production *rule = &bnf->productions.items[p];
        has_symbols |= rule->length > 0;
        if (rule->length != 1) continue;
        uint32_t terminal = bnf->symbols.items[rule->symbols[0]].terminal;
        has_class |= !bnf->terminals.items[terminal].word;
        shows_quoting |= terminal_shows_quoting(&bnf->terminals.items[terminal]);
    }
    shows_quoting &= !token_mode(conversion->grammar->written.tokens)->by_lexer;
    print_directives(&conversion->out, cnf_name(&conversion->names, bnf->start),
                     conversion->grammar->written.tokens, has_class, has_symbols && !shows_quoting);
}

static Status write_grammar(Conversion *conversion, valiant_writer writer) {
    const Bnf *bnf = &conversion->cnf.bnf;
    write_directives(conversion);
    for (size_t p = 0; p < bnf->productions.count; p++) {
        TRY(write_rule(conversion, "", &bnf->productions.items[p]));
        if (conversion->out.size >= FLUSH_SIZE) TRY(buffer_flush(&conversion->out, writer));
    }
    TRY(write_lexer_rules(conversion->grammar, &conversion->cnf, &conversion->names,
                          &conversion->out));
    return buffer_flush(&conversion->out, writer);
}

static Status convert(Conversion *conversion) {
    const Grammar *grammar = conversion->grammar;
    TRY(cnf_begin(&conversion->cnf, &grammar->written, source_of(grammar), NULL));
    TRY(check_source(conversion));
    TRY(cnf_names_update(&conversion->names, &conversion->cnf));
    if (bnf_is_cnf(source_of(grammar))) {
        if (conversion->options.steps)
            buffer_add_string(&conversion->out, "# The grammar is in normal form already.\n");
        return VALIANT_OK;
    }
    if (conversion->options.steps) TRY(write_first_step(conversion));
    for (size_t number = 0; number < CNF_STAGE_COUNT; number++) TRY(run_stage(conversion, number));
    return check_weights(conversion);
}

Status valiant_grammar_write_cnf(const Grammar *grammar, const valiant_cnf_options *options,
                                 valiant_writer writer) {
    Context *context = grammar->context;
    Conversion conversion = {.grammar = grammar,
                             .budget = {.context = context, .stage = "converting"},
                             .names = cnf_names_make(&grammar->written),
                             .out = {.context = context}};
    conversion.cnf = (Cnf){.context = context,
                           .budget = &conversion.budget,
                           .weighing = grammar->written.weighted ? WEIGH_EXACTLY : WEIGH_COUNTS};
    Status status = options_read(&conversion.options, sizeof conversion.options, options);
    if (status == VALIANT_OK) status = convert(&conversion);
    if (status == VALIANT_OK) status = write_grammar(&conversion, writer);
    buffer_free(&conversion.out);
    cnf_names_free(&conversion.names);
    cnf_free(&conversion.cnf);
    return status;
}
