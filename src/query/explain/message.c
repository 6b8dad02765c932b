/* The error itself: "unexpected X, expected Y or Z". */
#include "query/explain/explain.h"

#include "base/text/utf8.h"
#include "grammar/file_syntax.h"
#include "grammar/print.h"
#include "query/explain/phrasebook.h"

#include <string.h>

enum { MAX_QUOTED = 40, FULL_LINE = 100, MAX_EXCEPTIONS = 4, LEAST_RUN = 4 };

void add_quoted(Buffer *buffer, valiant_text text) {
    size_t size = text.size;
    if (size > MAX_QUOTED) size = utf8_valid_prefix(text.text, MAX_QUOTED);
    const char *quote = memchr(text.text, '\'', size) ? "\"" : "'";
    buffer_add_string(buffer, quote);
    buffer_add_escaped(buffer, text.text, size);
    if (size < text.size) buffer_add_string(buffer, "...");
    buffer_add_string(buffer, quote);
}

/* By number, where the character itself would not be seen or would mislead. */
static void add_character(Buffer *buffer, const TokenMode *mode, uint32_t code) {
    bool unseen = is_control(code) || is_blank_char(code) || char_width(code) == 0;
    bool unassigned = (code >= 0xD7FC && code <= 0xF8FF) || (code >= 0xFFF0 && code <= 0xFFFF);
    char bytes[MAX_UTF8];
    if (code >= 0x80 && mode_reads_bytes(mode))
        buffer_format(buffer, "byte 0x%02X", (unsigned)code);
    else if (code >= 0x80 && (unseen || unassigned || code >= 0x20000))
        buffer_format(buffer, "U+%04X", (unsigned)code);
    else
        add_quoted(buffer, (valiant_text){bytes, utf8_encode(code, bytes)});
}

/* ---- "a, b or c" ---------------------------------------------------------------------------- */

/* Each item is written to `pending`, and moves to `out` once it is known whether it is the last. */
typedef struct {
    Buffer *out;
    const TokenMode *mode;
    Buffer pending;
    size_t count;
    size_t limit; /* items after this many are only counted */
} List;

static Buffer *next_item(List *list) {
    if (list->count > 1 && list->count <= list->limit) buffer_add_string(list->out, ", ");
    if (list->count <= list->limit) buffer_add(list->out, list->pending.text, list->pending.size);
    if (list->count < list->limit && list->out->size > FULL_LINE) list->limit = list->count;
    list->pending.size = 0;
    list->count++;
    return &list->pending;
}

static void end_list(List *list) {
    if (list->count > 1) buffer_add_string(list->out, " or ");
    if (list->count > list->limit + 1)
        buffer_format(list->out, "%zu others", list->count - list->limit);
    else
        buffer_add(list->out, list->pending.text, list->pending.size);
    list->out->status = status_or(list->out->status, list->pending.status);
    buffer_free(&list->pending);
}

static List make_list(Buffer *out, const TokenMode *mode) {
    return (List){
        .out = out, .mode = mode, .pending = {.context = out->context}, .limit = MAX_LISTED};
}

static void list_run(List *list, Range range) {
    /* Marks that are whole tokens are neighbours only by chance, as '(', ')', '*' and '+' are. */
    bool marks = !list->mode->by_character && range.first > ' ' && range.last <= '~' &&
                 !is_alnum((int)range.first) && range.last - range.first < MAX_LISTED;
    if (marks || range.last - range.first < LEAST_RUN - 1) {
        for (uint32_t code = range.first; code <= range.last; code++)
            add_character(next_item(list), list->mode, code);
        return;
    }
    Buffer *item = next_item(list);
    add_character(item, list->mode, range.first);
    buffer_add_string(item, "-");
    add_character(item, list->mode, range.last);
}

/* Digits or letters stand apart from the few marks beside them, since '/'-'9' would hide both. */
static void list_range(List *list, Range range) {
    static const Range familiar[] = {{'0', '9'}, {'A', 'Z'}, {'a', 'z'}};
    for (size_t i = 0; i < COUNT_OF(familiar); i++) {
        Range run = familiar[i];
        if (range.first > run.first || range.first + 2 * LEAST_RUN < run.first ||
            range.last < run.last || range.last > run.last + 2 * LEAST_RUN)
            continue;
        if (range.first < run.first) list_run(list, (Range){range.first, run.first - 1});
        list_run(list, run);
        if (range.last > run.last) list_run(list, (Range){run.last + 1, range.last});
        return;
    }
    list_run(list, range);
}

/* ---- What was expected ---------------------------------------------------------------------- */

static void list_all_but(List *list, Ranges characters) {
    Buffer *item = next_item(list);
    buffer_add_string(item, "any character");
    if (characters.count == 1 && characters.items[0].first == 0) return;
    buffer_add_string(item, " but ");
    List exceptions = make_list(item, list->mode);
    uint32_t next = 0;
    for (size_t i = 0; i < characters.count; next = characters.items[i++].last + 1)
        if (characters.items[i].first > next)
            list_range(&exceptions, (Range){next, characters.items[i].first - 1});
    end_list(&exceptions);
}

