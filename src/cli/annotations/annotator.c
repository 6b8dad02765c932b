#include "cli/annotations/annotator.h"

void annotator_begin(Annotator *annotator, const AnnotationFormat *format, Output *out,
                     valiant_context *context) {
    *annotator = (Annotator){.format = format,
                             .out = out,
                             .file = output_in_memory(context),
                             .held = output_in_memory(context)};
    if (format->begin) format->begin(annotator);
}

void annotator_add(Annotator *annotator, const Remark *remark) {
    assert(annotator->format);
    if (remark->follows && annotator->is_open) {
        annotator->format->note(annotator, remark);
        annotator->notes++;
        return;
    }

    annotator_close(annotator);
    annotator->is_open = true;
    annotator->line = remark->line;
    annotator->column = remark->column;
    annotator->notes = 0;
    output_bytes(&annotator->file, remark->file.text, remark->file.size);
    annotator->format->open(annotator, remark);
}

void annotator_close(Annotator *annotator) {
    if (!annotator->is_open) return;
    annotator->format->close(annotator);
    annotator->is_open = false;
    annotator->count++;
    output_free(&annotator->file);
    output_free(&annotator->held);
}

void annotator_end(Annotator *annotator, bool had_trouble) {
    if (!annotator->format) return;
    annotator_close(annotator);
    if (annotator->format->end) annotator->format->end(annotator, had_trouble);
    annotator->format = NULL;
}

void remark_hold(Output *held, const Remark *remark) {
    output_bytes(held, (const char *)remark, sizeof *remark);
    output_bytes(held, remark->file.text, remark->file.size);
    output_bytes(held, remark->text.text, remark->text.size);
}

void annotator_add_held(Annotator *annotator, const Output *held) {
    assert(held->status == VALIANT_OK);
    for (size_t at = 0; at < held->size;) {
        Remark remark;
        memcpy(&remark, held->bytes + at, sizeof remark);
        remark.file.text = held->bytes + at + sizeof remark;
        remark.text.text = remark.file.text + remark.file.size;
        annotator_add(annotator, &remark);
        at += sizeof remark + remark.file.size + remark.text.size;
    }
    annotator_close(annotator);
}

void annotator_write_note(Annotator *annotator, const Remark *note,
                          void (*write)(Output *out, valiant_text text)) {
    Output *out = annotator->out;
    const Output *file = &annotator->file;
    bool same_file = file->size == note->file.size &&
                     (file->size == 0 || memcmp(file->bytes, note->file.text, file->size) == 0);
    bool same_place =
        same_file && note->line == annotator->line && note->column == annotator->column;

    output_string(out, "note");
    if (note->column > 0 && !same_place) {
        output_string(out, " (");
        if (!same_file) write(out, plain_path(note->file));
        output_format(out, "%sline %zu, column %zu)", same_file ? "" : ", ", note->line,
                      note->column);
    }
    output_string(out, ": ");
    write(out, note->text);
}

valiant_text plain_path(valiant_text path) {
    while (path.size > 2 && memcmp(path.text, "./", 2) == 0 && path.text[2] != '/')
        path = (valiant_text){path.text + 2, path.size - 2};
    return path;
}
