/* Fails each allocation in turn, through loading and every query. A failure must give a clean
 * status or else the right answer, leave the parser fit for use, and leak nothing. */
#include "support/heap.h"
#include "support/queries.h"
#include "support/specimen.h"

#include "base/platform.h"

#include <string.h>

typedef struct {
    const char *file_name, *text;
} Source;

static const Source SOURCES[] = {
    {"quoted.cfg", "S -> NP ('x' | [a-f]+ | NP{2,40}) [0.5] | A & ~'q' [0.5] | Nope [1]\n"
                   "NP -> 'n' [1] | 'n' [1] | '' [1]\nA -> 'a'? [1]\n"},
    {"glued.txt", "# caf\xE9\nS -> aSb | AB\nA -> a | eps\nB -> b\n"},
    {"weights.gr", "0.5 S S S\n0.5 S a\n"},
    {"broken.cfg", "S -> 'a' ( 'b'\n"},
    {"paradox.cfg", "S -> 'a' & ~S\n"},
    {"list.abnf", "list = item *(\",\" item) [CRLF]\nitem = 1*3DIGIT / %s\"x\"\nitem =/ <prose>\n"},
    {"w3c.ebnf", "[1] doc ::= (char - '<')* | #x20\n[2] char ::= [^&] /* any */\n"},
    {"iso.ebnf", "list = item, {\",\", item};\nitem = \"a\" | [\"b\"];\n"},
    {"root.gbnf", "root ::= \"a\" ws [0-9]{1,3}\nws ::= [ \\t]*\n"},
    {"calc.y",
     "%token NUM \"number\"\n%left '+'\n%%\ne: e '+' e { $$ = 1; } | \"number\" | %empty;\n"},
    {"ranked.cfg", "%nonassoc 'i' '<'\n%right 'e' '~'\n%left '+' '?'\n"
                   "S -> E | 'i' S ('e' S)?\nE -> E ('<' | '+') E | '~' E | E '?' | F\n"
                   "F -> 'f' %prec '~' | 'f' '?'\n"},
    {"tokens.cfg", "%token A B C\n%skip /#.*?;/\nS -> (A | B | C | 'if' | %i'IF' | /x{2,3}/)*\n"
                   "A -> [a-z]+ & ~'no'\nB -> B [a-f] | 'b'\nC -> '{' C? '}' | /[a-c]+/\n"},
    {"spec.cfg", "%tokens lexemes\nd -> [0-9]\nn -> '-'? d+ '.'?\nq -> '\"' char* '\"'\n"
                 "comment -> '(*' char* '*)'\nS -> (n '-' n | n '..' | q | IF | COMMA) EOF\n"},
    {"modes.cfg",
     "%lexer antlr\n%token A 'a' -> pushMode(1)\n%mode 1\n%token B -> type(A), popMode\n"
     "S -> ~('a' | B) . 'a'\nA -> 'a'\nB -> 'b'-'y'+? 'z'\n"},
    {"End.g4", "grammar End; s : (~'a' (N | EOF))* EOF; N : '\\n'; A : 'a' -> type(N);"},
    {"pairs.jff", "<?xml version=\"1.0\"?><structure><type>grammar</type><production><left>S</left>"
                  "<right>aSb</right></production><production><left>S</left><right/></production>"
                  "</structure>"}};

typedef struct {
    const char *grammar;
    int extra_words;          /* many rules bring in the treebank loop */
    const char *piece, *tail; /* the input is so many pieces, and then the tail */
    size_t pieces;
    Tuning tuning;
    unsigned threads;
    const char *queries; /* their names, or NULL for all */
} Scene;

