/* A repair in words: "insert ';'", or "replace 'x' with Name, and delete ')'". */
#include "query/repair/repair.h"

#include "query/explain/explain.h"

/* The most tokens that are listed in a row. Characters are joined, and clipped as any quote is. */
enum { MOST_TOLD = 8 };

typedef struct {
    const Reading *reading;
    Tokens *tokens;
    TokenCursor cursor;
    Buffer text;
} Note;

/* The text of the tokens from `first` up to `end`, which is later. */
static Status find_text(Note *note, uint32_t first, uint32_t end, valiant_text *text) {
    Extent from;
    Extent to;
    TRY(tokens_seek(note->tokens, &note->cursor, first, &from));
    TRY(tokens_seek(note->tokens, &note->cursor, end - 1, &to));
    *text = (valiant_text){note->tokens->text + from.start, to.end - from.start};
    return VALIANT_OK;
}

static void add_characters(Note *note, const uint32_t *kinds, uint32_t count) {
    const Wording *wordings = note->reading->inventory.of_kind;
    Buffer joined = {.context = note->text.context};
    for (uint32_t i = 0; i < count; i++)
        buffer_add(&joined, wordings[kinds[i]].text.text, wordings[kinds[i]].text.size);
    add_quoted(&note->text, (valiant_text){buffer_string(&joined), joined.size});
    note->text.status = status_or(note->text.status, joined.status);
    buffer_free(&joined);
}

static void add_tokens(Note *note, const uint32_t *kinds, uint32_t count) {
    uint32_t told = count > MOST_TOLD + 1 ? MOST_TOLD : count;
    for (uint32_t i = 0; i < told; i++) {
        const Wording *wording = &note->reading->inventory.of_kind[kinds[i]];
        if (i > 0) buffer_add_string(&note->text, " ");
        if (wording->named)
            add_token_label(&note->text, wording->named);
        else
            add_quoted(&note->text, wording->text);
    }
    if (told < count) buffer_format(&note->text, " and %u more tokens", (unsigned)(count - told));
}

/* An insertion that is not at the error says where it is. */
static Status add_splice(Note *note, Splice splice, const uint32_t *kinds, uint32_t error) {
    valiant_text text;
    if (splice.first < splice.end) {
        TRY(find_text(note, splice.first, splice.end, &text));
        buffer_add_string(&note->text, splice.inserted ? "replace " : "delete ");
        add_quoted(&note->text, text);
    }
    if (splice.inserted == 0) return VALIANT_OK;

    buffer_add_string(&note->text, splice.first < splice.end ? " with " : "insert ");
    if (note->tokens->alphabet->mode->by_character)
        add_characters(note, kinds, splice.inserted);
    else
        add_tokens(note, kinds, splice.inserted);
    if (splice.first < splice.end || splice.first == error) return VALIANT_OK;

    if (splice.first >= note->tokens->short_count) {
        buffer_add_string(&note->text, " at the end");
        return VALIANT_OK;
    }
    TRY(find_text(note, splice.first, splice.first + 1, &text));
    buffer_add_string(&note->text, " before ");
    add_quoted(&note->text, text);
    return VALIANT_OK;
}

static Status add_repair(Note *note, uint32_t error) {
    const Repair *repair = &note->reading->repair;
    const uint32_t *kinds = repair->kinds.items;
    for (size_t i = 0; i < repair->splices.count; i++) {
        Splice splice = repair->splices.items[i];
        if (i > 0) buffer_add_string(&note->text, i + 1 < repair->splices.count ? ", " : ", and ");
        TRY(add_splice(note, splice, kinds, error));
        if (splice.inserted > 0) kinds += splice.inserted;
    }
    return note->text.status;
}

/* The place of the first edit, or NOWHERE if that is the error's own. What is missing at the start
 * of a line most likely belongs at the end of an earlier one. */
static Status find_place(RepairTeller *teller, const Reading *reading, uint32_t error, size_t line,
                         size_t *offset) {
    Tokens *tokens = &reading->result->tokens;
    Splice splice = reading->repair.splices.items[0];
    Extent extent;
    *offset = NOWHERE;
    if (splice.first == tokens->count) return VALIANT_OK;
    if (splice.first != error) {
        TRY(tokens_seek(tokens, &teller->cursor, splice.first, &extent));
        *offset = extent.start;
        return VALIANT_OK;
    }

    if (error == 0 || splice.end > error || tokens->alphabet->mode->by_character ||
        reading->inventory.of_kind[reading->repair.kinds.items[0]].sort != SORT_MARK)
        return VALIANT_OK;
    TRY(tokens_seek(tokens, &teller->cursor, error - 1, &extent));
    place_move(&teller->reporter.last, tokens->text, tokens->size, extent.end);
    if (teller->reporter.last.line < line) *offset = extent.end;
    return VALIANT_OK;
}

Status report_repair(RepairTeller *teller, const Reading *reading, uint32_t token, size_t line) {
    size_t offset = NOWHERE;
    TRY(find_place(teller, reading, token, line, &offset));

    Note note = {.reading = reading,
                 .tokens = &reading->result->tokens,
                 .cursor = teller->cursor,
                 .text = {.context = teller->reporter.context}};
    Status status = add_repair(&note, token);
    teller->cursor = note.cursor;
    if (status == VALIANT_OK)
        status = report(&teller->reporter, VALIANT_NOTE, offset, "%s", buffer_string(&note.text));
    buffer_free(&note.text);
    return status;
}
