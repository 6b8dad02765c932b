/* A SARIF 2.1.0 log of one run, with a result a line. Sections are those of the OASIS standard. */
#include "cli/annotations/annotator.h"
#include "cli/formats/escape.h"

#include <ctype.h>

static const struct {
    const char *id, *description;
} RULES[TOPICS] = {
    [TOPIC_TROUBLE] = {"trouble", "A file could not be read, or a limit was met"},
    [TOPIC_SYNTAX] = {"syntax", "The input does not fit the grammar"},
    [TOPIC_ENCODING] = {"encoding", "The input's encoding had to be guessed"},
    [TOPIC_ACCEPTED] = {"accepted", "An input that should be rejected fits the grammar"},
    [TOPIC_GRAMMAR] = {"grammar", "A problem in reading or using the grammar"},
    [TOPIC_FINDINGS + VALIANT_FINDING_UNDEFINED] = {"undefined", "A symbol has no rule"},
    [TOPIC_FINDINGS + VALIANT_FINDING_UNREACHABLE] = {"unreachable", "A symbol is never reached"},
    [TOPIC_FINDINGS + VALIANT_FINDING_UNPRODUCTIVE] = {"unproductive", "A symbol derives nothing"},
    [TOPIC_FINDINGS + VALIANT_FINDING_CYCLE] = {"cycle", "A symbol derives itself"},
    [TOPIC_FINDINGS + VALIANT_FINDING_DUPLICATE] = {"duplicate", "An alternative is repeated"},
    [TOPIC_FINDINGS + VALIANT_FINDING_DOUBTFUL] = {"doubtful", "The grammar may be misread"},
    [TOPIC_AMBIGUOUS] = {"ambiguous", "A sentence has two trees"}};

/* ---- Places --------------------------------------------------------------------------------- */

#ifdef _WIN32
static const bool WINDOWS_PATHS = true;
#else
static const bool WINDOWS_PATHS = false;
#endif

static bool is_separator(char byte) { return byte == '/' || (WINDOWS_PATHS && byte == '\\'); }

static bool has_drive(valiant_text path) {
    return WINDOWS_PATHS && path.size > 2 && isalpha((unsigned char)path.text[0]) &&
           path.text[1] == ':' && is_separator(path.text[2]);
}

/* As RFC 3986 has it. */
static bool is_unreserved(unsigned char byte) {
    return byte > 0 && byte < 0x80 && (isalnum(byte) || strchr("-._~", byte));
}

/* A relative path is a relative reference, and an absolute one a `file` URI (3.10). */
static void write_uri(Output *out, valiant_text path) {
    size_t at = has_drive(path) ? 2 : 0;
    if (at > 0 || (path.size > 0 && is_separator(path.text[0])))
        output_string(out, at > 0 ? "file:///" : "file://");
    output_bytes(out, path.text, at);

    for (; at < path.size; at++) {
        unsigned char byte = (unsigned char)path.text[at];
        if (is_separator(path.text[at]))
            output_char(out, '/');
        else if (is_unreserved(byte))
            output_char(out, path.text[at]);
        else
            output_format(out, "%%%02X", byte);
    }
}

/* With no end, a region runs to the end of its line (3.30.2). */
static void write_location(Output *out, const Remark *remark) {
    output_string(out, "\"physicalLocation\":{\"artifactLocation\":{\"uri\":\"");
    write_uri(out, plain_path(remark->file));
    output_string(out, "\"}");
    if (remark->line > 0) {
        output_field(out, ",\"region\":{\"startLine\":", remark->line);
        if (remark->column > 0) output_field(out, ",\"startColumn\":", remark->column);
        output_char(out, '}');
    }
    output_char(out, '}');
}

/* ---- Messages ------------------------------------------------------------------------------- */

static bool may_read_as_link(valiant_text text) {
    for (size_t at = 1; at < text.size; at++)
        if (text.text[at - 1] == ']' && text.text[at] == '(') return true;
    return false;
}

