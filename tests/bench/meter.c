/* usage: meter REPORT SECONDS COMMAND...
 * Runs COMMAND for SECONDS at most, and writes its wall time, its peak memory and its status (-1 if
 * the time ran out) to the file REPORT. A child of Python would be charged with Python's memory. */
#define _GNU_SOURCE
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static double now(void) {
    struct timespec time = {0};
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

static int status_of(int outcome) {
    if (WIFEXITED(outcome)) return WEXITSTATUS(outcome);
    return WTERMSIG(outcome) == SIGALRM ? -1 : 128 + WTERMSIG(outcome);
}

int main(int argc, char **argv) {
    if (argc < 4) return 2;
    unsigned patience = (unsigned)strtoul(argv[2], NULL, 10);
    double start = now();
    pid_t child = fork();
    if (child == 0) {
        alarm(patience); /* it outlasts exec */
        execvp(argv[3], argv + 3);
        perror(argv[3]);
        _exit(127);
    }
    int outcome = 0;
    struct rusage usage;
    if (child < 0 || wait4(child, &outcome, 0, &usage) != child) return 2;
    double seconds = now() - start;
    FILE *report = fopen(argv[1], "w");
    if (!report) return 2;
    (void)fprintf(report, "%.6f %ld %d\n", seconds, usage.ru_maxrss * 1024, status_of(outcome));
    return fclose(report) == 0 ? 0 : 2;
}
