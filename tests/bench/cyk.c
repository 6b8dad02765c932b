/* usage: cyk GRAMMAR INPUT
 * The baseline for dense charts: CYK with each set of split points as a bit vector. A rule fits a
 * span if the ends of its left child meet the starts of its right child. That is tested 512 points
 * at a time, only where both sets have bits, and only until the first hit.
 *
 * It reads what the benchmark writes: strict CNF, a rule a line, the start's first, with up to 64
 * nonterminals and with quoted terminals of one character. */
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#if defined(__AVX2__)
#include <immintrin.h>
#endif

enum { SYMBOLS = 64, NAME_SIZE = 16, RULES = 1024, TOKENS = 1 << 16, STRETCH = 512 };

typedef uint64_t Symbols;

typedef struct {
    _Alignas(64) uint64_t words[STRETCH / 64];
} Stretch;

typedef struct {
    Symbols parent;
    size_t left, right;
} Rule;

typedef struct {
    char names[SYMBOLS][NAME_SIZE];
    Symbols by_token[256];
    Rule rules[RULES];
    size_t symbol_count, rule_count;
} Grammar;

/* While column j is filled, from the bottom up:
 *   ends[i][A]  holds the k such that A derives (i, k), and last_end[i][A] is the greatest;
 *   starts[A]   holds the k such that A derives (k, j), which lie from first_start to last_start.
 */
typedef struct {
    Stretch *ends, *starts;
    uint32_t *last_end;
    size_t stride, symbol_count;
} Chart;

static void *or_exit(void *pointer) {
    if (pointer) return pointer;
    perror("cyk");
    exit(2);
}

static size_t number_of(Grammar *grammar, const char *name) {
    size_t symbol = 0;
    while (symbol < grammar->symbol_count && strcmp(grammar->names[symbol], name) != 0) symbol++;
    if (symbol == SYMBOLS) exit(2);
    if (symbol == grammar->symbol_count)
        (void)snprintf(grammar->names[grammar->symbol_count++], NAME_SIZE, "%s", name);
    return symbol;
}

static void read_grammar(Grammar *grammar, FILE *file) {
    char head[NAME_SIZE];
    char left[NAME_SIZE];
    char right[NAME_SIZE];
    while (fscanf(file, "%15s -> %15s", head, left) == 2) {
        Symbols parent = (Symbols)1 << number_of(grammar, head);
        if (left[0] == '\'') {
            grammar->by_token[(unsigned char)left[1]] |= parent;
            continue;
        }
        if (fscanf(file, "%15s", right) != 1 || grammar->rule_count == RULES) exit(2);
        grammar->rules[grammar->rule_count++] =
            (Rule){parent, number_of(grammar, left), number_of(grammar, right)};
    }
}

static bool overlap(const Stretch *a, const Stretch *b) {
#if defined(__AVX512F__)
    return _mm512_test_epi64_mask(*(const __m512i *)a, *(const __m512i *)b) != 0;
#elif defined(__AVX2__)
    const __m256i *x = (const __m256i *)a;
    const __m256i *y = (const __m256i *)b;
    __m256i both = (x[0] & y[0]) | (x[1] & y[1]);
    return !_mm256_testz_si256(both, both);
#else
    uint64_t both = 0;
    for (size_t w = 0; w < STRETCH / 64; w++) both |= a->words[w] & b->words[w];
    return both != 0;
#endif
}

static uint32_t least(uint32_t a, uint32_t b) { return a < b ? a : b; }

static bool meet(const Stretch *ends, const Stretch *starts, uint32_t first, uint32_t last) {
    for (size_t s = first / STRETCH; s <= last / STRETCH; s++)
        if (overlap(&ends[s], &starts[s])) return true;
    return false;
}

static void set_bit(Stretch *vector, size_t k) {
    vector[k / STRETCH].words[k % STRETCH / 64] |= (uint64_t)1 << k % 64;
}

/* Gives the cell (0, j), from the cell (j - 1, j). */
static Symbols fill_column(Chart chart, const Grammar *grammar, uint32_t j, Symbols cell) {
    uint32_t first_start[SYMBOLS];
    uint32_t last_start[SYMBOLS] = {0};
    const Rule *rules_end = grammar->rules + grammar->rule_count;
    size_t row_size = chart.symbol_count * chart.stride;
    Stretch *ends = chart.ends + (j - 1) * row_size;
    uint32_t *last_end = chart.last_end + (j - 1) * chart.symbol_count;
    memset(first_start, 0xFF, sizeof first_start);
    memset(chart.starts, 0, row_size * sizeof(Stretch));
    for (uint32_t i = j - 1; i > 0; i--) {
        for (; cell != 0; cell &= cell - 1) {
            size_t symbol = (size_t)__builtin_ctzll(cell);
            set_bit(ends + symbol * chart.stride, j);
            set_bit(chart.starts + symbol * chart.stride, i);
            last_end[symbol] = j;
            first_start[symbol] = i;
            if (last_start[symbol] == 0) last_start[symbol] = i;
        }
        ends -= row_size;
        last_end -= chart.symbol_count;
        for (const Rule *rule = grammar->rules; rule < rules_end; rule++) {
            if (cell & rule->parent) continue;
            uint32_t first = first_start[rule->right];
            uint32_t last = least(last_end[rule->left], last_start[rule->right]);
            if (first > last) continue;
            if (meet(ends + rule->left * chart.stride, chart.starts + rule->right * chart.stride,
                     first, last))
                cell |= rule->parent;
        }
    }
    for (size_t symbol = 0; symbol < chart.symbol_count; symbol++) {
        if (!(cell >> symbol & 1)) continue;
        set_bit(ends + symbol * chart.stride, j);
        last_end[symbol] = j;
    }
    return cell;
}

static bool recognise(const Grammar *grammar, const unsigned char *tokens, uint32_t n) {
    /* An odd stride keeps the rows from all falling in the same sets of the cache. */
    Chart chart = {.stride = (n / STRETCH + 1) | 1, .symbol_count = grammar->symbol_count};
    size_t rows = n * chart.symbol_count;
    size_t bytes = (rows + SYMBOLS) * chart.stride * sizeof(Stretch);
    chart.starts = memset(or_exit(aligned_alloc(sizeof(Stretch), bytes)), 0, bytes);
    chart.ends = chart.starts + SYMBOLS * chart.stride;
    chart.last_end = or_exit(calloc(rows + 1, sizeof *chart.last_end));
    Symbols whole = 0;
    for (uint32_t j = 1; j <= n; j++)
        whole = fill_column(chart, grammar, j, grammar->by_token[tokens[j - 1]]);
    free(chart.starts);
    free(chart.last_end);
    return (whole & 1) != 0;
}

int main(int argc, char **argv) {
    static Grammar grammar;
    static unsigned char tokens[TOKENS];
    if (argc != 3) return 2;
    read_grammar(&grammar, or_exit(fopen(argv[1], "r")));
    FILE *input = or_exit(fopen(argv[2], "r"));
    uint32_t n = 0;
    for (int byte = getc(input); byte != EOF; byte = getc(input)) {
        if (n == TOKENS) return 2;
        if (byte > ' ') tokens[n++] = (unsigned char)byte;
    }
    bool accepted = recognise(&grammar, tokens, n);
    puts(accepted ? "accept" : "reject");
    return !accepted;
}
