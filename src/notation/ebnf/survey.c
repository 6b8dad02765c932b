/* The dialect of an EBNF file. A habit that neither standard has is granted only on evidence: some
 * place in the file that makes no sense without it. */
#include "notation/ebnf/ebnf.h"

#include "grammar/decisions.h"

typedef struct {
    Ebnf *ebnf;
    bool has_braces;
    bool escaped_quote;                    /* `"\""` */
    bool escaped_blank;                    /* `"\t"` on one line with `" "` */
    bool lone_backslash;                   /* `"\"` */
    const char *blank_line, *control_line; /* the ends of the last lines with either string */
    const char *line;                      /* the end of the line at hand */
    size_t terminators, remarks;           /* semicolons at the end of a rule, and before text */
    size_t led_rules, unled_rules;         /* of several alternatives, with a bar first or not */
    bool rule_is_counted;
} Survey;

/* ---- Strings and classes -------------------------------------------------------------------- */

/* The closing quote, whether or not backslashes escape. What follows a quote tells. */
static const char *note_string(Survey *survey, const char *at) {
    const char *bare = closing_quote(at, ESCAPES_NONE);
    const char *escaped = closing_quote(at, ESCAPES_BACKSLASH);
    if (!bare) return NULL;
    if (bare != escaped) {
        bool goes_on = escaped && !at_word_char(escaped + 1) &&
                       !(at_space(bare + 1) || is_one_of(bare[1], "|)]},;*+?"));
        *(goes_on ? &survey->escaped_quote : &survey->lone_backslash) = true;
        return goes_on ? escaped : bare;
    }
    Span text = {at + 1, bare};
    if (at >= survey->line) survey->line = line_end(at);
    if (span_is(text, " ")) survey->blank_line = survey->line;
    if (span_is_among(text, "\\n \\r \\t \\r\\n ")) survey->control_line = survey->line;
    survey->escaped_blank |=
        survey->blank_line == survey->line && survey->control_line == survey->line;
    return bare;
}

/* Whether a class has `\n`, `\x41`, `a\-z` or two backslashes. In `["\bfnrt]`, the backslash is a
 * member. */
static bool shows_escapes(Span inside) {
    for (const char *at = inside.start; at + 1 < inside.end; at++) {
        if (*at != '\\') continue;
        if (is_one_of(at[1], "xuU") && (digit_value(at[2]) < 16 || at[2] == '{')) return true;
        if (is_one_of(at[1], "nrtdsw") && (!is_letter(at[2]) || at[3] == '-')) return true;
        if (at[1] == 'p' && at[2] == '{') return true;
        if (span_has((Span){at + 1, inside.end}, '\\') || (at[1] == '-' && is_alnum(at[2])))
            return true;
    }
    return inside.end[-1] == '\\' && inside.end[1] == ']';
}

/* Past a class, or just into an option. */
static const char *note_bracket(Survey *survey, const char *at, const Interner *names) {
    Ebnf *ebnf = survey->ebnf;
    BracketSign sign = judge_brackets(at, names);
    const char *end = closing_bracket(at, ESCAPES_NONE, LOOKAHEAD);
    note_brackets(&ebnf->brackets, sign);
    if (!end || sign == BRACKETS_OPTION || (ebnf->iso && sign == BRACKETS_NAME)) return at + 1;
    if (ebnf->iso && sign == BRACKETS_LETTERS) return at + 1;
    if (!shows_escapes((Span){at + 1, end})) return end + 1;

    ebnf->class_escapes = true;
    const char *escaped_end = closing_bracket(at, ESCAPES_BACKSLASH, LOOKAHEAD);
    return (escaped_end ? escaped_end : end) + 1;
}

/* ---- One pass over the file ----------------------------------------------------------------- */

static void note_semicolon(Survey *survey, const char *at) {
    const char *next = skip_blanks(at + strspn(at, ";"));
    Head head;
    bool remark = at_word_char(next) && !ebnf_find_head(survey->ebnf, next, &head);
    ++*(remark ? &survey->remarks : &survey->terminators);
}

static void note_bar(Survey *survey) {
    if (!survey->rule_is_counted)
        ++*(survey->ebnf->last == LEX_END ? &survey->led_rules : &survey->unled_rules);
    survey->rule_is_counted = true;
}

/* Steps over one string, class or other piece. */
static const char *note_piece(Survey *survey, const char *at) {
    Ebnf *ebnf = survey->ebnf;
    const char *end = ebnf_skip_regex(ebnf, at);
    if (end) return end;
    if (quote_at(at)) return (end = note_string(survey, at)) ? char_span(end).end : line_end(at);
    if (*at == '[') return note_bracket(survey, at, &ebnf->mentioned);
    if (at_braced_bounds(at)) return at + strcspn(at, "}\r\n");
    if ((*at == '?' && ebnf->iso && at_blank(at + 1)) || *at == '`') {
        end = at + 1 + strcspn(at + 1, *at == '?' ? "?;\r\n" : "`\r\n");
        if (*end == *at) return end + 1;
    }

    ebnf->has_commas |= *at == ',';
    survey->has_braces |= *at == '{';
    if (*at == '|') note_bar(survey);
    if (*at == ';') {
        size_t remarks = survey->remarks;
        note_semicolon(survey, at);
        if (survey->remarks > remarks) return line_end(at);
    }
    end = ebnf_skip_word(ebnf, at);
    return end > at ? end : char_span(at).end;
}

