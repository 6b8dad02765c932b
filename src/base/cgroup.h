/* The limits that Linux's control groups, of version 1 or 2, put on this process. A group is bound
 * by each of its ancestors too. `root` goes before every path: "", or a tree made by a test. */
#ifndef VALIANT_BASE_CGROUP_H
#define VALIANT_BASE_CGROUP_H

#include <stdint.h>

#define CGROUP_UNLIMITED UINT64_MAX

/* In bytes. */
uint64_t cgroup_memory(const char *root);
/* The quota of processor time, in cores, rounded up. */
uint64_t cgroup_cores(const char *root);

#endif
