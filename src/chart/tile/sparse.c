/* Closure, completion and product of sparse tiles, by memoised operations on interned sets.
 *
 * X = Y + A·X + X·B is solved a row at a time, from the bottom. Row i of A·X needs only the rows
 * below it. The row's cells are then finished from left to right, each adding its products with a
 * row of B to the cells after it. A tile on the diagonal is its own B. */
#include "chart/tile/sparse.h"

/* Where each row of a finished tile begins. A row ends at the first cell of another. */
typedef struct {
    const Cell *cells;
    Word rows; /* those that can be a right factor */
    uint16_t first[TILE_SIDE];
} Rows;

typedef struct {
    ThreadCache *local;
    RingCache *cache;
    Rows x; /* the cells finished so far */
    Cell *next;
    size_t products;
    Set sums[TILE_SIDE]; /* the current row, where it is pending */
    /* The masks' states at the rows and the columns. */
    const Mask *masks;
    const State *rows, *columns;
    const Set *predicted;  /* in place of `rows`, before the stretch */
    const uint32_t *kinds; /* of the stretch */
    size_t first_kind;     /* the place there of column 0 */
    Word omitted;          /* the rows of B whose tokens are not among its cells */
    Word passable;         /* those of them where the answer cannot end */
    size_t passed;         /* cells that were spent at once, and never written */
} Solver;

static void find_rows(const Tile *tile, Rows *rows) {
    rows->cells = cells_of(tile);
    Word present = 0;
    for (uint32_t c = tile->count; c-- > 0;) {
        rows->first[rows->cells[c].row] = (uint16_t)c;
        present |= bit_at(rows->cells[c].row);
    }
    rows->rows = tile->rows & present;
}

/* These give the new set of pending columns. */
static inline Word add(Solver *solver, Word pending, unsigned column, Set set) {
    if (pending & bit_at(column)) set = set_sum(solver->cache, solver->sums[column], set);
    solver->sums[column] = set;
    return pending | bit_at(column);
}

static inline Word add_products(Solver *solver, Word pending, Set left, const Rows *right,
                                unsigned middle) {
    const Cell *cell = right->cells + right->first[middle];
    do {
        Set product = set_product(solver->cache, left, cell->set);
        if (product != EMPTY_SET) pending = add(solver, pending, cell->column, product);
        solver->products++;
    } while ((++cell)->row == middle);
    return pending;
}

static inline Set roles_of(Set set) { return set & (CAN_BE_LEFT | CAN_BE_RIGHT); }

static inline Set starts_at(const Solver *solver, unsigned row) {
    return solver->predicted ? solver->predicted[row] : solver->masks[solver->rows[row]].starts;
}

static inline Set finish_at(const Solver *solver, Set sum, Set starts, unsigned column) {
    return set_finish(solver->cache, sum, starts, solver->masks[solver->columns[column]].ends);
}

static inline Set finish_token(const Solver *solver, unsigned column) {
    Set token = set_of_token(solver->cache, solver->kinds[solver->first_kind + column]);
    return finish_at(solver, token, solver->masks[solver->columns[column]].starts, column + 1);
}

/* ---- Tokens that a verdict leaves out ------------------------------------------------------- */

/* The states on both sides of a token tell all of its cell that a verdict can use. So they can be
 * the key to that cell, and to a whole step over it, at one lookup each. */
static inline uint64_t token_key(const Solver *solver, unsigned column) {
    return (uint64_t)solver->columns[column + 1] << STATE_BITS | solver->columns[column];
}

static Set remember(const Solver *solver, Memo *memo, uint64_t key, Set link, Set value) {
    RingCache *cache = solver->cache;
    if (cache->status == VALIANT_OK)
        cache->status = memo_put(cache->arena.context, memo, key, link, value);
    return value;
}

static Set learn_token(const Solver *solver, unsigned column) {
    Memo *memo = &solver->local->tokens;
    const MemoEntry *known = memo_find(memo, token_key(solver, column), 0);
    if (known) return known->value;
    return remember(solver, memo, token_key(solver, column), 0, finish_token(solver, column));
}

static inline Set token_by_states(const Solver *solver, unsigned column) {
    const MemoEntry *known = memo_glance(&solver->local->tokens, token_key(solver, column), 0);
    return known ? known->value : learn_token(solver, column);
}

static inline Set times_token(const Solver *solver, Set left, unsigned middle) {
    return set_product(solver->cache, left, token_by_states(solver, middle));
}

/* The row's mask fills the rest of a step's key. One that is too large for that gets no entry. */
enum { MASK_BITS = 64 - 2 * STATE_BITS, NO_KEY = (1 << MASK_BITS) - 1 };

static inline uint64_t row_key(Set starts) {
    return (uint64_t)(starts < NO_KEY ? starts : NO_KEY) << 2 * STATE_BITS;
}