static Status note_head(Survey *survey, Head head) {
    Ebnf *ebnf = survey->ebnf;
    Reader *reader = ebnf->reader;
    uint32_t number = NONE;
    TRY(ebnf_tidy_name(reader, head.name));
    TRY(intern_span(&ebnf->defined, scratch_span(reader), &number));
    TRY(intern_span(&ebnf->mentioned, scratch_span(reader), &number));
    reader->at = head.definer.end;
    ebnf->last = LEX_END;
    survey->rule_is_counted = false;
    return VALIANT_OK;
}

static Status note_all(Survey *survey) {
    Ebnf *ebnf = survey->ebnf;
    Reader *reader = ebnf->reader;
    for (bool after_rule = true; *reader->at;) {
        const char *at = reader->at;
        Head head;
        uint32_t number = NONE;
        if ((after_rule || ebnf_at_head(ebnf, at)) && ebnf_find_head(ebnf, at, &head)) {
            TRY(note_head(survey, head));
        } else {
            reader->at = note_piece(survey, at);
            ebnf->last =
                is_one_of(*at, "|,({") || reader->at == at + (*at == '[') ? LEX_BAR : LEX_ATOM;
            if (at_word_char(at) && reader->at > at + 1)
                TRY(intern_span(&ebnf->mentioned, (Span){at, reader->at}, &number));
        }
        after_rule = *at == ';' || *at == '.';
        reader->at = ebnf_past_gap(ebnf, reader->at);
        if (starts_with(reader->at, "/*") || starts_with(reader->at, "(*")) break;
        TRY(reader_tick(reader));
    }
    return VALIANT_OK;
}

/* ---- The decisions -------------------------------------------------------------------------- */

static Status record_decisions(const Ebnf *ebnf) {
    const struct {
        bool made;
        const char *topic, *text;
    } decisions[] = {
        {!ebnf->iso && ebnf->brackets.options, "brackets", OPTION_BRACKETS},
        {ebnf->string_escapes, "escapes", "a backslash escapes, in strings and classes"},
        {ebnf->class_escapes && !ebnf->string_escapes, "escapes",
         "a backslash escapes in classes, but not in strings"},
        {ebnf->semicolon_comments, "comments", "';' starts a comment"},
        {ebnf->leading_bars, "bars", "a bar before the first alternative means nothing"},
    };
    for (size_t i = 0; i < COUNT_OF(decisions); i++)
        if (decisions[i].made)
            TRY(written_decide(ebnf->reader->written, decisions[i].topic, "%s", decisions[i].text));
    return VALIANT_OK;
}

static void decide(Ebnf *ebnf, const Survey *survey) {
    ebnf->brackets.options |= ebnf->iso || survey->has_braces;
    ebnf->brackets.classes &= !ebnf->iso;
    ebnf->string_escapes =
        survey->escaped_quote ||
        (!survey->lone_backslash && (survey->escaped_blank || ebnf->class_escapes));
    ebnf->class_escapes |= ebnf->string_escapes;
    ebnf->semicolon_comments = survey->remarks > survey->terminators;
    ebnf->leading_bars = survey->led_rules > 1 && survey->led_rules > survey->unled_rules;
}

/* Comments after semicolons may stand before the first rule, too. */
static const char *find_first_rule(const Ebnf *ebnf) {
    Ebnf commented = *ebnf;
    commented.semicolon_comments = true;
    return ebnf_past_gap(&commented, ebnf->reader->text);
}

Status ebnf_survey(Ebnf *ebnf) {
    Reader *reader = ebnf->reader;
    const char *first = find_first_rule(ebnf);
    Head head;
    ebnf->numbered = true;
    ebnf->iso = !ebnf_find_head(ebnf, first, &head) || !starts_with(head.definer.start, "::=");
    ebnf->numbered = head.numbered;

    /* The first pass is for the names, by which the second judges brackets and slashes. */
    Survey survey = {0};
    for (size_t pass = 0; pass < 2; pass++) {
        survey = (Survey){.ebnf = ebnf, .line = reader->text};
        survey.remarks = ebnf_past_gap(ebnf, reader->text) < first;
        ebnf->brackets = (BracketDialect){0};
        ebnf->has_commas = ebnf->class_escapes = false;
        reader->at = first;
        TRY(note_all(&survey));
    }

    decide(ebnf, &survey);
    reader->at = reader->text;
    reader_skip_to(reader, first);
    ebnf->last = LEX_END;
    return record_decisions(ebnf);
}