static bool is_nearly_all(Ranges characters) {
    if (characters.count == 0 || characters.count > MAX_EXCEPTIONS) return false;
    return characters.items[0].first <= ' ' &&
           characters.items[characters.count - 1].last == MAX_CODE_POINT;
}

static bool is_spacing(Range range) {
    return range.first == ' ' ? range.last == ' ' : range.first >= '\t' && range.last <= '\r';
}

/* White space comes last, since it is seldom what is missing. */
static void list_characters(List *list, Ranges characters) {
    size_t spaces = 0;
    for (size_t i = 0; i < characters.count; i++) {
        Range range = characters.items[i];
        if (is_spacing(range))
            spaces += range.last - range.first + 1;
        else
            list_range(list, range);
    }
    if (spaces >= sizeof " \t\n\r" - 1) {
        buffer_add_string(next_item(list), "white space");
        return;
    }
    for (size_t i = 0; i < characters.count; i++)
        if (is_spacing(characters.items[i])) list_range(list, characters.items[i]);
}

/* The expected characters that no name stands for. */
static Status find_unnamed(const Failure *failure, Ranges named, Ranges *rest) {
    Ranges all = failure->characters;
    *rest = (Ranges){0};
    ARENA_NEW(&failure->result->arena, rest->items, all.count + named.count);
    size_t n = 0;
    for (size_t i = 0; i < all.count; i++) {
        uint32_t next = all.items[i].first;
        for (; n < named.count && named.items[n].last <= all.items[i].last; n++) {
            assert(named.items[n].first >= next); /* only expected characters are named */
            if (named.items[n].first > next)
                rest->items[rest->count++] = (Range){next, named.items[n].first - 1};
            next = named.items[n].last + 1;
        }
        if (next <= all.items[i].last)
            rest->items[rest->count++] = (Range){next, all.items[i].last};
    }
    return VALIANT_OK;
}

static void list_unnamed_words(List *list, const Failure *failure, const Word *named) {
    BitWalk walk = bits_walk(failure->terminals, words_for(failure->bnf->terminals.count));
    for (uint32_t index = 0; bits_next(&walk, &index);) {
        const Terminal *terminal = &failure->bnf->terminals.items[index];
        if (is_long_word(terminal) && !bits_has(named, index))
            add_quoted(next_item(list), (valiant_text){terminal->word, terminal->word_size});
    }
}

/* `named` may be NULL. */
static void list_tokens(List *list, const Failure *failure, const Word *named) {
    BitWalk walk = bits_walk(failure->terminals, words_for(failure->bnf->terminals.count));
    for (uint32_t index = 0; bits_next(&walk, &index);) {
        const Terminal *terminal = &failure->bnf->terminals.items[index];
        if (terminal->label && !(named && bits_has(named, index)))
            add_token_label(next_item(list), terminal);
    }
}

static Status list_by_name(List *list, const Failure *failure) {
    Naming naming;
    Ranges rest;
    TRY(name_expected(failure, &naming));
    TRY(find_unnamed(failure, naming.characters, &rest));
    for (size_t i = 0; i < naming.count; i++)
        print_name(next_item(list),
                   written_name(&failure->result->grammar->written, naming.names[i]));
    list_tokens(list, failure, naming.terminals);
    if (is_nearly_all(rest) && naming.count == 0)
        list_all_but(list, rest);
    else
        list_characters(list, rest);
    list_unnamed_words(list, failure, naming.terminals);
    return VALIANT_OK;
}

static void list_in_full(List *list, const valiant_rejection *rejection) {
    for (size_t i = 0; i < rejection->expected_count; i++) {
        Buffer *item = next_item(list);
        add_quoted(item, rejection->expected[i].first);
        if (!rejection->expected[i].last.text) continue;
        buffer_add_string(item, "-");
        add_quoted(item, rejection->expected[i].last);
    }
}

/* A few words say more than their categories do, while characters are best named. */
static Status list_plainly(List *list, const Failure *failure, const valiant_rejection *rejection) {
    size_t count = rejection->expected_count + rejection->expected_token_count;
    if (failure->mode->by_character || count > MAX_LISTED) return list_by_name(list, failure);
    list_tokens(list, failure, NULL);
    list_in_full(list, rejection);
    return VALIANT_OK;
}

static Status list_some(List *list, Failure failure, Word *terminals) {
    valiant_rejection some = {.line = 0};
    if (!bits_meet(terminals, terminals, words_for(failure.bnf->terminals.count)))
        return VALIANT_OK;
    failure.terminals = terminals;
    TRY(characters_of(&failure, terminals, &failure.characters));
    TRY(list_expected(&failure, &some));
    return list_plainly(list, &failure, &some);
}

