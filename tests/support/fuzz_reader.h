/* The body of every reader's fuzz target. */
#ifndef VALIANT_TESTS_FUZZ_READER_H
#define VALIANT_TESTS_FUZZ_READER_H

#include "valiant.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Aborts unless the bytes are either refused with an error, or load as rules that reload. */
int fuzz_reader(const uint8_t *data, size_t size, valiant_notation notation);

#endif