static const Scene SCENES[] = {
    {.grammar = "%tokens chars\nS -> (W 'a'+ W ',')* R\nW -> ' '* ' '*\nR -> 'b' R | ''",
     .piece = "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa  ,",
     .pieces = 2,
     .tail = "bb",
     .threads = 1,
     .queries = "trees notes"},
    {.grammar = "grammar G; s : t* ; t : 'b'* '(' t? ')' 'b'* | 'a' t | 'a' ;",
     .piece = "aab(b(a)b)bb()",
     .pieces = 10,
     .tail = "a",
     .threads = 1,
     .queries = "trees notes"},
    {.grammar = "%tokens chars\nS -> X*\nX -> 'é' [0.5] | 'é' 'é'",
     .piece = "é",
     .pieces = 130,
     .tail = "",
     .threads = 1,
     .queries = "trees notes"},
    {.grammar = "grammar G; s : s 'a'? t | t ; t : 'a'+ ;",
     .tail = "aaa",
     .threads = 1,
     .queries = "trees notes"},
    {.grammar = "%token N\nS -> S S | s N\ns -> '-' | ''\nN -> 'n' s\nU -> 'u'",
     .tail = "n",
     .threads = 1,
     .queries = "rules lint generate"},
    {.grammar = "%token A B\n%skip /<.*?>/\nS -> (A | B | '<')*\nA -> /a{1,3}/\nB -> 'a' B? 'b'",
     .piece = "<    aab ",
     .pieces = 9,
     .tail = "a",
     .threads = 1,
     .queries = "check trees verify find"},
    {.grammar = "%token A\nS -> 'a' A\nA -> /a|\".*\"/",
     .tail = "a a",
     .threads = 1,
     .queries = "check"},
    {.grammar = "%token A\nS -> 'a' A\nA -> /a|\".*\"/",
     .tail = "a \"",
     .threads = 1,
     .queries = "check"},
    {.grammar = "%token N\nS -> (N '(' S ')' | N '=' N ';' | 'loop' ';')*\nN -> /[a-z]+/",
     .tail = "a b=c; d=e; f= ; g=h; $ $ $ $ $ $ i=j; k=l; m(n(o(",
     .threads = 1,
     .queries = "errors"},
    {.grammar = "S -> ('(' S ')' | 'word')*",
     .piece = "(word)",
     .pieces = 110,
     .tail = "(w",
     .tuning = {TILES_MIXED, FORM_PLAIN, MASKS_BEST},
     .threads = 1,
     .queries = "errors"},
    {.grammar =
         "%token N\nS -> '(' E ')'\nE -> N | ('-' | '!' | '~' | '*' | '&' | 'not') E\nN -> 'n'",
     .tail = "( - ;",
     .threads = 1,
     .queries = "check errors"},
    {.grammar = "S -> S S | 'a' S 'b' | 'a' | A\nA -> S | ''",
     .piece = "ab",
     .pieces = 2,
     .tail = "a",
     .threads = 1},
    {.grammar = "S -> A 'b'* & 'a'+ B & ~'b'\nA -> 'a' | A A\nB -> 'b' B | ''",
     .tail = "aaabb",
     .threads = 2},
    {.grammar = "S -> S S [0.2] | 'a' [1] | A [0.1]\nA -> S [0.5] | 'b' [1]",
     .extra_words = 260,
     .tail = "abab",
     .threads = 1,
     .queries = "trees numbers"},
    {.grammar = "%nonassoc 'b'\n%left 'c'\nS -> S 'b' S | S 'c' S | 'a'",
     .tail = "a c a b a",
     .threads = 1,
     .queries = "check trees numbers verify chart"},
    {.grammar = "S -> 'a' S 'b' | 'a' 'b' | S 'c' 'cab'",
     .tail = "a a b cba",
     .threads = 1,
     .queries = "check verify chart"},
    {.grammar = "%tokens chars\nS -> (A | 'b' | [a-b])*\nA -> 'a' A | 'a'",
     .piece = "ab",
     .pieces = 70,
     .tail = "\n",
     .tuning = {TILES_SPARSE, FORM_ANCHORED, MASKS_GUIDE},
     .threads = 2,
     .queries = "trees notes numbers batch find"},
    {.grammar = "%tokens chars\nS -> ('a' S 'b' | 'c')*",
     .piece = "acb",
     .pieces = 30,
     .tail = "abb",
     .tuning = {TILES_SPARSE, FORM_ANCHORED, MASKS_GUIDE},
     .threads = 1,
     .queries = "check"},
    {.grammar = "S -> S S | 'a' | S 'b'",
     .piece = "a",
     .pieces = 66,
     .tail = "b",
     .tuning = {TILES_MIXED, FORM_PLAIN, MASKS_BEST},
     .threads = 2,
     .queries = "check trees verify"}};

