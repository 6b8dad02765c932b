#include "cli/commands/commands.h"
#include "cli/formats/escape.h"
#include "cli/formats/trees.h"

/* Trees of longer sentences go on one line each. */
enum { MAX_DRAWN_BYTES = 200 };

static const char *const token_modes[] = {"default", "words", "chars", "bytes", "lexemes"};
static const char *const kinds[] = {"undefined", "unreachable", "unproductive",
                                    "cycle",     "duplicate",   "doubtful"};

static const char *plural(size_t count) { return count == 1 ? "" : "s"; }
static const char *truth(bool value) { return value ? "true" : "false"; }

/* ---- The two trees -------------------------------------------------------------------------- */

typedef struct {
    Output texts[2];
} Readings;

static valiant_status write_trees(Session *session, valiant_trees *trees, bool drawn,
                                  Readings *readings) {
    for (size_t i = 0; i < 2; i++) {
        Output *text = &readings->texts[i];
        const valiant_tree *tree = NULL;
        TRY(valiant_trees_next(trees, &tree));
        if (!tree) return VALIANT_UNPROVED;
        if (session->options.json)
            tree_write_json(text, tree);
        else if (drawn)
            TRY(tree_draw(text, tree, session->context));
        else
            tree_write_sexp(text, tree);
        TRY(text->status);
    }
    return VALIANT_OK;
}

static valiant_status find_readings(Session *session, valiant_text sentence, Readings *readings) {
    bool for_program = session->messages.annotator != NULL;
    bool drawn =
        !for_program && session->console.out.columns > 0 && sentence.size <= MAX_DRAWN_BYTES;
    valiant_result *result = NULL;
    valiant_trees *trees = NULL;
    session->options.exact = true;
    readings->texts[0].color = readings->texts[1].color =
        !for_program && session->console.out.color;
    TRY(session_create_parser(session, true));
    TRY(valiant_parse(session->parser, sentence.text, sentence.size, &result));
    TRY(valiant_trees_create(result, &trees));
    valiant_status status = write_trees(session, trees, drawn, readings);
    valiant_trees_free(trees);
    return status;
}

/* ---- Text ----------------------------------------------------------------------------------- */

static void write_facts(Output *out, const valiant_grammar *grammar, const valiant_lint *lint) {
    output_format(out, "notation  %s\nstart     ",
                  valiant_notation_name(valiant_grammar_notation(grammar)));
    output_escaped(out, text_of(valiant_grammar_start(grammar)));
    output_format(out, "\ntokens    %s\n", token_modes[valiant_grammar_tokens(grammar)]);
    output_format(out, "size      %zu rule%s, %zu nonterminal%s, %zu terminal%s\n", lint->rules,
                  plural(lint->rules), lint->nonterminals, plural(lint->nonterminals),
                  lint->terminals, plural(lint->terminals));
    output_format(out, "form      %s, %s%s\n", lint->boolean ? "Boolean" : "context-free",
                  lint->cnf ? "in CNF" : "not in CNF",
                  valiant_grammar_has_weights(grammar) ? ", with weights" : "");
    for (size_t i = 0; i < lint->decision_count; i++) {
        output_format(out, "%-9s ", lint->decisions[i].topic);
        output_string(out, lint->decisions[i].text);
        output_char(out, '\n');
    }
    output_char(out, '\n');
}

static void write_finding(Messages *messages, const valiant_finding *finding) {
    valiant_reporter reporter = messages_reporter(messages);
    reporter.report(reporter.user, finding->message);
    output_styled(messages->output, STYLE_CYAN, "  fix: ");
    output_string(messages->output, finding->fix);
    output_string(messages->output, "\n\n");
}

static const char AMBIGUOUS[] = "ambiguous: this shortest sentence has two trees";

static void write_sentence(Output *out, const valiant_grammar *grammar, valiant_text sentence) {
    if (valiant_grammar_tokens(grammar) == VALIANT_TOKENS_WORDS && sentence.size > 0)
        output_escaped(out, sentence);
    else
        output_json(out, sentence);
}

static void write_ambiguity(Session *session, Messages *messages, valiant_text sentence,
                            const Readings *readings) {
    Output *out = messages->output;
    const Output *trees = readings->texts;
    messages_tell(messages, VALIANT_WARNING, AMBIGUOUS);
    output_string(out, "  sentence: ");
    write_sentence(out, session->grammar, sentence);
    for (size_t i = 0; i < 2; i++) {
        bool drawn = trees[i].bytes[trees[i].size - 1] == '\n';
        output_format(out, "\n  tree %zu:%s", i + 1, drawn ? "\n" : "   ");
        output_bytes(out, trees[i].bytes, trees[i].size - drawn);
    }
    if (trees[0].size == trees[1].size &&
        memcmp(trees[0].bytes, trees[1].bytes, trees[0].size) == 0)
        output_string(out, "\n  They print alike, since they differ only inside a group or "
                           "repetition.");
    output_string(out, "\n\n");
}

