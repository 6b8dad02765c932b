/* What a reader settled where a file could be read in several ways. `lint` shows both kinds. */
#ifndef VALIANT_GRAMMAR_DECISIONS_H
#define VALIANT_GRAMMAR_DECISIONS_H

#include "base/text/buffer.h"
#include "grammar/written.h"

/* Records a decision about the whole file that departs from its notation's standard reading.
 * `topic` is one word of up to 9 letters, in static storage. A repeat is recorded once. */
Status written_decide(Written *written, const char *topic, const char *format, ...)
    PRINTF_LIKE(3, 4);

/* Records a reading that stands although it is probably not what was meant. Copies the texts. */
Status written_doubt(Written *written, Doubt doubt);

#endif
