/* What the readers of all notations share. */
#ifndef VALIANT_NOTATION_READER_H
#define VALIANT_NOTATION_READER_H

#include "base/report.h"
#include "grammar/written.h"

Status read_plain(Written *written, Reporter *reporter);

#endif
