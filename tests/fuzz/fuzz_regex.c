/* The input is the inside of a regular expression, which is read with a lexer and without. */
#include "support/fuzz_reader.h"

#include <stdio.h>

enum { LONGEST = 512 };

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const char *const modes[] = {"chars", "lexemes"};
    char text[LONGEST + 64];
    for (size_t i = 0; i < 2; i++) {
        int length =
            snprintf(text, sizeof text, "%%tokens %s\n%%token T\nS -> 'a' T\nT -> /%.*s/", modes[i],
                     size < LONGEST ? (int)size : LONGEST, size ? (const char *)data : "");
        fuzz_reader((const uint8_t *)text, (size_t)length, VALIANT_NOTATION_PLAIN);
    }
    return 0;
}
