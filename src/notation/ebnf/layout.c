/* Comments, names and the heads of rules. */
#include "notation/ebnf/ebnf.h"

#include "notation/regex/regex.h"

/* ---- Comments ------------------------------------------------------------------------------- */

const char *skip_numbered_char(const char *at) {
    if (*at != '#' || to_lower(at[1]) != 'x' || digit_value(at[2]) >= 16) return NULL;
    const char *end = at + 2;
    while (digit_value(*end) < 16) end++;
    return at[1] == 'x' || !at_word_char(end) ? end : NULL;
}

const char *ebnf_skip_regex(const Ebnf *ebnf, const char *at) {
    if (!is_one_of(*at, "/#r")) return NULL;
    return skip_regex(at, (RegexSetting){.after_item = ebnf_after_item(ebnf),
                                         .slash_is_bar = ebnf->iso,
                                         .names = &ebnf->defined});
}

/* ISO's comments hold whole strings, but people's hold apostrophes. So only a quoted comment
 * bracket is taken for a string. */
static bool at_quoted_bracket(const char *at) {
    return is_one_of(*at, "\"'") && (starts_with(at + 1, "(*") || starts_with(at + 1, "*)")) &&
           at[3] == *at;
}

static const char *skip_nested_comment(const char *at) {
    for (size_t depth = 0; *at; at++) {
        if (at_quoted_bracket(at)) {
            at += 3;
        } else if (starts_with(at, "(*")) {
            depth++;
            at++;
        } else if (starts_with(at, "*)")) {
            if (--depth == 0) return at + 2;
            at++;
        }
    }
    return NULL;
}

/* The end of a remark such as `[WFC: Unique Att Spec]`, or NULL. */
static const char *skip_remark(const char *at) {
    Span label = {skip_blanks(at + 1), NULL};
    label.end = skip_word(label.start, "");
    if (*label.end != ':' || !span_is_among(label, "WFC VC NSC wfc vc nsc gn xgc ")) return NULL;
    at += 1 + strcspn(at + 1, "[]");
    return *at == ']' ? at + 1 : NULL;
}

/* The end of an instruction to a parser generator, such as `<?TOKENS?>`, or NULL. */
static const char *skip_instruction(const char *at) {
    const char *end = starts_with(at, "<?") ? skip_bracketed(at) : NULL;
    return end && end - at > 4 && end[-2] == '?' ? end : NULL;
}

static bool at_line_comment(const Ebnf *ebnf, const char *at) {
    switch (*at) {
    case '/': return at[1] == '/';
    case '-': return at[1] == '-' && (at_space(at + 2) || at[2] == '-');
    case ';': return ebnf->semicolon_comments;
    case '#':
        if (skip_numbered_char(at)) return false;
        return !ebnf_skip_regex(ebnf, at) ||
               (starts_line(ebnf->reader->text, at) && ebnf->last == LEX_END);
    default: return false;
    }
}

/* The end of the comment that starts here; NULL if none does, or if it is never closed. */
static const char *skip_comment(const Ebnf *ebnf, const char *at) {
    if (starts_with(at, "/*")) {
        const char *closer = strstr(at + 2, "*/");
        return closer ? closer + 2 : NULL;
    }
    if (starts_with(at, "(*")) return skip_nested_comment(at);
    if (at_line_comment(ebnf, at)) return line_end(at);
    return *at == '[' ? skip_remark(at) : skip_instruction(at);
}

const char *ebnf_past_gap(const Ebnf *ebnf, const char *at) {
    for (const char *end = at; end; end = skip_comment(ebnf, at)) at = skip_space(end);
    return at;
}

Status ebnf_skip_gap(Ebnf *ebnf) {
    Reader *reader = ebnf->reader;
    reader_skip_to(reader, ebnf_past_gap(ebnf, reader->at));
    if (starts_with(reader->at, "/*") || starts_with(reader->at, "(*"))
        return reader_error(reader, reader->at, "this is never closed by '%s'",
                            *reader->at == '/' ? "*/" : "*)");
    return reader_tick(reader);
}

/* ---- Names and heads ------------------------------------------------------------------------ */

const char *ebnf_skip_word(const Ebnf *ebnf, const char *at) {
    const char *end = skip_bracketed(at);
    if (end) return end;
    return is_digit(*at) ? at : skip_word(at, ebnf->iso ? "-" : "-.");
}

Span ebnf_spaced_name(const Ebnf *ebnf, const char *at) {
    Span name = {at, ebnf_skip_word(ebnf, at)};
    while (ebnf->iso && *at != '<' && name.end > at && span_size(name) < LOOKAHEAD &&
           at_word_char(skip_blanks(name.end)) && !ebnf_skip_regex(ebnf, skip_blanks(name.end)))
        name.end = skip_word(skip_blanks(name.end), "-");
    return name;
}

Status ebnf_tidy_name(Reader *reader, Span name) {
    reader->scratch.size = 0;
    for (Span word; span_size(word = take_word(&name)) > 0;) {
        if (reader->scratch.size > 0) buffer_add_char(&reader->scratch, ' ');
        buffer_add(&reader->scratch, word.start, span_size(word));
    }
    return reader->scratch.status;
}

size_t definer_size(const char *at) {
    static const char *const definers[] = {"::==", "::=", ":==",          ":=", "=>", "=",
                                           "-->",  "->",  "\xE2\x86\x92", "::", ":"};
    for (size_t i = 0; i < COUNT_OF(definers); i++)
        if (starts_with(at, definers[i]) && !starts_with(at, ":)")) return strlen(definers[i]);
    return 0;
}

/* Past a rule's number, such as `[12]` or `[28a]`. It could be a class too, so it must start its
 * line and have its rule's name on that line. Either will do in a file that numbers its rules, and
 * the first will if it has no indent. */
static const char *skip_number(const Ebnf *ebnf, const char *at) {
    if (*at != '[' || !(is_digit(at[1]) || (is_letter(at[1]) && is_digit(at[2])))) return at;
    const char *end = skip_word(at + 1, ".");
    if (*end != ']') return at;
    bool first_on_line = starts_line(ebnf->reader->text, at);
    bool unindented = at == ebnf->reader->text || is_line_end(at[-1]);
    if (unindented || (first_on_line && ebnf->numbered)) return skip_space(end + 1);
    return first_on_line || ebnf->numbered ? skip_blanks(end + 1) : at;
}

bool ebnf_find_head(const Ebnf *ebnf, const char *at, Head *head) {
    *head = (Head){.name = ebnf_spaced_name(ebnf, skip_number(ebnf, at))};
    head->numbered = head->name.start > at;
    if (span_size(head->name) == 0) return false;
    head->definer.start = skip_space(head->name.end);
    if (!definer_size(head->definer.start))
        head->definer.start = ebnf_past_gap(ebnf, head->definer.start);
    head->definer.end = head->definer.start + definer_size(head->definer.start);
    return span_size(head->definer) > 0;
}

/* In mid-line, a name before `=` or `:` more likely stands before a terminal that lacks quotes. */
bool ebnf_at_head(const Ebnf *ebnf, const char *at) {
    Head head;
    if (starts_line(ebnf->reader->text, at)) return ebnf_find_head(ebnf, at, &head);
    return !ebnf->iso && ebnf_find_head(ebnf, at, &head) && starts_with(head.definer.start, "::=");
}
