/* Cuts a Bison or yacc file into pieces, leaving out comments, code and types. */
#ifndef VALIANT_NOTATION_YACC_PIECES_H
#define VALIANT_NOTATION_YACC_PIECES_H

#include "notation/reader.h"

typedef enum {
    PIECE_END,
    PIECE_NAME,
    PIECE_HEAD, /* a name and its colon */
    PIECE_CHAR,
    PIECE_STRING,
    PIECE_NUMBER,
    PIECE_DIRECTIVE,
    PIECE_BAR,
    PIECE_SEMICOLON,
    PIECE_OTHER /* the punctuation of a declaration */
} PieceKind;

/* The piece at hand. The value of a character or string is in the reader's scratch buffer. */
typedef struct {
    Reader *reader;
    PieceKind kind;
    Span text;
    unsigned sections; /* the `%%` lines so far */
} Pieces;

/* Goes to the first piece of the reader's text. */
Status pieces_start(Pieces *pieces, Reader *reader);
Status pieces_advance(Pieces *pieces);

static inline bool at_symbol(const Pieces *pieces) {
    return pieces->kind == PIECE_NAME || pieces->kind == PIECE_CHAR || pieces->kind == PIECE_STRING;
}

#endif
