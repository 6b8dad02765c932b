#include "grammar/binary/recogniser.h"

#include "grammar/binary/anchor.h"

Status recogniser_build(const Bnf *bnf, Form *form) {
    bool has_lists = false;
    return anchor_build(bnf, form, &has_lists);
}
