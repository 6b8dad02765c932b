#include "notation/specs/customary.h"

/* Each name is its words run together. */
static const char *const customary_names[MEANING_COUNT] = {
    [MEANS_IDENTIFIER] = "identifier ident id name varname word ",
    [MEANS_NUMBER] = "number num numeral numeric ",
    [MEANS_INTEGER] = "integer int natural nat uint intnum ",
    [MEANS_FLOAT] = "float floating floatingpoint real double floatnum realnumber floatnumber ",
    [MEANS_STRING] = "string str ",
    [MEANS_CHARACTER] = "character char rune ",
    [MEANS_ANY] = "any anychar anycharacter anything unicodechar codepoint printable ",
    [MEANS_BOOLEAN] = "boolean bool ",
    [MEANS_LETTER] = "letter alpha alphabetic ",
    [MEANS_UPPER] = "upper uppercase upperletter uppercaseletter capitalletter ",
    [MEANS_LOWER] = "lower lowercase lowerletter lowercaseletter smallletter ",
    [MEANS_DIGIT] = "digit ",
    [MEANS_HEX_DIGIT] = "hexdigit hexdig hexadecimaldigit xdigit ",
    [MEANS_OCTAL_DIGIT] = "octaldigit octdigit ",
    [MEANS_NONZERO_DIGIT] = "nonzerodigit ",
    [MEANS_ALPHANUMERIC] = "alphanumeric alphanum alnum letterordigit ",
    [MEANS_NEWLINE] = "newline nl eol endofline linebreak linefeed lineterminator lf crlf ",
    [MEANS_SPACE] = "whitespace ws space blank ",
    [MEANS_END] = "eof eoi endoffile endofinput endmarker ",
    [MEANS_EMPTY] = "empty epsilon nothing ",
};

static const struct {
    const char *mark, *names;
} marks[] = {
    {"(", "lparen lpar leftparen openparen leftparenthesis openingparenthesis "},
    {")", "rparen rpar rightparen closeparen rightparenthesis closingparenthesis "},
    {"{", "lbrace lcurly leftbrace openbrace "},
    {"}", "rbrace rcurly rightbrace closebrace "},
    {"[", "lbracket lbrack lsquare leftbracket openbracket "},
    {"]", "rbracket rbrack rsquare rightbracket closebracket "},
    {",", "comma "},
    {";", "semicolon semi "},
    {":", "colon "},
    {".", "dot period "},
    {"+", "plus "},
    {"-", "minus "},
    {"*", "star asterisk times "},
    {"/", "slash "},
    {"=", "equals "},
    {"->", "arrow "},
};

/* Words around a name that do not change its meaning. */
static const char literal_words[] = "literal lit constant const value val ";
static const char token_words[] = "token tok tk t ";

/* ---- Words ---------------------------------------------------------------------------------- */

/* `hexDigit` and `XMLName` have two words each. */
static bool starts_word(const char *at, Span name) {
    if (at == name.start || !is_letter(at[-1])) return true;
    bool before_lower = at + 1 < name.end && is_letter(at[1]) && !is_upper(at[1]);
    return is_upper(*at) && (!is_upper(at[-1]) || before_lower);
}

Words words_of(Span name) {
    Words words = {{0}};
    size_t size = 0;
    for (const char *at = name.start; at < name.end && size + 3 < MAX_WORDS_SIZE; at++) {
        if (!is_letter(*at)) continue;
        if (size > 0 && starts_word(at, name)) words.text[size++] = ' ';
        words.text[size++] = (char)to_lower(*at);
    }
    if (size > 0) words.text[size] = ' ';
    return words;
}

static Span all_words(const Words *words) {
    return (Span){words->text, words->text + strlen(words->text)};
}

bool words_include(const Words *words, const char *list) {
    Span rest = all_words(words);
    for (Span word; span_size(word = take_word(&rest)) > 0;)
        if (span_is_among(word, list)) return true;
    return false;
}

static Span last_word(Span words) {
    Span last = {words.start, words.start};
    for (Span word; span_size(word = take_word(&words)) > 0;) last = word;
    return last;
}

bool words_end_in(const Words *words, const char *list) {
    return span_is_among(last_word(all_words(words)), list);
}

/* ---- Names ---------------------------------------------------------------------------------- */

static Meaning look_up(Span key) {
    for (size_t kind = 0; kind < MEANING_COUNT; kind++)
        if (customary_names[kind] && span_is_among(key, customary_names[kind]))
            return (Meaning){.kind = (MeaningKind)kind};
    for (size_t i = 0; i < COUNT_OF(marks); i++)
        if (span_is_among(key, marks[i].names))
            return (Meaning){.kind = MEANS_MARK, .mark = marks[i].mark};
    return (Meaning){0};
}

/* Of `key` as it stands, in the plural, or with a word such as `literal` run into its end. */
static Meaning look_up_forms(Span key) {
    Meaning meaning = look_up(key);
    if (meaning.kind != MEANS_UNKNOWN || span_size(key) < 2) return meaning;

    if (key.end[-1] == 's') {
        meaning = look_up((Span){key.start, key.end - 1});
        meaning.plural = true;
        bool is_char = meaning.kind >= MEANS_CHARACTER && meaning.kind <= MEANS_SPACE;
        return is_char && meaning.kind != MEANS_BOOLEAN ? meaning : (Meaning){0};
    }
    for (const char *cut = key.start + 1; cut < key.end && meaning.kind == MEANS_UNKNOWN; cut++)
        if (span_is_among((Span){cut, key.end}, literal_words))
            meaning = look_up((Span){key.start, cut});
    meaning.literal = meaning.kind != MEANS_UNKNOWN;
    return meaning;
}

