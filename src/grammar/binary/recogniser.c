#include "grammar/binary/recogniser.h"

#include "grammar/binary/anchor.h"

Status recogniser_build(const Bnf *bnf, Form *form) { return anchor_build(bnf, form); }
