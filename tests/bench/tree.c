/* usage: tree GRAMMAR INPUT
 * Builds the input's first tree through the library, and prints only the verdict. Its memory is
 * left for the system to take back. */
#include <stdio.h>
#include <stdlib.h>

#include "valiant.h"

static void require(bool holds) {
    if (!holds) exit(2);
}

static valiant_text read_file(const char *path) {
    FILE *file = fopen(path, "rb");
    require(file && fseek(file, 0, SEEK_END) == 0);
    long size = ftell(file);
    require(size > 0 && fseek(file, 0, SEEK_SET) == 0);
    char *text = malloc((size_t)size);
    require(text && fread(text, 1, (size_t)size, file) == (size_t)size && fclose(file) == 0);
    return (valiant_text){text, (size_t)size};
}

int main(int argc, char **argv) {
    require(argc == 3);
    valiant_text rules = read_file(argv[1]);
    valiant_text input = read_file(argv[2]);
    valiant_grammar_options reading = {.size = sizeof reading, .file_name = argv[1]};
    valiant_parser_options parsing = {.size = sizeof parsing, .keep_chart = true};
    valiant_context *context = NULL;
    valiant_grammar *grammar = NULL;
    valiant_parser *parser = NULL;
    valiant_result *result = NULL;
    valiant_trees *trees = NULL;
    const valiant_tree *tree = NULL;
    require(valiant_context_create(NULL, &context) == VALIANT_OK);
    require(valiant_grammar_load(context, rules.text, rules.size, &reading, &grammar) ==
            VALIANT_OK);
    require(valiant_parser_create(grammar, &parsing, &parser) == VALIANT_OK);
    require(valiant_parse(parser, input.text, input.size, &result) == VALIANT_OK);
    require(valiant_trees_create(result, &trees) == VALIANT_OK);
    require(valiant_trees_next(trees, &tree) == VALIANT_OK);
    return puts(tree ? "accept" : "reject") < 0 ? 2 : !tree;
}