static Meaning look_up_words(Span words) {
    char key[MAX_WORDS_SIZE];
    size_t size = 0;
    for (const char *at = words.start; at < words.end; at++)
        if (*at != ' ') key[size++] = *at;
    return look_up_forms((Span){key, key + size});
}

/* Drops the words of `list` from both ends of *words, and tells whether there were any. */
static bool trim_words(Span *words, const char *list) {
    size_t size = span_size(*words);
    Span rest = *words;
    if (span_is_among(take_word(&rest), list)) words->start = rest.start;
    Span last = last_word(*words);
    if (span_is_among(last, list)) words->end = last.start;
    return span_size(*words) < size;
}

Meaning meaning_of_name(Span name) {
    Words words = words_of(name);
    Span rest = all_words(&words);
    trim_words(&rest, token_words);
    bool literal = trim_words(&rest, literal_words);
    if (literal && span_size(span_trim(rest)) == 0 && words_include(&words, "constant literal "))
        return (Meaning){.kind = MEANS_NUMBER};

    /* `unsigned_integer` is a kind of integer, but `left_arrow` is no arrow. */
    Meaning meaning = look_up_words(rest);
    meaning.type_word =
        !literal && span_is_among(span_trim(rest), "int integer float real double char character "
                                                   "rune string str bool boolean number numeric "
                                                   "uint word any ");
    while (meaning.kind == MEANS_UNKNOWN && span_size(take_word(&rest)) > 0) {
        meaning = look_up_words(rest);
        if (meaning.kind > MEANS_NEWLINE) return (Meaning){0};
    }
    if (meaning.kind == MEANS_UNKNOWN && literal && words_include(&words, "decimal hex octal "))
        meaning.kind = MEANS_INTEGER;
    meaning.literal |= literal;
    return meaning;
}

/* ---- Prose ---------------------------------------------------------------------------------- */

static Span find_exceptions(Span prose) {
    Span rest = prose;
    for (Span word; span_size(word = take_word(&rest)) > 0;) {
        Words plain = words_of(word);
        if (words_include(&plain, "except excluding but not other without "))
            return (Span){word.start, prose.end};
    }
    return (Span){prose.end, prose.end};
}

/* The first rule that fits holds, so `any decimal digit character` is a digit. */
static MeaningKind meaning_of_description(const Words *words) {
    static const struct {
        const char *word, *with;
        MeaningKind kind;
    } descriptions[] = {
        {"identifier ", NULL, MEANS_IDENTIFIER},
        {"letter letters ", "digit digits ", MEANS_ALPHANUMERIC},
        {"alphanumeric ", NULL, MEANS_ALPHANUMERIC},
        {"digit digits ", "hex hexadecimal ", MEANS_HEX_DIGIT},
        {"digit digits ", "octal ", MEANS_OCTAL_DIGIT},
        {"digit digits ", NULL, MEANS_DIGIT},
        {"upper uppercase ", "lower lowercase ", MEANS_LETTER},
        {"upper uppercase capital ", NULL, MEANS_UPPER},
        {"lower lowercase ", NULL, MEANS_LOWER},
        {"letter letters alphabetic ", NULL, MEANS_LETTER},
        {"whitespace white ", NULL, MEANS_SPACE},
        {"newline ", NULL, MEANS_NEWLINE},
        {"line ", "end break feed new ", MEANS_NEWLINE},
        {"end ", "file input ", MEANS_END},
        {"character characters char chars point anything symbol ",
         "any all every arbitrary printable visible unicode ascii anything ", MEANS_ANY},
        {"string ", NULL, MEANS_STRING},
        {"float floating real ", NULL, MEANS_FLOAT},
        {"integer ", NULL, MEANS_INTEGER},
        {"number ", NULL, MEANS_NUMBER},
    };
    for (size_t i = 0; i < COUNT_OF(descriptions); i++)
        if (words_include(words, descriptions[i].word) &&
            (!descriptions[i].with || words_include(words, descriptions[i].with)))
            return descriptions[i].kind;
    return MEANS_UNKNOWN;
}

Meaning meaning_of_prose(Span prose, Span *exceptions) {
    *exceptions = find_exceptions(prose);
    prose.end = exceptions->start;
    Words words = words_of(prose);
    if (!*words.text && span_size(*exceptions) > 0) return (Meaning){.kind = MEANS_ANY};

    Meaning meaning = {.kind = meaning_of_description(&words)};
    meaning.plural = words_include(&words, "sequence ") && meaning.kind >= MEANS_ANY;
    if (meaning.kind == MEANS_UNKNOWN) meaning = meaning_of_name(prose);
    if (meaning.kind == MEANS_CHARACTER && span_size(*exceptions) > 0) meaning.kind = MEANS_ANY;
    return meaning;
}