static void write_search(Output *out, const valiant_lint *lint) {
    if (lint->unambiguous_below == SIZE_MAX) {
        output_string(out, "No sentence is ambiguous: every one was tried.\n");
        return;
    }
    if (lint->unambiguous_below == 0)
        output_string(out, "The grammar is too large to search for ambiguity");
    else
        output_format(out, "No sentence of up to %zu token%s is ambiguous",
                      lint->unambiguous_below - 1, plural(lint->unambiguous_below - 1));
    output_format(out, " (the search takes at most %zu steps).\n", lint->effort_limit);
}

static size_t count_findings(const valiant_lint *lint) {
    return lint->finding_count + (lint->ambiguous.text != NULL);
}

static void write_text(Session *session, const valiant_lint *lint, const Readings *readings) {
    Output *out = &session->console.out;
    Messages messages = session->messages;
    messages.output = out;
    write_facts(out, session->grammar, lint);
    for (size_t i = 0; i < lint->finding_count; i++) write_finding(&messages, lint->findings[i]);
    if (lint->ambiguous.text)
        write_ambiguity(session, &messages, lint->ambiguous, readings);
    else
        write_search(out, lint);
    size_t count = count_findings(lint);
    if (count == 0)
        output_string(out, "No findings.\n");
    else
        output_format(out, "%zu finding%s.\n", count, plural(count));
}

/* ---- Annotations ---------------------------------------------------------------------------- */

/* Tells what `text` holds as a note, and empties it. */
static valiant_status annotate_note(Messages *messages, Output *text) {
    output_char(text, '\0');
    TRY(text->status);
    valiant_reporter reporter = messages_reporter(messages);
    reporter.report(reporter.user,
                    &(valiant_message){.severity = VALIANT_NOTE, .text = text->bytes});
    text->size = 0;
    return VALIANT_OK;
}

static valiant_status annotate_findings(Session *session, const valiant_lint *lint,
                                        const Readings *readings, Output *text) {
    Messages messages = session->messages;
    valiant_reporter reporter = messages_reporter(&messages);
    for (size_t i = 0; i < lint->finding_count; i++) {
        messages.topic = (Topic)(TOPIC_FINDINGS + (int)lint->findings[i]->kind);
        reporter.report(reporter.user, lint->findings[i]->message);
        output_string(text, "fix: ");
        output_string(text, lint->findings[i]->fix);
        TRY(annotate_note(&messages, text));
    }
    if (!lint->ambiguous.text) return VALIANT_OK;

    messages.topic = TOPIC_AMBIGUOUS;
    messages_tell(&messages, VALIANT_WARNING, AMBIGUOUS);
    output_string(text, "sentence: ");
    write_sentence(text, session->grammar, lint->ambiguous);
    TRY(annotate_note(&messages, text));
    for (size_t i = 0; i < 2; i++) {
        output_format(text, "tree %zu: ", i + 1);
        output_bytes(text, readings->texts[i].bytes, readings->texts[i].size);
        TRY(annotate_note(&messages, text));
    }
    return VALIANT_OK;
}

static valiant_status annotate(Session *session, const valiant_lint *lint,
                               const Readings *readings) {
    Output text = output_in_memory(session->context);
    valiant_status status = annotate_findings(session, lint, readings, &text);
    output_free(&text);
    return status;
}

/* ---- JSON ----------------------------------------------------------------------------------- */

static void write_member(Output *out, const char *label, const char *text) {
    output_string(out, label);
    output_json(out, text_of(text));
}

static void write_finding_json(Output *out, const valiant_finding *finding) {
    write_member(out, "{\"kind\":", kinds[finding->kind]);
    write_member(out, ",\"symbol\":", finding->symbol);
    if (finding->message->file) write_member(out, ",\"file\":", finding->message->file);
    output_field(out, ",\"line\":", finding->message->line);
    output_field(out, ",\"column\":", finding->message->column);
    write_member(out, ",\"message\":", finding->message->text);
    write_member(out, ",\"fix\":", finding->fix);
    output_char(out, '}');
}