static Set learn_step(const Solver *solver, Set left, Set starts, unsigned column) {
    uint64_t key = row_key(starts) | token_key(solver, column);
    const MemoEntry *known = memo_find(&solver->local->steps, key, left);
    if (known) return known->value;
    Set next = finish_at(solver, times_token(solver, left, column), starts, column + 1);
    return starts < NO_KEY ? remember(solver, &solver->local->steps, key, left, next) : next;
}

/* Takes a left child over the omitted tokens of `run` that follow it, for as long as it can be
 * nothing else. Such a cell meets no other, so it need not be written. */
static inline Set pass_run(Solver *solver, Set set, Set starts, Word run, unsigned *column) {
    unsigned at = *column;
    unsigned end = at + lowest_bit(~(run >> at)); /* the last token of a band is never omitted */
    uint64_t row = row_key(starts);
    Memo steps = solver->local->steps;
    for (; at < end && roles_of(set) == CAN_BE_LEFT; at++) {
        const MemoEntry *known = memo_glance(&steps, row | token_key(solver, at), set);
        if (known) {
            set = known->value;
        } else {
            set = learn_step(solver, set, starts, at);
            steps = solver->local->steps;
        }
    }
    solver->passed += at - *column;
    *column = at;
    return set;
}

/* ---- Rows ----------------------------------------------------------------------------------- */

/* Adds the products of a finished cell with row `middle` of B. */
static inline Word extend(Solver *solver, Word pending, Set left, const Rows *b, unsigned middle) {
    if (!(solver->omitted & bit_at(middle)))
        return b->rows & bit_at(middle) ? add_products(solver, pending, left, b, middle) : pending;
    Set product = times_token(solver, left, middle);
    return product == EMPTY_SET ? pending : add(solver, pending, middle + 1, product);
}

/* `set` is the row's first cell, finished, and the others are `pending`. */
static inline void solve_row(Solver *solver, unsigned row, Set set, unsigned column, Word pending,
                             const Rows *b) {
    Set starts = starts_at(solver, row);
    Set roles = 0;
    Cell *next = solver->next;
    solver->x.first[row] = (uint16_t)(next - solver->x.cells);
    for (;;) {
        Word run = solver->passable & ~(pending >> 1);
        if (run & bit_at(column)) set = pass_run(solver, set, starts, run, &column);
        *next = (Cell){set, (uint8_t)row, (uint8_t)column};
        next += set != EMPTY_SET;
        next->row = NO_ROW;
        roles |= set;
        if (set & CAN_BE_LEFT) pending = extend(solver, pending, set, b, column);
        if (!pending) break;
        column = lowest_bit(pending);
        pending &= pending - 1;
        set = finish_at(solver, solver->sums[column], starts, column);
    }
    solver->next = next;
    solver->x.rows |= (Word)((roles & CAN_BE_RIGHT) != 0) << row;
}

static inline void solve_pending_row(Solver *solver, unsigned row, Word pending, const Rows *b) {
    if (!pending) return;
    unsigned column = lowest_bit(pending);
    Set starts = starts_at(solver, row);
    solve_row(solver, row, finish_at(solver, solver->sums[column], starts, column), column,
              pending & (pending - 1), b);
}

static const State *band_states(const Stretch *stretch, uint32_t band) {
    static const State no_masks[TILE_SIDE] = {NO_MASK};
    return stretch->states ? stretch->states + (band * TILE_SIDE - stretch->origin) : no_masks;
}

static void start_solver(Solver *solver, Worker *worker, uint32_t row, uint32_t column) {
    const Stretch *stretch = &worker->tiling->stretch;
    bool earlier = row < stretch->first_band;
    solver->local = worker->local;
    solver->cache = &worker->local->cache;
    solver->masks = stretch->masks;
    solver->rows = earlier ? NULL : band_states(stretch, row);
    solver->predicted = earlier ? stretch->predicted[row] : NULL;
    solver->columns = band_states(stretch, column);
    solver->x.cells = solver->next = worker->local->cells;
    solver->kinds = stretch->kinds;
    solver->first_kind = column * TILE_SIDE - stretch->origin;
    solver->x.rows = solver->omitted = solver->passable = 0;
    solver->products = solver->passed = 0;
}

/* Finishes a band's tokens, and gives the rows where one can only be a right child. */
static Word find_lone_tokens(const Solver *solver, unsigned count, Set *restrict tokens) {
    Memo memo = solver->local->tokens;
    Word lone = 0;
    for (unsigned row = count; row-- > 0;) {
        const MemoEntry *known = memo_glance(&memo, token_key(solver, row), 0);
        if (known) {
            tokens[row] = known->value;
        } else {
            tokens[row] = learn_token(solver, row);
            memo = solver->local->tokens;
        }
        lone = 2 * lone + (roles_of(tokens[row]) == CAN_BE_RIGHT);
    }
    return lone;
}

static Status end_solver(Solver *solver, Worker *worker, size_t max_products, size_t *count) {
    *count = (size_t)(solver->next - solver->x.cells);
    solver->cache->work += 64 + 4 * (solver->products + solver->passed + *count);
    worker->counts.products += solver->products;
    if (solver->products > max_products)
        *count = TOO_DENSE;
    else
        worker->counts.cells += solver->passed;
    return ring_cache_take_status(solver->cache);
}

