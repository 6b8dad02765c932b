#include "tools/generate/enumerate.h"

#include "base/bits.h"
#include "base/priority.h"

/* One token class, or two phrases. */
typedef struct Phrase Phrase;
struct Phrase {
    const Phrase *left, *right;
    Phrase *next;  /* in its stream, if that has come so far */
    uint64_t head; /* the first token classes, packed from the top: enough for most comparisons */
    bool ambiguous;
};

typedef struct Stream Stream;

/* Walks the product of two streams in order. A token class has neither. */
typedef struct {
    Stream *lefts, *rights;
    Phrase phrase; /* where it stands; a part is NULL before its stream's first */
    bool left_due; /* the left part is to move on, and not just the right one */
    bool repeated; /* the rule stands for several derivations */
} Cursor;

struct Stream {
    uint32_t symbol;
    uint64_t slack, length;
    Phrase *first, *last;
    VECTOR(Cursor) cursors; /* a heap of `ready` ones, then those that are to move on */
    size_t ready;
    bool started, ended;
};

typedef VECTOR(Stream *) Streams;

struct Enumerator {
    Language *language;
    Context *context;
    Arena arena;
    unsigned class_bits;
    Streams *streams; /* by symbol, then by slack */
    Streams waiting;  /* each for a phrase of the next */
    VECTOR(const Phrase *) parts;
    Indices spelt[2];
    Stream *sorting;
    uint64_t compared; /* token classes, since the budget was last charged */
    uint64_t longest;  /* of the sentences that are wanted */
    bool empty_given;
    uint64_t slack; /* of the start symbol's current stream */
    const Phrase *given;
    Sentence sentence;
};

Status enumerator_create(Language *language, Enumerator **enumerator) {
    *enumerator = memory_take(language->context, 1, sizeof **enumerator);
    if (!*enumerator) return memory_failure(language->context);
    **enumerator = (Enumerator){.language = language,
                                .context = language->context,
                                .arena = {.context = language->context},
                                .longest = UINT64_MAX,
                                .class_bits = highest_bit(language->classes.count | 1) + 1};
    ARENA_NEW(&(*enumerator)->arena, (*enumerator)->streams, language->cnf.bnf.symbols.count);
    return VALIANT_OK;
}

void enumerator_free(Enumerator *enumerator) {
    if (!enumerator) return;
    Context *context = enumerator->context;
    for (size_t s = 0; enumerator->streams && s < enumerator->language->cnf.bnf.symbols.count;
         s++) {
        Streams *streams = &enumerator->streams[s];
        for (size_t i = 0; i < streams->count; i++)
            if (streams->items[i]) VECTOR_FREE(context, &streams->items[i]->cursors);
        VECTOR_FREE(context, streams);
    }
    VECTOR_FREE(context, &enumerator->waiting);
    VECTOR_FREE(context, &enumerator->parts);
    VECTOR_FREE(context, &enumerator->spelt[0]);
    VECTOR_FREE(context, &enumerator->spelt[1]);
    arena_free(&enumerator->arena);
    memory_free(context, enumerator);
}

/* ---- Order ---------------------------------------------------------------------------------- */

/* `out` and `parts` have room for the phrase's length. */
static void spell(Enumerator *enumerator, const Phrase *phrase, uint32_t *out) {
    const Phrase **parts = enumerator->parts.items;
    for (size_t depth = 0;; phrase = parts[--depth]) {
        for (; phrase->left; phrase = phrase->left) parts[depth++] = phrase->right;
        *out++ = (uint32_t)(phrase->head >> (64 - enumerator->class_bits));
        if (depth == 0) return;
    }
}

/* Of two phrases of the stream that is being sorted. */
static int compare(Enumerator *enumerator, const Phrase *x, const Phrase *y) {
    uint64_t length = enumerator->sorting->length;
    if (x->head != y->head || length * enumerator->class_bits <= 64)
        return (x->head > y->head) - (x->head < y->head);
    uint32_t *xs = enumerator->spelt[0].items;
    uint32_t *ys = enumerator->spelt[1].items;
    spell(enumerator, x, xs);
    spell(enumerator, y, ys);
    enumerator->compared += length;
    for (uint64_t i = 0; i < length; i++)
        if (xs[i] != ys[i]) return xs[i] < ys[i] ? -1 : 1;
    return 0;
}

static bool cursor_precedes(void *user, size_t i, size_t j) {
    Enumerator *enumerator = user;
    const Cursor *cursors = enumerator->sorting->cursors.items;
    return compare(enumerator, &cursors[i].phrase, &cursors[j].phrase) < 0;
}

static void swap_cursors(void *user, size_t i, size_t j) {
    Cursor *cursors = ((Enumerator *)user)->sorting->cursors.items;
    Cursor kept = cursors[i];
    cursors[i] = cursors[j];
    cursors[j] = kept;
}

