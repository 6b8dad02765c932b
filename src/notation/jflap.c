/* JFLAP's grammar files: XML in which each <production> has a <left> and a <right>. Every
 * character is a symbol, and the capital letters are the nonterminals. */
#include "notation/literal.h"

#include "grammar/unicode/unicode.h"

typedef struct {
    Span name;
    bool closing, empty; /* </name>, <name/> */
} Tag;

/* Skips text, comments and declarations, up to the next tag or the end. */
static Status skip_to_tag(Reader *reader) {
    for (;;) {
        reader_skip_to(reader, reader->at + strcspn(reader->at, "<"));
        TRY(reader_tick(reader));
        if (starts_with(reader->at, "<!--"))
            TRY(reader_skip_comment(reader, "-->"));
        else if (starts_with(reader->at, "<?") || starts_with(reader->at, "<!"))
            TRY(reader_skip_comment(reader, ">"));
        else
            return VALIANT_OK;
    }
}

static Status read_tag(Reader *reader, Tag *tag) {
    TRY(skip_to_tag(reader));
    const char *start = reader->at;
    const char *end = strchr(start, '>');
    if (!end) return reader_error(reader, start, "the file ends before its </structure>");
    tag->closing = start[1] == '/';
    tag->empty = end[-1] == '/';
    tag->name.start = start + 1 + tag->closing;
    tag->name.end = skip_word(tag->name.start, "-");
    reader->at = end + 1;
    return VALIANT_OK;
}

static Status expect_tag(Reader *reader, const char *name, bool closing, Tag *tag) {
    TRY(read_tag(reader, tag));
    if (span_is(tag->name, name) && tag->closing == closing) return VALIANT_OK;
    return reader_error(reader, tag->name.start, "expected <%s%s>", closing ? "/" : "", name);
}

/* One character of an element's text. */
static Status read_char(Reader *reader, uint32_t *code) {
    static const char *const entities[] = {"<&lt;", ">&gt;", "&&amp;", "\"&quot;", "'&apos;"};
    const char *at = reader->at;
    for (size_t i = 0; i < COUNT_OF(entities); i++) {
        *code = (uint32_t)entities[i][0];
        if (reader_accept(reader, entities[i] + 1)) return VALIANT_OK;
    }
    if (reader_accept(reader, "&#")) {
        TRY(read_code(reader, reader_accept(reader, "x") ? 16 : 10, SIZE_MAX, code));
        if (reader_accept(reader, ";")) return check_char(reader, at, *code);
    }
    if (*at == '&') return reader_error(reader, at, "this is no entity; '&' itself is &amp;");
    reader->at = next_char(at, code);
    return VALIANT_OK;
}

/* In any script, as Java's Character.isUpperCase has it. The reader's ranges keep the capitals. */
static Status is_capital(Reader *reader, uint32_t code, bool *capital) {
    static const char property[] = "Uppercase";
    Ranges *capitals = &reader->ranges;
    bool known = true;
    *capital = is_upper((int)code);
    if (code < 0x80) return VALIANT_OK;
    if (capitals->count == 0)
        TRY(unicode_add_property(reader->context, property, strlen(property), false, capitals,
                                 &known));
    assert(known);
    for (size_t i = 0; i < capitals->count; i++)
        *capital |= capitals->items[i].first <= code && code <= capitals->items[i].last;
    return VALIANT_OK;
}

static Status make_symbol(Reader *reader, const char *at, uint32_t code, Expr **expr) {
    char bytes[MAX_UTF8];
    Span symbol = {bytes, bytes + utf8_encode(code, bytes)};
    uint32_t name = NONE;
    if (code == '|')
        TRY(reader_warn(reader, at,
                        "in JFLAP '|' is a terminal; give each alternative its own production"));
    bool capital = false;
    TRY(is_capital(reader, code, &capital));
    if (!capital)
        return expr_text(reader->written, offset_of(reader, at), bytes, span_size(symbol), expr);
    TRY(intern_span(&reader->written->names, symbol, &name));
    return expr_name(reader->written, offset_of(reader, at), name, expr);
}

/* JFLAP shows an empty side as λ or ε, and some type that. */
static bool spells_empty(const Reader *reader, const Expr *expr) {
    return expr->kind == EXPR_TEXT && reader_spells_empty(reader, span_of(expr->text.bytes));
}

/* The side that `tag` has just opened. */
static Status read_side(Reader *reader, Tag tag, const char *side, Expr **expr) {
    ExprList symbols = {0};
    const char *start = reader->at;
    while (!tag.empty && *reader->at && *reader->at != '<') {
        const char *at = reader->at;
        uint32_t code = 0;
        TRY(read_char(reader, &code));
        TRY(reader_tick(reader));
        if (code == ' ' && span_is(tag.name, "right") && !starts_line(reader->text, at))
            TRY(reader_warn(reader, at, "this space is dropped, but to JFLAP it is a terminal"));
        if (is_blank_char(code) || code == '\n' || code == '\r') continue;
        TRY(make_symbol(reader, at, code, expr));
        expr_list_add(&symbols, *expr);
    }
    if (!tag.empty && starts_with(reader->at, "<!"))
        return reader_error(reader, reader->at, "expected </%s>", side);
    if (!tag.empty) TRY(expect_tag(reader, side, true, &tag));
    TRY(expr_join(reader->written, EXPR_SEQUENCE, offset_of(reader, start), symbols, expr));
    return spells_empty(reader, *expr) ? reader_empty(reader, start, expr) : VALIANT_OK;
}

/* The sides come in any order, and a missing right side is empty. */
static Status read_production(Reader *reader) {
    Written *written = reader->written;
    Expr *left = NULL;
    Expr *right = NULL;
    for (Tag tag = {0};;) {
        TRY(read_tag(reader, &tag));
        if (left && tag.closing && span_is(tag.name, "production")) break;
        const char *side = !left && (right || !span_is(tag.name, "right")) ? "left" : "right";
        if (tag.closing || !span_is(tag.name, side) || (left && right))
            return reader_error(reader, tag.name.start, "expected <%s>",
                                left && right ? "/production" : side);
        TRY(read_side(reader, tag, side, *side == 'l' ? &left : &right));
        if (left && left->kind != EXPR_NAME)
            return reader_error(reader, reader->text + left->offset,
                                "the left side of a context-free production is one capital letter");
    }

    if (!right) TRY(reader_empty(reader, reader->text + left->offset, &right));
    if (written->start == NONE) written->start = left->name;
    return written_add_rule(written, left->name, left->offset, right->offset, right);
}

static Status check_type(Reader *reader) {
    Span type = span_trim((Span){reader->at, reader->at + strcspn(reader->at, "<")});
    if (span_is(type, "grammar")) return VALIANT_OK;
    return reader_error(reader, type.start,
                        "this JFLAP file is of type '%.*s'; convert it to a grammar in JFLAP",
                        SHOWN(type));
}

Status read_jflap(Reader *reader) {
    Tag tag = {0};
    if (*skip_space(reader->at) != '<')
        return reader_error(reader, skip_space(reader->at), "a JFLAP file is XML, and this is not");
    TRY(expect_tag(reader, "structure", false, &tag));
    for (;;) {
        TRY(read_tag(reader, &tag));
        if (tag.closing && span_is(tag.name, "structure")) return VALIANT_OK;
        if (tag.closing || tag.empty) continue;
        if (span_is(tag.name, "type")) TRY(check_type(reader));
        if (span_is(tag.name, "production")) TRY(read_production(reader));
    }
}
