#if !defined(VALIANT_ISO_C) && (defined(__unix__) || defined(__APPLE__))
#define ON_POSIX 1
#define _GNU_SOURCE /* NOLINT: the system's own name for its extensions */
#elif !defined(VALIANT_ISO_C) && defined(_WIN32)
#define ON_WINDOWS 1
#endif

#include "base/platform.h"

#include <stdint.h>
#include <stdlib.h>
#include <time.h>

#if defined(ON_POSIX)

#include "base/cgroup.h"

#include <errno.h>
#include <poll.h>
#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/time.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/syscall.h>
#endif

unsigned platform_cores(void) {
    long cores = sysconf(_SC_NPROCESSORS_ONLN);
#ifdef CPU_COUNT
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) cores = CPU_COUNT(&allowed);
#endif
    uint64_t quota = cores > 1 ? cgroup_cores("") : CGROUP_UNLIMITED;
    if (quota < (uint64_t)cores) cores = (long)quota;
    return cores > 0 ? (unsigned)cores : 1;
}

size_t platform_memory(void) {
    long pages = sysconf(_SC_PHYS_PAGES);
    long page = sysconf(_SC_PAGESIZE);
    if (pages <= 0 || page <= 0) return 0;
    unsigned long long bytes = (unsigned long long)pages * (unsigned long long)page;
    uint64_t limit = cgroup_memory("");
    if (limit < bytes) bytes = limit;
    struct rlimit space;
    if (getrlimit(RLIMIT_AS, &space) == 0 && space.rlim_cur < bytes) bytes = space.rlim_cur;
    return bytes < SIZE_MAX ? (size_t)bytes : SIZE_MAX;
}

size_t platform_stack_size(void) {
    size_t size = SIZE_MAX;
#if defined(__APPLE__)
    size = pthread_get_stacksize_np(pthread_self());
#else
#ifdef __linux__
    pthread_attr_t attributes;
    if (syscall(SYS_gettid) != getpid() && pthread_getattr_np(pthread_self(), &attributes) == 0) {
        pthread_attr_getstacksize(&attributes, &size);
        pthread_attr_destroy(&attributes);
        return size;
    }
#endif
    struct rlimit stack; /* of the main thread */
    if (getrlimit(RLIMIT_STACK, &stack) == 0 && stack.rlim_cur < size) size = stack.rlim_cur;
#endif
    return size;
}

double platform_seconds(void) {
    struct timespec now = {0};
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

typedef struct {
    pthread_mutex_t mutex;
    pthread_cond_t condition;
} Native;

static void *thread_main(void *thread) {
    ((Thread *)thread)->run(((Thread *)thread)->argument);
    return NULL;
}

/* Linux may queue a new thread behind its maker for milliseconds while another core idles. So it
 * starts on any core but this one, and is then let go where it likes. */
static bool start_on_another_core(Thread *thread, pthread_attr_t *attributes) {
#ifdef __GLIBC__
    pthread_t *handle = (pthread_t *)thread->handle;
    cpu_set_t allowed;
    int here = sched_getcpu();
    if (here < 0 || sched_getaffinity(0, sizeof allowed, &allowed) != 0) return false;
    cpu_set_t others = allowed;
    CPU_CLR((size_t)here, &others);
    if (CPU_COUNT(&others) == 0 ||
        pthread_attr_setaffinity_np(attributes, sizeof others, &others) != 0 ||
        pthread_create(handle, attributes, thread_main, thread) != 0)
        return false;
    pthread_setaffinity_np(*handle, sizeof allowed, &allowed);
    return true;
#else
    return (void)thread, (void)attributes, false;
#endif
}

static bool start_anywhere(Thread *thread, pthread_attr_t *attributes) {
    return pthread_create((pthread_t *)thread->handle, attributes, thread_main, thread) == 0;
}

static bool start_by(bool (*start)(Thread *, pthread_attr_t *), Thread *thread) {
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0) return false;
    pthread_attr_setstacksize(&attributes, thread->stack_size ? thread->stack_size : THREAD_STACK);
    bool started = start(thread, &attributes);
    pthread_attr_destroy(&attributes);
    return started;
}

