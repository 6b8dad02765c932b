/* Work is linear wherever an Earley parser's is, even in a form whose masks fail. */
#include "base/text/buffer.h"
#include "support/subject.h"

#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

/* The input is `head`, many of `item`, and `tail`. */
typedef struct {
    const char *grammar, *head, *item, *tail;
} List;

/* In the plain form, the guide lets each of these lists start at every item. */
static const List lists[] = {
    {"File -> Row Row+ '.'\nRow -> Field (',' Field)* ';'\nField -> 'x' | ε", "", "x,x,x,x;", "."},
    {"S -> E L\nL -> L E | E\nE -> '(' S ')' | '(' ')'", "()", "(()())", ""},
    {"S -> L '.'\nL -> L I | I\nI -> 'x' | B '[' L ']'\nB -> 'x' L '!' | '!'", "", "![x]", "."},
    {"S -> 'a' L 'b' | L 'c'\nL -> L 'a' | 'a' | L '(' S ')'", "", "a", "c"},
};

typedef struct {
    Subject subject;
    Buffer input;
    Engine *engine;
    Request request;
} Trial;

static void trial_start(Trial *trial, const List *list, size_t items, unsigned threads) {
    trial->subject = subject_load("g.cfg", list->grammar);
    trial->input = (Buffer){.context = trial->subject.context};
    buffer_add_string(&trial->input, list->head);
    for (size_t i = 0; i < items; i++) buffer_add_string(&trial->input, list->item);
    buffer_add_string(&trial->input, list->tail);
    trial->request = subject_read(&trial->subject, buffer_string(&trial->input), GOAL_VERDICT);
    assert_int_equal(engine_create(trial->subject.grammar, threads, VALIANT_KERNEL_BEST,
                                   (Tuning){.form = FORM_PLAIN}, &trial->engine),
                     VALIANT_OK);
}

static uint64_t work_so_far(const Trial *trial) {
    valiant_stats stats = {0};
    engine_stats(trial->engine, &stats);
    return stats.cells + stats.products;
}

static void trial_end(Trial *trial) {
    engine_free(trial->engine);
    buffer_free(&trial->input);
    subject_free(&trial->subject);
}

/* For each token, with all that was given up. */
static double work_for(const List *list, size_t items, Goal goal, unsigned threads) {
    Trial trial;
    Chart *chart = NULL;
    trial_start(&trial, list, items, threads);
    trial.request.goal = goal;
    assert_int_equal(chart_close(trial.engine, trial.request, &chart), VALIANT_OK);
    assert_int_equal(chart_length(chart), trial.request.count);
    double work = (double)work_so_far(&trial) / trial.request.count;
    chart_free(chart);
    trial_end(&trial);
    return work;
}

static void work_is_linear_where_the_masks_fail(void **state) {
    (void)state;
    for (size_t l = 0; l < COUNT_OF(lists); l++)
        for (Goal goal = GOAL_VERDICT; goal <= GOAL_TREES; goal++) {
            double small = work_for(&lists[l], 1000, goal, 1);
            double large = work_for(&lists[l], 12000, goal, 1 + (unsigned)l % 2);
            if (large > 1.25 * small) fail_msg("list %d: %g, then %g", (int)l, small, large);
        }
}

static uint32_t viable_length(Chart *chart, const Request *request) {
    Word expected[1] = {0};
    Prefix prefix;
    uint32_t settled = chart_settled(chart);
    assert_int_equal(chart_read_prefix(chart, request->kinds + settled, request->count - settled,
                                       &prefix, expected),
                     VALIANT_OK);
    assert_in_range(prefix.length - chart_settled(chart), 0, 64);
    return prefix.length;
}

/* The guide cannot see a bracket too many, so each is found by exact prediction. */
static void reading_goes_on_from_each_error(void **state) {
    (void)state;
    static const List nested = {"S -> S '(' S ')' | ε", "", "(())", ""};
    static const uint32_t places[] = {0, 64, 124, 128, 4092, 65536, 65540, 139996};
    Trial trial;
    Chart *chart = NULL;
    trial_start(&trial, &nested, 35000, 2);
    uint32_t *kinds = trial.subject.tokens.kinds;
    uint32_t opening = kinds[0];
    for (size_t p = 0; p < COUNT_OF(places); p++) kinds[places[p]] = kinds[2];

    assert_int_equal(chart_close(trial.engine, trial.request, &chart), VALIANT_OK);
    assert_int_equal(chart_length(chart), NONE);
    for (size_t p = 0; p < COUNT_OF(places); p++) {
        assert_int_equal(viable_length(chart, &trial.request), places[p]);
        kinds[places[p]] = opening;
    }
    assert_int_equal(viable_length(chart, &trial.request), trial.request.count);
    chart_free(chart);
    trial_end(&trial);
}

/* A worker's memos are keyed by the states of its own guide when it works alone, and by those of
 * worker 0 when it helps. Here the two number their states differently. */
static void a_worker_may_change_guides(void **state) {
    (void)state;
    static const List lists_of_two = {"%tokens chars\nS -> ('a' 'b' | 'b' 'c' 'a')*", "", "", ""};
    Trial trial;
    trial_start(&trial, &lists_of_two, 0, 2);
    for (unsigned round = 0; round < 4; round++) {
        Chart *chart = NULL;
        bool alone = round % 2 == 0;
        trial.input.size = 0;
        for (size_t i = 0; i < 60000; i++)
            buffer_add_string(&trial.input, alone ? "bcaab" : "abbca");
        Request request = subject_read(&trial.subject, buffer_string(&trial.input), GOAL_VERDICT);
        request.alone = alone;
        request.worker = alone;
        assert_int_equal(chart_close(trial.engine, request, &chart), VALIANT_OK);
        assert_int_equal(chart_length(chart), request.count);
        chart_free(chart);
    }
    trial_end(&trial);
}

/* Both ways of ending lie at the border of a stretch. */
static void a_final_line_end_may_fall_in_the_next_stretch(void **state) {
    (void)state;
    static const List lines[] = {{"%tokens chars\nS -> 'a'*", "", "a", "\n"},
                                 {"%tokens chars\nS -> 'a'* '\\r'", "", "a", "\r\r\n"}};
    for (size_t l = 0; l < COUNT_OF(lines); l++)
        for (size_t items = 65532; items <= 65537; items++) {
            Trial trial;
            Chart *chart = NULL;
            trial_start(&trial, &lines[l], items, 2);
            assert_int_equal(chart_close(trial.engine, trial.request, &chart), VALIANT_OK);
            assert_int_equal(chart_length(chart), items + l);
            chart_free(chart);
            trial_end(&trial);
        }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(work_is_linear_where_the_masks_fail),
        cmocka_unit_test(reading_goes_on_from_each_error),
        cmocka_unit_test(a_worker_may_change_guides),
        cmocka_unit_test(a_final_line_end_may_fall_in_the_next_stretch),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
