/* Stands in for libFuzzer: gives each file on the command line to the fuzz target, once. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* The block has the file's exact size, so that a sanitizer sees a read past its end. */
static int replay(FILE *file) {
    long size = fseek(file, 0, SEEK_END) == 0 ? ftell(file) : -1;
    if (size < 0 || fseek(file, 0, SEEK_SET) != 0) return EXIT_FAILURE;
    uint8_t *data = malloc(size > 0 ? (size_t)size : 1);
    int status = data && fread(data, 1, (size_t)size, file) == (size_t)size ? 0 : EXIT_FAILURE;
    if (status == 0) (void)LLVMFuzzerTestOneInput(data, (size_t)size);
    free(data);
    return status;
}

int main(int argc, char **argv) {
    for (int i = 1; i < argc; i++) {
        (void)fprintf(stderr, "replaying %s\n", argv[i]);
        FILE *file = fopen(argv[i], "rb");
        if (!file) return EXIT_FAILURE;
        int status = replay(file);
        (void)fclose(file);
        if (status != 0) return status;
    }
    return argc > 1 ? EXIT_SUCCESS : EXIT_FAILURE;
}