static Status list_concepts(List *list, const Failure *failure) {
    Concepts concepts;
    TRY(find_concepts(failure, &concepts));
    for (size_t i = 0; i < concepts.count; i++)
        print_name(next_item(list),
                   written_name(&failure->result->grammar->written, concepts.names[i]));
    TRY(list_some(list, *failure, concepts.needed));
    if (concepts.operators) buffer_add_string(next_item(list), "an operator");
    return list_some(list, *failure, concepts.rest);
}

static Status list_all(List *list, const Failure *failure, const valiant_rejection *rejection) {
    /* A lexer's tokens are many, and a name for a set of them may be that of another context. */
    if (failure->mode->by_lexer &&
        rejection->expected_count + rejection->expected_token_count > FEW_ITEMS)
        return list_concepts(list, failure);

    size_t start = list->out->size;
    TRY(list_plainly(list, failure, rejection));
    if (list->count <= FEW_ITEMS) return VALIANT_OK;

    list->out->size = start;
    list->pending.size = list->count = 0;
    list->limit = MAX_LISTED;
    return list_concepts(list, failure);
}

static Status compose_expected(Buffer *text, const Failure *failure,
                               const valiant_rejection *rejection) {
    if (rejection->expected_count + rejection->expected_token_count == 0 && !failure->can_end)
        return VALIANT_OK;
    buffer_add_string(text, ", expected ");
    List list = make_list(text, failure->mode);
    Status status = list_all(&list, failure, rejection);

    bool clipped = list.count > list.limit;
    if (failure->can_end && !clipped) buffer_add_string(next_item(&list), "end of input");
    end_list(&list);
    if (failure->can_end && clipped) buffer_add_string(text, ", or end of input");
    return status;
}

static Status add_expected(Buffer *text, const Failure *failure,
                           const valiant_rejection *rejection) {
    const char *phrase = NULL;
    TRY(recall_phrase(failure, text->size, &phrase));
    if (phrase) {
        buffer_add_string(text, phrase);
        return VALIANT_OK;
    }

    size_t start = text->size;
    TRY(compose_expected(text, failure, rejection));
    TRY(text->status);
    return keep_phrase(failure, buffer_string(text) + start);
}

/* ---- What was found ------------------------------------------------------------------------- */

/* A caller's token goes by its terminal's name, and by its spelling too if that differs. */
static void add_given(Buffer *text, const Failure *failure) {
    valiant_text name = tokens_word(&failure->result->tokens, failure->token);
    buffer_add_string(text, failure->unknown ? "unknown token " : "unexpected ");
    if (!same_word(name, failure->found, false)) {
        buffer_add_escaped(text, name.text, name.size);
        if (failure->found.size == 0) return;
        buffer_add_string(text, " ");
    }
    add_quoted(text, failure->found);
}

static void add_found(Buffer *text, const Failure *failure) {
    valiant_text found = failure->found;
    uint32_t code = 0;
    if (!found.text) {
        buffer_add_string(text, "unexpected end of input");
        return;
    }
    if (failure->result->tokens.given) {
        add_given(text, failure);
        return;
    }

    bool unknown = failure->unknown && mode_reads_words(failure->mode);
    buffer_add_string(text, unknown ? "unknown word " : "unexpected ");
    if (found.size == 0 || char_at(found.text, found.size, &code) < found.size) {
        add_quoted(text, found);
        return;
    }
    size_t start = text->size;
    add_character(text, failure->mode, code);
    /* Many characters look like ASCII and are not. */
    if (code >= 0x80 && text->status == VALIANT_OK && text->text[start] == '\'')
        buffer_format(text, " (U+%04X)", (unsigned)code);
}

Status report_failure(const Failure *failure, const valiant_rejection *rejection,
                      Reporter *reporter) {
    const Tokens *tokens = &failure->result->tokens;
    if (failure->offset == tokens->undecoded)
        return report_undecoded(tokens, VALIANT_ERROR, reporter);
    bool told = false;
    if (failure->mode->by_lexer && !tokens->given) TRY(report_open_token(failure, reporter, &told));
    if (told) return VALIANT_OK;

    Buffer text = {.context = reporter->context};
    add_found(&text, failure);
    Status status = add_expected(&text, failure, rejection);
    status = status_or(status, text.status);
    if (status == VALIANT_OK)
        status = report(reporter, VALIANT_ERROR, failure->offset, "%s", buffer_string(&text));
    buffer_free(&text);
    return status;
}

Status report_undecoded(const Tokens *tokens, valiant_severity severity, Reporter *reporter) {
    if (tokens->decoded.encoding != ENCODING_UTF8)
        return report(reporter, severity, tokens->undecoded, "the input is not valid %s here",
                      encoding_name(tokens->decoded.encoding));
    return report(reporter, severity, tokens->undecoded,
                  "the input is not valid UTF-8 here (byte 0x%02X)",
                  (unsigned)(unsigned char)tokens->text[tokens->undecoded]);
}