Status sparse_close(Worker *worker, uint32_t band, size_t max_products, size_t *count) {
    const Tiling *tiling = worker->tiling;
    Solver solver;
    start_solver(&solver, worker, band, band);
    Set tokens[TILE_SIDE];
    unsigned token_count = band_height(&tiling->stretch, band) - 1;
    /* The first band may hold the answer. */
    if (tiling->omitted && band > 0)
        solver.omitted = solver.passable = find_lone_tokens(&solver, token_count, tokens);
    else
        for (unsigned row = 0; row < token_count; row++) tokens[row] = finish_token(&solver, row);

    for (Word rows = (bit_at(token_count) - 1) & ~solver.omitted;
         rows && solver.products <= max_products;) {
        unsigned row = highest_bit(rows);
        rows ^= bit_at(row);
        solve_row(&solver, row, tokens[row], row + 1, 0, &solver.x);
    }
    TRY(end_solver(&solver, worker, max_products, count));
    if (solver.omitted && *count != TOO_DENSE)
        tiling->omitted[band - tiling->stretch.first_band].rows = solver.omitted;
    return VALIANT_OK;
}

/* The cells of a sum, chained by row. */
typedef struct {
    const Cell *cells;
    Word rows;
    uint32_t last[TILE_SIDE];
    uint32_t *before; /* by cell */
} Chains;

static Status chain_rows(Worker *worker, const Tile *y, Chains *chains) {
    Indices *room = &worker->local->chains;
    VECTOR_RESERVE(worker->store.arena.context, room, y->count);
    chains->cells = cells_of(y);
    chains->rows = 0;
    chains->before = room->items;
    for (uint32_t c = 0; c < y->count; c++) {
        unsigned row = chains->cells[c].row;
        chains->before[c] = chains->rows & bit_at(row) ? chains->last[row] : NONE;
        chains->last[row] = c;
        chains->rows |= bit_at(row);
    }
    return VALIANT_OK;
}

static Word add_row_of_y(Solver *solver, Chains *y, unsigned row) {
    Word pending = 0;
    for (uint32_t c = y->last[row]; c != NONE; c = y->before[c])
        pending = add(solver, pending, y->cells[c].column, y->cells[c].set);
    y->rows ^= bit_at(row);
    return pending;
}

Status sparse_complete(Worker *worker, Site site, const Tile *a, const Tile *y, const Tile *b,
                       size_t max_products, size_t *count) {
    Solver solver;
    Rows b_rows;
    Chains y_rows;
    start_solver(&solver, worker, site.row, site.column);
    solver.omitted = omitted_rows(worker->tiling, site.column);
    solver.passable = solver.omitted & ~answer_columns(&worker->tiling->stretch, site);
    b_rows.cells = NULL;
    b_rows.rows = 0;
    if (b) find_rows(b, &b_rows);
    TRY(chain_rows(worker, y, &y_rows));
    const Cell *left = a ? cells_of(a) : NULL;
    const Cell *end = a ? left + a->count : NULL;
    while (solver.products <= max_products) {
        /* The next row is the next of Y, unless a cell of A meets X before that. */
        int row = y_rows.rows ? (int)highest_bit(y_rows.rows) : -1;
        if (row < 0 && !(a && a->columns & solver.x.rows)) break;
        while (left != end && left->row > row && !(solver.x.rows & bit_at(left->column))) left++;
        if (left != end && left->row > row) row = left->row;
        if (row < 0) break;
        Word pending =
            y_rows.rows & bit_at((size_t)row) ? add_row_of_y(&solver, &y_rows, (unsigned)row) : 0;
        for (; left != end && left->row == row; left++)
            if (solver.x.rows & bit_at(left->column))
                pending = add_products(&solver, pending, left->set, &solver.x, left->column);
        solve_pending_row(&solver, (unsigned)row, pending, &b_rows);
    }
    return end_solver(&solver, worker, max_products, count);
}

Status sparse_multiply_add(Worker *worker, Tile **sum, const Tile *left, const Tile *right) {
    RingCache *cache = &worker->local->cache;
    Rows rows;
    find_rows(right, &rows);
    for (const Cell *x = cells_of(left); x->row != NO_ROW; x++) {
        if (!(rows.rows & bit_at(x->column))) continue;
        for (const Cell *y = rows.cells + rows.first[x->column]; y->row == x->column; y++) {
            Set product = set_product(cache, x->set, y->set);
            cache->work += 4;
            worker->counts.products++;
            if (product == EMPTY_SET) continue;
            if (!*sum || ((*sum)->count + 1) * sizeof(Cell) > tile_room(*sum))
                TRY(store_grow(&worker->store, sum, 1, false));
            cells_of(*sum)[(*sum)->count++] = (Cell){product, x->row, y->column};
        }
    }
    return ring_cache_take_status(cache);
}
