/* Every call outside ISO C. With VALIANT_ISO_C defined, each has a plain stand-in. */
#ifndef VALIANT_BASE_PLATFORM_H
#define VALIANT_BASE_PLATFORM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

/* The cores that this process may use; at least 1. */
unsigned platform_cores(void);
/* The bytes of memory in the machine, container or address space, or 0 if unknown. */
size_t platform_memory(void);
/* The bytes of the calling thread's stack, or SIZE_MAX if unknown. */
size_t platform_stack_size(void);
/* A steady clock. */
double platform_seconds(void);

/* malloc and free, but large blocks go on huge pages, and medium ones have all their pages mapped
 * by one call: a page fault costs more than the work done on the page. */
void *platform_allocate(size_t bytes);
void platform_release(void *block, size_t bytes);

/* The caller provides the storage of a thread or a monitor (a mutex with a condition), which must
 * not move. */
enum { THREAD_STACK = 1 << 20 };

typedef struct {
    void (*run)(void *argument);
    void *argument;
    size_t stack_size; /* 0 for THREAD_STACK */
    max_align_t handle[2];
} Thread;

typedef struct {
    max_align_t handle[16];
} Monitor;

bool thread_start(Thread *thread);
void thread_join(Thread *thread);
void thread_yield(void);

bool monitor_create(Monitor *monitor);
void monitor_destroy(Monitor *monitor);
void monitor_enter(Monitor *monitor);
void monitor_leave(Monitor *monitor);
void monitor_wait(Monitor *monitor);
void monitor_wake_all(Monitor *monitor);

/* For the command. */

/* Makes the standard streams carry bytes unchanged, and makes a closed pipe or a file past its
 * size limit a failed write, not a signal. */
void platform_prepare_streams(void);
/* Some time after `seconds`, a write or an open that blocks fails with EINTR. */
void platform_interrupt_after(double seconds);
/* The width of the terminal behind `stream`, or 0 if there is none. */
unsigned platform_terminal_columns(FILE *stream);
/* Whether a read would return within `seconds`; true where that cannot be told. */
bool platform_wait_for_input(FILE *stream, double seconds);
/* Reads what has arrived, waiting for one byte or line at most. `*got` is 0 at the end; false is
 * an error, named by errno. Not to be mixed with stdio's own reads. */
bool platform_read(FILE *stream, char *bytes, size_t capacity, size_t *got);
/* Writes all the bytes, waiting for room even if the stream is non-blocking. False is an error,
 * named by errno. */
bool platform_write(FILE *stream, const char *bytes, size_t size);
/* The size of the regular file behind `stream`, or 0 if it is none or unknown. */
size_t platform_file_size(FILE *stream);
/* The same for a path, without opening it. */
size_t platform_path_size(const char *path);

#endif
