/* Which arrow does the file use, and so what is each of its lines?
 *
 * If any line starts with a symbol and a true arrow, the file has arrows. Otherwise `:=`, `:` or
 * `=` serves, if it follows the first symbol of the rules. Otherwise there is none, and each line
 * is `WEIGHT LHS RHS...` or `LHS X [Y]`. */
#include "notation/plain/plain.h"

#include "grammar/decisions.h"

/* How a file's arrow is spelt; NULL stands for all the true arrows. */
typedef const char *Arrow;

size_t arrow_size(const char *at) {
    /* → ⟶ ⇒, and the en and em dashes that a word processor makes of `-->`. */
    static const char *const wide[] = {"\xE2\x86\x92", "\xE2\x9F\xB6", "\xE2\x87\x92",
                                       "\xE2\x80\x93>", "\xE2\x80\x94>"};
    if (*at == '-' || *at == '=') {
        size_t shaft = 1;
        while (shaft < 4 && at[shaft] == *at) shaft++;
        return at[shaft] == '>' ? shaft + 1 : 0;
    }
    for (size_t i = 0; !is_ascii(*at) && i < COUNT_OF(wide); i++)
        if (starts_with(at, wide[i])) return strlen(wide[i]);
    if (!starts_with(at, "::=")) return 0;
    /* In `<op>::== | <`, the last sign is a terminal. */
    const char *next = at[3] == '=' ? skip_blanks(at + 4) : at;
    return next > at + 4 && *next != '|' && !is_line_end(*next) ? 4 : 3;
}

static size_t size_of_arrow(const char *at, Arrow arrow) {
    if (!arrow) return arrow_size(at);
    return starts_with(at, arrow) ? strlen(arrow) : 0;
}

/* ---- Heads ---------------------------------------------------------------------------------- */

/* A name alone on its line may have its arrow on the next. */
static bool take_arrow(Span name, Arrow arrow, Head *head) {
    const char *at = skip_blanks(name.end);
    if (is_line_end(*at)) at = skip_space(at);
    head->name = name;
    head->body = at + size_of_arrow(at, arrow);
    return head->body > at;
}

static bool take_name(const char *at, Arrow arrow, Head *head) {
    const char *end = skip_exact_name(at);
    if (!end) end = skip_bracketed(at);
    if (end && take_arrow((Span){at, end}, arrow, head)) return true;
    if (is_line_end(*at) || *at == '|') return false;
    for (end = char_span(at).end;; end = char_span(end).end) {
        while (is_alnum(*end)) end++;
        if (at_space(end) || size_of_arrow(end, arrow) > 0) break;
        /* In `op='->'` the arrow is a terminal. */
        if (quote_at(end) && is_one_of(end[-1], ":=")) return false;
    }
    return take_arrow((Span){at, end}, arrow, head);
}

/* Past a rule's number, such as `1.`, `1)` or `(1)`. */
static const char *skip_label(const char *at) {
    const char *digits = at + (*at == '(' || *at == '[');
    const char *end = skip_digits(digits);
    if (end == digits || !is_one_of(*end, ".)]")) return at;
    end = skip_blanks(end + 1);
    return is_letter(*end) || *end == '<' ? end : at;
}

/* head: (label | weight)? name? arrow */
static bool find_head(const char *line, Arrow arrow, Head *head) {
    *head = (Head){{line, line}, {line, line}, line + size_of_arrow(line, arrow)};
    if (head->body > line || take_name(skip_label(line), arrow, head)) return true;
    Number number;
    head->weight.end = skip_nonspace(line);
    return is_number(head->weight, &number) &&
           take_name(skip_blanks(head->weight.end), arrow, head);
}

/* ---- Choosing the arrow --------------------------------------------------------------------- */

bool plain_is_directive(Span line, Span *word) {
    if (*line.start != '%') return false;
    word->start = skip_blanks(line.start + 1);
    word->end = skip_nonspace(word->start);
    if (span_is_among(*word, "token skip ")) return arrow_size(skip_blanks(word->end)) == 0;
    if (span_is(*word, "lexer")) return starts_with(skip_blanks(word->end), "antlr");
    if (span_is(*word, "mode")) return is_digit(*skip_blanks(word->end));
    return span_is_among(*word, "start tokens quoted bare ") || plain_is_level_line(line);
}

/* A `\` alone in its alternative, with a rule after it, is a symbol and continues nothing. */
static bool must_continue(Span body) {
    body = span_trim(body);
    if (span_size(body) == 0 || body.end[-1] != '\\') return false;
    body = span_trim((Span){body.start, body.end - 1});
    return span_size(body) > 0 && body.end[-1] != '|';
}

/* A stand-in for an arrow must head most of the lines that could be rules, or else all from its
 * first on, when the headers are many. */
