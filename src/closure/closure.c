/* Valiant's recursion. It works in place, and its depth is the logarithm of the matrix's side.
 *
 *     closure [A Y] = [A' completion(A', Y, B')]     A' = closure A,  B' = closure B
 *             [0 B]   [0  B'                   ]
 *
 *     X = completion(A, Y, B):
 *         X21 = completion(A22, Y21,                     B11)
 *         X11 = completion(A11, Y11 + A12·X21,           B11)   } independent
 *         X22 = completion(A22, Y22 + X21·B12,           B22)   } of each other
 *         X12 = completion(A11, Y12 + A12·X22 + X11·B12, B22)
 */
#include "closure/closure.h"

/* One of two independent steps, as another thread can take it. */
typedef struct {
    const Recursion *r;
    Site site;
    Block **out;
    Block *left, *right; /* factors to add to *out */
    Block *a, *b;
} Half;

static const Quad empty_quad = {0};

static const Quad *quadrants(const Block *block) { return block ? block : &empty_quad; }

/* The site of quadrant (row, column), each 1 or 2, for a product through `middle`. */
static Site quadrant(Site site, unsigned row, uint32_t middle, unsigned column) {
    uint16_t level = (uint16_t)(site.level - 1);
    return (Site){site.row + ((row - 1) << level), middle, site.column + ((column - 1) << level),
                  level, site.worker};
}

static uint32_t half_side(Site site) { return (uint32_t)1 << (site.level - 1); }

static Site run_by(Site site, unsigned worker) {
    site.worker = (uint16_t)worker;
    return site;
}

static Status observe(const Recursion *r, RecursionStep step, Site site) {
    return r->ops->observe ? r->ops->observe(r->algebra, step, site) : VALIANT_OK;
}

/* Runs two independent steps, on two threads if both have work that is worth it. */
static inline Status both(Task *task, Half *first, Half *second, bool both_have_work) {
    const Recursion *r = first->r;
    if (both_have_work && r->pool && first->site.level >= r->fork_level)
        return pool_both(r->pool, first->site.worker, task, first, second);
    TRY(task(first, first->site.worker));
    return task(second, first->site.worker);
}

static Summary summary_of(const Block *block) {
    return block ? *(const Summary *)block : (Summary){0};
}

static void summarise_finished(const Recursion *r, Quad *quad) {
    if (!r->summaries) return;
    Summary a = summary_of(quad->q11);
    Summary b = summary_of(quad->q12);
    Summary c = summary_of(quad->q21);
    Summary d = summary_of(quad->q22);
    quad->summary.as_left = a.as_left | b.as_left | c.as_left | d.as_left;
    quad->summary.as_right = a.as_right | b.as_right | c.as_right | d.as_right;
}

static void summarise_sum(const Recursion *r, Quad *quad) {
    if (!r->summaries || !quad->q11 || !quad->q12 || !quad->q21 || !quad->q22) return;
    quad->summary.spent = summary_of(quad->q11).spent & summary_of(quad->q12).spent &
                          summary_of(quad->q21).spent & summary_of(quad->q22).spent;
}

static inline bool can_add(const Recursion *r, const Block *target, const Block *left,
                           const Block *right) {
    if (!left || !right) return false;
    return !r->summaries ||
           (summary_of(left).as_left & summary_of(right).as_right & ~summary_of(target).spent);
}

/* Most steps are on empty blocks, and only an observer cares for those. */
static inline Status multiply_if_needed(const Recursion *r, Site site, Block **target, Block *left,
                                        Block *right) {
    return (left && right) || r->ops->observe ? multiply_add(r, site, target, left, right)
                                              : VALIANT_OK;
}

static inline Status complete_if_needed(const Recursion *r, Site site, Block *a, Block **y,
                                        Block *b) {
    return *y || r->ops->observe ? completion(r, site, a, y, b) : VALIANT_OK;
}

/* ---- Closure -------------------------------------------------------------------------------- */

static Status close_half(void *argument, unsigned worker) {
    const Half *half = argument;
    return closure(half->r, run_by(half->site, worker), half->out);
}

static Status close_quad(const Recursion *r, Site site, Quad *w) {
    Half a = {.r = r, .site = quadrant(site, 1, 0, 1), .out = &w->q11};
    Half b = {.r = r, .site = quadrant(site, 2, 0, 2), .out = &w->q22};
    TRY(both(close_half, &a, &b, w->q11 && w->q22));
    TRY(completion(r, quadrant(site, 1, 0, 2), w->q11, &w->q12, w->q22));
    summarise_finished(r, w);
    return VALIANT_OK;
}

Status closure(const Recursion *r, Site site, Block **w) {
    TRY(observe(r, STEP_CLOSURE, site));
    if (*w && site.level > 0)
        TRY(close_quad(r, site, *w));
    else if (*w && r->ops->close)
        TRY(r->ops->close(r->algebra, site, w));
    return observe(r, STEP_RETURN, site);
}

