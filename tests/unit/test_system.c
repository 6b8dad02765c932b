/* Control groups, on a mock tree of files; and the causes of failure of two threads. */
#define _XOPEN_SOURCE 700 /* NOLINT: the system's own name */

#include "base/cgroup.h"
#include "base/context.h"
#include "base/platform.h"

#include <ftw.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include <cmocka.h>

static int remove_entry(const char *path, const struct stat *facts, int kind, struct FTW *place) {
    return (void)facts, (void)kind, (void)place, remove(path);
}

/* `files` has a path and its text in turn, and then NULL. */
static void expect_limits(uint64_t memory, uint64_t cores, const char *const *files) {
    char root[] = "/tmp/valiant-XXXXXX";
    assert_non_null(mkdtemp(root));
    for (; *files; files += 2) {
        char path[256];
        (void)snprintf(path, sizeof path, "%s/%s", root, files[0]);
        for (char *slash = path; (slash = strchr(slash + 1, '/')) != NULL; *slash = '/') {
            *slash = '\0';
            (void)mkdir(path, 0700);
        }
        FILE *file = fopen(path, "w");
        assert_true(file && fputs(files[1], file) >= 0 && fclose(file) == 0);
    }
    assert_int_equal(cgroup_memory(root), memory);
    assert_int_equal(cgroup_cores(root), cores);
    assert_int_equal(nftw(root, remove_entry, 8, FTW_DEPTH | FTW_PHYS), 0);
}

static void the_least_limit_of_any_ancestor_holds(void **state) {
    (void)state;
    expect_limits(CGROUP_UNLIMITED, CGROUP_UNLIMITED, (const char *[]){NULL});
    expect_limits(500, 2,
                  (const char *[]){"proc/self/cgroup", "0::/a/b\n",
                                   "sys/fs/cgroup/a/b/cgroup.procs", "1\n",
                                   "sys/fs/cgroup/a/b/memory.max", "max\n",
                                   "sys/fs/cgroup/a/b/cpu.max", "150000 100000\n",
                                   "sys/fs/cgroup/a/memory.max", "500\n", "sys/fs/cgroup/a/cpu.max",
                                   "max 100000\n", "sys/fs/cgroup/memory.max", "900\n", NULL});
}

static void version_1_is_found_wherever_it_is_mounted(void **state) {
    (void)state;
    static const char mounts[] =
        "8 1 0:1 / /set rw - cgroup cgroup rw,cpuset\n"
        "9 1 0:2 /box /my\\040cpu rw shared:1 - cgroup cgroup rw,cpu,cpuacct\n";
    expect_limits(
        700, 3,
        (const char *[]){
            "proc/self/cgroup", "5:cpuset:/x\n4:cpu,cpuacct:/box/job\n3:memory:/m\n0::/\n",
            "proc/self/mountinfo", mounts, "my cpu/cpu.cfs_quota_us", "-1\n",
            "my cpu/cpu.cfs_period_us", "100\n", "my cpu/job/cpu.cfs_quota_us", "300\n",
            "my cpu/job/cpu.cfs_period_us", "100\n", "sys/fs/cgroup/memory/m/cgroup.procs", "1\n",
            "sys/fs/cgroup/memory/m/memory.limit_in_bytes", "700\n", NULL});
}

static void *allocate_small(void *user, size_t bytes) {
    return (void)user, bytes < 100000 ? malloc(bytes) : NULL;
}

static void release(void *user, void *block, size_t bytes) { (void)user, (void)bytes, free(block); }

static void fail_otherwise(void *context) {
    (void)memory_take(context, 1, 1 << 30);
    context_note_limit(context, "theirs");
}

static void each_thread_keeps_its_cause_of_failure(void **state) {
    (void)state;
    valiant_context_options options = {.size = sizeof options,
                                       .allocate = allocate_small,
                                       .release = release,
                                       .max_memory = 1 << 20};
    Context *context = NULL;
    assert_int_equal(valiant_context_create(&options, &context), VALIANT_OK);
    assert_null(memory_take(context, 1, 200000));
    context_note_limit(context, "mine");
    Thread other = {.run = fail_otherwise, .argument = context};
    if (thread_start(&other)) thread_join(&other);
    assert_int_equal(memory_failure(context), VALIANT_NO_MEMORY);
    assert_string_equal(valiant_context_limit(context), "mine");
    valiant_context_free(context);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_least_limit_of_any_ancestor_holds),
                                       cmocka_unit_test(version_1_is_found_wherever_it_is_mounted),
                                       cmocka_unit_test(each_thread_keeps_its_cause_of_failure)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
