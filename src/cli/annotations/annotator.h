/* Messages for a program to read, on standard output: --format github and --format sarif.
 *
 * An annotation is an error or a warning together with the notes that follow it, so the latest one
 * stays open until something else comes. Nothing more is kept, however many there are. */
#ifndef VALIANT_CLI_ANNOTATIONS_ANNOTATOR_H
#define VALIANT_CLI_ANNOTATIONS_ANNOTATOR_H

#include "cli/output.h"

/* What a message is about. Lint's findings follow in the order of valiant_finding_kind. */
typedef enum {
    TOPIC_TROUBLE,
    TOPIC_SYNTAX,
    TOPIC_ENCODING,
    TOPIC_ACCEPTED,
    TOPIC_GRAMMAR,
    TOPIC_FINDINGS,
    TOPIC_AMBIGUOUS = TOPIC_FINDINGS + VALIANT_FINDING_DOUBTFUL + 1,
    TOPICS
} Topic;

typedef struct {
    Topic topic;
    valiant_severity severity;
    bool follows;        /* it is a note on the message before it */
    size_t line, column; /* 0 if unknown */
    valiant_text file, text;
} Remark;

typedef struct Annotator Annotator;

typedef struct {
    void (*begin)(Annotator *annotator); /* this and `end` may be NULL */
    void (*open)(Annotator *annotator, const Remark *remark);
    void (*note)(Annotator *annotator, const Remark *note);
    void (*close)(Annotator *annotator);
    void (*end)(Annotator *annotator, bool had_trouble);
} AnnotationFormat;

extern const AnnotationFormat github_format, sarif_format;

struct Annotator {
    const AnnotationFormat *format; /* NULL before annotator_begin and after annotator_end */
    Output *out;
    size_t count; /* of the annotations before this one */

    /* Of the open annotation. */
    bool is_open;
    size_t line, column, notes;
    Output file;
    Output held; /* what the format writes when it closes */
};

void annotator_begin(Annotator *annotator, const AnnotationFormat *format, Output *out,
                     valiant_context *context);
void annotator_add(Annotator *annotator, const Remark *remark);
/* These two do nothing unless it has begun. */
void annotator_close(Annotator *annotator);
void annotator_end(Annotator *annotator, bool had_trouble);

/* A thread keeps its remarks in an Output in memory, until their turn comes to be added. */
void remark_hold(Output *held, const Remark *remark);
void annotator_add_held(Annotator *annotator, const Output *held);

/* For the formats: `note: TEXT`, or `note (FILE, line 3, column 7): TEXT` as far as its place is
 * not that of the open annotation. `write` escapes users' text. */
void annotator_write_note(Annotator *annotator, const Remark *note,
                          void (*write)(Output *out, valiant_text text));
/* The path without any leading `./`, since services match it against a repository's. */
valiant_text plain_path(valiant_text path);

#endif