bool thread_start(Thread *thread) {
    return start_by(start_on_another_core, thread) || start_by(start_anywhere, thread);
}

void thread_join(Thread *thread) {
    const pthread_t *handle = (const pthread_t *)thread->handle;
    pthread_join(*handle, NULL);
}

void thread_yield(void) { sched_yield(); }

bool monitor_create(Monitor *monitor) {
    Native *native = (Native *)monitor;
    if (pthread_mutex_init(&native->mutex, NULL) != 0) return false;
    if (pthread_cond_init(&native->condition, NULL) == 0) return true;
    pthread_mutex_destroy(&native->mutex);
    return false;
}

void monitor_destroy(Monitor *monitor) {
    pthread_cond_destroy(&((Native *)monitor)->condition);
    pthread_mutex_destroy(&((Native *)monitor)->mutex);
}

void monitor_enter(Monitor *monitor) { pthread_mutex_lock(&((Native *)monitor)->mutex); }
void monitor_leave(Monitor *monitor) { pthread_mutex_unlock(&((Native *)monitor)->mutex); }
void monitor_wake_all(Monitor *monitor) { pthread_cond_broadcast(&((Native *)monitor)->condition); }

void monitor_wait(Monitor *monitor) {
    pthread_cond_wait(&((Native *)monitor)->condition, &((Native *)monitor)->mutex);
}

void platform_prepare_streams(void) {
    (void)signal(SIGPIPE, SIG_IGN);
    (void)signal(SIGXFSZ, SIG_IGN);
}

static void do_nothing(int signal_number) { (void)signal_number; }

void platform_interrupt_after(double seconds) {
    struct sigaction action = {.sa_handler = do_nothing};
    struct itimerval timer = {
        .it_interval = {.tv_usec = 50000},
        .it_value = {.tv_sec = seconds < 1e8 ? (time_t)seconds + 1 : 100000000}};
    if (sigaction(SIGALRM, &action, NULL) != 0) return;

    sigset_t alarms; /* a process inherits its parent's blocked signals */
    sigemptyset(&alarms);
    sigaddset(&alarms, SIGALRM);
    pthread_sigmask(SIG_UNBLOCK, &alarms, NULL);
    setitimer(ITIMER_REAL, &timer, NULL);
}

unsigned platform_terminal_columns(FILE *stream) {
    struct winsize size = {0};
    if (!isatty(fileno(stream))) return 0;
    return ioctl(fileno(stream), TIOCGWINSZ, &size) == 0 && size.ws_col ? size.ws_col : 80;
}

bool platform_wait_for_input(FILE *stream, double seconds) {
    struct pollfd wanted = {.fd = fileno(stream), .events = POLLIN};
    return poll(&wanted, 1, seconds < 1e6 ? (int)(seconds * 1000) : -1) != 0;
}

bool platform_read(FILE *stream, char *bytes, size_t capacity, size_t *got) {
    for (;;) {
        ssize_t count = read(fileno(stream), bytes, capacity);
        *got = count > 0 ? (size_t)count : 0;
        if (count >= 0) return true;
        if (errno == EAGAIN)
            platform_wait_for_input(stream, 1);
        else if (errno != EINTR)
            return false;
    }
}

bool platform_write(FILE *stream, const char *bytes, size_t size) {
    struct pollfd wanted = {.fd = fileno(stream), .events = POLLOUT};
    while (size > 0) {
        ssize_t count = write(wanted.fd, bytes, size);
        if (count >= 0) {
            bytes += count;
            size -= (size_t)count;
        } else if (errno != EAGAIN || poll(&wanted, 1, -1) < 0) {
            return false;
        }
    }
    return true;
}