/* Part of a JSON string. Braces are doubled, or they would be placeholders (3.11.5). Brackets get
 * backslashes only where they could make a link, as in `[a](b)` (3.11.6), since not every viewer
 * takes those away. */
static void write_text(Output *out, valiant_text text) {
    bool link = may_read_as_link(text);
    size_t start = 0;
    for (size_t at = 0; at < text.size; at++) {
        char byte = text.text[at];
        bool brace = byte == '{' || byte == '}';
        if (!brace && !(link && (byte == '[' || byte == ']' || byte == '\\'))) continue;
        output_json_part(out, (valiant_text){text.text + start, at - start});
        output_json_part(out, brace ? (valiant_text){&byte, 1} : text_of("\\"));
        start = at;
    }
    output_json_part(out, (valiant_text){text.text + start, text.size - start});
}

/* ---- The log -------------------------------------------------------------------------------- */

static void begin_log(Annotator *annotator) {
    Output *out = annotator->out;
    output_string(out, "{\"$schema\":\"https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/"
                       "schemas/sarif-schema-2.1.0.json\",\"version\":\"2.1.0\",\"runs\":[{\n");
    output_format(out, "\"tool\":{\"driver\":{\"name\":\"valiant\",\"version\":\"%s\",\"rules\":[",
                  valiant_version());
    for (size_t r = 0; r < TOPICS; r++)
        output_format(out, "%s\n{\"id\":\"%s\",\"shortDescription\":{\"text\":\"%s\"}}",
                      r > 0 ? "," : "", RULES[r].id, RULES[r].description);
    output_string(out, "]}},\n\"columnKind\":\"unicodeCodePoints\","
                       "\"newlineSequences\":[\"\\r\\n\",\"\\n\",\"\\r\"],\n\"results\":[");
}

static void open_result(Annotator *annotator, const Remark *remark) {
    static const char *const levels[] = {
        [VALIANT_ERROR] = "error", [VALIANT_WARNING] = "warning", [VALIANT_NOTE] = "note"};
    Output *out = annotator->out;
    output_format(out, "%s\n{\"ruleId\":\"%s\",\"ruleIndex\":%d,\"level\":\"%s\",\"locations\":[{",
                  annotator->count > 0 ? "," : "", RULES[remark->topic].id, (int)remark->topic,
                  levels[remark->severity]);
    write_location(out, remark);
    output_string(out, "}],\"message\":{\"text\":\"");
    write_text(out, remark->text);
}

/* Every note is in the message, which all viewers show. One with a place is a location too. */
static void add_note(Annotator *annotator, const Remark *note) {
    output_string(annotator->out, "\\n");
    annotator_write_note(annotator, note, write_text);
    if (note->line == 0) return;

    Output *related = &annotator->held;
    output_field(related, related->size > 0 ? ",{\"id\":" : "{\"id\":", annotator->notes + 1);
    output_char(related, ',');
    write_location(related, note);
    output_string(related, ",\"message\":{\"text\":\"");
    write_text(related, note->text);
    output_string(related, "\"}}");
}

/* If memory ran out, the related locations are left out, and the log is still whole. */
static void close_result(Annotator *annotator) {
    Output *out = annotator->out;
    const Output *related = &annotator->held;
    output_string(out, "\"}");
    if (related->size > 0 && related->status == VALIANT_OK) {
        output_string(out, ",\"relatedLocations\":[");
        output_bytes(out, related->bytes, related->size);
        output_char(out, ']');
    }
    output_char(out, '}');
}

static void end_log(Annotator *annotator, bool had_trouble) {
    output_format(annotator->out, "],\n\"invocations\":[{\"executionSuccessful\":%s}]}]}\n",
                  had_trouble ? "false" : "true");
}

const AnnotationFormat sarif_format = {begin_log, open_result, add_note, close_result, end_log};