static bool calls_for(const Scene *scene, const Query *query) {
    return !scene->queries || strstr(scene->queries, query->name);
}

enum { MAX_TEXT = 8192 };

/* A world that lives on a test heap. */
typedef struct {
    TestHeap heap;
    valiant_context *context;
    valiant_grammar *grammar;
    char input[MAX_TEXT];
} World;

typedef struct {
    Status status;
    uint64_t digest;
} Answer;

/* From now on. 0 is never. */
static void fail_nth(TestHeap *heap, size_t nth, bool lasting) {
    heap->fail_at = nth ? heap->requests + nth : 0;
    heap->lasting = lasting;
    heap->failed = false;
}

static void expect_answer(const char *what, size_t nth, Answer answer, Answer right, bool failed) {
    if (failed && answer.status == VALIANT_NO_MEMORY) return;
    if (answer.status != right.status || answer.digest != right.digest)
        fail_msg("%s, failing allocation %d: wrong answer, with status '%s'", what, (int)nth,
                 valiant_status_text(answer.status));
}

static void expect_held(const char *what, size_t nth, const TestHeap *heap, size_t bytes) {
    if (heap->live_bytes != bytes) fail_msg("%s, failing allocation %d: a leak", what, (int)nth);
}

static Answer load(TestHeap *heap, Source source) {
    Inquiry inquiry = {0};
    valiant_context *context = NULL;
    valiant_grammar *grammar = NULL;
    valiant_context_options memory = heap_options(heap);
    valiant_grammar_options options = {.size = sizeof options,
                                       .file_name = source.file_name,
                                       .reporter = inquiry_reporter(&inquiry)};
    Status status = valiant_context_create(&memory, &context);
    if (status == VALIANT_OK)
        status =
            valiant_grammar_load(context, source.text, strlen(source.text), &options, &grammar);
    assert_int_equal(grammar != NULL, status == VALIANT_OK);
    valiant_grammar_free(grammar);
    valiant_context_free(context);
    return (Answer){status, inquiry.digest};
}

static void loading_survives_each_failed_allocation(void **state) {
    (void)state;
    size_t refused = 0;
    for (size_t s = 0; s < 2 * COUNT_OF(SOURCES); s++) {
        Source source = SOURCES[s / 2];
        Answer right = load(&(TestHeap){0}, source);
        refused += right.status != VALIANT_OK;
        for (size_t nth = 1, failed = true; failed; nth++) {
            TestHeap heap = {.fail_at = nth, .lasting = s % 2};
            Answer answer = load(&heap, source);
            failed = heap.failed;
            expect_answer(source.file_name, nth, answer, right, failed);
            expect_held(source.file_name, nth, &heap, 0);
        }
    }
    assert_int_equal(refused, 2 * 2);
}

static void world_start(World *world, const Scene *scene) {
    valiant_context_options memory = heap_options(&world->heap);
    assert_ok(valiant_context_create(&memory, &world->context));
    Buffer text = {.context = world->context};
    buffer_add_string(&text, scene->grammar);
    for (int word = 0; word < scene->extra_words; word++)
        buffer_format(&text, "\nA -> 'w%d' [0.5]", word);
    assert_ok(valiant_grammar_load(world->context, text.text, text.size, NULL, &world->grammar));
    text.size = 0;
    for (size_t i = 0; i < scene->pieces; i++) buffer_add_string(&text, scene->piece);
    buffer_add_string(&text, scene->tail);
    memcpy(world->input, buffer_string(&text), text.size + 1);
    buffer_free(&text);
}

static void world_end(World *world) {
    valiant_grammar_free(world->grammar);
    valiant_context_free(world->context);
    assert_int_equal(world->heap.live_blocks, 0);
}

