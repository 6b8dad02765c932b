/* What an ANTLR file holds besides its rules: the header, options, imports, tokens and modes. */
#include "notation/antlr/antlr.h"

/* value: name ('.' name)* | STRING | NUMBER | CODE    A string's value is its inside. */
Status antlr_take_value(AntlrFile *file, Span *value) {
    *value = file->text;
    if (file->piece == PIECE_STRING) *value = (Span){value->start + 1, value->end - 1};
    if (file->piece == PIECE_STRING || file->piece == PIECE_NUMBER || file->piece == PIECE_CODE)
        return antlr_advance(file);

    TRY(antlr_expect_piece(file, PIECE_NAME, "a value"));
    while (antlr_at(file, ".")) {
        TRY(antlr_advance(file));
        value->end = file->text.end;
        TRY(antlr_expect_piece(file, PIECE_NAME, "a name"));
    }
    return VALIANT_OK;
}

static Status set_case(AntlrFile *file, Span value, bool *any_case) {
    if (!span_is_among(value, "true false "))
        return reader_warn(file->reader, value.start, "caseInsensitive is true or false");
    *any_case = span_is(value, "true");
    return VALIANT_OK;
}

static Status set_option(AntlrFile *file, OptionsScope scope, Mention name, Span value) {
    bool of_case = span_is(name.text, "caseInsensitive");
    if (scope == OPTIONS_OF_RULE && of_case) return set_case(file, value, &file->rule_any_case);
    /* ANTLR ignores the options of an imported grammar. */
    if (scope != OPTIONS_OF_GRAMMAR || file->role == FILE_IMPORTED) return VALIANT_OK;

    if (of_case) return set_case(file, value, &file->any_case);
    if (span_is(name.text, "tokenVocab"))
        file->vocabulary = (Mention){value, offset_of(file->reader, value.start)};
    if (span_is(name.text, "superClass"))
        antlr_note_code(&file->antlr->class_code, (Mention){span_of("superclass"), name.offset});
    return VALIANT_OK;
}

/* options: 'options' '{' (name '=' value ';')* '}' */
Status antlr_read_options(AntlrFile *file, OptionsScope scope) {
    TRY(antlr_advance(file));
    while (file->piece == PIECE_NAME) {
        Mention name;
        Span value;
        TRY(antlr_take_name(file, &name));
        TRY(antlr_expect(file, "="));
        TRY(antlr_take_value(file, &value));
        TRY(set_option(file, scope, name, value));
        TRY(antlr_expect(file, ";"));
    }
    return antlr_expect(file, "}");
}

/* named_code: '@' (name '::')? name CODE */
Status antlr_read_named_code(AntlrFile *file, bool of_rule) {
    Antlr *antlr = file->antlr;
    uint32_t offset = antlr_mention(file).offset;
    Mention name;
    do {
        TRY(antlr_advance(file));
        TRY(antlr_take_name(file, &name));
    } while (antlr_at(file, "::"));

    if (of_rule) antlr_note_code(&antlr->rule_code, (Mention){span_of("action"), offset});
    if (span_is(name.text, "members"))
        antlr_note_code(&antlr->class_code, (Mention){span_of("code"), offset});
    return antlr_expect_piece(file, PIECE_CODE, "code in braces");
}

/* names: ('tokens' | 'channels') '{' (name ','?)* '}' */
static Status read_names(AntlrFile *file) {
    Antlr *antlr = file->antlr;
    bool tokens = span_is(file->text, "tokens");
    TRY(antlr_advance(file));
    while (file->piece == PIECE_NAME) {
        Mention name;
        uint32_t channel = NONE;
        TRY(antlr_take_name(file, &name));
        if (tokens) VECTOR_PUSH(antlr->context, &antlr->declared, name);
        if (!tokens) TRY(intern_span(&antlr->channels, name.text, &channel));
        if (antlr_at(file, ",")) TRY(antlr_advance(file));
    }
    return antlr_expect(file, "}");
}

/* imports: 'import' (name '=')? name (',' ...)* ';' */
static Status read_imports(AntlrFile *file) {
    do {
        Mention name;
        do {
            TRY(antlr_advance(file));
            TRY(antlr_take_name(file, &name));
        } while (antlr_at(file, "="));
        VECTOR_PUSH(file->antlr->context, &file->imports, name);
    } while (antlr_at(file, ","));
    return antlr_expect(file, ";");
}

/* mode: 'mode' name ';' */
static Status read_mode(AntlrFile *file) {
    Mention name;
    if (file->kind != ANTLR_LEXER)
        return reader_error(file->reader, file->text.start, "only a lexer grammar may have modes");
    TRY(antlr_advance(file));
    TRY(antlr_take_name(file, &name));
    TRY(intern_span(&file->antlr->modes, name.text, &file->mode));
    return antlr_expect(file, ";");
}

/* header: ('lexer' | 'parser')? 'grammar' name ';' */
Status antlr_read_header(AntlrFile *file) {
    TRY(antlr_advance(file));
    file->kind = antlr_at(file, "lexer")    ? ANTLR_LEXER
                 : antlr_at(file, "parser") ? ANTLR_PARSER
                                            : ANTLR_COMBINED;
    if (file->kind != ANTLR_COMBINED) TRY(antlr_advance(file));
    if (!antlr_at(file, "grammar")) return antlr_unexpected(file, "the header 'grammar NAME;'");
    TRY(antlr_advance(file));
    TRY(antlr_take_name(file, &file->name));
    return antlr_expect(file, ";");
}

/* ANTLR reserves these words, but a rule of such a name can be told from a declaration. */
static bool at_keyword(const AntlrFile *file, const char *word) {
    return antlr_at(file, word) && at_word_char(antlr_next_start(file));
}

static Status read_declaration(AntlrFile *file) {
    if (file->piece == PIECE_BLOCK && span_is(file->text, "options"))
        return antlr_read_options(file, OPTIONS_OF_GRAMMAR);
    if (file->piece == PIECE_BLOCK) return read_names(file);
    return antlr_at(file, "@") ? antlr_read_named_code(file, false) : read_imports(file);
}

/* body: (options | names | imports | named_code)* (rule | mode)* */
Status antlr_read_body(AntlrFile *file) {
    while (file->piece == PIECE_BLOCK || antlr_at(file, "@") || at_keyword(file, "import"))
        TRY(read_declaration(file));
    while (file->piece != PIECE_END)
        TRY(at_keyword(file, "mode") ? read_mode(file) : antlr_read_rule(file));
    return VALIANT_OK;
}