/* ---- Completion ----------------------------------------------------------------------------- */

static inline Status add_and_complete(void *argument, unsigned worker) {
    const Half *half = argument;
    Site site = run_by(half->site, worker);
    TRY(multiply_if_needed(half->r, site, half->out, half->left, half->right));
    return complete_if_needed(half->r, site, half->a, half->out, half->b);
}

static bool has_work(const Half *half) { return *half->out || (half->left && half->right); }

static Status complete_quad(const Recursion *r, Site site, const Quad *a, Quad *x, const Quad *b) {
    uint32_t through_a = site.row + half_side(site);
    uint32_t through_b = site.column;

    TRY(complete_if_needed(r, quadrant(site, 2, 0, 1), a->q22, &x->q21, b->q11));

    Half x11 = {r, quadrant(site, 1, through_a, 1), &x->q11, a->q12, x->q21, a->q11, b->q11};
    Half x22 = {r, quadrant(site, 2, through_b, 2), &x->q22, x->q21, b->q12, a->q22, b->q22};
    TRY(both(add_and_complete, &x11, &x22, has_work(&x11) && has_work(&x22)));

    TRY(multiply_if_needed(r, quadrant(site, 1, through_a, 2), &x->q12, a->q12, x->q22));
    TRY(multiply_if_needed(r, quadrant(site, 1, through_b, 2), &x->q12, x->q11, b->q12));
    return complete_if_needed(r, quadrant(site, 1, 0, 2), a->q11, &x->q12, b->q22);
}

static bool is_empty(const Quad *quad) {
    return !quad->q11 && !quad->q12 && !quad->q21 && !quad->q22;
}

Status completion(const Recursion *r, Site site, Block *a, Block **y, Block *b) {
    TRY(observe(r, STEP_COMPLETION, site));
    if (*y && site.level > 0) {
        TRY(complete_quad(r, site, quadrants(a), *y, quadrants(b)));
        summarise_finished(r, *y);
        if (is_empty(*y)) *y = NULL;
    } else if (*y && r->ops->complete) {
        TRY(r->ops->complete(r->algebra, site, a, y, b));
    }
    return observe(r, STEP_RETURN, site);
}

/* ---- Product -------------------------------------------------------------------------------- */

/* One row of quadrants: [t1 t2] += [l1 l2] · right. */
typedef struct {
    Half half;
    Block **t1, **t2;
    Block *l1, *l2;
} Strip;

static inline Status add_product(const Recursion *r, Site site, uint32_t middle, Block **target,
                                 Block *left, Block *right) {
    site.middle += middle;
    return can_add(r, *target, left, right) ? multiply_add(r, site, target, left, right)
                                            : VALIANT_OK;
}

static inline Status multiply_strip(void *argument, unsigned worker) {
    const Strip *strip = argument;
    const Recursion *r = strip->half.r;
    const Quad *right = strip->half.right;
    Site site = run_by(strip->half.site, worker);
    uint32_t side = (uint32_t)1 << site.level;
    TRY(add_product(r, site, 0, strip->t1, strip->l1, right->q11));
    TRY(add_product(r, site, side, strip->t1, strip->l2, right->q21));
    site.column += side;
    TRY(add_product(r, site, 0, strip->t2, strip->l1, right->q12));
    return add_product(r, site, side, strip->t2, strip->l2, right->q22);
}

static Status multiply_quads(const Recursion *r, Site site, Block **target, const Quad *left,
                             Quad *right) {
    Quad fresh = {0};
    Quad *t = *target ? *target : &fresh;
    Strip upper = {{.r = r, .site = quadrant(site, 1, site.middle, 1), .right = right},
                   &t->q11,
                   &t->q12,
                   left->q11,
                   left->q12};
    Strip lower = {{.r = r, .site = quadrant(site, 2, site.middle, 1), .right = right},
                   &t->q21,
                   &t->q22,
                   left->q21,
                   left->q22};
    TRY(both(multiply_strip, &upper.half, &lower.half, left->q11 && left->q22));
    summarise_sum(r, t);
    if (is_empty(&fresh)) return VALIANT_OK;
    Arena *arena = r->arenas[site.worker];
    *target = arena_copy(arena, &fresh, 1, sizeof fresh);
    return *target ? VALIANT_OK : memory_failure(arena->context);
}

Status multiply_add(const Recursion *r, Site site, Block **target, Block *left, Block *right) {
    TRY(observe(r, STEP_PRODUCT, site));
    bool needed = can_add(r, *target, left, right);
    if (needed && site.level > 0)
        TRY(multiply_quads(r, site, target, left, right));
    else if (needed)
        TRY(r->ops->multiply_add(r->algebra, site, target, left, right));
    return observe(r, STEP_RETURN, site);
}