static Status try_arrow(Plain *plain, Arrow arrow, bool *fits) {
    size_t heads = 0;
    size_t before = 0;
    size_t after = 0;
    bool continued = false;
    const char *at = plain->reader->text;
    for (Span line; span_size(line = next_line(&at)) > 0 && (arrow || heads == 0);) {
        Head head;
        Span word;
        bool indented = line.start > plain->reader->text && !is_line_end(line.start[-1]);
        bool continues = continued;
        continued = arrow && must_continue(line);
        if (continues || plain_is_directive(line, &word)) continue;
        if (find_head(line.start, arrow, &head))
            heads += span_size(head.name) > 0;
        else if (heads == 0)
            before++;
        else
            after += !indented && !is_one_of(*line.start, "|;");
        TRY(reader_tick(plain->reader));
    }
    *fits = heads > 0 && (!arrow || heads > before + after || (after == 0 && 4 * heads >= before));
    return VALIANT_OK;
}

/* ---- Rules ---------------------------------------------------------------------------------- */

static Status note_name(Plain *plain, Span name) {
    uint32_t number = NONE;
    if (skip_exact_name(name.start) == name.end) return VALIANT_OK;
    if (span_size(name) < 64) plain->name_sizes |= (uint64_t)1 << span_size(name);
    if (skip_bracketed(name.start) == name.end) plain->bracketed_names = true;
    if (skip_word(name.start, "") == name.end && !reader_spells_empty(plain->reader, name))
        return VALIANT_OK;
    if (span_has(name, '{') && !span_has(name, '}') && span_size(name) > 1)
        return reader_error(
            plain->reader, name.start,
            "rules in a set are not read; drop the braces and commas, and write one "
            "rule a line");
    const char *equals = memchr(name.start, '=', span_size(name));
    if (equals && equals[1] == '?' && span_has(name, '['))
        return reader_error(plain->reader, equals + 1,
                            "features with variables are not read; write a rule for each value");
    if (span_size(name) > plain->longest_odd_name && span_size(name) <= LOOKAHEAD)
        plain->longest_odd_name = span_size(name);
    return intern_span(&plain->odd_names, name, &number);
}

Status plain_define(Plain *plain, const char *place, Head head, const char *end) {
    Reader *reader = plain->reader;
    Definition definition = {.place =
                                 offset_of(reader, span_size(head.name) ? head.name.start : place),
                             .body = offsets_from(plain, (Span){head.body, end}),
                             .weight = 1};
    size_t known = plain->written->names.keys.count;
    if (span_size(head.name) > 0)
        TRY(plain_intern_name(plain, head.name, &definition.name));
    else if (plain->definitions.count > 0)
        definition.name = plain->definitions.items[plain->definitions.count - 1].name;
    else
        return reader_error(reader, place, "this rule has no name before its arrow");
    if (definition.name == known) TRY(note_name(plain, head.name));
    Number weight;
    if (is_number(head.weight, &weight)) {
        TRY(plain_check_weight(plain, head.weight.start, weight));
        definition.weight = weight.value;
    }
    plain->definitions.items[plain->definitions.count++] = definition;
    return VALIANT_OK;
}

Status plain_read_directive(Plain *plain, Span word, const char *end) {
    Reader *reader = plain->reader;
    if (span_is_among(word, "token skip mode ")) return plain_note_token_line(plain, word, end);
    if (span_is_among(word, "left right nonassoc precedence ")) {
        VECTOR_PUSH(reader->context, &plain->level_lines, (Span){word.start - 1, end});
        return VALIANT_OK;
    }

    Span value = {skip_blanks(word.end), NULL};
    value.end = skip_exact_name(value.start);
    if (!value.end) value.end = skip_bracketed(value.start);
    if (!value.end) value.end = skip_nonspace(value.start);
    if (span_is(word, "start")) {
        if (span_size(value) == 0) return reader_error(reader, word.start, "%%start needs a name");
        if (plain->start.start && !spans_equal(value, plain->start))
            return reader_error(reader, word.start, "%%start is given twice, with different names");
        plain->start = value;
    } else if (span_is(word, "tokens")) {
        valiant_tokens mode = VALIANT_TOKENS_WORDS;
        while (mode <= VALIANT_TOKENS_LEXEMES && !span_is(value, token_mode_name(mode))) mode++;
        if (mode > VALIANT_TOKENS_LEXEMES)
            return reader_error(reader, value.start,
                                "%%tokens takes words, chars, bytes or lexemes");
        plain->written->tokens = mode;
        plain->declares_tokens = true;
    } else if (span_is(word, "lexer")) {
        plain->written->lexer.policy = LEXER_FIRST_RULE_WINS;
        plain->written->lexer.stated = true;
        plain->style = STYLE_QUOTED;
    } else {
        plain->style = span_is(word, "quoted") ? STYLE_QUOTED : STYLE_BARE;
        value.end = word.end;
    }
    reader->at = skip_blanks(value.end);
    if (reader->at < end && *reader->at != '#' && !starts_with(reader->at, "//"))
        return reader_unexpected(reader, " after this directive");
    reader_skip_to(reader, end);
    return VALIANT_OK;
}

