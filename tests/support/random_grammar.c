#include "support/random_grammar.h"

#include "base/bits.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char NAMES[] = "SABCDE";
enum { MAX_NAMES = sizeof NAMES - 1, MAX_DEPTH = 2 };

uint64_t random_next(Random *random) {
    uint64_t x = random->state += 0x9E3779B97F4A7C15U;
    x = (x ^ x >> 30) * 0xBF58476D1CE4E5B9U;
    x = (x ^ x >> 27) * 0x94D049BB133111EBU;
    return x ^ x >> 31;
}

uint32_t random_below(Random *random, uint32_t bound) {
    return (uint32_t)((random_next(random) >> 32) * bound >> 32);
}

Features random_features(Random *random) {
    uint64_t coins = random_next(random);
    return (Features){.empty_rules = (coins & 1) != 0,
                      .unit_cycles = (coins & 2) != 0,
                      .repetition = (coins & 4) != 0,
                      .weights = (coins & 8) != 0,
                      .chars = (coins & 16) != 0};
}

/* ---- Writing: each function adds text, and gives the shape of what it wrote ----------------- */

/* Shape i is name i. A `floor` is the first name that may cover the whole span of the rule: that
 * keeps out unwanted cycles, and those through a negation. */
typedef struct {
    Random *random;
    Features features;
    RandomGrammar *grammar;
    uint32_t names, current, empty;
} Writer;

static uint32_t roll(Writer *w, uint32_t sides) { return random_below(w->random, sides); }

static void put(Writer *w, const char *text) {
    size_t size = strlen(text);
    if (w->grammar->size + size >= MAX_RANDOM_TEXT) abort();
    memcpy(w->grammar->text + w->grammar->size, text, size + 1);
    w->grammar->size += size;
}

static uint32_t add_shape(Writer *w, Shape shape) {
    if (w->grammar->shape_count == MAX_RANDOM_SHAPES) abort();
    w->grammar->shapes[w->grammar->shape_count] = shape;
    return w->grammar->shape_count++;
}

static uint32_t both(Writer *w, uint32_t left, uint32_t right) {
    return add_shape(w, (Shape){.kind = SHAPE_BOTH, .left = left, .right = right});
}

static uint32_t either(Writer *w, uint32_t left, uint32_t right) {
    return add_shape(w, (Shape){.kind = SHAPE_EITHER, .left = left, .right = right});
}

static uint32_t letter(Writer *w, char code) {
    return add_shape(w, (Shape){.kind = SHAPE_LETTER, .left = (uint32_t)code});
}

static uint32_t write_name(Writer *w, uint32_t name) {
    put(w, (char[]){' ', NAMES[name], 0});
    return name;
}

static uint32_t write_terminal(Writer *w) {
    char first = (char)('a' + roll(w, w->grammar->letters));
    char second = (char)('a' + roll(w, w->grammar->letters));
    uint32_t shape = letter(w, first);
    uint32_t kind = w->features.chars ? roll(w, 6) : 2;
    if (kind == 0) {
        put(w, (char[]){' ', '\'', first, second, '\'', 0});
        return both(w, shape, letter(w, second));
    }
    if (kind == 1 && first + 1 == second) {
        put(w, (char[]){' ', '[', first, '-', second, ']', 0});
        return either(w, shape, letter(w, second));
    }
    put(w, (char[]){' ', '\'', first, '\'', 0});
    return shape;
}

static uint32_t write_symbol(Writer *w, uint32_t floor) {
    if (floor >= w->names || roll(w, 3) == 0) return write_terminal(w);
    return write_name(w, floor + roll(w, w->names - floor));
}

static uint32_t write_sequence(Writer *w, uint32_t floor, unsigned depth, bool solid);

static uint32_t write_group(Writer *w, uint32_t floor, unsigned depth, bool solid) {
    if (roll(w, 2)) return solid ? write_terminal(w) : write_symbol(w, floor);
    put(w, " (");
    uint32_t shape = write_sequence(w, floor, depth + 1, solid);
    if (roll(w, 2)) {
        put(w, " |");
        shape = either(w, shape, write_sequence(w, floor, depth + 1, solid));
    }
    put(w, " )");
    return shape;
}