size_t platform_file_size(FILE *stream) {
    struct stat facts;
    return fstat(fileno(stream), &facts) == 0 && S_ISREG(facts.st_mode) ? (size_t)facts.st_size : 0;
}

size_t platform_path_size(const char *path) {
    struct stat facts;
    return stat(path, &facts) == 0 && S_ISREG(facts.st_mode) ? (size_t)facts.st_size : 0;
}

#elif defined(ON_WINDOWS)

#include <fcntl.h>
#include <io.h>
#include <windows.h>

unsigned platform_cores(void) {
    SYSTEM_INFO system;
    GetSystemInfo(&system);
    return system.dwNumberOfProcessors;
}

size_t platform_memory(void) {
    MEMORYSTATUSEX memory = {.dwLength = sizeof memory};
    if (!GlobalMemoryStatusEx(&memory)) return 0;
    return memory.ullTotalPhys < SIZE_MAX ? (size_t)memory.ullTotalPhys : SIZE_MAX;
}

size_t platform_stack_size(void) {
    MEMORY_BASIC_INFORMATION region = {0}; /* it lies on the stack, which grows down to its base */
    if (!VirtualQuery(&region, &region, sizeof region)) return SIZE_MAX;
    return (uintptr_t)&region - (uintptr_t)region.AllocationBase;
}

double platform_seconds(void) { return (double)clock() / CLOCKS_PER_SEC; }

typedef struct {
    SRWLOCK mutex;
    CONDITION_VARIABLE condition;
} Native;

static DWORD WINAPI thread_main(void *thread) {
    ((Thread *)thread)->run(((Thread *)thread)->argument);
    return 0;
}

bool thread_start(Thread *thread) {
    HANDLE *handle = (HANDLE *)thread->handle;
    *handle = CreateThread(NULL, thread->stack_size ? thread->stack_size : THREAD_STACK,
                           thread_main, thread, STACK_SIZE_PARAM_IS_A_RESERVATION, NULL);
    return *handle != NULL;
}

void thread_join(Thread *thread) {
    HANDLE *handle = (HANDLE *)thread->handle;
    WaitForSingleObject(*handle, INFINITE);
    CloseHandle(*handle);
}

void thread_yield(void) { SwitchToThread(); }

bool monitor_create(Monitor *monitor) {
    *(Native *)monitor = (Native){SRWLOCK_INIT, CONDITION_VARIABLE_INIT};
    return true;
}

void monitor_destroy(Monitor *monitor) { (void)monitor; }
void monitor_enter(Monitor *monitor) { AcquireSRWLockExclusive(&((Native *)monitor)->mutex); }
void monitor_leave(Monitor *monitor) { ReleaseSRWLockExclusive(&((Native *)monitor)->mutex); }
void monitor_wake_all(Monitor *monitor) {
    WakeAllConditionVariable(&((Native *)monitor)->condition);
}

void monitor_wait(Monitor *monitor) {
    Native *native = (Native *)monitor;
    SleepConditionVariableSRW(&native->condition, &native->mutex, INFINITE, 0);
}

void platform_prepare_streams(void) {
    for (int descriptor = 0; descriptor <= 2; descriptor++) _setmode(descriptor, _O_BINARY);
}

unsigned platform_terminal_columns(FILE *stream) { return _isatty(_fileno(stream)) ? 80 : 0; }

#else /* ISO C: one thread, and nothing known of the machine */

unsigned platform_cores(void) { return 1; }
size_t platform_memory(void) { return 0; }
size_t platform_stack_size(void) { return SIZE_MAX; }

double platform_seconds(void) {
    struct timespec now = {0};
    return timespec_get(&now, TIME_UTC) ? (double)now.tv_sec + (double)now.tv_nsec * 1e-9 : 0;
}

typedef Monitor Native;

