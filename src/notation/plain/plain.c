#include "notation/plain/plain.h"

void plain_blank_out(Plain *plain, Span span) {
    reader_ignore(plain->reader, span);
    memset(plain->copy + offset_of(plain->reader, span.start), ' ', span_size(span));
}

const char *skip_exact_name(const char *at) {
    const char *quote = starts_with(at, "<\"") ? closing_quote(at + 1, ESCAPES_BACKSLASH) : NULL;
    return quote && quote[1] == '>' ? quote + 2 : NULL;
}

Status plain_intern_name(Plain *plain, Span spelling, uint32_t *name) {
    Reader *reader = plain->reader;
    if (skip_exact_name(spelling.start) != spelling.end)
        return intern_span(&plain->written->names, spelling, name);
    reader->at = spelling.start + 1;
    TRY(read_string(reader, ESCAPES_BACKSLASH));
    reader->at = spelling.end;
    if (reader->scratch.size == 0 || span_has(scratch_span(reader), '\0'))
        return reader_error(reader, spelling.start, "a name cannot be empty or hold a NUL");
    return intern_span(&plain->written->names, scratch_span(reader), name);
}

const char *skip_odd_name(const Plain *plain, const char *at, const char *end) {
    const char *found = NULL;
    if (plain->longest_odd_name == 0) return NULL;
    for (const char *stop = at + 1; stop <= end && (size_t)(stop - at) <= plain->longest_odd_name;
         stop++) {
        bool last = stop == end || at_space(stop);
        if ((last || is_one_of(*stop, "|)*+?")) && has_span(&plain->odd_names, (Span){at, stop}))
            found = stop;
        if (last) break;
    }
    return found;
}

/* Only comments and continued lines are blanked out, and many large grammars have neither. */
static Status copy_text(Plain *plain) {
    Reader *reader = plain->reader;
    if (!strpbrk(reader->text, "#/\\;") && !strstr(reader->text, "(*")) return VALIANT_OK;
    plain->copy = arena_string(&reader->arena, reader->text, plain->written->source_size);
    if (!plain->copy) return memory_failure(reader->context);
    reader->text = plain->copy;
    return VALIANT_OK;
}

static Status read_file(Plain *plain) {
    const char *first = skip_space(plain->reader->text);
    if (*first == '{' && *skip_space(first + 1) == '"')
        return reader_error(plain->reader, first,
                            "this is JSON, not a grammar; write rules as A -> B C | d, and name "
                            "the grammar before the input");
    if (is_one_of(*first, "([") && starts_with(skip_space(first + 1), "('"))
        return reader_error(plain->reader, first,
                            "this is a list of tuples, not a grammar; write ('A', ('B', 'C')) as "
                            "A -> B C, one rule a line");
    TRY(copy_text(plain));
    TRY(plain_split_lines(plain));
    if (plain->definitions.count == 0) return VALIANT_OK;
    TRY(plain_read_headers(plain));
    TRY(plain_decide_lexer(plain));
    TRY(plain_decide_quoting(plain));
    TRY(plain_decide_groups(plain));
    TRY(plain_cut_alternatives(plain));

    if (plain->style != STYLE_LITERAL) {
        TRY(plain_take_hash_weights(plain));
        TRY(plain_drop_terminators(plain));
    }
    TRY(plain_take_weights(plain));
    TRY(plain_take_precedence_marks(plain));
    TRY(plain->style == STYLE_QUOTED ? plain_read_quoted(plain) : plain_read_bare(plain));
    TRY(plain_read_token_lines(plain));
    TRY(plain_read_precedence(plain));
    if (!plain->start.start || plain->reader->options->start) return VALIANT_OK;
    return plain_intern_name(plain, plain->start, &plain->written->start);
}

Status read_plain(Reader *reader) {
    Context *context = reader->context;
    Plain plain = {.reader = reader,
                   .written = reader->written,
                   .declared = interner_make(context),
                   .odd_names = interner_make(context),
                   .ranked = interner_make(context)};
    Status status = read_file(&plain);

    VECTOR_FREE(context, &plain.alternatives);
    VECTOR_FREE(context, &plain.last_alternatives);
    VECTOR_FREE(context, &plain.headers);
    VECTOR_FREE(context, &plain.lexer_lines);
    VECTOR_FREE(context, &plain.commands);
    VECTOR_FREE(context, &plain.level_lines);
    VECTOR_FREE(context, &plain.prec_marks);
    interner_free(&plain.ranked);
    interner_free(&plain.declared);
    interner_free(&plain.odd_names);
    return status;
}
