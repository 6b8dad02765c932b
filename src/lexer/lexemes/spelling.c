#include "lexer/lexemes/spelling.h"

#include "base/text/utf8.h"
#include "lexer/lexemes/lexer.h"

#include <string.h>

enum { MAX_WORK = 1 << 24, MAX_STATES = 1 << 18, PATIENCE = 1024, LONGEST_FITTED = 512 };

/* A text: that which first led to `state`, and then a class. Either may be NONE. */
typedef struct {
    uint32_t state, class;
} Path;

typedef enum { ASCII_CLASSES, OTHER_CLASSES, ALL_CLASSES } Repertoire;

typedef struct {
    const Alphabet *alphabet;
    const Lexer *lexer;
    Arena *arena;
    Spellings *spellings;
    Subsets subsets;
    VECTOR(Path) paths; /* by state */
    Indices rules;
    Indices hopeful;   /* the threads of the state in hand that may lead to something new */
    Indices classes;   /* the most ordinary first */
    bool *has_won;     /* by rule */
    bool *is_hopeful;  /* by rule, in the state in hand */
    size_t *steps_for; /* by rule: the steps that were taken for its sake */
    bool *entered;     /* by mode */
} Search;

/* ---- Finding a lexeme of each kind ---------------------------------------------------------- */

static size_t spell_step(const Search *search, Path path, char bytes[MAX_UTF8]) {
    if (path.class == NONE) return 0;
    return utf8_encode(search->lexer->program.classes.samples[path.class], bytes);
}

static Path path_before(const Search *search, Path path) {
    return path.state == NONE ? (Path){NONE, NONE} : search->paths.items[path.state];
}

static Status spell_path(Search *search, Path path, valiant_text *text) {
    char bytes[MAX_UTF8];
    size_t size = 0;
    for (Path at = path; at.state != NONE; at = path_before(search, at))
        size += spell_step(search, at, bytes);

    char *spelt = NULL;
    ARENA_NEW(search->arena, spelt, size + 1);
    *text = (valiant_text){spelt, size};
    for (Path at = path; at.state != NONE; at = path_before(search, at)) {
        size_t length = spell_step(search, at, bytes);
        size -= length;
        memcpy(spelt + size, bytes, length);
    }
    return VALIANT_OK;
}

static void mark_made(Search *search, const LexerRule *rule, uint32_t kind) {
    const Digraph *terminals = &search->alphabet->terminals_of;
    if (rule->terminal != NONE) search->spellings->made[rule->terminal] = true;
    for (uint32_t t = terminals->first[kind]; t < terminals->first[kind + 1]; t++)
        search->spellings->made[terminals->to[t]] = true;
}

/* `path` is the beginning that the mode's tokens have, by a `more` rule. */
static Status enter_mode(Search *search, uint32_t mode, Path path) {
    if (search->entered[mode]) return VALIANT_OK;
    search->entered[mode] = true;
    uint32_t state = 0;
    TRY(lexer_start(search->lexer, &search->subsets, mode, &state));
    if (state == search->paths.count) VECTOR_PUSH(search->arena->context, &search->paths, path);
    return VALIANT_OK;
}

static Status enter_modes(Search *search, const LexerRule *rule, Path path) {
    for (uint32_t i = 0; rule->switches_mode && i < rule->written->command_count; i++) {
        LexerCommand command = rule->written->commands[i];
        if (command.kind == LEXER_MODE || command.kind == LEXER_PUSH_MODE)
            TRY(enter_mode(search, command.argument,
                           rule->fate == FATE_MORE ? path : (Path){NONE, NONE}));
    }
    return VALIANT_OK;
}

static Status note_winner(Search *search, uint32_t state, Path path) {
    Spellings *spellings = search->spellings;
    TRY(subsets_rules(&search->subsets, state, false, &search->rules));
    if (search->rules.count == 0) return VALIANT_OK;
    uint32_t winner = search->rules.items[0];
    uint32_t kind = lexer_kind(search->lexer, &search->rules);
    const LexerRule *rule = &search->lexer->rules.items[winner];
    if (path.class == NONE && !rule->switches_mode) return VALIANT_OK;

    mark_made(search, rule, kind);
    if (path.class == CLASS_END) return VALIANT_OK;
    if (kind != UNKNOWN_TOKEN && !spellings->of_kind[kind].text)
        TRY(spell_path(search, path, &spellings->of_kind[kind]));
    if (search->has_won[winner] || kind != rule->kind) return VALIANT_OK;

    search->has_won[winner] = true;
    if (rule->fate == FATE_SKIP && !rule->switches_mode && spellings->gap_count < MAX_GAPS)
        TRY(spell_path(search, path, &spellings->gaps[spellings->gap_count++]));
    if (rule->fate == FATE_SKIP && rule->switches_mode && spellings->switch_count < MAX_GAPS)
        TRY(spell_path(search, path, &spellings->switches[spellings->switch_count++]));
    return enter_modes(search, rule, path);
}

