/* The files are described in cgroups(7) and, for mountinfo, proc(5). */
#include "base/cgroup.h"

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_PATH_BYTES = 1024 };

typedef struct {
    const char *root, *controller;
    bool version_1;
    char path[MAX_PATH_BYTES];   /* of the process's group, within its hierarchy */
    char folder[MAX_PATH_BYTES]; /* where the files of that group are */
    size_t mount_size;           /* the bytes of `folder` that name the mount point */
} Group;

static FILE *open_in(const char *folder, const char *name) {
    char path[MAX_PATH_BYTES + 32];
    int size = snprintf(path, sizeof path, "%s/%s", folder, name);
    return size > 0 && (size_t)size < sizeof path ? fopen(path, "r") : NULL;
}

/* Gives the next line without its end. One that does not fit reads as empty. */
static bool read_line(FILE *file, char *line, int capacity) {
    for (bool fits = true; fgets(line, capacity, file); fits = false) {
        size_t size = strcspn(line, "\n");
        if (!line[size] && !feof(file)) continue;
        line[fits ? size : 0] = '\0';
        return true;
    }
    return false;
}

/* Ends the field at `*rest`, and moves `*rest` to the next. Past the last, fields are empty. */
static char *cut_field(char **rest, const char *separator) {
    char *field = *rest;
    char *end = strstr(field, separator);
    *rest = end ? end + strlen(separator) : field + strlen(field);
    if (end) *end = '\0';
    return field;
}

static bool list_has(char *list, const char *name) {
    while (*list)
        if (strcmp(cut_field(&list, ","), name) == 0) return true;
    return false;
}

/* Each line is ID:CONTROLLERS:PATH. Version 2 lists no controllers, and has those that no version 1
 * hierarchy has taken. */
static void find_path(Group *group) {
    char line[MAX_PATH_BYTES];
    FILE *file = open_in(group->root, "proc/self/cgroup");
    if (!file) return;

    while (!group->version_1 && read_line(file, line, sizeof line)) {
        char *rest = line;
        bool version_2 = strcmp(cut_field(&rest, ":"), "0") == 0;
        group->version_1 = list_has(cut_field(&rest, ":"), group->controller);
        if (version_2 || group->version_1)
            (void)snprintf(group->path, sizeof group->path, "%s", strcmp(rest, "/") ? rest : "");
    }
    (void)fclose(file);
}

static bool set_folder(Group *group, const char *mount, const char *below) {
    int size = snprintf(group->folder, sizeof group->folder, "%s%s%s", group->root, mount, below);
    group->mount_size = strlen(group->root) + strlen(mount);
    return size > 0 && (size_t)size < sizeof group->folder;
}

/* mountinfo writes a blank or a backslash as three octal digits: \040. */
static char *unescape(char *field) {
    char *out = field;
    for (const char *at = field; *at; out++) {
        bool escaped = at[0] == '\\' && strspn(at + 1, "01234567") >= 3;
        *out = (char)(escaped ? (at[1] - '0') * 64 + (at[2] - '0') * 8 + (at[3] - '0') : *at);
        at += escaped ? 4 : 1;
    }
    *out = '\0';
    return field;
}

/* The line is ID PARENT DEVICE TOP MOUNT ... - TYPE SOURCE OPTIONS, and shows the group TOP and
 * its descendants at MOUNT. */
static bool use_mount(Group *group, char *line) {
    char *front = cut_field(&line, " - ");
    if (strcmp(cut_field(&line, " "), group->version_1 ? "cgroup" : "cgroup2") != 0) return false;
    (void)cut_field(&line, " ");
    if (group->version_1 && !list_has(line, group->controller)) return false;

    for (int i = 0; i < 3; i++) (void)cut_field(&front, " ");
    const char *top = unescape(cut_field(&front, " "));
    size_t size = strcmp(top, "/") ? strlen(top) : 0;
    if (strncmp(group->path, top, size) != 0) return false;
    const char *below = group->path + size;
    return (!*below || *below == '/') && set_folder(group, unescape(cut_field(&front, " ")), below);
}

static bool search_mounts(Group *group) {
    char line[2 * MAX_PATH_BYTES];
    bool found = false;
    FILE *file = open_in(group->root, "proc/self/mountinfo");
    if (!file) return false;
    while (!found && read_line(file, line, sizeof line)) found = use_mount(group, line);
    (void)fclose(file);
    return found;
}

/* The table of mounts is slow to read, so the usual place is tried first. */
static bool find_folder(Group *group) {
    char usual[32];
    (void)snprintf(usual, sizeof usual, "/sys/fs/cgroup%s%s", group->version_1 ? "/" : "",
                   group->version_1 ? group->controller : "");
    FILE *members =
        set_folder(group, usual, group->path) ? open_in(group->folder, "cgroup.procs") : NULL;
    if (members) (void)fclose(members);
    return members || search_mounts(group) || set_folder(group, usual, "");
}

/* The `index`th number on the file's first line. 0 if there is none, as for "max" and -1. */
static uint64_t number_in(const Group *group, const char *name, int index) {
    char line[64];
    char *at = line;
    uint64_t number = 0;
    FILE *file = open_in(group->folder, name);
    if (!file) return 0;
    if (read_line(file, line, sizeof line) && line[0] != '-')
        for (int i = 0; i <= index; i++) number = strtoull(at, &at, 10);
    (void)fclose(file);
    return number;
}

static uint64_t memory_of(const Group *group) {
    return number_in(group, group->version_1 ? "memory.limit_in_bytes" : "memory.max", 0);
}

static uint64_t cores_of(const Group *group) {
    uint64_t quota = number_in(group, group->version_1 ? "cpu.cfs_quota_us" : "cpu.max", 0);
    if (!quota) return 0;
    uint64_t period = group->version_1 ? number_in(group, "cpu.cfs_period_us", 0)
                                       : number_in(group, "cpu.max", 1);
    return period ? (quota - 1) / period + 1 : 0;
}

/* The least limit of the group and its visible ancestors. `limit_of` gives 0 for none. */
static uint64_t least_limit(const char *root, const char *controller,
                            uint64_t (*limit_of)(const Group *)) {
    Group group = {.root = root, .controller = controller};
    uint64_t least = CGROUP_UNLIMITED;
    find_path(&group);
    if (!find_folder(&group)) return least;

    for (;;) {
        uint64_t limit = limit_of(&group);
        if (limit && limit < least) least = limit;
        char *slash = strrchr(group.folder + group.mount_size, '/');
        if (!slash) return least;
        *slash = '\0';
    }
}

uint64_t cgroup_memory(const char *root) { return least_limit(root, "memory", memory_of); }

uint64_t cgroup_cores(const char *root) { return least_limit(root, "cpu", cores_of); }