static uint32_t write_repetition(Writer *w, uint32_t floor, unsigned depth) {
    static const struct {
        const char *text;
        uint32_t min, extra;
        bool open;
    } KINDS[] = {{"*", 0, 0, true},      {"*", 0, 0, true},      {"+", 1, 0, true},
                 {"?", 0, 1, false},     {"{2,2}", 2, 0, false}, {"{0,3}", 0, 3, false},
                 {"{1,6}", 1, 5, false}, {"", 1, 0, false}};
    uint32_t kind = roll(w, sizeof KINDS / sizeof *KINDS);
    uint32_t item = write_group(w, floor, depth, KINDS[kind].open && !w->features.unit_cycles);
    put(w, KINDS[kind].text);
    uint32_t shape = w->empty;
    if (KINDS[kind].open) {
        shape = either(w, w->empty, w->empty);
        w->grammar->shapes[shape].right = both(w, shape, item);
    }
    for (uint32_t i = 0; i < KINDS[kind].extra; i++)
        shape = either(w, w->empty, both(w, shape, item));
    for (uint32_t i = 0; i < KINDS[kind].min; i++) shape = both(w, shape, item);
    return shape;
}

static uint32_t write_item(Writer *w, uint32_t floor, unsigned depth) {
    if (w->features.repetition && depth < MAX_DEPTH && roll(w, 3 + 3 * depth) == 0)
        return write_repetition(w, floor, depth);
    return write_symbol(w, floor);
}

/* A `solid` sequence holds a terminal, so it is never empty and no name covers all of it. */
static uint32_t write_sequence(Writer *w, uint32_t floor, unsigned depth, bool solid) {
    uint32_t length = 1 + roll(w, depth ? 2 : 3);
    uint32_t terminal_at = solid || roll(w, 3) == 0 ? roll(w, length) : length;
    bool may_vanish = w->features.empty_rules || w->features.repetition;
    if (terminal_at < length || (length > 1 && !may_vanish)) floor = 0;
    uint32_t shape = w->empty;
    for (uint32_t i = 0; i < length; i++)
        shape = both(w, shape, i == terminal_at ? write_terminal(w) : write_item(w, floor, depth));
    return shape;
}

/* A step of a left- or right-recursive list, of this name or by way of another. */
static uint32_t write_list_step(Writer *w) {
    uint32_t name = roll(w, 3) ? w->current : roll(w, w->names);
    if (roll(w, 2)) {
        write_name(w, name);
        return both(w, name, write_sequence(w, 0, 1, true));
    }
    uint32_t item = write_sequence(w, 0, 1, true);
    return both(w, item, write_name(w, name));
}

/* Cycles stay within one half of the names, and negation leads from the first to the second. */
static uint32_t write_conjunction(Writer *w, uint32_t floor) {
    uint32_t half = w->names / 2;
    uint32_t shape = write_sequence(w, floor, 1, false);
    do {
        bool negated = roll(w, 2) != 0;
        put(w, negated ? " & ~(" : " & (");
        write_sequence(w, !negated ? floor : w->current < half ? half : w->names, 1, false);
        put(w, " )");
    } while (roll(w, 5) == 0);
    return shape;
}

static uint32_t rule_floor(const Writer *w) {
    if (!w->features.unit_cycles) return w->current + 1;
    return w->features.boolean && w->current >= w->names / 2 ? w->names / 2 : 0;
}

static uint32_t write_body(Writer *w) {
    if (w->features.cnf) {
        if (roll(w, 6) == 0) return write_terminal(w);
        uint32_t left = write_name(w, roll(w, w->names));
        return both(w, left, write_name(w, roll(w, w->names)));
    }
    if (w->features.boolean && roll(w, 3) == 0) return write_conjunction(w, rule_floor(w));
    return roll(w, 3) == 0 ? write_list_step(w) : write_sequence(w, rule_floor(w), 0, false);
}

/* The rule that makes sure that a name derives something. */
static uint32_t write_base(Writer *w) {
    if (w->current == 0 || !w->features.empty_rules || roll(w, 2)) return write_terminal(w);
    put(w, " ''");
    return w->empty;
}

static uint32_t write_rule(Writer *w, uint32_t (*write)(Writer *)) {
    static const char *const WEIGHTS[] = {" [0.1]", " [0.125]", " [0.2]",  " [0.25]",
                                          " [0.3]", " [0.5]",   " [0.05]", " [0.7]"};
    put(w, (char[]){NAMES[w->current], ' ', '-', '>', 0});
    uint32_t shape = write(w);
    if (w->features.weights) put(w, WEIGHTS[roll(w, sizeof WEIGHTS / sizeof *WEIGHTS)]);
    put(w, "\n");
    return shape;
}