Status plain_refuse_line(Plain *plain, const char *line) {
    const char *at = line;
    while (!is_line_end(*at) && arrow_size(at) == 0) at++;
    if (!is_line_end(*at))
        return reader_error(plain->reader, line,
                            "a rule has one symbol before its arrow; write a name with spaces as "
                            "<digit list>");
    return reader_error(plain->reader, line,
                        "this line is no rule, since it has no arrow; start it with '|' to add "
                        "alternatives, or with '#' for a comment, or end the line above in '\\'");
}

static Status split_at_arrows(Plain *plain, Arrow arrow) {
    const char *at = plain->reader->text;
    bool in_rule = false;
    bool continued = false;
    for (Span line; span_size(line = next_line(&at)) > 0;) {
        Span word;
        Head head;
        TRY(reader_tick(plain->reader));
        if (!continued && plain_is_directive(line, &word)) {
            TRY(plain_read_directive(plain, word, line.end));
            in_rule = false;
        } else if (!continued && find_head(line.start, arrow, &head)) {
            if (head.body > at) at = line_end(head.body);
            TRY(plain_define(plain, line.start, head, at));
            line = (Span){head.body, at};
            in_rule = true;
        } else if (in_rule && !continued && plain_starts_trailer(plain, line)) {
            return plain_take_trailer(plain, line.start);
        } else if (in_rule) {
            plain->definitions.items[plain->definitions.count - 1].body.end =
                offset_of(plain->reader, at);
        } else if (plain->definitions.count == 0) {
            VECTOR_PUSH(plain->reader->context, &plain->headers, line);
        } else {
            return plain_refuse_line(plain, line.start);
        }
        continued = in_rule && plain->copy && must_continue(line);
    }
    return VALIANT_OK;
}

/* The marks that cling to a rule's arrow, if that stands free as `:-` or `->>` does; else empty. */
static Span arrow_tail(const Plain *plain, const Definition *definition) {
    const char *head = plain->reader->text + definition->place;
    Span body = span_from(plain, definition->body);
    Span tail = {body.start, body.start + strspn(body.start, "-=>:")};
    if (span_size(tail) == 0) return tail;

    const char *next = skip_space(tail.end);
    bool spaced = next > tail.end &&
                  (*head == '<' || strcspn(head, " \t") < span_size((Span){head, body.start}));
    bool doubled = span_is(tail, "=") && starts_with(body.start - 1, "==") && body.start[-2] == ':';
    return next < body.end && *next != '|' && (spaced || doubled) ? tail : (Span){next, next};
}

/* The same marks after the arrow of every rule are part of that arrow. */
static Status lengthen_arrow(Plain *plain) {
    if (plain->definitions.count == 0) return VALIANT_OK;
    Span first = arrow_tail(plain, &plain->definitions.items[0]);
    for (size_t i = 0; i < plain->definitions.count; i++) {
        Span tail = arrow_tail(plain, &plain->definitions.items[i]);
        if (span_size(tail) == 0 || !spans_equal(tail, first)) return VALIANT_OK;
    }
    for (size_t i = 0; i < plain->definitions.count; i++)
        plain->definitions.items[i].body.start += (uint32_t)span_size(first);
    return written_decide(plain->written, "arrow", "the '%.*s' after each arrow is part of it",
                          SHOWN(first));
}

/* ---- The whole ------------------------------------------------------------------------------ */

/* Blanks out the lines of comment, and makes room for a definition on each other line. */
static Status survey_lines(Plain *plain) {
    Reader *reader = plain->reader;
    const char *at = reader->text;
    size_t count = 0;
    for (Span line; span_size(line = next_line(&at)) > 0;) {
        if (*line.start == '#' || starts_with(line.start, "//")) {
            plain_blank_out(plain, line);
        } else if (starts_with(line.start, "/*") ||
                   (starts_with(line.start, "(*") && at_space(line.start + 2))) {
            reader->at = line.start;
            TRY(reader_skip_comment(reader, *line.start == '/' ? "*/" : "*)"));
            at = reader->at;
            plain_blank_out(plain, (Span){line.start, at});
        } else {
            count++;
        }
        TRY(reader_tick(reader));
    }
    ARENA_NEW(&reader->arena, plain->definitions.items, count + 1);
    return VALIANT_OK;
}

Status plain_split_lines(Plain *plain) {
    static const Arrow arrows[] = {NULL, ":=", "::", ":", "="};
    TRY(survey_lines(plain));
    for (size_t i = 0; i < COUNT_OF(arrows); i++) {
        bool fits = false;
        TRY(try_arrow(plain, arrows[i], &fits));
        if (!fits) continue;
        TRY(split_at_arrows(plain, arrows[i]));
        return lengthen_arrow(plain);
    }
    return plain_split_without_arrows(plain);
}
