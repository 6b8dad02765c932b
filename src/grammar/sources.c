/* The files of a grammar, which share one range of offsets. */
#include "grammar/written.h"

#include <string.h>

size_t written_source_end(const Written *written) {
    const SourceFiles *further = &written->further;
    if (further->count == 0) return written->source_size;
    return further->items[further->count - 1].base + further->items[further->count - 1].size;
}

Status written_add_source(Written *written, SourceFile *file) {
    Context *context = written->arena.context;
    /* The end of a file is a place too, so the next starts one further on. */
    file->base = written->source ? written_source_end(written) + 1 : 0;
    if (file->base + file->size > VALIANT_MAX_INPUT)
        return past_limit(context, "the files of a grammar may have 1 GiB together");

    file->text = arena_string(&written->arena, file->text, file->size);
    if (!file->text) return memory_failure(context);
    if (file->name) {
        file->name = arena_string(&written->arena, file->name, strlen(file->name));
        if (!file->name) return memory_failure(context);
    }

    if (written->source) {
        VECTOR_PUSH(context, &written->further, *file);
    } else {
        written->source_name = file->name;
        written->source = file->text;
        written->source_size = file->size;
    }
    return VALIANT_OK;
}

Reporter written_reporter(const Written *written, valiant_reporter reporter) {
    return (Reporter){.context = written->arena.context,
                      .reporter = reporter,
                      .name = written->source_name,
                      .text = written->source,
                      .size = written->source_size,
                      .further = &written->further};
}

SourceFile written_file_at(const Written *written, size_t offset) {
    Reporter reporter = written_reporter(written, (valiant_reporter){0});
    return reporter_file_at(&reporter, offset);
}

const char *written_text_at(const Written *written, size_t offset) {
    SourceFile file = written_file_at(written, offset);
    assert(offset - file.base <= file.size);
    return file.text + (offset - file.base);
}
