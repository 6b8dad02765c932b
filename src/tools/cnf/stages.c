/* The stages in order, and those among them that leave weights as they are. */
#include "grammar/bnf/analysis.h"
#include "tools/cnf/cnf.h"

static Status keep_rules(Cnf *cnf, bool (*wanted)(const Bnf *, const Production *)) {
    const Bnf *bnf = &cnf->bnf;
    for (size_t p = 0; p < bnf->productions.count; p++)
        if (!wanted || wanted(bnf, &bnf->productions.items[p]))
            TRY(cnf_keep_rule(cnf, &bnf->productions.items[p]));
    return VALIANT_OK;
}

static bool production_reachable(const Bnf *bnf, const Production *rule) {
    return bnf->symbols.items[rule->parent].reachable;
}

static Status remove_unproductive(Cnf *cnf) { return keep_rules(cnf, production_productive); }

static Status remove_unreachable(Cnf *cnf) { return keep_rules(cnf, production_reachable); }

static Status add_start(Cnf *cnf) {
    uint32_t old = cnf->bnf.start;
    if (cnf->bnf.symbols.items[old].nullable && bnf_start_is_used(&cnf->bnf)) {
        TRY(cnf_add_symbol(cnf, NONE, &cnf->bnf.start));
        TRY(cnf_add_rule(cnf, cnf->bnf.start, &old, 1, 1));
    }
    return keep_rules(cnf, NULL);
}

/* New symbols, each of which stands for one or two others. */
typedef struct {
    Cnf *cnf;
    uint32_t first; /* key i is symbol first + i */
    Interner keys;
    Indices scratch;
} StandIns;

static Status stand_in(StandIns *stand_ins, const uint32_t *symbols, size_t length, uint32_t origin,
                       uint32_t *symbol) {
    size_t known = stand_ins->keys.keys.count;
    uint32_t number = 0;
    TRY(intern(&stand_ins->keys, symbols, length * sizeof *symbols, &number));
    *symbol = stand_ins->first + number;
    return number == known ? cnf_add_symbol(stand_ins->cnf, origin, symbol) : VALIANT_OK;
}

static Status define_stand_in(StandIns *stand_ins, size_t number) {
    const Interned *key = &stand_ins->keys.keys.items[number];
    return cnf_add_rule(stand_ins->cnf, stand_ins->first + (uint32_t)number,
                        (const void *)key->text, key->size / sizeof(uint32_t), 1);
}

/* Each rule is followed by those of the stand-ins that it was the first to need. */
static Status rewrite_each(StandIns *stand_ins, Status (*rewrite)(StandIns *, const Production *)) {
    const Bnf *bnf = &stand_ins->cnf->bnf;
    for (size_t p = 0; p < bnf->productions.count; p++) {
        size_t known = stand_ins->keys.keys.count;
        TRY(rewrite(stand_ins, &bnf->productions.items[p]));
        for (size_t n = stand_ins->keys.keys.count; n-- > known;)
            TRY(define_stand_in(stand_ins, n));
    }
    return VALIANT_OK;
}

static Status rewrite_rules(Cnf *cnf, Status (*rewrite)(StandIns *, const Production *)) {
    StandIns stand_ins = {cnf, (uint32_t)cnf->bnf.symbols.count, interner_make(cnf->context), {0}};
    Status status = rewrite_each(&stand_ins, rewrite);
    interner_free(&stand_ins.keys);
    VECTOR_FREE(cnf->context, &stand_ins.scratch);
    return status;
}

static Status wrap_terminals_of(StandIns *stand_ins, const Production *rule) {
    Cnf *cnf = stand_ins->cnf;
    if (rule->length < 2) return cnf_keep_rule(cnf, rule);
    VECTOR_RESERVE(cnf->context, &stand_ins->scratch, rule->length);
    uint32_t *symbols = stand_ins->scratch.items;
    for (uint32_t i = rule->length; i-- > 0;) {
        symbols[i] = rule->symbols[i];
        if (is_terminal(&cnf->bnf, symbols[i]))
            TRY(stand_in(stand_ins, &rule->symbols[i], 1, symbols[i], &symbols[i]));
    }
    return cnf_add_rule(cnf, rule->parent, symbols, rule->length, rule->weight);
}

static Status wrap_terminals(Cnf *cnf) { return rewrite_rules(cnf, wrap_terminals_of); }

/* Rules that end alike share their tails. */
static Status split_rule(StandIns *stand_ins, const Production *rule) {
    Cnf *cnf = stand_ins->cnf;
    if (rule->length <= 2) return cnf_keep_rule(cnf, rule);
    uint32_t tail = rule->symbols[rule->length - 1];
    for (uint32_t i = rule->length - 2; i > 0; i--) {
        uint32_t pair[] = {rule->symbols[i], tail};
        TRY(stand_in(stand_ins, pair, 2, cnf->origins.items[rule->parent], &tail));
    }
    return cnf_add_rule(cnf, rule->parent, (uint32_t[]){rule->symbols[0], tail}, 2, rule->weight);
}

static Status split_long_rules(Cnf *cnf) { return rewrite_rules(cnf, split_rule); }

const CnfStage CNF_STAGES[CNF_STAGE_COUNT] = {
    {"Remove what derives nothing",
     "A rule that names a symbol with no way to finish is in no tree.", remove_unproductive},
    {"Remove what cannot be reached",
     "A symbol that the start symbol never leads to is in no tree.", remove_unreachable},
    {"START: add a start symbol",
     "Only a start symbol that is on no right side may keep an empty rule.", add_start},
    {"TERM: give terminals rules of their own",
     "A terminal must stand alone, so in longer rules a new symbol takes its place.",
     wrap_terminals},
    {"BIN: split long rules",
     "A rule may have two symbols, so a new symbol stands for all after the first.",
     split_long_rules},
    {"DEL: remove empty rules",
     "Where a symbol can be empty, a copy of the rule without it does the same job.",
     cnf_remove_empty_rules},
    {"UNIT: remove unit rules", "In place of A -> B, A takes a copy of each other rule of B.",
     cnf_remove_unit_rules},
    {"Remove what now derives nothing", "A symbol that could only be empty has no rules left.",
     remove_unproductive},
    {"Remove what now cannot be reached", "A symbol that only unit rules led to is needed no more.",
     remove_unreachable},
};