static Status open_inquiry(const World *world, const Scene *scene, Inquiry *inquiry) {
    valiant_parser_options options = {.size = sizeof options, .threads = scene->threads};
    *inquiry = (Inquiry){.grammar = world->grammar, .input = world->input};
    return parser_create_tuned(world->grammar, &options, scene->tuning, &inquiry->parser);
}

static Answer ask(const Query *query, Inquiry *inquiry) {
    inquiry->digest = 0;
    Status status = query->run(inquiry);
    return (Answer){status, inquiry->digest};
}

static Answer ask_afresh(const World *world, const Scene *scene, const Query *query) {
    Inquiry inquiry;
    Answer answer = {open_inquiry(world, scene, &inquiry), 0};
    if (answer.status == VALIANT_OK) answer = ask(query, &inquiry);
    valiant_parser_free(inquiry.parser);
    return answer;
}

/* Gives whether the nth allocation was reached. */
static bool try_failure(World *world, const Scene *scene, const Query *query, size_t nth,
                        bool lasting, Answer right) {
    size_t held = world->heap.live_bytes;
    Inquiry inquiry;
    fail_nth(&world->heap, nth, lasting);
    Answer answer = {open_inquiry(world, scene, &inquiry), 0};
    if (answer.status == VALIANT_OK) answer = ask(query, &inquiry);
    bool failed = world->heap.failed;
    expect_answer(query->name, nth, answer, right, failed);
    fail_nth(&world->heap, 0, false);
    if (inquiry.parser && !lasting)
        expect_answer("asking again", nth, ask(query, &inquiry), right, false);
    valiant_parser_free(inquiry.parser);
    expect_held(query->name, nth, &world->heap, held);
    return failed;
}

static void queries_survive_each_failed_allocation(void **state) {
    (void)state;
    for (const Scene *scene = SCENES; scene < SCENES + COUNT_OF(SCENES); scene++) {
        World world = {0};
        world_start(&world, scene);
        for (const Query *query = QUERIES; query->name; query++) {
            if (!calls_for(scene, query)) continue;
            Answer right = ask_afresh(&world, scene, query);
            assert_true(right.status == VALIANT_OK || right.status == VALIANT_UNSUPPORTED);
            for (int lasting = 0; lasting < 2; lasting++)
                for (size_t nth = 1; try_failure(&world, scene, query, nth, lasting, right);) nth++;
        }
        world_end(&world);
    }
}

typedef struct {
    Thread thread;
    const World *world;
    const Scene *scene;
    uint64_t digest;
} Asker;

static void ask_everything(void *argument) {
    Asker *asker = argument;
    for (const Query *query = QUERIES; query->name; query++) {
        if (!calls_for(asker->scene, query)) continue;
        Answer answer = ask_afresh(asker->world, asker->scene, query);
        asker->digest = asker->digest * 31 + answer.digest + (uint64_t)answer.status;
    }
}

static void one_grammar_serves_many_threads(void **state) {
    (void)state;
    for (const Scene *scene = SCENES; scene < SCENES + COUNT_OF(SCENES); scene++) {
        World world = {0};
        Asker askers[4];
        bool started[COUNT_OF(askers)];
        world_start(&world, scene);
        Asker alone = {.world = &world, .scene = scene};
        for (size_t a = 0; a < COUNT_OF(askers); a++) {
            askers[a] = alone;
            askers[a].thread = (Thread){.run = ask_everything, .argument = &askers[a]};
            started[a] = thread_start(&askers[a].thread);
            if (!started[a]) ask_everything(&askers[a]);
        }
        ask_everything(&alone);
        for (size_t a = 0; a < COUNT_OF(askers); a++)
            if (started[a]) thread_join(&askers[a].thread);
        for (size_t a = 0; a < COUNT_OF(askers); a++)
            assert_int_equal(askers[a].digest, alone.digest);
        world_end(&world);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(loading_survives_each_failed_allocation),
        cmocka_unit_test(queries_survive_each_failed_allocation),
        cmocka_unit_test(one_grammar_serves_many_threads),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
