/* The workflow commands of GitHub Actions: `::error file=F,line=L,col=C::TEXT`, one a line. */
#include "cli/annotations/annotator.h"
#include "cli/formats/escape.h"

/* The runner decodes just these. Any other control character is shown as on a terminal. */
static const char IN_TEXT[] = "%\r\n";
static const char IN_PROPERTY[] = "%\r\n:,";

static void write_encoded(Output *out, valiant_text text, const char *special) {
    size_t start = 0;
    for (size_t at = 0; at < text.size; at++) {
        if (!text.text[at] || !strchr(special, text.text[at])) continue;
        output_escaped(out, (valiant_text){text.text + start, at - start});
        output_format(out, "%%%02X", (unsigned)text.text[at]);
        start = at + 1;
    }
    output_escaped(out, (valiant_text){text.text + start, text.size - start});
}

static void write_text(Output *out, valiant_text text) { write_encoded(out, text, IN_TEXT); }

static void open_command(Annotator *annotator, const Remark *remark) {
    static const char *const commands[] = {
        [VALIANT_ERROR] = "error", [VALIANT_WARNING] = "warning", [VALIANT_NOTE] = "notice"};
    Output *out = annotator->out;
    output_format(out, "::%s file=", commands[remark->severity]);
    write_encoded(out, plain_path(remark->file), IN_PROPERTY);
    if (remark->line > 0) output_field(out, ",line=", remark->line);
    if (remark->column > 0) output_field(out, ",col=", remark->column);

    output_string(out, "::");
    write_text(out, remark->text);
}

static void add_note(Annotator *annotator, const Remark *note) {
    output_string(annotator->out, "%0A");
    annotator_write_note(annotator, note, write_text);
}

static void close_command(Annotator *annotator) { output_char(annotator->out, '\n'); }

const AnnotationFormat github_format = {
    .open = open_command, .note = add_note, .close = close_command};