static void write_findings_json(Output *out, const valiant_lint *lint, const Readings *readings) {
    for (size_t i = 0; i < lint->finding_count; i++) {
        write_finding_json(out, lint->findings[i]);
        if (i + 1 < count_findings(lint)) output_char(out, ',');
    }
    if (!lint->ambiguous.text) return;
    output_string(out, "{\"kind\":\"ambiguous\",\"sentence\":");
    output_json(out, lint->ambiguous);
    for (size_t i = 0; i < 2; i++) {
        output_string(out, i == 0 ? ",\"trees\":[" : ",");
        output_bytes(out, readings->texts[i].bytes, readings->texts[i].size);
    }
    output_string(out, "]}");
}

static void write_decisions_json(Output *out, const valiant_lint *lint) {
    for (size_t i = 0; i < lint->decision_count; i++) {
        output_string(out, i == 0 ? ",\"decisions\":[" : ",");
        write_member(out, "{\"topic\":", lint->decisions[i].topic);
        write_member(out, ",\"text\":", lint->decisions[i].text);
        output_string(out, i + 1 < lint->decision_count ? "}" : "}]");
    }
}

static void write_json(Session *session, const valiant_lint *lint, const Readings *readings) {
    Output *out = &session->console.out;
    const valiant_grammar *grammar = session->grammar;
    write_member(out, "{\"source\":", session->messages.name);
    write_member(out, ",\"notation\":", valiant_notation_name(valiant_grammar_notation(grammar)));
    write_member(out, ",\"start\":", valiant_grammar_start(grammar));
    write_member(out, ",\"tokens\":", token_modes[valiant_grammar_tokens(grammar)]);
    output_format(out, ",\"rules\":%zu,\"nonterminals\":%zu,\"terminals\":%zu", lint->rules,
                  lint->nonterminals, lint->terminals);
    output_format(out, ",\"cnf\":%s,\"boolean\":%s,\"weighted\":%s,\"findings\":[",
                  truth(lint->cnf), truth(lint->boolean),
                  truth(valiant_grammar_has_weights(grammar)));
    write_findings_json(out, lint, readings);
    if (lint->unambiguous_below == SIZE_MAX)
        output_string(out, "],\"unambiguous_below\":\"inf\"");
    else
        output_field(out, "],\"unambiguous_below\":", lint->unambiguous_below);
    output_field(out, ",\"effort_limit\":", lint->effort_limit);
    write_decisions_json(out, lint);
    output_string(out, "}\n");
}

static valiant_status write_lint(Session *session, const valiant_lint *lint) {
    Readings readings = {{output_in_memory(session->context), output_in_memory(session->context)}};
    valiant_status status = VALIANT_OK;
    if (lint->ambiguous.text) status = find_readings(session, lint->ambiguous, &readings);
    if (status == VALIANT_OK && session->messages.annotator)
        status = annotate(session, lint, &readings);
    else if (status == VALIANT_OK)
        (session->options.json ? write_json : write_text)(session, lint, &readings);
    output_free(&readings.texts[0]);
    output_free(&readings.texts[1]);
    return status;
}

static valiant_status write_rules_to(Session *session, Output *out) {
    valiant_status status = valiant_grammar_write(session->grammar, output_writer(out));
    if (status == VALIANT_UNSUPPORTED)
        messages_tell(
            &session->messages, VALIANT_ERROR,
            "these rules would not read back alike: one of the tokens cannot be written in "
            "the plain notation, and 'valiant cnf' shows which");
    return status;
}

static valiant_status write_rules(Session *session) {
    Output *out = &session->console.out;
    TRY(valiant_grammar_warnings(session->grammar, messages_reporter(&session->messages)));
    if (!session->options.json) return write_rules_to(session, out);
    Output text = output_in_memory(session->context);
    valiant_status status = write_rules_to(session, &text);
    if (text.status != VALIANT_OK) status = text.status;
    if (status == VALIANT_OK) {
        write_member(out, "{\"source\":", session->messages.name);
        output_string(out, ",\"grammar\":");
        output_json(out, (valiant_text){text.bytes, text.size});
        output_string(out, "}\n");
    }
    output_free(&text);
    return status;
}

valiant_status command_lint(Session *session) {
    if (session->options.rules) return session->options.quiet ? VALIANT_OK : write_rules(session);
    valiant_lint *lint = NULL;
    TRY(valiant_grammar_lint(session->grammar, &lint));
    valiant_status status = session->options.quiet ? VALIANT_OK : write_lint(session, lint);
    if (count_findings(lint) > 0) session_raise(session, EXIT_REJECTED);
    valiant_lint_free(lint);
    return status;
}