static Status spend(Enumerator *enumerator, uint64_t steps) {
    steps += enumerator->compared / 16;
    enumerator->compared %= 16;
    return step_budget_spend(&enumerator->language->budget, steps);
}

/* ---- Streams -------------------------------------------------------------------------------- */

static Status stream_of(Enumerator *enumerator, uint32_t symbol, uint64_t slack, Stream **stream) {
    Streams *streams = &enumerator->streams[symbol];
    while (streams->count <= slack) VECTOR_PUSH(enumerator->context, streams, NULL);
    if (!streams->items[slack]) {
        ARENA_NEW(&enumerator->arena, streams->items[slack], 1);
        uint64_t length = enumerator->language->yields[symbol].least + slack;
        *streams->items[slack] = (Stream){.symbol = symbol, .slack = slack, .length = length};
    }
    *stream = streams->items[slack];
    return spend(enumerator, 1);
}

static Status add_token_classes(Enumerator *enumerator, Stream *stream, const Production *rule) {
    const Digraph *of = &enumerator->language->classes.classes_of;
    uint32_t terminal = enumerator->language->cnf.bnf.symbols.items[rule->symbols[0]].terminal;
    enumerator->sorting = stream;
    for (uint32_t i = of->first[terminal]; i < of->first[terminal + 1]; i++) {
        Phrase token_class = {.head = (uint64_t)of->to[i] << (64 - enumerator->class_bits),
                              .ambiguous = rule->weight > 1};
        VECTOR_PUSH(enumerator->context, &stream->cursors, (Cursor){.phrase = token_class});
        priority_insert((Priority){cursor_precedes, swap_cursors}, enumerator, stream->ready++);
    }
    return spend(enumerator, of->first[terminal + 1] - of->first[terminal]);
}

static Status add_products(Enumerator *enumerator, Stream *stream, const Production *rule) {
    Splits splits = language_splits(enumerator->language, rule, stream->slack);
    for (uint64_t i = splits.first; i < splits.end; i++) {
        if (language_count_split(enumerator->language, rule, splits, i).mantissa == 0) continue;
        Cursor cursor = {.left_due = true, .repeated = rule->weight > 1};
        TRY(stream_of(enumerator, rule->symbols[0], i, &cursor.lefts));
        TRY(stream_of(enumerator, rule->symbols[1], splits.shared - i, &cursor.rights));
        VECTOR_PUSH(enumerator->context, &stream->cursors, cursor);
    }
    return VALIANT_OK;
}

static Status start_stream(Enumerator *enumerator, Stream *stream) {
    const Bnf *bnf = &enumerator->language->cnf.bnf;
    const Digraph *of = &bnf->productions_of;
    stream->started = true;
    for (uint32_t p = of->first[stream->symbol]; p < of->first[stream->symbol + 1]; p++) {
        const Production *rule = &bnf->productions.items[of->to[p]];
        if (rule->length == 1 && stream->length == 1)
            TRY(add_token_classes(enumerator, stream, rule));
        if (rule->length == 2) TRY(add_products(enumerator, stream, rule));
    }
    return VALIANT_OK;
}

static const Phrase *after(const Stream *stream, const Phrase *phrase) {
    return phrase ? phrase->next : stream->first;
}

/* Moves a cursor on, unless it needs more of `*wanted` first. False if it cannot move. */
static bool move(Cursor *cursor, Stream **wanted) {
    Phrase *phrase = &cursor->phrase;
    if (!cursor->lefts) return false;
    if (cursor->rights->ended && !after(cursor->rights, phrase->right)) cursor->left_due = true;
    if (cursor->left_due) {
        const Phrase *left = after(cursor->lefts, phrase->left);
        if (!left && !cursor->lefts->ended) *wanted = cursor->lefts;
        if (!left) return false;
        *phrase = (Phrase){.left = left};
        cursor->left_due = false;
    }
    const Phrase *right = after(cursor->rights, phrase->right);
    if (right)
        phrase->right = right;
    else
        *wanted = cursor->rights;
    return right != NULL;
}

/* Moves the cursors that are due into the heap, or stops at one that needs more of `*wanted`. */
static Status move_cursors(Enumerator *enumerator, Stream *stream, Stream **wanted) {
    while (stream->ready < stream->cursors.count) {
        Cursor *cursor = &stream->cursors.items[stream->ready];
        Phrase *phrase = &cursor->phrase;
        if (move(cursor, wanted)) {
            uint64_t shift = cursor->lefts->length * enumerator->class_bits;
            phrase->head = phrase->left->head | (shift < 64 ? phrase->right->head >> shift : 0);
            phrase->ambiguous =
                cursor->repeated || phrase->left->ambiguous || phrase->right->ambiguous;
            priority_insert((Priority){cursor_precedes, swap_cursors}, enumerator, stream->ready++);
        } else if (*wanted) {
            break;
        } else {
            *cursor = stream->cursors.items[--stream->cursors.count];
        }
        TRY(spend(enumerator, 1));
    }
    return VALIANT_OK;
}