/* A rule that never wins would use up the work that the others need, so it is dropped early. */
static bool is_past_hope(const Search *search, uint32_t rule) {
    const Subsets *subsets = &search->subsets;
    if (subsets->work >= MAX_WORK || subsets_count(subsets) >= MAX_STATES) return true;
    return subsets->work >= MAX_WORK / 4 && search->steps_for[rule] > PATIENCE;
}

/* What was not searched may yet make its token, and enter its modes. */
static Status give_up(Search *search, const LexerRule *rule) {
    search->spellings->complete = false;
    mark_made(search, rule, rule->kind);
    return enter_modes(search, rule, (Path){NONE, NONE});
}

/* A live rule may lead to something new if it has yet to win, or may tie with another. */
static Status judge_rules(Search *search, uint32_t state) {
    const LexerRule *rules = search->lexer->rules.items;
    const Indices *live = &search->rules;
    TRY(subsets_rules(&search->subsets, state, true, &search->rules));
    size_t sharing = 0;
    for (size_t i = 0; i < live->count; i++) sharing += rules[live->items[i]].shares;

    for (size_t i = 0; i < live->count; i++) {
        uint32_t rule = live->items[i];
        bool is_open = !search->has_won[rule] || (sharing > 1 && rules[rule].shares);
        search->is_hopeful[rule] = is_open && !is_past_hope(search, rule);
        if (is_open && !search->is_hopeful[rule]) TRY(give_up(search, &rules[rule]));
    }
    return VALIANT_OK;
}

static uint32_t rule_of(const Search *search, uint32_t thread) {
    return search->subsets.threads.links.items[thread].rule;
}

static Status list_hopeful(Search *search, uint32_t state) {
    TRY(judge_rules(search, state));
    size_t count = 0;
    const uint32_t *threads = subsets_threads(&search->subsets, state, &count);
    search->hopeful.count = 0;
    for (size_t i = 0; i < count; i++)
        if (search->is_hopeful[rule_of(search, threads[i])])
            VECTOR_PUSH(search->arena->context, &search->hopeful, threads[i]);
    return VALIANT_OK;
}

/* Within a keyword, a rule for names may have hundreds of threads and go on with hundreds of
 * classes. Only the keyword's next letter is worth a step. */
static bool is_worth_a_step(Search *search, uint32_t class) {
    for (size_t i = 0; i < search->hopeful.count; i++) {
        uint32_t thread = search->hopeful.items[i];
        if (!subsets_thread_reads(&search->subsets, thread, class)) continue;
        search->steps_for[rule_of(search, thread)]++;
        return true;
    }
    return class == CLASS_END;
}

static bool is_among(const Search *search, uint32_t class, Repertoire repertoire) {
    bool ascii = class == CLASS_END || search->lexer->program.classes.samples[class] < 0x80;
    return repertoire == ALL_CLASSES || ascii == (repertoire == ASCII_CLASSES);
}

static Status expand(Search *search, uint32_t state, Repertoire repertoire) {
    for (size_t i = 0; i < search->classes.count; i++) {
        Path path = {state, search->classes.items[i]};
        if (!is_among(search, path.class, repertoire) || !is_worth_a_step(search, path.class))
            continue;

        uint32_t next = NONE;
        TRY(subsets_step(&search->subsets, state, path.class, &next));
        if (next == NONE) continue;
        if (next == search->paths.count) VECTOR_PUSH(search->arena->context, &search->paths, path);
        TRY(note_winner(search, next, path));
    }
    return VALIANT_OK;
}

static Status visit_state(Search *search, uint32_t state, Repertoire repertoire) {
    Subsets *subsets = &search->subsets;
    if (subsets_is_start(subsets, state)) TRY(note_winner(search, state, (Path){state, NONE}));
    TRY(list_hopeful(search, state));
    return search->hopeful.count > 0 ? expand(search, state, repertoire) : VALIANT_OK;
}

/* ASCII spells nearly every token, and has few classes, so it goes first, with most of the work. */
static Status visit_states(Search *search) {
    const Subsets *subsets = &search->subsets;
    uint32_t visited = 0;
    while (visited < subsets_count(subsets) && subsets->work < MAX_WORK - MAX_WORK / 4 &&
           subsets_count(subsets) < MAX_STATES / 2)
        TRY(visit_state(search, visited++, ASCII_CLASSES));

    for (uint32_t state = 0; state < subsets_count(subsets); state++)
        TRY(visit_state(search, state, state < visited ? OTHER_CLASSES : ALL_CLASSES));
    return VALIANT_OK;
}

