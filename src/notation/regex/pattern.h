/* What the parts of the regular-expression reader share. */
#ifndef VALIANT_NOTATION_REGEX_PATTERN_H
#define VALIANT_NOTATION_REGEX_PATTERN_H

#include "notation/literal.h"

typedef struct {
    bool any_case; /* i */
    bool dot_all;  /* s */
} RegexFlags;

/* A pattern that is being read, from the reader's place on. */
typedef struct {
    Reader *reader;
    const char *spelt; /* how far it has been copied to its spelling */
    const char *end;
    uint32_t offset; /* of the whole, which all its parts take */
    RegexFlags flags;
    unsigned depth;
} Pattern;

/* False unless a regular expression could start here. */
bool delimit_regex(const char *at, Span *pattern, Span *flags);

/* Reads a character, an escape, `.` or a class in brackets. */
Status pattern_read_char(Pattern *pattern, Expr **expr);

static inline bool pattern_at(const Pattern *pattern, const char *text) {
    const char *at = pattern->reader->at;
    return starts_with(at, text) && at + strlen(text) <= pattern->end;
}

static inline bool pattern_accept(Pattern *pattern, const char *text) {
    return pattern_at(pattern, text) && reader_accept(pattern->reader, text);
}

static inline Status pattern_refuse(Pattern *pattern, const char *at, const char *feature) {
    return reader_error(pattern->reader, at, "%s is not supported in a regular expression",
                        feature);
}

#endif