bool thread_start(Thread *thread) { return (void)thread, false; }
void thread_join(Thread *thread) { (void)thread; }
void thread_yield(void) {}
bool monitor_create(Monitor *monitor) { return (void)monitor, true; }
void monitor_destroy(Monitor *monitor) { (void)monitor; }
void monitor_enter(Monitor *monitor) { (void)monitor; }
void monitor_leave(Monitor *monitor) { (void)monitor; }
void monitor_wait(Monitor *monitor) { (void)monitor; }
void monitor_wake_all(Monitor *monitor) { (void)monitor; }
void platform_prepare_streams(void) {}
unsigned platform_terminal_columns(FILE *stream) { return (void)stream, 0; }

#endif

_Static_assert(sizeof(Native) <= sizeof(Monitor), "a monitor holds the system's own");

#ifndef ON_POSIX

void platform_interrupt_after(double seconds) { (void)seconds; }

bool platform_wait_for_input(FILE *stream, double seconds) {
    return (void)stream, (void)seconds, true;
}
size_t platform_file_size(FILE *stream) { return (void)stream, 0; }
size_t platform_path_size(const char *path) { return (void)path, 0; }

bool platform_read(FILE *stream, char *bytes, size_t capacity, size_t *got) {
    int byte = 0;
    for (*got = 0; *got < capacity && byte != '\n' && (byte = getc(stream)) != EOF;)
        bytes[(*got)++] = (char)byte;
    return !ferror(stream);
}

bool platform_write(FILE *stream, const char *bytes, size_t size) {
    return fwrite(bytes, 1, size, stream) == size && fflush(stream) == 0;
}

#endif

/* The address sanitizer sees overruns only in what malloc gives. */
#if defined(__has_feature)
#if __has_feature(address_sanitizer)
#undef MADV_HUGEPAGE
#endif
#endif
#if defined(MADV_HUGEPAGE) && !defined(__SANITIZE_ADDRESS__)

enum { PAGE = 4 << 10, HUGE_PAGE = 2 << 20, WORTH_A_CALL = 3 * PAGE, WORTH_A_HUGE_PAGE = 1 << 20 };

/* One call for all of a block's pages is many times cheaper than a fault for each. */
static void *with_pages(char *block, size_t bytes) {
#ifdef MADV_POPULATE_WRITE
    size_t lead = (uintptr_t)block % PAGE;
    if (block && bytes >= WORTH_A_CALL) madvise(block - lead, lead + bytes, MADV_POPULATE_WRITE);
#endif
    return (void)bytes, block;
}

static size_t in_huge_pages(size_t bytes) {
    return (bytes + HUGE_PAGE - 1) / HUGE_PAGE * HUGE_PAGE;
}

void *platform_allocate(size_t bytes) {
    if (bytes < WORTH_A_HUGE_PAGE) return with_pages(malloc(bytes), bytes);
    size_t size = in_huge_pages(bytes);
    char *mapped =
        mmap(NULL, size + HUGE_PAGE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (mapped == MAP_FAILED) return NULL; /* NOLINT(performance-no-int-to-ptr) */
    size_t before = (0 - (uintptr_t)mapped) % HUGE_PAGE;
    if (before) munmap(mapped, before);
    munmap(mapped + before + size, HUGE_PAGE - before);
    size_t huge = in_huge_pages(bytes - WORTH_A_HUGE_PAGE + 1);
    madvise(mapped + before, huge, MADV_HUGEPAGE);
    if (huge < bytes) with_pages(mapped + before + huge, bytes - huge);
    return mapped + before;
}

void platform_release(void *block, size_t bytes) {
    if (bytes < WORTH_A_HUGE_PAGE)
        free(block);
    else
        munmap(block, in_huge_pages(bytes));
}

#else

void *platform_allocate(size_t bytes) { return malloc(bytes); }

void platform_release(void *block, size_t bytes) {
    (void)bytes;
    free(block);
}

#endif