void random_grammar(Random *random, Features features, RandomGrammar *grammar) {
    if (features.cnf) features = (Features){.cnf = true, .weights = features.weights};
    Writer w = {.random = random, .features = features, .grammar = grammar};
    w.names = 2 + roll(&w, MAX_NAMES - 1);
    grammar->size = grammar->lengths_known = grammar->shape_count = 0;
    grammar->letters = 2 + roll(&w, 2);
    for (uint32_t name = 0; name < w.names; name++) add_shape(&w, (Shape){0});
    uint32_t nothing = add_shape(&w, (Shape){.kind = SHAPE_NOTHING});
    w.empty = add_shape(&w, (Shape){.kind = SHAPE_EMPTY});
    put(&w, features.chars ? "%start S\n%tokens chars\n" : "%start S\n");
    for (; w.current < w.names; w.current++) {
        uint32_t rules = nothing;
        for (uint32_t count = 1 + roll(&w, 3); count > 0; count--)
            rules = either(&w, rules, write_rule(&w, write_body));
        uint32_t base = write_rule(&w, write_base);
        grammar->shapes[w.current] = (Shape){.kind = SHAPE_EITHER, .left = rules, .right = base};
    }
}

/* ---- Drawing inputs ------------------------------------------------------------------------- */

void random_input(Random *random, const RandomGrammar *grammar, size_t length, char *input) {
    for (size_t i = 0; i < length; i++)
        input[i] = (char)('a' + random_below(random, grammar->letters));
    input[length] = 0;
}

static bool derives(const RandomGrammar *grammar, uint32_t shape, size_t length) {
    return bits_has(grammar->shapes[shape].lengths, length);
}

/* A length for the left part, searching round from `from`; above `length` if there is none. */
static size_t find_cut(const RandomGrammar *grammar, const Shape *shape, size_t length,
                       size_t from) {
    for (size_t tries = 0, cut = from; tries <= length; tries++, cut = cut < length ? cut + 1 : 0)
        if (derives(grammar, shape->left, cut) && derives(grammar, shape->right, length - cut))
            return cut;
    return length + 1;
}

static bool parts_derive(const RandomGrammar *grammar, const Shape *shape, size_t length) {
    switch (shape->kind) {
    case SHAPE_EMPTY: return length == 0;
    case SHAPE_LETTER: return length == 1;
    case SHAPE_BOTH: return find_cut(grammar, shape, length, 0) <= length;
    case SHAPE_EITHER:
        return derives(grammar, shape->left, length) || derives(grammar, shape->right, length);
    default: return false;
    }
}

static void learn_length(RandomGrammar *grammar, size_t length) {
    for (bool changed = true; changed;) {
        changed = false;
        for (uint32_t s = 0; s < grammar->shape_count; s++) {
            if (derives(grammar, s, length) || !parts_derive(grammar, &grammar->shapes[s], length))
                continue;
            bits_add(grammar->shapes[s].lengths, length);
            changed = true;
        }
    }
}

/* Loops on the longer part and recurses on the shorter, so the stack stays shallow. */
static void draw(Random *random, const RandomGrammar *grammar, uint32_t from, size_t length,
                 char *input) {
    while (length > 0) {
        const Shape *shape = &grammar->shapes[from];
        if (shape->kind == SHAPE_LETTER) {
            *input = (char)shape->left;
            return;
        }
        if (shape->kind == SHAPE_EITHER) {
            uint32_t part = random_below(random, 2) ? shape->left : shape->right;
            if (derives(grammar, part, length)) from = part;
            continue;
        }
        size_t cut = find_cut(grammar, shape, length, random_below(random, (uint32_t)length + 1));
        if (2 * cut < length) {
            draw(random, grammar, shape->left, cut, input);
            from = shape->right;
            input += cut;
            length -= cut;
        } else {
            draw(random, grammar, shape->right, length - cut, input + cut);
            from = shape->left;
            length = cut;
        }
    }
}

bool random_sentence(Random *random, RandomGrammar *grammar, size_t length, char *input) {
    if (length > MAX_RANDOM_SENTENCE) abort();
    while (grammar->lengths_known <= length) learn_length(grammar, grammar->lengths_known++);
    random_input(random, grammar, length, input);
    if (!derives(grammar, 0, length)) return false;
    draw(random, grammar, 0, length, input);
    return true;
}