static Status search_all(Search *search) {
    const Classes *classes = &search->lexer->program.classes;
    ARENA_NEW(search->arena, search->has_won, search->lexer->rules.count);
    ARENA_NEW(search->arena, search->is_hopeful, search->lexer->rules.count);
    ARENA_NEW(search->arena, search->steps_for, search->lexer->rules.count);
    ARENA_NEW(search->arena, search->entered, search->lexer->rules_of_mode.node_count);
    for (int oddness = 0; oddness < SURROGATE_ODDNESS; oddness++)
        for (uint32_t class = FIRST_CHARACTER_CLASS; class < classes->count; class ++)
            if (character_oddness(classes->samples[class]) == oddness)
                VECTOR_PUSH(search->arena->context, &search->classes, class);
    VECTOR_PUSH(search->arena->context, &search->classes, CLASS_END);

    TRY(enter_mode(search, 0, (Path){NONE, NONE}));
    return visit_states(search);
}

Status spellings_find(const Alphabet *alphabet, Arena *arena, Spellings *spellings) {
    *spellings =
        (Spellings){.complete = true, .gaps = {{" ", 1}, {"", 0}, {"\n", 1}}, .gap_count = 3};
    ARENA_NEW(arena, spellings->of_kind, alphabet->kind_count);
    ARENA_NEW(arena, spellings->made, alphabet->lexer->terminal_count);

    Search search = {.alphabet = alphabet,
                     .lexer = alphabet->lexer,
                     .arena = arena,
                     .spellings = spellings,
                     .subsets = lexer_subsets(alphabet->lexer)};
    Status status = search_all(&search);
    subsets_free(&search.subsets);
    VECTOR_FREE(arena->context, &search.paths);
    VECTOR_FREE(arena->context, &search.rules);
    VECTOR_FREE(arena->context, &search.hopeful);
    VECTOR_FREE(arena->context, &search.classes);
    return status;
}

/* ---- Sentences ------------------------------------------------------------------------------ */

typedef struct {
    const Spellings *spellings;
    Tokens *tokens;
    const uint32_t *kinds;
    const valiant_text *lexemes; /* or NULL */
    Buffer *buffer;
    size_t start; /* of the sentence in the buffer */
} Writer;

static void add_after(const Writer *writer, size_t index, valiant_text between) {
    valiant_text lexeme =
        writer->lexemes ? writer->lexemes[index] : writer->spellings->of_kind[writer->kinds[index]];
    buffer_add(writer->buffer, between.text, between.size);
    if (lexeme.text) buffer_add(writer->buffer, lexeme.text, lexeme.size);
}

static void add_token(const Writer *writer, size_t index, size_t gap) {
    add_after(writer, index, index > 0 ? writer->spellings->gaps[gap] : (valiant_text){"", 0});
}

static Status check_text(const Writer *writer, size_t count, bool *cuts_back) {
    Tokens *tokens = writer->tokens;
    TRY(writer->buffer->status);
    TRY(tokens_read(tokens, buffer_string(writer->buffer) + writer->start,
                    writer->buffer->size - writer->start, true, NULL));
    *cuts_back = tokens->count == count;
    for (size_t i = 0; i < count && *cuts_back; i++)
        *cuts_back = tokens->kinds[i] == writer->kinds[i];
    tokens_forget(tokens);
    return VALIANT_OK;
}

/* Chooses each gap by itself, as a lexer with modes needs. That rereads the text for each. */
static Status fit_gaps(const Writer *writer, size_t count, bool *cuts_back) {
    writer->buffer->size = writer->start;
    for (size_t i = 0; i < count; i++) {
        size_t size = writer->buffer->size;
        *cuts_back = false;
        for (size_t gap = 0; gap < writer->spellings->gap_count && !*cuts_back; gap++) {
            writer->buffer->size = size;
            add_token(writer, i, gap);
            TRY(check_text(writer, i + 1, cuts_back));
        }
        for (size_t s = 0; s < writer->spellings->switch_count && !*cuts_back; s++) {
            writer->buffer->size = size;
            add_after(writer, i, writer->spellings->switches[s]);
            TRY(check_text(writer, i + 1, cuts_back));
        }
        if (*cuts_back) continue;
        writer->buffer->size = size;
        add_token(writer, i, 0);
    }
    return writer->buffer->status;
}

Status spell_sentence(const Spellings *spellings, Tokens *tokens, const uint32_t *kinds,
                      size_t count, Buffer *buffer, bool *cuts_back) {
    return spell_lexemes(spellings, tokens, kinds, NULL, count, buffer, cuts_back);
}

Status spell_lexemes(const Spellings *spellings, Tokens *tokens, const uint32_t *kinds,
                     const valiant_text *lexemes, size_t count, Buffer *buffer, bool *cuts_back) {
    Writer writer = {spellings, tokens, kinds, lexemes, buffer, buffer->size};
    for (size_t gap = 0; gap < spellings->gap_count; gap++) {
        buffer->size = writer.start;
        for (size_t i = 0; i < count; i++) add_token(&writer, i, gap);
        TRY(check_text(&writer, count, cuts_back));
        if (*cuts_back) return VALIANT_OK;
        if (count <= LONGEST_FITTED) return fit_gaps(&writer, count, cuts_back);
    }
    return VALIANT_OK;
}
