/* A repair in words: "insert ';'", or "replace 'x' with Name, and delete ')'". */
#include "query/repair/repair.h"

#include "query/explain/explain.h"

enum {
    MOST_TOLD = 8,       /* tokens in a row; characters are joined, and clipped as any quote is */
    LONGEST_QUOTE = 40,  /* bytes that are deleted; of more, the end is told */
    LONGEST_CONTEXT = 12 /* characters that show where an insertion goes */
};

typedef struct {
    RepairTeller *teller;
    const Recovery *recovery;
    Tokens *tokens;
    uint32_t error; /* the token at fault */
    size_t line;    /* of that */
    Buffer text;
} Note;

/* Where the tokens from `first` up to `end`, which is later, lie in the text. */
static Status find_extent(const Note *note, uint32_t first, uint32_t end, Extent *extent) {
    Extent last;
    TRY(tokens_seek(note->tokens, &note->teller->cursor, first, extent));
    TokenCursor ahead = note->teller->cursor;
    TRY(tokens_seek(note->tokens, &ahead, end - 1, &last));
    extent->end = last.end;
    return VALIANT_OK;
}

/* `extent` starts with `token`. A caller's token may have no spelling, and then goes by its name.
 */
static valiant_text text_of(const Note *note, uint32_t token, Extent extent) {
    if (note->tokens->given && extent.start == extent.end) return tokens_word(note->tokens, token);
    return (valiant_text){note->tokens->text + extent.start, extent.end - extent.start};
}

static Place place_of(const Note *note, size_t offset) {
    place_move(&note->teller->place, note->tokens->text, note->tokens->size, offset);
    return note->teller->place;
}

static void add_other_line(Note *note, size_t offset) {
    size_t line = place_of(note, offset).line;
    if (line != note->line) buffer_format(&note->text, " on line %zu", line);
}

/* ---- What goes out -------------------------------------------------------------------------- */

static Status add_deleted(Note *note, Splice splice) {
    Extent extent;
    TRY(find_extent(note, splice.first, splice.end, &extent));

    if (splice.first + 1 == splice.end || extent.end - extent.start <= LONGEST_QUOTE) {
        add_quoted(&note->text, text_of(note, splice.first, extent));
        add_other_line(note, extent.start);
    } else if (splice.end >= note->tokens->short_count) {
        buffer_add_string(&note->text, "the rest of the input");
    } else {
        Place end = place_of(note, extent.end);
        buffer_format(&note->text, "the text up to line %zu, column %zu", end.line, end.column);
    }
    return VALIANT_OK;
}

/* ---- What goes in --------------------------------------------------------------------------- */

static void add_characters(Note *note, const uint32_t *kinds, uint32_t count) {
    const Wording *wordings = note->recovery->inventory.of_kind;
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
        const Wording *wording = &note->recovery->inventory.of_kind[kinds[i]];
        if (i > 0) buffer_add_string(&note->text, " ");
        if (wording->named)
            add_token_label(&note->text, wording->named);
        else
            add_quoted(&note->text, wording->text);
    }
    if (told < count) buffer_format(&note->text, " and %u more tokens", (unsigned)(count - told));
}

/* One character says little, so it comes with those that follow, up to a space. */
static Status add_context(Note *note, uint32_t token) {
    const Tokens *tokens = note->tokens;
    Extent extent;
    if (token >= tokens->short_count) {
        buffer_add_string(&note->text, " at the end");
        return VALIANT_OK;
    }

    TRY(find_extent(note, token, token + 1, &extent));
    for (uint32_t end = token + 2;
         tokens->alphabet->mode->by_character && end <= tokens->short_count &&
         end - token <= LONGEST_CONTEXT && !is_ascii_space(tokens->text[extent.end]);
         end++)
        TRY(find_extent(note, token, end, &extent));
    buffer_add_string(&note->text, " before ");
    add_quoted(&note->text, text_of(note, token, extent));
    add_other_line(note, extent.start);
    return VALIANT_OK;
}

/* ---- The note ------------------------------------------------------------------------------- */

static Status add_splice(Note *note, Splice splice, const uint32_t *kinds) {
    bool deletes = splice.first < splice.end;
    if (deletes) {
        buffer_add_string(&note->text, splice.inserted ? "replace " : "delete ");
        TRY(add_deleted(note, splice));
    }
    if (splice.inserted == 0) return VALIANT_OK;

    buffer_add_string(&note->text, deletes ? " with " : "insert ");
    if (note->tokens->alphabet->mode->by_character)
        add_characters(note, kinds, splice.inserted);
    else
        add_tokens(note, kinds, splice.inserted);
    return deletes || splice.first == note->error ? VALIANT_OK : add_context(note, splice.first);
}

static Status add_repair(Note *note) {
    const Repair *repair = &note->recovery->repair;
    const uint32_t *kinds = repair->kinds.items;
    for (size_t i = 0; i < repair->splices.count; i++) {
        Splice splice = repair->splices.items[i];
        if (i > 0) buffer_add_string(&note->text, i + 1 < repair->splices.count ? ", " : ", and ");
        TRY(add_splice(note, splice, kinds));
        if (splice.inserted > 0) kinds += splice.inserted;
    }
    return note->text.status;
}

/* A mark that is missing at the start of a line most likely belongs at the end of an earlier one.
 */
static bool may_end_earlier_line(const Note *note, Splice splice) {
    const Recovery *recovery = note->recovery;
    return splice.end == splice.first && splice.first > 0 &&
           !note->tokens->alphabet->mode->by_character &&
           recovery->inventory.of_kind[recovery->repair.kinds.items[0]].sort == SORT_MARK;
}

/* The place of the first edit, or NOWHERE if that is the error's own. */
static Status find_place(const Note *note, size_t *offset) {
    Splice splice = note->recovery->repair.splices.items[0];
    Extent extent;
    *offset = NOWHERE;
    if (splice.first == note->tokens->count) return VALIANT_OK;

    if (splice.first != note->error) {
        TRY(find_extent(note, splice.first, splice.first + 1, &extent));
        *offset = extent.start;
    } else if (may_end_earlier_line(note, splice)) {
        TRY(find_extent(note, splice.first - 1, splice.first, &extent));
        if (place_of(note, extent.end).line < note->line) *offset = extent.end;
    }
    return VALIANT_OK;
}

Status report_repair(RepairTeller *teller, const Recovery *recovery, uint32_t token, size_t line) {
    Note note = {.teller = teller,
                 .recovery = recovery,
                 .tokens = &recovery->result->tokens,
                 .error = token,
                 .line = line,
                 .text = {.context = teller->reporter.context}};
    size_t offset = NOWHERE;
    TRY(find_place(&note, &offset));

    Status status = add_repair(&note);
    if (status == VALIANT_OK)
        status = report(&teller->reporter, VALIANT_NOTE, offset, "%s", buffer_string(&note.text));
    buffer_free(&note.text);
    return status;
}