/* The least phrase of the heap becomes the stream's next, and all cursors that stand on it fall
 * due. */
static Status emit(Enumerator *enumerator, Stream *stream) {
    Phrase *phrase = arena_take_raw(&enumerator->arena, sizeof *phrase, _Alignof(Phrase));
    if (!phrase) return memory_failure(enumerator->context);
    assert(stream->ready > 0 && stream->ready == stream->cursors.count);
    *phrase = stream->cursors.items[0].phrase;
    for (;; phrase->ambiguous = true) {
        priority_extract((Priority){cursor_precedes, swap_cursors}, enumerator, stream->ready--);
        TRY(spend(enumerator, 1));
        if (stream->ready == 0 ||
            compare(enumerator, phrase, &stream->cursors.items[0].phrase) != 0)
            break;
    }
    *(stream->last ? &stream->last->next : &stream->first) = phrase;
    stream->last = phrase;
    return VALIANT_OK;
}

/* Gives a stream one more phrase, or ends it. */
static Status advance(Enumerator *enumerator, Stream *stream) {
    Streams *waiting = &enumerator->waiting;
    VECTOR_PUSH(enumerator->context, waiting, stream);
    while (waiting->count > 0) {
        Stream *wanted = NULL;
        enumerator->sorting = stream = waiting->items[waiting->count - 1];
        if (!stream->started) TRY(start_stream(enumerator, stream));
        TRY(move_cursors(enumerator, stream, &wanted));
        if (wanted) {
            VECTOR_PUSH(enumerator->context, waiting, wanted);
            continue;
        }
        stream->ended = stream->ready == 0;
        if (stream->ended) VECTOR_FREE(enumerator->context, &stream->cursors);
        if (!stream->ended) TRY(emit(enumerator, stream));
        waiting->count--;
    }
    return VALIANT_OK;
}

/* ---- Sentences ------------------------------------------------------------------------------ */

void enumerator_stop_after(Enumerator *enumerator, uint64_t length) {
    enumerator->longest = length;
}

uint64_t enumerator_length(const Enumerator *enumerator) {
    return enumerator->empty_given ? language_start(enumerator->language)->least + enumerator->slack
                                   : 0;
}

/* Sets `given` to the next phrase of the current length, or to NULL. */
static Status next_of_length(Enumerator *enumerator) {
    Language *language = enumerator->language;
    Stream *stream = NULL;
    if (enumerator_length(enumerator) > VALIANT_MAX_INPUT) return VALIANT_TOO_LARGE;
    TRY(language_extend(language, enumerator->slack));
    if (language_start(language)->counts.items[enumerator->slack].mantissa == 0) return VALIANT_OK;
    size_t length = (size_t)enumerator_length(enumerator);
    TRY(spend(enumerator, length / 16));
    VECTOR_RESERVE(enumerator->context, &enumerator->parts, length);
    VECTOR_RESERVE(enumerator->context, &enumerator->spelt[0], length);
    VECTOR_RESERVE(enumerator->context, &enumerator->spelt[1], length);
    TRY(stream_of(enumerator, language->cnf.bnf.start, enumerator->slack, &stream));
    TRY(advance(enumerator, stream));
    enumerator->given = after(stream, enumerator->given);
    return VALIANT_OK;
}

Status enumerator_next(Enumerator *enumerator, const Sentence **sentence) {
    const Language *language = enumerator->language;
    *sentence = &enumerator->sentence;
    if (!enumerator->empty_given) {
        enumerator->empty_given = true;
        enumerator->sentence.ambiguous = language->empty_count > 1;
        if (language->empty_count > 0) return VALIANT_OK;
    }
    bool more = language->cnf.bnf.productions.count > (language->empty_count > 0 ? 1 : 0);
    for (; more && enumerator->slack <= language_start(language)->most_slack; enumerator->slack++) {
        if (enumerator_length(enumerator) > enumerator->longest) break;
        TRY(next_of_length(enumerator));
        if (!enumerator->given) continue;
        spell(enumerator, enumerator->given, enumerator->spelt[0].items);
        enumerator->sentence = (Sentence){enumerator->spelt[0].items, enumerator_length(enumerator),
                                          enumerator->given->ambiguous};
        return VALIANT_OK;
    }
    *sentence = NULL;
    return VALIANT_OK;
}
